//! The built-in functions, the math library and Howard's extended library, which are native, and the
//! calculator functions, which are written in bc.

mod bits;
mod bounds;
mod builtin;
mod compiling;
mod curves;
mod definitions;
mod enclosures;
mod exact;
mod extended;
mod integers;
mod invocation;
mod logarithm;
mod long;
mod output;
mod pi;
mod primes;
mod series;
mod shortcuts;
mod splitting;
mod table;

use crate::bytecode::{Argument, Library, LibraryEntry};
use crate::dialect::{Dialect, ParameterKind, Rules};
use crate::number::Number;
use crate::runtime::{Fallible, Slot};
pub(crate) use compiling::{define, define_solver};
pub use definitions::{ALIAS_PREFIX, library_definition};
pub(crate) use definitions::{EQUATION, alias, complaint, is_helper, is_search};
pub(crate) use enclosures::{Enclosure, Formula, enclosure};
pub(crate) use invocation::Invocation;
pub(crate) use table::FUNCTIONS;

/// A built-in or library function.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LibraryFunction {
    /// Its name.
    pub name: &'static str,
    /// What other calculators and languages call it, for searches and hints. None can be called.
    pub other_names: &'static [&'static str],
    /// As in a definition: `x`, or `a[]` for an array. `x or a[]` takes either.
    pub parameters: &'static [&'static str],
    /// What it does, in one line.
    pub summary: &'static str,
    /// The heading that it is listed under.
    pub group: &'static str,
    /// Whether it is there only with `-l`.
    pub needs_math_library: bool,
    /// A use of it, and what that prints under `-l`.
    pub example: (&'static str, &'static str),
    kinds: &'static [ParameterKind],
    tier: Tier,
    body: Body,
    /// Tried before a body that is written in bc.
    shortcut: Option<fn(&mut Invocation<'_>) -> shortcuts::Answer>,
}

/// Which dialects have a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tier {
    Posix,
    GnuRandom,
    HowardBuiltin,
    Standard,
    Extended,
}

#[derive(Clone, Copy, Debug)]
enum Body {
    Number(fn(&mut Invocation<'_>) -> Fallible<Number>),
    Text(fn(&mut Invocation<'_>) -> Fallible<Vec<u8>>),
    Void(fn(&mut Invocation<'_>) -> Fallible),
    /// Its [`library_definition`] is run.
    InBc {
        is_void: bool,
    },
}

/// The functions that a program can call.
pub(crate) static FOR_PROGRAMS: Library =
    Library { find, is_own_definition: definitions::is_own_definition };

/// The function, if the dialect has it once the math library is on.
pub(crate) fn row(name: &str, rules: &Rules) -> Option<&'static LibraryFunction> {
    FUNCTIONS.iter().find(|function| function.name == name && function.is_in(rules))
}

/// Whether two calls of the function may differ, or it prints.
pub(crate) fn has_effects(name: &str) -> bool {
    name.contains("rand") || row_of(name.as_bytes()).is_some_and(|row| FUNCTIONS[row].is_void())
}

/// The functions that the calculator functions can call: only the native ones.
pub(crate) static FOR_CALCULATOR_FUNCTIONS: Library = Library {
    find: |name, rules| {
        let entry = find(definitions::native_helper(name).unwrap_or(name), rules)?;
        (!matches!(function(entry).body, Body::InBc { .. })).then_some(entry)
    },
    is_own_definition: |_, _| false,
};

/// The built-in and library functions that `dialect` has, group by group.
pub fn library(dialect: Dialect) -> impl Iterator<Item = &'static LibraryFunction> {
    let rules = Rules::of(dialect);
    FUNCTIONS.iter().filter(move |function| function.is_in(&rules))
}

fn row_of(name: &[u8]) -> Option<usize> {
    FUNCTIONS.iter().position(|function| function.name.as_bytes() == name)
}

/// The function that a program gets under `name`, unless it defines its own.
fn find(name: &[u8], rules: &Rules) -> Option<LibraryEntry> {
    let row = row_of(definitions::aliased(name).unwrap_or(name))?;
    let entry =
        LibraryEntry { row: row as u16, is_standard: FUNCTIONS[row].tier == Tier::Standard };
    FUNCTIONS[row].is_offered(rules).then_some(entry)
}

pub(crate) fn function(entry: LibraryEntry) -> &'static LibraryFunction {
    &FUNCTIONS[usize::from(entry.row)]
}

impl LibraryFunction {
    pub(crate) fn is_in(&self, rules: &Rules) -> bool {
        match self.tier {
            Tier::Posix | Tier::Standard => true,
            Tier::GnuRandom => rules.libraries.gnu_random,
            Tier::HowardBuiltin => rules.libraries.builtins,
            Tier::Extended => rules.libraries.extended,
        }
    }

    /// Whether the dialect has it, and `-l` is on if it needs that.
    pub(crate) fn is_offered(&self, rules: &Rules) -> bool {
        self.is_in(rules) && (rules.libraries.math || !self.needs_math_library)
    }

    pub(crate) fn is_void(&self) -> bool {
        matches!(self.body, Body::Void(_) | Body::InBc { is_void: true })
    }

    pub(crate) fn is_written_in_bc(&self) -> bool {
        matches!(self.body, Body::InBc { .. })
    }

    pub(crate) fn accepts(&self, arguments: &[Argument]) -> bool {
        let fits = |(kind, argument): (&ParameterKind, &Argument)| match argument {
            Argument::Array(_) => *kind != ParameterKind::Value,
            Argument::Value(_) => *kind != ParameterKind::Array,
        };
        self.kinds.len() == arguments.len() && self.kinds.iter().zip(arguments).all(fits)
    }

    /// Calls the function. If it is written in bc, `interpret` runs it.
    pub(crate) fn invoke(
        &self,
        mut call: Invocation<'_>,
        interpret: impl FnOnce(&'static str, Invocation<'_>) -> Fallible<Slot>,
    ) -> Fallible<Option<Slot>> {
        Ok(match self.body {
            Body::Number(body) if table::LONG_GROUPS.contains(&self.group) => {
                Some(long::calculate(body, &mut call)?.into())
            }
            Body::Number(body) => Some(body(&mut call)?.into()),
            Body::Text(body) => Some(Slot::Text(body(&mut call)?.into())),
            Body::Void(body) => body(&mut call).map(|()| None)?,
            Body::InBc { is_void } => {
                let quick = self.shortcut.map_or(Ok(None), |shortcut| shortcut(&mut call))?;
                let value = quick.map_or_else(|| interpret(self.name, call), |it| Ok(it.into()))?;
                (!is_void).then_some(value)
            }
        })
    }
}
