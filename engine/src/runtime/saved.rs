//! The stack of values that the active calls have taken out of registers.

use std::mem;

use super::Machine;
use super::fault::Fallible;
use super::slot::{Slot, seldom};
use crate::bytecode::Register;

/// A register, and the word that it held.
#[derive(Clone, Copy, Default)]
struct Entry {
    register: Register,
    /// If not, what it held is in `others`.
    is_word: bool,
    word: i64,
}

#[derive(Default)]
pub(crate) struct SavedValues {
    /// Those from `depth` on are not in use.
    entries: Vec<Entry>,
    depth: usize,
    others: Vec<Slot>,
}

impl SavedValues {
    #[inline(always)]
    pub fn has_room(&self, count: usize) -> bool {
        self.depth + count <= self.entries.len()
    }

    /// Saves each of `displaced` in turn, and gives it the value of its source, or else 0. There must
    /// be room.
    #[inline(always)]
    pub fn save(&mut self, registers: &mut [Slot], displaced: &[Register], sources: &[Register]) {
        let entries = &mut self.entries[self.depth..self.depth + displaced.len()];
        self.depth += displaced.len();
        for (index, (entry, &register)) in entries.iter_mut().zip(displaced).enumerate() {
            let new = sources.get(index).map_or(Some(0), |source| registers[source.index()].word());
            if let Some(new) = new
                && let Some(held) = registers[register.index()].word_mut()
            {
                *entry = Entry { register, is_word: true, word: mem::replace(held, new) };
            } else {
                seldom();
                *entry = Entry { register, is_word: false, word: 0 };
                save_other(&mut self.others, registers, register, sources.get(index));
            }
        }
    }

    /// Puts back the last `count` values that were saved.
    #[inline(always)]
    pub fn restore(&mut self, registers: &mut [Slot], count: usize) {
        let end = self.depth;
        self.depth -= count;
        for entry in self.entries[self.depth..end].iter().rev() {
            let slot = &mut registers[entry.register.index()];
            if entry.is_word {
                slot.set_word(entry.word);
            } else {
                seldom();
                restore_other(&mut self.others, slot);
            }
        }
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(self.entries.as_slice())
            + self.others.capacity() * size_of::<Slot>()
            + self.others.iter().map(Slot::heap_bytes).sum::<usize>()
    }

    /// Gives back the memory of a deep recursion that has ended.
    pub fn shrink(&mut self) {
        const KEPT_ENTRIES: usize = 1 << 16;
        if self.depth == 0 && self.entries.len() > KEPT_ENTRIES {
            *self = Self::default();
        }
    }
}

#[inline(never)]
fn save_other(
    others: &mut Vec<Slot>,
    registers: &mut [Slot],
    register: Register,
    source: Option<&Register>,
) {
    if others.len() == others.capacity() {
        others.reserve_exact((others.len() / 4).max(16));
    }
    others.push(mem::replace(&mut registers[register.index()], Slot::ZERO));
    match (source, others.last()) {
        (Some(&source), Some(own)) if source == register => registers[register.index()].assign(own),
        (Some(&source), _) => Slot::copy(registers, register, source),
        (None, _) => {}
    }
}

#[inline(never)]
fn restore_other(others: &mut Vec<Slot>, slot: &mut Slot) {
    slot.set_with(|| others.pop().unwrap_or_default());
}

impl Machine {
    /// Makes sure that `count` more values can be saved, within the memory limit.
    #[inline(always)]
    pub fn make_room(&mut self, count: usize) -> Fallible {
        if self.saved.has_room(count) { Ok(()) } else { self.grow_saved(count) }
    }

    #[cold]
    fn grow_saved(&mut self, count: usize) -> Fallible {
        let more = count.max(self.saved.depth / 4).max(64);
        self.charge(more * (size_of::<Entry>() + size_of::<Slot>()))?;
        self.saved.entries.reserve_exact(more);
        self.saved.entries.resize(self.saved.entries.len() + more, Entry::default());
        Ok(())
    }
}
