//! bc's operators on numbers: the choice of size, the digit limit, and GNU bc's negative zero.

use triomphe::Arc;

use super::long;
use super::rules::{self, ArithmeticQuirks, Operation, Shape, Step};
use super::sizes::{Inline, OnStack, big, word};
use super::tens::{self, shift_up};
use super::value::{Big, Form, Number, compact};

pub(crate) const DEFAULT_DIGIT_LIMIT: u64 = 150_000_000;

/// Why an operation on numbers has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MathError {
    /// A divisor is zero, or a zero has a negative exponent.
    #[error("Divide by zero")]
    DivideByZero,
    /// The divisor of a remainder is zero.
    #[error("Modulo by zero")]
    ModuloByZero,
    /// A negative number has no square root.
    #[error("Square root of a negative number")]
    NegativeRoot,
    /// An exponent does not fit an `i64`.
    #[error("exponent too large in raise: the limit is 9223372036854775807")]
    ExponentTooLarge,
    /// The result would pass [`Limits::digits`](crate::Limits::digits).
    #[error("number too large")]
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

/// Where an operation finds its operands and stores its result, which may replace an operand.
pub(crate) trait Site {
    fn operands(&self) -> Option<[&Number; 2]>;
    /// Returns `None`, with nothing changed, if it cannot store the result.
    fn store_from_stack(&mut self, result: &OnStack) -> Option<()>;
}

/// A site whose result is a new number.
struct NewResult<'a>([&'a Number; 2], Number);

impl Site for NewResult<'_> {
    #[inline(always)]
    fn operands(&self) -> Option<[&Number; 2]> {
        Some(self.0)
    }

    fn store_from_stack(&mut self, result: &OnStack) -> Option<()> {
        self.1 = result.into();
        Some(())
    }
}

#[inline(always)]
fn shape(number: &Number) -> Shape {
    Shape { scale: number.scale(), is_zero: number.is_zero(), word: number.as_word() }
}

/// A power that was cut to zero may be GNU bc's `-0`, which only [`Arithmetic::power`] makes.
#[inline(always)]
fn is_final(operation: Operation, is_zero: bool) -> bool {
    operation != Operation::Power || !is_zero
}

impl Arithmetic {
    /// Arithmetic with the default digit limit and no dialect's quirks.
    pub fn plain(scale: u32) -> Self {
        Self { scale, digit_limit: DEFAULT_DIGIT_LIMIT, quirks: ArithmeticQuirks::default() }
    }

    /// The same arithmetic at another scale.
    pub fn at(self, scale: u32) -> Self {
        Self { scale, ..self }
    }

    /// Checks a result with this many digits before and after the point against the digit limit,
    /// before it is allocated. Returns the scale.
    pub fn admit(&self, whole_digits: f64, scale: u64) -> Result<u32, MathError> {
        let fits = whole_digits.max(0.0) + scale as f64 <= self.digit_limit as f64;
        u32::try_from(scale).ok().filter(|_| fits).ok_or(MathError::TooManyDigits)
    }

    /// The result for two whole numbers, if it is a word too.
    #[inline(always)]
    pub fn on_words(&self, operation: Operation, left: i64, right: i64) -> Option<i64> {
        let shapes =
            [left, right].map(|word| Shape { scale: 0, is_zero: word == 0, word: Some(word) });
        let (step, _) = rules::plan(operation, shapes, self.scale, &self.quirks)?;
        word::compute(step, left, right)
    }

    /// The result, if it and the operands are inline and there is no error.
    #[inline(always)]
    pub fn inline(&self, operation: Operation, left: &Number, right: &Number) -> Option<Inline> {
        let (left, right) = (left.as_inline()?, right.as_inline()?);
        let shape =
            |it: Inline| Shape { scale: it.scale, is_zero: it.units == 0, word: it.as_word() };
        let (step, scale) =
            rules::plan(operation, [shape(left), shape(right)], self.scale, &self.quirks)?;
        left.compute(step, right, scale).filter(|result| is_final(operation, result.units == 0))
    }

    /// Does the operation if it needs no big integer and has no error. Otherwise it gives `None`,
    /// with nothing changed.
    #[inline(never)]
    pub fn on_stack(&self, operation: Operation, site: &mut impl Site) -> Option<()> {
        let [left, right] = site.operands().filter(|_| self.digit_limit >= OnStack::MOST_DIGITS)?;
        let (step, scale) =
            rules::plan(operation, [shape(left), shape(right)], self.scale, &self.quirks)?;
        let [left_room, right_room] = &mut [[0; 2]; 2];
        let (left, right) =
            (left.as_stack_operand(left_room)?, right.as_stack_operand(right_room)?);
        let result = &mut OnStack::zero(scale)?;
        result.compute(step, left, right)?;
        is_final(operation, result.limbs().is_empty()).then(|| site.store_from_stack(result))?
    }

