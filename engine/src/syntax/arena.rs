//! Storage for the nodes of a tree. It is emptied and reused, so parsing a line allocates nothing.

use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::Index;

/// A node in an [`Arena`]: its index plus one.
pub(crate) struct Id<T>(NonZeroU32, PhantomData<T>);

/// Nodes in order. Each links to the next, so a list needs no memory of its own.
pub(crate) type List<T> = Option<Id<T>>;

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

pub(crate) struct Arena<T>(Vec<(T, List<T>)>);

/// A list that is being built.
pub(super) struct ListBuilder<T> {
    pub first: List<T>,
    last: List<T>,
}

impl<T> ListBuilder<T> {
    pub const EMPTY: Self = Self { first: None, last: None };
}

impl<T> Arena<T> {
    pub(super) const EMPTY: Self = Self(Vec::new());

    #[inline(always)]
    pub(super) fn add(&mut self, node: T) -> Id<T> {
        if self.0.len() == self.0.capacity() {
            // Doubling a large arena could ask for gigabytes that are never used.
            self.0.reserve_exact(16.max(self.0.len() / 4));
        }
        let id = Id(NonZeroU32::MIN.saturating_add(self.0.len() as u32), PhantomData);
        self.0.push((node, None));
        id
    }

    /// Puts `id`, which is in no list yet, at the end of `list`.
    #[inline(always)]
    pub(super) fn append(&mut self, list: &mut ListBuilder<T>, id: Id<T>) {
        match list.last.replace(id) {
            Some(last) => self.0[last.0.get() as usize - 1].1 = Some(id),
            None => list.first = Some(id),
        }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.0[id.0.get() as usize - 1].0
    }

    /// The nodes that follow `id` in its list.
    #[inline(always)]
    pub fn after(&self, id: Id<T>) -> List<T> {
        self.0[id.0.get() as usize - 1].1
    }

    #[inline(always)]
    pub fn iter(&self, mut list: List<T>) -> impl Iterator<Item = &T> + Clone {
        std::iter::from_fn(move || {
            let (node, rest) = &self.0[list?.0.get() as usize - 1];
            list = *rest;
            Some(node)
        })
    }

    /// Every node, in no particular order.
    pub fn all(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(node, _)| node)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Empties it, and frees the memory of an unusually large tree.
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.0.clear();
        if self.0.capacity() > 1 << 16 {
            self.0 = Vec::new();
        }
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.0.get() as usize - 1].0
    }
}
