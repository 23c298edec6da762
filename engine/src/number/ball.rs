//! The elementary functions to about 70 places, with no allocation.
//!
//! A [`Ball`] is a binary number with a fixed point, and a bound on how far it is from the true
//! value. Each operation adds its own error to the bound. One that has no answer, or outgrows the
//! range, gives an infinite bound, so a caller has only to look at the end whether it got its digits.

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::LazyLock;

use ruint::algorithms::{addmul, div};
use ruint::aliases::{U256, U384};

use super::limbs::{self, Limbs};
use super::{Number, OnStack};

/// The limbs after the point. Two more come before it.
const FRACTION: usize = 4;
const FRACTION_BITS: usize = 64 * FRACTION;

const TWO_TO_64: f64 = (1u128 << 64) as f64;
/// The value of the last bit.
const UNIT: f64 = 1.0 / (TWO_TO_64 * TWO_TO_64 * TWO_TO_64 * TWO_TO_64);
const THIRDS: u64 = u64::MAX / 3;
/// A little under the most that the limbs before the point hold.
const LARGEST: f64 = 1e38;
/// No more places are taken in or given out.
const MOST_PLACES: u32 = 70;

#[derive(Clone, Copy)]
pub(crate) struct Ball {
    magnitude: U384,
    is_negative: bool,
    /// The bound on the error. It is itself rounded, which [`Ball::cut`] allows for.
    radius: f64,
}

/// A value cut toward zero, and what was cut off, in units of the last place.
pub(crate) struct Cut {
    pub digits: Number,
    /// The true value's magnitude is above that of `digits` by between these two.
    pub rest: [f64; 2],
}

#[rustfmt::skip]
impl Ball {
    const UNKNOWN: Self = Self::positive([0; 6], f64::INFINITY);
    pub const ONE: Self = Self::positive([0, 0, 0, 0, 1, 0], 0.0);
    const THIRD: Self = Self::positive([THIRDS, THIRDS, THIRDS, THIRDS, 0, 0], UNIT);
    pub const LN_2: Self = Self::positive(
        [0x8a0d175b8baafa2b, 0x40f343267298b62d, 0xc9e3b39803f2f6af, 0xb17217f7d1cf79ab, 0, 0], UNIT);
    const HALF_PI: Self = Self::positive(
        [0x04177d4c76273644, 0x52049c1114cf98e8, 0x898cc51701b839a2, 0x921fb54442d18469, 1, 0], UNIT);
}

impl Ball {
    const fn positive(limbs: [u64; 6], radius: f64) -> Self {
        Self { magnitude: U384::from_limbs(limbs), is_negative: false, radius }
    }

    /// From limbs with the point after the first [`FRACTION`].
    fn of_limbs(limbs: &[u64], is_negative: bool, radius: f64) -> Self {
        U384::checked_from_limbs_slice(limbs).map_or(Self::UNKNOWN, |magnitude| Self {
            magnitude,
            is_negative,
            radius,
        })
    }

    pub fn of(number: &Number) -> Self {
        let convert = || {
            let (room, mut raised, mut value) = (&mut [0; 2], [0; 2 * FRACTION + 2], Limbs::ZERO);
            let units = (number.scale() <= MOST_PLACES).then(|| number.limbs(room))?;
            raised.get_mut(FRACTION..FRACTION + units.len())?.copy_from_slice(units);
            value.set_shifted_up(limbs::trimmed(&raised), 0)?;
            value.shift_down(number.scale())?;
            Some(Self::of_limbs(value.as_slice(), number.is_negative(), UNIT))
        };
        convert().unwrap_or(Self::UNKNOWN)
    }

    /// Exactly `value` as far as 64 bits after its point, which suits a whole number or a guess.
    pub fn near(value: f64) -> Self {
        let bits = (value.abs() * TWO_TO_64) as u128;
        let limbs = [0, 0, 0, bits as u64, (bits >> 64) as u64, 0];
        Self { is_negative: value < 0.0, ..Self::positive(limbs, 0.0) }
    }

