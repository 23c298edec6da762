//! Assignments, which give a variable the kind of their value.

use std::sync::Arc;

use super::kind::{Kind, Sort};
use super::names::setting_name;
use super::scope::Binding;
use super::translator::{Translated, Translator};
use super::value::{Bc, Value};
use crate::analysis::{Name, NameKind};
use crate::diagnostic::Message;
use crate::dialect::Setting;
use crate::syntax::tree::{Assignment, Expression, ExpressionKind};
use crate::syntax::{Operator, Precedence, Span};
use crate::units::Unit;

/// The first line of a cell of pasted data.
pub const PASTED_DATA: &str = "/* Pasted data */\n";

impl<'a> Translator<'a> {
    pub fn bind(&mut self, name: Name, binding: Binding) {
        self.writes.push(name.clone());
        self.scope.names.insert_mut(name, Arc::new(binding));
    }

    pub fn bind_variable(&mut self, span: Span, mut binding: Binding) -> Translated<()> {
        let (written, name) = (self.text(span), self.name(NameKind::Variable, span));
        binding.capitalised = written.contains(char::is_uppercase).then(|| written.into());
        // `Price` is surely `price`, but `V` and `v` are a voltage and a speed.
        if let Some(earlier) = self.scope.names.get(&name)
            && written.len() <= 2
            && earlier.capitalised != binding.capitalised
            && !self.is_following()
        {
            let earlier = earlier.capitalised.as_deref().unwrap_or(&name.word);
            let message = Message::syntax(format!(
                "{written} and {earlier} would be one variable, as bc has no capitals in names"
            ));
            return Err(self.refusal(
                span,
                message.hint(format!("write {earlier} to change that one, or choose another name")),
            ));
        }
        self.bind(name, binding);
        Ok(())
    }

    pub fn assignment(&mut self, assignment: Assignment, span: Span) -> Translated {
        let (place, start) = (self.node(assignment.place), self.progress());
        let target = match place.kind {
            ExpressionKind::Call(_) => {
                return self
                    .refuse(place.span, "a function can be defined only on a line of its own");
            }
            _ if assignment.operator.is_some()
                || matches!(place.kind, ExpressionKind::Element { .. }) =>
            {
                self.expression(place)?
            }
            ExpressionKind::Variable => Value::new(
                self.spelt(&self.name(NameKind::Variable, place.span), place.span),
                place.span,
            ),
            _ => self.around(place.span, []),
        };
        let mut given = self.value(assignment.value)?;
        given = match place.kind {
            ExpressionKind::Element { .. }
                if *target.sort() != *given.sort() && given.sort().is_measured() =>
            {
                self.number(given, "an array")?
            }
            ExpressionKind::Setting(setting) if setting != Setting::Last => {
                self.number(given, "a setting")?
            }
            _ => given,
        };
        let (result, is_kept) = match assignment.operator {
            Some(operator) => self.updated(target.clone(), operator, given.clone())?,
            None => (given.clone(), true),
        };
        let binding = self.binding(&result, start);
        let kind = binding.kind.clone();
        self.assign(place, binding, &result)?;
        let value = if is_kept {
            let (given_span, needed) = (
                given.span,
                if given.is_as_typed() { Precedence::Or } else { Precedence::Assignment },
            );
            self.around(span, [target, Value::new(given.operand(needed), given_span)])
        } else if place.has_effects {
            return self.refuse(
                place.span,
                "this subscript would be worked out twice; set a variable to it first",
            );
        } else {
            Value::new(
                target.bc + Bc::written(" = ", span) + result.operand(Precedence::Assignment),
                span,
            )
        };
        Ok(Value { kind, precedence: Precedence::Assignment, ..value })
    }

    /// The result of `target operator= given`, and whether bc's own operator gives it.
    fn updated(
        &mut self,
        target: Value,
        operator: Operator,
        given: Value,
    ) -> Translated<(Value, bool)> {
        let as_bc = target.clone().joined(operator, given.clone());
        let result = match operator {
            Operator::Power if target.is_bits() && given.is_bits() => {
                self.apply(target, Operator::BitXor.into(), given)?
            }
            Operator::Power if target.is_bits() || given.is_bits() && !self.is_following() => {
                let (sign, name) = (self.token_at(target.span.end).1, self.text(target.span));
                if !self.text(sign).starts_with("**") {
                    let as_xor = format!("= {name} xor");
                    return self
                        .ask(target.span.to(given.span), [&[(sign, &as_xor)], &[(sign, "**=")]]);
                }
                self.apply(target, operator.into(), given)?
            }
            _ => self.apply(target, operator.into(), given)?,
        };
        let is_kept = result.bc.text(self.source) == as_bc.bc.text(self.source);
        Ok((result, is_kept))
    }

    /// `x++`
    pub fn step(&mut self, place: &'a Expression, span: Span) -> Translated {
        let target = self.expression(place)?;
        let kind = target.kind.clone();
        self.assign(
            place,
            Binding { kind: kind.clone(), ..Binding::default() },
            &Value::new(Bc::default(), span),
        )?;
        Ok(Value { kind, ..self.around(span, [target]) })
    }

    fn assign(&mut self, place: &Expression, binding: Binding, value: &Value) -> Translated<()> {
        match place.kind {
            ExpressionKind::Element { array, .. } => {
                let name = self.name(NameKind::Array, array);
                let kind = (self.kind_of_column(value))
                    .or_else(|| self.scope.names.get(&name).map(|it| it.kind.clone()))
                    .unwrap_or_default();
                self.bind(name, Binding { kind, ..Binding::default() });
            }
            ExpressionKind::Setting(setting) => {
                let base = self.base_written_as(value).filter(|_| self.depth == 0);
                match setting {
                    Setting::InputBase => self.scope.input_base = base,
                    Setting::OutputBase => self.scope.output_base = base.map(u32::from),
                    Setting::Scale => self.scope.is_scale_automatic = false,
                    _ => {}
                }
                self.bind(setting_name(setting), binding);
            }
            _ => self.bind_variable(place.span, binding)?,
        }
        Ok(())
    }

    /// In pasted data, a comment after a column's first value gives its kind: `9.99 /* $ */`.
    fn kind_of_column(&self, value: &Value) -> Option<Kind> {
        self.source.starts_with(PASTED_DATA).then_some(())?;
        let after = self.source.get(value.span.end as usize..)?;
        match after.strip_prefix(" /* ")?.split_once(" */")?.0 {
            "%" => Some(Sort::Percent.into()),
            sign => Unit::read(sign).map(|unit| Sort::Quantity(unit).into()),
        }
    }

    /// The base that `ibase = value` sets, if that can be told from the text.
    fn base_written_as(&self, value: &Value) -> Option<u8> {
        let text = self.text(value.span);
        let base = if text.len() == 1 { 36 } else { self.scope.input_base? };
        let new = u8::from_str_radix(text, base.into())
            .ok()
            .filter(|_| !text.contains(char::is_lowercase))?;
        (2..=self.scope.rules.ranges.highest_input_base).contains(&u32::from(new)).then_some(new)
    }
}
