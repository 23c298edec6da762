//! bc's `^`. A power that is cut is found without the digits that the cut would drop.

use super::arithmetic::{Arithmetic, MathError, MathResult};
use super::rules::{self, Operation};
use super::value::Number;

/// A whole power of up to this many digits is worked out on the stack, which is quicker.
const SHORT: f64 = 500.0;

impl Arithmetic {
    pub fn power(&self, base: &Number, exponent: i64) -> MathResult {
        match exponent {
            0 => return Ok(Number::ONE),
            1 => return Ok(base.clone()),
            _ => {}
        }
        let (count, is_inverse) = (exponent.unsigned_abs(), exponent < 0);
        let places = rules::power_scale(base.scale(), count, self.scale);
        let power = if base.is_zero() || base.abs().compare(&Number::ONE).is_eq() {
            // The answer is short, however large the exponent.
            let unit = if count.is_multiple_of(2) { base.abs() } else { base.clone() };
            self.with_scale(&unit, places.into())?
        } else if let Some(cut) =
            self.cut_power(base, exponent, if is_inverse { self.scale } else { places })?
        {
            if is_inverse {
                return Ok(cut);
            }
            cut
        } else {
            // An inverse is taken of the power with all its digits.
            let at = if is_inverse { self.at(u32::MAX) } else { *self };
            at.apply(Operation::Power, base, &Number::whole(count))?
        };
        if is_inverse {
            return self.divide(&Number::ONE, &power);
        }
        if power.is_zero() && !base.is_zero() && self.quirks.negative_zero {
            return Ok(Number::signed_zero(base.is_negative() && count % 2 == 1, power.scale()));
        }
        Ok(power)
    }

    /// `base` to the power `exponent`, cut to `places`. `None` if the power with all its digits is
    /// not much more work, as happens in the end when the cut is too close to call.
    fn cut_power(
        &self,
        base: &Number,
        exponent: i64,
        places: u32,
    ) -> Result<Option<Number>, MathError> {
        let (magnitude, count) = (base.abs(), exponent.unsigned_abs());
        let all_digits = count as f64 * base.rough_length().max(1) as f64;
        if all_digits <= SHORT || base.scale() == 0 && exponent > 0 {
            return Ok(None);
        }
        let whole_digits = (exponent as f64 * magnitude.rough_logarithm()).max(0.0);
        let mut guard = 12 + u64::from(count.ilog10());
        loop {
            let working = (u64::from(places) + guard).saturating_add(whole_digits as u64);
            if 2.0 * (whole_digits + working as f64) > all_digits {
                return Ok(None);
            }
            let at =
                Self { quirks: Default::default(), ..self.at(self.admit(whole_digits, working)?) };
            let [low, high] = at.power_bounds(&magnitude, exponent)?;
            let cut = at.with_scale(&low, places.into())?;
            if cut.compare(&high.truncated(places)).is_eq() {
                return Ok(Some(cut.negated_if(base.is_negative() && count % 2 == 1)));
            }
            guard *= 4;
        }
    }

    /// Squares and multiplies at this scale, which must have more places than `exponent` has digits.
    fn power_bounds(&self, base: &Number, exponent: i64) -> Result<[Number; 2], MathError> {
        let factor = if exponent < 0 { self.divide(&Number::ONE, base)? } else { base.clone() };
        let (count, mut low) = (exponent.unsigned_abs(), factor.clone());
        for bit in (0..count.ilog2()).rev() {
            low = self.multiply(&low, &low)?;
            if count >> bit & 1 == 1 {
                low = self.multiply(&low, &factor)?;
            }
        }
        // A cut loses under a unit of the last place, and a squaring doubles what was lost before.
        // So the nth power has lost under 2n units, times its size if that is above 1.
        let units = Number::new((8 * u128::from(count)).into(), self.scale);
        let size = self.add(&low.truncated(0), &Number::ONE)?;
        let high = self.add(&low, &self.multiply(&units, &size)?)?;
        Ok([low, high])
    }
}
