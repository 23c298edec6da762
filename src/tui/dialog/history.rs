//! The searchable list of all runs, from this launch and from earlier ones.

use std::collections::HashSet;

use super::picker::{Entry, Picker, Wording};
use super::reply::Choice;
use crate::notebook::{History, HistoryEntry, NumberStyle};
use crate::tui::text::{self, age};

/// More than the list has room for, so that the search finds digits that are out of sight.
const OUTCOME_COLUMNS: usize = 200;

/// A run of this launch is tagged with its cell, and an earlier one with its age.
pub fn search(history: &History, style: NumberStyle) -> Picker {
    let mut seen = HashSet::new();
    let runs = history.entries().iter().rev().enumerate();
    let entries =
        runs.filter(|(_, run)| seen.insert((&run.input, &run.output))).map(|(row, run)| {
            let is_of_this_launch = row < history.of_this_launch().len();
            let entry = Entry::new(text::run::input(run), input(run))
                .detail(text::run::outcome(run, OUTCOME_COLUMNS, style))
                .tag(if is_of_this_launch { format!("cell {}", run.cell) } else { age(run.time) });
            Entry { alternative: Some(result(run)), ..entry }
        });
    let keys = &[("Enter", "insert input"), ("Tab", "result"), ("Esc", "close")];
    Picker::new(Wording { title: "History", keys, empty: "Nothing has run yet" }, entries.collect())
}

fn input(run: &HistoryEntry) -> Choice {
    let too_long = Choice::Say("That input was too long for the history to keep");
    run.whole_input().map_or(too_long, |input| Choice::Insert(input.to_owned()))
}

fn result(run: &HistoryEntry) -> Choice {
    match run.copied_result() {
        Some(result) => Choice::Insert(result),
        None if run.is_cut() => Choice::Say(
            "That result was too long for the history to keep; Enter there inserts its input",
        ),
        None => Choice::Say("That run has no result to insert"),
    }
}
