//! Sums, and products and quotients with one limb, eight limbs at a time.

use std::arch::x86_64::*;

use ruint::algorithms::mul_nx1;

use super::super::prime::inverse_of;
use super::vector::*;

/// The limbs before the first cache line starts. A vector that straddles two is slow to store.
fn unaligned_head(limbs: &[u64]) -> usize {
    (limbs.as_ptr().addr().wrapping_neg() / size_of::<u64>() % LANES).min(limbs.len())
}

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
pub(super) fn sum<const SUBTRACTS: bool>(total: &mut [u64], term: &[u64]) -> bool {
    let (mut carry, head) = (0, unaligned_head(total));
    let ((total_head, total), (term_head, term)) = (total.split_at_mut(head), term.split_at(head));
    sum_lanes::<SUBTRACTS>(total_head, term_head, &mut carry);
    let ((totals, total_tail), (terms, term_tail)) =
        (total.as_chunks_mut::<LANES>(), term.as_chunks::<LANES>());
    for (total, term) in totals.iter_mut().zip(terms) {
        sum_lanes::<SUBTRACTS>(total, term, &mut carry);
    }
    sum_lanes::<SUBTRACTS>(total_tail, term_tail, &mut carry);
    carry == 1
}

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
fn sum_lanes<const SUBTRACTS: bool>(total: &mut [u64], term: &[u64], carry: &mut u32) {
    let (left, right) = (load(total), load(term));
    let result = if SUBTRACTS {
        let difference = subtract(left, right);
        let (makes, passes) =
            (_mm512_cmplt_epu64_mask(left, right), _mm512_cmpeq_epu64_mask(left, right));
        let borrows = ripple(makes, passes, carry, total.len());
        _mm512_mask_add_epi64(difference, borrows, difference, ALL_ONES)
    } else {
        add_with_carry(left, right, carry, total.len())
    };
    store(total, result);
}

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
pub(super) fn multiply(limbs: &mut [u64], factor: u64) -> u64 {
    let (head, limbs) = limbs.split_at_mut(unaligned_head(limbs));
    let (mut below, factor, mut carry) = (splat(mul_nx1(head, factor)), splat(factor), 0);
    let mut times = |limbs: Vector| {
        let top = _mm512_mullo_epi64(_mm512_srli_epi64::<52>(limbs), factor);
        let high = _mm512_srli_epi64::<12>(add_high_product(top, limbs, factor));
        let low = _mm512_mullo_epi64(limbs, factor);
        add_with_carry(low, move_up(high, &mut below), &mut carry, LANES)
    };
    let (whole, tail) = limbs.as_chunks_mut();
    for lanes in whole {
        *lanes = to_lanes(times(from_lanes(*lanes)));
    }
    let last = times(load(tail));
    store(tail, last);
    to_lanes(last)[tail.len()]
}

/// Long division waits for each limb's remainder before it starts on the next. This finds all the
/// remainders first, and a limb of the quotient is then an exact division, which is a product.
///
/// A remainder `r` is held as the fraction `r / divisor` in 52 bits, a little high. Sums of those
/// wrap around just as remainders do, and the product with the divisor gives `r` back.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
pub(super) fn divide(limbs: &mut [u64], divisor: u64) {
    let reciprocal = u128::MAX / u128::from(divisor);
    let fraction = |value: u64| (reciprocal.wrapping_mul(value.into()) >> 76) as u64 + 1;
    // What a remainder counts for in each lane of the vector below it.
    let (base, mut power, mut weights) = (u64::MAX % divisor + 1, 1, [0; LANES]);
    for weight in weights.iter_mut().rev() {
        power = power * base % divisor;
        *weight = fraction(power);
    }
    let (twos, odd) = (divisor.trailing_zeros(), divisor >> divisor.trailing_zeros());
    let inverse = splat(inverse_of(odd));
    let [low_weight, middle_weight, high_weight] = [1, 1 << 22, 1 << 44].map(fraction);
    let (divisor, piece) = (splat(divisor), splat((1 << 22) - 1));
    let (down, up) = (splat(twos.into()), splat((64 - twos).into()));
    let remainders = |fractions: Vector| add_high_product(ZERO, fractions, divisor);

    let mut above = ZERO;
    for chunk in limbs.chunks_mut(LANES).rev() {
        let limbs = load(chunk);
        let middle = and(_mm512_srli_epi64::<22>(limbs), piece);
        let mut sums = add_low_product(ZERO, and(limbs, piece), splat(low_weight));
        sums = add_low_product(sums, middle, splat(middle_weight));
        sums = add_low_product(sums, _mm512_srli_epi64::<44>(limbs), splat(high_weight));
        // Each lane takes in the one above it, then the next two, the next four, and all the rest.
        let next = _mm512_alignr_epi64::<1>(ZERO, remainders(sums));
        sums = add_low_product(sums, next, splat(weights[LANES - 1]));
        let next = _mm512_alignr_epi64::<2>(ZERO, remainders(sums));
        sums = add_low_product(sums, next, splat(weights[LANES - 2]));
        let next = _mm512_alignr_epi64::<4>(ZERO, remainders(sums));
        sums = add_low_product(sums, next, splat(weights[LANES - 4]));
        let leaving = remainders(add_low_product(sums, above, from_lanes(weights)));

        let entering = _mm512_alignr_epi64::<1>(above, leaving);
        let dividends = add(_mm512_sllv_epi64(entering, up), _mm512_srlv_epi64(limbs, down));
        let multiples = subtract(dividends, _mm512_srlv_epi64(leaving, down));
        store(chunk, _mm512_mullo_epi64(multiples, inverse));
        above = _mm512_permutexvar_epi64(ZERO, leaving);
    }
}
