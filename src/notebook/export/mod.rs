//! Reports: a notebook with its results, as Markdown or as one HTML file. See docs/reports.md.

mod html;
mod markdown;
mod note;
mod table;

use std::path::Path;

use super::document::{describe, without_empty_tail};
use super::storage::write_file;
use super::{
    Cell, CellKind, CellView, DataCell, NoteValues, Notebook, NumberStyle, Overwrite, Piece,
    Position, SaveError, Shown, Status, Table, totals_table,
};

/// A longer text or result does not share a row with the other.
const LONGEST_IN_SHEET: usize = 50;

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

/// Whether a report shows the cells' code, or only the notes and the results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Shown,
    LeftOut,
}

impl Notebook {
    /// Writes the notebook's [`report`] to a file.
    pub fn export(
        &self,
        format: Format,
        path: &Path,
        overwrite: Overwrite,
    ) -> Result<(), SaveError> {
        if self.is_library(path) {
            return Err(SaveError::Library(path.to_owned()));
        }
        if overwrite == Overwrite::Refuse && path.is_file() {
            return Err(SaveError::Exists(path.to_owned()));
        }
        write_file(path, report(self, format, Code::Shown).as_bytes())
    }
}

/// The notebook as a report. A result that is not current is replaced by a remark that says why.
pub fn report(notebook: &Notebook, format: Format, code: Code) -> String {
    let shown = |cell: &&Cell| {
        cell.kind == CellKind::Note
            || cell.is_runnable() && (code == Code::Shown || has_results(notebook, cell))
    };
    let cells: Vec<&Cell> = without_empty_tail(notebook.cells()).iter().filter(shown).collect();
    match format {
        Format::Markdown => markdown::report(notebook, &cells, code),
        Format::Html => html::report(notebook, &cells, code),
    }
}

fn has_results(notebook: &Notebook, cell: &Cell) -> bool {
    !cell.plots.is_empty() || !results(notebook, cell, Code::LeftOut).is_empty()
}

/// A part of a report.
enum Section<'a> {
    Cell(&'a Cell),
    /// Several cells of one line, each with its one result. As on the screen, they take a row each.
    Sheet(Vec<(&'a str, Vec<Part<'a>>)>),
}

fn sections<'a>(notebook: &'a Notebook, cells: &[&'a Cell], code: Code) -> Vec<Section<'a>> {
    let row = |cell: &'a Cell| {
        let view = notebook.view(cell.id);
        let is_plain =
            cell.kind == CellKind::Code && cell.title.is_empty() && cell.plots.is_empty();
        let is_short = cell.text.len() <= LONGEST_IN_SHEET && !cell.text.contains('\n');
        let is_quiet = view.status == Status::Done
            && view.answers.is_empty()
            && view.diagnostics.iter().all(|it| describe(it).is_none());
        (code == Code::Shown && is_plain && is_short && is_quiet).then_some(())?;
        let mut parts = Vec::new();
        match (view.assignments, view.output.line_count()) {
            ([_], 0) => parts.push(Part::Number(view.assigned(0, notebook.number_style()))),
            ([], 1)
                if view.output.line(0).len() <= LONGEST_IN_SHEET
                    && !Table::takes(view.output.line(0)) =>
            {
                add_line(&mut parts, view, 0, notebook.number_style());
                parts.pop();
            }
            _ => return None,
        }
        Some((&*cell.text, parts))
    };
    let runs = cells.chunk_by(|one, next| row(one).is_some() && row(next).is_some());
    let section = |run: &[&'a Cell]| match run {
        [cell] => Section::Cell(cell),
        _ => Section::Sheet(run.iter().filter_map(|cell| row(cell)).collect()),
    };
    runs.map(section).collect()
}

/// A stretch of the results under a cell.
enum Block<'a> {
    Lines(Vec<Part<'a>>),
    Table(Table),
}

