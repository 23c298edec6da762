//! Reports: a notebook with its results, as Markdown or as one HTML file. See docs/reports.md.

mod html;
mod markdown;
mod note;

use super::document::written;
use super::saved::wording;
use super::{Cell, CellKind, CellView, Doubt, Notebook, Piece, Printed, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Markdown,
    Html,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Markdown => "md",
            Self::Html => "html",
        }
    }
}

/// The notebook as it stands. Results that are not current are left out, with a word on why.
pub fn report(notebook: &Notebook, format: Format) -> String {
    let shown = |cell: &&Cell| cell.kind == CellKind::Note || cell.is_runnable();
    let cells: Vec<&Cell> = written(notebook.cells()).iter().filter(shown).collect();
    match format {
        Format::Markdown => markdown::report(notebook, &cells),
        Format::Html => html::report(notebook, &cells),
    }
}

/// A part of what stands under a cell, in the order of reading.
enum Part<'a> {
    Text(&'a str),
    Number(Printed<'a>, Option<&'a Doubt>),
    /// The digit check's better values for a line, at its end.
    Better(String),
    /// A line for an answer to `read()`.
    Answer(String),
    /// A line for an error or a warning.
    Problem(String),
    /// A line of our own.
    Remark(String),
    LineEnd,
}

fn results<'a>(view: &'a CellView<'a>) -> Vec<Part<'a>> {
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
        let mut better: Vec<&str> = Vec::new();
        for piece in view.output.pieces(line) {
            parts.push(match piece {
                Piece::Text(text) => Part::Text(text),
                Piece::Number(printed) => {
                    let doubt = view.doubt(printed.index);
                    better.extend(doubt.map(|doubt| doubt.better.as_str()));
                    Part::Number(printed, doubt)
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
            .filter_map(wording)
            .flat_map(|line| [Part::Problem(line), Part::LineEnd]),
    );
    parts
}
