//! A function's name, parameters and summary, for completion, the panels and the call being typed.

use bcnb_engine::{FunctionInfo, LibraryFunction, Location, library};

use super::structure::comment_above;
use crate::notebook::{CellId, Notebook};

pub struct Parameter {
    /// As written in a definition: `x`, `a[]` or `*a[]`.
    pub text: String,
    pub kind: ParameterKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ParameterKind {
    Number,
    Array,
}

impl Parameter {
    fn new(text: &str) -> Self {
        let kind = if text.ends_with("[]") { ParameterKind::Array } else { ParameterKind::Number };
        Self { text: text.to_owned(), kind }
    }
}

/// A function of the notebook or of the library.
pub struct Signature {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub summary: String,
    /// Where the notebook defines it. `None` for a library function.
    pub location: Option<Location>,
}

impl Signature {
    pub fn of_own(function: FunctionInfo, notebook: &Notebook) -> Self {
        let cell = notebook.cell(function.location.source.into());
        let dialect = notebook.settings().dialect;
        let summary =
            cell.and_then(|cell| comment_above(&cell.text, function.location.span.start, dialect));
        Self {
            name: function.name,
            parameters: function.parameters.iter().map(|text| Parameter::new(text)).collect(),
            summary: summary.unwrap_or_default(),
            location: Some(function.location),
        }
    }

    pub fn of_library(function: &LibraryFunction, notebook: &Notebook) -> Self {
        let missing = function.needs_math_library && !notebook.settings().math_library;
        Self {
            name: function.name.to_owned(),
            parameters: function.parameters.iter().map(|text| Parameter::new(text)).collect(),
            location: None,
            summary: format!("{}{}", if missing { "(needs -l) " } else { "" }, function.summary),
        }
    }

    /// Looks `name` up as `cell` sees it: first in the notebook, then in the library.
    pub fn find(name: &str, notebook: &Notebook, cell: CellId) -> Option<Self> {
        let own = notebook
            .state_after(cell)
            .functions()
            .into_iter()
            .find(|function| function.name == name);
        own.map(|function| Self::of_own(function, notebook)).or_else(|| {
            let function =
                library(notebook.settings().dialect).find(|function| function.name == name)?;
            Some(Self::of_library(function, notebook))
        })
    }

    pub fn label(&self) -> String {
        let parameters: Vec<&str> =
            self.parameters.iter().map(|parameter| &*parameter.text).collect();
        format!("{}({})", self.name, parameters.join(", "))
    }

    /// Whether it takes exactly one number.
    pub fn is_unary(&self) -> bool {
        matches!(&self.parameters[..], [only] if only.kind == ParameterKind::Number)
    }

    /// The start of a call: `f(`, or `f()` if it has no parameters.
    pub fn call(&self) -> String {
        format!("{}({}", self.name, if self.parameters.is_empty() { ")" } else { "" })
    }
}
