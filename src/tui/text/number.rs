//! Shortens numbers that do not fit their room on the screen.

use std::ops::Range;

use bcnb_engine::{Number, Value};

use crate::notebook::{NumberStyle, Shown};

/// Up to this many digits, converting to decimal is too quick to notice in a frame.
const QUICK_DIGITS: u64 = 2_000;

/// The ranges of the first and last digits that fit in `columns` around an ellipsis.
pub fn fold(number: &Shown<'_>, columns: usize) -> (Range<usize>, Range<usize>) {
    let end = number.range().end;
    // Separators take up to one column in four.
    let digits = columns.saturating_sub(3) * if number.width() > end { 3 } else { 4 } / 4;
    let digits = digits.min(end);
    let tail = digits / 3;
    (0..digits - tail, end - tail..end)
}

/// The number and its mark in `columns`. If its whole part does not fit, its digits are counted.
pub fn brief(number: &Shown<'_>, columns: usize) -> String {
    let (mark, end) = (number.mark(), number.range().end);
    let room = columns.saturating_sub(super::width(mark));
    if number.width() <= room || number.width_before_point() + 2 <= room {
        return format!("{mark}{}", super::cut(&number.part(0..end.min(room + 1)), room));
    }
    let size = format!("… ({})", super::count(number.digit_count(), "digit"));
    let head = room.saturating_sub(super::width(&size)).max(1);
    let digits: String = number.part(0..head.min(end)).chars().take(head).collect();
    format!("{mark}{digits}{size}")
}

/// Formats a value in base ten, in about `columns`. This is quick however large the value is.
pub fn brief_value(value: &Value, columns: usize, style: NumberStyle) -> String {
    match value {
        Value::Number(number) => brief_number(number, columns, style),
        Value::Text(text) => {
            let head = String::from_utf8_lossy(&text[..text.len().min(columns * 4)]);
            super::cut(&format!("\"{head}\""), columns)
        }
        _ => String::new(),
    }
}

pub fn brief_number(number: &Number, columns: usize, style: NumberStyle) -> String {
    let (mantissa, exponent) = number.approximate();
    if exponent.unsigned_abs() + u64::from(number.scale()) <= QUICK_DIGITS {
        let shown = style.value(number);
        let first_digit_shows = exponent.unsigned_abs() * 4 / 3 + 4 < columns as u64;
        if shown.width() <= columns || first_digit_shows {
            return brief(&shown, columns);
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
    fn a_brief_number_loses_places_but_never_its_size() {
        let style = NumberStyle { digit_grouping: true, ..NumberStyle::default() };
        let brief = |text: &str, columns| brief(&style.value(&text.parse().unwrap()), columns);
        assert_eq!(brief("15200.559294776", 10), "15,200.55…");
        assert_eq!(brief(&"9".repeat(40), 20), "9,999,9… (40 digits)");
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
