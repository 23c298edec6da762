//! The parts of the definitions cell: functions and assignments that come from a library.

use std::sync::Arc;

use bcnb_engine::Diagnostic;

use super::CellId;

/// Where a definition came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// bcnb's own library.
    BuiltIn,
    /// One of the user's libraries, by the name of its file.
    Library(Arc<str>),
    /// The notebook itself: it was written into the cell by hand, or it undoes a library's settings.
    Notebook,
}

/// One function or one top-level statement, with the comment above it. It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    /// Its source id in diagnostics. No cell has this id.
    pub id: CellId,
    pub origin: Origin,
    pub text: Arc<str>,
    /// The line of the library at which the text starts, unless the notebook's file gave it.
    pub line: Option<usize>,
}

impl Definition {
    pub(in crate::notebook) fn new(origin: Origin, text: &str) -> Self {
        Self { id: CellId::fresh(), origin, text: text.into(), line: None }
    }

    /// The message for an error that running the text met.
    pub fn failure(&self, error: &Diagnostic) -> String {
        let outermost = error.calls.last().map_or(&error.location, |call| &call.location);
        format!("{}: {}", self.place(outermost.line), error.cause)
    }

    /// Names line `line` of the text for a message: `mine.bc line 12`.
    pub fn place(&self, line: usize) -> String {
        match (&self.origin, self.line) {
            (Origin::Library(name), Some(first)) => {
                format!("{name} line {}", first + line.saturating_sub(1))
            }
            (Origin::Library(name), None) => format!("the copy from {name}"),
            (Origin::BuiltIn | Origin::Notebook, _) => "the definitions cell".to_owned(),
        }
    }
}
