//! Calls as other calculators take them, and what the library's functions do with kinds.

use malachite_q::Rational;

use super::kind::Sort;
use super::out_of_reach;
use super::scope::Manner;
use super::translator::{Translated, Translator};
use super::value::{Bc, Mark, Value};
use super::vocabulary::base_of_logarithm;
use crate::analysis::{Name, NameKind};
use crate::diagnostic::Message;
use crate::library;
use crate::syntax::everyday::{Vocabulary, words};
use crate::syntax::tree::{Call, Expression, ExpressionKind};
use crate::syntax::{Operator, Span};

impl<'a> Translator<'a> {
    /// Whether the dialect has the function, with the math library on.
    pub fn is_in_library(&self, name: &str) -> bool {
        library::row(name, &self.scope.rules).is_some()
    }

    /// A call of the library's function, whatever the person has defined or will define.
    pub fn library(
        &self,
        name: &str,
        arguments: impl IntoIterator<Item = Value>,
        span: Span,
    ) -> Translated {
        if !self.is_in_library(name) {
            return self.refuse(
                span,
                format!("{} needs the function {name}, which this dialect lacks", self.quote(span)),
            );
        }
        let is_reserved = self.scope.rules.grammar.reserved.get(name.as_bytes()).is_some();
        // By the time that a function's body runs, the person may have taken the name.
        let may_be_taken =
            !is_reserved && (self.returns.is_some() || self.is_own(&Name::function(name)));
        let alias = library::alias(name).filter(|_| may_be_taken);
        if alias.is_none() && self.is_own(&Name::function(name)) {
            return self.refuse(
                span,
                format!("{} needs the library's {name}, which has been replaced", self.quote(span)),
            );
        }
        Ok(written_call(alias.as_deref().unwrap_or(name), arguments, span))
    }

    pub fn call(&mut self, call: Call, span: Span) -> Translated {
        let nodes: Vec<&'a Expression> = self.tree.expressions.iter(call.arguments).collect();
        let name = words::spelt(self.text(call.name));
        let is_own = self.is_following() || self.is_own(&Name::function(&name));
        if !is_own && let Some(value) = self.call_on_array(&name, &nodes, span)? {
            return Ok(value);
        }
        if !is_own && let Some(value) = self.finance(&name, &nodes, span)? {
            return Ok(value);
        }
        if !is_own && takes_several(&name) {
            self.check_thousands(&nodes, span)?;
        }
        if let (false, Some(reason)) = (is_own || name.len() == 1, out_of_reach::reason(&name))
            && self.returns.is_none()
        {
            return self.refuse(call.name, reason);
        }
        let arguments =
            nodes.iter().map(|node| self.expression(node)).collect::<Translated<Vec<Value>>>()?;
        // A function may change an array that it is given.
        for array in nodes.iter().filter(|node| {
            matches!(node.kind, ExpressionKind::Array) && (is_own || name == "divmod")
        }) {
            let name = self.name(NameKind::Array, array.span);
            let binding = self.scope.names.get(&name).map(|it| (**it).clone()).unwrap_or_default();
            self.bind(name, binding);
        }
        self.call_of(call.name, arguments, span)
    }

