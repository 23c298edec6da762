//! Runs code one full instruction at a time, and keeps the shadows of its numbers up to date.
//!
//! Each instruction does what it always does, so the run gives bc's numbers and takes bc's path.
//! What is added is the true value of each result that differs from bc's. See docs/trust.md.

mod calls;
mod derivation;
mod operators;
mod paths;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use triomphe::Arc;

use super::{Execution, is_library};
use crate::bytecode::{ArraySlot, Code, Instruction, Operands, PrintStyle, Register};
use crate::dialect::Setting;
use crate::number::Number;
use crate::runtime::{Doubt, Fallible, Level, Reason, Shadow, Slot};
use crate::syntax::{Operator, Relation};
pub(crate) use derivation::Aim;
use paths::Astray;

/// The most doubts that one run lists.
const MOST_DOUBTS: usize = 100;

/// The state of a proof during one run of a text, and what it has found.
#[derive(Default)]
pub(crate) struct Prover {
    pub aim: Aim,
    /// The numbers printed so far. The host adds each, and it is given its shadow here.
    pub printed: Rc<RefCell<Vec<Slot>>>,
    /// The shadow of `last`.
    pub last: Option<Shadow>,
    /// The steps at which a true value or the true path was lost, in order.
    pub doubts: Vec<Arc<Doubt>>,
    /// Whether bc met an error that the true values do not lead to.
    pub lacks_places: bool,
    /// The lowest level of the intervals that were too wide for something.
    pub undecided: Option<Level>,
    /// Whether the run would give other shadows at a higher level.
    pub used_intervals: bool,
    /// If set, nothing runs, and all that the text could change becomes unknown for this reason.
    pub skipping: Option<Arc<Doubt>>,
    astray: Option<Astray>,
    /// The address in the block's own code of the instruction being run, or of the call.
    block_address: usize,
    /// The code whose numerals have their shadows, and the base that they were read in.
    shaded_numerals: Option<(*const Code, u8)>,
    /// The doubts of this block by code, address and reason, so that a loop makes each once.
    known_doubts: FxHashMap<(*const Code, usize, Reason), Arc<Doubt>>,
    /// The call whose text is being followed on the library's own machine.
    library_call: Option<Arc<Doubt>>,
    /// Whether library text has set a `scale` that does not come from its caller's.
    library_chose_scale: bool,
}

impl Prover {
    pub fn new(aim: Aim, last: Option<Shadow>) -> Self {
        Self { aim, last, ..Self::default() }
    }

    /// Gives a shadow to the numbers printed from the `first` on, and says whether there were any.
    fn shade_printed(&mut self, first: usize, shadow: Option<&Shadow>) -> bool {
        let printed = &mut self.printed.borrow_mut()[first..];
        printed.iter_mut().for_each(|slot| slot.shade(shadow.cloned()));
        !printed.is_empty()
    }

    fn printed_count(&self) -> usize {
        self.printed.borrow().len()
    }

    fn note(&mut self, doubt: &Arc<Doubt>) {
        let is_new = !self.doubts.iter().any(|noted| Arc::ptr_eq(noted, doubt) || noted == doubt);
        if is_new && self.doubts.len() < MOST_DOUBTS {
            self.doubts.push(doubt.clone());
        }
    }

    /// Asks for a repeat with more places than intervals of this level have.
    pub fn want_more_than(&mut self, level: Level) {
        self.undecided = Some(self.undecided.map_or(level, |lowest| lowest.min(level)));
    }
}

/// An execution that is being proved.
struct Proving<'e, 'a> {
    execution: &'e mut Execution<'a>,
    prover: &'e mut Prover,
}

impl Execution<'_> {
    /// Runs an instruction, and keeps the shadows up to date.
    pub(super) fn prove(&mut self, instruction: Instruction, prover: &mut Prover) -> Fallible {
        if self.calls.depth() == 0 && prover.library_call.is_none() && !prover.is_astray() {
            prover.block_address = self.address - 1;
        }
        let mut proving = Proving { execution: self, prover };
        proving.shade_numerals();
        proving.run(instruction)
    }
}

