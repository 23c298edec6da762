//! What the screen and the reports show for a cell: its status and its results.

use std::time::{Duration, Instant};

use bcnb_engine::Diagnostic;

use super::{Answer, Assignment, Runner};
use crate::notebook::{
    Cell, CellId, Chart, Correction, NumberStyle, Output, Printed, Shown, Totals,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    /// A note, or a blank cell.
    #[default]
    Inert,
    /// Its text has changed since it last ran, or it has never run.
    Edited,
    /// Something above changed.
    Stale,
    /// It is stale, but its last run took over a second, so it runs only when the user asks.
    Held,
    /// Stale, and about to run.
    Queued,
    Running {
        since: Instant,
    },
    /// Waiting in `read()`.
    Asking,
    Done,
    /// Ran, with at least one error.
    Failed,
    /// The user stopped it. It is skipped until it is edited or run again.
    Interrupted,
    /// Ran up to a `quit` or `halt`.
    Halted,
    /// A cell above halted.
    Unreached,
}

impl Status {
    /// Whether the output shown is from an earlier run.
    pub fn is_stale(self) -> bool {
        matches!(self, Self::Edited | Self::Stale | Self::Held | Self::Queued)
    }

    /// Whether the cell ran from the present state to its end, or to a `quit` or `halt`.
    pub fn is_current(self) -> bool {
        matches!(self, Self::Done | Self::Failed | Self::Halted)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct CellView<'a> {
    pub status: Status,
    /// The output, which grows while the cell runs. A stale cell has that of its last run, or the
    /// file's.
    pub output: &'a Output,
    /// Errors, warnings and hints. Their spans refer to the text that ran, so they do not fit an
    /// `Edited` cell.
    pub diagnostics: &'a [Diagnostic],
    /// The answers that this output used.
    pub answers: &'a [Answer],
    /// The values that the text assigned, if it is current and met no error.
    pub assignments: &'a [Assignment],
    /// How long the last run took, less the time spent asking.
    pub elapsed: Option<Duration>,
    /// The digit check's findings, ascending by number.
    pub doubts: &'a [Correction],
    /// Once the cell's plots are sampled: each chart that they make, or why there is none.
    pub charts: &'a [Result<Chart, String>],
    /// One for each array, if the cell is pasted data.
    pub totals: &'a [Totals],
    /// The live result of an `Edited` cell, on one line.
    pub preview: Option<&'a Output>,
    /// The bc that typed text stands for. For an `Edited` cell it comes with the live result.
    pub bc: Option<&'a str>,
}

impl CellView<'_> {
    pub(super) fn empty(status: Status) -> Self {
        static NO_OUTPUT: Output = Output::new();
        Self {
            status,
            output: &NO_OUTPUT,
            diagnostics: &[],
            answers: &[],
            assignments: &[],
            elapsed: None,
            doubts: &[],
            charts: &[],
            totals: &[],
            preview: None,
            bc: None,
        }
    }

    /// One of the output's numbers as it is shown, with the digit check's marks if it is current.
    pub fn shown<'a>(&self, printed: Printed<'a>, style: NumberStyle) -> Shown<'a> {
        style.printed(printed, self.doubt(printed.index).filter(|_| !self.status.is_stale()))
    }

    /// The digit check's finding for the printed number with this index.
    pub fn doubt(&self, number: usize) -> Option<&Correction> {
        let index = self.doubts.binary_search_by_key(&number, |doubt| doubt.number).ok()?;
        self.doubts.get(index)
    }
}

impl Runner {
    pub fn view<'a>(&'a self, cells: &'a [Cell], id: CellId) -> CellView<'a> {
        let Some(index) = self.position(id) else {
            return CellView::empty(Status::Inert);
        };
        let (slot, cell) = (&self.slots[index], &cells[index]);
        let mut view = CellView::empty(slot.status);
        let transcript = match slot.status {
            Status::Inert | Status::Unreached => return view,
            Status::Running { .. } | Status::Asking => {
                self.worker.as_ref().map(|worker| &worker.transcript)
            }
            _ => slot.run.as_ref().map(|run| &run.transcript),
        };
        if let Some(transcript) = transcript {
            view.output = &transcript.output;
            view.diagnostics = &transcript.diagnostics;
            view.answers = &transcript.answers;
        } else if let Some((_, output)) = &slot.from_file {
            view.output = output;
        }
        if let Some(run) = slot.run.as_ref().filter(|_| slot.status == Status::Done) {
            view.assignments = &run.assignments;
        }
        view.elapsed = slot.run.as_ref().map(|run| run.elapsed);
        if let Some(check) = self.shown_check(index) {
            view.doubts = &check.doubts;
            view.diagnostics = check.diagnostics.as_deref().unwrap_or(view.diagnostics);
        }
        view.totals = slot.run.as_ref().map_or(&[], |run| &run.totals);
        view.bc = cell.bc_under_text().filter(|bc| !bc.is_empty());
        view.charts = self.charts(index, cell);
        if let Some(preview) = &self.preview
            && self.first_stale == Some(index)
            && slot.status == Status::Edited
            && preview.is_of(cell, self.id_before(index))
        {
            (view.preview, view.bc) = (preview.line.as_ref(), preview.bc.as_deref());
        }
        view
    }
}
