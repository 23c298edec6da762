//! The extended library's powers, roots, logarithms, angles and rounding.
//!
//! The transcendental ones are built on the standard series with as many guard digits as Howard's
//! bc gives them, so that their last digits are his.

use malachite_base::num::arithmetic::traits::FloorRoot;

use malachite_q::Rational;

use super::exact::{DEGREES_PER_HALF_TURN, no_angle};
use super::invocation::{Invocation, Work};
use super::{exact, pi, series};
use crate::diagnostic::Message;
use crate::number::{MathError, Number, Rounding, shift_down, shift_up};
use crate::runtime::Fallible;

pub(super) fn power(work: &mut Work<'_>, x: &Number, y: &Number) -> Fallible<Number> {
    // These have an exact answer, or none.
    if !y.has_fraction() || x.is_zero() || x.is_negative() {
        return exact::power(work, x, y);
    }
    let is_small = x.compare(&Number::ONE).is_lt();
    let base_at = |work: &Work<'_>| {
        if is_small { work.arithmetic.divide(&Number::ONE, x) } else { Ok(x.clone()) }
    };
    let by_logarithm = |work: &mut Work<'_>, exponent: &Number| {
        let logarithm = series::logarithm(work, &base_at(work)?)?;
        series::exponential(work, &work.arithmetic.multiply(exponent, &logarithm)?)
    };
    let exponent = y.clone().negated_if(is_small);
    if exponent.is_negative() {
        return by_logarithm(work, &exponent);
    }
    // The whole part of the exponent is a plain power, whose length sets the guard digits.
    let whole = exponent.to_i64().ok_or(MathError::ExponentTooLarge)?;
    let rough = work.arithmetic.power(&base_at(work)?, whole)?;
    let mut inner = work.part(work.scale() + rough.length() + 5)?;
    let whole_power =
        if is_small { inner.arithmetic.power(&base_at(&inner)?, whole)? } else { rough };
    let rest = inner.arithmetic.subtract(&exponent, &Number::word(whole))?;
    let rest_power = by_logarithm(&mut inner, &rest)?;
    let product = inner.arithmetic.multiply(&whole_power, &rest_power)?;
    work.finish(&product)
}

pub(super) fn logarithm(call: &mut Invocation<'_>, base: &Number) -> Fallible<Number> {
    let x = &call.number(0)?;
    if call.machine.state.exact {
        return exact::logarithm_in_base(&mut call.work(), x, base);
    }
    let mut work = call.work();
    let mut inner = work.part(2 * work.scale().max(x.scale().into()).max(20))?;
    let (of_x, of_base) = (series::logarithm(&mut inner, x)?, series::logarithm(&mut inner, base)?);
    let ratio = inner.arithmetic.divide(&of_x, &of_base)?;
    work.finish(&ratio)
}

pub(super) fn tangent(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    let mut inner = work.part(work.scale() + 2)?;
    let (sine, cosine) = (series::sine(&mut inner, x)?, series::cosine(&mut inner, x)?);
    Ok(work.arithmetic.divide(&sine, &cosine)?)
}

pub(super) fn angle(work: &mut Work<'_>, y: &Number, x: &Number) -> Fallible<Number> {
    if y.is_zero() && x.is_zero() {
        return Err(no_angle().into());
    }
    let mut inner = work.part(work.scale() + 2)?;
    let at = inner.arithmetic;
    let is_left = x.is_negative() || x.is_zero();
    let half_turn = if is_left {
        pi::true_digits(&mut inner)?.negated_if(y.is_negative())
    } else {
        Number::ZERO
    };
    let angle = match x.is_zero() {
        true => at.divide(&half_turn, &Number::word(2))?,
        false => at.add(&series::arctangent(&mut inner, &at.divide(y, x)?)?, &half_turn)?,
    };
    work.finish(&angle)
}

pub(super) fn degrees(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    let pi = pi::true_digits(&mut work.part(work.scale() + 5)?)?;
    Ok(work.arithmetic.divide(&work.arithmetic.multiply(x, &DEGREES_PER_HALF_TURN)?, &pi)?)
}

pub(super) fn radians(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    let pi = pi::true_digits(&mut work.part(work.scale() + 5)?)?;
    Ok(work.arithmetic.divide(&work.arithmetic.multiply(x, &pi)?, &DEGREES_PER_HALF_TURN)?)
}

pub(super) fn root(call: &mut Invocation<'_>, degree: &Number) -> Fallible<Number> {
    /// An integer root needs `degree` times the wanted digits. Above this degree, logarithms are
    /// faster.
    const HIGHEST_WHOLE_ROOT: u64 = 200;
    let x = call.number(0)?;
    if degree.compare(&Number::ONE).is_lt() {
        return Err(Message::math("the degree of a root must be 1 or more").into());
    }
    let degree = degree.to_i64().ok_or(MathError::ExponentTooLarge)?.unsigned_abs();
    if x.is_negative() && degree.is_multiple_of(2) {
        return Err(Message::math("Even root of a negative number").into());
    }
    if degree == 1 || x.is_zero() {
        return Ok(x);
    }
    if degree == 2 {
        return Ok(call.arithmetic().square_root(&x)?);
    }
    let work = &mut call.work();
    let magnitude = if degree > HIGHEST_WHOLE_ROOT {
        let exponent = Rational::from_unsigneds(1, degree);
        exact::rational_power(work, &x.abs(), &exponent, 1.0 / degree as f64)?
    } else {
        let places = work.at(work.scale() * degree)?.scale;
        let padded = shift_up(&x.units(), places.saturating_sub(x.scale()));
        let units = shift_down(&padded, x.scale().saturating_sub(places));
        Number::new(units.unsigned_abs_ref().floor_root(degree).into(), work.arithmetic.scale)
    };
    Ok(magnitude.negated_if(x.is_negative()))
}

/// Rounded, or padded with zeros, to the places asked for.
pub(super) fn round(call: &Invocation<'_>, rounding: Rounding) -> Fallible<Number> {
    let (x, arithmetic) = (call.number(0)?, call.arithmetic());
    if x.is_zero() {
        return Ok(x);
    }
    let places = arithmetic.admit(0.0, call.count(1)?)?;
    Ok(arithmetic.with_scale(&x.round(places, rounding), places.into())?)
}

/// The first argument if it compares to the second as `wanted`, and else the second.
pub(super) fn choose(call: &Invocation<'_>, wanted: std::cmp::Ordering) -> Fallible<Number> {
    let (a, b) = (call.number(0)?, call.number(1)?);
    Ok(if a.compare(&b) == wanted { a } else { b })
}
