//! What follows `to`: a unit, a base, a machine word, or a way to show the number.

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::Purpose;
use super::kind::{Kind, Sort, Style};
use super::quantities::implied;
use super::translator::{Translated, Translator};
use super::value::{Mark, Value};
use crate::diagnostic::Message;
use crate::syntax::everyday::words::{self, Target};
use crate::syntax::tree::{Expression, ExpressionKind};
use crate::syntax::{Form, Operator, Span};
use crate::units::Unit;

/// More would fill the screen with zeros.
const MOST_PLACES: u32 = 1000;

impl<'a> Translator<'a> {
    /// The conversion that follows `operand`, and the span of its target.
    fn target(&self, operand: Span, span: Span) -> (Target, Span) {
        let start = self.token_at(operand.end).1.start;
        let (target, text, _) =
            words::conversion(self.between(start, span.end)).unwrap_or((Target::Unknown, "", ""));
        (target, Span { start: span.end - text.len() as u32, ..span })
    }

    pub fn conversion(&mut self, value: Value, span: Span) -> Translated {
        let ((target, place), sort) = (self.target(value.span, span), value.sort().clone());
        let styled = |value: Value, style: Style| Value {
            kind: Kind { sort: sort.clone(), style: Some(style) },
            ..value
        };
        Ok(match target {
            Target::Unknown => return Err(self.unknown_word(place, true)),
            Target::Base(10) if sort.is_measured() && sort != Sort::Time => value.of_sort(sort),
            Target::Base(10) if sort == Sort::Time => {
                value.of_sort(Sort::Quantity(Unit::named("h")))
            }
            Target::Base(10) => value.of_sort(Sort::Plain),
            Target::Base(base @ 2..=36) => {
                self.number(value, "another base")?.of_sort(Sort::Bits(base))
            }
            Target::Base(_) => return self.refuse(place, "a base is from 2 to 36"),
            Target::Word { bits, is_signed } => {
                let wrapped =
                    self.wrapped(self.number(value, "a machine word")?, bits, is_signed, span)?;
                wrapped.of_sort(if is_signed || !matches!(sort, Sort::Bits(_)) {
                    Sort::Plain
                } else {
                    sort
                })
            }
            Target::Fraction => styled(value, Style::Fraction),
            Target::Places(count) | Target::Significant(count)
                if count > MOST_PLACES || sort == Sort::Date =>
            {
                return self.refuse(
                    span,
                    format!(
                        "{} cannot be rounded to {}",
                        self.quote(value.span),
                        self.quote(place)
                    ),
                );
            }
            Target::Places(count) => {
                let places =
                    self.whole_number(count + if sort == Sort::Percent { 2 } else { 0 }, span);
                styled(self.library("round", [value, places], span)?, Style::Places(count))
            }
            Target::Significant(count) => {
                let rounded =
                    self.library("significant", [value, self.whole_number(count, span)], span)?;
                if count > 15 { styled(rounded, Style::EveryDigit) } else { rounded.of_sort(sort) }
            }
            Target::Percent if sort.unit().is_some_and(|unit| unit.is_money()) => {
                return self
                    .refuse(span, "an amount of money is no percentage; write `a as % of b`");
            }
            Target::Percent => self.number(value, "a percentage")?.of_sort(Sort::Percent),
            Target::Time if sort == Sort::Plain => value.of_sort(Sort::Time),
            Target::Time => self.in_unit(value, Unit::named("h"), place)?.of_sort(Sort::Time),
            Target::Multiple(factor) => {
                value.joined(Operator::Divide, self.whole_number(factor, span)).of_sort(sort)
            }
            Target::Unit(unit) => self.in_unit(value, unit, place)?,
        })
    }

    /// The low bits, in two's complement if the word is signed.
    fn wrapped(&self, value: Value, bits: u32, is_signed: bool, span: Span) -> Translated {
        let power = |bits: u32| self.whole_number(Natural::power_of_2(bits.into()), span);
        if !is_signed {
            return self.library("mod", [value, power(bits)], span);
        }
        let shifted =
            self.library("mod", [value.joined(Operator::Add, power(bits - 1)), power(bits)], span)?;
        Ok(shifted.joined(Operator::Subtract, power(bits - 1)))
    }

