//! What embedders do with a [`Number`] outside any session: arithmetic, rounding and conversions.

use std::cmp::Ordering;
use std::ops::Neg;

use malachite_base::num::arithmetic::traits::{Parity, UnsignedAbs};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::arithmetic::{Arithmetic, MathError};
use super::tens::{power_of_ten, shift_down, shift_up};
use super::value::Number;

/// Which way [`Number::round`] goes from a value between two candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rounding {
    /// Drops the digits, as bc's operators do.
    TowardZero,
    /// To the candidate of greater magnitude.
    AwayFromZero,
    /// To the lower candidate.
    Floor,
    /// To the higher candidate.
    Ceiling,
    /// To the nearer candidate. A half goes away from zero.
    HalfAwayFromZero,
    /// To the nearer candidate. A half goes to the one with an even last digit.
    HalfEven,
}

/// Arithmetic by bc's rules, with `scale` as the value of bc's `scale`. A result is held to the
/// default [`Limits::digits`](crate::Limits::digits).
impl Number {
    /// `self + other`, which is exact.
    pub fn checked_add(&self, other: &Self) -> Result<Self, MathError> {
        Arithmetic::plain(0).add(self, other)
    }

    /// `self - other`, which is exact.
    pub fn checked_sub(&self, other: &Self) -> Result<Self, MathError> {
        Arithmetic::plain(0).subtract(self, other)
    }

    /// `self * other`, cut to `scale` places or to those of an operand that has more.
    pub fn checked_mul(&self, other: &Self, scale: u32) -> Result<Self, MathError> {
        Arithmetic::plain(scale).multiply(self, other)
    }

    /// `self / other`, cut to `scale` places.
    pub fn checked_div(&self, other: &Self, scale: u32) -> Result<Self, MathError> {
        Arithmetic::plain(scale).divide(self, other)
    }

    /// `self % other`: what is left after dividing to `scale` places.
    pub fn checked_rem(&self, other: &Self, scale: u32) -> Result<Self, MathError> {
        Arithmetic::plain(scale).remainder(self, other)
    }

    /// `self ^ exponent`, cut as a product is, or as a quotient if `exponent` is negative.
    pub fn checked_pow(&self, exponent: i64, scale: u32) -> Result<Self, MathError> {
        Arithmetic::plain(scale).power(self, exponent)
    }

    /// The square root, cut to `scale` places or to its own if it has more.
    pub fn checked_sqrt(&self, scale: u32) -> Result<Self, MathError> {
        Arithmetic::plain(scale).square_root(self)
    }

    /// Rounded to at most `places` places. With fewer it stays as it is.
    pub fn round(&self, places: u32, rounding: Rounding) -> Self {
        let Some(dropped @ 1..) = self.scale().checked_sub(places) else { return self.clone() };
        let unit = power_of_ten(dropped);
        let kept = shift_down(&self.units(), dropped);
        let rest = (&*self.units() - shift_up(&kept, dropped)).unsigned_abs();
        let kept = kept.unsigned_abs();
        let against_half = (&rest << 1u32).cmp(&unit);
        let goes_away = rest != 0u32
            && match rounding {
                Rounding::TowardZero => false,
                Rounding::AwayFromZero => true,
                Rounding::Floor => self.is_negative(),
                Rounding::Ceiling => !self.is_negative(),
                Rounding::HalfEven if against_half == Ordering::Equal => kept.odd(),
                Rounding::HalfAwayFromZero | Rounding::HalfEven => against_half.is_ge(),
            };
        let magnitude = kept + Natural::from(goes_away);
        Self::new(Integer::from_sign_and_abs(!self.is_negative(), magnitude), places)
    }

    /// The same value without zeros at the end of its fraction.
    pub fn trimmed(&self) -> Self {
        let (mut too_few, mut enough) = (0, self.scale());
        while too_few < enough {
            let middle = too_few.midpoint(enough);
            if self.truncated(middle).compare(self).is_eq() {
                enough = middle;
            } else {
                too_few = middle + 1;
            }
        }
        self.truncated(enough)
    }

    /// Converts any of Rust's integers. `From` takes only `i64`, so that a literal needs no suffix.
    pub fn from_integer(value: impl sealed::Primitive) -> Self {
        value.into_number()
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated()
    }
}

/// The number has a fraction, or is outside the range of the integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the number has a fraction or is out of range")]
#[non_exhaustive]
pub struct NotAnInteger;

mod sealed {
    /// One of Rust's integer types.
    pub trait Primitive {
        fn into_number(self) -> super::Number;
    }
}

macro_rules! integer_conversions {
    ($($integer:ty),*) => {$(
        impl sealed::Primitive for $integer {
            fn into_number(self) -> Number {
                Number::whole(self)
            }
        }

        impl TryFrom<&Number> for $integer {
            type Error = NotAnInteger;

            fn try_from(number: &Number) -> Result<Self, NotAnInteger> {
                let whole = Self::try_from(&number.to_integer()).ok();
                whole.filter(|_| !number.has_fraction()).ok_or(NotAnInteger)
            }
        }
    )*};
}

integer_conversions!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
