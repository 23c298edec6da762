//! Multiplying by one fraction again and again, as the terms of a series do.
//!
//! Truncating a decimal product needs a division, which costs twice as much as the multiplication.
//! With the fraction held in binary, it is a shift instead. The binary form is slightly low, so a
//! product just under a whole unit may be wrong, and is recomputed the ordinary way.
//!
//! When the argument is short, as in `a(1)`, the fraction is very close to a ratio of two small whole
//! numbers. Once the terms are too short to show the difference, a product takes linear time.

use malachite_base::num::arithmetic::traits::UnsignedAbs;
use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::{
    Arithmetic, LOG10_2, MathError, MathResult, Number, Operation, long, power_of_ten, shift_down,
};

/// Shorter fractions are divisors of a few limbs, which are quick already.
const SHORTEST_WORTHWHILE: u32 = 100;

pub(crate) struct Multiplier {
    factor: Number,
    arithmetic: Arithmetic,
    /// The factor's magnitude as a binary fraction, and the count of limbs after its point.
    binary: Option<(Natural, usize)>,
    ratio: Option<Ratio>,
}

impl Multiplier {
    pub fn new(factor: Number, arithmetic: Arithmetic) -> Self {
        let is_worthwhile = (SHORTEST_WORTHWHILE..=arithmetic.scale).contains(&factor.scale());
        let binary = is_worthwhile.then(|| {
            // Enough for multiplicands up to 2^64, which is more than most series reach.
            let limbs = (f64::from(arithmetic.scale) / LOG10_2) as usize / 64 + 3;
            (shift_down(&(&*factor.units() << (64 * limbs)), factor.scale()).unsigned_abs(), limbs)
        });
        let has_long_terms = arithmetic.scale >= factor.scale().max(SHORTEST_WORTHWHILE);
        let ratio = has_long_terms.then(|| Ratio::near(&factor)).flatten();
        Self { factor, arithmetic, binary, ratio }
    }

    /// `first` with the same value, at the scale that is quickest to multiply.
    pub fn padded(&self, first: &Number) -> MathResult {
        match self.ratio.is_some() && first.scale() < self.arithmetic.scale {
            true => self.arithmetic.with_scale(first, self.arithmetic.scale.into()),
            false => Ok(first.clone()),
        }
    }

    /// `number *= factor`
    #[inline(always)]
    pub fn apply(&self, number: &mut Number) -> Result<(), MathError> {
        let is_prepared = self.binary.is_some() || self.ratio.is_some();
        match is_prepared.then(|| self.times_prepared(number)).flatten() {
            Some(product) => *number = product,
            None => self.arithmetic.assign(Operation::Multiply, number, &self.factor)?,
        }
        Ok(())
    }

    pub(super) fn times_prepared(&self, number: &Number) -> Option<Number> {
        let units = (number.scale() == self.arithmetic.scale).then(|| number.units())?;
        let value = units.unsigned_abs_ref();
        let magnitude = self.ratio.as_ref().and_then(|ratio| ratio.times(value)).or_else(|| {
            let (factor, limbs) = self.binary.as_ref()?;
            long::times_fraction(value, factor, *limbs)
        })?;
        let is_positive = number.is_negative() == self.factor.is_negative();
        Some(Number::new(Integer::from_sign_and_abs(is_positive, magnitude), number.scale()))
    }
}

/// A fraction of small whole numbers that is close to a factor's magnitude.
struct Ratio {
    numerator: Natural,
    denominator: u64,
    is_above_factor: bool,
    /// Times a value of up to this many bits, the two differ by less than 1 / `denominator`.
    most_bits: u64,
}

impl Ratio {
    /// The last convergent of the factor's continued fraction that is within these bounds.
    fn near(factor: &Number) -> Option<Self> {
        const BOUND: u128 = 1 << 48;
        const FRACTION_BITS: u32 = 100;
        let (units, one) = (factor.units(), power_of_ten(factor.scale()));
        let leading = shift_down(&(&*units << FRACTION_BITS), factor.scale()).unsigned_abs();
        let (mut dividend, mut divisor) = (u128::try_from(&leading).ok()?, 1 << FRACTION_BITS);
        let (mut before, mut last) = ([0, 1], [1, 0]);
        while let Some(times) = dividend.checked_div(divisor) {
            let next = [0, 1].map(|part| times.min(BOUND) * last[part] + before[part]);
            if next[0].max(next[1]) >= BOUND {
                break;
            }
            (dividend, divisor, before, last) = (divisor, dividend - times * divisor, last, next);
        }
        let [numerator, denominator] = last.map(Natural::from);
        let excess = Integer::from(&numerator * &one)
            - Integer::from(units.unsigned_abs_ref() * denominator);
        let most_bits = match excess.significant_bits() {
            0 => u64::MAX,
            bits => one.significant_bits().checked_sub(bits + 1)?,
        };
        Some(Self {
            numerator,
            denominator: last[1] as u64,
            is_above_factor: excess > 0,
            most_bits,
        })
    }

    /// The whole part of `value` times the factor.
    fn times(&self, value: &Natural) -> Option<Natural> {
        (1..=self.most_bits).contains(&value.significant_bits()).then_some(())?;
        let mut product = long::product(value, &self.numerator);
        // Where the ratio gives a whole number exactly, the factor falls just short of it.
        if self.is_above_factor {
            product -= Natural::ONE;
        }
        long::divide_by_limb(&mut product, self.denominator);
        Some(product)
    }
}
