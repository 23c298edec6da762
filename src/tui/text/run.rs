//! A run from the history, in brief.

use super::{count, cut, number, one_line, width};
use crate::notebook::{HistoryEntry, NumberStyle, Shown};

/// The input on one line, from its first line of code.
pub fn input(run: &HistoryEntry) -> String {
    let lines = run.input.split_inclusive('\n');
    let comments = lines.take_while(|line| line.trim_start().starts_with('#'));
    let code = &run.input[comments.map(str::len).sum()..];
    one_line(if code.trim().is_empty() { &run.input } else { code })
}

/// What came of it, in `columns`: its error, its last number, or what it printed, if anything.
pub fn outcome(run: &HistoryEntry, columns: usize, style: NumberStyle) -> String {
    let lines = run.lines.unwrap_or_else(|| run.output.lines().count());
    let outcome = match (&run.error, &run.amount, run.number(), lines) {
        (Some(error), ..) => format!("✗ {error}"),
        (_, Some(amount), ..) => grouped(amount, columns, style),
        (_, _, Some(value), _) => {
            // An entry has no verdict, so it must not bear the sign of a proved number.
            let brief = number::brief_number(&value, style.value(&value), columns, style);
            number::relation(&brief).1.to_owned()
        }
        (.., 2..) if run.is_cut() && run.lines.is_none() => {
            format!("over {}", count(lines - 1, "line"))
        }
        (.., 2..) => count(lines, "line"),
        _ => one_line(&run.output),
    };
    cut(&outcome, columns)
}

/// An amount as the history keeps it, such as `$1240.00`, with its digits grouped as a result's are.
fn grouped(amount: &str, columns: usize, style: NumberStyle) -> String {
    let (sign, bare) = number::relation(amount);
    let is_digit = |character: char| character.is_ascii_digit() || character == '.';
    let (before, rest) = bare.split_at(bare.find(is_digit).unwrap_or(0));
    let (numeral, unit) = rest.split_at(rest.find([' ', '%', '/']).unwrap_or(rest.len()));
    // A date, a time or a numeral in hex is left as it is.
    let is_decimal = numeral.chars().all(is_digit) || numeral.contains('e');
    let Some(value) = numeral.parse().ok().filter(|_| is_decimal) else { return amount.to_owned() };
    let mut shown = Shown::new(numeral.to_owned().into(), 10, style);
    shown.sign = sign;
    let room = columns.saturating_sub(width(before) + width(unit));
    let brief = number::brief_number(&value, shown, room, style);
    let (sign, digits) = number::relation(&brief);
    format!("{}{before}{digits}{unit}", sign.mark())
}

#[cfg(test)]
#[test]
fn an_amount_is_grouped_and_keeps_its_size_and_its_mark_when_it_is_shortened() {
    let style = NumberStyle { digit_grouping: true, ..NumberStyle::default() };
    for (amount, columns, shown) in [
        ("≈1277951090.00003", 11, "≈1.27795e9"),
        ("≈1277951090.00003 Hz", 14, "≈1.27795e9 Hz"),
        ("≈-$1240.50", 20, "≈-$1,240.50"),
        ("6.626e-34", 20, "6.626e-34"),
        ("2026-12-24", 20, "2026-12-24"),
        ("0xDEADBEEF", 20, "0xDEADBEEF"),
    ] {
        assert_eq!(grouped(amount, columns, style), shown);
    }
}
