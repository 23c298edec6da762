//! What only bcnb's own notebook needs of the engine. **This is no part of the stable interface**:
//! anything here may change or go in any release.

pub use crate::bytecode::closest;
pub use crate::diagnostic::{Mistake, fix};
pub use crate::number::written::{
    Amount, Currency, DecimalMark, Figure, Scan, is_invisible, plain_character,
};
pub use crate::runtime::Footprint;
pub use crate::session::{Proof, Truth, Unchecked, footprint};
pub use crate::step::{Event, Step};
pub use crate::units::{Term, constant_terms, unit_terms};

pub mod analysis {
    pub use crate::analysis::*;
}
pub use crate::library::ALIAS_PREFIX;
pub use crate::notation::{
    Comma, Date, Digits, Dressed, Kind, PASTED_DATA, Scope, Translation, translate,
    translate_expression,
};
