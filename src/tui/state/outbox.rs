//! What an update sends out: a message for the user, copied text, and effects for the event loop.

use std::fmt::Display;

use crate::notebook::{Cell, CellKind};
use crate::tui::text::{self, count};

/// Something that only the event loop can do, since it needs the terminal or the process.
#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    Copy(String),
    /// Run $EDITOR on a cell's text, then call `App::finish_external_edit`.
    Edit {
        text: String,
        kind: CellKind,
    },
    Redraw,
    Suspend,
    Quit,
}

/// Shown above the status bar until the next key.
pub enum Message {
    Note(String),
    Problem(String),
}

#[derive(Default)]
pub struct Outbox {
    message: Option<Message>,
    effects: Vec<Effect>,
    /// Terminals do not let a program read the system's clipboard, so we keep what we copied.
    copied_text: String,
    copied_cell: Option<Cell>,
    /// What to say instead, if the text just copied may not have reached the system's clipboard.
    if_copy_is_unsure: Option<String>,
    if_copy_succeeds: Option<Message>,
}

impl Outbox {
    pub fn message(&self) -> Option<&Message> {
        self.message.as_ref()
    }

    pub fn clear_message(&mut self) {
        self.message = None;
    }

    pub fn say(&mut self, note: impl Into<String>) {
        self.message = Some(Message::Note(note.into()));
    }

    pub fn complain(&mut self, problem: impl Display) {
        self.message = Some(Message::Problem(problem.to_string()));
    }

    /// Shows the first problem, and counts the others.
    pub fn complain_of_all(&mut self, problems: &[String]) {
        match problems {
            [] => {}
            [only] => self.complain(only),
            [first, rest @ ..] => self.complain(format!("{first} (and {} more)", rest.len())),
        }
    }

    pub fn request(&mut self, effect: Effect) {
        self.effects.push(effect);
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    /// Puts `text` on our own clipboard and on the system's.
    pub fn copy(&mut self, text: String) {
        self.copied_text.clone_from(&text);
        self.if_copy_is_unsure = None;
        self.request(Effect::Copy(text));
    }

    /// Copies the text, and says that `what` was copied. `remark` ends that message.
    pub fn copy_and_announce(&mut self, text: String, what: &str, remark: &str) {
        self.copy(text);
        self.say(format!("Copied {what}{remark}"));
        self.if_copy_is_unsure =
            Some(format!("Asked the terminal to copy {what}{remark}. Not every terminal does"));
    }

    pub fn copy_result(&mut self, text: String, remark: &str) {
        let lines = text.lines().count();
        let what = if lines > 1 { count(lines, "line") } else { text::cut(&text, 30) };
        self.copy_and_announce(text, &what, remark);
    }

    /// Holds back the "Copied" message until the copy has ended.
    pub fn start_copy(&mut self) {
        self.if_copy_succeeds = self.message.take_if(|_| self.if_copy_is_unsure.is_some());
    }

    pub fn finish_copy(&mut self, is_confirmed: bool) {
        let unsure = self.if_copy_is_unsure.take().map(Message::Note);
        let message = if is_confirmed { self.if_copy_succeeds.take() } else { unsure };
        self.message = self.message.take().or(message);
    }

    pub fn copy_cell(&mut self, cell: &Cell) {
        self.copy(cell.text.to_string());
        self.copied_cell = Some(cell.clone());
        self.say("Cell copied");
        self.if_copy_is_unsure = Some("The cell is ready to paste in this notebook".to_owned());
    }

    pub fn cut_cell(&mut self, cell: &Cell) {
        self.copy_cell(cell);
        self.say("Cell cut");
        self.if_copy_is_unsure = None;
    }

    pub fn copied_cell(&self) -> Option<&Cell> {
        self.copied_cell.as_ref()
    }

    /// Our own clipboard, for a text buffer to cut to and paste from.
    pub fn clipboard(&mut self) -> &mut String {
        &mut self.copied_text
    }
}
