//! What the editor knows about bc text. All of it comes from the engine's lexer.

pub mod completion;
pub mod highlight;
pub mod names;
pub mod rename;
pub mod search;
pub mod signature;
pub mod structure;
