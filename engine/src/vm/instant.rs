//! Answers a line that is one formula of short numerals while reading it, with no code at all.
//!
//! It is the commonest line on a pipe. Reading has no effect, so at anything else, such as a name,
//! a long number or an error, the line is simply left to the compiler.

use std::io;

use super::{Ending, Machine, State};
use crate::diagnostic::Message;
use crate::number::Inline;
use crate::syntax::tree::Operator;
use crate::syntax::{Kind, Precedence, Source, Span, Tokens};
use crate::{Host, Number, Severity};

/// Deeper formulas are compiled, so this needs no care for the stack.
const DEEPEST: u8 = 32;

pub(crate) struct Answer {
    value: Number,
    formula: Span,
    pub line_length: usize,
}

impl Machine {
    /// The answer to the block's first line.
    #[inline(always)]
    pub(crate) fn instant_answer(&self, source: &Source) -> Option<Answer> {
        // A name would be refused anyway, after the cost of reading it.
        if source.tail(0).first()?.is_ascii_lowercase() {
            return None;
        }
        self.meter.poll().ok()?;
        let tokens = Tokens::new(source, &self.state.rules.grammar);
        let (start, mut line) = (tokens.next.span, Line { state: &self.state, tokens });
        let value = line.formula(Precedence::Or, DEEPEST)?.into();
        let formula = start.to(line.tokens.behind);
        Some(Answer { value, formula, line_length: line.tokens.end_of_line()? })
    }

    /// Ends as a block that printed the answer would.
    #[inline(always)]
    pub(crate) fn print_answer(
        &mut self,
        answer: Answer,
        source: &Source,
        host: &mut dyn Host,
    ) -> Ending {
        if !self.state.rules.evaluation.silent_results
            && let Err(error) = self.print_number(&answer.value, self.notation(), true, host)
        {
            if error.kind() != io::ErrorKind::Interrupted {
                return Ending::Io(error);
            }
            host.report(&Message::interrupted().at(source.locate(answer.formula), Severity::Error));
            return Ending::Interrupted;
        }
        self.state.last = answer.value;
        Ending::Finished
    }
}

struct Line<'a> {
    state: &'a State,
    tokens: Tokens<'a>,
}

impl Line<'_> {
    /// An operand, and the operators after it that bind at least as tightly as `least`.
    #[inline(always)]
    fn formula(&mut self, least: Precedence, depth: u8) -> Option<Inline> {
        let mut value = self.operand(depth)?;
        if self.tokens.operator_from(least).is_some() {
            self.extend(&mut value, least, depth.checked_sub(1)?)?;
        }
        Some(value)
    }

    fn extend(&mut self, value: &mut Inline, least: Precedence, depth: u8) -> Option<()> {
        while let Some(operator) = self.tokens.operator_from(least) {
            self.tokens.advance();
            let right = self.formula(operator.precedence().1, depth)?;
            *value = match operator {
                Operator::Compare(relation) => relation.holds(value.compare(right)?).into(),
                _ => self.state.arithmetic.on_inline(operator, *value, right)?,
            };
        }
        Some(())
    }

    #[inline(always)]
    fn operand(&mut self, depth: u8) -> Option<Inline> {
        if self.tokens.next.kind != Kind::Number {
            return self.compound_operand(depth.checked_sub(1)?);
        }
        Inline::from_literal(self.tokens.take_text(), self.state.settings.input_base)
    }

    fn compound_operand(&mut self, depth: u8) -> Option<Inline> {
        let first = self.tokens.next.kind;
        self.tokens.advance();
        match first {
            Kind::OpenParenthesis => {
                let value = self.formula(Precedence::Or, depth)?;
                self.tokens.accept(Kind::CloseParenthesis).map(|_| value)
            }
            Kind::Operator(Operator::Subtract) => Some(self.operand(depth)?.negated()),
            _ => None,
        }
    }
}

/// `tests/formulas.rs` checks that these lines behave as they do through the parser.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::vm::Storage;

    fn answer(text: &str) -> Option<(Number, usize)> {
        let options = Options::default();
        let machine = Machine::new(State::new(&options), Storage::default(), options.limits);
        let answer = machine.instant_answer(&Source::detached(text.as_bytes()))?;
        Some((answer.value, answer.line_length))
    }

    #[test]
    fn a_formula_is_answered_to_the_end_of_its_line() {
        assert_eq!(answer("-(1.5 + 2) * 2 ^ 3 / 4 < 0\n7\n"), Some((Number::ONE, 27)));
    }

    #[test]
    fn a_deep_formula_is_left_to_the_compiler() {
        let nested = |depth: usize| format!("{}1{}\n", "(".repeat(depth), ")".repeat(depth));
        assert!(answer(&nested(DEEPEST.into())).is_some());
        assert_eq!(answer(&nested(usize::from(DEEPEST) + 1)), None);
    }
}
