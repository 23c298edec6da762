//! Estimates the cost of operations on big integers, to decide which run in a forked process, and
//! serialises their results.
//!
//! The unit, *effort*, is the number of digits in a multiplication that would take about as long.

use malachite_base::num::arithmetic::traits::UnsignedAbs;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::supervisor::Packed;

#[inline]
pub(crate) fn digits(value: impl SignificantBits) -> u64 {
    value.significant_bits() * 3 / 10
}

/// The effort of multiplying numbers with these digit counts. It is proportionally less if one
/// factor is short.
#[inline]
pub(super) fn product(left: u64, right: u64) -> u64 {
    const SHORT: u64 = 20_000;
    (left + right) * left.min(right).min(SHORT) / SHORT
}

#[inline]
pub(super) fn quotient(dividend: u64, divisor: u64) -> u64 {
    product(dividend.saturating_sub(divisor), divisor)
}

/// The effort of reading or writing so many digits.
#[inline]
pub(super) fn conversion(digits: u64) -> u64 {
    4 * digits
}

impl Packed for Natural {
    fn pack(self) -> Vec<u8> {
        let limbs = self.into_limbs_asc();
        // With room for what the other types add.
        let mut bytes = Vec::with_capacity(size_of_val(&*limbs) + 8);
        limbs.iter().for_each(|limb| bytes.extend_from_slice(&limb.to_ne_bytes()));
        bytes
    }

    fn unpack(bytes: Vec<u8>) -> Self {
        let limbs = bytes.as_chunks().0.iter().copied().map(u64::from_ne_bytes);
        Self::from_owned_limbs_asc(limbs.collect())
    }
}

impl Packed for Integer {
    fn pack(self) -> Vec<u8> {
        let is_negative = self < 0;
        let mut bytes = self.unsigned_abs().pack();
        bytes.push(is_negative.into());
        bytes
    }

    fn unpack(mut bytes: Vec<u8>) -> Self {
        let is_negative = bytes.pop() == Some(1);
        Self::from_sign_and_abs(!is_negative, Natural::unpack(bytes))
    }
}
