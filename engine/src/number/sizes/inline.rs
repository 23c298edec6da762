//! Units that fit 128 bits, with 256-bit intermediate results.

use std::cmp::Ordering;

use ethnum::U256;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use crate::number::rules::Step;

/// A number that needs no heap. `units` is never `i128::MIN`, so it can always be negated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inline {
    pub(in crate::number) units: i128,
    pub(in crate::number) scale: u32,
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

/// A product with more places goes to a larger size, which checks the digit limit.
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

/// It takes fewer instructions than `try_from`.
#[inline(always)]
fn as_i64(value: i128) -> Option<i64> {
    let (low, high) = (value as i64, (value >> 64) as i64);
    (high == low >> 63).then_some(low)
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

/// `magnitude` / 10^`places`. A shift and a power of five keep the divisor within one word for longer.
#[inline(always)]
fn shifted_down(magnitude: U256, places: u32) -> Option<u128> {
    if places == 0 {
        return magnitude.try_into().ok();
    }
    let five = *FIVES.get(places as usize)?;
    // Knowing that `places` is under 64 makes the shift short.
    narrowing_divide(magnitude >> (places % 64), five)
}

impl Inline {
    #[inline(always)]
    pub(super) fn signed(magnitude: u128, negative: bool, scale: u32) -> Option<Self> {
        let units = i128::try_from(magnitude).ok()?;
        Some(Self { units: if negative { -units } else { units }, scale })
    }

    pub fn from_integer(units: &Integer, scale: u32) -> Option<Self> {
        if units.significant_bits() > 127 {
            return None;
        }
        Self::signed(units.unsigned_abs_ref().try_into().ok()?, *units < 0, scale)
    }

    #[inline(always)]
    pub fn as_word(self) -> Option<i64> {
        if self.scale == 0 { as_i64(self.units) } else { None }
    }

    #[inline(always)]
    fn magnitude(self) -> u128 {
        self.units.unsigned_abs()
    }

    /// The units × 10^`places`.
    #[inline(always)]
    fn shifted(self, places: u32) -> Option<i128> {
        if places == 0 {
            return Some(self.units);
        }
        let ten = *TENS.get(places as usize)?;
        if let (Some(units), Ok(ten)) = (as_i64(self.units), i64::try_from(ten)) {
            return Some(i128::from(units) * i128::from(ten));
        }
        Some(Self::signed(self.magnitude().checked_mul(ten)?, self.units < 0, 0)?.units)
    }

    pub fn without_places(self, dropped: u32) -> Self {
        let units = TENS.get(dropped as usize).map_or(0, |&ten| self.units / ten.cast_signed());
        Self { units, scale: self.scale - dropped }
    }

    #[inline(always)]
    pub fn compare(self, other: Self, shifts: [u32; 2]) -> Option<Ordering> {
        Some(self.shifted(shifts[0])?.cmp(&other.shifted(shifts[1])?))
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self { units: -self.units, ..self }
    }

    /// The result of `step`, whose scale is `scale`.
    #[inline(always)]
    pub(in crate::number) fn compute(self, step: Step, other: Self, scale: u32) -> Option<Self> {
        let signs_differ = (self.units < 0) != (other.units < 0);
        match step {
            Step::Sum { shifts, subtracts } => {
                let term = if subtracts { other.negated() } else { other };
                let units = self.shifted(shifts[0])?.checked_add(term.shifted(shifts[1])?)?;
                (units != i128::MIN).then_some(Self { units, scale })
            }
            Step::Product { .. } if scale > LONGEST_PRODUCT => None,
            Step::Product { dropped } => {
                if let (Some(left), Some(right)) = (as_i64(self.units), as_i64(other.units)) {
                    let units = i128::from(left) * i128::from(right);
                    let full = Self { units, scale: scale + dropped };
                    return Some(if dropped == 0 { full } else { full.without_places(dropped) });
                }
                let full = widening_multiply(self.magnitude(), other.magnitude());
                Self::signed(shifted_down(full, dropped)?, signs_differ, scale)
            }
            Step::Quotient { shift, dropped } => {
                let dividend = match (shift, dropped) {
                    (0, 0) => self.magnitude().into(),
                    (_, 0) => shifted_up(self.magnitude(), shift)?,
                    _ => self.without_places(dropped).magnitude().into(),
                };
                Self::signed(narrowing_divide(dividend, other.magnitude())?, signs_differ, scale)
            }
            Step::Remainder { shifts } => {
                let units = self.shifted(shifts[0])?.checked_rem(other.shifted(shifts[1])?)?;
                Some(Self { units, scale })
            }
            Step::Power { dropped, .. } if scale + dropped > LONGEST_PRODUCT => None,
            Step::Power { exponent, dropped } => {
                let full = self.magnitude().checked_pow(exponent)?;
                let is_negative = self.units < 0 && exponent % 2 == 1;
                Self::signed(shifted_down(full.into(), dropped)?, is_negative, scale)
            }
        }
    }

    /// The whole square root of the magnitude × 10^`shift`, as a number of scale `scale`.
    pub fn square_root(self, shift: u32, scale: u32) -> Option<Self> {
        let square = shifted_up(self.magnitude(), shift)?;
        if let Ok(narrow) = u128::try_from(square) {
            return Self::signed(narrow.isqrt(), false, scale);
        }
        // From any start above the root, Newton's method decreases until it reaches the root.
        let mut root = (square.as_f64().sqrt() * (1.0 + 4.0 * f64::EPSILON)) as u128;
        loop {
            let next = root.midpoint(narrowing_divide(square, root)?);
            if next >= root {
                return Self::signed(root, false, scale);
            }
            root = next;
        }
    }
}
