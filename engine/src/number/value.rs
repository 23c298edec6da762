//! How a number is stored. Each value has exactly one form, which the constructors here choose.
//!
//! The units are inline while they fit two machine words, so everyday arithmetic never allocates.

use std::borrow::Cow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::mem;

use malachite_base::num::arithmetic::traits::{Sign, UnsignedAbs};
use malachite_base::num::basic::traits::Zero;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use triomphe::Arc;

use super::sizes::{Inline, OnStack, StackOperand, big};
use super::tens::{self, LOG10_2, shift_down};
use super::{limbs, long};
use crate::supervisor::Packed;

/// A decimal number of any size. Cloning one is cheap.
///
/// `==` asks for the same value and the same scale, so `1.0` and `1.00` differ;
/// [`Number::compare`] orders by value alone. `Display` writes base ten on one line, as bc does:
/// `.5`, `-12.250`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number(pub(super) Form);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// A whole number of scale 0.
    Word(i64),
    /// Units that fit an `i128`, in halves because its alignment would cost 8 bytes a value.
    DoubleWord { scale: u32, low: u64, high: i64 },
    /// `triomphe`'s `Arc` has no weak count, so testing for a sole owner takes no atomic write.
    Big(Arc<Big>),
    /// GNU bc keeps the sign of a power that it cuts to zero. It prints as `-0` and is below 0.
    NegativeZero { scale: u32 },
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Big {
    pub units: Integer,
    pub scale: u32,
}

/// The `Arc`, and the allocator's bookkeeping for it and for the limbs.
const OVERHEAD_BYTES: usize = 80;

thread_local! {
    /// The allocation of the last short number that was dropped, kept for reuse by the next.
    static SPARE: Cell<Option<Arc<Big>>> = const { Cell::new(None) };
}

/// The memory limit counts the limbs in use, so a number must not keep room for many more.
#[inline(always)]
fn is_wasteful(capacity: usize, length: usize) -> bool {
    capacity > 2 * length + 2
}

