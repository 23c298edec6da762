//! Keeps the cells' snapshots within a budget, and has those at the cursor worked out again.

use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::Snapshot;
use bcnb_engine::unstable::{Footprint, footprint};

use super::batch::Request;
use super::cell_run::{CellRun, State, StateId};
use super::route::Route;
use super::{Purpose, Runner, Slot};
use crate::notebook::note::expressions;
use crate::notebook::task::TaskContext;
use crate::notebook::{Cell, CellId, CellKind};

/// The most memory that snapshots may take, besides the two at the cursor.
pub const BUDGET: usize = 128 << 20;

/// A route asks for the snapshot at its end.
impl Request for Route {
    type Answer = Snapshot;
    const NAME: &str = "snapshots";
    const BUDGET: Duration = Duration::MAX;

    fn route(&self) -> &Route {
        self
    }

    fn answer(&self, state: &State, _: &TaskContext<Snapshot>) -> Snapshot {
        state.snapshot.clone()
    }
}

/// The snapshots at the cursor, which the screen reads. They are not counted in the budget.
#[derive(Default)]
pub struct InView {
    pub cell: Option<CellId>,
    /// `None` for one that could not be worked out.
    snapshots: Vec<(StateId, Option<Snapshot>)>,
}

impl Runner {
    /// The current runs above `index`, nearest first.
    pub(super) fn runs_above(&self, index: usize) -> impl Iterator<Item = (&Slot, &Arc<CellRun>)> {
        let previous = |index: &usize| self.slots.get(*index)?.previous;
        let nearest = index.checked_sub(1).and_then(|above| {
            self.current_run(above).map_or_else(|| previous(&above), |_| Some(above))
        });
        std::iter::successors(nearest, previous)
            .filter_map(|index| Some((&self.slots[index], self.current_run(index)?)))
    }

    fn snapshot_of<'a>(&'a self, slot: &'a Slot, run: &CellRun) -> Option<&'a Snapshot> {
        let in_view = || self.in_view.snapshots.iter().find(|(id, _)| *id == run.after)?.1.as_ref();
        slot.snapshot.as_ref().or_else(in_view)
    }

    pub(super) fn id_before(&self, index: usize) -> StateId {
        self.runs_above(index).next().map_or(self.start.id, |(_, run)| run.after)
    }

    /// The nearest snapshot above the cell at `index`, and the cell that left it.
    pub fn snapshot_before(&self, index: usize) -> (&Snapshot, Option<CellId>) {
        (self.runs_above(index))
            .find_map(|(slot, run)| Some((self.snapshot_of(slot, run)?, Some(run.cell))))
            .unwrap_or((&self.start.snapshot, None))
    }

    pub(super) fn route_before(&self, index: usize) -> Route {
        let (mut from, mut runs) = (self.start.clone(), Vec::new());
        for (slot, run) in self.runs_above(index) {
            if let Some(snapshot) = self.snapshot_of(slot, run) {
                from = from.after(run, snapshot.clone());
                break;
            }
            runs.push(run.clone());
        }
        runs.reverse();
        Route { from, runs }
    }

    /// Whether anything may use the state that the cell at `index` leaves.
    pub(super) fn needs_snapshot(&self, index: usize, cells: &[Cell]) -> bool {
        let mut below = cells[index + 1..].iter().take_while(|cell| !cell.is_runnable());
        let has_values =
            |cell: &Cell| cell.kind == CellKind::Note && !expressions(&cell.text).is_empty();
        match self.purpose {
            Purpose::Screen => true,
            Purpose::Report => !cells[index].plots.is_empty() || below.any(has_values),
            Purpose::Check | Purpose::Update => false,
        }
    }

    /// Holds on to the states just before and after the cell in view, or starts to work them out.
    pub fn keep_in_view(&mut self) {
        let below = self.in_view.cell.and_then(|id| self.position(id)).map_or(0, |index| index + 1);
        let (mut snapshots, mut missing) = (Vec::new(), Vec::new());
        for (slot, run) in self.runs_above(below).take(2) {
            let held = self.in_view.snapshots.iter().find(|(id, _)| *id == run.after).cloned();
            match slot.snapshot.clone().map(|snapshot| (run.after, Some(snapshot))).or(held) {
                Some(found) => snapshots.push(found),
                None => missing
                    .extend(self.position(run.cell).map(|index| self.route_before(index + 1))),
            }
        }
        self.in_view.snapshots = snapshots;
        self.background.snapshots.follow(&self.signal, missing.into_iter().rev());
    }

    pub(super) fn poll_snapshots(&mut self) {
        let answers = self.background.snapshots.poll().into_iter();
        self.in_view
            .snapshots
            .extend(answers.map(|(route, answer)| (route.destination(), answer.ok())));
    }

    /// Drops snapshots if they take more than the budget. Each second of the cells' work then earns
    /// an equal share of half of it, so those that stay are cheap to keep or slow to work out.
    pub(super) fn thin_snapshots(&mut self) {
        let mut used = 0;
        self.retain_snapshots(|bytes, _| {
            used += bytes;
            true
        });
        if used > BUDGET {
            let runs = self.slots.iter().filter_map(|slot| slot.run.as_ref());
            let all_work: Duration = runs.map(|run| run.elapsed).sum();
            self.retain_snapshots(|bytes, work| {
                bytes as f64 <= work.div_duration_f64(all_work) * (BUDGET / 2) as f64
            });
        }
    }

    /// `keep` is given the bytes that a snapshot adds to the last one that stayed, and the time that
    /// the cells between them took.
    fn retain_snapshots(&mut self, mut keep: impl FnMut(usize, Duration) -> bool) {
        let (mut state, mut added, mut work) = (self.start.id, 0_usize, Duration::ZERO);
        for slot in &mut self.slots {
            let Some(run) = &slot.run else { continue };
            // A run that does not follow from the one above may share nothing with it.
            added = if run.before == state {
                added.saturating_add(run.bytes_added)
            } else {
                usize::MAX
            };
            (state, work) = (run.after, work + run.elapsed);
            slot.snapshot.take_if(|snapshot| {
                let Footprint { total, .. } = footprint(snapshot);
                !keep(added.min(total), work)
            });
            if slot.snapshot.is_some() {
                (added, work) = (0, Duration::ZERO);
            }
        }
    }
}
