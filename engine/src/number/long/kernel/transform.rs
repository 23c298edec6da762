//! Multiplication by a number-theoretic transform.
//!
//! The limbs are the coefficients of a polynomial. The product is found modulo three primes, and put
//! together by the Chinese remainder theorem. The transform is a tree: node k holds the polynomial
//! modulo x^2m - w², where w is root k, and its children hold it modulo x^m - w and x^m + w. A leaf
//! is one vector. Only as many leaves as the product has vectors are worked out, as in van der
//! Hoeven's truncated transform, so the time does not leap at powers of two.

use std::arch::x86_64::*;

use super::field::{Factor, Field, Prime, reduce};
use super::vector::*;
use crate::number::long::cores::join;

static PRIMES: [Prime; 3] = [
    Prime::new(0x3_FFFF_E400_0001, 5),
    Prime::new(0x3_FFFF_DC00_0001, 3),
    Prime::new(0x3_FFFF_DB00_0001, 5),
];

/// So many vectors are transformed together, in registers.
const GROUP: usize = 16;
/// From this many vectors on, the primes are handled in parallel.
const SHORTEST_SHARED: usize = 4096;

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
pub(super) fn multiply(left: &[u64], right: &[u64]) -> Vec<u64> {
    let needed = (left.len() + right.len()).div_ceil(LANES).next_multiple_of(GROUP);
    let right = Some(right).filter(|&right| right != left);
    let modulo =
        |index: usize| Transform::new(&PRIMES[index], needed).multiply(left, right, needed);
    let is_long = needed >= SHORTEST_SHARED;
    let ((mut first, mut second), mut third) =
        join(is_long, || join(is_long, || modulo(0), || modulo(1)), || modulo(2));
    combine([&mut first[..needed], &mut second[..needed], &mut third[..needed]])
}

/// Recombines the remainders modulo the three primes into the product's limbs, by Garner's method.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
fn combine(remainders: [&mut [Vector]; 3]) -> Vec<u64> {
    const FIRST_IN_SECOND: u64 = PRIMES[1].divisor(PRIMES[0].value);
    const FIRST_IN_THIRD: u64 = PRIMES[2].divisor(PRIMES[0].value);
    const SECOND_IN_THIRD: u64 = PRIMES[2].divisor(PRIMES[1].value);
    let [one, two, three] =
        [Field::new(&PRIMES[0]), Field::new(&PRIMES[1]), Field::new(&PRIMES[2])];
    let divide = |field: Field, value: Vector, taken: Vector, divisor: u64| {
        reduce(field.multiply(field.subtract(value, taken), field.factor(divisor)), field.prime)
    };
    // Each pass is short, so that the processor can overlap its iterations.
    let [firsts, seconds, thirds] = remainders;
    for ((first, second), third) in firsts.iter_mut().zip(&mut *seconds).zip(&mut *thirds) {
        *first = reduce(*first, one.prime);
        *second = divide(two, *second, *first, FIRST_IN_SECOND);
        *third = divide(three, *third, *first, FIRST_IN_THIRD);
    }
    for (&second, third) in seconds.iter().zip(&mut *thirds) {
        *third = divide(three, *third, second, SECOND_IN_THIRD);
    }
    let mut limbs = Vec::with_capacity(firsts.len() * LANES);
    let (mut below, mut carries, digit) = ([ZERO; 2], [0; 2], splat(DIGIT_MASK));
    for ((&first, &second), &third) in firsts.iter().zip(&*seconds).zip(&*thirds) {
        // The coefficient is first + one × (second + two × third), in three digits.
        let inner_low = add_low_product(second, two.prime, third);
        let inner_high = add_high_product(_mm512_srli_epi64::<52>(inner_low), two.prime, third);
        let low = add_low_product(first, one.prime, inner_low);
        let middle = add_high_product(_mm512_srli_epi64::<52>(low), one.prime, inner_low);
        let middle = add_low_product(middle, one.prime, inner_high);
        let high = add_high_product(_mm512_srli_epi64::<52>(middle), one.prime, inner_high);
        // As three limbs, each of which belongs one place above the last.
        let lowest = add(and(low, digit), _mm512_slli_epi64::<52>(middle));
        let next = add(_mm512_srli_epi64::<12>(and(middle, digit)), _mm512_slli_epi64::<40>(high));
        let highest = move_up(_mm512_srli_epi64::<24>(high), &mut below[0]);
        let upper = move_up(add_with_carry(next, highest, &mut carries[0], LANES), &mut below[1]);
        limbs.extend_from_slice(&to_lanes(add_with_carry(lowest, upper, &mut carries[1], LANES)));
    }
    limbs
}

struct Transform {
    prime: &'static Prime,
    field: Field,
    roots: Vec<u64>,
}

impl Transform {
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    fn new(prime: &'static Prime, needed: usize) -> Self {
        Self { prime, field: Field::new(prime), roots: prime.roots(needed.next_power_of_two() / 2) }
    }

