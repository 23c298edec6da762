//! True values: an exact fraction while that is small, and else an interval that holds the value.
//!
//! Every operation here gives an *enclosure*: whatever the operands are within their intervals, the
//! true result is within the result's. Where it can give none, it names the [`Obstacle`].

mod arithmetic;
mod functions;

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{Abs, Pow};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_float::Float;
use malachite_nz::integer::Integer;
use malachite_q::Rational;
use triomphe::Arc;

pub(crate) use arithmetic::Precision;

use super::{Number, Rounding, power_of_ten, shift_up};

/// The ends of an interval are 0, or from 2 to the minus this up to 2 to this in size.
const MOST_BITS: i32 = 400_000;
/// An interval narrower than 2 to this power, which is under 10^-900, is as good as a point.
const VANISHING: i32 = -2990;

/// The low end of an interval, and the high one.
pub(crate) type Ends = [Float; 2];

#[derive(Clone, Debug)]
pub(crate) enum Real {
    Exact(Rational),
    /// Only copies of one value share an interval, so two that do are known to be equal.
    Between(Arc<Ends>),
}

/// Why a result has no enclosure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Obstacle {
    ZeroDivisor,
    Pole,
    OutsideDomain,
    /// An interval lies across a point where the result jumps or ceases to exist.
    TooClose,
    /// An interval has grown past all use.
    TooWide,
    TooLong,
    /// A remainder that is only what a division to `scale` places left over.
    CutRemainder,
}

pub(crate) type Enclosed<T = Real> = Result<T, Obstacle>;

/// The exact value of a number.
pub(crate) fn fraction(number: &Number) -> Rational {
    match number.as_word() {
        Some(word) => word.into(),
        None => Rational::from_integers(
            number.units().into_owned(),
            power_of_ten(number.scale()).into(),
        ),
    }
}

/// The power of two just above the size of `x`.
fn exponent(x: &Float) -> i32 {
    x.get_exponent().unwrap_or(-2 * MOST_BITS)
}

impl Real {
    /// No longer number is given a true value, since an operation on one could not be interrupted.
    pub const MOST_DIGITS: u64 = 100_000;
    pub const ZERO: Self = Self::Exact(Rational::ZERO);
    pub const ONE: Self = Self::Exact(Rational::ONE);

    pub fn of(number: &Number) -> Enclosed {
        let is_short = number.rough_length() <= Self::MOST_DIGITS;
        is_short.then(|| Self::Exact(fraction(number))).ok_or(Obstacle::TooLong)
    }

    pub fn whole(value: impl Into<Integer>) -> Self {
        Self::Exact(value.into().into())
    }

    /// The interval with these ends. One that is all but zero is moved outward.
    fn between([low, high]: Ends) -> Enclosed {
        if [&low, &high].iter().any(|end| !end.is_finite() || exponent(end) > MOST_BITS) {
            return Err(Obstacle::TooWide);
        }
        if low == high && (low == 0u32 || exponent(&low).abs() <= 1024) {
            return Rational::try_from(low).map(Self::Exact).or(Err(Obstacle::TooWide));
        }
        let raised = |end: Float| match end {
            _ if exponent(&end) > -MOST_BITS => end,
            _ if end > 0u32 => Float::ONE >> MOST_BITS,
            _ => Float::ZERO,
        };
        Ok(Self::Between(Arc::new([-raised(-low), raised(high)])))
    }

    pub fn as_exact(&self) -> Option<&Rational> {
        match self {
            Self::Exact(value) => Some(value),
            Self::Between(_) => None,
        }
    }

    /// The value, if it is known to be whole.
    pub fn as_whole(&self) -> Option<Integer> {
        self.as_exact()?.try_into().ok()
    }

    /// Its two ends as fractions.
    pub fn bounds(&self) -> [Rational; 2] {
        match self {
            Self::Exact(value) => [value.clone(), value.clone()],
            Self::Between(ends) => {
                ends.each_ref().map(|end| end.try_into().expect("an interval's ends are finite"))
            }
        }
    }

    /// Whether it is known to be `number`.
    pub fn equals(&self, number: &Number) -> bool {
        let Self::Exact(value) = self else { return false };
        let (numerator, denominator) = value.numerator_and_denominator_ref();
        // The denominator must divide a power of ten, which is under 4 bits for each place.
        denominator.significant_bits() <= 4 * u64::from(number.scale()) + 1
            && shift_up(&Integer::from_sign_and_abs_ref(*value >= 0u32, numerator), number.scale())
                == &*number.units() * Integer::from(denominator)
    }

    /// The furthest that it may be from `number`.
    pub fn distance(&self, number: &Number) -> Rational {
        let number = fraction(number);
        let [low, high] = self.bounds().map(|end| (end - &number).abs());
        low.max(high)
    }

