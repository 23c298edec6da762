//! Vectors of four limbs, and short names for what is done with them.

#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

pub(super) type Vector = __m256i;
pub(super) const LANES: usize = 4;

pub(super) const fn from_lanes(lanes: [u64; LANES]) -> Vector {
    // SAFETY: the types have one size, and any bits are valid for both.
    unsafe { transmute(lanes) }
}

pub(super) const fn to_lanes(vector: Vector) -> [u64; LANES] {
    // SAFETY: as in `from_lanes`.
    unsafe { transmute(vector) }
}

pub(super) const fn to_doubles(vector: Vector) -> __m256d {
    // SAFETY: as in `from_lanes`.
    unsafe { transmute(vector) }
}

pub(super) const ZERO: Vector = from_lanes([0; LANES]);

pub(super) const fn splat(value: u64) -> Vector {
    from_lanes([value; LANES])
}

/// A factor for [`multiply_halves`]. With both halves of each lane filled, the processor can splat it
/// as it loads it, and the compiler keeps the product a narrow one.
#[target_feature(enable = "avx2,fma,bmi2")]
#[inline]
pub(super) fn splat_half(value: u64) -> Vector {
    _mm256_set1_epi32(value as i32)
}

/// The first four limbs, with zeros for any that are missing.
#[inline(always)]
pub(super) fn load(limbs: &[u64]) -> Vector {
    from_lanes(match limbs.first_chunk() {
        Some(&lanes) => lanes,
        None => std::array::from_fn(|lane| limbs.get(lane).copied().unwrap_or(0)),
    })
}

/// `multiply_halves` takes the low 32 bits of each lane.
pub(super) use std::arch::x86_64::{
    _mm256_add_epi64 as add, _mm256_and_si256 as and, _mm256_mul_epu32 as multiply_halves,
};
