//! Reports: a notebook with its results, as Markdown or as one HTML file. See docs/reports.md.

mod html;
mod markdown;
mod note;

use std::path::Path;

use super::document::{describe, without_empty_tail};
use super::storage::write_file;
use super::{
    Cell, CellKind, CellView, Notebook, NumberStyle, Overwrite, Piece, SaveError, Shown, Status,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Markdown,
    Html,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Markdown, Self::Html];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Markdown => "md",
            Self::Html => "html",
        }
    }
}

impl Notebook {
    /// Writes the notebook's [`report`] to a file.
    pub fn export(
        &self,
        format: Format,
        path: &Path,
        overwrite: Overwrite,
    ) -> Result<(), SaveError> {
        if overwrite == Overwrite::Refuse && path.is_file() {
            return Err(SaveError::Exists(path.to_owned()));
        }
        write_file(path, report(self, format).as_bytes())
    }
}

/// The notebook as a report. A result that is not current is replaced by a remark that says why.
pub fn report(notebook: &Notebook, format: Format) -> String {
    let shown = |cell: &&Cell| cell.kind == CellKind::Note || cell.is_runnable();
    let cells: Vec<&Cell> = without_empty_tail(notebook.cells()).iter().filter(shown).collect();
    match format {
        Format::Markdown => markdown::report(notebook, &cells),
        Format::Html => html::report(notebook, &cells),
    }
}

/// One part of the results under a cell. Parts are listed in reading order.
enum Part<'a> {
    Text(&'a str),
    Number(Shown<'a>),
    /// The digit check's better values for a line, at its end.
    Better(String),
    /// A line for an answer to `read()`.
    Answer(String),
    /// A line for an error or a warning.
    Problem(String),
    /// A line that bcnb adds, such as "(interrupted)".
    Remark(String),
    LineEnd,
}

fn results<'a>(view: &'a CellView<'a>, style: NumberStyle) -> Vec<Part<'a>> {
    let remark = |text: &str| [Part::Remark(text.to_owned()), Part::LineEnd];
    match view.status {
        status if status.is_current() => {}
        Status::Interrupted => return remark("(interrupted)").into(),
        Status::Unreached => return remark("(not run: a cell above ended the program)").into(),
        _ => return remark("(not run yet)").into(),
    }
    let mut parts = Vec::new();
    let mut answers = view.answers.iter().peekable();
    for line in 0..=view.output.line_count() {
        while let Some(answer) = answers.next_if(|answer| answer.after_lines <= line) {
            parts.extend([Part::Answer(format!("? {}", answer.text)), Part::LineEnd]);
        }
        let mut better: Vec<String> = Vec::new();
        for piece in view.output.pieces(line) {
            parts.push(match piece {
                Piece::Text(text) => Part::Text(text),
                Piece::Number(printed) => {
                    let shown = view.shown(printed, style);
                    better.extend(shown.better().map(Shown::to_string));
                    Part::Number(shown)
                }
            });
        }
        if !better.is_empty() {
            parts.push(Part::Better(format!("  ≈ {} with more digits", better.join(", "))));
        }
        if line < view.output.line_count() {
            parts.push(Part::LineEnd);
        }
    }
    if view.output.dropped() > 0 {
        parts.extend(remark(&format!("({} more bytes were not kept)", view.output.dropped())));
    }
    parts.extend(
        view.diagnostics
            .iter()
            .filter_map(describe)
            .flat_map(|line| [Part::Problem(line), Part::LineEnd]),
    );
    parts
}
