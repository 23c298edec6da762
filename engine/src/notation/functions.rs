//! The person's own functions: what a definition says of each, and what a call then does.

use std::sync::Arc;

use super::kind::{Kind, Sort};
use super::scope::{Binding, Function, Manner, Read};
use super::translator::{Replacement, Translated, Translator};
use super::value::{Bc, Value};
use crate::analysis::{Name, NameKind};
use crate::diagnostic::Message;
use crate::dialect::Extensions;
use crate::library;
use crate::syntax::tree::{Assignment, Call, Definition, Expression, ExpressionKind, LocalKind};
use crate::syntax::{Form, Span};

impl<'a> Translator<'a> {
    pub fn definition(&mut self, definition: &Definition) -> Translated<()> {
        let locals = definition.parameters.iter().chain(&definition.auto_variables).map(|local| {
            let is_array = local.kind != LocalKind::Variable;
            (if is_array { NameKind::Array } else { NameKind::Variable }, local.name)
        });
        self.define(definition.name, locals.collect(), definition.is_void, |walk| {
            walk.statements(definition.body.flatten())
        })
    }

    /// `g(x) = x^2`
    pub fn definition_as_in_maths(
        &mut self,
        head: Call,
        assignment: Assignment,
        span: Span,
    ) -> Translated<()> {
        let mut locals = Vec::new();
        for parameter in self.tree.expressions.iter(head.arguments) {
            locals.push(match parameter.kind {
                ExpressionKind::Variable => (NameKind::Variable, parameter.span),
                ExpressionKind::Array => (NameKind::Array, parameter.span),
                _ => {
                    return self.refuse(
                        parameter.span,
                        format!(
                            "{} cannot be a parameter, which is a name",
                            self.quote(parameter.span)
                        ),
                    );
                }
            });
        }
        if self.depth > 0 || self.returns.is_some() {
            return self.refuse(head.name, "a function can be defined only on a line of its own");
        }
        let names = locals.iter().map(|&(kind, span)| self.name(kind, span).to_string());
        let (name, names) =
            (self.name(NameKind::Function, head.name), names.collect::<Vec<String>>().join(", "));
        let line = self.between(0, span.start).rsplit('\n').next().unwrap_or_default();
        let (opening, closing) = match self.scope.rules.grammar.extensions {
            Extensions::Allow => ("{ return ", " }"),
            _ => ("{\n  return (", ")\n}"),
        };
        let before = format!(
            "{}define {name}({names}) {opening}",
            if line.contains(';') { "\n" } else { "" }
        );
        let around =
            [Bc::written(before, self.node(assignment.place).span), Bc::written(closing, span)];
        self.define(head.name, locals, false, |walk| {
            let value = walk.value(assignment.value)?;
            walk.returns = Some(vec![value.clone()]);
            walk.replacements.push(Replacement { typed: span, around, value, is_printed: false });
            Ok(())
        })
    }

    fn define(
        &mut self,
        name: Span,
        locals: Vec<(NameKind, Span)>,
        is_void: bool,
        body: impl FnOnce(&mut Self) -> Translated<()>,
    ) -> Translated<()> {
        let (outside, name) = (self.scope.clone(), self.name(NameKind::Function, name));
        let mut own = vec![name.clone(), Name::variable("last")];
        let recursive =
            Function { is_void, reads: Vec::new(), writes: Vec::new(), has_effects: false };
        self.bind(
            name.clone(),
            Binding { function: Some(Arc::new(recursive)), ..Binding::default() },
        );
        self.bind(Name::variable("last"), Binding::default());
        for (kind, span) in locals {
            let capitalised =
                self.text(span).contains(char::is_uppercase).then(|| self.text(span).into());
            own.push(self.name(kind, span));
            self.bind(self.name(kind, span), Binding { capitalised, ..Binding::default() });
        }
        // A function keeps bc's arithmetic, and the values of variables will have changed by its call.
        (self.scope.is_scale_automatic, self.returns, self.effects) = (false, Some(Vec::new()), 0);
        self.reads.clear();
        body(self)?;

        let returns = self.returns.take().unwrap_or_default();
        let kind = self.kind_returned(&returns)?;
        let inside = std::mem::replace(&mut self.scope, outside);
        self.scope.marks_seen = inside.marks_seen;
        // A function that sets `scale` or a base is taken to put it back, as nearly all do.
        let is_global = |name: &Name| !own.contains(name) && !name.is_setting();
        let mut writes: Vec<(Name, Kind)> = Vec::new();
        for name in self.writes.drain(..).filter(is_global) {
            let kind = inside.names.get(&name).map(|it| it.kind.clone()).unwrap_or_default();
            writes
                .extend((!writes.iter().any(|(other, _)| *other == name)).then_some((name, kind)));
        }
        let mut reads: Vec<Read> = Vec::new();
        for read in self.reads.drain(..).filter(|read| is_global(&read.name)) {
            let is_new =
                !reads.iter().any(|other| other.name == read.name && other.manner == read.manner);
            reads.extend(
                is_new.then(|| Read { binding: self.scope.names.get(&read.name).cloned(), ..read }),
            );
        }
        let function = Function { is_void, reads, writes, has_effects: self.effects > 0 };
        self.bind(name, Binding { kind, function: Some(Arc::new(function)), ..Binding::default() });
        Ok(())
    }

