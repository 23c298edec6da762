//! Gives registers to variables, constants and temporaries, and slots to arrays.
//!
//! It only hands out numbers. The storage makes room for them before code runs.

use std::sync::Arc;

use rpds::VectorSync;

use super::code::Code;
use super::instruction::{ArraySlot, Register};
use super::names::Names;

#[derive(Clone, Default)]
pub(crate) struct Symbols {
    pub variables: Names<Register>,
    pub arrays: Names<ArraySlot>,
    /// The name of each array slot.
    pub array_names: VectorSync<Box<[u8]>>,
    /// The registers handed out, besides the fixed ones.
    allocated: u32,
    /// Shared by all code. A caller saves the ones that it is using.
    pub temporaries: Arc<Vec<Register>>,
    /// Registers of discarded code. The storage clears them and moves them to `free`.
    pub released: Vec<Register>,
    pub free: Vec<Register>,
}

impl Symbols {
    pub fn register_count(&self) -> usize {
        Register::FIXED + self.allocated as usize
    }

    fn append(&mut self) -> Register {
        self.allocated += 1;
        Register(self.register_count() as u32 - 1)
    }

    /// A variable never gets a reused register, so variables are in the order of first mention.
    pub fn variable(&mut self, name: &[u8]) -> Register {
        self.variables.get(name).unwrap_or_else(|| {
            let register = self.append();
            self.variables.insert(name, register)
        })
    }

    pub fn array(&mut self, name: &[u8]) -> ArraySlot {
        self.arrays.get(name).unwrap_or_else(|| {
            self.array_names.push_back_mut(name.into());
            self.arrays.insert(name, ArraySlot(self.array_names.len() as u32 - 1))
        })
    }

    #[inline(always)]
    pub fn temporary(&mut self, depth: u32) -> Register {
        self.temporaries.get(depth as usize).copied().unwrap_or_else(|| self.add_temporaries(depth))
    }

    #[cold]
    fn add_temporaries(&mut self, depth: u32) -> Register {
        while self.temporaries.len() <= depth as usize {
            let register = self.allocate();
            Arc::make_mut(&mut self.temporaries).push(register);
        }
        self.temporaries[depth as usize]
    }

    /// A register for a constant or a result.
    pub fn allocate(&mut self) -> Register {
        self.free.pop().unwrap_or_else(|| self.append())
    }

    /// Takes back the registers of `code`, which will not run again.
    pub fn release(&mut self, code: &Code) {
        self.released.extend(code.registers());
    }

    /// A copy for a snapshot, which takes constant time.
    pub fn without_free_list(&mut self) -> Self {
        let free = std::mem::take(&mut self.free);
        let copy = self.clone();
        self.free = free;
        copy
    }

    /// Releases every register except the variables, the temporaries and those of `kept`.
    pub fn release_all_but<'a>(&mut self, kept: impl Iterator<Item = &'a Code>) {
        let mut is_used = vec![false; self.register_count()];
        let named = self.variables.iter().map(|it| it.1).chain(self.temporaries.iter().copied());
        kept.flat_map(Code::registers).chain(named).for_each(|it| is_used[it.index()] = true);
        let unused = (Register::FIXED..is_used.len()).filter(|&index| !is_used[index]);
        self.released = unused.map(|index| Register(index as u32)).collect();
    }

    /// Empties `code` for the next block.
    pub fn recycle(&mut self, code: &mut Code) {
        self.released.extend(code.constants.iter().map(|constant| constant.register));
        code.constants.clear();
        code.instructions.clear();
        code.spans.clear();
        code.calls.clear();
        code.loops.clear();
        code.assignments.clear();
    }
}
