//! The digits of pi, by the Chudnovskys' series.

use std::borrow::Cow;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::bounds::converge_decimal;
use super::invocation::{Invocation, Work};
use super::splitting::{Terms, split};
use crate::number::{Number, long, power_of_ten};
use crate::runtime::Fallible;

const DIGITS_PER_TERM: u64 = 14;

pub(super) fn pi(call: &mut Invocation<'_>) -> Fallible<Number> {
    let places = call.count(0)?;
    true_digits(&mut call.work().part(places)?)
}

/// Pi cut to the places wanted.
pub(super) fn true_digits(work: &mut Work<'_>) -> Fallible<Number> {
    converge_decimal(work, bounds)
}

/// Two numbers with the places wanted, a few units apart, between which pi lies.
pub(super) fn bounds(work: &mut Work<'_>) -> Fallible<(Number, Number)> {
    let places = work.arithmetic.scale;
    let term = |k: u64| {
        let k = i128::from(k);
        let numerator = Integer::from(-(6 * k - 5) * (2 * k - 1) * (6 * k - 1));
        let denominator = Integer::from(k).pow(3) * Integer::from(640_320i64.pow(3) / 24);
        let sum = &numerator * Integer::from(13_591_409 + 545_140_134 * k);
        Terms { sum, numerator, denominator }
    };
    let Terms { denominator, sum, .. } =
        split(work.meter, 1..work.scale() / DIGITS_PER_TERM + 3, &term)?;
    let one = power_of_ten(places);
    // The fraction has over twice the bits that can matter.
    let surplus = denominator.significant_bits().saturating_sub(one.significant_bits() + 64);
    let (denominator, sum) = (denominator >> surplus, sum >> surplus);
    let root = long::square_root(&(long::product(&one, &one) * Natural::from(10_005u32)));
    work.meter.poll()?;
    let total = sum + &denominator * Integer::from(13_591_409);
    let scaled = long::product(&(root * Natural::from(426_880u32)), denominator.unsigned_abs_ref());
    let units = Integer::from(long::quotient(Cow::Owned(scaled), total.unsigned_abs_ref()));
    let margin = Integer::from(2);
    Ok((Number::new(&units - &margin, places), Number::new(units + margin, places)))
}
