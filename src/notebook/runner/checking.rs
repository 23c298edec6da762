//! Decides which runs are proved and when the scale is settled, and does that in the background.

use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::unstable::{Proof, Unchecked};
use bcnb_engine::{Diagnostic, Snapshot};

use super::cell_run::{CellRun, StateId};
use super::check::Check;
use super::origin::Origin;
use super::route::Route;
use super::scale::Trial;
use super::{Demand, EndedRun, Purpose, Runner, Slot, Status};
use crate::notebook::Cell;
use crate::notebook::document::SCALES;
use crate::notebook::task::{Task, TaskContext};

/// The time allowed to prove one cell, and to try one scale.
pub const BUDGET: Duration = Duration::from_secs(3);
/// `--update` has nobody to ask for more time, and a higher scale can make a loop endless.
const UNATTENDED_BUDGET: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Checking {
    pub is_hidden: bool,
    /// Whether the person has asked for a check however long it takes.
    pub is_patient: bool,
    /// The state after the last cell for which the scale was settled.
    settled: Option<StateId>,
    /// Whether that ran out of time.
    pub is_scale_unsure: bool,
    job: Option<Job>,
}

struct Job {
    task: Task<Progress>,
    /// The runs that are still to be checked, last first; or the last of those that are on trial.
    waiting: Vec<Arc<CellRun>>,
    is_trial: bool,
}

enum Progress {
    Checked(Box<Check>),
    Tried(Option<Trial>),
}

/// A cell's check, and the messages of its run with that of the check.
pub struct Checked {
    pub check: Check,
    pub diagnostics: Vec<Diagnostic>,
}

impl Slot {
    pub(super) fn current_check(&self) -> Option<&Checked> {
        let run = self.current_run()?;
        self.checked.as_ref().filter(|checked| checked.check.state == run.after)
    }
}

impl Checking {
    pub fn is_working(&self) -> bool {
        self.job.is_some()
    }
}

impl Runner {
    /// Whether a run gets a proof. The scale needs one even if verdicts are not shown.
    pub(super) fn proves(&self, has_own_scale: bool) -> bool {
        let is_automatic = self.origin.style(has_own_scale).is_scale_automatic;
        match self.purpose {
            Purpose::Screen | Purpose::Report => is_automatic || !self.checking.is_hidden,
            Purpose::Update => is_automatic,
            Purpose::Check => false,
        }
    }

    /// The proof of the state before a cell, unless that is still to come. The inner `None` is for
    /// the state before the first cell.
    pub(super) fn proof_before(&self, index: usize) -> Option<Option<Proof>> {
        match self.runs_above(index).next() {
            Some((slot, _)) => Some(Some(slot.current_check()?.check.proof.clone())),
            None => self.prelude.running().is_none().then_some(None),
        }
    }

    /// The same proof, for a trace.
    pub fn proof_for_trace(&self, index: usize) -> Option<Proof> {
        Some(self.proof_before(index)?.unwrap_or_else(|| self.origin.first_proof()))
    }

    /// Forgets the checks from this cell on, and what rests on them. Call `update` next.
    pub(super) fn check_again(&mut self, first: usize) {
        for slot in &mut self.slots[first..] {
            slot.checked = None;
            slot.note.iter_mut().for_each(|note| note.forget());
        }
        (self.checking.settled, self.checking.job) = (None, None);
    }

    /// Checks again, with no limit on the time, from the first cell that met one. Call `update` next.
    pub fn check_fully(&mut self) {
        let ran_out = |slot: &Slot| {
            slot.current_check()
                .is_some_and(|it| it.check.unchecked == Some(Unchecked::Interrupted))
        };
        self.check_again(self.slots.iter().position(ran_out).unwrap_or(self.slots.len()));
        self.checking.is_patient = true;
    }

    /// Puts the time limit back. Returns false if it was in force. Call `update` next.
    pub fn interrupt_check(&mut self) -> bool {
        self.checking.job.take_if(|_| self.checking.is_patient);
        std::mem::take(&mut self.checking.is_patient)
    }

    pub fn show_verdicts(&mut self, on: bool) {
        if self.checking.is_hidden == on {
            self.checking.is_hidden = !on;
            self.slots
                .iter_mut()
                .filter_map(|slot| slot.note.as_mut())
                .for_each(|note| note.forget());
        }
    }

