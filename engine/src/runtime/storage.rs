//! The registers and the arrays.

use std::mem;
use std::ops::{Index, IndexMut};

use super::array::Array;
use super::slot::Slot;
use crate::bytecode::{ArraySlot, Code, Register, Symbols};
use crate::number::Number;

pub(crate) struct Storage {
    pub symbols: Symbols,
    pub registers: Vec<Slot>,
    pub arrays: Arrays,
}

impl Default for Storage {
    fn default() -> Self {
        let registers = vec![Slot::ZERO, Number::ONE.into(), Slot::ZERO];
        Self { symbols: Symbols::default(), registers, arrays: Arrays::default() }
    }
}

impl Storage {
    /// Makes room for the symbols that were added, and clears the registers that were released.
    /// It must be called between compiling code and running it.
    pub fn catch_up(&mut self) {
        let Self { symbols, registers, arrays } = self;
        if registers.len() < symbols.register_count() {
            registers.resize(symbols.register_count(), Slot::Unset);
        }
        while let Some(register) = symbols.released.pop() {
            registers[register.index()].set_word(0);
            symbols.free.push(register);
        }
        while arrays.bindings.len() < symbols.array_names.len() {
            let instance = arrays.create(Array::default());
            arrays.bindings.push(instance);
        }
    }

    /// Records the base that the constants of `code` were converted in. With `None`, they are
    /// converted when it next runs.
    pub fn mark_constants(&mut self, code: &Code, base: Option<u8>) {
        self[code.constants_base].set_word(base.map_or(0, i64::from));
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

/// Identifies an array's storage. An [`ArraySlot`] is a name that is bound to one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance(u32);

/// An array, and an index into it.
pub(crate) type Element = (ArraySlot, usize);

/// A name is bound to an instance; a reference parameter binds a second name to the same one.
#[derive(Default)]
pub(crate) struct Arrays {
    bindings: Vec<Instance>,
    instances: Vec<Array>,
    free: Vec<Instance>,
}

impl Arrays {
    /// The global arrays, in the order of their slots.
    pub fn of_globals(instances: Vec<Array>) -> Self {
        let bindings = (0..instances.len() as u32).map(Instance).collect();
        Self { bindings, instances, free: Vec::new() }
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

    /// The slots of two different elements, as [`Array::own_slot`] gives them.
    #[inline(always)]
    pub fn own_pair(&mut self, one: Element, other: Element) -> Option<[&mut Slot; 2]> {
        let instances = [self.instance(one.0).0 as usize, self.instance(other.0).0 as usize];
        if instances[0] == instances[1] {
            return self.instances[instances[0]].own_pair(one.1, other.1);
        }
        let [first, second] = self.instances.get_disjoint_mut(instances).ok()?;
        Some([first.own_slot(one.1)?, second.own_slot(other.1)?])
    }

    /// Binds the name, and returns the instance that it stood for until now.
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