/// Frees spare capacity, such as is left when two long numbers have a short difference.
pub(super) fn compact(units: &mut Integer) {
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

    /// `value` must not fit a word.
    #[inline(always)]
    pub(crate) fn double_word(value: Inline) -> Self {
        let Inline { units, scale } = value;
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
    pub(crate) fn fixed(units: i64, scale: u32) -> Self {
        let units = units.into();
        Inline { units, scale }.into()
    }

    pub(super) fn signed_zero(is_negative: bool, scale: u32) -> Self {
        if is_negative { Self(Form::NegativeZero { scale }) } else { Self::fixed(0, scale) }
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

    /// Close to the decimal logarithm of its magnitude.
    pub(crate) fn rough_logarithm(&self) -> f64 {
        let (mantissa, exponent) = self.approximate();
        mantissa.abs().log10() + exponent as f64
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

    /// A view of its limbs, if they are few. Those of an inline number are put in `room`.
    #[inline(always)]
    pub(super) fn as_stack_operand<'a>(
        &'a self,
        room: &'a mut [u64; 2],
    ) -> Option<StackOperand<'a>> {
        match &self.0 {
            Form::Big(big) => StackOperand::of_integer(&big.units),
            _ => Some(StackOperand::of_inline(self.as_inline()?.units, room)),
        }
    }

    /// The limbs of its magnitude. Those of an inline number are put in `room`.
    #[inline(always)]
    pub(super) fn limbs<'a>(&'a self, room: &'a mut [u64; 2]) -> &'a [u64] {
        if let Form::Big(big) = &self.0 {
            return big.units.unsigned_abs_ref().as_limbs_asc();
        }
        let magnitude = self.as_inline().map_or(0, |inline| inline.units.unsigned_abs());
        *room = [magnitude as u64, (magnitude >> 64) as u64];
        limbs::trimmed(room)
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

    /// Whether it is zero, at any scale.
    pub fn is_zero(&self) -> bool {
        match self.0 {
            Form::Word(value) => value == 0,
            Form::DoubleWord { low, high, .. } => low == 0 && high == 0,
            Form::Big(_) => false,
            Form::NegativeZero { .. } => true,
        }
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Word(value) | Form::DoubleWord { high: value, .. } => *value < 0,
            Form::Big(big) => big.units.sign() == Ordering::Less,
            Form::NegativeZero { .. } => true,
        }
    }

    pub(super) fn is_negative_zero(&self) -> bool {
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
        self.to_integer().unsigned_abs()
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

    /// A quick estimate of [`Self::length`].
    #[inline]
    pub(crate) fn rough_length(&self) -> u64 {
        (self.bits() * 3 / 10).max(self.scale().into())
    }

    /// An estimate of the digits before the point, at most one too high; negative below 0.1.
    pub(super) fn whole_digits(&self) -> f64 {
        self.bits() as f64 * LOG10_2 - f64::from(self.scale())
    }

    pub(super) fn bits(&self) -> u64 {
        match (&self.0, self.as_inline()) {
            (Form::Big(big), _) => big.units.significant_bits(),
            (_, inline) => inline.map_or(0, |inline| inline.units.significant_bits()),
        }
    }

    /// Its bytes on the heap, divided by the number of clones that share them.
    pub(crate) fn heap_bytes(&self) -> usize {
        match &self.0 {
            Form::Big(big) => self.unshared_bytes() / Arc::strong_count(big),
            _ => 0,
        }
    }

    /// The heap memory that it would take if nothing shared it.
    pub(crate) fn unshared_bytes(&self) -> usize {
        match &self.0 {
            Form::Big(big) => big.units.significant_bits() as usize / 8 + OVERHEAD_BYTES,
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

    /// The number without its sign.
    pub fn abs(&self) -> Self {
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

    /// Orders by value, as bc's `<` and `==` do: `1.0` and `1.00` are equal.
    pub fn compare(&self, other: &Self) -> Ordering {
        self.compare_short(other).unwrap_or_else(|| self.compare_long(other))
    }

    /// As [`Self::compare`], if that needs no allocation.
    #[inline(always)]
    pub(crate) fn compare_short(&self, other: &Self) -> Option<Ordering> {
        let scale = self.scale().max(other.scale());
        let shifts = [scale - self.scale(), scale - other.scale()];
        let inline = || self.as_inline()?.compare(other.as_inline()?, shifts);
        inline().or_else(|| {
            let [own, others] = &mut [[0; 2]; 2];
            self.as_stack_operand(own)?.compare(other.as_stack_operand(others)?, shifts)
        })
    }

    pub(super) fn compare_long(&self, other: &Self) -> Ordering {
        let rank = |number: &Self| match (number.is_negative(), number.is_zero()) {
            (true, false) => -2,
            (true, true) => -1,
            (false, true) => 0,
            (false, false) => 1,
        };
        if rank(self) != rank(other) || self.is_zero() {
            return rank(self).cmp(&rank(other));
        }
        let gap = self.whole_digits() - other.whole_digits();
        if gap.abs() > 1.0 {
            return if (gap > 0.0) == self.is_negative() {
                Ordering::Less
            } else {
                Ordering::Greater
            };
        }
        let scale = self.scale().max(other.scale());
        let padded = |number| big::shifted_up(Self::units(number), scale - number.scale());
        padded(self).cmp(&padded(other))
    }

    /// What `value` would take on the heap.
    #[inline(always)]
    pub(crate) fn heap_bytes_for(value: &OnStack) -> usize {
        size_of_val(value.limbs()) + OVERHEAD_BYTES
    }

    /// Sets `self` to `value`, which must not fit inline, without a new allocation. Gives `None`,
    /// with nothing changed, unless `self` is big and not shared.
    #[inline(always)]
    pub(crate) fn overwrite(&mut self, value: &OnStack) -> Option<()> {
        let Form::Big(shared) = &mut self.0 else { return None };
        let big = Arc::get_mut(shared)?;
        let mut limbs = mem::take(&mut big.units).unsigned_abs().into_limbs_asc();
        if is_wasteful(limbs.capacity(), value.limbs().len()) {
            limbs = Vec::new();
        }
        (big.units, big.scale) = (value.units_in(limbs), value.scale);
        Some(())
    }

    /// Drops the number, and keeps its allocation in `SPARE` if a later result could reuse it.
    #[inline(always)]
    pub(crate) fn retire(self) {
        if let Form::Big(big) = self.0
            && big.is_unique()
            && long::length(big.units.unsigned_abs_ref()) <= limbs::CAPACITY
        {
            SPARE.set(Some(big));
        }
    }

    /// The most bytes that it could grow by in an update with `operand`; `None` unless it is big.
    #[inline(always)]
    pub(crate) fn growth_by(&self, operand: &Self) -> Option<usize> {
        let length = |number: &Self| match &number.0 {
            Form::Big(big) => Some(long::length(big.units.unsigned_abs_ref())),
            _ => None,
        };
        Some((length(operand).unwrap_or(0).saturating_sub(length(self)?) + 1) * size_of::<u64>())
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

impl From<&OnStack> for Number {
    fn from(value: &OnStack) -> Self {
        if let Some(inline) = value.as_inline() {
            return inline.into();
        }
        if let Some(mut spare) = SPARE.take().map(|big| Self(Form::Big(big)))
            && spare.overwrite(value).is_some()
        {
            return spare;
        }
        let units = value.units_in(Vec::with_capacity(value.limbs().len()));
        Self(Form::Big(Arc::new(Big { units, scale: value.scale })))
    }
}

impl Packed for Number {
    fn pack(self) -> Vec<u8> {
        let mut bytes = self.units().into_owned().pack();
        bytes.extend(self.scale().to_be_bytes());
        bytes.push(self.is_negative_zero().into());
        bytes
    }

    fn unpack(mut bytes: Vec<u8>) -> Self {
        let is_negative_zero = bytes.pop() == Some(1);
        let scale = u32::from_le_bytes(std::array::from_fn(|_| bytes.pop().unwrap_or(0)));
        match is_negative_zero {
            true => Self::signed_zero(true, scale),
            false => Self::new(Integer::unpack(bytes), scale),
        }
    }
}
