//! File format version 1: a bc program with all that is ours in comments. See docs/file-format.md.

mod encoding;
mod header;
mod line;
mod read;
mod write;

use bcnb_engine::Number;

pub(super) use encoding::{Encoding, LineEnd};
pub(super) use read::read;
pub(super) use write::{result_lines, write};

/// The largest notebook file, in bytes.
pub const SIZE_LIMIT: usize = 128 << 20;

const VERSION: &str = "1";

/// Why a file is no notebook that we can open.
#[derive(Debug, thiserror::Error)]
pub enum FormatError {
    #[error("it is larger than a notebook's limit of {} MiB; run it with --plain", SIZE_LIMIT >> 20)]
    TooLarge,
    #[error("it has format version {0}, and this bcnb reads version {VERSION}; use a newer bcnb")]
    Version(String),
    #[error("its header is wrong: {0}")]
    Header(String),
    #[error("it starts as UTF-16, but is cut short or damaged")]
    Utf16,
}

#[derive(Debug, thiserror::Error)]
#[error("the file's legacy encoding has no {character:?}; save it as UTF-8")]
pub struct Unencodable {
    pub character: char,
}

/// What a file has besides its settings and cells, and keeps when it is saved.
#[derive(Clone, Debug, Default)]
pub(super) struct Form {
    pub encoding: Encoding,
    pub line_end: LineEnd,
    /// The `#!` line.
    pub interpreter: Option<String>,
    pub lacks_header: bool,
    /// No header and no cell marker: an ordinary bc program.
    pub is_plain: bool,
    /// Words of the header that a later release may know.
    pub unknown_words: Vec<String>,
    /// A seed that we made up. The header gets it only if a cell draws random numbers.
    pub spare_seed: Option<Number>,
}

impl Form {
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Unencodable> {
        self.encoding.encode(&self.line_end.apply(text))
    }

    /// What a person should know about how the file was read and will be saved.
    pub fn notice(&self) -> Option<&'static str> {
        match (self.encoding, self.line_end) {
            (Encoding::Legacy, _) => {
                Some("not UTF-8: shown as Windows-1252, and saved with the same bytes")
            }
            (_, LineEnd::Cr) => {
                Some("its lines end in CR alone; after an edit it is saved with LF")
            }
            (Encoding::Utf16 { .. }, _) => Some("read as UTF-16, and saved the same way"),
            _ => None,
        }
    }
}
