//! Schedules the background jobs that follow a run: the digit check, plots, and values in notes.

use std::sync::Arc;

use super::cell_run::{CellRun, StateId};
use super::digit_check::{self, Check, Checkpoint};
use super::notes::Evaluating;
use super::{Runner, Status, sample};
use crate::notebook::task::Task;
use crate::notebook::{Cell, CellId, Chart, Plot};

/// A cell's plots, as sampled after one of its runs.
pub struct Charts {
    state: StateId,
    plots: Vec<Plot>,
    charts: Vec<Result<Chart, String>>,
}

#[derive(Default)]
pub struct Background {
    is_check_off: bool,
    checking: Option<Checking>,
    sampling: Option<Sampling>,
    evaluating: Option<Evaluating>,
}

struct Checking {
    task: Task<Check>,
    /// The runs that are still to be checked, in reverse order.
    waiting: Vec<Arc<CellRun>>,
}

struct Sampling {
    task: Task<Result<Chart, String>>,
    cell: CellId,
    so_far: Charts,
}

impl Background {
    pub fn is_working(&self) -> bool {
        self.checking.is_some() || self.sampling.is_some() || self.evaluating.is_some()
    }
}

impl Charts {
    fn is_of(&self, run: &CellRun, cell: &Cell) -> bool {
        self.state == run.after.id && self.plots == cell.plots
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
        let checking = self.background.checking.take();
        // The user's own computation gets the processor first.
        let is_busy = self.worker.as_ref().is_some_and(|worker| worker.status() != Status::Asking);
        if self.digit_check() && !is_busy {
            self.background.checking = self.next_checking(checking);
        }
        let sampling = self.background.sampling.take();
        self.background.sampling = self.next_sampling(cells, sampling);
        let evaluating = self.background.evaluating.take();
        self.background.evaluating = self.next_evaluating(cells, evaluating);
    }

    fn current_check(&self, index: usize) -> Option<&Check> {
        let run = self.current_run(index)?;
        self.slots[index].check.as_ref().filter(|check| check.state == run.after.id)
    }

    fn next_checking(&self, under_way: Option<Checking>) -> Option<Checking> {
        let current = || (0..self.slots.len()).filter(|&index| self.current_run(index).is_some());
        let unchecked = current().find(|&index| self.current_check(index).is_none())?;
        let is_current = |run: &Arc<CellRun>| {
            let now = self.position(run.cell).and_then(|index| self.current_run(index));
            now.is_some_and(|now| now.after.id == run.after.id)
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
            let (before, dialect) = (self.snapshot_before(start), self.options.dialect);
            Some(Checking {
                task: digit_check::start(&self.signal, dialect, before, checkpoint, runs),
                waiting,
            })
        })
    }

    fn next_sampling(&self, cells: &[Cell], under_way: Option<Sampling>) -> Option<Sampling> {
        let (cell, run) = cells.iter().enumerate().find_map(|(index, cell)| {
            let run = self.current_run(index).filter(|_| !cell.plots.is_empty())?;
            let is_sampled =
                self.slots[index].charts.as_ref().is_some_and(|charts| charts.is_of(run, cell));
            (!is_sampled).then_some((cell, run))
        })?;
        under_way.filter(|sampling| sampling.so_far.is_of(run, cell)).or_else(|| {
            Some(Sampling {
                task: sample::start(&self.signal, &self.options, run.clone(), cell.plots.clone()),
                cell: cell.id,
                so_far: Charts {
                    state: run.after.id,
                    plots: cell.plots.clone(),
                    charts: Vec::new(),
                },
            })
        })
    }

    pub(super) fn poll_background(&mut self) {
        let evaluating = self.background.evaluating.take();
        self.background.evaluating = evaluating.and_then(|evaluating| self.poll_notes(evaluating));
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
                if let Some(index) = self.position(check.cell) {
                    self.slots[index].check = Some(check);
                }
            }
        }
        let has_ended = |sampling: &mut Sampling| {
            sampling.so_far.charts.extend(sampling.task.take());
            sampling.task.has_ended()
        };
        if let Some(Sampling { cell, mut so_far, task }) =
            self.background.sampling.take_if(has_ended)
            && let Some(index) = self.position(cell)
        {
            if let Some(failure) = task.failure() {
                let missing = Plot::by_chart(&so_far.plots).split_off(so_far.charts.len());
                so_far.charts.extend(missing.iter().map(|plots| {
                    Err(format!("cannot plot {}: internal error: {failure}", Plot::title(plots)))
                }));
            }
            self.slots[index].charts = Some(so_far);
        }
    }

    pub(super) fn shown_check(&self, index: usize) -> Option<&Check> {
        self.current_check(index).filter(|_| self.digit_check())
    }

    /// The charts to show. A stale cell keeps its old charts, as it keeps its old output.
    pub(super) fn charts(&self, index: usize, cell: &Cell) -> &[Result<Chart, String>] {
        let slot = &self.slots[index];
        let fits = |charts: &&Charts| match self.current_run(index) {
            Some(run) => charts.is_of(run, cell),
            None => slot.status.is_stale() && charts.plots == cell.plots,
        };
        slot.charts.as_ref().filter(fits).map_or(&[], |charts| &charts.charts)
    }
}
