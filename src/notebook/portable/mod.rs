//! Keeps a notebook's file a program that any GNU bc runs. See docs/portability.md.
//!
//! All that the user's libraries define runs before the first cell, so that using one more name
//! runs nothing again. The file gets only the part that the cells need.

mod built_in;
mod catalog;
mod libraries;
mod merge;
mod needs;
mod obstacles;
mod subject;
mod summary;
mod usage;

pub(super) use catalog::Catalog;
pub(super) use libraries::Libraries;
pub(super) use merge::{on_opening, with_new_text};
pub use obstacles::{Obstacle, Site};
pub(super) use subject::Subject;
pub use summary::Portability;
pub(super) use usage::Usages;
