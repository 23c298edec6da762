//! Changes to a cell's text that the notebook proposes: rewrites of everyday notation, and fixes.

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

    /// Whether the cell is about to run or is running, so that its fixes are still to come.
    pub fn awaits_result(&self, id: CellId) -> bool {
        matches!(self.view(id).status, Status::Queued | Status::Running { .. })
    }
}
