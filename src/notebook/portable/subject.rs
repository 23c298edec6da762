//! The open notebook, as the rest of this folder sees it.

use bcnb_engine::Options;

use super::{Catalog, Libraries, Usages};
use crate::notebook::Document;
use crate::notebook::runner::Runner;

/// The parts of an open notebook that its portability depends on.
pub struct Subject<'a> {
    pub document: &'a Document,
    pub flags: &'a Options,
    pub is_modified: bool,
    pub runner: &'a Runner,
    /// What runs before the first cell.
    pub catalog: &'a Catalog,
    pub libraries: &'a Libraries,
    pub usages: &'a Usages,
}
