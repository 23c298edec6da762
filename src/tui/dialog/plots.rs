//! The list of what can be plotted under a cell.

use bcnb_engine::library;

use super::Choice;
use super::picker::{Entry, Picker, Wording};
use crate::notebook::Plot;
use crate::tui::app::sheet::Sheet;
use crate::tui::code::completion::Signature;
use crate::tui::text::count;

pub fn choices(sheet: &Sheet) -> Picker {
    let (notebook, cell) = (&sheet.notebook, sheet.subject().id);
    let state = notebook.state_after(cell);
    let mut entries = Vec::new();

    let printed = notebook.view(cell).output.numbers().len();
    if printed > 1 {
        let detail =
            format!("the {} that cell {} prints", count(printed, "number"), sheet.number(cell));
        entries.push(Entry::new("output", Choice::Plot(Plot::Output)).detail(detail));
    }
    for (name, array) in state.arrays() {
        let plot = Plot::Array { name: name.to_owned() };
        entries.push(
            Entry::new(format!("{name}[]"), Choice::Plot(plot)).detail(count(array.len(), "item")),
        );
    }
    let own = state.functions().into_iter().filter(|function| !function.is_void);
    let built_in = library(sheet.dialect())
        .filter(|function| notebook.settings().math_library || !function.needs_math_library);
    let functions = own
        .map(|function| Signature::of_own(function, notebook))
        .chain(built_in.map(|function| Signature::of_library(function, notebook)))
        .filter(|function| matches!(&function.parameters[..], [only] if !only.ends_with(']')));
    for function in functions {
        entries.push(
            Entry::new(function.label(), Choice::AskRange(function.name)).detail(function.summary),
        );
    }
    let keys = &[("Enter", "plot"), ("Esc", "close")];
    Picker::new(Wording { title: "Plot", keys, empty: "There is nothing to plot" }, entries)
}
