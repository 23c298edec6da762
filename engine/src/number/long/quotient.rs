//! Division, as multiplication by the divisor's reciprocal, which is cached for later divisions.
//!
//! In the comments, B is 2^64, the base of the limbs.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use malachite_base::num::arithmetic::traits::{DivMod, PowerOf2};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::natural::Natural;
use ruint::algorithms::{add_nx1, borrowing_sub_n};

use super::linear::{divide_by_limb, subtract_from};
use super::product::{product, whole_part, window};
use super::{kernel, length};

/// The fewest limbs in a divisor and its quotient for which a cached reciprocal is faster without a
/// kernel.
pub(super) const SHORTEST_PREPARED_PLAINLY: usize = 200;
/// From this many times a kernel's break-even on, a reciprocal is faster even for a single division.
pub(super) const ONE_OFF_RATIO: usize = 6;
/// With a shorter divisor, malachite is as quick at a quotient of one limb.
pub(super) const SHORTEST_NEAR: usize = 40;
/// Up to this precision, a reciprocal is found by dividing.
pub(super) const LONGEST_DIVIDED_RECIPROCAL: usize = 24;

/// A program divides by a few numbers again and again: a modulus, the power of ten of its scale.
const REMEMBERED: usize = 6;
/// Keeps the cache under 20 MB.
const LONGEST_REMEMBERED: usize = 1 << 17;

thread_local! {
    /// The latest first.
    static RECENT: RefCell<Vec<Rc<Divisor>>> = const { RefCell::new(Vec::new()) };
}

/// For the shorter of a divisor and its quotient.
fn is_worth_preparing(limbs: usize) -> bool {
    limbs >= SHORTEST_PREPARED_PLAINLY || kernel::pays_for(limbs)
}

/// B^(`divisor`'s length + `precision`) / `divisor`, low by about 1 to 4. By Newton's method.
fn reciprocal(divisor: &[u64], precision: usize) -> Natural {
    let divisor = &divisor[divisor.len().saturating_sub(precision + 3)..];
    let count = divisor.len();
    if precision <= LONGEST_DIVIDED_RECIPROCAL {
        let one = Natural::power_of_2(64 * (count + precision) as u64);
        return one / Natural::from_limbs_asc(divisor) - Natural::ONE;
    }
    let half = precision / 2 + 2;
    let (rough, added) = (reciprocal(divisor, half), precision - half);
    // `divisor` × `rough` is a little under a power of B. Its low limbs, negated, say how far.
    let skipped = count.saturating_sub(added + 2);
    let mut shortfall = window(divisor, rough.as_limbs_asc(), skipped..count + 1);
    shortfall.iter_mut().for_each(|limb| *limb = !*limb);
    add_nx1(&mut shortfall, 1);
    let start = count + half - added - skipped;
    let correction = window(rough.as_limbs_asc(), &shortfall, start..usize::MAX);
    (rough << (64 * added)) + Natural::from_owned_limbs_asc(correction) - Natural::ONE
}

/// A divisor that is ready for many divisions.
pub(crate) struct Divisor {
    value: Natural,
    /// The most limbs by which a dividend may be longer, to be divided in one stage. With 0, there
    /// is no reciprocal, and malachite divides.
    reach: usize,
    /// Its precision is two limbs more than `reach`.
    reciprocal: Natural,
}

impl Divisor {
    /// `value` must not be zero.
    pub fn new(value: Natural, reach: usize) -> Self {
        if !is_worth_preparing(reach.min(length(&value))) {
            return Self { value, reach: 0, reciprocal: Natural::ZERO };
        }
        Self { reach, reciprocal: reciprocal(value.as_limbs_asc(), reach + 2), value }
    }

    /// The quotient of `top` × B^`skipped`, with one limb after its point, as [`whole_part`] takes it.
    fn estimate(&self, top: &[u64], skipped: usize) -> Vec<u64> {
        let unneeded = self.reach + length(&self.value) - top.len() - skipped;
        window(top, &self.reciprocal.as_limbs_asc()[unneeded..], top.len() + 1..usize::MAX)
    }

    /// The quotient and the remainder.
    pub fn divide(&self, dividend: &[u64]) -> (Natural, Natural) {
        let count = length(&self.value);
        let Some(excess) = dividend.len().checked_sub(count) else {
            return (Natural::ZERO, Natural::from_limbs_asc(dividend));
        };
        if self.reach == 0 {
            return Natural::from_limbs_asc(dividend).div_mod(&self.value);
        }
        if excess > self.reach {
            let (high, rest) = self.first_stage(dividend);
            let (low, remainder) = self.divide(&rest);
            return (high + low, remainder);
        }
        // This is the quotient or one less, so what it leaves has at most one limb more than the divisor.
        let mut quotient = self.estimate(dividend, 0);
        quotient.drain(..quotient.len().min(1));
        let mut taken = window(&quotient, self.value.as_limbs_asc(), 0..count + 1);
        let mut left = dividend[..dividend.len().min(count + 1)].to_vec();
        taken.resize(left.len(), 0);
        borrowing_sub_n(&mut left, &taken, false);
        let [quotient, left] = [quotient, left].map(Natural::from_owned_limbs_asc);
        if left < self.value {
            (quotient, left)
        } else {
            (quotient + Natural::ONE, left - &self.value)
        }
    }

