//! The natural logarithm to many places, by the arithmetic-geometric mean.
//!
//! For a large s, ln s is close to π s / (2 AGM(s, 4)). That takes only products and square roots,
//! which are much quicker here than in malachite.

use std::borrow::Cow;

use malachite_base::num::arithmetic::traits::{AbsDiff, PowerOf2};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::invocation::Work;
use super::pi;
use crate::number::{LOG10_2, Number, long, power_of_ten};
use crate::runtime::{Fallible, Meter};

/// Two numbers with the places wanted between which ln `x` lies, as ln(2^n x) - ln(2^n).
pub(super) fn bounds(work: &mut Work<'_>, x: &Number) -> Fallible<(Number, Number)> {
    // The formula errs by about ln s / s², and each step by a bit. The spare bits cover both.
    let bits = (work.scale() as f64 / LOG10_2) as u64 + 128;
    let doublings = bits / 2 + (x.rough_logarithm().min(0.0) / -LOG10_2) as u64;
    let (pi, _) = pi::bounds(&mut work.part(work.scale() + 12)?)?;
    let four = Natural::power_of_2(bits + 2);
    let mut logarithm = |s: Natural| -> Fallible<Integer> {
        let scaled = long::product(&s, pi.units().unsigned_abs_ref());
        let twice_the_mean = mean(s, four.clone(), work.meter)? << 1u32;
        Ok(long::quotient(Cow::Owned(scaled), &twice_the_mean).into())
    };
    let raised = x.units().unsigned_abs_ref() << (doublings + bits);
    let units = logarithm(long::quotient(Cow::Owned(raised), &power_of_ten(x.scale())))?
        - logarithm(Natural::power_of_2(doublings + bits))?;
    // The error of pi is multiplied by ln x, which is under 10^9.
    let (value, margin) = (Number::new(units, pi.scale()), Number::fixed(1, work.arithmetic.scale));
    Ok((work.arithmetic.subtract(&value, &margin)?, work.arithmetic.add(&value, &margin)?))
}

fn mean(mut a: Natural, mut b: Natural, meter: &mut Meter) -> Fallible<Natural> {
    // Once the two agree in half of their bits, their average is the limit.
    while 2 * (&a).abs_diff(&b).significant_bits() > a.significant_bits() {
        meter.tick()?;
        (b, a) = (long::square_root(&long::product(&a, &b)), (a + b) >> 1u32);
    }
    Ok((a + b) >> 1u32)
}
