//! Square roots, by Newton's method on the quick products and quotients.

use std::borrow::Cow;

use malachite_base::num::arithmetic::traits::FloorSqrt;
use malachite_base::num::basic::traits::One;
use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::natural::Natural;

use super::product::product;
use super::quotient::quotient;
use super::{kernel, length};

/// With fewer limbs, malachite is as quick.
pub(super) const SHORTEST: usize = 200;

pub(super) fn square_root(square: &Natural) -> Natural {
    if length(square) < SHORTEST || kernel::get().is_none() {
        return square.floor_sqrt();
    }
    // With a limb after the point, the whole part is in doubt only very near a whole number.
    let above = near_root(&(square << 128u32)) + Natural::from(2u32);
    let is_certain = u64::wrapping_from(&above) >= 4;
    let root = above >> 64u32;
    if is_certain || product(&root, &root) <= *square { root } else { root - Natural::ONE }
}

/// An approximate square root, with an error below 2.
fn near_root(square: &Natural) -> Natural {
    if length(square) < SHORTEST {
        return square.floor_sqrt();
    }
    let added = square.significant_bits() / 4 - 4;
    let below = near_root(&(square >> (2 * added))) - Natural::from(2u32);
    let shortfall = (square >> added) - (product(&below, &below) << added);
    let correction = quotient(Cow::Owned(shortfall >> 1u32), &below);
    (below << added) + correction
}
