//! Printed amounts, their labels, and `total`.
//!
//! A total adds the amounts by writing them again, so the cells above it stay as they are. A label
//! is written as its variable. A variable that has been assigned since is written as the formula
//! that it had then.

use std::sync::Arc;

use super::Purpose;
use super::kind::Sort;
use super::scope::{Amount, Binding, Formula, Manner, Origin, Read};
use super::translator::{Replacement, Translated, Translator};
use super::value::{Bc, Value};
use crate::analysis::{Name, NameKind};
use crate::diagnostic::Message;
use crate::syntax::everyday::words;
use crate::syntax::tree::{Expression, ExpressionKind};
use crate::syntax::{Form, Kind as Token, Operator, Precedence, Span, lexemes};

/// The longest text, with all that is behind it, that a variable keeps as its formula.
const LONGEST_FORMULA: usize = 2_000;

/// How much the walk had read and done at some point.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    reads: usize,
    changes: usize,
}

impl<'a> Translator<'a> {
    pub fn progress(&self) -> Progress {
        Progress { reads: self.reads.len(), changes: self.effects + self.writes.len() }
    }

    /// The formula of a value that was translated since `start`, unless it has side effects or may
    /// not run just once.
    fn formula(&self, value: &Value, start: Progress) -> Option<Arc<Formula>> {
        let is_repeatable =
            self.depth == 0 && self.returns.is_none() && self.progress().changes == start.changes;
        let (bc, mut reads) = is_repeatable
            .then(|| (value.bc.text(self.source), self.reads[start.reads..].to_vec()))?;
        for setting in ["ibase", "scale"]
            .into_iter()
            .take(1 + usize::from(bc.contains(['*', '/', '%', '^', '('])))
        {
            let name = Name::variable(setting);
            reads.push(Read {
                binding: self.scope.names.get(&name).cloned(),
                name,
                manner: Manner::Hidden,
            });
        }
        let behind = reads.iter().filter_map(|read| read.binding.as_ref()?.formula.as_ref());
        Some(Arc::new(Formula {
            size: bc.len() + behind.map(|it| it.size).sum::<usize>(),
            bc,
            reads,
        }))
    }

    /// What a variable holds once it is given a value that was translated since `start`.
    pub fn binding(&self, value: &Value, start: Progress) -> Binding {
        // Other values change with each turn of a loop, which is walked once for all of them.
        let keeps_constant = value.sort().is_measured() || value.is_zero();
        Binding {
            kind: value.kind.clone(),
            constant: value.constant.clone().filter(|_| keeps_constant),
            formula: self.formula(value, start).filter(|it| it.size <= LONGEST_FORMULA),
            ..Binding::default()
        }
    }

    pub fn set_last(&mut self, binding: Binding) {
        self.scope.follows_result = true;
        self.bind(Name::variable("last"), binding);
    }

    /// An expression statement that prints.
    pub fn amount(&mut self, statement: &'a Expression) -> Translated<()> {
        let (span, mut core) = (statement.span, statement);
        while let ExpressionKind::Everyday(Form::Label | Form::Conversion | Form::Equals, inner) =
            core.kind
        {
            core = self.node(inner);
        }
        let has_statements = self.purpose != Purpose::Expression;
        let is_total = matches!(core.kind, ExpressionKind::Variable) && self.is_total(core.span);
        let mut before =
            if is_total && has_statements { self.close_total(core.span)? } else { Bc::default() };

        let (label, expression) = match statement.kind {
            ExpressionKind::Everyday(Form::Label, inner) => {
                (Some(Span { end: self.node(inner).span.start, ..span }), self.node(inner))
            }
            _ => (None, statement),
        };
        let mut start = self.progress();
        let mut value = self.expression(expression)?;
        if let Some(label) = label.filter(|_| has_statements) {
            let binding = Binding { origin: Origin::Label, ..self.binding(&value, start) };
            let name = self.label(label, binding)?;
            let assigned = value.operand(Precedence::Assignment);
            before = before
                + Bc::written(format!("{name} = "), label)
                + assigned
                + Bc::written("; ", span);
            start = self.progress();
            value = self.read(name.clone(), Bc::written(name.word, span), span);
        }
        if is_total {
            self.scope.amounts = self.scope.after_note().amounts;
        } else if self.returns.is_none() && core.span.len() > 0 && !self.is_void_call(core) {
            // `to km` alone says the last amount again, and a void function has no value.
            let (formula, kind) = (self.formula(&value, start), value.kind.clone());
            let amount =
                Amount { formula, precedence: value.precedence, kind, quoted: self.quote(span) };
            self.scope.amounts.push_front_mut(amount);
        }
        self.set_last(self.binding(&value, start));
        self.effects += 1;

        let value = if has_statements { self.printed_in_base(expression, value)? } else { value };
        let around = match label.is_some() && has_statements && self.depth > 0 {
            true => [Bc::written("{ ", span) + before, Bc::written(" }", span)],
            false => [before, Bc::default()],
        };
        self.replacements.push(Replacement { typed: span, around, value, is_printed: true });
        Ok(())
    }

