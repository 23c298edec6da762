//! Keeps the cells' results equal to a run from the top.
//!
//! Nothing is ever invalidated by hand. Each run remembers the text it ran and the state it
//! started from; after any change, [`Runner::update`] follows that chain down from the first cell,
//! and where it breaks is where work resumes.

mod digit_check;
mod evaluate;
mod followers;
mod preview;
mod view;
mod worker;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::{Options, Session, Snapshot};

pub use digit_check::Doubt;
pub use evaluate::Answer;
pub(super) use evaluate::{Ending, Nobody, Recorder, Transcript, unattended};
pub use view::{CellView, Status};
pub(super) use worker::Run;

use super::task::Signal;
use super::{Cell, CellId, Output, Saved};
use followers::{Charts, Followers};
use preview::Preview;
use worker::{State, StateId, Worker};

/// A cell that took longer than this is not run again by an edit above it.
const SLOW: Duration = Duration::from_secs(1);

/// How much a cell is wanted to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Demand {
    #[default]
    None,
    /// If it is not current, unless it is slow.
    Follow,
    /// If it is not current.
    Needed,
    /// Whatever its state: the user ran this very cell.
    Asked,
}

/// What the runner knows of one cell.
#[derive(Default)]
struct Slot {
    run: Option<Arc<Run>>,
    /// The text and output that the file held, until there is a run.
    opened: Option<(Arc<str>, Output)>,
    demand: Demand,
    status: Status,
    /// The nearest current cell above.
    previous: Option<usize>,
    check: Option<digit_check::Check>,
    charts: Option<Charts>,
}

/// A run that has just ended.
pub(super) struct Ended {
    pub index: usize,
    pub run: Arc<Run>,
    /// The run that it replaces.
    pub earlier: Option<Arc<Run>>,
    pub was_asked_for: bool,
}

pub(super) struct Runner {
    signal: Arc<Signal>,
    options: Options,
    start: State,
    /// One for each cell, in the same order.
    slots: Vec<Slot>,
    positions: HashMap<CellId, usize>,
    /// The first cell that has yet to run.
    frontier: Option<usize>,
    cells_run: usize,
    worker: Option<Worker>,
    preview: Option<Preview>,
    followers: Followers,
}

impl Runner {
    pub fn new(signal: Arc<Signal>, cells: &[Cell], mut options: Options) -> Self {
        options.watch = true;
        let mut runner = Self {
            signal,
            start: State { id: StateId::of(()), snapshot: Session::new(&options).snapshot() },
            options,
            slots: Vec::new(),
            positions: HashMap::new(),
            frontier: None,
            cells_run: 0,
            worker: None,
            preview: None,
            followers: Followers::default(),
        };
        runner.rearrange(cells);
        for (slot, cell) in runner.slots.iter_mut().zip(cells) {
            let mut output = Output::new();
            output.push_text(&cell.saved.unsplit());
            slot.opened = Some((cell.text.clone(), output));
        }
        runner
    }

    /// No result is current after this.
    pub fn set_options(&mut self, mut options: Options) {
        options.watch = true;
        self.start =
            State { id: StateId::of(self.start.id), snapshot: Session::new(&options).snapshot() };
        self.options = options;
    }

    /// Call when cells were added, removed or moved.
    pub fn rearrange(&mut self, cells: &[Cell]) {
        let mut old = std::mem::take(&mut self.slots);
        let mut slot_of =
            |id: CellId| self.position(id).map(|index| std::mem::take(&mut old[index]));
        self.slots = cells.iter().map(|cell| slot_of(cell.id).unwrap_or_default()).collect();
        self.positions = cells.iter().enumerate().map(|(index, cell)| (cell.id, index)).collect();
    }

    pub fn position(&self, id: CellId) -> Option<usize> {
        self.positions.get(&id).copied()
    }

    /// How many cells at the top have run to their end, or have nothing to run.
    pub fn cells_run(&self) -> usize {
        self.cells_run
    }

    pub fn demand(&mut self, indexes: impl IntoIterator<Item = usize>, demand: Demand) {
        for index in indexes {
            self.slots[index].demand = self.slots[index].demand.max(demand);
        }
    }

    /// Half-typed text must not run because something above it ended.
    pub fn withdraw(&mut self, index: usize) {
        self.slots[index].demand = Demand::None;
    }

