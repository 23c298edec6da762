//! Finds the true digits of a value from two bounds that close in on it.

use super::invocation::Work;
use crate::number::Number;
use crate::runtime::Fallible;

/// Calls `bounds` at increasing precision, until both bounds truncate to the same result.
pub(super) fn converge_decimal(
    work: &mut Work<'_>,
    bounds: impl Fn(&mut Work<'_>) -> Fallible<(Number, Number)>,
) -> Fallible<Number> {
    let mut guard = 12;
    loop {
        let (one_end, other_end) = bounds(&mut work.part(work.scale() + guard)?)?;
        let cut = work.finish(&one_end)?;
        if cut == work.finish(&other_end)? {
            return Ok(cut);
        }
        guard *= 2;
    }
}
