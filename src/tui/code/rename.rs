//! Gives a variable, an array or a function a new name, in cells, plots and the expressions in notes.
//!
//! Parameters and auto variables of that name change too. In bc a function sees those of its
//! callers, so only renaming them all is sure to keep what the program means.

use std::fmt;
use std::ops::Range;

use bcnb_engine::{Dialect, TokenKind, library, tokens};

use super::names::{self, Mention, NameKind};
use super::search::replaced;
use super::signature::OwnFunction;
use crate::notebook::{Cell, CellKind, Notebook, Plot, note_expressions};

#[derive(Clone, PartialEq, Eq)]
pub struct Name {
    pub kind: NameKind,
    pub text: String,
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.kind, self.text)
    }
}

impl Name {
    /// The name that the cursor touches or, failing that, the nearest before it in its line.
    pub fn at(cell: &Cell, cursor: usize, dialect: Dialect) -> Option<Self> {
        let begun =
            mentions(cell, dialect).into_iter().take_while(|name| name.span.start <= cursor);
        let name =
            begun.last().filter(|name| !cell.text[name.span.start..cursor].contains('\n'))?;
        Some(Self { kind: name.kind, text: cell.text[name.span].to_owned() })
    }

    fn places(&self, text: &str, mentions: impl IntoIterator<Item = Mention>) -> Vec<Range<usize>> {
        let own = |name: &Mention| name.kind == self.kind && text[name.span.clone()] == *self.text;
        mentions.into_iter().filter(own).map(|name| name.span).collect()
    }

    /// Where it is written in the cell's text.
    pub fn places_in(&self, cell: &Cell, dialect: Dialect) -> Vec<Range<usize>> {
        self.places(&cell.text, mentions(cell, dialect))
    }
}

/// The names in a cell's code, or in a note's expressions.
fn mentions(cell: &Cell, dialect: Dialect) -> Vec<Mention> {
    let in_part = |part: Range<usize>| {
        let start = part.start;
        let shift = move |Mention { span, kind }| Mention {
            span: start + span.start..start + span.end,
            kind,
        };
        names::mentions(&cell.text[part], dialect).map(shift)
    };
    match cell.kind {
        CellKind::Code => in_part(0..cell.text.len()).collect(),
        CellKind::Note => {
            note_expressions(&cell.text).into_iter().flat_map(|(place, _)| in_part(place)).collect()
        }
    }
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
        let is_own = || OwnFunction::all(notebook).any(|function| function.name() == name.text);
        if is_in_library(&name, dialect) && !is_own() {
            return Err(format!("The {name} is built in, so it cannot be renamed"));
        }
        let loaded =
            notebook.loaded_names().map(|(kind, text)| Name { kind, text: text.to_owned() });
        let loaded: Vec<Name> = loaded.collect();
        if loaded.contains(&name) {
            return Err(format!(
                "One of your libraries uses the {name}, so it cannot be renamed here"
            ));
        }
        Ok(Self { name, cells: notebook.cells().to_vec(), loaded, dialect })
    }

    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The error says why `new` will not do.
    pub fn to(&self, new: &str) -> Result<Rename, String> {
        let (kind, dialect) = (self.name.kind, self.dialect);
        let whole =
            tokens(new.as_bytes(), dialect).next().filter(|token| token.span == (0..new.len()));
        let wanted = Name { kind, text: new.to_owned() };
        // Renaming the wanted name to itself changes nothing, and finds where it is in use.
        let probe = Rename { old: wanted.clone(), new: new.to_owned(), dialect };
        let is_in_use = self.cells.iter().any(|cell| probe.apply(&mut cell.clone()) > 0);
        Err(match whole.map(|token| token.kind) {
            Some(TokenKind::Keyword) => format!("`{new}` is a keyword"),
            kind if kind != Some(TokenKind::Name) => {
                "A name is a small letter, then small letters, digits and _".to_owned()
            }
            _ if new.len() > 1 && has_short_names(dialect) => {
                format!("In the {dialect} dialect a name is one letter")
            }
            _ if wanted == self.name => "That is its name now".to_owned(),
            _ if is_in_library(&wanted, dialect) => format!("The library has a {wanted}"),
            _ if self.loaded.contains(&wanted) => {
                format!("One of your libraries uses the {wanted}")
            }
            _ if is_in_use => format!("The {wanted} is in use already"),
            _ => return Ok(Rename { old: self.name.clone(), new: wanted.text, dialect }),
        })
    }
}

fn has_short_names(dialect: Dialect) -> bool {
    matches!(dialect, Dialect::Posix | Dialect::Sco)
}

fn is_in_library(name: &Name, dialect: Dialect) -> bool {
    name.kind == NameKind::Function && library(dialect).any(|function| function.name == name.text)
}

/// A renaming that has been found to be sound.
#[derive(Clone)]
pub struct Rename {
    pub old: Name,
    pub new: String,
    dialect: Dialect,
}

impl Rename {
    /// Returns the number of places that it changed.
    pub fn apply(&self, cell: &mut Cell) -> usize {
        let places = self.old.places_in(cell, self.dialect);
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
        let is_old = kind == self.old.kind && *name == self.old.text;
        if is_old {
            name.clone_from(&self.new);
        }
        usize::from(is_old)
    }

    fn in_code(&self, code: &mut String) -> usize {
        let places = self.old.places(code, names::mentions(code, self.dialect));
        *code = replaced(code, &places, &self.new);
        places.len()
    }
}
