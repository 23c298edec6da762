//! The fast path: arithmetic on units that fit 128 bits, with 256-bit intermediate results.
//!
//! Each operation answers `None` when a value outgrows that, and `general` takes over.

use std::cmp::Ordering;

use ethnum::U256;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

/// `units` is never `i128::MIN`, so it can always be negated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inline {
    pub(super) units: i128,
    pub(super) scale: u32,
}

impl From<bool> for Inline {
    fn from(truth: bool) -> Self {
        Self { units: truth.into(), scale: 0 }
    }
}

const fn powers<const COUNT: usize>(base: u128) -> [u128; COUNT] {
    let mut table = [1; COUNT];
    let mut exponent = 1;
    while exponent < COUNT {
        table[exponent] = table[exponent - 1] * base;
        exponent += 1;
    }
    table
}

static TENS: [u128; 39] = powers(10);
static FIVES: [u128; 56] = powers(5);

/// Longer products go the general way, where their scale is held to the digit limit.
const LONGEST_PRODUCT: u32 = 76;

#[inline(always)]
fn widening_multiply(left: u128, right: u128) -> U256 {
    let halves = |value: u128| (value & u128::from(u64::MAX), value >> 64);
    let ((left_low, left_high), (right_low, right_high)) = (halves(left), halves(right));
    let (lowest, carry) = halves(left_low * right_low);
    let (middle, carry) = halves(left_high * right_low + carry);
    let (middle, second_carry) = halves(left_low * right_high + middle);
    U256::from_words(left_high * right_high + carry + second_carry, middle << 64 | lowest)
}

/// The quotient, if it fits 128 bits.
#[inline(always)]
fn narrowing_divide(dividend: U256, divisor: u128) -> Option<u128> {
    match dividend.into_words() {
        (0, low) if (low | divisor) >> 64 == 0 => {
            (low as u64).checked_div(divisor as u64).map(u128::from)
        }
        (0, low) => low.checked_div(divisor),
        (high, _) if high >= divisor => None,
        (high, low) if divisor >> 64 == 0 => {
            let upper = high << 64 | low >> 64;
            let quotient = upper / divisor;
            let lower = (upper - quotient * divisor) << 64 | low & u128::from(u64::MAX);
            Some((quotient << 64) | (lower / divisor))
        }
        _ => Some((dividend / divisor).as_u128()),
    }
}

/// `magnitude` × 10^`places`.
#[inline(always)]
fn shifted_up(magnitude: u128, places: u32) -> Option<U256> {
    if let Some(&ten) = TENS.get(places as usize) {
        return Some(widening_multiply(magnitude, ten));
    }
    let fives = widening_multiply(magnitude, *FIVES.get(places as usize)?);
    (fives.leading_zeros() >= places).then(|| fives << places)
}

/// `magnitude` / 10^`places`. Dividing by the power of five keeps the divisor to one word longer.
#[inline(always)]
fn shifted_down(magnitude: U256, places: u32) -> Option<u128> {
    if places == 0 {
        return magnitude.try_into().ok();
    }
    let five = *FIVES.get(places as usize)?;
    narrowing_divide(magnitude >> places, five)
}

impl Inline {
    #[inline(always)]
    pub(super) fn signed(magnitude: u128, negative: bool, scale: u32) -> Option<Self> {
        let units = i128::try_from(magnitude).ok()?;
        Some(Self { units: if negative { -units } else { units }, scale })
    }

    #[inline]
    pub fn from_integer(units: &Integer, scale: u32) -> Option<Self> {
        if units.significant_bits() > 127 {
            return None;
        }
        Self::signed(units.unsigned_abs_ref().try_into().ok()?, *units < 0, scale)
    }

    #[inline(always)]
    pub fn as_word(self) -> Option<i64> {
        i64::try_from(self.units).ok().filter(|_| self.scale == 0)
    }

    #[inline(always)]
    fn magnitude(self) -> u128 {
        self.units.unsigned_abs()
    }

