//! The table of functions. A name means the program's definition, or else the library's.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::code::Code;
use super::instruction::{Argument, ArraySlot, FunctionSlot, Register};
use super::names::Names;
use super::symbols::Symbols;
use crate::dialect::Rules;
use crate::syntax::{AutoPlace, Source, Span};

#[derive(Debug)]
pub(crate) struct Function {
    pub name: String,
    /// As written: `x`, `a[]` or `*a[]`.
    pub parameter_names: Vec<String>,
    pub auto_names: Vec<String>,
    pub auto_place: AutoPlace,
    pub is_void: bool,
    pub origin: Origin,
    pub parameters: Vec<Binding>,
    pub auto_variables: Vec<Binding>,
    /// The registers of the parameters and auto variables that are not arrays, in order.
    pub local_variables: Vec<Register>,
    /// Whether any parameter or auto variable is an array.
    pub binds_arrays: bool,
    /// Whether a call only needs to bind scalar variables and return a value. The inner loop
    /// handles such calls.
    pub is_plain: bool,
    pub code: Code,
    pub source: Source,
    pub span: Span,
}

impl Function {
    /// The names of its parameters and then its auto variables, with a register unless it is an array.
    pub fn locals(&self) -> impl Iterator<Item = (&str, Option<Register>)> {
        let names = self.parameter_names.iter().chain(&self.auto_names);
        let bindings = self.parameters.iter().chain(&self.auto_variables);
        names
            .zip(bindings)
            .map(|(name, binding)| (name.trim_start_matches('*'), binding.register()))
    }
}

/// A parameter or auto variable. It shadows any outer one of the same name until the call returns.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Binding {
    Variable(Register),
    Array(ArraySlot),
    Reference(ArraySlot),
}

impl Binding {
    pub fn accepts(self, argument: &Argument) -> bool {
        self.register().is_some() == argument.array().is_none()
    }

    #[inline(always)]
    pub fn register(self) -> Option<Register> {
        match self {
            Self::Variable(register) => Some(register),
            Self::Array(_) | Self::Reference(_) => None,
        }
    }
}

/// A row of the library's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LibraryEntry {
    pub row: u16,
    /// Whether it is one of the six functions of POSIX's math library.
    pub is_standard: bool,
}

/// Callbacks into the library, which is in a higher layer than the compiler.
pub(crate) struct Library {
    /// Looks up a library function by name, if these rules make it available.
    pub find: fn(&[u8], &Rules) -> Option<LibraryEntry>,
    /// Whether a `define` is exactly the library's own source for that name.
    pub is_own_definition: fn(&str, &[u8]) -> bool,
}

/// Where a program's definition comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Program,
    /// An unchanged copy of the library's source, for a helper or a function that the options leave
    /// out.
    Library,
    /// An unchanged copy of the source of an available library function, which can run in its
    /// place.
    TwinOf(LibraryEntry),
}

#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    Undefined,
    /// Its definition had an error, or is being compiled.
    Declared {
        is_void: bool,
    },
    Library(LibraryEntry),
    /// The index of a function that an embedder registered.
    Registered(usize),
    Program(Arc<Function>),
}

#[derive(Clone)]
pub(crate) struct Functions {
    pub names: Names<FunctionSlot>,
    pub meanings: Vec<Meaning>,
    pub library: &'static Library,
    /// Counts calls of [`Self::declare`], so that callers can tell when a definition has changed.
    pub definitions: u64,
    /// The slots that were redefined since the last snapshot.
    pub redefined: FxHashSet<FunctionSlot>,
}

impl Functions {
    pub fn new(library: &'static Library) -> Self {
        let (names, meanings, redefined) = Default::default();
        Self { names, meanings, library, definitions: 0, redefined }
    }

    fn append(&mut self, name: &[u8], meaning: Meaning) -> FunctionSlot {
        self.meanings.push(meaning);
        self.names.insert(name, FunctionSlot(self.meanings.len() as u32 - 1))
    }

    /// The library is searched at a name's first mention, so `-l` costs nothing at start-up.
    pub fn slot(&mut self, name: &[u8], rules: &Rules) -> FunctionSlot {
        self.names.get(name).unwrap_or_else(|| {
            let function = (self.library.find)(name, rules);
            self.append(name, function.map_or(Meaning::Undefined, Meaning::Library))
        })
    }

    #[inline(always)]
    pub fn meaning(&self, slot: FunctionSlot) -> &Meaning {
        &self.meanings[slot.0 as usize]
    }

    pub fn origin(&self, name: &str, text: &[u8], rules: &Rules) -> Origin {
        if !(self.library.is_own_definition)(name, text) {
            return Origin::Program;
        }
        (self.library.find)(name.as_bytes(), rules).map_or(Origin::Library, Origin::TwinOf)
    }

    /// Whether the program, or an embedder, has given the name a meaning of its own.
    pub fn is_own(&self, name: &[u8]) -> bool {
        self.names.get(name).is_some_and(|slot| match self.meaning(slot) {
            Meaning::Undefined | Meaning::Library(_) => false,
            Meaning::Program(function) => matches!(function.origin, Origin::Program),
            Meaning::Declared { .. } | Meaning::Registered(_) => true,
        })
    }

    pub fn is_declared_void(&self, slot: FunctionSlot) -> bool {
        match self.meaning(slot) {
            Meaning::Declared { is_void } => *is_void,
            Meaning::Program(function) => function.is_void,
            Meaning::Undefined | Meaning::Library(_) | Meaning::Registered(_) => false,
        }
    }

    /// Begins a definition: the name loses its meaning until [`Self::define`] gives it one.
    pub fn declare(
        &mut self,
        name: &[u8],
        is_void: bool,
        rules: &Rules,
        symbols: &mut Symbols,
    ) -> FunctionSlot {
        let declared = Meaning::Declared { is_void };
        let slot = self.slot(name, rules);
        self.definitions += 1;
        self.redefined.insert(slot);
        let is_standard =
            matches!(self.meaning(slot), Meaning::Library(entry) if entry.is_standard);
        if is_standard && rules.evaluation.library_binds_early {
            return self.append(name, declared);
        }
        if let Meaning::Program(old) = mem::replace(&mut self.meanings[slot.0 as usize], declared) {
            symbols.release(&old.code);
        }
        slot
    }

    /// Undefines a library function that the program tried and failed to define, so that its calls
    /// do not silently run the library's. An earlier definition by the program stays, as in GNU bc,
    /// where the six standard functions count as such definitions.
    pub fn disown(&mut self, name: &[u8], rules: &Rules, symbols: &mut Symbols) {
        let slot = self.slot(name, rules);
        let is_lost = match self.meaning(slot) {
            Meaning::Library(entry) => !(entry.is_standard && rules.evaluation.library_binds_early),
            meaning => matches!(meaning, Meaning::Undefined),
        };
        if is_lost {
            self.declare(name, false, rules, symbols);
        }
    }

    pub fn define(&mut self, slot: FunctionSlot, meaning: Meaning) {
        self.meanings[slot.0 as usize] = meaning;
    }
}
