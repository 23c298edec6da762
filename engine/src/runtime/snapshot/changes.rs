//! What may have changed since the last snapshot, so that the next need not look at everything.
//!
//! It is computed statically from the code that is about to run and the functions that it may call,
//! so it adds no cost at run time. Anything else that changes a variable or an array must record
//! the change here.

use rustc_hash::FxHashSet;

use crate::bytecode::{
    Argument, ArraySlot, Binding, Code, FunctionSlot, Functions, Instruction, Meaning, Register,
    Usage,
};

#[derive(Default)]
pub(crate) struct Changes {
    pub registers: FxHashSet<Register>,
    pub arrays: FxHashSet<ArraySlot>,
    /// The functions whose code is already accounted for. Any new definition empties this.
    followed: FxHashSet<FunctionSlot>,
    /// The value of `Functions::definitions` that `followed` is valid for.
    definitions: u64,
}

impl Changes {
    pub fn add(&mut self, global: Binding) {
        match global {
            Binding::Variable(register) => self.registers.insert(register),
            Binding::Array(slot) | Binding::Reference(slot) => self.arrays.insert(slot),
        };
    }

    /// Adds all that running `block` could change.
    pub fn expect(&mut self, block: &Code, functions: &Functions) {
        if self.definitions != functions.definitions {
            (self.followed, self.definitions) = (FxHashSet::default(), functions.definitions);
        }
        let mut waiting = vec![block];
        while let Some(code) = waiting.pop() {
            code.instructions.iter().for_each(|&instruction| self.expect_instruction(instruction));
            for site in &code.calls {
                if let Usage::Store(target) = site.usage {
                    self.registers.insert(target);
                }
                self.arrays.extend(site.arguments.iter().filter_map(Argument::array));
                if let Meaning::Program(function) = functions.meaning(site.function)
                    && self.followed.insert(site.function)
                {
                    waiting.push(&function.code);
                }
            }
        }
    }

    fn expect_instruction(&mut self, instruction: Instruction) {
        self.registers.extend(instruction.target());
        // In some dialects, reading an element makes the array longer.
        if let Instruction::LoadElement { array, .. }
        | Instruction::StoreElement { array, .. }
        | Instruction::UpdateElement { array, .. } = instruction
        {
            self.arrays.insert(array);
        }
    }
}
