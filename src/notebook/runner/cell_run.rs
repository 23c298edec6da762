//! One finished run of a cell, and the states of the session before and after it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::{Number, Options, Session, Snapshot};

use super::assignments::Assignment;
use super::recorder::{CellOutcome, CellTranscript};
use crate::notebook::text::is_same_text;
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
    /// Whether a cell or a library has set `scale`, so that it is the person's.
    pub has_own_scale: bool,
}

impl State {
    /// A later state of the same notebook: the one after `run`.
    pub fn after(&self, run: &CellRun, snapshot: Snapshot) -> Self {
        Self {
            id: run.after,
            snapshot,
            options: self.options.clone(),
            has_own_scale: run.has_own_scale,
        }
    }

    /// The state before the first cell. Hints are on, and sessions resumed from it keep them on.
    pub fn initial(id: StateId, options: &Options) -> Self {
        let mut options = options.clone();
        options.watch = true;
        Self {
            id,
            snapshot: Session::new(&options).snapshot(),
            options: Arc::new(options),
            has_own_scale: false,
        }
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
    /// As in the state after it.
    pub has_own_scale: bool,
    pub outcome: CellOutcome,
    pub transcript: CellTranscript,
    pub assignments: Vec<Assignment>,
    /// The other variables that its statements write, with the values that it left.
    pub other_variables: Vec<(Box<str>, Number)>,
    pub stored: StoredResults,
    pub totals: Vec<Totals>,
    pub elapsed: Duration,
}

impl CellRun {
    /// Whether the cell still has the text, the meaning and the answers that this run took.
    pub fn is_of(&self, cell: &Cell) -> bool {
        let used = self.transcript.answers.iter().map(|answer| &answer.text);
        is_same_text(&self.text, &cell.text)
            && self.translated.as_ref() == cell.translation()
            && used.clone().eq(cell.answers.iter().take(used.len()))
    }
}
