//! Decimal numbers: an integer count of units, and a scale that says where the point is.
//!
//! `rules` turns an operator and two scales into a step of integer arithmetic, and `sizes` does
//! that step on integers of one size each. `arithmetic` picks the smallest size that has room.
//! `long` has the algorithms for long integers, and `written` reads numbers as people write them.
//! `real` has the true values that proofs work with.

mod arithmetic;
mod ball;
pub(crate) mod effort;
mod limbs;
pub(crate) mod long;
mod multiplier;
mod power;
mod public;
pub(crate) mod real;
mod rules;
mod sizes;
mod tens;
mod text;
mod value;
pub(crate) mod written;

pub use arithmetic::MathError;
pub(crate) use arithmetic::{Arithmetic, DEFAULT_DIGIT_LIMIT, MathResult, Site};
pub(crate) use ball::{Ball, Cut};
pub use long::set_thread_limit;
pub(crate) use multiplier::Multiplier;
pub use public::{NotAnInteger, Rounding};
pub(crate) use rules::{ArithmeticQuirks, Operation};
pub(crate) use sizes::{Inline, OnStack};
pub(crate) use tens::{LOG10_2, power_of_ten, shift_down, shift_up};
pub use text::InvalidNumber;
pub(crate) use text::{DigitRule, Notation, Numeral, digit_value, sign_length};
pub use value::Number;

#[cfg(test)]
pub(crate) mod tests;
