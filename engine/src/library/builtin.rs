//! The built-in functions that inspect a value or a setting, such as `length` and `scale`.

use malachite_base::num::conversion::traits::WrappingFrom;

use super::invocation::Invocation;
use crate::bytecode::Argument;
use crate::diagnostic::{Message, Mistake};
use crate::number::Number;
use crate::runtime::{Fallible, Slot};

/// Returns a count of digits, and adds it to the path fingerprint, since it varies with the
/// precision.
fn traced_count(call: &mut Invocation<'_>, digits: u64) -> Number {
    if call.machine.state.watches {
        call.machine.state.trace(digits);
    }
    Number::word(digits.cast_signed())
}

/// The machine adds the condition's text and its two sides to the error.
pub(super) fn assert(call: &mut Invocation<'_>) -> Fallible {
    if call.number(0)?.is_zero() {
        let mistake = Some(Mistake::FailedAssertion);
        return Err(Message { mistake, ..Message::runtime("assertion failed") }.into());
    }
    Ok(())
}

pub(super) fn length(call: &mut Invocation<'_>) -> Fallible<Number> {
    let storage = &call.machine.storage;
    match call.arguments[0] {
        Argument::Array(slot) => return Ok(Number::whole(storage.arrays[slot].len())),
        Argument::Value(register) => {
            if let Slot::Text(text) = &storage[register] {
                return Ok(Number::whole(text.len()));
            }
        }
    }
    let number = call.number(0)?;
    let counts_zeros =
        call.machine.state.rules.evaluation.length_counts_leading_zeros || number.is_zero();
    Ok(traced_count(call, if counts_zeros { number.length() } else { number.significant_digits() }))
}

pub(super) fn scale(call: &mut Invocation<'_>) -> Fallible<Number> {
    let scale = call.number(0)?.scale();
    Ok(traced_count(call, scale.into()))
}

pub(super) fn truth(truth: bool) -> Fallible<Number> {
    Ok(Number::word(truth.into()))
}

/// Howard's bc counts the backslash in a line's length, and not the newline.
pub(super) fn line_length(call: &mut Invocation<'_>) -> Fallible<Number> {
    Ok(Number::whole(call.machine.state.rules.printing.line_width.map_or(0, |width| width + 1)))
}

pub(super) fn divide_with_remainder(call: &mut Invocation<'_>) -> Fallible<Number> {
    let (dividend, divisor, arithmetic) = (call.number(0)?, call.number(1)?, call.arithmetic());
    let quotient = arithmetic.divide(&dividend, &divisor)?;
    let remainder = arithmetic.remainder(&dividend, &divisor)?;
    call.machine.charge(remainder.heap_bytes())?;
    if let Argument::Array(slot) = call.arguments[2] {
        call.machine.set_element(slot, 0, remainder.into())?;
    }
    Ok(quotient)
}

/// A zero byte ends the string, as it does in Howard's bc.
pub(super) fn asciify(call: &mut Invocation<'_>) -> Fallible<Vec<u8>> {
    let byte = |slot: &Slot| match slot {
        Slot::Text(text) => text.first().copied().unwrap_or(0),
        _ => slot.number().map_or(0, |number| u8::wrapping_from(&number.to_natural())),
    };
    let storage = &call.machine.storage;
    let bytes: Vec<u8> = match call.arguments[0] {
        Argument::Value(register) => vec![byte(&storage[register])],
        Argument::Array(slot) => {
            let array = &storage.arrays[slot];
            (0..array.len()).map(|index| byte(&array.get(index))).collect()
        }
    };
    Ok(bytes.into_iter().take_while(|&byte| byte != 0).collect())
}
