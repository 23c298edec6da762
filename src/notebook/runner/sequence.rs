//! Runs and proves cells one after another on the caller's own thread, for `-x`.

use std::sync::{Arc, Mutex};

use bcnb_engine::Options;
use bcnb_engine::unstable::{Proof, Unchecked};

use super::cell_run::{CellRun, State, StateId};
use super::check::Check;
use super::checking::BUDGET;
use super::evaluate::Evaluator;
use super::origin::Origin;
use super::prelude::Prelude;
use super::prover::MOST_CELLS;
use super::recorder::Observer;
use super::scale::Trial;
use crate::notebook::task::{Deadline, Signal};
use crate::notebook::{Accuracy, Cell, Definition, Document, NumberStyle, Waker};

pub struct Sequence {
    origin: Origin,
    evaluator: Evaluator,
    proof: Proof,
    /// The cells so far, with the answers that they read.
    cells: Vec<Cell>,
}

impl Sequence {
    /// Runs the definitions, and also returns what went wrong in them.
    pub fn new(
        document: &Document,
        definitions: Arc<[Definition]>,
        options: &Options,
    ) -> (Self, Vec<String>) {
        let (signal, state) =
            (Signal::new(Waker::none()), State::initial(StateId::of(()), options));
        let mut prelude = Prelude::start(
            &signal,
            &state.snapshot,
            definitions,
            options.dialect,
            super::digits(document),
        );
        let mut origin = Origin::new(state, &prelude, document);
        while prelude.running().is_some() {
            signal.wait();
            signal.lower();
            prelude.poll(&signal);
        }
        origin.follow(&prelude);
        let evaluator = Evaluator::stopping_at(&Arc::default(), &origin.first_state());
        (
            Self { evaluator, proof: origin.first_proof(), origin, cells: Vec::new() },
            prelude.problems().collect(),
        )
    }

    /// Returns the run with all its messages, the verdicts on its numbers, and the style that they
    /// are for. Where the scale is automatic, true values take the place of those that are off.
    pub fn run(
        &mut self,
        cell: Cell,
        observer: &mut dyn Observer,
    ) -> (CellRun, Vec<Accuracy>, NumberStyle) {
        let mut run = self.evaluator.run(&cell, &Mutex::default(), observer);
        self.cells.push(Cell { answers: run.transcript.answer_texts(), ..cell });
        let proved = match run.elapsed < BUDGET {
            true => Check::of(&run, &self.proof, &self.origin, &Deadline::after(BUDGET).stop),
            false => Err(Unchecked::Interrupted),
        };
        let mut check = match proved {
            Ok(check) => check.mended(&run, &self.origin),
            Err(why) => {
                Check::skipping(&run, &self.proof, &self.origin, &self.evaluator.snapshot(), why)
            }
        };
        let style = self.origin.style(run.has_own_scale);
        let may_mend =
            style.is_scale_automatic && check.finding.is_some() && check.unchecked.is_none();
        if let Some(settled) = may_mend.then(|| self.settle()).flatten() {
            (run, check) = settled;
        }
        let find = |id| self.cells.iter().rfind(|cell| cell.id == id);
        run.restate(find);
        run.transcript.diagnostics.extend(check.message(&run, find));
        self.proof = check.proof;
        (run, check.printed, style)
    }

    /// Runs all the cells again at the best scale, and returns the last.
    fn settle(&mut self) -> Option<(CellRun, Check)> {
        let mut deadline = None;
        let stop = || deadline.insert(Deadline::after(BUDGET)).stop.clone();
        let cells = Some(&self.cells).filter(|cells| cells.len() < MOST_CELLS)?;
        let mut trial =
            Trial::best(&self.origin, cells, stop).filter(|it| it.runs.len() == cells.len())?;
        let (run, check) = trial.runs.pop()?;
        self.evaluator = Evaluator::stopping_at(
            &Arc::default(),
            &trial.origin.state.after(&run, trial.snapshot),
        );
        self.origin = trial.origin;
        let check = check.mended(&run, &self.origin);
        Some((run, check))
    }
}
