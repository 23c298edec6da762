//! The notebook with a cursor in it. Every change goes through here, so that it can be undone.

use std::ops::Range;

use bcnb_engine::Dialect;

use super::undo::{Content, Step, Stroke, UndoLog};
use crate::notebook::{Cell, CellId, CellKind, Notebook, Status};
use crate::tui::input::editor::Editor;

/// There is always a cell, and the editor always holds the selected one's text.
pub struct Sheet {
    pub notebook: Notebook,
    selected: CellId,
    editor: Editor,
    /// The column that Up and Down aim for while they cross shorter rows.
    pub goal_column: Option<usize>,
    log: UndoLog,
}

impl Sheet {
    /// With the cursor in an empty cell at the end.
    pub fn new(mut notebook: Notebook) -> Self {
        let selected = empty_last_cell(&mut notebook);
        Self {
            notebook,
            selected,
            editor: Editor::default(),
            goal_column: None,
            log: UndoLog::default(),
        }
    }

    pub fn id(&self) -> CellId {
        self.selected
    }

    pub fn index(&self) -> usize {
        self.notebook.index_of(self.selected).unwrap_or(0)
    }

    pub fn cell(&self) -> &Cell {
        &self.notebook.cells()[self.index()]
    }

    pub fn is_last(&self) -> bool {
        self.index() + 1 == self.notebook.cells().len()
    }

    pub fn editor(&self) -> &Editor {
        &self.editor
    }

    pub fn dialect(&self) -> Dialect {
        self.notebook.settings().dialect
    }

    /// The cell that waits in `read()`.
    pub fn asking(&self) -> Option<CellId> {
        self.notebook.active().filter(|&id| self.notebook.view(id).status == Status::Asking)
    }

    /// The number beside a code cell. Notes are not counted.
    pub fn number(&self, id: CellId) -> usize {
        let above = &self.notebook.cells()[..self.notebook.index_of(id).unwrap_or(0)];
        1 + above.iter().filter(|cell| cell.kind == CellKind::Code).count()
    }

    /// The selected cell or, from a blank one or a note, the code above: the cell whose effects are in view.
    pub fn subject(&self) -> &Cell {
        let mut upwards = self.notebook.cells()[..=self.index()].iter().rev();
        upwards
            .find(|cell| self.notebook.view(cell.id).status != Status::Inert)
            .unwrap_or(self.cell())
    }

    /// Puts the cursor at the end of that cell, unless it is in it already.
    pub fn select(&mut self, id: CellId) {
        if id != self.selected {
            self.load(id);
        }
    }

    pub fn select_index(&mut self, index: usize) {
        let cells = self.notebook.cells();
        self.select(cells[index.min(cells.len() - 1)].id);
    }

    /// Goes to the empty cell at the end, adding it if need be.
    pub fn select_end(&mut self) {
        let last = empty_last_cell(&mut self.notebook);
        self.select(last);
    }

    fn load(&mut self, id: CellId) {
        self.selected =
            if self.notebook.cell(id).is_some() { id } else { empty_last_cell(&mut self.notebook) };
        self.editor = Editor::new(&self.cell().text);
        self.goal_column = None;
        self.log.end_stroke();
        if self.notebook.view(self.selected).status == Status::Edited {
            self.notebook.preview(self.selected);
        }
    }

    pub fn place_cursor(&mut self, offset: usize) {
        self.edit(Stroke::Whole, |editor| editor.move_to(offset));
    }

    pub fn select_text(&mut self, range: Range<usize>) {
        self.edit(Stroke::Whole, |editor| editor.select(range));
    }

    pub fn extend_selection(&mut self, offset: usize) {
        self.edit(Stroke::Whole, |editor| editor.select_to(offset));
    }

    pub fn end_stroke(&mut self) {
        self.log.end_stroke();
    }

    /// Changes the selected cell's text, or only moves its cursor.
    pub fn edit(&mut self, stroke: Stroke, change: impl FnOnce(&mut Editor)) {
        let (text, cursor) = (self.cell().text.clone(), self.editor.cursor());
        change(&mut self.editor);
        self.goal_column = None;
        if *text == *self.editor.text() {
            return self.log.end_stroke();
        }
        self.log
            .record(Step { content: Content::Text(text), selected: self.selected, cursor }, stroke);
        self.notebook.set_text(self.selected, self.editor.text());
        self.notebook.preview(self.selected);
    }

    /// Changes the cells as one step of undo. `change` returns the cell to select.
    pub fn restructure(&mut self, change: impl FnOnce(&mut Notebook) -> CellId) {
        let before = self.step(Content::Cells(self.notebook.cells().to_vec()));
        let selected = change(&mut self.notebook);
        let cursor = (selected == before.selected).then_some(before.cursor);
        if !matches!(&before.content, Content::Cells(cells) if cells == self.notebook.cells()) {
            self.log.record(before, Stroke::Whole);
        }
        self.load(selected);
        self.editor.move_to(cursor.unwrap_or(usize::MAX));
    }

    pub fn undo(&mut self) -> bool {
        let mut log = std::mem::take(&mut self.log);
        let undone = log.undo(|step| self.restore(step));
        self.log = log;
        undone
    }

    pub fn redo(&mut self) -> bool {
        let mut log = std::mem::take(&mut self.log);
        let redone = log.redo(|step| self.restore(step));
        self.log = log;
        redone
    }

    fn step(&self, content: Content) -> Step {
        Step { content, selected: self.selected, cursor: self.editor.cursor() }
    }

    fn restore(&mut self, step: Step) -> Step {
        let left = match step.content {
            Content::Text(text) => {
                // The empty cell at the end comes and goes outside the history.
                if self.notebook.cell(step.selected).is_none() {
                    self.notebook.insert(usize::MAX, Cell { id: step.selected, ..Cell::code("") });
                }
                self.select(step.selected);
                let left = self.step(Content::Text(self.cell().text.clone()));
                self.notebook.set_text(step.selected, &text);
                left
            }
            Content::Cells(mut cells) => {
                let left = self.step(Content::Cells(self.notebook.cells().to_vec()));
                // Answers given since then are not edits, and would only be asked for again.
                for cell in &mut cells {
                    if let Some(now) =
                        self.notebook.cell(cell.id).filter(|now| now.text == cell.text)
                    {
                        cell.answers.clone_from(&now.answers);
                    }
                }
                self.notebook.replace_cells(cells);
                left
            }
        };
        self.load(step.selected);
        self.editor.move_to(step.cursor);
        left
    }
}

fn empty_last_cell(notebook: &mut Notebook) -> CellId {
    match notebook.cells().last() {
        Some(last) if last.kind == CellKind::Code && last.text.is_empty() => last.id,
        _ => notebook.insert(usize::MAX, Cell::code("")),
    }
}
