//! Dynamic scope: a call saves the old values of its locals' names, and restores them when it
//! returns.

use std::iter;

use crate::bytecode::{Argument, Binding, CallSite, Function, Register};
use crate::runtime::{Array, Displacement, Fallible, Instance, Machine, Storage};

/// How many values a call saves: those of the callee's variables, and the live temporaries.
#[inline(always)]
pub(super) fn saved_count(callee: &Function, site: &CallSite) -> usize {
    callee.local_variables.len() + site.live as usize
}

/// The parameters get the arguments, and the auto variables and the live temporaries get 0.
#[inline(always)]
pub(super) fn displacements<'a>(
    callee: &'a Function,
    site: &'a CallSite,
    temporaries: &'a [Register],
) -> impl Iterator<Item = Displacement> {
    let registers = callee.local_variables.iter().chain(&temporaries[..site.live as usize]);
    let sources = site.values.iter().chain(iter::repeat(&Register::ZERO));
    registers.zip(sources).map(|(&register, &source)| Displacement { register, source })
}

impl Machine {
    /// There must be room for them.
    pub(in crate::vm) fn save_temporaries(&mut self, live: u32) {
        let Storage { registers, symbols, .. } = &mut self.storage;
        for &register in &symbols.temporaries[..live as usize] {
            self.saved
                .save(registers, &[Displacement { register, source: Register::ZERO }])
                .expect("room was made");
        }
    }

    pub(in crate::vm) fn restore_temporaries(&mut self, live: u32) {
        self.saved.restore(&mut self.storage.registers, live as usize);
    }

    /// The arguments must fit the parameters.
    #[inline(always)]
    pub(super) fn bind(&mut self, callee: &Function, site: &CallSite) -> Fallible {
        self.make_room(saved_count(callee, site))?;
        if callee.binds_arrays {
            self.bind_arrays(callee, &site.arguments)?;
        }
        let Storage { registers, symbols, .. } = &mut self.storage;
        for displacement in displacements(callee, site, &symbols.temporaries) {
            self.saved.save(registers, &[displacement]).expect("room was made");
        }
        if self.state.rules.evaluation.global_stacks {
            self.saved_settings.push((self.state.settings, None));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn unbind(&mut self, callee: &Function, site: &CallSite) {
        self.saved.restore(&mut self.storage.registers, saved_count(callee, site));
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
