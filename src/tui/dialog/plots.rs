//! The list of what can be plotted under a cell.

use bcnb_engine::{LibraryFunction, library};

use super::picker::{Entry, Picker, Wording};
use super::reply::Choice;
use crate::notebook::Plot;
use crate::tui::code::signature::Signature;
use crate::tui::state::Editor;
use crate::tui::text::count;

pub fn choices(editor: &Editor) -> Picker {
    let (notebook, cell) = (editor.notebook(), editor.nearest_code_cell().id);
    let state = notebook.state_after(cell);
    let mut entries = Vec::new();

    let printed = notebook.view(cell).output.numbers().len();
    if printed > 1 {
        let detail =
            format!("the {} that cell {} prints", count(printed, "number"), editor.number(cell));
        entries.push(Entry::new("output", Choice::Plot(Plot::Output)).detail(detail));
    }
    for (name, array) in state.arrays() {
        let plot = Plot::Array { name: name.to_owned() };
        entries.push(
            Entry::new(format!("{name}[]"), Choice::Plot(plot)).detail(count(array.len(), "item")),
        );
    }
    let own = state.functions().into_iter().filter(|function| !function.is_void);
    let built_in = library(editor.dialect())
        .filter(|function| is_curve(function))
        .filter(|function| notebook.settings().math_library || !function.needs_math_library);
    let functions = own
        .map(|function| Signature::of_own(function, notebook))
        .chain(built_in.map(|function| Signature::of_library(function, notebook)))
        .filter(Signature::is_unary);
    for function in functions {
        entries.push(
            Entry::new(function.label(), Choice::AskRange(function.name)).detail(function.summary),
        );
    }
    let keys = &[("Enter", "plot"), ("Esc", "close")];
    Picker::new(Wording { title: "Plot", keys, empty: "There is nothing to plot" }, entries)
}

/// Whether a library function is one of mathematics, and not about text, bits, chance or bc itself.
fn is_curve(function: &LibraryFunction) -> bool {
    const GROUPS: [&str; 5] = [
        "Standard library",
        "Powers and logarithms",
        "Angles",
        "Hyperbolic functions",
        "Rounding and choosing",
    ];
    match function.name {
        "sqrt" | "abs" | "factorial" | "fib" => true,
        "pi" | "percent" => false,
        _ => GROUPS.contains(&function.group),
    }
}
