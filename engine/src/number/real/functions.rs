//! Enclosures of the elementary functions. They rest on malachite's, which round a result correctly
//! in the direction that is asked for.

use std::cell::RefCell;
use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::CheckedSqrt;
use malachite_base::num::basic::traits::{NegativeOne, One, Zero};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode::{self, Ceiling, Floor};
use malachite_float::Float;
use malachite_q::Rational;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;

use super::{Enclosed, MOST_BITS, Obstacle, Precision, Real, exponent};
use crate::number::Rounding;

/// A function's value to so many bits, rounded one way, and how that compares with the true one.
type Function = fn(&Float, u64, RoundingMode) -> (Float, Ordering);

/// About 20,000 digits. One longer evaluation would hold up an interrupt.
const MOST_FUNCTION_BITS: u64 = 70_000;

/// Fails unless the order of `x` against `bound` passes `test`.
fn require(x: &Real, test: fn(Ordering) -> bool, bound: i64) -> Enclosed<()> {
    match x.satisfies(&Real::whole(bound), test) {
        Ok(holds) => holds.then_some(()).ok_or(Obstacle::OutsideDomain),
        Err(_) if x.is_point() && !test(Ordering::Equal) => Err(Obstacle::Pole),
        Err(obstacle) => Err(obstacle),
    }
}

impl Precision {
    fn function_bits(self) -> Enclosed<u64> {
        (self.0 <= MOST_FUNCTION_BITS).then_some(self.0).ok_or(Obstacle::TooLong)
    }

    /// A function that increases has its extremes at the ends.
    fn increasing(self, x: &Real, function: Function) -> Enclosed {
        let (ends, bits) = (self.ends(x), self.function_bits()?);
        Real::between([function(&ends[0], bits, Floor).0, function(&ends[1], bits, Ceiling).0])
    }

    /// As [`Self::increasing`], for a function that is too large to hold once |x| passes 2^20.
    fn growing(self, x: &Real, function: Function) -> Enclosed {
        if x.magnitude() > 20 { Err(Obstacle::TooWide) } else { self.increasing(x, function) }
    }

    /// The sine and cosine have no slope above 1, so they are within the interval's width of their
    /// value at its low end. They are also from -1 to 1.
    fn wave(self, x: &Real, function: Function) -> Enclosed {
        let (ends, bits) = (self.ends(x), self.function_bits()?);
        let width = ends[1].sub_prec_round_ref_ref(&ends[0], 32, Ceiling).0;
        if width >= 2u32 || i64::from(x.magnitude()) > MOST_FUNCTION_BITS as i64 {
            return Real::between([Float::NEGATIVE_ONE, Float::ONE]);
        }
        let (value, error) = function(&ends[0], bits, Floor);
        let last_bit = Float::ONE << (i64::from(exponent(&value)) - bits as i64);
        let margin =
            if error.is_eq() { width } else { width.add_prec_round(last_bit, 32, Ceiling).0 };
        let low = value.sub_prec_round_ref_ref(&margin, bits, Floor).0;
        let high = value.add_prec_round(margin, bits, Ceiling).0;
        Real::between([
            if low < -1 { Float::NEGATIVE_ONE } else { low },
            if high > 1 { Float::ONE } else { high },
        ])
    }

    pub fn pi(self) -> Enclosed {
        thread_local! {
            /// A loop over angles asks for the same digits in each turn.
            static LATEST: RefCell<Option<(Precision, Real)>> = const { RefCell::new(None) };
        }
        LATEST.with_borrow_mut(|latest| match latest {
            Some((precision, pi)) if *precision == self => Ok(pi.clone()),
            _ => {
                let pi =
                    self.increasing(&Real::ZERO, |_, bits, way| Float::pi_prec_round(bits, way));
                Ok(latest.insert((self, pi?)).1.clone())
            }
        })
    }

    pub fn square_root(self, x: &Real) -> Enclosed {
        require(x, Ordering::is_ge, 0)?;
        match x.as_exact().and_then(CheckedSqrt::checked_sqrt) {
            Some(root) => Ok(Real::Exact(root)),
            None => self.increasing(x, Float::sqrt_prec_round_ref),
        }
    }

    pub fn exponential(self, x: &Real) -> Enclosed {
        // e^x is under 2^x for a negative x.
        if x.satisfies(&Real::whole(-MOST_BITS), Ordering::is_lt) == Ok(true) {
            return Real::between([Float::ZERO, Float::ONE >> MOST_BITS]);
        }
        self.growing(x, Float::exp_prec_round_ref)
    }

    pub fn logarithm(self, x: &Real) -> Enclosed {
        require(x, Ordering::is_gt, 0)?;
        self.increasing(x, Float::ln_prec_round_ref)
    }

