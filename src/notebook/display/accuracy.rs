//! What a proof says of the digits that are shown of a number. See docs/trust.md.

use bcnb_engine::unstable::{Digits, Kind, Truth};
use bcnb_engine::{Number, Rounding, Verdict};

use super::{AUTOMATIC_DIGITS, NumberStyle, has_kind, rounding};
use crate::notebook::NumberFormat;

/// A digit matters if it is among this many significant ones, or this many places: the cents of a
/// sum of any size.
const DIGITS_THAT_MATTER: usize = 12;
const PLACES_THAT_MATTER: usize = 2;
/// The extra places of a true value that is written in another base.
const GUARD_PLACES: u32 = 10;

/// The verdict on a number as it is shown. A number in `Exact` or `Proved` is shown in its place,
/// as 1 is for 0.99999999999999999999 at 15 digits.
#[derive(Clone, Debug, PartialEq)]
pub enum Accuracy {
    Exact(Option<Box<Number>>),
    Proved(Option<Box<Number>>),
    /// With the true value.
    Off(Box<Number>),
    /// It depends on a cut, or has not been checked.
    Unproved,
}

impl Accuracy {
    pub fn is_proved(&self) -> bool {
        matches!(self, Self::Exact(_) | Self::Proved(_))
    }
}

impl NumberStyle {
    /// The verdict on `number` as this style shows it, and the engine's account if it is not proved.
    pub fn judge(self, number: &Number, kind: &Kind, truth: &Truth) -> (Accuracy, Option<Verdict>) {
        let judged = self.judge_digits(number, truth);
        if truth.is_exact() || !judged.0.is_proved() || !has_kind(number, kind) {
            return judged;
        }
        // A kind can show places of its own, as `to 20 dp` does, and those must be right too.
        let dressed = kind.show(number);
        let places = match (&dressed.digits, self.format) {
            (Digits::Fixed(number), _) => number.scale(),
            (Digits::Free(_), NumberFormat::Places(places)) => places,
            _ => return judged,
        };
        let format = NumberFormat::Places(places + if dressed.after == "%" { 2 } else { 0 });
        let in_places = Self { format, ..self }.judge_digits(number, truth);
        if matches!(judged.0, Accuracy::Exact(_)) || in_places.0.is_proved() {
            judged
        } else {
            in_places
        }
    }

    fn judge_digits(self, number: &Number, truth: &Truth) -> (Accuracy, Option<Verdict>) {
        if truth.is_exact() {
            return (Accuracy::Exact(None), None);
        }
        let (shown, places) = self.claim(number, truth);
        let keeps_zeros = matches!(self.format, NumberFormat::Places(_));
        let stand_in = || {
            let differs = shown.compare(number).is_ne();
            differs.then(|| Box::new(if keeps_zeros { shown.clone() } else { shown.trimmed() }))
        };
        let mut verdict = truth.verdict(&shown, places);
        // If bc has no digit to round by, the last is only cut. More places would round it.
        if self.is_scale_automatic
            && verdict == Verdict::Proved
            && places >= i64::from(number.scale())
            && let Some(value) = truth.rounded(places).filter(|it| it.compare(&shown).is_ne())
        {
            verdict = Verdict::Off { value, step: None };
        }
        match &verdict {
            Verdict::Exact => (Accuracy::Exact(stand_in()), None),
            Verdict::Proved => (Accuracy::Proved(stand_in().filter(|_| shown.is_zero())), None),
            Verdict::Off { value, .. } => {
                let is_trimmed = self.is_scale_automatic && !keeps_zeros;
                let value = if is_trimmed { value.trimmed() } else { value.clone() };
                // A fix must mend all the places of the person's scale, and not only those shown.
                let whole = || truth.verdict(number, number.scale().into());
                (
                    Accuracy::Off(Box::new(value)),
                    Some(if self.is_scale_automatic { verdict } else { whole() }),
                )
            }
            _ => (Accuracy::Unproved, Some(verdict)),
        }
    }

    /// As [`judge`](Self::judge), for a number that no file holds. If nobody chose the scale, its
    /// true value is shown in place of digits that are off.
    pub fn mend(self, number: &Number, kind: &Kind, truth: &Truth) -> (Accuracy, Option<Verdict>) {
        let judged = self.judge(number, kind, truth);
        let (Accuracy::Off(value), true) = (&judged.0, self.is_scale_automatic) else {
            return judged;
        };
        let stand_in = Some(value.clone());
        match self.judge(value, kind, truth).0 {
            Accuracy::Exact(rounded) => (Accuracy::Exact(rounded.or(stand_in)), None),
            Accuracy::Proved(rounded) => (Accuracy::Proved(rounded.or(stand_in)), None),
            _ => judged,
        }
    }

