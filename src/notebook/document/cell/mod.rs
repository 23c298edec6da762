//! One cell of a document: code or a note, with what is saved beside it.

mod translated;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bcnb_engine::SourceId;

pub use translated::{Pin, Translated};

use super::{Plot, StoredResults};
use crate::notebook::text::is_same_text;

/// Identifies a cell within the process. It is also the [`SourceId`] of the cell's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CellId(u64);

impl CellId {
    pub(super) fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl From<SourceId> for CellId {
    fn from(source: SourceId) -> Self {
        Self(source.0)
    }
}

impl From<CellId> for SourceId {
    fn from(id: CellId) -> Self {
        Self(id.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    Code,
    /// Markdown.
    Note,
}

/// A code cell or a note. It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub id: CellId,
    pub kind: CellKind,
    /// The title is one line, and may be empty.
    pub title: String,
    /// The text as it was typed, with `\n` between lines. A final newline is never added or dropped.
    pub text: Arc<str>,
    /// The lines given to `read()`, in order.
    pub answers: Vec<String>,
    pub plots: Vec<Plot>,
    /// The results that the file held for this cell.
    pub stored: StoredResults,
    pub pin: Option<Pin>,
    /// The last translation, which may be of an earlier text. Read it through [`Self::translation`].
    pub translated: Option<Arc<Translated>>,
}

impl Cell {
    pub fn new(kind: CellKind, text: &str) -> Self {
        Self {
            id: CellId::fresh(),
            kind,
            title: String::new(),
            text: text.into(),
            answers: Vec::new(),
            plots: Vec::new(),
            stored: StoredResults::default(),
            pin: None,
            translated: None,
        }
    }

    pub fn code(text: &str) -> Self {
        Self::new(CellKind::Code, text)
    }

    pub fn note(text: &str) -> Self {
        Self::new(CellKind::Note, text)
    }

    /// An empty code cell, in place of one that had this id.
    pub fn empty(id: CellId) -> Self {
        Self { id, ..Self::code("") }
    }

    /// A copy of the cell with a new id, for pasting.
    pub fn duplicate(&self) -> Self {
        Self { id: CellId::fresh(), translated: None, ..self.clone() }
    }

    /// Whether there is anything to run or to plot.
    pub fn is_runnable(&self) -> bool {
        self.kind == CellKind::Code
            && !(self.text.trim_ascii_start().is_empty() && self.plots.is_empty())
    }

    /// Whether both cells have the same kind, title, text, bc, answers and plots.
    pub fn has_same_content(&self, other: &Self) -> bool {
        self.has_same_input(other) && self.title == other.title && self.plots == other.plots
    }

    /// Whether both give the same results from the same state.
    pub(in crate::notebook) fn has_same_input(&self, other: &Self) -> bool {
        (self.kind, &self.answers) == (other.kind, &other.answers)
            && is_same_text(&self.text, &other.text)
            && is_same_text(self.bc(), other.bc())
    }

    /// Whether this is a code cell with no text, title or plots.
    pub(in crate::notebook) fn is_untouched(&self) -> bool {
        self.kind == CellKind::Code
            && self.text.is_empty()
            && self.title.is_empty()
            && self.plots.is_empty()
    }
}
