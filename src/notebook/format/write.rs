//! Writes a document as text in format version 1.

use std::collections::HashMap;

use bcnb_engine::{Dialect, blocks, is_complete};

use super::line::{
    self, ANSWER, CELL, DIAGNOSTIC, DIGEST, Line, Marker, OUTPUT, PLOT, QUOTED, TYPED,
};
use super::{definitions, header};
use crate::notebook::document::without_empty_tail;
use crate::notebook::text::one_line;
use crate::notebook::{Cell, CellKind, Document, StoredResults};

pub fn write(document: &Document) -> String {
    let is_typed =
        document.style.is_typed || document.cells.iter().any(|cell| cell.bc_under_text().is_some());
    let mut file = File { text: String::new(), is_typed };
    if let Some(interpreter) = &document.style.interpreter {
        file.line(interpreter);
    }
    file.line(&header::write(document, is_typed));
    let definitions = document.all_definitions();
    if !definitions.is_empty() {
        file.line("");
        file.marked(CELL, line::DEFINITIONS);
        file.code(&definitions::cell_text(&definitions), document.settings.dialect);
    }
    for cell in without_empty_tail(&document.cells) {
        file.line("");
        file.marked(CELL, &line::cell_label(cell.kind, &one_line(&cell.title)));
        match cell.kind {
            CellKind::Note => file.note(&cell.text),
            CellKind::Code => {
                let bc = cell.bc_under_text();
                for line in cell.text.split('\n').filter(|_| bc.is_some()) {
                    file.marked(TYPED, line);
                }
                file.code(bc.unwrap_or(&cell.text), document.settings.dialect);
                file.results(cell);
            }
        }
    }
    file.text
}

/// The cells' bc alone, with notes and refused text as comments. Cells that were neighbours in the file keep the
/// blank lines between them, and any others get one.
pub fn program(document: &Document) -> String {
    let mut file = File { text: String::new(), is_typed: false };
    if let Some(interpreter) = &document.style.interpreter {
        file.line(interpreter);
    }
    let mut gaps = HashMap::new();
    let mut next_line = 1 + usize::from(document.style.interpreter.is_some());
    let mut above = None;
    for cell in document.original.iter().flat_map(|original| &original.cells) {
        let first_line = document.first_line(cell.id).unwrap_or(next_line);
        gaps.insert((above.replace(cell.id), cell.id), first_line.saturating_sub(next_line));
        next_line = first_line + cell.text.split('\n').count();
    }
    let mut above = None;
    for cell in document.cells.iter().filter(|cell| !cell.text.is_empty()) {
        let gap = gaps.get(&(above, cell.id)).copied().unwrap_or(usize::from(above.is_some()));
        (0..gap).for_each(|_| file.line(""));
        match cell.kind {
            CellKind::Code if !cell.bc().is_empty() => file.line(cell.bc()),
            CellKind::Code | CellKind::Note => file.note(&cell.text),
        }
        above = Some(cell.id);
    }
    file.text
}

/// The lines of the file that store these results.
pub fn result_lines(stored: &StoredResults) -> Vec<String> {
    (stored.output().iter().map(|line| marked(OUTPUT, line)))
        .chain(stored.digest().map(|digest| marked(DIGEST, digest)))
        .chain(stored.diagnostics().iter().map(|line| marked(DIAGNOSTIC, line)))
        .collect()
}

fn marked(marker: &str, text: &str) -> String {
    [marker, if text.is_empty() { "" } else { " " }, text].concat()
}

struct File {
    text: String,
    /// Whether the header has the word `typed`.
    is_typed: bool,
}

impl File {
    fn is_marker(&self, line: &Line) -> bool {
        line.marker().is_some() || self.is_typed && line.typed().is_some()
    }

    /// Whether the reader finds just `count` markers in `text`, and then that of a cell below it.
    fn shows_markers(&self, text: &str, count: usize) -> bool {
        let followed = format!("{text}{CELL}");
        let markers: Vec<bool> = line::lines(&followed).map(|line| self.is_marker(&line)).collect();
        markers.last() == Some(&true)
            && markers.iter().filter(|&&is_marker| is_marker).count() == count + 1
    }

    fn line(&mut self, text: &str) {
        self.text.extend([text, "\n"]);
    }

    fn marked(&mut self, marker: &str, text: &str) {
        self.line(&marked(marker, text));
    }

    fn note(&mut self, text: &str) {
        for line in text.split('\n').filter(|_| !text.is_empty()) {
            let is_look_alike = Marker::parse(&format!("# {line}")).is_some();
            self.marked(if is_look_alike { QUOTED } else { "#" }, line);
        }
    }

    fn code(&mut self, text: &str, dialect: Dialect) {
        if text.is_empty() {
            return;
        }
        let followed = format!("{text}\n{CELL}");
        let mut lines: Vec<Line> = line::lines(&followed).collect();
        let next_marker_shows = lines.pop().is_some_and(|line| line.is_comment);
        // Every line of an unfinished cell is quoted. Otherwise, when bc reads the file, its open
        // brace, string or comment would swallow the cells below.
        let is_finished = next_marker_shows && is_complete(text.as_bytes(), dialect);
        // The lines that bc discards at a syntax error are quoted too, or it might also discard the
        // next.
        let mut faulty = blocks(text.as_bytes(), dialect)
            .into_iter()
            .filter(|block| block.error.is_some())
            .peekable();
        let first = lines.iter().position(|line| !line.is_blank());
        let last = lines.iter().rposition(|line| !line.is_blank());
        let (start, mut quoted) = (self.text.len(), 0);
        for (index, line) in lines.iter().enumerate() {
            let is_inner =
                first.zip(last).is_some_and(|(first, last)| (first..=last).contains(&index));
            while faulty.next_if(|block| block.span.end <= line.offset).is_some() {}
            let is_sound = faulty.peek().is_none_or(|block| line.offset < block.span.start);
            if is_finished && is_sound && is_inner && !self.is_marker(line) {
                self.line(line.text);
            } else {
                self.marked(QUOTED, line.text);
                quoted += 1;
            }
        }
        // A quoted line may have opened a string or comment that a later line closes. The text
        // would then be read back differently, so all of it is quoted.
        if 0 < quoted && quoted < lines.len() && !self.shows_markers(&self.text[start..], quoted) {
            self.text.truncate(start);
            lines.iter().for_each(|line| self.marked(QUOTED, line.text));
        }
    }

    fn results(&mut self, cell: &Cell) {
        for answer in &cell.answers {
            self.marked(ANSWER, &one_line(answer));
        }
        for line in result_lines(&cell.stored) {
            self.line(&line);
        }
        for plot in &cell.plots {
            self.marked(PLOT, &one_line(&plot.to_string()));
        }
    }
}
