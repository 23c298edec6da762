//! Changes to a cell's text that the notebook proposes: rewrites of everyday notation, and fixes.

use std::time::{Duration, Instant};

use bcnb_engine::{Diagnostic, Fix};

use super::Notebook;
use crate::notebook::{CellId, Status};

impl Notebook {
    /// With rewriting off, each rewrite is offered as a fix once its cell has run.
    pub fn set_rewriting(&mut self, on: bool) {
        self.runner.rewrites = on;
    }

    /// `text` rewritten as bc for this cell. `None` unless it has unambiguous everyday notation.
    pub fn rewritten(&self, id: CellId, text: &str) -> Option<String> {
        self.runner.rewritten(self.index_of(id)?, self.cells(), text)
    }

    /// The first of the cell's diagnostics whose fixes can be applied now.
    pub fn fixable(&self, id: CellId) -> Option<&Diagnostic> {
        let is_current = |id: CellId| self.view(id).status.is_current();
        let can_apply = |fix: &Fix| is_current(id) && is_current(fix.source.into());
        let has_fixes = |diagnostic: &&Diagnostic| diagnostic.fixes.first().is_some_and(can_apply);
        self.view(id).diagnostics.iter().find(has_fixes)
    }

    /// Waits briefly for a cell that has just started, so that a key typed right after Enter sees
    /// its result.
    pub fn wait_briefly_for(&mut self, id: CellId) {
        const PATIENCE: Duration = Duration::from_millis(200);
        let start = Instant::now();
        while matches!(self.view(id).status, Status::Queued | Status::Running { .. })
            && start.elapsed() < PATIENCE
        {
            std::thread::sleep(Duration::from_millis(1));
            self.poll_runner();
        }
    }
}
