//! Keeps this instance's recovery file up to date with the open notebook.

use std::io;

use super::Notebook;
use crate::notebook::storage::{Orphan, RecoveryWriter, Storage, UnsavedWork};
use crate::notebook::task::Waker;

/// Dropping this, which a panic also does, writes any pending work and leaves the file in place.
pub struct Recovery {
    writer: RecoveryWriter,
    /// The revision that the writer was last given, and how many of its cells had run.
    kept: Option<(u64, usize)>,
}

impl Recovery {
    pub fn start(storage: &Storage, waker: Waker) -> Self {
        Self { writer: RecoveryWriter::start(storage, waker), kept: None }
    }

    /// Writes an unsaved notebook to the file within a second, or removes the file if the notebook
    /// is saved. Call it after every update: it costs nothing when nothing has changed.
    pub fn keep(&mut self, notebook: &Notebook) {
        let cells_run = notebook.runner.cells_run();
        let state = notebook.is_unsaved().then_some((notebook.revision(), cells_run));
        if !self.writer.is_running() || state == std::mem::replace(&mut self.kept, state) {
            return;
        }
        match state {
            Some(_) => self.writer.keep(UnsavedWork {
                document: notebook.with_results(),
                file: notebook.file.clone(),
                cells_run,
            }),
            None => self.writer.remove(),
        }
    }

    /// Takes over the orphan's file, so that the work stays on disk throughout. Call it after
    /// [`Notebook::recover`].
    pub fn adopt(&mut self, orphan: Orphan, notebook: &Notebook) {
        self.writer.adopt(orphan);
        self.kept = None;
        self.keep(notebook);
    }

    /// Removes the file. Call it when the user leaves on purpose.
    pub fn discard(&mut self) {
        self.writer.remove();
    }

    /// Whether unsaved work is not being kept.
    pub fn is_off(&self) -> bool {
        self.writer.is_off()
    }

    /// The reason why the file could not be written. A lasting failure is reported once.
    pub fn take_error(&mut self) -> Option<io::Error> {
        self.writer.take_error()
    }
}
