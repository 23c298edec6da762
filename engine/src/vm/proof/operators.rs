//! The true value of each operator, with the cuts that a person means and no others.

use std::cmp::Ordering;

use super::Proving;
use super::derivation::{Loss, Step};
use crate::bytecode::{Constant, Instruction, Operands, Register};
use crate::number::Rounding::TowardZero;
use crate::number::real::{Enclosed, Obstacle, Precision, Real};
use crate::number::{Number, digit_value};
use crate::runtime::{Doubt, Fallible, Reason, Shadow, Slot};
use crate::syntax::{Operator, UnaryOperator};

const JUMP: Loss = Loss::Jump(Reason::Decided);

pub(super) fn truth(holds: bool) -> Real {
    Real::whole(u8::from(holds))
}

fn is_true(x: &Real) -> Enclosed<bool> {
    x.satisfies(&Real::ZERO, Ordering::is_ne)
}

/// Cut to `places`, if there is such a cut.
pub(super) fn cut(x: Real, places: Option<u32>) -> Enclosed {
    match places {
        Some(places) => x.rounded(places.into(), TowardZero),
        None => Ok(x),
    }
}

impl Proving<'_, '_> {
    pub(super) fn binary(&mut self, operator: Operator, registers: Operands) -> Fallible {
        use Operator::{Divide, Multiply, Power, Remainder};
        let instruction = Instruction::binary(operator, registers);
        let Operands { target, left, right } = registers;
        let may_cut = matches!(operator, Multiply | Divide | Remainder | Power);
        if !may_cut && self.shadow(left).is_none() && self.shadow(right).is_none() {
            return self.execution.run(instruction);
        }
        let operands = [left, right].map(|register| self.slot(register).clone());
        let outcome = self.execution.run(instruction);
        let result = self.result(&outcome, target);
        let shadow = self.operation(operator, &operands, right == Register::ONE, result.as_ref());
        self.check_failure(&outcome, &operands, shadow.as_ref());
        outcome?;
        shadow.map_or(Ok(()), |shadow| self.shade(target, Some(shadow)))
    }

    /// Outside base ten, bc cuts a numeral to as many decimal places as it has digits after the
    /// point: `.1` in base 16 is 0. This gives the running code's numerals their true values.
    pub(super) fn shade_numerals(&mut self) {
        let (code, base) = (self.execution.code, self.execution.base);
        if self.prover.shaded_numerals.replace((code, base)) == Some((code, base)) || base == 10 {
            return;
        }
        let source = self.execution.source_of(self.execution.function());
        for &Constant { register, span, .. } in code.constants.iter().filter(|it| it.text.is_none())
        {
            let text = source.slice(span);
            let Some(point) = text.iter().position(|&byte| byte == b'.') else { continue };
            let places = text[point..].iter().filter_map(|&byte| digit_value(byte)).count();
            let (digits, state) =
                ([&text[..point], &text[point + 1..]].concat(), &self.execution.machine.state);
            let units = Number::from_literal(
                &digits,
                base,
                state.rules.evaluation.digits,
                &state.arithmetic,
            );
            let (result, has_exponent) =
                (self.slot(register).number().cloned(), text.contains(&b'e'));
            let step = Step { operands: &[], result: result.as_ref(), loss: Loss::Cut };
            let mut shadow = self.derive(step, |at, _, _| {
                let units = units.ok().filter(|_| !has_exponent).ok_or(Obstacle::TooLong)?;
                at.divide(&Real::of(&units)?, &at.power(&Real::whole(base), &Real::whole(places))?)
            });
            if let Some(Shadow { doubt, .. }) = &mut shadow {
                let (location, text) = (source.locate(span), source.excerpt(span));
                *doubt = Doubt { location, text, ..Doubt::clone(doubt) }.into();
            }
            self.execution.machine.storage[register].shade(shadow);
        }
    }

    /// Whether this is whole-number arithmetic, in which every cut is meant.
    pub(super) fn means_every_cut(&self) -> bool {
        self.execution.machine.state.arithmetic.scale == 0 && self.scale_is_meant()
    }

