//! Arithmetic on quantities, times and dates: dimensions are checked, and units converted.

use malachite_base::num::arithmetic::traits::Reciprocal;
use malachite_base::num::conversion::traits::IsInteger;
use malachite_q::Rational;

use super::arithmetic::unmeasured;
use super::calendar::Date;
use super::kind::Sort;
use super::numerals::decimal_text;
use super::translator::{Translated, Translator};
use super::value::{Mark, Sign, Value};
use crate::diagnostic::{Diagnostic, Message};
use crate::syntax::{Operator, Span};
use crate::units::{Size, Unit};

/// The unit that a plain number is taken to be in beside this one: bytes or radians.
pub(super) fn implied(unit: &Unit) -> Option<Unit> {
    ["B", "rad"].into_iter().find(|symbol| unit.is_like(symbol)).map(Unit::named)
}

impl Translator<'_> {
    /// `value` times an exact factor, written in the shortest way. It becomes a plain number.
    pub fn scaled(&self, value: Value, size: Size) -> Translated {
        let (span, inverse) = (value.span, (&size.ratio).reciprocal());
        let degree = Rational::from_unsigneds(1u32, 180);
        let function = match size.pi {
            1 if size.ratio == degree => Some("d2r"),
            -1 if inverse == degree => Some("r2d"),
            _ => None,
        };
        if let Some(function) = function.filter(|function| self.is_in_library(function)) {
            return self.library(function, [value], span);
        }
        let length = |ratio: &Rational| {
            decimal_text(ratio, 0)
                .filter(|_| self.is_decimal() || ratio.is_integer())
                .map(|it| it.len())
        };
        let value = self.times_pi(value.of_sort(Sort::Plain), size.pi)?;
        Ok(match (length(&size.ratio), length(&inverse)) {
            _ if size.ratio == 1 => value,
            (Some(own), other) if other.is_none_or(|other| own <= other) => {
                value.joined(Operator::Multiply, self.rational(size.ratio, span))
            }
            (_, Some(_)) => value.joined(Operator::Divide, self.rational(inverse, span)),
            _ => {
                let (top, bottom) = size.ratio.into_numerator_and_denominator();
                value
                    .joined(Operator::Multiply, self.whole_number(top, span))
                    .joined(Operator::Divide, self.whole_number(bottom, span))
            }
        })
    }

    pub fn times_pi(&self, mut value: Value, power: i32) -> Translated {
        for _ in 0..power.abs() {
            let pi = self.pi(value.span)?;
            value = value.joined(if power > 0 { Operator::Multiply } else { Operator::Divide }, pi);
        }
        Ok(value)
    }

    /// The number of `to` that `value`, in `from`, comes to. The two measure the same thing.
    pub fn converted(&self, value: Value, from: &Unit, to: &Unit) -> Translated {
        if from == to {
            return Ok(value.of_sort(Sort::Plain));
        }
        let (size, span) = (from.size_in(to), value.span);
        let zero =
            |unit: &Unit| unit.zero().filter(|_| !from.is_difference).cloned().unwrap_or_default();
        let offset = zero(from) * &size.ratio - zero(to);
        let shifted = |value: Value, by: Rational| match by < 0 {
            true => value.joined(Operator::Subtract, self.rational(-by, span)),
            false => value.joined(Operator::Add, self.rational(by, span)),
        };
        Ok(match decimal_text(&offset, 0) {
            _ if offset == 0 => self.scaled(value, size)?,
            Some(_) => shifted(self.scaled(value, size)?, offset),
            None => self.scaled(shifted(value, offset / &size.ratio), size)?,
        })
    }

    /// The value where only a plain number will do. Percentages, money and bits pass as their number.
    pub fn number(&self, value: Value, user: &str) -> Translated {
        if !value.sort().is_measured() || value.mark == Some(Mark::Converted) {
            return Ok(value.of_sort(Sort::Plain));
        }
        let (span, unit) = (value.span, value.sort().unit().map(|unit| unit.into_owned()));
        let plain = unit
            .as_ref()
            .and_then(|unit| implied(unit).or(unit.base().is_empty().then(Unit::default)));
        if let Some((unit, plain)) = unit.as_ref().zip(plain) {
            return Ok(self.converted(value, unit, &plain)?.at(span));
        }
        let is_whole = self.between(0, span.start).trim_end().ends_with(['(', '[', ',', ';', '='])
            && self.source[span.end as usize..]
                .trim_start_matches(' ')
                .chars()
                .next()
                .is_none_or(|it| ")],;\n".contains(it));
        let message = Message::syntax(format!(
            "{user} takes a plain number, and {} is {}",
            self.quote(span),
            value.sort().described()
        ));
        Err(self.refusal(
            span,
            match unit {
                Some(unit) if is_whole => {
                    self.offering(message, &[&[(span.after(), &format!(" to {unit}"))]])
                }
                Some(unit) => self.offering(
                    message,
                    &[&[(span.before(), "("), (span.after(), &format!(" to {unit})"))]],
                ),
                None => message,
            },
        ))
    }

    pub fn mismatch(&self, verb: &str, left: &Value, right: &Value) -> Box<Diagnostic> {
        let side =
            |value: &Value| format!("{}, {}", self.quote(value.span), value.sort().described());
        let message = Message::syntax(format!("cannot {verb} {}, and {}", side(left), side(right)));
        let units = [left, right].map(|value| value.sort().unit());
        let message = match (&units, left.sort(), right.sort()) {
            ([Some(one), Some(other)], ..) if one.is_money() && other.is_money() => {
                message.hint(format!("there are no exchange rates between currencies; multiply by your own, written as (rate) {one}/{other}"))
            }
            ([Some(unit), None], _, Sort::Plain) if right.constant.is_some() => self.offering(message, &[&[(right.span.after(), &format!(" {unit}"))]]),
            ([None, Some(unit)], Sort::Plain, _) if left.constant.is_some() => self.offering(message, &[&[(left.span.after(), &format!(" {unit}"))]]),
            (_, Sort::Date, Sort::Plain) => self.offering(message, &[&[(right.span.after(), " days")]]),
            _ => message,
        };
        self.refusal(left.span.to(right.span), message)
    }

    /// Two values as numbers of the same unit, which is the first one's, and the sort of that.
    pub fn alike(&self, left: Value, right: Value, verb: &str) -> Translated<(Value, Value, Sort)> {
        let [one, other] =
            [&left, &right].map(|value| value.sort().unit().map(|unit| unit.into_owned()));
        // What a number with no unit is in, beside one that has.
        let taken = |plain: &Value, unit: &Unit| match plain.sort() {
            Sort::Percent | Sort::Date => None,
            _ if plain.is_zero() || unit.is_money() => Some(unit.clone()),
            _ => implied(unit).or(unit.base().is_empty().then(Unit::default)),
        };
        let units = match (&one, &other) {
            (None, None) => {
                let sort = match (left.sort(), right.sort()) {
                    (Sort::Date, Sort::Date) => Sort::Date,
                    (Sort::Date, _) | (_, Sort::Date) => {
                        return Err(self.mismatch(verb, &left, &right));
                    }
                    (one, other) => unmeasured(one, other),
                };
                return Ok((left, right, sort));
            }
            (Some(unit), None) => taken(&right, unit).map(|taken| (unit.clone(), taken)),
            (None, Some(unit)) => taken(&left, unit).map(|taken| (taken, unit.clone())),
            (Some(one), Some(other)) => {
                (one.base() == other.base()).then(|| (one.clone(), other.clone()))
            }
        };
        let (one, other) = units.ok_or_else(|| self.mismatch(verb, &left, &right))?;
        let (unit, sort) = match (left.sort(), right.sort()) {
            // An address and a size make an address.
            (Sort::Bits(base), _) | (_, Sort::Bits(base)) if one.is_like("B") => {
                (Unit::named("B"), Sort::Bits(*base))
            }
            (Sort::Time, _) | (Sort::Plain, Sort::Time) => (one.clone(), Sort::Time),
            _ => (one.clone(), Sort::Quantity(one.clone())),
        };
        let spans = (left.span, right.span);
        Ok((
            self.converted(left, &one, &unit)?.at(spans.0),
            self.converted(right, &other, &unit)?.at(spans.1),
            sort,
        ))
    }

    pub fn sum_of_quantities(&self, left: Value, sign: Sign, mut right: Value) -> Translated {
        let is_sum = sign.operator == Operator::Add;
        let is_reading =
            |value: &Value| value.sort().unit().is_some_and(|unit| unit.zero().is_some());
        let (has_reading, is_change) = (is_reading(&right), !is_sum && is_reading(&right));
        // A change comes first here. An amount in kelvins may be a change or a reading.
        if let Some((first, scale)) = left.sort().unit().zip(right.sort().unit())
            && is_sum
            && has_reading
            && !is_reading(&left)
            && first.base() == scale.base()
        {
            return match first.is_difference {
                true => self.sum_of_quantities(right, sign.operator.into(), left),
                false => self.ask_reading_or_change(right.span, &scale),
            };
        }
        // What is added to a temperature is a change of it. One reading less another is a change too.
        if let Sort::Quantity(unit) = &mut right.kind.sort {
            unit.is_difference |= !is_change && (has_reading || is_reading(&left));
        }
        let (left, right, mut sort) =
            self.alike(left, right, if is_sum { "add" } else { "subtract" })?;
        if let Sort::Quantity(unit) = &mut sort
            && has_reading
        {
            unit.is_difference = is_change;
        }
        Ok(left.joined(sign, right).of_sort(sort))
    }

    /// Asks whether the temperature at `span` counts from absolute zero, or is a change.
    fn ask_reading_or_change(&self, span: Span, unit: &Unit) -> Translated {
        let (open, change) = ((span.before(), "("), format!(" - 0 {unit})"));
        self.ask(span, [&[open, (span.after(), " to K)")], &[open, (span.after(), &change)]])
    }

    /// `6 ft 2 in`, `6'2` or `1h 30m`
    pub fn compound(&self, mut left: Value, mut right: Value) -> Translated {
        let is = |value: &Value, symbol: &'static str| {
            value.sort().unit().is_some_and(|unit| *unit == Unit::named(symbol))
        };
        if is(&left, "h") && is(&right, "m") {
            right = right.of_sort(Sort::Quantity(Unit::named("min")));
        } else if is(&left, "m") && is(&right, "s") {
            left = left.of_sort(Sort::Quantity(Unit::named("min")));
        } else if *right.sort() == Sort::Plain && (is(&left, "ft") || is(&left, "h")) {
            right = right.of_sort(Sort::Quantity(Unit::named(if is(&left, "h") {
                "min"
            } else {
                "in"
            })));
        } else if is(&left, "°") && is(&right, "ft") {
            return self
                .refuse(right.span, "write minutes and seconds of arc as arcmin and arcsec");
        }
        let is_smaller = left.sort().unit().zip(right.sort().unit()).is_some_and(|(one, other)| {
            one.base() == other.base() && one.size_in(&other).ratio > 1
        });
        if !is_smaller {
            let message = Message::syntax("an operator is missing between two amounts");
            return Err(self.refusal(
                left.span.to(right.span),
                message.hint("only a smaller unit may follow a larger, as in 6 ft 2 in"),
            ));
        }
        let left = if is(&left, "h") { left.of_sort(Sort::Time) } else { left };
        self.sum_of_quantities(left, Operator::Add.into(), right)
    }

    pub fn date_sum(&self, left: Value, sign: Sign, right: Value) -> Translated {
        let (day, is_sum) = (Unit::named("day"), sign.operator == Operator::Add);
        let unit = match (left.sort(), right.sort().unit()) {
            (Sort::Date, Some(unit)) if unit.is_like("day") => unit.into_owned(),
            (Sort::Date, None) if *right.sort() == Sort::Date && !is_sum => {
                return Ok(left.joined(sign, right).of_sort(Sort::Quantity(day)));
            }
            (sort, _) if is_sum && sort.unit().is_some_and(|unit| unit.is_like("day")) => {
                return self.date_sum(right, sign.operator.into(), left);
            }
            _ => return Err(self.mismatch(if is_sum { "add" } else { "subtract" }, &left, &right)),
        };
        let months = unit.size_in(&Unit::named("month")).ratio;
        if !months.is_integer() {
            let days = self.converted(right, &unit, &day)?;
            return Ok(left.joined(sign, days).of_sort(Sort::Date));
        }
        // Months and years differ in length, and bc has no calendar, so the date is worked out here.
        let span = Span {
            start: left.span.start.min(right.span.start),
            end: left.span.end.max(right.span.end),
        };
        let date = left.constant.zip(right.constant).filter(|_| self.returns.is_none()).and_then(
            |(date, count)| {
                let months = i32::try_from(&(count * months)).ok()?;
                Date::from_days(i64::try_from(&date).ok()?)?.plus_months(if is_sum {
                    months
                } else {
                    months.checked_neg()?
                })
            },
        );
        date.map(|date| self.date(date, span)).ok_or_else(|| {
            let message = Message::syntax("only a whole number of months, written out, can be added to a date that is written out");
            self.refusal(span, message.hint("count in days or weeks"))
        })
    }

    pub fn product_of_quantities(&self, left: Value, sign: Sign, right: Value) -> Translated {
        let is_division = sign.operator == Operator::Divide;
        let [one, other] =
            [&left, &right].map(|value| value.sort().unit().map(|unit| unit.into_owned()));
        let (one, other) = match (one, other) {
            _ if [left.sort(), right.sort()].contains(&&Sort::Date) => {
                return Err(self.mismatch(
                    if is_division { "divide" } else { "multiply" },
                    &left,
                    &right,
                ));
            }
            (None, Some(unit)) if is_division => (implied(&unit).unwrap_or_default(), unit),
            (Some(one), Some(other)) => (one, other),
            (one, _) => {
                let sort = if one.is_some() { left.sort() } else { right.sort() }.clone();
                return Ok(left.joined(sign, right).of_sort(sort));
            }
        };
        for (value, unit, beside) in [(&left, &one, &other), (&right, &other, &one)] {
            if unit.zero().is_some() && (!beside.has_degrees() || beside.zero().is_some()) {
                return self.ask_reading_or_change(value.span, unit);
            }
        }
        let other = if is_division { other.inverse() } else { other };
        let (span, raw) = (left.span.to(right.span), one.times(&other));
        if raw.raised(1, 1).is_none() {
            return self.refuse(span, "the unit has too high a power");
        }
        // A unit by itself, as in `5 km / h`, has no number to divide by.
        let value = if right.is_bare_unit() { left } else { left.joined(sign, right) }.at(span);
        let mut unit = Unit::of_product(&one, &other);
        let value = self.scaled(value, raw.size_in(&unit))?;
        unit.is_difference = unit.zero().is_some();
        Ok(value.of_sort(Sort::Quantity(unit)))
    }

    /// The base of a power in a unit that can be so raised, and the sort of the result.
    pub fn raised(
        &self,
        base: Value,
        exponent: Option<&Rational>,
        span: Span,
    ) -> Translated<(Value, Sort)> {
        let unit = match base.sort() {
            Sort::Bits(_) => return Ok((base.clone(), base.sort().clone())),
            Sort::Date => return self.refuse(span, "a date has no power or root"),
            sort => sort.unit().map(|unit| unit.into_owned()),
        };
        let Some(unit) = unit else { return Ok((base, Sort::Plain)) };
        let raise = |unit: &Unit| {
            let (top, bottom) = exponent?.to_numerator_and_denominator();
            let top = i32::try_from(&top).ok()? * if *exponent? < 0 { -1 } else { 1 };
            unit.raised(top, i32::try_from(&bottom).ok()?)
        };
        let base_span = base.span;
        match (raise(&unit).filter(|_| unit.zero().is_none()), raise(&unit.base())) {
            (Some(raised), _) => Ok((base, Sort::Quantity(raised))),
            (None, Some(raised)) => Ok((
                self.converted(base, &unit, &unit.base())?.at(base_span),
                Sort::Quantity(raised),
            )),
            (None, None) => Ok((self.number(base, "this power or root")?, Sort::Plain)),
        }
    }
}
