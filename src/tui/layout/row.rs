//! The rows that a cell is laid out as, and the room that they have.

use ratatui::text::{Line, Span};

/// The sizes that all cells are laid out with.
#[derive(Clone, Copy)]
pub struct Geometry {
    /// The columns for the selection bar and the cell's number.
    pub gutter: usize,
    pub columns: usize,
    /// A longer output is folded.
    pub output_rows: usize,
    pub chart_rows: usize,
}

/// A row beneath a cell's text.
#[derive(Clone)]
pub enum Row {
    Line(Line<'static>),
    /// Stands for the text of a folded cell. A click on it opens the cell.
    Folded(Line<'static>),
    /// Says that output is hidden. A click on it opens the inspector.
    Fold(Line<'static>),
    /// Where the answer to `read()` is typed, after this prompt.
    ReadPrompt(Span<'static>),
}
