//! Notices when the true run would take another path than bc's, and contains the damage.
//!
//! From there to the end of the function, or of the block, the run is *astray*: it goes on with no
//! shadows. Then its result, what it printed, and all that either path could have written become
//! unknown. The rest of the program is still proved.

use rustc_hash::FxHashSet;
use triomphe::Arc;

use super::derivation::{Loss, Step};
use super::operators::truth;
use super::{Prover, Proving};
use crate::bytecode::{
    Argument, ArraySlot, Binding, Code, Function, Functions, Instruction, Meaning, Register, Usage,
};
use crate::dialect::Setting;
use crate::library::{self, Enclosure};
use crate::number::{Number, Rounding};
use crate::runtime::{Doubt, Fallible, Shadow, Storage};
use crate::syntax::Relation;

pub(super) struct Astray {
    doubt: Arc<Doubt>,
    /// How many calls were active.
    depth: usize,
    /// How many numbers had been printed.
    printed: usize,
}

impl Proving<'_, '_> {
    pub(super) fn check_test(&mut self, relation: Relation, left: Register, right: Register) {
        if self.shadow(left).is_none() && self.shadow(right).is_none() {
            return;
        }
        let operands = &[left, right].map(|register| self.slot(register).clone());
        let Some((left, right)) = operands[0].number().zip(operands[1].number()) else { return };
        let holds = Number::word(relation.holds(left.compare(right)).into());
        let step = Step { operands, result: Some(&holds), loss: Loss::Decision };
        let shadow = self.derive(step, |_, reals, _| {
            reals[0].satisfies(&reals[1], |order| relation.holds(order)).map(truth)
        });
        shadow.into_iter().for_each(|shadow| self.go_astray(shadow.doubt));
    }

    /// For a subscript or a setting, of which bc takes the whole part.
    pub(super) fn check_whole_part(&mut self, register: Register) {
        let Some(number) = self.shadow(register).and(self.slot(register).number()) else { return };
        let (operands, whole) = (&[self.slot(register).clone()], number.truncated(0));
        let step = Step { operands, result: Some(&whole), loss: Loss::Decision };
        let shadow = self.derive(step, |_, reals, _| reals[0].rounded(0, Rounding::TowardZero));
        shadow.into_iter().for_each(|shadow| self.go_astray(shadow.doubt));
    }

    pub(super) fn go_astray(&mut self, doubt: Arc<Doubt>) {
        self.prover.note(&doubt);
        let (depth, printed) = (self.execution.calls.depth(), self.prover.printed_count());
        self.prover.astray.get_or_insert(Astray { doubt, depth, printed });
        // The inner loop now runs, but must leave the return from this call to the full instruction.
        self.execution.calls.start_epoch();
    }

    pub(super) fn run_astray(&mut self, instruction: Instruction) -> Fallible {
        let depth = self.execution.calls.depth();
        if let Instruction::Return { source } = instruction
            && let Some(function) = self.execution.function()
            && let Some(astray) = self.prover.astray.take_if(|astray| astray.depth == depth)
        {
            let shadow = self.distrust_call(function, astray.doubt, astray.printed);
            return self.return_value(source, Some(shadow));
        }
        self.execution.run(instruction)
    }

    /// Makes unknown all that a call of `function` could have written, and the numbers that it
    /// printed from the `first` on.
    pub(super) fn distrust_call(
        &mut self,
        function: &Function,
        doubt: Arc<Doubt>,
        first: usize,
    ) -> Shadow {
        let writes = Writes::of(&function.code, 0, Some(function), self.execution.functions);
        self.prover.distrust(writes, &mut self.execution.machine.storage, doubt, first)
    }
}

impl Prover {
    pub(in crate::vm) fn is_astray(&self) -> bool {
        self.astray.is_some()
    }

    /// Whether the next block is not to run. It is then astray from its start.
    pub(in crate::vm) fn skips_block(&mut self) -> bool {
        self.astray = self.skipping.clone().map(|doubt| Astray { doubt, depth: 0, printed: 0 });
        self.is_astray()
    }

