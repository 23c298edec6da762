//! A call whose arguments do not fit the function's parameters.
//!
//! GNU bc binds parameters from the last to the first, up to one that does not fit, and then
//! unbinds them all. Unbinding one that was never bound drops the global of its name.

use super::fault::Fault;
use super::{Array, Machine, Run, Slot};
use crate::compile::bytecode::Argument;
use crate::diagnostic::Message;

impl Run<'_> {
    /// `is_bc_in_gnu` says that GNU bc has the function as a definition, whose parameters it binds.
    #[cold]
    pub(super) fn mismatch(
        &mut self,
        name: &str,
        parameters: &[impl AsRef<str>],
        arguments: &[Argument],
        is_bc_in_gnu: bool,
    ) -> Fault {
        let parameters: Vec<&str> = parameters.iter().map(AsRef::as_ref).collect();
        let signature = format!("{name}({})", parameters.join(", "));
        let (wanted, given) = (parameters.len(), arguments.len());
        let mut message = Message::runtime(match wanted == given {
            true => format!(
                "Parameter type mismatch in {signature}: an array is passed as name[], a number without []"
            ),
            false => format!(
                "Parameter number mismatch: {signature} takes {wanted}, and was given {given}"
            ),
        });
        if is_bc_in_gnu && self.machine.state.rules.evaluation.mismatch_clears_globals {
            let fits = |(parameter, argument): &(&&str, &Argument)| {
                parameter.ends_with(']') == matches!(argument, Argument::Array(_))
            };
            let bound =
                parameters.iter().rev().zip(arguments.iter().rev()).take_while(fits).count();
            let unbound = parameters[..wanted - bound]
                .iter()
                .map(|parameter| parameter.trim_start_matches('*'));
            self.lost_globals =
                unbound.filter(|name| self.is_in_use(name)).map(str::to_owned).collect();
        }
        if !self.lost_globals.is_empty() {
            message =
                message.hint(format!("as in GNU bc, this clears {}", self.lost_globals.join(", ")));
        }
        message.into()
    }

    fn is_in_use(&self, name: &str) -> bool {
        let storage = &self.machine.storage;
        // Inside a call, a local of the name may hide the global.
        !self.frames.is_empty()
            || match name.strip_suffix("[]") {
                Some(array) => storage
                    .arrays
                    .names
                    .get(array.as_bytes())
                    .is_some_and(|slot| storage.arrays[slot].len() > 0),
                None => storage
                    .variables
                    .get(name.as_bytes())
                    .is_some_and(|register| !storage.is_unset(register)),
            }
    }

    #[inline]
    pub(super) fn clear_lost_globals(&mut self) {
        let Machine { storage, changes, .. } = self.machine;
        for name in self.lost_globals.drain(..) {
            match name.strip_suffix("[]") {
                Some(array) => {
                    let slot = storage.arrays.slot(array.as_bytes());
                    storage.arrays[slot] = Array::default();
                    changes.iter_mut().for_each(|changes| changes.arrays.extend([slot]));
                }
                None => {
                    let register = storage.variable(name.as_bytes());
                    storage[register] = Slot::Unset;
                    changes.iter_mut().for_each(|changes| changes.registers.extend([register]));
                }
            }
        }
    }
}
