//! Multiplication column by column, on digits of 28 bits.
//!
//! A block is 16 columns, which is four vectors, and exactly seven limbs of the product.

use std::arch::x86_64::*;
use std::array;
use std::cell::Cell;
use std::ops::Range;

use super::vector::*;

const DIGIT_BITS: usize = 28;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
const BLOCK_VECTORS: usize = 4;
const BLOCK_COLUMNS: usize = BLOCK_VECTORS * LANES;
const BLOCK_LIMBS: usize = 7;
/// So many zeros stand before and after the digits of a factor.
const MARGIN: usize = 2 * BLOCK_COLUMNS;

/// A step adds one product to every column of a block. This many are taken together, as those that
/// are four apart read nearly the same digits.
const STRIDE: usize = 2 * LANES;
/// How many digits of each factor a stride reads.
const LEFT_SPAN: usize = STRIDE + BLOCK_COLUMNS - LANES;
const RIGHT_SPAN: usize = STRIDE + LANES - 1;
/// A lane has room for 256 products. This leaves some for those near the middle of a square.
const MOST_STRIDES: usize = 30;

/// The most blocks of digits whose memory is kept for the next product.
const MOST_KEPT: usize = 512;

thread_local! {
    static DIGITS: Cell<Vec<[u64; BLOCK_COLUMNS]>> = const { Cell::new(Vec::new()) };
}

type Block = [Vector; BLOCK_VECTORS];

fn digit_count(limbs: &[u64]) -> usize {
    (64 * limbs.len()).div_ceil(DIGIT_BITS)
}

#[inline(always)]
fn to_digits(limb: impl Fn(usize) -> u64) -> [u64; BLOCK_COLUMNS] {
    let mut digits = [0; BLOCK_COLUMNS];
    let mut left_over = 0;
    for (index, digits) in digits.as_chunks_mut().0.iter_mut().enumerate() {
        let limb = if index < BLOCK_LIMBS { limb(index) } else { 0 };
        let pair = left_over | limb << (8 * index);
        *digits = [pair & DIGIT_MASK, pair >> DIGIT_BITS & DIGIT_MASK];
        left_over = limb >> (56 - 8 * index);
    }
    digits
}

/// Appends the digits, and a margin.
#[target_feature(enable = "avx2,fma,bmi2")]
fn append_digits(limbs: &[u64], digits: &mut Vec<[u64; BLOCK_COLUMNS]>) {
    let (blocks, rest) = limbs.as_chunks::<BLOCK_LIMBS>();
    digits.extend(blocks.iter().map(|limbs| to_digits(|index| limbs[index])));
    let zeros = [0; BLOCK_COLUMNS];
    digits.extend([to_digits(|index| rest.get(index).copied().unwrap_or(0)), zeros, zeros]);
}

#[target_feature(enable = "avx2,fma,bmi2")]
pub(super) fn multiply(left: &[u64], right: &[u64], wanted: Range<usize>) -> Vec<u64> {
    let (left, right) = if left.len() < right.len() { (right, left) } else { (left, right) };
    let (left_count, right_count) = (digit_count(left), digit_count(right));
    let is_square = left.len() == right.len() && left[0] == right[0] && left == right;
    let mut digits = DIGITS.take();
    // The first margin is still there from the last product.
    digits.resize(MARGIN / BLOCK_COLUMNS, [0; BLOCK_COLUMNS]);
    append_digits(left, &mut digits);
    let right_start = if is_square { 0 } else { digits.len() * BLOCK_COLUMNS - MARGIN };
    if !is_square {
        append_digits(right, &mut digits);
    }
    let (left, right) = (digits.as_flattened(), &digits.as_flattened()[right_start..]);

    // The columns that are left out could carry into the lowest limb, and by one into the next.
    let first_block = wanted.start.saturating_sub(2) / BLOCK_LIMBS;
    let mut limbs = Vec::new();
    limbs.resize(wanted.end.div_ceil(BLOCK_LIMBS) - first_block, [0; BLOCK_LIMBS]);
    let mut carry = 0;
    for (block, limbs) in (first_block..).zip(&mut limbs) {
        let column = block * BLOCK_COLUMNS;
        // Each step takes the four digits of `right` from this index on, counting the margin.
        let first = (column + MARGIN + 1).saturating_sub(left_count).max(MARGIN + 1 - LANES);
        let end = MARGIN + right_count.min(column + BLOCK_COLUMNS + 1 - LANES);
        // A square has each product of two different digits twice, so only one is worked out.
        let middle = column / 2 + MARGIN;
        let (end, near) = match is_square {
            true => (middle - 1, near_middle(&left[middle - 1..])),
            false => (end, [ZERO; BLOCK_VECTORS]),
        };
        let mut sums = product_block(left, right, column, first..end, near);
        if is_square {
            sums.complete_square(&left[middle..]);
        }
        *limbs = sums.settle(&mut carry);
    }
    if digits.capacity() <= MOST_KEPT {
        DIGITS.set(digits);
    }
    let mut limbs = limbs.into_flattened();
    limbs.truncate(wanted.end - first_block * BLOCK_LIMBS);
    limbs.drain(..wanted.start - first_block * BLOCK_LIMBS);
    limbs
}

/// The sum in each column of a block is `low` + `high` × 2^28.
struct Sums {
    low: Block,
    high: Block,
}

