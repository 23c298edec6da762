//! The inner loop. It runs instructions for as long as they need no long calculation, no count of
//! memory and no message, and leaves the first that does to `Execution::step`.

use std::cmp::Ordering;

use crate::bytecode::{Address, Instruction, Operands, Pitfall, Register};
use crate::dialect::Setting;
use crate::number::{Inline, Number, OnStack, Operation, Site};
use crate::runtime::{Arrays, HIGHEST_INDEX, HIGHEST_SCALE, Machine, Meter, Slot, State};
use crate::syntax::{Operator, UnaryOperator};

/// After this many jumps one is left to the slow path, which looks at the interrupt flag.
const JUMPS_PER_POLL: u64 = 4096;

impl Machine {
    /// Runs from `address`, and returns the address of the instruction that it could not run.
    #[inline(always)]
    pub(super) fn run_inner_loop(
        &mut self,
        instructions: &[Instruction],
        mut address: usize,
    ) -> usize {
        let Self { storage, state, meter, .. } = self;
        let registers = storage.registers.as_mut_slice();
        let rest = &mut Rest { arrays: &mut storage.arrays, state, meter };
        while let Some(instruction) = instructions.get(address)
            && let Some(next) = step(instruction, address + 1, registers, rest)
        {
            address = next;
        }
        address
    }
}

/// What instructions need besides the registers.
struct Rest<'a> {
    arrays: &'a mut Arrays,
    state: &'a mut State,
    meter: &'a mut Meter,
}

/// The next address; `None`, with nothing changed, if the instruction is not for this loop.
#[inline(always)]
fn step(
    instruction: &Instruction,
    next: usize,
    registers: &mut [Slot],
    rest: &mut Rest<'_>,
) -> Option<usize> {
    match instruction {
        Instruction::Add(operands) => {
            arithmetic::<{ Operation::Add as usize }>(registers, operands, rest)?
        }
        Instruction::Subtract(operands) => {
            arithmetic::<{ Operation::Subtract as usize }>(registers, operands, rest)?
        }
        Instruction::Multiply(operands) => {
            arithmetic::<{ Operation::Multiply as usize }>(registers, operands, rest)?
        }
        Instruction::Divide(operands) => {
            arithmetic::<{ Operation::Divide as usize }>(registers, operands, rest)?
        }
        Instruction::Remainder(operands) => {
            arithmetic::<{ Operation::Remainder as usize }>(registers, operands, rest)?
        }
        Instruction::Binary(Operator::Power, operands) => {
            arithmetic::<{ Operation::Power as usize }>(registers, operands, rest)?
        }
        &Instruction::Move { target, source } => Slot::copy(registers, target, source),
        &Instruction::Jump { to } => return rest.jump(to),
        &Instruction::JumpIf { relation, left, right, to } => {
            if relation.holds(compare(registers, left, right)?) {
                return rest.jump(to);
            }
        }
        &Instruction::JumpOn { truth, source, to } => {
            if registers.get(source.index())?.number()?.is_zero() != truth {
                return rest.jump(to);
            }
        }
        &Instruction::LoadElement { target, array, index } => {
            let index = usize::try_from(word(registers, index)?).ok()?;
            let array = &rest.arrays[array];
            let is_plain = index < array.len()
                || index <= HIGHEST_INDEX && !rest.state.rules.evaluation.reading_extends_arrays;
            array.load(index, registers.get_mut(target.index()).filter(|_| is_plain)?);
        }
        &Instruction::StoreElement { array, index, source } => {
            let index = usize::try_from(word(registers, index)?).ok()?;
            let value = registers.get(source.index())?;
            rest.arrays[array].try_set(index, value)?;
        }
        &Instruction::Binary(Operator::Compare(relation), Operands { target, left, right }) => {
            let holds = relation.holds(compare(registers, left, right)?);
            registers.get_mut(target.index())?.set_word(holds.into());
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
        Instruction::Trace => rest.state.trace(next as u64),
        &Instruction::Watch { pitfall, left, .. } => {
            is_ruled_out(pitfall, registers.get(left.index())?, rest.state).then_some(())?
        }
        _ => return None,
    }
    Some(next)
}

impl Rest<'_> {
    #[inline(always)]
    fn jump(&mut self, to: Address) -> Option<usize> {
        if self.meter.steps_left.is_multiple_of(JUMPS_PER_POLL) {
            return None;
        }
        self.meter.steps_left -= 1;
        Some(to as usize)
    }
}

#[inline(always)]
fn word(registers: &[Slot], register: Register) -> Option<i64> {
    registers.get(register.index())?.word()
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
        _ => compare_short(left, right),
    }
}

#[inline(never)]
fn compare_short(left: &Slot, right: &Slot) -> Option<Ordering> {
    left.number()?.compare_short(right.number()?)
}

/// `OPERATION` is an index into [`Operation::ALL`], so that each operation gets code of its own.
#[inline(always)]
fn arithmetic<const OPERATION: usize>(
    registers: &mut [Slot],
    operands: &Operands,
    rest: &mut Rest<'_>,
) -> Option<()> {
    if let Some(left) = word(registers, operands.left)
        && let Some(right) = word(registers, operands.right)
        && let Some(result) = rest.state.arithmetic.on_words(Operation::ALL[OPERATION], left, right)
    {
        registers.get_mut(operands.target.index())?.set_word(result);
        return Some(());
    }
    beyond_words::<OPERATION>(registers, operands, rest)
}

/// It is not inlined, which keeps the loop small.
#[inline(never)]
fn beyond_words<const OPERATION: usize>(
    registers: &mut [Slot],
    operands: &Operands,
    rest: &mut Rest<'_>,
) -> Option<()> {
    let site = &mut InRegisters { registers, operands, meter: rest.meter };
    rest.state.arithmetic.apply_short(Operation::ALL[OPERATION], site)
}

struct InRegisters<'a> {
    registers: &'a mut [Slot],
    operands: &'a Operands,
    meter: &'a mut Meter,
}

impl Site for InRegisters<'_> {
    #[inline(always)]
    fn operands(&self) -> Option<[&Number; 2]> {
        let number = |register: Register| self.registers[register.index()].number();
        Some([number(self.operands.left)?, number(self.operands.right)?])
    }

    #[inline(always)]
    fn store_inline(&mut self, result: Inline) {
        self.registers[self.operands.target.index()].set_inline(result);
    }

    #[inline(always)]
    fn store_from_stack(&mut self, result: &OnStack) -> Option<()> {
        // A long run of such operations could keep the next jump that polls far off.
        self.meter.poll().ok()?;
        if let Some(inline) = result.as_inline() {
            self.store_inline(inline);
        } else {
            self.meter.draw(Number::heap_bytes_for(result))?;
            self.registers[self.operands.target.index()].set_from_stack(result);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::tests::{check_shortcut, number, scale};
    use crate::options::Options;
    use crate::runtime::Storage;
    use crate::syntax::Relation;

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
            if quick.run_inner_loop(&[instruction], 0) == 0 {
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
