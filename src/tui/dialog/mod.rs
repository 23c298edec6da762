//! The dialogs that open over the notebook. A dialog does not see the app: it returns a `Reply`.

pub mod data_question;
pub mod definitions;
mod dialog_box;
pub mod file_questions;
pub mod find;
pub mod help;
pub mod history;
pub mod inspector;
pub mod library;
pub mod lost_work;
mod number_forms;
pub mod obstacles;
pub mod open_file;
pub mod palette;
mod picker;
pub mod plots;
pub mod prompt;
mod question;
mod reply;
pub mod trace;

use ratatui::layout::Rect;

pub use reply::{Choice, Destination, Form, LostWorkChoice, Reply, SaveRequest};

use super::input::action::{Action, FileAction, RunAction, ShowAction};
use super::input::keymap::{Keymap, Mode};
use super::surface::{ScrollRange, Surface};
use definitions::Definitions;
use find::Find;
use help::Help;
use inspector::Inspector;
use open_file::OpenFile;
use picker::Picker;
use prompt::Prompt;
use question::Question;
use trace::Tracer;

pub enum Dialog {
    Picker(Picker),
    OpenFile(OpenFile),
    Prompt(Prompt),
    Question(Question),
    Help(Help),
    Inspector(Inspector),
    Find(Find),
    Definitions(Definitions),
    Trace(Box<Tracer>),
}

impl Dialog {
    pub fn mode(&self) -> Mode {
        match self {
            Self::Help(_) | Self::Inspector(_) | Self::Definitions(_) | Self::Trace(_) => {
                Mode::Command
            }
            _ => Mode::Typing,
        }
    }

    /// The highlighted theme, if this is the list of themes.
    pub fn theme(&self) -> Option<&str> {
        let Self::Picker(picker) = self else {
            return None;
        };
        let Choice::Theme(name) = picker.choice()? else {
            return None;
        };
        Some(name)
    }

    pub fn update(&mut self, action: Action, scroll: ScrollRange, clipboard: &mut String) -> Reply {
        match (action, self) {
            (Action::Back | Action::Run(RunAction::Interrupt), _)
            | (Action::Show(ShowAction::Definitions), Self::Definitions(_))
            | (Action::Show(ShowAction::Help), Self::Help(_)) => Reply::Close,
            // These actions close the dialog and then work as usual.
            (Action::File(FileAction::Quit), _)
            | (Action::Undo, Self::Find(_))
            | (
                Action::File(FileAction::Tour)
                | Action::Show(ShowAction::Palette | ShowAction::CommandLine),
                Self::Help(_),
            )
            | (
                Action::File(FileAction::Save),
                Self::Help(_) | Self::Inspector(_) | Self::Find(_) | Self::Definitions(_),
            ) => Reply::Choose(Choice::Act(action)),
            (_, Self::Picker(picker)) => picker.update(action, scroll, clipboard),
            (_, Self::OpenFile(open)) => open.update(action, scroll, clipboard),
            (_, Self::Prompt(prompt)) => prompt.update(action, clipboard),
            (_, Self::Question(question)) => question.update(action),
            (_, Self::Help(help)) => help.update(action, scroll),
            (_, Self::Inspector(inspector)) => inspector.update(action, scroll),
            (_, Self::Definitions(definitions)) => definitions.update(action, scroll),
            (_, Self::Trace(tracer)) => tracer.update(action, scroll),
            (_, Self::Find(find)) => find.update(action, clipboard),
        }
    }

    pub fn type_character(&mut self, character: char) -> Reply {
        match self {
            Self::Question(question) => question.press(character),
            _ if self.mode() == Mode::Command && character == 'q' => Reply::Close,
            _ => self.insert(character.encode_utf8(&mut [0; 4])),
        }
    }

    /// Inserts `text` in the dialog's field, if it has one.
    pub fn insert(&mut self, text: &str) -> Reply {
        match self {
            Self::Picker(picker) | Self::OpenFile(OpenFile { picker, .. }) => picker.insert(text),
            Self::Prompt(prompt) => prompt.insert(text),
            Self::Find(find) => find.insert(text),
            Self::Question(_)
            | Self::Help(_)
            | Self::Inspector(_)
            | Self::Definitions(_)
            | Self::Trace(_) => {}
        }
        Reply::Stay
    }

    /// Handles a click on `ClickTarget::DialogRow(row)`.
    pub fn click(&mut self, row: usize) -> Reply {
        match self {
            Self::Picker(picker) => picker.pick(row),
            Self::OpenFile(open) => open.pick(row),
            Self::Question(question) => question.pick(row),
            Self::Help(help) => help.switch_to(row),
            Self::Inspector(inspector) => inspector.switch_to(row),
            Self::Definitions(definitions) => definitions.switch_to(row),
            Self::Trace(tracer) => tracer.pick(row),
            Self::Prompt(_) | Self::Find(_) => Reply::Stay,
        }
    }

    /// The view draws `Find` itself, in place of the message line.
    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect, keymap: &Keymap) {
        match self {
            Self::Picker(picker) | Self::OpenFile(OpenFile { picker, .. }) => {
                picker.draw(surface, screen)
            }
            Self::Prompt(prompt) => prompt.draw(surface, screen),
            Self::Question(question) => question.draw(surface, screen),
            Self::Help(help) => help.draw(surface, screen, keymap),
            Self::Inspector(inspector) => inspector.draw(surface, screen),
            Self::Definitions(definitions) => definitions.draw(surface, screen),
            Self::Trace(tracer) => tracer.draw(surface, screen),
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
