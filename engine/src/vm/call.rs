//! Calls and returns. Frames are on the heap, so recursion cannot overflow the native stack.

use super::fault::{Fallible, Fault};
use super::{Binding, Function, Meaning, Run, Slot};
use crate::compile::bytecode::{Argument, CallSite, Register, Usage};
use crate::diagnostic::{Message, void_expression};
use crate::library::{Invocation, LibraryFunction};

pub(super) struct Frame<'a> {
    pub callee: &'a Function,
    pub caller: Option<&'a Function>,
    site: &'a CallSite,
    /// Where the caller goes on, and the base that it reads its constants in.
    pub address: u32,
    base: u8,
}

impl<'a> Run<'a> {
    #[inline(always)]
    pub(super) fn call(&mut self, site: &'a CallSite) -> Fallible {
        self.machine.meter.tick()?;
        match self.functions.meaning(site.function) {
            Meaning::Program(function) => self.enter(function, site),
            Meaning::Library(function) => self.call_library(function, site),
            Meaning::Undefined | Meaning::Declared { .. } => Err(self.undefined(site)),
        }
    }

    #[cold]
    fn undefined(&self, site: &CallSite) -> Fault {
        let name = self.source_of(self.function).excerpt(site.name);
        self.functions.explain_undefined(&name, site.function, &self.machine.state.rules).into()
    }

    #[inline(never)]
    fn check_call(&mut self, callee: &Function, site: &CallSite) -> Fallible {
        let fits = |(parameter, argument): (&Binding, &Argument)| {
            matches!(parameter, Binding::Variable(_)) == matches!(argument, Argument::Value(_))
        };
        if callee.parameters.len() != site.arguments.len()
            || !callee.parameters.iter().zip(&site.arguments).all(fits)
        {
            return Err(self.mismatch(
                &callee.name,
                &callee.parameter_names,
                &site.arguments,
                true,
            ));
        }
        let machine = &self.machine;
        if callee.is_void
            && matches!(site.usage, Usage::Store(_))
            && !machine.state.rules.evaluation.void_is_static
        {
            return Err(void_value(&callee.name).into());
        }
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, callee: &'a Function, site: &'a CallSite) -> Fallible {
        let has_arrays = callee.binds_arrays || site.passes_arrays;
        if has_arrays || callee.is_void || callee.parameters.len() != site.arguments.len() {
            self.check_call(callee, site)?;
        }
        let machine = &mut *self.machine;
        if self.frames.len() >= machine.meter.limits.call_depth {
            return Err(too_deep(machine.meter.limits.call_depth).into());
        }
        machine.bind(callee, site)?;
        self.frames.push(Frame {
            callee,
            caller: self.function,
            site,
            address: self.address as u32,
            base: self.base,
        });
        (self.function, self.code, self.address) = (Some(callee), &callee.code, 0);
        self.base = machine.state.settings.input_base;
        self.load_constants()
    }

    #[inline(always)]
    pub(super) fn return_value(&mut self, source: Register) -> Fallible {
        Slot::copy(&mut self.machine.storage.registers, Register::RESULT, source);
        let Some(frame) = self.leave() else {
            return Ok(());
        };
        self.resume_in_base(frame.base)?;
        // GNU bc prints the 0 of a function that became void after the call was compiled.
        if frame.callee.is_void && !self.machine.state.rules.evaluation.void_is_static {
            return Ok(());
        }
        self.deliver(frame.site.usage)
    }

    #[inline(always)]
    fn leave(&mut self) -> Option<Frame<'a>> {
        let frame = self.frames.pop()?;
        self.machine.unbind(frame.callee, frame.site);
        self.function = frame.caller;
        self.code = frame.caller.map_or(self.block, |caller| &caller.code);
        self.address = frame.address as usize;
        Some(frame)
    }

    /// Leaves every call that is under way.
    #[inline]
    pub(super) fn unwind(&mut self) {
        while self.leave().is_some() {}
        self.clear_lost_globals();
        self.machine.saved.shrink();
    }

    #[inline(always)]
    fn deliver(&mut self, usage: Usage) -> Fallible {
        let (fixed, others) = self.machine.storage.registers.split_at_mut(Register::FIXED);
        let result = &mut fixed[Register::RESULT.index()];
        match usage {
            Usage::Store(target) => others[target.index() - Register::FIXED].take_from(result),
            Usage::Print(style) => {
                let value = std::mem::replace(result, Slot::ZERO);
                self.machine.print(value, style, self.host)?;
            }
            Usage::Discard => result.set_word(0),
        }
        Ok(())
    }

    #[inline(never)]
    fn call_library(&mut self, function: &'static LibraryFunction, site: &CallSite) -> Fallible {
        if !function.accepts(&site.arguments) {
            return Err(self.mismatch(
                function.name,
                function.parameters,
                &site.arguments,
                function.is_standard(),
            ));
        }
        if function.is_void() && matches!(site.usage, Usage::Store(_)) {
            return Err(void_value(function.name).into());
        }
        let invocation =
            Invocation { machine: self.machine, host: self.host, arguments: &site.arguments };
        let result = function.invoke(invocation);
        self.report_warnings();
        let Some(value) = result? else { return Ok(()) };
        self.machine.charge(value.heap_bytes())?;
        self.machine.storage[Register::RESULT].set(value);
        self.deliver(site.usage)
    }
}

#[cold]
fn void_value(name: &str) -> Message {
    Message::runtime(void_expression(name))
}

#[cold]
fn too_deep(limit: usize) -> Message {
    Message::limit(format!("calls nested too deep: the limit is {limit}"))
        .hint("does the recursion have an end?")
}
