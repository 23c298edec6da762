//! The dialect's functions, and the constants and units. They are searchable by their names, by
//! what others call them, and by what they do.

use bcnb_engine::library;
use bcnb_engine::unstable::{constant_terms, unit_terms};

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
    let terms =
        constant_terms().chain(unit_terms().filter(|term| term.prefix.is_empty())).map(|term| {
            let entry = Entry::new(&term.symbol, Choice::Insert(term.symbol.clone()));
            Entry { names: term.names.clone(), ..entry.detail(term.summary()) }
        });
    Picker::new(
        Wording { title: "Library", keys: &[("Enter", "insert"), ("Esc", "close")], empty: "" },
        entries.chain(terms).collect(),
    )
}
