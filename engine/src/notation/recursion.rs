//! Finds a variable that a function's own recursive call overwrites, because it is not `auto`.

use rustc_hash::FxHashMap;

use super::translator::Translator;
use crate::diagnostic::{Diagnostic, Message, Severity};
use crate::nesting::descend;
use crate::syntax::tree::{
    Definition, Expression, ExpressionKind, List, LocalKind, Statement, StatementKind,
};
use crate::syntax::{AutoPlace, Item, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// It is a local, or is read before it is assigned, so sharing it is meant.
    Safe,
    /// It was assigned when this many recursive calls had been passed.
    Assigned(u32),
}

/// Follows a function's body in the order in which it runs.
struct Flow<'a, 'r> {
    translator: &'r Translator<'a>,
    function: &'a str,
    variables: FxHashMap<&'a str, Use>,
    calls: u32,
    overwritten: Vec<Span>,
}

impl Translator<'_> {
    pub fn recursion_hints(&self) -> Vec<Diagnostic> {
        let hint = |item: &Item| match item {
            Item::Definition { definition: Some(definition), .. } => {
                self.recursion_hint(definition)
            }
            _ => None,
        };
        self.parsed.items.iter().filter_map(hint).collect()
    }

    fn recursion_hint(&self, definition: &Definition) -> Option<Diagnostic> {
        let locals = definition.parameters.iter().chain(&definition.auto_variables);
        let locals = locals.filter(|local| local.kind == LocalKind::Variable);
        let variables = locals.map(|local| (self.text(local.name), Use::Safe)).collect();
        let function = self.text(definition.name);
        let mut flow =
            Flow { translator: self, function, variables, calls: 0, overwritten: Vec::new() };
        flow.statements(definition.body?);
        let first = *flow.overwritten.first()?;
        let names =
            flow.overwritten.iter().map(|&span| self.text(span)).collect::<Vec<&str>>().join(", ");

        let source = &self.parsed.source;
        let fix = AutoPlace::of(definition, source).fix(source, &names);
        let cause = format!(
            "{function} calls itself, and that call overwrites {names}, as only auto variables are a call's own"
        );
        Some(Message::runtime(cause).fix([fix]).at(source.locate(first), Severity::Hint))
    }
}

impl<'a> Flow<'a, '_> {
    fn statements(&mut self, list: List<Statement>) {
        self.translator.tree.statements.iter(list).for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        let tree = self.translator.tree;
        let mut evaluate = |id| self.expression(&tree.expressions[id]);
        match statement.kind {
            StatementKind::Expression(value) => evaluate(value),
            StatementKind::Print(items) | StatementKind::Stream(items) => self.expressions(items),
            StatementKind::Return(Some(value)) => {
                // The calls in a `return` cannot harm the statements after it.
                let calls = self.calls;
                self.expression(&tree.expressions[value]);
                self.calls = calls;
            }
            StatementKind::Block(list) => descend(|| self.statements(list)),
            StatementKind::If(branches) => {
                evaluate(branches.condition);
                let before = self.calls;
                descend(|| self.statement(&tree.statements[branches.then]));
                let after_then = std::mem::replace(&mut self.calls, before);
                branches
                    .otherwise
                    .into_iter()
                    .for_each(|id| descend(|| self.statement(&tree.statements[id])));
                self.calls = self.calls.max(after_then);
            }
            StatementKind::Loop(parts) => {
                [parts.start, parts.condition].into_iter().flatten().for_each(evaluate);
                descend(|| self.statement(&tree.statements[parts.body]));
                [parts.step, parts.condition]
                    .into_iter()
                    .flatten()
                    .for_each(|id| self.expression(&tree.expressions[id]));
            }
            _ => {}
        }
    }

    fn expressions(&mut self, list: List<Expression>) {
        descend(|| {
            self.translator.tree.expressions.iter(list).for_each(|item| self.expression(item))
        });
    }

    fn expression(&mut self, expression: &Expression) {
        let translator = self.translator;
        match expression.kind {
            ExpressionKind::Variable => {
                let usage =
                    self.variables.entry(translator.text(expression.span)).or_insert(Use::Safe);
                if matches!(*usage, Use::Assigned(calls) if calls < self.calls) {
                    *usage = Use::Safe;
                    self.overwritten.push(expression.span);
                }
            }
            ExpressionKind::Assignment(assignment) => {
                let place = translator.node(assignment.place);
                descend(|| self.expression(translator.node(assignment.value)));
                if assignment.operator.is_some() || !matches!(place.kind, ExpressionKind::Variable)
                {
                    return self.expression(place);
                }
                let assigned = Use::Assigned(self.calls);
                let usage = self.variables.entry(translator.text(place.span)).or_insert(assigned);
                if *usage != Use::Safe {
                    *usage = assigned;
                }
            }
            ExpressionKind::Call(call) => {
                self.expressions(call.arguments);
                self.calls += u32::from(translator.text(call.name) == self.function);
            }
            ExpressionKind::Chain(first) => self.expressions(Some(first)),
            ExpressionKind::Element { index: inner, .. }
            | ExpressionKind::Parenthesized(inner)
            | ExpressionKind::Unary(_, inner)
            | ExpressionKind::Step(_, inner)
            | ExpressionKind::Everyday(_, inner) => {
                descend(|| self.expression(translator.node(inner)))
            }
            _ => {}
        }
    }
}
