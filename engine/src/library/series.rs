//! The six functions of the standard math library, with standard bc's last digits.
//!
//! Those digits are not the true ones. They are what a fixed series gives at a fixed working scale
//! with every step cut by bc's rules, so the order and the scale of each operation here matter.

use std::cell::RefCell;

use malachite_base::num::arithmetic::traits::Factorial;
use malachite_nz::natural::Natural;

use super::integers::factorial_digits;
use super::invocation::Work;
use crate::number::Operation::{Add, Divide, Multiply};
use crate::number::{Arithmetic, MathError, Multiplier, Number};
use crate::runtime::Fallible;

const TWO: Number = Number::word(2);
const FOUR: Number = Number::word(4);

/// Up to this scale, standard bc has the arctangents of 1 and .2 as constants.
const TABULATED_SCALE: u64 = 60;
const ARCTANGENT_OF_ONE: &str = ".785398163397448309615660845819875721049292349843776455243736";
const ARCTANGENT_OF_FIFTH: &str = ".197395559849880758370049765194790293447585103787852101517688";

/// Adds terms to `sum`, up to the first that is zero. `advance` turns `term` into the next, and is
/// told 0, 1, 2 and so on.
fn sum_terms(
    work: &mut Work<'_>,
    at: Arithmetic,
    [mut sum, mut term]: [Number; 2],
    mut advance: impl FnMut(&mut Number, i64) -> Result<(), MathError>,
) -> Fallible<Number> {
    for index in 0.. {
        work.meter.tick()?;
        advance(&mut term, index)?;
        if term.is_zero() {
            break;
        }
        at.assign(Add, &mut sum, &term)?;
    }
    Ok(sum)
}

/// x + x·r/3 + x·r²/5 + ..., where r is `ratio`.
fn odd_power_series(
    work: &mut Work<'_>,
    at: Arithmetic,
    x: Number,
    ratio: Number,
) -> Fallible<Number> {
    let ratio = Multiplier::new(ratio, at);
    let mut power = ratio.padded(&x)?;
    sum_terms(work, at, [x.clone(), x], |term, index| {
        ratio.apply(&mut power)?;
        *term = power.clone();
        at.assign(Divide, term, &Number::word(2 * index + 3))
    })
}

/// Whether e^`x` is certain to be zero at `scale` places.
pub(super) fn exponential_vanishes(x: &Number, scale: u64) -> bool {
    // 2.31 is a little more than the logarithm of ten.
    x.compare(&Number::fixed(-231 * (scale as i64 + 1), 2)).is_lt()
}

pub(super) fn exponential(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    if exponential_vanishes(x, work.scale()) {
        return work.finish(&Number::ZERO);
    }
    let mut reduced = x.abs();
    let whole_digits = work.arithmetic.multiply(&reduced, &Number::fixed(44, 2))?.to_i64();
    let at =
        work.at(work.scale() + 6 + whole_digits.ok_or(MathError::TooManyDigits)?.unsigned_abs())?;
    let mut halvings = 0;
    while reduced.compare(&Number::ONE).is_gt() {
        halvings += 1;
        reduced = at.at(x.scale() + halvings).divide(&reduced, &TWO)?;
    }
    let first_terms = at.add(&Number::ONE, &reduced)?;
    let ratio = Multiplier::new(reduced.clone(), at);
    let (mut power, mut factorial) = (ratio.padded(&reduced)?, Number::ONE);
    let mut sum = sum_terms(work, at, [first_terms, reduced], |term, index| {
        ratio.apply(&mut power)?;
        at.assign(Multiply, &mut factorial, &Number::word(index + 2))?;
        *term = power.clone();
        at.assign(Divide, term, &factorial)
    })?;
    for _ in 0..halvings {
        work.meter.tick()?;
        sum = at.multiply(&sum, &sum)?;
    }
    if x.is_negative() {
        Ok(work.arithmetic.divide(&Number::ONE, &sum)?)
    } else {
        work.finish(&sum)
    }
}

pub(super) fn logarithm(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    if x.is_negative() || x.is_zero() {
        let power = work.arithmetic.shift(&Number::ONE, work.scale() as i64)?;
        return work.finish(&work.arithmetic.subtract(&Number::ONE, &power)?);
    }
    let at = work.at(work.scale() + 6)?;
    let (mut reduced, mut factor) = (x.clone(), TWO);
    while reduced.compare(&TWO).is_ge() || reduced.compare(&Number::fixed(5, 1)).is_le() {
        work.meter.tick()?;
        reduced = at.square_root(&reduced)?;
        factor = at.multiply(&factor, &TWO)?;
    }
    let u = at.divide(&at.subtract(&reduced, &Number::ONE)?, &at.add(&reduced, &Number::ONE)?)?;
    let ratio = at.multiply(&u, &u)?;
    let sum = odd_power_series(work, at, u, ratio)?;
    work.finish(&at.multiply(&factor, &sum)?)
}

pub(super) fn arctangent(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    let magnitude = x.abs();
    let angle =
        match Known::ALL.into_iter().find(|known| known.argument().compare(&magnitude).is_eq()) {
            Some(known) => known.arctangent(work)?,
            None => arctangent_series(work, magnitude)?,
        };
    Ok(angle.negated_if(x.is_negative()))
}

