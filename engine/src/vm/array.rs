//! One array: sparse, in pages, and copied page by page only when a copy is written to.

use std::mem;
use std::sync::Arc;

use super::Slot;

/// The highest index, as in GNU bc.
pub(crate) const HIGHEST_INDEX: usize = 16_777_215;

const PAGE_LENGTH: usize = 256;

static UNTOUCHED: Slot = Slot::ZERO;

/// Copy-on-write that knows when it is the only owner. `Arc::make_mut` would find that out with an
/// atomic operation on every write.
#[derive(Clone, Debug)]
enum Sharable<T> {
    Owned(Vec<T>),
    Shared(Arc<Vec<T>>),
}

impl<T> Default for Sharable<T> {
    fn default() -> Self {
        Self::Owned(Vec::new())
    }
}

impl<T: Clone> Sharable<T> {
    #[inline(always)]
    fn items(&self) -> &[T] {
        match self {
            Self::Owned(items) => items,
            Self::Shared(items) => items,
        }
    }

    #[inline(always)]
    fn owned_mut(&mut self) -> Option<&mut Vec<T>> {
        match self {
            Self::Owned(items) => Some(items),
            Self::Shared(_) => None,
        }
    }

    /// The item at `index`, after whatever copying and growing that takes, counted in `bytes`.
    fn make_mut(&mut self, index: usize, fill: T, bytes: &mut usize) -> &mut T {
        let mut items = match mem::take(self) {
            Self::Owned(items) => items,
            Self::Shared(items) => {
                *bytes += size_of_val(items.as_slice());
                Arc::unwrap_or_clone(items)
            }
        };
        if index >= items.len() {
            let length = (index + 1).next_power_of_two().max(4);
            *bytes += (length - items.len()) * size_of::<T>();
            items.reserve_exact(length - items.len());
            items.resize(length, fill);
        }
        *self = Self::Owned(items);
        match self {
            Self::Owned(items) => &mut items[index],
            Self::Shared(_) => unreachable!("it was made owned just above"),
        }
    }

    fn share(&mut self) {
        if let Some(items) = self.owned_mut().filter(|items| !items.is_empty()) {
            *self = Self::Shared(Arc::new(mem::take(items)));
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        std::ptr::eq(self.items(), other.items())
            || self.items().is_empty() && other.items().is_empty()
    }

    fn bytes(&self, item_bytes: impl Fn(&T) -> usize) -> usize {
        let total = size_of_val(self.items()) + self.items().iter().map(item_bytes).sum::<usize>();
        match self {
            Self::Owned(_) => total,
            Self::Shared(items) => total / Arc::strong_count(items),
        }
    }
}

/// Clone it after [`Array::share`], and the clone takes no time or memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct Array {
    pages: Sharable<Sharable<Slot>>,
    length: usize,
}

impl Array {
    /// One past the highest index in use.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &Slot {
        let page = self.pages.items().get(index / PAGE_LENGTH);
        page.and_then(|page| page.items().get(index % PAGE_LENGTH)).unwrap_or(&UNTOUCHED)
    }

    /// The element to assign to, if that takes no memory.
    #[inline(always)]
    pub fn ready_mut(&mut self, index: usize) -> Option<&mut Slot> {
        let page = self.pages.owned_mut()?.get_mut(index / PAGE_LENGTH)?;
        let element = page.owned_mut()?.get_mut(index % PAGE_LENGTH)?;
        self.length = self.length.max(index + 1);
        Some(element)
    }

    /// Assigns, and gives the bytes that it took.
    pub fn set(&mut self, index: usize, value: Slot) -> usize {
        let mut bytes = 0;
        let page_number = index / PAGE_LENGTH;
        let page = self.pages.make_mut(page_number, Sharable::default(), &mut bytes);
        // An array that has come this far in order will fill the page, so it gets it whole.
        if page_number > 0 && index < self.length + PAGE_LENGTH {
            page.make_mut(PAGE_LENGTH - 1, Slot::ZERO, &mut bytes);
        }
        *page.make_mut(index % PAGE_LENGTH, Slot::ZERO, &mut bytes) = value;
        self.extend_to(index);
        bytes
    }

    pub fn extend_to(&mut self, index: usize) {
        self.length = self.length.max(index + 1);
    }

    pub fn share(&mut self) -> &Self {
        if let Some(pages) = self.pages.owned_mut() {
            pages.iter_mut().for_each(Sharable::share);
            self.pages.share();
        }
        self
    }

    /// Whether the two are one array, shared.
    pub fn is_same(&self, other: &Self) -> bool {
        self.length == other.length && self.pages.is_same(&other.pages)
    }

    pub fn heap_bytes(&self) -> usize {
        self.pages.bytes(|page| page.bytes(Slot::heap_bytes))
    }
}

impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        let is_shared =
            |number: usize| match (self.pages.items().get(number), other.pages.items().get(number))
            {
                (Some(own), Some(other)) => own.is_same(other),
                (own, other) => own.is_none() && other.is_none(),
            };
        let has_equal_page = |start: usize| {
            is_shared(start / PAGE_LENGTH)
                || (start..start + PAGE_LENGTH).all(|at| self.get(at) == other.get(at))
        };
        self.is_same(other)
            || self.length == other.length
                && (0..self.length).step_by(PAGE_LENGTH).all(has_equal_page)
    }
}
