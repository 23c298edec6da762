//! The dialect's functions, searchable by their names, by what others call them, and by what they do.

use bcnb_engine::library;

use super::picker::{Entry, Picker, Wording};
use super::reply::Choice;
use crate::notebook::Notebook;
use crate::tui::code::signature::Signature;

pub fn browse(notebook: &Notebook) -> Picker {
    let entries = library(notebook.settings().dialect).map(|function| {
        let signature = Signature::of_library(function, notebook);
        Entry::new(signature.label(), Choice::Insert(signature.call()))
            .named(function.name, function.other_names)
            .detail(signature.summary)
    });
    Picker::new(
        Wording { title: "Library", keys: &[("Enter", "insert"), ("Esc", "close")], empty: "" },
        entries.collect(),
    )
}
