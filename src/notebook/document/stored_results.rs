//! A cell's results as the file stores them. Short output is stored whole, and long output as its
//! first lines and a hash.

use std::sync::Arc;

use bcnb_engine::Diagnostic;
use sha2::{Digest, Sha256};

use super::stored_diagnostic;
use crate::notebook::text::{head, hexadecimal};

const WHOLE_BYTES: usize = 8 << 10;
const WHOLE_LINES: usize = 100;
const HEAD_LINES: usize = 10;
const HEAD_LINE_BYTES: usize = 200;

/// The output, errors and warnings of one cell. It is cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StoredResults(Arc<Lines>);

#[derive(Debug, Default, PartialEq, Eq)]
struct Lines {
    output: Vec<String>,
    digest: Option<String>,
    diagnostics: Vec<String>,
}

impl StoredResults {
    pub(in crate::notebook) fn new(
        output: Vec<String>,
        digest: Option<String>,
        diagnostics: Vec<String>,
    ) -> Self {
        Self(Arc::new(Lines { output, digest, diagnostics }))
    }

    /// The output lines as bc writes them. If there is a digest, these may be only the first few.
    pub fn output(&self) -> &[String] {
        &self.0.output
    }

    /// The length and hash of an output that `output` does not give in full.
    pub fn digest(&self) -> Option<&str> {
        self.0.digest.as_deref()
    }

    /// The errors and warnings, one line each.
    pub fn diagnostics(&self) -> &[String] {
        &self.0.diagnostics
    }

    /// Whether both have the same output and the same kinds of errors and warnings. It does not
    /// matter where long lines were split, or whether a line ends in blanks, which editors strip.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let same_output = match (self.digest(), other.digest()) {
            (None, None) => self.trimmed() == other.trimmed(),
            _ => self.full_digest() == other.full_digest(),
        };
        let (ours, theirs) = (self.diagnostics(), other.diagnostics());
        same_output
            && ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(ours, theirs)| stored_diagnostic::agree(ours, theirs))
    }

    fn text(&self) -> String {
        self.output().iter().flat_map(|line| [line, "\n"]).collect()
    }

    fn trimmed(&self) -> String {
        let lines = self.output().iter().flat_map(|line| [line.trim_end(), "\n"]);
        join_split_lines(&lines.collect::<String>())
    }

    /// The output to show until the cell has run.
    pub(in crate::notebook) fn unsplit(&self) -> String {
        join_split_lines(&self.text())
    }

    fn full_digest(&self) -> String {
        self.0.digest.clone().unwrap_or_else(|| {
            let mut summary = OutputSummary::default();
            summary.add(self.text().as_bytes());
            summary.digest()
        })
    }
}

/// Reads any amount of output, and keeps only what [`StoredResults`] needs.
#[derive(Default)]
pub struct OutputSummary {
    head: Vec<u8>,
    length: u64,
    hash: Sha256,
}

impl OutputSummary {
    pub fn add(&mut self, bytes: &[u8]) {
        let room = WHOLE_BYTES - self.head.len();
        self.head.extend_from_slice(&bytes[..bytes.len().min(room)]);
        self.length += bytes.len() as u64;
        self.hash.update(bytes);
    }

    fn digest(self) -> String {
        format!("{} bytes in all, sha256 {}", self.length, hexadecimal(&self.hash.finalize()))
    }

    pub fn finish(self, diagnostics: &[Diagnostic]) -> StoredResults {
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
        StoredResults::new(
            output,
            digest,
            diagnostics.iter().filter_map(stored_diagnostic::line).collect(),
        )
    }
}

/// The file holds output as bc writes it, with a backslash and a newline where a line was split.
fn join_split_lines(text: &str) -> String {
    text.replace("\\\n", "")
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
