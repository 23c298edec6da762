//! Why the notebook needs bcnb: a list of the cells and the reasons.

use std::collections::HashMap;

use super::picker::{Entry, Picker, Wording};
use super::reply::Choice;
use crate::notebook::{CellId, CellKind, Notebook, Site};

pub fn list(notebook: &Notebook) -> Picker {
    let code = notebook.cells().iter().filter(|cell| cell.kind == CellKind::Code);
    let numbers: HashMap<CellId, usize> = code.map(|cell| cell.id).zip(1..).collect();
    let entries = notebook.portability().obstacles.iter().map(|obstacle| {
        let reason = &obstacle.reason;
        match obstacle.site {
            Site::Cell(id) => {
                let number = numbers.get(&id).copied().unwrap_or_default();
                Entry::new(format!("cell {number}"), Choice::Select(id)).detail(reason)
            }
            Site::OldFile => Entry::new(reason, Choice::SaveAfresh).tag("Enter saves it mended"),
            Site::Notebook => Entry::new(reason, Choice::Nothing),
        }
    });
    let wording = Wording {
        title: "What needs bcnb",
        keys: &[("Enter", "go there"), ("Esc", "close")],
        empty: "Nothing: GNU `bc -l` prints the same from the saved file",
    };
    Picker::new(wording, entries.collect())
}
