//! Numbers as people write them. Everyday notation and pasted data both read them here, so a text
//! means the same typed as pasted.
//!
//! A [`Figure`] is digits with their separators and exponent. An [`Amount`] is a figure with its
//! sign, and its [`Currency`] or percent sign.

mod amount;
mod characters;
mod currency;
mod figure;

pub use amount::Amount;
pub use characters::{is_invisible, plain_character};
pub(crate) use characters::{subscript, superscript};
pub use currency::Currency;
pub use figure::{DecimalMark, Figure, Scan};
