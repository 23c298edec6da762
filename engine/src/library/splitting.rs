//! Binary splitting: sums a series whose terms have rational ratios, as one exact fraction.
//!
//! Halving the range again and again makes the big multiplications few and balanced.

use std::ops::Range;

use malachite_nz::integer::Integer;

use crate::number::long::{join, signed_product};
use crate::runtime::{Fallible, Meter};

/// From this many terms on, the two halves are summed in parallel.
const FEWEST_IN_PARALLEL: u64 = 2000;

/// A run of terms, relative to the term before it: the last term's ratio to that one is
/// `numerator / denominator`, and the run adds up to `sum / denominator` of it.
pub(super) struct Terms {
    pub numerator: Integer,
    pub denominator: Integer,
    pub sum: Integer,
}

/// Joins the single terms of `range`, which is not empty.
pub(super) fn split(
    meter: &mut Meter,
    range: Range<u64>,
    term: &(impl Fn(u64) -> Terms + Sync),
) -> Fallible<Terms> {
    meter.spend(range.end - range.start)?;
    join_range(meter, range, term)
}

fn join_range(
    meter: &Meter,
    range: Range<u64>,
    term: &(impl Fn(u64) -> Terms + Sync),
) -> Fallible<Terms> {
    meter.poll()?;
    if range.end - range.start == 1 {
        return Ok(term(range.start));
    }
    let (middle, is_long) =
        (range.start.midpoint(range.end), range.end - range.start >= FEWEST_IN_PARALLEL);
    let (left, right) = join(
        is_long,
        || join_range(meter, range.start..middle, term),
        || join_range(meter, middle..range.end, term),
    );
    let (left, right) = (left?, right?);
    let (sum, (numerator, denominator)) = join(
        is_long,
        || {
            signed_product(&left.sum, &right.denominator)
                + signed_product(&left.numerator, &right.sum)
        },
        || {
            let numerator = signed_product(&left.numerator, &right.numerator);
            (numerator, signed_product(&left.denominator, &right.denominator))
        },
    );
    Ok(Terms { numerator, denominator, sum })
}
