//! Calls of functions written in Rust: the library's, and those that an embedder registered.

use super::{in_bc, void_value};
use crate::bytecode::{
    Argument, Binding, CallSite, Function, LibraryEntry, Meaning, Origin, Register, Usage,
};
use crate::diagnostic::Message;
use crate::library::{self, Invocation};
use crate::runtime::{Fallible, Slot, Value};
use crate::vm::Execution;

impl Execution<'_> {
    /// Whether the native function can run in place of the program's unchanged copy of its bc
    /// source.
    #[inline(never)]
    pub(super) fn may_stand_in(
        &self,
        entry: LibraryEntry,
        twin: &Function,
        site: &CallSite,
    ) -> bool {
        library::function(entry).accepts(&site.arguments) && self.calls_only_the_library(twin)
    }

    /// False if the program has changed or left out a helper that `function` calls.
    pub(in crate::vm) fn calls_only_the_library(&self, function: &Function) -> bool {
        function.code.calls.iter().all(|site| match self.functions.meaning(site.function) {
            Meaning::Program(callee) if std::ptr::eq(&**callee, function) => true,
            Meaning::Program(callee) => {
                callee.origin != Origin::Program && self.calls_only_the_library(callee)
            }
            Meaning::Library(_) => true,
            Meaning::Undefined => library::complaint(function.source.slice(site.name)).is_some(),
            Meaning::Declared { .. } | Meaning::Registered(_) => false,
        })
    }

    #[inline(never)]
    pub(super) fn call_library(&mut self, entry: LibraryEntry, site: &CallSite) -> Fallible {
        self.call_library_by(entry, site, in_bc::call)
    }

    /// If the function is written in bc, `interpret` runs it.
    #[inline(always)]
    pub(in crate::vm) fn call_library_by(
        &mut self,
        entry: LibraryEntry,
        site: &CallSite,
        interpret: impl FnOnce(&'static str, Invocation<'_>) -> Fallible<Slot>,
    ) -> Fallible {
        let function = library::function(entry);
        if !function.accepts(&site.arguments) {
            // GNU bc has the standard functions as definitions, whose parameters are variables.
            let storage = &mut self.machine.storage;
            let names = function.parameters.iter().filter(|_| entry.is_standard);
            let bindings: Vec<Binding> = names
                .map(|name| Binding::Variable(storage.symbols.variable(name.as_bytes())))
                .collect();
            storage.catch_up();
            return Err(self.mismatch(function.name, function.parameters, &bindings, site));
        }
        if function.is_void() && matches!(site.usage, Usage::Store(_)) {
            return Err(void_value(function.name).into());
        }
        if function.is_void() {
            self.announce_printing();
        }
        let Self { machine, host, .. } = self;
        let call = Invocation { machine, host: *host, arguments: &site.arguments };
        let result = function.invoke(call, interpret);
        self.report_warnings();
        let value = result.map_err(|fault| self.explain_assertion(fault, site))?;
        value.map_or(Ok(()), |value| self.deliver_native(value, site))
    }

    #[inline(never)]
    pub(super) fn call_registered(&mut self, index: usize, site: &CallSite) -> Fallible {
        let registered = self.machine.state.registered.clone();
        let (function, storage) = (&registered[index], &self.machine.storage);
        let value = |argument: &Argument| match *argument {
            Argument::Value(register) => Some(storage[register].to_value()),
            Argument::Array(_) => None,
        };
        let values: Option<Vec<Value>> = site.arguments.iter().map(value).collect();
        let Some(values) = values.filter(|values| values.len() == function.parameters.len()) else {
            let name = self.source_of(self.function()).excerpt(site.name);
            return Err(self.mismatch(&name, &function.parameters, &[], site));
        };
        let result = (function.body.0)(&values, self.machine.state.arithmetic.scale);
        self.deliver_native(result.map_err(Message::runtime)?.into(), site)
    }

    fn deliver_native(&mut self, value: Slot, site: &CallSite) -> Fallible {
        self.machine.charge(value.heap_bytes())?;
        self.machine.storage[Register::RESULT].set(value);
        self.deliver(site.usage)
    }
}
