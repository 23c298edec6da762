//! The stack of values that the active calls have taken out of registers.

use std::mem;

use super::Machine;
use super::fault::Fallible;
use super::slot::{Slot, seldom};
use crate::bytecode::Register;
use crate::number::Number;

/// A register whose value is to be saved, and the register whose value it gets instead.
#[derive(Clone, Copy)]
pub(crate) struct Displacement {
    pub register: Register,
    pub source: Register,
}

/// A register, and what it held.
#[derive(Clone, Copy, Default)]
struct Entry {
    register: Register,
    held: Held,
    word: i64,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Held {
    #[default]
    Word,
    Nothing,
    /// It is in `others`.
    Other,
}

#[derive(Default)]
pub(crate) struct SavedValues {
    /// Those from `depth` on are not in use.
    entries: Vec<Entry>,
    depth: usize,
    others: Vec<Slot>,
}

impl SavedValues {
    /// Makes each of the displacements in turn. Gives `None`, with nothing changed, if there is no room.
    #[inline(always)]
    pub fn save(&mut self, registers: &mut [Slot], displacements: &[Displacement]) -> Option<()> {
        let entries = self.entries.get_mut(self.depth..self.depth + displacements.len())?;
        self.depth += displacements.len();
        for (entry, &Displacement { register, source }) in entries.iter_mut().zip(displacements) {
            if let Some(new) = registers[source.index()].word()
                && let Some(held) = registers[register.index()].word_mut()
            {
                *entry = Entry { register, held: Held::Word, word: mem::replace(held, new) };
            } else {
                save_other(entry, &mut self.others, registers, Displacement { register, source });
            }
        }
        Some(())
    }

    /// Puts back the last `count` values that were saved.
    #[inline(always)]
    pub fn restore(&mut self, registers: &mut [Slot], count: usize) {
        let end = self.depth;
        self.depth -= count;
        for entry in self.entries[self.depth..end].iter().rev() {
            let slot = &mut registers[entry.register.index()];
            if entry.held != Held::Word {
                seldom();
                restore_other(entry.held, &mut self.others, slot);
            } else {
                slot.set_word(entry.word);
            }
        }
    }

    /// Each register that was saved, with what it held.
    pub fn latest_first(&self) -> impl Iterator<Item = (Register, Slot)> {
        let mut others = self.others.iter().rev();
        self.entries[..self.depth].iter().rev().map(move |entry| match entry.held {
            Held::Word => (entry.register, Number::word(entry.word).into()),
            Held::Nothing => (entry.register, Slot::Unset),
            Held::Other => (entry.register, others.next().cloned().unwrap_or_default()),
        })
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
    entry: &mut Entry,
    others: &mut Vec<Slot>,
    registers: &mut [Slot],
    Displacement { register, source }: Displacement,
) {
    let slot = &mut registers[register.index()];
    let (held, word) = match slot.word() {
        Some(word) => (Held::Word, word),
        None if matches!(slot, Slot::Unset) => (Held::Nothing, 0),
        None => (Held::Other, 0),
    };
    *entry = Entry { register, held, word };
    if held == Held::Other {
        if others.len() == others.capacity() {
            others.reserve_exact((others.len() / 4).max(16));
        }
        if source == register {
            return others.push(slot.clone());
        }
        others.push(mem::replace(slot, Slot::ZERO));
    } else if held == Held::Nothing {
        *slot = Slot::ZERO;
    }
    Slot::copy(registers, register, source);
}

#[inline(never)]
fn restore_other(held: Held, others: &mut Vec<Slot>, slot: &mut Slot) {
    slot.set_with(|| others.pop_if(|_| held == Held::Other).unwrap_or(Slot::Unset));
}

impl Machine {
    /// Makes sure that `count` more values can be saved, within the memory limit.
    #[inline(always)]
    pub fn make_room(&mut self, count: usize) -> Fallible {
        let has_room = self.saved.depth + count <= self.saved.entries.len();
        if has_room { Ok(()) } else { self.grow_saved(count) }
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
