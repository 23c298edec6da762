//! The middle path: arithmetic on the stack, from two words to a few hundred digits.
//!
//! At these sizes, allocating big integers costs more than the arithmetic does. Each operation
//! answers `None` when a value outgrows [`Limbs`] or it would fail, and `general` takes over.

use std::cmp::Ordering;
use std::mem;

use malachite_base::num::arithmetic::traits::UnsignedAbs;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use triomphe::Arc;

use super::limbs::{self, CAPACITY, Limbs};
use super::{Arithmetic, Big, Form, Inline, Number, OVERHEAD_BYTES, is_wasteful};
use crate::syntax::tree::Operator;

/// No result that fits has this many digits at a scale up to this, so no higher limit applies.
const MOST_DIGITS: u64 = 2000;
const HIGHEST_SCALE: u32 = 1000;

/// A result, before it has a home.
pub(crate) struct Wide {
    magnitude: Limbs,
    is_negative: bool,
    scale: u32,
}

/// A view of a number's limbs.
#[derive(Clone, Copy)]
struct Operand<'a> {
    magnitude: &'a [u64],
    is_negative: bool,
    scale: u32,
}

impl<'a> Operand<'a> {
    /// An inline number's limbs are put in `room`.
    #[inline(always)]
    fn of(number: &'a Number, room: &'a mut [u64; 2]) -> Option<Self> {
        if let Some(word) = number.as_word() {
            room[0] = word.unsigned_abs();
            let magnitude = &room[..usize::from(word != 0)];
            return Some(Self { magnitude, is_negative: word < 0, scale: 0 });
        }
        if let Form::Big(big) = &number.0 {
            let magnitude = big.units.unsigned_abs_ref().as_limbs_asc();
            let operand = Self { magnitude, is_negative: big.units < 0, scale: big.scale };
            return (magnitude.len() <= CAPACITY).then_some(operand);
        }
        let Inline { units, scale } = number.as_inline()?;
        *room = [units.unsigned_abs() as u64, (units.unsigned_abs() >> 64) as u64];
        Some(Self { magnitude: limbs::trimmed(room), is_negative: units < 0, scale })
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.magnitude.is_empty()
    }
}

impl Wide {
    pub const ZERO: Self = Self { magnitude: Limbs::ZERO, is_negative: false, scale: 0 };

    /// Makes a zero into the result of an arithmetic operator.
    #[inline(always)]
    pub fn compute(
        &mut self,
        arithmetic: &Arithmetic,
        operator: Operator,
        left: &Number,
        right: &Number,
    ) -> Option<()> {
        if arithmetic.digit_limit < MOST_DIGITS {
            return None;
        }
        let [left_room, right_room] = &mut [[0; 2]; 2];
        let (left, right) = (Operand::of(left, left_room)?, Operand::of(right, right_room)?);
        let skips_zero =
            || arithmetic.quirks.zero_term_is_skipped && (left.is_zero() || right.is_zero());
        match operator {
            Operator::Add | Operator::Subtract if skips_zero() => None,
            Operator::Add => self.add(left, right),
            Operator::Subtract => {
                self.add(left, Operand { is_negative: !right.is_negative, ..right })
            }
            Operator::Multiply => {
                self.multiply(left, right, arithmetic.product_scale(left.scale, right.scale))
            }
            Operator::Divide if !right.is_zero() => self.divide(left, right, arithmetic.scale),
            Operator::Remainder if !right.is_zero() => {
                self.remainder(left, right, arithmetic.scale)
            }
            Operator::Power => self.power(left, right, arithmetic.scale),
            _ => None,
        }?;
        (self.scale <= HIGHEST_SCALE).then_some(())
    }

    #[inline(always)]
    fn add(&mut self, left: Operand<'_>, right: Operand<'_>) -> Option<()> {
        let (coarse, fine) = if left.scale < right.scale { (left, right) } else { (right, left) };
        self.magnitude.set_shifted_up(coarse.magnitude, fine.scale - coarse.scale)?;
        (self.is_negative, self.scale) = (coarse.is_negative, fine.scale);
        if coarse.is_negative == fine.is_negative {
            return self.magnitude.add(fine.magnitude);
        }
        self.is_negative ^= self.magnitude.subtract(fine.magnitude)?;
        Some(())
    }

    #[inline(always)]
    fn multiply(&mut self, left: Operand<'_>, right: Operand<'_>, scale: u32) -> Option<()> {
        (self.is_negative, self.scale) = (left.is_negative != right.is_negative, scale);
        self.magnitude.set_product(left.magnitude, right.magnitude)?;
        self.magnitude.shift_down(left.scale + right.scale - scale)
    }

