//! Statements: what each prints, and how kinds come through branches and loops.

use std::sync::Arc;

use super::kind::Sort;
use super::scope::{Binding, Names};
use super::translator::{Replacement, Translated, Translator};
use super::value::{Bc, Value};
use crate::analysis::Name;
use crate::diagnostic::Message;
use crate::nesting::descend;
use crate::syntax::tree::{
    Expression, ExpressionId, ExpressionKind, If, List, Loop, Statement, StatementKind,
};
use crate::syntax::{Form, Item, Kind as Token, Operator, Span, UnaryOperator, lexemes};

/// Each such loop doubles the work of those inside it.
const MOST_REPEATS: usize = 8;

impl<'a> Translator<'a> {
    pub fn program(&mut self) -> Translated<()> {
        let items = &self.parsed.items;
        let is_alone = items.iter().filter(|item| matches!(item, Item::Statement(_))).count() == 1;
        for item in items {
            self.reads.clear();
            self.writes.clear();
            match item {
                &Item::Statement(id) => {
                    let statement = &self.tree.statements[id];
                    if let (true, StatementKind::Expression(id)) = (is_alone, statement.kind) {
                        self.check_leading_minus(self.node(id))?;
                    }
                    self.statement(statement)?
                }
                Item::Definition { definition: Some(definition), .. } => {
                    self.definition(definition)?
                }
                _ => {}
            }
            if self.is_following() {
                self.replacements.clear();
            }
        }
        Ok(())
    }

    /// Below a result, `-5` is bc and runs as it is. `-15%` is not, and has two readings.
    fn check_leading_minus(&mut self, expression: &'a Expression) -> Translated<()> {
        let (span, (first, minus)) = (expression.span, self.token_at(expression.span.start));
        if !self.scope.follows_result
            || self.is_following()
            || expression.has_effects
            || first != Token::Operator(Operator::Subtract)
            || self.text(span).contains('^')
        {
            return Ok(());
        }
        let mut operand = expression;
        while let ExpressionKind::Chain(inner)
        | ExpressionKind::Unary(UnaryOperator::Negate, inner) = operand.kind
        {
            operand = self.node(inner);
        }
        let going_on = [(Span { end: self.token_at(minus.end).1.start, ..minus }, "last - ")];
        if matches!(operand.kind, ExpressionKind::Everyday(Form::Percent, _)) {
            return self.ask(span, [&going_on, &[(span.before(), "("), (span.after(), ")")]]);
        }
        // `-$20` and `-5 km` are amounts, as in a list of them.
        if matches!(operand.kind, ExpressionKind::Everyday(Form::Currency | Form::Unit, _)) {
            return Ok(());
        }
        let cause =
            format!("{} is a new calculation, not a subtraction from the last", self.quote(span));
        self.doubt(span, Message::runtime(cause).fix([self.fix(&going_on)]));
        Ok(())
    }

    /// `6#100` is 6.
    pub fn hint_at_comments(&mut self) {
        let text = self.source.as_bytes();
        let end = self.source.rfind('#').unwrap_or_default();
        let tokens =
            lexemes(text, 0, self.parsed.grammar).take_while(|(_, span)| span.start <= end);
        for (_, comment) in
            tokens.filter(|(kind, span)| *kind == Token::LineComment && span.start > 0)
        {
            let goes_on = text.get(comment.start + 1).is_some_and(u8::is_ascii_alphanumeric);
            if text[comment.start - 1].is_ascii_digit() && goes_on {
                let span = Span::new(comment.start, comment.end);
                let cause = format!("`#` begins a comment, so {} is left out", self.quote(span));
                let hint =
                    "write an operator in its place, or a space before it; hexadecimal is 0xFF";
                self.doubt(span, Message::runtime(cause).hint(hint));
            }
        }
    }

