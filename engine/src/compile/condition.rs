//! Compiles conditions to jumps, without working out a 0 or 1 on the way.

use super::bytecode::{Instruction, Register};
use super::{Compiler, Jumps};
use crate::nesting::descend;
use crate::syntax::Span;
use crate::syntax::tree::{Expression, ExpressionKind, Operator, UnaryOperator};

type Link = (Operator, Expression);

impl Compiler<'_> {
    /// Jumps if the truth of a statement's condition is `truth`, and else falls through.
    pub(super) fn condition(&mut self, condition: &Expression, truth: bool, jumps: &mut Jumps) {
        self.watch_condition(condition);
        self.branch(condition, truth, jumps);
    }

    fn branch(&mut self, condition: &Expression, truth: bool, jumps: &mut Jumps) {
        match &condition.kind {
            ExpressionKind::Parenthesized(inner) => descend(|| self.branch(inner, truth, jumps)),
            ExpressionKind::Unary(UnaryOperator::Not, inner) => {
                descend(|| self.branch(inner, !truth, jumps))
            }
            ExpressionKind::Chain(chain) => {
                descend(|| self.branch_on_chain(&chain.first, &chain.links, truth, jumps))
            }
            _ => {
                let source = self.scoped(|compiler| compiler.value(condition));
                self.jump_on(source, truth, condition.span, jumps);
            }
        }
    }

    pub(super) fn jump_on(&mut self, source: Register, truth: bool, span: Span, jumps: &mut Jumps) {
        self.emit_jump(Instruction::JumpOn { truth, source, to: 0 }, span, jumps);
        self.trace(span);
    }

    /// A chain's operators come in falling precedence, so its last one decides its form.
    fn branch_on_chain(
        &mut self,
        first: &Expression,
        links: &[Link],
        truth: bool,
        jumps: &mut Jumps,
    ) {
        let Some(((operator, last), head)) = links.split_last() else {
            return self.branch(first, truth, jumps);
        };
        let span = first.span.to(last.span);
        match *operator {
            Operator::Compare(relation) => self.scoped(|compiler| {
                let (left, right) = compiler.operands(first, head, last);
                compiler.watch_operator(*operator, first, head.is_empty(), (left, right), span);
                let relation = if truth { relation } else { relation.negated() };
                compiler.emit_jump(
                    Instruction::JumpIf { relation, left, right, to: 0 },
                    span,
                    jumps,
                );
                compiler.trace(span);
            }),
            Operator::And | Operator::Or if self.target.rules.evaluation.short_circuits => {
                // One term with this truth settles the whole: true for `||`, false for `&&`.
                let decisive = *operator == Operator::Or;
                let split =
                    head.iter().position(|(other, _)| other == operator).unwrap_or(head.len());
                let mut past_the_rest = Jumps::default();
                let settled = if decisive == truth { &mut *jumps } else { &mut past_the_rest };
                self.branch_on_chain(first, &head[..split], decisive, settled);
                for (_, term) in &head[split..] {
                    self.branch(term, decisive, settled);
                }
                self.branch(last, truth, jumps);
                self.land(past_the_rest);
            }
            _ => {
                let source = self.free_temporary();
                self.chain_into(first, links, source);
                self.jump_on(source, truth, span, jumps);
            }
        }
    }

    /// Leaves the value of `left && right` or `left || right` in the temporary `result`, which is
    /// the first free one. Like GNU bc's, a false `&&` is the zero that made it so, with its scale.
    pub(super) fn short_circuit(
        &mut self,
        operator: Operator,
        left: Register,
        right: &Expression,
        result: Register,
    ) {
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
            self.land(std::mem::replace(&mut settled, to_end));
        }
        self.emit(Instruction::Move { target: result, source: Register::ONE }, span);
        self.land(settled);
    }
}
