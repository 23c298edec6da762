//! Calls and returns. Frames are on the heap, so recursion cannot overflow the native stack.

use std::mem;

use super::fault::Fallible;
use super::storage::Instance;
use super::{Array, Binding, Function, Machine, Meaning, Run, Slot};
use crate::compile::bytecode::{Argument, CallSite, Register, Usage};
use crate::diagnostic::Message;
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
            Meaning::Undefined | Meaning::Declared { .. } => {
                let name = self.source_of(self.function).excerpt(site.name);
                Err(self
                    .functions
                    .explain_undefined(&name, site.function, &self.machine.state.rules)
                    .into())
            }
        }
    }

    #[inline(always)]
    fn enter(&mut self, callee: &'a Function, site: &'a CallSite) -> Fallible {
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
        let machine = &mut *self.machine;
        if callee.is_void
            && matches!(site.usage, Usage::Store(_))
            && !machine.state.rules.evaluation.void_is_static
        {
            return Err(void_value(&callee.name).into());
        }
        if self.frames.len() >= machine.meter.limits.call_depth {
            return Err(too_deep(machine.meter.limits.call_depth).into());
        }
        machine.make_room(
            site.live as usize + callee.parameters.len() + callee.auto_variables.len(),
        )?;
        if callee.binds_arrays {
            machine.bind_arrays(callee, &site.arguments)?;
        }
        machine.bind_variables(callee, site);
        if machine.state.rules.evaluation.global_stacks {
            machine.saved_settings.push((machine.state.settings, None));
        }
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
        let value = self.machine.storage[source].read();
        let Some(frame) = self.leave() else {
            return Ok(());
        };
        self.resume_in_base(frame.base)?;
        // GNU bc prints the 0 of a function that became void after the call was compiled.
        if frame.callee.is_void && !self.machine.state.rules.evaluation.void_is_static {
            return Ok(());
        }
        self.deliver(value, frame.site.usage)
    }

    #[inline(always)]
    fn leave(&mut self) -> Option<Frame<'a>> {
        let frame = self.frames.pop()?;
        self.machine.unbind(frame.callee, frame.site.live);
        self.function = frame.caller;
        self.code = frame.caller.map_or(self.block, |caller| &caller.code);
        self.address = frame.address as usize;
        Some(frame)
    }

    /// Leaves every call that is under way, and gives back the memory of a deep recursion.
    pub(super) fn unwind(&mut self) {
        const KEPT_SLOTS: usize = 1 << 16;
        while self.leave().is_some() {}
        self.clear_lost_globals();
        if self.machine.saved.capacity() > KEPT_SLOTS {
            self.machine.saved.shrink_to(KEPT_SLOTS);
        }
    }

    #[inline(always)]
    fn deliver(&mut self, value: Slot, usage: Usage) -> Fallible {
        match usage {
            Usage::Store(target) => self.machine.storage[target].set(value),
            Usage::Print(style) => self.machine.print(value, style, self.host)?,
            Usage::Discard => {}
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
        self.deliver(value, site.usage)
    }
}

impl Machine {
    /// Grows the stack of saved values only after its memory has been granted.
    #[inline(always)]
    pub(super) fn make_room(&mut self, slots: usize) -> Fallible {
        if self.saved.capacity() - self.saved.len() < slots {
            let more = slots.max(self.saved.len() / 2).max(64);
            self.charge(more * size_of::<Slot>())?;
            self.saved.reserve_exact(more);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn save_temporaries(&mut self, live: u32) {
        for temporary in &self.storage.temporaries[..live as usize] {
            self.saved.push(mem::take(&mut self.storage.registers[temporary.index()]));
        }
    }

    #[inline(always)]
    pub(super) fn restore_temporaries(&mut self, live: u32) {
        for temporary in self.storage.temporaries[..live as usize].iter().rev() {
            self.storage.registers[temporary.index()].set(self.saved.pop().unwrap_or_default());
        }
    }

    #[inline(always)]
    fn bind_variables(&mut self, callee: &Function, site: &CallSite) {
        self.save_temporaries(site.live);
        // All arguments are read before any parameter is written, as they may be the same variables.
        let first = self.saved.len();
        for argument in &site.arguments {
            if let Argument::Value(register) = argument {
                self.saved.push(self.storage[*register].read());
            }
        }
        let parameters = callee.parameters.iter().filter_map(|parameter| parameter.register());
        for (register, saved) in parameters.zip(&mut self.saved[first..]) {
            mem::swap(&mut self.storage[register], saved);
        }
        for register in callee.auto_variables.iter().filter_map(|auto| auto.register()) {
            self.saved.push(mem::replace(&mut self.storage[register], Slot::ZERO));
        }
    }

    #[inline(never)]
    fn bind_arrays(&mut self, callee: &Function, arguments: &[Argument]) -> Fallible {
        // Twice over, for the doubling of the lists that hold them.
        self.charge(
            2 * size_of::<Array>() * (callee.parameters.len() + callee.auto_variables.len()),
        )?;
        let arrays = &mut self.storage.arrays;
        let in_turn = self.state.rules.evaluation.binds_arrays_in_turn;
        let passed = arguments.iter().filter_map(|argument| match argument {
            Argument::Array(slot) => Some(*slot),
            Argument::Value(_) => None,
        });
        let at_call: Vec<Instance> = passed.clone().map(|slot| arrays.instance(slot)).collect();
        let parameters =
            callee.parameters.iter().filter(|parameter| parameter.register().is_none());
        for (parameter, (slot, at_call)) in
            parameters.rev().zip(passed.rev().zip(at_call.into_iter().rev()))
        {
            let given = if in_turn { arrays.instance(slot) } else { at_call };
            let (name, instance) = match *parameter {
                Binding::Reference(name) => (name, given),
                Binding::Array(name) => (name, arrays.copy(given)),
                Binding::Variable(_) => continue,
            };
            self.saved_arrays.push(arrays.bind(name, instance));
        }
        for auto in callee.auto_variables.iter().rev() {
            if let Binding::Array(name) = *auto {
                let instance = arrays.create(Array::default());
                self.saved_arrays.push(arrays.bind(name, instance));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn unbind(&mut self, callee: &Function, live: u32) {
        for locals in [&callee.auto_variables, &callee.parameters] {
            for register in locals.iter().rev().filter_map(|local| local.register()) {
                self.storage[register].set(self.saved.pop().unwrap_or_default());
            }
        }
        self.restore_temporaries(live);
        if callee.binds_arrays {
            self.unbind_arrays(callee);
        }
        if self.state.rules.evaluation.global_stacks {
            self.restore_settings();
        }
    }

    #[inline(never)]
    fn unbind_arrays(&mut self, callee: &Function) {
        for local in callee.auto_variables.iter().chain(&callee.parameters) {
            let (Binding::Array(name) | Binding::Reference(name)) = *local else {
                continue;
            };
            let Some(outer) = self.saved_arrays.pop() else {
                return;
            };
            let inner = self.storage.arrays.bind(name, outer);
            if matches!(local, Binding::Array(_)) {
                self.storage.arrays.destroy(inner);
            }
        }
    }
}

#[cold]
fn void_value(name: &str) -> Message {
    Message::runtime(format!("void expression: `{name}` gives no value to use"))
}

#[cold]
fn too_deep(limit: usize) -> Message {
    Message::limit(format!("calls nested too deep: the limit is {limit}"))
        .hint("does the recursion have an end?")
}
