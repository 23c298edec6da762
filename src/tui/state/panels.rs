//! The side panels: what they list, and which row is chosen.

use std::io;

use bcnb_engine::{ArrayView, FunctionInfo, LibraryFunction, Value, library};

use super::editor::Editor;
use super::focus::{Focus, Panel};
use crate::notebook::{History, HistoryEntry};
use crate::tui::code::signature::{OwnFunction, Place, Signature};
use crate::tui::input::action::{Direction, Motion};

/// How many rows PageUp and PageDown move by.
const PAGE: usize = 10;

/// A row of a panel.
pub enum PanelItem<'a> {
    Variable(&'a str, Value),
    Array(&'a str, ArrayView<'a>),
    Function(OwnFunction<'a>),
    /// A function of the user's libraries.
    Loaded(FunctionInfo),
    /// The row that opens and closes the list of library functions.
    Library,
    LibraryFunction(&'static LibraryFunction),
    Run(&'a HistoryEntry),
}

impl PanelItem<'_> {
    pub fn function_name(&self) -> Option<&str> {
        match self {
            Self::Function(function) => Some(function.name()),
            Self::Loaded(function) => Some(&function.name),
            Self::LibraryFunction(function) => Some(function.name),
            _ => None,
        }
    }
}

/// What Enter on a row leads to.
pub enum Accepted {
    Nothing,
    Insert(String),
    GoTo(Place),
}

pub struct Panels {
    history: History,
    /// Whether the user has hidden the panels. A narrow screen hides them regardless.
    is_hidden: bool,
    is_library_open: bool,
    /// The chosen row of the focused panel. It may be past the end of a list that has shrunk.
    chosen: usize,
}

impl Panels {
    pub fn new(history: History) -> Self {
        Self { history, is_hidden: false, is_library_open: false, chosen: 0 }
    }

    pub fn is_hidden(&self) -> bool {
        self.is_hidden
    }

    pub fn is_library_open(&self) -> bool {
        self.is_library_open
    }

    pub fn chosen_row(&self) -> usize {
        self.chosen
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn record(&mut self, runs: Vec<HistoryEntry>) -> io::Result<()> {
        self.history.record(runs)
    }

    /// The rows of `panel`, with the values that the selected cell leaves and every function.
    pub fn items<'a>(&'a self, panel: Panel, editor: &'a Editor) -> Vec<PanelItem<'a>> {
        let state = editor.notebook().state_after(editor.id());
        match panel {
            Panel::Variables => {
                let variables = state.variables().into_iter();
                let arrays = state.arrays().into_iter();
                variables
                    .map(|(name, value)| PanelItem::Variable(name, value))
                    .chain(arrays.map(|(name, array)| PanelItem::Array(name, array)))
                    .collect()
            }
            Panel::Functions => {
                let own = OwnFunction::all(editor.notebook()).map(PanelItem::Function);
                let built_in = library(editor.dialect()).filter(|_| self.is_library_open);
                let loaded =
                    editor.notebook().loaded_functions().into_iter().map(PanelItem::Loaded);
                own.chain(loaded)
                    .chain([PanelItem::Library])
                    .chain(built_in.map(PanelItem::LibraryFunction))
                    .collect()
            }
            Panel::History => self.history.entries().iter().rev().map(PanelItem::Run).collect(),
        }
    }

    /// `None` unless a panel has the focus.
    pub fn chosen_item<'a>(&'a self, focus: &Focus, editor: &'a Editor) -> Option<PanelItem<'a>> {
        self.items(focus.panel()?, editor).into_iter().take(self.chosen + 1).next_back()
    }

    pub fn choose(&mut self, panel: Panel, row: usize, focus: &mut Focus) {
        *focus = Focus::Panel(panel);
        self.chosen = row;
    }

    /// Focuses the next panel. After the last one, the focus returns to the text.
    pub fn cycle(&mut self, direction: Direction, focus: &mut Focus) {
        let mut order = Panel::ALL;
        if direction == Direction::Backward {
            order.reverse();
        }
        let next = match focus.panel() {
            Some(current) => order.into_iter().skip_while(|&panel| panel != current).nth(1),
            None => Some(order[0]),
        };
        match next {
            Some(panel) => self.choose(panel, 0, focus),
            None => *focus = Focus::Text(None),
        }
    }

    /// Shows or hides the panels. Without room for them, they show only while they have the focus.
    pub fn toggle(&mut self, has_room: bool, focus: &mut Focus) {
        let is_focused = focus.panel().is_some();
        if has_room {
            self.is_hidden = is_focused || !self.is_hidden;
        }
        if is_focused {
            *focus = Focus::Text(None);
        } else if !has_room {
            self.choose(Panel::Variables, 0, focus);
        }
    }

    pub fn move_in(&mut self, panel: Panel, motion: Motion, editor: &Editor) {
        if panel == Panel::Functions && matches!(motion, Motion::Left | Motion::Right) {
            self.is_library_open = motion == Motion::Right;
        }
        let last = self.items(panel, editor).len().saturating_sub(1);
        self.chosen = motion.step_in_list(self.chosen.min(last), last, PAGE);
    }

    /// Handles Enter on the chosen row.
    pub fn accept(&mut self, focus: &Focus, editor: &Editor) -> Accepted {
        Accepted::Insert(match self.chosen_item(focus, editor) {
            None => return Accepted::Nothing,
            Some(PanelItem::Library) => {
                self.is_library_open = !self.is_library_open;
                return Accepted::Nothing;
            }
            Some(PanelItem::Function(own)) => return Accepted::GoTo(own.place()),
            Some(PanelItem::Variable(name, _)) => name.to_owned(),
            Some(PanelItem::Array(name, _)) => format!("{name}["),
            Some(PanelItem::LibraryFunction(built_in)) => {
                Signature::of_library(built_in, editor.notebook()).call()
            }
            Some(PanelItem::Loaded(loaded)) => Signature::of_own(loaded, editor.notebook()).call(),
            Some(PanelItem::Run(run)) => run.copied_result().unwrap_or_else(|| run.input.clone()),
        })
    }
}
