//! The plain path: arithmetic on big integers, for operands of any size.
//!
//! Each operation works out the size of its result first, and refuses before taking the memory.

use std::borrow::Cow;
use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{FloorSqrt, Pow};
use malachite_nz::integer::Integer;

use super::tens::{self, LOG10_2, shift_down, shift_up};
use super::{Arithmetic, Form, MathError, MathResult, Number};
use crate::syntax::tree::Operator;

/// An estimate of the digits before the point, at most one too high; negative below 0.1.
fn whole_digits(number: &Number) -> f64 {
    number.bits() as f64 * LOG10_2 - f64::from(number.scale())
}

/// The units at a scale no smaller than the number's own.
fn units_at(number: &Number, scale: u32) -> Cow<'_, Integer> {
    match scale - number.scale() {
        0 => number.units(),
        places => Cow::Owned(shift_up(&number.units(), places)),
    }
}

/// A zero that is still negative when GNU bc's would be: it adds magnitudes under a shared sign.
fn signed_zero(negative: bool, scale: u32) -> Number {
    if negative { Number(Form::NegativeZero { scale }) } else { Number::fixed(0, scale) }
}

pub(super) fn compare(left: &Number, right: &Number) -> Ordering {
    let rank = |number: &Number| match (number.is_negative(), number.is_zero()) {
        (true, false) => -2,
        (true, true) => -1,
        (false, true) => 0,
        (false, false) => 1,
    };
    if rank(left) != rank(right) || left.is_zero() {
        return rank(left).cmp(&rank(right));
    }
    let gap = whole_digits(left) - whole_digits(right);
    if gap.abs() > 1.0 {
        return if (gap > 0.0) == left.is_negative() { Ordering::Less } else { Ordering::Greater };
    }
    let scale = left.scale().max(right.scale());
    units_at(left, scale).cmp(&units_at(right, scale))
}

impl Arithmetic {
    /// Refuses a result with this many digits before and after the point, if that is too many.
    pub(crate) fn admit(&self, whole_digits: f64, scale: u64) -> Result<u32, MathError> {
        match u32::try_from(scale) {
            Ok(scale) if whole_digits.max(0.0) + f64::from(scale) <= self.digit_limit as f64 => {
                Ok(scale)
            }
            _ => Err(MathError::TooManyDigits),
        }
    }

    /// One of the five common operators.
    #[inline(never)]
    pub(super) fn general(&self, operator: Operator, left: &Number, right: &Number) -> MathResult {
        match operator {
            Operator::Multiply => self.general_product(left, right),
            Operator::Divide => self.general_quotient(left, right),
            Operator::Remainder => self.general_remainder(left, right),
            Operator::Add => self.general_sum(left, right, false),
            Operator::Subtract => self.general_sum(left, right, true),
            _ => unreachable!("`Arithmetic::apply` is given only these"),
        }
    }

    fn general_sum(&self, left: &Number, right: &Number, subtract: bool) -> MathResult {
        if self.quirks.zero_term_is_skipped && (left.is_zero() || right.is_zero()) {
            return Ok(if right.is_zero() {
                left.clone()
            } else {
                right.clone().negated_if(subtract)
            });
        }
        let scale = left.scale().max(right.scale());
        self.admit(whole_digits(left).max(whole_digits(right)), scale.into())?;
        if left.is_negative_zero() && right.is_zero() {
            return Ok(signed_zero(right.is_negative() != subtract, scale));
        }
        let (left, right) = (units_at(left, scale), units_at(right, scale));
        Ok(Number::new(if subtract { &*left - &*right } else { &*left + &*right }, scale))
    }

    fn general_product(&self, left: &Number, right: &Number) -> MathResult {
        let scale = self.product_scale(left.scale(), right.scale());
        self.admit(whole_digits(left) + whole_digits(right), scale.into())?;
        let mut product = &*left.units() * &*right.units();
        tens::shift_down_in_place(&mut product, left.scale() + right.scale() - scale);
        Ok(Number::new(product, scale))
    }

    fn general_quotient(&self, left: &Number, right: &Number) -> MathResult {
        if right.is_zero() {
            return Err(MathError::DivideByZero);
        }
        self.admit(whole_digits(left) - whole_digits(right), self.scale.into())?;
        let wanted = self.scale + right.scale();
        let dividend = match left.scale().checked_sub(wanted) {
            Some(excess @ 1..) => Cow::Owned(shift_down(&left.units(), excess)),
            _ => units_at(left, wanted),
        };
        let quotient = match dividend {
            Cow::Owned(dividend) => dividend / &*right.units(),
            Cow::Borrowed(dividend) => dividend / &*right.units(),
        };
        Ok(Number::new(quotient, self.scale))
    }

    fn general_remainder(&self, left: &Number, right: &Number) -> MathResult {
        if right.is_zero() {
            return Err(MathError::ModuloByZero);
        }
        let scale = u64::from(left.scale()).max(u64::from(self.scale) + u64::from(right.scale()));
        let scale = self.admit(whole_digits(left), scale)?;
        if left.is_negative_zero() {
            return Ok(signed_zero(true, scale));
        }
        Ok(Number::new(&*units_at(left, scale) % &*units_at(right, scale - self.scale), scale))
    }

    pub(super) fn general_square_root(&self, number: &Number, scale: u32) -> MathResult {
        self.admit(whole_digits(number) / 2.0, scale.into())?;
        let root = units_at(number, 2 * scale).unsigned_abs_ref().floor_sqrt();
        Ok(Number::new(root.into(), scale))
    }

    /// The power with every digit, as bc works it out before it cuts.
    pub(super) fn general_power(&self, base: &Number, exponent: u64) -> MathResult {
        let units = base.units();
        let digits = tens::log10(units.unsigned_abs_ref()) * exponent as f64;
        let scale = u64::from(base.scale()).saturating_mul(exponent);
        let scale = self.admit(digits - scale as f64, scale)?;
        Ok(Number::new((&*units).pow(exponent), scale))
    }

    /// Cut or padded to exactly `scale` places.
    pub(crate) fn with_scale(&self, number: &Number, scale: u64) -> MathResult {
        let scale = self.admit(whole_digits(number), scale)?;
        if scale <= number.scale() {
            return Ok(number.truncated(scale));
        }
        let padded =
            number.as_inline().and_then(|inline| inline.add(super::Inline { units: 0, scale }));
        Ok(padded
            .map_or_else(|| Number::new(units_at(number, scale).into_owned(), scale), Into::into))
    }

    /// Moves the point to the right, or to the left if `places` is negative. No digit is lost.
    pub(crate) fn shift(&self, number: &Number, places: i64) -> MathResult {
        let scale = i64::from(number.scale()).saturating_sub(places);
        if number.is_zero() {
            return Ok(Number::fixed(0, scale.clamp(0, number.scale().into()) as u32));
        }
        let kept = self.admit(whole_digits(number) + places as f64, scale.max(0).unsigned_abs())?;
        let padding =
            u32::try_from(scale.min(0).unsigned_abs()).or(Err(MathError::TooManyDigits))?;
        Ok(Number::new(shift_up(&number.units(), padding), kept))
    }

    /// Cuts a power, keeping GNU bc's sign on a zero.
    pub(super) fn cut_power(&self, power: &Number, scale: u32) -> Number {
        let cut = power.truncated(scale);
        if cut.is_zero() && self.quirks.negative_zero {
            return signed_zero(power.is_negative(), scale);
        }
        cut
    }
}
