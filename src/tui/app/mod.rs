//! The whole state of the screen, and how events and the passing of time change it.
//!
//! `App` only holds the owners of that state. `update` and `mouse` route input to the handlers in
//! the other files, and each handler borrows just the owners that it needs. Nothing here touches
//! the terminal: a handler requests an `Effect` instead.

mod autosave;
mod cells;
mod completing;
mod cursor;
mod dialogs;
mod environment;
mod ex;
mod files;
mod following;
mod last_frame;
mod libraries;
mod mouse;
mod next;
mod pasting;
mod recall;
mod recovering;
mod replacing;
mod results;
mod running;
mod settings;
mod typing;
mod update;
mod vi;

use std::io;
use std::path::Path;
use std::time::Instant;

use crossterm::event::{Event, KeyEvent, KeyEventKind};

pub use environment::{Environment, NamedLibraries};
pub use last_frame::LastFrame;
pub use vi::Vi;

use super::dialog::Dialog;
use super::input::key::Key;
use super::input::keymap::{Keymap, Meaning, Mode};
use super::layout::{self, SPINNER_STEP};
use super::settings::{Preferences, Theme};
use super::state::{Editor, Effect, Focus, Message, Outbox, PanelItem, Panels};
use crate::notebook::{History, HistoryEntry, Notebook, NumberStyle, OpenError};
use autosave::Autosave;
use dialogs::Dialogs;
use files::Files;
use following::Following;
use libraries::LibraryNotices;
use recall::Recall;

pub struct App {
    editor: Editor,
    focus: Focus,
    panels: Panels,
    dialogs: Dialogs,
    files: Files,
    following: Following,
    recall: Recall,
    autosave: Autosave,
    library_notices: LibraryNotices,
    preferences: Preferences,
    outbox: Outbox,
    last_frame: LastFrame,
    /// The first key of a pair such as `d d`.
    prefix: Option<Key>,
    /// `None` unless the config asks for modal editing.
    vi: Option<Vi>,
}

impl App {
    pub fn new(file: Option<&Path>, environment: Environment) -> Result<Self, OpenError> {
        let (preferences, mut problems) =
            Preferences::load(environment.config_folder.as_deref(), environment.color_depth);
        problems.extend(environment.libraries.problem.clone());
        let libraries = environment.libraries.around(&preferences.config().libraries);
        let files = Files::new(environment, libraries);
        let notebook = match file {
            Some(path) => files.open(path)?,
            None => files.new_notebook(),
        };
        let mut app = Self {
            editor: Editor::new(notebook),
            focus: Focus::Text(None),
            panels: Panels::new(History::load(&files.environment().storage)),
            dialogs: Dialogs::default(),
            following: Following::new(files.environment().waker()),
            recall: Recall::default(),
            files,
            autosave: Autosave::default(),
            library_notices: LibraryNotices::default(),
            preferences,
            outbox: Outbox::default(),
            last_frame: LastFrame::default(),
            prefix: None,
            vi: None,
        };
        app.start_notebook();
        app.outbox.complain_of_all(&problems);
        app.files.lost_work.look_for(app.editor.notebook());
        Ok(app)
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.start_input();
                self.press(key.into());
            }
            Event::Paste(text) => {
                self.start_input();
                self.paste(&text);
            }
            Event::Mouse(mouse) => self.handle_mouse(mouse),
            Event::FocusGained => {
                self.following.look(self.editor.notebook());
                self.library_notices.look(&mut self.editor, &mut self.outbox);
            }
            _ => {}
        }
        self.follow_in_vi();
    }

    /// Handles a key that is known to be one press. If it has no action, it is not tried as Esc and
    /// another key.
    pub fn handle_chord(&mut self, chord: KeyEvent) {
        let key = Key::from(chord);
        match self.keymap().meaning(self.prefix, key, Mode::Command) {
            Meaning::Nothing if key.after_escape().is_some() => {}
            // The same holds in vi, which would otherwise read the key as Esc and a command.
            Meaning::Action(action) if key.after_escape().is_some() && self.vi.is_some() => {
                self.start_input();
                self.interrupt_vi();
                self.update(action);
                self.follow_in_vi();
            }
            _ => self.handle(Event::Key(chord)),
        }
    }

    fn start_input(&mut self) {
        self.outbox.clear_message();
        self.last_frame.viewport.follow_cursor();
        self.following.look_if_due(self.editor.notebook());
        self.follow_file();
        self.library_notices.look_if_due(&mut self.editor, &mut self.outbox);
    }

    /// Collects the background's results, and saves what is due. Call it before each frame.
    pub fn tick(&mut self) {
        self.follow_file();
        self.collect_runs(Editor::poll);
        self.dialogs.poll();
        self.library_notices.announce(&self.editor, self.preferences.keymap(), &mut self.outbox);
        // A file that was removed or renamed comes back only if the user saves it.
        let autosaves = self.preferences.config().autosave && !self.following.is_gone();
        self.autosave.tick(autosaves, &mut self.editor, &mut self.outbox);
        self.files.update_recovery(self.editor.notebook(), &mut self.outbox);
    }

    /// Waits until nothing runs in the background. For tests and benchmarks.
    pub fn settle(&mut self) {
        self.follow_file();
        self.collect_runs(Editor::settle);
        self.dialogs.settle();
        self.tick();
    }

    fn collect_runs(&mut self, collect: fn(&mut Editor) -> Vec<HistoryEntry>) {
        let was_asking = self.editor.asking().is_some();
        if let Err(error) = self.panels.record(collect(&mut self.editor)) {
            self.outbox.complain(format!("The history cannot be kept: {error}"));
        }
        running::leave_finished_question(&self.editor, &mut self.focus);
        if !was_asking
            && running::announce_question(&self.editor, &mut self.focus, &mut self.outbox)
        {
            self.last_frame.viewport.follow_cursor();
        }
    }

    /// When `tick` must next be called even if nothing happens. `None` while idle.
    pub fn deadline(&self) -> Option<Instant> {
        let spinner = self.editor.is_computing().then(|| Instant::now() + SPINNER_STEP);
        spinner.into_iter().chain(self.autosave.due()).chain(self.following.due()).min()
    }

    pub fn interrupt(&mut self) {
        running::interrupt(&mut self.editor, self.preferences.keymap(), &mut self.outbox);
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        self.outbox.take_effects()
    }

    pub fn finish_external_edit(&mut self, edited: io::Result<String>) {
        match edited {
            Ok(text) => {
                self.focus = Focus::Text(None);
                self.editor.replace_text(&text);
            }
            Err(error) => self.outbox.complain(format!("The cell is unchanged: {error}")),
        }
    }

    pub(super) fn start_copy(&mut self) {
        self.outbox.start_copy();
    }

    /// A copy is not confirmed if it could only be passed to the terminal, which may ignore it.
    pub(super) fn finish_copy(&mut self, is_confirmed: bool) {
        self.outbox.finish_copy(is_confirmed);
    }

    /// Says why an effect could not be carried out.
    pub(super) fn complain(&mut self, problem: &str) {
        self.outbox.complain(problem);
    }

    pub(super) fn set_last_frame(&mut self, frame: LastFrame) {
        self.last_frame = frame;
    }
}