    /// The units at a scale no smaller than its own.
    #[inline(always)]
    fn units_at(self, scale: u32) -> Option<i128> {
        if scale == self.scale {
            return Some(self.units);
        }
        let ten = *TENS.get((scale - self.scale) as usize)?;
        if let (Ok(units), Ok(ten)) = (i64::try_from(self.units), i64::try_from(ten)) {
            return Some(i128::from(units) * i128::from(ten));
        }
        let magnitude = self.magnitude().checked_mul(ten)?;
        Some(Self::signed(magnitude, self.units < 0, scale)?.units)
    }

    #[inline]
    pub fn without_places(self, dropped: u32) -> Self {
        let units = TENS.get(dropped as usize).map_or(0, |&ten| self.units / ten.cast_signed());
        Self { units, scale: self.scale - dropped }
    }

    #[inline(always)]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        let scale = self.scale.max(other.scale);
        Some(self.units_at(scale)?.cmp(&other.units_at(scale)?))
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Option<Self> {
        let scale = self.scale.max(other.scale);
        let units = self.units_at(scale)?.checked_add(other.units_at(scale)?)?;
        (units != i128::MIN).then_some(Self { units, scale })
    }

    #[inline(always)]
    pub fn subtract(self, other: Self) -> Option<Self> {
        self.add(other.negated())
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self { units: -self.units, ..self }
    }

    /// The product cut to `scale` places, which is at most the sum of the two scales.
    #[inline(always)]
    pub fn multiply(self, other: Self, scale: u32) -> Option<Self> {
        if scale > LONGEST_PRODUCT {
            return None;
        }
        let dropped = self.scale + other.scale - scale;
        if let (Ok(left), Ok(right)) = (i64::try_from(self.units), i64::try_from(other.units)) {
            let product =
                Self { units: i128::from(left) * i128::from(right), scale: scale + dropped };
            return Some(if dropped == 0 { product } else { product.without_places(dropped) });
        }
        let magnitude =
            shifted_down(widening_multiply(self.magnitude(), other.magnitude()), dropped)?;
        Self::signed(magnitude, (self.units < 0) != (other.units < 0), scale)
    }

    #[inline(always)]
    pub fn divide(self, other: Self, scale: u32) -> Option<Self> {
        let wanted = scale.checked_add(other.scale)?;
        let dividend = match wanted.checked_sub(self.scale) {
            Some(0) => self.magnitude().into(),
            Some(places) => shifted_up(self.magnitude(), places)?,
            None => self.without_places(self.scale - wanted).magnitude().into(),
        };
        let magnitude = narrowing_divide(dividend, other.magnitude())?;
        Self::signed(magnitude, (self.units < 0) != (other.units < 0), scale)
    }

    /// What is left after dividing to `scale` places.
    #[inline(always)]
    pub fn remainder(self, other: Self, scale: u32) -> Option<Self> {
        let result_scale = self.scale.max(scale.checked_add(other.scale)?);
        let divisor = other.units_at(result_scale - scale)?;
        let units = self.units_at(result_scale)?.checked_rem(divisor)?;
        Some(Self { units, scale: result_scale })
    }

    /// The square root to `scale` places, no fewer than its own, of a number that is not negative.
    pub fn square_root(self, scale: u32) -> Option<Self> {
        let square = shifted_up(self.magnitude(), scale.checked_mul(2)? - self.scale)?;
        if let Ok(narrow) = u128::try_from(square) {
            return Self::signed(narrow.isqrt(), false, scale);
        }
        // Newton's steps fall toward the root from any start above it, and stop falling there.
        let mut root = (square.as_f64().sqrt() * (1.0 + 4.0 * f64::EPSILON)) as u128;
        loop {
            let next = root.midpoint(narrowing_divide(square, root)?);
            if next >= root {
                return Self::signed(root, false, scale);
            }
            root = next;
        }
    }

    /// The exact power.
    pub fn power(self, exponent: u64) -> Option<Self> {
        let exponent = u32::try_from(exponent).ok()?;
        let scale = self.scale.checked_mul(exponent).filter(|&scale| scale <= LONGEST_PRODUCT)?;
        let negative = self.units < 0 && exponent % 2 == 1;
        Self::signed(self.magnitude().checked_pow(exponent)?, negative, scale)
    }
}
