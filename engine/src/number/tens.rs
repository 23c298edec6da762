//! Powers of ten for big integers: moving the point, and counting digits.
//!
//! 10^n is 5^n shifted left by n bits. Working with the power of five makes every multiplication
//! and division three tenths smaller, and a divisor of up to 27 places fits one limb.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::basic::traits::Zero;
use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::effort::{self, digits};
use crate::supervisor::apart;

pub(crate) const LOG10_2: f64 = std::f64::consts::LOG10_2;

/// A program works at a handful of scales, so a small direct-mapped cache nearly always hits.
const CACHE_SLOTS: usize = 61;
/// Keeps the cache under 40 MB.
const LARGEST_CACHED: u32 = 2_000_000;

type CacheSlot = Option<(u32, Rc<Natural>)>;

thread_local! {
    static FIVES: RefCell<[CacheSlot; CACHE_SLOTS]> =
        const { RefCell::new([const { None }; CACHE_SLOTS]) };
}

fn power_of_five(exponent: u32) -> Rc<Natural> {
    let compute = || Rc::new(apart(exponent.into(), || Natural::from(5u32).pow(exponent.into())));
    if exponent > LARGEST_CACHED {
        return compute();
    }
    FIVES.with_borrow_mut(|cache| match &mut cache[exponent as usize % CACHE_SLOTS] {
        Some((cached, power)) if *cached == exponent => Rc::clone(power),
        slot => Rc::clone(&slot.insert((exponent, compute())).1),
    })
}

pub(crate) fn power_of_ten(exponent: u32) -> Natural {
    &*power_of_five(exponent) << exponent
}

/// `units` × 10^`places`.
pub(crate) fn shift_up(units: &Integer, places: u32) -> Integer {
    if places == 0 || *units == 0 {
        return units.clone();
    }
    let factor = power_of_five(places);
    let effort = effort::product(digits(units), digits(&*factor));
    let magnitude = apart(effort, || units.unsigned_abs_ref() * &*factor);
    Integer::from_sign_and_abs(*units > 0, magnitude << places)
}

/// `units` / 10^`places`, cut toward zero.
pub(crate) fn shift_down(units: &Integer, places: u32) -> Integer {
    if places == 0 {
        return units.clone();
    }
    if units.significant_bits() <= 3 * u64::from(places) {
        return Integer::ZERO;
    }
    let magnitude = over_fives(units.unsigned_abs_ref() >> places, places);
    Integer::from_sign_and_abs(*units > 0, magnitude)
}

/// As [`shift_down`], reusing the memory of `units`.
pub(super) fn shift_down_in_place(units: &mut Integer, places: u32) {
    if units.significant_bits() <= 3 * u64::from(places) {
        *units = Integer::ZERO;
    } else if places > 0 {
        units.mutate_unsigned_abs(|magnitude| {
            *magnitude = over_fives(mem::take(magnitude) >> places, places)
        });
    }
}

fn over_fives(magnitude: Natural, count: u32) -> Natural {
    let divisor = power_of_five(count);
    apart(effort::quotient(digits(&magnitude), digits(&*divisor)), || magnitude / &*divisor)
}

/// The logarithm of a number above zero, good to about 15 digits in all.
pub(super) fn log10(magnitude: &Natural) -> f64 {
    let dropped = magnitude.significant_bits().saturating_sub(64);
    let top = u64::wrapping_from(&(magnitude >> dropped));
    libm::log10(top as f64) + dropped as f64 * LOG10_2
}

/// A mantissa from 1 up to 10 and a power of ten, for a number above zero.
pub(super) fn approximate(magnitude: &Natural) -> (f64, i64) {
    /// Up to here a division is quick, and gives the leading digits exactly.
    const EXACT_BITS: u64 = 20_000;
    const KEPT_DIGITS: u64 = 15;
    if magnitude.significant_bits() > EXACT_BITS {
        let log = log10(magnitude);
        return (libm::exp10(log.fract()).min(10f64.next_down()), log as i64);
    }
    let digits = digit_count(magnitude);
    let kept = digits.min(KEPT_DIGITS);
    let top = u64::wrapping_from(&(magnitude / power_of_ten((digits - kept) as u32)));
    (top as f64 / 10f64.powi(kept as i32 - 1), digits as i64 - 1)
}

/// The count of decimal digits; zero has none.
pub(super) fn digit_count(magnitude: &Natural) -> u64 {
    /// Well above the error of `log10` on the largest numbers.
    const DOUBT: f64 = 1e-5;
    if *magnitude == 0 {
        return 0;
    }
    let log = log10(magnitude);
    let nearest = log.round();
    if (log - nearest).abs() > DOUBT {
        return log as u64 + 1;
    }
    nearest as u64 + u64::from(*magnitude >= power_of_ten(nearest as u32))
}
