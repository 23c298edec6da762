//! The words of each hint, and its fix.
//!
//! A fix changes only its own expression, so that later code means what it did. The exception is a
//! fix whose point is more places, which raises `scale`.

use malachite_base::num::conversion::traits::FromStringBase;
use malachite_nz::natural::Natural;

use crate::bytecode::{Instruction, Pitfall, Usage};
use crate::diagnostic::{Fix, Location, Message};
use crate::dialect::{Extensions, Setting};
use crate::library;
use crate::notation::{as_call, whole_in_base};
use crate::number::Number;
use crate::syntax::{Operator, Span};
use crate::vm::Execution;

/// A message whose cure is to write `fix`.
fn cured(cause: String, fix: Option<Fix>, otherwise: &str) -> Message {
    let hint =
        fix.as_ref().map_or_else(|| otherwise.to_owned(), |fix| format!("write {}", fix.summary));
    Message::runtime(cause).hint(hint).fix(fix)
}

impl Execution<'_> {
    pub(super) fn advise(
        &self,
        pitfall: Pitfall,
        left: &Number,
        right: &Number,
    ) -> Option<Message> {
        let (state, base, value) = (&self.machine.state, self.base, left.quoted());
        let (text, whole_text) =
            (self.quoted_source(), self.source_of(self.function()).word(self.span()));
        let write = |cause: String, new: String| Some(cured(cause, Some(self.replacing(new)), ""));
        match pitfall {
            Pitfall::CapitalExponent => write(
                format!("`E` is a digit, so {text} has no exponent"),
                whole_text.replace('E', "e"),
            ),
            Pitfall::WholeDivision => {
                let top = Location { span: 0..0, ..self.block.source.locate(Span::default()) };
                let fix = Fix::replacing(top, format!("scale = {}\n", self.numeral(20)));
                let cause = format!("{text} was cut to a whole number, as scale is 0");
                Some(
                    Message::runtime(cause).hint("for decimals, write scale = 20 first").fix([fix]),
                )
            }
            Pitfall::ScaledRemainder => {
                let mut whole = state.arithmetic.at(0).remainder(left, right).ok()?;
                let fix = self.as_call("mod");
                // Unlike `%`, `mod` gives the sign of the divisor.
                if fix.is_some() && whole.is_negative() != right.is_negative() {
                    whole = state.arithmetic.add(&whole, right).ok()?;
                }
                let cause = format!(
                    "% divides to {} places, so {text} is not {}",
                    state.settings.scale,
                    whole.quoted()
                );
                Some(cured(cause, fix, "for the whole remainder, write scale = 0 first"))
            }
            Pitfall::BaseInInputBase(setting) => {
                let meant =
                    text.parse::<u32>().ok().filter(|&meant| Number::whole(meant) != *left)?;
                let cause = match setting {
                    Setting::InputBase if meant > 16 => return None,
                    Setting::InputBase => {
                        format!("{text} is read in ibase {base}, so ibase is now {value}")
                    }
                    _ => format!("{text} is read in ibase {base}, so obase is now {value}"),
                };
                write(cause, self.numeral(meant))
            }
            Pitfall::UnsetVariable
                if base > 10 && text.chars().all(|it| it.is_digit(base.into())) =>
            {
                write(
                    format!("{text} is an unset variable, as digits are capitals"),
                    whole_text.to_uppercase(),
                )
            }
            Pitfall::UnsetVariable => {
                let message = Message::runtime(format!("{text} was never set, so it is 0"));
                Some(match &*text {
                    "ans" => message.hint("bc calls the last result `last`"),
                    "pi" => message.hint("with the math library, write 4*a(1)"),
                    "e" => message.hint("with the math library, write e(1)"),
                    "exit" => message.hint("bc ends at `quit`"),
                    "help" => message.hint("it is no command of bc"),
                    _ => message,
                })
            }
            Pitfall::LargeDigit(digit) => {
                let name = char::from_digit(digit.into(), 36)?.to_ascii_uppercase();
                let cause =
                    format!("the digit {name} is too large for ibase {base}, so {text} is {value}");
                let digits = whole_text.strip_prefix("0X").unwrap_or(&whole_text);
                let meant = Natural::from_string_base(if digit < 10 { 10 } else { 16 }, digits);
                let fix = meant.map(|meant| self.replacing(whole_in_base(&meant, Some(base))));
                Some(cured(
                    cause,
                    fix,
                    if digit < 16 {
                        "write only digits below ibase"
                    } else {
                        "names are lower case, and capitals are digits"
                    },
                ))
            }
            Pitfall::NegatedPower => {
                let cause =
                    format!("the minus binds first, so {text} is an even power of a negative");
                write(cause, format!("-({})", whole_text.strip_prefix(['-', '−'])?))
            }
            Pitfall::AssignedComparison => {
                // The first `=` outside any subscript is the assignment's.
                let is_outside = |at: &usize| {
                    whole_text[..*at].matches('[').count() == whole_text[..*at].matches(']').count()
                };
                let at = whole_text.match_indices('=').map(|(at, _)| at).find(is_outside)?;
                write(
                    format!("{text} assigns first, then compares"),
                    format!("{}= ({})", &whole_text[..at], whole_text[at + 1..].trim()),
                )
            }
            Pitfall::AssignmentInCondition => write(
                format!("{text} assigns, and the condition tests what it assigned"),
                whole_text.replacen('=', "==", 1),
            ),
            Pitfall::NoReturn { has_last_expression } => {
                self.advise_return(has_last_expression, &whole_text)
            }
            Pitfall::DeliberateCut => None,
        }
    }

    fn advise_return(&self, has_last_expression: bool, text: &str) -> Option<Message> {
        let (call, grammar) = (self.calls.innermost()?, &self.machine.state.rules.grammar);
        let allows_extensions = grammar.extensions == Extensions::Allow;
        let new = match (has_last_expression, allows_extensions) {
            (true, true) => Some(format!("return {text}")),
            (true, false) => Some(format!("return ({text})")),
            (false, _) => (allows_extensions && matches!(call.site.usage, Usage::Print(_)))
                .then(|| format!("void {text}")),
        };
        let cause = format!("{} has no return, so its value is 0", call.callee.name);
        Some(cured(
            cause,
            new.map(|new| self.replacing(new)),
            "end it with `return` and its result",
        ))
    }

    /// Adds a fix to the warning or error about a fractional exponent.
    pub(in crate::vm) fn with_power_fix(&self, message: Message) -> Message {
        let instruction = self.address.checked_sub(1).and_then(|at| self.code.instructions.get(at));
        let is_about_fraction =
            matches!(instruction, Some(Instruction::Binary(Operator::Power, _)))
                && message.hint.is_some();
        if is_about_fraction && self.machine.state.watches {
            message.fix(self.as_call("pow"))
        } else {
            message
        }
    }

    /// The fix that turns the operation being run into a call of this library function.
    fn as_call(&self, function: &str) -> Option<Fix> {
        let rules = self.machine.state.rules;
        let is_usable = |name: &str| {
            library::row(name, &rules).is_some() && !self.functions.is_own(name.as_bytes())
        };
        let text = self.source_of(self.function()).word(self.span());
        let call = as_call(&text, function, function == "pow" && is_usable("root"), rules.grammar);
        call.filter(|_| is_usable(function)).map(|call| self.replacing(call))
    }

    fn replacing(&self, new: String) -> Fix {
        Fix::replacing(self.source_of(self.function()).locate(self.span()), new)
    }

    fn numeral(&self, value: u32) -> String {
        whole_in_base(&value.into(), Some(self.base))
    }
}
