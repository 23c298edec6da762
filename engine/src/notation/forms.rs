//! The signs and words that apply to one operand: `5!`, `√2`, `15%`, `$5`, `3 km`, `|x|`.

use malachite_q::Rational;

use super::Purpose;
use super::kind::Sort;
use super::quantities::implied;
use super::translator::{Translated, Translator};
use super::value::{Bc, Mark, Value};
use crate::number::written::superscript;
use crate::syntax::everyday::{is_blank, words};
use crate::syntax::tree::{Expression, ExpressionKind};
use crate::syntax::{Form, Operator, Precedence, Span};
use crate::units::{self, Unit};

impl<'a> Translator<'a> {
    pub fn form(&mut self, form: Form, operand: &'a Expression, span: Span) -> Translated {
        let prefix = self.between(span.start, operand.span.start).trim_matches(is_blank);
        let suffix = self.between(operand.span.end, span.end).trim_matches(is_blank);
        let is_numeral = matches!(operand.kind, ExpressionKind::Number);
        let value = match units::currency(if form == Form::Currency { prefix } else { suffix }) {
            Some(currency) if is_numeral => self.numeral(operand.span, Some(currency))?,
            // `km to mi`
            _ if form == Form::Conversion
                && self.is_unset(operand)
                && Unit::read(self.text(operand.span)).is_some() =>
            {
                self.with_unit(
                    self.whole_number(1u32, operand.span),
                    self.text(operand.span),
                    span,
                )?
            }
            _ => self.expression(operand)?,
        };
        match form {
            Form::Root if prefix.starts_with('∜') => {
                self.function_of("root", vec![value, self.whole_number(4u32, span)], span)
            }
            Form::Root => self.function_of(
                if prefix.starts_with('√') { "sqrt" } else { "cbrt" },
                vec![value],
                span,
            ),
            Form::Enclosed => {
                let function = match (prefix.chars().next(), suffix.chars().next_back()) {
                    (Some('⌊'), Some('⌋')) => "floor",
                    (Some('⌈'), Some('⌉')) => "ceiling",
                    (Some('|' | '｜'), Some('|' | '｜')) => "abs",
                    _ => {
                        return self.refuse(
                            span,
                            format!("the brackets of {} do not match", self.quote(span)),
                        );
                    }
                };
                self.function_of(function, vec![value], span)
            }
            Form::Not if !value.is_bits() => {
                let bc = Bc::written("!", span) + value.operand(Precedence::Unary);
                Ok(Value { precedence: Precedence::Or, ..Value::new(bc, span) })
            }
            Form::Not | Form::Complement => self.function_of("bit_not", vec![value], span),
            Form::Factorial => self.function_of("factorial", vec![value], span),
            Form::BareCall => self.call_of(self.token_at(span.start).1, vec![value], span),
            Form::Percent => self.percentage(value, is_numeral, span),
            Form::Superscript => {
                let digits: String = suffix.chars().filter_map(superscript).collect();
                let Ok(exponent) = digits.parse::<i64>() else {
                    return self.refuse(span, format!("{suffix} is not an exponent"));
                };
                self.power(value, Operator::Power.into(), self.rational(exponent.into(), span))
            }
            Form::Multiplier => {
                let factor = self.whole_number(words::multiplier(suffix, true).unwrap_or(1), span);
                let product = self.apply(value, Operator::Multiply.into(), factor)?;
                Ok(match product.constant.clone().filter(|_| is_numeral) {
                    Some(constant) => Value { kind: product.kind, ..self.rational(constant, span) },
                    None => product,
                })
            }
            Form::Currency => self.with_unit(value, prefix, span),
            Form::Unit => self.with_unit(value, suffix, span),
            Form::Conversion => self.conversion(value, span),
            Form::Label | Form::Equals | Form::Solve | Form::Clause => Ok(value),
        }
    }

    fn percentage(&self, value: Value, is_numeral: bool, span: Span) -> Translated {
        if *value.sort() != Sort::Plain && !value.is_bits() {
            let cause = format!(
                "{} is {}, and cannot have a percent sign",
                self.quote(value.span),
                value.sort().described()
            );
            return self.refuse(span, cause);
        }
        let value = match value.constant.clone().filter(|_| is_numeral && self.is_decimal()) {
            Some(amount) => Value {
                mark: Some(Mark::Percentage),
                ..self.with_places(amount / Rational::from(100), 2, span)
            },
            None if self.is_in_library("percent") => self.library("percent", [value], span)?,
            None => value.joined(Operator::Divide, self.whole_number(100u32, span)),
        };
        Ok(value.of_sort(Sort::Percent))
    }

    /// The number stays as it is, and only its kind changes.
    pub fn with_unit(&self, value: Value, written: &str, span: Span) -> Translated {
        let Some(unit) = Unit::read(written) else {
            return self.refuse(span, format!("{written} is not a unit"));
        };
        let unit = match (value.sort(), value.sort().unit()) {
            (Sort::Plain | Sort::Bits(_), _) => unit,
            // `$25/h`, and `$5 USD`
            (_, own) if written.starts_with('/') || written.starts_with("per ") => {
                own.unwrap_or_default().times(&unit)
            }
            (_, Some(own)) if *own == unit && (unit.is_money() || *value.sort() == Sort::Time) => {
                return Ok(value);
            }
            (sort, _) => {
                let cause = format!(
                    "{} is already {}, so it cannot be in {written}",
                    self.quote(value.span),
                    sort.described()
                );
                return self.refuse(span, cause);
            }
        };
        match implied(&unit).filter(|_| self.purpose == Purpose::Review) {
            Some(plain) => self.converted(value, &unit, &plain),
            None if self.purpose == Purpose::Review && !unit.is_money() => {
                self.refuse(span, format!("bc has no units, so {written} would be lost"))
            }
            None => Ok(value.of_sort(Sort::Quantity(unit))),
        }
    }
}
