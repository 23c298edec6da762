//! Splits a number by Lenstra's method of elliptic curves, in Montgomery's form.
//!
//! A point on a curve modulo n is multiplied by many small primes. If the curve's order modulo a
//! prime factor of n is made of those, the point's `z` becomes a multiple of that factor.

use malachite_base::num::arithmetic::traits::Gcd;
use malachite_base::num::factorization::traits::Primes;
use malachite_nz::natural::Natural;
use ruint::algorithms::{borrowing_sub_n, carrying_add_n, mul_redc};
use ruint::aliases::U64;

use crate::runtime::{Fallible, Meter};

pub(super) const MOST_LIMBS: u64 = 8;

/// A divisor other than 1 and `n`, which is odd, longer than a word, and no prime or power.
pub(super) fn find_divisor(n: &Natural, meter: &mut Meter) -> Fallible<Natural> {
    let try_curve = match n.limb_count() {
        2 => Curve::<2>::common_divisor,
        3 => Curve::<3>::common_divisor,
        4 => Curve::<4>::common_divisor,
        _ => Curve::<{ MOST_LIMBS as usize }>::common_divisor,
    };
    let (mut seed, mut bound) = (6, 100);
    loop {
        // A larger bound finds larger factors, but may find all of them at once.
        match try_curve(n, seed, bound, meter)? {
            divisor if divisor == 1u32 => bound += 70,
            divisor if divisor == *n => bound /= 3,
            divisor => return Ok(divisor),
        }
        seed += 1;
    }
}

/// A number modulo n. Every product is divided by 2^(64 N), which is quick, and changes neither the
/// ratio of `x` to `z` nor any common divisor.
type Residue<const N: usize> = [u64; N];

/// `x` and `z`.
type Point<const N: usize> = [Residue<N>; 2];

struct Curve<const N: usize> {
    modulus: Residue<N>,
    /// Of the modulus's lowest limb, negated.
    inverse: u64,
    /// The numerator and the denominator of (A + 2) / 4, for the curve By² = x³ + Ax² + x.
    shape: [Residue<N>; 2],
}

fn residue<const N: usize>(limbs: &[u64]) -> Residue<N> {
    std::array::from_fn(|index| limbs.get(index).copied().unwrap_or(0))
}

impl<const N: usize> Curve<N> {
    /// Finds the factors for which the order has no prime above `bound`, but for one larger prime.
    fn common_divisor(n: &Natural, seed: u64, bound: u64, meter: &mut Meter) -> Fallible<Natural> {
        let (curve, mut point) = Self::of_suyama(residue(n.as_limbs_asc()), seed);
        for prime in u64::primes_less_than_or_equal_to(&bound) {
            meter.tick()?;
            point = curve.multiple(point, prime.pow(bound.ilog(prime)));
        }
        let product = curve.second_stage(point, 60 * bound, meter)?;
        Ok(Natural::from_limbs_asc(&product).gcd(n))
    }

    /// A curve whose order is a multiple of 12, and a point on it.
    fn of_suyama(modulus: Residue<N>, seed: u64) -> (Self, Point<N>) {
        let inverse = U64::from(modulus[0]).inv_ring().map_or(0, |it| it.wrapping_neg().to());
        let ring = Self { modulus, inverse, shape: [[0; N]; 2] };
        let (u, v) = (seed * seed - 5, 4 * seed);
        let [slope, factor, u, v] = [3 * u + v, 16 * v, u, v].map(|word| residue(&[word]));
        let cube = |x| ring.product(x, ring.product(x, x));
        let shape =
            [ring.product(cube(ring.difference(v, u)), slope), ring.product(cube(u), factor)];
        (Self { shape, ..ring }, [cube(u), cube(v)])
    }

    /// A multiple of each factor modulo which the point's order is a prime up to `limit`. Such a
    /// prime is a giant step and a baby step, forward or back, and those two points then have one x.
    fn second_stage(&self, point: Point<N>, limit: u64, meter: &mut Meter) -> Fallible<Residue<N>> {
        const STRIDE: u64 = 2 * 3 * 5 * 7;
        let lengths = (1..STRIDE / 2).filter(|length| length.gcd(STRIDE) == 1);
        let babies: Vec<Point<N>> = lengths.map(|length| self.multiple(point, length)).collect();
        let stride = self.multiple(point, STRIDE);
        let (mut giant, mut next, mut found) = (stride, self.double(stride), point[1]);
        for _ in 0..limit / STRIDE {
            meter.tick()?;
            for [x, z] in &babies {
                let gap = self.difference(self.product(giant[0], *z), self.product(*x, giant[1]));
                found = self.product(found, gap);
            }
            (giant, next) = (next, self.add(next, stride, giant));
        }
        Ok(found)
    }

    /// Montgomery's ladder, whose two points always differ by `point`.
    fn multiple(&self, point: Point<N>, times: u64) -> Point<N> {
        let (mut low, mut high) = (point, self.double(point));
        for bit in (0..times.ilog2()).rev() {
            let sum = self.add(low, high, point);
            (low, high) = match times >> bit & 1 {
                0 => (self.double(low), sum),
                _ => (sum, self.double(high)),
            };
        }
        low
    }

    fn double(&self, [x, z]: Point<N>) -> Point<N> {
        let [plus, minus] = [self.sum(x, z), self.difference(x, z)].map(|it| self.product(it, it));
        let (gap, scaled) = (self.difference(plus, minus), self.product(minus, self.shape[1]));
        let last = self.sum(scaled, self.product(gap, self.shape[0]));
        [self.product(plus, scaled), self.product(gap, last)]
    }

    /// With no `y`, the sum of two points needs their difference.
    fn add(&self, [x1, z1]: Point<N>, [x2, z2]: Point<N>, difference: Point<N>) -> Point<N> {
        let one = self.product(self.difference(x1, z1), self.sum(x2, z2));
        let other = self.product(self.sum(x1, z1), self.difference(x2, z2));
        let [x, z] = [self.sum(one, other), self.difference(one, other)];
        [
            self.product(difference[1], self.product(x, x)),
            self.product(difference[0], self.product(z, z)),
        ]
    }

    #[inline(always)]
    fn product(&self, left: Residue<N>, right: Residue<N>) -> Residue<N> {
        mul_redc(left, right, self.modulus, self.inverse)
    }

    #[inline(always)]
    fn sum(&self, left: Residue<N>, right: Residue<N>) -> Residue<N> {
        let mut negated = self.modulus;
        borrowing_sub_n(&mut negated, &right, false);
        self.difference(left, negated)
    }

    #[inline(always)]
    fn difference(&self, mut left: Residue<N>, right: Residue<N>) -> Residue<N> {
        // A branch here would be guessed wrong half of the time.
        let mask = u64::from(borrowing_sub_n(&mut left, &right, false)).wrapping_neg();
        carrying_add_n(&mut left, &self.modulus.map(|limb| limb & mask), false);
        left
    }
}
