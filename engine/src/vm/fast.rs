//! The inner loop. It runs instructions for as long as they need no big integer, no memory and no
//! message, and leaves the first that does to `Run::step`, which can run any.

use super::storage::Arrays;
use super::{Machine, Slot, State, traced};
use crate::compile::bytecode::{Instruction, Operands, Register, Trap};
use crate::number::Arithmetic;
use crate::syntax::tree::{Operator, UnaryOperator};

/// After this many jumps one is left to the slow path, which looks at the interrupt flag.
const JUMPS_PER_POLL: u64 = 4096;

impl Machine {
    /// Runs from `address`, and gives the address of the instruction that it could not run.
    #[inline(always)]
    pub(super) fn run_fast(&mut self, instructions: &[Instruction], address: usize) -> usize {
        let storage = &mut self.storage;
        run(
            instructions,
            address,
            &mut storage.registers,
            &mut storage.arrays,
            &mut self.state,
            &mut self.meter.steps_left,
        )
    }
}

#[inline(always)]
fn run(
    instructions: &[Instruction],
    mut address: usize,
    registers: &mut [Slot],
    arrays: &mut Arrays,
    state: &mut State,
    steps_left: &mut u64,
) -> usize {
    while let Some(next) =
        step(&instructions[address], address, registers, arrays, state, steps_left)
    {
        address = next;
    }
    address
}

/// The next address; `None`, with nothing changed, if the instruction is not for this loop.
#[inline(always)]
fn step(
    instruction: &Instruction,
    address: usize,
    registers: &mut [Slot],
    arrays: &mut Arrays,
    state: &mut State,
    steps_left: &mut u64,
) -> Option<usize> {
    let arithmetic = &state.arithmetic;
    let mut jump = |is_taken: bool, to: u32| {
        if !is_taken {
            return Some(address + 1);
        }
        (!steps_left.is_multiple_of(JUMPS_PER_POLL)).then(|| {
            *steps_left -= 1;
            to as usize
        })
    };
    match *instruction {
        Instruction::Move { target, source } => {
            let value = registers[source.index()].read();
            registers[target.index()].set(value);
        }
        Instruction::Add(operands) => {
            binary(registers, operands, i64::checked_add, arithmetic, add)?
        }
        Instruction::Subtract(operands) => {
            binary(registers, operands, i64::checked_sub, arithmetic, subtract)?
        }
        Instruction::Multiply(operands) => {
            binary(registers, operands, i64::checked_mul, arithmetic, multiply)?
        }
        Instruction::Divide(operands) => {
            let on_words =
                |left: i64, right: i64| (arithmetic.scale == 0).then(|| left.checked_div(right))?;
            binary(registers, operands, on_words, arithmetic, divide)?;
        }
        Instruction::Remainder(operands) => {
            let on_words =
                |left: i64, right: i64| (arithmetic.scale == 0).then(|| left.checked_rem(right))?;
            binary(registers, operands, on_words, arithmetic, remainder)?;
        }
        Instruction::Binary(Operator::Compare(relation), Operands { target, left, right }) => {
            let holds = relation.holds(compare(registers, left, right)?);
            registers[target.index()].set_word(holds.into());
        }
        Instruction::Unary { operator: UnaryOperator::Negate, target, source } => {
            let negated = registers[source.index()].word()?.checked_neg()?;
            registers[target.index()].set_word(negated);
        }
        Instruction::LoadElement { target, array, index } => {
            let index = usize::try_from(registers[index.index()].word()?).ok()?;
            let array = &arrays[array];
            let is_plain = index < array.len()
                || index <= super::array::HIGHEST_INDEX
                    && !state.rules.evaluation.reading_extends_arrays;
            registers[target.index()].set(is_plain.then(|| array.get(index).read())?);
        }
        Instruction::StoreElement { array, index, source } => {
            let index = usize::try_from(registers[index.index()].word()?).ok()?;
            arrays[array].ready_mut(index)?.set(registers[source.index()].read());
        }
        Instruction::Jump { to } => return jump(true, to),
        Instruction::JumpIf { relation, left, right, to } => {
            return jump(relation.holds(compare(registers, left, right)?), to);
        }
        Instruction::JumpOn { truth, source, to } => {
            return jump(registers[source.index()].number()?.is_zero() != truth, to);
        }
        Instruction::Trace => state.path = traced(state.path, address as u64),
        Instruction::Watch { trap, left, .. } => {
            is_idle(trap, &registers[left.index()], state).then_some(())?
        }
        _ => return None,
    }
    Some(address + 1)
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
    let (left, right) = (&registers[left.index()], &registers[right.index()]);
    match (left.word(), right.word()) {
        (Some(left), Some(right)) => Some(left.cmp(&right)),
        _ => compare_inline(left, right),
    }
}

#[inline(never)]
fn compare_inline(left: &Slot, right: &Slot) -> Option<std::cmp::Ordering> {
    left.number()?.compare_inline(right.number()?)
}

type OnInline = fn(&mut [Slot], Operands, &Arithmetic) -> Option<()>;

#[inline(always)]
fn binary(
    registers: &mut [Slot],
    operands: Operands,
    on_words: impl FnOnce(i64, i64) -> Option<i64>,
    arithmetic: &Arithmetic,
    on_inline: OnInline,
) -> Option<()> {
    if let Some(left) = registers[operands.left.index()].word()
        && let Some(right) = registers[operands.right.index()].word()
        && let Some(result) = on_words(left, right)
    {
        registers[operands.target.index()].set_word(result);
        return Some(());
    }
    on_inline(registers, operands, arithmetic)
}

/// Each operator's two-word arithmetic is a function of its own, which keeps the loop small.
macro_rules! on_inline {
    ($($name:ident: $operator:ident),*) => {$(
        #[inline(never)]
        fn $name(registers: &mut [Slot], operands: Operands, arithmetic: &Arithmetic) -> Option<()> {
            let left = registers[operands.left.index()].number()?;
            let right = registers[operands.right.index()].number()?;
            let result = arithmetic.inline(Operator::$operator, left, right)?;
            registers[operands.target.index()].set(result.into());
            Some(())
        }
    )*};
}

on_inline!(add: Add, subtract: Subtract, multiply: Multiply, divide: Divide, remainder: Remainder);

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Options;
    use crate::number::tests::{number, scale, seeded};
    use crate::syntax::tree::Relation;
    use crate::vm::Storage;

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn the_inner_loop_agrees_with_the_full_instructions(left in number(), right in number(), scale in scale()) {
            let options = Options { scale: Some(scale), ..Options::default() };
            let mut machine = Machine::new(State::new(&options), Storage::default(), options.limits);
            let [target, first, second] = [(); 3].map(|()| machine.storage.allocate());
            (machine.storage[first], machine.storage[second]) = (left.into(), right.into());
            let operands = Operands { target, left: first, right: second };
            use Operator::*;
            for operator in [Add, Subtract, Multiply, Divide, Remainder, Compare(Relation::Less), Compare(Relation::NotEqual)] {
                if machine.run_fast(&[Instruction::binary(operator, operands), Instruction::End], 0) == 1 {
                    let fast = std::mem::take(&mut machine.storage[target]);
                    machine.binary(operator, operands).unwrap();
                    prop_assert_eq!(&fast, &machine.storage[target]);
                }
            }
        }
    }
}
