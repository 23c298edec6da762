//! A machine's contents at one moment, sharing what has not changed with the moment before.

mod array;
mod changes;
mod footprint;

use std::mem;

use rpds::VectorSync;

pub(crate) use array::Elements;
pub(crate) use changes::Changes;
pub use footprint::Footprint;

use super::slot::Slot;
use super::storage::{Arrays, Storage};
use super::{Machine, State};
use crate::bytecode::{ArraySlot, Function, Functions, Meaning, Names, Symbols};
use crate::options::Limits;
use array::SavedArray;

pub(crate) struct Contents {
    pub state: State,
    pub footprint: Footprint,
    limits: Limits,
    lists: Lists,
    /// These two hold only what is cheap to clone.
    symbols: Symbols,
    functions: Functions,
}

#[derive(Clone, Default)]
struct Lists {
    /// Only the registers of variables are kept up to date.
    registers: VectorSync<Slot>,
    arrays: VectorSync<SavedArray>,
    meanings: VectorSync<Meaning>,
}

/// Brings `list` up to date with the `length` items that `item` gives. Of those that it already
/// has, only the `suspects` can have changed.
fn update<T>(
    list: &mut VectorSync<T>,
    length: usize,
    suspects: impl Iterator<Item = u32>,
    mut item: impl FnMut(usize) -> T,
    is_same: fn(&T, &T) -> bool,
    mut count: impl FnMut(Option<&T>, &T),
) {
    for index in suspects.map(|index| index as usize) {
        if let Some(old) = list.get(index)
            && let new = item(index)
            && !is_same(old, &new)
        {
            count(Some(old), &new);
            list.set_mut(index, new);
        }
    }
    list.extend((list.len()..length).map(item).inspect(|new| count(None, new)));
}

impl Contents {
    /// `earlier` is the machine's last snapshot, or the one it was restored from. No call may be active.
    pub fn new(machine: &mut Machine, functions: &mut Functions, earlier: Option<&Self>) -> Self {
        let changes = machine.changes.replace(Changes::default()).unwrap_or_default();
        let Storage { registers, symbols, arrays } = &mut machine.storage;
        let mut lists = earlier.map(|earlier| earlier.lists.clone()).unwrap_or_default();
        let mut footprint =
            earlier.map(|earlier| earlier.footprint).unwrap_or_default().next(size_of::<Self>());

        let written = changes.registers.iter().map(|register| register.0);
        update(
            &mut lists.registers,
            registers.len(),
            written,
            |at| registers[at].clone(),
            Slot::eq,
            |old, new| footprint.replace(old.map(Slot::unshared_bytes), new.unshared_bytes()),
        );
        let added = lists.arrays.len() as u32..symbols.array_names.len() as u32;
        lists.arrays.extend(added.clone().map(|_| SavedArray::default()));
        for slot in changes.arrays.iter().copied().chain(added.map(ArraySlot)) {
            let old = lists.arrays.get(slot.0 as usize);
            if let Some(new) = old.and_then(|old| old.updated(&mut arrays[slot], &mut footprint)) {
                lists.arrays.set_mut(slot.0 as usize, new);
            }
        }
        let written = mem::take(&mut functions.redefined).into_iter().map(|slot| slot.0);
        let meaning = |at: usize| functions.meanings[at].clone();
        update(
            &mut lists.meanings,
            functions.meanings.len(),
            written,
            meaning,
            |_, _| false,
            |old, _| footprint.replace(old.map(|_| 0), 0),
        );

        let (state, limits, names) =
            (machine.state.clone(), machine.meter.limits, functions.names.clone());
        let functions = Functions { names, ..Functions::new(functions.library) };
        Self { state, footprint, limits, lists, symbols: symbols.without_free_list(), functions }
    }

    pub fn restore(&self) -> (Machine, Functions) {
        let registers = self.lists.registers.iter().cloned().collect();
        let arrays =
            Arrays::of_globals(self.lists.arrays.iter().map(SavedArray::restore).collect());
        let mut storage = Storage { symbols: self.symbols.clone(), registers, arrays };
        storage.symbols.release_all_but(self.functions().map(|function| &function.code));
        storage.catch_up();
        self.functions().for_each(|function| storage.mark_constants(&function.code, None));
        let mut machine = Machine::new(self.state.clone(), storage, self.limits);
        machine.changes = Some(Changes::default());
        let meanings = self.lists.meanings.iter().cloned().collect();
        (machine, Functions { meanings, ..self.functions.clone() })
    }

    pub fn variable(&self, name: &str) -> Option<&Slot> {
        self.lists.registers.get(self.symbols.variables.get(name.as_bytes())?.index())
    }

    pub fn array(&self, name: &str) -> Option<Elements<'_>> {
        self.lists
            .arrays
            .get(self.symbols.arrays.get(name.as_bytes())?.0 as usize)
            .map(Elements::Saved)
    }

    /// In the order of first mention.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &Slot)> {
        in_order(&self.symbols.variables)
            .map(|(name, register)| (name, &self.lists.registers[register.index()]))
    }

    /// In the order of first mention.
    pub fn arrays(&self) -> impl Iterator<Item = (&str, Elements<'_>)> {
        in_order(&self.symbols.arrays)
            .map(|(name, slot)| (name, Elements::Saved(&self.lists.arrays[slot.0 as usize])))
    }

    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.lists.meanings.iter().filter_map(|meaning| match meaning {
            Meaning::Program(function) => Some(&**function),
            _ => None,
        })
    }
}

fn in_order<T: Copy + Ord>(names: &Names<T>) -> impl Iterator<Item = (&str, T)> {
    let mut entries: Vec<(&str, T)> = names.iter().collect();
    entries.sort_unstable_by_key(|(_, slot)| *slot);
    entries.into_iter()
}
