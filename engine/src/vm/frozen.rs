//! A machine's contents at one moment, sharing what has not changed with the moment before.

use std::sync::Arc;

use super::names::Names;
use super::storage::Arrays;
use super::{Array, Function, Functions, Machine, Meaning, Slot, State, Storage};
use crate::Limits;
use crate::compile::bytecode::{ArraySlot, FunctionSlot, Register};

const PAGE_LENGTH: usize = 64;

/// A list in pages, so that a thousand snapshots of a thousand variables do not hold a million.
struct Paged<T>(Vec<Arc<[T]>>);

impl<T: Clone> Paged<T> {
    fn new(items: &[T], earlier: Option<&Self>, is_same: fn(&T, &T) -> bool) -> Self {
        let page = |(number, items): (usize, &[T])| {
            let is_unchanged = |page: &&Arc<[T]>| {
                page.len() == items.len()
                    && page.iter().zip(items).all(|(old, new)| is_same(old, new))
            };
            earlier
                .and_then(|earlier| earlier.0.get(number))
                .filter(is_unchanged)
                .map_or_else(|| items.into(), Arc::clone)
        };
        Self(items.chunks(PAGE_LENGTH).enumerate().map(page).collect())
    }

    fn get(&self, index: usize) -> &T {
        &self.0[index / PAGE_LENGTH][index % PAGE_LENGTH]
    }

    fn to_vec(&self) -> Vec<T> {
        self.0.iter().flat_map(|page| page.iter().cloned()).collect()
    }
}

pub(crate) struct Frozen {
    pub state: State,
    limits: Limits,
    registers: Paged<Slot>,
    temporaries: Paged<Register>,
    free: Paged<Register>,
    arrays: Paged<Array>,
    meanings: Paged<Meaning>,
    variable_names: Names<Register>,
    array_names: Names<ArraySlot>,
    function_names: Names<FunctionSlot>,
    has_math_library: bool,
}

impl Frozen {
    /// No call may be under way.
    pub fn new(machine: &mut Machine, functions: &Functions, earlier: Option<&Self>) -> Self {
        let storage = &mut machine.storage;
        let arrays: Vec<Array> = storage.arrays.shared().cloned().collect();
        Self {
            state: machine.state.clone(),
            limits: machine.meter.limits,
            registers: Paged::new(
                &storage.registers,
                earlier.map(|earlier| &earlier.registers),
                Slot::eq,
            ),
            temporaries: Paged::new(
                &storage.temporaries,
                earlier.map(|earlier| &earlier.temporaries),
                Register::eq,
            ),
            free: Paged::new(&storage.free, earlier.map(|earlier| &earlier.free), Register::eq),
            arrays: Paged::new(&arrays, earlier.map(|earlier| &earlier.arrays), Array::is_same),
            meanings: Paged::new(
                &functions.meanings,
                earlier.map(|earlier| &earlier.meanings),
                Meaning::is_same,
            ),
            variable_names: storage.variables.clone(),
            array_names: storage.arrays.names.clone(),
            function_names: functions.names.clone(),
            has_math_library: functions.has_math_library,
        }
    }

    pub fn thaw(&self) -> (Machine, Functions) {
        let storage = Storage {
            registers: self.registers.to_vec(),
            variables: self.variable_names.clone(),
            arrays: Arrays::of_globals(self.array_names.clone(), self.arrays.to_vec()),
            temporaries: self.temporaries.to_vec(),
            free: self.free.to_vec(),
        };
        let functions = Functions {
            names: self.function_names.clone(),
            meanings: self.meanings.to_vec(),
            has_math_library: self.has_math_library,
        };
        (Machine::new(self.state.clone(), storage, self.limits), functions)
    }

    /// In the order of first mention.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &Slot)> {
        in_order(&self.variable_names)
            .map(|(name, register)| (name, self.registers.get(register.index())))
    }

    /// In the order of first mention.
    pub fn arrays(&self) -> impl Iterator<Item = (&str, &Array)> {
        in_order(&self.array_names).map(|(name, slot)| (name, self.arrays.get(slot.0 as usize)))
    }

    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.meanings.0.iter().flat_map(|page| page.iter()).filter_map(|meaning| match meaning {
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
