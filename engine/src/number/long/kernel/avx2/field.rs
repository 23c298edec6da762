//! Arithmetic modulo a prime of 50 bits, on whole numbers that are held in doubles.
//!
//! A fused multiply-add gives the bits that a rounded product has lost, so every step is exact.
//! Residues may be negative. A tight one is smaller than 2^50, and a loose one than 2^51.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::super::field::Field;
use super::super::prime::{PRIMES, Prime};
use super::vector::*;

/// From 2^52 up to 2^53, the doubles are the whole numbers, and their low 52 bits count them.
const WHOLE: f64 = (1u64 << 52) as f64;

const fn splat_double(value: f64) -> __m256d {
    to_doubles(splat(value.to_bits()))
}

/// The lanes must be below 2^52.
#[target_feature(enable = "avx2,fma,bmi2")]
#[inline]
fn from_integers(lanes: Vector) -> __m256d {
    _mm256_sub_pd(_mm256_or_pd(to_doubles(lanes), splat_double(WHOLE)), splat_double(WHOLE))
}

/// The lanes must be from 0 up to 2^52.
#[target_feature(enable = "avx2,fma,bmi2")]
#[inline]
fn to_integers(lanes: __m256d) -> [u64; LANES] {
    let raised = _mm256_add_pd(lanes, splat_double(WHOLE));
    to_lanes(_mm256_castpd_si256(_mm256_xor_pd(raised, splat_double(WHOLE))))
}

/// A prime in every lane.
#[derive(Clone, Copy)]
pub(super) struct Doubles {
    prime: __m256d,
    reciprocal: __m256d,
}

impl Doubles {
    #[target_feature(enable = "avx2,fma,bmi2")]
    #[inline]
    pub fn new(prime: &Prime) -> Self {
        let prime = prime.value as f64;
        Self { prime: splat_double(prime), reciprocal: splat_double(1.0 / prime) }
    }
}

// SAFETY: each block needs only the features of `new`, which has run, as there is a `self`.
impl Field for Doubles {
    type Vector = __m256d;
    type Factor = __m256d;

    const LANES: usize = LANES;
    const ZERO: __m256d = to_doubles(ZERO);
    const RADIX: u64 = 1;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma,bmi2")]
        fn with_features<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        unsafe { with_features(work) }
    }

    #[inline(always)]
    fn load(self, limbs: &[u64]) -> __m256d {
        let limbs = load(limbs);
        unsafe {
            let low = from_integers(and(limbs, splat(u32::MAX.into())));
            let high = from_integers(_mm256_srli_epi64::<32>(limbs));
            self.add(self.reduce(_mm256_mul_pd(high, splat_double((1u64 << 32) as f64))), low)
        }
    }

    #[inline(always)]
    fn factor(self, value: u64) -> __m256d {
        unsafe { from_integers(splat(value)) }
    }

    /// This takes off the nearest multiple of the prime, from any value below 2^51 times it.
    #[inline(always)]
    fn reduce(self, value: __m256d) -> __m256d {
        const ROUNDING: __m256d = splat_double(1.5 * WHOLE);
        unsafe {
            let times = _mm256_sub_pd(_mm256_fmadd_pd(value, self.reciprocal, ROUNDING), ROUNDING);
            _mm256_fnmadd_pd(times, self.prime, value)
        }
    }

    #[inline(always)]
    fn least(self, value: __m256d) -> __m256d {
        unsafe {
            let is_negative = _mm256_cmp_pd::<_CMP_LT_OQ>(value, Self::ZERO);
            self.add(value, _mm256_and_pd(is_negative, self.prime))
        }
    }

    #[inline(always)]
    fn add(self, left: __m256d, right: __m256d) -> __m256d {
        unsafe { _mm256_add_pd(left, right) }
    }

    #[inline(always)]
    fn subtract(self, left: __m256d, right: __m256d) -> __m256d {
        unsafe { _mm256_sub_pd(left, right) }
    }

    /// The product is below 2^51 times the prime. Rounding it, and the reciprocal, each move the
    /// quotient by less than a quarter, so the result is smaller than the prime.
    #[inline(always)]
    fn multiply(self, value: __m256d, factor: __m256d) -> __m256d {
        unsafe {
            let rounded = _mm256_mul_pd(value, factor);
            self.add(self.reduce(rounded), _mm256_fmsub_pd(value, factor, rounded))
        }
    }

    #[inline(always)]
    fn multiply_polynomials(self, left: __m256d, right: __m256d, wrap: __m256d) -> __m256d {
        let (right, wrapped) = (self.reduce(right), self.multiply(right, wrap));
        unsafe {
            let times_square = _mm256_permute2f128_pd::<0x21>(wrapped, right);
            let times_x = _mm256_shuffle_pd::<0b0101>(times_square, right);
            let times_cube = _mm256_shuffle_pd::<0b0101>(wrapped, times_square);
            let low = self.add(
                self.multiply(_mm256_permute4x64_pd::<0x00>(left), right),
                self.multiply(_mm256_permute4x64_pd::<0x55>(left), times_x),
            );
            let high = self.add(
                self.multiply(_mm256_permute4x64_pd::<0xAA>(left), times_square),
                self.multiply(_mm256_permute4x64_pd::<0xFF>(left), times_cube),
            );
            self.reduce(self.add(low, high))
        }
    }

    #[inline(always)]
    fn to_limbs(self, digits: [&[__m256d]; 3]) -> Vec<u64> {
        unsafe { to_limbs(digits) }
    }
}

#[target_feature(enable = "avx2,fma,bmi2")]
fn to_limbs([firsts, seconds, thirds]: [&[__m256d]; 3]) -> Vec<u64> {
    let one = u128::from(PRIMES[0].value);
    let both = one * u128::from(PRIMES[1].value);
    let (mut limbs, mut carry) = (Vec::with_capacity(firsts.len()), 0u128);
    for ((&first, &second), &third) in firsts.iter().zip(seconds).zip(thirds) {
        let digits = [to_integers(first), to_integers(second), to_integers(third)];
        let mut lanes = [0; LANES];
        for (lane, limb) in lanes.iter_mut().enumerate() {
            let [first, second, third] = [0, 1, 2].map(|digit| u128::from(digits[digit][lane]));
            let low = first + one * second + u128::from(both as u64) * third + carry;
            (*limb, carry) = (low as u64, (low >> 64) + (both >> 64) * third);
        }
        limbs.push(lanes);
    }
    limbs.into_flattened()
}
