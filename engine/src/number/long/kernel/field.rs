//! Arithmetic modulo a prime of 50 bits, in Montgomery's form: a product is also divided by 2^52.
//!
//! Values are reduced lazily. Any below four times the prime fits a digit, and can be multiplied.

use std::arch::x86_64::*;

use super::vector::*;

/// Each prime is one more than a multiple of 2^`TWOS`, so it has roots of unity of that order.
const TWOS: usize = 24;

pub(super) struct Prime {
    pub value: u64,
    /// Modulo 2^64.
    inverse: u64,
    /// At index n, a root of unity of order 2^n, as a factor.
    roots: [u64; TWOS + 1],
}

impl Prime {
    pub const fn new(value: u64, not_a_square: u64) -> Self {
        // (1 + x)(1 - x)(1 + x²) = 1 - x⁴, and x⁴ is a multiple of 2^96.
        let x = value - 1;
        let inverse = 1u64.wrapping_sub(x).wrapping_mul(x.wrapping_mul(x).wrapping_add(1));
        let mut prime = Self { value, inverse, roots: [0; TWOS + 1] };
        let mut order = 0;
        while order <= TWOS {
            prime.roots[order] = prime.factor(prime.power(not_a_square, x >> order));
            order += 1;
        }
        prime
    }

    const fn product(&self, left: u64, right: u64) -> u64 {
        (left as u128 * right as u128 % self.value as u128) as u64
    }

    const fn power(&self, base: u64, exponent: u64) -> u64 {
        if exponent == 0 {
            return 1;
        }
        let root = self.power(base, exponent / 2);
        self.product(self.product(root, root), if exponent % 2 == 1 { base } else { 1 })
    }

    /// `value` in Montgomery form, as [`Field::multiply`] needs its factor.
    pub const fn factor(&self, value: u64) -> u64 {
        self.product(value, 1 << 52)
    }

    /// The inverse of `value`, in Montgomery form.
    pub const fn divisor(&self, value: u64) -> u64 {
        self.factor(self.power(value, self.value - 2))
    }

    /// The first `count` roots of unity, as factors, in the order in which entries 2k and 2k + 1 are
    /// the square roots of entry k and of its negative.
    pub fn roots(&self, count: usize) -> Vec<u64> {
        let mut roots = Vec::with_capacity(count);
        roots.push(self.roots[0]);
        for &step in &self.roots[2..] {
            for index in 0..roots.len().min(count - roots.len()) {
                let product = u128::from(roots[index]) * u128::from(step);
                let multiple = (product as u64).wrapping_mul(self.inverse) & DIGIT_MASK;
                let taken = (u128::from(multiple) * u128::from(self.value)) >> 52;
                let root = ((product >> 52) as u64).wrapping_sub(taken as u64);
                roots.push(root.min(root.wrapping_add(self.value)));
            }
        }
        roots
    }
}

/// `value - bound` if that is not negative, and else `value`.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
pub(super) fn reduce(value: Vector, bound: Vector) -> Vector {
    _mm512_min_epu64(value, subtract(value, bound))
}

/// A prime in every lane.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub prime: Vector,
    pub twice: Vector,
    inverse: Vector,
    /// How far it is below 2^50.
    gap: Vector,
}

/// A factor below the prime, with the part of each multiplication that depends only on it.
#[derive(Clone, Copy)]
pub(super) struct Factor(Vector, Vector);

impl Field {
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    pub fn new(prime: &Prime) -> Self {
        let Prime { value, inverse, .. } = *prime;
        let gap = splat((1 << 50) - value);
        Self { prime: splat(value), twice: splat(2 * value), inverse: splat(inverse), gap }
    }

    /// Reduces any value to below twice the prime.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    pub fn fold(self, value: Vector) -> Vector {
        add_low_product(and(value, splat((1 << 50) - 1)), _mm512_srli_epi64::<50>(value), self.gap)
    }

    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    pub fn factor(self, factor: u64) -> Factor {
        Factor(splat(factor), add_low_product(ZERO, splat(factor), self.inverse))
    }

    /// The result is below twice the prime.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    pub fn multiply(self, value: Vector, Factor(factor, prepared): Factor) -> Vector {
        let multiple = add_low_product(ZERO, value, prepared);
        let high = add_high_product(self.prime, value, factor);
        subtract(high, add_high_product(ZERO, multiple, self.prime))
    }

    /// For values below twice the prime, as the result is.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    pub fn add(self, left: Vector, right: Vector) -> Vector {
        reduce(add(left, right), self.twice)
    }

    /// For values below twice the prime. The result is below four times it.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    pub fn subtract(self, left: Vector, right: Vector) -> Vector {
        subtract(add(left, self.twice), right)
    }

    /// The product of two polynomials of eight coefficients, where x⁸ stands for `wrap`. The result
    /// is below twice the prime.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    pub fn multiply_polynomials(self, left: Vector, right: Vector, wrap: Factor) -> Vector {
        const ABOVE: Vector = from_lanes([8, 9, 10, 11, 12, 13, 14, 15]);
        let (left, right) = (reduce(left, self.twice), reduce(right, self.twice));
        let wrapped = self.multiply(right, wrap);
        // Two of each sum, so that the products need not all wait for one another.
        let (mut low, mut high) = ([ZERO; 2], [ZERO, self.prime]);
        for degree in 0..LANES as u64 {
            let coefficient = _mm512_permutexvar_epi64(splat(degree), left);
            let raised = _mm512_permutex2var_epi64(wrapped, subtract(ABOVE, splat(degree)), right);
            low = [low[1], add_low_product(low[0], coefficient, raised)];
            high = [high[1], add_high_product(high[0], coefficient, raised)];
        }
        let (low, high) = (add(low[0], low[1]), add(high[0], high[1]));
        let multiple = add_low_product(ZERO, low, self.inverse);
        let high = add(high, _mm512_srli_epi64::<52>(low));
        self.fold(subtract(high, add_high_product(ZERO, multiple, self.prime)))
    }
}
