//! Schedules the background jobs that follow a run: the digit check, plots, and values in notes.

use std::sync::Arc;

use super::batch::Batch;
use super::cell_run::CellRun;
use super::digit_check::{self, Check, Checkpoint};
use super::notes::ValueRequest;
use super::sample::ChartsRequest;
use super::snapshots::Route;
use super::{Purpose, Runner, Status};
use crate::notebook::Cell;
use crate::notebook::task::Task;

#[derive(Default)]
pub struct Background {
    is_check_off: bool,
    checking: Option<Checking>,
    pub plots: Batch<ChartsRequest>,
    pub notes: Batch<ValueRequest>,
    pub snapshots: Batch<Route>,
}

struct Checking {
    task: Task<Check>,
    /// The runs that are still to be checked, in reverse order.
    waiting: Vec<Arc<CellRun>>,
}

impl Background {
    pub fn is_working(&self) -> bool {
        self.checking.is_some()
            || self.plots.is_working()
            || self.notes.is_working()
            || self.snapshots.is_working()
    }
}

impl Runner {
    pub fn set_digit_check(&mut self, on: bool) {
        self.background.is_check_off = !on;
    }

    pub fn digit_check(&self) -> bool {
        !self.background.is_check_off
    }

    pub(super) fn start_background(&mut self, cells: &[Cell]) {
        if self.purpose == Purpose::Results {
            return;
        }
        let checking = self.background.checking.take();
        // The user's own computation gets the processor first.
        let is_busy = self.worker.as_ref().is_some_and(|worker| worker.status() != Status::Asking);
        if self.digit_check() && !is_busy {
            self.background.checking = self.next_checking(checking);
        }
        self.start_plots(cells);
        self.start_notes(cells);
        self.keep_in_view();
        if std::mem::take(&mut self.has_new_snapshots) {
            self.thin_snapshots();
        }
    }

    fn current_check(&self, index: usize) -> Option<&Check> {
        let run = self.current_run(index)?;
        self.slots[index].check.as_ref().filter(|check| check.state == run.after)
    }

    fn next_checking(&self, under_way: Option<Checking>) -> Option<Checking> {
        let current = || (0..self.slots.len()).filter(|&index| self.current_run(index).is_some());
        let unchecked = current().find(|&index| self.current_check(index).is_none())?;
        let is_current = |run: &Arc<CellRun>| {
            let now = self.position(run.cell).and_then(|index| self.current_run(index));
            now.is_some_and(|now| now.after == run.after)
        };
        under_way.filter(|checking| checking.waiting.last().is_some_and(is_current)).or_else(|| {
            let (start, checkpoint) = (0..unchecked)
                .rev()
                .find_map(|index| {
                    Some((index + 1, self.current_check(index)?.checkpoint.as_ref()?))
                })
                .unwrap_or((0, &Checkpoint::NotebookState));
            let runs: Vec<Arc<CellRun>> = (start..self.slots.len())
                .filter_map(|index| self.current_run(index).cloned())
                .collect();
            let waiting = runs.iter().rev().cloned().collect();
            let (before, dialect) = (self.route_before(start), self.options.dialect);
            Some(Checking {
                task: digit_check::start(&self.signal, dialect, before, checkpoint, runs),
                waiting,
            })
        })
    }

    pub(super) fn poll_background(&mut self) {
        self.poll_notes();
        self.poll_plots();
        self.poll_snapshots();
        if let Some(checking) = &mut self.background.checking {
            let mut checks = checking.task.take();
            checking.waiting.truncate(checking.waiting.len().saturating_sub(checks.len()));
            if checking.task.has_ended() {
                checks.extend(checking.waiting.last().map(|run| match checking.task.failure() {
                    Some(failure) => Check::failed(run, failure),
                    None => Check::abandoned(run),
                }));
                self.background.checking = None;
            }
            for check in checks {
                // A checkpoint can be several times the size of a snapshot, so only the last is kept.
                if check.checkpoint.is_some() {
                    for old in self.slots.iter_mut().filter_map(|slot| slot.check.as_mut()) {
                        old.checkpoint.take_if(|old| matches!(old, Checkpoint::Replays(_)));
                    }
                }
                if let Some(index) = self.position(check.cell) {
                    self.slots[index].check = Some(check);
                }
            }
        }
    }

    pub(super) fn shown_check(&self, index: usize) -> Option<&Check> {
        self.current_check(index).filter(|_| self.digit_check())
    }
}
