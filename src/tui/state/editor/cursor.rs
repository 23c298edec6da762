//! Selecting a cell, and moving the cursor within its text.

use std::ops::Range;

use super::{Editor, empty_last_cell};
use crate::notebook::{CellId, Status};
use crate::tui::input::action::Direction;
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::state::{EditKind, Fold};
use crate::tui::text::wrap::Wrapped;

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
    pub(super) fn load(&mut self, id: CellId) {
        self.is_unfolded &= id == self.selected;
        self.selected =
            if self.notebook.cell(id).is_some() { id } else { empty_last_cell(&mut self.notebook) };
        self.notebook.look_at(self.selected);
        self.buffer = TextBuffer::new(&self.cell().text);
        self.goal_column = None;
        self.log.end_group();
        if self.view().status == Status::Edited {
            self.notebook.preview(self.selected);
        }
    }
}
