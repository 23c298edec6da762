//! Quick ways to the results of the calculator functions, for the arguments that are usual.
//!
//! A function's text in bc is its definition. A shortcut gives the very same number, or `None`, and
//! then the text is run. So it need know nothing of errors, or of the edges of a domain.

use super::invocation::Invocation;
use crate::number::{Arithmetic, Ball, Cut, Number};
use crate::runtime::Fallible;

pub(super) type Answer = Fallible<Option<Number>>;

/// What `bcnb_finish` makes of `formula`'s value, for a function of one number.
pub(super) fn real(call: &Invocation<'_>, formula: fn(Ball) -> Ball) -> Answer {
    Ok(ordinary(call, 0).and_then(|x| finish(formula(Ball::of(&x)), call.arithmetic())))
}

pub(super) fn power(call: &mut Invocation<'_>) -> Answer {
    let (Some(x), Some(y)) = (ordinary(call, 0), ordinary(call, 1)) else { return Ok(None) };
    let x = Ball::of(&x);
    let power = match y.as_word() {
        Some(few @ 1..=20) => (1..few).fold(x, |power, _| power * x),
        _ => x.pow(Ball::of(&y)),
    };
    Ok(finish(power, call.arithmetic()))
}

/// A definition works with 15 more places, and takes what is within 10^-10 of the last place of a
/// shorter number as that number. So its result is known unless the value is near that threshold.
fn finish(value: Ball, at: Arithmetic) -> Option<Number> {
    const ON: f64 = 1e-13;
    const CLEAR: f64 = 1e-6;
    let Cut { digits, rest: [low, high] } = value.cut(at.scale)?;
    // Some definitions give a plain 0 for a tiny value, and some a zero with places.
    if digits.is_zero() {
        return None;
    }
    let shorter = match () {
        () if CLEAR < low && high < 1.0 - CLEAR => return Some(digits),
        () if -ON < low && high < ON => digits,
        () if 1.0 - ON < low && high < 1.0 + ON => {
            at.add(&digits, &Number::fixed(1, at.scale).negated_if(digits.is_negative())).ok()?
        }
        () => return None,
    };
    Some(if shorter.has_fraction() { shorter } else { shorter.truncated(0) })
}

pub(super) fn arcsine(x: Ball) -> Ball {
    x.angle((Ball::ONE - x * x).sqrt())
}

pub(super) fn arccosine(x: Ball) -> Ball {
    (Ball::ONE - x * x).sqrt().angle(x)
}

pub(super) fn hyperbolic_sine(x: Ball) -> Ball {
    let power = x.exp();
    (power - Ball::ONE / power).shifted(-1)
}

pub(super) fn hyperbolic_cosine(x: Ball) -> Ball {
    let power = x.exp();
    (power + Ball::ONE / power).shifted(-1)
}

pub(super) fn hyperbolic_tangent(x: Ball) -> Ball {
    let power = (x + x).exp();
    (power - Ball::ONE) / (power + Ball::ONE)
}

pub(super) fn inverse_hyperbolic_sine(x: Ball) -> Ball {
    (x + (x * x + Ball::ONE).sqrt()).ln()
}

pub(super) fn inverse_hyperbolic_cosine(x: Ball) -> Ball {
    (x + (x * x - Ball::ONE).sqrt()).ln()
}

pub(super) fn inverse_hyperbolic_tangent(x: Ball) -> Ball {
    ((Ball::ONE + x) / (Ball::ONE - x)).ln().shifted(-1)
}

/// An argument that is a number, and not GNU bc's `-0`, which the definitions take as below zero.
fn ordinary(call: &Invocation<'_>, index: usize) -> Option<Number> {
    call.number(index).ok().filter(|x| !(x.is_zero() && x.is_negative()))
}

/// The whole part, and a step further if the number lies beyond it in the `direction` of 1 or -1.
pub(super) fn whole(call: &Invocation<'_>, direction: i64) -> Answer {
    Ok(ordinary(call, 0).and_then(|x| {
        let whole = x.truncated(0);
        let step = if x.compare(&whole) as i64 == direction { direction } else { 0 };
        call.arithmetic().add(&whole, &Number::word(step)).ok()
    }))
}

pub(super) fn round(call: &mut Invocation<'_>) -> Answer {
    let rounded = || {
        let (x, places) = (ordinary(call, 0)?, ordinary(call, 1)?.as_word()?);
        let places = u32::try_from(places).ok().filter(|&places| places < 100)?;
        let half = Number::fixed(5, places + 1).negated_if(x.is_negative());
        Some(call.arithmetic().add(&x, &half).ok()?.truncated(places))
    };
    Ok(rounded())
}

/// For a function of two whole numbers that each fit a word.
pub(super) fn on_words(call: &Invocation<'_>, function: fn(i64, i64) -> Option<i64>) -> Answer {
    let word = |index| call.number(index).ok()?.as_word();
    Ok(word(0).zip(word(1)).and_then(|(a, b)| function(a, b)).map(Number::word))
}

pub(super) fn modulo(a: i64, b: i64) -> Option<i64> {
    a.checked_rem(b).map(|rest| if rest != 0 && (rest < 0) != (b < 0) { rest + b } else { rest })
}
