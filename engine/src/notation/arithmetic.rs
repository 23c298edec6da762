//! What each binary operator means for the kinds of its operands.

use malachite_base::num::conversion::traits::IsInteger;
use malachite_q::Rational;

use super::kind::Sort;
use super::translator::{Translated, Translator};
use super::value::{Bc, Mark, Sign, Value};
use crate::diagnostic::Message;
use crate::syntax::{Operator, Span};

/// A root of a higher degree is quicker as a power.
const HIGHEST_DEGREE: u32 = 1000;

impl Translator<'_> {
    pub fn apply(&mut self, left: Value, sign: Sign, right: Value) -> Translated {
        use Operator as O;
        if self.is_following() {
            return Ok(left.joined(sign, right));
        }
        let (span, has_bits) = (left.span.to(right.span), left.is_bits() || right.is_bits());
        match sign.operator {
            O::Add | O::Subtract => self.sum(left, sign, right),
            O::Compound => self.compound(left, right),
            O::Multiply | O::Divide => self.product(left, sign, right),
            O::Juxtapose => self.product(left, O::Multiply.into(), right),
            O::Of | O::On | O::Off => self.part_of(left, sign.operator, right),
            O::ShareOf => {
                let (part, whole, _) = self.alike(left, right, "compare")?;
                Ok(part.joined(O::Divide, whole).of_sort(Sort::Percent))
            }
            O::Power => self.power(left, sign, right),
            O::Remainder | O::Modulo => {
                let (left, right, sort) = self.alike(left, right, "divide")?;
                let value = match sign.operator {
                    O::Modulo => self.library("mod", [left, right], span)?,
                    _ if has_bits || self.is_real_arithmetic() => {
                        self.library("remainder", [left, right], span)?
                    }
                    _ => left.joined(sign, right),
                };
                Ok(value.of_sort(sort))
            }
            O::Compare(_) => {
                let (left, right, _) = self.alike(left, right, "compare")?;
                Ok(left.joined(sign, right))
            }
            O::WordAnd if has_bits => self.bitwise("bit_and", left, right),
            O::WordOr if has_bits => self.bitwise("bit_or", left, right),
            O::And | O::Or | O::WordAnd | O::WordOr => Ok(left.joined(sign, right)),
            O::BitAnd => self.bitwise("bit_and", left, right),
            O::BitOr => self.bitwise("bit_or", left, right),
            O::BitXor => {
                self.carets.push((
                    self.token_at(left.span.end).1.start,
                    left.is_bits() && right.is_bits(),
                ));
                self.bitwise("bit_xor", left, right)
            }
            // Where bc has these operators, they move the decimal point.
            O::ShiftLeft | O::ShiftRight
                if has_bits
                    || !self.scope.rules.grammar.has_exponents
                        && self.is_in_library("bit_shift") =>
            {
                let right =
                    if sign.operator == O::ShiftLeft { right } else { self.negative(right) };
                self.bitwise("bit_shift", left, right)
            }
            O::ShiftLeft | O::ShiftRight | O::Places => {
                let (sort, places) =
                    (left.sort().clone(), self.number(right, "a count of places")?);
                Ok(left.joined(sign, places).of_sort(sort))
            }
            O::Choose | O::Arrange => {
                let (all, some) = (self.number(left, "a count")?, self.number(right, "a count")?);
                self.library(
                    if sign.operator == O::Choose { "comb" } else { "perm" },
                    [all, some],
                    span,
                )
            }
        }
    }

    /// Whether nothing may depend on `scale`, as the person chose none.
    fn is_real_arithmetic(&self) -> bool {
        self.scope.is_scale_automatic && self.is_in_library("pow")
    }

    fn negative(&self, value: Value) -> Value {
        let span = value.span;
        match &value.constant {
            Some(constant) => Value { kind: value.kind, ..self.rational(-constant, span) },
            None => value.negated(span),
        }
    }

    fn bitwise(&self, function: &str, left: Value, right: Value) -> Translated {
        let (span, sort) = (left.span.to(right.span), unmeasured(left.sort(), right.sort()));
        let operands = [
            self.number(left, "an operation on bits")?,
            self.number(right, "an operation on bits")?,
        ];
        Ok(self.library(function, operands, span)?.of_sort(sort))
    }

    fn sum(&mut self, left: Value, sign: Sign, right: Value) -> Translated {
        match (left.sort(), right.sort()) {
            (Sort::Date, _) | (_, Sort::Date) => self.date_sum(left, sign, right),
            (Sort::Percent, Sort::Percent) => Ok(left.joined(sign, right).of_sort(Sort::Percent)),
            // `1 + rate` is its own factor.
            (Sort::Plain, Sort::Percent) if self.text(left.span) == "1" => {
                Ok(left.joined(sign, right))
            }
            (_, Sort::Percent) => Ok(self.changed(left, sign.operator, right)),
            _ => self.sum_of_quantities(left, sign, right),
        }
    }

    /// `amount` with a percentage of it added or taken off.
    fn changed(&self, amount: Value, operator: Operator, percentage: Value) -> Value {
        let (span, sort) = (percentage.span, amount.sort().clone());
        let is_numeral = percentage.mark == Some(Mark::Percentage) && self.is_decimal();
        let factor = self.whole_number(1u32, span).joined(operator, percentage);
        let factor = match factor.constant.clone().filter(|_| is_numeral) {
            Some(constant) => self.with_places(constant, 2, span),
            None => factor,
        };
        amount.joined(Operator::Multiply, factor).of_sort(sort)
    }

    /// `15% of 80`, `15% on 80`, `15% off 80` and `2/3 of 90`
    fn part_of(&mut self, part: Value, word: Operator, whole: Value) -> Translated {
        let is_fraction = *part.sort() == Sort::Plain && part.mark == Some(Mark::Fractional);
        match word {
            Operator::Of if is_fraction || *part.sort() == Sort::Percent => {
                self.product(part, Operator::Multiply.into(), whole)
            }
            _ if *part.sort() != Sort::Percent || *whole.sort() == Sort::Date => {
                let word = self.text(self.token_at(part.span.end).1);
                let cause = format!(
                    "`{word}` needs a percentage before it, and {} is {}",
                    self.quote(part.span),
                    part.sort().described()
                );
                match part.constant {
                    Some(_) => Err(self.refusal(
                        part.span,
                        self.offering(Message::syntax(cause), &[&[(part.span.after(), "%")]]),
                    )),
                    None => self.refuse(part.span, cause),
                }
            }
            Operator::On => Ok(self.changed(whole, Operator::Add, part)),
            _ => Ok(self.changed(whole, Operator::Subtract, part)),
        }
    }

    fn product(&mut self, left: Value, sign: Sign, mut right: Value) -> Translated {
        let is_division = sign.operator == Operator::Divide;
        // `x / 1` is how bc programs cut to `scale`, and a proof takes that cut as meant.
        let is_one = is_division
            && right.constant.as_ref().is_some_and(|it| *it == 1)
            && right.bc.text(self.source) == "1";
        if is_one && (self.scope.is_scale_automatic || !right.is_as_typed()) {
            right.bc = right.bc + Bc::written(".0", right.span);
        }
        let sort = match (left.sort(), right.sort()) {
            (Sort::Quantity(_) | Sort::Time | Sort::Date, _)
            | (_, Sort::Quantity(_) | Sort::Time | Sort::Date) => {
                return self.product_of_quantities(left, sign, right);
            }
            (Sort::Percent, Sort::Percent) if is_division => Sort::Plain,
            (Sort::Percent, Sort::Plain) if is_division => Sort::Percent,
            (left, right) => unmeasured(left, right),
        };
        let value = left.joined(sign, right);
        let span = value.span;
        let is_whole = is_division && matches!(sort, Sort::Bits(_));
        Ok(if is_whole { self.library("trunc", [value], span)? } else { value }.of_sort(sort))
    }

    pub fn power(&mut self, base: Value, sign: Sign, exponent: Value) -> Translated {
        let has_notation =
            !exponent.is_as_typed() || !exponent.kind.is_plain() && !exponent.is_bits();
        let (span, exponent) = (base.span.to(exponent.span), self.number(exponent, "an exponent")?);
        let (base, sort) = self.raised(base, exponent.constant.as_ref(), span)?;
        // bc cuts the fraction from an exponent. A quotient there is left to it if the person set `scale`.
        let is_quotient = self.text(exponent.span).contains(['/', '÷']);
        let is_real =
            has_notation || sort.unit().is_some() || !is_quotient || self.is_real_arithmetic();
        let has_fraction = match &exponent.constant {
            Some(constant)
                if is_real
                    && constant.is_integer()
                    && exponent.mark == Some(Mark::Fractional)
                    && is_quotient =>
            {
                let whole = self.rational(constant.clone(), exponent.span);
                return Ok(base.joined(sign, whole).of_sort(sort));
            }
            Some(constant) => !constant.is_integer(),
            None => has_notation || exponent.mark == Some(Mark::Fractional),
        };
        let value = match exponent.constant.clone() {
            _ if !(is_real && has_fraction && self.is_in_library("pow")) => {
                base.joined(sign, exponent)
            }
            Some(constant)
                if is_quotient
                    && constant.to_numerator().max(constant.to_denominator()) <= HIGHEST_DEGREE =>
            {
                self.root(base, constant, span)?
            }
            _ => self.library("pow", [base, exponent], span)?,
        };
        Ok(value.of_sort(sort))
    }

    /// A power whose exponent is a fraction. As a root it is exact, and is real for a negative base
    /// if the denominator is odd.
    fn root(&self, mut base: Value, exponent: Rational, span: Span) -> Translated {
        let (top, degree) = exponent.to_numerator_and_denominator();
        if top != 1u32 {
            base = base.joined(Operator::Power, self.whole_number(top, span));
        }
        let root = self.library("root", [base, self.whole_number(degree, span)], span)?;
        Ok(if exponent < 0 {
            self.whole_number(1u32, span).joined(Operator::Divide, root)
        } else {
            root
        })
    }
}

/// The sort of a result whose operands have no unit.
pub(super) fn unmeasured(left: &Sort, right: &Sort) -> Sort {
    match (left, right) {
        (Sort::Bits(base), _) | (_, Sort::Bits(base)) => Sort::Bits(*base),
        (Sort::Percent, Sort::Percent) => Sort::Percent,
        _ => Sort::Plain,
    }
}
