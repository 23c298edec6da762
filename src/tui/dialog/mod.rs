//! What opens over the notebook. A dialog knows nothing of the app: it replies with a `Choice`.

pub mod find;
mod frame;
pub mod help;
pub mod history;
pub mod inspector;
pub mod library;
pub mod open;
pub mod palette;
pub mod path;
mod picker;
pub mod plots;
pub mod prompt;
mod question;
pub mod questions;

use std::path::PathBuf;

use bcnb_engine::Dialect;
use ratatui::layout::Rect;

use super::input::action::Action;
use super::input::keymap::{Keymap, Mode};
use super::view::{Pager, Surface};
use crate::notebook::export::Format;
use crate::notebook::{Overwrite, Plot};
use find::Find;
use help::Help;
use inspector::Inspector;
use open::Open;
use picker::Picker;
use prompt::Prompt;
use question::Question;

pub enum Dialog {
    Picker(Picker),
    Open(Open),
    Prompt(Prompt),
    Question(Question),
    Help(Help),
    Inspector(Inspector),
    Find(Find),
}

pub enum Reply {
    Stay,
    /// Stay, and put this on the clipboard.
    Copy(String),
    Close,
    Choose(Choice),
}

#[derive(Clone)]
pub enum Choice {
    Nothing,
    Act(Action),
    Insert(String),
    Title(String),
    Theme(String),
    Dialect(Dialect),
    Plot(Plot),
    /// For a plot of that function.
    AskRange(String),
    Leave(Destination),
    LeaveUnsaved(Destination),
    AskName(Option<Destination>),
    Save(SaveRequest),
    SaveAsUtf8(SaveRequest),
    AskExportName(Format, String),
    Export(Format, PathBuf, Overwrite),
    DiscardRecovered,
}

/// What takes the place of the notebook on the screen.
#[derive(Clone, PartialEq, Eq)]
pub enum Destination {
    Exit,
    New,
    Tour,
    File(PathBuf),
    Recovered,
}

/// A save, as far as its questions have been answered.
#[derive(Clone)]
pub struct SaveRequest {
    /// `None` is the notebook's own file.
    pub path: Option<PathBuf>,
    pub overwrite: Overwrite,
    /// Where to go once it has succeeded.
    pub then: Option<Destination>,
}

impl SaveRequest {
    pub fn then(then: Option<Destination>) -> Self {
        Self { path: None, overwrite: Overwrite::Refuse, then }
    }
}

impl Dialog {
    pub fn mode(&self) -> Mode {
        match self {
            Self::Help(_) | Self::Inspector(_) => Mode::Commanding,
            _ => Mode::Typing,
        }
    }

    /// The theme that is being pointed at, if this is the list of themes.
    pub fn theme(&self) -> Option<&str> {
        let Self::Picker(picker) = self else {
            return None;
        };
        let Choice::Theme(name) = picker.choice()? else {
            return None;
        };
        Some(name)
    }

    pub fn update(&mut self, action: Action, pager: Pager, clipboard: &mut String) -> Reply {
        match self {
            Self::Picker(picker) => picker.update(action, pager, clipboard),
            Self::Open(open) => open.update(action, pager, clipboard),
            Self::Prompt(prompt) => prompt.update(action, clipboard),
            Self::Question(question) => question.update(action),
            Self::Help(help) => help.update(action, pager),
            Self::Inspector(inspector) => inspector.update(action, pager),
            Self::Find(find) => find.update(action, clipboard),
        }
    }

    pub fn type_character(&mut self, character: char) -> Reply {
        match self {
            Self::Question(question) => question.press(character),
            Self::Help(_) | Self::Inspector(_) if character == 'q' => Reply::Close,
            _ => {
                self.insert(character.encode_utf8(&mut [0; 4]));
                Reply::Stay
            }
        }
    }

    pub fn insert(&mut self, text: &str) {
        match self {
            Self::Picker(picker) => picker.insert(text),
            Self::Open(open) => open.insert(text),
            Self::Prompt(prompt) => prompt.insert(text),
            Self::Find(find) => find.insert(text),
            Self::Question(_) | Self::Help(_) | Self::Inspector(_) => {}
        }
    }

    /// A click on what the dialog drew as `Target::DialogRow(row)`.
    pub fn click(&mut self, row: usize) -> Reply {
        match self {
            Self::Picker(picker) => picker.pick(row),
            Self::Open(open) => open.pick(row),
            Self::Question(question) => question.pick(row),
            Self::Help(help) => help.turn_to(row),
            Self::Inspector(inspector) => inspector.turn_to(row),
            Self::Prompt(_) | Self::Find(_) => Reply::Stay,
        }
    }

    /// The search field is not drawn here: it takes the place of the message line.
    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect, keymap: &Keymap) {
        match self {
            Self::Picker(picker) => picker.draw(surface, screen),
            Self::Open(open) => open.draw(surface, screen),
            Self::Prompt(prompt) => prompt.draw(surface, screen),
            Self::Question(question) => question.draw(surface, screen),
            Self::Help(help) => help.draw(surface, screen, keymap),
            Self::Inspector(inspector) => inspector.draw(surface, screen),
            Self::Find(_) => {}
        }
    }
}

impl From<Picker> for Dialog {
    fn from(picker: Picker) -> Self {
        Self::Picker(picker)
    }
}

impl From<Prompt> for Dialog {
    fn from(prompt: Prompt) -> Self {
        Self::Prompt(prompt)
    }
}

impl From<Question> for Dialog {
    fn from(question: Question) -> Self {
        Self::Question(question)
    }
}
