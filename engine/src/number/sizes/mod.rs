//! Integer arithmetic in four sizes. Each does a [`Step`](super::rules::Step) and knows no scale rule.
//!
//! All but `big` give `None` when a value outgrows them or a divisor is zero, and leave the step
//! to the next size.

pub(super) mod big;
mod inline;
mod stack;
pub(super) mod word;

pub(crate) use inline::Inline;
pub(crate) use stack::OnStack;
pub(super) use stack::StackOperand;
