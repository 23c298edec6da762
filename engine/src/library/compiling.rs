//! Defines functions from the library's text in bc.

use super::definitions::{library_definition, solver};
use crate::bytecode::{FunctionSlot, Meaning};
use crate::compile::{Program, Target};
use crate::diagnostic::SourceId;
use crate::dialect::{Dialect, Rules};
use crate::host::Transcript;
use crate::syntax::{Parser, Reader};

/// Defines `name` unless it has a meaning, and then what it calls.
pub(crate) fn define(name: &str, target: &mut Target<'_>) -> FunctionSlot {
    let slot = target.functions.slot(name.as_bytes(), target.rules);
    let (Meaning::Undefined, Some(text)) =
        (target.functions.meaning(slot), library_definition(name))
    else {
        return slot;
    };
    let (reader, host) =
        (Reader::of_text(SourceId::LIBRARY, text.as_bytes()), &mut Transcript::default());
    let parser = Parser::new(reader, host, Rules::of(Dialect::Gnu).grammar);
    let mut program = Program::new(parser, target.symbols);
    while program.next(target).is_ok() {}
    if let Meaning::Program(function) = target.functions.meaning(slot).clone() {
        for site in &function.code.calls {
            define(&function.source.word(site.name), target);
        }
    }
    slot
}

/// The search for a root calls the program's equation, so it cannot run on a machine of its own as
/// the calculator functions do. A program gets it when it defines an equation.
pub(crate) fn define_solver(target: &mut Target<'_>) {
    for name in solver() {
        define(name, target);
    }
}
