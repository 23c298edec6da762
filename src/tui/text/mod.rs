//! Prepares text for the screen: escapes, measures, wraps and paints it.

pub mod glyph;
pub mod number;
pub mod paint;
pub mod path;
mod phrases;
pub mod run;
pub mod wrap;

pub use glyph::{cut, width};
pub use phrases::{age, count, one_line};
