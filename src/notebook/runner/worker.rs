//! The worker: a thread that runs consecutive cells, and the runner's handle on it.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use bcnb_engine::Diagnostic;

use super::Status;
use super::cell_run::{CellRun, State, StateId};
use super::evaluate::Evaluator;
use super::recorder::{CellOutcome, CellTranscript, Observer};
use super::review::Place;
use crate::notebook::document::OutputSummary;
use crate::notebook::task::{Signal, Task, TaskContext, lock};
use crate::notebook::{Cell, CellId, StoredResults};

enum Progress {
    Started(Arc<Mutex<CellTranscript>>, Instant),
    Asking,
    Ran(Arc<CellRun>),
}

pub struct Worker {
    task: Task<Progress>,
    answers: Sender<Option<String>>,
    /// The running cell and the queued ones, as they were when the thread started.
    cells: VecDeque<Cell>,
    /// What the running cell started from.
    before: State,
    /// The running cell's transcript, which the thread appends to.
    shared: Option<Arc<Mutex<CellTranscript>>>,
    /// A copy of `shared` that can be read without a lock.
    pub transcript: CellTranscript,
    since: Instant,
    asking_since: Option<Instant>,
}

impl Worker {
    pub fn start(signal: &Arc<Signal>, before: &State, cells: Vec<Cell>, place: Place) -> Self {
        let (answers, answered) = mpsc::channel();
        let (state, plan) = (before.clone(), cells.clone());
        Self {
            task: Task::spawn("cells", signal, move |context| {
                run_cells(context, &answered, state, &plan, place)
            }),
            answers,
            cells: cells.into(),
            before: before.clone(),
            shared: None,
            transcript: CellTranscript::default(),
            since: Instant::now(),
            asking_since: None,
        }
    }

    /// Whether the thread is running this cell, unchanged, from this state.
    pub fn is_running(&self, cell: &Cell, before: StateId) -> bool {
        self.before.id == before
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
    pub fn poll(&mut self) -> Vec<Arc<CellRun>> {
        let mut runs = Vec::new();
        for progress in self.task.take() {
            match progress {
                Progress::Started(shared, since) => {
                    (self.shared, self.since) = (Some(shared), since)
                }
                Progress::Asking => self.asking_since = Some(Instant::now()),
                Progress::Ran(run) => {
                    self.cells.pop_front();
                    self.before = run.after.clone();
                    if run.outcome == CellOutcome::Halted {
                        self.cells.clear();
                    }
                    (self.shared, self.transcript) = (None, CellTranscript::default());
                    self.since = Instant::now();
                    runs.push(run);
                }
            }
        }
        if let Some(shared) = &self.shared {
            self.transcript.catch_up(&lock(shared));
        }
        if let Some(failure) = self.task.failure().map(str::to_owned) {
            runs.extend(self.panicked_run(&failure));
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
    pub fn interrupt(mut self) -> Option<Arc<CellRun>> {
        self.unfinished_run(CellOutcome::Interrupted).map(Arc::new)
    }

    /// The running cell's run, ended by an internal error. The cells below get a new worker.
    fn panicked_run(&mut self, failure: &str) -> Option<Arc<CellRun>> {
        let mut run = self.unfinished_run(CellOutcome::Panicked)?;
        let mut error = Diagnostic::internal(run.cell.into(), format!("internal error: {failure}"));
        error.hint = Some("this is a fault in bcnb, and the cell had no effect".to_owned());
        // It goes first, since the screen shows only the first few.
        run.transcript.diagnostics.insert(0, error);
        run.stored = OutputSummary::default().finish(&run.transcript.diagnostics);
        run.after.id = StateId::of((run.before, run.cell, &run.text));
        Some(Arc::new(run))
    }

    /// The running cell's output so far, with the state from before it. No cell is left to run.
    fn unfinished_run(&mut self, outcome: CellOutcome) -> Option<CellRun> {
        let cell = std::mem::take(&mut self.cells).pop_front()?;
        Some(CellRun {
            cell: cell.id,
            text: cell.text,
            before: self.before.id,
            after: self.before.clone(),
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
    state: State,
    cells: &[Cell],
    place: Place,
) {
    let mut evaluator = Evaluator::resume(context, &state);
    evaluator.place = place;
    for cell in cells {
        let shared = Arc::<Mutex<CellTranscript>>::default();
        context.send(Progress::Started(shared.clone(), Instant::now()));
        let mut screen = ScreenObserver { context, answers, time_asking: Duration::ZERO };
        let mut run = evaluator.run(cell, &shared, &mut screen);
        let outcome = run.outcome;
        if outcome == CellOutcome::Interrupted || context.is_interrupted() {
            return;
        }
        run.elapsed = run.elapsed.saturating_sub(screen.time_asking);
        context.send(Progress::Ran(Arc::new(run)));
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
