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
        (_, _, Some(value), _) => number::brief_number(&value, style.value(&value), columns, style),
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
    let is_digit = |character: char| character.is_ascii_digit() || character == '.';
    let (before, rest) = amount.split_at(amount.find(is_digit).unwrap_or(0));
    let (digits, after) = rest.split_at(rest.len() - rest.trim_start_matches(is_digit).len());
    if let Some(plain) = amount.parse().ok().filter(|_| after.is_empty()) {
        return number::brief_number(&plain, style.value(&plain), columns, style);
    }
    // Anything else after the digits makes them part of a date, a time or a numeral in hex.
    if !after.is_empty() && !after.starts_with([' ', '%', '/']) {
        return amount.to_owned();
    }
    let room = columns.saturating_sub(width(before) + width(after));
    format!("{before}{}{after}", number::brief(&Shown::new(digits.into(), 10, style), room))
}
