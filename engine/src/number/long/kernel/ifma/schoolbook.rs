//! Multiplication column by column, on digits of 52 bits.
//!
//! A block is 16 columns, which is two vectors, and exactly 13 limbs of the product.

use std::arch::x86_64::*;
use std::cell::Cell;
use std::ops::Range;

use super::vector::*;

const BLOCK_COLUMNS: usize = 2 * LANES;
const BLOCK_LIMBS: usize = 13;
/// Eight digits take this many bytes.
const VECTOR_BYTES: usize = 52;

/// Two digits are 13 bytes. These move such pairs apart into two lanes each, and together again.
const SPREAD: Vector = from_bytes(byte_orders().0);
const GATHER: Vector = from_bytes(byte_orders().1);

/// The most vectors of digits whose memory is kept for the next product.
const MOST_KEPT: usize = 1024;

thread_local! {
    static DIGITS: Cell<Vec<[u64; LANES]>> = const { Cell::new(Vec::new()) };
}

const fn byte_orders() -> ([u8; 64], [u8; 64]) {
    let (mut spread, mut gather, mut byte) = ([0; 64], [0; 64], 0);
    while byte < 64 {
        spread[byte] = (byte / 8 * 13 / 2 + byte % 8) as u8;
        gather[byte] = (byte / 13 * 16 + byte % 13) as u8;
        byte += 1;
    }
    (spread, gather)
}

fn digit_count(limbs: &[u64]) -> usize {
    (64 * limbs.len()).div_ceil(52)
}

/// Appends the digits, between zeros: one vector of them before, and two after. The 12 bits above
/// each digit are not cleared, as the multiplication ignores them.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
fn append_digits(limbs: &[u64], digits: &mut Vec<[u64; LANES]>) {
    digits.push([0; LANES]);
    for index in 0..digit_count(limbs).div_ceil(LANES) {
        let spread = _mm512_permutexvar_epi8(SPREAD, load_bytes(limbs, index * VECTOR_BYTES));
        digits.push(to_lanes(_mm512_mask_srli_epi64::<4>(spread, 0b1010_1010, spread)));
    }
    digits.extend([[0; LANES]; 2]);
}

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
pub(super) fn multiply(left: &[u64], right: &[u64], wanted: Range<usize>) -> Vec<u64> {
    let (left_count, right_count) = (digit_count(left), digit_count(right));
    let is_square = left.len() == right.len() && left[0] == right[0] && left == right;
    let mut digits = DIGITS.take();
    digits.clear();
    append_digits(left, &mut digits);
    let right_start = if is_square { 0 } else { digits.len() * LANES };
    if !is_square {
        append_digits(right, &mut digits);
    }
    let (left, right) = (digits.as_flattened(), &digits.as_flattened()[right_start..]);

    // The columns that are left out could carry into the lowest limb, and by one into the next.
    let first_block = wanted.start.saturating_sub(2) / BLOCK_LIMBS;
    let mut limbs = vec![0; wanted.end - first_block * BLOCK_LIMBS];
    let mut carries = Carries { high: ZERO, excess: ZERO, bit: 0 };
    for block in 0..limbs.len().div_ceil(BLOCK_LIMBS) {
        let column = (first_block + block) * BLOCK_COLUMNS;
        // Each step takes the eight digits of `right` from this index on, counting the zeros.
        let first = (column + LANES + 1).saturating_sub(left_count).max(1);
        let end = (right_count + LANES).min(column + BLOCK_COLUMNS + 1);
        let sums = if is_square {
            square_block(left, column, first)
        } else {
            product_block(left, right, column, first..end)
        };
        for half in 0..2 {
            let bytes = carries.settle(sums.low[half], sums.high[half]);
            store_bytes(&mut limbs, (2 * block + half) * VECTOR_BYTES, bytes);
        }
    }
    if digits.capacity() <= MOST_KEPT {
        DIGITS.set(digits);
    }
    limbs.drain(..wanted.start - first_block * BLOCK_LIMBS);
    limbs
}

/// For each column of a block, the sums of the low and the high halves of its products.
struct Sums {
    low: [Vector; 2],
    high: [Vector; 2],
}

impl Sums {
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    fn add_products(&mut self, half: usize, left: Vector, right: Vector) {
        self.low[half] = add_low_product(self.low[half], left, right);
        self.high[half] = add_high_product(self.high[half], left, right);
    }
}

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
fn product_block(left: &[u64], right: &[u64], column: usize, steps: Range<usize>) -> Sums {
    let mut sums = Sums { low: [ZERO; 2], high: [ZERO; 2] };
    if steps.is_empty() {
        return sums;
    }
    let top = column + BLOCK_COLUMNS + 1;
    let falling = left[top - steps.end..top - steps.start + LANES].windows(LANES + 1).rev();
    let rising = right[steps.start..steps.end + LANES - 1].windows(LANES);
    for (left, right) in falling.zip(rising) {
        let right = load(right);
        sums.add_products(0, splat(left[0]), right);
        sums.add_products(1, splat(left[LANES]), right);
    }
    sums
}

/// A square has each product of two different digits twice, so only one of them is worked out.
#[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
#[inline]
fn square_block(digits: &[u64], column: usize, first: usize) -> Sums {
    let middle = column / 2 + LANES;
    let mut sums = product_block(digits, digits, column, first..middle - 3);
    // Near the middle, only the lanes whose digit comes before the other factor's count.
    let near = &digits[middle - 3..middle + 12];
    for step in 0..7 {
        let lanes_before = (0x3FFF_u16 >> (2 * step)).to_be_bytes();
        for (half, lanes) in lanes_before.into_iter().enumerate() {
            let right = _mm512_maskz_mov_epi64(lanes, load(&near[step..]));
            sums.add_products(half, splat(near[6 - step + half * LANES]), right);
        }
    }
    for half in 0..2 {
        sums.low[half] = add(sums.low[half], sums.low[half]);
        sums.high[half] = add(sums.high[half], sums.high[half]);
        let own = _mm512_maskz_expand_epi64(0b0101_0101, load(&near[3 + 4 * half..]));
        sums.add_products(half, own, own);
    }
    sums
}

/// What one vector of columns passes on to the next.
struct Carries {
    high: Vector,
    excess: Vector,
    bit: u32,
}

impl Carries {
    /// The next eight digits of the product, packed into the first 52 bytes.
    #[target_feature(enable = "avx512ifma,avx512vbmi,avx512dq")]
    #[inline]
    fn settle(&mut self, low: Vector, high: Vector) -> Vector {
        let mask = splat(DIGIT_MASK);
        let sums = add(low, move_up(high, &mut self.high));
        let sums = add(and(sums, mask), move_up(_mm512_srli_epi64::<52>(sums), &mut self.excess));
        let (makes, passes) =
            (_mm512_cmpgt_epu64_mask(sums, mask), _mm512_cmpeq_epu64_mask(sums, mask));
        let carries = ripple(makes, passes, &mut self.bit, LANES);
        let digits = and(_mm512_mask_add_epi64(sums, carries, sums, splat(1)), mask);
        let from_above = _mm512_slli_epi64::<52>(_mm512_bsrli_epi128::<8>(digits));
        let pairs = add(_mm512_mask_srli_epi64::<12>(digits, 0b1010_1010, digits), from_above);
        _mm512_permutexvar_epi8(GATHER, pairs)
    }
}