fn arctangent_series(work: &mut Work<'_>, mut x: Number) -> Fallible<Number> {
    let at = work.at(work.scale() + 3)?;
    let fifth = Known::Fifth.argument();
    let mut reductions = 0;
    while x.compare(&fifth).is_gt() {
        reductions += 1;
        x = at
            .divide(&at.subtract(&x, &fifth)?, &at.add(&Number::ONE, &at.multiply(&x, &fifth)?)?)?;
    }
    let ratio = at.multiply(&x.negated(), &x)?;
    let mut angle = odd_power_series(work, at, x, ratio)?;
    if reductions > 0 {
        let step = Known::Fifth.arctangent(&mut work.part(work.scale() + 5)?)?;
        at.assign(Add, &mut angle, &at.multiply(&Number::word(reductions), &step)?)?;
    }
    work.finish(&angle)
}

/// The two arguments whose arctangents every sine, cosine and arctangent needs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Known {
    One,
    Fifth,
}

thread_local! {
    /// A cache of the most recent ones, each at the scale it was computed for.
    static ARCTANGENTS: RefCell<Vec<(Known, Number)>> = const { RefCell::new(Vec::new()) };
}

impl Known {
    const ALL: [Self; 2] = [Self::One, Self::Fifth];

    fn argument(self) -> Number {
        if self == Self::One { Number::ONE } else { Number::fixed(2, 1) }
    }

    fn arctangent(self, work: &mut Work<'_>) -> Fallible<Number> {
        const REMEMBERED: usize = 8;
        let is_wanted = |(known, angle): &&(Self, Number)| {
            *known == self && angle.scale() == work.arithmetic.scale
        };
        if let Some((_, angle)) =
            ARCTANGENTS.with_borrow(|angles| angles.iter().find(is_wanted).cloned())
        {
            return Ok(angle);
        }
        let digits = if self == Self::One { ARCTANGENT_OF_ONE } else { ARCTANGENT_OF_FIFTH };
        let angle = match digits.parse() {
            Ok(angle) if work.scale() <= TABULATED_SCALE => work.finish(&angle)?,
            _ => arctangent_series(work, self.argument())?,
        };
        ARCTANGENTS.with_borrow_mut(|angles| {
            angles.truncate(REMEMBERED - 1);
            angles.insert(0, (self, angle.clone()));
        });
        Ok(angle)
    }
}

pub(super) fn sine(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    let eighth_turn = Known::One.arctangent(&mut work.part(work.scale() * 11 / 10 + 2)?)?;
    let whole = work.at(0)?;
    let half_turns =
        whole.divide(&whole.add(&whole.divide(&x.abs(), &eighth_turn)?, &TWO)?, &FOUR)?;
    let passed = whole.multiply(&whole.multiply(&FOUR, &half_turns)?, &eighth_turn)?;
    let is_odd = !whole.remainder(&half_turns, &TWO)?.is_zero();
    let reduced = whole.subtract(&x.abs(), &passed)?.negated_if(is_odd);

    let at = work.at(work.scale() + 2)?;
    let ratio = at.multiply(&reduced.negated(), &reduced)?;
    let sum = sum_terms(work, at, [reduced.clone(), reduced], |term, index| {
        let mut step = ratio.clone();
        at.assign(Divide, &mut step, &Number::word((2 * index + 3) * (2 * index + 2)))?;
        at.assign(Multiply, term, &step)
    })?;
    work.finish(&sum.negated_if(x.is_negative()))
}

pub(super) fn cosine(work: &mut Work<'_>, x: &Number) -> Fallible<Number> {
    let mut inner = work.part(work.scale() * 12 / 10)?;
    let eighth_turn = Known::One.arctangent(&mut inner)?;
    let shifted = inner.arithmetic.add(x, &inner.arithmetic.multiply(&eighth_turn, &TWO)?)?;
    let result = sine(&mut inner, &shifted)?;
    work.finish(&result)
}

pub(super) fn bessel(work: &mut Work<'_>, order: &Number, x: &Number) -> Fallible<Number> {
    let signed_order =
        order.to_i64().filter(|&order| order != i64::MIN).ok_or(MathError::TooManyDigits)?;
    let order = signed_order.abs();
    work.arithmetic.admit(factorial_digits(order.unsigned_abs()), 0)?;
    let at = work.at(work.scale() * 3 / 2)?;
    let halved_power = at.divide(&at.power(x, order)?, &at.power(&TWO, order)?)?;
    let factor =
        at.divide(&halved_power, &Number::whole(Natural::factorial(order.unsigned_abs())))?;
    let ratio = at.divide(&at.multiply(&x.negated(), x)?, &FOUR)?;

    let at = work.at(u64::from(at.scale) + factor.length() - u64::from(factor.scale()))?;
    let ratio = Multiplier::new(ratio, at);
    let sum = sum_terms(work, at, [Number::ONE; 2], |term, index| {
        ratio.apply(term)?;
        at.assign(Divide, term, &Number::word(index + 1))?;
        at.assign(Divide, term, &Number::word(order + index + 1))
    })?;
    work.finish(&work.arithmetic.multiply(&factor, &sum)?.negated_if(signed_order % 2 == -1))
}
