//! The digit check: replays the cells with guard digits and the exact library, and marks the
//! printed digits that change. See docs/trust.md.
//!
//! There are two such replays, one with twice the guard digits of the other. A better value is
//! believed only if both give it, which keeps `length(1/3)` and chaotic iterations unmarked.

#![allow(deprecated)]

use std::sync::Arc;
use std::time::{Duration, Instant};

use bcnb_engine::{Diagnostic, Dialect, Number, Rounding, Session, Severity, Snapshot};

use super::cell_run::{CellRun, StateId};
use super::recorder::{CellOutcome, run_unobserved};
use super::snapshots::Route;
use crate::notebook::task::{Signal, Task, TaskContext};
use crate::notebook::{CellId, Correction, Output, Printed};

/// The time allowed for both replays of one cell.
const BUDGET: Duration = Duration::from_secs(3);

/// The least time between checkpoints. One after every cell would triple a notebook's memory, and
/// repeating this much work costs little.
const CHECKPOINT_INTERVAL: Duration = Duration::from_millis(10);

struct Replay {
    guard_digits: u32,
    /// If this many nines follow the last printed place, the value is rounded up: 599.999… is taken
    /// to be 600.
    nines: u32,
}

const REPLAYS: [Replay; 2] =
    [Replay { guard_digits: 40, nines: 10 }, Replay { guard_digits: 80, nines: 50 }];

/// What the replays of the next cell start from.
#[derive(Clone)]
pub enum Checkpoint {
    /// Both replays start from the notebook's own state, which is taken to be exact.
    NotebookState,
    /// The state of each replay.
    Replays([Snapshot; 2]),
}

pub struct Check {
    pub cell: CellId,
    /// The state after the run that was checked.
    pub state: StateId,
    pub doubts: Vec<Correction>,
    pub checkpoint: Option<Checkpoint>,
    /// If the check panicked: the run's diagnostics, and a warning that says so.
    pub diagnostics: Option<Vec<Diagnostic>>,
}

impl Check {
    /// The result for a run whose replays took other branches, or ran out of time.
    pub fn abandoned(run: &CellRun) -> Self {
        Self::new(run, Vec::new(), Some(Checkpoint::NotebookState))
    }

    /// The result for a run during whose check the thread panicked.
    pub fn failed(run: &CellRun, failure: &str) -> Self {
        let cause = format!("the digits were not checked: internal error: {failure}");
        let mut warning = Diagnostic::internal(run.cell.into(), cause);
        warning.severity = Severity::Warning;
        let diagnostics = [&run.transcript.diagnostics[..], &[warning]].concat();
        Self { diagnostics: Some(diagnostics), ..Self::abandoned(run) }
    }

    fn new(run: &CellRun, doubts: Vec<Correction>, checkpoint: Option<Checkpoint>) -> Self {
        Self { cell: run.cell, state: run.after, doubts, checkpoint, diagnostics: None }
    }
}

/// Checks `runs` in order, and ends at one that cannot be checked. `before` is the notebook's own
/// state at the checkpoint.
pub fn start(
    signal: &Arc<Signal>,
    dialect: Dialect,
    before: Route,
    checkpoint: &Checkpoint,
    runs: Vec<Arc<CellRun>>,
) -> Task<Check> {
    let checkpoint = checkpoint.clone();
    Task::spawn("digit check", signal, move |context| {
        let states = match checkpoint {
            Checkpoint::NotebookState => {
                let Some(before) = before.follow(context, None) else { return };
                [before.snapshot.clone(), before.snapshot]
            }
            Checkpoint::Replays(states) => states,
        };
        let resume = |states: [&Snapshot; 2]| {
            let mut sessions = states.map(|state| context.resume(state));
            for (session, replay) in sessions.iter_mut().zip(REPLAYS) {
                session.refine(replay.guard_digits);
            }
            sessions
        };
        let (mut sessions, mut last_checkpoint) = (resume(states.each_ref()), Instant::now());
        for (index, run) in runs.iter().enumerate() {
            let Some(doubts) = check(context, &mut sessions, run, dialect) else {
                return;
            };
            let is_due = index + 1 == runs.len() || last_checkpoint.elapsed() > CHECKPOINT_INTERVAL;
            let checkpoint = is_due.then(|| {
                last_checkpoint = Instant::now();
                Checkpoint::Replays(sessions.each_mut().map(Session::snapshot))
            });
            context.send(Check::new(run, doubts, checkpoint));
        }
    })
}

fn check(
    context: &TaskContext<Check>,
    sessions: &mut [Session; 2],
    run: &CellRun,
    dialect: Dialect,
) -> Option<Vec<Correction>> {
    if run.elapsed > BUDGET / 2 || run.outcome == CellOutcome::Panicked {
        return None;
    }
    let answers = run.transcript.answer_texts();
    let replay = |session: &mut Session| -> Option<Output> {
        let (outcome, transcript) = run_unobserved(session, run.cell, &run.bc, &answers, dialect);
        let went_the_same_way = outcome != CellOutcome::Interrupted
            && session.path() == run.path
            && transcript.output.numbers().len() == run.transcript.output.numbers().len()
            && transcript.first_error().map(|error| error.kind)
                == run.transcript.first_error().map(|error| error.kind);
        went_the_same_way.then_some(transcript.output)
    };
    context.within(BUDGET, || {
        let [coarse, fine] = sessions;
        let (coarse, fine) = (replay(coarse)?, replay(fine)?);
        let doubts = (run.transcript.output.numbers())
            .zip(coarse.numbers().zip(fine.numbers()))
            .take_while(|_| !context.is_interrupted())
            .filter_map(|(printed, (coarse, fine))| doubt(printed, coarse.number, fine.number))
            .collect();
        (!context.is_interrupted()).then_some(doubts)
    })
}

fn doubt(printed: Printed, coarse: &Number, fine: &Number) -> Option<Correction> {
    if fine == printed.number {
        return None;
    }
    let scale = printed.number.scale();
    let better = truncate(fine, scale, REPLAYS[1].nines)?;
    if better == *printed.number || better != truncate(coarse, scale, REPLAYS[0].nines)? {
        return None;
    }
    Correction::new(printed, better)
}

/// Gives the number exactly `scale` places as bc would, but rounds up if `nines` nines follow.
fn truncate(number: &Number, scale: u32, nines: u32) -> Option<Number> {
    let carried = number.round(scale.saturating_add(nines), Rounding::AwayFromZero);
    carried.checked_div(&Number::from(1), scale).ok()
}