    fn is_same_interval(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Between(own), Self::Between(other)) if Arc::ptr_eq(own, other))
    }

    /// Within one of the binary logarithm of the greatest size that it may have.
    pub fn magnitude(&self) -> i32 {
        match self {
            Self::Exact(value) if *value == 0u32 => -2 * MOST_BITS,
            Self::Exact(value) => {
                let (numerator, denominator) = value.numerator_and_denominator_ref();
                numerator.significant_bits() as i32 - denominator.significant_bits() as i32
            }
            Self::Between(ends) => exponent(&ends[0]).max(exponent(&ends[1])),
        }
    }

    /// A power of two that its width is under; `None` if it is exact.
    pub fn width(&self) -> Option<i32> {
        let Self::Between(ends) = self else { return None };
        Some(exponent(&ends[1].sub_prec_round_ref_ref(&ends[0], 8, RoundingMode::Ceiling).0))
    }

    /// Whether it is exact, or narrower than 10^-900.
    pub fn is_point(&self) -> bool {
        self.width().is_none_or(|width| width <= VANISHING)
    }

    pub fn may_be_zero(&self) -> bool {
        self.satisfies(&Self::ZERO, Ordering::is_ne) != Ok(true)
    }

    /// Whether it is zero, or within 10^-900 of zero and possibly zero.
    pub fn vanishes(&self) -> bool {
        self.may_be_zero() && self.is_point()
    }

    /// Whether its order against `other` passes `test`. All possible orders must agree on that.
    pub fn satisfies(&self, other: &Self, test: impl Fn(Ordering) -> bool) -> Enclosed<bool> {
        let order = |own_end: usize, other_end: usize| match (self, other) {
            _ if self.is_same_interval(other) => Some(Ordering::Equal),
            (Self::Exact(own), Self::Exact(other)) => own.partial_cmp(other),
            (Self::Exact(own), Self::Between(other)) => own.partial_cmp(&other[other_end]),
            (Self::Between(own), Self::Exact(other)) => own[own_end].partial_cmp(other),
            (Self::Between(own), Self::Between(other)) => {
                own[own_end].partial_cmp(&other[other_end])
            }
        };
        let (least, most) = order(0, 1).zip(order(1, 0)).ok_or(Obstacle::TooWide)?;
        let middle = Ordering::Equal.clamp(least, most);
        let agrees = test(least) == test(middle) && test(middle) == test(most);
        agrees.then(|| test(middle)).ok_or(Obstacle::TooClose)
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Exact(value) => Self::Exact(-value),
            Self::Between(ends) => Self::Between(Arc::new([-&ends[1], -&ends[0]])),
        }
    }

    pub fn abs(&self) -> Self {
        match self {
            Self::Exact(value) => Self::Exact(value.abs()),
            Self::Between(ends) if ends[0] >= 0u32 => self.clone(),
            Self::Between(ends) if ends[1] <= 0u32 => self.negated(),
            Self::Between(ends) => {
                let [below, above] = [-&ends[0], ends[1].clone()];
                Self::Between(Arc::new([Float::ZERO, if below > above { below } else { above }]))
            }
        }
    }

    /// Rounded to `places` places, or to tens if that is -1. Rounding never decreases, so if both
    /// ends give one result, all between them does.
    pub fn rounded(&self, places: i64, rounding: Rounding) -> Enclosed {
        if places.unsigned_abs() > 2 * Self::MOST_DIGITS {
            return Err(Obstacle::TooLong);
        }
        let ten_power = Rational::from(10u32).pow(places);
        let [low, high] = self.bounds().map(|end| round_to_whole(end * &ten_power, rounding));
        let agrees = low == high;
        agrees.then(|| Self::Exact(Rational::from(low) / ten_power)).ok_or(Obstacle::TooClose)
    }

    /// The whole part, which must fit a word.
    pub fn whole_part(&self) -> Enclosed<i64> {
        let whole = self.rounded(0, Rounding::TowardZero)?.as_whole();
        whole.and_then(|whole| i64::try_from(&whole).ok()).ok_or(Obstacle::TooLong)
    }

    /// Its two ends, each cut to `places` places.
    pub fn cut_ends(&self, places: u32) -> [Number; 2] {
        self.bounds().map(|end| {
            let numerator = Integer::from_sign_and_abs_ref(end >= 0u32, end.numerator_ref());
            Number::new(shift_up(&numerator, places) / Integer::from(end.denominator_ref()), places)
        })
    }
}

fn round_to_whole(x: Rational, rounding: Rounding) -> Integer {
    let by = |x: &Rational, mode: RoundingMode| Integer::rounding_from(x, mode).0;
    match rounding {
        Rounding::TowardZero => by(&x, RoundingMode::Down),
        Rounding::AwayFromZero => by(&x, RoundingMode::Up),
        Rounding::Floor => by(&x, RoundingMode::Floor),
        Rounding::Ceiling => by(&x, RoundingMode::Ceiling),
        Rounding::HalfEven => by(&x, RoundingMode::Nearest),
        Rounding::HalfAwayFromZero => {
            by(&(&x << 1u32), RoundingMode::Down) - by(&x, RoundingMode::Down)
        }
    }
}
