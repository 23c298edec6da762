//! The worker: a thread that runs consecutive cells, and the runner's handle on it.

use std::collections::VecDeque;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use bcnb_engine::unstable::footprint;
use bcnb_engine::{Diagnostic, Snapshot};

use super::Status;
use super::cell_run::{CellRun, StateId};
use super::check::Check;
use super::evaluate::Evaluator;
use super::prover::{Prover, QUICK};
use super::recorder::{CellOutcome, CellTranscript, Observer};
use super::route::Route;
use super::scale::Trial;
use super::snapshots;
use crate::notebook::document::OutputSummary;
use crate::notebook::task::{Signal, Task, TaskContext, lock};
use crate::notebook::{Cell, CellId, StoredResults};

enum Progress {
    Started(Arc<Mutex<CellTranscript>>, Instant),
    Asking,
    Ended(News),
}

pub enum News {
    Ran(Ran),
    /// The running cell and all the others, at a scale that was settled for them.
    Settled(Trial),
}

/// A run, the state after it if that is wanted, and its check if that was quick.
pub type Ran = (Box<CellRun>, Option<Snapshot>, Option<Box<Check>>);

/// A cell to run, and whether the state after it is wanted.
pub type Planned = (Cell, bool);

pub struct Worker {
    task: Task<Progress>,
    answers: Sender<Option<String>>,
    /// The running cell and the queued ones, as they were when the thread started.
    cells: VecDeque<Cell>,
    /// What the running cell started from.
    before: StateId,
    has_own_scale: bool,
    /// The bytes of the snapshots that were sent since the last poll.
    unclaimed: Arc<AtomicUsize>,
    /// The running cell's transcript, which the thread appends to.
    pub shared: Option<Arc<Mutex<CellTranscript>>>,
    /// A copy of `shared` that can be read without a lock.
    pub transcript: CellTranscript,
    since: Instant,
    asking_since: Option<Instant>,
}

impl Worker {
    pub fn start(
        signal: &Arc<Signal>,
        route: Route,
        plan: Vec<Planned>,
        prover: Option<Prover>,
    ) -> Self {
        let (answers, answered) = mpsc::channel();
        let unclaimed = Arc::<AtomicUsize>::default();
        Self {
            answers,
            cells: plan.iter().map(|(cell, _)| cell.clone()).collect(),
            before: route.destination(),
            has_own_scale: route.has_own_scale(),
            unclaimed: unclaimed.clone(),
            task: Task::spawn("cells", signal, move |context| {
                let Some(state) = route.follow(context, None) else { return };
                let evaluator = Evaluator::resume(context, &state);
                drop((route, state));
                run_cells(context, &answered, evaluator, plan, prover, &unclaimed)
            }),
            shared: None,
            transcript: CellTranscript::default(),
            since: Instant::now(),
            asking_since: None,
        }
    }

    /// Whether the thread is running this cell, unchanged, from this state.
    pub fn is_running(&self, cell: &Cell, before: StateId) -> bool {
        self.before == before
            && self
                .cells
                .front()
                .is_some_and(|running| running.id == cell.id && running.has_same_input(cell))
    }

    pub fn cell(&self) -> Option<CellId> {
        self.cells.front().map(|cell| cell.id)
    }

    pub fn status(&self) -> Status {
        match self.asking_since {
            Some(_) => Status::Asking,
            None => Status::Running { since: self.since },
        }
    }

    /// The runs that ended since the last call.
    pub fn poll(&mut self) -> Vec<News> {
        self.unclaimed.store(0, Ordering::Relaxed);
        let mut runs = Vec::new();
        for progress in self.task.take() {
            match progress {
                Progress::Started(shared, since) => {
                    (self.shared, self.since) = (Some(shared), since)
                }
                Progress::Asking => self.asking_since = Some(Instant::now()),
                Progress::Ended(settled @ News::Settled(_)) => {
                    self.cells.clear();
                    runs.push(settled);
                }
                Progress::Ended(News::Ran((run, snapshot, check))) => {
                    self.cells.pop_front();
                    (self.before, self.has_own_scale) = (run.after, run.has_own_scale);
                    if run.outcome == CellOutcome::Halted {
                        self.cells.clear();
                    }
                    (self.shared, self.transcript) = (None, CellTranscript::default());
                    self.since = Instant::now();
                    runs.push(News::Ran((run, snapshot, check)));
                }
            }
        }
        if let Some(shared) = &self.shared {
            self.transcript.catch_up(&lock(shared));
        }
        if let Some(failure) = self.task.failure().map(str::to_owned) {
            runs.extend(self.panicked_run(&failure).map(|run| News::Ran((run, None, None))));
        }
        runs
    }

