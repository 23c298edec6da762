//! The registers and the arrays, and the names that lead to them.

use std::mem;
use std::ops::{Index, IndexMut};

use super::names::Names;
use super::{Array, Slot};
use crate::Number;
use crate::compile::bytecode::{ArraySlot, Code, Register};

pub(crate) struct Storage {
    pub registers: Vec<Slot>,
    pub variables: Names<Register>,
    pub arrays: Arrays,
    /// Shared by all code: a caller saves those it has in use.
    pub(super) temporaries: Vec<Register>,
    /// Registers whose constants have gone with their code.
    pub(super) free: Vec<Register>,
}

impl Default for Storage {
    fn default() -> Self {
        Self {
            registers: vec![Slot::ZERO, Number::ONE.into(), Slot::ZERO],
            variables: Names::default(),
            arrays: Arrays::default(),
            temporaries: Vec::new(),
            free: Vec::new(),
        }
    }
}

impl Storage {
    fn append(&mut self) -> Register {
        self.registers.push(Slot::Unset);
        Register(self.registers.len() as u32 - 1)
    }

    /// A variable's register is always a new one, so their order is that of first mention.
    #[inline]
    pub fn variable(&mut self, name: &[u8]) -> Register {
        self.variables.get(name).unwrap_or_else(|| {
            let register = self.append();
            self.variables.insert(name, register)
        })
    }

    #[inline]
    pub fn temporary(&mut self, depth: u32) -> Register {
        while self.temporaries.len() <= depth as usize {
            let register = self.append();
            self.temporaries.push(register);
        }
        self.temporaries[depth as usize]
    }

    #[inline]
    pub fn allocate(&mut self) -> Register {
        self.free.pop().unwrap_or_else(|| self.append())
    }

    #[inline]
    pub fn release(&mut self, register: Register) {
        self[register].set_word(0);
        self.free.push(register);
    }

    pub fn release_code(&mut self, code: &Code) {
        code.constants.iter().for_each(|constant| self.release(constant.register));
        self.release(code.constants_base);
    }

    /// Records the base that the constants of `code` have been read in. With `None`, they are read
    /// when it next runs.
    #[inline]
    pub fn mark_constants(&mut self, code: &Code, base: Option<u8>) {
        self[code.constants_base].set_word(base.map_or(0, i64::from));
    }

    /// Empties `code` for the next block.
    pub fn recycle(&mut self, code: &mut Code) {
        code.constants.drain(..).for_each(|constant| self.release(constant.register));
        self.mark_constants(code, None);
        code.instructions.clear();
        code.spans.clear();
        code.calls.clear();
    }

    pub fn clear_temporaries(&mut self) {
        for temporary in &self.temporaries {
            self.registers[temporary.index()] = Slot::Unset;
        }
    }

    pub fn is_unset(&self, register: Register) -> bool {
        self[register] == Slot::Unset
    }

    pub fn heap_bytes(&self) -> usize {
        let registers: usize = self.registers.iter().map(Slot::heap_bytes).sum();
        let arrays: usize = self.arrays.instances.iter().map(Array::heap_bytes).sum();
        registers + arrays + self.arrays.instances.capacity() * size_of::<Array>()
    }
}

impl Index<Register> for Storage {
    type Output = Slot;

    #[inline(always)]
    fn index(&self, register: Register) -> &Slot {
        &self.registers[register.index()]
    }
}

impl IndexMut<Register> for Storage {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut Slot {
        &mut self.registers[register.index()]
    }
}

/// One of the arrays that exist, as against a name for one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance(u32);

/// A name is bound to an instance; a reference parameter binds a second name to the same one.
#[derive(Default)]
pub(crate) struct Arrays {
    pub names: Names<ArraySlot>,
    bindings: Vec<Instance>,
    instances: Vec<Array>,
    free: Vec<Instance>,
}

impl Arrays {
    /// The global arrays, in the order of their slots.
    pub fn of_globals(names: Names<ArraySlot>, instances: Vec<Array>) -> Self {
        let bindings = (0..instances.len() as u32).map(Instance).collect();
        Self { names, bindings, instances, free: Vec::new() }
    }

    /// How many names there are.
    pub fn count(&self) -> usize {
        self.bindings.len()
    }

    #[inline]
    pub fn slot(&mut self, name: &[u8]) -> ArraySlot {
        self.names.get(name).unwrap_or_else(|| {
            let instance = self.create(Array::default());
            self.bindings.push(instance);
            self.names.insert(name, ArraySlot(self.bindings.len() as u32 - 1))
        })
    }

    pub fn name(&self, slot: ArraySlot) -> &str {
        self.names.iter().find(|(_, other)| *other == slot).map_or("", |(name, _)| name)
    }

    pub fn create(&mut self, array: Array) -> Instance {
        let instance = self.free.pop().unwrap_or_else(|| {
            self.instances.push(Array::default());
            Instance(self.instances.len() as u32 - 1)
        });
        self.instances[instance.0 as usize] = array;
        instance
    }

    pub fn destroy(&mut self, instance: Instance) {
        self.instances[instance.0 as usize] = Array::default();
        self.free.push(instance);
    }

    pub fn instance(&self, slot: ArraySlot) -> Instance {
        self.bindings[slot.0 as usize]
    }

    /// Gives the instance that the name stood for.
    pub fn bind(&mut self, slot: ArraySlot, instance: Instance) -> Instance {
        mem::replace(&mut self.bindings[slot.0 as usize], instance)
    }

    pub fn copy(&mut self, original: Instance) -> Instance {
        let copy = self.instances[original.0 as usize].share().clone();
        self.create(copy)
    }
}

impl Index<ArraySlot> for Arrays {
    type Output = Array;

    #[inline(always)]
    fn index(&self, slot: ArraySlot) -> &Array {
        &self.instances[self.bindings[slot.0 as usize].0 as usize]
    }
}

impl IndexMut<ArraySlot> for Arrays {
    #[inline(always)]
    fn index_mut(&mut self, slot: ArraySlot) -> &mut Array {
        &mut self.instances[self.bindings[slot.0 as usize].0 as usize]
    }
}
