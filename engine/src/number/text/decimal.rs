//! The decimal digits of a long integer: a division splits it in two, and each half is written alone.
//!
//! Every split is at a multiple of 64 places. Dividing by that power of ten is then dropping whole
//! limbs, and dividing by a power of five.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::natural::Natural;

use crate::number::LOG10_2;
use crate::number::limbs::Limbs;
use crate::number::long::{self, Divisor};

/// Up to this many digits, a number is converted by repeated division by one limb.
const LONGEST_PIECE: usize = 384;
/// From this many digits on, the two halves are converted in parallel.
const SHORTEST_SHARED: usize = 40_000;

/// Appends the digits of a number that is not zero.
pub(super) fn write(value: &Natural, text: &mut Vec<u8>) {
    let most = (value.significant_bits() as f64 * LOG10_2) as usize + 2;
    let start = text.len();
    text.resize(start + most, b'0');
    fill(value.as_limbs_asc(), &mut text[start..], &splits_for(most));
    let zeros = text[start..].iter().take_while(|&&digit| digit == b'0').count();
    text.drain(start..start + zeros);
}

struct Split {
    places: usize,
    five: Divisor,
}

/// The splits that take so many digits down to pieces, the shortest first.
fn splits_for(digits: usize) -> Vec<Split> {
    let levels = digits.div_ceil(LONGEST_PIECE).next_power_of_two().ilog2();
    let piece = digits.div_ceil(1 << levels).next_multiple_of(64);
    let mut powers: Vec<(usize, Natural)> = Vec::new();
    for level in 0..levels {
        let five = match powers.last() {
            Some((_, root)) => long::product(root, root),
            None => long::power(&Natural::from(5u32), piece as u32),
        };
        powers.push((piece << level, five));
    }
    let Some(longest) = powers.pop() else { return Vec::new() };
    let split = |(places, five): (usize, Natural), stages: usize| {
        let quotient_limbs = (places as f64 / LOG10_2) as usize / 64 + 2;
        Split { places, five: Divisor::new(five, quotient_limbs.div_ceil(stages)) }
    };
    let (mut splits, longest): (Vec<Split>, Split) = long::join(
        digits >= 4 * SHORTEST_SHARED,
        || powers.into_iter().map(|power| split(power, 1)).collect(),
        // It is used only once, so a shorter reciprocal saves more than a second stage costs.
        || split(longest, 2),
    );
    splits.push(longest);
    splits
}

/// Writes `value` at the end of `digits`, which are zeros and have room for it.
fn fill(value: &[u64], digits: &mut [u8], splits: &[Split]) {
    let Some((Split { places, five }, shorter)) = splits.split_last() else {
        return fill_piece(value, digits);
    };
    let is_shared = digits.len() >= SHORTEST_SHARED;
    let (high_digits, low_digits) = digits.split_at_mut(digits.len().saturating_sub(*places));
    let (dropped, kept) = value.split_at(value.len().min(places / 64));
    let (high, rest) = five.divide(kept);
    let low = [dropped, rest.as_limbs_asc()].concat();
    long::join(
        is_shared,
        || fill(&low, low_digits, shorter),
        || fill(high.as_limbs_asc(), high_digits, shorter),
    );
}

fn fill_piece(value: &[u64], digits: &mut [u8]) {
    const DIGITS_PER_GROUP: usize = 19;
    let mut rest = Limbs::ZERO;
    rest.set_shifted_up(value, 0).expect("a piece is shorter than the stack's limbs");
    let mut buffer = itoa::Buffer::new();
    for group in digits.rchunks_mut(DIGITS_PER_GROUP) {
        if rest.as_slice().is_empty() {
            return;
        }
        let text = buffer.format(rest.take_remainder(10u64.pow(DIGITS_PER_GROUP as u32)));
        let start = group.len() - text.len();
        group[start..].copy_from_slice(text.as_bytes());
    }
}
