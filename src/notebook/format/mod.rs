//! File format version 1: a bc program in which bcnb's additions are comments. See
//! docs/file-format.md.

mod conflict;
mod definitions;
mod encoding;
mod header;
mod interpreter;
mod line;
mod read;
mod write;

use bcnb_engine::Options;

use super::Document;
pub(super) use conflict::Conflict;
pub use conflict::Keep;
pub(super) use definitions::{Split, cell_text as definitions_text, split};
pub(super) use write::{result_lines, write};

/// The largest notebook file, in bytes.
pub const SIZE_LIMIT: usize = 128 << 20;

const VERSION: &str = "1";

/// Why a file cannot be opened as a notebook.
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

impl Document {
    /// Reads a file's bytes. If the file has no header, the flags give its settings.
    pub fn parse(bytes: &[u8], flags: &Options) -> Result<Self, FormatError> {
        read::read(bytes, flags)
    }

    /// The bytes to save: those that were parsed if nothing was edited, or else format version 1.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Unencodable> {
        let text = match self.unedited_bytes() {
            Some(bytes) => return Ok(bytes.to_vec()),
            None if self.style.stays_plain => write::program(self),
            None => write(self),
        };
        self.style.encoding.encode(&self.style.line_end.apply(&text))
    }
}

/// The guided tour.
pub fn tour() -> Document {
    Document::parse(include_bytes!("../../../assets/tour.bc"), &Options::default())
        .expect("the tour is a valid notebook")
}
