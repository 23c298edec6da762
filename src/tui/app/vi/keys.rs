//! Decides which keys are vi's. The rest keep their usual meaning.

use super::normal::Request;
use super::{Vi, command, text};
use crate::tui::app::typing::{self, Enter};
use crate::tui::app::{App, ex};
use crate::tui::dialog::Dialog;
use crate::tui::dialog::find::Find;
use crate::tui::input::action::{Action, Edit, Motion, ResultAction, RunAction, ShowAction};
use crate::tui::input::key::Key;
use crate::tui::input::keymap::Meaning;
use crate::tui::state::{EditKind, Editor, Focus};

impl App {
    /// Offers `key` to vi, and returns whether vi has dealt with it.
    pub(in crate::tui::app) fn press_in_vi(&mut self, key: Key) -> bool {
        let Some(vi) = &self.vi else { return false };
        let meaning = match key.control_character() {
            Some('[') => Meaning::Action(Action::Back),
            _ => self.keymap().meaning(self.prefix, key, self.focus.mode()),
        };
        let is_inserting = vi.is_inserting();
        match (self.dialog(), &self.focus) {
            (Some(Dialog::Find(find)), _) if !is_inserting && !find.is_replacing() => {
                self.press_in_search(&meaning)
            }
            (Some(_), _) | (None, Focus::Answer(_) | Focus::Panel(_)) => false,
            (None, Focus::Cells) => self.press_in_cell_mode(key, &meaning),
            // A key that closely follows Esc arrives as Alt with that key.
            (None, Focus::Text(_)) => match key.after_escape() {
                Some(second) => {
                    self.escape();
                    self.follow_in_vi();
                    self.press(second);
                    true
                }
                None if meaning == Meaning::Action(Action::Back) => {
                    self.escape();
                    true
                }
                None if is_inserting => self.press_in_insert_mode(&meaning),
                None => self.press_in_normal_mode(key, &meaning),
            },
        }
    }

    /// Call before input that is not a key, and that may move the cursor.
    pub(in crate::tui::app) fn interrupt_vi(&mut self) {
        if let Some(vi) = &mut self.vi {
            vi.interrupt(&mut self.editor);
        }
    }

    /// Call after any input.
    pub(in crate::tui::app) fn follow_in_vi(&mut self) {
        match (&mut self.vi, self.dialogs.current(), &self.focus) {
            (Some(vi), Some(Dialog::Find(find)), _) => {
                vi.remember_search(find.search(), find.direction())
            }
            (Some(vi), None, Focus::Cells) => vi.return_to_normal(&mut self.editor),
            (Some(vi), None, Focus::Text(_)) => vi.follow(&mut self.editor),
            _ => {}
        }
    }

    fn escape(&mut self) {
        self.focus = Focus::Text(None);
        let had_selection = self.editor.buffer().selection().is_some();
        self.editor.clear_selection();
        let Some(vi) = &mut self.vi else { return };
        if !vi.escape(&mut self.editor, &mut self.outbox) && !had_selection {
            self.update(Action::Back);
        }
    }

    fn start_inserting(&mut self) {
        self.focus = Focus::Text(None);
        self.vi.iter_mut().for_each(Vi::start_inserting);
    }

    /// Enter ends a search, with the cursor at the start of the match.
    fn press_in_search(&mut self, meaning: &Meaning) -> bool {
        let ends = matches!(meaning, Meaning::Action(Action::Accept | Action::Back));
        if ends {
            self.update(Action::Back);
            let found = self.editor.buffer().selection();
            found.into_iter().for_each(|found| self.editor.place_cursor(found.start));
        }
        ends
    }

    /// An extra Esc in normal mode leads to cell mode, so `i` and Ctrl+R keep vi's meanings there.
    fn press_in_cell_mode(&mut self, key: Key, meaning: &Meaning) -> bool {
        match meaning {
            Meaning::Action(Action::Result(ResultAction::Inspect))
                if key.character() == Some('i') =>
            {
                self.start_inserting()
            }
            Meaning::Action(Action::Show(ShowAction::History))
                if key.control_character() == Some('r') =>
            {
                self.update(Action::Redo)
            }
            Meaning::Action(Action::Accept) if self.editor.buffer().text().is_empty() => {
                self.start_inserting()
            }
            _ => return false,
        }
        true
    }

