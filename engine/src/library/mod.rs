//! The built-in functions, the math library and Howard's extended library, all native.

mod bits;
mod builtin;
mod exact;
mod extended;
mod integers;
mod invocation;
mod output;
mod pi;
mod series;
mod splitting;
mod table;

use crate::Dialect;
use crate::compile::bytecode::Argument;
use crate::dialect::Rules;
use crate::vm::{Fallible, Slot};
pub(crate) use invocation::Invocation;

/// A function that bc has without its being defined.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LibraryFunction {
    /// Its name.
    pub name: &'static str,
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
    tier: Tier,
    body: Body,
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
    Number(fn(&mut Invocation<'_>) -> Fallible<crate::Number>),
    Text(fn(&mut Invocation<'_>) -> Fallible<Vec<u8>>),
    Void(fn(&mut Invocation<'_>) -> Fallible),
}

/// The built-in and library functions that `dialect` has, group by group.
pub fn library(dialect: Dialect) -> impl Iterator<Item = &'static LibraryFunction> {
    let rules = Rules::of(dialect);
    all().iter().filter(move |function| function.is_in(&rules))
}

pub(crate) fn all() -> &'static [LibraryFunction] {
    table::FUNCTIONS
}

pub(crate) fn find(name: &[u8]) -> Option<&'static LibraryFunction> {
    all().iter().find(|function| function.name.as_bytes() == name)
}

/// Whether a parameter that may be an array is `x or a[]`, which may be a value too.
pub(crate) fn takes_either(parameter: &str) -> bool {
    parameter.contains(' ')
}

/// bc's name for a function that other calculators call `name`.
pub(crate) fn usual_name_for(name: &str) -> Option<&'static str> {
    Some(match name {
        "ln" => "l",
        "exp" => "e",
        "pow" => "p",
        "round" => "r",
        "log10" => "l10",
        "log2" => "l2",
        "fact" | "factorial" => "f",
        "arctan" => "a",
        _ => return None,
    })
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

    /// Whether it is one of the six of POSIX's math library.
    pub(crate) fn is_standard(&self) -> bool {
        self.tier == Tier::Standard
    }

    pub(crate) fn is_void(&self) -> bool {
        matches!(self.body, Body::Void(_))
    }

    pub(crate) fn accepts(&self, arguments: &[Argument]) -> bool {
        let fits = |(parameter, argument): (&&str, &Argument)| match argument {
            Argument::Array(_) => parameter.ends_with(']'),
            Argument::Value(_) => !parameter.ends_with(']') || takes_either(parameter),
        };
        self.parameters.len() == arguments.len() && self.parameters.iter().zip(arguments).all(fits)
    }

    pub(crate) fn invoke(&self, mut call: Invocation<'_>) -> Fallible<Option<Slot>> {
        Ok(match self.body {
            Body::Number(body) => Some(body(&mut call)?.into()),
            Body::Text(body) => Some(Slot::Text(body(&mut call)?.into())),
            Body::Void(body) => body(&mut call).map(|()| None)?,
        })
    }
}
