//! Using a session from Rust without writing statements: expressions, variables and functions.

use std::io;
use std::panic::AssertUnwindSafe;

use super::Session;
use super::snapshot::ArrayView;
use crate::bytecode::{self, ArraySlot, Binding, CallSite, Instruction, Meaning, Usage};
use crate::compile::{Formula, Target};
use crate::diagnostic::{Diagnostic, Message, Severity, excerpt};
use crate::host::{Host, Transcript};
use crate::library;
use crate::number::Number;
use crate::runtime::{Array, Elements, HIGHEST_INDEX, HIGHEST_SCALE, Registered, Slot, Value};
use crate::syntax::{Source, Span, is_name};
use crate::vm::{Block, Failure, Vm};

/// Why a [`Session`] could not do what it was asked. It stays usable.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// bc's error, which was not given to the host.
    #[error("{0}")]
    Failed(Box<Diagnostic>),
    /// A function ran `halt`.
    #[error("the program halted")]
    Halted,
    /// The host returned this error.
    #[error("input or output failed: {0}")]
    Io(#[from] io::Error),
    /// This is a keyword, or is not spelt as bc's names are.
    #[error("`{0}` is not a name that bc allows")]
    InvalidName(String),
    /// An array has more elements than bc has subscripts.
    #[error("an array holds at most {} elements", HIGHEST_INDEX + 1)]
    ArrayTooLong,
}

/// What [`Session::invoke`] passes to a function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// A number or a string.
    Value(Value),
    /// The elements of an array, from index 0. What the function does to them is not kept.
    Array(Vec<Value>),
}

impl<T: Into<Value>> From<T> for Argument {
    fn from(value: T) -> Self {
        Self::Value(value.into())
    }
}

impl Argument {
    /// An array of these elements.
    pub fn array(elements: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self::Array(elements.into_iter().map(Into::into).collect())
    }
}

impl Session {
    /// The value of one expression, which may assign and call. What it prints is dropped.
    pub fn evaluate(&mut self, expression: &str) -> Result<Value, Error> {
        self.evaluate_with(expression, &mut Transcript::default())
    }

    /// As [`Self::evaluate`], with a host for its output, its input and its warnings.
    pub fn evaluate_with(&mut self, expression: &str, host: &mut dyn Host) -> Result<Value, Error> {
        let (rules, symbols) = (&self.machine.state.rules, &mut self.machine.storage.symbols);
        let target = &mut Target { rules, symbols, functions: &mut self.functions, hints: None };
        let formula = Formula::compile(expression.as_bytes(), target);
        self.machine.storage.catch_up();
        self.compute(&formula.map_err(Error::Failed)?, host)
    }

    /// Calls a function of the program or the library. A void function gives `None`.
    pub fn invoke(
        &mut self,
        function: &str,
        arguments: &[Argument],
        host: &mut dyn Host,
    ) -> Result<Option<Value>, Error> {
        let passed =
            arguments.iter().zip(0..).map(|(argument, position)| self.pass(argument, position));
        let arguments: Vec<bytecode::Argument> = passed.collect::<Result<_, _>>()?;
        let arrays: Vec<ArraySlot> = arguments.iter().filter_map(|it| it.array()).collect();
        let name = Span::new(0, function.len());
        let mut formula =
            Formula::new(Source::detached(function.as_bytes()), &mut self.machine.storage.symbols);
        let function = self.functions.slot(function.as_bytes(), &self.machine.state.rules);
        let is_void = match *self.functions.meaning(function) {
            Meaning::Library(entry) => library::function(entry).is_void(),
            _ => self.functions.is_declared_void(function),
        };
        let usage = if is_void { Usage::Discard } else { Usage::Store(formula.result) };
        let site = CallSite::new(function, name, arguments, usage, 0);
        let call = formula.code.add_call(site);
        formula.code.push(call, name);
        formula.code.push(Instruction::End, name);
        let result = self.compute(&formula, host);
        arrays.into_iter().for_each(|slot| self.machine.storage.arrays[slot] = Array::default());
        result.map(|value| (!is_void).then_some(value))
    }

    /// As [`Self::invoke`], for numbers. `None` if it gave no number, or failed, which is reported.
    pub fn call(
        &mut self,
        function: &str,
        arguments: &[Number],
        host: &mut dyn Host,
    ) -> Option<Number> {
        let arguments: Vec<Argument> = arguments.iter().cloned().map(Argument::from).collect();
        match self.invoke(function, &arguments, host) {
            Ok(value) => return value?.as_number().cloned(),
            Err(Error::Halted) => {}
            Err(Error::Failed(error)) => host.report(&error),
            Err(error) => {
                let name =
                    Source::detached(function.as_bytes()).locate(Span::new(0, function.len()));
                host.report(&Message::runtime(error.to_string()).at(name, Severity::Error));
            }
        }
        None
    }

