//! An array as a snapshot keeps it.
//!
//! A running array has a flat table of pages, which is quick to index. Here the table is a tree, so
//! that the next snapshot copies only the paths to the pages that changed.

use std::borrow::Cow;

use rpds::VectorSync;
use triomphe::Arc;

use super::Footprint;
use crate::number::Number;
use crate::runtime::array::{Array, PAGE_LENGTH, Page};
use crate::runtime::shadow::Doubt;
use crate::runtime::slot::Slot;

#[derive(Clone, Debug, Default)]
pub(crate) struct SavedArray {
    pages: VectorSync<Page>,
    length: usize,
    doubt: Option<Arc<Doubt>>,
}

impl SavedArray {
    /// `array` as it is now, sharing all that it can with `self`; `None` if it has not changed.
    pub(super) fn updated(&self, array: &mut Array, footprint: &mut Footprint) -> Option<Self> {
        let mut pages = self.pages.clone();
        let mut has_changed = array.len() != self.length || array.pages().len() != pages.len();
        while pages.len() > array.pages().len() {
            footprint.replace(pages.last().map(Page::unshared_bytes), 0);
            pages.drop_last_mut();
        }
        let mut old_pages = self.pages.iter();
        for (number, new) in array.share().pages().iter().enumerate() {
            let old = old_pages.next();
            match old {
                Some(old) if old.is_same(new) => continue,
                Some(_) => has_changed |= pages.set_mut(number, new.clone()),
                None => pages.push_back_mut(new.clone()),
            }
            footprint.replace(old.map(Page::unshared_bytes), new.unshared_bytes());
        }
        let (length, doubt) = (array.len(), array.doubt.clone());
        (has_changed || doubt != self.doubt).then_some(Self { pages, length, doubt })
    }

    pub(super) fn restore(&self) -> Array {
        Array::of_pages(self.pages.iter().cloned().collect(), self.length, self.doubt.clone())
    }
}

/// A view of an array of either kind.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Elements<'a> {
    Running(&'a Array),
    Saved(&'a SavedArray),
}

impl<'a> Elements<'a> {
    pub fn len(self) -> usize {
        match self {
            Self::Running(array) => array.len(),
            Self::Saved(array) => array.length,
        }
    }

    /// See [`Array::doubt`].
    pub fn doubt(self) -> Option<&'a Arc<Doubt>> {
        match self {
            Self::Running(array) => array.doubt.as_ref(),
            Self::Saved(array) => array.doubt.as_ref(),
        }
    }

    fn page(self, number: usize) -> Option<&'a Page> {
        match self {
            Self::Running(array) => array.pages().get(number),
            Self::Saved(array) => array.pages.get(number),
        }
    }

    pub fn get(self, index: usize) -> Cow<'a, Slot> {
        let page = self.page(index / PAGE_LENGTH);
        let found = page.map_or(Ok(0), |page| page.find(index % PAGE_LENGTH));
        found.map_or_else(Cow::Borrowed, |word| Cow::Owned(Number::word(word).into()))
    }
}

impl PartialEq for Elements<'_> {
    fn eq(&self, other: &Self) -> bool {
        let is_shared = |number: usize| match (self.page(number), other.page(number)) {
            (Some(own), Some(other)) => own.is_same(other),
            (own, other) => own.is_none() && other.is_none(),
        };
        let has_equal_page = |start: usize| {
            is_shared(start / PAGE_LENGTH)
                || (start..start + PAGE_LENGTH).all(|at| self.get(at) == other.get(at))
        };
        matches!((*self, *other), (Self::Saved(own), Self::Saved(other)) if std::ptr::eq(own, other))
            || self.len() == other.len() && (0..self.len()).step_by(PAGE_LENGTH).all(has_equal_page)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_later_snapshot_shares_the_table_entries_of_the_pages_that_did_not_change() {
        let mut array = Array::default();
        for page in 0..100 {
            array.set(page * PAGE_LENGTH, Number::ONE.into());
        }
        let footprint = &mut Footprint::default();
        let earlier = SavedArray::default().updated(&mut array, footprint).unwrap();
        assert!(earlier.updated(&mut array, footprint).is_none());
        array.set(7 * PAGE_LENGTH, Slot::ZERO);
        let later = earlier.updated(&mut array, footprint).unwrap();
        let is_copied = |&page: &usize| !std::ptr::eq(&earlier.pages[page], &later.pages[page]);
        assert_eq!((0..100).filter(is_copied).collect::<Vec<_>>(), [7]);
        assert_ne!(Elements::Saved(&earlier), Elements::Running(&array));
        assert_eq!(Elements::Saved(&later), Elements::Running(&array));
        assert_eq!(Elements::Running(&later.restore()), Elements::Running(&array));

        let emptied = later.updated(&mut Array::default(), footprint).unwrap();
        assert_eq!(*Elements::Saved(&emptied).get(0), Slot::ZERO);
    }
}
