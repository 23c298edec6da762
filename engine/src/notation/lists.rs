//! Functions of several values or of an array: `mean(2, 4, 9)`, `sum(data)`.

use super::kind::Sort;
use super::translator::{Translated, Translator};
use super::value::{Bc, Value};
use crate::analysis::{Name, NameKind};
use crate::syntax::tree::{Expression, ExpressionKind};
use crate::syntax::{Operator, Precedence, Span};

impl<'a> Translator<'a> {
    /// `sum(data)`, which needs the array's brackets and its count.
    pub fn call_on_array(
        &mut self,
        name: &str,
        arguments: &[&'a Expression],
        span: Span,
    ) -> Translated<Option<Value>> {
        let function = match (name, arguments.len()) {
            ("max", 1) => "maximum",
            ("min", 1) => "minimum",
            ("avg" | "average", 1 | 2) => "mean",
            ("sum" | "mean" | "median" | "stdev" | "minimum" | "maximum", 1 | 2) => name,
            _ => return Ok(None),
        };
        let (first, array) = (arguments[0], self.name(NameKind::Array, arguments[0].span));
        let is_whole = match first.kind {
            ExpressionKind::Variable => self.is_own(&array),
            ExpressionKind::Array => arguments.len() == 1 || function != name,
            _ => false,
        };
        if !is_whole {
            return Ok(None);
        }
        let elements =
            self.read(array.clone(), Bc::written(array.to_string(), first.span), first.span);
        let (sort, count) =
            (elements.sort().clone(), Name::variable(&format!("{}_count", array.word)));
        let count = match arguments.get(1) {
            Some(count) => self.expression(count)?,
            None if self.is_own(&count) => {
                self.read(count.clone(), Bc::written(count.word, span), span)
            }
            None => self.library("length", [elements.clone()], span)?,
        };
        Ok(Some(self.library(function, [elements, count], span)?.of_sort(sort)))
    }

    /// Asks if the spacing sets some commas apart as those of thousands, as in `sum(1,200, 900)`.
    pub fn check_thousands(&self, arguments: &[&Expression], span: Span) -> Translated<()> {
        let commas = arguments
            .windows(2)
            .map(|pair| (pair, Span { start: pair[0].span.end, end: pair[1].span.start }));
        let in_groups = commas.clone().filter(|(pair, comma)| {
            let digits = self.text(pair[1].span).bytes().take_while(u8::is_ascii_digit).count();
            self.text(*comma) == ","
                && digits == 3
                && self.text(pair[0].span).ends_with(|last: char| last.is_ascii_digit())
        });
        let edits = |text: &'static str| {
            in_groups.clone().map(|(_, comma)| (comma, text)).collect::<Vec<(Span, &str)>>()
        };
        if edits("").is_empty() || commas.clone().all(|(_, comma)| comma.len() == 1) {
            return Ok(());
        }
        self.ask(span, [&edits(""), &edits(", ")])
    }

    /// `name` is one of the functions that take several values.
    pub fn of_several(&mut self, name: &str, arguments: Vec<Value>, span: Span) -> Translated {
        let (mut values, mut sort) = (Vec::<Value>::new(), arguments[0].sort().clone());
        // A first value with no unit may take the unit of a later one.
        let first =
            arguments.iter().find(|it| it.sort().unit().is_some()).unwrap_or(&arguments[0]).clone();
        let model = Value::new(Bc::default(), first.span).of_sort(first.sort().clone());
        for argument in arguments {
            let (_, value, own) = self.alike(model.clone(), argument, "compare")?;
            sort = if values.is_empty() || own != *model.sort() { own } else { sort };
            values.push(value.of_sort(Sort::Plain));
        }
        let count = self.whole_number(values.len(), span);
        let sum = |values: Vec<Value>| {
            values
                .into_iter()
                .reduce(|sum, term| sum.joined(Operator::Add, term))
                .expect("there is an argument")
        };
        let value = match name {
            "sum" if sort == Sort::Date => return self.refuse(span, "dates cannot be added"),
            "sum" => sum(values),
            "mean" if values.len() == 1 => sum(values),
            "mean" => sum(values).joined(Operator::Divide, count),
            "median"
                if values.iter().all(|value| value.constant.is_some() && value.is_as_typed()) =>
            {
                values.sort_by(|one, other| one.constant.cmp(&other.constant));
                let middle: Vec<Value> =
                    values.drain((values.len() - 1) / 2..=values.len() / 2).collect();
                self.of_several("mean", middle, span)?
            }
            "median" | "stdev" => self.through_array(name, values, count, span)?,
            _ => {
                let mut values = values.into_iter();
                let first = values.next().expect("there is an argument");
                values.try_fold(first, |all, next| self.library(name, [all, next], span))?
            }
        };
        Ok(value.of_sort(sort))
    }

    /// bc has no lists, so the values are put in an array while the count is worked out.
    fn through_array(
        &mut self,
        function: &str,
        values: Vec<Value>,
        count: Value,
        span: Span,
    ) -> Translated {
        let array = format!("bcnb_list{}", span.start);
        let stores = values.into_iter().enumerate().map(|(index, value)| {
            let place = Bc::written(format!("({array}["), span)
                + self.whole_number(index, span).bc
                + Bc::written("] = ", span);
            Value::new(place + value.operand(Precedence::Assignment) + Bc::written(")", span), span)
        });
        let stores = stores
            .reduce(|all, next| all.joined(Operator::Add, next))
            .expect("there is an argument");
        let count = count.joined(
            Operator::Add,
            self.whole_number(0u32, span).joined(Operator::Multiply, stores),
        );
        self.library(
            function,
            [Value::new(Bc::written(format!("{array}[]"), span), span), count],
            span,
        )
    }
}
