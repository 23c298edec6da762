//! A run from the history, in brief.

use super::{count, cut, number, one_line};
use crate::notebook::{HistoryEntry, NumberStyle};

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
    let outcome = match (&run.error, run.number(), lines) {
        (Some(error), ..) => format!("✗ {error}"),
        (_, Some(value), _) => run
            .amount
            .clone()
            .unwrap_or_else(|| number::brief_number(&value, style.value(&value), columns, style)),
        (.., 2..) if run.is_cut() && run.lines.is_none() => {
            format!("over {}", count(lines - 1, "line"))
        }
        (.., 2..) => count(lines, "line"),
        _ => one_line(&run.output),
    };
    cut(&outcome, columns)
}
