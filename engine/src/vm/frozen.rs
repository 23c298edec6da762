//! A machine's contents at one moment, sharing what has not changed with the moment before.

use std::mem;

use super::changes::Changes;
use super::names::Names;
use super::paged::Paged;
use super::storage::Arrays;
use super::{Array, Function, Functions, Machine, Meaning, Slot, State, Storage};
use crate::Limits;
use crate::compile::bytecode::{ArraySlot, FunctionSlot, Register};

pub(crate) struct Frozen {
    pub state: State,
    limits: Limits,
    lists: Lists,
    variable_names: Names<Register>,
    array_names: Names<ArraySlot>,
    function_names: Names<FunctionSlot>,
    has_math_library: bool,
}

#[derive(Default)]
struct Lists {
    /// Those of constants, and the free ones, may be out of date.
    registers: Paged<Slot>,
    temporaries: Paged<Register>,
    free: Paged<Register>,
    arrays: Paged<Array>,
    meanings: Paged<Meaning>,
}

impl Lists {
    fn updated(&self, storage: &mut Storage, functions: &mut Functions, changes: &Changes) -> Self {
        let Storage { registers, temporaries, free, arrays, .. } = storage;
        let whole = |earlier: &Paged<Register>, now: &[Register]| {
            earlier.updated(now.len(), 0..now.len(), |index| now[index], Register::eq)
        };
        Self {
            registers: self.registers.updated(
                registers.len(),
                changes.registers.iter().map(|register| register.index()),
                |index| registers[index].clone(),
                Slot::eq,
            ),
            temporaries: whole(&self.temporaries, temporaries),
            free: whole(&self.free, free),
            arrays: self.arrays.updated(
                arrays.count(),
                changes.arrays.iter().map(|slot| slot.0 as usize),
                |index| arrays[ArraySlot(index as u32)].share().clone(),
                Array::is_same,
            ),
            meanings: self.meanings.updated(
                functions.meanings.len(),
                mem::take(&mut functions.redefined).into_iter().map(|slot| slot.0 as usize),
                |index| functions.meanings[index].clone(),
                Meaning::is_same,
            ),
        }
    }
}

impl Frozen {
    /// `earlier` is what the machine was last frozen as, or thawed from. No call may be under way.
    pub fn new(machine: &mut Machine, functions: &mut Functions, earlier: Option<&Self>) -> Self {
        let changes = machine.changes.replace(Changes::default()).unwrap_or_default();
        let (storage, none) = (&mut machine.storage, &Lists::default());
        Self {
            state: machine.state.clone(),
            limits: machine.meter.limits,
            lists: earlier
                .map_or(none, |earlier| &earlier.lists)
                .updated(storage, functions, &changes),
            variable_names: storage.variables.clone(),
            array_names: storage.arrays.names.clone(),
            function_names: functions.names.clone(),
            has_math_library: functions.has_math_library,
        }
    }

    pub fn thaw(&self) -> (Machine, Functions) {
        let Lists { registers, temporaries, free, arrays, meanings } = &self.lists;
        let mut storage = Storage {
            registers: registers.to_vec(),
            variables: self.variable_names.clone(),
            arrays: Arrays::of_globals(self.array_names.clone(), arrays.to_vec()),
            temporaries: temporaries.to_vec(),
            free: free.to_vec(),
        };
        // Only the registers of variables are kept up to date.
        self.functions().for_each(|function| storage.mark_constants(&function.code, None));
        free.iter().for_each(|&register| storage[register].set_word(0));
        let functions = Functions {
            names: self.function_names.clone(),
            meanings: meanings.to_vec(),
            ..Functions::new(self.has_math_library)
        };
        let mut machine = Machine::new(self.state.clone(), storage, self.limits);
        machine.changes = Some(Changes::default());
        (machine, functions)
    }

    /// In the order of first mention.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &Slot)> {
        in_order(&self.variable_names)
            .map(|(name, register)| (name, self.lists.registers.get(register.index())))
    }

    /// In the order of first mention.
    pub fn arrays(&self) -> impl Iterator<Item = (&str, &Array)> {
        in_order(&self.array_names)
            .map(|(name, slot)| (name, self.lists.arrays.get(slot.0 as usize)))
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