    /// The `needed` vectors of the product's coefficients, each below twice the prime. With no
    /// `right`, the product is a square.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    fn multiply(&self, left: &[u64], right: Option<&[u64]>, needed: usize) -> Vec<Vector> {
        let field = self.field;
        let mut product = self.leaves(left, needed);
        let other = right.map(|right| self.leaves(right, needed));
        for (index, leaf) in product[..needed].iter_mut().enumerate() {
            let root = self.roots[index / 2];
            let wrap = field.factor(if index % 2 == 0 { root } else { self.prime.value - root });
            let other = other.as_ref().map_or(*leaf, |other| other[index]);
            *leaf = field.multiply_polynomials(*leaf, other, wrap);
        }
        product[needed..].fill(ZERO);
        self.backward(&mut product, 0, needed);
        // The inverse transform doubled the values at each level, and the leaves' products were
        // divided by 2^52.
        let inverse_length = self.prime.value - (self.prime.value - 1) / product.len() as u64;
        let correction = field.factor(self.prime.factor(self.prime.factor(inverse_length)));
        for vector in &mut product[..needed] {
            *vector = field.multiply(*vector, correction);
        }
        product
    }

    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    fn leaves(&self, limbs: &[u64], needed: usize) -> Vec<Vector> {
        let mut vectors = Vec::with_capacity(needed.next_power_of_two());
        for chunk in limbs.chunks(LANES) {
            vectors.push(self.field.fold(load(chunk)));
        }
        vectors.resize(needed.next_power_of_two(), ZERO);
        self.forward(&mut vectors, 0, needed);
        vectors
    }

    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    fn root(&self, node: usize) -> Factor {
        self.field.factor(self.roots[node])
    }

    /// The table has the negative of each root's inverse, mirrored within the root's level.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    fn inverse_root(&self, node: usize) -> Factor {
        self.field.factor(match node.checked_ilog2() {
            Some(level) => self.prime.value - self.roots[node ^ ((1 << level) - 1)],
            None => self.roots[0],
        })
    }

    /// Turns a node into its children. Values are below four times the prime.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    fn split(&self, vectors: &mut [Vector], node: usize) {
        let (field, root) = (self.field, self.root(node));
        let (lows, highs) = vectors.split_at_mut(vectors.len() / 2);
        for (low, high) in lows.iter_mut().zip(highs) {
            let (kept, turned) = (reduce(*low, field.twice), field.multiply(*high, root));
            (*low, *high) = (add(kept, turned), field.subtract(kept, turned));
        }
    }

    /// Turns the first `count` vectors of each child into twice their parent's. Values are below
    /// twice the prime.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    fn merge(&self, vectors: &mut [Vector], node: usize, count: usize) {
        let (field, root) = (self.field, self.inverse_root(node));
        let (lows, highs) = vectors.split_at_mut(vectors.len() / 2);
        for (low, high) in lows.iter_mut().zip(&mut highs[..count]) {
            (*low, *high) =
                (field.add(*low, *high), field.multiply(field.subtract(*low, *high), root));
        }
    }

    /// Splits each node of `SIZE` vectors in a group.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    fn split_level<const SIZE: usize>(&self, group: &mut [Vector; GROUP], node: usize) {
        for (index, vectors) in group.as_chunks_mut::<SIZE>().0.iter_mut().enumerate() {
            self.split(vectors, node * (GROUP / SIZE) + index);
        }
    }

    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    fn merge_level<const SIZE: usize>(&self, group: &mut [Vector; GROUP], node: usize) {
        for (index, vectors) in group.as_chunks_mut::<SIZE>().0.iter_mut().enumerate() {
            self.merge(vectors, node * (GROUP / SIZE) + index, SIZE / 2);
        }
    }

    /// Turns a node into its first `needed` leaves.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    fn forward(&self, vectors: &mut [Vector], node: usize, needed: usize) {
        if let Ok(group) = <&mut [Vector; GROUP]>::try_from(&mut *vectors) {
            self.split_level::<16>(group, node);
            self.split_level::<8>(group, node);
            self.split_level::<4>(group, node);
            return self.split_level::<2>(group, node);
        }
        self.split(vectors, node);
        let half = vectors.len() / 2;
        self.forward(&mut vectors[..half], 2 * node, needed.min(half));
        if needed > half {
            self.forward(&mut vectors[half..], 2 * node + 1, needed - half);
        }
    }

    /// Turns the first `known` leaves into the node's first `known` vectors, times its length. The
    /// rest of `vectors` holds the node's other vectors, likewise multiplied.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    fn backward(&self, vectors: &mut [Vector], node: usize, known: usize) {
        if let Ok(group) = <&mut [Vector; GROUP]>::try_from(&mut *vectors) {
            self.merge_level::<2>(group, node);
            self.merge_level::<4>(group, node);
            self.merge_level::<8>(group, node);
            return self.merge_level::<16>(group, node);
        }
        let (field, root, half) = (self.field, self.root(node), vectors.len() / 2);
        let (lows, highs) = vectors.split_at_mut(half);
        let less_turned = |low: Vector, high: Vector| {
            reduce(field.subtract(low, field.multiply(high, root)), field.twice)
        };
        if known > half {
            self.backward(lows, 2 * node, half);
            for (low, high) in lows[known - half..].iter_mut().zip(&mut highs[known - half..]) {
                *high = less_turned(*low, *high);
                *low = field.add(*low, *high);
            }
            self.backward(highs, 2 * node + 1, known - half);
            return self.merge(vectors, node, known - half);
        }
        let one_half = field.factor(self.prime.factor(self.prime.value.div_ceil(2)));
        for (low, &high) in lows[known..].iter_mut().zip(&highs[known..]) {
            *low = field.multiply(add(*low, field.multiply(high, root)), one_half);
        }
        self.backward(lows, 2 * node, known);
        for (low, &high) in lows.iter_mut().zip(&highs[..known]) {
            *low = less_turned(field.add(*low, *low), high);
        }
    }
}