    /// The upper half of the quotient, in its place, and what is then left to divide.
    fn first_stage(&self, dividend: &[u64]) -> (Natural, Vec<u64>) {
        let (low, high) = dividend.split_at((dividend.len() - length(&self.value)) / 2);
        let (quotient, remainder) = self.divide(high);
        (quotient << (64 * low.len()), [low, remainder.as_limbs_asc()].concat())
    }

    /// The quotient alone. This rarely has to compute the remainder, which saves half the work.
    fn quotient(&self, dividend: &[u64]) -> Natural {
        match dividend.len().checked_sub(length(&self.value)) {
            None => Natural::ZERO,
            Some(excess) if excess > self.reach => {
                let (high, rest) = self.first_stage(dividend);
                high + self.quotient(&rest)
            }
            _ => whole_part(self.estimate(dividend, 0)).unwrap_or_else(|| self.divide(dividend).0),
        }
    }
}

/// Finds `value` in the cache, or adds it. `wanted` is told whether it was cached, and returns the
/// reach that is needed.
fn recall(value: &Natural, wanted: impl FnOnce(bool) -> usize) -> Rc<Divisor> {
    RECENT.with_borrow_mut(|recent| {
        let known = recent.iter().position(|it| it.value == *value).map(|at| recent.remove(at));
        let reach = wanted(known.is_some());
        let divisor = match known {
            Some(known) if known.reach >= reach => known,
            // Dividends that have grown once tend to grow again.
            Some(known) => Rc::new(Divisor::new(value.clone(), reach + known.reach / 8)),
            None => Rc::new(Divisor::new(value.clone(), reach)),
        };
        if length(value) <= LONGEST_REMEMBERED {
            recent.truncate(REMEMBERED - 1);
            recent.insert(0, Rc::clone(&divisor));
        }
        divisor
    })
}

/// Returns `None` if using a reciprocal would be slower.
fn prepare(dividend: &Natural, divisor: &Natural) -> Option<Rc<Divisor>> {
    let (count, excess) = (length(divisor), length(dividend).checked_sub(length(divisor))?);
    is_worth_preparing(count.min(excess)).then_some(())?;
    let pays_at_once = kernel::pays_for(count.min(excess) / ONE_OFF_RATIO);
    let prepared = recall(divisor, |was_met| match was_met {
        true => excess.min(2 * count + 64),
        false if pays_at_once => excess.div_ceil(2).min(count),
        false => 0,
    });
    (prepared.reach > 0).then_some(prepared)
}

pub(super) fn quotient(dividend: Cow<'_, Natural>, divisor: &Natural) -> Natural {
    if let &[limb] = divisor.as_limbs_asc() {
        let mut quotient = dividend.into_owned();
        divide_by_limb(&mut quotient, limb);
        return quotient;
    }
    match (prepare(&dividend, divisor), dividend) {
        (Some(divisor), dividend) => divisor.quotient(dividend.as_limbs_asc()),
        (None, Cow::Owned(dividend)) => dividend / divisor,
        (None, Cow::Borrowed(dividend)) => dividend / divisor,
    }
}

pub(super) fn remainder(dividend: &Natural, divisor: &Natural) -> Natural {
    match (divisor.as_limbs_asc(), prepare(dividend, divisor)) {
        (&[limb], _) if limb.is_power_of_two() => {
            Natural::from(dividend.limbs().next().unwrap_or(0) % limb)
        }
        (_, Some(divisor)) => divisor.divide(dividend.as_limbs_asc()).1,
        (_, None) => remainder_of_near(dividend, divisor).unwrap_or_else(|| dividend % divisor),
    }
}

/// For a long divisor and a quotient of one limb, as in Euclid's algorithm. The leading bits give
/// the quotient but for a few units, so neither number need be shifted.
pub(super) fn remainder_of_near(dividend: &Natural, divisor: &Natural) -> Option<Natural> {
    let bits = dividend.significant_bits();
    let is_near = bits.checked_sub(divisor.significant_bits())? < 60;
    (is_near && length(divisor) >= SHORTEST_NEAR).then_some(())?;
    let [top, divisor_top] =
        [dividend, divisor].map(|it| u128::wrapping_from(&(it >> (bits - 127))));
    let mut rest = dividend.clone();
    match top / (divisor_top + 1) {
        0 | 1 => {}
        times => subtract_from(&mut rest, &product(divisor, &Natural::from(times))),
    }
    while rest >= *divisor {
        subtract_from(&mut rest, divisor);
    }
    Some(rest)
}

/// Whether [`quotient_of_product`] pays, for a divisor of about so many limbs.
pub(crate) fn is_worth_cutting_early(left: &Natural, right: &Natural, divisor: usize) -> bool {
    let excess = (length(left) + length(right)).saturating_sub(divisor);
    let shortest = excess.min(divisor).min(length(left)).min(length(right));
    excess <= 2 * divisor && divisor < LONGEST_REMEMBERED && is_worth_preparing(shortest)
}

/// `left` × `right` / `divisor`, without the low limbs of the product. `None` if they might matter.
pub(crate) fn quotient_of_product(
    left: &Natural,
    right: &Natural,
    divisor: &Natural,
) -> Option<Natural> {
    let excess = (length(left) + length(right)).checked_sub(length(divisor))?;
    let skipped = length(divisor).checked_sub(3)?;
    let prepared = Some(recall(divisor, |_| excess)).filter(|it| it.reach >= excess.max(1))?;
    let top = window(left.as_limbs_asc(), right.as_limbs_asc(), skipped..usize::MAX);
    whole_part(prepared.estimate(&top, skipped))
}