    fn kind_returned(&self, returns: &[Value]) -> Translated<Kind> {
        let mut values = returns.iter().filter(|value| !(value.is_zero() && value.kind.is_plain()));
        let Some(first) = values.next() else { return Ok(Kind::default()) };
        match values.find(|other| other.sort() != first.sort()) {
            None => Ok(first.kind.clone()),
            Some(other) if first.sort().is_measured() || other.sort().is_measured() => {
                let (one, two) = (first.sort().described(), other.sort().described());
                self.refuse(
                    other.span,
                    format!("the function gives {one} in one place, and {two} here"),
                )
            }
            Some(_) => Ok(Kind::default()),
        }
    }

    /// Takes account of a call at `span` of a function that is taken as typed, and returns its kind.
    pub fn called(&mut self, name: Name, span: Span) -> Translated<Kind> {
        let binding = self.scope.names.get(&name).cloned().unwrap_or_default();
        self.note_read(name.clone(), Manner::Hidden);
        let Some(function) = &binding.function else {
            let is_library = !self.is_own(&name) && self.is_in_library(&name.word);
            self.effects += usize::from(!is_library || library::has_effects(&name.word));
            return Ok(Kind::default());
        };
        for read in &function.reads {
            self.check_unchanged(&name, read, span)?;
            self.note_read(read.name.clone(), Manner::Hidden);
        }
        for (name, kind) in &function.writes {
            let capitalised = self.scope.names.get(name).and_then(|it| it.capitalised.clone());
            self.bind(
                name.clone(),
                Binding { kind: kind.clone(), capitalised, ..Binding::default() },
            );
        }
        self.effects += usize::from(function.has_effects);
        Ok(if self.is_following() { Kind::default() } else { binding.kind.clone() })
    }

    /// A function's bc was written for the kinds that its variables had at its definition.
    fn check_unchanged(&self, function: &Name, read: &Read, span: Span) -> Translated<()> {
        let Some(now) = self.scope.names.get(&read.name).map(|it| &it.kind.sort) else {
            return Ok(());
        };
        let then = read.binding.as_ref().map_or(&Sort::Plain, |it| &it.kind.sort);
        let cause = match read.manner {
            _ if self.is_following() => return Ok(()),
            Manner::AsBuiltIn => {
                format!("{function} was defined before you gave {} a meaning", read.name)
            }
            manner
                if now != then
                    && (now.is_measured()
                        || *then != Sort::Plain
                        || manner == Manner::Added && *now == Sort::Percent) =>
            {
                format!("{function} was defined before {} became {}", read.name, now.described())
            }
            _ => return Ok(()),
        };
        let hint = format!("move its definition below that of {}", read.name);
        Err(self.refusal(span, Message::syntax(cause).hint(hint)))
    }

    pub fn is_void_call(&self, expression: &'a Expression) -> bool {
        let name = match expression.kind {
            ExpressionKind::Call(call) => call.name,
            ExpressionKind::Everyday(Form::BareCall, _) => self.token_at(expression.span.start).1,
            _ => return false,
        };
        let name = self.name(NameKind::Function, name);
        match self.scope.names.get(&name) {
            Some(binding) => binding.function.as_ref().is_some_and(|function| function.is_void),
            None => library::row(&name.word, &self.scope.rules)
                .is_some_and(|function| function.is_void()),
        }
    }
}