    /// Binds the variable that a label sets.
    fn label(&mut self, span: Span, binding: Binding) -> Translated<Name> {
        let written = words::label_words(self.text(span));
        let (name, end) =
            (self.known.name(NameKind::Variable, written), span.start + written.len() as u32);
        let (words, colon) = (Span { end, ..span }, [(Span { start: end, end }, ":")]);
        if self.between(end, span.end).trim().is_empty() {
            let is_variable = match self.scope.names.get(&name) {
                Some(earlier) => earlier.origin != Origin::Label,
                None => {
                    matches!(&*name.word, "pi" | "tau" | "ans")
                        || self.known.defines.is_some_and(|it| it(name.kind, &name.word))
                }
            };
            let amount = self.token_at(span.end).1;
            let after = self.between(amount.end, amount.end + 2);
            if is_variable {
                return self.ask(words.to(amount), [&colon, &[(colon[0].0, " *")]]);
            } else if after.starts_with(' ')
                && after.ends_with(char::is_numeric)
                && !self.between(amount.end, amount.end + 4).contains('/')
            {
                // `week 1 200`
                return self.ask(words.to(amount), [&[(amount.after(), ":")], &colon]);
            } else if let Some(function) = function_like(&name.word) {
                let message =
                    Message::runtime(format!("{written} is taken as a label, not as {function}"));
                self.doubt(words, self.offering(message, &[&[(words, function)], &colon]));
            }
        }
        self.bind_variable(words, binding)?;
        Ok(name)
    }

    /// Whether the variable at `span` is `total` or `sum`, and not the person's own.
    pub fn is_total(&self, span: Span) -> bool {
        let name = self.known.name(NameKind::Variable, self.text(span));
        matches!(&*name.word, "total" | "sum")
            && self.purpose != Purpose::Review
            && !self.is_following()
            && self.returns.is_none()
            && self.depth == 0
            && self.is_free(&name)
    }

    fn is_free(&self, name: &Name) -> bool {
        self.scope.names.get(name).map_or(!self.known.is_own(name), |it| it.origin == Origin::Total)
    }

    /// The statement that sets `total`, unless that is the person's or there is nothing new to add.
    fn close_total(&mut self, span: Span) -> Translated<Bc> {
        let name = Name::variable("total");
        if !self.is_free(&name)
            || self.scope.amounts.is_empty() && self.scope.names.contains_key(&name)
        {
            return Ok(Bc::default());
        }
        let start = self.progress();
        let sum = self.sum_of_amounts(span)?;
        let binding = Binding { origin: Origin::Total, ..self.binding(&sum, start) };
        self.bind(name, binding);
        Ok(Bc::written("total = ", span) + sum.bc + Bc::written("; ", span))
    }

