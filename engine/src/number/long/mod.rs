//! Arithmetic on long natural numbers. The results are the same as malachite's.
//!
//! It is faster when the processor has the instructions that a `kernel` needs, when a divisor is
//! reused, when only part of a product is wanted, and when a second core is free. Slow operations
//! in this file run in a forked process, so that they can be interrupted.

mod cores;
mod kernel;
mod linear;
mod product;
mod quotient;
mod root;

use std::borrow::Cow;

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::effort::{self, digits};
use crate::supervisor::apart;
pub(crate) use cores::join;
pub use cores::set_thread_limit;
pub(super) use linear::{add_signed, divide_by_limb, multiply_by_limb};
pub(super) use product::times_fraction;
pub(super) use quotient::{Divisor, is_worth_cutting_early, quotient_of_product};

/// The count of limbs.
#[inline(always)]
pub(super) fn length(value: &Natural) -> usize {
    value.as_limbs_asc().len()
}

pub(crate) fn product(left: &Natural, right: &Natural) -> Natural {
    apart(effort::product(digits(left), digits(right)), || product::product(left, right))
}

pub(crate) fn signed_product(left: &Integer, right: &Integer) -> Integer {
    let magnitude = product(left.unsigned_abs_ref(), right.unsigned_abs_ref());
    Integer::from_sign_and_abs((*left < 0) == (*right < 0), magnitude)
}

pub(super) fn power(base: &Natural, exponent: u32) -> Natural {
    let effort = base.significant_bits().saturating_mul(exponent.into()) / 4;
    apart(effort, || product::power(base, exponent))
}

/// `divisor` must not be zero.
pub(crate) fn quotient(dividend: Cow<'_, Natural>, divisor: &Natural) -> Natural {
    let effort = effort::quotient(digits(&*dividend), digits(divisor));
    apart(effort, || quotient::quotient(dividend, divisor))
}

/// `divisor` must not be zero.
pub(super) fn remainder(dividend: &Natural, divisor: &Natural) -> Natural {
    let effort = effort::quotient(digits(dividend), digits(divisor));
    apart(effort, || quotient::remainder(dividend, divisor))
}

/// The root, cut to a whole number.
pub(crate) fn square_root(square: &Natural) -> Natural {
    apart(digits(square), || root::square_root(square))
}

#[cfg(test)]
mod tests;
