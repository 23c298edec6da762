//! Counting, divisors and random numbers.

use malachite_base::num::arithmetic::traits::{
    BinomialCoefficient, Factorial, Fibonacci, Gcd, Lcm, ModPow, Parity,
};
use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::invocation::Invocation;
use crate::diagnostic::Message;
use crate::number::{LOG10_2, MathError, Number, effort, shift_up};
use crate::runtime::Fallible;
use crate::supervisor::apart;

/// About the digits of `n`!, by Stirling's formula.
pub(super) fn factorial_digits(n: u64) -> f64 {
    n as f64 * ((n.max(1) as f64).log10() - std::f64::consts::LOG10_E)
}

pub(super) fn factorial(call: &mut Invocation<'_>) -> Fallible<Number> {
    let n = call.count(0)?;
    call.admit_digits(factorial_digits(n))?;
    Ok(Number::whole(Natural::factorial(n)))
}

/// The number of permutations of k out of n if `in_order`, and of combinations otherwise.
pub(super) fn choices(call: &Invocation<'_>, in_order: bool) -> Fallible<Number> {
    let (n, k) = (call.natural(0)?, call.natural(1)?);
    if k > n || call.number(1)?.compare(&call.number(0)?).is_gt() {
        return Ok(Number::ZERO);
    }
    let fewer = (&n - &k).min(k.clone());
    let factors =
        u64::try_from(if in_order { &k } else { &fewer }).or(Err(MathError::TooManyDigits))?;
    let falling_digits = factors as f64 * n.significant_bits() as f64 * LOG10_2;
    call.admit_digits(falling_digits - if in_order { 0.0 } else { factorial_digits(factors) })?;
    let unordered = Natural::binomial_coefficient(n, fewer);
    Ok(Number::whole(if in_order { unordered * Natural::factorial(factors) } else { unordered }))
}

pub(super) fn fibonacci(call: &mut Invocation<'_>) -> Fallible<Number> {
    /// The decimal logarithm of the golden ratio.
    const DIGITS_PER_TERM: f64 = 0.209;
    let n = call.count(0)?;
    call.admit_digits(n as f64 * DIGITS_PER_TERM)?;
    Ok(Number::whole(Natural::fibonacci(n)))
}

pub(super) fn gcd(call: &mut Invocation<'_>) -> Fallible<Number> {
    Ok(Number::whole(call.natural(0)?.gcd(call.natural(1)?)))
}

pub(super) fn lcm(call: &mut Invocation<'_>) -> Fallible<Number> {
    let (a, b) = (call.natural(0)?, call.natural(1)?);
    call.admit_bits(a.significant_bits() + b.significant_bits())?;
    Ok(Number::whole(a.lcm(b)))
}

fn whole_argument(call: &Invocation<'_>, index: usize, what: &str) -> Fallible<Number> {
    let number = call.number(index)?;
    if number.has_fraction() {
        return Err(Message::math(format!("{what} must be a whole number")).into());
    }
    Ok(number)
}

fn natural_argument(call: &Invocation<'_>, index: usize, what: &str) -> Fallible<Natural> {
    let number = whole_argument(call, index, what)?;
    if number.is_negative() && !number.is_zero() {
        return Err(Message::math(format!("{what} must not be negative")).into());
    }
    Ok(number.to_natural())
}

pub(super) fn modular_power(call: &mut Invocation<'_>) -> Fallible<Number> {
    let modulus = whole_argument(call, 2, "the modulus of modexp")?.to_natural();
    if modulus == 0u32 {
        return Err(MathError::ModuloByZero.into());
    }
    let base = whole_argument(call, 0, "the base of modexp")?;
    let exponent = natural_argument(call, 1, "the exponent of modexp")?;
    if exponent == 0u32 {
        return Ok(Number::ONE);
    }
    let is_negative = base.is_negative() && exponent.odd();
    // Each bit of the exponent takes a product and a remainder, which are quicker while short.
    let products = effort::digits(&modulus).max(1).saturating_mul(exponent.significant_bits()) / 4;
    let effort = products.max(base.rough_length());
    let power = apart(effort, || (base.to_natural() % &modulus).mod_pow(exponent, modulus));
    Ok(Number::whole(power).negated_if(is_negative))
}

fn random_below(call: &mut Invocation<'_>, bound: &Natural) -> Integer {
    call.machine.state.generator.below(bound).into()
}

pub(super) fn random_whole(call: &mut Invocation<'_>) -> Fallible<Number> {
    let bound = natural_argument(call, 0, "the bound of irand")?;
    Ok(Number::whole(random_below(call, &bound)))
}

/// From 0 up to `bound`, or up to 1 if that is 0, with as many places as an argument says.
pub(super) fn random_decimal(
    call: &mut Invocation<'_>,
    bound: Natural,
    places_index: usize,
) -> Fallible<Number> {
    let places = call
        .arithmetic()
        .admit(bound.significant_bits() as f64 * LOG10_2, call.count(places_index)?)?;
    let units = shift_up(&bound.max(Natural::ONE).into(), places);
    Ok(Number::new(random_below(call, units.unsigned_abs_ref()), places))
}

pub(super) fn random_between(call: &mut Invocation<'_>) -> Fallible<Number> {
    let (a, b) = (call.number(0)?.to_integer(), call.number(1)?.to_integer());
    let choices = (&a - &b).unsigned_abs_ref() + Natural::ONE;
    Ok(Number::whole(a.min(b) + random_below(call, &choices)))
}

pub(super) fn random_bit(call: &mut Invocation<'_>) -> bool {
    call.machine.state.generator.next_word().odd()
}