    /// `total` or `sum` in an expression: the last total, or what one would be here.
    pub fn total(&mut self, span: Span) -> Translated {
        let name = Name::variable("total");
        match self.scope.names.get(&name).filter(|it| it.origin == Origin::Total) {
            Some(_) if self.text(span) == "total" => Ok(self.read(name, Bc::copied(span), span)),
            Some(_) => Ok(self.read(name, Bc::written("total", span), span)),
            None => self.sum_of_amounts(span),
        }
    }

    fn sum_of_amounts(&mut self, span: Span) -> Translated {
        let amounts = self.scope.amounts.reverse();
        let mut sum: Option<Value> = None;
        for amount in &amounts {
            let refusal = |walk: &Self, reason: String, hint: &str| {
                walk.refusal(
                    span,
                    Message::syntax(format!("a total cannot add {}{reason}", amount.quoted))
                        .hint(hint),
                )
            };
            let Some(bc) = amount.formula.as_ref().and_then(|formula| self.written_again(formula))
            else {
                let hint = "mend it or give it a label, or start a new list with a note";
                return Err(refusal(
                    self,
                    ", which has an error or cannot be worked out again".to_owned(),
                    hint,
                ));
            };
            let term = Value {
                precedence: amount.precedence,
                kind: amount.kind.clone(),
                ..Value::new(Bc::written(bc, span), span)
            };
            let Some(so_far) = sum else {
                sum = Some(term);
                continue;
            };
            let reason = format!(", {}, to {}", term.sort().described(), so_far.sort().described());
            let is_clear = *so_far.sort() != Sort::Percent || *term.sort() == Sort::Percent;
            let added = self.apply(so_far, Operator::Add.into(), term).ok().filter(|_| is_clear);
            let hint = "set what is no amount with `=`, or start a new list with a note";
            sum = Some(added.ok_or_else(|| refusal(self, reason, hint))?);
        }
        sum.ok_or_else(|| {
            let message = Message::syntax("there is no amount above to add");
            self.refusal(
                span,
                message.hint(
                    "a total adds results and labels such as `rent: 1200`, but no assignments",
                ),
            )
        })
    }

    /// The bc that gives here what the formula gave in its own place.
    fn written_again(&mut self, formula: &Formula) -> Option<String> {
        let mut changed: Vec<(&str, String)> = Vec::new();
        for read in &formula.reads {
            if self.scope.names.get(&read.name).map(Arc::as_ptr)
                == read.binding.as_ref().map(Arc::as_ptr)
            {
                self.reads.push(read.clone());
            } else if read.manner != Manner::AsBuiltIn {
                (read.name.kind == NameKind::Variable && read.manner != Manner::Hidden)
                    .then_some(())?;
                changed.push((
                    &read.name.word,
                    self.written_again(read.binding.as_ref()?.formula.as_ref()?)?,
                ));
            }
        }
        let (text, mut bc, mut copied) = (&formula.bc, String::new(), 0);
        for (token, span) in lexemes(text.as_bytes(), 0, self.scope.rules.grammar) {
            let word = if &text[span.clone()] == "." { "last" } else { &text[span.clone()] };
            let is_variable =
                token != Token::String && !text[span.end..].trim_start().starts_with(['(', '[']);
            if let Some((_, value)) = changed.iter().find(|(name, _)| is_variable && *name == word)
            {
                let is_simple =
                    value.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '.' | '_'));
                bc += &text[copied..span.start];
                bc += &if is_simple { value.clone() } else { format!("({value})") };
                copied = span.end;
            }
        }
        Some(bc + &text[copied..])
    }
}

/// The function that a label with no colon may be a slip for: `sqr 16`, `arcsin 1`.
fn function_like(word: &str) -> Option<&'static str> {
    let word = word.strip_prefix("arc").map_or(word.to_owned(), |rest| format!("a{rest}"));
    let is_near = |name: &&str| {
        word.len() > 2 && name.starts_with(&word)
            || name.len() == word.len() && name.chars().all(|it| word.contains(it))
    };
    ["sqrt", "cbrt", "factorial", "asin", "acos", "atan"].into_iter().find(is_near)
}
