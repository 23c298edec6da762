//! One array: sparse, in pages, and copied page by page only when a copy is written to.

use std::borrow::Cow;

use triomphe::Arc;

use super::copy_on_write::CopyOnWrite;
use super::shadow::Doubt;
use super::slot::Slot;
use crate::number::Number;

/// The highest index, as in GNU bc.
pub(crate) const HIGHEST_INDEX: usize = 16_777_215;

pub(super) const PAGE_LENGTH: usize = 256;

/// Most arrays hold small whole numbers. As bare words they take a third of the memory and cache.
#[derive(Clone, Debug)]
pub(super) enum Page {
    Words(CopyOnWrite<i64>),
    Slots(CopyOnWrite<Slot>),
}

impl Default for Page {
    fn default() -> Self {
        Self::Words(CopyOnWrite::default())
    }
}

impl Page {
    /// Makes room up to `last`, and counts the memory that it takes in `bytes`.
    fn set(&mut self, offset: usize, last: usize, value: Slot, bytes: &mut usize) {
        match (&mut *self, value.word()) {
            (Self::Words(words), Some(word)) => words.make_mut(last, 0, bytes)[offset] = word,
            (Self::Slots(slots), _) => slots.make_mut(last, Slot::ZERO, bytes)[offset] = value,
            (Self::Words(words), None) => {
                let slots: Vec<Slot> =
                    words.items().iter().map(|&word| Number::word(word).into()).collect();
                *bytes += size_of_val(slots.as_slice());
                *self = Self::Slots(CopyOnWrite::Owned(slots));
                self.set(offset, last, value, bytes);
            }
        }
    }

    fn share(&mut self) {
        match self {
            Self::Words(words) => words.share(),
            Self::Slots(slots) => slots.share(),
        }
    }

    /// Returns the element: `Ok` for a bare word, and `Err` with its slot for anything else.
    #[inline(always)]
    pub fn find(&self, offset: usize) -> Result<i64, &Slot> {
        match self {
            Self::Words(words) => Ok(words.items().get(offset).copied().unwrap_or(0)),
            Self::Slots(slots) => slots.items().get(offset).map_or(Ok(0), Err),
        }
    }

    #[inline(always)]
    fn own_slots(&mut self) -> Option<&mut [Slot]> {
        match self {
            Self::Slots(slots) => slots.owned_mut().map(|slots| &mut slots[..]),
            Self::Words(_) => None,
        }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Words(own), Self::Words(other)) => own.is_same(other),
            (Self::Slots(own), Self::Slots(other)) => own.is_same(other),
            _ => false,
        }
    }

    pub fn unshared_bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Words(words) => size_of_val(words.items()),
                Self::Slots(slots) => slots.items().iter().map(Slot::unshared_bytes).sum(),
            }
    }

    fn heap_bytes(&self) -> usize {
        match self {
            Self::Words(words) => words.bytes(|_| 0),
            Self::Slots(slots) => slots.bytes(Slot::heap_bytes),
        }
    }
}

/// After [`Array::share`], cloning it takes constant time and memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct Array {
    pages: CopyOnWrite<Page>,
    length: usize,
    /// In a proof: why no element has a known true value, as any of them may have been written.
    pub doubt: Option<Arc<Doubt>>,
}

impl Array {
    pub(super) fn of_pages(pages: Vec<Page>, length: usize, doubt: Option<Arc<Doubt>>) -> Self {
        Self { pages: CopyOnWrite::Owned(pages), length, doubt }
    }

    #[inline(always)]
    pub(super) fn pages(&self) -> &[Page] {
        self.pages.items()
    }

