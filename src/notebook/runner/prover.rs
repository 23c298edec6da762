//! Proves quick cells on the worker's own thread, so that a verdict arrives with its result and the
//! scale is settled before either is shown.

use std::time::Duration;

use bcnb_engine::unstable::Proof;

use super::Runner;
use super::cell_run::CellRun;
use super::check::Check;
use super::origin::Origin;
use super::scale::Trial;
use crate::notebook::Cell;
use crate::notebook::task::Deadline;

/// How long results may be held back for their verdicts. What is left is done in the background.
pub const QUICK: Duration = Duration::from_millis(300);
/// More cells than this could not be run again in that time.
pub const MOST_CELLS: usize = 2_000;

pub struct Prover {
    origin: Origin,
    /// Of the state before the next cell, unless that is the first.
    proof: Option<Proof>,
    /// The cells above and those that are planned, until they have been tried at other scales.
    cells: Option<Vec<Cell>>,
    proves_own_scale: bool,
}

impl Runner {
    /// `None` if the cells above the plan have not been proved yet.
    pub(super) fn prover(&self, plan: &[usize], cells: &[Cell]) -> Option<Prover> {
        let (&first, &last) = (plan.first()?, plan.last()?);
        let is_run = |index: &usize| {
            self.current_run(*index).is_some() && *index < first
                || plan.binary_search(index).is_ok()
        };
        let all = || (0..=last).filter(is_run).map(|index| cells[index].clone()).collect();
        Some(Prover {
            origin: self.origin.clone(),
            proof: self.proof_before(first).filter(|_| self.proves(false))?,
            cells: (self.origin.scale.is_some() && last < MOST_CELLS).then(all),
            proves_own_scale: self.proves(true),
        })
    }
}

impl Prover {
    /// `None` if the run is left to the background, as all later ones must then be.
    pub fn check(&mut self, run: &CellRun, deadline: &Deadline) -> Option<Check> {
        if deadline.has_passed() || run.has_own_scale && !self.proves_own_scale {
            return None;
        }
        let before = self.proof.take().unwrap_or_else(|| self.origin.first_proof());
        let check = Check::of(run, &before, &self.origin, &deadline.stop).ok()?;
        self.proof = Some(check.proof.clone());
        // With more time, its intervals might have decided more.
        (!deadline.has_passed()).then_some(check)
    }

    /// All the cells at the best scale, if this is the first run that another scale might mend.
    pub fn settle(&mut self, run: &CellRun, check: &Check, deadline: &Deadline) -> Option<Trial> {
        let cells = self.cells.take_if(|_| check.faults > 0 && !run.has_own_scale)?;
        let trial = Trial::best(&self.origin, &cells, || deadline.stop.clone())?;
        (!deadline.has_passed()).then_some(trial)
    }
}
