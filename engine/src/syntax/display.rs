//! Writes a syntax tree with its structure in parentheses, for sbase's `-d`.

use super::operator::{Operator, UnaryOperator};
use super::parser::{Item, Parser};
use super::source::{Source, Span};
use super::tree::{Definition, Expression, ExpressionKind, Statement, StatementKind, Tree};
use crate::diagnostic::{Message, Severity};
use crate::nesting::descend;

/// Reports the structure of a statement or a definition.
#[cold]
pub(crate) fn show_parse(item: &Item, parser: &mut Parser<'_>) {
    let (tree, source) = (&parser.tree, &parser.reader.source);
    let mut writer = TreeText { source, tree, text: String::new() };
    let span = match item {
        &Item::Statement(id) => {
            writer.statement(&tree.statements[id]);
            tree.statements[id].span
        }
        Item::Definition { definition: Some(definition), .. } => {
            writer.list("define", |writer| writer.definition(definition));
            definition.span
        }
        _ => return,
    };
    let message = Message::syntax(writer.text.trim_start());
    parser.host.report(&message.at(source.locate(span), Severity::Parse));
}

struct TreeText<'a> {
    source: &'a Source,
    tree: &'a Tree,
    text: String,
}

impl TreeText<'_> {
    fn definition(&mut self, definition: &Definition) {
        let Definition { name, parameters, auto_variables, body, .. } = definition;
        self.word(*name);
        for (head, locals) in [("parameters", parameters), ("auto", auto_variables)] {
            self.list(head, |text| locals.iter().for_each(|local| text.word(local.name)));
        }
        self.tree.statements.iter(body.flatten()).for_each(|statement| self.statement(statement));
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
        let Tree { expressions, statements } = self.tree;
        let keyword = self.source.excerpt(statement.span);
        match statement.kind {
            StatementKind::Expression(expression) => self.expression(&expressions[expression]),
            StatementKind::Print(items)
            | StatementKind::Stream(items)
            | StatementKind::Return(items) => self.apply(&keyword, expressions.iter(items)),
            StatementKind::Block(list) => self.list("block", |text| {
                statements.iter(list).for_each(|statement| text.statement(statement))
            }),
            StatementKind::If(branches) => self.list(&keyword, |text| {
                text.expression(&expressions[branches.condition]);
                for branch in [Some(branches.then), branches.otherwise].into_iter().flatten() {
                    text.statement(&statements[branch]);
                }
            }),
            StatementKind::Loop(parts) => self.list(&keyword, |text| {
                for clause in [parts.start, parts.condition, parts.step].into_iter().flatten() {
                    text.expression(&expressions[clause]);
                }
                text.statement(&statements[parts.body]);
            }),
            _ => self.word(statement.span),
        }
    }

    fn expression(&mut self, expression: &Expression) {
        let (tree, nodes) = (self.tree, &self.tree.expressions);
        match expression.kind {
            ExpressionKind::Element { array, index } => {
                self.apply(&format!("{}[]", self.source.excerpt(array)), [&nodes[index]])
            }
            ExpressionKind::Parenthesized(inner) => descend(|| self.expression(&nodes[inner])),
            ExpressionKind::Unary(UnaryOperator::Negate, inner) => self.apply("-", [&nodes[inner]]),
            ExpressionKind::Unary(UnaryOperator::Not, inner) => self.apply("!", [&nodes[inner]]),
            ExpressionKind::Unary(UnaryOperator::Truncate, inner) => {
                self.apply("$", [&nodes[inner]])
            }
            ExpressionKind::Chain(first) => {
                let symbols: Vec<&str> = tree.links(first).map(|link| link.0.symbol()).collect();
                symbols.into_iter().rev().for_each(|symbol| self.text.extend([" (", symbol]));
                descend(|| self.expression(&nodes[first]));
                for (_, operand) in tree.links(first) {
                    descend(|| self.expression(operand));
                    self.text.push(')');
                }
            }
            ExpressionKind::Assignment(assignment) => {
                let head = format!("{}=", assignment.operator.map_or("", Operator::symbol));
                self.apply(&head, [&nodes[assignment.place], &nodes[assignment.value]]);
            }
            ExpressionKind::Step(step, place) => {
                let when = if step.is_prefix { "pre" } else { "post" };
                self.apply(&format!("{when}{}", step.operator.symbol().repeat(2)), [&nodes[place]]);
            }
            ExpressionKind::Call(call) => self.apply(
                &format!("{}()", self.source.excerpt(call.name)),
                nodes.iter(call.arguments),
            ),
            _ => self.word(expression.span),
        }
    }
}
