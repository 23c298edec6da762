//! Calls and returns. Frames are on the heap, so recursion cannot overflow the native stack.

mod assertion;
pub(super) mod in_bc;
mod listing;
mod mismatch;
mod native;
mod scope;
pub(super) mod stack;
mod undefined;

use std::mem;

use super::Execution;
use crate::bytecode::{Argument, Binding, CallSite, Function, Meaning, Origin, Register, Usage};
use crate::diagnostic::{Message, void_expression};
use crate::runtime::{Fallible, Slot};
use stack::CallLink;

impl<'a> Execution<'a> {
    /// Makes the call that the code has at this index.
    #[inline(always)]
    pub(super) fn call(&mut self, index: usize) -> Fallible {
        let site = &self.code.calls[index];
        self.machine.meter.tick()?;
        match self.functions.meaning(site.function) {
            Meaning::Program(function) => match function.origin {
                Origin::TwinOf(entry) if self.may_stand_in(entry, function, site) => {
                    self.call_library(entry, site)
                }
                _ => self.enter(function, index),
            },
            &Meaning::Library(entry) => self.call_library(entry, site),
            &Meaning::Registered(index) => self.call_registered(index, site),
            Meaning::Undefined | Meaning::Declared { .. } => {
                Err(self.explain_undefined(site).into())
            }
        }
    }

    #[inline(never)]
    fn check_call(&mut self, callee: &Function, site: &CallSite) -> Fallible {
        let Function { name, parameters, parameter_names, is_void, .. } = callee;
        let fits = |(parameter, argument): (&Binding, &Argument)| parameter.accepts(argument);
        if parameters.len() != site.arguments.len()
            || !parameters.iter().zip(&site.arguments).all(fits)
        {
            return Err(self.mismatch(name, parameter_names, parameters, site));
        }
        let was_checked = self.machine.state.rules.evaluation.void_is_static;
        if *is_void && matches!(site.usage, Usage::Store(_)) && !was_checked {
            return Err(void_value(&callee.name).into());
        }
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, callee: &'a Function, index: usize) -> Fallible {
        let (site, resume) = (&self.code.calls[index], self.cursor());
        if callee.binds_arrays || callee.is_void || !site.passes_values(callee.parameters.len()) {
            self.check_call(callee, site)?;
        }
        if self.machine.state.watches && !self.calls.is_linked(&resume, index) {
            self.watch_call(site.function);
        }
        let machine = &mut *self.machine;
        if self.calls.depth() >= machine.meter.limits.call_depth {
            return Err(too_deep(machine.meter.limits.call_depth).into());
        }
        machine.bind(callee, site)?;
        let caller_base = mem::replace(&mut self.base, machine.state.settings.input_base);
        let link = self.calls.push(callee, index, resume, caller_base);
        let entry = link.entry.clone();
        if caller_base == self.base {
            self.calls.hand_to_inner_loop(&machine.storage.symbols.temporaries);
        }
        self.move_to(&entry);
        self.load_constants()
    }

    #[inline(always)]
    pub(super) fn return_value(&mut self, source: Register) -> Fallible {
        Slot::copy(&mut self.machine.storage.registers, Register::RESULT, source);
        let Some((callee, site, base)) = self.leave() else {
            return Ok(());
        };
        self.resume_in_base(base)?;
        // GNU bc prints the 0 of a function that became void after the call was compiled.
        if callee.is_void && !self.machine.state.rules.evaluation.void_is_static {
            return Ok(());
        }
        self.deliver(site.usage)
    }

    /// Ends the innermost call. It also gives the base that the caller read its constants in.
    #[inline(always)]
    fn leave(&mut self) -> Option<(&'a Function, &'a CallSite, u8)> {
        let &CallLink { callee, site, ref resume, .. } = self.calls.innermost()?;
        self.move_to(&resume.clone());
        self.machine.unbind(callee, site);
        Some((callee, site, self.calls.frames.pop()?.base))
    }

    /// Leaves every active call.
    pub(super) fn unwind(&mut self) {
        while self.leave().is_some() {}
        self.clear_lost_globals();
        self.machine.saved.shrink();
    }

    #[inline(always)]
    fn deliver(&mut self, usage: Usage) -> Fallible {
        let value = mem::replace(&mut self.machine.storage[Register::RESULT], Slot::ZERO);
        match usage {
            Usage::Store(target) => self.machine.storage[target].set(value),
            Usage::Print(style) => self.print(value, style)?,
            Usage::Discard => {}
        }
        Ok(())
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
