//! `solve LEFT = RIGHT`, with the clauses that may follow it.

use crate::dialect::Everyday;
use crate::syntax::arena::ListBuilder;
use crate::syntax::parser::{Parse, Parser};
use crate::syntax::token::{Form, Kind};
use crate::syntax::tree::{ExpressionId, ExpressionKind};

impl Parser<'_> {
    /// Whether the token that was peeked is the word `solve`, and not a name of the person's.
    pub(super) fn is_at_solve(&self) -> bool {
        let next = self.token_after(self.here());
        self.text(self.here()).eq_ignore_ascii_case(b"solve")
            && self.depth == 0
            && self.here().end < next.span.start
            && (next.kind.starts_expression() || self.is_operand(next))
            && !self.vocabulary.is_variable("solve")
            && !self.vocabulary.is_function("solve")
    }

    /// Each clause is a word, or `=`, and an expression. They are a list under the statement's node.
    pub(super) fn equation(&mut self) -> Parse<ExpressionId> {
        let (start, outside) = (self.advance(), self.grammar.everyday);
        self.grammar.everyday = outside.map(|it| Everyday { is_in_equation: true, ..it });
        let mut clauses = ListBuilder::EMPTY;
        let mut read = |parser: &mut Self| {
            let mut word = start;
            loop {
                let operand = parser.expression()?;
                let clause = parser.node(ExpressionKind::Everyday(Form::Clause, operand), word);
                parser.tree.expressions.append(&mut clauses, clause);
                if parser.peek()? != Kind::Everyday(Form::Clause) {
                    return Ok(clauses.first.unwrap_or(clause));
                }
                word = parser.advance();
            }
        };
        let first: Parse<ExpressionId> = read(self);
        self.grammar.everyday = outside;
        Ok(self.node(ExpressionKind::Everyday(Form::Solve, first?), start))
    }
}
