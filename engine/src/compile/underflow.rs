//! Marks the operations that may be cut to 0, and the results in which that would show.
//!
//! Only what is printed or returned is watched, and assignments outside loops. A series ends when
//! its terms vanish, and so an assignment in a loop often means to reach 0.

use super::{Compiler, Link, Within};
use crate::bytecode::{Argument, Pitfall, Register, Shrinking};
use crate::syntax::tree::{Call, Statement, StatementKind};
use crate::syntax::{Operator, Span};

/// What the compiler keeps track of to that end.
#[derive(Default)]
pub(super) struct Underflow {
    /// Whether the statement being compiled is watched.
    is_watched: bool,
    /// How many operations and calls that may underflow have been compiled.
    sites: usize,
}

impl Compiler<'_, '_> {
    /// Compiles a statement at the top level.
    pub(super) fn top_level(&mut self, statement: &Statement) {
        self.statement(statement);
        if self.underflow.sites == 0 {
            return;
        }
        let span = match statement.kind {
            StatementKind::Expression(id) => self.node(id).span,
            _ => statement.span,
        };
        self.watch(Pitfall::StatementEnd, Default::default(), span);
    }

    /// Compiles an expression that is printed, returned or assigned, with `compile`.
    pub(super) fn watching_size<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        self.underflow.is_watched = self.target.hints.is_some();
        let compiled = compile(self);
        self.underflow.is_watched = false;
        compiled
    }

    /// As [`Self::watching_size`], where `compile` ends by printing the expression at `span`.
    pub(super) fn watching_print(&mut self, span: Span, compile: impl FnOnce(&mut Self)) {
        let sites = self.underflow.sites;
        self.watching_size(compile);
        if self.underflow.sites > sites {
            self.watch(Pitfall::ZeroPrinted, Default::default(), span);
        }
    }

    /// `result` holds the value that an assignment is about to store.
    pub(super) fn watch_assigned(&mut self, result: Register, span: Span) {
        if self.underflow.is_watched
            && self.underflow.sites > 0
            && matches!(self.within, Within::Block)
        {
            self.watch(Pitfall::ZeroAssigned, (result, result), span);
        }
    }

    pub(super) fn watch_operator_size(&mut self, link: &Link<'_>, right: Register) {
        let shrinking = match link.operator {
            _ if !self.underflow.is_watched => return,
            Operator::Multiply => Shrinking::Product,
            Operator::Divide => Shrinking::Quotient,
            Operator::Power => Shrinking::Power,
            _ => return,
        };
        self.underflow.sites += 1;
        self.watch(Pitfall::Underflow(shrinking), (link.left, right), link.span);
    }

    pub(super) fn watch_call_size(&mut self, call: Call, arguments: &[Argument], span: Span) {
        if !self.underflow.is_watched {
            return;
        }
        // The person's own function is watched from within.
        self.underflow.sites += 1;
        let name = self.text(call.name);
        let (shrinking, operands) = match (name, arguments) {
            _ if self.target.functions.is_own(name) => return,
            (b"p" | b"pow", &[Argument::Value(x), Argument::Value(y)]) => {
                (Shrinking::RealPower, (x, y))
            }
            (b"e" | b"exp", &[Argument::Value(x)]) => (Shrinking::Exponential, (x, x)),
            (b"d2r", &[Argument::Value(x)]) => (Shrinking::Radians, (x, x)),
            (
                b"s" | b"sin" | b"t" | b"tan" | b"a" | b"atan" | b"asin" | b"sinh" | b"tanh"
                | b"asinh" | b"atanh",
                &[Argument::Value(x)],
            ) => (Shrinking::Proportional, (x, x)),
            _ => return,
        };
        self.watch(Pitfall::Underflow(shrinking), operands, span);
    }
}
