//! The names that each cell reads from above, and defines for the cells below. Each text is
//! analysed only once.

use std::sync::Arc;

use bcnb_engine::{Dialect, Token, TokenKind, is_complete, tokens};
use rustc_hash::{FxHashMap, FxHashSet};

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
    /// A definition has a syntax error. That may take away the meaning that its name had.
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
        let (mut read, mut set, mut called) =
            (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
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
        let may_be_unfinished = usage.has_syntax_error || text.trim_end().ends_with('\\');
        if may_be_unfinished && !is_complete(text.as_bytes(), dialect) {
            return Self::default();
        }
        // With a string or a comment left open every line is quoted, though an earlier error lets
        // them run, even those after an opening quote.
        let is_open = |token: &Token| {
            matches!(token.kind, TokenKind::UnclosedString | TokenKind::UnclosedComment)
        };
        if usage.has_syntax_error
            && let Some(open) = tokens(text.as_bytes(), dialect).find(is_open)
        {
            usage.add_quoted_effect(text, dialect);
            usage.read_all(&text[open.span.start + 1..], dialect);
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

    /// Counts every name as read, for a text that is not valid bc.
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

    /// Lines with a syntax error are saved quoted, which matters if they still have an effect.
    fn add_faulty(&mut self, text: &str, dialect: Dialect) {
        self.has_syntax_error = true;
        let code: Vec<Token> = tokens(text.as_bytes(), dialect).filter(is_code).collect();
        let words: Vec<&str> = code.into_iter().map(|token| &text[token.span]).collect();
        let defined = |index: usize| match words[index..] {
            ["define", "void", name, ..] | ["define", name, ..] => Some(name),
            _ => None,
        };
        let undefined = (0..words.len()).filter_map(defined);
        self.steps.extend(undefined.map(|name| Step::Undefine(Name::function(name))));

        // A definition takes effect at its closing brace, whatever follows it, and a void one
        // changes how its callers are compiled.
        let is_whole =
            |start: usize| start == 0 && words.last() == Some(&"}") && words[1] != "void";
        let may_define = (0..words.len()).any(|index| defined(index).is_some() && !is_whole(index));
        let acts_when_read = |word: &&str| matches!(*word, "quit" | "limits" | "warranty");
        if (may_define && words[0] == "define" && words.contains(&"}"))
            || words.iter().any(acts_when_read)
        {
            self.add_quoted_effect(text, dialect);
        }
    }

    fn add_quoted_effect(&mut self, text: &str, dialect: Dialect) {
        self.add_extension("a syntax error keeps GNU bc from lines that run here");
        self.read_all(text, dialect);
    }
}

/// The usage of each cell, in the cells' order as of the last `refresh`.
#[derive(Default)]
pub struct Usages {
    dialect: Dialect,
    known: Vec<Known>,
}

struct Known {
    id: CellId,
    kind: CellKind,
    text: Arc<str>,
    plots: Vec<Plot>,
    usage: Usage,
}

impl Known {
    fn of(cell: &Cell, dialect: Dialect) -> Self {
        let (text, plots) = (cell.text.clone(), cell.plots.clone());
        Self { id: cell.id, kind: cell.kind, text, plots, usage: Usage::of_cell(cell, dialect) }
    }

    fn is_of(&self, cell: &Cell) -> bool {
        Arc::ptr_eq(&self.text, &cell.text)
            && self.kind == cell.kind
            && self.plots == cell.plots
            && self.id == cell.id
    }
}

impl Usages {
    /// Looks at the cells whose text is new. Most changes leave both ends of the list as they were.
    pub fn refresh(&mut self, cells: &[Cell], dialect: Dialect) {
        if self.dialect != dialect {
            *self = Self { dialect, known: Vec::new() };
        }
        let is_same = |(known, cell): &(&Known, &Cell)| known.is_of(cell);
        let above = self.known.iter().zip(cells).take_while(is_same).count();
        let from_the_end = self.known[above..].iter().rev().zip(cells[above..].iter().rev());
        let below = from_the_end.take_while(is_same).count();

        let between = self.known.drain(above..self.known.len() - below);
        let mut moved: FxHashMap<CellId, Known> = between.map(|known| (known.id, known)).collect();
        let new = cells[above..cells.len() - below].iter().map(|cell| {
            let known = moved.remove(&cell.id).filter(|known| known.is_of(cell));
            known.unwrap_or_else(|| Known::of(cell, dialect))
        });
        self.known.splice(above..above, new);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (CellId, &Usage)> {
        self.known.iter().map(|known| (known.id, &known.usage))
    }
}
