//! Dynamic scope: a call takes over the names of its locals, and gives them back when it ends.

use crate::bytecode::{Argument, Binding, CallSite, Function, Register};
use crate::runtime::{Array, Fallible, Instance, Machine, Slot, Storage};

#[inline(always)]
fn restore(registers: &mut [Slot], displaced: &[Register], saved: &mut [Slot]) {
    for (register, value) in displaced.iter().zip(saved) {
        registers[register.index()].take_from(value);
    }
}

impl Machine {
    #[inline(always)]
    pub(in crate::vm) fn save_temporaries(&mut self, live: u32) {
        let Storage { registers, symbols, .. } = &mut self.storage;
        for (saved, temporary) in
            self.saved.push(live as usize).iter_mut().zip(&*symbols.temporaries)
        {
            saved.take_from(&mut registers[temporary.index()]);
        }
    }

    #[inline(always)]
    pub(in crate::vm) fn restore_temporaries(&mut self, live: u32) {
        let Storage { registers, symbols, .. } = &mut self.storage;
        restore(registers, &symbols.temporaries, self.saved.pop(live as usize));
    }

    /// The arguments must fit the parameters.
    #[inline(always)]
    pub(super) fn bind(&mut self, callee: &Function, site: &CallSite) -> Fallible {
        self.make_room(site.live as usize + callee.local_variables.len())?;
        if callee.binds_arrays {
            self.bind_arrays(callee, &site.arguments)?;
        }
        if site.live > 0 {
            self.save_temporaries(site.live);
        }
        let registers = self.storage.registers.as_mut_slice();
        let saved = self.saved.push(callee.local_variables.len());
        // The new values are all gathered before any is put in place, as an argument may be a
        // variable that is about to be a parameter.
        let mut new_values = saved.iter_mut();
        for argument in &site.arguments {
            if let Argument::Value(register) = argument
                && let Some(value) = new_values.next()
            {
                value.assign(&registers[register.index()]);
            }
        }
        new_values.for_each(|auto_variable| auto_variable.set_word(0));
        for (register, value) in callee.local_variables.iter().zip(saved) {
            registers[register.index()].swap(value);
        }
        if self.state.rules.evaluation.global_stacks {
            self.saved_settings.push((self.state.settings, None));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn unbind(&mut self, callee: &Function, site: &CallSite) {
        let saved = self.saved.pop(callee.local_variables.len());
        restore(&mut self.storage.registers, &callee.local_variables, saved);
        if site.live > 0 {
            self.restore_temporaries(site.live);
        }
        if callee.binds_arrays {
            self.unbind_arrays(callee);
        }
        if self.state.rules.evaluation.global_stacks {
            self.restore_settings();
        }
    }

    #[inline(never)]
    fn bind_arrays(&mut self, callee: &Function, arguments: &[Argument]) -> Fallible {
        // Counted twice, as the vectors that hold them grow by doubling.
        self.charge(
            2 * size_of::<Array>() * (callee.parameters.len() + callee.auto_variables.len()),
        )?;
        let arrays = &mut self.storage.arrays;
        let in_turn = self.state.rules.evaluation.binds_arrays_in_turn;
        let passed = arguments.iter().filter_map(Argument::array);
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
