//! Powers of ten for big integers: moving the point, and counting digits.
//!
//! 10^n is 5^n shifted left by n bits. Working with the power of five makes every multiplication
//! and division three tenths smaller, and a divisor of up to 27 places fits one limb.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use malachite_base::num::basic::traits::Zero;
use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::long;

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
    /// Powers of five up to this exponent are cheap to multiply by.
    const STRIDE: u32 = 22;
    let slot = exponent as usize % CACHE_SLOTS;
    if let Some((cached, power)) = FIVES.with_borrow(|cache| cache[slot].clone())
        && cached == exponent
    {
        return power;
    }
    // A power is derived from a nearby one, which is quick when the scale changes in small steps.
    let power = Rc::new(match exponent % STRIDE {
        rest @ 1.. if exponent <= LARGEST_CACHED => {
            long::product(&power_of_five(exponent - rest), &Natural::from(5u64.pow(rest)))
        }
        _ => long::power(&Natural::from(5u32), exponent),
    });
    if exponent <= LARGEST_CACHED {
        FIVES.with_borrow_mut(|cache| cache[slot] = Some((exponent, Rc::clone(&power))));
    }
    power
}

pub(crate) fn power_of_ten(exponent: u32) -> Natural {
    &*power_of_five(exponent) << exponent
}

/// `units` × 10^`places`.
pub(crate) fn shift_up(units: &Integer, places: u32) -> Integer {
    if places == 0 || *units == 0 {
        return units.clone();
    }
    let magnitude = long::product(units.unsigned_abs_ref(), &power_of_five(places)) << places;
    Integer::from_sign_and_abs(*units > 0, magnitude)
}

/// `units` / 10^`places`, cut toward zero.
pub(crate) fn shift_down(units: &Integer, places: u32) -> Integer {
    if places == 0 {
        return units.clone();
    }
    if units.significant_bits() <= 3 * u64::from(places) {
        return Integer::ZERO;
    }
    let magnitude =
        long::quotient(Cow::Owned(units.unsigned_abs_ref() >> places), &power_of_five(places));
    Integer::from_sign_and_abs(*units > 0, magnitude)
}

/// As [`shift_down`], reusing the memory of `magnitude`.
pub(super) fn shift_down_owned(magnitude: Natural, places: u32) -> Natural {
    match places {
        0 => magnitude,
        _ if magnitude.significant_bits() <= 3 * u64::from(places) => Natural::ZERO,
        _ => long::quotient(Cow::Owned(magnitude >> places), &power_of_five(places)),
    }
}

/// `left` × `right` / 10^`places`, cut toward zero.
pub(super) fn cut_product(left: &Natural, right: &Natural, places: u32) -> Natural {
    let dropped_limbs = (f64::from(places) / LOG10_2) as usize / 64;
    long::is_worth_cutting_early(left, right, dropped_limbs)
        .then(|| long::quotient_of_product(left, right, &power_of_ten(places)))
        .flatten()
        .unwrap_or_else(|| shift_down_owned(long::product(left, right), places))
}

/// The logarithm of a number above zero, good to about 15 digits in all.
pub(super) fn log10(magnitude: &Natural) -> f64 {
    let dropped = magnitude.significant_bits().saturating_sub(64);
    let top = u64::wrapping_from(&(magnitude >> dropped));
    (top as f64).log10() + dropped as f64 * LOG10_2
}

/// A mantissa from 1 up to 10 and a power of ten, for a number above zero.
pub(super) fn approximate(magnitude: &Natural) -> (f64, i64) {
    /// Up to here a division is quick, and gives the leading digits exactly.
    const EXACT_BITS: u64 = 20_000;
    const KEPT_DIGITS: u64 = 15;
    if magnitude.significant_bits() > EXACT_BITS {
        let log = log10(magnitude);
        return (10f64.powf(log.fract()).min(10f64.next_down()), log as i64);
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
