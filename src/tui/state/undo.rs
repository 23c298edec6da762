//! One undo history for typing, cell operations and the notebook's settings.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::notebook::{Cell, CellId, Settings};

/// The oldest steps are dropped when the history passes either limit.
const MOST_STEPS: usize = 1_000;
const MOST_BYTES: usize = 128 << 20;

/// A state to go back to.
pub struct Step {
    pub content: Content,
    pub selected: CellId,
    pub cursor: usize,
}

#[derive(PartialEq)]
pub enum Content {
    /// The text of the selected cell.
    Text(Arc<str>),
    /// Everything that the notebook's file holds, but for results.
    Document(Vec<Cell>, Settings),
}

impl Content {
    /// An estimate. The cells' texts are not counted, since the notebook shares them.
    fn bytes(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Document(cells, _) => size_of_val(&cells[..]),
        }
    }
}

/// Consecutive edits of the same kind form a group, which is undone as one step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EditKind {
    Typing,
    Deleting,
    /// Always a step of its own.
    Separate,
}

/// Whether edits of every kind join one step, as all that is typed for a vi command does.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Joining {
    #[default]
    Off,
    FromNextEdit,
    /// The last step holds this cell's text.
    In(CellId),
}

#[derive(Default)]
pub struct UndoLog {
    past: VecDeque<Step>,
    future: Vec<Step>,
    /// The kind of edit that would join the last step.
    open_group: Option<EditKind>,
    joining: Joining,
}

impl UndoLog {
    pub fn record(&mut self, before: Step, kind: EditKind) {
        self.future.clear();
        let joins_last_step = match (self.joining, &before.content) {
            (Joining::Off, _) => self.open_group == Some(kind) && kind != EditKind::Separate,
            (_, Content::Text(_)) => {
                let joining = Joining::In(before.selected);
                std::mem::replace(&mut self.joining, joining) == joining
            }
            (_, Content::Document(..)) => {
                self.joining = Joining::FromNextEdit;
                false
            }
        };
        if !joins_last_step {
            self.past.push_back(before);
            let mut bytes = 0;
            let newest_first = self.past.iter().rev().take(MOST_STEPS);
            let kept = newest_first.take_while(|step| {
                bytes += step.content.bytes();
                bytes <= MOST_BYTES
            });
            self.past.drain(..self.past.len() - kept.count().max(1));
        }
        self.open_group = Some(kind);
    }

    /// Makes the next edit start a new step.
    pub fn end_group(&mut self) {
        self.open_group = None;
    }

    pub fn set_joining(&mut self, joining: Joining) {
        self.joining = joining;
        self.end_group();
    }

    /// `restore` applies a step and returns the state that it replaced.
    /// Returns false if there is nothing to undo.
    pub fn undo(&mut self, restore: impl FnOnce(Step) -> Step) -> bool {
        self.set_joining(Joining::Off);
        self.past.pop_back().map(|step| self.future.push(restore(step))).is_some()
    }

    pub fn redo(&mut self, restore: impl FnOnce(Step) -> Step) -> bool {
        self.set_joining(Joining::Off);
        self.future.pop().map(|step| self.past.push_back(restore(step))).is_some()
    }
}
