//! The state that the layout of a cell depends on.

use crate::notebook::{Notebook, NumberStyle};
use crate::tui::input::keymap::Keymap;
use crate::tui::settings::{Preferences, Theme};
use crate::tui::state::{Editor, Focus};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub editor: &'a Editor,
    pub focus: &'a Focus,
    pub preferences: &'a Preferences,
}

impl<'a> Context<'a> {
    pub fn notebook(self) -> &'a Notebook {
        self.editor.notebook()
    }

    pub fn number_style(self) -> NumberStyle {
        self.preferences.number_style(self.notebook())
    }

    pub fn theme(self) -> &'a Theme {
        self.preferences.theme()
    }

    pub fn keymap(self) -> &'a Keymap {
        self.preferences.keymap()
    }
}
