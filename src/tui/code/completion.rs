//! The list of names that Tab offers for the word at the cursor.

use std::collections::HashSet;
use std::mem::discriminant;

use bcnb_engine::unstable::analysis::{Analysis, Mention, Scope};
use bcnb_engine::{NameKind, keywords, library};

use super::signature::Signature;
use super::units;
use crate::notebook::{CellId, Notebook};
use crate::tui::input::action::Direction;
use crate::tui::text::{count, number};

pub enum Candidate {
    /// A variable or a keyword.
    Word {
        name: String,
        detail: String,
    },
    Array {
        name: String,
        detail: String,
    },
    Function(Signature),
}

impl Candidate {
    fn name(&self) -> &str {
        match self {
            Self::Word { name, .. } | Self::Array { name, .. } => name,
            Self::Function(function) => &function.name,
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::Word { name, .. } => name.clone(),
            Self::Array { name, .. } => format!("{name}[]"),
            Self::Function(function) => function.label(),
        }
    }

    pub fn detail(&self) -> &str {
        match self {
            Self::Word { detail, .. } | Self::Array { detail, .. } => detail,
            Self::Function(function) => &function.summary,
        }
    }

    /// The text that replaces the word.
    pub fn insertion(&self) -> String {
        match self {
            Self::Word { name, .. } => name.clone(),
            Self::Array { name, .. } => format!("{name}["),
            Self::Function(function) => function.call(),
        }
    }

    /// Whether the insertion leaves a bracket open.
    pub fn opens_bracket(&self) -> bool {
        match self {
            Self::Word { .. } => false,
            Self::Array { .. } => true,
            Self::Function(function) => !function.parameters.is_empty(),
        }
    }
}

pub struct Completion {
    start: usize,
    candidates: Vec<Candidate>,
    chosen: usize,
}

impl Completion {
    /// Lists the names that start with the word before `cursor`: an exact match first, then the
    /// notebook's own names, units or constants, keywords and library functions. `None` if there
    /// are none.
    pub fn at(notebook: &Notebook, cell: CellId, text: &str, cursor: usize) -> Option<Self> {
        let is_name = |character: char| character.is_ascii_alphanumeric() || character == '_';
        // The word in `5km` starts after the digits.
        let run = &text[text[..cursor].trim_end_matches(is_name).len()..cursor];
        let start = cursor - run.trim_start_matches(|it: char| it.is_ascii_digit()).len();
        (run.is_empty() || start < cursor).then_some(())?;
        let prefix = &text[start..cursor];
        let (state, dialect) = (notebook.state_after(cell), notebook.settings().dialect);
        let word = |name: &str, detail: String| Candidate::Word { name: name.to_owned(), detail };

        let verdicts = notebook.verdicts_after(cell);
        let mut candidates: Vec<Candidate> = Vec::new();
        for (name, value) in
            state.variables().into_iter().filter(|(name, _)| name.starts_with(prefix))
        {
            let style = notebook.number_style();
            let brief =
                number::brief_value(&value, |it| verdicts.variable(name, it, style), 24, style);
            candidates.push(word(name, brief));
        }
        for (name, array) in state.arrays().into_iter().filter(|(name, _)| name.starts_with(prefix))
        {
            let detail = count(array.len(), "item");
            candidates.push(Candidate::Array { name: name.to_owned(), detail });
        }
        let own =
            state.functions().into_iter().filter(|function| function.name.starts_with(prefix));
        candidates
            .extend(own.map(|function| Candidate::Function(Signature::of_own(function, notebook))));
        // Names in the cell's own text: parameters, auto variables, and those not yet assigned.
        for Mention { name, span, scope, .. } in Analysis::of_typed(text, dialect).mentions() {
            let is_variable = name.kind == NameKind::Variable && *scope != Scope::Reserved;
            if is_variable && span.start != start && name.word.starts_with(prefix) {
                candidates.push(word(&name.word, "in this cell".to_owned()));
            }
        }
        let units = units::completions(&text[..start], prefix);
        candidates.extend(units.into_iter().map(|(name, detail)| Candidate::Word { name, detail }));
        let is_function = |keyword: &str| {
            keyword != "scale" && library(dialect).any(|function| function.name == keyword)
        };
        for keyword in
            keywords(dialect).filter(|keyword| keyword.starts_with(prefix) && !is_function(keyword))
        {
            candidates.push(word(keyword, "keyword".to_owned()));
        }
        let built_in = library(dialect).filter(|function| function.name.starts_with(prefix));
        candidates.extend(
            built_in.map(|function| Candidate::Function(Signature::of_library(function, notebook))),
        );

        // A variable, an array and a function may share a name.
        let mut seen = HashSet::new();
        candidates.retain(|candidate| {
            seen.insert((discriminant(candidate), candidate.name().to_owned()))
        });
        candidates.sort_by_key(|candidate| candidate.name() != prefix);
        (!candidates.is_empty()).then_some(Self { start, candidates, chosen: 0 })
    }

    /// The offset at which the word being completed starts.
    pub fn start(&self) -> usize {
        self.start
    }

    /// Never empty.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    pub fn chosen(&self) -> usize {
        self.chosen
    }

    pub fn choose(&mut self, row: usize) {
        self.chosen = row.min(self.candidates.len() - 1);
    }

    pub fn step(&mut self, direction: Direction) {
        self.chosen = direction.cycle(self.chosen, self.candidates.len());
    }
}
