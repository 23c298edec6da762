//! What the side panels list, and the keys that work in them.

use bcnb_engine::{ArrayView, FunctionInfo, LibraryFunction, Value, library};

use super::{App, Focus};
use crate::notebook::HistoryEntry;
use crate::tui::code::completion::Signature;
use crate::tui::input::action::Motion;

const PAGE: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    Variables,
    Functions,
    History,
}

impl Panel {
    pub const ALL: [Self; 3] = [Self::Variables, Self::Functions, Self::History];
}

#[derive(Default)]
pub struct Panels {
    /// Put away by the user. A narrow screen folds them away by itself.
    pub hidden: bool,
    pub library_open: bool,
    /// The row that is chosen in the focused panel.
    pub chosen: usize,
}

/// A row of a panel.
pub enum Item<'a> {
    Variable(&'a str, Value),
    Array(&'a str, ArrayView<'a>),
    Function(FunctionInfo),
    /// The row that opens and closes the library.
    Library,
    LibraryFunction(&'static LibraryFunction),
    Run(&'a HistoryEntry),
}

impl App {
    /// As of the selected cell.
    pub(in crate::tui) fn items(&self, panel: Panel) -> Vec<Item<'_>> {
        let state = self.notebook().state_after(self.sheet.id());
        match panel {
            Panel::Variables => {
                let variables =
                    state.variables().into_iter().map(|(name, value)| Item::Variable(name, value));
                variables
                    .chain(state.arrays().into_iter().map(|(name, array)| Item::Array(name, array)))
                    .collect()
            }
            Panel::Functions => {
                let built_in = library(self.sheet.dialect()).filter(|_| self.panels.library_open);
                let own = state.functions().into_iter().map(Item::Function);
                own.chain([Item::Library]).chain(built_in.map(Item::LibraryFunction)).collect()
            }
            Panel::History => self.files.history.entries().iter().rev().map(Item::Run).collect(),
        }
    }

    /// `None` unless a panel has the focus.
    pub(in crate::tui) fn chosen_item(&self) -> Option<Item<'_>> {
        let Focus::Panel(panel) = self.focus else {
            return None;
        };
        self.items(panel).into_iter().take(self.panels.chosen + 1).next_back()
    }

    pub(super) fn focus_panel(&mut self, panel: Panel, row: usize) {
        self.focus = Focus::Panel(panel);
        self.panels.chosen = row;
    }

    /// The cells come after the last panel.
    pub(super) fn cycle_panels(&mut self, forward: bool) {
        let mut order = Panel::ALL;
        if !forward {
            order.reverse();
        }
        let next = match self.focus {
            Focus::Panel(current) => order.into_iter().skip_while(|&panel| panel != current).nth(1),
            _ => Some(order[0]),
        };
        match next {
            Some(panel) => self.focus_panel(panel, 0),
            None => self.focus = Focus::Text(None),
        }
    }

    pub(super) fn toggle_panels(&mut self) {
        let focused = matches!(self.focus, Focus::Panel(_));
        if self.drawn.room_for_panels {
            self.panels.hidden = focused || !self.panels.hidden;
        } else if !focused {
            return self.focus_panel(Panel::Variables, 0);
        }
        if focused {
            self.focus = Focus::Text(None);
        }
    }

    pub(super) fn move_in_panel(&mut self, panel: Panel, motion: Motion) {
        if panel == Panel::Functions && matches!(motion, Motion::Left | Motion::Right) {
            self.panels.library_open = motion == Motion::Right;
        }
        let last = self.items(panel).len().saturating_sub(1);
        self.panels.chosen = motion.step_in_list(self.panels.chosen.min(last), last, PAGE);
    }

    pub(super) fn accept_in_panel(&mut self, panel: Panel) {
        let text = match self.items(panel).into_iter().take(self.panels.chosen + 1).next_back() {
            None => String::new(),
            Some(Item::Library) => return self.panels.library_open = !self.panels.library_open,
            Some(Item::Variable(name, _)) => name.to_owned(),
            Some(Item::Array(name, _)) => format!("{name}["),
            Some(Item::Function(function)) => Signature::of_own(function, self.notebook()).call(),
            Some(Item::LibraryFunction(function)) => {
                Signature::of_library(function, self.notebook()).call()
            }
            Some(Item::Run(run)) => value_of(run).unwrap_or(&run.input).to_owned(),
        };
        self.insert_in_cell(&text);
    }
}

/// The last line that a run printed, if the history holds all of it.
pub fn value_of(run: &HistoryEntry) -> Option<&str> {
    run.output.lines().next_back().filter(|line| !line.is_empty() && !line.ends_with('…'))
}