    /// `None` if the error may be a whole unit of the last place.
    pub fn cut(self, scale: u32) -> Option<Cut> {
        // Twice the radius allows for the rounding of radii, and the rest for that of `middle`.
        let error = 2.0 * self.radius * 10f64.powi(scale as i32) + 1e-15;
        (scale <= MOST_PLACES && error < 1.0).then_some(())?;
        let mut units = Limbs::ZERO;
        units.set_shifted_up(limbs::trimmed(self.magnitude.as_limbs()), scale)?;
        let (whole, rest) = (units.as_slice().get(FRACTION..), units.as_slice().get(FRACTION - 1));
        let digits = OnStack::of_limbs(whole.unwrap_or_default(), self.is_negative, scale)?;
        let middle = rest.map_or(0.0, |&limb| limb as f64 / TWO_TO_64);
        Some(Cut { digits: Number::from(&digits), rest: [middle - error, middle + error] })
    }

    /// Close to the magnitude.
    #[inline]
    fn size(self) -> f64 {
        self.magnitude.as_limbs().iter().rfold(0.0, |size, &limb| size * TWO_TO_64 + limb as f64)
            * UNIT
    }

    /// Close to the largest magnitude in the ball.
    fn reach(self) -> f64 {
        self.size() + self.radius
    }

    fn rough(self) -> f64 {
        if self.is_negative { -self.size() } else { self.size() }
    }

    fn widened(self, error: f64) -> Self {
        Self { radius: self.radius + error, ..self }
    }

    /// Unknown, unless every value in the ball has a magnitude below `bound`.
    fn below(self, bound: f64) -> Self {
        if self.reach() < bound { self } else { Self::UNKNOWN }
    }

    /// Times 2^`bits`.
    pub fn shifted(self, bits: i32) -> Self {
        let (factor, count) = (2f64.powi(bits), bits.unsigned_abs() as usize);
        let ball = self.below(LARGEST / factor);
        let magnitude = if bits < 0 { ball.magnitude >> count } else { ball.magnitude << count };
        Self { magnitude, radius: ball.radius * factor + UNIT, ..ball }
    }

    /// The sum of x^n / (`first` + n × `step`)! over all n, where |x| < 2/3 and `first` ≥ 2.
    fn factorial_series(self, first: usize, step: usize) -> Self {
        /// What the terms after this one add is under a unit.
        const LAST: usize = 56;
        static RECIPROCALS: LazyLock<[U256; LAST + 1]> = LazyLock::new(|| {
            let mut reciprocal = U256::MAX;
            std::array::from_fn(|n| {
                reciprocal /= U256::from(n.max(1));
                reciprocal
            })
        });
        // By Horner's rule. Every partial sum is from 0 up to 1, so it needs no sign or whole part.
        let (x, radius) = (U256::wrapping_from(self.magnitude), self.below(0.66).radius);
        let sum =
            RECIPROCALS[first..].iter().step_by(step).rfold(U256::ZERO, |sum, &reciprocal| {
                let product = product_of_fractions(x, sum);
                if self.is_negative { reciprocal - product } else { reciprocal + product }
            });
        // The slope is under 1. A step errs by under 10 units, and the later steps shrink that.
        Self { magnitude: U384::from(sum), is_negative: false, radius: radius + 32.0 * UNIT }
    }

    pub fn exp(self) -> Self {
        let doublings = (self.rough() / std::f64::consts::LN_2).round().clamp(-999.0, 999.0);
        let rest = self - Self::LN_2 * Self::near(doublings);
        (Self::ONE + rest + rest * rest * rest.factorial_series(2, 1)).shifted(doublings as i32)
    }

    /// Corrects the logarithm that the processor gives.
    pub fn ln(self) -> Self {
        let doublings = self.magnitude.bit_len() as i32 - FRACTION_BITS as i32;
        let x = self.shifted(-doublings);
        let guess = Self::near(x.size().ln());
        // ln(1 + d) is d - d²/2 + d³/3 - d⁴/4, to within d⁵. A negative x makes d large.
        let d = (x * (-guess).exp() - Self::ONE).below(0.5);
        let half_square = (d * d).shifted(-1);
        let rest = d - half_square + d * d * d * Self::THIRD - half_square * half_square;
        (Self::LN_2 * Self::near(doublings.into()) + guess + rest).widened(d.reach().powi(5))
    }

