//! Products, parts of products, and powers.

use std::hint::black_box;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use malachite_base::num::arithmetic::traits::{Pow, Square};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::natural::Natural;

use super::linear::multiply_by_limb;
use super::{kernel, length};
use crate::supervisor::process_memory;

/// A transform costs as much, for each limb of its result, as this many products of two limbs.
pub(super) const TRANSFORM_COST: usize = 110;

pub(super) fn product(left: &Natural, right: &Natural) -> Natural {
    let (long, short) = if length(left) < length(right) { (right, left) } else { (left, right) };
    match short.as_limbs_asc() {
        &[limb] if length(long) >= kernel::LEAST_BREAK_EVEN => {
            let mut limbs = Vec::with_capacity(length(long) + 1);
            limbs.extend_from_slice(long.as_limbs_asc());
            let mut product = Natural::from_owned_limbs_asc(limbs);
            multiply_by_limb(&mut product, limb);
            product
        }
        limbs if kernel::pays_for(limbs.len()) => {
            Natural::from_owned_limbs_asc(window(long.as_limbs_asc(), limbs, 0..usize::MAX))
        }
        _ => plain_product(left, right),
    }
}

fn plain_product(left: &Natural, right: &Natural) -> Natural {
    if left == right { left.square() } else { left * right }
}

/// The `wanted` limbs of a product, as far as it has them. Unless they start at the lowest, they may
/// be low by one, as the carry from far below them is not worked out.
pub(super) fn window(left: &[u64], right: &[u64], wanted: Range<usize>) -> Vec<u64> {
    let [left, right] = [left, right].map(|limbs| &limbs[..limbs.len().min(wanted.end)]);
    let end = wanted.end.min(left.len() + right.len());
    let start = wanted.start.min(end);
    let [left_skipped, right_skipped] =
        [right, left].map(|other| start.saturating_sub(other.len() + 2));
    let (left, right) = (&left[left_skipped..], &right[right_skipped..]);
    let skipped = left_skipped + right_skipped;
    let (start, end) = (start - skipped, end - skipped);

    let (shorter, total) = (left.len().min(right.len()), left.len() + right.len());
    // The schoolbook method works only on what is wanted, and a transform on the whole.
    let for_each_limb = left.len() as f32 * right.len() as f32 / total as f32;
    let is_short = for_each_limb * (end - start) as f32 <= (TRANSFORM_COST * total) as f32;
    let mut limbs = match kernel::get() {
        _ if shorter == 0 => Vec::new(),
        Some(kernel) if is_short && shorter <= kernel::LONGEST_SCHOOLBOOK => {
            return (kernel.schoolbook)(left, right, start..end);
        }
        Some(kernel) if shorter <= kernel::LONGEST_TRANSFORM => {
            keep_freed_memory(total);
            (kernel.transform)(left, right)
        }
        _ => plain_product(&Natural::from_limbs_asc(left), &Natural::from_limbs_asc(right))
            .into_limbs_asc(),
    };
    limbs.resize(end, 0);
    limbs.drain(..start);
    limbs
}

/// Makes glibc keep freed transform buffers. It normally returns a large block to the system, and
/// faulting it in again takes longer than the transform. It does keep blocks up to the largest size
/// that it has seen freed.
fn keep_freed_memory(limbs: usize) {
    /// A shorter transform fits what glibc keeps in any case.
    const SHORTEST: usize = 2048;
    /// Just under the most that it will keep.
    const BLOCK: usize = 30 << 20;
    static IS_DONE: AtomicBool = AtomicBool::new(false);
    let is_first = limbs >= SHORTEST && !IS_DONE.swap(true, Ordering::Relaxed);
    if is_first && process_memory() / 32 >= BLOCK as u64 {
        let mut untouched = Vec::<u8>::new();
        let _ = untouched.try_reserve_exact(BLOCK);
        black_box(untouched);
    }
}

/// Truncates an estimate that has one fractional limb, and is too low by less than three units of
/// that limb. Returns `None` if that error could carry into the whole part.
pub(super) fn whole_part(mut guarded: Vec<u64>) -> Option<Natural> {
    guarded.drain(..guarded.len().min(1)).next().unwrap_or(0).checked_add(3)?;
    Some(Natural::from_owned_limbs_asc(guarded))
}

/// The whole part of `value` times a fraction, which is given cut to `places` limbs after its
/// point. `None` if those are too few to tell.
pub(crate) fn times_fraction(
    value: &Natural,
    fraction: &Natural,
    places: usize,
) -> Option<Natural> {
    (length(value) < places).then_some(())?;
    whole_part(window(value.as_limbs_asc(), fraction.as_limbs_asc(), places - 1..usize::MAX))
}

pub(super) fn power(base: &Natural, exponent: u32) -> Natural {
    /// For a shorter power, the kernel does not save enough to pay for detecting it.
    const SHORTEST_BITS: u64 = 4096;
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd_bits = (base.significant_bits() - twos).saturating_sub(1) * u64::from(exponent);
    if exponent < 2 || odd_bits < SHORTEST_BITS || kernel::get().is_none() {
        return base.pow(exponent.into());
    }
    let odd = base >> twos;
    let root = power(&odd, exponent / 2);
    let square = product(&root, &root);
    let odd_power = if exponent.is_multiple_of(2) { square } else { product(&square, &odd) };
    odd_power << (twos * u64::from(exponent))
}