    /// Brings every status up to date with the cells, and starts or abandons work to match.
    pub fn update(&mut self, cells: &[Cell]) {
        self.follow_chain(cells);
        let has_run = |slot: &&Slot| !matches!(slot.status, Status::Stale | Status::Interrupted);
        self.cells_run = self.slots.iter().take_while(has_run).count();
        let plan = self.mark_waiting(cells);
        let before = self.frontier.map(|index| self.state_before(index).clone());
        self.worker = match (plan.first(), before, self.worker.take()) {
            (Some(&first), Some(before), Some(worker))
                if worker.is_running(&cells[first], before.id) =>
            {
                Some(worker)
            }
            (Some(_), Some(before), _) => {
                let planned = plan.iter().map(|&index| cells[index].clone()).collect();
                Some(Worker::start(&self.signal, &before, planned, self.options.dialect))
            }
            _ => None,
        };
        if let (Some(&first), Some(worker)) = (plan.first(), &self.worker) {
            self.slots[first].status = worker.status();
        }
        self.start_followers(cells);
    }

    /// Settles the status of the cells above the frontier, and finds it.
    fn follow_chain(&mut self, cells: &[Cell]) {
        let (mut state, mut previous, mut has_halted) = (self.start.id, None, false);
        self.frontier = None;
        for (index, (slot, cell)) in self.slots.iter_mut().zip(cells).enumerate() {
            slot.previous = previous;
            let run =
                slot.run.as_ref().filter(|run| slot.demand < Demand::Asked && run.is_of(cell));
            slot.status = match run {
                _ if !cell.is_runnable() => Status::Inert,
                _ if has_halted => Status::Unreached,
                Some(run) if run.ending == Ending::Interrupted => Status::Interrupted,
                Some(run) if self.frontier.is_none() && run.before == state => {
                    (state, previous, has_halted) =
                        (run.after.id, Some(index), run.ending == Ending::Halted);
                    match run.transcript.first_error() {
                        _ if has_halted => Status::Halted,
                        Some(_) => Status::Failed,
                        None => Status::Done,
                    }
                }
                _ => {
                    self.frontier.get_or_insert(index);
                    Status::Stale
                }
            };
            if slot.status != Status::Stale {
                slot.demand = Demand::None;
            }
        }
    }

    /// Says why each cell from the frontier down is not current, and gives those that are to run.
    fn mark_waiting(&mut self, cells: &[Cell]) -> Vec<usize> {
        let mut plan = Vec::new();
        let mut is_stopped = false;
        for (index, (slot, cell)) in self.slots.iter_mut().zip(cells).enumerate() {
            if slot.status != Status::Stale {
                continue;
            }
            let last_text = slot
                .run
                .as_ref()
                .map(|run| &run.text)
                .or(slot.opened.as_ref().map(|(text, _)| text));
            let is_slow = slot.run.as_ref().is_some_and(|run| run.elapsed > SLOW);
            let is_wanted =
                slot.demand > Demand::Follow || (slot.demand == Demand::Follow && !is_slow);
            is_stopped |= !is_wanted;
            slot.status = if !is_stopped {
                plan.push(index);
                Status::Queued
            } else if last_text != Some(&cell.text) {
                Status::Edited
            } else if is_slow {
                Status::Held
            } else {
                Status::Stale
            };
            if is_stopped {
                slot.demand = Demand::None;
            }
        }
        // If the first only repeats its last run, the rest will turn out to be current.
        if let Some(&first) = plan.first()
            && let Some(run) = &self.slots[first].run
            && run.is_of(&cells[first])
            && run.before == self.state_before(first).id
        {
            plan.truncate(1);
        }
        plan
    }

    /// Takes in what the background has done. Call `update` next.
    pub fn take(&mut self, cells: &[Cell]) -> Vec<Ended> {
        self.signal.lower();
        if let Some(preview) = &mut self.preview {
            preview.take();
        }
        self.take_followers();
        let runs = self.worker.as_mut().map(Worker::take).unwrap_or_default();
        runs.into_iter().filter_map(|run| self.accept(run, cells)).collect()
    }

