//! The back end that compiles the syntax tree to a program for GNU dc.
//!
//! dc has no jumps, but a macro that ends by running another takes no stack. So each basic block
//! is a macro that ends by running the next, and `break`, `continue` and `return` need no counting
//! of levels. `runtime.dc` has the helpers that every program starts with, and the register map.

mod expression;
mod program;
mod statement;

use std::io::Write;

use rustc_hash::FxHashMap;

use crate::diagnostic::Message;
use crate::dialect::{Dialect, Rules};
use crate::number::Arithmetic;
use crate::syntax::tree::{Definition, LocalKind, Statement};
use crate::syntax::{Source, Span};
use crate::vm::State;
use crate::{Diagnostic, DiagnosticKind, Host, Options, Outcome, Severity, SourceId};
use program::Unit;

const RUNTIME: &str = include_str!("runtime.dc");
const LIBRARY: &str = include_str!("library.bc");
/// The registers that neither the runtime nor a one-letter variable has.
const ARRAY_REGISTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// Compiles the program that [`Host::read_line`] gives, and writes one that GNU dc runs to the same
/// results. It compiles POSIX bc and most of GNU's extensions.
///
/// At something that dc cannot express, it reports that, writes nothing, and gives
/// [`Outcome::Failed`].
pub fn emit_dc(options: &Options, source: SourceId, host: &mut dyn Host) -> Outcome {
    let state = State::new(options);
    let units = match program::read(&state.rules, source, host) {
        Ok(units) => units,
        Err(outcome) => return outcome,
    };
    // Constants are plain decimals, unless the first attempt shows that the input base changes.
    let mut compiled = compile(&units, &state, options, false);
    if compiled.as_ref().is_ok_and(|emitter| emitter.sets_input_base) {
        compiled = compile(&units, &state, options, true);
    }
    match compiled {
        Ok(emitter) => host.write(&emitter.output).map_or_else(Outcome::Io, |()| Outcome::Finished),
        Err(refusal) => {
            host.report(&refusal);
            Outcome::Failed(refusal.kind)
        }
    }
}

fn compile(
    units: &[Unit],
    state: &State,
    options: &Options,
    base_varies: bool,
) -> Result<Emitter, Refusal> {
    let mut emitter = Emitter::new(state.arithmetic);
    emitter.output.extend(RUNTIME.bytes());
    if options.math_library {
        program::parse_library(LIBRARY).iter().try_for_each(|unit| emitter.unit(unit))?;
        emitter.seal_library();
    }
    let settings = state.settings;
    emitter.line(format_args!(
        "{}k {}o {}s4",
        settings.scale, settings.output_base, settings.input_base
    ));
    emitter.rules = state.rules;
    emitter.defined = units.iter().filter_map(Unit::defined_name).collect();
    emitter.fixed_base = (!base_varies).then_some(settings.input_base);
    units.iter().try_for_each(|unit| emitter.unit(unit))?;
    Ok(emitter)
}

type Refusal = Box<Diagnostic>;
type Emit = Result<(), Refusal>;
/// A basic block's index.
type Label = usize;

/// A function's name, and which of its parameters are arrays. A call that does not fit the
/// definition has another signature, whose code is an error.
type Signature = (Vec<u8>, Vec<bool>);

struct Emitter {
    rules: Rules,
    arithmetic: Arithmetic,
    /// The base of every constant, if the program never changes it.
    fixed_base: Option<u8>,
    sets_input_base: bool,
    output: Vec<u8>,
    /// The basic block being written, and its label; the first of a block or function has none.
    block: Vec<u8>,
    label: Option<Label>,
    entry: Vec<u8>,
    /// Where `continue` and `break` go.
    loops: Vec<(Label, Label)>,
    /// Labels, and places in the array `_`, come from one count.
    next_index: usize,
    long_variables: FxHashMap<Vec<u8>, usize>,
    arrays: Vec<Vec<u8>>,
    functions: FxHashMap<Signature, usize>,
    /// The library's functions that the program has not replaced.
    library: Vec<Vec<u8>>,
    has_library: bool,
    /// The functions that the program defines anywhere, and those that are void by now.
    defined: Vec<Vec<u8>>,
    void_functions: Vec<Vec<u8>>,
    is_in_function: bool,
}

