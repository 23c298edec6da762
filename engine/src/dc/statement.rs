//! Statements, as dc commands.

use super::{Emit, Emitter};
use crate::nesting::descend;
use crate::syntax::tree::{
    Expression, ExpressionId, ExpressionKind, If, List, Loop, Statement, StatementKind,
};
use crate::syntax::unescape;

impl Emitter<'_> {
    pub(super) fn statements(&mut self, list: List<Statement>) -> Emit {
        self.tree.statements.iter(list).try_for_each(|statement| self.statement(statement))
    }

    pub(super) fn statement(&mut self, statement: &Statement) -> Emit {
        match statement.kind {
            StatementKind::Expression(expression) => {
                self.expression_statement(self.node(expression))?
            }
            StatementKind::Text(text) => {
                self.text(&text.content(self.source.slice(statement.span)))
            }
            StatementKind::Print(items) => {
                self.tree.expressions.iter(items).try_for_each(|item| self.print(item))?
            }
            StatementKind::Stream(_) => {
                return Err(self.refuse("the statement", statement.span));
            }
            StatementKind::Block(statements) => descend(|| self.statements(statements))?,
            StatementKind::If(branches) => descend(|| self.if_statement(branches))?,
            StatementKind::Loop(repeated) => descend(|| self.loop_statement(repeated))?,
            StatementKind::Break | StatementKind::Continue => {
                let (step, end) = self.loops.last().copied().unwrap_or_default();
                let unreached = self.fresh_index();
                let to = if matches!(statement.kind, StatementKind::Break) { end } else { step };
                self.jump(to, unreached);
            }
            StatementKind::Return(value) => {
                match value {
                    Some(value) => self.expression(self.node(value))?,
                    None => self.code(0),
                }
                let unreached = self.fresh_index();
                self.end_block("L9x", Some(unreached));
            }
            StatementKind::Halt => self.code("1s8l!x"),
            StatementKind::Empty => {}
        }
        Ok(())
    }

    fn expression_statement(&mut self, expression: &Expression) -> Emit {
        let is_void = matches!(&expression.kind, ExpressionKind::Call(call) if self.void_functions.contains(self.source.slice(call.name)));
        self.expression(expression)?;
        self.code(match !expression.only_assigns && !is_void {
            false => "s1",
            true if self.rules.evaluation.silent_results => "s6",
            true => "ps6",
        });
        Ok(())
    }

    fn print(&mut self, item: &Expression) -> Emit {
        let is_line_print = self.rules.grammar.line_print;
        if let ExpressionKind::Text(text) = &item.kind {
            let text = text.content(self.source.slice(item.span)).into_owned();
            self.text(&if is_line_print {
                text
            } else {
                unescape(&text, self.rules.printing.keeps_unknown_escapes)
            });
            return Ok(());
        }
        self.expression(item)?;
        self.code(if is_line_print { "ps6" } else { "dns6" });
        Ok(())
    }

    /// A bracket cannot stand alone in a dc string, so it is printed by its code.
    pub(super) fn text(&mut self, text: &[u8]) {
        for piece in text.split_inclusive(|byte| matches!(byte, b'[' | b']')) {
            let (plain, bracket) = match piece {
                [plain @ .., bracket @ (b'[' | b']')] => (plain, Some(bracket)),
                plain => (plain, None),
            };
            self.block.extend([b"[", plain, b"]P "].concat());
            if let Some(bracket) = bracket {
                self.code(format_args!("{bracket}P"));
            }
        }
    }

    fn discard(&mut self, expression: Option<ExpressionId>) -> Emit {
        if let Some(expression) = expression {
            self.expression(self.node(expression))?;
            self.code("s1");
        }
        Ok(())
    }

    fn if_statement(&mut self, branches: If) -> Emit {
        let mut end = self.fresh_index();
        self.expression(self.node(branches.condition))?;
        self.continue_if(true, end);
        self.statement(&self.tree.statements[branches.then])?;
        if let Some(otherwise) = branches.otherwise {
            let start = std::mem::replace(&mut end, self.fresh_index());
            self.jump(end, start);
            self.statement(&self.tree.statements[otherwise])?;
        }
        self.jump(end, end);
        Ok(())
    }

    fn loop_statement(&mut self, repeated: Loop) -> Emit {
        let (test, step, end) = (self.fresh_index(), self.fresh_index(), self.fresh_index());
        self.discard(repeated.start)?;
        self.jump(test, test);
        if let Some(condition) = repeated.condition {
            self.expression(self.node(condition))?;
            self.continue_if(true, end);
        }
        self.loops.push((step, end));
        self.statement(&self.tree.statements[repeated.body])?;
        self.loops.pop();
        self.jump(step, step);
        self.discard(repeated.step)?;
        self.jump(test, end);
        Ok(())
    }
}
