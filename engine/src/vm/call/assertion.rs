//! The error of an `assert` that fails, with its condition and the values of its two sides.

use crate::bytecode::{CallSite, Instruction, Operands, Register};
use crate::diagnostic::Mistake;
use crate::runtime::{Cause, Fault};
use crate::syntax::{Operator, Span};
use crate::vm::Execution;

/// A side with more digits than this is given by its size.
const MOST_DIGITS: u64 = 200;

impl Execution<'_> {
    /// Any other fault of a library function is returned as it is.
    #[cold]
    pub(super) fn explain_assertion(&self, mut fault: Fault, site: &CallSite) -> Fault {
        if let Cause::Error(message) = &mut *fault.0
            && message.mistake == Some(Mistake::FailedAssertion)
        {
            let source = self.source_of(self.function());
            let after_name =
                source.word(Span { start: site.name.end, end: self.span().end.max(site.name.end) });
            let words: Vec<&str> = after_name.split_whitespace().collect();
            let bracketed = words.join(" ");
            if let Some(condition) = bracketed.strip_prefix('(').and_then(|it| it.strip_suffix(')'))
            {
                message.cause += &format!(": {}", condition.trim());
            }
            if let Some([left, right]) = self.compared(site) {
                message.cause += &format!(" (the left side is {left}, and the right is {right})");
            }
        }
        fault
    }

    /// The operands of the comparison that gave the call its argument, if one did.
    fn compared(&self, site: &CallSite) -> Option<[String; 2]> {
        let mut before = self.code.instructions.get(..self.address.checked_sub(1)?)?.iter();
        let is_work =
            |instruction: &&Instruction| !matches!(instruction, Instruction::Watch { .. });
        let Instruction::Binary(Operator::Compare(_), Operands { target, left, right }) =
            *before.rfind(is_work)?
        else {
            return None;
        };
        let written = |register: Register| {
            let number = self.machine.number(register).ok()?;
            let (mantissa, exponent) = number.approximate();
            Some(match exponent.unsigned_abs().max(number.scale().into()) > MOST_DIGITS {
                true => format!("about {mantissa:.9}e{exponent}"),
                false => number.to_string(),
            })
        };
        (site.values == [target]).then_some([written(left)?, written(right)?])
    }
}
