//! `--exact`: the true value of each function, cut to the places wanted.
//!
//! A value is enclosed between two bounds at increasing precision, until both truncate to the same
//! digits. That never happens for a value exactly on a digit boundary, so those are detected
//! separately.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{CheckedRoot, Factorial, Pow, Reciprocal, Square};
use malachite_base::num::basic::traits::One;
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_float::Float;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::bounds::converge_decimal;
use super::integers::factorial_digits;
use super::invocation::Work;
use super::series::exponential_vanishes;
use super::splitting::{Terms, split};
use super::{logarithm, pi};
use crate::diagnostic::Message;
use crate::number::real::fraction;
use crate::number::{Ball, Cut, LOG10_2, MathError, Number, power_of_ten};
use crate::runtime::Fallible;

/// A function's value rounded to so many bits, and how that compares with the true one.
type Rounded = (Float, Ordering);
const TOWARD_ZERO: RoundingMode = RoundingMode::Down;

pub(super) fn no_angle() -> Message {
    Message::math("the point (0, 0) has no angle")
}

pub(super) const DEGREES_PER_HALF_TURN: Number = Number::word(180);

fn to_f64(number: &Number) -> f64 {
    10f64.powf(number.rough_logarithm()) * if number.is_negative() { -1.0 } else { 1.0 }
}

/// The digits of `value`, if the ball is narrow enough to tell them. It is tried first, and nearly
/// always is at up to 60 places.
fn quickly(work: &Work<'_>, value: Ball) -> Option<Number> {
    let Cut { digits, rest: [low, high] } = value.cut(work.arithmetic.scale)?;
    (0.0 < low && high < 1.0).then_some(digits)
}

/// Raises the precision until the wanted digits are certain. `value` must round toward zero. If the
/// bounds still straddle a digit boundary, `is_exactly` says whether that boundary is the true
/// value.
fn converge(
    work: &mut Work<'_>,
    whole_digits: f64,
    value: impl Fn(u64) -> Rounded,
    is_exactly: impl Fn(&Number) -> bool,
) -> Fallible<Number> {
    let scale = work.arithmetic.admit(whole_digits, work.scale())?;
    let one = power_of_ten(scale);
    let mut bits = ((whole_digits.max(0.0) + f64::from(scale)) / LOG10_2) as u64 + 32;
    loop {
        work.meter.tick()?;
        // In whole limbs, the significand's last bit is the unit of the rounding.
        bits = bits.next_multiple_of(64);
        let (rounded, error) = value(bits);
        let (Some(significand), Some(exponent)) =
            (rounded.significand_ref(), rounded.get_exponent())
        else {
            return if rounded.is_finite() {
                work.finish(&Number::ZERO)
            } else {
                Err(MathError::TooManyDigits.into())
            };
        };
        let shift = significand.significant_bits() as i64 - i64::from(exponent);
        let scaled = significand * &one;
        let signed =
            |units: Natural| Number::new(Integer::from_sign_and_abs(rounded > 0u32, units), scale);
        let (low, high) =
            (signed(&scaled >> shift), signed((scaled + &one - Natural::ONE) >> shift));
        if error.is_eq() || shift >= 0 && low == high {
            return Ok(low);
        }
        if is_exactly(&high) {
            return Ok(high);
        }
        bits *= 2;
        work.arithmetic.admit(bits as f64 * LOG10_2 / 2.0, 0)?;
    }
}

/// A function whose only rational values are whole, which a `Float` holds exactly.
fn transcendental(
    work: &mut Work<'_>,
    x: &Number,
    of_ball: fn(Ball) -> Ball,
    function: fn(&Rational, u64, RoundingMode) -> Rounded,
) -> Fallible<Number> {
    if let Some(digits) = quickly(work, of_ball(Ball::of(x))) {
        return Ok(digits);
    }
    let x = fraction(x);
    converge(work, 0.0, |bits| function(&x, bits, TOWARD_ZERO), |_| false)
}

pub(super) fn sine(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    transcendental(work, x, Ball::sin, Float::sin_rational_prec_round_ref)
}

pub(super) fn cosine(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    transcendental(work, x, Ball::cos, Float::cos_rational_prec_round_ref)
}

pub(super) fn tangent(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    transcendental(work, x, |x| x.sin() / x.cos(), Float::tan_rational_prec_round_ref)
}

pub(super) fn arctangent(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    transcendental(work, x, |x| x.angle(Ball::ONE), Float::atan_rational_prec_round_ref)
}

