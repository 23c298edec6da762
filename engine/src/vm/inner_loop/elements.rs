//! The updates of array elements that stay in the inner loop.

use super::arithmetic::{arithmetic, update_in_place};
use super::{Rest, word};
use crate::bytecode::{Operands, Register};
use crate::number::{Number, Operation};
use crate::runtime::{Element, Meter, Slot, State};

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

/// `element operation= other`
#[inline(never)]
pub(super) fn combine_elements<const OPERATION: usize>(
    element: Element,
    other: Element,
    registers: &mut [Slot],
    rest: &mut Rest<'_>,
) -> Option<()> {
    let done = match rest.arrays.own_pair(element, other) {
        Some([slot, other]) => in_slot::<OPERATION>(slot, other.number()?, rest.state, rest.meter),
        None => {
            let word = rest.arrays[other.0].own_word(other.1).copied();
            word.and_then(|word| by_word::<OPERATION>(element, word, rest))
        }
    };
    done.or_else(|| by_copy::<OPERATION>(element, other, registers, rest))
}

#[inline(never)]
fn by_copy<const OPERATION: usize>(
    element: Element,
    other: Element,
    registers: &mut [Slot],
    rest: &mut Rest<'_>,
) -> Option<()> {
    rest.load(other, &mut registers[Register::OPERAND.index()])?;
    let updated = update_element::<OPERATION>(element, Register::OPERAND, registers, rest);
    registers[Register::OPERAND.index()].set_word(0);
    updated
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
