//! What the editor knows about a cell's text. All of it comes from the engine's analysis.

pub mod completion;
pub mod highlight;
pub mod indentation;
pub mod rename;
pub mod search;
pub mod signature;
mod units;
