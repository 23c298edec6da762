//! Every change to the notebook, each recorded as an undo step, and undoing them.

use super::Editor;
use crate::notebook::{Cell, CellId, Notebook, OpenError, Settings};
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::state::undo::{Content, EditKind, Joining, Step};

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

    pub(super) fn change_document<T>(&mut self, change: impl FnOnce(&mut Notebook) -> T) -> T {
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
                    self.notebook.insert(usize::MAX, Cell::empty(step.selected));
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