    /// A call of the function whose name is typed at `head`.
    pub fn call_of(&mut self, head: Span, arguments: Vec<Value>, span: Span) -> Translated {
        let name = Name::function(&words::spelt(self.text(head)));
        if let ("π" | "τ", [factor]) = (self.text(head), &arguments[..]) {
            let constant = self.variable(head)?;
            return self.apply(constant, Operator::Multiply.into(), factor.clone());
        }
        let typed = self
            .text(span)
            .strip_prefix(self.text(head))
            .is_some_and(|rest| rest.trim_start().starts_with(['(', '（', '/', '\\']));
        let as_typed = |walk: &Self, arguments: Vec<Value>| {
            let has_semicolons = arguments
                .windows(2)
                .any(|pair| walk.between(pair[0].span.end, pair[1].span.start).contains(';'));
            match typed && !has_semicolons {
                true => walk.around(
                    span,
                    [Value::new(walk.spelt(&name, head), head)].into_iter().chain(arguments),
                ),
                false => written_call(&name.word, arguments, span),
            }
        };
        if self.is_following() || self.is_own(&name) || !self.is_known_function(&name.word) {
            if !self.is_following() && !self.is_own(&name) && arguments.len() == 1 {
                self.check_called_variable(head, span);
            }
            let arguments = arguments
                .into_iter()
                .map(|it| self.number(it, &name.word))
                .collect::<Translated<Vec<Value>>>()?;
            let kind = self.called(name.clone(), span)?;
            return Ok(Value { kind, ..as_typed(self, arguments) });
        }
        if &*name.word == "log" && arguments.len() == 1 {
            return self.ask(span, [&[(head, "log10")], &[(head, "ln")]]);
        }
        self.effects += usize::from(library::has_effects(&name.word));
        let plan = self.planned(&name.word, arguments, span)?;
        Ok(match plan {
            Plan::Call(function, arguments, sort)
                if function == &*name.word && arguments.iter().all(|it| it.span != span) =>
            {
                as_typed(self, arguments).of_sort(sort)
            }
            plan => {
                self.note_read(name.clone(), Manner::AsBuiltIn);
                self.carried_out(plan, span)?
            }
        })
    }

    fn is_known_function(&self, name: &str) -> bool {
        self.is_in_library(name)
            || self.is_in_library("log")
                && (base_of_logarithm(name).is_some()
                    || matches!(name, "avg" | "average" | "ncr" | "npr"))
    }

    fn check_called_variable(&mut self, head: Span, span: Span) {
        if self.known.is_variable(self.text(head)) && self.returns.is_none() {
            let message =
                Message::runtime(format!("{} is a call, not a product", self.quote(span)));
            self.doubt(span, message.fix([self.fix(&[(head.after(), " * ")])]));
        }
    }

    /// The library's function for a sign such as `√`.
    pub fn function_of(
        &mut self,
        name: &'static str,
        arguments: Vec<Value>,
        span: Span,
    ) -> Translated {
        let plan = self.planned(name, arguments, span)?;
        self.carried_out(plan, span)
    }

    fn carried_out(&self, plan: Plan<'_>, span: Span) -> Translated {
        match plan {
            Plan::Call(function, arguments, sort) => {
                Ok(self.library(function, arguments, span)?.of_sort(sort))
            }
            Plan::Done(value) => Ok(value),
        }
    }

