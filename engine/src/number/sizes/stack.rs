//! Signed integers of up to a few hundred digits, on the stack.
//!
//! At these sizes, allocating a big integer costs more than the arithmetic does.

use std::cmp::Ordering;

use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::inline::Inline;
use crate::number::limbs::{self, CAPACITY, Limbs};
use crate::number::rules::Step;

/// A result that has not been stored yet.
pub(crate) struct OnStack {
    magnitude: Limbs,
    is_negative: bool,
    pub(in crate::number) scale: u32,
}

/// A view of the units of a number.
#[derive(Clone, Copy)]
pub(in crate::number) struct StackOperand<'a> {
    magnitude: &'a [u64],
    is_negative: bool,
}

impl<'a> StackOperand<'a> {
    #[inline(always)]
    pub fn of_integer(units: &'a Integer) -> Option<Self> {
        let magnitude = units.unsigned_abs_ref().as_limbs_asc();
        (magnitude.len() <= CAPACITY).then_some(Self { magnitude, is_negative: *units < 0 })
    }

    #[inline(always)]
    pub fn of_inline(units: i128, room: &'a mut [u64; 2]) -> Self {
        *room = [units.unsigned_abs() as u64, (units.unsigned_abs() >> 64) as u64];
        Self { magnitude: limbs::trimmed(room), is_negative: units < 0 }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.magnitude.is_empty()
    }

    /// Compares the two after multiplying each by 10^its shift.
    pub fn compare(self, other: Self, shifts: [u32; 2]) -> Option<Ordering> {
        if self.is_negative != other.is_negative {
            return Some(other.is_negative.cmp(&self.is_negative));
        }
        let magnitudes = if shifts == [0, 0] || self.is_zero() || other.is_zero() {
            limbs::compare(self.magnitude, other.magnitude)
        } else {
            let [mut own, mut others] = [Limbs::ZERO; 2];
            own.set_shifted_up(self.magnitude, shifts[0])?;
            others.set_shifted_up(other.magnitude, shifts[1])?;
            limbs::compare(own.as_slice(), others.as_slice())
        };
        Some(if self.is_negative { magnitudes.reverse() } else { magnitudes })
    }
}

impl OnStack {
    /// No result has this many digits, so a digit limit from here up need not be checked.
    pub(in crate::number) const MOST_DIGITS: u64 = 2000;
    const HIGHEST_SCALE: u32 = 1000;

    #[inline(always)]
    pub(in crate::number) fn zero(scale: u32) -> Option<Self> {
        let zero = Self { magnitude: Limbs::ZERO, is_negative: false, scale };
        (scale <= Self::HIGHEST_SCALE).then_some(zero)
    }

    pub(in crate::number) fn of_limbs(
        limbs: &[u64],
        is_negative: bool,
        scale: u32,
    ) -> Option<Self> {
        let mut number = Self { is_negative, ..Self::zero(scale)? };
        number.magnitude.set_shifted_up(limbs, 0).map(|()| number)
    }

    /// Sets `self` to the result of `step`. `self` must be zero.
    #[inline(always)]
    pub(in crate::number) fn compute(
        &mut self,
        step: Step,
        left: StackOperand<'_>,
        mut right: StackOperand<'_>,
    ) -> Option<()> {
        let magnitude = &mut self.magnitude;
        self.is_negative = left.is_negative != right.is_negative;
        match step {
            Step::Sum { shifts, subtracts } => {
                right.is_negative ^= subtracts;
                // At most one of the shifts is not 0.
                let (shifted, other) = if shifts[0] > 0 { (left, right) } else { (right, left) };
                magnitude.set_shifted_up(shifted.magnitude, shifts[0].max(shifts[1]))?;
                self.is_negative = shifted.is_negative;
                if shifted.is_negative == other.is_negative {
                    return magnitude.add(other.magnitude);
                }
                self.is_negative ^= magnitude.subtract(other.magnitude)?;
                Some(())
            }
            Step::Product { dropped } => {
                magnitude.set_product(left.magnitude, right.magnitude)?;
                magnitude.shift_down(dropped)
            }
            Step::Quotient { .. } | Step::Remainder { .. } if right.is_zero() => None,
            Step::Quotient { shift, dropped } => {
                magnitude.set_shifted_up(left.magnitude, shift)?;
                magnitude.shift_down(dropped)?;
                magnitude.divide_by(right.magnitude)
            }
            Step::Remainder { shifts } => {
                let mut dividend = Limbs::ZERO;
                dividend.set_shifted_up(left.magnitude, shifts[0])?;
                magnitude.set_shifted_up(right.magnitude, shifts[1])?;
                magnitude.become_remainder_of(&mut dividend);
                self.is_negative = left.is_negative;
                Some(())
            }
            Step::Power { exponent, dropped } => {
                let top_zeros = u64::from(left.magnitude.last()?.leading_zeros());
                let bits = (64 * left.magnitude.len() as u64 - top_zeros) * u64::from(exponent);
                (1..=64 * CAPACITY as u64).contains(&bits).then_some(())?;
                self.is_negative = left.is_negative && exponent % 2 == 1;
                magnitude.set_power(left.magnitude, exponent)?;
                magnitude.shift_down(dropped)
            }
        }
    }

    #[inline(always)]
    pub(in crate::number) fn limbs(&self) -> &[u64] {
        self.magnitude.as_slice()
    }

    #[inline(always)]
    pub fn as_inline(&self) -> Option<Inline> {
        let magnitude = match *self.limbs() {
            [] => 0,
            [low] => low.into(),
            [low, high] => u128::from(high) << 64 | u128::from(low),
            _ => return None,
        };
        Inline::signed(magnitude, self.is_negative, self.scale)
    }

    /// The units as a big integer, which takes over the allocation of `limbs`.
    #[inline(always)]
    pub(in crate::number) fn units_in(&self, mut limbs: Vec<u64>) -> Integer {
        limbs.clear();
        limbs.extend_from_slice(self.limbs());
        Integer::from_sign_and_abs(!self.is_negative, Natural::from_owned_limbs_asc(limbs))
    }
}
