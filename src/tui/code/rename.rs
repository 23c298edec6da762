//! Gives a variable, an array or a function a new name, in cells, plots and the expressions in notes.
//!
//! Parameters and auto variables of that name change too. In bc a function sees those of its
//! callers, so only renaming them all is sure to keep what the program means.

use std::ops::Range;

use bcnb_engine::unstable::analysis::{Analysis, Mention, Name, NameKind, Scope, check_name};
use bcnb_engine::{Dialect, library};

use super::search::replaced;
use super::signature::OwnFunction;
use crate::notebook::{Cell, CellKind, Notebook, Plot, note_expressions};

/// The name that the cursor touches or, failing that, the nearest before it in its line. One that
/// is joined to a numeral is passed over, as it may be the `k` of `4.7k`.
pub fn name_at(cell: &Cell, cursor: usize, dialect: Dialect) -> Option<Name> {
    let is_apart = |start: usize| !cell.text[..start].ends_with(|it: char| it.is_ascii_digit());
    let mut mentions = mentions(cell, dialect).into_iter();
    let mention = mentions.rfind(|it| it.span.start <= cursor && is_apart(it.span.start))?;
    (!cell.text[mention.span.start..cursor].contains('\n')).then_some(mention.name)
}

/// `variable x`
pub fn described(name: &Name) -> String {
    format!("{} {}", name.kind, name.word)
}

/// The names in a cell's code, or in a note's expressions.
fn mentions(cell: &Cell, dialect: Dialect) -> Vec<Mention> {
    let in_part = |part: Range<usize>| in_part(&cell.text, part, dialect);
    match cell.kind {
        CellKind::Code => in_part(0..cell.text.len()),
        CellKind::Note => {
            note_expressions(&cell.text).into_iter().flat_map(|(place, _)| in_part(place)).collect()
        }
    }
}

fn in_part(text: &str, part: Range<usize>, dialect: Dialect) -> Vec<Mention> {
    let analysis = Analysis::of_typed(&text[part.clone()], dialect);
    let own = analysis.mentions().filter(|mention| mention.scope != Scope::Reserved).cloned();
    own.map(|it| Mention { span: part.start + it.span.start..part.start + it.span.end, ..it })
        .collect()
}

/// A name that is waiting for its replacement, with the cells that the replacement must suit.
pub struct Renaming {
    name: Name,
    cells: Vec<Cell>,
    /// The names in what runs before the first cell, which a rename cannot change.
    loaded: Vec<Name>,
    dialect: Dialect,
}

impl Renaming {
    pub fn of(name: Name, notebook: &Notebook) -> Result<Self, String> {
        let dialect = notebook.settings().dialect;
        let is_own = || OwnFunction::all(notebook).any(|function| function.name() == &*name.word);
        let (loaded, it): (Vec<Name>, _) =
            (notebook.loaded_names().cloned().collect(), described(&name));
        if is_in_library(&name, dialect) && !is_own() {
            return Err(format!("The {it} is built in, so it cannot be renamed"));
        }
        if loaded.contains(&name) {
            return Err(format!(
                "One of your libraries uses the {it}, so it cannot be renamed here"
            ));
        }
        Ok(Self { name, cells: notebook.cells().to_vec(), loaded, dialect })
    }

    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The error says why `new` will not do.
    pub fn to(&self, new: &str) -> Result<Rename, String> {
        let (wanted, dialect) = (Name { kind: self.name.kind, word: new.into() }, self.dialect);
        check_name(new, dialect)?;
        // Renaming the wanted name to itself changes nothing, and finds where it is in use.
        let probe = Rename { old: wanted.clone(), new: new.to_owned(), dialect };
        let is_in_use = self.cells.iter().any(|cell| probe.apply(&mut cell.clone()) > 0);
        let it = described(&wanted);
        Err(if wanted == self.name {
            "That is its name now".to_owned()
        } else if is_in_library(&wanted, dialect) {
            format!("The library has a {it}")
        } else if self.loaded.contains(&wanted) {
            format!("One of your libraries uses the {it}")
        } else if is_in_use {
            format!("The {it} is in use already")
        } else {
            return Ok(Rename { old: self.name.clone(), ..probe });
        })
    }
}

fn is_in_library(name: &Name, dialect: Dialect) -> bool {
    name.is_function() && library(dialect).any(|function| function.name == &*name.word)
}

/// A renaming that has been found to be sound.
#[derive(Clone)]
pub struct Rename {
    pub old: Name,
    pub new: String,
    dialect: Dialect,
}

impl Rename {
    /// Where the old name is written in the cell's text.
    pub fn places_in(&self, cell: &Cell) -> Vec<Range<usize>> {
        self.places(mentions(cell, self.dialect))
    }

    fn places(&self, mentions: Vec<Mention>) -> Vec<Range<usize>> {
        mentions.into_iter().filter(|it| it.name == self.old).map(|it| it.span).collect()
    }

    /// Returns the number of places that it changed.
    pub fn apply(&self, cell: &mut Cell) -> usize {
        let places = self.places_in(cell);
        if !places.is_empty() {
            cell.text = replaced(&cell.text, &places, &self.new).into();
        }
        places.len() + cell.plots.iter_mut().map(|plot| self.in_plot(plot)).sum::<usize>()
    }

    fn in_plot(&self, plot: &mut Plot) -> usize {
        match plot {
            Plot::Output => 0,
            Plot::Array { name } => self.in_name(name, NameKind::Array),
            Plot::Function { name, from, to } => {
                self.in_name(name, NameKind::Function) + self.in_code(from) + self.in_code(to)
            }
        }
    }

    fn in_name(&self, name: &mut String, kind: NameKind) -> usize {
        let is_old = kind == self.old.kind && **name == *self.old.word;
        if is_old {
            name.clone_from(&self.new);
        }
        usize::from(is_old)
    }

    fn in_code(&self, code: &mut String) -> usize {
        let places = self.places(in_part(code, 0..code.len(), self.dialect));
        *code = replaced(code, &places, &self.new);
        places.len()
    }
}
