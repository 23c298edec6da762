//! Reading a name: the person's own, or a constant such as `pi`, `planck` or `today`.

use malachite_q::Rational;

use super::calendar::Date;
use super::kind::Sort;
use super::scope::{Manner, Read};
use super::translator::{Translated, Translator};
use super::value::{Bc, Mark, Value};
use crate::analysis::{Name, NameKind};
use crate::dialect::Setting;
use crate::syntax::tree::{Expression, ExpressionId, ExpressionKind};
use crate::syntax::{Operator, Span};
use crate::units;

impl Translator<'_> {
    pub fn name(&self, kind: NameKind, span: Span) -> Name {
        self.known.name(kind, self.text(span))
    }

    pub fn is_own(&self, name: &Name) -> bool {
        self.scope.names.contains_key(name) || self.known.is_own(name)
    }

    /// Whether it is a word that names no variable.
    pub fn is_unset(&self, expression: &Expression) -> bool {
        matches!(expression.kind, ExpressionKind::Variable)
            && !self.is_own(&self.name(NameKind::Variable, expression.span))
    }

    /// The name at `span` as bc spells it.
    pub fn spelt(&self, name: &Name, span: Span) -> Bc {
        if *name.word == *self.text(span) {
            Bc::copied(span)
        } else {
            Bc::written(&*name.word, span)
        }
    }

    pub fn note_read(&mut self, name: Name, manner: Manner) {
        self.reads.push(Read { binding: self.scope.names.get(&name).cloned(), name, manner });
    }

    /// The value of `name`, whose bc is given.
    pub fn read(&mut self, name: Name, bc: Bc, span: Span) -> Value {
        let mut value = Value::new(bc, span);
        if let Some(binding) = self.scope.names.get(&name).filter(|_| !self.is_following()) {
            value.kind = binding.kind.clone();
            match binding.kind.sort.is_measured() {
                true => value.constant = binding.constant.clone(),
                false => value.mark = binding.constant.as_ref().map(|_| Mark::Zero),
            }
        }
        self.note_read(name, Manner::Named);
        value
    }

    pub fn variable(&mut self, span: Span) -> Translated {
        let (written, name) = (self.text(span), self.name(NameKind::Variable, span));
        if self.is_total(span)
            && (!self.scope.amounts.is_empty() || self.is_own(&Name::variable("total")))
        {
            return self.total(span);
        }
        if !self.is_own(&name) && !self.is_following() {
            if let Some(constant) = self.constant(&name.word, span)? {
                self.note_read(name, Manner::AsBuiltIn);
                return Ok(constant);
            }
            let base = u32::from(self.scope.input_base.unwrap_or(10));
            if *written != *name.word && written.chars().all(|it| it.is_digit(base) || it == '_') {
                return self.ask(span, [&[(span, &written.to_uppercase())], &[(span, &name.word)]]);
            }
        }
        Ok(self.read(name.clone(), self.spelt(&name, span), span))
    }

    pub fn setting(&mut self, setting: Setting, span: Span) -> Translated {
        match setting {
            // A calculation that goes on from the last result has no text for it.
            Setting::Last if span.len() == 0 && !self.scope.follows_result => {
                self.refuse(self.token_at(span.start).1, "there is no result above to go on from")
            }
            Setting::Last if span.len() == 0 => Ok(self.last(span)),
            _ => Ok(self.read(setting_name(setting), self.copy(span.start, span.end), span)),
        }
    }

    fn last(&mut self, span: Span) -> Value {
        self.read(Name::variable("last"), Bc::written("last", span), span)
    }

    pub fn element(&mut self, array: Span, index: ExpressionId, span: Span) -> Translated {
        let index = self.value(index)?;
        let index = self.number(index, "a subscript")?;
        let array = self.array(array);
        Ok(Value { kind: array.kind.clone(), ..self.around(span, [array, index]) })
    }

    /// It has the kind of its elements.
    pub fn array(&mut self, span: Span) -> Value {
        let name = self.name(NameKind::Array, span);
        self.read(name.clone(), self.spelt(&name, span), span)
    }

    /// The value of a well-known name.
    pub fn constant(&mut self, word: &str, span: Span) -> Translated<Option<Value>> {
        Ok(Some(match word {
            "ans" => self.last(span),
            "pi" => self.pi(span)?,
            "tau" => self.whole_number(2u32, span).joined(Operator::Multiply, self.pi(span)?),
            "e" => {
                let is_free = self.returns.is_none() && !self.is_own(&Name::function("e"));
                let function = if is_free || !self.is_in_library("exp") { "e" } else { "exp" };
                self.library(function, [self.whole_number(1u32, span)], span)?
            }
            "today" => self.day_from_today(0, span)?,
            "tomorrow" => self.day_from_today(1, span)?,
            "yesterday" => self.day_from_today(-1, span)?,
            _ => {
                let Some((size, unit)) = units::constant(word) else { return Ok(None) };
                let amount = self.rational(size.ratio, span);
                self.times_pi(amount, size.pi)?.of_sort(Sort::Quantity(unit))
            }
        }))
    }

    pub fn pi(&self, span: Span) -> Translated {
        if self.is_in_library("pi") {
            return self.library("pi", [Value::new(Bc::written("scale", span), span)], span);
        }
        let quarter = self.library("a", [self.whole_number(1u32, span)], span)?;
        Ok(self.whole_number(4u32, span).joined(Operator::Multiply, quarter))
    }

    fn day_from_today(&mut self, days: i64, span: Span) -> Translated {
        let Some(date) =
            (self.scope.today)().and_then(|today| Date::from_days(today.days() + days))
        else {
            return self
                .refuse(span, "today's date is not known here; write it as 2026-12-24 is written");
        };
        self.dates.push((span, date.written()));
        Ok(self.date(date, span))
    }

    pub fn date(&self, date: Date, span: Span) -> Value {
        self.rational(Rational::from(date.days()), span).of_sort(Sort::Date)
    }
}

/// A setting is kept among the variables, under a name that none of them can have.
pub(super) fn setting_name(setting: Setting) -> Name {
    Name::variable(match setting {
        Setting::Scale => "scale",
        Setting::InputBase => "ibase",
        Setting::OutputBase => "obase",
        Setting::Last => "last",
        Setting::History => "history",
        Setting::Seed => "seed",
    })
}
