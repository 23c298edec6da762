//! What may have changed since the last snapshot, so that the next need not look at everything.
//!
//! It is read off the code that is about to run, and off the functions that this may call. Running
//! the code costs nothing more.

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

    fn expect_instruction(&mut self, instruction: Instruction) {
        use Instruction as I;
        match instruction {
            I::Add(operands)
            | I::Subtract(operands)
            | I::Multiply(operands)
            | I::Divide(operands)
            | I::Remainder(operands)
            | I::Binary(_, operands) => self.registers.extend([operands.target]),
            I::Move { target, .. }
            | I::Unary { target, .. }
            | I::LoadSetting { target, .. }
            | I::Read { target, .. } => self.registers.extend([target]),
            // In some dialects, reading an element makes the array longer.
            I::LoadElement { target, array, .. } => {
                self.registers.insert(target);
                self.arrays.insert(array);
            }
            I::StoreElement { array, .. } => self.arrays.extend([array]),
            // A watch may cut the result that the instruction before it gave.
            I::Watch { .. }
            | I::StoreSetting { .. }
            | I::StepSetting { .. }
            | I::Jump { .. }
            | I::JumpIf { .. }
            | I::JumpOn { .. }
            | I::Call { .. }
            | I::Return { .. }
            | I::Print { .. }
            | I::Trace
            | I::Halt
            | I::End => {}
        }
    }
}
