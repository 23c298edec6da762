//! Other ways to write a number, which the inspector shows.

use std::fmt;

use bcnb_engine::{Number, Rounding};

use super::rounding::is_quick;

/// A fraction with a larger denominator is not simple.
const LARGEST_DENOMINATOR: i128 = 10_000;
/// The places that are looked at. Times two denominators, they still fit in an `i128`.
const PLACES: u32 = 28;
const ONE: i128 = 10_i128.pow(PLACES);

pub struct Fraction {
    numerator: Number,
    denominator: Number,
    /// How far it is from the number.
    pub distance: Number,
}

impl Fraction {
    /// The simple fraction nearest to `number`. `None` for a whole number, or if that is zero.
    pub fn nearest(number: &Number) -> Option<Self> {
        let whole = number.round(0, Rounding::Floor);
        if !is_quick(number) || whole.compare(number).is_eq() {
            return None;
        }
        let rest = number.checked_sub(&whole).ok()?.checked_mul(&Number::from_integer(ONE), 0);
        let rest = i128::try_from(&rest.ok()?.round(0, Rounding::TowardZero)).ok()?;
        let parts = |denominator: i128| (rest * denominator + ONE / 2) / ONE;
        // The distance, times the denominator.
        let miss = |denominator: i128| (rest * denominator - parts(denominator) * ONE).abs();
        let best = (1..=LARGEST_DENOMINATOR)
            .min_by(|&one, &other| (miss(one) * other).cmp(&(miss(other) * one)))?;

        let denominator = Number::from_integer(best);
        let numerator = whole.checked_mul(&denominator, 0).ok()?;
        let numerator = numerator.checked_add(&Number::from_integer(parts(best))).ok()?;
        let value = numerator.checked_div(&denominator, number.scale() + PLACES).ok()?;
        let distance = value.checked_sub(number).ok()?.abs();
        (!numerator.is_zero()).then_some(Self { numerator, denominator, distance })
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.numerator, self.denominator)
    }
}

/// The bits of `number` as a signed integer that is `width` bits wide, if it is one.
pub fn twos_complement(number: &Number, width: u32) -> Option<u128> {
    let value = i128::try_from(Some(number).filter(|number| is_quick(number))?).ok()?;
    let spare = i128::BITS.checked_sub(width).filter(|_| width > 0)?;
    (value << spare >> spare == value).then_some((value << spare).cast_unsigned() >> spare)
}
