//! Chooses the scale of a notebook that leaves it to bcnb: the least at which its digits are proved.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use bcnb_engine::Snapshot;

use super::cell_run::CellRun;
use super::check::Check;
use super::evaluate::Evaluator;
use super::origin::Origin;
use super::recorder::{CellOutcome, Observer};
use crate::notebook::Cell;
use crate::notebook::document::SCALES;

/// The cells as they run at one scale, up to the first that sets its own.
pub struct Trial {
    pub origin: Origin,
    pub runs: Vec<(CellRun, Check)>,
    /// The state after the last of them.
    pub snapshot: Snapshot,
    /// Whether there was time to try every scale that might do better.
    pub is_final: bool,
}

impl Trial {
    /// The trial with the fewest faults, at the least scale that has so few. `stop` gives a flag for
    /// each trial. `None` if one is raised before a scale as good as the present one is found.
    pub fn best(
        origin: &Origin,
        cells: &[Cell],
        mut stop: impl FnMut() -> Arc<AtomicBool>,
    ) -> Option<Self> {
        let (mut best, mut reached) = (None::<Self>, None);
        for scale in SCALES {
            let origin = Origin { scale: Some(scale), ..origin.clone() };
            let Some(trial) = Self::run(origin, cells, &stop()) else { break };
            reached = Some(scale);
            if trial.faults() == 0 {
                return Some(trial);
            } else if best.as_ref().is_none_or(|best| trial.faults() < best.faults()) {
                best = Some(trial);
            }
        }
        let mut best = best.filter(|_| reached >= origin.scale.min(SCALES.last().copied()))?;
        best.is_final = reached.as_ref() == SCALES.last();
        let stop = stop();
        best.runs.iter_mut().for_each(|(_, check)| check.find_fix(&stop));
        Some(best)
    }

    fn run(origin: Origin, cells: &[Cell], stop: &Arc<AtomicBool>) -> Option<Self> {
        let state = origin.first_state();
        let mut evaluator = Evaluator::stopping_at(stop, &state);
        let (mut proof, mut runs, mut snapshot) =
            (origin.first_proof(), Vec::new(), state.snapshot);
        for cell in cells {
            let run = evaluator.run(cell, &Mutex::default(), &mut Unanswered);
            if run.outcome == CellOutcome::Interrupted || stop.load(Ordering::Relaxed) {
                return None;
            } else if run.has_own_scale {
                break;
            }
            let check = Check::of(&run, &proof, &origin, stop).ok()?;
            let has_halted = run.outcome == CellOutcome::Halted;
            (proof, snapshot) = (check.proof.clone(), evaluator.snapshot());
            runs.push((run, check));
            if has_halted {
                break;
            }
        }
        // A proof that was stopped while it refined its intervals may have found too many faults.
        (!stop.load(Ordering::Relaxed)).then_some(Self { origin, runs, snapshot, is_final: true })
    }

    fn faults(&self) -> usize {
        self.runs.iter().map(|(_, check)| check.faults).sum()
    }
}

/// Ends a trial at a `read()` that has no kept answer.
struct Unanswered;

impl Observer for Unanswered {
    fn ask(&mut self) -> io::Result<Option<String>> {
        Err(io::ErrorKind::Interrupted.into())
    }
}
