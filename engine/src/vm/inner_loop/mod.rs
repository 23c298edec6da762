//! The inner loop. It runs instructions for as long as they need no long calculation, no count of
//! memory and no message, and leaves the first that does to `Execution::step`.

mod arithmetic;
mod calls;
mod elements;

use std::cmp::Ordering;

use super::Execution;
use super::call::stack::CallStack;
use super::cursor::Cursor;
use crate::bytecode::{Address, Instruction, Operands, Pitfall, Register};
use crate::dialect::Setting;
use crate::runtime::{
    Arrays, HIGHEST_INDEX, HIGHEST_SCALE, Machine, Meter, SavedValues, Slot, State, seldom,
};
use crate::syntax::{Operator, UnaryOperator};
use arithmetic::{ADD, DIVIDE, MULTIPLY, POWER, REMAINDER, SUBTRACT, arithmetic};
use elements::{update_by_element, update_element};

/// After this many jumps and calls one is left to the slow path, which looks at the interrupt flag.
const STEPS_PER_POLL: u64 = 4096;

impl Execution<'_> {
    /// Runs on, and leaves `address` after the instruction that it could not run.
    #[inline(never)]
    pub(super) fn run_inner_loop(&mut self) {
        let mut cursor = self.cursor();
        let Machine { storage, state, meter, saved, .. } = self.machine;
        let registers = storage.registers.as_mut_slice();
        let rest = &mut Rest { arrays: &mut storage.arrays, state, meter, saved };
        while step(&mut cursor, registers, rest, &mut self.calls).is_some() {}
        self.move_to(&cursor);
    }
}

/// What instructions need besides the registers.
struct Rest<'a> {
    arrays: &'a mut Arrays,
    state: &'a mut State,
    meter: &'a mut Meter,
    saved: &'a mut SavedValues,
}

