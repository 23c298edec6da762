//! A call whose arguments do not fit the function's parameters.
//!
//! GNU bc binds parameters from the last to the first, up to one that does not fit, and then
//! unbinds them all. Unbinding one that was never bound drops the global of its name.

use crate::bytecode::{Binding, CallSite};
use crate::diagnostic::{Message, Mistake};
use crate::runtime::{Array, Fault, Machine, Slot};
use crate::vm::Execution;

impl Execution<'_> {
    /// `parameters` are as written. `bindings` is empty for a function that GNU bc has no definition of.
    #[cold]
    pub(super) fn mismatch(
        &mut self,
        name: &str,
        parameters: &[impl AsRef<str>],
        bindings: &[Binding],
        site: &CallSite,
    ) -> Fault {
        let parameters: Vec<&str> = parameters.iter().map(AsRef::as_ref).collect();
        let signature = format!("{name}({})", parameters.join(", "));
        let (wanted, given) = (parameters.len(), site.arguments.len());
        let rule = "an array is passed as name[], a number without []";
        let mut message = Message::runtime(if wanted == given {
            format!("Parameter type mismatch in {signature}: {rule}")
        } else {
            format!("Parameter number mismatch: {signature} takes {wanted}, and was given {given}")
        });
        message.mistake = Some(Mistake::WrongArguments(name.to_owned()));
        if !self.machine.state.rules.evaluation.mismatch_clears_globals {
            return message.into();
        }
        let pairs = bindings.iter().rev().zip(site.arguments.iter().rev());
        let bound = pairs.take_while(|(parameter, argument)| parameter.accepts(argument)).count();
        let unbound = bindings[..bindings.len() - bound].iter().zip(parameters);
        let names: Vec<&str>;
        (self.lost_globals, names) = unbound
            .filter(|(binding, _)| self.may_be_in_use(**binding))
            .map(|(binding, name)| (*binding, name.trim_start_matches('*')))
            .unzip();
        match names.is_empty() {
            true => message.into(),
            false => message.hint(format!("as in GNU bc, this clears {}", names.join(", "))).into(),
        }
    }

    fn may_be_in_use(&self, global: Binding) -> bool {
        let storage = &self.machine.storage;
        // Inside a call, a local of the name may hide the global.
        self.calls.depth() > 0
            || match global {
                Binding::Variable(register) => !storage.is_unset(register),
                Binding::Array(slot) | Binding::Reference(slot) => storage.arrays[slot].len() > 0,
            }
    }

    pub(super) fn clear_lost_globals(&mut self) {
        let Machine { storage, changes, .. } = self.machine;
        while let Some(global) = self.lost_globals.pop() {
            match global {
                Binding::Variable(register) => storage[register] = Slot::Unset,
                Binding::Array(slot) | Binding::Reference(slot) => {
                    storage.arrays[slot] = Array::default()
                }
            }
            changes.iter_mut().for_each(|changes| changes.add(global));
        }
    }
}
