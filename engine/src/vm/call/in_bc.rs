//! Calls of the calculator functions, which are written in bc and compiled on first use.
//!
//! They run on a machine of their own, in GNU's dialect. To the caller they are then like native
//! functions: an error points at the call, nothing shows in a snapshot, `scale` survives an
//! interrupt, and no name or flag of the program's reaches them.

use std::cell::Cell;
use std::mem;

use rustc_hash::FxHashMap;

use crate::bytecode::{Argument, Binding, CallSite, Functions, Instruction, Meaning, Usage};
use crate::compile::{Formula, Target};
use crate::host::Transcript;
use crate::library::{self, Invocation};
use crate::options::Options;
use crate::runtime::{Array, Fallible, Machine, Slot, State, Storage};
use crate::syntax::{Source, Span};
use crate::vm::{Block, Execution, RunState};

thread_local! {
    /// It holds only compiled code between calls, so all of a thread's sessions can share it.
    static SANDBOX: Cell<Option<Box<Sandbox>>> = const { Cell::new(None) };
}

/// The arguments fit the function's parameters.
pub(super) fn call(name: &'static str, call: Invocation<'_>) -> Fallible<Slot> {
    call_by(name, call, &mut |execution| execution.execute())
}

/// A way to run code to its end.
type Run<'r> = &'r mut dyn FnMut(&mut Execution<'_>) -> Fallible;

pub(in crate::vm) fn call_by(
    name: &'static str,
    call: Invocation<'_>,
    execute: Run<'_>,
) -> Fallible<Slot> {
    let mut sandbox = SANDBOX.take().unwrap_or_else(|| Box::new(Sandbox::new()));
    let result = sandbox.call(name, call, execute);
    SANDBOX.set(Some(sandbox));
    result
}

struct Sandbox {
    machine: Machine,
    functions: Functions,
    /// For each function used so far, code that calls it with the globals named as its parameters.
    calls: FxHashMap<&'static str, Formula>,
}

impl Sandbox {
    fn new() -> Self {
        let options = Options { math_library: true, ..Options::default() };
        Self {
            machine: Machine::new(State::new(&options), Storage::default(), options.limits),
            functions: Functions::new(&library::FOR_CALCULATOR_FUNCTIONS),
            calls: FxHashMap::default(),
        }
    }

    fn call(
        &mut self,
        name: &'static str,
        call: Invocation<'_>,
        execute: Run<'_>,
    ) -> Fallible<Slot> {
        if !self.calls.contains_key(name) {
            let formula = self.compile_call(name);
            self.calls.insert(name, formula);
        }
        let (Self { machine, functions, calls }, caller) = (self, call.machine);
        let Formula { code, source, result } = &calls[name];
        let site @ CallSite { arguments: parameters, .. } = &code.calls[0];
        machine.storage.catch_up();
        pass(&mut caller.storage, call.arguments, &mut machine.storage, parameters);
        machine.set_limits(caller.meter.limits);
        machine.state.set_scale(caller.state.arithmetic.scale);
        machine.state.exact = caller.state.exact;
        machine.state.settings.output_base = caller.state.settings.output_base;
        machine.state.rules.printing = caller.state.rules.printing;

        exchange_progress(caller, machine);
        let (run, block) = (&mut RunState::default(), Block { code, source });
        // Only void functions print. The others may warn of a working scale that is too large, from
        // text that the caller cannot see, just before they fail for the same reason.
        let unheard = &mut Transcript::default();
        let host = if functions.is_declared_void(site.function) { call.host } else { unheard };
        let mut execution = Execution::new(machine, run, functions, host, block);
        let ending = execute(&mut execution);
        execution.unwind();
        exchange_progress(caller, machine);

        for parameter in parameters {
            match *parameter {
                Argument::Value(register) => machine.storage[register] = Slot::Unset,
                Argument::Array(slot) => machine.storage.arrays[slot] = Array::default(),
            }
        }
        machine.end_run();
        ending.map(|()| mem::replace(&mut machine.storage[*result], Slot::ZERO))
    }

    fn compile_call(&mut self, name: &str) -> Formula {
        let (rules, symbols) = (&self.machine.state.rules, &mut self.machine.storage.symbols);
        let mut target = Target { rules, symbols, functions: &mut self.functions, hints: None };
        let function = library::define(name, &mut target);
        let parameters = match self.functions.meaning(function) {
            Meaning::Program(function) => &function.parameters[..],
            _ => &[],
        };
        let as_argument = |parameter: &Binding| match *parameter {
            Binding::Variable(register) => Argument::Value(register),
            Binding::Array(slot) | Binding::Reference(slot) => Argument::Array(slot),
        };
        let arguments: Vec<Argument> = parameters.iter().map(as_argument).collect();
        let source = Source::detached(name.as_bytes());
        let mut formula = Formula::new(source, &mut self.machine.storage.symbols);
        let is_void = self.functions.is_declared_void(function);
        let usage = if is_void { Usage::Discard } else { Usage::Store(formula.result) };
        let name = Span::new(0, name.len());
        let site = CallSite::new(function, name, arguments, usage, 0);
        let call = formula.code.add_call(site);
        formula.code.push(call, name);
        formula.code.push(Instruction::End, name);
        formula
    }
}

fn pass(caller: &mut Storage, arguments: &[Argument], callee: &mut Storage, into: &[Argument]) {
    for pair in arguments.iter().zip(into) {
        match pair {
            (&Argument::Value(from), &Argument::Value(to)) => callee[to] = caller[from].read(),
            (&Argument::Array(from), &Argument::Array(to)) => {
                callee.arrays[to] = caller.arrays[from].share().clone()
            }
            _ => {}
        }
    }
}

/// Swaps the step count and the output state between the caller's machine and the sandbox. It is
/// called before and after each call.
fn exchange_progress(one: &mut Machine, other: &mut Machine) {
    mem::swap(&mut one.meter.steps_left, &mut other.meter.steps_left);
    mem::swap(&mut one.meter.interrupt, &mut other.meter.interrupt);
    mem::swap(&mut one.state.column, &mut other.state.column);
    mem::swap(&mut one.state.last, &mut other.state.last);
}
