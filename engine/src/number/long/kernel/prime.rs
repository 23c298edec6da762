//! Modular arithmetic on single limbs: the three primes of the transform, and their roots of unity.

/// Each prime is one more than a multiple of 2^`TWOS`, so it has roots of unity of that order.
const TWOS: usize = 24;

/// They are just below 2^50.
pub(super) static PRIMES: [Prime; 3] = [
    Prime::new(0x3_FFFF_E400_0001, 5),
    Prime::new(0x3_FFFF_DC00_0001, 3),
    Prime::new(0x3_FFFF_DB00_0001, 5),
];

/// The inverse of an odd number modulo 2^64. Each of Newton's steps doubles the bits that are right.
pub(super) const fn inverse_of(odd: u64) -> u64 {
    let (mut inverse, mut right_bits) = (odd, 3);
    while right_bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(inverse.wrapping_mul(odd)));
        right_bits *= 2;
    }
    inverse
}

pub(super) struct Prime {
    pub value: u64,
    /// Modulo 2^64.
    pub inverse: u64,
    /// At index n, a root of unity of order 2^n, times 2^64.
    roots: [u64; TWOS + 1],
}

impl Prime {
    const fn new(value: u64, not_a_square: u64) -> Self {
        let mut prime = Self { value, inverse: inverse_of(value), roots: [0; TWOS + 1] };
        let mut order = 0;
        while order <= TWOS {
            let root = prime.power(not_a_square, (value - 1) >> order);
            prime.roots[order] = prime.product(root, prime.power(2, 64));
            order += 1;
        }
        prime
    }

    pub const fn product(&self, left: u64, right: u64) -> u64 {
        (left as u128 * right as u128 % self.value as u128) as u64
    }

    const fn power(&self, base: u64, exponent: u64) -> u64 {
        if exponent == 0 {
            return 1;
        }
        let root = self.power(base, exponent / 2);
        self.product(self.product(root, root), if exponent % 2 == 1 { base } else { 1 })
    }

    pub const fn quotient(&self, dividend: u64, divisor: u64) -> u64 {
        self.product(dividend, self.power(divisor, self.value - 2))
    }

    /// The first `count` roots of unity, each times `factor`, in the order in which roots 2k and
    /// 2k + 1 are the square roots of root k and of its negative.
    pub fn roots(&self, count: usize, factor: u64) -> Vec<u64> {
        let mut roots = vec![factor % self.value; count];
        for (level, &step) in self.roots[2..].iter().enumerate() {
            let Some((known, next)) = roots.split_at_mut_checked(1 << level) else { break };
            for (&known, next) in known.iter().zip(next) {
                // Montgomery's product, which also divides by 2^64.
                let product = u128::from(known) * u128::from(step);
                let multiple = (product as u64).wrapping_mul(self.inverse);
                let taken = (u128::from(multiple) * u128::from(self.value)) >> 64;
                let root = ((product >> 64) as u64).wrapping_sub(taken as u64);
                *next = root.min(root.wrapping_add(self.value));
            }
        }
        roots
    }
}
