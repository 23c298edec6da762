//! Prepares text for the screen: escapes, measures, wraps and paints it.

pub mod glyph;
pub mod number;
mod outcome;
pub mod paint;
pub mod path;
mod phrases;
pub mod wrap;

pub use glyph::{cut, width};
pub use outcome::outcome;
pub use phrases::{age, count, one_line};
