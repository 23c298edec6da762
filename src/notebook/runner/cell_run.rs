//! One finished run of a cell, and the states of the session before and after it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::{Options, Session, Snapshot};

use super::assignments::Assignment;
use super::recorder::{CellOutcome, CellTranscript};
use crate::notebook::{Cell, CellId, StoredResults, Totals, Translated};

/// Identifies a state by a hash of everything that led to it. Runs are deterministic, so a cell
/// that ran from a state with this id need not run from it again.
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
    pub options: Arc<Options>,
}

impl State {
    /// The state before the first cell. Hints are on, and sessions resumed from it keep them on.
    pub fn initial(id: StateId, options: &Options) -> Self {
        let mut options = options.clone();
        options.watch = true;
        Self { id, snapshot: Session::new(&options).snapshot(), options: Arc::new(options) }
    }
}

/// One run of one cell.
pub struct CellRun {
    pub cell: CellId,
    pub text: Arc<str>,
    /// What ran.
    pub bc: Arc<str>,
    pub translated: Option<Arc<Translated>>,
    pub before: StateId,
    pub after: StateId,
    /// The memory that the snapshot after it took, beyond that of the one before.
    pub bytes_added: usize,
    pub path: u64,
    pub outcome: CellOutcome,
    pub transcript: CellTranscript,
    pub assignments: Vec<Assignment>,
    pub stored: StoredResults,
    pub totals: Vec<Totals>,
    pub elapsed: Duration,
}

impl CellRun {
    /// Whether the cell still has the text, the meaning and the answers that this run took.
    pub fn is_of(&self, cell: &Cell) -> bool {
        let used = self.transcript.answers.iter().map(|answer| &answer.text);
        self.text == cell.text
            && self.translated.as_ref() == cell.translation()
            && used.clone().eq(cell.answers.iter().take(used.len()))
    }
}
