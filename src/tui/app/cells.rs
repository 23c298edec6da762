//! Operations on whole cells, and going to one.

use std::io;

use super::panels::Item;
use super::undo::Stroke;
use super::{App, Effect, Focus};
use crate::notebook::{Cell, CellKind};
use crate::tui::code::completion::Signature;
use crate::tui::code::structure;
use crate::tui::dialog::prompt::{Prompt, Purpose};
use crate::tui::input::action::{Action, CellAction, Motion};

impl App {
    pub(super) fn update_cell(&mut self, action: CellAction) {
        let (index, cell) = (self.sheet.index(), self.sheet.cell().clone());
        match action {
            CellAction::InsertAbove => self.insert_cell(index, Cell::code("")),
            CellAction::InsertBelow => self.insert_cell(index + 1, Cell::code("")),
            CellAction::Delete => {
                self.delete_cell();
                let undo = self
                    .keymap()
                    .label(Action::Undo, self.mode())
                    .unwrap_or_else(|| "Undo".to_owned());
                self.say(format!("Cell deleted; {undo} brings it back"));
            }
            CellAction::ToNote => self.set_kind(CellKind::Note),
            CellAction::ToCode => self.set_kind(CellKind::Code),
            CellAction::Copy | CellAction::Cut => {
                self.copy(cell.text.to_string());
                self.clipboard.cell = Some(cell);
                self.say(if action == CellAction::Cut { "Cell cut" } else { "Cell copied" });
                if action == CellAction::Cut {
                    self.delete_cell();
                }
            }
            CellAction::Paste => match self.clipboard.cell.as_ref().map(Cell::duplicate) {
                Some(copy) => self.insert_cell(index + 1, copy),
                None => self.say("No cell has been cut or copied"),
            },
            CellAction::MoveUp => self.move_cell(index.saturating_sub(1)),
            CellAction::MoveDown => self.move_cell(index + 1),
            CellAction::Split => self.split_cell(&cell),
            CellAction::Merge => self.merge_cell(&cell),
            CellAction::Rename => {
                self.dialog = Some(Prompt::new(Purpose::Title, &cell.title).into())
            }
            CellAction::ExternalEditor => {
                let extension = if cell.kind == CellKind::Note { "md" } else { "bc" };
                self.effects.push(Effect::Edit { text: cell.text.to_string(), extension });
            }
        }
    }

    fn insert_cell(&mut self, index: usize, cell: Cell) {
        self.sheet.restructure(|notebook| notebook.insert(index, cell));
    }

    pub(super) fn delete_cell(&mut self) {
        let (id, index) = (self.sheet.id(), self.sheet.index());
        self.sheet.restructure(|notebook| {
            notebook.remove(id);
            notebook.cells().get(index).or(notebook.cells().last()).map_or(id, |next| next.id)
        });
    }

    fn set_kind(&mut self, kind: CellKind) {
        let id = self.sheet.id();
        self.sheet.restructure(|notebook| {
            notebook.set_kind(id, kind);
            id
        });
    }

    pub(super) fn set_title(&mut self, title: &str) {
        let id = self.sheet.id();
        self.sheet.restructure(|notebook| {
            notebook.set_title(id, title);
            id
        });
    }

    fn move_cell(&mut self, index: usize) {
        let id = self.sheet.id();
        self.sheet.restructure(|notebook| {
            notebook.move_to(id, index);
            id
        });
    }

    fn split_cell(&mut self, cell: &Cell) {
        let (head, tail) = cell.text.split_at(self.sheet.editor().cursor());
        let below = self.sheet.index() + 1;
        self.sheet.restructure(|notebook| {
            notebook.set_text(cell.id, head.trim_end_matches('\n'));
            notebook.insert(
                below,
                Cell { kind: cell.kind, ..Cell::code(tail.trim_start_matches('\n')) },
            )
        });
        self.sheet.place_cursor(0);
    }

    fn merge_cell(&mut self, cell: &Cell) {
        let index = self.sheet.index();
        let mut cells = self.notebook().cells().to_vec();
        if cells.get(index + 1).is_none_or(|below| below.kind != cell.kind) {
            return self.say("There is no cell of the same kind below");
        }
        let below = cells.remove(index + 1);
        cells[index].text = format!("{}\n{}", cell.text, below.text).trim_matches('\n').into();
        cells[index].answers.extend(below.answers);
        cells[index].plots.extend(below.plots);
        self.sheet.restructure(|notebook| {
            notebook.replace_cells(cells);
            cell.id
        });
    }

    pub fn finish_external_edit(&mut self, edited: io::Result<String>) {
        match edited {
            Ok(text) => {
                self.focus = Focus::Text(None);
                self.sheet.edit(Stroke::Whole, |editor| {
                    editor.replace(0..editor.text().len(), &text);
                });
            }
            Err(error) => self.complain(format!("The cell is unchanged: {error}")),
        }
    }

    pub(super) fn move_among_cells(&mut self, motion: Motion) {
        let index = self.sheet.index();
        match motion {
            Motion::Up => self.sheet.select_index(index.saturating_sub(1)),
            Motion::Down => self.sheet.select_index(index + 1),
            Motion::Top | Motion::LineStart => self.sheet.select_index(0),
            Motion::Bottom | Motion::LineEnd => self.sheet.select_index(usize::MAX),
            Motion::PageUp | Motion::PageDown => self.move_by_page(motion == Motion::PageDown),
            Motion::Left | Motion::Right | Motion::WordLeft | Motion::WordRight => {}
        }
    }

    /// Of the function chosen in the panel, under the cursor, or being called there.
    pub(super) fn go_to_definition(&mut self) {
        let (text, cursor, dialect) =
            (self.sheet.editor().text(), self.sheet.editor().cursor(), self.sheet.dialect());
        let mut names: Vec<String> = match self.chosen_item() {
            Some(Item::Function(function)) => vec![function.name],
            Some(Item::LibraryFunction(function)) => vec![function.name.to_owned()],
            _ => structure::word_at(text, cursor, dialect)
                .map(|word| text[word].to_owned())
                .into_iter()
                .collect(),
        };
        names.extend(structure::open_call(text, cursor, dialect).map(|(name, _)| name.to_owned()));
        let Some(function) =
            names.iter().find_map(|name| Signature::find(name, self.notebook(), self.sheet.id()))
        else {
            return self
                .say("Put the cursor on a function's name, or choose one in the Functions panel");
        };
        let own = self.notebook().state_after(self.sheet.id()).functions();
        match own.into_iter().find(|own| own.name == function.name) {
            Some(own) => {
                self.sheet.select(own.location.source.into());
                self.sheet.place_cursor(own.location.span.start);
                self.focus = Focus::Text(None);
            }
            None => self.say(format!("{} is built in: {}", function.label(), function.summary)),
        }
    }
}
