//! Vectors of eight limbs: moving them to and from memory within bounds, and short names.

#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

pub(super) type Vector = __m512i;
pub(super) const LANES: usize = 8;
pub(super) const DIGIT_MASK: u64 = (1 << 52) - 1;

pub(super) const fn from_lanes(lanes: [u64; LANES]) -> Vector {
    // SAFETY: the types have one size, and any bits are valid for both.
    unsafe { transmute(lanes) }
}

pub(super) const fn to_lanes(vector: Vector) -> [u64; LANES] {
    // SAFETY: as in `from_lanes`.
    unsafe { transmute(vector) }
}

pub(super) const fn from_bytes(bytes: [u8; 64]) -> Vector {
    // SAFETY: as in `from_lanes`.
    unsafe { transmute(bytes) }
}

pub(super) const ZERO: Vector = from_lanes([0; LANES]);
pub(super) const ALL_ONES: Vector = from_lanes([u64::MAX; LANES]);

/// The 64 bytes from `offset` on, with zeros for those past the end.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
pub(super) fn load_bytes(limbs: &[u64], offset: usize) -> Vector {
    let start = limbs.as_ptr().wrapping_byte_add(offset).cast();
    // SAFETY: only the bytes that the mask selects are read, and they are in `limbs`.
    unsafe { _mm512_maskz_loadu_epi8(bytes_within(limbs, offset), start) }
}

/// Writes the 64 bytes from `offset` on, but for those past the end.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
pub(super) fn store_bytes(limbs: &mut [u64], offset: usize, vector: Vector) {
    let mask = bytes_within(limbs, offset);
    let start = limbs.as_mut_ptr().wrapping_byte_add(offset).cast();
    // SAFETY: only the bytes that the mask selects are written, and they are in `limbs`.
    unsafe { _mm512_mask_storeu_epi8(start, mask, vector) }
}

#[inline(always)]
fn bytes_within(limbs: &[u64], offset: usize) -> u64 {
    match size_of_val(limbs).saturating_sub(offset) {
        count @ ..64 => (1 << count) - 1,
        _ => u64::MAX,
    }
}

/// The first eight limbs, with zeros for any that are missing.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
pub(super) fn load(limbs: &[u64]) -> Vector {
    match limbs.first_chunk() {
        Some(&lanes) => from_lanes(lanes),
        None => load_bytes(limbs, 0),
    }
}

/// Writes the first eight limbs, or as many as there are.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
pub(super) fn store(limbs: &mut [u64], vector: Vector) {
    match limbs.first_chunk_mut() {
        Some(lanes) => *lanes = to_lanes(vector),
        None => store_bytes(limbs, 0, vector),
    }
}

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
pub(super) fn splat(value: u64) -> Vector {
    _mm512_set1_epi64(value.cast_signed())
}

pub(super) use std::arch::x86_64::{
    _mm512_add_epi64 as add, _mm512_and_si512 as and, _mm512_sub_epi64 as subtract,
};
/// `(sum, left, right)`: adds to `sum` the low or high 52 bits of the product of the low 52 bits of
/// `left` and `right`.
pub(super) use std::arch::x86_64::{
    _mm512_madd52hi_epu64 as add_high_product, _mm512_madd52lo_epu64 as add_low_product,
};

/// Moves every lane one up. The lowest gets the top lane of `below`, which then becomes `vector`.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
pub(super) fn move_up(vector: Vector, below: &mut Vector) -> Vector {
    _mm512_alignr_epi64::<7>(vector, std::mem::replace(below, vector))
}

/// The lanes that a carry comes into, given those that make one and those that pass one on. An
/// ordinary addition of the masks lets it ripple. `carry` comes in below, and goes out above `count`
/// lanes.
#[inline(always)]
pub(super) fn ripple(makes: u8, passes: u8, carry: &mut u32, count: usize) -> u8 {
    let carries = (2 * u32::from(makes) + u32::from(passes) + *carry) ^ u32::from(passes);
    *carry = carries >> count & 1;
    carries as u8
}

/// Adds the lanes as the limbs of two numbers.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
pub(super) fn add_with_carry(left: Vector, right: Vector, carry: &mut u32, count: usize) -> Vector {
    let sum = add(left, right);
    let (makes, passes) =
        (_mm512_cmplt_epu64_mask(sum, left), _mm512_cmpeq_epu64_mask(sum, ALL_ONES));
    _mm512_mask_sub_epi64(sum, ripple(makes, passes, carry, count), sum, ALL_ONES)
}
