//! Fixes that lead to the true value. Each is offered only after a proof has shown that it does.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Proof, Verdict};
use crate::diagnostic::{Fix, excerpt};
use crate::notation::{deciding_operands, top_level_values};
use crate::number::{Number, Rounding};
use crate::runtime::{Doubt, Reason, Slot};
use crate::syntax::Span;

type Edits = Vec<(Range<usize>, String)>;

/// How many of a text's last statements may be given more places.
const STATEMENTS_TRIED: usize = 3;

/// The edits that put `before` and `after` around a span that counts from `offset`.
fn around(span: Span, offset: usize, before: String, after: String) -> Edits {
    let [start, end] = [span.start, span.end].map(|at| offset + at as usize);
    vec![(start..start, before), (end..end, after)]
}

impl Proof {
    /// A change to the last text after which `verdict` no longer applies.
    pub fn fix(&self, verdict: &Verdict, stop: &Arc<AtomicBool>) -> Option<Fix> {
        let (step, value) = match verdict {
            Verdict::Off { value, step } => (step.as_ref()?, Some(value)),
            Verdict::DependsOnCut(doubt) => (doubt, None),
            _ => return None,
        };
        let candidates = match step.reason {
            Reason::Decided => self.roundings(step)?,
            _ => self.with_more_places(value?.scale())?,
        };
        let (before, text) = (self.0.before.as_ref()?, &self.0.text);
        candidates.into_iter().find_map(|(shown, edits)| {
            let mut fix =
                Fix { summary: String::new(), source: text.source, edits, is_certain: false };
            let fixed = fix.apply(&text.text)?;
            let proof = before.then(text.source, &fixed, &text.answers, stop).ok()?;
            let growth = fixed.len() - text.text.len();
            fix.summary = excerpt(&fixed.as_bytes()[shown.start..shown.end + growth]);
            let is_sound = proof.0.findings.error.is_none() && proof.doubts().is_empty();
            (is_sound && value.is_none_or(|value| proof.shows(value, self))).then_some(fix)
        })
    }

    /// Rounds off the lost digits of what decides a step: `floor(round(100/3*3, 15))`.
    fn roundings(&self, step: &Doubt) -> Option<Vec<(Range<usize>, Edits)>> {
        let (text, state) = (&self.0.text, self.snapshot()?.0.state.clone());
        let span = Some(&step.location.span).filter(|_| step.location.source == text.source)?;
        let operands = deciding_operands(text.text.get(span.clone())?, state.rules.grammar)?;
        let scale = state.settings.scale;
        let rounding = |places: u32| {
            let wrap =
                |&operand| around(operand, span.start, "round(".into(), format!(", {places})"));
            (span.clone(), operands.iter().flat_map(wrap).collect())
        };
        // At scale 0 the operands have the places of some earlier scale.
        let most = scale * 3 / 4;
        let places = if scale == 0 { [15, 5, 1] } else { [most.min(15), most, scale / 2] };
        Some(places.map(rounding).into())
    }

    /// Works out a statement with guard digits: `scale += 20; round(900 * (2/3), 2); scale -= 20`.
    fn with_more_places(&self, places: u32) -> Option<Vec<(Range<usize>, Edits)>> {
        let grammar = self.snapshot()?.0.state.rules.grammar;
        let statements = top_level_values(&self.0.text.text, grammar)?;
        let guarded = |[statement, value]: [Span; 2], guard: u32| {
            let mut edits =
                around(statement, 0, format!("scale += {guard}; "), format!("; scale -= {guard}"));
            edits.splice(1..1, around(value, 0, "round(".into(), format!(", {places})")));
            (statement.start as usize..statement.end as usize, edits)
        };
        let latest = statements.iter().rev().take(STATEMENTS_TRIED);
        Some(latest.flat_map(|&spans| [20, 100, 1000].map(|guard| guarded(spans, guard))).collect())
    }

    /// Whether `value` is proved, as a printed number or in a variable that `unfixed` has another in.
    fn shows(&self, value: &Number, unfixed: &Self) -> bool {
        let [Some(old), Some(new)] = [unfixed, self].map(Self::snapshot) else { return false };
        let changed = new
            .0
            .variables()
            .filter(|(name, slot)| old.0.variable(name).map(Slot::number) != Some(slot.number()));
        let is_value = |slot: &Slot| {
            let number = slot.number()?;
            let shown = number.round(value.scale(), Rounding::HalfAwayFromZero);
            let verdict = self.truth(Some(slot), number).verdict(&shown, value.scale().into());
            Some(
                shown.compare(value).is_eq() && matches!(verdict, Verdict::Exact | Verdict::Proved),
            )
        };
        self.0
            .findings
            .printed
            .iter()
            .chain(changed.map(|it| it.1))
            .any(|it| is_value(it) == Some(true))
    }
}
