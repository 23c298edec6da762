//! What may have changed since the last snapshot, so that the next need not look at everything.
//!
//! It is read off the code that is about to run, and off the functions that this may call. Running
//! the code costs nothing more. Whatever changes a variable or an array in another way must add it
//! here, as `mismatch` does.

use rustc_hash::FxHashSet;

use super::{Functions, Meaning};
use crate::compile::bytecode::{
    Argument, ArraySlot, Code, FunctionSlot, Instruction, Register, Usage,
};

#[derive(Default)]
pub(super) struct Changes {
    pub registers: FxHashSet<Register>,
    pub arrays: FxHashSet<ArraySlot>,
    /// The functions that have been gone through, since `Functions::definitions` was `definitions`.
    followed: FxHashSet<FunctionSlot>,
    definitions: u64,
}

impl Changes {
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

    fn expect_instruction(&mut self, mut instruction: Instruction) {
        self.registers.extend(instruction.target_mut().copied());
        // In some dialects, reading an element makes the array longer.
        if let Instruction::LoadElement { array, .. } | Instruction::StoreElement { array, .. } =
            instruction
        {
            self.arrays.insert(array);
        }
    }
}
