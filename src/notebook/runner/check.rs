//! The verdicts on one run of a cell, and what to say about them. See docs/trust.md.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bcnb_engine::unstable::{Kind, Proof, Truth, Unchecked};
use bcnb_engine::{Doubt, Fix, Number, Snapshot, Verdict, is_complete};

use super::Assignment;
use super::cell_run::{CellRun, StateId};
use super::origin::Origin;
use super::recorder::CellOutcome;
use crate::notebook::{Accuracy, NumberStyle, Position, Printed};

/// An error for want of places hides all that would follow, so it outweighs any wrong digits.
const FAULTS_OF_AN_ERROR: usize = 1 << 32;

pub struct Check {
    /// The state after the run.
    pub state: StateId,
    pub proof: Proof,
    pub printed: Vec<Accuracy>,
    /// One for each of the run's assignments.
    pub assigned: Vec<Accuracy>,
    /// How many of its numbers and tests are not proved.
    pub faults: usize,
    pub finding: Option<Box<Finding>>,
    pub unchecked: Option<Unchecked>,
    pub failure: Option<Box<str>>,
}

/// The gravest thing that keeps a run from being proved.
pub struct Finding {
    verdict: Verdict,
    pub step: Doubt,
    /// The true value, unless it is unknown or is shown beside its number.
    pub correction: Option<String>,
    /// Whether only late digits are off.
    pub is_slight: bool,
    pub fix: Option<Fix>,
}

impl Check {
    /// Proves the run, which started from the state that `before` is about.
    pub fn of(
        run: &CellRun,
        before: &Proof,
        origin: &Origin,
        stop: &Arc<AtomicBool>,
    ) -> Result<Self, Unchecked> {
        let is_unfinished = run.transcript.first_error().is_some()
            && !is_complete(run.bc.as_bytes(), origin.dialect());
        let has_run = !is_unfinished && run.outcome != CellOutcome::Panicked;
        let text = if has_run { &run.bc } else { "" };
        let proof = before.then(run.cell.into(), text, &run.transcript.answer_texts(), stop)?;
        let mut check = Self::new(run, proof, origin, NumberStyle::judge);
        // Until the person has set the scale, choosing another is the first thing to try.
        if run.has_own_scale {
            check.find_fix(stop);
        }
        Ok(check)
    }

    /// For a run that cannot be proved. `after` is the state that it left.
    pub fn skipping(
        run: &CellRun,
        before: &Proof,
        origin: &Origin,
        after: &Snapshot,
        why: Unchecked,
    ) -> Self {
        let proof = before.skip(run.cell.into(), &run.bc, after, why);
        Self { unchecked: Some(why), ..Self::new(run, proof, origin, NumberStyle::judge) }
    }

    /// For a run whose proof panicked. Nothing that rests on it can be proved.
    pub fn failed(run: &CellRun, origin: &Origin, failure: &str) -> Self {
        Self {
            failure: Some(failure.into()),
            ..Self::new(run, origin.proof.clone(), origin, NumberStyle::judge)
        }
    }

    /// With true values in place of those that are off, as [`NumberStyle::mend`] gives them.
    pub fn mended(self, run: &CellRun, origin: &Origin) -> Self {
        let mut mended = Self::new(run, self.proof, origin, NumberStyle::mend);
        if let (Some(new), Some(old)) = (&mut mended.finding, self.finding) {
            new.fix = old.fix.filter(|_| old.step == new.step);
        }
        mended
    }

    fn new(run: &CellRun, proof: Proof, origin: &Origin, judge: Judge) -> Self {
        let style = origin.style(run.has_own_scale);
        let mut tally = Tally { style, faults: 0, finding: None };
        let mut judge_printed = |printed: Printed<'_>| {
            let truth = proof.printed(printed.index, printed.number);
            let judged = match printed.base == 10 && printed.position != Position::Joined {
                true => judge(style, printed.number, &printed.expression.kind, &truth),
                false => {
                    NumberStyle::judge_text(printed.text, printed.number, printed.base, &truth)
                }
            };
            tally.add(judged, printed.number, &printed.expression.kind, None)
        };
        let printed = run.transcript.output.numbers().map(&mut judge_printed).collect();
        let assigned = run.assignments.iter().map(|assignment| {
            let Assignment { variable: name, value, kind, .. } = assignment;
            tally.add(
                judge(style, value, kind, &proof.variable(name, value)),
                value,
                kind,
                Some(name),
            )
        });
        let assigned = assigned.collect();
        let Tally { mut faults, mut finding, .. } = tally;
        // These show in the Variables panel, so they count for the scale, but get no message.
        let is_unproved = |(name, value): &&(Box<str>, Number)| {
            !judge(style, value, &Kind::default(), &proof.variable(name, value)).0.is_proved()
        };
        faults += run.other_variables.iter().filter(is_unproved).count();
        faults += proof.doubts().len() + FAULTS_OF_AN_ERROR * usize::from(proof.lacks_places());
        if finding.as_ref().is_none_or(|finding| finding.is_slight)
            && let Some(step) = proof.doubts().first().cloned()
        {
            finding = Some(Finding {
                verdict: step.clone().into(),
                step,
                correction: None,
                is_slight: false,
                fix: None,
            });
        }
        Self {
            state: run.after,
            proof,
            printed,
            assigned,
            faults,
            finding: finding.map(Box::new),
            unchecked: None,
            failure: None,
        }
    }

    /// Looks for an edit that leads to the true values.
    pub fn find_fix(&mut self, stop: &Arc<AtomicBool>) {
        if let Some(finding) = &mut self.finding {
            finding.fix = self.proof.fix(&finding.verdict, stop);
        }
    }
}

type Judge = fn(NumberStyle, &Number, &Kind, &Truth) -> (Accuracy, Option<Verdict>);

struct Tally {
    style: NumberStyle,
    faults: usize,
    finding: Option<Finding>,
}

impl Tally {
    fn add(
        &mut self,
        (accuracy, verdict): (Accuracy, Option<Verdict>),
        number: &Number,
        kind: &Kind,
        name: Option<&str>,
    ) -> Accuracy {
        let Some(verdict) = verdict.filter(|_| !accuracy.is_proved()) else { return accuracy };
        let (Verdict::Off { step: Some(step), .. }
        | Verdict::DependsOnCut(step)
        | Verdict::NotChecked(step)) = verdict.clone()
        else {
            return accuracy;
        };
        self.faults += 1;
        if self.finding.as_ref().is_none_or(|finding| finding.is_slight) {
            let shown = self.style.judged(number, kind, Some(&accuracy));
            let is_slight = shown.true_value().is_some() && shown.better().is_none();
            let correction = shown.true_value().and_then(|value| match name {
                Some(name) => Some(format!("the true {name} is {value}")),
                None => is_slight.then(|| format!("the true value is {value}")),
            });
            if self.finding.is_none() || !is_slight {
                self.finding = Some(Finding { verdict, step, correction, is_slight, fix: None });
            }
        }
        accuracy
    }
}
