//! The verdicts as the screen and the reports get them: on a cell, on the variables, and on a text
//! that is no cell.

use std::sync::Arc;

use bcnb_engine::unstable::{Kind, Proof, Scope, Truth, Unchecked};
use bcnb_engine::{Diagnostic, DiagnosticKind, Number, Severity, SourceId};

use super::cell_run::{CellRun, State};
use super::check::Check;
use super::checking::{BUDGET, Checked};
use super::origin::Origin;
use super::{CellOutcome, CellView, Offer, Runner};
use crate::notebook::task::Deadline;
use crate::notebook::text::head;
use crate::notebook::{Accuracy, Cell, CellId, NumberStyle, Output, Printed, Shown};

/// The most bytes of a step's text that a message quotes.
const LONGEST_QUOTE: usize = 40;

/// The verdicts on the variables and arrays of one state.
#[derive(Clone)]
pub struct Verdicts {
    style: NumberStyle,
    scope: Option<Arc<Scope>>,
    /// The scale that the notebook chose, if the person has since set another.
    earlier_scale: Option<u32>,
    /// `None` if verdicts are off. The inner one is `None` until the proof arrives.
    proof: Option<Option<Proof>>,
}

impl Verdicts {
    pub fn is_scale_automatic(&self) -> bool {
        self.style.is_scale_automatic
    }

    /// A variable as it is shown, with its kind and its verdict.
    pub fn variable(&self, name: &str, number: &Number, style: NumberStyle) -> Shown<'static> {
        let kind = self.scope.as_ref().map(|scope| scope.kind_of(name)).unwrap_or_default();
        self.show(number, &kind, style, |proof| proof.variable(name, number))
    }

    pub fn element(
        &self,
        name: &str,
        index: usize,
        number: &Number,
        style: NumberStyle,
    ) -> Shown<'static> {
        self.show(number, &Kind::default(), style, |proof| proof.element(name, index, number))
    }

    fn show(
        &self,
        number: &Number,
        kind: &Kind,
        style: NumberStyle,
        truth: impl Fn(&Proof) -> Truth,
    ) -> Shown<'static> {
        // A value that is left from the automatic scale is still shown as it was there.
        let is_scale_automatic =
            self.style.is_scale_automatic || Some(number.scale()) == self.earlier_scale;
        let style = NumberStyle { is_scale_automatic, ..style };
        let accuracy = self.proof.as_ref().map(|proof| match proof {
            Some(proof) => style.judge_value(number, kind, &truth(proof)),
            None => Accuracy::Unproved,
        });
        style.judged(number, kind, accuracy.as_ref())
    }
}

/// What it takes to judge a live result or a note's value. No file holds those, so where the scale is
/// automatic they show their true values.
#[derive(Clone)]
pub struct Judging {
    origin: Origin,
    /// As [`Runner::proof_before`] gives it.
    before: Option<Option<Proof>>,
}

/// It follows from the state, which a request compares.
impl PartialEq for Judging {
    fn eq(&self, other: &Self) -> bool {
        self.origin.format == other.origin.format
    }
}

impl Judging {
    pub fn awaits_proof(&self) -> bool {
        self.before.is_none()
    }

    pub fn value(
        &self,
        expression: &str,
        number: &Number,
        kind: &Kind,
        state: &State,
        deadline: &Deadline,
    ) -> Accuracy {
        // A function may print too, so the value is not known by its place in the output.
        let proof = self.prove(&format!("bcnb_value = ({expression})"), &[], deadline);
        self.mend(
            proof.map(|proof| proof.variable("bcnb_value", number)),
            number,
            kind,
            state.has_own_scale,
        )
    }

    /// `line` is the last that `run` printed, or else shows the one variable that it changed.
    pub fn line(&self, run: &CellRun, line: &Output, deadline: &Deadline) -> Vec<Accuracy> {
        let proof = self.prove(&run.bc, &run.transcript.answer_texts(), deadline);
        let first = run.transcript.output.numbers().len().checked_sub(line.numbers().len());
        let judge = |printed: Printed<'_>| {
            let truth = proof.as_ref().map(|proof| match first {
                Some(first) => proof.printed(first + printed.index, printed.number),
                None => proof
                    .variable(line.text().split(' ').next().unwrap_or_default(), printed.number),
            });
            match truth {
                Some(truth) if printed.base != 10 => {
                    NumberStyle::judge_text(printed.text, printed.number, printed.base, &truth).0
                }
                truth => {
                    self.mend(truth, printed.number, &printed.expression.kind, run.has_own_scale)
                }
            }
        };
        line.numbers().map(judge).collect()
    }

    fn prove(&self, text: &str, answers: &[String], deadline: &Deadline) -> Option<Proof> {
        let before = self.before.clone()?.unwrap_or_else(|| self.origin.first_proof());
        before.then(SourceId::default(), text, answers, &deadline.stop).ok()
    }

    fn mend(
        &self,
        truth: Option<Truth>,
        number: &Number,
        kind: &Kind,
        has_own_scale: bool,
    ) -> Accuracy {
        truth.map_or(Accuracy::Unproved, |truth| {
            self.origin.style(has_own_scale).mend(number, kind, &truth).0
        })
    }
}