    /// Gives a line to the cell that is waiting in `read()`, and returns that cell. `None` stands
    /// for the end of input.
    pub fn answer(&mut self, line: Option<&str>) -> Option<CellId> {
        self.since += self.asking_since.take()?.elapsed();
        let cell = self.cells.front_mut()?;
        cell.answers.extend(line.map(str::to_owned));
        self.answers.send(line.map(str::to_owned)).ok()?;
        Some(cell.id)
    }

    /// Abandons the thread, and returns the running cell's run as interrupted.
    pub fn interrupt(mut self) -> Option<Box<CellRun>> {
        self.unfinished_run(CellOutcome::Interrupted).map(Box::new)
    }

    /// The running cell's run, ended by an internal error. The cells below get a new worker.
    fn panicked_run(&mut self, failure: &str) -> Option<Box<CellRun>> {
        let mut run = self.unfinished_run(CellOutcome::Panicked)?;
        let mut error = Diagnostic::internal(run.cell.into(), format!("internal error: {failure}"));
        error.hint = Some("this is a fault in bcnb, and the cell had no effect".to_owned());
        // It goes first, since the screen shows only the first few.
        run.transcript.diagnostics.insert(0, error);
        run.stored = OutputSummary::default().finish(&run.transcript.diagnostics);
        run.after = StateId::of((run.before, run.cell, &run.text));
        Some(Box::new(run))
    }

    /// The running cell's output so far, with the state from before it. No cell is left to run.
    fn unfinished_run(&mut self, outcome: CellOutcome) -> Option<CellRun> {
        let cell = std::mem::take(&mut self.cells).pop_front()?;
        Some(CellRun {
            cell: cell.id,
            bc: cell.bc().clone(),
            translated: cell.translation().cloned(),
            text: cell.text,
            before: self.before,
            after: self.before,
            bytes_added: 0,
            has_own_scale: self.has_own_scale,
            other_variables: Vec::new(),
            outcome,
            transcript: std::mem::take(&mut self.transcript),
            assignments: Vec::new(),
            stored: StoredResults::default(),
            totals: Vec::new(),
            elapsed: self.asking_since.unwrap_or_else(Instant::now).duration_since(self.since),
        })
    }
}

fn run_cells(
    context: &TaskContext<Progress>,
    answers: &Receiver<Option<String>>,
    mut evaluator: Evaluator,
    plan: Vec<Planned>,
    mut prover: Option<Prover>,
    unclaimed: &AtomicUsize,
) {
    let deadline = context.deadline(QUICK);
    for (cell, is_state_wanted) in plan {
        let shared = Arc::<Mutex<CellTranscript>>::default();
        context.send(Progress::Started(shared.clone(), Instant::now()));
        let mut screen = ScreenObserver { context, answers, time_asking: Duration::ZERO };
        let mut run = evaluator.run(&cell, &shared, &mut screen);
        let outcome = run.outcome;
        if outcome == CellOutcome::Interrupted || context.is_interrupted() {
            return;
        }
        run.elapsed = run.elapsed.saturating_sub(screen.time_asking);
        let check = prover.as_mut().and_then(|prover| prover.check(&run, &deadline));
        prover.take_if(|_| check.is_none());
        if let (Some(prover), Some(check)) = (&mut prover, &check)
            && let Some(trial) = prover.settle(&run, check, &deadline)
        {
            return context.send(Progress::Ended(News::Settled(trial)));
        }
        // Snapshots must not pile up while nothing polls, as when the screen is lent to an editor.
        let has_room = unclaimed.load(Ordering::Relaxed) < snapshots::BUDGET / 2;
        let snapshot = (is_state_wanted && has_room).then(|| evaluator.snapshot());
        run.bytes_added = snapshot.as_ref().map_or(0, |snapshot| footprint(snapshot).added);
        unclaimed.fetch_add(run.bytes_added, Ordering::Relaxed);
        context.send(Progress::Ended(News::Ran((Box::new(run), snapshot, check.map(Box::new)))));
        if outcome == CellOutcome::Halted {
            return;
        }
    }
}

struct ScreenObserver<'a> {
    context: &'a TaskContext<Progress>,
    answers: &'a Receiver<Option<String>>,
    time_asking: Duration,
}

impl Observer for ScreenObserver<'_> {
    fn notify(&mut self) {
        self.context.signal.raise();
    }

    fn ask(&mut self) -> io::Result<Option<String>> {
        let since = Instant::now();
        self.context.send(Progress::Asking);
        let answer = self.answers.recv().map_err(|_| io::ErrorKind::Interrupted)?;
        self.time_asking += since.elapsed();
        Ok(answer)
    }
}
