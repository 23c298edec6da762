//! Writes a number in a format: to a given number of places or digits, or with a power of ten.

use bcnb_engine::{MathError, Number, Rounding};

use super::without_zeros;
use crate::notebook::NumberFormat;

/// Up to this many digits, rounding a number or writing it out is too quick to notice in a frame.
const QUICK_DIGITS: u64 = 5_000;
/// How many digits of a longer number can be estimated quickly.
pub const ESTIMATED_DIGITS: u32 = 6;

pub struct Written {
    pub text: String,
    pub is_rounded: bool,
}

pub fn is_quick(number: &Number) -> bool {
    number.approximate().1.max(0).unsigned_abs() + u64::from(number.scale()) <= QUICK_DIGITS
}

/// `None` if the number stays as it is. This is quick at any size.
pub fn write(number: &Number, format: NumberFormat) -> Option<Written> {
    let step = if let NumberFormat::Engineering(_) = format { 3 } else { 1 };
    match format {
        NumberFormat::EveryDigit => None,
        // A whole number is often a count or a year, which places would only clutter.
        NumberFormat::Places(_) if number.scale() == 0 || !is_quick(number) => None,
        NumberFormat::Places(places) => Some(to_places(number, places)),
        _ if number.is_zero() => None,
        _ if !is_quick(number) => estimate(number, format.count(), step),
        NumberFormat::Significant(digits) => to_significant_digits(number, digits).ok()?,
        NumberFormat::Scientific(digits) | NumberFormat::Engineering(digits) => {
            with_exponent(number, 0, digits, step).ok()
        }
    }
}

/// The value that `write` gives, and the places up to the last digit that the format asks for. Where
/// that is the tens, they are -1.
pub fn rounded(number: &Number, format: NumberFormat) -> (Number, i64) {
    let to_digits = |digits: u32| {
        let rounded = Normalized::new(number)?.rounded(digits)?;
        let places = i64::from(digits) - 1 - rounded.exponent;
        Ok::<_, MathError>((shifted(&rounded.mantissa, rounded.exponent)?, places))
    };
    let changed = match (format, format.count()) {
        _ if !is_quick(number) => None,
        (NumberFormat::Places(places), _) => (number.scale() > 0)
            .then(|| (number.round(places, Rounding::HalfAwayFromZero), places.into())),
        (_, digits) => {
            digits.filter(|_| !number.is_zero()).and_then(|digits| to_digits(digits).ok())
        }
    };
    changed.unwrap_or_else(|| (number.clone(), number.scale().into()))
}

/// As `rounded`, for the estimate of a long number. `None` if that is long too.
pub fn estimated(number: &Number) -> Option<(Number, i64)> {
    let (mantissa, power) = number.approximate();
    let short =
        (power.unsigned_abs() < QUICK_DIGITS / 2).then(|| mantissa.to_string().parse().ok())??;
    Some(rounded(&shifted(&short, power).ok()?, NumberFormat::Significant(ESTIMATED_DIGITS)))
}

fn to_places(number: &Number, places: u32) -> Written {
    let rounded = number.round(places, Rounding::HalfAwayFromZero);
    Written { text: padded(&rounded, places), is_rounded: rounded.compare(number).is_ne() }
}

fn to_significant_digits(number: &Number, digits: u32) -> Result<Option<Written>, MathError> {
    let rounded = Normalized::new(number)?.rounded(digits)?;
    let places = places_for(digits, rounded.exponent);
    let value = shifted(&rounded.mantissa, rounded.exponent)?.round(places, Rounding::TowardZero);
    Ok(match value.compare(number).is_eq() {
        true if number.scale() <= places => None,
        true => Some(Written { text: value.trimmed().to_string(), is_rounded: false }),
        false => Some(Written { text: padded(&value, places), is_rounded: true }),
    })
}

/// Writes `number` × 10^`power` with an exponent that is a multiple of `step`.
pub fn with_exponent(
    number: &Number,
    power: i64,
    digits: Option<u32>,
    step: i64,
) -> Result<Written, MathError> {
    let exact = Normalized::new(number)?;
    let shown = digits.map_or_else(|| Ok(exact.clone()), |digits| exact.rounded(digits))?;
    let is_rounded =
        shown.exponent != exact.exponent || shown.mantissa.compare(&exact.mantissa).is_ne();
    let exponent = shown.exponent + power;
    let spare = exponent.rem_euclid(step);
    let mantissa = shifted(&shown.mantissa, spare)?;
    let text = match digits.filter(|_| is_rounded).map(|digits| places_for(digits, spare)) {
        Some(places) => padded(&mantissa.round(places, Rounding::TowardZero), places),
        None => without_zeros(&mantissa.to_string()).to_owned(),
    };
    Ok(Written { text: format!("{text}e{}", exponent - spare), is_rounded })
}

fn estimate(number: &Number, digits: Option<u32>, step: i64) -> Option<Written> {
    let (mantissa, power) = number.approximate();
    let digits = digits.map_or(ESTIMATED_DIGITS, |digits| digits.min(ESTIMATED_DIGITS));
    let written = with_exponent(&mantissa.to_string().parse().ok()?, power, Some(digits), step);
    Some(Written { is_rounded: true, ..written.ok()? })
}

/// A number as `mantissa` × 10^`exponent`, where the mantissa has one digit before its point.
#[derive(Clone)]
struct Normalized {
    mantissa: Number,
    exponent: i64,
}

impl Normalized {
    fn new(number: &Number) -> Result<Self, MathError> {
        let (_, exponent) = number.approximate();
        Self { mantissa: shifted(number, -exponent)?, exponent }.corrected()
    }

    fn rounded(&self, digits: u32) -> Result<Self, MathError> {
        let mantissa = self.mantissa.round(digits.saturating_sub(1), Rounding::HalfAwayFromZero);
        Self { mantissa, ..*self }.corrected()
    }

    /// Next to a power of ten an estimate of the exponent can be one off, and 9.99 can round to 10.
    fn corrected(self) -> Result<Self, MathError> {
        let reaches = |bound: i64| self.mantissa.abs().compare(&bound.into()).is_ge();
        let error = i64::from(reaches(10)) - i64::from(!reaches(1) && !self.mantissa.is_zero());
        Ok(Self { mantissa: shifted(&self.mantissa, -error)?, exponent: self.exponent + error })
    }
}

/// `number` × 10^`power`, exactly.
fn shifted(number: &Number, power: i64) -> Result<Number, MathError> {
    let factor = Number::from(10).checked_pow(power.abs(), 0)?;
    match u32::try_from(-power) {
        Ok(places) => number.checked_div(&factor, number.scale().saturating_add(places)),
        Err(_) => number.checked_mul(&factor, 0),
    }
}

/// The places that `digits` significant ones take, if the first stands for 10^`exponent`.
fn places_for(digits: u32, exponent: i64) -> u32 {
    u32::try_from(i64::from(digits) - 1 - exponent).unwrap_or(0)
}

/// Writes a number that has at most `places` places with exactly that many.
pub fn padded(number: &Number, places: u32) -> String {
    // bc writes zero as `0`, whatever its scale.
    let written = if number.is_zero() { 0 } else { number.scale() };
    let point = if written == 0 && places > 0 { "." } else { "" };
    format!("{number}{point}{}", "0".repeat((places - written) as usize))
}
