//! The open notebook, the cursor in it, and its undo history.
//!
//! Other modules can only read the notebook. They change it through `edit`, `restructure` and
//! `change_settings`, and each of those records an undo step.

use std::ops::Range;
use std::path::{Path, PathBuf};

use bcnb_engine::Dialect;

use super::fold::Fold;
use super::undo::{Content, EditKind, Joining, Step, UndoLog};
use crate::notebook::{
    Cell, CellId, CellKind, CellView, HistoryEntry, Notebook, OpenError, Overwrite, SaveError,
    Settings, Status,
};
use crate::tui::input::action::Direction;
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::text::wrap::Wrapped;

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
}

/// Reading.
impl Editor {
    /// Starts with the cursor in an empty cell at the end.
    pub fn new(mut notebook: Notebook) -> Self {
        let selected = empty_last_cell(&mut notebook);
        Self {
            notebook,
            selected,
            buffer: TextBuffer::default(),
            goal_column: None,
            is_unfolded: false,
            log: UndoLog::default(),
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

/// Moving the cursor.
impl Editor {
    /// Puts the cursor at the end of cell `id`, unless it is already in that cell.
    pub fn select(&mut self, id: CellId) {
        if id != self.selected {
            self.load(id);
        }
    }

    /// An index past the end selects the last cell.
    pub fn select_index(&mut self, index: usize) {
        let cells = self.notebook.cells();
        self.select(cells[index.min(cells.len() - 1)].id);
    }

    /// Selects the empty cell at the end, and adds one if there is none.
    pub fn select_end(&mut self) {
        let last = empty_last_cell(&mut self.notebook);
        self.select(last);
    }

    pub fn place_cursor(&mut self, offset: usize) {
        self.edit(EditKind::Separate, |buffer| buffer.move_to(offset));
    }

    pub fn select_text(&mut self, range: Range<usize>) {
        self.edit(EditKind::Separate, |buffer| buffer.select(range));
    }

    pub fn extend_selection(&mut self, offset: usize) {
        self.edit(EditKind::Separate, |buffer| buffer.select_to(offset));
    }

    pub fn clear_selection(&mut self) {
        self.place_cursor(self.buffer.cursor());
    }

    /// Shows the selected cell's text until another cell is selected.
    pub fn unfold(&mut self) {
        self.is_unfolded = true;
    }

    /// Returns false if the selected cell is not of a kind that folds.
    pub fn toggle_fold(&mut self) -> bool {
        self.is_unfolded = self.is_folded();
        self.place_cursor(0);
        Fold::of(self.cell()).is_some()
    }

    /// Moves by one row of the text as wrapped to `columns`. A selection can reach the ends of the
    /// text. A plain cursor in the first or last row stays where it is, and the result is false.
    pub fn move_by_row(&mut self, direction: Direction, columns: usize, selecting: bool) -> bool {
        if self.is_folded() {
            return false;
        }
        let wrapped = Wrapped::new(self.buffer.text(), columns);
        let (row, column) = wrapped.position(self.buffer.cursor());
        let goal = self.goal_column.unwrap_or(column);
        let next = row.checked_add_signed(direction.sign()).filter(|&row| row < wrapped.rows.len());
        let offset = match (next, direction) {
            (Some(row), _) => wrapped.offset(row, goal),
            (None, _) if !selecting => return false,
            (None, Direction::Backward) => 0,
            (None, Direction::Forward) => wrapped.text.len(),
        };
        if selecting {
            self.extend_selection(offset)
        } else {
            self.place_cursor(offset)
        }
        self.goal_column = Some(goal);
        true
    }

    /// Selects cell `id`, or the empty cell at the end if it is gone, and reloads the buffer.
    fn load(&mut self, id: CellId) {
        self.is_unfolded &= id == self.selected;
        self.selected =
            if self.notebook.cell(id).is_some() { id } else { empty_last_cell(&mut self.notebook) };
        self.buffer = TextBuffer::new(&self.cell().text);
        self.goal_column = None;
        self.log.end_group();
        if self.view().status == Status::Edited {
            self.notebook.preview(self.selected);
        }
    }
}

/// Changes, which can all be undone.
impl Editor {
    /// Changes the selected cell's text. If `change` only moves the cursor, no step is recorded.
    pub fn edit(&mut self, kind: EditKind, change: impl FnOnce(&mut TextBuffer)) {
        let before = self.text_step();
        change(&mut self.buffer);
        self.goal_column = None;
        let is_unchanged = *self.cell().text == *self.buffer.text();
        // Nothing is typed or selected out of sight.
        self.is_unfolded |= !is_unchanged || self.buffer.selection().is_some();
        if is_unchanged {
            return self.log.end_group();
        }
        self.log.record(before, kind);
        self.notebook.set_text(self.selected, self.buffer.text());
        self.notebook.preview(self.selected);
    }

    /// Replaces all of the selected cell's text, as one undo step.
    pub fn replace_text(&mut self, text: &str) {
        self.edit(EditKind::Separate, |buffer| {
            buffer.replace(0..buffer.text().len(), text);
        });
    }

    /// Changes the list of cells, as one undo step. `change` returns the cell to select.
    pub fn restructure(&mut self, change: impl FnOnce(&mut Notebook) -> CellId) {
        let (was_selected, cursor) = (self.selected, self.buffer.cursor());
        let selected = self.change_document(change);
        self.load(selected);
        if selected == was_selected {
            self.buffer.move_to(cursor);
        }
    }

    /// Changes the dialect or the libraries, as one undo step.
    pub fn change_settings(&mut self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.notebook.settings().clone();
        change(&mut settings);
        self.change_document(|notebook| notebook.set_settings(settings));
    }

    /// Takes what the notebook's file holds now, as one undo step. The cursor keeps its place.
    pub fn reload(&mut self) -> Result<(), OpenError> {
        let (index, mut outcome) = (self.index(), Ok(()));
        let selected = self.selected;
        let after_cursor = self.buffer.text()[self.buffer.cursor()..].to_owned();
        self.restructure(|notebook| {
            outcome = notebook.reload();
            let in_its_place = || notebook.cells().get(index);
            notebook.cell(selected).or_else(in_its_place).map_or(selected, |cell| cell.id)
        });
        // If the cell changed only before the cursor, the cursor stays with the text after it.
        if let Some(before) = self.buffer.text().strip_suffix(&after_cursor) {
            self.buffer.move_to(before.len());
        }
        outcome
    }

    /// Makes the next edit start a new undo step.
    pub fn end_undo_group(&mut self) {
        self.log.end_group();
    }

    /// Makes the edits to one cell's text, from now until `stop_joining_edits`, one undo step.
    pub fn start_joining_edits(&mut self) {
        self.log.set_joining(Joining::FromNextEdit);
    }

    pub fn stop_joining_edits(&mut self) {
        self.log.set_joining(Joining::Off);
    }

    /// Returns false if there is nothing to undo.
    pub fn undo(&mut self) -> bool {
        let mut log = std::mem::take(&mut self.log);
        let undone = log.undo(|step| self.restore(step));
        self.log = log;
        undone
    }

    /// Returns false if there is nothing to redo.
    pub fn redo(&mut self) -> bool {
        let mut log = std::mem::take(&mut self.log);
        let redone = log.redo(|step| self.restore(step));
        self.log = log;
        redone
    }

    fn change_document<T>(&mut self, change: impl FnOnce(&mut Notebook) -> T) -> T {
        let before = self.document_step();
        let result = change(&mut self.notebook);
        if before.content != self.document_step().content {
            self.log.record(before, EditKind::Separate);
        }
        result
    }

    fn text_step(&self) -> Step {
        self.step(Content::Text(self.cell().text.clone()))
    }

    fn document_step(&self) -> Step {
        let notebook = &self.notebook;
        self.step(Content::Document(notebook.cells().to_vec(), notebook.settings().clone()))
    }

    fn step(&self, content: Content) -> Step {
        Step { content, selected: self.selected, cursor: self.buffer.cursor() }
    }

    /// Goes back to `step`, and returns the step that reverses this.
    fn restore(&mut self, step: Step) -> Step {
        let reverse = match step.content {
            Content::Text(text) => {
                // Adding the empty cell at the end is not a step, so an undo may have removed it.
                if self.notebook.cell(step.selected).is_none() {
                    self.notebook.insert(usize::MAX, Cell { id: step.selected, ..Cell::code("") });
                }
                self.select(step.selected);
                let reverse = self.text_step();
                self.notebook.set_text(step.selected, &text);
                reverse
            }
            Content::Document(mut cells, settings) => {
                let reverse = self.document_step();
                // Keep the answers given to `read()` since then, or the cells would ask again.
                for cell in &mut cells {
                    if let Some(now) =
                        self.notebook.cell(cell.id).filter(|now| now.text == cell.text)
                    {
                        cell.answers.clone_from(&now.answers);
                    }
                }
                self.notebook.replace_cells(cells);
                self.notebook.set_settings(settings);
                reverse
            }
        };
        self.load(step.selected);
        self.buffer.move_to(step.cursor);
        reverse
    }
}

/// Running and saving.
impl Editor {
    /// Rewrites the cell's everyday notation as bc, which is an undo step, and runs it.
    pub fn run_selected(&mut self) {
        if let Some(bc) = self.notebook.rewritten(self.selected, self.buffer.text()) {
            self.replace_text(&bc);
        }
        self.notebook.run(self.selected);
    }

    /// Applies the nearest code cell's fix of this number, and runs that cell again. The cursor stays
    /// where it is. Returns false if there is no such fix.
    pub fn apply_fix(&mut self, number: usize) -> bool {
        let (hinted, selected) = (self.nearest_code_cell().id, self.selected);
        self.notebook.wait_briefly_for(hinted);
        let fix = self.notebook.fixable(hinted).and_then(|hint| hint.fixes.get(number));
        let Some((id, fixed)) = fix.and_then(|fix| {
            let cell = self.notebook.cell(fix.source.into())?;
            Some((cell.id, fix.apply(&cell.text)?))
        }) else {
            return false;
        };
        self.select(id);
        self.replace_text(&self.notebook.rewritten(id, &fixed).unwrap_or(fixed));
        self.notebook.run(hinted);
        self.select(selected);
        true
    }

    pub fn set_rewriting(&mut self, on: bool) {
        self.notebook.set_rewriting(on);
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
        self.notebook.poll()
    }

    /// Like `poll`, but first waits for the background to finish.
    pub fn settle(&mut self) -> Vec<HistoryEntry> {
        self.notebook.settle()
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
