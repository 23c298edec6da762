//! Numerals as people write them, and numbers as bc must be given them.

use malachite_base::num::arithmetic::traits::{Abs, Pow};
use malachite_base::num::conversion::traits::{FromStringBase, IsInteger, ToStringBase};
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::calendar::Date;
use super::kind::Sort;
use super::scope::{Comma, MarksSeen};
use super::translator::{Translated, Translator};
use super::value::{Bc, Mark, Value};
use crate::analysis::NameKind;
use crate::diagnostic::Message;
use crate::number::written::{Currency, DecimalMark, Figure, Scan, plain_character};
use crate::number::{Number, power_of_ten, real};
use crate::syntax::everyday::numerals::{self, Shape};
use crate::syntax::{Operator, Span};

/// Up to this exponent a number is written out. A larger one stays a power.
const LONGEST_WRITTEN: i32 = 30;
/// A fraction is always written out, as a power would be cut to `scale`. This is the most places.
const MOST_PLACES: i32 = 1000;

/// The bc for a whole number when `ibase` is `base`. With no base, it suits every base, since a
/// numeral of one digit does.
pub(crate) fn whole_in_base(value: &Natural, base: Option<u8>) -> String {
    match base {
        _ if *value < 10u32 => value.to_string(),
        Some(base) if *value >= 16u32 || base == 10 => value.to_string_base_upper(base),
        _ if *value < 16u32 => value.to_string_base_upper(16),
        _ => {
            let digits = value.to_string();
            let steps: String = digits[1..].chars().map(|digit| format!("*A+{digit})")).collect();
            format!("{}{}{steps}", "(".repeat(digits.len() - 1), &digits[..1])
        }
    }
}

/// The value with at least so many places, if its digits end.
pub(super) fn decimal_text(value: &Rational, least_places: u32) -> Option<String> {
    let places = least_places.max(value.length_after_point_in_small_base(10)? as u32);
    let units = value.abs() * Rational::from(power_of_ten(places));
    let digits = Number::new(units.into_numerator().into(), places).to_string();
    let zero = if digits.starts_with('.') { "0" } else { "" };
    Some(format!("{}{zero}{digits}", if *value < 0 { "-" } else { "" }))
}

fn has(figure: Figure<'_>, separator: char) -> bool {
    figure.mantissa.chars().any(|character| plain_character(character) == separator)
}