/// What the view and the tests read.
impl App {
    pub fn notebook(&self) -> &Notebook {
        self.editor.notebook()
    }

    pub fn has_dialog(&self) -> bool {
        self.dialog().is_some()
    }

    pub(super) fn dialog(&self) -> Option<&Dialog> {
        self.dialogs.current()
    }

    pub(super) fn editor(&self) -> &Editor {
        &self.editor
    }

    pub(super) fn vi(&self) -> Option<&Vi> {
        self.vi.as_ref()
    }

    /// With modal editing, whether the next letter would be text.
    pub(super) fn is_typing_in_vi(&self) -> Option<bool> {
        let is_in_text = matches!(self.focus, Focus::Text(_)) && !self.has_dialog();
        self.vi().map(|vi| vi.is_inserting() || !is_in_text)
    }

    pub(super) fn focus(&self) -> &Focus {
        &self.focus
    }

    pub(super) fn panels(&self) -> &Panels {
        &self.panels
    }

    pub(super) fn chosen_item(&self) -> Option<PanelItem<'_>> {
        self.panels.chosen_item(&self.focus, &self.editor)
    }

    pub(super) fn message(&self) -> Option<&Message> {
        self.outbox.message()
    }

    pub(super) fn disk_remark(&self) -> Option<&'static str> {
        self.following.remark()
    }

    /// A few words on the unsaved work of an earlier launch, while that is on offer.
    pub(super) fn recovery_offer(&self) -> Option<&str> {
        self.files.lost_work.offer()
    }

    pub(super) fn is_recovery_off(&self) -> bool {
        self.files.is_recovery_off()
    }

    pub(super) fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    pub(super) fn number_style(&self) -> NumberStyle {
        self.preferences.number_style(self.notebook())
    }

    pub(super) fn theme(&self) -> &Theme {
        self.preferences.theme()
    }

    pub(super) fn keymap(&self) -> &Keymap {
        self.preferences.keymap()
    }

    pub(super) fn last_frame(&self) -> &LastFrame {
        &self.last_frame
    }

    pub(super) fn layout_context(&self) -> layout::Context<'_> {
        layout::Context { editor: &self.editor, focus: &self.focus, preferences: &self.preferences }
    }
}
