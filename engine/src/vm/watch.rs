//! Decides whether a trap that `compile::traps` marked has sprung, and finds the words for it.

use rustc_hash::FxHashSet;

use super::names::closest;
use super::operators::quoted;
use super::{Machine, Run};
use crate::compile::bytecode::{Register, Trap};
use crate::diagnostic::Message;
use crate::{Diagnostic, Host, Number, Severity, SourceId};

/// What has been said in this run, so that a loop does not say it again.
#[derive(Default)]
pub(super) struct Watcher {
    sprung: FxHashSet<(Trap, SourceId, usize)>,
    /// A read of an unset variable is the usual start of a total. It is a trap only if the
    /// variable is still unset when the run ends.
    unset_reads: Vec<(Register, String, Diagnostic)>,
}

impl Watcher {
    pub fn forget(&mut self) {
        self.sprung.clear();
    }
}

impl Run<'_> {
    pub(super) fn watch(&mut self, trap: Trap, left: Register, right: Register) {
        if trap == Trap::DeliberateCut {
            return self.machine.drop_guard_digits(left);
        }
        let source = self.source_of(self.function);
        let (id, offset) = source.position(self.span());
        // Once is enough for a variable, however many places read it.
        let key = if trap == Trap::UnsetVariable {
            (trap, SourceId::default(), left.index())
        } else {
            (trap, id, offset)
        };
        if self.machine.watcher.sprung.contains(&key) {
            return;
        }
        let (Ok(left_value), Ok(right_value)) =
            (self.machine.number(left), self.machine.number(right))
        else {
            return;
        };
        let text = || source.excerpt(self.span());
        let Some(message) = self.explain(trap, left_value, right_value, text) else {
            return;
        };
        if trap != Trap::UnsetVariable {
            self.report(
                message,
                if trap == Trap::CapitalExponent { Severity::Warning } else { Severity::Hint },
            );
        } else if self.machine.storage.is_unset(left) {
            let read = (left, text(), self.diagnostic(message, Severity::Hint));
            self.machine.watcher.unset_reads.push(read);
        }
        self.machine.watcher.sprung.insert(key);
    }

    fn explain(
        &self,
        trap: Trap,
        left: &Number,
        right: &Number,
        text: impl Fn() -> String,
    ) -> Option<Message> {
        let state = &self.machine.state;
        let whole = state.arithmetic.at(0);
        let base = self.base;
        let (cause, cure) = match trap {
            Trap::CapitalExponent if base == 10 => (
                format!("`E` is a digit, so {} has no exponent", text()),
                format!("write {}", text().replace('E', "e")),
            ),
            Trap::WholeDivision
                if !state.scale_was_set
                    && *right != Number::ONE
                    && !whole.remainder(left, right).ok()?.is_zero() =>
            {
                (
                    format!("{} was cut to a whole number, as scale is 0", text()),
                    "for decimals, write scale = 20 first".to_owned(),
                )
            }
            Trap::ScaledRemainder => {
                let expected = whole.remainder(left, right).ok()?;
                state
                    .arithmetic
                    .remainder(left, right)
                    .ok()?
                    .compare(&expected)
                    .is_ne()
                    .then_some(())?;
                let cause = format!(
                    "% divides to {} places, so {} is not {}",
                    state.settings.scale,
                    text(),
                    quoted(&expected)
                );
                (cause, "for the whole remainder, write scale = 0 first".to_owned())
            }
            Trap::OutputBaseInInputBase
                if text().parse().is_ok_and(|decimal: Number| decimal.compare(left).is_ne()) =>
            {
                let cause =
                    format!("{} is read in ibase {base}, so obase is now {}", text(), quoted(left));
                (
                    cause,
                    if text() == "10" {
                        "write obase = A, or set obase first"
                    } else {
                        "set obase before ibase"
                    }
                    .to_owned(),
                )
            }
            Trap::UnsetVariable => {
                let name = text();
                let is_digit = |character: char| character.is_digit(base.into());
                if base > 10 && name.chars().all(is_digit) {
                    let cause = format!("{name} is an unset variable, not a number");
                    (cause, format!("digits are capitals: write {}", name.to_uppercase()))
                } else {
                    return Some(Message::runtime(format!("{name} was never set, so it is 0")));
                }
            }
            Trap::LargeDigit(digit) if digit >= base => {
                let name = char::from_digit(digit.into(), 36)?.to_ascii_uppercase();
                let cause = format!(
                    "the digit {name} is too large for ibase {base}, so {} is {}",
                    text(),
                    quoted(left)
                );
                let cure = match digit {
                    0..10 => "write ibase = A to go back to decimal".to_owned(),
                    10..16 => "for hexadecimal, write ibase = G first".to_owned(),
                    _ => "names are lower case, and capitals are digits".to_owned(),
                };
                (cause, cure)
            }
            Trap::NegatedPower if !left.is_zero() && right.to_i64()? % 2 == 0 => {
                let text = text();
                let power = text.strip_prefix(['-', '−'])?;
                (
                    format!("the minus binds first, so {text} is an even power of a negative"),
                    format!("write -({power}) to negate the power"),
                )
            }
            Trap::AssignedComparison => {
                let text = text();
                let (name, comparison) = text.split_once('=')?;
                (
                    format!("{text} assigns first, then compares"),
                    format!("write {name}= ({}) to keep the comparison", comparison.trim()),
                )
            }
            Trap::AssignmentInCondition => (
                format!("{} assigns, and the condition tests what it assigned", text()),
                format!("to compare, write {}", text().replacen('=', "==", 1)),
            ),
            _ => return None,
        };
        Some(Message::runtime(cause).hint(cure))
    }
}

impl Machine {
    fn drop_guard_digits(&mut self, register: Register) {
        if let Ok(number) = self.number(register) {
            self.storage[register] = number.truncated(self.state.settings.scale).into();
        }
    }

    pub(super) fn report_unset_variables(&mut self, host: &mut dyn Host) {
        let storage = &self.storage;
        for (register, name, mut diagnostic) in self.watcher.unset_reads.drain(..) {
            if !storage.is_unset(register) {
                continue;
            }
            diagnostic.hint.get_or_insert_with(|| {
                let set =
                    storage.variables.iter().filter(|(_, register)| !storage.is_unset(*register));
                match closest(&name, set.map(|(name, _)| name)) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None if name == "pi" => {
                        "with the math library, write pi = 4*a(1) first".to_owned()
                    }
                    None => format!("write {name} = ... first"),
                }
            });
            host.report(&diagnostic);
        }
    }
}
