//! The searchable list of all runs, from this launch and from earlier ones.

use std::collections::HashSet;

use super::picker::{Entry, Picker, Wording};
use super::reply::Choice;
use crate::notebook::HistoryEntry;
use crate::tui::state::value_of;
use crate::tui::text::{age, one_line};

pub fn search(runs: &[HistoryEntry]) -> Picker {
    let mut seen = HashSet::new();
    let entries =
        runs.iter().rev().filter(|run| seen.insert((&run.input, &run.output))).map(|run| {
            let outcome = match &run.error {
                Some(error) => format!("✗ {error}"),
                None if run.output.is_empty() => String::new(),
                None => format!("= {}", one_line(&run.output)),
            };
            let entry = Entry::new(one_line(&run.input), Choice::Insert(run.input.clone()))
                .detail(outcome)
                .tag(age(run.time));
            Entry {
                alternative: value_of(run).map(|value| Choice::Insert(value.to_owned())),
                ..entry
            }
        });
    let keys = &[("Enter", "insert input"), ("Tab", "result"), ("Esc", "close")];
    Picker::new(Wording { title: "History", keys, empty: "Nothing has run yet" }, entries.collect())
}
