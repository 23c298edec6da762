//! Binary splitting: sums a series whose terms have rational ratios, as one exact fraction.
//!
//! Halving the range again and again makes the big multiplications few and balanced.

use std::ops::Range;

use malachite_nz::integer::Integer;

use crate::runtime::{Fallible, Meter};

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
    term: &impl Fn(u64) -> Terms,
) -> Fallible<Terms> {
    if range.end - range.start == 1 {
        meter.tick()?;
        return Ok(term(range.start));
    }
    let middle = range.start.midpoint(range.end);
    let left = split(meter, range.start..middle, term)?;
    let right = split(meter, middle..range.end, term)?;
    Ok(Terms {
        sum: left.sum * &right.denominator + &left.numerator * right.sum,
        numerator: left.numerator * right.numerator,
        denominator: left.denominator * right.denominator,
    })
}