    pub fn pow(self, exponent: Self) -> Self {
        (self.ln() * exponent).exp()
    }

    /// By Newton's method. For any guess above zero, the root lies between it and `self` over it.
    pub fn sqrt(self) -> Self {
        let improved = |guess: Self, _| Self { radius: 0.0, ..(guess + self / guess).shifted(-1) };
        let guess = (0..3).fold(Self::near(self.rough().sqrt()), improved);
        guess.widened((self / guess - guess).reach())
    }

    pub fn sin(self) -> Self {
        self.sine_after(0)
    }

    pub fn cos(self) -> Self {
        self.sine_after(1)
    }

    /// The sine of an angle that is larger by so many quarter turns.
    fn sine_after(self, quarter_turns: i64) -> Self {
        let nearest = (self.rough() / std::f64::consts::FRAC_PI_2).round().clamp(-1e15, 1e15);
        let x = self - Self::HALF_PI * Self::near(nearest);
        let (quadrant, ratio) = ((nearest as i64 + quarter_turns).rem_euclid(4), -(x * x));
        let value = match quadrant % 2 {
            0 => x + x * ratio * ratio.factorial_series(3, 2),
            _ => Self::ONE + ratio * ratio.factorial_series(2, 2),
        };
        if quadrant < 2 { value } else { -value }
    }

    /// The angle of the point (`x`, `self`), by correcting the one that the processor gives.
    pub fn angle(self, x: Self) -> Self {
        // The angle jumps where it is a half turn.
        if x.is_negative && self.size() <= 2.0 * self.radius {
            return Self::UNKNOWN;
        }
        let guess = Self::near(self.rough().atan2(x.rough()));
        let (sine, cosine) = (guess.sin(), guess.cos());
        // The point is turned back by the guess. Then atan(t) is t - t³/3, to within t⁵.
        let t = ((self * cosine - x * sine) / (x * cosine + self * sine)).below(0.5);
        (guess + t - t * t * t * Self::THIRD).widened(t.reach().powi(5))
    }
}

/// The product of two numbers below 1, too low by under 8 units.
#[inline(always)]
fn product_of_fractions(left: U256, right: U256) -> U256 {
    let (left, right) = (left.as_limbs(), right.as_limbs());
    // Its first limb is the one below the last that is kept. Lower products are left out.
    let mut product = [0; FRACTION + 1];
    for (row, &factor) in left.iter().enumerate() {
        let mut carry = 0;
        for column in 0..=row {
            let other = right[FRACTION - 1 - row + column];
            (product[column], carry) = factor.carrying_mul_add(other, product[column], carry);
        }
        product[row + 1] = carry;
    }
    U256::from_limbs_slice(&product[1..])
}

impl Neg for Ball {
    type Output = Self;

    fn neg(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }
}

impl Add for Ball {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (larger, smaller) =
            if self.magnitude < other.magnitude { (other, self) } else { (self, other) };
        let magnitude = match self.is_negative == other.is_negative {
            true => larger.magnitude.checked_add(smaller.magnitude),
            false => Some(larger.magnitude - smaller.magnitude),
        };
        let radius = self.radius + other.radius;
        magnitude.map_or(Self::UNKNOWN, |magnitude| Self { magnitude, radius, ..larger })
    }
}

impl Sub for Ball {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ball {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let mut product = [0; 12];
        addmul(&mut product, self.magnitude.as_limbs(), other.magnitude.as_limbs());
        let radius = self.reach() * other.radius + other.reach() * self.radius + UNIT;
        Self::of_limbs(&product[FRACTION..], self.is_negative != other.is_negative, radius)
    }
}

impl Div for Ball {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let is_clear_of_zero = divisor.size() > 2.0 * divisor.radius;
        if !is_clear_of_zero {
            return Self::UNKNOWN;
        }
        let mut quotient = [0; FRACTION + 6];
        quotient[FRACTION..].copy_from_slice(self.magnitude.as_limbs());
        div(&mut quotient, &mut divisor.magnitude.into_limbs());
        let error = self.radius + self.size() / divisor.size() * divisor.radius;
        let radius = 2.0 * error / divisor.size() + UNIT;
        Self::of_limbs(&quotient, self.is_negative != divisor.is_negative, radius)
    }
}
