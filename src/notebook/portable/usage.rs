//! What each cell takes from above it and leaves for those below. A text is looked at only once.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use bcnb_engine::{Dialect, Token, TokenKind, is_complete, tokens};

use super::built_in;
use super::catalog::distinct;
use crate::notebook::analysis::{
    Item, Name, NameKind, has_foreign_blank, is_code, items, mentions,
};
use crate::notebook::note::expressions;
use crate::notebook::{Cell, CellId, CellKind, Plot};

pub enum Step {
    Read(Name),
    /// A variable is assigned, whatever it held.
    Set(Name),
    /// A function is defined, and its body reads these names.
    Define(Name, Vec<Name>),
    /// A definition has a syntax error, which leaves its function undefined.
    Undefine(Name),
}

#[derive(Default)]
pub struct Usage {
    /// In the order of the text. A name is read, and a variable set, at most once.
    pub steps: Vec<Step>,
    /// Why GNU bc would not do with the text what bcnb does.
    pub extensions: Vec<&'static str>,
    /// The functions whose value it uses, of those that are void in bcnb's library.
    pub void_values: Vec<Name>,
    pub has_syntax_error: bool,
}

impl Usage {
    pub fn of(text: &str, dialect: Dialect) -> Self {
        let mut usage = Self::default();
        if !is_complete(text.as_bytes(), dialect) {
            return usage;
        }
        let (mut read, mut set, mut called) = (HashSet::new(), HashSet::new(), HashSet::new());
        items(text, dialect, |item| match item {
            Item::Faulty { lines, .. } => usage.add_faulty(&text[lines], dialect),
            Item::Statement(statement) => {
                statement.extensions().for_each(|reason| usage.add_extension(reason));
                let called = statement.calls_for_value().filter(|word| called.insert(*word));
                usage
                    .void_values
                    .extend(called.filter(|word| built_in::is_void(word)).map(Name::function));
                let scale = statement
                    .depends_on_scale()
                    .then_some(Name { kind: NameKind::Variable, word: "scale" });
                let reads = statement.reads().chain(scale);
                if let Some(function) = statement.defines() {
                    let body = distinct(reads.map(Name::from));
                    return usage.steps.push(Step::Define(function.into(), body));
                }
                let reads = reads.filter(|name| read.insert(name.clone()));
                usage.steps.extend(reads.map(|name| Step::Read(name.into())));
                let sets = statement.sets().filter(|name| set.insert(name.clone()));
                usage.steps.extend(sets.map(|name| Step::Set(name.into())));
            }
        });
        // With a string or a comment left open every line is quoted, though an earlier error lets them run.
        let is_open = |token: Token| {
            matches!(token.kind, TokenKind::UnclosedString | TokenKind::UnclosedComment)
        };
        if usage.has_syntax_error && tokens(text.as_bytes(), dialect).any(is_open) {
            usage.add_quoted_effect(text, dialect);
        }
        if has_foreign_blank(text, dialect) {
            usage.add_extension("GNU bc refuses no-break spaces and carriage returns");
        }
        usage
    }

    /// A plot, or a value in a note, may be of something that only a library has.
    fn of_cell(cell: &Cell, dialect: Dialect) -> Self {
        let (mut usage, in_note) = match cell.kind {
            CellKind::Code => (Self::of(&cell.text, dialect), Vec::new()),
            CellKind::Note => (Self::default(), expressions(&cell.text)),
        };
        in_note.iter().for_each(|(_, expression)| usage.read_all(expression, dialect));
        cell.plots.iter().for_each(|plot| usage.read_all(&plot.to_string(), dialect));
        usage
    }

    /// Counts every name as read, in a text that is not sound bc.
    fn read_all(&mut self, text: &str, dialect: Dialect) {
        let names = mentions(text, dialect)
            .map(|name| Name { kind: name.kind, word: text[name.span].into() });
        self.steps.extend(names.map(Step::Read));
    }

    fn add_extension(&mut self, reason: &'static str) {
        if !self.extensions.contains(&reason) {
            self.extensions.push(reason);
        }
    }

    /// Lines with a syntax error are saved quoted, which matters if they do something all the same.
    fn add_faulty(&mut self, text: &str, dialect: Dialect) {
        self.has_syntax_error = true;
        let code: Vec<Token> = tokens(text.as_bytes(), dialect).filter(is_code).collect();
        let words: Vec<&str> = code.into_iter().map(|token| &text[token.span]).collect();
        let defined = match words[..] {
            ["define", name, "(", ..] | ["define", "void", name, "(", ..] => Some(name),
            _ => None,
        };
        self.steps.extend(defined.map(|name| Step::Undefine(Name::function(name))));
        let acts_when_read = |word: &&str| matches!(*word, "quit" | "limits" | "warranty");
        let goes_on = defined.is_some() && (words.last() != Some(&"}") || words[1] == "void");
        if goes_on
            || words.iter().any(acts_when_read)
            || words.iter().skip(1).any(|word| *word == "define")
        {
            self.add_quoted_effect(text, dialect);
        }
    }

    fn add_quoted_effect(&mut self, text: &str, dialect: Dialect) {
        self.add_extension("a syntax error keeps GNU bc from lines that run here");
        self.read_all(text, dialect);
    }
}

/// The usage of each cell, as of the last `refresh`.
#[derive(Default)]
pub struct Usages {
    dialect: Dialect,
    cells: HashMap<CellId, (Arc<str>, Vec<Plot>, Usage)>,
}

impl Usages {
    /// Looks at the cells whose text is new.
    pub fn refresh(&mut self, cells: &[Cell], dialect: Dialect) {
        if self.dialect != dialect {
            *self = Self { dialect, cells: HashMap::new() };
        } else if self.cells.len() > 2 * cells.len() {
            let present: HashSet<CellId> = cells.iter().map(|cell| cell.id).collect();
            self.cells.retain(|id, _| present.contains(id));
        }
        for cell in cells.iter().filter(|cell| counts(cell)) {
            let known = self.cells.get(&cell.id);
            if !known.is_some_and(|(text, plots, _)| {
                Arc::ptr_eq(text, &cell.text) && *plots == cell.plots
            }) {
                let usage = Usage::of_cell(cell, dialect);
                self.cells.insert(cell.id, (cell.text.clone(), cell.plots.clone(), usage));
            }
        }
    }

    /// The cells that can use something, each with its usage.
    pub(super) fn of<'a>(
        &'a self,
        cells: &'a [Cell],
    ) -> impl Iterator<Item = (&'a Cell, &'a Usage)> {
        cells
            .iter()
            .filter(|cell| counts(cell))
            .filter_map(|cell| Some((cell, &self.cells.get(&cell.id)?.2)))
    }
}

fn counts(cell: &Cell) -> bool {
    cell.kind == CellKind::Note || cell.is_runnable()
}
