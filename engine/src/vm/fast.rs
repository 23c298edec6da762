//! The inner loop. It runs instructions for as long as they need no long calculation, no count of
//! memory and no message, and leaves the first that does to `Run::step`, which can run any.

use super::array::HIGHEST_INDEX;
use super::settings::HIGHEST_SCALE;
use super::storage::Arrays;
use super::{Machine, Meter, Slot, State};
use crate::compile::bytecode::{Address, Instruction, Operands, Register, Trap};
use crate::number::Wide;
use crate::syntax::tree::{Operator, Setting, UnaryOperator};

/// After this many jumps one is left to the slow path, which looks at the interrupt flag.
const JUMPS_PER_POLL: u64 = 4096;

impl Machine {
    /// Runs from `address`, and gives the address of the instruction that it could not run.
    #[inline(always)]
    pub(super) fn run_fast(&mut self, instructions: &[Instruction], mut address: usize) -> usize {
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
            on_words(registers, operands, i64::checked_add)
                .or_else(|| add(registers, operands, rest))?;
        }
        Instruction::Subtract(operands) => {
            on_words(registers, operands, i64::checked_sub)
                .or_else(|| subtract(registers, operands, rest))?;
        }
        Instruction::Multiply(operands) => {
            on_words(registers, operands, i64::checked_mul)
                .or_else(|| multiply(registers, operands, rest))?;
        }
        Instruction::Divide(operands) => {
            let whole = |left: i64, right: i64| {
                (rest.state.arithmetic.scale == 0).then(|| left.checked_div(right))?
            };
            on_words(registers, operands, whole).or_else(|| divide(registers, operands, rest))?;
        }
        Instruction::Remainder(operands) => {
            let whole = |left: i64, right: i64| {
                (rest.state.arithmetic.scale == 0).then(|| left.checked_rem(right))?
            };
            on_words(registers, operands, whole)
                .or_else(|| remainder(registers, operands, rest))?;
        }
        Instruction::Binary(Operator::Power, operands) => {
            on_words(registers, operands, |base, count| base.checked_pow(count.try_into().ok()?))
                .or_else(|| power(registers, operands, rest))?;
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
        &Instruction::Watch { trap, left, .. } => {
            is_idle(trap, registers.get(left.index())?, rest.state).then_some(())?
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

#[inline(always)]
fn on_words(
    registers: &mut [Slot],
    operands: &Operands,
    operation: impl FnOnce(i64, i64) -> Option<i64>,
) -> Option<()> {
    let result = operation(word(registers, operands.left)?, word(registers, operands.right)?)?;
    registers.get_mut(operands.target.index())?.set_word(result);
    Some(())
}

#[inline(never)]
fn negate(registers: &mut [Slot], target: Register, source: Register) -> Option<()> {
    let negated = registers[source.index()].number()?.as_inline()?.negated();
    registers[target.index()].set_inline(negated);
    Some(())
}

/// Whether it is plain at a glance that the trap has not sprung.
#[inline(always)]
fn is_idle(trap: Trap, left: &Slot, state: &State) -> bool {
    match trap {
        Trap::WholeDivision => state.scale_was_set,
        Trap::ScaledRemainder => state.settings.scale == 0,
        Trap::UnsetVariable => !matches!(left, Slot::Unset),
        Trap::LargeDigit(digit) => digit < 10 && state.settings.input_base >= 10,
        _ => false,
    }
}

#[inline(always)]
fn compare(registers: &[Slot], left: Register, right: Register) -> Option<std::cmp::Ordering> {
    let (left, right) = (registers.get(left.index())?, registers.get(right.index())?);
    match (left.word(), right.word()) {
        (Some(left), Some(right)) => Some(left.cmp(&right)),
        _ => compare_short(left, right),
    }
}

#[inline(never)]
fn compare_short(left: &Slot, right: &Slot) -> Option<std::cmp::Ordering> {
    left.number()?.compare_quickly(right.number()?)
}

#[inline(always)]
fn on_wide(
    operator: Operator,
    registers: &mut [Slot],
    operands: &Operands,
    rest: &mut Rest<'_>,
) -> Option<()> {
    let left = registers[operands.left.index()].number()?;
    let right = registers[operands.right.index()].number()?;
    // A long body of these could keep the next jump that looks at the flag far off.
    rest.meter.poll().ok()?;
    let mut result = Wide::ZERO;
    result.compute(&rest.state.arithmetic, operator, left, right)?;
    registers[operands.target.index()].set_wide(&result, rest.meter)
}

/// Each operator has a function for two words and one for more, which keeps the loop small.
macro_rules! beyond_words {
    ($($name:ident: $operator:ident),*) => {$(
        #[inline(never)]
        fn $name(registers: &mut [Slot], operands: &Operands, rest: &mut Rest<'_>) -> Option<()> {
            #[inline(never)]
            fn wide(registers: &mut [Slot], operands: &Operands, rest: &mut Rest<'_>) -> Option<()> {
                on_wide(Operator::$operator, registers, operands, rest)
            }
            let left = registers[operands.left.index()].number()?;
            let right = registers[operands.right.index()].number()?;
            let Some(result) = rest.state.arithmetic.inline(Operator::$operator, left, right) else {
                return wide(registers, operands, rest);
            };
            registers[operands.target.index()].set_inline(result);
            Some(())
        }
    )*};
}

beyond_words!(add: Add, subtract: Subtract, multiply: Multiply, divide: Divide, remainder: Remainder, power: Power);

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Options;
    use crate::number::tests::{seeded, wide_number, wide_scale};
    use crate::syntax::tree::Relation;
    use crate::vm::Storage;

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn the_inner_loop_agrees_with_the_full_instructions(left in wide_number(), right in wide_number(), scale in wide_scale()) {
            let options = Options { scale: Some(scale), ..Options::default() };
            let mut machine = Machine::new(State::new(&options), Storage::default(), options.limits);
            let [target, full, first, second] = [(); 4].map(|()| machine.storage.allocate());
            (machine.storage[first], machine.storage[second]) = (left.into(), right.into());
            let operands = Operands { target, left: first, right: second };
            use Operator::*;
            for operator in [Add, Subtract, Multiply, Divide, Remainder, Power, Compare(Relation::Less), Compare(Relation::NotEqual)] {
                if machine.run_fast(&[Instruction::binary(operator, operands), Instruction::End], 0) == 1 {
                    machine.binary(operator, Operands { target: full, ..operands }).unwrap();
                    prop_assert_eq!(&machine.storage[target], &machine.storage[full]);
                }
            }
            for operator in [UnaryOperator::Negate, UnaryOperator::Not] {
                if machine.run_fast(&[Instruction::Unary { operator, target, source: first }], 0) == 1 {
                    machine.unary(operator, full, first).unwrap();
                    prop_assert_eq!(&machine.storage[target], &machine.storage[full]);
                }
            }
            if machine.run_fast(&[Instruction::StoreSetting { setting: Setting::Scale, source: first }], 0) == 1 {
                let fast = machine.state.settings.scale;
                machine.set(Setting::Scale, machine.number(first).unwrap().clone()).unwrap();
                prop_assert_eq!((fast, machine.warnings.len()), (machine.state.settings.scale, 0));
            }
        }
    }
}