    #[inline(always)]
    fn divide(&mut self, left: Operand<'_>, right: Operand<'_>, scale: u32) -> Option<()> {
        (self.is_negative, self.scale) = (left.is_negative != right.is_negative, scale);
        let wanted = scale.checked_add(right.scale)?;
        self.magnitude.set_shifted_up(left.magnitude, wanted.saturating_sub(left.scale))?;
        self.magnitude.shift_down(left.scale.saturating_sub(wanted))?;
        self.magnitude.divide_by(right.magnitude)
    }

    #[inline(always)]
    fn remainder(&mut self, left: Operand<'_>, right: Operand<'_>, scale: u32) -> Option<()> {
        let wanted = scale.checked_add(right.scale)?;
        (self.is_negative, self.scale) = (left.is_negative, left.scale.max(wanted));
        let mut dividend = Limbs::ZERO;
        dividend.set_shifted_up(left.magnitude, self.scale - left.scale)?;
        self.magnitude.set_shifted_up(right.magnitude, self.scale - wanted)?;
        self.magnitude.become_remainder_of(&mut dividend);
        Some(())
    }

    #[inline(always)]
    fn power(&mut self, base: Operand<'_>, exponent: Operand<'_>, scale: u32) -> Option<()> {
        let Operand { magnitude: &[count], is_negative: false, scale: 0 } = exponent else {
            return None;
        };
        let bits =
            64 * base.magnitude.len() as u64 - u64::from(base.magnitude.last()?.leading_zeros());
        let count = (bits.checked_mul(count)? <= 64 * CAPACITY as u64).then_some(count as u32)?;
        let full_scale = base.scale.checked_mul(count)?;
        self.is_negative = base.is_negative && count % 2 == 1;
        self.scale = full_scale.min(scale.max(base.scale));
        self.magnitude.set_power(base.magnitude, count)?;
        self.magnitude.shift_down(full_scale - self.scale)?;
        // A power cut to zero may be GNU bc's `-0`, so `Arithmetic::power` takes it.
        (!self.magnitude.as_slice().is_empty()).then_some(())
    }

    #[inline(always)]
    pub fn as_inline(&self) -> Option<Inline> {
        let magnitude = match *self.magnitude.as_slice() {
            [] => 0,
            [low] => low.into(),
            [low, high] => u128::from(high) << 64 | u128::from(low),
            _ => return None,
        };
        Inline::signed(magnitude, self.is_negative, self.scale)
    }

    /// What it would take on the heap.
    #[inline(always)]
    pub fn heap_bytes(&self) -> usize {
        size_of_val(self.magnitude.as_slice()) + OVERHEAD_BYTES
    }

    /// The units, in the memory of `limbs`.
    #[inline(always)]
    fn units_in(&self, mut limbs: Vec<u64>) -> Integer {
        limbs.clear();
        limbs.extend_from_slice(self.magnitude.as_slice());
        Integer::from_sign_and_abs(!self.is_negative, Natural::from_owned_limbs_asc(limbs))
    }

    pub fn to_number(&self) -> Number {
        if let Some(inline) = self.as_inline() {
            return inline.into();
        }
        let units = self.units_in(Vec::with_capacity(self.magnitude.as_slice().len()));
        Number(Form::Big(Arc::new(Big { units, scale: self.scale })))
    }

    /// For a value that is not inline: puts it in the memory of `target`, if that has some to
    /// itself.
    #[inline(always)]
    pub fn overwrite(&self, target: &mut Number) -> Option<()> {
        let Form::Big(shared) = &mut target.0 else { return None };
        let big = Arc::get_mut(shared)?;
        let mut limbs = mem::take(&mut big.units).unsigned_abs().into_limbs_asc();
        if is_wasteful(limbs.capacity(), self.magnitude.as_slice().len()) {
            limbs = Vec::new();
        }
        (big.units, big.scale) = (self.units_in(limbs), self.scale);
        Some(())
    }
}

pub(super) fn compare(left: &Number, right: &Number) -> Option<Ordering> {
    let [left_room, right_room] = &mut [[0; 2]; 2];
    let (left, right) = (Operand::of(left, left_room)?, Operand::of(right, right_room)?);
    if left.is_negative != right.is_negative {
        return Some(right.is_negative.cmp(&left.is_negative));
    }
    let magnitudes = if left.scale == right.scale || left.is_zero() || right.is_zero() {
        limbs::compare(left.magnitude, right.magnitude)
    } else {
        let (scale, [mut first, mut second]) = (left.scale.max(right.scale), [Limbs::ZERO; 2]);
        first.set_shifted_up(left.magnitude, scale - left.scale)?;
        second.set_shifted_up(right.magnitude, scale - right.scale)?;
        limbs::compare(first.as_slice(), second.as_slice())
    };
    Some(if left.is_negative { magnitudes.reverse() } else { magnitudes })
}