    fn planned<'n>(
        &mut self,
        name: &'n str,
        mut arguments: Vec<Value>,
        span: Span,
    ) -> Translated<Plan<'n>> {
        let Some(sort) = arguments.first().map(|first| first.sort().clone()) else {
            return Ok(Plan::Call(name, arguments, Sort::Plain));
        };
        let name = match (name, arguments.len()) {
            ("avg" | "average", _) => "mean",
            ("ceil", 1) => "ceiling",
            ("ncr", _) => "comb",
            ("npr", _) => "perm",
            _ => name,
        };
        let is_of_array =
            self.between(arguments[0].span.end, span.end).trim_start().starts_with('[');
        let sort = match (name, arguments.len()) {
            ("sum" | "mean" | "median" | "stdev" | "minimum" | "maximum", _) if is_of_array => sort,
            (_, count)
                if takes_several(name)
                    && !is_of_array
                    && (count != 2
                        || !self.is_in_library(name)
                        || !matches!(name, "gcd" | "lcm" | "max" | "min")) =>
            {
                return self.of_several(name, arguments, span).map(Plan::Done);
            }
            ("max" | "min" | "mod" | "remainder" | "atan2" | "a2", 2) => {
                let (right, left) = (arguments.remove(1), arguments.remove(0));
                let (left, right, sort) = self.alike(left, right, "compare")?;
                arguments = vec![left, right];
                if name.ends_with('2') { Sort::Plain } else { sort }
            }
            ("round" | "floor" | "ceiling" | "trunc", 1) | ("round", 2)
                if sort == Sort::Percent =>
            {
                // It is rounded as it is shown.
                let hundred = self.whole_number(100u32, span);
                arguments[0] = arguments[0].clone().joined(Operator::Multiply, hundred);
                let rounded = self.planned(name, arguments, span)?;
                let fraction = self.library("percent", [self.carried_out(rounded, span)?], span)?;
                return Ok(Plan::Done(fraction.of_sort(sort)));
            }
            ("round", 1) => {
                arguments.push(self.whole_number(0u32, span));
                sort
            }
            ("abs" | "floor" | "ceiling" | "trunc" | "round" | "r" | "ceil" | "significant", _) => {
                sort
            }
            ("sign", _) => Sort::Plain,
            ("sqrt" | "cbrt", 1) | ("root" | "pow", 2) => {
                if name == "sqrt" && arguments[0].constant.as_ref().is_some_and(|it| *it < 0) {
                    self.doubt(span, Message::math("there are no complex numbers here"));
                }
                let exponent = match name {
                    "pow" => arguments[1].constant.clone(),
                    "root" => arguments[1]
                        .constant
                        .clone()
                        .filter(|it| *it != 0)
                        .map(|it| Rational::from(1) / it),
                    _ => Some(Rational::from_unsigneds(1u32, if name == "sqrt" { 2 } else { 3 })),
                };
                let (base, sort) = self.raised(arguments.remove(0), exponent.as_ref(), span)?;
                let rest = arguments.into_iter().map(|it| self.number(it, "an exponent"));
                arguments =
                    [Ok(base)].into_iter().chain(rest).collect::<Translated<Vec<Value>>>()?;
                if matches!(sort, Sort::Bits(_)) { Sort::Plain } else { sort }
            }
            ("sin" | "cos" | "tan" | "s" | "c" | "t", 1) => {
                arguments = vec![self.angle(arguments.remove(0), name)?];
                Sort::Plain
            }
            _ => {
                let is_about_bits = library::row(name, &self.scope.rules)
                    .is_some_and(|row| row.group == "Bits")
                    && !name.ends_with("bytes");
                arguments = arguments
                    .into_iter()
                    .map(|it| self.number(it, name))
                    .collect::<Translated<Vec<Value>>>()?;
                if let Some(base) = base_of_logarithm(name).filter(|_| !self.is_in_library(name)) {
                    arguments.push(self.whole_number(base, span));
                    return Ok(Plan::Call("log", arguments, Sort::Plain));
                }
                if is_about_bits && matches!(sort, Sort::Bits(_)) { sort } else { Sort::Plain }
            }
        };
        Ok(Plan::Call(name, arguments, sort))
    }

    /// In radians. A round number of them, as in `sin(30)`, is likely meant as degrees.
    fn angle(&mut self, value: Value, function: &str) -> Translated {
        let span = value.span;
        if value.sort().is_measured()
            && !value
                .sort()
                .unit()
                .is_some_and(|unit| unit.is_like("rad") || unit.base().is_empty())
        {
            return self.refuse(
                span,
                format!(
                    "{function} takes an angle, and {} is {}",
                    self.quote(span),
                    value.sort().described()
                ),
            );
        }
        let degrees = self
            .text(span)
            .trim_start_matches('-')
            .parse::<u32>()
            .ok()
            .filter(|_| self.is_decimal());
        if function.len() > 1 && degrees.is_some_and(|it| (15..=360).contains(&it) && it % 15 == 0)
        {
            let message =
                Message::runtime(format!("{function} takes {} as radians", self.quote(span)));
            self.doubt(
                span,
                self.offering(message, &[&[(span.after(), "°")], &[(span.after(), " rad")]]),
            );
        }
        self.number(
            Value { mark: value.mark.filter(|mark| *mark != Mark::Converted), ..value },
            function,
        )
    }
}

enum Plan<'n> {
    /// A function of the library's, its arguments, and the sort of its result.
    Call(&'n str, Vec<Value>, Sort),
    Done(Value),
}

pub(super) fn takes_several(name: &str) -> bool {
    matches!(
        name,
        "sum" | "mean" | "avg" | "average" | "median" | "stdev" | "max" | "min" | "gcd" | "lcm"
    )
}

fn written_call(name: &str, arguments: impl IntoIterator<Item = Value>, span: Span) -> Value {
    let mut bc = Bc::written(format!("{name}("), span);
    for (index, argument) in arguments.into_iter().enumerate() {
        bc = bc
            + if index > 0 { Bc::written(", ", span) } else { Bc::default() }
            + argument.argument();
    }
    Value::new(bc + Bc::written(")", span), span)
}
