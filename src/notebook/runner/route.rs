//! Works out a state whose snapshot was not kept, by repeating the runs since an earlier one.

use std::sync::Arc;

use bcnb_engine::Snapshot;

use super::cell_run::{CellRun, State, StateId};
use super::recorder::{CellOutcome, run_unobserved};
use crate::notebook::task::TaskContext;

/// A way to reach a state: an earlier one that has a snapshot, and the runs since then.
#[derive(Clone)]
pub struct Route {
    pub from: State,
    pub runs: Vec<Arc<CellRun>>,
}

impl PartialEq for Route {
    fn eq(&self, other: &Self) -> bool {
        self.destination() == other.destination()
    }
}

impl Route {
    pub fn destination(&self) -> StateId {
        self.runs.last().map_or(self.from.id, |run| run.after)
    }

    pub fn has_own_scale(&self) -> bool {
        self.runs.last().map_or(self.from.has_own_scale, |run| run.has_own_scale)
    }

    /// Goes on through one more run, or starts after it if the snapshot there is given.
    pub fn extend(&mut self, run: &Arc<CellRun>, snapshot: Option<Snapshot>) {
        match snapshot {
            Some(snapshot) => (self.from, self.runs) = (self.from.after(run, snapshot), Vec::new()),
            None => self.runs.push(run.clone()),
        }
    }

    /// Repeats the runs, or only those after `known` if that state is on the way. `None` if the
    /// task is interrupted.
    pub fn follow<T>(&self, context: &TaskContext<T>, known: Option<&State>) -> Option<State> {
        let shortcut = known.and_then(|known| {
            Some((known, 1 + self.runs.iter().position(|run| run.after == known.id)?))
        });
        let (from, done) = shortcut.unwrap_or((&self.from, 0));
        if done == self.runs.len() {
            return Some(from.clone());
        }
        let mut session = context.resume(&from.snapshot);
        for run in self.runs[done..].iter().filter(|run| run.outcome != CellOutcome::Panicked) {
            let answers = run.transcript.answer_texts();
            run_unobserved(&mut session, run.cell, &run.bc, &answers, from.options.dialect);
            if context.is_interrupted() {
                return None;
            }
        }
        Some(from.after(self.runs.last()?, session.snapshot()))
    }
}
