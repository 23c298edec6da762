//! The one rule for showing a number to a person, on the screen and in reports. What a cell prints,
//! and what is saved, stays as bc wrote it.

mod accuracy;
mod forms;
mod rounding;
mod shown;

use std::borrow::Cow;
use std::ops::RangeInclusive;

use bcnb_engine::Number;
use bcnb_engine::unstable::{Digits, Kind};

pub use accuracy::Accuracy;
pub use forms::{Fraction, twos_complement};
pub use shown::{Shown, Sign};

use super::NumberFormat;
use super::output::{Expression, Output, Piece, Position, Printed};
use rounding::{ESTIMATED_DIGITS, Written};

/// The scale that the math library sets. Nobody asked for these places, so zeros that only fill
/// them are dropped. Any other number of places was typed, or set with `scale`.
const DEFAULT_SCALE: u32 = 20;

/// Outside these powers of ten, a reader has to count digits to see how large a number is.
const READABLE_EXPONENTS: RangeInclusive<i64> = -5..=11;

/// The significant digits that are shown where the notebook chooses the scale.
pub const AUTOMATIC_DIGITS: u32 = 15;

/// How numbers are shown. Start from [`Notebook::number_style`](super::Notebook::number_style).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NumberStyle {
    pub format: NumberFormat,
    /// Whether the notebook chose the scale, so that the places of a number mean nothing.
    pub is_scale_automatic: bool,
    pub digit_grouping: bool,
    pub decimal_comma: bool,
}

