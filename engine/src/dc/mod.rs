//! The back end that compiles the syntax tree to a program for GNU dc.
//!
//! dc has no jumps, but a macro that ends by running another takes no stack. So each basic block
//! is a macro that ends by running the next, and `break`, `continue` and `return` need no counting
//! of levels. `runtime.dc` has the helpers that every program starts with, and the register map.

mod expression;
mod program;
mod statement;

use std::collections::BTreeMap;
use std::io::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bytecode::Library;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Message, Severity, SourceId};
use crate::dialect::{Dialect, Rules};
use crate::host::{Host, Outcome, Transcript};
use crate::number::Arithmetic;
use crate::options::Options;
use crate::runtime::State;
use crate::syntax::tree::{Definition, Expression, ExpressionId, LocalKind, StatementId, Tree};
use crate::syntax::{Reader, Source, Span};
use program::{Part, Script};

const RUNTIME: &str = include_str!("runtime.dc");
static NO_SOURCE: Source = Source::new(SourceId(0));
const LIBRARY: &str = include_str!("library.bc");
/// The registers that neither the runtime nor a one-letter variable has.
const ARRAY_REGISTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// See [`emit_dc`](crate::emit_dc).
pub(crate) fn emit(
    options: &Options,
    natives: &'static Library,
    source: SourceId,
    host: &mut dyn Host,
) -> Outcome {
    let state = State::new(options);
    let library = Reader::of_text(
        SourceId::default(),
        if options.math_library { LIBRARY.as_bytes() } else { b"" },
    );
    let library =
        program::read(Rules::of(Dialect::Gnu), natives, library, &mut Transcript::default());
    let (library, script) =
        match (library, program::read(state.rules, natives, Reader::of_host(source), host)) {
            (Ok(library), Ok(script)) => (library, script),
            (Err(outcome), _) | (_, Err(outcome)) => return outcome,
        };
    let compile = |fixed_base: Option<u8>| -> Result<Emitter<'_>, Refusal> {
        let mut emitter = Emitter::new(state.arithmetic, natives, &library.tree);
        emitter.script(&library)?;
        emitter.seal_library();
        let settings = state.settings;
        emitter.line(format_args!(
            "{}k {}o {}s4",
            settings.scale, settings.output_base, settings.input_base
        ));
        (emitter.rules, emitter.fixed_base) = (state.rules, fixed_base);
        emitter.script(&script).map(|()| emitter)
    };
    // Constants are plain decimals, unless the first attempt shows that the input base changes.
    let mut compiled = compile(Some(state.settings.input_base));
    if compiled.as_ref().is_ok_and(|emitter| emitter.sets_input_base) {
        compiled = compile(None);
    }
    match compiled {
        Ok(emitter) => host.write(&emitter.output).map_or_else(Outcome::Io, |()| Outcome::Finished),
        Err(refusal) => {
            host.report(&refusal);
            Outcome::Failed(refusal.kind)
        }
    }
}

type Refusal = Box<Diagnostic>;
type Emit = Result<(), Refusal>;
/// A basic block's index.
type Label = usize;

/// Which of a function's parameters are arrays. A call that does not fit the definition has
/// another signature, whose code is an error.
type Signature = Vec<bool>;

struct Emitter<'a> {
    tree: &'a Tree,
    source: &'a Source,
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
    /// The next free index, shared by labels and by entries of the dc array `_`.
    next_index: usize,
    long_variables: FxHashMap<Vec<u8>, usize>,
    arrays: Vec<Vec<u8>>,
    functions: FxHashMap<Vec<u8>, BTreeMap<Signature, usize>>,
    /// The library's functions that the program has not replaced.
    library: FxHashSet<Vec<u8>>,
    natives: &'static Library,
    /// The functions that the program defines anywhere, and those that are void by now.
    defined: FxHashSet<&'a [u8]>,
    void_functions: FxHashSet<Vec<u8>>,
    is_in_function: bool,
}

impl<'a> Emitter<'a> {
    fn new(arithmetic: Arithmetic, natives: &'static Library, tree: &'a Tree) -> Self {
        Self {
            tree,
            source: &NO_SOURCE,
            rules: Rules::of(Dialect::Gnu),
            arithmetic,
            fixed_base: Some(10),
            sets_input_base: false,
            output: RUNTIME.into(),
            block: Vec::new(),
            label: None,
            entry: Vec::new(),
            loops: Vec::new(),
            next_index: 0,
            long_variables: FxHashMap::default(),
            arrays: Vec::new(),
            functions: FxHashMap::default(),
            library: FxHashSet::default(),
            natives,
            defined: FxHashSet::default(),
            void_functions: FxHashSet::default(),
            is_in_function: false,
        }
    }

    /// Hides the library's helpers from the program.
    fn seal_library(&mut self) {
        self.functions.retain(|name, _| name.len() == 1);
        self.library = self.functions.keys().cloned().collect();
    }

    fn node(&self, id: ExpressionId) -> &'a Expression {
        &self.tree.expressions[id]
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