    /// One past the highest index in use.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    fn find(&self, index: usize) -> Result<i64, &Slot> {
        self.pages().get(index / PAGE_LENGTH).map_or(Ok(0), |page| page.find(index % PAGE_LENGTH))
    }

    pub fn get(&self, index: usize) -> Cow<'_, Slot> {
        self.find(index).map_or_else(Cow::Borrowed, |word| Cow::Owned(Number::word(word).into()))
    }

    #[inline(always)]
    pub fn load(&self, index: usize, target: &mut Slot) {
        match self.find(index) {
            Ok(word) => target.set_word(word),
            Err(slot) => target.assign(slot),
        }
    }

    /// Assigns, unless that needs an allocation.
    #[inline(always)]
    pub fn try_set(&mut self, index: usize, value: &Slot) -> Option<()> {
        let offset = index % PAGE_LENGTH;
        match self.pages.owned_mut()?.get_mut(index / PAGE_LENGTH)? {
            Page::Words(words) => *words.owned_mut()?.get_mut(offset)? = value.word()?,
            Page::Slots(slots) => slots.owned_mut()?.get_mut(offset)?.assign(value),
        }
        self.extend_to(index);
        Some(())
    }

    /// The pages, if no copy of the array shares their table and the `highest` index is in use.
    #[inline(always)]
    fn own_pages(&mut self, highest: usize) -> Option<&mut [Page]> {
        self.pages.owned_mut().filter(|_| highest < self.length).map(|pages| &mut pages[..])
    }

    /// An element that is a bare word, unless a copy of the array shares it.
    #[inline(always)]
    pub fn own_word(&mut self, index: usize) -> Option<&mut i64> {
        match self.own_pages(index)?.get_mut(index / PAGE_LENGTH)? {
            Page::Words(words) => words.owned_mut()?.get_mut(index % PAGE_LENGTH),
            Page::Slots(_) => None,
        }
    }

    /// The slot of an element, if it has one that no copy of the array shares.
    #[inline(always)]
    pub fn own_slot(&mut self, index: usize) -> Option<&mut Slot> {
        let page = self.own_pages(index)?.get_mut(index / PAGE_LENGTH)?;
        page.own_slots()?.get_mut(index % PAGE_LENGTH)
    }

    /// As [`Self::own_slot`], for two different elements.
    #[inline(always)]
    pub fn own_pair(&mut self, one: usize, other: usize) -> Option<[&mut Slot; 2]> {
        let pages = self.own_pages(one.max(other))?;
        let offsets = [one % PAGE_LENGTH, other % PAGE_LENGTH];
        if one / PAGE_LENGTH == other / PAGE_LENGTH {
            return pages.get_mut(one / PAGE_LENGTH)?.own_slots()?.get_disjoint_mut(offsets).ok();
        }
        let [one, other] = pages.get_disjoint_mut([one / PAGE_LENGTH, other / PAGE_LENGTH]).ok()?;
        Some([one.own_slots()?.get_mut(offsets[0])?, other.own_slots()?.get_mut(offsets[1])?])
    }

    /// Assigns, and returns the bytes allocated.
    pub fn set(&mut self, index: usize, value: Slot) -> usize {
        let mut bytes = 0;
        let (page_number, offset) = (index / PAGE_LENGTH, index % PAGE_LENGTH);
        // An array that is being filled in order will need the whole page.
        let is_filling = page_number > 0 && index < self.length + PAGE_LENGTH;
        let page = &mut self.pages.make_mut(page_number, Page::default(), &mut bytes)[page_number];
        page.set(offset, if is_filling { PAGE_LENGTH - 1 } else { offset }, value, &mut bytes);
        self.extend_to(index);
        bytes
    }

    #[inline(always)]
    pub fn extend_to(&mut self, index: usize) {
        self.length = self.length.max(index + 1);
    }

    pub fn share(&mut self) -> &Self {
        if let Some(pages) = self.pages.owned_mut() {
            pages.iter_mut().for_each(Page::share);
            self.pages.share();
        }
        self
    }

    pub fn heap_bytes(&self) -> usize {
        self.pages.bytes(Page::heap_bytes)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;
    use crate::number::tests::{number, seeded};

    fn write() -> impl Strategy<Value = (usize, Number, bool)> {
        let index = (0..4usize, 0..3usize)
            .prop_map(|(page, offset)| (page * PAGE_LENGTH + offset).saturating_sub(1));
        (index, prop_oneof![3 => any::<i64>().prop_map(Number::from), 1 => number()], any::<bool>())
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, ..seeded() })]

        #[test]
        fn an_array_and_its_earlier_copies_hold_what_plain_maps_do(writes in prop::collection::vec(write(), 1..24)) {
            let (mut array, mut map, mut copies) = (Array::default(), BTreeMap::new(), Vec::new());
            for (index, number, is_copied) in writes {
                let value = Slot::from(number);
                if array.try_set(index, &value).is_none() {
                    array.set(index, value.clone());
                }
                map.insert(index, value);
                copies.extend(is_copied.then(|| (array.share().clone(), map.clone())));
            }
            for (copy, held) in copies.iter().chain([&(array.clone(), map.clone())]) {
                prop_assert_eq!(Some(copy.len() - 1), held.keys().last().copied());
                prop_assert!((0..4 * PAGE_LENGTH).all(|index| *copy.get(index) == *held.get(&index).unwrap_or(&Slot::ZERO)));
            }
        }
    }
}
