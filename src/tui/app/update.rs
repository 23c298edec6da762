//! Routes each key, action and dialog choice to its handler.

use super::libraries::LibraryNotices;
use super::next::Next;
use super::typing::Enter;
use super::{
    App, Vi, cells, completing, cursor, ex, files, pasting, replacing, results, running, settings,
    typing,
};
use crate::notebook::CellKind;
use crate::tui::dialog::definitions::Definitions;
use crate::tui::dialog::find::Find;
use crate::tui::dialog::help::{Help, Page};
use crate::tui::dialog::{
    Choice, Destination, Dialog, Reply, SaveRequest, history, library, obstacles, palette,
};
use crate::tui::input::action::{Action, Direction, Edit, RunAction, ShowAction};
use crate::tui::input::key::Key;
use crate::tui::input::keymap::{Meaning, Mode};
use crate::tui::input::paste;
use crate::tui::layout::Viewport;
use crate::tui::settings::EditorStyle;
use crate::tui::state::{Accepted, Editor, Effect, Focus};

impl App {
    pub(super) fn press(&mut self, key: Key) {
        if self.press_in_vi(key) {
            return self.prefix = None;
        }
        let mode = self.dialog().map_or(self.focus.mode(), Dialog::mode);
        let prefix = self.prefix.take();
        let is_letter_in_panel =
            key.character().is_some() && !self.has_dialog() && self.focus.panel().is_some();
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
                    if !self.has_dialog() && self.focus.mode() == Mode::Command {
                        self.press(second);
                    }
                }
            }
        }
    }

    fn type_character(&mut self, character: char) {
        if self.has_dialog() {
            return self.send_to_dialog(|dialog, _| dialog.type_character(character));
        }
        match &mut self.focus {
            Focus::Text(_) => {
                typing::type_character(&mut self.editor, character);
                completing::refresh(&self.editor, &mut self.focus);
            }
            Focus::Answer(answer) => answer.insert(character.encode_utf8(&mut [0; 4])),
            Focus::Cells => {
                self.outbox.say("Letters are commands in cell mode; Enter goes back to typing")
            }
            Focus::Panel(_) => {
                self.outbox.say("Letters are commands in a panel; Esc goes back to typing")
            }
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        if self.has_dialog() {
            self.send_to_dialog(|dialog, _| dialog.insert(&paste::as_one_line(text)));
        } else if let Focus::Answer(answer) = &mut self.focus {
            answer.insert(&paste::as_one_line(text));
        } else {
            let Self { editor, focus, preferences, outbox, .. } = self;
            let text = paste::as_lines(text);
            let next = pasting::paste(&text, editor, focus, preferences.keymap(), outbox);
            self.proceed(next);
        }
    }

    pub(super) fn update(&mut self, action: Action) {
        if self.has_dialog() {
            return self.update_dialog(action);
        }
        let Self { editor, focus, panels, files, preferences, outbox, .. } = self;
        if completing::update(action, editor, focus)
            || self.recall.update(action, editor, focus, panels.history(), outbox)
        {
            return;
        }
        let mut next = Next::Nothing;
        let tab_fixes = matches!(focus, Focus::Text(_)) && editor.tab_applies_fixes();
        match action {
            Action::Complete if tab_fixes => _ = editor.apply_fix(0),
            Action::Edit(Edit::Dedent) if tab_fixes && editor.apply_fix(1) => {}
            Action::Accept => self.accept(),
            Action::Back => self.back(),
            Action::Complete => match focus {
                Focus::Text(_) => {
                    if !typing::try_indent(editor) {
                        completing::start(editor, focus, outbox);
                    }
                }
                Focus::Panel(_) => panels.cycle(Direction::Forward, focus),
                Focus::Cells | Focus::Answer(_) => {}
            },
            Action::Edit(edit) => self.edit(edit),
            Action::Undo if !editor.undo() => outbox.say("Nothing to undo"),
            Action::Redo if !editor.redo() => outbox.say("Nothing to redo"),
            Action::Undo | Action::Redo | Action::Recall(_) => {}
            Action::Run(action) => {
                running::update(action, editor, focus, preferences.keymap(), outbox)
            }
            Action::Cell(action) => {
                next = cells::update(action, editor, preferences.keymap(), focus.mode(), outbox)
            }
            Action::Result(action) => {
                let wake = &files.environment().wake;
                let viewport = &mut self.last_frame.viewport;
                next = results::update(action, editor, focus, panels, viewport, wake, outbox);
            }
            Action::Show(action) => self.show(action),
            Action::File(action) => next = files.update(action, editor, outbox),
            Action::Set(setting) => next = settings::update(setting, editor, preferences, outbox),
        }
        self.proceed(next);
    }

    /// Enter.
    fn accept(&mut self) {
        let Self { editor, focus, panels, .. } = self;
        match focus {
            Focus::Text(_) => match typing::meaning_of_enter(editor) {
                Enter::Quit => {
                    editor.replace_text("");
                    self.quit();
                }
                Enter::Help => {
                    editor.replace_text("");
                    self.show(ShowAction::Help);
                }
                Enter::Answer => running::go_to_question(editor, focus),
                Enter::Run => running::run_and_advance(editor, focus),
                Enter::NewLine => typing::new_line(editor),
            },
            Focus::Cells if editor.asking() == Some(editor.id()) => {
                running::go_to_question(editor, focus)
            }
            Focus::Cells => *focus = Focus::Text(None),
            Focus::Answer(answer) => {
                editor.answer(answer.text());
                *focus = Focus::Text(None);
            }
            Focus::Panel(_) => match panels.accept(focus, editor) {
                Accepted::Nothing => {}
                Accepted::Insert(text) => typing::insert(editor, focus, &text),
                Accepted::GoTo(place) => cursor::go_to(place, editor, focus),
            },
        }
    }

    /// Escape.
    fn back(&mut self) {
        if let (Focus::Answer(_), Some(asking)) = (&self.focus, self.editor.asking()) {
            self.editor.select(asking);
        }
        self.editor.clear_selection();
        self.focus = if self.focus.panel().is_some() { Focus::Text(None) } else { Focus::Cells };
    }

    fn edit(&mut self, edit: Edit) {
        let Self { editor, focus, panels, preferences, outbox, last_frame, .. } = self;
        match (&mut *focus, edit) {
            (Focus::Answer(answer), _) => {
                answer.apply_to_field(edit, outbox.clipboard());
            }
            (Focus::Panel(panel), Edit::Move(motion)) => panels.move_in(*panel, motion, editor),
            (Focus::Panel(_), _) => {}
            (_, Edit::DeleteOrQuit) if editor.buffer().text().is_empty() => self.quit(),
            (Focus::Text(_) | Focus::Cells, _) => {
                let moved =
                    cursor::try_move(edit, editor, focus, preferences, last_frame.cells_area);
                if !moved && matches!(focus, Focus::Text(_)) {
                    typing::edit(editor, edit, outbox);
                    completing::refresh(editor, focus);
                }
            }
        }
    }

    fn show(&mut self, action: ShowAction) {
        let Self { editor, focus, panels, dialogs, preferences, outbox, last_frame, .. } = self;
        match action {
            ShowAction::Palette => {
                let settings = editor.notebook().settings();
                dialogs.open(palette::commands(preferences, settings, focus.mode()).into());
            }
            ShowAction::CommandLine => {
                let settings = editor.notebook().settings();
                dialogs.open(palette::command_line(preferences, settings, focus.mode()).into());
            }
            ShowAction::Help => dialogs.open(Dialog::Help(Help::new(Page::Keys))),
            ShowAction::Reference => dialogs.open(Dialog::Help(Help::new(Page::Reference))),
            ShowAction::History => dialogs.open(
                history::search(panels.history(), preferences.number_style(editor.notebook()))
                    .into(),
            ),
            ShowAction::Library => dialogs.open(library::browse(editor.notebook()).into()),
            ShowAction::Find => {
                *focus = Focus::Text(None);
                dialogs.open(Dialog::Find(Find::new(editor)));
            }
            ShowAction::Replace => {
                *focus = Focus::Text(None);
                dialogs.open(Dialog::Find(Find::new(editor).with_replacement()));
            }
            ShowAction::Rename => match replacing::ask_new_name(editor, focus, panels) {
                Ok(dialog) => dialogs.open(dialog),
                Err(problem) => outbox.say(problem),
            },
            ShowAction::Definition => cursor::go_to_definition(editor, focus, panels, outbox),
            ShowAction::NextFailure => cursor::go_to_next_failure(editor, focus, outbox),
            ShowAction::Definitions => {
                dialogs.open(Dialog::Definitions(Definitions::new(editor.notebook())))
            }
            ShowAction::Obstacles => dialogs.open(obstacles::list(editor.notebook()).into()),
            ShowAction::NextPanel => panels.cycle(Direction::Forward, focus),
            ShowAction::PreviousPanel => panels.cycle(Direction::Backward, focus),
            ShowAction::TogglePanels => panels.toggle(last_frame.has_room_for_panels, focus),
            ShowAction::Redraw => outbox.request(Effect::Redraw),
        }
    }

    fn update_dialog(&mut self, action: Action) {
        if action == Action::Run(RunAction::Interrupt) && self.notebook().active().is_some() {
            return self.interrupt();
        }
        let scroll = self.last_frame.dialog_scroll;
        self.send_to_dialog(|dialog, clipboard| dialog.update(action, scroll, clipboard));
    }

    /// Calls `input` with the open dialog and the clipboard, and acts on its reply.
    pub(super) fn send_to_dialog(&mut self, input: impl FnOnce(&mut Dialog, &mut String) -> Reply) {
        if let Some(choice) = self.dialogs.send(&mut self.outbox, input) {
            self.choose(choice);
        }
        self.dialogs.preview(&mut self.editor, &mut self.preferences, &mut self.outbox);
        if !self.has_dialog() {
            self.files.lost_work.release();
        }
    }

    fn choose(&mut self, choice: Choice) {
        let Self { editor, focus, files, preferences, outbox, .. } = self;
        let mut next = Next::Nothing;
        match choice {
            Choice::Nothing => {}
            Choice::Say(reason) => outbox.say(reason),
            Choice::Act(action) => self.update(action),
            Choice::Ex(command) => next = ex::carry_out(command, editor, files, outbox),
            Choice::Insert(text) => typing::insert(editor, focus, &text),
            Choice::ReadAsData(reading) => {
                next = pasting::read_as_data(reading, editor, focus, preferences.keymap(), outbox)
            }
            Choice::Import(path) => {
                next = pasting::import(&path, editor, focus, preferences.keymap(), outbox)
            }
            Choice::ReplaceAll(search, text) => {
                replacing::replace_all(&search, &text, editor, preferences.keymap(), outbox)
            }
            Choice::Rename(rename) => {
                replacing::rename(&rename, editor, preferences.keymap(), outbox)
            }
            Choice::Select(id) => {
                editor.select(id);
                *focus = Focus::Text(None);
            }
            Choice::Title(title) => cells::set_title(editor, &title),
            Choice::Theme(name) => {
                if let Err(problem) = preferences.set_theme(name) {
                    outbox.complain(problem);
                }
            }
            Choice::Dialect(dialect) => {
                editor.change_settings(|settings| settings.dialect = dialect)
            }
            Choice::NumberFormat(format) => {
                editor.change_settings(|settings| settings.format = format)
            }
            Choice::Plot(plot) => {
                results::add_plot(plot, editor, focus, &mut self.last_frame.viewport)
            }
            Choice::AskRange(function) => next = results::ask_range(&function, editor),
            Choice::Leave(destination) => next = files::leave(destination, editor.notebook()),
            Choice::LeaveUnsaved(destination) => next = Next::Go(destination),
            Choice::AskName(then) => next = files.ask_name(then, editor.notebook()),
            Choice::AskNewName(then) => next = files.ask_new_name(then, editor.notebook()),
            Choice::Save(request) => next = files.save(request, editor, outbox),
            Choice::SaveAfresh => {
                editor.save_afresh_next();
                next = files.save(SaveRequest::to_own_file(None), editor, outbox);
            }
            Choice::SaveAsUtf8(request) => {
                editor.convert_to_utf8();
                next = files.save(request, editor, outbox);
            }
            Choice::Export(format, path, overwrite) => {
                next = files.export(format, path, overwrite, editor.notebook(), outbox)
            }
            Choice::AskExportName(format, path) => next = files.ask_export_name(format, &path),
            Choice::Reload => next = Next::Reload,
            Choice::Resolve(merge, keep) => self.resolve(&merge, keep),
            Choice::LostWork(choice) => next = files.lost_work.choose(choice, outbox),
        }
        self.proceed(next);
    }

    fn quit(&mut self) {
        self.proceed(files::leave(Destination::Exit, self.notebook()));
    }

    pub(super) fn proceed(&mut self, next: Next) {
        match next {
            Next::Nothing => {}
            Next::Open(dialog) => self.dialogs.open(*dialog),
            Next::Go(destination) => self.go(&destination),
            Next::Reload => self.reload(),
        }
    }

    fn go(&mut self, destination: &Destination) {
        let Some(notebook) = self.files.go(destination, &mut self.outbox) else { return };
        self.editor = Editor::new(notebook);
        self.start_notebook();
        if let Destination::Recovered(_) = destination {
            let run_all = self.keymap().key_or_palette(Action::Run(RunAction::All));
            self.outbox
                .say(format!("Recovered, and not yet saved. {run_all} runs whatever is stale"));
        } else if *destination == Destination::Tour {
            let first = self.notebook().cells().iter().position(|cell| cell.kind == CellKind::Code);
            self.editor.select_index(first.unwrap_or(0));
        }
    }

    /// Prepares the screen for the notebook that has just been put in the editor.
    pub(super) fn start_notebook(&mut self) {
        self.focus = Focus::Text(None);
        self.vi = (self.preferences.config().editor == EditorStyle::Vi).then(Vi::default);
        self.last_frame.viewport = Viewport::default();
        self.library_notices = LibraryNotices::default();
        self.editor.set_digit_check(self.preferences.config().digit_check);
        self.editor.set_translating(self.preferences.config().rewrite);
        self.files.announce(self.editor.notebook(), &mut self.outbox);
    }
}
