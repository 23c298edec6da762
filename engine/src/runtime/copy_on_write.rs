//! A copy-on-write vector.

use std::mem;
use std::sync::Arc;

use super::slot::seldom;

/// The variant says whether it is the only owner. `Arc::make_mut` would find that out with an
/// atomic operation on every write.
#[derive(Clone, Debug)]
pub(super) enum CopyOnWrite<T> {
    Owned(Vec<T>),
    Shared(Arc<Vec<T>>),
}

impl<T> Default for CopyOnWrite<T> {
    fn default() -> Self {
        Self::Owned(Vec::new())
    }
}

impl<T: Clone> CopyOnWrite<T> {
    #[inline(always)]
    pub fn items(&self) -> &[T] {
        match self {
            Self::Owned(items) => items,
            Self::Shared(items) => {
                seldom();
                items
            }
        }
    }

    #[inline(always)]
    pub fn owned_mut(&mut self) -> Option<&mut Vec<T>> {
        match self {
            Self::Owned(items) => Some(items),
            Self::Shared(_) => None,
        }
    }

    /// Makes it owned and long enough for `index`, and adds the memory allocated to `bytes`.
    pub fn make_mut(&mut self, index: usize, fill: T, bytes: &mut usize) -> &mut [T] {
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
            Self::Owned(items) => items,
            Self::Shared(_) => unreachable!("it was made owned just above"),
        }
    }

    pub fn share(&mut self) {
        if let Some(items) = self.owned_mut().filter(|items| !items.is_empty()) {
            *self = Self::Shared(Arc::new(mem::take(items)));
        }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        std::ptr::eq(self.items(), other.items())
            || self.items().is_empty() && other.items().is_empty()
    }

    pub fn bytes(&self, item_bytes: impl Fn(&T) -> usize) -> usize {
        let total = size_of_val(self.items()) + self.items().iter().map(item_bytes).sum::<usize>();
        match self {
            Self::Owned(_) => total,
            Self::Shared(items) => total / Arc::strong_count(items),
        }
    }
}
