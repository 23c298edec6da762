//! Statements, as dc commands.

use super::{Emit, Emitter, refuse};
use crate::nesting::descend;
use crate::syntax::Source;
use crate::syntax::tree::{Expression, ExpressionKind, If, Loop, Statement, StatementKind};
use crate::vm::unescape;

impl Emitter {
    pub(super) fn statement(&mut self, statement: &Statement, source: &Source) -> Emit {
        match &statement.kind {
            StatementKind::Expression(expression) => {
                self.expression_statement(expression, source)?
            }
            StatementKind::Text(text) => self.text(&text.content(source.slice(statement.span))),
            StatementKind::Print(items) => {
                items.iter().try_for_each(|item| self.print(item, source))?
            }
            StatementKind::Stream(_) => {
                return Err(refuse("the statement", statement.span, source));
            }
            StatementKind::Block(statements) => {
                descend(|| {
                    statements.iter().try_for_each(|statement| self.statement(statement, source))
                })?;
            }
            StatementKind::If(branches) => descend(|| self.if_statement(branches, source))?,
            StatementKind::Loop(repeated) => descend(|| self.loop_statement(repeated, source))?,
            StatementKind::Break | StatementKind::Continue => {
                let (step, end) = self.loops.last().copied().unwrap_or_default();
                let unreached = self.fresh_index();
                self.jump(
                    if matches!(statement.kind, StatementKind::Break) { end } else { step },
                    unreached,
                );
            }
            StatementKind::Return(value) => {
                match value {
                    Some(value) => self.expression(value, source)?,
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

    fn expression_statement(&mut self, expression: &Expression, source: &Source) -> Emit {
        let is_void = matches!(&expression.kind, ExpressionKind::Call(call) if self.void_functions.iter().any(|name| name == source.slice(call.name)));
        self.expression(expression, source)?;
        self.code(match expression.has_printed_part() && !is_void {
            false => "s1",
            true if self.rules.evaluation.silent_results => "s6",
            true => "ps6",
        });
        Ok(())
    }

    fn print(&mut self, item: &Expression, source: &Source) -> Emit {
        let is_line_print = self.rules.grammar.line_print;
        if let ExpressionKind::Text(text) = &item.kind {
            let text = text.content(source.slice(item.span));
            self.text(&if is_line_print {
                text
            } else {
                unescape(&text, self.rules.printing.keeps_unknown_escapes)
            });
            return Ok(());
        }
        self.expression(item, source)?;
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

    fn discard(&mut self, expression: Option<&Expression>, source: &Source) -> Emit {
        if let Some(expression) = expression {
            self.expression(expression, source)?;
            self.code("s1");
        }
        Ok(())
    }

    fn if_statement(&mut self, branches: &If, source: &Source) -> Emit {
        let mut end = self.fresh_index();
        self.expression(&branches.condition, source)?;
        self.go_on_if(true, end);
        self.statement(&branches.then, source)?;
        if let Some(otherwise) = &branches.otherwise {
            let start = std::mem::replace(&mut end, self.fresh_index());
            self.jump(end, start);
            self.statement(otherwise, source)?;
        }
        self.jump(end, end);
        Ok(())
    }

    fn loop_statement(&mut self, repeated: &Loop, source: &Source) -> Emit {
        let (test, step, end) = (self.fresh_index(), self.fresh_index(), self.fresh_index());
        self.discard(repeated.start.as_ref(), source)?;
        self.jump(test, test);
        if let Some(condition) = &repeated.condition {
            self.expression(condition, source)?;
            self.go_on_if(true, end);
        }
        self.loops.push((step, end));
        self.statement(&repeated.body, source)?;
        self.loops.pop();
        self.jump(step, step);
        self.discard(repeated.step.as_ref(), source)?;
        self.jump(test, end);
        Ok(())
    }
}
