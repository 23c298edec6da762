//! Decides what each operator of a chain becomes. `chains` then makes the edits.

use super::rewriter::{Doubt, Rewriter};
use crate::syntax::tree::{Expression, ExpressionId, ExpressionKind};
use crate::syntax::{Operator, Span, UnaryOperator};

/// One operator of a chain, with the operands on its two sides.
#[derive(Clone, Copy)]
pub(super) struct Link<'a> {
    pub left: &'a Expression,
    pub operator: Operator,
    pub right: &'a Expression,
    pub becomes: Becomes<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Becomes<'a> {
    /// bc has the operator.
    Operator,
    /// The value so far and the right operand are the arguments of this function.
    Call(&'static str),
    /// A call of this function with the right operand negated.
    NegatedCall(&'static str),
    /// A percentage of the value so far is added or subtracted. That value may need parentheses.
    Change { amount: &'a Expression, encloses: bool },
}

impl<'a> Rewriter<'a> {
    /// The links of the chain at `span`, whose first operand is `first`.
    pub fn links(&mut self, first: ExpressionId, span: Span) -> Option<Vec<Link<'a>>> {
        let (mut links, mut left) = (Vec::<Link<'a>>::new(), self.node(first));
        let mut are_natural = self.is_natural(left, 0);
        let mut are_percentages = self.percentage(left).is_some();
        for (operator, right) in self.tree.links(first) {
            are_natural &= self.is_natural(right, 0);
            are_percentages &= self.percentage(right).is_some();
            let mut link = Link { left, operator, right, becomes: Becomes::Operator };
            self.is_clear_after_bare_call(link).then_some(())?;
            link.becomes = match (operator, self.percentage(right)) {
                (Operator::Add | Operator::Subtract, Some(amount)) if !are_percentages => {
                    let before = links.last().map(|link| link.becomes);
                    Becomes::Change { amount, encloses: matches!(before, Some(Becomes::Operator)) }
                }
                _ => self.call_or_operator(link, are_natural, span)?,
            };
            links.push(link);
            left = right;
        }
        Some(links)
    }

    fn call_or_operator(
        &mut self,
        Link { left, operator, right, .. }: Link<'a>,
        are_natural: bool,
        span: Span,
    ) -> Option<Becomes<'a>> {
        // The shorter names drop the sign and the fraction of their arguments.
        let for_bits = |rewriter: &Self, names: [&'static str; 2]| {
            rewriter.function(&names[usize::from(!are_natural)..])
        };
        Some(match operator {
            Operator::Modulo => Becomes::Call(self.function(&["mod"])?),
            Operator::BitAnd => Becomes::Call(for_bits(self, ["band", "bit_and"])?),
            Operator::BitOr => Becomes::Call(for_bits(self, ["bor", "bit_or"])?),
            Operator::BitXor => Becomes::Call(for_bits(self, ["bxor", "bit_xor"])?),
            Operator::ShiftLeft if self.shifts_bits(span) => {
                Becomes::Call(for_bits(self, ["bshl", "bit_shift"])?)
            }
            Operator::ShiftRight if self.shifts_bits(span) => {
                match for_bits(self, ["bshr", "bit_shift"])? {
                    "bshr" => Becomes::Call("bshr"),
                    upwards => Becomes::NegatedCall(upwards),
                }
            }
            Operator::Power if self.is_written_fraction(right) => {
                Becomes::Call(self.function(&["pow", "p"])?)
            }
            Operator::Power if self.may_be_xor(left, right) => {
                self.doubt(Doubt::Caret, span);
                Becomes::Operator
            }
            Operator::Remainder if self.between(left.span.end, right.span.start + 2) == "% - " => {
                self.doubt(Doubt::PercentBeforeMinus, left.span.to(right.span));
                Becomes::Operator
            }
            _ => Becomes::Operator,
        })
    }

    fn shifts_bits(&mut self, span: Span) -> bool {
        self.is_about_bits
            || !self.context.rules.grammar.has_exponents && self.doubt(Doubt::BitShift, span)
    }

    /// Whether a `^` stands among programmers' notation. `2^0x10` and `0x10^2` are plainly powers.
    fn may_be_xor(&self, left: &Expression, right: &Expression) -> bool {
        let is_small_power = matches!(self.text(right.span), "2" | "3" | "4");
        self.text(self.token_at(left.span.end)) == "^"
            && self.text(left.span) != "2"
            && (self.has_bit_notation(right.span)
                || self.has_bit_notation(left.span) && !is_small_power)
    }

    /// In `sin pi/2` or `ln 2x`, there is no telling where the argument ends.
    fn is_clear_after_bare_call(&self, Link { left, operator, right, .. }: Link<'a>) -> bool {
        operator.precedence().0 < Operator::Multiply.precedence().0
            || !self.ends_in_bare_call(left)
            || self.ends_in_bare_call(right)
    }

    /// Whether the text alone shows that it is whole and not negative. Only a few levels are looked
    /// into.
    fn is_natural(&self, expression: &Expression, depth: u32) -> bool {
        match expression.kind {
            ExpressionKind::Number => !self.text(expression.span).contains(['.', ',', '-']),
            _ if depth > 8 => false,
            ExpressionKind::Parenthesized(inner) => self.is_natural(self.node(inner), depth + 1),
            ExpressionKind::Chain(first) => {
                self.is_natural(self.node(first), depth + 1)
                    && self.tree.links(first).all(|(operator, operand)| {
                        !matches!(operator, Operator::Subtract | Operator::Divide)
                            && self.is_natural(operand, depth + 1)
                    })
            }
            _ => false,
        }
    }

    fn is_written_fraction(&mut self, mut exponent: &'a Expression) -> bool {
        while let ExpressionKind::Parenthesized(inner)
        | ExpressionKind::Unary(UnaryOperator::Negate, inner) = exponent.kind
        {
            exponent = self.node(inner);
        }
        if let Some(value) = self.decimal_value(exponent) {
            return value.has_fraction();
        }
        let fraction = self.text(exponent.span).split_once('.').map_or("", |(_, digits)| digits);
        matches!(exponent.kind, ExpressionKind::Number) && fraction.contains(|digit| digit != '0')
    }
}
