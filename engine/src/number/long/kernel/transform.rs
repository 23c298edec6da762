//! Multiplication by a number-theoretic transform.
//!
//! The limbs are the coefficients of a polynomial. The product is found modulo three primes, and put
//! together by the Chinese remainder theorem. The transform is a tree: node k holds the polynomial
//! modulo x^2m - w², where w is root k, and its children hold it modulo x^m - w and x^m + w. A leaf
//! is one vector. Only as many leaves as the product has vectors are worked out, as in van der
//! Hoeven's truncated transform, so the time does not leap at powers of two.

use super::field::Field;
use super::prime::{PRIMES, Prime};
use crate::number::long::cores::join;

/// So many vectors are transformed together, in registers.
const GROUP: usize = 16;
/// From this many vectors on, the primes are handled in parallel.
const SHORTEST_SHARED: usize = 4096;

/// `fields` are those of [`PRIMES`].
pub(super) fn multiply<F: Field>(fields: [F; 3], left: &[u64], right: &[u64]) -> Vec<u64> {
    let needed = (left.len() + right.len()).div_ceil(F::LANES).next_multiple_of(GROUP);
    let right = Some(right).filter(|&right| right != left);
    let modulo = |index: usize| {
        let (field, prime) = (fields[index], &PRIMES[index]);
        let roots = prime.roots(needed.next_power_of_two() / 2, F::RADIX);
        let transform = Transform { field, prime, roots: &roots };
        field.run(
            #[inline(always)]
            || transform.multiply(left, right, needed),
        )
    };
    let is_long = needed >= SHORTEST_SHARED;
    let ((mut first, mut second), mut third) =
        join(is_long, || join(is_long, || modulo(0), || modulo(1)), || modulo(2));
    fields[0].run(
        #[inline(always)]
        || combine(fields, [&mut first[..needed], &mut second[..needed], &mut third[..needed]]),
    )
}

/// Recombines the residues modulo the three primes into the product's limbs, by Garner's method.
#[inline(always)]
fn combine<F: Field>([one, two, three]: [F; 3], residues: [&mut [F::Vector]; 3]) -> Vec<u64> {
    let first_in_second = two.factor(const { PRIMES[1].quotient(F::RADIX, PRIMES[0].value) });
    let first_in_third = three.factor(const { PRIMES[2].quotient(F::RADIX, PRIMES[0].value) });
    let second_in_third = three.factor(const { PRIMES[2].quotient(F::RADIX, PRIMES[1].value) });
    // Each pass is short, so that the processor can overlap its iterations.
    let [firsts, seconds, thirds] = residues;
    for ((first, second), third) in firsts.iter_mut().zip(&mut *seconds).zip(&mut *thirds) {
        *first = one.least(*first);
        *second = two.least(two.multiply(two.subtract(*second, *first), first_in_second));
        *third = three.multiply(three.subtract(*third, *first), first_in_third);
    }
    for (&second, third) in seconds.iter().zip(&mut *thirds) {
        *third = three.least(three.multiply(three.subtract(*third, second), second_in_third));
    }
    one.to_limbs([firsts, seconds, thirds])
}

#[derive(Clone, Copy)]
struct Transform<'a, F> {
    field: F,
    prime: &'static Prime,
    roots: &'a [u64],
}

