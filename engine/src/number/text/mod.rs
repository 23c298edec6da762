//! Numbers from text and to text.

mod decimal;
mod format;
mod parse;

pub(crate) use format::Notation;
pub use parse::InvalidNumber;
pub(crate) use parse::{DigitRule, Numeral, digit_value, sign_length};