/// `None`, with nothing changed, if the instruction is not for this loop.
#[inline(always)]
fn step<'code>(
    cursor: &mut Cursor<'code>,
    registers: &mut [Slot],
    rest: &mut Rest<'_>,
    calls: &mut CallStack<'code>,
) -> Option<()> {
    match cursor.ahead.next().expect("code ends with `End` or `Return`") {
        Instruction::Add(operands) => {
            arithmetic::<ADD>(registers, operands, || cursor.peek(), rest.state, rest.meter)?
        }
        Instruction::Subtract(operands) => {
            arithmetic::<SUBTRACT>(registers, operands, || cursor.peek(), rest.state, rest.meter)?
        }
        Instruction::Multiply(operands) => {
            arithmetic::<MULTIPLY>(registers, operands, || cursor.peek(), rest.state, rest.meter)?
        }
        Instruction::Divide(operands) => {
            arithmetic::<DIVIDE>(registers, operands, || cursor.peek(), rest.state, rest.meter)?
        }
        Instruction::Remainder(operands) => {
            arithmetic::<REMAINDER>(registers, operands, || cursor.peek(), rest.state, rest.meter)?
        }
        Instruction::Binary(Operator::Power, operands) => {
            arithmetic::<POWER>(registers, operands, || cursor.peek(), rest.state, rest.meter)?
        }
        &Instruction::Move { target, source } => Slot::copy(registers, target, source),
        &Instruction::Jump { to } => rest.jump(cursor, to)?,
        Instruction::JumpIf { relation, left, right, to } => {
            let ordering = compare(registers, *left, *right)?;
            if relation.holds(ordering) {
                rest.jump(cursor, *to)?;
            }
        }
        &Instruction::JumpOn { truth, source, to } => {
            if registers.get(source.index())?.number()?.is_zero() != truth {
                rest.jump(cursor, to)?;
            }
        }
        &Instruction::Call { site } => calls::call(site, cursor, registers, calls, rest)?,
        &Instruction::Return { source } => {
            calls::return_value(source, cursor, registers, calls, rest.saved)?
        }
        &Instruction::LoadElement { target, array, index } => {
            let (array, index) = (&rest.arrays[array], subscript(registers, index)?);
            let is_plain = index < array.len()
                || index <= HIGHEST_INDEX && !rest.state.rules.evaluation.reading_extends_arrays;
            array.load(index, registers.get_mut(target.index()).filter(|_| is_plain)?);
        }
        &Instruction::StoreElement { array, index, source } => rest.arrays[array]
            .try_set(subscript(registers, index)?, registers.get(source.index())?)?,
        &Instruction::UpdateElement { operator, array, index, operand } => {
            let update = match operator {
                Operator::Add => update_element::<ADD>,
                Operator::Subtract => update_element::<SUBTRACT>,
                Operator::Multiply => update_element::<MULTIPLY>,
                _ => return None,
            };
            update((array, subscript(registers, index)?), operand, registers, &mut rest.reborrow())?
        }
        &Instruction::CheckSubscript { array, index } => {
            let index = subscript(registers, index).filter(|&index| index <= HIGHEST_INDEX)?;
            if let Some(after) = update_by_element((array, index), cursor, registers, rest) {
                cursor.ahead = after.iter();
            }
        }
        Instruction::Binary(Operator::Compare(relation), Operands { target, left, right }) => {
            let ordering = compare(registers, *left, *right)?;
            registers.get_mut(target.index())?.set_word(relation.holds(ordering).into());
        }
        &Instruction::Unary { operator: UnaryOperator::Negate, target, source } => {
            negate(registers, target, source)?
        }
        &Instruction::Unary { operator: UnaryOperator::Not, target, source } => {
            let is_zero = registers.get(source.index())?.number()?.is_zero();
            registers.get_mut(target.index())?.set_word(is_zero.into());
        }
        &Instruction::LoadSetting { target, setting: Setting::Scale } => {
            registers.get_mut(target.index())?.set_word(rest.state.settings.scale.into())
        }
        &Instruction::StoreSetting { setting: Setting::Scale, source } => {
            let scale = u32::try_from(word(registers, source)?).ok();
            rest.state.set_scale(scale.filter(|&scale| scale <= HIGHEST_SCALE)?);
        }
        Instruction::Trace => rest.state.trace(cursor.address() as u64),
        &Instruction::Watch { pitfall, left, .. } => {
            is_ruled_out(pitfall, registers.get(left.index())?, rest.state).then_some(())?
        }
        Instruction::Binary(..)
        | Instruction::Unary { .. }
        | Instruction::LoadSetting { .. }
        | Instruction::StoreSetting { .. }
        | Instruction::StepSetting { .. }
        | Instruction::Read { .. }
        | Instruction::Print { .. }
        | Instruction::Halt
        | Instruction::End => return None,
    }
    Some(())
}

impl Rest<'_> {
    /// A copy to pass to a function, which lets the original stay in the processor's registers.
    #[inline(always)]
    fn reborrow(&mut self) -> Rest<'_> {
        Rest { arrays: self.arrays, state: self.state, meter: self.meter, saved: self.saved }
    }

    #[inline(always)]
    fn has_step(&self) -> bool {
        !self.meter.steps_left.is_multiple_of(STEPS_PER_POLL)
    }

    #[inline(always)]
    fn jump(&mut self, cursor: &mut Cursor<'_>, to: Address) -> Option<()> {
        self.has_step().then(|| {
            self.meter.steps_left -= 1;
            cursor.jump(to);
        })
    }
}

#[inline(always)]
fn word(registers: &[Slot], register: Register) -> Option<i64> {
    registers.get(register.index())?.word()
}

#[inline(always)]
fn subscript(registers: &[Slot], register: Register) -> Option<usize> {
    word(registers, register)?.try_into().ok()
}

#[inline(never)]
fn negate(registers: &mut [Slot], target: Register, source: Register) -> Option<()> {
    let negated = registers[source.index()].number()?.as_inline()?.negated();
    registers[target.index()].set_inline(negated);
    Some(())
}