impl<F: Field> Transform<'_, F> {
    /// The `needed` vectors of the product's coefficients, which are tight. With no `right`, the
    /// product is a square.
    #[inline(always)]
    fn multiply(self, left: &[u64], right: Option<&[u64]>, needed: usize) -> Vec<F::Vector> {
        let Self { field, prime, roots } = self;
        let mut product = self.leaves(left, needed);
        let other = right.map(|right| self.leaves(right, needed));
        for (index, leaf) in product[..needed].iter_mut().enumerate() {
            let root = roots[index / 2];
            let wrap = field.factor(if index % 2 == 0 { root } else { prime.value - root });
            let other = other.as_ref().map_or(*leaf, |other| other[index]);
            *leaf = field.multiply_polynomials(*leaf, other, wrap);
        }
        product.truncate(needed);
        product.resize(needed.next_power_of_two(), F::ZERO);
        self.backward(&mut product, 0, needed);
        // The inverse transform doubled the values at each level, and the leaves' products were
        // divided by the radix.
        let inverse_length = prime.value - (prime.value - 1) / product.len() as u64;
        let correction =
            field.factor(prime.product(prime.product(inverse_length, F::RADIX), F::RADIX));
        for vector in &mut product[..needed] {
            *vector = field.multiply(*vector, correction);
        }
        product
    }

    /// The first `needed` leaves of the polynomial whose coefficients are `limbs`.
    fn leaves(self, limbs: &[u64], needed: usize) -> Vec<F::Vector> {
        let mut vectors = Vec::with_capacity(needed.next_power_of_two());
        // A polynomial that fits a node is the same in all the nodes of that size.
        let size = limbs.len().div_ceil(F::LANES).next_power_of_two().max(GROUP);
        self.field.run(
            #[inline(always)]
            || {
                for chunk in limbs.chunks(F::LANES) {
                    vectors.push(self.field.load(chunk));
                }
            },
        );
        vectors.resize(size, F::ZERO);
        while vectors.len() < needed {
            vectors.extend_from_within(..size);
        }
        for (node, vectors) in vectors.chunks_mut(size).enumerate() {
            self.forward(vectors, node, size.min(needed - node * size));
        }
        vectors
    }

    /// The table has the negative of each root's inverse, mirrored within the root's level.
    #[inline(always)]
    fn inverse_root(self, node: usize) -> u64 {
        match node.checked_ilog2() {
            Some(level) => self.prime.value - self.roots[node ^ ((1 << level) - 1)],
            None => self.roots[0],
        }
    }

    /// Turns a node into its children. Residues are loose.
    #[inline(always)]
    fn split(self, vectors: &mut [F::Vector], node: usize) {
        let (field, root) = (self.field, self.field.factor(self.roots[node]));
        let (lows, highs) = vectors.split_at_mut(vectors.len() / 2);
        for (low, high) in lows.iter_mut().zip(highs) {
            let (kept, turned) = (field.reduce(*low), field.multiply(*high, root));
            (*low, *high) = (field.add(kept, turned), field.subtract(kept, turned));
        }
    }

    /// Turns the first `count` vectors of each child into twice their parent's. Residues are tight.
    #[inline(always)]
    fn merge(self, vectors: &mut [F::Vector], node: usize, count: usize) {
        let (field, root) = (self.field, self.field.factor(self.inverse_root(node)));
        let (lows, highs) = vectors.split_at_mut(vectors.len() / 2);
        for (low, high) in lows.iter_mut().zip(&mut highs[..count]) {
            let (sum, difference) = (field.add(*low, *high), field.subtract(*low, *high));
            (*low, *high) = (field.reduce(sum), field.multiply(difference, root));
        }
    }

    /// Splits each node of `SIZE` vectors in a group.
    #[inline(always)]
    fn split_level<const SIZE: usize>(self, group: &mut [F::Vector; GROUP], node: usize) {
        for (index, vectors) in group.as_chunks_mut::<SIZE>().0.iter_mut().enumerate() {
            self.split(vectors, node * (GROUP / SIZE) + index);
        }
    }

    #[inline(always)]
    fn merge_level<const SIZE: usize>(self, group: &mut [F::Vector; GROUP], node: usize) {
        for (index, vectors) in group.as_chunks_mut::<SIZE>().0.iter_mut().enumerate() {
            self.merge(vectors, node * (GROUP / SIZE) + index, SIZE / 2);
        }
    }

    /// Turns a node into its first `needed` leaves.
    fn forward(&self, vectors: &mut [F::Vector], node: usize, needed: usize) {
        self.field.run(
            #[inline(always)]
            || {
                if let Ok(group) = <&mut [F::Vector; GROUP]>::try_from(&mut *vectors) {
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
            },
        )
    }

    /// Turns the first `known` leaves into the node's first `known` vectors, times its length. The
    /// rest of `vectors` holds the node's other vectors, likewise multiplied.
    fn backward(&self, vectors: &mut [F::Vector], node: usize, known: usize) {
        let half = vectors.len() / 2;
        self.field.run(
            #[inline(always)]
            || match <&mut [F::Vector; GROUP]>::try_from(&mut *vectors) {
                Ok(group) => {
                    self.merge_level::<2>(group, node);
                    self.merge_level::<4>(group, node);
                    self.merge_level::<8>(group, node);
                    self.merge_level::<16>(group, node);
                }
                Err(_) if known > half => self.merge_both_children(vectors, node, known),
                Err(_) => self.merge_first_child(vectors, node, known),
            },
        )
    }

    #[inline(always)]
    fn merge_both_children(&self, vectors: &mut [F::Vector], node: usize, known: usize) {
        let (field, root) = (self.field, self.field.factor(self.roots[node]));
        let (lows, highs) = vectors.split_at_mut(vectors.len() / 2);
        let known = known - lows.len();
        self.backward(lows, 2 * node, lows.len());
        for (low, high) in lows[known..].iter_mut().zip(&mut highs[known..]) {
            *high = field.reduce(field.subtract(*low, field.multiply(*high, root)));
            *low = field.reduce(field.add(*low, *high));
        }
        self.backward(highs, 2 * node + 1, known);
        self.merge(vectors, node, known);
    }

    #[inline(always)]
    fn merge_first_child(&self, vectors: &mut [F::Vector], node: usize, known: usize) {
        let (field, root) = (self.field, self.field.factor(self.roots[node]));
        let (lows, highs) = vectors.split_at_mut(vectors.len() / 2);
        let one_half = field.factor(self.prime.product(self.prime.value.div_ceil(2), F::RADIX));
        for (low, &high) in lows[known..].iter_mut().zip(&highs[known..]) {
            *low = field.multiply(field.add(*low, field.multiply(high, root)), one_half);
        }
        self.backward(lows, 2 * node, known);
        for (low, &high) in lows.iter_mut().zip(&highs[..known]) {
            let twice = field.reduce(field.add(*low, *low));
            *low = field.reduce(field.subtract(twice, field.multiply(high, root)));
        }
    }
}
