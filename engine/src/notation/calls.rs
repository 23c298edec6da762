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
                    "minimum", "maximum", "gcd", "lcm",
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

    /// Whether the spacing sets some commas apart as those of thousands, as in `sum(1,200, 900)`.
    fn may_have_thousands(&self, arguments: &[&Expression]) -> bool {
        let is_tight = |pair: &[&Expression]| pair[0].span.end + 1 == pair[1].span.start;
        let is_group = |pair: &[&Expression]| {
            let digits = self.text(pair[1].span).bytes().take_while(u8::is_ascii_digit).count();
            digits == 3 && self.text(pair[0].span).ends_with(|last: char| last.is_ascii_digit())
        };
        arguments.windows(2).any(|pair| !is_tight(pair))
            && arguments.windows(2).any(|pair| is_tight(pair) && is_group(pair))
    }

    pub fn is_written_out_mean(&self, call: Call) -> bool {
        self.common_name(call) == Some("mean") && self.are_several_values(&self.arguments(call))
    }

    pub fn call(&mut self, call: Call, span: Span) -> Option<()> {
        let (name, arguments) = (self.common_name(call).unwrap_or_default(), self.arguments(call));
        let closing = Span { start: span.end - 1, ..span };
        let is_several = !name.is_empty() && self.are_several_values(&arguments);
        if is_several && self.may_have_thousands(&arguments) {
            self.doubt(Doubt::Thousands, span);
        }
        let mut added = "";
        match (name, &arguments[..]) {
            ("round", [_]) => added = ", 0",
            ("ceil", [_]) => self.replace(call.name, self.function(&["ceiling"])?),
            ("log", [_]) => {
                let function = self.logarithm(span)?;
                self.replace(call.name, function);
            }
            ("max" | "min" | "gcd" | "lcm", [first, rest @ ..]) if is_several && rest.len() > 1 => {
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
            ("", [only]) if self.is_only_a_variable(call.name) => {
                if self.doubt(Doubt::CalledVariable, span) {
                    self.insert(call.name.end, " * ");
                }
                return self.expression(only, Precedence::Or);
            }
            ("" | "round" | "ceil" | "log" | "gcd" | "lcm", _) => {}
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

    /// The function for `log` with no base, which has two readings.
    pub fn logarithm(&mut self, span: Span) -> Option<&'static str> {
        let is_natural = self.doubt(Doubt::SecondReading, span);
        self.function(if is_natural { &["ln", "l"] } else { &["log10", "l10"] })
    }

    /// Whether `name` is the person's variable and no function, as the `x` in `x(x + 1)` may be.
    fn is_only_a_variable(&self, name: Span) -> bool {
        let name = self.text(name);
        self.is_own(NameKind::Variable, name)
            && !self.is_own(NameKind::Function, name)
            && !self.is_in_library(&spelt(name))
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
