//! The thread that runs a stretch of cells, and the screen's handle on it.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use bcnb_engine::{Dialect, Session, Snapshot};

use super::evaluate::{Audience, Ending, Recorder, Transcript};
use crate::notebook::task::{Link, Signal, Task, lock};
use crate::notebook::{Cell, CellId, Saved, Status};

/// Names a state by everything that led to it. Runs are deterministic, so a cell that ran from a
/// state with this id need not run from it again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateId(u64);

impl StateId {
    pub fn of(history: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        history.hash(&mut hasher);
        Self(hasher.finish())
    }
}

#[derive(Clone)]
pub struct State {
    pub id: StateId,
    pub snapshot: Snapshot,
}

/// One run of one cell.
pub struct Run {
    pub cell: CellId,
    pub text: Arc<str>,
    pub before: StateId,
    pub after: State,
    pub ending: Ending,
    pub transcript: Transcript,
    pub saved: Saved,
    pub elapsed: Duration,
}

impl Run {
    /// Whether the cell still has the text and the answers that this run took.
    pub fn is_of(&self, cell: &Cell) -> bool {
        let used = self.transcript.answers.iter().map(|answer| &answer.text);
        self.text == cell.text && used.clone().eq(cell.answers.iter().take(used.len()))
    }
}

enum News {
    Started(Arc<Mutex<Transcript>>, Instant),
    Asking,
    Ran(Arc<Run>),
}

pub struct Worker {
    task: Task<News>,
    answers: Sender<Option<String>>,
    /// The cell that is running, then those to follow, as the thread was given them.
    cells: VecDeque<Cell>,
    /// What the running cell started from.
    before: State,
    shared: Option<Arc<Mutex<Transcript>>>,
    /// Our copy of `shared`, to be read without a lock.
    pub transcript: Transcript,
    since: Instant,
    asking_since: Option<Instant>,
}

impl Worker {
    pub fn start(signal: &Arc<Signal>, before: &State, cells: Vec<Cell>, dialect: Dialect) -> Self {
        let (answers, answered) = mpsc::channel();
        let (state, plan) = (before.clone(), cells.clone());
        Self {
            task: Task::spawn("cells", signal, move |link| {
                run_cells(link, &answered, state, &plan, dialect)
            }),
            answers,
            cells: cells.into(),
            before: before.clone(),
            shared: None,
            transcript: Transcript::default(),
            since: Instant::now(),
            asking_since: None,
        }
    }

    /// Whether the thread is at this very cell, from this very state.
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
    pub fn take(&mut self) -> Vec<Arc<Run>> {
        let mut runs = Vec::new();
        for news in self.task.take() {
            match news {
                News::Started(shared, since) => (self.shared, self.since) = (Some(shared), since),
                News::Asking => self.asking_since = Some(Instant::now()),
                News::Ran(run) => {
                    self.cells.pop_front();
                    self.before = run.after.clone();
                    if run.ending == Ending::Halted {
                        self.cells.clear();
                    }
                    (self.shared, self.transcript) = (None, Transcript::default());
                    self.since = Instant::now();
                    runs.push(run);
                }
            }
        }
        if let Some(shared) = &self.shared {
            self.transcript.catch_up(&lock(shared));
        }
        if self.task.has_ended() {
            // A cell is left only if the thread died. Unmarked, it would be started again for ever.
            runs.extend(self.give_up());
        }
        runs
    }

    /// Gives the line, or the end of input, to the cell that asks, and says which that is.
    pub fn answer(&mut self, line: Option<&str>) -> Option<CellId> {
        self.since += self.asking_since.take()?.elapsed();
        let cell = self.cells.front_mut()?;
        cell.answers.extend(line.map(str::to_owned));
        self.answers.send(line.map(str::to_owned)).ok()?;
        Some(cell.id)
    }

    /// The running cell as interrupted, with the state from before it. Drop the worker next.
    pub fn give_up(&mut self) -> Option<Arc<Run>> {
        let cell = std::mem::take(&mut self.cells).pop_front()?;
        Some(Arc::new(Run {
            cell: cell.id,
            text: cell.text,
            before: self.before.id,
            after: self.before.clone(),
            ending: Ending::Interrupted,
            transcript: std::mem::take(&mut self.transcript),
            saved: Saved::default(),
            elapsed: self.asking_since.unwrap_or_else(Instant::now).duration_since(self.since),
        }))
    }
}

fn run_cells(
    link: &Link<News>,
    answers: &Receiver<Option<String>>,
    state: State,
    cells: &[Cell],
    dialect: Dialect,
) {
    let mut session = Session::resume(&state.snapshot);
    session.set_interrupt(link.interrupt.clone());
    let mut before = state.id;
    for cell in cells {
        let (shared, since) = (Arc::<Mutex<Transcript>>::default(), Instant::now());
        link.send(News::Started(shared.clone(), since));
        let mut screen = Screen { link, answers, time_asking: Duration::ZERO };
        let (ending, saved) = Recorder::new(&shared, &cell.answers, &mut screen).run(
            &mut session,
            cell.id,
            &cell.text,
            dialect,
        );
        if ending == Ending::Interrupted || link.is_interrupted() {
            return;
        }
        let elapsed = since.elapsed().saturating_sub(screen.time_asking);
        // A copy, since the screen may be catching up with the shared one until it gets this run.
        let transcript = lock(&shared).clone();
        let id = StateId::of((before, cell.id, &cell.text, transcript.answer_texts()));
        let after = State { id, snapshot: session.snapshot() };
        let text = cell.text.clone();
        link.send(News::Ran(Arc::new(Run {
            cell: cell.id,
            text,
            before,
            after,
            ending,
            transcript,
            saved,
            elapsed,
        })));
        if ending == Ending::Halted {
            return;
        }
        before = id;
    }
}

struct Screen<'a> {
    link: &'a Link<News>,
    answers: &'a Receiver<Option<String>>,
    time_asking: Duration,
}

impl Audience for Screen<'_> {
    fn notify(&mut self) {
        self.link.signal.raise();
    }

    fn ask(&mut self) -> io::Result<Option<String>> {
        let since = Instant::now();
        self.link.send(News::Asking);
        let answer = self.answers.recv().map_err(|_| io::ErrorKind::Interrupted)?;
        self.time_asking += since.elapsed();
        Ok(answer)
    }
}
