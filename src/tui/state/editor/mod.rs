//! The open notebook, the cursor in it, and its undo history.
//!
//! Other modules can only read the notebook. They change it through `edit`, `restructure` and
//! `change_settings`, and each of those records an undo step.

mod changes;
mod cursor;
mod fixes;

use std::path::{Path, PathBuf};

use bcnb_engine::Dialect;

use super::fold::Fold;
use super::undo::UndoLog;
use crate::notebook::{
    Cell, CellId, CellKind, CellView, HistoryEntry, Notebook, Overwrite, SaveError, Status,
};
use crate::tui::input::text_buffer::TextBuffer;

const LONG_CELL_LINES: usize = 12;

/// The notebook always has a cell, and `buffer` always holds the selected cell's text.
pub struct Editor {
    notebook: Notebook,
    selected: CellId,
    buffer: TextBuffer,
    /// The column that Up and Down return to after crossing shorter rows.
    goal_column: Option<usize>,
    /// Whether the selected cell shows its text even if it is of a kind that folds.
    is_unfolded: bool,
    log: UndoLog,
    /// The number of a fix that was asked for while its cell was still running.
    awaited_fix: Option<(CellId, usize)>,
}

/// Reading.
impl Editor {
    /// Starts with the cursor in an empty cell at the end.
    pub fn new(mut notebook: Notebook) -> Self {
        let selected = empty_last_cell(&mut notebook);
        notebook.look_at(selected);
        Self {
            notebook,
            selected,
            buffer: TextBuffer::default(),
            goal_column: None,
            is_unfolded: false,
            log: UndoLog::default(),
            awaited_fix: None,
        }
    }

    pub fn notebook(&self) -> &Notebook {
        &self.notebook
    }

    pub fn dialect(&self) -> Dialect {
        self.notebook.settings().dialect
    }

    /// The selected cell.
    pub fn cell(&self) -> &Cell {
        &self.notebook.cells()[self.index()]
    }

    pub fn id(&self) -> CellId {
        self.selected
    }

    pub fn index(&self) -> usize {
        self.notebook.index_of(self.selected).unwrap_or(0)
    }

    /// The selected cell's status and results.
    pub fn view(&self) -> CellView<'_> {
        self.notebook.view(self.selected)
    }

    pub fn buffer(&self) -> &TextBuffer {
        &self.buffer
    }

    pub fn is_in_code(&self) -> bool {
        self.cell().kind == CellKind::Code
    }

    pub fn is_in_empty_code(&self) -> bool {
        self.is_in_code() && self.buffer().text().is_empty()
    }

    /// What to show in place of the cell's text, if it is folded. Only the selected cell can be open.
    pub fn fold<'a>(&self, cell: &'a Cell) -> Option<Fold<'a>> {
        Fold::of(cell).filter(|_| !(cell.id == self.selected && self.is_unfolded))
    }

    /// Whether the selected cell is folded.
    pub fn is_folded(&self) -> bool {
        self.fold(self.cell()).is_some()
    }

    /// Whether the selected cell has more lines than can be taken in at a glance.
    pub fn is_in_long_cell(&self) -> bool {
        self.buffer.text().lines().nth(LONG_CELL_LINES).is_some()
    }

    pub fn is_in_last_cell(&self) -> bool {
        self.index() + 1 == self.notebook.cells().len()
    }

    /// The selected cell and those above it, nearest first.
    pub fn cells_upwards(&self) -> impl Iterator<Item = &Cell> {
        self.notebook.cells()[..=self.index()].iter().rev()
    }

    /// The selected cell or, if that is blank or a note, the nearest cell above that has code.
    pub fn nearest_code_cell(&self) -> &Cell {
        self.cells_upwards()
            .find(|cell| self.notebook.view(cell.id).status != Status::Inert)
            .unwrap_or(self.cell())
    }

    /// The number shown beside a code cell. Notes are not counted.
    pub fn number(&self, id: CellId) -> usize {
        let above = &self.notebook.cells()[..self.notebook.index_of(id).unwrap_or(0)];
        1 + above.iter().filter(|cell| cell.kind == CellKind::Code).count()
    }

    /// The cell that is waiting in `read()`.
    pub fn asking(&self) -> Option<CellId> {
        self.notebook.active().filter(|&id| self.notebook.view(id).status == Status::Asking)
    }

    /// Whether a cell is running, and not just waiting for an answer.
    pub fn is_computing(&self) -> bool {
        self.notebook.active().is_some() && self.asking().is_none()
    }
}

/// Running and saving.
impl Editor {
    pub fn run_selected(&mut self) {
        self.notebook.run(self.selected);
        // `today` becomes its date, so that the cell gives the same tomorrow.
        let translation = self.notebook.cell(self.selected).and_then(|cell| cell.translation());
        if let Some(dated) = translation.and_then(|it| it.dated()).map(str::to_owned) {
            self.replace_text(&dated);
            self.notebook.run(self.selected);
        }
    }

    pub fn set_translating(&mut self, on: bool) {
        self.notebook.set_translating(on);
    }

    pub fn run_all(&mut self) {
        self.notebook.run_all();
    }

    /// Runs the nearest code cell without its stored answers to `read()`.
    pub fn ask_again(&mut self) {
        self.notebook.ask_afresh(self.nearest_code_cell().id);
    }

    pub fn answer(&mut self, line: &str) {
        self.notebook.answer(line);
    }

    /// Returns false if nothing was running.
    pub fn interrupt(&mut self) -> bool {
        self.notebook.interrupt()
    }

    /// Collects the background's results, and returns the runs that belong in the history.
    pub fn poll(&mut self) -> Vec<HistoryEntry> {
        let runs = self.notebook.poll();
        self.apply_awaited_fix();
        runs
    }

    /// Like `poll`, but first waits for the background to finish.
    pub fn settle(&mut self) -> Vec<HistoryEntry> {
        let mut runs = self.notebook.settle();
        if self.apply_awaited_fix() {
            runs.extend(self.notebook.settle());
        }
        runs
    }

    pub fn set_digit_check(&mut self, on: bool) {
        self.notebook.set_digit_check(on);
    }

    /// Saves to `path`, or to the notebook's own file if that is `None`.
    pub fn save(&mut self, path: Option<&Path>, overwrite: Overwrite) -> Result<(), SaveError> {
        match path {
            Some(path) => self.notebook.save_as(path, overwrite),
            None => self.notebook.save(overwrite),
        }
    }

    pub fn save_copy(&mut self, path: &Path, overwrite: Overwrite) -> Result<(), SaveError> {
        self.notebook.save_copy(path, overwrite)
    }

    /// Returns a library that has changed on disk. What runs stays as it is.
    pub fn reread_libraries(&mut self) -> Option<PathBuf> {
        self.notebook.reread_libraries()
    }

    pub fn save_afresh_next(&mut self) {
        self.notebook.save_afresh_next();
    }

    /// Makes later saves write a plain program.
    pub fn keep_plain(&mut self) {
        self.notebook.keep_plain();
    }

    /// Makes later saves use UTF-8.
    pub fn convert_to_utf8(&mut self) {
        self.notebook.convert_to_utf8();
    }
}

fn empty_last_cell(notebook: &mut Notebook) -> CellId {
    match notebook.cells().last() {
        Some(last) if last.kind == CellKind::Code && last.text.is_empty() => last.id,
        _ => notebook.insert(usize::MAX, Cell::code("")),
    }
}
