//! The arithmetic that stays in the inner loop. It tries each size in turn: words, inline numbers,
//! a long number that can be changed where it is, and the stack.

use std::mem;

use super::word;
use crate::bytecode::{Instruction, Operands, Register};
use crate::number::{Number, OnStack, Operation, Site};
use crate::runtime::{Meter, Slot, State, seldom};

pub(super) const ADD: usize = Operation::Add as usize;
pub(super) const SUBTRACT: usize = Operation::Subtract as usize;
pub(super) const MULTIPLY: usize = Operation::Multiply as usize;
pub(super) const DIVIDE: usize = Operation::Divide as usize;
pub(super) const REMAINDER: usize = Operation::Remainder as usize;
pub(super) const POWER: usize = Operation::Power as usize;

/// `OPERATION` is an index into [`Operation::ALL`], so that each operation gets code of its own.
/// `next` gives the instruction that follows.
#[inline(always)]
pub(super) fn arithmetic<'a, const OPERATION: usize>(
    registers: &mut [Slot],
    operands: &Operands,
    next: impl FnOnce() -> Option<&'a Instruction>,
    state: &State,
    meter: &mut Meter,
) -> Option<()> {
    if let Some(left) = word(registers, operands.left)
        && let Some(right) = word(registers, operands.right)
        && let Some(result) = state.arithmetic.on_words(Operation::ALL[OPERATION], left, right)
    {
        registers.get_mut(operands.target.index())?.set_word(result);
        return Some(());
    }
    seldom();
    beyond_words::<OPERATION>(registers, operands, next(), state, meter)
}

/// It is not inlined, which keeps the loop small.
#[inline(never)]
fn beyond_words<const OPERATION: usize>(
    registers: &mut [Slot],
    operands: &Operands,
    next: Option<&Instruction>,
    state: &State,
    meter: &mut Meter,
) -> Option<()> {
    let number = |register: Register| registers[register.index()].number();
    let (left, right) = (number(operands.left)?, number(operands.right)?);
    let Some(result) = state.arithmetic.inline(Operation::ALL[OPERATION], left, right) else {
        return beyond_inline::<OPERATION>(registers, operands, next, state, meter);
    };
    registers[operands.target.index()].set_inline(result);
    Some(())
}

#[inline(never)]
fn beyond_inline<const OPERATION: usize>(
    registers: &mut [Slot],
    operands: &Operands,
    next: Option<&Instruction>,
    state: &State,
    meter: &mut Meter,
) -> Option<()> {
    let &Operands { target, left, right } = operands;
    // In `c = a + b; a = b`, the old `a` is about to be dropped, so it can become the sum.
    let is_spent = |operand: Register| match next {
        _ if operand == target => true,
        Some(&Instruction::Move { target, source }) => target == operand && source != operand,
        _ => false,
    };
    let (spent, other) =
        if OPERATION == ADD && !is_spent(left) { (right, left) } else { (left, right) };
    if is_spent(spent)
        && let Ok([Slot::Number(number), Slot::Number(operand)]) =
            registers.get_disjoint_mut([spent.index(), other.index()])
        && update_in_place::<OPERATION>(number, operand, state, meter).is_some()
    {
        if spent != target {
            let result = mem::replace(&mut registers[spent.index()], Slot::ZERO);
            registers[target.index()].set(result);
        }
        return Some(());
    }
    let site = &mut InRegisters { registers, operands, meter };
    state.arithmetic.on_stack(Operation::ALL[OPERATION], site)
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
    fn store_from_stack(&mut self, result: &OnStack) -> Option<()> {
        // A long run of such operations could keep the next jump that polls far off.
        self.meter.poll().ok()?;
        if let Some(inline) = result.as_inline() {
            self.registers[self.operands.target.index()].set_inline(inline);
        } else {
            self.meter.draw(Number::heap_bytes_for(result))?;
            self.registers[self.operands.target.index()].set_from_stack(result);
        }
        Some(())
    }
}

/// `target operation= operand`, if `target` is long and can be changed where it is.
#[inline(never)]
pub(super) fn update_in_place<const OPERATION: usize>(
    target: &mut Number,
    operand: &Number,
    state: &State,
    meter: &mut Meter,
) -> Option<()> {
    meter.poll().ok()?;
    meter.draw(target.growth_by(operand)?)?;
    state.arithmetic.update(Operation::ALL[OPERATION], target, operand).then_some(())
}
