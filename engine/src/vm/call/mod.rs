//! Calls and returns. Frames are on the heap, so recursion cannot overflow the native stack.

mod everyday;
mod mismatch;
mod native;
pub(super) mod scope;
mod undefined;

use super::{Execution, Frame};
use crate::bytecode::{Argument, Binding, CallSite, Function, Meaning, Origin, Register, Usage};
use crate::diagnostic::{Message, void_expression};
use crate::runtime::{Fallible, Slot};

impl<'a> Execution<'a> {
    #[inline(always)]
    pub(super) fn call(&mut self, site: &'a CallSite) -> Fallible {
        self.machine.meter.tick()?;
        match self.functions.meaning(site.function) {
            Meaning::Program(function) => match function.origin {
                Origin::TwinOf(entry) if self.may_stand_in(entry, function, site) => {
                    self.call_library(entry, site)
                }
                _ => self.enter(function, site),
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
    fn enter(&mut self, callee: &'a Function, site: &'a CallSite) -> Fallible {
        if callee.binds_arrays || callee.is_void || !site.passes_values(callee.parameters.len()) {
            self.check_call(callee, site)?;
        }
        let machine = &mut *self.machine;
        if self.frames.len() >= machine.meter.limits.call_depth {
            return Err(too_deep(machine.meter.limits.call_depth).into());
        }
        machine.bind(callee, site)?;
        let address = self.address as u32;
        self.frames.push(Frame { callee, site, code: self.code, address, base: self.base });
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
        self.function = self.frames.last().map(|outer| outer.callee);
        (self.code, self.address) = (frame.code, frame.address as usize);
        Some(frame)
    }

    /// Leaves every active call.
    pub(super) fn unwind(&mut self) {
        while self.leave().is_some() {}
        self.clear_lost_globals();
        self.machine.saved.shrink();
    }

    #[inline(always)]
    fn deliver(&mut self, usage: Usage) -> Fallible {
        let value = std::mem::replace(&mut self.machine.storage[Register::RESULT], Slot::ZERO);
        match usage {
            Usage::Store(target) => self.machine.storage[target].set(value),
            Usage::Print(style) => self.machine.print(value, style, self.host)?,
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