    pub fn shows_verdicts(&self) -> bool {
        !self.checking.is_hidden
    }

    pub(super) fn start_checking(&mut self, cells: &[Cell]) {
        let job = self.checking.job.take();
        // The person's own computation gets the processor first.
        let is_busy = self.worker.as_ref().is_some_and(|worker| worker.status() != Status::Asking);
        if is_busy || self.prelude.running().is_some() {
            return;
        }
        let runs = || {
            let current =
                (0..self.slots.len()).filter_map(|index| Some((index, self.current_run(index)?)));
            current.take_while(|(_, run)| self.proves(run.has_own_scale))
        };
        let goes_on = |is_trial: bool, next: &CellRun| {
            job.filter(|job| {
                job.is_trial == is_trial
                    && job.waiting.last().is_some_and(|run| run.after == next.after)
            })
        };
        self.checking.job = match runs()
            .find(|&(index, _)| self.slots[index].current_check().is_none())
        {
            Some((first, run)) => goes_on(false, run).or_else(|| {
                let rest = runs().skip_while(|&(index, _)| index < first);
                self.prove(
                    first,
                    rest.map(|(index, run)| (run.clone(), self.slots[index].snapshot.clone()))
                        .collect(),
                )
            }),
            None => {
                let automatic: Vec<usize> = (runs().take_while(|(_, run)| !run.has_own_scale))
                    .map(|(index, _)| index)
                    .collect();
                let last = automatic.last().filter(|_| self.needs_trial(&automatic));
                last.and_then(|&last| self.current_run(last)).map(|last| {
                    let cells = || automatic.iter().map(|&index| cells[index].clone()).collect();
                    goes_on(true, last).unwrap_or_else(|| self.try_scales(cells(), last))
                })
            }
        };
        self.checking.is_patient &= self.checking.job.is_some();
    }

    fn budget(&self) -> Duration {
        match self.purpose {
            _ if self.checking.is_patient => Duration::MAX,
            Purpose::Update => UNATTENDED_BUDGET,
            _ => BUDGET,
        }
    }

    fn prove(&self, first: usize, runs: Vec<(Arc<CellRun>, Option<Snapshot>)>) -> Option<Job> {
        let (before, route) = (self.proof_before(first)?, self.route_before(first));
        let (origin, budget) = (self.origin.clone(), self.budget());
        let waiting = runs.iter().rev().map(|(run, _)| run.clone()).collect();
        let task = Task::spawn("proof", &self.signal, move |context| {
            let before = before.unwrap_or_else(|| origin.first_proof());
            prove_all(context, &origin, before, route, runs, budget);
        });
        Some(Job { task, waiting, is_trial: false })
    }

    /// Whether a cell that came after the last trial may need a higher scale, or an edit may have
    /// left the scale higher than it need be.
    fn needs_trial(&self, automatic: &[usize]) -> bool {
        let Some(scale) = self.origin.scale else { return false };
        let checks = automatic.iter().filter_map(|&index| self.slots[index].current_check());
        let (mut has_faults, mut follows_trial) = (false, false);
        for Checked { check, .. } in checks {
            let was_tried = Some(check.state) == self.checking.settled;
            has_faults = !was_tried && (has_faults || check.faults > 0);
            follows_trial |= was_tried;
        }
        // A lower scale shows nothing new, so it is not worth a slow run.
        let is_quick = || {
            let work = self.slots.iter().filter_map(Slot::current_run).map(|run| run.elapsed);
            work.sum::<Duration>() < self.budget() / 3
        };
        has_faults
            || !follows_trial && scale > SCALES[0] && self.first_stale.is_none() && is_quick()
    }

    fn try_scales(&self, cells: Vec<Cell>, last: &Arc<CellRun>) -> Job {
        let (origin, budget) = (self.origin.clone(), self.budget());
        let mut checks = self.slots.iter().filter_map(Slot::current_check).take(cells.len());
        let is_hopeless = checks.any(|it| it.check.unchecked.is_some());
        let task = Task::spawn("scale", &self.signal, move |context| {
            let mut deadline = None;
            let stop = || deadline.insert(context.deadline(budget)).stop.clone();
            context.send(Progress::Tried(
                (!is_hopeless).then(|| Trial::best(&origin, &cells, stop)).flatten(),
            ));
        });
        Job { task, waiting: vec![last.clone()], is_trial: true }
    }

