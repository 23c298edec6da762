//! Calls as other calculators take them, and functions defined as in maths.

use super::NameKind;
use super::names::spelt;
use super::rewriter::{Doubt, Rewriter};
use crate::dialect::Extensions;
use crate::syntax::tree::{Assignment, Call, Expression, ExpressionKind};
use crate::syntax::{Precedence, Span};

impl<'a> Rewriter<'a> {
    fn arguments(&self, call: Call) -> Vec<&'a Expression> {
        self.tree.expressions.iter(call.arguments).collect()
    }

    /// The library's name for the function, if the call may be one to rewrite.
    fn common_name(&self, call: Call) -> Option<&'static str> {
        let written = spelt(self.text(call.name));
        let name = match &*written {
            "avg" | "average" => "mean",
            _ => {
                let known = [
                    "round", "ceil", "log", "max", "min", "sum", "mean", "median", "stdev",
                    "minimum", "maximum",
                ];
                known.into_iter().find(|name| *name == written)?
            }
        };
        (!self.is_own(NameKind::Function, &written)).then_some(name)
    }

    /// The name of the array that `argument` stands for, with or without its brackets.
    fn array_name(&self, argument: &Expression) -> Option<String> {
        let name = self.text(argument.span);
        let is_array = match argument.kind {
            ExpressionKind::Variable => self.is_own(NameKind::Array, name),
            kind => matches!(kind, ExpressionKind::Array),
        };
        is_array.then(|| spelt(name))
    }

    fn are_several_values(&self, arguments: &[&Expression]) -> bool {
        arguments.len() > 1
            && self.array_name(arguments[0]).is_none()
            && !arguments.iter().any(|it| matches!(it.kind, ExpressionKind::Array))
    }

    pub fn is_written_out_mean(&self, call: Call) -> bool {
        self.common_name(call) == Some("mean") && self.are_several_values(&self.arguments(call))
    }

    pub fn call(&mut self, call: Call, span: Span) -> Option<()> {
        let (name, arguments) = (self.common_name(call).unwrap_or_default(), self.arguments(call));
        let closing = Span { start: span.end - 1, ..span };
        let is_several = !name.is_empty() && self.are_several_values(&arguments);
        let mut added = "";
        match (name, &arguments[..]) {
            ("round", [_]) => added = ", 0",
            ("ceil", [_]) => self.replace(call.name, self.function(&["ceiling"])?),
            ("log", [_]) => {
                let base = if self.doubt(Doubt::SecondReading, span) {
                    ["ln", "l"]
                } else {
                    ["log10", "l10"]
                };
                self.replace(call.name, self.function(&base)?);
            }
            ("max" | "min", [first, rest @ ..]) if is_several && rest.len() > 1 => {
                self.insert(span.start, format!("{name}(").repeat(rest.len() - 1));
                self.expression(first, Precedence::Or)?;
                for (index, argument) in rest.iter().enumerate() {
                    self.expression(argument, Precedence::Or)?;
                    self.insert(argument.span.end, if index + 1 < rest.len() { ")" } else { "" });
                }
                return Some(());
            }
            ("sum" | "mean", [first, rest @ ..]) if is_several => {
                self.replace(Span { end: self.token_at(call.name.end).start, ..span }, "");
                self.moved(first, Precedence::Sum)?;
                for (previous, argument) in arguments.iter().zip(rest) {
                    self.replace(self.padded(self.token_at(previous.span.end)), " + ");
                    self.moved(argument, Precedence::Product)?;
                }
                if name == "mean" {
                    self.insert(span.end, format!(" / {}", self.whole_number(arguments.len())));
                }
                return Some(());
            }
            ("" | "round" | "ceil" | "log", _) => {}
            (_, [only]) if self.array_name(only).is_some() => {
                return self.call_on_array(name, &self.array_name(only)?, span);
            }
            ("max" | "min", _) => {}
            (_, [first, _])
                if matches!(first.kind, ExpressionKind::Variable)
                    && self.array_name(first).is_some() =>
            {
                self.insert(first.span.end, "[]");
                return self.expression(arguments[1], Precedence::Or);
            }
            _ => {}
        }
        arguments.into_iter().try_for_each(|argument| self.expression(argument, Precedence::Or))?;
        self.insert(closing.start, added);
        Some(())
    }

    fn call_on_array(&mut self, name: &'static str, array: &str, span: Span) -> Option<()> {
        let function = self.function(&[match name {
            "max" => "maximum",
            "min" => "minimum",
            _ => name,
        }])?;
        let mut count = format!("{array}_count");
        if !self.is_own(NameKind::Variable, &count) {
            count = format!("length({array}[])");
        }
        self.replace(span, format!("{function}({array}[], {count})"));
        Some(())
    }

    /// `g(x) = x^2`
    pub fn definition(&mut self, head: Call, assignment: Assignment) -> Option<()> {
        let is_parameter =
            |it: &&Expression| matches!(it.kind, ExpressionKind::Variable | ExpressionKind::Array);
        self.arguments(head).iter().all(is_parameter).then_some(())?;
        let (head, value) = (self.node(assignment.place).span, self.node(assignment.value).span);
        let line = self.between(0, head.start).rsplit('\n').next()?;
        self.insert(head.start, if line.contains(';') { "\ndefine " } else { "define " });
        let (opening, closing) = match self.context.rules.grammar.extensions {
            Extensions::Allow => (" { return ", " }"),
            _ => (" {\n  return (", ")\n}"),
        };
        self.replace(self.padded(self.token_at(head.end)), opening);
        self.whole(assignment.value)?;
        self.insert(value.end, closing);
        Some(())
    }
}
