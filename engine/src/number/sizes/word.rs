//! Whole numbers that fit a machine word, which is what most loops count with.

use crate::number::rules::Step;

#[inline(always)]
pub(in crate::number) fn compute(step: Step, left: i64, right: i64) -> Option<i64> {
    match step {
        Step::Sum { shifts: [0, 0], subtracts: false } => left.checked_add(right),
        Step::Sum { shifts: [0, 0], subtracts: true } => left.checked_sub(right),
        Step::Product { dropped: 0 } => left.checked_mul(right),
        Step::Quotient { shift: 0, dropped: 0 } => left.checked_div(right),
        Step::Remainder { shifts: [0, 0] } => left.checked_rem(right),
        Step::Power { exponent, dropped: 0 } => left.checked_pow(exponent),
        _ => None,
    }
}
