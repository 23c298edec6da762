//! The operators, and how tightly each binds.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOperator {
    Negate,
    Not,
    /// `$`
    Truncate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    /// `@`
    Places,
    ShiftLeft,
    ShiftRight,
    Compare(Relation),
    And,
    Or,
    // Only everyday notation has the rest.
    BitAnd,
    BitOr,
    BitXor,
    /// `mod`
    Modulo,
    /// The product in `2pi`.
    Juxtapose,
    /// The sum in `6 ft 2 in`.
    Compound,
    /// `15% of 80`
    Of,
    On,
    Off,
    /// `20 as % of 80`
    ShareOf,
    Choose,
    /// `5 nPr 2`
    Arrange,
    /// `and`, which is bitwise on bits.
    WordAnd,
    WordOr,
}

/// Each value has a bit for every ordering under which it holds: less, equal, greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Less = 0b001,
    Equal = 0b010,
    LessOrEqual = 0b011,
    Greater = 0b100,
    NotEqual = 0b101,
    GreaterOrEqual = 0b110,
}

impl Relation {
    #[inline(always)]
    pub fn holds(self, ordering: Ordering) -> bool {
        self as u8 >> (ordering as i8 + 1) & 1 == 1
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::Equal => Self::NotEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterOrEqual => Self::Less,
        }
    }
}

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Or,
    And,
    Comparison,
    Assignment,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Choice,
    Power,
    Places,
    Unary,
    /// Of an expression in parentheses.
    Enclosed,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add | Self::Compound => "+",
            Self::Subtract => "-",
            Self::Multiply | Self::Juxtapose | Self::Of | Self::On | Self::Off => "*",
            Self::Divide | Self::ShareOf => "/",
            Self::Remainder => "%",
            Self::Power => "^",
            Self::Places => "@",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
            Self::Compare(Relation::Less) => "<",
            Self::Compare(Relation::LessOrEqual) => "<=",
            Self::Compare(Relation::Equal) => "==",
            Self::Compare(Relation::NotEqual) => "!=",
            Self::Compare(Relation::GreaterOrEqual) => ">=",
            Self::Compare(Relation::Greater) => ">",
            Self::And | Self::WordAnd => "&&",
            Self::Or | Self::WordOr => "||",
            Self::BitAnd => "&",
            Self::BitOr => "|",
            Self::BitXor => "xor",
            Self::Modulo => "mod",
            Self::Choose => "nCr",
            Self::Arrange => "nPr",
        }
    }

    /// Returns its precedence, and the minimum precedence of an operator in its right operand.
    pub fn precedence(self) -> (Precedence, Precedence) {
        use Precedence as P;
        match self {
            Self::Or | Self::WordOr => (P::Or, P::And),
            Self::And | Self::WordAnd => (P::And, P::Comparison),
            Self::Compare(_) => (P::Comparison, P::Assignment),
            Self::BitOr | Self::ShareOf => (P::BitOr, P::BitXor),
            Self::BitXor => (P::BitXor, P::BitAnd),
            Self::BitAnd => (P::BitAnd, P::Shift),
            Self::Modulo | Self::Juxtapose | Self::Of | Self::On | Self::Off => {
                (P::Product, P::Choice)
            }
            Self::Choose | Self::Arrange => (P::Choice, P::Power),
            Self::Compound => (P::Unary, P::Unary),
            Self::ShiftLeft | Self::ShiftRight => (P::Shift, P::Sum),
            Self::Add | Self::Subtract => (P::Sum, P::Product),
            Self::Multiply | Self::Divide | Self::Remainder => (P::Product, P::Choice),
            Self::Power => (P::Power, P::Power),
            Self::Places => (P::Places, P::Places),
        }
    }
}