    pub fn statements(&mut self, list: List<Statement>) -> Translated<()> {
        self.tree.statements.iter(list).try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Translated<()> {
        descend(|| match statement.kind {
            StatementKind::Expression(id) => self.expression_statement(self.node(id)),
            StatementKind::Return(Some(id)) => {
                let value = self.whole(id)?;
                self.returns.iter_mut().for_each(|returns| returns.push(value.clone()));
                Ok(())
            }
            StatementKind::Print(items) | StatementKind::Stream(items) => {
                self.effects += 1;
                self.tree.expressions.iter(items).try_for_each(|item| {
                    let value = self.expression(item)?;
                    let is_number = !matches!(item.kind, ExpressionKind::Text(_));
                    if is_number {
                        self.set_last(Binding { kind: value.kind.clone(), ..Binding::default() });
                    }
                    self.replace(item.span, value, is_number);
                    Ok(())
                })
            }
            StatementKind::Text(_) => {
                self.effects += 1;
                Ok(())
            }
            StatementKind::Block(list) => self.statements(list),
            StatementKind::If(branches) => self.branches(branches, statement.span),
            StatementKind::Loop(parts) => self.turns(parts, statement.span),
            _ => Ok(()),
        })
    }

    pub fn replace(&mut self, typed: Span, value: Value, is_printed: bool) {
        self.replacements.push(Replacement {
            typed,
            around: Default::default(),
            value,
            is_printed,
        });
    }

    /// An expression that is part of no other, and is not printed. Its bc is not in the result.
    pub fn whole(&mut self, id: ExpressionId) -> Translated {
        let value = self.value(id)?;
        let known = Value {
            kind: value.kind.clone(),
            constant: value.constant.clone(),
            ..Value::new(Bc::default(), value.span)
        };
        self.replace(value.span, value, false);
        Ok(known)
    }

    fn expression_statement(&mut self, expression: &'a Expression) -> Translated<()> {
        if let ExpressionKind::Assignment(assignment) = expression.kind
            && let ExpressionKind::Call(head) = self.node(assignment.place).kind
        {
            return self.definition_as_in_maths(head, assignment, expression.span);
        }
        if let ExpressionKind::Everyday(Form::Solve, first) = expression.kind {
            return self.solve(first, expression.span);
        }
        if !expression.only_assigns {
            return self.amount(expression);
        }
        let value = self.expression(expression)?;
        self.replace(expression.span, value, false);
        self.scope.follows_result = false;
        Ok(())
    }

    fn nested(&mut self, walk: impl FnOnce(&mut Self) -> Translated<()>) -> Translated<()> {
        self.depth += 1;
        let result = walk(self);
        self.depth -= 1;
        result
    }

    fn branches(&mut self, branches: If, span: Span) -> Translated<()> {
        self.whole(branches.condition)?;
        let (nodes, before, first_write) =
            (&self.tree.statements, self.scope.names.clone(), self.writes.len());
        self.nested(|walk| walk.statement(&nodes[branches.then]))?;
        let after_then = std::mem::replace(&mut self.scope.names, before);
        self.nested(|walk| branches.otherwise.map_or(Ok(()), |id| walk.statement(&nodes[id])))?;
        self.merge(&after_then, first_write, span, "on which branch runs").map(drop)
    }

    fn turns(&mut self, parts: Loop, span: Span) -> Translated<()> {
        parts.start.map(|start| self.whole(start)).transpose()?;
        // A later turn may read the loop's numerals in another base.
        if self.last_base_change.is_some_and(|at| at > span.start as usize) {
            self.scope.input_base = None;
        }
        let (first_write, first_replacement) = (self.writes.len(), self.replacements.len());
        let turn = |walk: &mut Self| {
            let before = walk.scope.names.clone();
            walk.replacements.truncate(first_replacement);
            walk.nested(|walk| {
                parts.condition.map(|condition| walk.whole(condition)).transpose()?;
                walk.statement(&walk.tree.statements[parts.body])?;
                parts.step.map_or(Ok(()), |step| walk.whole(step).map(drop))
            })?;
            walk.merge(&before, first_write, span, "on how many turns the loop has made")
        };
        if !turn(self)? {
            return Ok(());
        }
        // The first turn counted on a kind or a value that later turns do not start with.
        if self.repeats == MOST_REPEATS {
            return self.refuse(span, "too many nested loops change a variable's kind");
        }
        self.repeats += 1;
        let result = turn(self);
        self.repeats -= 1;
        result.map(drop)
    }

    /// Joins the present names with `other`, where either may be what a run leaves. Returns whether
    /// `other` knew something of a name that is now no longer so.
    fn merge(
        &mut self,
        other: &Names,
        first_write: usize,
        span: Span,
        doubt: &str,
    ) -> Translated<bool> {
        let mut written: Vec<Name> = self.writes.split_off(first_write);
        written.sort_by(|one, other| {
            (&one.word, one.kind as u8).cmp(&(&other.word, other.kind as u8))
        });
        written.dedup();
        let mut has_changed = false;
        for name in &written {
            let own = self.scope.names.get(name).cloned();
            let sides = [own.as_ref(), other.get(name)];
            // 0 goes with any kind, and so does a variable that is not set.
            let is_open = |it: &&Arc<Binding>| {
                it.kind.is_plain() && it.constant.as_ref().is_some_and(|it| *it == 0)
            };
            let mut kinds =
                sides.into_iter().flatten().filter(|it| !is_open(it)).map(|it| &it.kind);
            let kind = match (kinds.next(), kinds.next()) {
                (Some(one), Some(other))
                    if one.sort != other.sort && (&*name.word == "last" || self.is_following()) =>
                {
                    Sort::Plain.into()
                }
                (Some(one), Some(other)) if one.sort != other.sort => {
                    let (one, other) = (one.sort.described(), other.sort.described());
                    let cause = format!("{name} is {other} or {one}, depending {doubt}");
                    return Err(self.refusal(
                        span,
                        Message::syntax(cause).hint("give it one kind, or use another name"),
                    ));
                }
                (kind, _) => kind.cloned().unwrap_or_default(),
            };
            has_changed |= &*name.word != "last"
                && !kind.is_plain()
                && sides[1].is_none_or(|it| it.kind != kind || it.constant.is_some());
            let capitalised = sides.into_iter().flatten().find_map(|it| it.capitalised.clone());
            self.scope.names.insert_mut(
                name.clone(),
                Arc::new(Binding { kind, capitalised, ..Binding::default() }),
            );
        }
        self.writes.append(&mut written);
        Ok(has_changed)
    }
}
