//! The stack of values that the active calls have taken out of registers.

use super::Machine;
use super::fault::Fallible;
use super::slot::Slot;

/// The slots above `depth` are kept, holding words, so that saving a word is one store.
#[derive(Default)]
pub(crate) struct SavedValues {
    slots: Vec<Slot>,
    depth: usize,
}

impl SavedValues {
    #[inline(always)]
    pub fn push(&mut self, count: usize) -> &mut [Slot] {
        self.depth += count;
        &mut self.slots[self.depth - count..self.depth]
    }

    #[inline(always)]
    pub fn pop(&mut self, count: usize) -> &mut [Slot] {
        self.depth -= count;
        &mut self.slots[self.depth..self.depth + count]
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(self.slots.as_slice())
            + self.slots[..self.depth].iter().map(Slot::heap_bytes).sum::<usize>()
    }

    /// Gives back the memory of a deep recursion that has ended.
    pub fn shrink(&mut self) {
        const KEPT_SLOTS: usize = 1 << 16;
        if self.depth == 0 && self.slots.len() > KEPT_SLOTS {
            self.slots = Vec::new();
        }
    }
}

impl Machine {
    /// Makes sure that `slots` more values can be saved, within the memory limit.
    #[inline(always)]
    pub fn make_room(&mut self, slots: usize) -> Fallible {
        if self.saved.slots.len() - self.saved.depth >= slots {
            Ok(())
        } else {
            self.grow_saved(slots)
        }
    }

    #[cold]
    fn grow_saved(&mut self, slots: usize) -> Fallible {
        let more = slots.max(self.saved.depth / 4).max(64);
        self.charge(more * size_of::<Slot>())?;
        self.saved.slots.reserve_exact(more);
        self.saved.slots.resize(self.saved.slots.len() + more, Slot::ZERO);
        Ok(())
    }
}
