//! The background jobs that follow a run: proofs, plots, values in notes, and dropped snapshots.

use super::batch::Batch;
use super::notes::ValueRequest;
use super::route::Route;
use super::sample::ChartsRequest;
use super::{Purpose, Runner};
use crate::notebook::Cell;

#[derive(Default)]
pub struct Background {
    pub plots: Batch<ChartsRequest>,
    pub notes: Batch<ValueRequest>,
    pub snapshots: Batch<Route>,
}

impl Background {
    pub fn is_working(&self) -> bool {
        self.plots.is_working() || self.notes.is_working() || self.snapshots.is_working()
    }
}

impl Runner {
    pub(super) fn start_background(&mut self, cells: &[Cell]) {
        self.start_checking(cells);
        if matches!(self.purpose, Purpose::Screen | Purpose::Report) {
            self.start_plots(cells);
            self.start_notes(cells);
            self.keep_in_view();
        }
        if std::mem::take(&mut self.has_new_snapshots) {
            self.thin_snapshots();
        }
    }

    pub(super) fn poll_background(&mut self) {
        self.poll_notes();
        self.poll_plots();
        self.poll_snapshots();
    }
}
