//! The functions: the program's own, and the library's behind the names that it leaves alone.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::names::{Names, closest};
use crate::DiagnosticKind;
use crate::compile::bytecode::{ArraySlot, Code, FunctionSlot, Register};
use crate::diagnostic::Message;
use crate::dialect::Rules;
use crate::library::{self, LibraryFunction};
use crate::syntax::{Source, Span};

#[derive(Debug)]
pub(crate) struct Function {
    pub name: String,
    pub parameter_names: Vec<String>,
    pub is_void: bool,
    pub parameters: Vec<Binding>,
    pub auto_variables: Vec<Binding>,
    /// The registers of those that are not arrays, in order.
    pub local_variables: Vec<Register>,
    /// Whether any is an array.
    pub binds_arrays: bool,
    pub code: Code,
    pub source: Source,
    pub span: Span,
}

/// A name that a call takes over until it returns.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Binding {
    Variable(Register),
    Array(ArraySlot),
    Reference(ArraySlot),
}

impl Binding {
    #[inline(always)]
    pub fn register(self) -> Option<Register> {
        match self {
            Self::Variable(register) => Some(register),
            Self::Array(_) | Self::Reference(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    Undefined,
    /// Its definition had an error, or is being compiled.
    Declared {
        is_void: bool,
    },
    Library(&'static LibraryFunction),
    Program(Arc<Function>),
}

impl Meaning {
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Undefined, Self::Undefined) => true,
            (Self::Declared { is_void }, Self::Declared { is_void: other }) => is_void == other,
            (Self::Library(own), Self::Library(other)) => std::ptr::eq(*own, *other),
            (Self::Program(own), Self::Program(other)) => Arc::ptr_eq(own, other),
            _ => false,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Functions {
    pub names: Names<FunctionSlot>,
    pub meanings: Vec<Meaning>,
    pub has_math_library: bool,
    /// How many definitions have begun.
    pub(super) definitions: u64,
    /// The slots that they have changed since the last snapshot.
    pub(super) redefined: FxHashSet<FunctionSlot>,
}

impl Functions {
    pub fn new(has_math_library: bool) -> Self {
        Self {
            names: Names::default(),
            meanings: Vec::new(),
            has_math_library,
            definitions: 0,
            redefined: FxHashSet::default(),
        }
    }

    fn append(&mut self, name: &[u8], meaning: Meaning) -> FunctionSlot {
        self.meanings.push(meaning);
        self.names.insert(name, FunctionSlot(self.meanings.len() as u32 - 1))
    }

    fn offers(&self, function: &LibraryFunction, rules: &Rules) -> bool {
        function.is_in(rules) && (self.has_math_library || !function.needs_math_library)
    }

    /// The library is looked into at a name's first mention, so `-l` costs nothing at start-up.
    pub fn slot(&mut self, name: &[u8], rules: &Rules) -> FunctionSlot {
        self.names.get(name).unwrap_or_else(|| {
            let function = library::find(name).filter(|function| self.offers(function, rules));
            self.append(name, function.map_or(Meaning::Undefined, Meaning::Library))
        })
    }

    #[inline(always)]
    pub fn meaning(&self, slot: FunctionSlot) -> &Meaning {
        &self.meanings[slot.0 as usize]
    }

    pub fn is_declared_void(&self, slot: FunctionSlot) -> bool {
        match self.meaning(slot) {
            Meaning::Declared { is_void } => *is_void,
            Meaning::Program(function) => function.is_void,
            Meaning::Undefined | Meaning::Library(_) => false,
        }
    }

    /// Begins a definition. Gives its slot, and the program's function that it replaces.
    pub fn undefine(
        &mut self,
        name: &[u8],
        is_void: bool,
        rules: &Rules,
    ) -> (FunctionSlot, Option<Arc<Function>>) {
        let declared = Meaning::Declared { is_void };
        let slot = self.slot(name, rules);
        self.definitions += 1;
        self.redefined.insert(slot);
        let is_standard =
            matches!(self.meaning(slot), Meaning::Library(function) if function.is_standard());
        if is_standard && rules.evaluation.library_binds_early {
            return (self.append(name, declared), None);
        }
        match mem::replace(&mut self.meanings[slot.0 as usize], declared) {
            Meaning::Program(replaced) => (slot, Some(replaced)),
            _ => (slot, None),
        }
    }

    pub fn define(&mut self, slot: FunctionSlot, function: Arc<Function>) {
        self.meanings[slot.0 as usize] = Meaning::Program(function);
    }

    /// Why `name` cannot be called, and what might be meant.
    #[cold]
    pub fn explain_undefined(&self, name: &str, slot: FunctionSlot, rules: &Rules) -> Message {
        let message = Message::runtime(format!("Function {name} not defined"));
        if matches!(self.meaning(slot), Meaning::Declared { .. }) {
            return message.hint("its definition had an error");
        }
        if library::find(name.as_bytes()).is_some_and(|function| function.is_in(rules)) {
            let message = Message { kind: DiagnosticKind::MissingLibrary, ..message };
            return message.hint("it is in the math library, which -l loads");
        }
        let own = self
            .names
            .iter()
            .filter(|(_, slot)| matches!(self.meaning(*slot), Meaning::Program(_)));
        let offered = library::all().iter().filter(|function| self.offers(function, rules));
        let candidates = own.map(|(name, _)| name).chain(offered.map(|function| function.name));
        match library::usual_name_for(name).or_else(|| closest(name, candidates)) {
            Some(meant) if self.has_math_library || library::usual_name_for(name).is_none() => {
                message.hint(format!("did you mean `{meant}`?"))
            }
            Some(meant) => message.hint(format!("did you mean `{meant}`, which -l loads?")),
            None => message,
        }
    }
}
