//! What a proof knows of one number, and the verdict on the digits that are shown of it.

use crate::number::real::{Obstacle, Real};
use crate::number::{Arithmetic, LOG10_2, Number, Rounding};
use crate::runtime::{Doubt, Reason, Shadow};

/// An interval is taken for a point if it is this many places narrower than the last digit shown.
const POINT_PLACES: i64 = 900;
/// The significant digits given of a true value of which bc shows nothing.
const RESCUED_DIGITS: u32 = 15;

/// How the digits of a number compare with its true value: what the same run would give with no
/// cuts, except those that the program means, such as `x / 1` and arithmetic at scale 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is the true value.
    Exact,
    /// It is the true value, rounded or cut. A zero is within 10^-900 of it.
    Proved,
    /// It is not.
    Off {
        /// The true value, rounded.
        value: Number,
        /// The step that cost the most digits.
        step: Option<Doubt>,
    },
    /// A test, a rounding or a division on the way is decided by lost digits, or is too close to call.
    DependsOnCut(Doubt),
    /// The proof reached one of its limits.
    NotChecked(Doubt),
}

impl From<Doubt> for Verdict {
    fn from(doubt: Doubt) -> Self {
        if doubt.is_about_a_cut() { Self::DependsOnCut(doubt) } else { Self::NotChecked(doubt) }
    }
}

/// A number as bc has it, and what is known of its true value.
#[derive(Clone, Debug)]
pub struct Truth {
    pub(super) number: Number,
    pub(super) shadow: Option<Shadow>,
}

impl Truth {
    /// Whether bc's number is the true value.
    pub fn is_exact(&self) -> bool {
        self.shadow.is_none()
    }

    /// The true value, rounded to `places` places, or to tens if that is -1. A half goes away from
    /// zero. `None` if it is not known so closely.
    pub fn rounded(&self, places: i64) -> Option<Number> {
        let [low, high] =
            self.ends(places)?.map(|end| round(&end, places, Rounding::HalfAwayFromZero));
        low.filter(|low| high.is_some_and(|high| high.compare(low).is_eq()))
    }

    /// The places at which the true value has so many significant digits, which is 0 for a zero.
    /// `None` if not even its first digit is known.
    pub fn places_for(&self, significant: u32) -> Option<i64> {
        let leading = match self.shadow.as_ref().map(Shadow::real) {
            None => self.number.clone(),
            Some(real) if real.as_ref()?.may_be_zero() => return real?.vanishes().then_some(0),
            Some(real) => {
                let size = real?.abs();
                let [_, high] =
                    size.cut_ends(u32::try_from(3 - power_of_ten(size.magnitude())).unwrap_or(0));
                high
            }
        };
        let whole_digits = leading.significant_digits().cast_signed() - i64::from(leading.scale());
        Some(if leading.is_zero() { 0 } else { i64::from(significant) - whole_digits })
    }

    /// The verdict on `shown`, which claims to be right to `places` places.
    pub fn verdict(&self, shown: &Number, places: i64) -> Verdict {
        let real = match &self.shadow {
            // GNU bc's `-0` compares below 0.
            None if self.number.compare(shown).is_eq()
                || self.number.is_zero() && shown.is_zero() =>
            {
                return Verdict::Exact;
            }
            None => None,
            Some(shadow) => match shadow.real() {
                Some(real) if real.equals(shown) => return Verdict::Exact,
                Some(real) => Some(real),
                None => return Doubt::clone(&shadow.doubt).into(),
            },
        };
        // The last place in which the two ends of the interval may still agree.
        let known_places =
            real.as_ref().and_then(Real::width).map_or(i64::MAX, |it| -power_of_ten(it));
        let is_point = known_places >= places.max(0) + POINT_PLACES;
        let is_right = match shown.is_zero() {
            true if real.as_ref().is_some_and(Real::may_be_zero) => is_point.then_some(true),
            true => Some(false),
            false => self.has_digits(shown, places, is_point),
        };
        let step = self.shadow.as_ref().map(|shadow| Doubt::clone(&shadow.doubt));
        let value = match is_right {
            Some(true) => return Verdict::Proved,
            Some(false) => self.correction(shown, places, known_places),
            None => None,
        };
        match (value, step) {
            (None, Some(step)) => {
                let obstacle =
                    if known_places > places { Obstacle::TooClose } else { Obstacle::TooWide };
                Doubt { reason: Reason::Obstacle(obstacle), ..step }.into()
            }
            (value, step) => {
                Verdict::Off { value: value.unwrap_or_else(|| self.number.clone()), step }
            }
        }
    }

    /// Whether the true value, rounded or cut, is `shown`; `None` if that is not known. The values
    /// for which it is form a range, so it is enough to try both ends.
    fn has_digits(&self, shown: &Number, places: i64, is_point: bool) -> Option<bool> {
        let ends = self.ends(places)?;
        let gives_shown = |end: &Number| {
            let ways = [Rounding::TowardZero, Rounding::HalfAwayFromZero];
            ways.iter()
                .any(|&way| round(end, places, way).is_some_and(|it| it.compare(shown).is_eq()))
        };
        match ends.each_ref().map(gives_shown) {
            [true, true] => Some(true),
            [false, false] if ends[0].compare(shown) == ends[1].compare(shown) => Some(false),
            // It is a hair from the next digit, as the sine of 30 degrees is from .4999.
            _ => (is_point && self.rounded(places).is_some()).then_some(false),
        }
    }

    /// The true value to `places` places, or to as many as are known, or to enough to show it.
    fn correction(&self, shown: &Number, places: i64, known_places: i64) -> Option<Number> {
        let is_hidden =
            shown.is_zero() || self.rounded(places).is_some_and(|value| value.is_zero());
        let wanted = if is_hidden { self.places_for(RESCUED_DIGITS)?.max(places) } else { places };
        let most = wanted.min(known_places - 2);
        // An interval that lies across a half in one place does not in the place before.
        let value = self.rounded(most).or_else(|| self.rounded(most - 1))?;
        let is_informative = !value.is_zero() || most == wanted;
        is_informative.then(|| if is_hidden { value.trimmed() } else { value })
    }

    /// The least and greatest that it may be, with enough digits to be rounded to `places` places.
    fn ends(&self, places: i64) -> Option<[Number; 2]> {
        let Some(shadow) = &self.shadow else {
            return Some([self.number.clone(), self.number.clone()]);
        };
        let places = u32::try_from(places.max(-1) + 1).ok()?;
        Some(shadow.real().filter(|_| u64::from(places) <= 2 * Real::MOST_DIGITS)?.cut_ends(places))
    }
}

/// The power of ten that is about 2 to this power.
fn power_of_ten(bits: i32) -> i64 {
    (f64::from(bits) * LOG10_2).ceil() as i64
}

fn round(number: &Number, places: i64, rounding: Rounding) -> Option<Number> {
    if let Ok(places) = u32::try_from(places) {
        return Some(number.round(places, rounding));
    }
    let arithmetic = Arithmetic::plain(0);
    arithmetic.shift(&arithmetic.shift(number, places).ok()?.round(0, rounding), -places).ok()
}
