//! Keys in a cell's text: typing, indentation, moving across cells, and completion.

use bcnb_engine::is_complete;

use super::undo::Stroke;
use super::{App, Focus};
use crate::notebook::{Cell, CellKind, Status};
use crate::tui::code::completion::Completion;
use crate::tui::code::structure::{self, INDENT};
use crate::tui::input::action::{Action, Edit, Motion};
use crate::tui::text::wrap::Wrapped;
use crate::tui::view;

impl App {
    pub(super) fn type_in_cell(&mut self, character: char) {
        if character == ' ' {
            self.sheet.end_stroke();
        }
        let (dialect, is_code) = (self.sheet.dialect(), self.in_code());
        self.sheet.edit(Stroke::Typing, |editor| {
            let (text, cursor) = (editor.text(), editor.cursor());
            let closes_block = character == '}'
                && is_code
                && editor.selection().is_none()
                && editor.before_cursor().trim().is_empty()
                && !structure::in_prose(text, cursor, dialect);
            if closes_block
                && let Some(indentation) = structure::closing_indentation(&text[..cursor], dialect)
            {
                let indentation = indentation.to_owned();
                editor.replace(editor.line().start..cursor, &indentation);
            }
            editor.insert(character.encode_utf8(&mut [0; 4]));
        });
        self.refresh_completion();
    }

    /// A paste is one edit, and runs nothing.
    pub(super) fn paste_in_cell(&mut self, text: &str) {
        if matches!(self.focus, Focus::Cells) && !self.sheet.editor().text().is_empty() {
            let below = self.sheet.index() + 1;
            self.sheet.restructure(|notebook| notebook.insert(below, Cell::code("")));
        }
        let editor = self.sheet.editor();
        let at_end = editor.selection().map_or(editor.cursor(), |selection| selection.end)
            == editor.text().len();
        self.insert_in_cell(if at_end { text.trim_end_matches('\n') } else { text });
    }

    pub(super) fn insert_in_cell(&mut self, text: &str) {
        self.focus = Focus::Text(None);
        self.sheet.edit(Stroke::Whole, |editor| editor.insert(text));
    }

    pub(super) fn enter_in_cell(&mut self) {
        let (editor, view) = (self.sheet.editor(), self.notebook().view(self.sheet.id()));
        let text = editor.text();
        let at_end = !text.contains('\n') || text[editor.cursor()..].trim().is_empty();
        let finished = !self.in_code() || is_complete(text.as_bytes(), self.sheet.dialect());
        let is_new = view.status == Status::Edited && view.elapsed.is_none();
        if is_new && text.trim().trim_end_matches(';') == "quit" {
            self.sheet.edit(Stroke::Whole, |editor| {
                editor.replace(0..editor.text().len(), "");
            });
            self.quit();
        } else if view.status == Status::Asking {
            self.go_to_question();
        } else if at_end && finished {
            self.run_and_advance();
        } else {
            self.new_line();
        }
    }

    fn new_line(&mut self) {
        let (dialect, is_code) = (self.sheet.dialect(), self.in_code());
        self.sheet.edit(Stroke::Whole, |editor| {
            editor.insert("");
            let (text, cursor) = (editor.text(), editor.cursor());
            let own = structure::leading_space(editor.before_cursor()).to_owned();
            let indentation =
                if is_code { structure::indentation(text, cursor, dialect) } else { own.clone() };
            let splits_braces = indentation.len() > own.len() && text[cursor..].starts_with('}');
            editor.insert(&format!("\n{indentation}"));
            if splits_braces {
                let inside = editor.cursor();
                editor.insert(&format!("\n{own}"));
                editor.move_to(inside);
            }
        });
    }

    pub(super) fn edit_in_cell(&mut self, edit: Edit) {
        let is_empty = self.sheet.editor().text().is_empty();
        match edit {
            Edit::NewLine => self.new_line(),
            Edit::Dedent => self.shift_lines(|line| {
                line.strip_prefix(INDENT)
                    .or(line.strip_prefix([' ', '\t']))
                    .unwrap_or(line)
                    .to_owned()
            }),
            Edit::DeleteOrQuit if is_empty => self.quit(),
            // The last cell is the prompt: one Backspace too many there must not eat the cell above.
            Edit::Delete(Motion::Left) if is_empty && !self.sheet.is_last() => {
                let above = self.sheet.index().saturating_sub(1);
                self.delete_cell();
                self.sheet.select_index(above);
            }
            Edit::Move(Motion::Up) => self.move_by_row(-1, false),
            Edit::Move(Motion::Down) => self.move_by_row(1, false),
            Edit::Select(Motion::Up) => self.move_by_row(-1, true),
            Edit::Select(Motion::Down) => self.move_by_row(1, true),
            Edit::Move(motion @ (Motion::PageUp | Motion::PageDown)) => {
                self.move_by_page(motion == Motion::PageDown)
            }
            Edit::Move(Motion::Top) => {
                self.sheet.select_index(0);
                self.sheet.place_cursor(0);
            }
            Edit::Move(Motion::Bottom) => self.sheet.select_end(),
            _ => {
                if let (Edit::Cut, Some(selected)) = (edit, self.sheet.editor().selected_text()) {
                    self.copy(selected.to_owned());
                }
                let stroke = if matches!(edit, Edit::Delete(_) | Edit::DeleteOrQuit) {
                    Stroke::Deleting
                } else {
                    Stroke::Whole
                };
                self.sheet.edit(stroke, |editor| editor.apply(edit, &mut self.clipboard.text));
                self.refresh_completion();
            }
        }
    }

