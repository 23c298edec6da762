//! Decides whether a hint is due at a place that `compile::hints` marked. `advice` words it.

mod advice;
mod missing_auto;

use rustc_hash::FxHashSet;

use super::Execution;
use crate::bytecode::{Pitfall, Register, Usage, closest};
use crate::diagnostic::{Diagnostic, Fix, Severity, SourceId};
use crate::host::Host;
use crate::number::Number;
use crate::runtime::{Machine, Storage};

/// The hints of this run, so that a loop does not repeat them.
#[derive(Default)]
pub(super) struct Hints {
    pub given: FxHashSet<(Pitfall, (SourceId, usize))>,
    missing_autos: FxHashSet<(SourceId, usize)>,
    /// A read of an unset variable is the usual start of a total. It gets a hint only if the
    /// variable is still unset when the run ends.
    unset_reads: Vec<(Register, String, Diagnostic)>,
}

impl Execution<'_> {
    pub(super) fn watch(&mut self, pitfall: Pitfall, left: Register, right: Register) {
        let Machine { storage, state, .. } = self.machine;
        let (Some(first), Some(second)) = (storage[left].number(), storage[right].number()) else {
            return;
        };
        let (first, second) = (first.clone(), second.clone());
        let place = match pitfall {
            Pitfall::DeliberateCut => {
                return storage[left] = first.truncated(state.settings.scale).into();
            }
            // Once is enough for a variable, however many places read it.
            Pitfall::UnsetVariable => (SourceId::default(), left.index()),
            _ => self.source_of(self.function()).position(self.span()),
        };
        if self.run.hints.given.contains(&(pitfall, place))
            || !self.is_due(pitfall, &first, &second)
        {
            return;
        }
        let Some(message) = self.advise(pitfall, &first, &second) else { return };
        if pitfall == Pitfall::ScaledRemainder {
            // More places give another remainder, not a better one, so a refined run takes another path.
            let state = &mut self.machine.state;
            state.trace(state.arithmetic.scale.into());
        }
        self.run.hints.given.insert((pitfall, place));
        match pitfall {
            Pitfall::CapitalExponent => self.report(message, Severity::Warning),
            Pitfall::UnsetVariable => {
                let read = (left, self.quoted_source(), self.diagnostic(message, Severity::Hint));
                self.run.hints.unset_reads.push(read);
            }
            _ => self.report(message, Severity::Hint),
        }
    }

    /// Whether the pitfall changed the result for these operands.
    fn is_due(&self, pitfall: Pitfall, left: &Number, right: &Number) -> bool {
        let state = &self.machine.state;
        let remainder = |scale: u32| state.arithmetic.at(scale).remainder(left, right).ok();
        match pitfall {
            Pitfall::CapitalExponent => self.base == 10,
            Pitfall::WholeDivision if state.scale_was_set || *right == Number::ONE => false,
            Pitfall::WholeDivision => remainder(0).is_some_and(|rest| !rest.is_zero()),
            Pitfall::ScaledRemainder => remainder(0)
                .zip(remainder(state.arithmetic.scale))
                .is_some_and(|(whole, scaled)| whole.compare(&scaled).is_ne()),
            Pitfall::LargeDigit(digit) => digit >= self.base,
            Pitfall::NegatedPower => {
                !left.is_zero() && right.to_i64().is_some_and(|it| it % 2 == 0)
            }
            Pitfall::NoReturn { .. } => self
                .calls
                .innermost()
                .is_some_and(|call| !matches!(call.site.usage, Usage::Discard)),
            _ => true,
        }
    }

    /// The text of the instruction being run, cut short for a message.
    fn quoted_source(&self) -> String {
        self.source_of(self.function()).excerpt(self.span())
    }
}

impl Hints {
    pub fn report_unset_variables(self, storage: &Storage, host: &mut dyn Host) {
        let variables = &storage.symbols.variables;
        let still_unset = self.unset_reads.into_iter().filter(|read| storage.is_unset(read.0));
        for (_, name, mut diagnostic) in still_unset {
            let similar = variables.resembling(&name, |register| !storage.is_unset(register));
            let meant = closest(&name, similar.iter().map(String::as_str))
                .filter(|_| diagnostic.hint.is_none());
            diagnostic
                .fixes
                .extend(meant.map(|meant| Fix::replacing(diagnostic.location.clone(), meant)));
            diagnostic.hint.get_or_insert_with(|| match meant {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("write {name} = ... first"),
            });
            host.report(&diagnostic);
        }
    }
}
