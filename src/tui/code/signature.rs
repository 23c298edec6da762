//! A function's name, parameters and summary, for completion, the panels and the call being typed.

use bcnb_engine::unstable::analysis::{Head, heads, last_comments};
use bcnb_engine::{Dialect, FunctionInfo, LibraryFunction, NameKind, library};

use crate::notebook::{Cell, CellId, CellKind, Notebook};

pub struct Parameter {
    /// As written in a definition: `x`, `a[]` or `*a[]`.
    pub text: String,
    pub kind: NameKind,
}

impl Parameter {
    fn list(texts: &[impl AsRef<str>]) -> Vec<Self> {
        let parameter = |text: &str| {
            // One that takes either is written `x or a[]`.
            let is_array = text.ends_with("[]") && !text.contains(' ');
            let kind = if is_array { NameKind::Array } else { NameKind::Variable };
            Self { text: text.to_owned(), kind }
        };
        texts.iter().map(|text| parameter(text.as_ref())).collect()
    }
}

/// A point in a cell's text.
#[derive(Clone, Copy)]
pub struct Place {
    pub cell: CellId,
    pub offset: usize,
}

/// A function that the notebook's text defines. Its cell need not have run.
pub struct OwnFunction<'a> {
    place: Place,
    head: Head<'a>,
}

impl<'a> OwnFunction<'a> {
    /// From the top of the notebook down.
    pub fn all(notebook: &'a Notebook) -> impl Iterator<Item = Self> {
        let code = notebook.cells().iter().filter(|cell| cell.kind == CellKind::Code);
        code.flat_map(|cell| {
            let heads = heads(cell.bc(), notebook.settings().dialect);
            heads.into_iter().map(|head| {
                let typed = cell.translation().map(|it| it.typed_span(head.start..head.start + 1));
                let place =
                    Place { cell: cell.id, offset: typed.map_or(head.start, |it| it.start) };
                Self { place, head }
            })
        })
    }

    pub fn name(&self) -> &'a str {
        self.head.name
    }

    pub fn place(&self) -> Place {
        self.place
    }

    pub fn signature(&self, notebook: &Notebook) -> Signature {
        Signature::defined_at(self.place(), self.name(), &self.head.parameters, notebook)
    }
}

/// A function of the notebook or of the library.
pub struct Signature {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub summary: String,
    /// Where the notebook defines it. `None` for a library function.
    pub place: Option<Place>,
}

impl Signature {
    pub fn of_own(function: FunctionInfo, notebook: &Notebook) -> Self {
        let FunctionInfo { name, parameters, location, .. } = function;
        let cell: CellId = location.source.into();
        let translated = notebook.cell(cell).and_then(Cell::translation);
        let span = translated.map_or(location.span.clone(), |it| it.typed_span(location.span));
        let place = Place { cell, offset: span.start };
        Self::defined_at(place, &name, &parameters, notebook)
    }

    fn defined_at(place: Place, name: &str, parameters: &[String], notebook: &Notebook) -> Self {
        let text = (notebook.cell(place.cell).map(|cell| &cell.text))
            .or_else(|| Some(&notebook.definition(place.cell)?.text));
        let dialect = notebook.settings().dialect;
        let summary = text.and_then(|text| comment_above(text, place.offset, dialect));
        Self {
            name: name.to_owned(),
            parameters: Parameter::list(parameters),
            summary: summary.unwrap_or_default(),
            place: Some(place),
        }
    }

    pub fn of_library(function: &LibraryFunction, notebook: &Notebook) -> Self {
        let missing = function.needs_math_library && !notebook.settings().math_library;
        Self {
            name: function.name.to_owned(),
            parameters: Parameter::list(function.parameters),
            place: None,
            summary: format!("{}{}", if missing { "(needs -l) " } else { "" }, function.summary),
        }
    }

    /// Looks `name` up as `cell` sees it: first in the notebook, then in the library. Failing
    /// those, it may be defined further down, or in a cell that has yet to run.
    pub fn find(name: &str, notebook: &Notebook, cell: CellId) -> Option<Self> {
        let mut in_force = notebook.state_after(cell).functions().into_iter();
        let mut built_in = library(notebook.settings().dialect);
        if let Some(function) = in_force.find(|function| function.name == name) {
            Some(Self::of_own(function, notebook))
        } else if let Some(function) = built_in.find(|function| function.name == name) {
            Some(Self::of_library(function, notebook))
        } else {
            let function = OwnFunction::all(notebook).find(|function| function.name() == name)?;
            Some(function.signature(notebook))
        }
    }

    pub fn label(&self) -> String {
        let parameters: Vec<&str> =
            self.parameters.iter().map(|parameter| &*parameter.text).collect();
        format!("{}({})", self.name, parameters.join(", "))
    }

    /// Whether it takes exactly one number.
    pub fn is_unary(&self) -> bool {
        matches!(&self.parameters[..], [only] if only.kind == NameKind::Variable)
    }

    /// The start of a call: `f(`, or `f()` if it has no parameters.
    pub fn call(&self) -> String {
        format!("{}({}", self.name, if self.parameters.is_empty() { ")" } else { "" })
    }
}

/// The first line of the comment directly above `offset`.
fn comment_above(text: &str, offset: usize, dialect: Dialect) -> Option<String> {
    let comments = last_comments(text.get(..offset)?, true, dialect);
    let mut bare = comments.lines().map(|line| line.trim_matches(['#', '/', '*', ' ', '\t']));
    bare.find(|line| line.contains(char::is_alphanumeric)).map(str::to_owned)
}