    /// Keys do here what they do without vi, which only notes where a change begins and ends.
    fn press_in_insert_mode(&mut self, meaning: &Meaning) -> bool {
        let Self { vi: Some(vi), editor, focus, .. } = self else { return false };
        let is_completing = matches!(focus, Focus::Text(Some(_)));
        let is_typing = match meaning {
            Meaning::Action(Action::Accept) => {
                is_completing || matches!(typing::meaning_of_enter(editor), Enter::NewLine)
            }
            Meaning::Action(Action::Edit(Edit::Move(Motion::Up | Motion::Down))) => is_completing,
            Meaning::Action(Action::Edit(Edit::Move(_) | Edit::Select(_) | Edit::SelectAll)) => {
                false
            }
            Meaning::Action(action) => matches!(action, Action::Edit(_) | Action::Complete),
            Meaning::Character(_) | Meaning::Prefix | Meaning::Nothing => true,
        };
        if is_typing {
            vi.continue_insertion(editor)
        } else {
            vi.interrupt(editor)
        }
        if vi.is_overwriting() && matches!(meaning, Meaning::Character(_)) {
            erase_under_cursor(editor);
        }
        false
    }

    fn press_in_normal_mode(&mut self, key: Key, meaning: &Meaning) -> bool {
        let is_pending = self.vi.as_ref().is_some_and(|vi| !vi.pending().is_empty());
        let page = |motion| Action::Edit(Edit::Move(motion));
        match (key.character(), key.control_character(), meaning) {
            (Some(character), ..) if self.prefix.is_none() => self.press_vi_key(character),
            (_, Some('r'), _) => self.press_vi_key(command::REDO),
            (_, Some('d'), _) if !self.editor.buffer().text().is_empty() => {
                self.update(page(Motion::PageDown))
            }
            (_, Some('u'), _) => self.update(page(Motion::PageUp)),
            (.., Meaning::Action(Action::Accept)) if is_pending => self.press_vi_key('\n'),
            (.., Meaning::Action(Action::Accept)) if self.editor.is_in_code() => {
                self.run_from_normal_mode()
            }
            (.., Meaning::Action(Action::Accept | Action::Edit(Edit::NewLine))) => {
                self.press_vi_key('+')
            }
            (.., Meaning::Action(Action::Edit(Edit::Delete(Motion::Left)))) => {
                self.press_vi_key('h')
            }
            (.., Meaning::Action(Action::Edit(Edit::Delete(Motion::Right)))) => {
                self.press_vi_key('x')
            }
            (.., Meaning::Action(Action::Complete)) if !self.editor.buffer().text().is_empty() => {}
            _ => {
                self.interrupt_vi();
                return false;
            }
        }
        true
    }

    fn press_vi_key(&mut self, key: char) {
        let Self { vi: Some(vi), editor, files, dialogs, outbox, .. } = self else { return };
        match vi.press(key, editor, outbox) {
            None => {}
            Some(Request::Act(action)) => self.update(action),
            Some(Request::Search(direction)) => {
                dialogs.open(Dialog::Find(Find::beyond_cursor(editor, direction)))
            }
            Some(Request::Ex(command)) => {
                let next = ex::carry_out(command, editor, files, outbox);
                self.proceed(next);
            }
        }
    }

    /// Enter runs the cell wherever the cursor is. An empty cell after it is for typing in.
    fn run_from_normal_mode(&mut self) {
        self.editor.place_cursor(self.editor.buffer().text().len());
        self.update(match typing::meaning_of_enter(&self.editor) {
            Enter::NewLine => Action::Run(RunAction::CellAndAdvance),
            _ => Action::Accept,
        });
        if self.editor.buffer().text().is_empty() {
            self.vi.iter_mut().for_each(Vi::start_inserting);
        }
    }
}

fn erase_under_cursor(editor: &mut Editor) {
    editor.edit(EditKind::Typing, |buffer| {
        let cursor = buffer.cursor();
        buffer.replace(cursor..text::advance(buffer.text(), cursor, 1, buffer.line().end), "");
    });
}
