//! Shortens numbers that do not fit their room on the screen.

use std::ops::Range;

use bcnb_engine::{Number, Value};

use crate::notebook::{NumberFormat, NumberStyle, Shown, Sign};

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
    let exponent = number.exponent();
    if number.width() > room && !exponent.is_empty() {
        let mantissa = number.part(0..(end - exponent.len()).min(room + 1));
        let mantissa = super::cut(&mantissa, room.saturating_sub(exponent.len()).max(2));
        return format!("{mark}{mantissa}{exponent}");
    }
    if number.width() <= room || number.width_before_point() + 2 <= room {
        return format!("{mark}{}", super::cut(&number.part(0..end.min(room + 1)), room));
    }
    let size = format!("… ({})", super::count(number.digit_count(), "digit"));
    let head = room.saturating_sub(super::width(&size)).max(1);
    let digits: String = number.part(0..head.min(end)).chars().take(head).collect();
    format!("{mark}{digits}{size}")
}

/// Formats a value in base ten, in about `columns`. This is quick however large the value is.
pub fn brief_value(
    value: &Value,
    show: impl Fn(&Number) -> Shown<'static>,
    columns: usize,
    style: NumberStyle,
) -> String {
    match value {
        Value::Number(number) => brief_number(number, show(number), columns, style),
        Value::Text(text) => {
            let head = String::from_utf8_lossy(&text[..text.len().min(columns * 4)]);
            super::cut(&format!("\"{head}\""), columns)
        }
        _ => String::new(),
    }
}

/// Splits a brief value into its relation to the true value, and the rest.
pub fn relation(brief: &str) -> (Sign, &str) {
    let marked = |sign: Sign| Some((sign, brief.strip_prefix(sign.mark())?));
    [Sign::Near, Sign::Unproved, Sign::Off]
        .into_iter()
        .find_map(marked)
        .unwrap_or((Sign::Equal, brief))
}

/// A number whose size or first digit would not show is given with a power of ten.
pub fn brief_number(
    number: &Number,
    shown: Shown<'static>,
    columns: usize,
    style: NumberStyle,
) -> String {
    let (_, exponent) = number.approximate();
    // A mark, the point and an ellipsis need room too, and a small number some more digits.
    let first_digit = shown.width_before_point() as u64 + exponent.min(0).unsigned_abs();
    let first_digit_shows = first_digit + if exponent < 0 { 5 } else { 3 } <= columns as u64;
    if shown.width() + super::width(shown.mark()) <= columns
        || first_digit_shows
        || !shown.is_bare()
    {
        return brief(&shown, columns);
    }
    // The mark, a sign, the point and the `e` take a column each.
    let digits = columns.saturating_sub(exponent.to_string().len() + 4).clamp(1, 9) as u32;
    let sign = shown.sign;
    let short = style.in_format(number, NumberFormat::Scientific(Some(digits))).unwrap_or(shown);
    format!("{}{short}", sign.max(short.sign).mark())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_brief_number_loses_places_but_never_its_size() {
        let style = NumberStyle { digit_grouping: true, ..NumberStyle::default() };
        let brief = |text: &str, columns| brief(&style.value(&text.parse().unwrap()), columns);
        assert_eq!(brief("15200.559294776", 10), "15,200.55…");
        let value = |text: &str| {
            let number = text.parse().unwrap();
            brief_number(&number, style.value(&number), 11, style)
        };
        assert_eq!(value("183650.335917"), "183,650.33…");
        assert_eq!(value("1234567890123"), "≈1.2346e12");
        assert_eq!(value(".000000000123456789"), "≈1.235e-10");
        let scientific = NumberStyle { format: NumberFormat::Scientific(None), ..style };
        assert_eq!(super::brief(&scientific.value(&123_456_789.into()), 8), "1.234…e8");
        assert_eq!(brief(&"9".repeat(40), 20), "9,999,9… (40 digits)");
    }
}