impl NumberStyle {
    /// A number that a cell printed, with its verdict unless verdicts are off.
    pub fn printed<'a>(self, printed: Printed<'a>, accuracy: Option<&Accuracy>) -> Shown<'a> {
        let other = |number: &Number| {
            let text = number.to_base(printed.base.max(2));
            self.show(text.into(), Printed { number, ..printed })
        };
        self.with_verdict(accuracy, || self.show(printed.text.into(), printed), other)
    }

    /// As [`amount`](Self::amount), with its verdict unless verdicts are off.
    pub fn judged(
        self,
        number: &Number,
        kind: &Kind,
        accuracy: Option<&Accuracy>,
    ) -> Shown<'static> {
        self.with_verdict(accuracy, || self.amount(number, kind), |other| self.amount(other, kind))
    }

    fn with_verdict<'a>(
        self,
        accuracy: Option<&Accuracy>,
        own: impl FnOnce() -> Shown<'a>,
        other: impl Fn(&Number) -> Shown<'static>,
    ) -> Shown<'a> {
        let mut shown = match accuracy {
            Some(Accuracy::Exact(Some(stand_in)) | Accuracy::Proved(Some(stand_in))) => {
                other(stand_in)
            }
            _ => own(),
        };
        match accuracy {
            None | Some(Accuracy::Exact(_)) => {}
            Some(Accuracy::Proved(_)) => shown.sign = Sign::Near,
            Some(Accuracy::Off(value)) => shown.compare_with(other(value), self.is_scale_automatic),
            Some(Accuracy::Unproved) => shown.sign = Sign::Unproved,
        }
        shown
    }

    /// The format that applies to this number.
    fn format_of(self, number: &Number) -> NumberFormat {
        let digits = Some(AUTOMATIC_DIGITS);
        match (self.format, number.approximate().1) {
            (format, _) if !self.is_scale_automatic => format,
            (NumberFormat::Scientific(None), _) => NumberFormat::Scientific(digits),
            (NumberFormat::Engineering(None), _) => NumberFormat::Engineering(digits),
            (format, _) if format != NumberFormat::EveryDigit => format,
            _ if number.scale() == 0 || !rounding::is_quick(number) => NumberFormat::EveryDigit,
            (_, exponent) if exponent < *READABLE_EXPONENTS.start() => {
                NumberFormat::Scientific(digits)
            }
            (_, exponent) if exponent >= i64::from(AUTOMATIC_DIGITS) => NumberFormat::Places(0),
            _ => NumberFormat::Significant(AUTOMATIC_DIGITS),
        }
    }

    /// A value that was not printed, such as a variable's, in base ten. This is quick at any size:
    /// a number of thousands of digits is estimated.
    pub fn value(self, number: &Number) -> Shown<'static> {
        if rounding::is_quick(number) {
            return self.whole_value(number);
        }
        (self.in_format(number, self.format))
            .or_else(|| self.in_format(number, NumberFormat::Scientific(None)))
            .unwrap_or_else(|| self.whole_value(number))
    }

    /// Like `value`, but never an estimate, however long that takes.
    pub fn whole_value(self, number: &Number) -> Shown<'static> {
        let (position, expression) = (Position::Alone, &Expression::default());
        let printed = Printed { index: 0, text: "", number, base: 10, position, expression };
        self.show(number.to_string().into(), printed)
    }

    /// Like `value`, with the sign or unit of its kind.
    pub fn amount(self, number: &Number, kind: &Kind) -> Shown<'static> {
        if !has_kind(number, kind) {
            return self.value(number);
        }
        let dressed = kind.show(number);
        let mut shown = match dressed.digits {
            Digits::Free(number) => self.value(&number),
            Digits::Fixed(number) => Shown::new(
                with_leading_zero(rounding::padded(&number, number.scale()).into()),
                10,
                self,
            ),
            Digits::Text(text) => Shown::verbatim(text.into()),
        };
        if dressed.is_rounded {
            shown.sign = Sign::Near;
        }
        (shown.before, shown.after) = (dressed.before, dressed.after);
        shown
    }

    /// What goes beside a number: the decimal of bits, or the scientific form of a very large or
    /// small number.
    pub fn magnitude(self, printed: Printed<'_>) -> Option<Shown<'static>> {
        if has_kind(printed.number, &printed.expression.kind) {
            let beside = printed.expression.kind.show(printed.number).beside?;
            let is_number = beside.ends_with(|last: char| last.is_ascii_digit());
            let style = Self { digit_grouping: self.digit_grouping && is_number, ..self };
            return Some(Shown::new(beside.into(), 10, style));
        }
        let has_exponent = match self.format_of(printed.number) {
            NumberFormat::EveryDigit | NumberFormat::Places(_) => false,
            NumberFormat::Significant(_) => !rounding::is_quick(printed.number),
            NumberFormat::Scientific(_) | NumberFormat::Engineering(_) => true,
        };
        let is_readable = READABLE_EXPONENTS.contains(&printed.number.approximate().1);
        if has_exponent || is_readable || printed.base != 10 {
            return None;
        }
        self.in_format(printed.number, NumberFormat::Scientific(Some(ESTIMATED_DIGITS)))
    }

    /// `None` if that format leaves the number as it is.
    pub fn in_format(self, number: &Number, format: NumberFormat) -> Option<Shown<'static>> {
        let Written { mut text, is_rounded } = rounding::write(number, format)?;
        if self.is_scale_automatic && self.format == NumberFormat::EveryDigit {
            let end = text.find('e').unwrap_or(text.len());
            text.replace_range(without_zeros(&text[..end]).len()..end, "");
        }
        let mut shown = Shown::new(with_leading_zero(text.into()), 10, self);
        shown.sign = if is_rounded { Sign::Near } else { Sign::Equal };
        Some(shown)
    }

    /// `text` stands in for that of `printed`, so that it can be owned.
    fn show<'a>(mut self, text: Cow<'a, str>, printed: Printed<'_>) -> Shown<'a> {
        let Printed { number, base, position, expression, .. } = printed;
        // Above base 16 a digit is a group of characters, and bases 0 and 1 are notations.
        if position == Position::Joined || !(2..=16).contains(&base) {
            return Shown::verbatim(text);
        }
        // In a line of text, separators would upset what the program lined up, and a whole number
        // is often a label, as in `year 2031`.
        self.digit_grouping &= position == Position::Alone;
        if (base == 10 || expression.kind.base() == Some(base))
            && has_kind(number, &expression.kind)
        {
            return self.amount(number, &expression.kind);
        }
        let is_label = position == Position::InText && number.scale() == 0;
        let format =
            if base == 10 && !is_label { self.format_of(number) } else { NumberFormat::EveryDigit };
        self.in_format(number, format).unwrap_or_else(|| {
            let mut text = with_leading_zero(text);
            // In a line of text, the program may have chosen the places to line numbers up.
            let is_free = self.is_scale_automatic && position == Position::Alone;
            if is_free || number.scale() == DEFAULT_SCALE {
                text = without_zeros(&text).to_owned().into();
            }
            Shown::new(text, base, self)
        })
    }
}

/// A number of thousands of digits is shown as a plain one.
fn has_kind(number: &Number, kind: &Kind) -> bool {
    !kind.is_plain() && rounding::is_quick(number)
}

/// A line of output to copy. `show` should give its numbers no separators, so that they can be read back.
pub fn copied_line<'a>(
    output: &'a Output,
    line: usize,
    show: impl Fn(Printed<'a>) -> Shown<'a>,
) -> String {
    let piece = |piece| match piece {
        Piece::Text(text) => text.to_owned(),
        Piece::Number(printed) => show(printed).to_string(),
    };
    output.pieces(line).map(piece).collect()
}

/// The number with a power of ten and every significant digit, however long that takes.
pub fn scientific(number: &Number) -> Option<String> {
    rounding::with_exponent(number, 0, None, 1).ok().map(|written| written.text)
}

fn with_leading_zero(mut text: Cow<'_, str>) -> Cow<'_, str> {
    let start = usize::from(text.starts_with('-'));
    if text[start..].starts_with('.') {
        text.to_mut().insert(start, '0');
    }
    text
}

/// A numeral without the zeros at the end of its fraction.
fn without_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}