    /// Call it when a block has ended in any way, and its calls are unwound.
    pub(in crate::vm) fn end_block(
        &mut self,
        code: &Code,
        functions: &Functions,
        storage: &mut Storage,
    ) {
        if let Some(Astray { doubt, printed, .. }) = self.astray.take() {
            // The true run may go back to the start of any loop around the step.
            let around = code.loops.iter().filter(|it| it.contains(self.block_address));
            let start = around.map(|it| it.body).fold(self.block_address, usize::min);
            let writes = Writes::of(code, start, None, functions);
            self.distrust(writes, storage, doubt, printed);
        }
        self.known_doubts.clear();
        (self.block_address, self.library_call, self.shaded_numerals) = (0, None, None);
    }

    fn distrust(
        &mut self,
        writes: Writes,
        storage: &mut Storage,
        doubt: Arc<Doubt>,
        first: usize,
    ) -> Shadow {
        let shadow = Shadow::unknown(doubt.clone());
        writes.registers.into_iter().for_each(|it| storage[it].shade(Some(shadow.clone())));
        writes.arrays.into_iter().for_each(|it| storage.arrays[it].doubt = Some(doubt.clone()));
        self.shade_printed(first, Some(&shadow));
        if writes.sets_last {
            self.last = Some(shadow.clone());
        }
        shadow
    }
}

/// What some code and the functions that it calls could write, apart from their own locals.
#[derive(Default)]
struct Writes {
    registers: FxHashSet<Register>,
    arrays: FxHashSet<ArraySlot>,
    sets_last: bool,
}

impl Writes {
    fn of(code: &Code, start: usize, owner: Option<&Function>, functions: &Functions) -> Self {
        let (mut writes, mut followed) = (Self::default(), FxHashSet::default());
        let mut waiting = vec![(code, start, owner)];
        while let Some((code, start, owner)) = waiting.pop() {
            for &instruction in &code.instructions[start..] {
                writes.add_instruction(instruction, owner);
                let Instruction::Call { site } = instruction else { continue };
                let site = &code.calls[site as usize];
                match site.usage {
                    Usage::Store(target) => writes.add_register(target, owner),
                    Usage::Print(_) => writes.sets_last = true,
                    Usage::Discard => {}
                }
                let arrays = site.arguments.iter().map(Argument::array);
                match functions.meaning(site.function) {
                    Meaning::Program(callee) => {
                        let pairs = callee.parameters.iter().zip(arrays);
                        let shared = pairs.filter(|pair| matches!(pair.0, Binding::Reference(_)));
                        shared.filter_map(|pair| pair.1).for_each(|it| writes.add_array(it, owner));
                        if followed.insert(site.function) {
                            waiting.push((&callee.code, 0, Some(callee)));
                        }
                    }
                    &Meaning::Library(entry) => {
                        let function = library::function(entry);
                        writes.sets_last |= function.is_void();
                        if let Some(Enclosure::QuotientAndRemainder) =
                            library::enclosure(function.name)
                        {
                            arrays.flatten().for_each(|it| writes.add_array(it, owner));
                        }
                    }
                    _ => {}
                }
            }
        }
        writes
    }

    fn add_instruction(&mut self, instruction: Instruction, owner: Option<&Function>) {
        instruction.target().into_iter().for_each(|target| self.add_register(target, owner));
        match instruction {
            Instruction::StoreElement { array, .. } | Instruction::UpdateElement { array, .. } => {
                self.add_array(array, owner)
            }
            Instruction::Print { .. }
            | Instruction::StoreSetting { setting: Setting::Last, .. }
            | Instruction::StepSetting { setting: Setting::Last, .. } => self.sets_last = true,
            _ => {}
        }
    }

    fn add_register(&mut self, register: Register, owner: Option<&Function>) {
        if owner.is_none_or(|owner| !owner.local_variables.contains(&register)) {
            self.registers.insert(register);
        }
    }

    fn add_array(&mut self, array: ArraySlot, owner: Option<&Function>) {
        let mut locals =
            owner.into_iter().flat_map(|it| it.parameters.iter().chain(&it.auto_variables));
        if !locals.any(|local| matches!(*local, Binding::Array(name) if name == array)) {
            self.arrays.insert(array);
        }
    }
}
