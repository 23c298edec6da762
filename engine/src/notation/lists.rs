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
        let has_brackets = matches!(arguments[0].kind, ExpressionKind::Array);
        if !self.is_array(arguments[0]) || has_brackets && arguments.len() > 1 && function == name {
            return Ok(None);
        }
        let [elements, count] =
            self.array_and_count(arguments[0], arguments.get(1).copied(), span)?;
        let sort = elements.sort().clone();
        Ok(Some(self.library(function, [elements, count], span)?.of_sort(sort)))
    }

    /// Whether the argument names an array, with or without its brackets.
    pub fn is_array(&self, argument: &Expression) -> bool {
        match argument.kind {
            ExpressionKind::Variable => self.is_own(&self.name(NameKind::Array, argument.span)),
            kind => matches!(kind, ExpressionKind::Array),
        }
    }

    /// With no count given, it is that of pasted data, or else the array's length.
    pub fn array_and_count(
        &mut self,
        argument: &Expression,
        count: Option<&'a Expression>,
        span: Span,
    ) -> Translated<[Value; 2]> {
        let array = self.name(NameKind::Array, argument.span);
        let pasted = Name::variable(&format!("{}_count", array.word));
        let bc = Bc::written(array.to_string(), argument.span);
        let elements = self.read(array, bc, argument.span);
        let count = match count {
            Some(count) => self.expression(count)?,
            None if self.is_own(&pasted) => {
                self.read(pasted.clone(), Bc::written(pasted.word, span), span)
            }
            None => self.library("length", [elements.clone()], span)?,
        };
        Ok([elements, count])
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

    /// The values as plain numbers in one unit, and its sort. There is at least one.
    pub fn in_one_unit(&self, arguments: Vec<Value>) -> Translated<(Vec<Value>, Sort)> {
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
        Ok((values, sort))
    }

    /// `name` is one of the functions that take several values.
    pub fn of_several(&mut self, name: &str, arguments: Vec<Value>, span: Span) -> Translated {
        let (mut values, sort) = self.in_one_unit(arguments)?;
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
            "median" | "stdev" => self.library(name, self.as_array(values, span), span)?,
            _ => {
                let mut values = values.into_iter();
                let first = values.next().expect("there is an argument");
                values.try_fold(first, |all, next| self.library(name, [all, next], span))?
            }
        };
        Ok(value.of_sort(sort))
    }

    /// bc has no lists, so the values are put in an array while the count is worked out.
    pub fn as_array(&self, values: Vec<Value>, span: Span) -> [Value; 2] {
        let count = self.whole_number(values.len(), span);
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
        [Value::new(Bc::written(format!("{array}[]"), span), span), count]
    }
}