    /// Defines a function in Rust. `body` gets one value for each of `parameters`, and `scale`. The
    /// text of its error becomes a runtime error. Snapshots keep the function.
    pub fn register(
        &mut self,
        name: &str,
        parameters: &[&str],
        body: impl Fn(&[Value], u32) -> Result<Value, String> + Send + Sync + 'static,
    ) -> Result<(), Error> {
        let name = self.checked(name)?;
        let (state, storage) = (&mut self.machine.state, &mut self.machine.storage);
        let slot = self.functions.declare(name, false, &state.rules, &mut storage.symbols);
        storage.catch_up();
        self.functions.define(slot, Meaning::Registered(state.registered.len()));
        let parameters = parameters.iter().map(|&name| name.to_owned()).collect();
        state
            .registered
            .push_back_mut(Registered { parameters, body: AssertUnwindSafe(Box::new(body)) });
        Ok(())
    }

    /// A variable's value; `None` if it was never set.
    pub fn variable(&self, name: &str) -> Option<Value> {
        let storage = &self.machine.storage;
        let register = storage.symbols.variables.get(name.as_bytes())?;
        (!storage.is_unset(register)).then(|| storage[register].to_value())
    }

    /// Assigns to a variable.
    pub fn set_variable(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let name = self.checked(name)?;
        let register = self.machine.storage.symbols.variable(name);
        self.prepare_to_write(Binding::Variable(register));
        self.machine.storage[register] = value.into().into();
        Ok(())
    }

    /// An array, named without `[]`; `None` if it has no elements.
    pub fn array(&self, name: &str) -> Option<ArrayView<'_>> {
        let storage = &self.machine.storage;
        let slot = storage.symbols.arrays.get(name.as_bytes())?;
        Some(ArrayView(Elements::Running(&storage.arrays[slot]))).filter(|array| !array.is_empty())
    }

    /// Replaces an array with `elements`, from index 0.
    pub fn set_array(
        &mut self,
        name: &str,
        elements: impl IntoIterator<Item = impl Into<Value>>,
    ) -> Result<(), Error> {
        self.fill_array(self.checked(name)?, elements.into_iter().map(Into::into)).map(drop)
    }

    /// `scale`.
    pub fn scale(&self) -> u32 {
        self.machine.state.settings.scale
    }

    /// Sets `scale`, or the highest that bc allows if this is more.
    pub fn set_scale(&mut self, scale: u32) {
        self.machine.state.set_scale(scale.min(HIGHEST_SCALE));
    }

    fn checked<'a>(&self, name: &'a str) -> Result<&'a [u8], Error> {
        let name = name.as_bytes();
        is_name(name, &self.machine.state.rules.grammar)
            .then_some(name)
            .ok_or_else(|| Error::InvalidName(excerpt(name)))
    }

    pub(super) fn prepare_to_write(&mut self, global: Binding) {
        self.machine.storage.catch_up();
        self.machine.changes.iter_mut().for_each(|changes| changes.add(global));
    }

    fn fill_array(
        &mut self,
        name: &[u8],
        elements: impl Iterator<Item = Value>,
    ) -> Result<ArraySlot, Error> {
        let mut array = Array::default();
        for (index, element) in elements.enumerate() {
            if index > HIGHEST_INDEX {
                return Err(Error::ArrayTooLong);
            }
            array.set(index, element.into());
        }
        let slot = self.machine.storage.symbols.array(name);
        self.prepare_to_write(Binding::Array(slot));
        self.machine.storage.arrays[slot] = array;
        Ok(slot)
    }

    fn pass(&mut self, argument: &Argument, position: u32) -> Result<bytecode::Argument, Error> {
        match argument {
            Argument::Value(value) => {
                let storage = &mut self.machine.storage;
                let register = storage.symbols.temporary(position);
                storage.catch_up();
                storage[register] = Slot::from(value.clone());
                Ok(bytecode::Argument::Value(register))
            }
            // The name has a space, so it cannot clash with a program's arrays.
            Argument::Array(elements) => {
                let name = format!("argument {position}");
                self.fill_array(name.as_bytes(), elements.iter().cloned())
                    .map(bytecode::Argument::Array)
            }
        }
    }

    fn compute(&mut self, formula: &Formula, host: &mut dyn Host) -> Result<Value, Error> {
        let mut vm = Vm::start(&mut self.machine);
        let block = Block { code: &formula.code, source: &formula.source };
        let result = vm.execute(block, &self.functions, host);
        let value = vm.machine.storage[formula.result].to_value();
        formula.release(&mut vm.machine.storage.symbols);
        vm.finish(host);
        result.map(|()| value).map_err(|failure| match failure {
            Failure::Error(error) | Failure::OutOfSteps(error) => Error::Failed(error),
            Failure::Halted => Error::Halted,
            Failure::Io(error) => Error::Io(error),
        })
    }
}
