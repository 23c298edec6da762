//! Formats numbers for the screen: groups their digits, and shortens those that do not fit.

use std::ops::Range;

use bcnb_engine::{Number, Value};

use crate::notebook::Printed;

/// Up to this many digits, converting to decimal is too quick to notice in a frame.
const QUICK_DIGITS: u64 = 2_000;

/// A number as bc printed it.
pub struct Digits<'a> {
    text: &'a str,
    /// The digits before the point.
    whole: Range<usize>,
    /// The number of digits in a group, and the separator.
    grouping: Option<(usize, char)>,
}

impl<'a> Digits<'a> {
    pub fn new(text: &'a str, base: u32, grouped: bool) -> Self {
        Self::with_point(text, memchr::memchr(b'.', text.as_bytes()), base, grouped)
    }

    /// Like `new`, but does not search an integer for a point, which is slow for a million digits.
    pub fn printed(printed: Printed<'a>, grouped: bool) -> Self {
        match printed.number.scale() {
            0 if printed.base >= 2 => Self::with_point(printed.text, None, printed.base, grouped),
            _ => Self::new(printed.text, printed.base, grouped),
        }
    }

    fn with_point(text: &'a str, point: Option<usize>, base: u32, grouped: bool) -> Self {
        let whole = usize::from(text.starts_with('-'))..point.unwrap_or(text.len());
        let grouping = match base {
            10 => Some((3, ',')),
            2 | 16 => Some((4, '_')),
            _ => None,
        };
        Self { text, whole, grouping: grouping.filter(|_| grouped) }
    }

    pub fn count(&self) -> usize {
        self.text.len() - self.whole.start - usize::from(self.whole.end < self.text.len())
    }

    /// The columns that the whole number takes.
    pub fn width(&self) -> usize {
        self.text.len()
            + self.grouping.map_or(0, |(size, _)| self.whole.len().saturating_sub(1) / size)
    }

    /// Returns `range` of the text, with group separators inserted.
    pub fn show(&self, range: Range<usize>) -> String {
        let mut shown = String::new();
        for (offset, digit) in range.clone().zip(self.text.get(range).unwrap_or_default().chars()) {
            if let Some((size, separator)) = self.grouping
                && (self.whole.start + 1..self.whole.end).contains(&offset)
                && (self.whole.end - offset).is_multiple_of(size)
            {
                shown.push(separator);
            }
            shown.push(digit);
        }
        shown
    }

    /// The ranges of the first and last digits that fit in `columns` around an ellipsis.
    pub fn fold(&self, columns: usize) -> (Range<usize>, Range<usize>) {
        // Separators take up to one column in four.
        let spaced = self.width() > self.text.len();
        let digits = columns.saturating_sub(3) * if spaced { 3 } else { 4 } / 4;
        let digits = digits.min(self.text.len());
        let tail = digits / 3;
        (0..digits - tail, self.text.len() - tail..self.text.len())
    }

    /// Shortens the number to `columns`. If its integer part does not fit, the count of digits is shown.
    pub fn brief(&self, columns: usize) -> String {
        let through_point = self.width() - (self.text.len() - self.whole.end) + 2;
        if self.width() <= columns || through_point <= columns {
            return super::cut(&self.show(0..self.text.len().min(columns + 1)), columns);
        }
        let size = format!("… ({} digits)", group(&self.count().to_string(), 10));
        let head = columns.saturating_sub(super::width(&size)).max(1).min(self.whole.end);
        format!("{}{size}", self.text.get(..head).unwrap_or_default())
    }
}

pub fn group(text: &str, base: u32) -> String {
    Digits::new(text, base, true).show(0..text.len())
}

/// Formats a value in base ten, in about `columns`. This is quick however large the value is.
pub fn brief_value(value: &Value, columns: usize, grouped: bool) -> String {
    match value {
        Value::Number(number) => brief_number(number, columns, grouped),
        Value::Text(text) => {
            let head = String::from_utf8_lossy(&text[..text.len().min(columns * 4)]);
            super::cut(&format!("\"{head}\""), columns)
        }
        _ => String::new(),
    }
}

fn brief_number(number: &Number, columns: usize, grouped: bool) -> String {
    let (mantissa, exponent) = number.approximate();
    if exponent.unsigned_abs() + u64::from(number.scale()) <= QUICK_DIGITS {
        let text = number.to_string();
        let digits = Digits::new(&text, 10, grouped);
        let first_digit_shows = exponent.unsigned_abs() * 4 / 3 + 4 < columns as u64;
        if digits.width() <= columns || first_digit_shows {
            return digits.brief(columns);
        }
    }
    let power = if exponent == 0 { String::new() } else { format!("e{exponent}") };
    let places = columns.saturating_sub(power.len() + 4).min(9);
    format!("≈{mantissa:.places$}{power}")
}

/// Converts `-1250.0` to `-1.25e3`, keeping every significant digit.
pub fn scientific(decimal: &str) -> String {
    let (sign, digits) = decimal.split_at(usize::from(decimal.starts_with('-')));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let all = [whole, fraction].concat();
    let Some(first) = all.find(|digit| digit != '0') else {
        return "0".to_owned();
    };
    let (lead, rest) = all[first..].trim_end_matches('0').split_at(1);
    let point = if rest.is_empty() { "" } else { "." };
    format!("{sign}{lead}{point}{rest}e{}", whole.len() as i64 - first as i64 - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_part_is_grouped() {
        assert_eq!(group("-1234567.1234", 10), "-1,234,567.1234");
        assert_eq!(group("-123", 10), "-123");
        assert_eq!(group("1FFFF", 16), "1_FFFF");
        assert_eq!(group(" 01 02 03", 100), " 01 02 03");
        assert_eq!(Digits::new("-1234567.1234", 10, true).width(), 15);
    }

    #[test]
    fn a_brief_number_loses_places_but_never_its_size() {
        assert_eq!(Digits::new("15200.559294776", 10, true).brief(10), "15,200.55…");
        assert_eq!(Digits::new(&"9".repeat(40), 10, true).brief(20), "9999999… (40 digits)");
    }

    #[test]
    fn scientific_form_keeps_every_digit_that_counts() {
        for (decimal, expected) in
            [("-1250.0", "-1.25e3"), (".00375", "3.75e-3"), ("7", "7e0"), ("0", "0")]
        {
            assert_eq!(scientific(decimal), expected);
        }
    }
}