impl Check {
    /// The message on its finding, unless one of the run's own is about the same step.
    pub fn message<'a>(
        &self,
        run: &CellRun,
        cell: impl Fn(CellId) -> Option<&'a Cell>,
    ) -> Option<Diagnostic> {
        let mut message = Diagnostic::internal(run.cell.into(), "");
        message.severity = Severity::Warning;
        if let Some(failure) = &self.failure {
            message.cause = format!("not checked: internal error: {failure}");
            return Some(message);
        }
        let finding = self.finding.as_ref().filter(|_| run.outcome != CellOutcome::Panicked)?;
        let (step, mut place) = (&finding.step, finding.step.location.clone());
        let translated = |source: SourceId| cell(source.into())?.translation();
        translated(place.source).inspect(|it| it.relocate(&mut place));
        let is_about_step = |other: &Diagnostic| {
            let (other, span) = (&other.location, &place.span);
            other.source == place.source
                && other.span.start < span.end
                && span.start < other.span.end
        };
        let subject =
            if CellId::from(place.source) == run.cell { "it" } else { "it rests on a cell that" };
        message.kind = DiagnosticKind::Math;
        if Unchecked::Interrupted.explains(step) {
            message.cause =
                format!("not checked: {subject} takes over {} seconds to check", BUDGET.as_secs());
            message.severity = Severity::Hint;
        } else if Unchecked::OutOfMemory.explains(step) {
            message.cause = format!("not checked: {subject} takes over 256 MiB to check");
            message.severity = Severity::Hint;
        } else if run
            .transcript
            .diagnostics
            .iter()
            .any(|it| !it.fixes.is_empty() && is_about_step(it))
        {
            return None;
        } else {
            message.location = place.clone();
            let text = cell(place.source.into()).and_then(|cell| cell.text.get(place.span.clone()));
            message.cause = match text {
                Some(text) if text.len() <= LONGEST_QUOTE => format!("`{text}` {}", step.reason()),
                Some(text) => format!("`{}...` {}", head(text, LONGEST_QUOTE), step.reason()),
                None => format!("a step in the definitions {}", step.reason()),
            };
            message.cause.extend(step.turn.map(|turn| format!(", on turn {turn}")));
            message.cause.extend(finding.correction.iter().flat_map(|it| ["; ", it]));
            message.fixes.extend(finding.fix.clone());
            message
                .fixes
                .retain_mut(|fix| translated(fix.source).is_some_and(|it| it.relocate_fix(fix)));
            if finding.is_slight {
                message.severity = Severity::Hint;
            }
        }
        Some(message)
    }
}

impl Runner {
    /// `None` if verdicts are off.
    pub(super) fn judging(&self, index: usize) -> Option<Judging> {
        self.shows_verdicts()
            .then(|| Judging { origin: self.origin.clone(), before: self.proof_before(index) })
    }

    /// Of the state after this cell, or else before the first.
    pub fn verdicts_after(&self, cell: Option<CellId>) -> Verdicts {
        let slot = cell.and_then(|id| self.slots.get(self.position(id)?));
        let run = slot.and_then(|slot| slot.current_run());
        let proof = match slot {
            Some(slot) => slot.current_check().map(|checked| checked.check.proof.clone()),
            None => Some(self.origin.proof.clone()),
        };
        let below = cell.and_then(|id| self.position(id)).map_or(0, |index| index + 1);
        Verdicts {
            scope: run.and_then(|run| Some(run.translated.as_ref()?.after.clone())),
            earlier_scale: self
                .origin
                .scale
                .filter(|&scale| scale != self.snapshot_before(below).0.scale()),
            style: self.origin.style(run.map_or(self.start.has_own_scale, |run| run.has_own_scale)),
            proof: self.shows_verdicts().then_some(proof),
        }
    }

    pub(super) fn add_verdicts<'a>(&'a self, index: usize, view: &mut CellView<'a>) {
        let slot = &self.slots[index];
        if !self.shows_verdicts() || view.status.is_stale() {
            return;
        }
        view.verdicts = Some((&[], &[]));
        let Some(Checked { check, diagnostics }) = slot.current_check() else {
            view.awaits_verdict = view.status.is_current();
            view.offer =
                (view.awaits_verdict && self.checking.is_patient && self.is_at_cursor(index))
                    .then_some(Offer::StopCheck);
            return;
        };
        view.verdicts = Some((&check.printed, &check.assigned));
        view.awaits_verdict =
            check.faults > 0 && view.is_scale_automatic && self.checking.is_working();
        // A slight fault is spoken of only at the cursor, or an older notebook would be full of them.
        let is_slight = check.finding.as_ref().is_some_and(|finding| finding.is_slight);
        if !diagnostics.is_empty() && (!is_slight || self.is_at_cursor(index)) {
            view.diagnostics = diagnostics;
            let run = slot.current_run().filter(|_| self.is_at_cursor(index));
            view.offer = run.and_then(|run| self.offer(run, check, view));
        }
    }

    fn is_at_cursor(&self, index: usize) -> bool {
        let nearest =
            self.in_view.cell.and_then(|id| self.runs_above(self.position(id)? + 1).next());
        nearest.is_some_and(|(slot, _)| std::ptr::eq(slot, &self.slots[index]))
    }

    fn offer(&self, run: &CellRun, check: &Check, view: &CellView<'_>) -> Option<Offer> {
        let step = &check.finding.as_ref()?.step;
        if Unchecked::OutOfMemory.explains(step) {
            None
        } else if view.awaits_verdict {
            self.checking.is_patient.then_some(Offer::StopCheck)
        } else if Unchecked::Interrupted.explains(step)
            || view.is_scale_automatic && self.checking.is_scale_unsure
        {
            Some(Offer::FullCheck)
        } else {
            (self.origin.scale.is_none() && !run.has_own_scale).then_some(Offer::AutomaticScale)
        }
    }
}
