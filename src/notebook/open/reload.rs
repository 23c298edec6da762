//! Reads the notebook's file again, and keeps the cells that are still in it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use similar::{Algorithm, capture_diff_slices_deadline};

use super::Notebook;
use crate::notebook::document::without_empty_tail;
use crate::notebook::runner::Demand;
use crate::notebook::storage::read_document;
use crate::notebook::{Cell, OpenError};

/// After this long, cells are paired more roughly, which only makes more of them run again.
const PAIRING_BUDGET: Duration = Duration::from_millis(100);

impl Notebook {
    /// Discards unsaved changes, and takes what the file holds now. A cell that is still there
    /// keeps its id, so nothing above the first change runs again.
    pub fn reload(&mut self) -> Result<(), OpenError> {
        let path = self.path().ok_or(OpenError::Unnamed)?;
        let (mut document, file) = read_document(path, &self.flags)?;
        document.style.generated_seed.clone_from(&self.document.style.generated_seed);
        document.ensure_seed();

        let old = without_empty_tail(&self.document.cells);
        inherit_ids(old, &mut document.cells);
        if let Some(original) = document.original.as_mut().and_then(Arc::get_mut) {
            original.take_ids_of(&document.cells);
        }
        // The empty cells at the end are not in the file, and the cursor may be in one.
        document.cells.extend_from_slice(&self.cells()[old.len()..]);

        (self.document, self.file) = (document, Some(file));
        self.keeper.reopen(&self.document);
        self.follow_settings();
        self.baseline = Some(self.document.clone());
        self.runner.rearrange(&self.document.cells);
        self.runner.demand(0..self.cells().len(), Demand::Needed);
        self.changed();
        Ok(())
    }
}

/// Gives each new cell the id of the old one that has its text, or that it took the place of.
fn inherit_ids(old: &[Cell], new: &mut [Cell]) {
    let texts = |cells: &[Cell]| cells.iter().map(|cell| cell.text.clone()).collect::<Vec<_>>();
    let deadline = Some(Instant::now() + PAIRING_BUDGET);
    for step in capture_diff_slices_deadline(Algorithm::Myers, &texts(old), &texts(new), deadline) {
        for (from, to) in step.old_range().zip(step.new_range()) {
            new[to].id = old[from].id;
        }
    }
}
