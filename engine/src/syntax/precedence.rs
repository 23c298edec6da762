//! How tightly each operator binds.

use super::tree::Operator;

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Or,
    And,
    Comparison,
    Assignment,
    Shift,
    Sum,
    Product,
    Power,
    Places,
    Unary,
}

impl Operator {
    /// Its own precedence, and the least that an operator in its right operand may have.
    #[inline]
    pub fn precedence(self) -> (Precedence, Precedence) {
        use Precedence as P;
        match self {
            Self::Or => (P::Or, P::And),
            Self::And => (P::And, P::Comparison),
            Self::Compare(_) => (P::Comparison, P::Assignment),
            Self::ShiftLeft | Self::ShiftRight => (P::Shift, P::Sum),
            Self::Add | Self::Subtract => (P::Sum, P::Product),
            Self::Multiply | Self::Divide | Self::Remainder => (P::Product, P::Power),
            Self::Power => (P::Power, P::Power),
            Self::Places => (P::Places, P::Places),
        }
    }
}
