//! Linear-time operations that work in place: sums, and multiplying or dividing by one limb.

use std::mem;

use malachite_base::num::arithmetic::traits::UnsignedAbs;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use ruint::algorithms::add_nx1;

use super::kernel::{self, Kernel};
use crate::number::limbs;

/// With fewer limbs, setting up the kernel's vectors costs more than they save.
pub(super) const SHORTEST_FOR_KERNEL: usize = 24;

#[inline(always)]
fn kernel_for(limbs: &[u64]) -> Option<&'static Kernel> {
    (limbs.len() >= SHORTEST_FOR_KERNEL).then(kernel::get)?
}

fn edit(value: &mut Natural, change: impl FnOnce(&mut Vec<u64>)) {
    let mut limbs = mem::take(value).into_limbs_asc();
    change(&mut limbs);
    *value = Natural::from_owned_limbs_asc(limbs);
}

/// Adds the integer with this magnitude and sign to `total`.
#[inline(always)]
pub(crate) fn add_signed(total: &mut Integer, term: &[u64], is_negative: bool) {
    let mut is_positive = *total >= 0;
    let mut limbs = mem::take(total).unsigned_abs().into_limbs_asc();
    if is_positive != is_negative {
        add(&mut limbs, term);
    } else if limbs::compare(&limbs, term).is_ge() {
        subtract(&mut limbs, term);
    } else {
        let smaller = mem::replace(&mut limbs, term.to_vec());
        subtract(&mut limbs, &smaller);
        is_positive = !is_positive;
    }
    *total = Integer::from_sign_and_abs(is_positive, Natural::from_owned_limbs_asc(limbs));
}

#[inline(always)]
fn add(total: &mut Vec<u64>, term: &[u64]) {
    if total.len() < term.len() {
        total.resize(term.len(), 0);
    }
    let (low, high) = total.split_at_mut(term.len());
    let carries = match kernel_for(term) {
        Some(kernel) => (kernel.add)(low, term),
        None => combine_in_pairs(low, term, u128::overflowing_add),
    };
    if carries && add_nx1(high, 1) == 1 {
        total.push(1);
    }
}

/// `term` must not be the larger.
fn subtract(total: &mut [u64], term: &[u64]) {
    let (low, high) = total.split_at_mut(term.len());
    let mut borrows = match kernel_for(term) {
        Some(kernel) => (kernel.subtract)(low, term),
        None => combine_in_pairs(low, term, u128::overflowing_sub),
    };
    let mut high = high.iter_mut();
    while borrows && let Some(limb) = high.next() {
        (*limb, borrows) = limb.overflowing_sub(1);
    }
}

/// Adds or subtracts slices of one length, and gives the carry. Within a pair of limbs, the
/// processor passes the carry on by itself.
#[inline(always)]
fn combine_in_pairs(
    total: &mut [u64],
    term: &[u64],
    combine: impl Fn(u128, u128) -> (u128, bool),
) -> bool {
    let mut carry = false;
    let mut step = |left: [u64; 2], right: [u64; 2]| {
        let [left, right] =
            [left, right].map(|[low, high]| u128::from(high) << 64 | u128::from(low));
        let (partial, first) = combine(left, right);
        let (result, second) = combine(partial, carry.into());
        carry = first | second;
        [result as u64, (result >> 64) as u64]
    };
    let ((totals, last), (terms, last_term)) = (total.as_chunks_mut(), term.as_chunks());
    for (total, &term) in totals.iter_mut().zip(terms) {
        *total = step(*total, term);
    }
    if let ([last], &[term]) = (last, last_term) {
        let [low, high] = step([*last, 0], [term, 0]);
        *last = low;
        return high != 0;
    }
    carry
}

/// `term` must not be the larger.
pub(super) fn subtract_from(total: &mut Natural, term: &Natural) {
    edit(total, |limbs| subtract(limbs, term.as_limbs_asc()));
}

pub(crate) fn multiply_by_limb(value: &mut Natural, factor: u64) {
    match kernel_for(value.as_limbs_asc()).filter(|_| factor < kernel::FACTOR_BOUND) {
        Some(kernel) => edit(value, |limbs| {
            let carry = (kernel.multiply_by_limb)(limbs, factor);
            limbs.extend((carry > 0).then_some(carry));
        }),
        None => *value *= Natural::from(factor),
    }
}

/// `divisor` must not be zero.
pub(crate) fn divide_by_limb(value: &mut Natural, divisor: u64) {
    match kernel_for(value.as_limbs_asc()).filter(|_| divisor < kernel::DIVISOR_BOUND) {
        _ if divisor.is_power_of_two() => *value >>= divisor.ilog2(),
        Some(kernel) => edit(value, |limbs| (kernel.divide_by_limb)(limbs, divisor)),
        None => *value /= Natural::from(divisor),
    }
}
