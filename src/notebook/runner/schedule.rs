//! Decides which cells are current and which must run, and starts the worker on those.

use std::time::Duration;

use super::worker::Worker;
use super::{CellOutcome, Demand, Runner, Slot, Status};
use crate::notebook::Cell;

/// A cell that took longer than this is not run again by an edit above it.
const SLOW: Duration = Duration::from_secs(1);

impl Runner {
    /// Brings every status up to date with the cells, and starts or abandons work to match.
    pub fn update(&mut self, cells: &[Cell]) {
        self.follow_chain(cells);
        let has_run = |slot: &&Slot| !matches!(slot.status, Status::Stale | Status::Interrupted);
        self.cells_run = self.slots.iter().take_while(has_run).count();
        let plan = self.mark_waiting(cells);
        let first_stale = self.first_stale.filter(|_| self.prelude.running().is_none());
        let before = first_stale.map(|index| self.id_before(index));
        self.worker = match (plan.first(), before, self.worker.take()) {
            (Some(&first), Some(before), Some(worker))
                if worker.is_running(&cells[first], before) =>
            {
                Some(worker)
            }
            (Some(&first), Some(_), _) => {
                let planned = plan
                    .iter()
                    .map(|&index| (cells[index].clone(), self.needs_snapshot(index, cells)))
                    .collect();
                Some(Worker::start(
                    &self.signal,
                    self.route_before(first),
                    planned,
                    self.prover(&plan, cells),
                ))
            }
            _ => None,
        };
        if let (Some(&first), Some(worker)) = (plan.first(), &self.worker) {
            self.slots[first].status = worker.status();
        }
        self.start_background(cells);
    }

    /// The cells from this one on have yet to be translated again, so they are stale and cannot run.
    /// Call `update` next.
    pub fn hold_from(&mut self, index: Option<usize>) {
        self.untranslated_from = index;
        if index.is_some() {
            self.signal.raise();
        }
    }

    pub fn awaits_translation(&self) -> bool {
        self.untranslated_from.is_some()
    }

    /// Finds the first stale cell, and sets the status of each cell that does not need to run.
    fn follow_chain(&mut self, cells: &[Cell]) {
        let (mut state, mut previous, mut has_halted) = (self.start.id, None, false);
        self.first_stale = None;
        let translated = 0..self.untranslated_from.unwrap_or(usize::MAX);
        for (index, (slot, cell)) in self.slots.iter_mut().zip(cells).enumerate() {
            slot.previous = previous;
            let run =
                slot.run.as_ref().filter(|run| slot.demand < Demand::Asked && run.is_of(cell));
            slot.status = match run {
                _ if !cell.is_runnable() => Status::Inert,
                _ if has_halted => Status::Unreached,
                Some(run) if run.outcome == CellOutcome::Interrupted => Status::Interrupted,
                Some(run)
                    if self.first_stale.is_none()
                        && run.before == state
                        && translated.contains(&index) =>
                {
                    (state, previous, has_halted) =
                        (run.after, Some(index), run.outcome == CellOutcome::Halted);
                    match run.transcript.first_error() {
                        _ if has_halted => Status::Halted,
                        Some(_) => Status::Failed,
                        None => Status::Done,
                    }
                }
                _ => {
                    self.first_stale.get_or_insert(index);
                    Status::Stale
                }
            };
            if slot.status != Status::Stale {
                slot.demand = Demand::None;
            }
        }
    }

    /// Refines the status of each stale cell, and returns the indexes of those that should run.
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
                .or(slot.from_file.as_deref().map(|(text, _)| text));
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
        plan.retain(|&index| self.untranslated_from.is_none_or(|first| index < first));
        // If the first cell only repeats its last run, the cells below will still be current.
        if let Some(&first) = plan.first()
            && let Some(run) = &self.slots[first].run
            && run.is_of(&cells[first])
            && run.before == self.id_before(first)
        {
            plan.truncate(1);
        }
        plan
    }
}
