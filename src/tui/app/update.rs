//! Sends each key and action to whatever has the focus.

use super::{App, Effect, Focus};
use crate::tui::dialog::{Dialog, find::Find, help::Help, help::Page, history, library, palette};
use crate::tui::input::action::{Action, Edit, Show};
use crate::tui::input::key::Key;
use crate::tui::input::keymap::{Meaning, Mode};
use crate::tui::input::paste;

impl App {
    pub(super) fn press(&mut self, key: Key) {
        let mode = self.dialog.as_ref().map_or(self.mode(), Dialog::mode);
        let prefix = self.prefix.take();
        let is_letter_in_panel = key.character().is_some()
            && self.dialog.is_none()
            && matches!(self.focus, Focus::Panel(_));
        match self.keymap().meaning(prefix, key, mode) {
            // Letters typed into a panel by mistake must not rearrange the notebook behind it.
            Meaning::Action(Action::Cell(_) | Action::Undo | Action::Redo)
                if is_letter_in_panel => {}
            Meaning::Action(action) => self.update(action),
            Meaning::Character(character) => self.type_character(character),
            Meaning::Prefix => self.prefix = Some(key),
            Meaning::Nothing => {
                if let Some(second) = key.after_escape() {
                    self.update(Action::Back);
                    if self.dialog.is_none() && self.mode() == Mode::Commanding {
                        self.press(second);
                    }
                }
            }
        }
    }

    fn type_character(&mut self, character: char) {
        match (&mut self.dialog, &mut self.focus) {
            (Some(dialog), _) => {
                let reply = dialog.type_character(character);
                self.take_reply(reply);
            }
            (None, Focus::Text(_)) => self.type_in_cell(character),
            (None, Focus::Answer(answer)) => answer.insert(character.encode_utf8(&mut [0; 4])),
            (None, Focus::Cells) => {
                self.say("Letters are commands in cell mode; Enter goes back to typing")
            }
            (None, Focus::Panel(_)) => {
                self.say("Letters are commands in a panel; Esc goes back to typing")
            }
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        match (&mut self.dialog, &mut self.focus) {
            (Some(dialog), _) => {
                dialog.insert(&paste::as_one_line(text));
                self.follow_dialog();
            }
            (None, Focus::Answer(answer)) => answer.insert(&paste::as_one_line(text)),
            (None, _) => self.paste_in_cell(&paste::as_lines(text)),
        }
    }

    pub(super) fn update(&mut self, action: Action) {
        if self.dialog.is_some() {
            return self.update_dialog(action);
        }
        if self.update_completion(action) {
            return;
        }
        match action {
            Action::Accept => self.accept(),
            Action::Back => self.back(),
            Action::Complete => self.complete(),
            Action::Edit(edit) => self.edit(edit),
            Action::Undo if !self.sheet.undo() => self.say("Nothing to undo"),
            Action::Redo if !self.sheet.redo() => self.say("Nothing to redo"),
            Action::Undo | Action::Redo => {}
            Action::Run(run) => self.run(run),
            Action::Cell(action) => self.update_cell(action),
            Action::Result(action) => self.update_result(action),
            Action::Show(show) => self.show(show),
            Action::File(action) => self.update_file(action),
            Action::Set(setting) => self.change(setting),
        }
    }

    fn accept(&mut self) {
        match &self.focus {
            Focus::Text(_) => self.enter_in_cell(),
            Focus::Cells if self.sheet.asking() == Some(self.sheet.id()) => self.go_to_question(),
            Focus::Cells => self.focus = Focus::Text(None),
            Focus::Answer(answer) => {
                self.sheet.notebook.answer(answer.text());
                self.focus = Focus::Text(None);
            }
            Focus::Panel(panel) => self.accept_in_panel(*panel),
        }
    }

    fn back(&mut self) {
        if let (Focus::Answer(_), Some(asking)) = (&self.focus, self.sheet.asking()) {
            self.sheet.select(asking);
        }
        self.sheet.place_cursor(self.sheet.editor().cursor());
        self.focus = match self.focus {
            Focus::Panel(_) => Focus::Text(None),
            _ => Focus::Cells,
        };
    }

    fn edit(&mut self, edit: Edit) {
        match (&mut self.focus, edit) {
            (Focus::Text(_), _) => self.edit_in_cell(edit),
            (Focus::Answer(answer), _) => {
                answer.apply_to_field(edit, &mut self.clipboard.text);
            }
            (Focus::Cells, Edit::Move(motion)) => self.move_among_cells(motion),
            (Focus::Cells, Edit::DeleteOrQuit) if self.sheet.editor().text().is_empty() => {
                self.quit()
            }
            (&mut Focus::Panel(panel), Edit::Move(motion)) => self.move_in_panel(panel, motion),
            (Focus::Cells | Focus::Panel(_), _) => {}
        }
    }

    fn show(&mut self, show: Show) {
        self.dialog = Some(match show {
            Show::Palette => palette::commands(self).into(),
            Show::Help => Dialog::Help(Help::new(Page::Keys)),
            Show::Reference => Dialog::Help(Help::new(Page::Reference)),
            Show::History => history::search(self.files.history.entries()).into(),
            Show::Library => library::browse(self.notebook()).into(),
            Show::Find => {
                self.focus = Focus::Text(None);
                Dialog::Find(Find::new(&self.sheet))
            }
            Show::Definition => return self.go_to_definition(),
            Show::NextPanel => return self.cycle_panels(true),
            Show::PreviousPanel => return self.cycle_panels(false),
            Show::TogglePanels => return self.toggle_panels(),
            Show::Redraw => return self.effects.push(Effect::Redraw),
        });
    }
}