/// One part of some lines of results. Parts are listed in reading order.
enum Part<'a> {
    Text(&'a str),
    Number(Shown<'a>),
    /// A number's scientific form or the true values, at the end of a line.
    Beside(String),
    /// A line for an answer to `read()`.
    Answer(String),
    /// A line for an error or a warning.
    Problem(String),
    /// A line that bcnb adds, such as "(interrupted)".
    Remark(String),
    LineEnd,
}

/// The values of assignments are the working, so they are left out with the code.
fn results<'a>(notebook: &'a Notebook, cell: &'a Cell, code: Code) -> Vec<Block<'a>> {
    let (view, style) = (notebook.view(cell.id), notebook.number_style());
    let remark = |text: &str| [Part::Remark(text.to_owned()), Part::LineEnd];
    let only = |text: &str| vec![Block::Lines(remark(text).into())];
    match view.status {
        status if status.is_current() => {}
        Status::Interrupted => return only("(interrupted)"),
        Status::Unreached => return only("(not run: a cell above ended the program)"),
        _ => return only("(not run yet)"),
    }
    let mut blocks = Vec::from_iter(totals_table(view.totals, style).map(Block::Table));
    let mut parts: Vec<Part> =
        DataCell::of(&cell.text).into_iter().flat_map(DataCell::remarks).flat_map(remark).collect();
    let shows_values = code == Code::Shown && DataCell::of(&cell.text).is_none();
    for (index, assigned) in view.assignments.iter().enumerate().filter(|_| shows_values) {
        let name = Part::Remark(format!("{} = ", &cell.text[assigned.name.clone()]));
        parts.extend([name, Part::Number(view.assigned(index, style)), Part::LineEnd]);
    }
    let mut answers = view.answers.iter().peekable();
    let mut add_answers = |parts: &mut Vec<Part>, line: usize| {
        while let Some(answer) = answers.next_if(|answer| answer.after_lines <= line) {
            parts.extend([Part::Answer(format!("? {}", answer.text)), Part::LineEnd]);
        }
    };
    let lines: Vec<usize> = (0..view.output.line_count()).collect();
    let is_row = |line: usize| Table::takes(view.output.line(line));
    for run in lines.chunk_by(|&line, &next| is_row(line) && is_row(next)) {
        if let Some(mut table) =
            Table::of_lines(view.output, run, |number| view.shown(number, style))
        {
            table.mark_rounded();
            add_answers(&mut parts, run[0]);
            blocks.extend([Block::Lines(std::mem::take(&mut parts)), Block::Table(table)]);
            continue;
        }
        for &line in run {
            add_answers(&mut parts, line);
            add_line(&mut parts, view, line, style);
        }
    }
    add_answers(&mut parts, lines.len());
    if view.output.dropped() > 0 {
        parts.extend(remark(&format!("({} more bytes were not kept)", view.output.dropped())));
    }
    let problems = view.diagnostics.iter().filter_map(describe);
    parts.extend(problems.flat_map(|line| [Part::Problem(line), Part::LineEnd]));
    blocks.push(Block::Lines(parts));
    blocks.retain(|block| !matches!(block, Block::Lines(parts) if parts.is_empty()));
    blocks
}

fn add_line<'a>(parts: &mut Vec<Part<'a>>, view: CellView<'a>, line: usize, style: NumberStyle) {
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
    if let Some(Piece::Number(printed)) = view.output.pieces(line).next()
        && printed.position == Position::Alone
        && let Some(magnitude) = view.magnitude(printed, style)
    {
        parts.push(Part::Beside(format!("  {} {magnitude}", magnitude.relation())));
    }
    if !better.is_empty() {
        parts.push(Part::Beside(format!("  true value {}", better.join(", "))));
    }
    parts.push(Part::LineEnd);
}

/// A note's Markdown, with the values of its expressions if they are current.
fn note_text(notebook: &Notebook, cell: &Cell) -> String {
    let values = notebook.note_values(cell.id).filter(|values| !values.is_stale());
    NoteValues::fill(values, &cell.text, notebook.number_style()).into_owned()
}
