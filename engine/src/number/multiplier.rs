//! Multiplying by one fraction again and again, as the terms of a series do.
//!
//! Truncating a decimal product needs a division, which costs twice as much as the multiplication.
//! With the fraction held in binary, it is a shift instead. The binary form is slightly low, so a
//! product just under a whole unit may be wrong, and is recomputed the ordinary way.

use malachite_base::num::arithmetic::traits::UnsignedAbs;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::{Arithmetic, LOG10_2, MathResult, Number, long, shift_down};

/// Shorter fractions are divisors of a few limbs, which are quick already.
const SHORTEST_WORTHWHILE: u32 = 100;

pub(crate) struct Multiplier {
    factor: Number,
    arithmetic: Arithmetic,
    /// The factor's magnitude as a binary fraction, and the count of limbs after its point.
    binary: Option<(Natural, usize)>,
}

impl Multiplier {
    pub fn new(factor: Number, arithmetic: Arithmetic) -> Self {
        let is_worthwhile = (SHORTEST_WORTHWHILE..=arithmetic.scale).contains(&factor.scale());
        let binary = is_worthwhile.then(|| {
            // Enough for multiplicands up to 2^64, which is more than most series reach.
            let limbs = (f64::from(arithmetic.scale) / LOG10_2) as usize / 64 + 3;
            (shift_down(&(&*factor.units() << (64 * limbs)), factor.scale()).unsigned_abs(), limbs)
        });
        Self { factor, arithmetic, binary }
    }

    /// The same as `arithmetic.multiply(number, factor)`.
    #[inline(always)]
    pub fn times(&self, number: &Number) -> MathResult {
        match self.binary.as_ref().and_then(|_| self.times_in_binary(number)) {
            Some(product) => Ok(product),
            None => self.arithmetic.multiply(number, &self.factor),
        }
    }

    pub(super) fn times_in_binary(&self, number: &Number) -> Option<Number> {
        let (factor, limbs) =
            self.binary.as_ref().filter(|_| number.scale() == self.arithmetic.scale)?;
        let units = number.units();
        let magnitude = long::times_fraction(units.unsigned_abs_ref(), factor, *limbs)?;
        let is_positive = number.is_negative() == self.factor.is_negative();
        let units = Integer::from_sign_and_abs(is_positive, magnitude);
        Some(Number::new(units, number.scale()))
    }
}
