//! The part of the screen that receives keys when no dialog is open.

use crate::tui::code::completion::Completion;
use crate::tui::input::keymap::Mode;
use crate::tui::input::text_buffer::TextBuffer;

pub enum Focus {
    /// The selected cell's text, with the list of completions if that is open.
    Text(Option<Completion>),
    /// Cell mode, where keys act on whole cells.
    Cells,
    /// The answer to `read()`.
    Answer(TextBuffer),
    Panel(Panel),
}

impl Focus {
    /// Whether letters are text or commands here.
    pub fn mode(&self) -> Mode {
        match self {
            Self::Text(_) | Self::Answer(_) => Mode::Typing,
            Self::Cells | Self::Panel(_) => Mode::Command,
        }
    }

    pub fn panel(&self) -> Option<Panel> {
        if let Self::Panel(panel) = *self { Some(panel) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    Variables,
    Functions,
    History,
}

impl Panel {
    pub const ALL: [Self; 3] = [Self::Variables, Self::Functions, Self::History];

    pub fn title(self) -> &'static str {
        match self {
            Self::Variables => "Variables",
            Self::Functions => "Functions",
            Self::History => "History",
        }
    }
}
