//! Writes a syntax tree with its structure in parentheses, for sbase's `-d`.

use super::tree::{
    Definition, Expression, ExpressionKind, Operator, Relation, Statement, StatementKind,
    UnaryOperator,
};
use super::{Source, Span};
use crate::nesting::descend;

pub(crate) struct TreeText<'a> {
    source: &'a Source,
    text: String,
}

impl<'a> TreeText<'a> {
    pub fn of_statement(statement: &Statement, source: &'a Source) -> String {
        let mut tree = Self { source, text: String::new() };
        tree.statement(statement);
        tree.text.trim_start().to_owned()
    }

    pub fn of_definition(definition: &Definition, source: &'a Source) -> String {
        let mut tree = Self { source, text: String::new() };
        tree.list("define", |tree| {
            tree.word(definition.name);
            for (head, locals) in
                [("parameters", &definition.parameters), ("auto", &definition.auto_variables)]
            {
                tree.list(head, |tree| locals.iter().for_each(|local| tree.word(local.name)));
            }
            definition.body.iter().flatten().for_each(|statement| tree.statement(statement));
        });
        tree.text.trim_start().to_owned()
    }

    fn word(&mut self, span: Span) {
        self.text.push(' ');
        self.text.push_str(&self.source.excerpt(span));
    }

    fn list(&mut self, head: &str, items: impl FnOnce(&mut Self)) {
        self.text.push_str(" (");
        self.text.push_str(head);
        descend(|| items(self));
        self.text.push(')');
    }

    fn apply<'e>(&mut self, head: &str, operands: impl IntoIterator<Item = &'e Expression>) {
        self.list(head, |tree| operands.into_iter().for_each(|operand| tree.expression(operand)));
    }

    fn statement(&mut self, statement: &Statement) {
        let keyword = self.source.excerpt(statement.span);
        match &statement.kind {
            StatementKind::Expression(expression) => self.expression(expression),
            StatementKind::Print(items) | StatementKind::Stream(items) => {
                self.apply(&keyword, items)
            }
            StatementKind::Return(value) => self.apply(&keyword, value),
            StatementKind::Block(statements) => {
                self.list("block", |tree| {
                    statements.iter().for_each(|statement| tree.statement(statement))
                });
            }
            StatementKind::If(branches) => self.list(&keyword, |tree| {
                tree.expression(&branches.condition);
                [&branches.then]
                    .into_iter()
                    .chain(&branches.otherwise)
                    .for_each(|branch| tree.statement(branch));
            }),
            StatementKind::Loop(repeated) => self.list(&keyword, |tree| {
                [&repeated.start, &repeated.condition, &repeated.step]
                    .into_iter()
                    .flatten()
                    .for_each(|clause| tree.expression(clause));
                tree.statement(&repeated.body);
            }),
            _ => self.word(statement.span),
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match &expression.kind {
            ExpressionKind::Element(element) => {
                self.apply(&format!("{}[]", self.source.excerpt(element.array)), [&element.index])
            }
            ExpressionKind::Parenthesized(inner) => descend(|| self.expression(inner)),
            ExpressionKind::Unary(UnaryOperator::Negate, inner) => self.apply("-", [&**inner]),
            ExpressionKind::Unary(UnaryOperator::Not, inner) => self.apply("!", [&**inner]),
            ExpressionKind::Unary(UnaryOperator::Truncate, inner) => self.apply("$", [&**inner]),
            ExpressionKind::Chain(chain) => {
                for (operator, _) in chain.links.iter().rev() {
                    self.text.extend([" (", symbol(*operator)]);
                }
                descend(|| self.expression(&chain.first));
                for (_, operand) in &chain.links {
                    descend(|| self.expression(operand));
                    self.text.push(')');
                }
            }
            ExpressionKind::Assignment(assignment) => {
                let head = format!("{}=", assignment.operator.map_or("", symbol));
                self.apply(&head, [&assignment.place, &assignment.value]);
            }
            ExpressionKind::Step(step, place) => {
                let when = if step.is_prefix { "pre" } else { "post" };
                self.apply(&format!("{when}{}", symbol(step.operator).repeat(2)), [&**place]);
            }
            ExpressionKind::Call(call) => {
                self.apply(&format!("{}()", self.source.excerpt(call.name)), &call.arguments)
            }
            _ => self.word(expression.span),
        }
    }
}

fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Divide => "/",
        Operator::Remainder => "%",
        Operator::Power => "^",
        Operator::Places => "@",
        Operator::ShiftLeft => "<<",
        Operator::ShiftRight => ">>",
        Operator::Compare(Relation::Less) => "<",
        Operator::Compare(Relation::LessOrEqual) => "<=",
        Operator::Compare(Relation::Equal) => "==",
        Operator::Compare(Relation::NotEqual) => "!=",
        Operator::Compare(Relation::GreaterOrEqual) => ">=",
        Operator::Compare(Relation::Greater) => ">",
        Operator::And => "&&",
        Operator::Or => "||",
    }
}
