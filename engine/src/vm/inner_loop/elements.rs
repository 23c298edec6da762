//! The updates of array elements that stay in the inner loop.

use super::arithmetic::{ADD, MULTIPLY, SUBTRACT, arithmetic, update_in_place};
use super::{Rest, subscript, word};
use crate::bytecode::{Instruction, Operands, Register};
use crate::number::{Number, Operation};
use crate::runtime::{Element, Meter, Slot, State};
use crate::syntax::Operator;
use crate::vm::cursor::Cursor;

/// `element operation= operand`
#[inline(never)]
pub(super) fn update_element<const OPERATION: usize>(
    element: Element,
    operand: Register,
    registers: &mut [Slot],
    rest: &mut Rest<'_>,
) -> Option<()> {
    if word(registers, operand).and_then(|word| by_word::<OPERATION>(element, word, rest)).is_some()
    {
        return Some(());
    }
    beyond_words::<OPERATION>(element, operand, registers, rest)
}

/// Runs the next two instructions as one, if they load another element and update `element` by it.
/// Gives the instructions after them. Sharing a long number with a register, and letting it go
/// again, would cost as much as adding it.
#[inline(always)]
pub(super) fn update_by_element<'code>(
    element: Element,
    cursor: &Cursor<'code>,
    registers: &mut [Slot],
    rest: &mut Rest<'_>,
) -> Option<&'code [Instruction]> {
    let &[
        Instruction::LoadElement { target, array, index },
        Instruction::UpdateElement { operator, operand, .. },
        ref after @ ..,
    ] = cursor.ahead.as_slice()
    else {
        return None;
    };
    let combine = match operator {
        _ if operand != target => return None,
        Operator::Add => combine_elements::<ADD>,
        Operator::Subtract => combine_elements::<SUBTRACT>,
        Operator::Multiply => combine_elements::<MULTIPLY>,
        _ => return None,
    };
    let other = (array, subscript(registers, index)?);
    // What this temporary was last given would keep an element shared.
    registers.get_mut(target.index())?.set_word(0);
    combine(element, other, &mut rest.reborrow()).map(|()| after)
}

/// `element operation= other`, with both where they stand.
#[inline(never)]
fn combine_elements<const OPERATION: usize>(
    element: Element,
    other: Element,
    rest: &mut Rest<'_>,
) -> Option<()> {
    if let Some([slot, other]) = rest.arrays.own_pair(element, other) {
        return in_slot::<OPERATION>(slot, other.number()?, rest.state, rest.meter);
    }
    by_word::<OPERATION>(element, *rest.arrays[other.0].own_word(other.1)?, rest)
}

#[inline(always)]
fn by_word<const OPERATION: usize>(
    (array, index): Element,
    operand: i64,
    rest: &mut Rest<'_>,
) -> Option<()> {
    let word = rest.arrays[array].own_word(index)?;
    *word = rest.state.arithmetic.on_words(Operation::ALL[OPERATION], *word, operand)?;
    Some(())
}

#[inline(always)]
fn in_slot<const OPERATION: usize>(
    slot: &mut Slot,
    operand: &Number,
    state: &State,
    meter: &mut Meter,
) -> Option<()> {
    let number = slot.number_mut()?;
    let Some(result) = state.arithmetic.inline(Operation::ALL[OPERATION], number, operand) else {
        return update_in_place::<OPERATION>(number, operand, state, meter);
    };
    slot.set_inline(result);
    Some(())
}

#[inline(never)]
fn beyond_words<const OPERATION: usize>(
    (array, index): Element,
    operand: Register,
    registers: &mut [Slot],
    rest: &mut Rest<'_>,
) -> Option<()> {
    let (array, state, meter) = (&mut rest.arrays[array], &*rest.state, &mut *rest.meter);
    if let Some(slot) = array.own_slot(index)
        && in_slot::<OPERATION>(slot, registers[operand.index()].number()?, state, meter).is_some()
    {
        return Some(());
    }
    let copy = Register::RESULT;
    let operands = &Operands { target: copy, left: copy, right: operand };
    array.load(index, &mut registers[copy.index()]);
    let stored = arithmetic::<OPERATION>(registers, operands, || None, state, meter)
        .and_then(|()| array.try_set(index, &registers[copy.index()]));
    registers[copy.index()].set_word(0);
    stored
}
