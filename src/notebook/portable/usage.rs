//! The names that each cell reads from above, and defines for the cells below. Each text is
//! analysed only once.

use std::sync::Arc;

use bcnb_engine::unstable::analysis::{self, Access, Analysis, Fault, Item, Name};
use bcnb_engine::{Dialect, is_complete};
use rustc_hash::{FxHashMap, FxHashSet};

use super::built_in;
use super::catalog::distinct;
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
        let Analysis { items, extensions, .. } = &Analysis::of_bc(text, dialect);
        let extensions = extensions.iter().map(|extension| extension.reason()).collect();
        let (mut usage, scale) = (Self { extensions, ..Self::default() }, Name::variable("scale"));
        let [mut read, mut set, mut called] = [(); 3].map(|()| FxHashSet::<&Name>::default());
        for item in items {
            let statement = match item {
                Item::Statement(statement) => statement,
                Item::Fault(fault) => {
                    usage.add_fault(fault);
                    continue;
                }
            };
            let used = statement.mentions.iter().filter(|mention| mention.access == Access::Read);
            let used = used.map(|mention| &mention.name).filter(|name| name.is_function());
            let void = used.filter(|name| called.insert(name) && built_in::is_void(&name.word));
            usage.void_values.extend(void.cloned());
            let reads = statement.reads().chain(statement.depends_on_scale.then_some(&scale));
            if let Some(function) = statement.defines() {
                usage.steps.push(Step::Define(function.clone(), distinct(reads.cloned())));
                continue;
            }
            usage.steps.extend(reads.filter(|name| read.insert(name)).cloned().map(Step::Read));
            let sets = statement.sets().filter(|name| set.insert(name));
            usage.steps.extend(sets.cloned().map(Step::Set));
        }
        let may_be_unfinished = usage.has_syntax_error || text.trim_end().ends_with('\\');
        if may_be_unfinished && !is_complete(text.as_bytes(), dialect) {
            return Self::default();
        }
        // With a string or a comment left open every line is quoted, though an earlier error lets
        // them run, even those after an opening quote.
        if usage.has_syntax_error
            && let Some(open) = analysis::unclosed(text, dialect)
        {
            usage.add_quoted_effect();
            usage.read_all(text, dialect);
            usage.read_all(&text[open + 1..], dialect);
        }
        usage
    }

    /// A plot, or a value in a note, may be of something that only a library has.
    fn of_cell(cell: &Cell, dialect: Dialect) -> Self {
        let (mut usage, in_note) = match cell.kind {
            CellKind::Code => (Self::of(cell.bc(), dialect), Vec::new()),
            CellKind::Note => (Self::default(), expressions(&cell.text)),
        };
        in_note.iter().for_each(|(_, expression)| usage.read_all(expression, dialect));
        for plot in &cell.plots {
            usage.read_all(&plot.label(), dialect);
            if let Plot::Function { from, to, .. } = plot {
                usage.read_all(from, dialect);
                usage.read_all(to, dialect);
            }
        }
        usage
    }

    /// Counts every name as read, for a text that is not valid bc.
    fn read_all(&mut self, text: &str, dialect: Dialect) {
        let analysis = Analysis::of_typed(text, dialect);
        self.steps.extend(analysis.mentions().map(|mention| Step::Read(mention.name.clone())));
    }

    /// Lines with a syntax error are saved quoted, which matters if they still have an effect.
    fn add_fault(&mut self, fault: &Fault) {
        self.has_syntax_error = true;
        let declared = fault.mentions.iter().filter(|mention| mention.access == Access::Declare);
        let functions = declared.map(|mention| &mention.name).filter(|name| name.is_function());
        self.steps.extend(functions.cloned().map(Step::Undefine));
        if fault.has_effect {
            self.add_quoted_effect();
            self.steps.extend(fault.mentions.iter().map(|read| Step::Read(read.name.clone())));
        }
    }

    fn add_quoted_effect(&mut self) {
        self.extensions.push("a syntax error keeps GNU bc from lines that run here");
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
        let (text, plots) = (cell.bc().clone(), cell.plots.clone());
        Self { id: cell.id, kind: cell.kind, text, plots, usage: Usage::of_cell(cell, dialect) }
    }

    fn is_of(&self, cell: &Cell) -> bool {
        Arc::ptr_eq(&self.text, cell.bc())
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
