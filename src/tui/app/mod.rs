//! The state of the screen, and how events and the passing of time change it.
//! Nothing here touches the terminal: what must happen outside is asked for as an `Effect`.

mod cells;
mod choices;
mod files;
mod mouse;
pub mod panels;
mod results;
mod running;
mod settings;
pub mod sheet;
mod typing;
mod undo;
mod update;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use bcnb_engine::Options;
use crossterm::event::{Event, KeyEventKind};
use ratatui::Frame;

use super::code::completion::Completion;
use super::dialog::Dialog;
use super::input::editor::Editor;
use super::input::key::Key;
use super::input::keymap::{Keymap, Mode};
use super::settings::{ColorDepth, Preferences};
use super::view::{self, Drawn};
use crate::notebook::{Cell, Notebook, OpenError, Storage, Waker};
use files::Files;
use panels::{Panel, Panels};
use sheet::Sheet;

/// How often the spinner turns.
pub const SPINNER_STEP: Duration = Duration::from_millis(100);

/// Called from any thread when `App::tick` has something to take in.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// All that the app knows of the world it was started in.
pub struct Surroundings {
    pub options: Options,
    pub storage: Storage,
    pub config_folder: Option<PathBuf>,
    /// What a typed file name is relative to.
    pub working_folder: PathBuf,
    pub color_depth: ColorDepth,
    pub wake: Wake,
}

impl Surroundings {
    fn waker(&self) -> Waker {
        let wake = Arc::clone(&self.wake);
        Waker::new(move || wake())
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    Copy(String),
    /// Run $EDITOR, then call `App::finish_external_edit`.
    Edit {
        text: String,
        extension: &'static str,
    },
    Redraw,
    Suspend,
    Quit,
}

/// Where keys go when no dialog is open.
pub(super) enum Focus {
    /// The selected cell's text, perhaps with the list of completions open.
    Text(Option<Completion>),
    /// Cell mode.
    Cells,
    /// The answer to `read()`.
    Answer(Editor),
    Panel(Panel),
}

/// Shown above the status bar until the next key.
pub(super) enum Message {
    Note(String),
    Problem(String),
}

#[derive(Default)]
struct Clipboard {
    text: String,
    cell: Option<Cell>,
}

pub struct App {
    pub(super) sheet: Sheet,
    pub(super) focus: Focus,
    pub(super) dialog: Option<Dialog>,
    pub(super) panels: Panels,
    pub(super) message: Option<Message>,
    /// Where the last frame put things, for the mouse and for scrolling.
    pub(super) drawn: Drawn,
    pub(super) preferences: Preferences,
    pub(super) files: Files,
    surroundings: Surroundings,
    clipboard: Clipboard,
    /// The first key of a pair such as `d d`.
    prefix: Option<Key>,
    effects: Vec<Effect>,
}

impl App {
    pub fn new(file: Option<&Path>, surroundings: Surroundings) -> Result<Self, OpenError> {
        let (preferences, problems) =
            Preferences::load(surroundings.config_folder.as_deref(), surroundings.color_depth);
        let notebook = match file {
            Some(path) => Notebook::open(path, &surroundings.options, surroundings.waker())?,
            None => Notebook::new(&surroundings.options, surroundings.waker()),
        };
        let mut app = Self {
            sheet: Sheet::new(notebook),
            focus: Focus::Text(None),
            dialog: None,
            panels: Panels::default(),
            message: None,
            drawn: Drawn::default(),
            preferences,
            files: Files::new(&surroundings.storage),
            surroundings,
            clipboard: Clipboard::default(),
            prefix: None,
            effects: Vec::new(),
        };
        app.greet_notebook();
        app.report_problems(&problems);
        app.offer_recovery();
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
            Event::Mouse(mouse) => self.point(mouse),
            Event::FocusGained => self.look_at_disk(),
            _ => {}
        }
    }

    fn start_input(&mut self) {
        self.message = None;
        self.drawn.viewport.follow_cursor();
        self.look_at_disk_now_and_then();
    }

    /// Takes in what the background has done. Call it before each frame.
    pub fn tick(&mut self) {
        let was_asking = self.sheet.asking();
        let runs = self.sheet.notebook.poll();
        self.record(runs);
        self.follow_question(was_asking);
        if let Some(Dialog::Inspector(inspector)) = &mut self.dialog {
            inspector.receive();
        }
        self.protect_work();
    }

    /// Waits until nothing runs in the background. For tests and benchmarks.
    pub fn settle(&mut self) {
        let was_asking = self.sheet.asking();
        let runs = self.sheet.notebook.settle();
        self.record(runs);
        self.follow_question(was_asking);
        if let Some(Dialog::Inspector(inspector)) = &mut self.dialog {
            inspector.wait();
        }
        self.tick();
    }

    /// When `tick` is next due even if nothing happens. `None` while idle.
    pub fn deadline(&self) -> Option<Instant> {
        let spinner = self.is_computing().then(|| Instant::now() + SPINNER_STEP);
        spinner.into_iter().chain(self.files.autosave_due()).min()
    }

    /// Whether a cell is running, and not just waiting for an answer.
    pub fn is_computing(&self) -> bool {
        self.notebook().active().is_some() && self.sheet.asking().is_none()
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        self.drawn = view::draw(self, frame.buffer_mut());
        if let Some(cursor) = self.drawn.cursor {
            frame.set_cursor_position(cursor);
        }
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    pub fn notebook(&self) -> &Notebook {
        &self.sheet.notebook
    }

    pub fn has_dialog(&self) -> bool {
        self.dialog.is_some()
    }

    pub(super) fn keymap(&self) -> &Keymap {
        &self.preferences.config.keymap
    }

    /// Whether letters are text or commands, dialogs aside.
    pub(super) fn mode(&self) -> Mode {
        match self.focus {
            Focus::Text(_) | Focus::Answer(_) => Mode::Typing,
            Focus::Cells | Focus::Panel(_) => Mode::Commanding,
        }
    }

    fn say(&mut self, note: impl Into<String>) {
        self.message = Some(Message::Note(note.into()));
    }

    fn complain(&mut self, problem: impl std::fmt::Display) {
        self.message = Some(Message::Problem(problem.to_string()));
    }

    fn report_problems(&mut self, problems: &[String]) {
        match problems {
            [] => {}
            [only] => self.complain(only),
            [first, rest @ ..] => self.complain(format!("{first} (and {} more)", rest.len())),
        }
    }

    fn copy(&mut self, text: String) {
        self.clipboard.text.clone_from(&text);
        self.effects.push(Effect::Copy(text));
    }
}
