//! How a notebook's file was written, so that saving can write it the same way.

use bcnb_engine::Number;
use serde::{Deserialize, Serialize};

/// The properties of a file, other than its settings and cells, that saving keeps.
#[derive(Clone, Debug, Default)]
pub struct FileStyle {
    pub encoding: Encoding,
    pub line_end: LineEnd,
    /// The `#!` line.
    pub interpreter: Option<String>,
    pub lacks_header: bool,
    /// The header has the word `typed`.
    pub is_typed: bool,
    /// The file has no header and no cell marker, so it is an ordinary bc program.
    pub is_plain: bool,
    /// The user chose to keep saving it as a plain program after editing it.
    pub stays_plain: bool,
    /// Header words that this release does not know. A later one may have written them.
    pub unknown_words: Vec<String>,
    /// The seed that bcnb generated. It is saved only if a cell draws random numbers.
    pub generated_seed: Option<Number>,
}

impl FileStyle {
    /// A message for the user, if the file's encoding or line ends are unusual.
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

/// Recovery files hold these names, so they cannot change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Encoding {
    #[default]
    Utf8,
    MarkedUtf8,
    Utf16 {
        big_endian: bool,
        marked: bool,
    },
    /// Any other encoding. The file does not say which, so it is read as Windows-1252. That maps
    /// each of the 256 bytes to its own character, so saving restores every byte.
    Legacy,
}

/// Recovery files hold these names, so they cannot change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}