    fn in_unit(&self, value: Value, mut to: Unit, place: Span) -> Translated {
        let from = match value.sort() {
            Sort::Plain | Sort::Bits(_) => {
                implied(&to).or((to.is_money() || value.is_zero()).then(|| to.clone()))
            }
            sort => sort.unit().map(|unit| unit.into_owned()),
        };
        let Some(mut from) = from else {
            return Err(self.refusal(value.span.to(place), self.inconvertible(&value, &to, place)));
        };
        // `72 F to C` is not about farads and coulombs.
        let as_temperature = |unit: &Unit| match &*unit.to_string() {
            "F" | "°F" => Some(Unit::named("°F")),
            "C" | "°C" => Some(Unit::named("°C")),
            _ => unit.is_like("K").then(|| unit.clone()),
        };
        if from.base() != to.base()
            && let Some((one, other)) = as_temperature(&from).zip(as_temperature(&to))
        {
            (from, to) = (one, other);
        }
        // Turns are counted as cycles are, but radians may or may not be.
        let turn = Unit::named("turn");
        let is_rpm = |unit: &Unit| *unit == Unit::named("rpm");
        let converted = if from.base() == to.base() {
            self.converted(value, &from, &to)?
        } else if is_rpm(&from) && to.is_like("Hz") {
            self.scaled(value, from.size_in(&to.times(&turn)))?
        } else if is_rpm(&to) && from.is_like("Hz") {
            self.scaled(value, from.times(&turn).size_in(&to))?
        } else if from.is_rate() && to.is_rate() && from.inverse().base() == to.base() {
            // Miles to the gallon as litres to the distance, or a pace as a speed.
            let inverse =
                self.rational(Rational::from(1), value.span).joined(Operator::Divide, value);
            self.scaled(inverse, from.inverse().size_in(&to))?
        } else {
            return Err(self.refusal(value.span.to(place), self.inconvertible(&value, &to, place)));
        };
        to.is_difference = from.is_difference;
        let sort = if self.purpose == Purpose::Review { Sort::Plain } else { Sort::Quantity(to) };
        Ok(Value { mark: Some(Mark::Converted), ..converted.of_sort(sort) })
    }

    fn inconvertible(&self, value: &Value, to: &Unit, place: Span) -> Message {
        let (text, sort) = (self.quote(value.span), value.sort());
        let wanted = Sort::Quantity(to.clone()).described();
        let message =
            Message::syntax(format!("cannot convert {text}, {}, to {wanted}", sort.described()));
        let word = self.token_at(value.span.end).1;
        match sort.unit() {
            Some(from) if from.is_money() && to.is_money() => message.hint(format!(
                "there are no exchange rates; multiply by your own, written as (rate) {to}/{from}"
            )),
            Some(from)
                if from.is_like("L") && to.is_like("g") || from.is_like("g") && to.is_like("L") =>
            {
                message
                    .hint("that needs a density, such as 1 g/mL for water; fluid ounces are fl_oz")
            }
            None if self.text(word) == "in" && to.is_like("m") => {
                self.offering(message, &[&[(place.before(), "to ")]])
            }
            None if *sort == Sort::Plain => message.hint("write its unit after it first"),
            _ => message,
        }
    }

    /// A statement that ends in `to hex` prints in that base, in any bc.
    pub fn printed_in_base(&self, mut statement: &'a Expression, value: Value) -> Translated {
        while let ExpressionKind::Everyday(Form::Equals, inner) = statement.kind {
            statement = self.node(inner);
        }
        let ExpressionKind::Everyday(Form::Conversion, operand) = statement.kind else {
            return Ok(value);
        };
        let (span, kind) = (value.span, value.kind.clone());
        let printed = match self.target(self.node(operand).span, statement.span).0 {
            Target::Base(base)
                if Some(base) == self.scope.output_base || !self.is_in_library("output") =>
            {
                return Ok(value);
            }
            Target::Base(16) => self.library("hex", [value], span)?,
            Target::Base(2) => self.library("binary", [value], span)?,
            Target::Base(base) => {
                self.library("output", [value, self.whole_number(base, span)], span)?
            }
            _ => return Ok(value),
        };
        Ok(Value { kind, ..printed })
    }
}
