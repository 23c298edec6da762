//! Numerals as people write them: with separators, an exponent, or the prefix of a base.

use malachite_base::num::conversion::traits::{FromStringBase, ToStringBase};
use malachite_nz::natural::Natural;

use super::NameKind;
use super::rewriter::{Doubt, Rewriter};
use crate::number::written::{Currency, DecimalMark, Figure, Scan};
use crate::number::{Arithmetic, Number};
use crate::syntax::Span;
use crate::syntax::everyday::prefixed_numeral;
use crate::syntax::tree::{Expression, ExpressionKind};

/// Up to this exponent a number is written out. A larger one stays a power.
const LONGEST_WRITTEN: i64 = 30;
/// A fraction is always written out, as a power would be cut to `scale`. This is the most places.
const MOST_PLACES: i64 = 1000;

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

/// With the zero before its point that people expect.
pub(super) fn decimal_text(number: &Number) -> String {
    let text = number.abs().to_string();
    let (sign, zero) =
        (if number.is_negative() { "-" } else { "" }, if text.starts_with('.') { "0" } else { "" });
    format!("{sign}{zero}{text}")
}

impl Rewriter<'_> {
    pub fn whole_number(&self, value: impl Into<Natural>) -> String {
        whole_in_base(&value.into(), self.context.input_base)
    }

    pub fn numeral(&mut self, span: Span, currency: Option<Currency>) -> Option<()> {
        let written = self.text(span);
        if let Some((base, digits)) = prefixed_numeral(written) {
            let value = Natural::from_string_base(base as u8, &digits.replace('_', ""))?;
            self.replace(span, format!("{} /* {written} */", self.whole_number(value)));
        } else if written.starts_with(|first: char| first.is_ascii_uppercase()) {
            self.capitals(span);
        } else if let Some(plain) =
            self.plain_numeral(span, currency)?.filter(|plain| plain != written)
        {
            self.replace(span, plain);
        }
        Some(())
    }

    /// A numeral of capitals, which may be meant as a name.
    fn capitals(&mut self, span: Span) {
        let word = self.text(span);
        let is_in_base =
            word.chars().all(|digit| digit.is_digit(self.context.input_base.unwrap_or(36).into()));
        let is_assigned = self.declarations.contains(&(NameKind::Variable, word.to_owned()));
        // `A` is how bc programs that change base write ten.
        let is_ten = word == "A" && self.source.contains("base");
        let may_be_name = || {
            !is_in_base
                && !is_ten
                && (matches!(word, "PI" | "ANS") || self.is_own(NameKind::Variable, word))
        };
        if is_assigned || may_be_name() && self.doubt(Doubt::CapitalName, span) {
            self.replace(span, self.constant(word).unwrap_or_else(|| word.to_lowercase()));
        }
    }

    /// The numeral without separators or an exponent. It is `Some(None)` for one to leave alone.
    fn plain_numeral(&mut self, span: Span, currency: Option<Currency>) -> Option<Option<String>> {
        let (written, everyday) = (self.text(span), self.parsed.grammar.everyday?);
        let scan = Scan { commas: true, capital_exponent: everyday.capital_exponents };
        let has_own_exponent = self.context.rules.grammar.has_exponents
            && written.split_once('e').is_some_and(|(_, exponent)| !exponent.starts_with('+'));
        let figure = Figure::at_start(written, scan).filter(|figure| figure.written == written);
        let Some(figure) = figure.filter(|_| !has_own_exponent) else { return Some(None) };
        let mark = match *figure.readings(currency) {
            [only] => only,
            // `1.250` is bc, and is in doubt only as a price where points part the thousands.
            [_, _]
                if !written.contains(',') && currency.is_none_or(Currency::has_decimal_point) =>
            {
                DecimalMark::Point
            }
            [DecimalMark::Point, _] if everyday.commas_in_lists || self.has_decimal_point() => {
                DecimalMark::Point
            }
            [likelier, other] => {
                if self.doubt(Doubt::SecondReading, span) {
                    other
                } else {
                    likelier
                }
            }
            _ => return None,
        };
        let digits = figure.digits(mark)?;
        match figure.exponent {
            Some(exponent) => self.without_exponent(&digits, exponent.into(), written).map(Some),
            None => Some(Some(digits)),
        }
    }

    fn has_decimal_point(&self) -> bool {
        let has_point = |node: &Expression| {
            self.text(node.span)
                .rsplit_once('.')
                .is_some_and(|(_, it)| it.len() != 3 && !it.contains(','))
        };
        self.tree
            .expressions
            .all()
            .take(200)
            .any(|node| matches!(node.kind, ExpressionKind::Number) && has_point(node))
    }

    fn without_exponent(&self, digits: &str, exponent: i64, written: &str) -> Option<String> {
        let base = self.context.input_base;
        // From base 15 on, `e` is more likely a digit in the wrong case.
        if exponent < -MOST_PLACES || base.is_some_and(|base| base >= 15) {
            return None;
        }
        if exponent > LONGEST_WRITTEN {
            return (base == Some(10)).then(|| format!("({digits} * 10^{exponent})"));
        }
        let value = Arithmetic::plain(0).shift(&digits.parse().ok()?, exponent).ok()?;
        let plain = match base {
            Some(10) => decimal_text(&value),
            _ if value.has_fraction() => return None,
            _ => self.whole_number(value.to_natural()),
        };
        Some(if exponent.abs() > 6 || base != Some(10) {
            format!("{plain} /* {written} */")
        } else {
            plain
        })
    }

    /// The value of a numeral, if it is one and `ibase` is ten.
    pub fn decimal_value(&mut self, expression: &Expression) -> Option<Number> {
        (matches!(expression.kind, ExpressionKind::Number) && self.context.input_base == Some(10))
            .then_some(())?;
        self.plain_numeral(expression.span, None)??.split(' ').next()?.parse().ok()
    }

    /// The base that `ibase = value` sets, if that can be told from the text.
    pub fn base_written_as(&self, value: &Expression) -> Option<u8> {
        let (text, rules) = (self.text(value.span), self.context.rules);
        let base = if text.len() == 1 { 36 } else { self.context.input_base? };
        let new = u8::from_str_radix(text, base.into())
            .ok()
            .filter(|_| matches!(value.kind, ExpressionKind::Number))?;
        (2..=rules.ranges.highest_input_base).contains(&u32::from(new)).then_some(new)
    }
}