    /// The shadow of `result`. `is_by_one` says that the right operand is the numeral 1, since
    /// `x / 1` is how bc programs round, and `x % 1` is what that drops.
    pub(super) fn operation(
        &mut self,
        operator: Operator,
        operands: &[Slot; 2],
        is_by_one: bool,
        result: Option<&Number>,
    ) -> Option<Shadow> {
        let (left, right) = (operands[0].number()?, operands[1].number()?);
        let divides = matches!(operator, Operator::Divide | Operator::Remainder);
        let is_meant = self.means_every_cut() || divides && is_by_one && self.scale_is_meant();
        if operands.iter().all(|operand| operand.shadow().is_none())
            && result
                .is_none_or(|result| self.is_true_result(operator, [left, right], result, is_meant))
        {
            return None;
        }
        let scale = self.execution.machine.state.arithmetic.scale;
        // A product or a power that kept all of its places was not cut, even at scale 0.
        let drops_places = match operator {
            Operator::Multiply => left.scale() > 0 && right.scale() > 0,
            Operator::Power => right.is_negative() || left.scale() > 0 && *right != Number::ONE,
            _ => true,
        };
        let meant_places = result.map(Number::scale).filter(|_| is_meant && drops_places);
        let loss = match operator {
            Operator::Add | Operator::Subtract => Loss::None,
            Operator::Compare(_) | Operator::And | Operator::Or => Loss::Decision,
            Operator::Power if right.has_fraction() => Loss::Jump(Reason::CutExponent),
            Operator::Remainder | Operator::Places => JUMP,
            _ if meant_places.is_some() => JUMP,
            _ => Loss::Cut,
        };
        self.derive(Step { operands, result, loss }, |at, reals, _| {
            let (a, b) = (&reals[0], &reals[1]);
            match operator {
                Operator::Add => at.add(a, b),
                Operator::Subtract => at.subtract(a, b),
                Operator::Multiply => cut(at.multiply(a, b)?, meant_places),
                Operator::Divide => cut(at.divide(a, b)?, meant_places),
                Operator::Remainder => {
                    let rest = at.remainder(a, b, scale.into(), TowardZero)?;
                    let stands = is_meant || rest.equals(&Number::ZERO);
                    stands.then_some(rest).ok_or(Obstacle::CutRemainder)
                }
                Operator::Power => cut(at.power(a, b)?, b.as_whole().and(meant_places)),
                Operator::Places => a.rounded(b.whole_part()?, TowardZero),
                Operator::ShiftLeft => at.multiply(a, &ten_to(at, b)?),
                Operator::ShiftRight => at.divide(a, &ten_to(at, b)?),
                Operator::Compare(relation) => a.satisfies(b, |it| relation.holds(it)).map(truth),
                Operator::And => Ok(truth(is_true(a)? && is_true(b)?)),
                Operator::Or => Ok(truth(is_true(a)? || is_true(b)?)),
                // Only everyday notation has these, and it never runs.
                _ => Err(Obstacle::OutsideDomain),
            }
        })
    }

    /// Whether bc's own arithmetic shows that its result is true, for operands that are. This is
    /// quick, and works at any length.
    fn is_true_result(
        &self,
        operator: Operator,
        [left, right]: [&Number; 2],
        result: &Number,
        is_meant: bool,
    ) -> bool {
        let arithmetic = self.execution.machine.state.arithmetic;
        let full_scale = left.scale() + right.scale();
        match operator {
            Operator::Power if right.has_fraction() => false,
            _ if is_meant => true,
            Operator::Multiply => {
                let full = || arithmetic.at(full_scale).multiply(left, right);
                result.scale() == full_scale || full().is_ok_and(|it| it.compare(result).is_eq())
            }
            Operator::Divide => arithmetic.remainder(left, right).is_ok_and(|rest| rest.is_zero()),
            Operator::Remainder => result.is_zero(),
            Operator::Power => left.scale() == 0 && !right.is_negative(),
            _ => true,
        }
    }

    pub(super) fn unary(
        &mut self,
        operator: UnaryOperator,
        target: Register,
        source: Register,
    ) -> Fallible {
        let operands = &[self.slot(source).clone()];
        let outcome = self.execution.run(Instruction::Unary { operator, target, source });
        let result = self.result(&outcome, target);
        if result.is_none() || operands[0].shadow().is_none() {
            return outcome;
        }
        let (loss, enclose): (Loss, fn(&Real) -> Enclosed) = match operator {
            UnaryOperator::Negate => (Loss::None, |x| Ok(x.negated())),
            UnaryOperator::Not => (Loss::Decision, |x| Ok(truth(!is_true(x)?))),
            UnaryOperator::Truncate => (JUMP, |x| x.rounded(0, TowardZero)),
        };
        let step = Step { operands, result: result.as_ref(), loss };
        let shadow = self.derive(step, |_, reals, _| enclose(&reals[0]));
        self.shade(target, shadow)
    }
}

fn ten_to(at: Precision, places: &Real) -> Enclosed {
    at.power(&Real::whole(10), &Real::whole(places.whole_part()?))
}
