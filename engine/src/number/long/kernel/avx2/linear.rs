//! Sums, and products and quotients with one limb.

use std::arch::x86_64::*;
use std::mem::replace;

use super::super::prime::inverse_of;
use super::vector::*;

/// So many limbs are taken in one unrolled run.
const RUN: usize = 16;

/// Vectors are no quicker at this than the processor's carry flag.
#[target_feature(enable = "avx2,fma,bmi2")]
#[allow(unsafe_code, unused_unsafe)]
pub(super) fn sum<const SUBTRACTS: bool>(total: &mut [u64], term: &[u64]) -> bool {
    // SAFETY: every x86-64 processor has these. Only older compilers call them unsafe.
    let step = |carry: u8, (total, &term): (&mut u64, &u64)| unsafe {
        match SUBTRACTS {
            true => _subborrow_u64(carry, *total, term, total),
            false => _addcarry_u64(carry, *total, term, total),
        }
    };
    let ((totals, total_tail), (terms, term_tail)) =
        (total.as_chunks_mut::<RUN>(), term.as_chunks::<RUN>());
    let mut carry = 0;
    for (total, term) in totals.iter_mut().zip(terms) {
        carry = total.iter_mut().zip(term).fold(carry, step);
    }
    total_tail.iter_mut().zip(term_tail).fold(carry, step) == 1
}

/// The vectors pass a carry on by one limb. It could go further only through a half that is all
/// ones, which is rare, and a run that has one is done limb by limb.
#[target_feature(enable = "avx2,fma,bmi2")]
pub(super) fn multiply(limbs: &mut [u64], factor: u64) -> u64 {
    if u32::try_from(factor).is_err() {
        return multiply_limbs(limbs, factor, 0);
    }
    let (runs, tail) = limbs.as_chunks_mut::<RUN>();
    let one_half_up = _mm256_setr_epi32(7, 0, 1, 2, 3, 4, 5, 6);
    let carry_of = |below: Vector| u64::from(to_lanes(below)[0] as u32);
    let mut below = ZERO;
    for limbs in runs {
        let (mut results, mut doubts, entering) = ([[0; LANES]; RUN / LANES], ZERO, below);
        for (index, result) in results.iter_mut().enumerate() {
            let limbs = load(&limbs[index * LANES..]);
            let low = multiply_halves(limbs, splat_half(factor));
            let high = multiply_halves(_mm256_srli_epi64::<32>(limbs), splat_half(factor));
            let turned =
                _mm256_permutevar8x32_epi32(add(high, _mm256_srli_epi64::<32>(low)), one_half_up);
            let raised = _mm256_blend_epi32::<1>(turned, replace(&mut below, turned));
            *result = to_lanes(add(raised, and(low, splat(u32::MAX.into()))));
            doubts = _mm256_or_si256(doubts, _mm256_cmpeq_epi32(raised, splat(u64::MAX)));
        }
        if _mm256_testz_si256(doubts, doubts) == 1 {
            limbs.copy_from_slice(results.as_flattened());
        } else {
            below = splat(multiply_limbs(limbs, factor, carry_of(entering)));
        }
    }
    multiply_limbs(tail, factor, carry_of(below))
}

#[inline(always)]
fn multiply_limbs(limbs: &mut [u64], factor: u64, carry: u64) -> u64 {
    limbs.iter_mut().fold(carry, |carry, limb| {
        let product = u128::from(*limb) * u128::from(factor) + u128::from(carry);
        *limb = product as u64;
        (product >> 64) as u64
    })
}

/// Long division waits for each limb's remainder before it starts on the next. This first finds the
/// remainder below each quarter of the number. The quarters are then exact divisions, which work up
/// from the lowest limb by products alone, and can all run at once.
#[target_feature(enable = "avx2,fma,bmi2")]
pub(super) fn divide(limbs: &mut [u64], divisor: u64) {
    let (twos, odd) = (divisor.trailing_zeros(), divisor >> divisor.trailing_zeros());
    if twos > 0 {
        shift_down(limbs, twos);
    }
    let (mut weights, mut weight) = ([u64::MAX % odd + 1; 5], 1);
    for power in &mut weights {
        weight = weight * *power % odd;
        *power = weight;
    }
    let quarter = limbs.len() / 4;
    let (first, rest) = limbs.split_at_mut(quarter);
    let (second, rest) = rest.split_at_mut(quarter);
    let (third, last) = rest.split_at_mut(quarter);
    let (mut remainders, mut above) = ([0; 4], 0);
    for (limbs, found) in [&*first, second, third, last].into_iter().zip(&mut remainders).rev() {
        above = (congruent(above, limbs, weights) % u128::from(odd)) as u64;
        *found = above;
    }

    let inverse = inverse_of(odd);
    let step = |limb: &mut u64, remainder: &mut u64| {
        let (multiple, borrows) = limb.overflowing_sub(*remainder);
        *limb = multiple.wrapping_mul(inverse);
        *remainder = ((u128::from(*limb) * u128::from(odd)) >> 64) as u64 + u64::from(borrows);
    };
    let (fourth, top) = last.split_at_mut(quarter);
    for index in 0..quarter {
        step(&mut first[index], &mut remainders[0]);
        step(&mut second[index], &mut remainders[1]);
        step(&mut third[index], &mut remainders[2]);
        step(&mut fourth[index], &mut remainders[3]);
    }
    top.iter_mut().for_each(|limb| step(limb, &mut remainders[3]));
}

#[inline(always)]
fn shift_down(limbs: &mut [u64], bits: u32) {
    for index in 1..limbs.len() {
        limbs[index - 1] = limbs[index - 1] >> bits | limbs[index] << (64 - bits);
    }
    limbs.last_mut().into_iter().for_each(|top| *top >>= bits);
}

/// A short number with the same remainder as `limbs` with `above` on top. `weights` are the
/// remainders of the first powers of 2^64. They are below 2^24, as the divisor is, so no sum overflows.
#[inline(always)]
fn congruent(above: u64, limbs: &[u64], weights: [u64; 5]) -> u128 {
    let weighted = |limb: u64, place: usize| u128::from(limb) * u128::from(weights[place - 1]);
    let raised = |sum: u128, places: usize| {
        weighted(sum as u64, places) + u128::from((sum >> 64) as u64 * weights[places])
    };
    let (fours, rest) = limbs.as_chunks();
    let top = rest.iter().rfold(above.into(), |sum, &limb| raised(sum, 1) + u128::from(limb));
    fours.iter().rfold(top, |sum, &[first, second, third, fourth]| {
        let own =
            u128::from(first) + weighted(second, 1) + weighted(third, 2) + weighted(fourth, 3);
        own + raised(sum, 4)
    })
}