impl Translator<'_> {
    pub fn whole_number(&self, value: impl Into<Natural>, span: Span) -> Value {
        let value = value.into();
        let bc = Bc::written(whole_in_base(&value, self.scope.input_base), span);
        Value { constant: Some(value.into()), ..Value::new(bc, span) }
    }

    /// A numeral if one is exact, and else a quotient.
    pub fn rational(&self, value: Rational, span: Span) -> Value {
        self.with_places(value, 0, span)
    }

    pub fn with_places(&self, value: Rational, least_places: u32, span: Span) -> Value {
        match decimal_text(&value, least_places).filter(|_| self.is_decimal()) {
            Some(text) => {
                let mark = (!value.is_integer()).then_some(Mark::Fractional);
                Value { constant: Some(value), mark, ..Value::new(Bc::written(text, span), span) }
            }
            None if value < 0 => self.rational(-value, span).negated(span),
            None if value.is_integer() => self.whole_number(value.into_numerator(), span),
            None => {
                let (top, bottom) = value.into_numerator_and_denominator();
                self.whole_number(top, span)
                    .joined(Operator::Divide, self.whole_number(bottom, span))
            }
        }
    }

    /// The `currency` of an amount helps to tell what its separators are.
    pub fn numeral(&mut self, span: Span, currency: Option<Currency>) -> Translated {
        let (written, as_typed) = (self.text(span), Value::new(Bc::copied(span), span));
        let Some(everyday) = self.parsed.grammar.everyday else {
            return Ok(Value { constant: (written == "0").then(Rational::default), ..as_typed });
        };
        let scan = Scan { commas: true, capital_exponent: !everyday.has_other_base };
        let shape =
            numerals::at_start(written, scan).filter(|(_, length)| *length == written.len());
        match shape.map(|(shape, _)| shape) {
            Some(Shape::Figure(figure)) => self.figure(figure, currency, as_typed),
            Some(Shape::InBase { base, digits }) => self.in_base(base, digits, span),
            Some(Shape::Fraction { whole, numerator, denominator }) => {
                let whole = Rational::from(whole.parse::<Natural>().unwrap_or_default());
                Ok(self.rational(whole + Rational::from_unsigneds(numerator, denominator), span))
            }
            Some(Shape::Time { digits, is_after_noon }) => self.time(digits, is_after_noon, span),
            Some(Shape::Date { year, month, day }) => match Date::new(year, month, day) {
                Some(date) => Ok(self.date(date, span)),
                None => {
                    let message =
                        Message::syntax(format!("{written} is not a date of the calendar"));
                    Err(self.refusal(
                        span,
                        message.hint(
                            "a date is year-month-day; to subtract, put spaces around each -",
                        ),
                    ))
                }
            },
            None => {
                self.check_capitals(span);
                Ok(as_typed)
            }
        }
    }

    fn in_base(&self, base: u32, digits: &str, span: Span) -> Translated {
        let cause = match digits.chars().find(|digit| *digit != '_' && !digit.is_digit(base)) {
            Some('.' | 'p' | 'P') => "only a whole number can be written with its base".to_owned(),
            Some(digit) => format!("`{digit}` is not a digit in base {base}"),
            None => match Natural::from_string_base(base as u8, &digits.replace('_', "")) {
                Some(value) if base == 10 => return Ok(self.whole_number(value, span)),
                Some(value) => return Ok(self.whole_number(value, span).of_sort(Sort::Bits(base))),
                None => "it has no digits".to_owned(),
            },
        };
        self.refuse(span, format!("{} is not a number: {cause}", self.quote(span)))
    }

    fn time(&self, digits: &str, is_after_noon: Option<bool>, span: Span) -> Translated {
        let parts =
            digits.split(':').map(|part| real::fraction(&part.parse().unwrap_or(Number::ZERO)));
        let mut parts: Vec<Rational> = parts.collect();
        if parts[1..].iter().any(|part| *part >= 60) {
            let message = Message::syntax(format!(
                "{digits} is not a time, as minutes and seconds are below 60"
            ));
            return Err(self.refusal(span, message.hint("to divide, write /")));
        }
        if let Some(is_after_noon) = is_after_noon {
            let halves = i32::from(is_after_noon) - i32::from(parts[0] == 12);
            parts[0] += Rational::from(12 * halves);
        }
        let hours = parts
            .into_iter()
            .rfold(Rational::default(), |rest, part| part + rest / Rational::from(60));
        Ok(self.rational(hours, span).of_sort(Sort::Time))
    }

    /// A numeral of capitals may be meant as a name.
    fn check_capitals(&mut self, span: Span) {
        let (word, name) = (self.text(span), self.name(NameKind::Variable, span));
        let is_in_base =
            word.chars().all(|digit| digit.is_digit(self.scope.input_base.unwrap_or(36).into()));
        // `A` is how bc programs that change base write ten.
        let is_ten = word == "A" && self.source.contains("base");
        if !is_in_base && !is_ten && (matches!(word, "PI" | "ANS") || self.is_own(&name)) {
            let message = Message::runtime(format!("{word} is a number, as capitals are digits"));
            self.doubt(span, message.fix([self.fix(&[(span, &name.word)])]));
        }
    }

    fn figure(
        &mut self,
        figure: Figure<'_>,
        currency: Option<Currency>,
        as_typed: Value,
    ) -> Translated {
        let (span, written) = (as_typed.span, figure.written);
        let mark = self.decimal_mark(figure, currency, span)?;
        let digits = figure.digits(mark).unwrap_or_default();
        let is_bc = digits == written
            || self.scope.rules.grammar.has_exponents
                && written
                    .strip_prefix(&digits)
                    .is_some_and(|it| it.starts_with('e') && !it.starts_with("e+"));
        // From base 15 on, `e` is more likely a digit in the wrong case.
        if self.scope.input_base.is_some_and(|base| base >= 15) && figure.exponent.is_some() {
            return Ok(as_typed);
        }
        let value = digits
            .parse()
            .ok()
            .filter(|_| digits.len() < 2_000)
            .map(|number: Number| real::fraction(&number));
        let mut value = match (figure.exponent, value) {
            (Some(exponent), _) if exponent < -MOST_PLACES && !is_bc => {
                return self.refuse(span, format!("{written} has more than {MOST_PLACES} places"));
            }
            (Some(exponent @ 0..), _) if exponent > LONGEST_WRITTEN && !is_bc => {
                let power = self
                    .whole_number(10u32, span)
                    .joined(Operator::Power, self.whole_number(exponent as u32, span));
                Value::new(Bc::written(digits, span), span).joined(Operator::Multiply, power)
            }
            (Some(exponent), Some(value)) if !is_bc => {
                self.rational(value * Rational::from(10).pow(i64::from(exponent)), span)
            }
            (exponent, value) => {
                let constant = value
                    .filter(|_| exponent.is_none() && (self.is_decimal() || digits.len() == 1));
                let mark = digits
                    .trim_end_matches('0')
                    .trim_end_matches('.')
                    .contains('.')
                    .then_some(Mark::Fractional);
                let bc = if is_bc { as_typed.bc } else { Bc::written(digits, span) };
                Value {
                    constant,
                    mark: mark.filter(|_| exponent.is_none()),
                    ..Value::new(bc, span)
                }
            }
        };
        value.span = span;
        Ok(value)
    }

    /// A figure that has only one reading answers for the others in its text, and for those below.
    pub fn note_marks(&mut self, figure: Figure<'_>, currency: Option<Currency>) {
        if let (&[mark], seen) = (figure.readings(currency), &mut self.scope.marks_seen) {
            seen.decimal_comma |= mark == DecimalMark::Comma;
            seen.thousands_comma |= mark == DecimalMark::Point && has(figure, ',');
            seen.decimal_point |= mark == DecimalMark::Point && has(figure, '.');
        }
    }

    /// Which separator of the figure parts its fraction.
    fn decimal_mark(
        &mut self,
        figure: Figure<'_>,
        currency: Option<Currency>,
        span: Span,
    ) -> Translated<DecimalMark> {
        let has_comma = has(figure, ',');
        self.note_marks(figure, currency);
        let comma = self.scope.comma.or(match self.scope.marks_seen {
            MarksSeen { decimal_comma: false, thousands_comma, decimal_point } => {
                (thousands_comma || decimal_point).then_some(Comma::Thousands)
            }
            MarksSeen { thousands_comma: false, decimal_point: false, .. } => Some(Comma::Decimal),
            _ => None,
        });
        match (figure.readings(currency), comma) {
            (&[mark], _) => return Ok(mark),
            ([], _) => {
                let message = Message::syntax(format!("{} is not a number", self.quote(span)));
                return Err(self.refusal(
                    span,
                    message.hint(
                        "it may have one decimal mark, and thousands come in groups of three",
                    ),
                ));
            }
            (_, Some(Comma::Thousands)) => return Ok(DecimalMark::Point),
            (_, Some(Comma::Decimal)) if has_comma || currency.is_some() => {
                return Ok(DecimalMark::Comma);
            }
            // `1.250` is bc, and is in doubt only where points are known to part the thousands.
            (_, None) if !has_comma && currency.is_none_or(Currency::has_decimal_point) => {
                return Ok(DecimalMark::Point);
            }
            _ => {}
        }
        let [point, comma] = [DecimalMark::Point, DecimalMark::Comma].map(|mark| {
            let digits = figure.digits(mark).unwrap_or_default();
            match digits.split_once('.') {
                // With three places it would have two readings again.
                Some(_) if digits.ends_with('0') => {
                    digits.trim_end_matches('0').trim_end_matches('.').to_owned()
                }
                Some(_) => digits + "0",
                None => digits,
            }
        });
        let mantissa = Span { end: span.start + figure.mantissa.len() as u32, ..span };
        self.asks_comma = has_comma;
        let (thousands, decimal) = if has_comma { (point, comma) } else { (comma, point) };
        self.ask(span, [&[(mantissa, &thousands)], &[(mantissa, &decimal)]])
    }
}