    fn accept(&mut self, run: Arc<Run>, cells: &[Cell]) -> Option<Ended> {
        let index = self.position(run.cell)?;
        let slot = &mut self.slots[index];
        // The worker was given its cells before any edit that came since.
        if slot.demand == Demand::None || !run.is_of(&cells[index]) {
            return None;
        }
        let was_asked_for = slot.demand == Demand::Asked;
        slot.demand = slot.demand.min(Demand::Needed);
        slot.opened = None;
        Some(Ended { index, earlier: slot.run.replace(run.clone()), run, was_asked_for })
    }

    /// Abandons the worker, and whatever was queued. Call `update` next.
    pub fn interrupt(&mut self, cells: &[Cell]) -> Option<Ended> {
        let run = self.worker.take()?.give_up()?;
        let ended = self.accept(run, cells);
        self.slots.iter_mut().for_each(|slot| slot.demand = Demand::None);
        ended
    }

    /// See [`Worker::answer`].
    pub fn answer(&mut self, line: Option<&str>) -> Option<CellId> {
        self.worker.as_mut()?.answer(line)
    }

    pub fn start_preview(&mut self, index: usize, cell: &Cell) {
        let before = self.state_before(index);
        if self.preview.as_ref().is_some_and(|preview| preview.is_of(cell, before.id)) {
            return;
        }
        let can_run = self.frontier == Some(index) && self.slots[index].status == Status::Edited;
        self.preview = can_run.then(|| Preview::start(&self.signal, before, cell, &self.options));
    }

    pub fn active(&self) -> Option<CellId> {
        self.worker.as_ref()?.cell()
    }

    /// Nothing will change until the user does something.
    pub fn is_settled(&self) -> bool {
        self.worker.as_ref().is_none_or(|worker| worker.status() == Status::Asking)
            && !self.preview.as_ref().is_some_and(Preview::is_working)
            && !self.followers.is_working()
    }

    pub fn wait(&self) {
        self.signal.wait();
    }

    fn current_run(&self, index: usize) -> Option<&Arc<Run>> {
        let slot = self.slots.get(index)?;
        slot.run.as_ref().filter(|_| slot.status.is_current())
    }

    fn state_before(&self, index: usize) -> &State {
        let previous = self.slots.get(index).and_then(|slot| slot.previous);
        previous.and_then(|index| self.current_run(index)).map_or(&self.start, |run| &run.after)
    }

    pub fn snapshot_before(&self, index: usize) -> &Snapshot {
        &self.state_before(index).snapshot
    }

    pub fn snapshot_after(&self, index: usize) -> &Snapshot {
        self.current_run(index)
            .map_or_else(|| self.snapshot_before(index), |run| &run.after.snapshot)
    }

    /// The results that a replay gives, for as many of the cells as that is known.
    pub fn results(&self) -> impl Iterator<Item = Saved> {
        (0..self.slots.len()).map_while(|index| match self.slots[index].status {
            Status::Inert | Status::Unreached => Some(Saved::default()),
            _ => self.current_run(index).map(|run| run.saved.clone()),
        })
    }

    pub fn view(&self, cells: &[Cell], id: CellId) -> CellView<'_> {
        let Some(index) = self.position(id) else {
            return CellView::empty(Status::Inert);
        };
        let (slot, cell) = (&self.slots[index], &cells[index]);
        let mut view = CellView::empty(slot.status);
        let transcript = match slot.status {
            Status::Inert | Status::Unreached => return view,
            Status::Running { .. } | Status::Asking => {
                self.worker.as_ref().map(|worker| &worker.transcript)
            }
            _ => slot.run.as_ref().map(|run| &run.transcript),
        };
        if let Some(transcript) = transcript {
            view.output = &transcript.output;
            view.diagnostics = &transcript.diagnostics;
            view.answers = &transcript.answers;
        } else if let Some((_, output)) = &slot.opened {
            view.output = output;
        }
        view.elapsed = slot.run.as_ref().map(|run| run.elapsed);
        view.doubts = self.doubts(index);
        view.charts = self.charts(index, cell);
        view.preview = (self.preview.as_ref())
            .filter(|preview| {
                self.frontier == Some(index) && preview.is_of(cell, self.state_before(index).id)
            })
            .and_then(|preview| preview.line.as_ref().filter(|_| slot.status == Status::Edited));
        view
    }
}
