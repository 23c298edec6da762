//! Marks the places where one of bc's traps may spring. `vm::watch` decides whether it did.

use super::Compiler;
use super::bytecode::{Instruction, Register, Trap};
use crate::number::digit_value;
use crate::syntax::Span;
use crate::syntax::tree::{Expression, ExpressionKind, Operator, Setting, UnaryOperator};

impl Compiler<'_> {
    fn watch(&mut self, trap: Trap, (left, right): (Register, Register), span: Span) {
        if self.target.watches {
            self.emit(Instruction::Watch { trap, left, right }, span);
        }
    }

    pub(super) fn trace(&mut self, span: Span) {
        if self.target.watches {
            self.emit(Instruction::Trace, span);
        }
    }

    #[inline]
    pub(super) fn watch_numeral(&mut self, register: Register, span: Span) {
        let numeral = self.text(span);
        if numeral.len() == 1 {
            return;
        }
        if let Some(span) = self.capital_exponent(span) {
            let watch =
                Instruction::Watch { trap: Trap::CapitalExponent, left: register, right: register };
            return self.emit(watch, span);
        }
        if self.target.watches {
            let digits =
                numeral.iter().copied().filter_map(digit_value).skip_while(|&digit| digit == 0);
            if let Some(largest @ 2..) =
                digits.clone().max().filter(|_| digits.count() > 1 || numeral.contains(&b'.'))
            {
                self.watch(Trap::LargeDigit(largest), (register, register), span);
            }
        }
    }

    /// The whole of `2.5E+3` or `1E6`, if the numeral at `span` begins such a text.
    fn capital_exponent(&self, span: Span) -> Option<Span> {
        let text = self.target.source.tail(span.start);
        let mantissa = text.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
        let marker = match text[mantissa..] {
            [b'E', b'+' | b'-', ..] => mantissa + 2,
            [b'E', ..] => mantissa + 1,
            _ => return None,
        };
        let digits = text[marker..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let end = span.start + (marker + digits) as u32;
        (mantissa > 0 && digits > 0 && end >= span.end).then_some(Span { end, ..span })
    }

    /// A variable that is set stays so, and needs no watching.
    #[inline]
    pub(super) fn watch_variable(&mut self, register: Register, span: Span) {
        if self.target.watches
            && self.target.storage.is_unset(register)
            && !self.locals.contains(&register)
        {
            self.watch(Trap::UnsetVariable, (register, register), span);
        }
    }

    /// `first` is the chain's first operand, and `follows_first` says if it is the left one here.
    #[inline]
    pub(super) fn watch_operator(
        &mut self,
        operator: Operator,
        first: &Expression,
        follows_first: bool,
        operands: (Register, Register),
        span: Span,
    ) {
        let trap = match (operator, &first.kind) {
            (Operator::Divide, _) => Trap::WholeDivision,
            (Operator::Remainder, _) => Trap::ScaledRemainder,
            (Operator::Power, ExpressionKind::Unary(UnaryOperator::Negate, _)) if follows_first => {
                Trap::NegatedPower
            }
            (Operator::Compare(_), ExpressionKind::Assignment(_)) if follows_first => {
                Trap::AssignedComparison
            }
            _ => return,
        };
        self.watch(trap, operands, span);
    }

    #[inline]
    pub(super) fn watch_cut(&mut self, operator: Operator, right: &Expression, result: Register) {
        if self.target.watches && operator == Operator::Divide && self.text(right.span) == b"1" {
            self.watch(Trap::DeliberateCut, (result, result), right.span);
        }
    }

    pub(super) fn watch_setting(
        &mut self,
        setting: Setting,
        value: &Expression,
        register: Register,
    ) {
        if setting == Setting::OutputBase && matches!(value.kind, ExpressionKind::Number) {
            self.watch(Trap::OutputBaseInInputBase, (register, register), value.span);
        }
    }

    pub(super) fn watch_condition(&mut self, condition: &Expression) {
        if matches!(&condition.kind, ExpressionKind::Assignment(assignment) if assignment.operator.is_none())
        {
            self.watch(
                Trap::AssignmentInCondition,
                (Register::ZERO, Register::ZERO),
                condition.span,
            );
        }
    }
}
