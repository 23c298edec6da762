//! The names that a cell can use, for Tab, signatures and the Functions panel.

use std::collections::HashSet;

use bcnb_engine::{FunctionInfo, LibraryFunction, TokenKind, keywords, library, tokens};

use super::structure::comment_above;
use crate::notebook::{CellId, Notebook};
use crate::tui::text::{count, number};

/// A function of the notebook or of the library.
pub struct Signature {
    pub name: String,
    pub parameters: Vec<String>,
    pub summary: String,
}

impl Signature {
    pub fn of_own(function: FunctionInfo, notebook: &Notebook) -> Self {
        let cell = notebook.cell(function.location.source.into());
        let dialect = notebook.settings().dialect;
        let summary =
            cell.and_then(|cell| comment_above(&cell.text, function.location.span.start, dialect));
        Self {
            name: function.name,
            parameters: function.parameters,
            summary: summary.unwrap_or_default(),
        }
    }

    pub fn of_library(function: &LibraryFunction, notebook: &Notebook) -> Self {
        let missing = function.needs_math_library && !notebook.settings().math_library;
        Self {
            name: function.name.to_owned(),
            parameters: function.parameters.iter().map(|&parameter| parameter.to_owned()).collect(),
            summary: format!("{}{}", if missing { "(needs -l) " } else { "" }, function.summary),
        }
    }

    /// The function that `name` means in that cell.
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
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    /// What to type to start calling it.
    pub fn call(&self) -> String {
        format!("{}({}", self.name, if self.parameters.is_empty() { ")" } else { "" })
    }
}

pub struct Candidate {
    pub insertion: String,
    pub label: String,
    pub detail: String,
}

impl From<Signature> for Candidate {
    fn from(function: Signature) -> Self {
        Self { insertion: function.call(), label: function.label(), detail: function.summary }
    }
}

/// The list that Tab opens.
pub struct Completion {
    /// Where the word being completed starts.
    pub start: usize,
    /// Never empty.
    pub candidates: Vec<Candidate>,
    pub chosen: usize,
}

impl Completion {
    /// What could finish the word before `cursor`: the word itself, then the notebook's own names.
    pub fn at(notebook: &Notebook, cell: CellId, text: &str, cursor: usize) -> Option<Self> {
        let is_name = |character: char| character.is_ascii_alphanumeric() || character == '_';
        let start = text[..cursor].trim_end_matches(is_name).len();
        let prefix = &text[start..cursor];
        let (state, dialect) = (notebook.state_after(cell), notebook.settings().dialect);
        let word = |name: &str, detail: String| Candidate {
            insertion: name.to_owned(),
            label: name.to_owned(),
            detail,
        };

        let mut candidates: Vec<Candidate> = Vec::new();
        for (name, value) in
            state.variables().into_iter().filter(|(name, _)| name.starts_with(prefix))
        {
            candidates.push(word(name, number::brief_value(&value, 24, true)));
        }
        for (name, array) in state.arrays().into_iter().filter(|(name, _)| name.starts_with(prefix))
        {
            let detail = count(array.len(), "item");
            candidates.push(Candidate {
                insertion: format!("{name}["),
                label: format!("{name}[]"),
                detail,
            });
        }
        let own =
            state.functions().into_iter().filter(|function| function.name.starts_with(prefix));
        candidates.extend(own.map(|function| Signature::of_own(function, notebook).into()));
        // Parameters, autos and names that have not run yet.
        for token in tokens(text.as_bytes(), dialect).filter(|token| token.kind == TokenKind::Name)
        {
            let (name, after) = (&text[token.span.clone()], &text[token.span.end..]);
            if token.span.start != start
                && name.starts_with(prefix)
                && !after.starts_with(['(', '['])
            {
                candidates.push(word(name, "in this cell".to_owned()));
            }
        }
        let is_function = |keyword: &str| {
            keyword != "scale" && library(dialect).any(|function| function.name == keyword)
        };
        for keyword in
            keywords(dialect).filter(|keyword| keyword.starts_with(prefix) && !is_function(keyword))
        {
            candidates.push(word(keyword, "keyword".to_owned()));
        }
        let built_in = library(dialect).filter(|function| function.name.starts_with(prefix));
        candidates
            .extend(built_in.map(|function| Signature::of_library(function, notebook).into()));

        let mut seen = HashSet::new();
        candidates
            .retain(|candidate| seen.insert(candidate.insertion.trim_end_matches(')').to_owned()));
        candidates.sort_by_key(|candidate| {
            candidate.insertion.trim_end_matches(['(', ')', '[']) != prefix
        });
        (!candidates.is_empty()).then_some(Self { start, candidates, chosen: 0 })
    }

    pub fn step(&mut self, forward: bool) {
        let count = self.candidates.len();
        self.chosen = (self.chosen + if forward { 1 } else { count - 1 }) % count;
    }
}
