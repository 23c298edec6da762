//! bc's scale rules: the scale of each operator's result, and the integer arithmetic that gives it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Operation {
    /// In the order of their discriminants.
    pub const ALL: [Self; 6] =
        [Self::Add, Self::Subtract, Self::Multiply, Self::Divide, Self::Remainder, Self::Power];
}

/// The ways in which the dialects' arithmetic differs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ArithmeticQuirks {
    /// GNU bc: `(-0.1)^3` is `-0`.
    pub negative_zero: bool,
    /// GNU bc: the square roots of 0 and 1 have scale 0.
    pub bare_trivial_roots: bool,
    /// Howard's bc: adding a zero leaves the scale alone, so `1+0.00` is `1`.
    pub zero_term_is_skipped: bool,
    /// Howard's bc: outside base ten, the numeral `0.00` has scale 0.
    pub bare_zero_numerals: bool,
}

/// Integer arithmetic on the units of two numbers.
///
/// An operand is first multiplied by 10^`shift`. A value is divided by 10^`dropped` where that is
/// given. Every division cuts toward zero.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// `left + right`, or `left - right`.
    Sum { shifts: [u32; 2], subtracts: bool },
    /// `left * right`
    Product { dropped: u32 },
    /// `shift` and `dropped` apply to the dividend, and one of them is 0.
    Quotient { shift: u32, dropped: u32 },
    /// `left % right`
    Remainder { shifts: [u32; 2] },
    /// The left operand to the power `exponent`.
    Power { exponent: u32, dropped: u32 },
}

/// What the rules need to know of an operand.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub scale: u32,
    pub is_zero: bool,
    /// Its value, if it is whole and fits a word.
    pub word: Option<i64>,
}

/// The step that gives the units of `left operation right` when `scale` is in force, and the scale
/// of that result. `None` for a power whose exponent is negative, fractional or huge.
#[inline(always)]
pub(super) fn plan(
    operation: Operation,
    [left, right]: [Shape; 2],
    scale: u32,
    quirks: &ArithmeticQuirks,
) -> Option<(Step, u32)> {
    // A scale that saturates is far past the digit limit, so no size accepts it.
    let dividend_scale = scale.saturating_add(right.scale);
    Some(match operation {
        Operation::Add | Operation::Subtract if left.scale == right.scale => {
            (Step::Sum { shifts: [0, 0], subtracts: operation == Operation::Subtract }, left.scale)
        }
        Operation::Add | Operation::Subtract => {
            let scale = match quirks.zero_term_is_skipped {
                true if right.is_zero => left.scale,
                true if left.is_zero => right.scale,
                _ => left.scale.max(right.scale),
            };
            let shifts = [scale.saturating_sub(left.scale), scale.saturating_sub(right.scale)];
            (Step::Sum { shifts, subtracts: operation == Operation::Subtract }, scale)
        }
        Operation::Multiply => {
            let full = left.scale + right.scale;
            let scale = full.min(scale.max(left.scale).max(right.scale));
            (Step::Product { dropped: full - scale }, scale)
        }
        Operation::Divide => {
            let shift = dividend_scale.saturating_sub(left.scale);
            (Step::Quotient { shift, dropped: left.scale.saturating_sub(dividend_scale) }, scale)
        }
        Operation::Remainder => {
            let scale = left.scale.max(dividend_scale);
            (Step::Remainder { shifts: [scale - left.scale, scale - dividend_scale] }, scale)
        }
        Operation::Power => {
            let exponent = u32::try_from(right.word?).ok()?;
            let full = left.scale.checked_mul(exponent)?;
            let scale = power_scale(left.scale, exponent.into(), scale);
            (Step::Power { exponent, dropped: full - scale }, scale)
        }
    })
}

/// The scale of a power with an exponent that is not negative.
#[inline(always)]
pub(super) fn power_scale(base_scale: u32, exponent: u64, scale: u32) -> u32 {
    u64::from(base_scale).saturating_mul(exponent).min(scale.max(base_scale).into()) as u32
}
