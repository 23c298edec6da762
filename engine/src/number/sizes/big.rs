//! Integers of any size, on the heap. The other sizes are tested against this one.

use std::borrow::Cow;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use crate::number::effort::{self, digits};
use crate::number::rules::Step;
use crate::number::tens::{shift_down, shift_down_in_place, shift_up};
use crate::supervisor::apart;

type Units<'a> = Cow<'a, Integer>;

/// `units` × 10^`places`.
pub(in crate::number) fn shifted_up(units: Units<'_>, places: u32) -> Units<'_> {
    if places == 0 { units } else { Cow::Owned(shift_up(&units, places)) }
}

/// A divisor must not be zero.
pub(in crate::number) fn compute(step: Step, left: Units<'_>, right: Units<'_>) -> Integer {
    let (mut units, dropped) = match step {
        Step::Sum { shifts, subtracts } => {
            let (left, right) = (shifted_up(left, shifts[0]), shifted_up(right, shifts[1]));
            return if subtracts { &*left - &*right } else { &*left + &*right };
        }
        Step::Quotient { dropped: dropped @ 1.., .. } => {
            return quotient(shift_down(&left, dropped), &right);
        }
        Step::Quotient { shift: 0, .. } => {
            return apart(dividing(&left, &right), || &*left / &*right);
        }
        Step::Quotient { shift, .. } => return quotient(shift_up(&left, shift), &right),
        Step::Remainder { shifts } => {
            let (left, right) = (shifted_up(left, shifts[0]), shifted_up(right, shifts[1]));
            return apart(dividing(&left, &right), || &*left % &*right);
        }
        Step::Product { dropped } => {
            (apart(effort::product(digits(&*left), digits(&*right)), || &*left * &*right), dropped)
        }
        Step::Power { exponent, dropped } => {
            let effort = left.significant_bits().saturating_mul(exponent.into()) / 4;
            (apart(effort, || (&*left).pow(exponent.into())), dropped)
        }
    };
    shift_down_in_place(&mut units, dropped);
    units
}

fn quotient(dividend: Integer, divisor: &Integer) -> Integer {
    apart(dividing(&dividend, divisor), || dividend / divisor)
}

fn dividing(dividend: &Integer, divisor: &Integer) -> u64 {
    effort::quotient(digits(dividend), digits(divisor))
}