    /// The verdict on `text`, which is every digit that bc writes for `number` in `base`. Outside
    /// base ten, writing a fraction cuts it once more.
    pub fn judge_text(
        text: &str,
        number: &Number,
        base: u32,
        truth: &Truth,
    ) -> (Accuracy, Option<Verdict>) {
        let judged = Self::default().judge_digits(number, truth);
        if base == 10 || base < 2 || number.scale() == 0 || number.is_zero() {
            return judged;
        }
        (judge_in_base(text, number, base, truth).unwrap_or(Accuracy::Unproved), judged.1)
    }

    /// As [`judge`](Self::judge), for [`value`](Self::value). This is quick at any size.
    pub fn judge_value(self, number: &Number, kind: &Kind, truth: &Truth) -> Accuracy {
        if rounding::is_quick(number) || truth.is_exact() {
            return self.judge(number, kind, truth).0;
        }
        let is_right = |(shown, places): (Number, i64)| {
            matches!(truth.verdict(&shown, places), Verdict::Exact | Verdict::Proved)
        };
        if rounding::estimated(number).is_some_and(is_right) {
            Accuracy::Proved(None)
        } else {
            Accuracy::Unproved
        }
    }

    /// The number as it is shown, and the places to which it is then taken to be right.
    fn claim(self, number: &Number, truth: &Truth) -> (Number, i64) {
        let format = self.format_of(number);
        let (shown, places) = rounding::rounded(number, format);
        if matches!(format, NumberFormat::Places(_)) {
            return (shown, places);
        }
        if !self.is_scale_automatic {
            return (shown, places.min(number.scale().into()));
        }
        // A zero has no digits to be relative to, so what is left of one counts by its places.
        let remnant = number.round(AUTOMATIC_DIGITS, Rounding::HalfAwayFromZero);
        if remnant.is_zero()
            && matches!(truth.verdict(&remnant, 0), Verdict::Exact | Verdict::Proved)
        {
            return (remnant, 0);
        }
        // Nobody chose the scale, so the digits that bc lacks are claimed too.
        let wanted = truth.places_for(format.count().unwrap_or(AUTOMATIC_DIGITS));
        (shown, wanted.map_or(places, |wanted| wanted.max(places)))
    }
}

/// Writes out both ends of a range around the true value, and sees whether they start with `text`.
fn judge_in_base(text: &str, number: &Number, base: u32, truth: &Truth) -> Option<Accuracy> {
    // Some dialects write a zero before the point.
    let has_zero = text.trim_start_matches('-').starts_with("0.");
    let text = text.replacen("0.", ".", usize::from(has_zero));
    let places = number.scale().checked_add(GUARD_PLACES)?;
    let value = truth.rounded(places.into())?;
    let slack = Number::from(i64::from(!truth.is_exact()));
    let slack =
        slack.checked_div(&Number::from(10).checked_pow(places.into(), 0).ok()?, places).ok()?;
    // If writing cuts anything from an exact number, that shows within twice its places.
    let rest = |end: Number| {
        let written = end.checked_div(&1.into(), places.saturating_mul(2)).ok()?.to_base(base);
        written.strip_prefix(&text).map(|rest| rest.contains(|digit| !"0 .".contains(digit)))
    };
    match [value.checked_sub(&slack).ok()?, value.checked_add(&slack).ok()?].map(rest) {
        [Some(false), Some(false)] if truth.is_exact() => Some(Accuracy::Exact(None)),
        [Some(_), Some(_)] => Some(Accuracy::Proved(None)),
        [None, None] => {
            let value = value.round(number.scale(), Rounding::HalfAwayFromZero);
            value.compare(number).is_ne().then(|| Accuracy::Off(Box::new(value)))
        }
        _ => None,
    }
}

/// How many bytes at the start of two numerals are the same digits in the same places.
pub(super) fn same_digits(one: &str, other: &str) -> usize {
    let frame = |text: &str| {
        let exponent = text.find('e').unwrap_or(text.len());
        (text.find('.').unwrap_or(exponent), text[exponent..].to_owned())
    };
    if frame(one) != frame(other) {
        return 0;
    }
    one.bytes().zip(other.bytes()).take_while(|(one, other)| one == other).count()
}

pub(super) fn ends_before_what_matters(trusted: &str) -> bool {
    let significant = trusted.trim_start_matches(['-', '0', '.']).replace('.', "").len();
    let places = trusted.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    significant < DIGITS_THAT_MATTER || places < PLACES_THAT_MATTER
}
