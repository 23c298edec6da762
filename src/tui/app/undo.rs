//! One undo history for typing and for cell operations alike.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::notebook::{Cell, CellId};

/// The oldest steps are forgotten past either of these.
const MOST_STEPS: usize = 1_000;
const MOST_BYTES: usize = 128 << 20;

/// A state to go back to.
pub struct Step {
    pub content: Content,
    pub selected: CellId,
    pub cursor: usize,
}

pub enum Content {
    /// Of the selected cell.
    Text(Arc<str>),
    Cells(Vec<Cell>),
}

impl Content {
    /// Roughly. The texts in a list of cells are shared with the notebook.
    fn bytes(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Cells(cells) => size_of_val(&cells[..]),
        }
    }
}

/// Edits of one kind, each starting where the last ended, are undone together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Typing,
    Deleting,
    Whole,
}

#[derive(Default)]
pub struct UndoLog {
    past: VecDeque<Step>,
    future: Vec<Step>,
    open_stroke: Option<Stroke>,
}

impl UndoLog {
    pub fn record(&mut self, before: Step, stroke: Stroke) {
        self.future.clear();
        if self.open_stroke != Some(stroke) || stroke == Stroke::Whole {
            self.past.push_back(before);
            let mut bytes = 0;
            let newest_first = self.past.iter().rev().take(MOST_STEPS);
            let kept = newest_first.take_while(|step| {
                bytes += step.content.bytes();
                bytes <= MOST_BYTES
            });
            self.past.drain(..self.past.len() - kept.count().max(1));
        }
        self.open_stroke = Some(stroke);
    }

    pub fn end_stroke(&mut self) {
        self.open_stroke = None;
    }

    /// `restore` goes to a step and returns the one that it left. False if there is none.
    pub fn undo(&mut self, restore: impl FnOnce(Step) -> Step) -> bool {
        self.end_stroke();
        self.past.pop_back().map(|step| self.future.push(restore(step))).is_some()
    }

    pub fn redo(&mut self, restore: impl FnOnce(Step) -> Step) -> bool {
        self.end_stroke();
        self.future.pop().map(|step| self.past.push_back(restore(step))).is_some()
    }
}