    pub(super) fn poll_checking(&mut self, cells: &[Cell]) -> Vec<EndedRun> {
        let Some(mut job) = self.checking.job.take() else { return Vec::new() };
        let mut news = job.task.take();
        let has_ended = job.task.has_ended();
        if job.is_trial && has_ended && news.is_empty() {
            news.push(Progress::Tried(None));
        }
        let mut ended = Vec::new();
        for progress in news {
            let Some(run) = job.waiting.pop() else { break };
            match progress {
                Progress::Checked(check) => self.accept_check(&run, *check, cells),
                Progress::Tried(Some(trial)) => ended = self.adopt(trial, cells),
                Progress::Tried(None) => {
                    (self.checking.settled, self.checking.is_scale_unsure) =
                        (Some(run.after), true);
                }
            }
        }
        if let (Some(failure), Some(run)) = (job.task.failure(), job.waiting.last()) {
            self.accept_check(run, Check::failed(run, &self.origin, failure), cells);
        }
        self.checking.job = (!has_ended && !job.waiting.is_empty()).then_some(job);
        ended
    }

    pub(super) fn accept_check(&mut self, run: &CellRun, check: Check, cells: &[Cell]) {
        let text_of = |id| Some(&cells[self.position(id)?]);
        let diagnostics = match check.message(run, text_of) {
            Some(message) => [&run.transcript.diagnostics[..], &[message]].concat(),
            None => Vec::new(),
        };
        if let Some(index) = self.position(run.cell) {
            self.slots[index].checked = Some(Checked { check, diagnostics });
        }
    }

    /// Takes a trial's scale and its runs in one step, so that no cell is seen to be out of date.
    /// Returns the runs that were waited for, and those that mend a result.
    pub(super) fn adopt(&mut self, trial: Trial, cells: &[Cell]) -> Vec<EndedRun> {
        if trial.origin.state.id != self.origin.state.id {
            return Vec::new();
        }
        let is_new_scale =
            std::mem::replace(&mut self.origin.scale, trial.origin.scale) != trial.origin.scale;
        self.start = self.origin.first_state();
        let last = trial.runs.last().map(|(run, _)| run.after);
        (self.checking.settled, self.checking.is_scale_unsure) = (last, !trial.is_final);
        let mut ended = Vec::new();
        for (run, check) in trial.runs {
            let Some(index) = self.position(run.cell).filter(|&index| run.is_of(&cells[index]))
            else {
                break;
            };
            let run = self.restated(run, cells);
            let slot = &mut self.slots[index];
            let is_mended = slot.current_check().is_some_and(|old| old.check.faults > check.faults);
            let is_news = slot.demand == Demand::Asked || slot.status.is_stale() || is_mended;
            let kept = slot
                .snapshot
                .take()
                .filter(|_| slot.run.as_ref().is_some_and(|old| old.after == run.after));
            let snapshot =
                if Some(run.after) == last { Some(trial.snapshot.clone()) } else { kept };
            ended.extend(Some(slot.take_run(index, run.clone(), snapshot)).filter(|_| is_news));
            self.accept_check(&run, check, cells);
        }
        for slot in self.slots.iter_mut().filter(|slot| is_new_scale && slot.status.is_current()) {
            slot.demand = Demand::Needed;
        }
        ended
    }
}

/// `route` leads to the state before the first run.
fn prove_all(
    context: &TaskContext<Progress>,
    origin: &Origin,
    mut before: Proof,
    mut route: Route,
    runs: Vec<(Arc<CellRun>, Option<Snapshot>)>,
    budget: Duration,
) {
    for (run, snapshot) in runs {
        route.extend(&run, snapshot);
        let deadline = context.deadline(budget);
        let proved = match run.elapsed < budget {
            true => Check::of(&run, &before, origin, &deadline.stop),
            false => Err(Unchecked::Interrupted),
        };
        let check = match proved {
            _ if context.is_interrupted() => return,
            Ok(check) => check,
            Err(why) => {
                let Some(after) = route.follow(context, None) else { return };
                route.extend(&run, Some(after.snapshot.clone()));
                Check::skipping(&run, &before, origin, &after.snapshot, why)
            }
        };
        before = check.proof.clone();
        context.send(Progress::Checked(Box::new(check)));
    }
}
