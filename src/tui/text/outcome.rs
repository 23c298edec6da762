//! A run from the history, in brief.

use super::{cut, number, one_line};
use crate::notebook::{HistoryEntry, NumberStyle};

/// What came of a run, in `columns`: its error, or its last line of output, if any.
pub fn outcome(run: &HistoryEntry, columns: usize, style: NumberStyle) -> String {
    let outcome = match (&run.error, run.number()) {
        (Some(error), _) => format!("✗ {error}"),
        (None, Some(value)) => number::brief_number(&value, columns, style),
        (None, None) => one_line(run.output.lines().next_back().unwrap_or_default()),
    };
    cut(&outcome, columns)
}