impl Proving<'_, '_> {
    fn run(&mut self, instruction: Instruction) -> Fallible {
        if self.prover.astray.is_some() {
            return self.run_astray(instruction);
        }
        match instruction {
            Instruction::Add(operands) => self.binary(Operator::Add, operands),
            Instruction::Subtract(operands) => self.binary(Operator::Subtract, operands),
            Instruction::Multiply(operands) => self.binary(Operator::Multiply, operands),
            Instruction::Divide(operands) => self.binary(Operator::Divide, operands),
            Instruction::Remainder(operands) => self.binary(Operator::Remainder, operands),
            Instruction::Binary(operator, operands) => self.binary(operator, operands),
            Instruction::Unary { operator, target, source } => self.unary(operator, target, source),
            Instruction::LoadElement { target, array, index } => {
                self.check_whole_part(index);
                self.execution.run(instruction)?;
                self.finish_load(target, array)
            }
            Instruction::StoreElement { index, source, .. } => {
                self.check_whole_part(index);
                self.check_width(source);
                self.execution.run(instruction)
            }
            Instruction::CheckSubscript { index, .. } => {
                self.check_whole_part(index);
                self.execution.run(instruction)
            }
            Instruction::UpdateElement { operator, array, index, operand } => {
                let element = Register::RESULT;
                let operands = Operands { target: element, left: element, right: operand };
                self.run(Instruction::LoadElement { target: element, array, index })?;
                self.run(Instruction::binary(operator, operands))?;
                self.run(Instruction::StoreElement { array, index, source: element })
            }
            Instruction::LoadSetting { target, setting } => {
                self.execution.run(instruction)?;
                let shadow = self.setting_shadow(setting);
                self.shade(target, shadow)
            }
            Instruction::StoreSetting { setting, source } => {
                self.before_setting(setting, source);
                self.execution.run(instruction)
            }
            Instruction::StepSetting { setting: Setting::Last, .. } => {
                if self.prover.last.is_some() {
                    self.prover.last = Some(Shadow::unknown(self.doubt(Reason::CutArgument)));
                }
                self.execution.run(instruction)
            }
            Instruction::JumpIf { relation, left, right, .. } => {
                self.check_test(relation, left, right);
                self.execution.run(instruction)
            }
            Instruction::JumpOn { source, .. } => {
                self.check_test(Relation::Equal, source, Register::ZERO);
                self.execution.run(instruction)
            }
            Instruction::Call { site } => self.call(site as usize),
            Instruction::Return { source } => {
                self.return_value(source, self.shadow(source).cloned())
            }
            Instruction::Print { source, style } => {
                let (first, value) = (self.prover.printed_count(), self.slot(source).clone());
                self.execution.run(instruction)?;
                if value.number().is_some() {
                    self.shade_result(first, style, value.shadow().cloned());
                }
                Ok(())
            }
            // These only serve hints, and one of them would drop a shadow.
            Instruction::Watch { .. } | Instruction::Trace => Ok(()),
            // A move takes the shadow along, and what is read is taken as exact.
            Instruction::Move { .. }
            | Instruction::Jump { .. }
            | Instruction::StepSetting { .. }
            | Instruction::Read { .. }
            | Instruction::Halt
            | Instruction::End => self.execution.run(instruction),
        }
    }

    fn slot(&self, register: Register) -> &Slot {
        &self.execution.machine.storage[register]
    }

    fn shadow(&self, register: Register) -> Option<&Shadow> {
        self.slot(register).shadow()
    }

    /// The number that an instruction left in `target`, unless it failed.
    fn result(&self, outcome: &Fallible, target: Register) -> Option<Number> {
        outcome.as_ref().ok().and(self.slot(target).number()).cloned()
    }

    /// Replaces the shadow of a register's number.
    fn shade(&mut self, target: Register, shadow: Option<Shadow>) -> Fallible {
        let machine = &mut *self.execution.machine;
        machine.storage[target].shade(shadow);
        machine.charge(machine.storage[target].heap_bytes())
    }

    /// Gives its shadow to a number that has just been printed in this style.
    fn shade_result(&mut self, first: usize, style: PrintStyle, shadow: Option<Shadow>) {
        if self.prover.shade_printed(first, shadow.as_ref()) || style == PrintStyle::Silent {
            self.prover.last = shadow;
        }
    }

    fn finish_load(&mut self, target: Register, array: ArraySlot) -> Fallible {
        let doubt = self.execution.machine.storage.arrays[array].doubt.clone();
        doubt.map_or(Ok(()), |doubt| self.shade(target, Some(Shadow::unknown(doubt))))
    }

    fn is_in_library(&self) -> bool {
        self.prover.library_call.is_some() || self.execution.function().is_some_and(is_library)
    }

    /// Whether a cut to `scale` places can be one that was meant. Library text that works at a
    /// scale taken from its caller's is only trying to get enough digits.
    fn scale_is_meant(&self) -> bool {
        !self.is_in_library() || self.prover.library_chose_scale
    }

    /// The shadow of `scale`, or of a count of digits, when library text reads it. The function's
    /// true value cannot depend on such a thing, so whatever does is not checked.
    fn working_places(&mut self) -> Shadow {
        Shadow::unknown(self.doubt(Reason::NoEnclosure))
    }

    fn setting_shadow(&mut self, setting: Setting) -> Option<Shadow> {
        match setting {
            Setting::Last => self.prover.last.clone(),
            Setting::Scale if !self.scale_is_meant() => Some(self.working_places()),
            _ => None,
        }
    }

    fn before_setting(&mut self, setting: Setting, source: Register) {
        match setting {
            Setting::Last => self.prover.last = self.shadow(source).cloned(),
            Setting::Scale if self.is_in_library() => {
                self.prover.library_chose_scale = self.shadow(source).is_none()
            }
            _ => self.check_whole_part(source),
        }
    }

    /// A doubt about the instruction being run, or about the program's call of the library text
    /// that it is in.
    fn doubt(&mut self, reason: Reason) -> Arc<Doubt> {
        let (execution, prover) = (&*self.execution, &mut *self.prover);
        if let Some(call) = &prover.library_call {
            let key = (call.as_ptr().cast(), 0, reason);
            let make = || Arc::new(Doubt { reason, ..Doubt::clone(call) });
            return prover.known_doubts.entry(key).or_insert_with(make).clone();
        }
        let mut depth = execution.calls.depth();
        while execution.function_at(depth).is_some_and(is_library) {
            depth -= 1;
        }
        let (code, address) = execution.place_at(depth);
        let make = || {
            let (source, span) =
                (execution.source_of(execution.function_at(depth)), code.spans[address]);
            let turn = execution.turn_at(depth).filter(|_| reason != Reason::Cut);
            Arc::new(Doubt {
                location: source.locate(span),
                turn,
                text: source.excerpt(span),
                reason,
            })
        };
        prover.known_doubts.entry((code, address, reason)).or_insert_with(make).clone()
    }
}