impl Sums {
    /// Leaves one digit in `low`.
    #[target_feature(enable = "avx2,fma,bmi2")]
    #[inline]
    fn fold(&mut self) {
        for (low, high) in self.low.iter_mut().zip(&mut self.high) {
            *high = add(*high, _mm256_srli_epi64::<28>(*low));
            *low = and(*low, splat(DIGIT_MASK));
        }
    }

    /// Doubles the sums, and adds the squares of `digits` to every second column.
    #[target_feature(enable = "avx2,fma,bmi2")]
    #[inline]
    fn complete_square(&mut self, digits: &[u64]) {
        let pairs = digits[..BLOCK_COLUMNS / 2].as_chunks().0;
        for ((low, high), &[one, next]) in self.low.iter_mut().zip(&mut self.high).zip(pairs) {
            let own = from_lanes([one, 0, next, 0]);
            (*low, *high) = (add(add(*low, *low), multiply_halves(own, own)), add(*high, *high));
        }
    }

    /// The limbs of the block. `carry` comes in from the block below, and goes out to the next.
    #[target_feature(enable = "avx2,fma,bmi2")]
    #[inline]
    fn settle(self, carry: &mut u64) -> [u64; BLOCK_LIMBS] {
        // Two columns at a time are seven bytes, and an excess that belongs to the next two.
        let mut pairs = [0; BLOCK_COLUMNS / 2];
        for (half, pairs) in pairs.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let evens = |of: &Block| _mm256_unpacklo_epi64(of[2 * half], of[2 * half + 1]);
            let odds = |of: &Block| _mm256_unpackhi_epi64(of[2 * half], of[2 * half + 1]);
            let middle = add(odds(&self.low), evens(&self.high));
            let raised = _mm256_slli_epi64::<28>(and(middle, splat(DIGIT_MASK)));
            let sums = to_lanes(add(evens(&self.low), raised));
            let excesses = to_lanes(add(odds(&self.high), _mm256_srli_epi64::<28>(middle)));
            for (pair, lane) in pairs.iter_mut().zip([0, 2, 1, 3]) {
                let sum = sums[lane] + *carry;
                (*pair, *carry) = (sum & ((1 << 56) - 1), excesses[lane] + (sum >> 56));
            }
        }
        array::from_fn(|index| pairs[index] >> (8 * index) | pairs[index + 1] << (56 - 8 * index))
    }
}

/// Adds these steps to `low`. It may take a few before them too, which meet only a margin.
#[target_feature(enable = "avx2,fma,bmi2")]
#[inline]
fn product_block(
    left: &[u64],
    right: &[u64],
    column: usize,
    steps: Range<usize>,
    low: Block,
) -> Sums {
    let mut sums = Sums { low, high: [ZERO; BLOCK_VECTORS] };
    let mut strides = steps.len().div_ceil(STRIDE);
    let start = steps.end - strides * STRIDE;
    // The digits of `left` that the first step reads end with that for the last vector.
    let highest = column + BLOCK_COLUMNS - LANES + 2 * MARGIN - start;
    let (mut falling, mut rising) = (&left[..=highest], &right[start..]);
    loop {
        for _ in 0..strides.min(MOST_STRIDES) {
            let (Some(left), Some(right)) = (falling.last_chunk(), rising.first_chunk()) else {
                unreachable!("the margins are wide enough")
            };
            // The compiler does not unroll a loop of this size.
            two_steps::<0>(&mut sums.low, left, right);
            two_steps::<1>(&mut sums.low, left, right);
            two_steps::<2>(&mut sums.low, left, right);
            two_steps::<3>(&mut sums.low, left, right);
            (falling, rising) = (&falling[..falling.len() - STRIDE], &rising[STRIDE..]);
        }
        sums.fold();
        if strides <= MOST_STRIDES {
            return sums;
        }
        strides -= MOST_STRIDES;
    }
}

#[target_feature(enable = "avx2,fma,bmi2")]
#[inline]
fn two_steps<const FIRST: usize>(
    sums: &mut Block,
    left: &[u64; LEFT_SPAN],
    right: &[u64; RIGHT_SPAN],
) {
    let (early, late) = (load(&right[FIRST..]), load(&right[FIRST + LANES..]));
    let digit = |index: usize| splat_half(left[LANES - 1 - FIRST + index * LANES]);
    for (index, sum) in sums.iter_mut().enumerate() {
        *sum = add(*sum, multiply_halves(digit(index), late));
        *sum = add(*sum, multiply_halves(digit(index + 1), early));
    }
}

/// The steps near the middle of a square. A lane is left out unless its digit is the lower of the
/// two that are multiplied.
#[target_feature(enable = "avx2,fma,bmi2")]
#[inline]
fn near_middle(digits: &[u64]) -> Block {
    let (digits, mut sums) = (&digits[..BLOCK_COLUMNS], [ZERO; BLOCK_VECTORS]);
    for (index, sum) in sums.iter_mut().enumerate() {
        for step in 0..2 * index + 1 {
            let before = if step < 2 * index { [!0; LANES] } else { [!0, !0, 0, 0] };
            let right = and(load(&digits[step..]), from_lanes(before));
            *sum = add(*sum, multiply_halves(splat_half(digits[LANES * index + 2 - step]), right));
        }
    }
    sums
}
