//! Arithmetic modulo a prime of 50 bits, in Montgomery's form: a product is also divided by 2^52.
//!
//! A tight residue is below twice the prime. A loose one is below four times it, and so fits a digit.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::super::field::Field;
use super::super::prime::{PRIMES, Prime};
use super::vector::*;

/// A prime in every lane.
#[derive(Clone, Copy)]
pub(super) struct Montgomery {
    prime: Vector,
    twice: Vector,
    inverse: Vector,
    /// How far it is below 2^50.
    gap: Vector,
}

impl Montgomery {
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    pub fn new(prime: &Prime) -> Self {
        let Prime { value, inverse, .. } = *prime;
        let gap = splat((1 << 50) - value);
        Self { prime: splat(value), twice: splat(2 * value), inverse: splat(inverse), gap }
    }

    /// Makes any value tight.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    fn fold(self, value: Vector) -> Vector {
        add_low_product(and(value, splat((1 << 50) - 1)), _mm512_srli_epi64::<50>(value), self.gap)
    }
}

// SAFETY: each block needs only the features of `new`, which has run, as there is a `self`.
impl Field for Montgomery {
    type Vector = Vector;
    /// With it comes the part of each multiplication that depends only on the factor.
    type Factor = [Vector; 2];

    const LANES: usize = LANES;
    const ZERO: Vector = ZERO;
    const RADIX: u64 = 1 << 52;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
        fn with_features<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        unsafe { with_features(work) }
    }

    #[inline(always)]
    fn load(self, limbs: &[u64]) -> Vector {
        unsafe { self.fold(load(limbs)) }
    }

    #[inline(always)]
    fn factor(self, value: u64) -> [Vector; 2] {
        unsafe { [splat(value), add_low_product(ZERO, splat(value), self.inverse)] }
    }

    #[inline(always)]
    fn reduce(self, value: Vector) -> Vector {
        unsafe { _mm512_min_epu64(value, subtract(value, self.twice)) }
    }

    #[inline(always)]
    fn least(self, value: Vector) -> Vector {
        unsafe { _mm512_min_epu64(value, subtract(value, self.prime)) }
    }

    #[inline(always)]
    fn add(self, left: Vector, right: Vector) -> Vector {
        unsafe { add(left, right) }
    }

    #[inline(always)]
    fn subtract(self, left: Vector, right: Vector) -> Vector {
        unsafe { subtract(add(left, self.twice), right) }
    }

    #[inline(always)]
    fn multiply(self, value: Vector, [factor, prepared]: [Vector; 2]) -> Vector {
        unsafe {
            let multiple = add_low_product(ZERO, value, prepared);
            let high = add_high_product(self.prime, value, factor);
            subtract(high, add_high_product(ZERO, multiple, self.prime))
        }
    }

    #[inline(always)]
    fn multiply_polynomials(self, left: Vector, right: Vector, wrap: [Vector; 2]) -> Vector {
        const ABOVE: Vector = from_lanes([8, 9, 10, 11, 12, 13, 14, 15]);
        let (left, right) = (self.reduce(left), self.reduce(right));
        let wrapped = self.multiply(right, wrap);
        // Two of each sum, so that the products need not all wait for one another.
        let (mut low, mut high) = ([ZERO; 2], [ZERO, self.prime]);
        unsafe {
            for degree in 0..LANES as u64 {
                let coefficient = _mm512_permutexvar_epi64(splat(degree), left);
                let lanes = subtract(ABOVE, splat(degree));
                let raised = _mm512_permutex2var_epi64(wrapped, lanes, right);
                low = [low[1], add_low_product(low[0], coefficient, raised)];
                high = [high[1], add_high_product(high[0], coefficient, raised)];
            }
            let (low, high) = (add(low[0], low[1]), add(high[0], high[1]));
            let multiple = add_low_product(ZERO, low, self.inverse);
            let high = add(high, _mm512_srli_epi64::<52>(low));
            self.fold(subtract(high, add_high_product(ZERO, multiple, self.prime)))
        }
    }

    #[inline(always)]
    fn to_limbs(self, digits: [&[Vector]; 3]) -> Vec<u64> {
        unsafe { to_limbs(digits) }
    }
}

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
fn to_limbs([firsts, seconds, thirds]: [&[Vector]; 3]) -> Vec<u64> {
    let (one, two) = (splat(PRIMES[0].value), splat(PRIMES[1].value));
    let mut limbs = Vec::with_capacity(firsts.len() * LANES);
    let (mut below, mut carries, digit) = ([ZERO; 2], [0; 2], splat(DIGIT_MASK));
    for ((&first, &second), &third) in firsts.iter().zip(seconds).zip(thirds) {
        // The coefficient is first + one × (second + two × third), in three digits.
        let inner_low = add_low_product(second, two, third);
        let inner_high = add_high_product(_mm512_srli_epi64::<52>(inner_low), two, third);
        let low = add_low_product(first, one, inner_low);
        let middle = add_high_product(_mm512_srli_epi64::<52>(low), one, inner_low);
        let middle = add_low_product(middle, one, inner_high);
        let high = add_high_product(_mm512_srli_epi64::<52>(middle), one, inner_high);
        // As three limbs, each of which belongs one place above the last.
        let lowest = add(and(low, digit), _mm512_slli_epi64::<52>(middle));
        let next = add(_mm512_srli_epi64::<12>(and(middle, digit)), _mm512_slli_epi64::<40>(high));
        let highest = move_up(_mm512_srli_epi64::<24>(high), &mut below[0]);
        let upper = move_up(add_with_carry(next, highest, &mut carries[0], LANES), &mut below[1]);
        limbs.extend_from_slice(&to_lanes(add_with_carry(lowest, upper, &mut carries[1], LANES)));
    }
    limbs
}
