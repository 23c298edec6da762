//! The operators and array accesses, for operands of any kind and size.

use super::Machine;
use super::array::HIGHEST_INDEX;
use super::fault::{Fallible, not_a_number, out_of_range};
use super::slot::Slot;
use crate::bytecode::{ArraySlot, Operands, Register};
use crate::diagnostic::{Message, excerpt};
use crate::number::{MathError, Number};
use crate::syntax::{Operator, UnaryOperator};

/// A count of places, which must be whole and not negative.
fn places(number: &Number) -> Fallible<i64> {
    let count = number.to_i64().filter(|count| *count >= 0 && !number.has_fraction());
    let cause = || format!("{} is not a count of places", number.quoted());
    count.ok_or_else(|| Message::math(cause()).hint("it must be whole and not negative").into())
}

impl Machine {
    pub fn binary(
        &mut self,
        operator: Operator,
        Operands { target, left, right }: Operands,
    ) -> Fallible {
        self.meter.poll()?;
        let arithmetic = self.state.arithmetic;
        let (Some(left), Some(right)) = (self.storage[left].number(), self.storage[right].number())
        else {
            return Err(not_a_number());
        };
        let truth = |truth: bool| Number::word(truth.into());
        let result = match operator {
            Operator::Add => arithmetic.add(left, right)?,
            Operator::Subtract => arithmetic.subtract(left, right)?,
            Operator::Multiply => arithmetic.multiply(left, right)?,
            Operator::Divide => arithmetic.divide(left, right)?,
            Operator::Remainder => arithmetic.remainder(left, right)?,
            Operator::Power => {
                let mends = self.state.rules.evaluation.mends_values;
                arithmetic
                    .power(left, exponent(left, right, mends.then_some(&mut self.warnings))?)?
            }
            Operator::Places => arithmetic.with_scale(left, places(right)?.unsigned_abs())?,
            Operator::ShiftLeft => arithmetic.shift(left, places(right)?)?,
            Operator::ShiftRight => arithmetic.shift(left, -places(right)?)?,
            Operator::Compare(relation) => truth(relation.holds(left.compare(right))),
            Operator::And => truth(!left.is_zero() && !right.is_zero()),
            Operator::Or => truth(!left.is_zero() || !right.is_zero()),
            _ => {
                return Err(Message::syntax("everyday notation is not bc").into());
            }
        };
        self.keep(target, result)
    }

    pub fn unary(
        &mut self,
        operator: UnaryOperator,
        target: Register,
        source: Register,
    ) -> Fallible {
        let operand = self.number(source)?;
        let result = match operator {
            UnaryOperator::Negate => operand.negated(),
            UnaryOperator::Not => Number::word(operand.is_zero().into()),
            UnaryOperator::Truncate => operand.truncated(0),
        };
        self.keep(target, result)
    }

    fn keep(&mut self, target: Register, result: Number) -> Fallible {
        self.charge(result.heap_bytes())?;
        self.storage[target].set(result.into());
        Ok(())
    }

    pub fn subscript(&self, array: ArraySlot, index: Register) -> Fallible<usize> {
        let number = self.number(index)?;
        let mends = self.state.rules.evaluation.mends_values;
        match number.to_i64().map(usize::try_from) {
            // GNU bc cannot tell a fraction that was cut to 0 from a number that overflowed.
            Some(Ok(0)) if !number.is_zero() && (mends || number.is_negative()) => {}
            Some(Ok(index @ ..=HIGHEST_INDEX)) => return Ok(index),
            _ => {}
        }
        let name = excerpt(&self.storage.symbols.array_names[array.0 as usize]);
        let cause = format!(
            "Array {name} subscript out of bounds: {} is not a whole number from 0 to {HIGHEST_INDEX}",
            number.quoted()
        );
        Err(out_of_range(number, cause))
    }

    pub fn load_element(
        &mut self,
        target: Register,
        array: ArraySlot,
        index: Register,
    ) -> Fallible {
        let index = self.subscript(array, index)?;
        let array = &mut self.storage.arrays[array];
        if self.state.rules.evaluation.reading_extends_arrays {
            array.extend_to(index);
        }
        array.load(index, &mut self.storage.registers[target.index()]);
        Ok(())
    }

    pub fn store_element(
        &mut self,
        array: ArraySlot,
        index: Register,
        source: Register,
    ) -> Fallible {
        let index = self.subscript(array, index)?;
        self.set_element(array, index, self.storage[source].read())
    }

    pub fn update_element(
        &mut self,
        operator: Operator,
        array: ArraySlot,
        index: Register,
        operand: Register,
    ) -> Fallible {
        let element = Register::RESULT;
        self.load_element(element, array, index)?;
        self.binary(operator, Operands { target: element, left: element, right: operand })?;
        let stored = self.store_element(array, index, element);
        self.storage[element].set_word(0);
        stored
    }

    pub(crate) fn set_element(&mut self, array: ArraySlot, index: usize, value: Slot) -> Fallible {
        let bytes = self.storage.arrays[array].set(index, value);
        self.charge(bytes)
    }
}

/// The exponent as an integer. A fraction is truncated with a warning if `warnings` is given, and
/// is an error otherwise.
fn exponent(
    base: &Number,
    exponent: &Number,
    warnings: Option<&mut Vec<Message>>,
) -> Fallible<i64> {
    const CURE: &str = "p(x, y) takes fractions";
    let whole =
        exponent.to_i64().filter(|&whole| whole != i64::MIN).ok_or(MathError::ExponentTooLarge)?;
    match warnings {
        Some(warnings) if exponent.scale() > 0 => {
            let cause =
                format!("non-zero scale in exponent: {} was cut to {whole}", exponent.quoted());
            warnings.push(Message::math(cause).hint(CURE));
        }
        None if exponent.has_fraction() => {
            let cause = format!("the exponent {} is not a whole number", exponent.quoted());
            return Err(Message::math(cause).hint(CURE).into());
        }
        _ => {}
    }
    if base.is_zero() && exponent.is_negative() {
        return Err(MathError::DivideByZero.into());
    }
    Ok(whole)
}
