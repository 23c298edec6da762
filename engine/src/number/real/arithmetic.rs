//! Enclosures of sums, products, quotients and powers. A low end is always rounded down, and a high
//! end up.

use std::borrow::Cow;
use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{CheckedRoot, Parity, Reciprocal};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode::{self, Ceiling, Floor};
use malachite_float::Float;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::{Enclosed, Ends, Obstacle, Real};
use crate::number::LOG10_2;

/// A fraction stays exact while it has no more than this many times the bits of an interval's end.
const EXACT_BITS_PER_BIT: u64 = 4;

/// How many significant bits the ends of new intervals have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precision(pub(super) u64);

impl Precision {
    pub fn of_digits(digits: u64) -> Self {
        Self(((digits as f64 / LOG10_2) as u64 + 1).next_multiple_of(64))
    }

    pub fn digits(self) -> u64 {
        (self.0 as f64 * LOG10_2) as u64
    }

    pub(super) fn ends(self, x: &Real) -> Cow<'_, Ends> {
        match x {
            Real::Exact(x) => Cow::Owned(
                [Floor, Ceiling].map(|way| Float::from_rational_prec_round_ref(x, self.0, way).0),
            ),
            Real::Between(ends) => Cow::Borrowed(ends),
        }
    }

    /// The fraction itself while it is small, and else an interval around it.
    fn fitted(self, x: Rational) -> Enclosed {
        let is_small = x.significant_bits() <= EXACT_BITS_PER_BIT * self.0;
        let x = Real::Exact(x);
        if is_small { Ok(x) } else { Real::between(self.ends(&x).into_owned()) }
    }

    /// From the low end of `low` to the high end of `high`.
    pub fn spanning(self, low: &Real, high: &Real) -> Enclosed {
        match (low, high) {
            (Real::Exact(one), Real::Exact(other)) if one == other => Ok(low.clone()),
            _ => Real::between([self.ends(low)[0].clone(), self.ends(high)[1].clone()]),
        }
    }

    /// A sum increases with each term.
    pub fn add(self, a: &Real, b: &Real) -> Enclosed {
        if let (Real::Exact(a), Real::Exact(b)) = (a, b) {
            return self.fitted(a + b);
        }
        let (a, b) = (self.ends(a), self.ends(b));
        let sum = |end: usize, way| a[end].add_prec_round_ref_ref(&b[end], self.0, way).0;
        Real::between([sum(0, Floor), sum(1, Ceiling)])
    }

    pub fn subtract(self, a: &Real, b: &Real) -> Enclosed {
        if a.is_same_interval(b) { Ok(Real::ZERO) } else { self.add(a, &b.negated()) }
    }

    /// A product is linear in each factor, so its extremes are among the products of the ends.
    pub fn multiply(self, a: &Real, b: &Real) -> Enclosed {
        let (a, b) = match (a, b) {
            (Real::Exact(a), Real::Exact(b)) => return self.fitted(a * b),
            // A square is not negative, even if its root may be.
            _ if a.is_same_interval(b) => (&a.abs(), &a.abs()),
            factors => factors,
        };
        let (a, b) = (self.ends(a), self.ends(b));
        let product = |(of_a, of_b): (usize, usize), way: RoundingMode| {
            a[of_a].mul_prec_round_ref_ref(&b[of_b], self.0, way).0
        };
        // The end of one factor that makes the product least, if the other factor has one sign.
        let least_end = |other: &Ends| match other {
            [low, _] if *low >= 0u32 => Some(0),
            [_, high] => (*high <= 0u32).then_some(1),
        };
        if let Some((of_a, of_b)) = least_end(&b).zip(least_end(&a)) {
            let greatest = (1 - of_a, 1 - of_b);
            return Real::between([product((of_a, of_b), Floor), product(greatest, Ceiling)]);
        }
        let extreme = |way: RoundingMode, beyond: Ordering| {
            let others = [(0, 1), (1, 0), (1, 1)].map(|corner| product(corner, way));
            others.into_iter().fold(product((0, 0), way), |best, next| {
                if next.partial_cmp(&best) == Some(beyond) { next } else { best }
            })
        };
        Real::between([extreme(Floor, Ordering::Less), extreme(Ceiling, Ordering::Greater)])
    }

    /// 1/x decreases on each side of zero.
    fn reciprocal(self, x: &Real) -> Enclosed {
        match x {
            _ if x.vanishes() => Err(Obstacle::ZeroDivisor),
            _ if x.may_be_zero() => Err(Obstacle::TooClose),
            Real::Exact(x) => Ok(Real::Exact(x.reciprocal())),
            Real::Between(ends) => {
                let of = |end: usize, way| ends[end].reciprocal_prec_round_ref(self.0, way).0;
                Real::between([of(1, Floor), of(0, Ceiling)])
            }
        }
    }

    pub fn divide(self, a: &Real, b: &Real) -> Enclosed {
        let reciprocal = self.reciprocal(b)?;
        if a.is_same_interval(b) { Ok(Real::ONE) } else { self.multiply(a, &reciprocal) }
    }

    /// By repeated squaring. As in bc, 0^0 is 1.
    fn whole_power(self, base: &Real, exponent: i64) -> Enclosed {
        let mut square = if exponent < 0 { self.reciprocal(base)? } else { base.clone() };
        let (mut power, mut left) = (Real::ONE, exponent.unsigned_abs());
        while left > 0 {
            if left.odd() {
                power = self.multiply(&power, &square)?;
            }
            left /= 2;
            if left > 0 {
                square = self.multiply(&square, &square)?;
            }
        }
        Ok(power)
    }

    /// The real power. A negative base has one only if the exponent has an odd denominator.
    pub fn power(self, base: &Real, exponent: &Real) -> Enclosed {
        let as_word = |whole: Integer| i64::try_from(&whole).ok();
        if let Some(whole) = exponent.as_whole().and_then(as_word) {
            return self.whole_power(base, whole);
        }
        if base.satisfies(&Real::ZERO, Ordering::is_lt)? {
            let odd_root = exponent.as_exact().filter(|it| it.denominator_ref().odd());
            let is_negative = odd_root.ok_or(Obstacle::OutsideDomain)?.numerator_ref().odd();
            let size = self.power(&base.negated(), exponent)?;
            return Ok(if is_negative { size.negated() } else { size });
        }
        if base.satisfies(&Real::ZERO, Ordering::is_eq)? {
            let is_positive = exponent.satisfies(&Real::ZERO, Ordering::is_gt)?;
            return is_positive.then_some(Real::ZERO).ok_or(Obstacle::ZeroDivisor);
        }
        if let (Real::Exact(base), Real::Exact(exponent)) = (base, exponent)
            && let Ok(degree) = u64::try_from(exponent.denominator_ref())
            && degree <= base.significant_bits()
            && let Ok(count) = i64::try_from(&(exponent * Rational::from(degree)))
            && let Some(root) = base.checked_root(degree)
        {
            return self.whole_power(&Real::Exact(root), count);
        }
        self.exponential(&self.multiply(exponent, &self.logarithm(base)?)?)
    }
}