    /// Moves by a row of the screen, and from the first or last into the next cell.
    fn move_by_row(&mut self, rows: isize, selecting: bool) {
        let columns = view::cells::text_columns(self, self.drawn.cells_area);
        let wrapped = Wrapped::new(self.sheet.editor().text(), columns);
        let (row, column) = wrapped.position(self.sheet.editor().cursor());
        let goal = self.sheet.goal_column.unwrap_or(column);
        let offset = match row.checked_add_signed(rows).filter(|&row| row < wrapped.rows.len()) {
            Some(row) => wrapped.offset(row, goal),
            None if selecting => usize::from(rows > 0) * wrapped.text.len(),
            None => return self.cross_border(rows > 0),
        };
        if selecting {
            self.sheet.extend_selection(offset)
        } else {
            self.sheet.place_cursor(offset)
        }
        self.sheet.goal_column = Some(goal);
    }

    /// Lands at the end of the nearest line, ready to go on typing or to press Enter.
    fn cross_border(&mut self, down: bool) {
        let index = self.sheet.index();
        if !down {
            self.sheet.select_index(index.saturating_sub(1));
        } else if self.sheet.is_last() {
            self.sheet.select_end();
        } else {
            self.sheet.select_index(index + 1);
            let text = self.sheet.editor().text();
            self.sheet.place_cursor(text.find('\n').unwrap_or(text.len()));
        }
    }

    pub(super) fn move_by_page(&mut self, down: bool) {
        let (index, offset) = view::cells::a_page_away(self, down);
        self.sheet.select_index(index);
        self.sheet.place_cursor(offset);
    }

    /// Rewrites the lines that the selection touches, or the cursor's.
    fn shift_lines(&mut self, shift: impl Fn(&str) -> String) {
        self.sheet.edit(Stroke::Whole, |editor| {
            let (text, cursor, selection) = (editor.text(), editor.cursor(), editor.selection());
            let touched = selection.clone().unwrap_or(editor.line());
            let start = text[..touched.start].rfind('\n').map_or(0, |newline| newline + 1);
            let shifted =
                text[start..touched.end].split_inclusive('\n').map(shift).collect::<String>();
            editor.replace(start..touched.end, &shifted);
            let end = start + shifted.len();
            match selection {
                Some(_) => editor.select(start..end),
                None => editor.move_to(end.saturating_sub(touched.end - cursor).max(start)),
            }
        });
    }

    pub(super) fn complete(&mut self) {
        let editor = self.sheet.editor();
        match self.focus {
            Focus::Panel(_) => return self.cycle_panels(true),
            Focus::Cells | Focus::Answer(_) => return,
            Focus::Text(_) if editor.selection().is_some() => {
                return self.shift_lines(|line| format!("{INDENT}{line}"));
            }
            Focus::Text(_) => {}
        }
        let starts_line = editor.before_cursor().trim().is_empty() && !editor.text().is_empty();
        if starts_line
            || !self.in_code()
            || structure::in_prose(editor.text(), editor.cursor(), self.sheet.dialect())
        {
            return self.insert_in_cell(INDENT);
        }
        match self.completion() {
            None => self.say("Nothing starts like that"),
            Some(completion) if completion.candidates.len() == 1 => {
                self.take_completion(&completion)
            }
            completion => self.focus = Focus::Text(completion),
        }
    }

    /// Gives `action` to the open list of completions. False if it is for someone else.
    pub(super) fn update_completion(&mut self, action: Action) -> bool {
        let Focus::Text(open) = &mut self.focus else {
            return false;
        };
        let Some(completion) = open else { return false };
        match action {
            Action::Complete if completion.candidates.len() > 1 => completion.step(true),
            Action::Edit(Edit::Move(Motion::Down)) => completion.step(true),
            Action::Edit(Edit::Move(Motion::Up) | Edit::Dedent) => completion.step(false),
            Action::Accept | Action::Complete => {
                open.take().iter().for_each(|completion| self.take_completion(completion))
            }
            Action::Back => *open = None,
            Action::Edit(Edit::Delete(Motion::Left))
                if self.sheet.editor().cursor() > completion.start =>
            {
                return false;
            }
            _ => {
                *open = None;
                return false;
            }
        }
        true
    }

    fn completion(&self) -> Option<Completion> {
        let editor = self.sheet.editor();
        Completion::at(self.notebook(), self.sheet.id(), editor.text(), editor.cursor())
    }

    /// An open list follows the word as it is typed, and closes when the word ends.
    fn refresh_completion(&mut self) {
        if let Focus::Text(Some(open)) = &self.focus {
            self.focus =
                Focus::Text(self.completion().filter(|completion| completion.start == open.start));
        }
    }

    fn take_completion(&mut self, completion: &Completion) {
        let insertion = &completion.candidates[completion.chosen].insertion;
        self.sheet.edit(Stroke::Whole, |editor| {
            let cursor = editor.cursor();
            let has_bracket =
                insertion.ends_with(['(', '[']) && editor.text()[cursor..].starts_with(['(', '[']);
            editor.replace(completion.start..cursor + usize::from(has_bracket), insertion);
        });
    }

    fn in_code(&self) -> bool {
        self.sheet.cell().kind == CellKind::Code
    }
}