    #[inline(never)]
    pub(super) fn on_heap(
        &self,
        operation: Operation,
        left: &Number,
        right: &Number,
    ) -> MathResult {
        let plan = rules::plan(operation, [shape(left), shape(right)], self.scale, &self.quirks);
        let (step, scale) = plan.ok_or(MathError::TooManyDigits)?;
        let (left_digits, right_digits) = (left.whole_digits(), right.whole_digits());
        let (whole_digits, places) = match step {
            Step::Quotient { .. } if right.is_zero() => return Err(MathError::DivideByZero),
            Step::Remainder { .. } if right.is_zero() => return Err(MathError::ModuloByZero),
            Step::Sum { .. } => (left_digits.max(right_digits), scale),
            Step::Product { .. } => (left_digits + right_digits, scale),
            Step::Quotient { .. } => (left_digits - right_digits, scale),
            Step::Remainder { .. } => (left_digits, scale),
            // This way to a power works out every digit before it is cut.
            Step::Power { exponent, dropped } => {
                let digits = tens::log10(left.units().unsigned_abs_ref()) * f64::from(exponent);
                (digits - f64::from(scale + dropped), scale + dropped)
            }
        };
        self.admit(whole_digits, places.into())?;
        // GNU bc works on magnitudes under one sign, so these two keep the sign of its `-0`.
        Ok(match step {
            Step::Sum { subtracts, .. } if left.is_negative_zero() && right.is_zero() => {
                Number::signed_zero(right.is_negative() != subtracts, scale)
            }
            Step::Remainder { .. } if left.is_negative_zero() => Number::signed_zero(true, scale),
            _ => Number::new(big::compute(step, left.units(), right.units()), scale),
        })
    }

    /// For a power, call [`Self::power`].
    #[inline(always)]
    pub(super) fn apply(&self, operation: Operation, left: &Number, right: &Number) -> MathResult {
        match self.inline(operation, left, right) {
            Some(result) => Ok(result.into()),
            None => self.beyond_inline(operation, left, right),
        }
    }

    #[inline(never)]
    fn beyond_inline(&self, operation: Operation, left: &Number, right: &Number) -> MathResult {
        let mut site = NewResult([left, right], Number::ZERO);
        match self.on_stack(operation, &mut site) {
            Some(()) => Ok(site.1),
            None => self.on_heap(operation, left, right),
        }
    }

    pub fn add(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operation::Add, left, right)
    }

    /// `target operation= operand`, but not for a power. This avoids copying a returned number, at
    /// which a processor stalls, as it cannot forward several small stores to one wide load.
    #[inline(always)]
    pub fn assign(
        &self,
        operation: Operation,
        target: &mut Number,
        operand: &Number,
    ) -> Result<(), MathError> {
        match self.inline(operation, target, operand) {
            Some(result) => *target = result.into(),
            None => self.assign_long(operation, target, operand)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn assign_long(
        &self,
        operation: Operation,
        target: &mut Number,
        operand: &Number,
    ) -> Result<(), MathError> {
        if !self.update(operation, target, operand) {
            *target = self.beyond_inline(operation, target, operand)?;
        }
        Ok(())
    }

    pub fn subtract(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operation::Subtract, left, right)
    }

    #[inline]
    pub fn multiply(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operation::Multiply, left, right)
    }

    #[inline]
    pub fn divide(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operation::Divide, left, right)
    }

    pub fn remainder(&self, left: &Number, right: &Number) -> MathResult {
        self.apply(Operation::Remainder, left, right)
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
        let shift = scale.saturating_add(scale - number.scale());
        if let Some(root) = number.as_inline().and_then(|inline| inline.square_root(shift, scale)) {
            return Ok(root.into());
        }
        self.admit(number.whole_digits() / 2.0, scale.into())?;
        let root = long::square_root(big::shifted_up(number.units(), shift).unsigned_abs_ref());
        Ok(Number::new(root.into(), scale))
    }

    /// Cut or padded to exactly `scale` places.
    pub fn with_scale(&self, number: &Number, scale: u64) -> MathResult {
        let scale = self.admit(number.whole_digits(), scale)?;
        if scale <= number.scale() {
            return Ok(number.truncated(scale));
        }
        Self { quirks: ArithmeticQuirks::default(), ..*self }.add(number, &Number::fixed(0, scale))
    }

    /// Moves the point to the right, or to the left if `places` is negative. No digit is lost.
    pub fn shift(&self, number: &Number, places: i64) -> MathResult {
        let scale = i64::from(number.scale()).saturating_sub(places);
        if number.is_zero() {
            return Ok(Number::fixed(0, scale.clamp(0, number.scale().into()) as u32));
        }
        let kept =
            self.admit(number.whole_digits() + places as f64, scale.max(0).unsigned_abs())?;
        let padding =
            u32::try_from(scale.min(0).unsigned_abs()).or(Err(MathError::TooManyDigits))?;
        Ok(Number::new(shift_up(&number.units(), padding), kept))
    }

    /// Does `target operation= operand` in the memory that a big `target` has, and says whether it
    /// did. It does so for what takes one pass over the digits, unless `target` is shared.
    #[inline(always)]
    pub fn update(&self, operation: Operation, target: &mut Number, operand: &Number) -> bool {
        let plan =
            rules::plan(operation, [shape(target), shape(operand)], self.scale, &self.quirks);
        let (Form::Big(shared), Some((step, scale))) = (&mut target.0, plan) else {
            return false;
        };
        let Some(Big { units, scale: own_scale }) = Arc::get_mut(shared) else { return false };
        let (room, length) = (&mut [0; 2], long::length(units.unsigned_abs_ref()));
        let limbs = operand.limbs(room);
        // A limb holds less than 20 digits, so a result near the limit is left to `on_heap`.
        let is_short = (20 * (length + limbs.len()) as u64).max(scale.into()) < self.digit_limit;
        if !is_short || !big::update(step, units, limbs, operand.is_negative()) {
            return false;
        }
        *own_scale = scale;
        let new_length = long::length(units.unsigned_abs_ref());
        if new_length <= 2
            && let Some(inline) = Inline::from_integer(units, scale)
        {
            *target = inline.into();
        } else if new_length < length {
            compact(units);
        }
        true
    }
}
