//! What the screen and the reports show for a cell: its status and its results.

use std::time::{Duration, Instant};

use bcnb_engine::Diagnostic;

use super::prover::QUICK;
use super::{Answer, Assignment, Runner};
use crate::notebook::text::is_same_text;
use crate::notebook::{
    Accuracy, Cell, CellId, Chart, NumberStyle, Output, Printed, Shown, Sign, Totals,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offer {
    /// To let the notebook choose the scale.
    AutomaticScale,
    /// To check with no limit on the time.
    FullCheck,
    /// To stop doing that.
    StopCheck,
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
    /// Where an `Interrupted` cell was, and in which calls.
    pub interruption: Option<&'a Diagnostic>,
    /// The answers that this output used.
    pub answers: &'a [Answer],
    /// The values that the text assigned, if it met no error. A stale cell has those of its last run.
    pub assignments: &'a [Assignment],
    /// How long the last run took, less the time spent asking.
    pub elapsed: Option<Duration>,
    /// The verdicts on the output's numbers and on the assignments. They
    /// are `None` if verdicts are off or the output is stale, and empty until they arrive.
    pub(super) verdicts: Option<(&'a [Accuracy], &'a [Accuracy])>,
    pub(super) preview_verdicts: &'a [Accuracy],
    pub(super) is_scale_automatic: bool,
    pub awaits_verdict: bool,
    /// What the notebook can do about a number that is not proved, if the cursor is at this cell.
    pub offer: Option<Offer>,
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
            interruption: None,
            answers: &[],
            assignments: &[],
            elapsed: None,
            verdicts: None,
            preview_verdicts: &[],
            is_scale_automatic: false,
            awaits_verdict: false,
            offer: None,
            charts: &[],
            totals: &[],
            preview: None,
            bc: None,
        }
    }

    /// `style`, as it applies to this cell.
    fn style(&self, style: NumberStyle) -> NumberStyle {
        NumberStyle { is_scale_automatic: self.is_scale_automatic, ..style }
    }

    /// One of the output's numbers as it is shown, with its verdict.
    pub fn shown<'a>(&self, printed: Printed<'a>, style: NumberStyle) -> Shown<'a> {
        let accuracy =
            self.verdicts.map(|(all, _)| all.get(printed.index).unwrap_or(&Accuracy::Unproved));
        self.style(style).printed(printed, accuracy)
    }

    /// The scientific form that goes beside a very large or small number that is proved.
    pub fn magnitude(&self, printed: Printed<'_>, style: NumberStyle) -> Option<Shown<'static>> {
        let mut magnitude = self.style(style).magnitude(printed)?;
        magnitude.sign = magnitude.sign.max(self.shown(printed, style).sign);
        (magnitude.sign <= Sign::Near).then_some(magnitude)
    }

    /// As [`shown`](Self::shown), for a number of the live result.
    pub fn shown_live<'a>(&self, printed: Printed<'a>, style: NumberStyle) -> Shown<'a> {
        self.style(style).printed(printed, self.preview_verdicts.get(printed.index))
    }

    /// The value of the assignment with this index, with its verdict.
    pub fn assigned(&self, index: usize, style: NumberStyle) -> Shown<'static> {
        let Assignment { value, kind, .. } = &self.assignments[index];
        let accuracy = self.verdicts.map(|(_, all)| all.get(index).unwrap_or(&Accuracy::Unproved));
        self.style(style).judged(value, kind, accuracy)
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
            // Its output may yet be replaced by that of another scale.
            Status::Running { since } if since.elapsed() < QUICK => return view,
            Status::Running { .. } | Status::Asking => {
                self.worker.as_ref().map(|worker| &worker.transcript)
            }
            _ => slot.run.as_ref().map(|run| &run.transcript),
        };
        if let Some(transcript) = transcript {
            view.output = &transcript.output;
            view.diagnostics = &transcript.diagnostics;
            view.answers = &transcript.answers;
        } else if let Some((_, output)) = slot.from_file.as_deref() {
            view.output = output;
        }
        if let Some(run) = slot.run.as_ref().filter(|run| match slot.status {
            Status::Stale | Status::Held | Status::Queued => {
                is_same_text(&run.text, &cell.text) && run.transcript.first_error().is_none()
            }
            status => status == Status::Done,
        }) {
            view.assignments = &run.assignments;
        }
        view.interruption =
            slot.interruption.as_ref().filter(|_| slot.status == Status::Interrupted);
        view.elapsed = slot.run.as_ref().map(|run| run.elapsed);
        let above = || self.runs_above(index).next().map(|(_, run)| run);
        let run = slot.current_run().or_else(above);
        let has_own_scale = run.map_or(self.start.has_own_scale, |run| run.has_own_scale);
        view.is_scale_automatic = self.origin.style(has_own_scale).is_scale_automatic;
        self.add_verdicts(index, &mut view);
        view.totals = slot.run.as_ref().map_or(&[], |run| &run.totals);
        view.bc = cell.bc_under_text().filter(|bc| !bc.is_empty());
        view.charts = self.charts(index, cell);
        if let Some(preview) = &self.preview
            && self.first_stale == Some(index)
            && slot.status == Status::Edited
            && preview.is_of(cell, self.id_before(index))
        {
            view.bc = preview.bc.as_deref();
            if let Some((line, verdicts)) = &preview.line {
                (view.preview, view.preview_verdicts) = (Some(line), verdicts);
            }
        }
        view
    }
}