impl Emitter {
    fn new(arithmetic: Arithmetic) -> Self {
        Self {
            rules: Rules::of(Dialect::Gnu),
            arithmetic,
            fixed_base: Some(10),
            sets_input_base: false,
            output: Vec::new(),
            block: Vec::new(),
            label: None,
            entry: Vec::new(),
            loops: Vec::new(),
            next_index: 0,
            long_variables: FxHashMap::default(),
            arrays: Vec::new(),
            functions: FxHashMap::default(),
            library: Vec::new(),
            has_library: false,
            defined: Vec::new(),
            void_functions: Vec::new(),
            is_in_function: false,
        }
    }

    /// Hides the library's helpers from the program.
    fn seal_library(&mut self) {
        self.has_library = true;
        self.functions.retain(|(name, _), _| name.len() == 1);
        self.library = self.functions.keys().map(|(name, _)| name.clone()).collect();
    }

    fn line(&mut self, text: std::fmt::Arguments<'_>) {
        // Writing to a vector cannot fail.
        let _ = writeln!(self.output, "{text}");
    }

    /// Adds commands to the current block. The blank keeps two numerals apart.
    fn code(&mut self, commands: impl std::fmt::Display) {
        let _ = write!(self.block, "{commands} ");
    }

    fn fresh_index(&mut self) -> usize {
        self.next_index += 1;
        self.next_index
    }

    /// Ends the current block with `commands`, and begins the block `next`.
    fn end_block(&mut self, commands: impl std::fmt::Display, next: Option<Label>) {
        let _ = write!(self.block, "{commands}");
        let block = std::mem::take(&mut self.block);
        match std::mem::replace(&mut self.label, next) {
            Some(label) => self.store_macro(&block, format_args!("{label}::")),
            None => self.entry = block,
        }
    }

    fn store_macro(&mut self, body: &[u8], commands: std::fmt::Arguments<'_>) {
        self.output.push(b'[');
        self.output.extend(body);
        self.line(format_args!("]{commands}"));
    }

    /// Goes to `to`; what is written next is the block `next`.
    fn jump(&mut self, to: Label, next: Label) {
        self.end_block(format_args!("{to};:x"), Some(next));
    }

    /// Pops a truth value, and goes on in a new block if it is `truth`, or else to `otherwise`.
    fn go_on_if(&mut self, truth: bool, otherwise: Label) {
        let next = self.fresh_index();
        let (if_true, if_false) = if truth { (next, otherwise) } else { (otherwise, next) };
        self.end_block(format_args!("{if_true} {if_false}l?x"), Some(next));
    }

    fn unit(&mut self, unit: &Unit) -> Emit {
        self.is_in_function = matches!(unit, Unit::Definition(..));
        match unit {
            Unit::Block(statements, source) => self.execution_block(statements, source),
            Unit::Definition(definition, source) => self.definition(definition, source),
            Unit::Announcement(text) => {
                self.text(text);
                self.execution_block(&[], &Source::detached(b""))
            }
        }
    }

    fn execution_block(&mut self, statements: &[Statement], source: &Source) -> Emit {
        statements.iter().try_for_each(|statement| self.statement(statement, source))?;
        self.end_block("", None);
        let entry = std::mem::take(&mut self.entry);
        self.store_macro(&entry, format_args!("s%l80=%l.x"));
        Ok(())
    }

    /// The function's place in the array `;`. Until it is defined, it is an error.
    fn function(&mut self, signature: Signature) -> usize {
        if let Some(&index) = self.functions.get(&signature) {
            return index;
        }
        let index = self.fresh_index();
        self.line(format_args!("l@{index}:;"));
        *self.functions.entry(signature).or_insert(index)
    }