pub(super) fn angle(work: &mut Work<'_>, y: &Number, x: &Number) -> Fallible<Number> {
    if y.is_zero() && x.is_zero() {
        return Err(no_angle().into());
    }
    if let Some(digits) = quickly(work, Ball::of(y).angle(Ball::of(x))) {
        return Ok(digits);
    }
    let (y, x) = (fraction(y), fraction(x));
    let value = |bits| Float::atan2_rational_prec_round_ref(&y, &x, bits, TOWARD_ZERO);
    converge(work, 1.0, value, |_| false)
}

pub(super) fn exponential(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    if exponential_vanishes(x, work.scale()) {
        return work.finish(&Number::ZERO);
    }
    if let Some(digits) = quickly(work, Ball::of(x).exp()) {
        return Ok(digits);
    }
    let whole_digits = to_f64(x) * std::f64::consts::LOG10_E;
    let x = fraction(x);
    let value = |bits| Float::exp_rational_prec_round_ref(&x, bits, TOWARD_ZERO);
    converge(work, whole_digits, value, |_| false)
}

fn require_positive(x: &Number) -> Fallible {
    if x.is_negative() || x.is_zero() {
        return Err(Message::math("Logarithm of a number that is not above zero").into());
    }
    Ok(())
}

pub(super) fn logarithm(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    /// From here on, the mean is quicker than malachite.
    const MANY_PLACES: u64 = 1000;
    require_positive(x)?;
    if work.scale() >= MANY_PLACES {
        return converge_decimal(work, |work| logarithm::bounds(work, x));
    }
    transcendental(work, x, Ball::ln, Float::ln_rational_prec_round_ref)
}

/// The `degree`-th root, if it is rational.
fn rational_root(x: &Rational, degree: &Natural) -> Option<Rational> {
    let degree = u64::try_from(degree).ok().filter(|&degree| degree <= x.significant_bits())?;
    x.checked_root(degree)
}

pub(super) fn logarithm_in_base(
    work: &mut Work<'_>,
    x: &Number,
    base: &Number,
) -> Fallible<Number> {
    require_positive(x)?;
    require_positive(base)?;
    if let Some(digits) = quickly(work, Ball::of(x).ln() / Ball::of(base).ln()) {
        return Ok(digits);
    }
    let (x, base) = (fraction(x), fraction(base));
    if base == 1u32 {
        return Err(Message::math("Logarithm in base 1").into());
    }
    // `Float` wants a base above 1, and inverting both leaves the logarithm as it is.
    let (x, base) = if base < 1u32 { (x.reciprocal(), base.reciprocal()) } else { (x, base) };
    let is_exactly = |candidate: &Number| {
        let candidate = fraction(candidate);
        let count = i64::try_from(candidate.numerator_ref())
            .ok()
            .filter(|&count| count as u64 <= x.significant_bits());
        let root = rational_root(&base, candidate.denominator_ref());
        root.zip(count).is_some_and(|(root, count)| {
            root.pow(if candidate < 0u32 { -count } else { count }) == x
        })
    };
    let value =
        |bits| Float::log_base_rational_rational_base_prec_round_ref(&x, &base, bits, TOWARD_ZERO);
    converge(work, 0.0, value, is_exactly)
}

pub(super) fn power(work: &mut Work<'_>, x: &Number, y: &Number) -> Fallible<Number> {
    if !y.has_fraction() || x.is_zero() {
        let sign = if y.is_negative() { -1 } else { 1 };
        let whole = if x.is_zero() && !y.is_zero() { Some(sign) } else { y.to_i64() };
        return work.finish(&work.arithmetic.power(x, whole.ok_or(MathError::ExponentTooLarge)?)?);
    }
    if x.is_negative() {
        return Err(Message::math("Fractional power of a negative number").into());
    }
    if let Some(digits) = quickly(work, Ball::of(x).pow(Ball::of(y))) {
        return Ok(digits);
    }
    rational_power(work, x, &fraction(y), to_f64(y))
}

/// `x` is above zero, and `rough_y` is close to `y`.
pub(super) fn rational_power(
    work: &mut Work<'_>,
    x: &Number,
    y: &Rational,
    rough_y: f64,
) -> Fallible<Number> {
    if x.compare(&Number::ONE).is_eq() {
        return work.finish(x);
    }
    let whole_digits = digits_of_power(x, y, rough_y);
    if whole_digits < -1.001 * (work.scale() + 2) as f64 {
        return work.finish(&Number::ZERO);
    }
    let x = fraction(x);
    let root = rational_root(&x, y.denominator_ref());
    let is_exactly = |candidate: &Number| {
        let candidate = fraction(candidate);
        let count = i64::try_from(y.numerator_ref())
            .ok()
            .filter(|&count| count as u64 <= candidate.significant_bits());
        root.as_ref().zip(count).is_some_and(|(root, count)| {
            root.pow(if *y < 0u32 { -count } else { count }) == candidate
        })
    };
    let value = |bits| Float::rational_pow_rational_prec_round_ref(&x, y, bits, TOWARD_ZERO);
    converge(work, whole_digits, value, is_exactly)
}

