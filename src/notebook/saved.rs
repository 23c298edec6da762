//! A cell's results as the file keeps them: short output whole, long output as its head and a hash.

use std::sync::Arc;

use bcnb_engine::{Diagnostic, Severity};
use sha2::{Digest, Sha256};

use super::text::{head, hexadecimal, one_line, visible};

const WHOLE_BYTES: usize = 8 << 10;
const WHOLE_LINES: usize = 100;
const HEAD_LINES: usize = 10;
const HEAD_LINE_BYTES: usize = 200;

/// Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Saved(Arc<Lines>);

#[derive(Debug, Default, PartialEq, Eq)]
struct Lines {
    output: Vec<String>,
    digest: Option<String>,
    diagnostics: Vec<String>,
}

impl Saved {
    pub(super) fn new(
        output: Vec<String>,
        digest: Option<String>,
        diagnostics: Vec<String>,
    ) -> Self {
        Self(Arc::new(Lines { output, digest, diagnostics }))
    }

    /// The lines as bc writes them; only the first few when there is a digest.
    pub fn output(&self) -> &[String] {
        &self.0.output
    }

    /// The length and hash of an output that `output` does not give in full.
    pub fn digest(&self) -> Option<&str> {
        self.0.digest.as_deref()
    }

    /// Errors and warnings.
    pub fn diagnostics(&self) -> &[String] {
        &self.0.diagnostics
    }

    /// Whether both tell of the same results, however each was cut or its long lines were split.
    /// Blanks at the end of a line play no part, since editors strip them.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let same_output = match (self.digest(), other.digest()) {
            (None, None) => self.trimmed() == other.trimmed(),
            _ => self.full_digest() == other.full_digest(),
        };
        same_output && self.diagnostics() == other.diagnostics()
    }

    fn text(&self) -> String {
        self.output().iter().flat_map(|line| [line, "\n"]).collect()
    }

    fn trimmed(&self) -> String {
        let lines = self.output().iter().flat_map(|line| [line.trim_end(), "\n"]);
        lines.collect::<String>().replace("\\\n", "")
    }

    pub(super) fn unsplit(&self) -> String {
        self.text().replace("\\\n", "")
    }

    fn full_digest(&self) -> String {
        self.0.digest.clone().unwrap_or_else(|| {
            let mut summary = Summary::default();
            summary.add(self.text().as_bytes());
            summary.digest()
        })
    }
}

/// Takes in any amount of output, and holds only what [`Saved`] needs.
#[derive(Default)]
pub(super) struct Summary {
    head: Vec<u8>,
    length: u64,
    hash: Sha256,
}

impl Summary {
    pub fn add(&mut self, bytes: &[u8]) {
        let room = WHOLE_BYTES - self.head.len();
        self.head.extend_from_slice(&bytes[..bytes.len().min(room)]);
        self.length += bytes.len() as u64;
        self.hash.update(bytes);
    }

    fn digest(self) -> String {
        format!("{} bytes in all, sha256 {}", self.length, hexadecimal(&self.hash.finalize()))
    }

    pub fn finish(self, diagnostics: &[Diagnostic]) -> Saved {
        let text = printable(&self.head);
        let is_long = self.length > WHOLE_BYTES as u64 || text.lines().count() > WHOLE_LINES;
        let output = match is_long {
            true => text
                .lines()
                .take(HEAD_LINES)
                .map(|line| head(line, HEAD_LINE_BYTES).to_owned())
                .collect(),
            false => text.lines().map(str::to_owned).collect(),
        };
        let digest = (is_long || text.as_bytes() != self.head).then(|| self.digest());
        Saved::new(output, digest, diagnostics.iter().filter_map(wording).collect())
    }
}

/// Hints are advice, not results, so they have no wording here.
pub(super) fn wording(diagnostic: &Diagnostic) -> Option<String> {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => return None,
    };
    Some(format!("{severity}: {}", visible(&one_line(&diagnostic.cause))))
}

/// Control characters and bytes that are not UTF-8 become `\xNN`, so that the file stays text.
fn printable(bytes: &[u8]) -> String {
    let escape = |text: &mut String, bytes: &[u8]| {
        text.extend(bytes.iter().map(|byte| format!("\\x{byte:02x}")))
    };
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_control() && !matches!(character, '\n' | '\t') {
                escape(&mut text, character.encode_utf8(&mut [0; 4]).as_bytes());
            } else {
                text.push(character);
            }
        }
        escape(&mut text, chunk.invalid());
    }
    text
}