    fn definition(&mut self, definition: &Definition, source: &Source) -> Emit {
        let name = source.slice(definition.name).to_vec();
        if self.library.contains(&name) {
            // The calls that have been compiled keep the library's function.
            self.library.retain(|other| *other != name);
            self.functions.retain(|(other, _), _| *other != name);
        }
        let mut replaced: Vec<usize> = self
            .functions
            .iter()
            .filter(|((other, _), _)| *other == name)
            .map(|(_, index)| *index)
            .collect();
        replaced.sort_unstable();
        replaced.into_iter().for_each(|index| self.line(format_args!("l@{index}:;")));
        self.void_functions.retain(|other| *other != name);
        self.void_functions.extend(definition.is_void.then(|| name.clone()));
        let Some(body) = &definition.body else {
            return Ok(());
        };

        let shape = definition
            .parameters
            .iter()
            .map(|parameter| parameter.kind != LocalKind::Variable)
            .collect();
        let index = self.function((name, shape));
        self.prologue(definition, source)?;
        body.iter().try_for_each(|statement| self.statement(statement, source))?;
        self.end_block("0L9x", None);
        let entry = std::mem::take(&mut self.entry);
        self.store_macro(&entry, format_args!("{index}:;"));
        Ok(())
    }

    /// Binds the parameters and auto variables, and pushes the macro that undoes it.
    fn prologue(&mut self, definition: &Definition, source: &Source) -> Emit {
        // A call pushes its numbers and then its arrays.
        let (arrays, numbers): (Vec<_>, Vec<_>) =
            definition.parameters.iter().partition(|local| local.kind != LocalKind::Variable);
        let passed = numbers.into_iter().chain(arrays).rev().map(|local| (local, true));
        let mut undo = String::from("L5s1l71-s7");
        for (local, is_passed) in
            passed.chain(definition.auto_variables.iter().map(|local| (local, false)))
        {
            let restore = match local.kind {
                LocalKind::ArrayReference => {
                    return Err(refuse("an array passed by reference", local.name, source));
                }
                LocalKind::Variable => {
                    let (load, store) = self.variable(source.slice(local.name));
                    self.code(format_args!(
                        "{load}S0 {}{store}",
                        if is_passed { "" } else { "0 " }
                    ));
                    format!("L0 {store}")
                }
                LocalKind::Array => {
                    let register = self.array(local.name, source)?;
                    if is_passed && self.rules.evaluation.binds_arrays_in_turn {
                        self.code("l<x");
                    }
                    self.code(format_args!("0S{register}"));
                    if is_passed {
                        self.code(format_args!("[:{register}]l}}x"));
                    }
                    format!("L{register}s1")
                }
            };
            undo = format!("{restore} {undo}");
        }
        self.code(format_args!("[{undo}]S9 l71+s7 l4S5"));
        Ok(())
    }

    /// The commands that load and store a variable.
    fn variable(&mut self, name: &[u8]) -> (String, String) {
        if let [letter] = *name {
            return (format!("l{}", char::from(letter)), format!("s{}", char::from(letter)));
        }
        let fresh = self.fresh_index();
        let index = self.long_variables.entry(name.to_vec()).or_insert(fresh);
        (format!("{index};_"), format!("{index}:_"))
    }

    fn array(&mut self, name: Span, source: &Source) -> Result<char, Refusal> {
        let known = self.arrays.iter().position(|other| other == source.slice(name));
        let position = known.unwrap_or(self.arrays.len());
        let register = ARRAY_REGISTERS
            .get(position)
            .ok_or_else(|| refuse("more than 26 names of arrays", name, source))?;
        self.arrays.extend(known.is_none().then(|| source.slice(name).to_vec()));
        Ok(char::from(*register))
    }
}

fn refuse(what: &str, span: Span, source: &Source) -> Refusal {
    let cause = format!("dc cannot express {what}: `{}`", source.excerpt(span));
    Box::new(
        Message::new(DiagnosticKind::Extension, cause).at(source.locate(span), Severity::Error),
    )
}
