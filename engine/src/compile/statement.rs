//! Compiles statements.

use super::{Compiler, Jumps, LoopExits, Within};
use crate::bytecode::{self, Instruction, PrintStyle, Register, Usage};
use crate::nesting::descend;
use crate::syntax::Span;
use crate::syntax::tree::{Expression, ExpressionKind, If, List, Loop, Statement, StatementKind};

impl Compiler<'_, '_> {
    pub(super) fn statements(&mut self, list: List<Statement>) {
        self.tree.statements.iter(list).for_each(|statement| self.statement(statement));
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        match statement.kind {
            StatementKind::Expression(expression) => {
                self.expression_statement(self.node(expression))
            }
            StatementKind::Text(text) => {
                let source = self.constant(span, Some(text));
                self.emit(Instruction::Print { source, style: PrintStyle::Literal }, span);
            }
            StatementKind::Print(items) if self.target.rules.grammar.line_print => {
                self.print_all(items, PrintStyle::Literal)
            }
            StatementKind::Print(items) => self.print_all(items, PrintStyle::Item),
            StatementKind::Stream(items) => self.print_all(items, PrintStyle::Stream),
            StatementKind::Block(statements) => descend(|| self.statements(statements)),
            StatementKind::If(branches) => descend(|| self.if_statement(branches, span)),
            StatementKind::Loop(repeated) => descend(|| self.loop_statement(repeated, span)),
            StatementKind::Break => self.leave_loop(span, |exits| &mut exits.breaks),
            StatementKind::Continue => self.leave_loop(span, |exits| &mut exits.continues),
            StatementKind::Return(value) => {
                self.return_statement(value.map(|value| self.node(value)), span)
            }
            StatementKind::Halt => self.emit(Instruction::Halt, span),
            StatementKind::Empty => {}
        }
    }

    /// How an expression by itself is printed.
    fn result_style(&self) -> PrintStyle {
        let is_silent = self.target.rules.evaluation.silent_results;
        if is_silent { PrintStyle::Silent } else { PrintStyle::Result }
    }

    fn expression_statement(&mut self, expression: &Expression) {
        let (rules, style, span) = (self.target.rules, self.result_style(), expression.span);
        match expression.kind {
            ExpressionKind::Call(call) => {
                let usage =
                    if self.is_known_void(call) { Usage::Discard } else { Usage::Print(style) };
                self.call(call, usage, span);
            }
            ExpressionKind::Assignment(_) => self.discard(expression),
            _ if rules.grammar.assignment_is_operand && expression.only_assigns => {
                self.discard(expression)
            }
            _ => self.print(expression, style),
        }
    }

    fn print_all(&mut self, items: List<Expression>, style: PrintStyle) {
        self.tree.expressions.iter(items).for_each(|item| self.print(item, style));
    }

    fn print(&mut self, item: &Expression, style: PrintStyle) {
        let source = self.scoped(|compiler| compiler.value(item));
        self.emit(Instruction::Print { source, style }, item.span);
    }

    fn if_statement(&mut self, branches: If, span: Span) {
        let mut to_otherwise = Jumps::default();
        self.condition(self.node(branches.condition), false, &mut to_otherwise);
        self.statement(&self.tree.statements[branches.then]);
        let Some(otherwise) = branches.otherwise else {
            return self.patch(to_otherwise);
        };
        let to_end = self.jump(span);
        self.patch(to_otherwise);
        self.statement(&self.tree.statements[otherwise]);
        self.patch(to_end);
    }

    /// The condition is compiled after the body, so that each iteration takes one jump.
    fn loop_statement(&mut self, repeated: Loop, span: Span) {
        if let Some(start) = repeated.start {
            self.discard(self.node(start));
        }
        let to_condition = self.jump(span);
        let body = self.here();
        self.trace(span);
        self.loops.push(LoopExits::default());
        self.statement(&self.tree.statements[repeated.body]);
        let exits = self.loops.pop().unwrap_or_default();
        self.patch(exits.continues);
        let step = self.here() as usize;
        if let Some(step) = repeated.step {
            self.discard(self.node(step));
        }
        self.patch(to_condition);
        let mut to_body = Jumps::default();
        match repeated.condition {
            Some(condition) => self.condition(self.node(condition), true, &mut to_body),
            None => to_body = self.jump(span),
        }
        self.patch_to(to_body, body);
        self.patch(exits.breaks);
        let head =
            Span { end: self.tree.statements[repeated.body].span.start.max(span.end), ..span };
        let (body, end) = (body as usize, self.here() as usize);
        self.code.loops.push(bytecode::Loop { body, step, end, head });
    }

    fn leave_loop(&mut self, span: Span, choose: fn(&mut LoopExits) -> &mut Jumps) {
        let Some(mut exits) = self.loops.pop() else {
            return self.fail(span, format!("`{}` is outside any loop", self.source.word(span)));
        };
        self.emit_jump(|to| Instruction::Jump { to }, span, choose(&mut exits));
        self.loops.push(exits);
    }

    fn return_statement(&mut self, value: Option<&Expression>, span: Span) {
        match (self.within, value) {
            (Within::Block, _) => self.fail(span, "`return` is outside any function"),
            (Within::VoidFunction, Some(value)) => {
                self.fail(value.span, "a void function cannot return a value")
            }
            _ => {}
        }
        let source =
            value.map_or(Register::ZERO, |value| self.scoped(|compiler| compiler.value(value)));
        self.emit(Instruction::Return { source }, span);
    }
}