/// A quick test that rules the pitfall out.
#[inline(always)]
fn is_ruled_out(pitfall: Pitfall, left: &Slot, state: &State) -> bool {
    match pitfall {
        Pitfall::WholeDivision => state.scale_was_set,
        Pitfall::ScaledRemainder => state.settings.scale == 0,
        Pitfall::UnsetVariable => !matches!(left, Slot::Unset),
        Pitfall::LargeDigit(digit) => digit < 10 && state.settings.input_base >= 10,
        _ => false,
    }
}

#[inline(always)]
fn compare(registers: &[Slot], left: Register, right: Register) -> Option<Ordering> {
    let (left, right) = (registers.get(left.index())?, registers.get(right.index())?);
    match (left.word(), right.word()) {
        (Some(left), Some(right)) => Some(left.cmp(&right)),
        _ => {
            seldom();
            compare_short(left, right)
        }
    }
}

#[inline(never)]
fn compare_short(left: &Slot, right: &Slot) -> Option<Ordering> {
    left.number()?.compare_short(right.number()?)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::bytecode::{Code, Functions};
    use crate::host::Transcript;
    use crate::number::Number;
    use crate::number::tests::{check_shortcut, number, scale};
    use crate::options::Options;
    use crate::runtime::Storage;
    use crate::syntax::{Relation, Source};
    use crate::vm::{Block, RunState};

    const OPERANDS: Operands =
        Operands { target: Register(3), left: Register(4), right: Register(5) };

    /// Checks that the inner loop takes `instruction` often enough, and does what `full` does.
    #[track_caller]
    fn check(percent: u32, instruction: Instruction, full: impl Fn(&mut Machine)) {
        let operand = || prop_oneof![number(), (-2..9i64).prop_map(Number::from)];
        check_shortcut(percent, (operand(), operand(), scale()), |(left, right, scale)| {
            let options =
                Options { scale: Some(scale), seed: Some(Number::ONE), ..Options::default() };
            let [mut quick, mut plain] = [(); 2].map(|()| {
                let mut storage = Storage::default();
                storage.registers.extend([Slot::Unset, left.clone().into(), right.clone().into()]);
                Machine::new(State::new(&options), storage, options.limits)
            });
            let code =
                &Code { instructions: vec![instruction, Instruction::End], ..Code::default() };
            let block = Block { code, source: &Source::detached(b"") };
            let (run, host) = &mut (RunState::default(), Transcript::default());
            let functions = Functions::new(&crate::library::FOR_PROGRAMS);
            let mut execution = Execution::new(&mut quick, run, &functions, host, block);
            execution.run_inner_loop();
            if execution.address == 1 {
                return Ok(false);
            }
            full(&mut plain);
            prop_assert_eq!(quick.storage.registers, plain.storage.registers);
            prop_assert_eq!(
                (quick.state.settings.scale, 0),
                (plain.state.settings.scale, plain.warnings.len())
            );
            Ok(true)
        });
    }

    #[test]
    fn the_inner_loop_agrees_with_the_full_instructions() {
        use Operator::*;
        let Operands { target, left: source, .. } = OPERANDS;
        for operator in [Add, Subtract, Multiply, Divide, Remainder, Power, Compare(Relation::Less)]
        {
            let percent = if operator == Power { 20 } else { 70 };
            check(percent, Instruction::binary(operator, OPERANDS), |it| {
                it.binary(operator, OPERANDS).unwrap()
            });
        }
        for operator in [UnaryOperator::Negate, UnaryOperator::Not] {
            check(70, Instruction::Unary { operator, target, source }, |it| {
                it.unary(operator, target, source).unwrap()
            });
        }
        check(30, Instruction::StoreSetting { setting: Setting::Scale, source }, |it| {
            it.set(Setting::Scale, it.number(source).unwrap().clone()).unwrap()
        });
    }
}