    /// A quotient of logarithms. The simplest fraction in its interval is the exact result, if the
    /// base to that power is `x`.
    pub fn logarithm_in_base(self, x: &Real, base: &Real) -> Enclosed {
        let quotient = self.divide(&self.logarithm(x)?, &self.logarithm(base)?)?;
        let [low, high] = quotient.bounds();
        let simplest = Rational::simplest_rational_in_closed_interval(&low, &high);
        let is_short = simplest.significant_bits() <= 40;
        let candidate = Real::Exact(simplest);
        let gives_x = |power: Real| x.as_exact().is_some() && power.as_exact() == x.as_exact();
        let is_exact = is_short && self.power(base, &candidate).is_ok_and(gives_x);
        Ok(if is_exact { candidate } else { quotient })
    }

    pub fn sine(self, x: &Real) -> Enclosed {
        self.wave(x, Float::sin_prec_round_ref)
    }

    pub fn cosine(self, x: &Real) -> Enclosed {
        self.wave(x, Float::cos_prec_round_ref)
    }

    pub fn tangent(self, x: &Real) -> Enclosed {
        match self.divide(&self.sine(x)?, &self.cosine(x)?) {
            Err(Obstacle::ZeroDivisor) => Err(Obstacle::Pole),
            quotient => quotient,
        }
    }

    pub fn arcsine(self, x: &Real) -> Enclosed {
        require(&x.abs(), Ordering::is_le, 1)?;
        self.increasing(x, Float::asin_prec_round_ref)
    }

    /// The arccosine decreases, so that of -x increases.
    pub fn arccosine(self, x: &Real) -> Enclosed {
        require(&x.abs(), Ordering::is_le, 1)?;
        self.increasing(&x.negated(), |x, bits, way| (-x).acos_prec_round(bits, way))
    }

    pub fn arctangent(self, x: &Real) -> Enclosed {
        self.increasing(x, Float::atan_prec_round_ref)
    }

    /// The angle of a point, from the arctangent in a half of the plane that the point is surely in.
    /// It jumps at the negative x axis, where it is pi.
    pub fn angle(self, y: &Real, x: &Real) -> Enclosed {
        if x.satisfies(&Real::ZERO, Ordering::is_gt) == Ok(true) {
            return self.arctangent(&self.divide(y, x)?);
        }
        if y.satisfies(&Real::ZERO, Ordering::is_eq)? {
            return require(x, Ordering::is_lt, 0).and_then(|()| self.pi());
        }
        let is_above = y.satisfies(&Real::ZERO, Ordering::is_gt)?;
        let right_angle = self.divide(&self.pi()?, &Real::whole(if is_above { 2 } else { -2 }))?;
        self.subtract(&right_angle, &self.arctangent(&self.divide(x, y)?)?)
    }

    pub fn hyperbolic_sine(self, x: &Real) -> Enclosed {
        self.growing(x, Float::sinh_prec_round_ref)
    }

    /// It is even, and increases from zero on.
    pub fn hyperbolic_cosine(self, x: &Real) -> Enclosed {
        self.growing(&x.abs(), Float::cosh_prec_round_ref)
    }

    pub fn hyperbolic_tangent(self, x: &Real) -> Enclosed {
        self.increasing(x, Float::tanh_prec_round_ref)
    }

    pub fn inverse_hyperbolic_sine(self, x: &Real) -> Enclosed {
        self.increasing(x, Float::asinh_prec_round_ref)
    }

    pub fn inverse_hyperbolic_cosine(self, x: &Real) -> Enclosed {
        require(x, Ordering::is_ge, 1)?;
        self.increasing(x, Float::acosh_prec_round_ref)
    }

    pub fn inverse_hyperbolic_tangent(self, x: &Real) -> Enclosed {
        require(&x.abs(), Ordering::is_lt, 1)?;
        self.increasing(x, Float::atanh_prec_round_ref)
    }

    /// What is left of `a` by the quotient `a / b`, once that is rounded to `places` places.
    pub fn remainder(self, a: &Real, b: &Real, places: i64, rounding: Rounding) -> Enclosed {
        let quotient = self.divide(a, b)?.rounded(places, rounding)?;
        self.subtract(a, &self.multiply(&quotient, b)?)
    }

    /// The value that has `rank` lesser ones among `values`. It increases with each of them, so it
    /// is between that of their low ends and that of their high ends.
    pub fn ranked(self, values: &[Real], rank: usize) -> Enclosed {
        let [low, high] = [0, 1].map(|end| {
            let mut ends: Vec<Rational> =
                values.iter().map(|it| it.bounds()[end].clone()).collect();
            (rank < ends.len()).then(|| Real::Exact(ends.select_nth_unstable(rank).1.clone()))
        });
        low.zip(high).map_or(Err(Obstacle::OutsideDomain), |(low, high)| self.spanning(&low, &high))
    }
}
