//! bc's operators and their scale rules. Each tries the inline path, the wide one, and then the general one.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use triomphe::Arc;

use super::{Form, Inline, Number, Wide, compact};
use crate::dialect::ArithmeticQuirks;
use crate::syntax::tree::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MathError {
    DivideByZero,
    ModuloByZero,
    NegativeRoot,
    ExponentTooLarge,
    TooManyDigits,
}

pub(crate) type MathResult = Result<Number, MathError>;

/// What an operation depends on besides its operands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arithmetic {
    pub scale: u32,
    pub digit_limit: u64,
    pub quirks: ArithmeticQuirks,
}

impl Arithmetic {
    /// The same arithmetic at another scale.
    pub fn at(self, scale: u32) -> Self {
        Self { scale, ..self }
    }

    /// The result of an arithmetic operator, if it needs no big integer and has no error.
    #[inline(always)]
    pub fn inline(&self, operator: Operator, left: &Number, right: &Number) -> Option<Inline> {
        self.on_inline(operator, left.as_inline()?, right.as_inline()?)
    }

    #[inline(always)]
    pub fn on_inline(&self, operator: Operator, left: Inline, right: Inline) -> Option<Inline> {
        let skips_zero =
            || self.quirks.zero_term_is_skipped && (left.units == 0 || right.units == 0);
        match operator {
            Operator::Add | Operator::Subtract if skips_zero() && left.scale != right.scale => None,
            Operator::Add => left.add(right),
            Operator::Subtract => left.subtract(right),
            Operator::Multiply => left.multiply(right, self.product_scale(left.scale, right.scale)),
            Operator::Divide => left.divide(right, self.scale),
            Operator::Remainder => left.remainder(right, self.scale),
            // A power of a whole number has no places to cut.
            Operator::Power if left.scale == 0 => left.power(right.as_word()?.try_into().ok()?),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn product_scale(&self, left: u32, right: u32) -> u32 {
        self.scale.max(left).max(right).min(left + right)
    }

    #[inline(always)]
    fn apply(&self, operator: Operator, left: &Number, right: &Number) -> MathResult {
        match self.inline(operator, left, right) {
            Some(inline) => Ok(inline.into()),
            None => self.apply_to_long(operator, left, right),
        }
    }

    #[inline(never)]
    fn apply_to_long(&self, operator: Operator, left: &Number, right: &Number) -> MathResult {
        let mut result = Wide::ZERO;
        match result.compute(self, operator, left, right) {
            Some(()) => Ok(result.to_number()),
            None => self.general(operator, left, right),
        }
    }

    #[inline]
    pub fn add(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operator::Add, left, right)
    }

    #[inline]
    pub fn add_to(&self, total: &mut Number, term: &Number) -> Result<(), MathError> {
        if total.is_inline() || !self.update(Operator::Add, total, term) {
            *total = self.add(total, term)?;
        }
        Ok(())
    }

    #[inline]
    pub fn subtract(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operator::Subtract, left, right)
    }

    #[inline]
    pub fn multiply(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operator::Multiply, left, right)
    }

    #[inline]
    pub fn divide(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operator::Divide, left, right)
    }

    pub fn remainder(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operator::Remainder, left, right)
    }

    pub fn power(&self, base: &Number, exponent: i64) -> MathResult {
        let count = exponent.unsigned_abs();
        if count == 0 {
            return Ok(Number::ONE);
        }
        if exponent == 1 {
            return Ok(base.clone());
        }
        let full_scale = u64::from(base.scale()).saturating_mul(count);
        let scale = full_scale.min(self.scale.max(base.scale()).into()) as u32;
        let power = if base.is_zero() || base.abs().compare(&Number::ONE).is_eq() {
            // The answer is short, however large the exponent.
            let unit = if count.is_multiple_of(2) { base.abs() } else { base.clone() };
            self.with_scale(&unit, scale.into())?
        } else {
            match base.as_inline().and_then(|inline| inline.power(count)) {
                Some(power) => power.into(),
                None => self.general_power(base, count)?,
            }
        };
        if exponent < 0 {
            self.divide(&Number::ONE, &power)
        } else {
            Ok(self.cut_power(&power, scale))
        }
    }

    pub fn square_root(&self, number: &Number) -> MathResult {
        if number.is_negative() {
            return Err(MathError::NegativeRoot);
        }
        if self.quirks.bare_trivial_roots
            && (number.is_zero() || number.compare(&Number::ONE).is_eq())
        {
            return Ok(number.truncated(0));
        }
        let scale = self.scale.max(number.scale());
        match number.as_inline().and_then(|inline| inline.square_root(scale)) {
            Some(root) => Ok(root.into()),
            None => self.general_square_root(number, scale),
        }
    }

    /// Works `operator` on a big `target` in the memory that it has, where that is a gain: sums at
    /// one scale, and products with a word. Says whether it did; it does not if `target` is shared.
    pub fn update(&self, operator: Operator, target: &mut Number, operand: &Number) -> bool {
        let Form::Big(shared) = &mut target.0 else {
            return false;
        };
        let change: fn(&mut Integer, &Integer) = match operator {
            Operator::Add if shared.scale == operand.scale() => |units, term| *units += term,
            Operator::Subtract if shared.scale == operand.scale() => |units, term| *units -= term,
            Operator::Multiply if operand.as_word().is_some() => |units, factor| *units *= factor,
            _ => return false,
        };
        let bits = shared.units.significant_bits();
        // A digit takes more than three bits, so this leaves all that is near the limit alone.
        let is_short = (bits + operand.bits()) / 3 < self.digit_limit;
        let Some(big) = Arc::get_mut(shared).filter(|_| is_short) else {
            return false;
        };
        change(&mut big.units, &operand.units());
        if let Some(inline) = Inline::from_integer(&big.units, big.scale) {
            *target = inline.into();
        } else if big.units.significant_bits() < bits {
            compact(&mut big.units);
        }
        true
    }
}
