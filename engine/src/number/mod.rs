//! Decimal numbers: an integer count of units, and a scale that says where the point is.
//!
//! The units are inline while they fit two machine words, so everyday arithmetic never allocates.
//! An operation goes the first way that has room for it: `inline`, `wide` or `general`.
//! Each value has exactly one representation, which the constructors here choose.

mod arithmetic;
mod format;
mod general;
mod inline;
mod limbs;
mod multiplier;
mod parse;
mod tens;
mod wide;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::mem;

use malachite_base::num::arithmetic::traits::Sign;
use malachite_base::num::basic::traits::Zero;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use triomphe::Arc;

pub(crate) use arithmetic::{Arithmetic, MathError, MathResult};
pub(crate) use format::Notation;
pub(crate) use inline::Inline;
pub(crate) use multiplier::Multiplier;
pub use parse::InvalidNumber;
pub(crate) use parse::{DigitRule, Numeral, digit_value};
pub(crate) use tens::{LOG10_2, power_of_ten, shift_down, shift_up};
pub(crate) use wide::Wide;

/// A decimal number of any size. Cloning one is cheap.
///
/// `==` asks for the same value and the same scale, so `1.0` and `1.00` differ. `Display` writes
/// base ten on one line, as bc does: `.5`, `-12.250`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number(Form);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Form {
    /// A whole number of scale 0.
    Word(i64),
    /// Units that fit an `i128`, in halves because its alignment would cost 8 bytes a value.
    DoubleWord { scale: u32, low: u64, high: i64 },
    /// This `Arc` has no weak count, so finding that it is not shared takes no atomic write.
    Big(Arc<Big>),
    /// GNU bc keeps the sign of a power that it cuts to zero. It prints as `-0` and is below 0.
    NegativeZero { scale: u32 },
}

#[derive(Debug, PartialEq, Eq)]
struct Big {
    units: Integer,
    scale: u32,
}

/// The `Arc`, and the allocator's bookkeeping for it and for the limbs.
const OVERHEAD_BYTES: usize = 80;

/// The memory limit counts the limbs in use, so a number must not keep room for many more.
#[inline(always)]
fn is_wasteful(capacity: usize, length: usize) -> bool {
    capacity > 2 * length + 2
}

/// Gives back the room that a difference or a remainder has no use for.
fn compact(units: &mut Integer) {
    units.mutate_unsigned_abs(|magnitude| {
        let mut limbs = mem::take(magnitude).into_limbs_asc();
        if is_wasteful(limbs.capacity(), limbs.len()) {
            limbs = limbs.to_vec();
        }
        *magnitude = Natural::from_owned_limbs_asc(limbs);
    });
}

impl Number {
    pub(crate) const ZERO: Self = Self::word(0);
    pub(crate) const ONE: Self = Self::word(1);

    pub(crate) const fn word(value: i64) -> Self {
        Self(Form::Word(value))
    }

    /// For a value that is not a word.
    #[inline(always)]
    pub(crate) fn double_word(Inline { units, scale }: Inline) -> Self {
        Self(Form::DoubleWord { scale, low: units as u64, high: (units >> 64) as i64 })
    }

    /// The number `units` × 10^-`scale`.
    pub(crate) fn new(mut units: Integer, scale: u32) -> Self {
        if let Some(inline) = Inline::from_integer(&units, scale) {
            return inline.into();
        }
        compact(&mut units);
        Self(Form::Big(Arc::new(Big { units, scale })))
    }

    /// The number `units` × 10^-`scale`.
    #[inline]
    pub(crate) fn fixed(units: i64, scale: u32) -> Self {
        let units = units.into();
        Inline { units, scale }.into()
    }

    pub(crate) fn whole(value: impl Into<Integer>) -> Self {
        Self::new(value.into(), 0)
    }

    /// The count of digits after the point.
    pub fn scale(&self) -> u32 {
        match &self.0 {
            Form::Word(_) => 0,
            Form::DoubleWord { scale, .. } | Form::NegativeZero { scale } => *scale,
            Form::Big(big) => big.scale,
        }
    }

    /// `(m, e)` such that the number is close to m × 10^e, with 1 ≤ |m| < 10; `(0.0, 0)` for zero.
    /// It is quick at any size, also far beyond the range of an `f64`.
    pub fn approximate(&self) -> (f64, i64) {
        if self.is_zero() {
            return (0.0, 0);
        }
        let (mantissa, exponent) = tens::approximate(self.units().unsigned_abs_ref());
        let sign = if self.is_negative() { -1.0 } else { 1.0 };
        (sign * mantissa, exponent - i64::from(self.scale()))
    }

