//! Integers of any size, on the heap. The other sizes are tested against this one.

use std::borrow::Cow;

use malachite_base::num::arithmetic::traits::{NegAssign, Parity, UnsignedAbs};
use malachite_nz::integer::Integer;

use crate::number::long;
use crate::number::rules::Step;
use crate::number::tens::{cut_product, shift_down, shift_down_owned, shift_up};

type Units<'a> = Cow<'a, Integer>;

/// `units` × 10^`places`.
pub(in crate::number) fn shifted_up(units: Units<'_>, places: u32) -> Units<'_> {
    if places == 0 { units } else { Cow::Owned(shift_up(&units, places)) }
}

/// A divisor must not be zero.
pub(in crate::number) fn compute(step: Step, left: Units<'_>, right: Units<'_>) -> Integer {
    let signs_agree = (*left < 0) == (*right < 0);
    let (is_positive, magnitude) = match step {
        Step::Sum { shifts, subtracts } => {
            return sum(shifted_up(left, shifts[0]), shifted_up(right, shifts[1]), subtracts);
        }
        Step::Product { dropped } => {
            (signs_agree, cut_product(left.unsigned_abs_ref(), right.unsigned_abs_ref(), dropped))
        }
        Step::Quotient { shift, dropped } => {
            let dividend = match dropped {
                0 => shifted_up(left, shift),
                _ => Cow::Owned(shift_down(&left, dropped)),
            };
            let dividend = match dividend {
                Cow::Borrowed(units) => Cow::Borrowed(units.unsigned_abs_ref()),
                Cow::Owned(units) => Cow::Owned(units.unsigned_abs()),
            };
            (signs_agree, long::quotient(dividend, right.unsigned_abs_ref()))
        }
        Step::Remainder { shifts } => {
            let (left, right) = (shifted_up(left, shifts[0]), shifted_up(right, shifts[1]));
            (*left >= 0, long::remainder(left.unsigned_abs_ref(), right.unsigned_abs_ref()))
        }
        Step::Power { exponent, dropped } => {
            let power = long::power(left.unsigned_abs_ref(), exponent);
            (*left >= 0 || exponent.even(), shift_down_owned(power, dropped))
        }
    };
    Integer::from_sign_and_abs(is_positive, magnitude)
}

fn sum(left: Units<'_>, right: Units<'_>, subtracts: bool) -> Integer {
    // Starting from the larger, the sum needs no second buffer.
    let starts_right = left.unsigned_abs_ref() < right.unsigned_abs_ref();
    let (total, term) = if starts_right { (right, left) } else { (left, right) };
    let mut total = total.into_owned();
    long::add_signed(&mut total, term.unsigned_abs_ref().as_limbs_asc(), (*term < 0) != subtracts);
    if starts_right && subtracts { -total } else { total }
}

/// Does `step` to `units` where they are, if it takes one pass over them, and says whether it did.
/// The right operand is given as its magnitude and its sign.
#[inline(always)]
pub(in crate::number) fn update(
    step: Step,
    units: &mut Integer,
    operand: &[u64],
    is_negative: bool,
) -> bool {
    let (change, limb): (fn(&mut _, u64), _) = match (step, operand) {
        (Step::Sum { shifts: [0, 0], subtracts }, _) => {
            long::add_signed(units, operand, is_negative != subtracts);
            return true;
        }
        (Step::Product { dropped: 0 }, &[limb]) => (long::multiply_by_limb, limb),
        (Step::Quotient { shift: 0, dropped: 0 }, &[limb]) => (long::divide_by_limb, limb),
        _ => return false,
    };
    units.mutate_unsigned_abs(|magnitude| change(magnitude, limb));
    if is_negative {
        units.neg_assign();
    }
    true
}
