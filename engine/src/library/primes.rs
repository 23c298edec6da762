//! Shortcuts for `is_prime` and `factor`. Malachite has both for a word.

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::{Gcd, ModPow, ModSquare, Pow};
use malachite_base::num::basic::traits::One;
use malachite_base::num::factorization::traits::{
    ExpressAsPower, Factor, IsPrime, Primes, RemovePowerAssign,
};
use malachite_nz::natural::Natural;

use super::curves;
use super::invocation::Invocation;
use super::output::{item, text};
use super::shortcuts::Answer;
use crate::number::Number;

/// The argument, if it is a whole number above 1, and short enough not to hold up an interrupt.
fn candidate(call: &Invocation<'_>, most_digits: u64) -> Option<Number> {
    let n = call.number(0).ok().filter(|n| n.rough_length() <= most_digits)?;
    (!n.has_fraction() && n.compare(&Number::ONE).is_gt()).then_some(n)
}

pub(super) fn is_prime(call: &mut Invocation<'_>) -> Answer {
    const SMALL_PRIMES: u64 = 2 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47;
    let is_long_prime =
        |n: Natural| (&n).gcd(Natural::from(SMALL_PRIMES)) == 1u32 && is_probable_prime(&n);
    let is_prime = match call.number(0).ok().and_then(|n| n.as_word()) {
        Some(word) => Some(word > 0 && word.unsigned_abs().is_prime()),
        None => {
            candidate(call, 500).filter(|n| n.scale() == 0).map(|n| is_long_prime(n.to_natural()))
        }
    };
    Ok(is_prime.map(|is_prime| Number::word(is_prime.into())))
}

/// Miller and Rabin's test of an odd number of 64 bits or more, with the definition's bases.
fn is_probable_prime(n: &Natural) -> bool {
    let (less_one, is_long) = (n - Natural::ONE, *n >= 10u128.pow(24));
    let twos = less_one.trailing_zeros().unwrap_or(0);
    (2..49u32).map(Natural::from).all(|base| {
        let base = if is_long { (base.pow(15) + Natural::from(2u32)) % n } else { base };
        let first = base.mod_pow(&less_one >> twos, n);
        let squares = std::iter::successors(Some(first.clone()), |x| Some(x.mod_square(n)));
        first == 1u32 || squares.take(twos as usize).any(|x| x == less_one)
    })
}

pub(super) fn factor(call: &mut Invocation<'_>) -> Answer {
    let Some(n) = candidate(call, 50_000) else { return Ok(None) };
    let (mut rest, mut powers) = (n.to_natural(), BTreeMap::<Natural, u64>::new());
    for prime in u64::primes().take_while(|&prime| prime < 1000).map(Natural::from) {
        if rest.limb_count() == 1 {
            break;
        }
        if let times @ 1.. = rest.remove_power_assign(&prime) {
            powers.insert(prime, times);
        }
    }
    if rest.limb_count() > curves::MOST_LIMBS {
        return Ok(None);
    }
    let mut unsplit = vec![(rest, 1)];
    while let Some((part, times)) = unsplit.pop() {
        if let Ok(word) = u64::try_from(&part) {
            for (prime, exponent) in word.factor() {
                *powers.entry(prime.into()).or_default() += times * u64::from(exponent);
            }
        } else if is_probable_prime(&part) {
            *powers.entry(part).or_default() += times;
        } else if let Some((root, exponent)) = part.express_as_power() {
            unsplit.push((root, times * exponent));
        } else {
            let divisor = curves::find_divisor(&part, &mut call.machine.meter)?;
            unsplit.extend([(part / &divisor, times), (divisor, times)]);
        }
    }
    for (index, (prime, times)) in powers.into_iter().enumerate() {
        text(call, if index > 0 { " * " } else { "" })?;
        item(call, Number::whole(prime))?;
        if times > 1 {
            text(call, "^")?;
            item(call, Number::whole(times))?;
        }
    }
    text(call, "\n")?;
    call.machine.state.last = n.clone();
    Ok(Some(n))
}