    #[inline(always)]
    pub(crate) fn as_word(&self) -> Option<i64> {
        match self.0 {
            Form::Word(value) => Some(value),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn as_word_mut(&mut self) -> Option<&mut i64> {
        match &mut self.0 {
            Form::Word(value) => Some(value),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn as_inline(&self) -> Option<Inline> {
        // Two tests are quicker than the jump table that a `match` becomes.
        if let Form::DoubleWord { scale, low, high } = self.0 {
            return Some(Inline { units: i128::from(high) << 64 | i128::from(low), scale });
        }
        self.as_word().map(|word| Inline { units: word.into(), scale: 0 })
    }

    /// The digits as an integer, without the point.
    pub(crate) fn units(&self) -> Cow<'_, Integer> {
        match (&self.0, self.as_inline()) {
            (Form::Big(big), _) => Cow::Borrowed(&big.units),
            (&Form::Word(value), _) => Cow::Owned(value.into()),
            (_, Some(inline)) => Cow::Owned(inline.units.into()),
            (_, None) => Cow::Owned(Integer::ZERO),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        match self.0 {
            Form::Word(value) => value == 0,
            Form::DoubleWord { low, high, .. } => low == 0 && high == 0,
            Form::Big(_) => false,
            Form::NegativeZero { .. } => true,
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Word(value) | Form::DoubleWord { high: value, .. } => *value < 0,
            Form::Big(big) => big.units.sign() == Ordering::Less,
            Form::NegativeZero { .. } => true,
        }
    }

    fn is_negative_zero(&self) -> bool {
        matches!(self.0, Form::NegativeZero { .. })
    }

    /// Whether any digit after the point is not zero.
    pub(crate) fn has_fraction(&self) -> bool {
        self.scale() > 0 && !self.is_zero() && self.truncated(0).compare(self).is_ne()
    }

    /// The whole part.
    pub(crate) fn to_integer(&self) -> Integer {
        shift_down(&self.units(), self.scale())
    }

    /// The whole part, without its sign.
    pub(crate) fn to_natural(&self) -> Natural {
        malachite_base::num::arithmetic::traits::UnsignedAbs::unsigned_abs(self.to_integer())
    }

    /// The whole part, if it fits.
    pub(crate) fn to_i64(&self) -> Option<i64> {
        self.truncated(0).as_word()
    }

    /// The count of digits in the units; zero has none.
    pub(crate) fn significant_digits(&self) -> u64 {
        let log = match (self.as_word(), self.as_inline()) {
            (Some(word), _) => word.unsigned_abs().checked_ilog10(),
            (_, Some(inline)) => inline.units.unsigned_abs().checked_ilog10(),
            _ => return tens::digit_count(self.units().unsigned_abs_ref()),
        };
        log.map_or(0, |log| u64::from(log) + 1)
    }

    /// GNU bc's `length`: every digit that it prints, and one for a zero of scale 0.
    pub(crate) fn length(&self) -> u64 {
        self.significant_digits().max(self.scale().into()).max(1)
    }

    fn bits(&self) -> u64 {
        match (&self.0, self.as_inline()) {
            (Form::Big(big), _) => big.units.significant_bits(),
            (_, inline) => inline.map_or(0, |inline| inline.units.significant_bits()),
        }
    }

    /// The bytes that it holds on the heap, shared out among the clones that hold them.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match &self.0 {
            Form::Big(big) => {
                (big.units.significant_bits() as usize / 8 + OVERHEAD_BYTES)
                    / Arc::strong_count(big)
            }
            _ => 0,
        }
    }

    pub(crate) fn negated(&self) -> Self {
        match self.as_inline() {
            Some(inline) => inline.negated().into(),
            None => Self::new(-&*self.units(), self.scale()),
        }
    }

    pub(crate) fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    pub(crate) fn abs(&self) -> Self {
        self.clone().negated_if(self.is_negative())
    }

    /// Cut to `scale` places, if it has more.
    pub(crate) fn truncated(&self, scale: u32) -> Self {
        let dropped = self.scale().saturating_sub(scale);
        match self.as_inline() {
            _ if dropped == 0 && !self.is_negative_zero() => self.clone(),
            Some(inline) => inline.without_places(dropped).into(),
            None => Self::new(shift_down(&self.units(), dropped), self.scale() - dropped),
        }
    }

    /// Compares values; scale plays no part.
    #[inline]
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        self.compare_quickly(other).unwrap_or_else(|| general::compare(self, other))
    }

    /// As [`Self::compare`], if the numbers are short.
    #[inline(always)]
    pub(crate) fn compare_quickly(&self, other: &Self) -> Option<Ordering> {
        let inline = || self.as_inline()?.compare(other.as_inline()?);
        inline().or_else(|| wide::compare(self, other))
    }

    /// Whether it holds nothing on the heap.
    #[inline(always)]
    pub(crate) fn is_inline(&self) -> bool {
        !matches!(self.0, Form::Big(_))
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::word(value)
    }
}

impl From<Inline> for Number {
    #[inline(always)]
    fn from(inline: Inline) -> Self {
        inline.as_word().map_or_else(|| Self::double_word(inline), Self::word)
    }
}

#[cfg(test)]
pub(crate) mod tests;