/// Close to the decimal logarithm of `x` to the power `y`.
fn digits_of_power(x: &Number, y: &Rational, rough_y: f64) -> f64 {
    if x.rough_logarithm().abs() > 1e-6 {
        return x.rough_logarithm() * rough_y;
    }
    // Near 1, ln(x) is x - 1. That and `y` may each be outside the range of an `f64`, so they are
    // multiplied as rationals.
    let (logarithm, _) =
        f64::rounding_from((fraction(x) - Rational::ONE) * y, RoundingMode::Nearest);
    logarithm * std::f64::consts::LOG10_E
}

/// `convert` applied to `x` and each bound of pi.
fn with_pi(
    work: &mut Work<'_>,
    x: &Number,
    convert: impl Fn(&Work<'_>, &Number) -> Fallible<Number>,
) -> Fallible<Number> {
    let whole_digits = x.length().saturating_sub(x.scale().into());
    converge_decimal(work, |work| {
        let (low, high) = pi::bounds(&mut work.part(work.scale() + whole_digits)?)?;
        Ok((convert(work, &low)?, convert(work, &high)?))
    })
}

pub(super) fn degrees(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    let scaled = work.arithmetic.multiply(x, &DEGREES_PER_HALF_TURN)?;
    with_pi(work, x, |work, pi| Ok(work.arithmetic.divide(&scaled, pi)?))
}

pub(super) fn radians(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    with_pi(work, x, |work, pi| {
        let whole_product =
            work.at(u64::from(x.scale()) + u64::from(pi.scale()))?.multiply(x, pi)?;
        Ok(work.arithmetic.divide(&whole_product, &DEGREES_PER_HALF_TURN)?)
    })
}

pub(super) fn bessel(work: &mut Work<'_>, order: &Number, x: &Number) -> Fallible<Number> {
    let signed_order = order.to_i64().ok_or(MathError::TooManyDigits)?;
    let order = signed_order.unsigned_abs();
    if x.is_zero() {
        return work.finish(&Number::word((order == 0).into()));
    }
    work.arithmetic.admit(factorial_digits(order) + order as f64 * x.length() as f64, 0)?;
    let result = converge_decimal(work, |work| bessel_bounds(work, order, x))?;
    Ok(result.negated_if(signed_order % 2 == -1))
}

/// The sum of (-1)^k (x/2)^(2k+n) / (k! (n+k)!), in runs of terms that are each summed exactly.
fn bessel_bounds(work: &mut Work<'_>, order: u64, x: &Number) -> Fallible<(Number, Number)> {
    // Terms grow by up to e^|x| before they fall, and so does the error of each cut.
    let rough_x = to_f64(x).abs();
    let places =
        work.arithmetic.admit(0.0, (work.scale() + 20).saturating_add((rough_x * 0.44) as u64))?;
    let half = fraction(x) >> 1u32;
    let square = (&half).square();
    let first = half.pow(order) / Rational::from(Natural::factorial(order))
        * Rational::from(power_of_ten(places));
    let mut term =
        Integer::from_sign_and_abs(first > 0u32, first.numerator_ref() / first.denominator_ref());
    let ratio = |k: u64| {
        let numerator = -Integer::from(square.numerator_ref());
        let denominator = Integer::from(
            square.denominator_ref() * Natural::from(u128::from(k) * u128::from(order + k)),
        );
        Terms { sum: numerator.clone(), numerator, denominator }
    };
    let run = (u64::from(places) / (square.significant_bits() + 32)).max(1);
    let (mut sum, mut k) = (term.clone(), 1);
    while term != 0u32 {
        let terms = split(work.meter, k..k + run, &ratio)?;
        sum += &term * terms.sum / &terms.denominator;
        term = term * terms.numerator / terms.denominator;
        k += run;
    }
    let (sum, margin) = (Number::new(sum, places), Number::fixed(1, work.arithmetic.scale));
    Ok((work.arithmetic.subtract(&sum, &margin)?, work.arithmetic.add(&sum, &margin)?))
}
