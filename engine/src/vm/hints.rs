//! Decides whether a hint is due at a place that `compile::hints` marked, and words it.

use rustc_hash::FxHashSet;

use super::Execution;
use crate::bytecode::{Pitfall, Register, closest};
use crate::diagnostic::{Diagnostic, Message, Severity, SourceId};
use crate::host::Host;
use crate::number::Number;
use crate::runtime::{Machine, Storage};

/// The hints of this run, so that a loop does not repeat them.
#[derive(Default)]
pub(super) struct Hints {
    pub given: FxHashSet<(Pitfall, (SourceId, usize))>,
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
        if pitfall == Pitfall::DeliberateCut {
            return storage[left] = first.truncated(state.settings.scale).into();
        }
        let place = match pitfall {
            // Once is enough for a variable, however many places read it.
            Pitfall::UnsetVariable => (SourceId::default(), left.index()),
            _ => self.source_of(self.function).position(self.span()),
        };
        if self.run.hints.given.contains(&(pitfall, place))
            || !self.is_due(pitfall, &first, &second)
        {
            return;
        }
        let text = self.source_of(self.function).excerpt(self.span());
        let Some(message) = self.explain(pitfall, &first, &second, &text) else { return };
        self.run.hints.given.insert((pitfall, place));
        match pitfall {
            Pitfall::CapitalExponent => self.report(message, Severity::Warning),
            Pitfall::UnsetVariable => {
                let read = (left, text, self.diagnostic(message, Severity::Hint));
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
            _ => true,
        }
    }

    fn explain(
        &self,
        pitfall: Pitfall,
        left: &Number,
        right: &Number,
        text: &str,
    ) -> Option<Message> {
        let (state, base, value) = (&self.machine.state, self.base, left.quoted());
        let say = |cause: String, cure: &str| Some(Message::runtime(cause).hint(cure));
        match pitfall {
            Pitfall::CapitalExponent => {
                let cure = format!("write {}", text.replace('E', "e"));
                say(format!("`E` is a digit, so {text} has no exponent"), &cure)
            }
            Pitfall::WholeDivision => {
                let cause = format!("{text} was cut to a whole number, as scale is 0");
                say(cause, "for decimals, write scale = 20 first")
            }
            Pitfall::ScaledRemainder => {
                let whole = state.arithmetic.at(0).remainder(left, right).ok()?.quoted();
                let cause = format!(
                    "% divides to {} places, so {text} is not {whole}",
                    state.settings.scale
                );
                say(cause, "for the whole remainder, write scale = 0 first")
            }
            Pitfall::OutputBaseInInputBase
                if text.parse::<Number>().ok()?.compare(left).is_ne() =>
            {
                let cause = format!("{text} is read in ibase {base}, so obase is now {value}");
                let usual = if text == "10" {
                    "write obase = A, or set obase first"
                } else {
                    "set obase before ibase"
                };
                say(cause, usual)
            }
            Pitfall::UnsetVariable
                if base > 10 && text.chars().all(|it| it.is_digit(base.into())) =>
            {
                let cure = format!("digits are capitals: write {}", text.to_uppercase());
                say(format!("{text} is an unset variable, not a number"), &cure)
            }
            Pitfall::UnsetVariable => {
                Some(Message::runtime(format!("{text} was never set, so it is 0")))
            }
            Pitfall::LargeDigit(digit) => {
                let name = char::from_digit(digit.into(), 36)?.to_ascii_uppercase();
                let cure = match digit {
                    0..10 => "write ibase = A to go back to decimal",
                    10..16 => "for hexadecimal, write ibase = G first",
                    _ => "names are lower case, and capitals are digits",
                };
                say(
                    format!("the digit {name} is too large for ibase {base}, so {text} is {value}"),
                    cure,
                )
            }
            Pitfall::NegatedPower => {
                let cure =
                    format!("write -({}) to negate the power", text.strip_prefix(['-', '−'])?);
                say(
                    format!("the minus binds first, so {text} is an even power of a negative"),
                    &cure,
                )
            }
            Pitfall::AssignedComparison => {
                let (name, comparison) = text.split_once('=')?;
                let cure = format!("write {name}= ({}) to keep the comparison", comparison.trim());
                say(format!("{text} assigns first, then compares"), &cure)
            }
            Pitfall::AssignmentInCondition => {
                let cure = format!("to compare, write {}", text.replacen('=', "==", 1));
                say(format!("{text} assigns, and the condition tests what it assigned"), &cure)
            }
            _ => None,
        }
    }
}

impl Hints {
    pub fn report_unset_variables(self, storage: &Storage, host: &mut dyn Host) {
        let variables = &storage.symbols.variables;
        let set = || variables.sample().filter(|(_, register)| !storage.is_unset(*register));
        let still_unset = self.unset_reads.into_iter().filter(|read| storage.is_unset(read.0));
        for (_, name, mut diagnostic) in still_unset {
            diagnostic.hint.get_or_insert_with(|| match closest(&name, set().map(|it| it.0)) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None if name == "pi" => "with the math library, write pi = 4*a(1) first".to_owned(),
                None => format!("write {name} = ... first"),
            });
            host.report(&diagnostic);
        }
    }
}
