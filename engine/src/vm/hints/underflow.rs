//! Follows an operation that was cut to 0 until it shows as a result of 0.

use std::f64::consts::{LOG10_E, PI};

use crate::bytecode::{Origin, Shrinking};
use crate::diagnostic::Severity;
use crate::number::Number;
use crate::vm::Execution;

/// The first such operation in the top-level statement being run.
pub(in crate::vm) struct Underflow {
    operation: String,
    /// The logarithm of its true value.
    size: f64,
    /// Whether a result of 0 has come of it.
    has_shown: bool,
}

/// The logarithm of the operation's true result, if that is too small for `scale`.
pub(in crate::vm) fn vanishing_size(
    shrinking: Shrinking,
    left: &Number,
    right: &Number,
    scale: u32,
) -> Option<f64> {
    use Shrinking::{Power, Product, Quotient};
    let logarithm = Number::rough_logarithm;
    let value = |number: &Number| {
        let (mantissa, exponent) = number.approximate();
        mantissa * 10f64.powf(exponent as f64)
    };
    // A product keeps as many places as its longer factor.
    let places =
        if shrinking == Product { scale.max(left.scale()).max(right.scale()) } else { scale };
    let size = match shrinking {
        _ if left.is_zero() || right.is_zero() => return None,
        // Scale 0 is whole-number arithmetic, and `x / 1` is how bc programs round.
        Product | Quotient | Power if scale == 0 || *right == Number::ONE => return None,
        Product if left.scale() + right.scale() <= places => return None,
        Product => logarithm(left) + logarithm(right),
        Quotient => logarithm(left) - logarithm(right),
        Power => logarithm(left) * right.to_i64()? as f64,
        Shrinking::RealPower => logarithm(left) * value(right),
        Shrinking::Exponential => value(left) * LOG10_E,
        Shrinking::Proportional => logarithm(left),
        Shrinking::Radians => logarithm(left) + (PI / 180.0).log10(),
    };
    // The margin keeps a result of exactly one unit in the last place from counting.
    (size.is_finite() && size < -f64::from(places) - 1e-9).then_some(size)
}

impl Execution<'_> {
    pub(super) fn note_underflow(&mut self, shrinking: Shrinking, left: &Number, right: &Number) {
        let is_own = self.function().is_none_or(|function| function.origin == Origin::Program);
        if let Some(size) =
            vanishing_size(shrinking, left, right, self.machine.state.settings.scale)
            && is_own
            && self.run.hints.underflow.is_none()
        {
            let operation = self.quoted_source();
            self.run.hints.underflow = Some(Underflow { operation, size, has_shown: false });
        }
    }

    pub(super) fn note_result(&mut self, is_zero: bool) {
        if let Some(underflow) = &mut self.run.hints.underflow {
            underflow.has_shown |= is_zero;
        }
    }

    pub(super) fn report_underflow(&mut self) {
        if let Some(Underflow { operation, size, has_shown: true }) =
            self.run.hints.underflow.take()
        {
            self.report(self.advise_more_places(&operation, size), Severity::Hint);
        }
    }
}
