//! The finance functions as a spreadsheet takes them: with arguments left out, and a list of flows.

use malachite_q::Rational;

use super::kind::Sort;
use super::translator::{Translated, Translator};
use super::value::Value;
use crate::diagnostic::Message;
use crate::syntax::Span;
use crate::syntax::tree::{Expression, ExpressionKind};

impl<'a> Translator<'a> {
    /// `None` if `name` is not one of them.
    pub fn finance(
        &mut self,
        name: &str,
        nodes: &[&'a Expression],
        span: Span,
    ) -> Translated<Option<Value>> {
        let (counts, usage) = match name {
            "pmt" => (3..=5, "rate, nper, pv, and if you wish fv and type"),
            "fv" => (3..=5, "rate, nper, pmt, and if you wish pv and type"),
            "pv" => (3..=5, "rate, nper, pmt, and if you wish fv and type"),
            "nper" => (3..=5, "rate, pmt, pv, and if you wish fv and type"),
            "npv" => (2..=usize::MAX, "a rate, and an array or a list of flows"),
            "irr" => (1..=usize::MAX, "a list of flows, or an array and if you wish a guess"),
            _ => return Ok(None),
        };
        if !counts.contains(&nodes.len()) {
            return self.refuse(span, format!("{name} takes {usage}"));
        }
        self.check_thousands(nodes, span)?;
        let (arguments, sort) = match name {
            "irr" => (self.flows_and_guess(nodes, span)?, Sort::Percent),
            "npv" => {
                let (rate, [flows, count]) = (self.rate(nodes[0])?, self.flows(&nodes[1..], span)?);
                let sort = flows.sort().clone();
                (vec![rate, flows, count], sort)
            }
            _ => self.annuity(name, nodes, span)?,
        };
        // With every argument given as bc takes it, the call is bc, and stays as it was typed.
        let is_bc = arguments.len() == nodes.len()
            && arguments
                .iter()
                .zip(nodes)
                .all(|(value, node)| value.span == node.span && value.is_as_typed())
            && self.text(span).starts_with(name)
            && !self.text(span).contains(';');
        let call = if is_bc { self.around(span, []) } else { self.library(name, arguments, span)? };
        Ok(Some(call.of_sort(sort)))
    }

    /// The five arguments, and the sort of the result.
    fn annuity(
        &mut self,
        name: &str,
        nodes: &[&'a Expression],
        span: Span,
    ) -> Translated<(Vec<Value>, Sort)> {
        let (mut arguments, mut money) = (vec![self.rate(nodes[0])?], None::<Value>);
        for node in &nodes[1..] {
            let value = self.expression(node)?;
            if value.sort().unit().is_some_and(|unit| unit.is_money()) {
                self.alike(
                    money.get_or_insert_with(|| value.clone()).clone(),
                    value.clone(),
                    "add",
                )?;
            }
            arguments.push(self.number(value, name)?);
        }
        arguments.resize(5, self.whole_number(0u32, span));
        Ok((
            arguments,
            money.filter(|_| name != "nper").map_or(Sort::Plain, |it| it.sort().clone()),
        ))
    }

    fn rate(&mut self, node: &'a Expression) -> Translated {
        let rate = self.expression(node)?;
        if rate.kind.is_plain()
            && matches!(node.kind, ExpressionKind::Number)
            && rate.constant.as_ref().is_some_and(|it| *it >= 1)
        {
            let message =
                Message::runtime(format!("a rate of {0} is {0} times 100%", self.quote(node.span)));
            self.doubt(node.span, self.offering(message, &[&[(node.span.after(), "%")]]));
        }
        self.number(rate, "a rate")
    }

    /// An array and its count.
    fn flows(&mut self, nodes: &[&'a Expression], span: Span) -> Translated<[Value; 2]> {
        if nodes.len() <= 2 && self.is_array(nodes[0]) {
            return self.array_and_count(nodes[0], nodes.get(1).copied(), span);
        }
        let values = nodes.iter().map(|node| self.expression(node)).collect::<Translated<_>>()?;
        let (values, sort) = self.in_one_unit(values)?;
        let [array, count] = self.as_array(values, span);
        Ok([array.of_sort(sort), count])
    }

    /// `irr(flows, 5%)` has a guess where bc's own `irr(flows[], n, 0.05)` has a count.
    fn flows_and_guess(&mut self, nodes: &[&'a Expression], span: Span) -> Translated<Vec<Value>> {
        let has_guess = match nodes {
            [first, _] => self.is_array(first) && !matches!(first.kind, ExpressionKind::Array),
            [first, _, _] => self.is_array(first),
            _ => false,
        };
        let (flows, guess) = nodes.split_at(nodes.len() - usize::from(has_guess));
        let mut arguments = Vec::from(self.flows(flows, span)?);
        arguments.push(match guess {
            [guess] => self.rate(guess)?,
            _ => self.rational(Rational::from_unsigneds(1u32, 10), span),
        });
        Ok(arguments)
    }
}