    /// Pops a truth value. Continues in a new block if it equals `truth`, and jumps to `otherwise`
    /// if not.
    fn continue_if(&mut self, truth: bool, otherwise: Label) {
        let next = self.fresh_index();
        let (if_true, if_false) = if truth { (next, otherwise) } else { (otherwise, next) };
        self.end_block(format_args!("{if_true} {if_false}l?x"), Some(next));
    }

    fn script(&mut self, script: &'a Script) -> Emit {
        let defined_name = |(part, source): &'a (Part, Source)| match part {
            Part::Definition(definition) => Some(source.slice(definition.name)),
            _ => None,
        };
        self.tree = &script.tree;
        self.defined = script.parts.iter().filter_map(defined_name).collect();
        script.parts.iter().try_for_each(|(part, source)| {
            (self.source, self.is_in_function) = (source, matches!(part, Part::Definition(_)));
            match part {
                Part::Block(statements) => self.execution_block(statements),
                Part::Definition(definition) => self.definition(definition),
                Part::Notice(text) => {
                    self.text(text.as_bytes());
                    self.execution_block(&[])
                }
            }
        })
    }

    fn execution_block(&mut self, statements: &[StatementId]) -> Emit {
        statements.iter().try_for_each(|&id| self.statement(&self.tree.statements[id]))?;
        self.end_block("", None);
        let entry = std::mem::take(&mut self.entry);
        self.store_macro(&entry, format_args!("s%l80=%l.x"));
        Ok(())
    }

    /// The function's place in the array `;`. Until it is defined, it is an error.
    fn function(&mut self, name: &[u8], signature: Signature) -> usize {
        if let Some(&index) = self.functions.get(name).and_then(|known| known.get(&signature)) {
            return index;
        }
        let index = self.fresh_index();
        self.line(format_args!("l@{index}:;"));
        *self.functions.entry(name.to_vec()).or_default().entry(signature).or_insert(index)
    }

    fn definition(&mut self, definition: &Definition) -> Emit {
        let name = self.source.slice(definition.name);
        if self.library.remove(name) {
            // The calls that have been compiled keep the library's function.
            self.functions.remove(name);
        }
        let mut replaced: Vec<usize> =
            self.functions.get(name).into_iter().flat_map(BTreeMap::values).copied().collect();
        replaced.sort_unstable();
        replaced.into_iter().for_each(|index| self.line(format_args!("l@{index}:;")));
        self.void_functions.remove(name);
        self.void_functions.extend(definition.is_void.then(|| name.to_vec()));
        let Some(body) = definition.body else {
            return Ok(());
        };

        let arrays = definition.parameters.iter().map(|local| local.kind != LocalKind::Variable);
        let index = self.function(name, arrays.collect());
        self.prologue(definition)?;
        self.statements(body)?;
        self.end_block("0L9x", None);
        let entry = std::mem::take(&mut self.entry);
        self.store_macro(&entry, format_args!("{index}:;"));
        Ok(())
    }

    /// Binds the parameters and auto variables, and pushes the macro that undoes it.
    fn prologue(&mut self, definition: &Definition) -> Emit {
        // A call pushes its numbers and then its arrays.
        let (arrays, numbers): (Vec<_>, Vec<_>) =
            definition.parameters.iter().partition(|local| local.kind != LocalKind::Variable);
        let passed = numbers.into_iter().chain(arrays).rev().map(|local| (local, true));
        let mut undo = vec!["L5s1l71-s7".to_owned()];
        for (local, is_passed) in
            passed.chain(definition.auto_variables.iter().map(|local| (local, false)))
        {
            let restore = match local.kind {
                LocalKind::ArrayReference => {
                    return Err(self.refuse("an array passed by reference", local.name));
                }
                LocalKind::Variable => {
                    let (load, store) = self.variable(self.source.slice(local.name));
                    let initial = if is_passed { "" } else { "0 " };
                    self.code(format_args!("{load}S0 {initial}{store}"));
                    format!("L0 {store}")
                }
                LocalKind::Array => {
                    let register = self.array(local.name)?;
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
            undo.push(restore);
        }
        undo.reverse();
        self.code(format_args!("[{}]S9 l71+s7 l4S5", undo.join(" ")));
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

    fn array(&mut self, name: Span) -> Result<char, Refusal> {
        let known = self.arrays.iter().position(|other| other == self.source.slice(name));
        let position = known.unwrap_or(self.arrays.len());
        let register = ARRAY_REGISTERS
            .get(position)
            .ok_or_else(|| self.refuse("more than 26 names of arrays", name))?;
        self.arrays.extend(known.is_none().then(|| self.source.slice(name).to_vec()));
        Ok(char::from(*register))
    }

    fn refuse(&self, what: &str, span: Span) -> Refusal {
        let cause = format!("dc cannot express {what}: `{}`", self.source.excerpt(span));
        let message = Message::new(DiagnosticKind::Extension, cause);
        Box::new(message.at(self.source.locate(span), Severity::Error))
    }
}
