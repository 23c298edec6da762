//! Emits `Watch` instructions where a hint may apply. At run time, `vm::hints` decides from the
//! values whether it does.

use super::{Compiler, Link};
use crate::bytecode::{Instruction, Pitfall, Register};
use crate::dialect::Setting;
use crate::number::{digit_value, sign_length};
use crate::syntax::tree::{Definition, Expression, ExpressionKind, Statement, StatementKind};
use crate::syntax::{Operator, Span, UnaryOperator};

impl Compiler<'_, '_> {
    pub(super) fn watch(
        &mut self,
        pitfall: Pitfall,
        (left, right): (Register, Register),
        span: Span,
    ) {
        if self.target.hints.is_some() {
            self.emit(Instruction::Watch { pitfall, left, right }, span);
        }
    }

    pub(super) fn trace(&mut self, span: Span) {
        if self.target.hints.is_some() {
            self.emit(Instruction::Trace, span);
        }
    }

    pub(super) fn watch_numeral(&mut self, register: Register, span: Span) {
        let numeral = self.text(span);
        if numeral.len() == 1 {
            return;
        }
        if numeral.contains(&b'E')
            && let Some(span) = self.capital_exponent(span)
        {
            let pitfall = Pitfall::CapitalExponent;
            return self
                .emit(Instruction::Watch { pitfall, left: register, right: register }, span);
        }
        if self.target.hints.is_some() {
            let digits =
                numeral.iter().copied().filter_map(digit_value).skip_while(|&digit| digit == 0);
            if let Some(largest @ 2..) =
                digits.clone().max().filter(|_| digits.count() > 1 || numeral.contains(&b'.'))
            {
                self.watch(Pitfall::LargeDigit(largest), (register, register), span);
            }
        }
    }

    /// The whole of `2.5E+3` or `1E6`, if the numeral at `span` begins such a text.
    fn capital_exponent(&self, span: Span) -> Option<Span> {
        let text = self.source.tail(span.start);
        let mantissa = text.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
        let marker = mantissa + 1 + sign_length(text[mantissa..].strip_prefix(b"E")?);
        let digits = text[marker..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let end = span.start + (marker + digits) as u32;
        (mantissa > 0 && digits > 0 && end >= span.end).then_some(Span { end, ..span })
    }

    pub(super) fn watch_variable(&mut self, register: Register, span: Span) {
        if self.target.hints.is_some_and(|is_set| !is_set(register))
            && self.locals.binary_search(&register).is_err()
        {
            self.watch(Pitfall::UnsetVariable, (register, register), span);
        }
    }

    pub(super) fn watch_operator(&mut self, link: &Link<'_>, right: Register) {
        if self.target.hints.is_none() {
            return;
        }
        let pitfall = match (link.operator, link.left_node.map(|left| left.kind)) {
            (Operator::Divide, _) => Pitfall::WholeDivision,
            (Operator::Remainder, _) => Pitfall::ScaledRemainder,
            (Operator::Power, Some(ExpressionKind::Unary(UnaryOperator::Negate, _))) => {
                Pitfall::NegatedPower
            }
            (Operator::Compare(_), Some(ExpressionKind::Assignment(_))) => {
                Pitfall::AssignedComparison
            }
            _ => return,
        };
        self.watch(pitfall, (link.left, right), link.span);
    }

    pub(super) fn watch_cut(&mut self, operator: Operator, right: &Expression, result: Register) {
        if self.target.hints.is_some()
            && operator == Operator::Divide
            && self.text(right.span) == b"1"
        {
            self.watch(Pitfall::DeliberateCut, (result, result), right.span);
        }
    }

    pub(super) fn watch_setting(&mut self, setting: Setting, value: &Expression, result: Register) {
        if matches!(setting, Setting::InputBase | Setting::OutputBase)
            && matches!(value.kind, ExpressionKind::Number)
        {
            self.watch(Pitfall::BaseInInputBase(setting), (result, result), value.span);
        }
    }

    /// Call it after the body has been compiled.
    pub(super) fn watch_function_end(&mut self, definition: &Definition) {
        let is_return =
            |instruction: &Instruction| matches!(instruction, Instruction::Return { .. });
        if self.target.hints.is_none()
            || definition.is_void
            || self.code.instructions.iter().any(is_return)
        {
            return;
        }
        let last = match self.tree.statements.iter(definition.body.flatten()).last() {
            Some(&Statement { kind: StatementKind::Expression(last), .. }) => Some(self.node(last)),
            _ => None,
        };
        let last = last.filter(|last| match last.kind {
            ExpressionKind::Call(call) => !self.is_known_void(call),
            _ => !last.only_assigns,
        });
        let pitfall = Pitfall::NoReturn { has_last_expression: last.is_some() };
        self.watch(pitfall, Default::default(), last.map_or(definition.name, |last| last.span));
    }

    pub(super) fn watch_condition(&mut self, condition: &Expression) {
        if matches!(&condition.kind, ExpressionKind::Assignment(assignment) if assignment.operator.is_none())
        {
            self.watch(Pitfall::AssignmentInCondition, Default::default(), condition.span);
        }
    }
}
