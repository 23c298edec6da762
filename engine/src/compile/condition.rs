//! Compiles conditions directly to jumps, without computing a 0 or 1.

use super::{Compiler, Jumps, Link};
use crate::bytecode::{Instruction, Register};
use crate::nesting::descend;
use crate::syntax::tree::{Expression, ExpressionId, ExpressionKind};
use crate::syntax::{Operator, Span, UnaryOperator};

impl Compiler<'_, '_> {
    /// Jumps if `(condition != 0) == truth`, and otherwise falls through.
    pub(super) fn condition(&mut self, condition: &Expression, truth: bool, jumps: &mut Jumps) {
        self.watch_condition(condition);
        self.branch(condition, truth, jumps);
    }

    fn branch(&mut self, condition: &Expression, truth: bool, jumps: &mut Jumps) {
        let short_circuits = self.target.rules.evaluation.short_circuits;
        match condition.kind {
            ExpressionKind::Parenthesized(inner) => {
                return descend(|| self.branch(self.node(inner), truth, jumps));
            }
            ExpressionKind::Unary(UnaryOperator::Not, inner) => {
                return descend(|| self.branch(self.node(inner), !truth, jumps));
            }
            ExpressionKind::Chain(first) => match self.tree.links(first).next() {
                Some((Operator::Compare(_), _)) => {
                    return self
                        .scoped(|compiler| compiler.branch_on_comparison(first, truth, jumps));
                }
                Some((Operator::And | Operator::Or, _)) if short_circuits => {
                    return descend(|| self.branch_on_terms(first, truth, jumps));
                }
                _ => {}
            },
            _ => {}
        }
        let source = self.scoped(|compiler| compiler.value(condition));
        self.jump_on(source, truth, condition.span, jumps);
    }

    fn jump_on(&mut self, source: Register, truth: bool, span: Span, jumps: &mut Jumps) {
        self.emit_jump(|to| Instruction::JumpOn { truth, source, to }, span, jumps);
        self.trace(span);
    }

    fn branch_on_comparison(&mut self, first: ExpressionId, truth: bool, jumps: &mut Jumps) {
        let Some(last) = self.chain_head(first) else { return };
        let Operator::Compare(relation) = last.operator else { return };
        let (left, right) = (last.left, self.value(last.right));
        self.watch_operator(&last, right);
        let relation = if truth { relation } else { relation.negated() };
        self.emit_jump(|to| Instruction::JumpIf { relation, left, right, to }, last.span, jumps);
        self.trace(last.span);
    }

    /// For a chain of `&&` or of `||`.
    fn branch_on_terms(&mut self, first: ExpressionId, truth: bool, jumps: &mut Jumps) {
        // One term with this value decides the result: true for `||`, false for `&&`.
        let decisive = matches!(self.tree.links(first).next(), Some((Operator::Or, _)));
        let (mut term, mut past_the_rest) = (self.node(first), Jumps::default());
        for (_, next) in self.tree.links(first) {
            let settled = if decisive == truth { &mut *jumps } else { &mut past_the_rest };
            self.branch(std::mem::replace(&mut term, next), decisive, settled);
        }
        self.branch(term, truth, jumps);
        self.patch(past_the_rest);
    }

    /// Leaves the value of `left && right` or `left || right` in the temporary `result`, which is
    /// the first free one. As in GNU bc, a false `&&` gives its zero operand, with that operand's
    /// scale.
    pub(super) fn short_circuit(&mut self, link: &Link<'_>, result: Register) {
        let &Link { left, operator, right, .. } = link;
        let span = right.span;
        let decisive = operator == Operator::Or;
        let mut settled = Jumps::default();
        self.emit(Instruction::Move { target: result, source: left }, span);
        self.jump_on(result, decisive, span, &mut settled);
        self.value_into(right, result);
        self.jump_on(result, decisive, span, &mut settled);
        if decisive {
            self.emit(Instruction::Move { target: result, source: Register::ZERO }, span);
            let to_end = self.jump(span);
            self.patch(std::mem::replace(&mut settled, to_end));
        }
        self.emit(Instruction::Move { target: result, source: Register::ONE }, span);
        self.patch(settled);
    }
}
