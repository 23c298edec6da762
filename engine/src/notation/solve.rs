//! `solve x^2 = 2`, which becomes a function and a call of the search in `library/bc/solve.bc`:
//!
//! ```text
//! define bcnb_equation(x) { return x^2 - 2 }
//! x = bcnb_solve(0); x
//! ```

use super::scope::{Binding, Origin};
use super::translator::{Replacement, Translated, Translator};
use super::value::{Bc, Value};
use super::vocabulary::Known;
use super::{Parsed, Purpose};
use crate::analysis::NameKind;
use crate::diagnostic::Message;
use crate::library::EQUATION;
use crate::syntax::everyday::word;
use crate::syntax::tree::{Expression, ExpressionId, ExpressionKind};
use crate::syntax::{Form, Operator, Span};
use crate::units;

/// Each clause's first word in small letters, and its expression.
fn clauses<'a>(
    parsed: &'a Parsed,
    text: &'a str,
    first: ExpressionId,
) -> impl Iterator<Item = (String, &'a Expression)> {
    let nodes = &parsed.tree.expressions;
    nodes.iter(Some(first)).filter_map(move |clause| {
        let ExpressionKind::Everyday(_, operand) = clause.kind else { return None };
        Some((word(&text[clause.span.start as usize..]).to_lowercase(), &nodes[operand]))
    })
}

impl Known<'_> {
    /// Where the equation first names each variable that could be its unknown: the one after `for`,
    /// or else those that are not set, or else those that it set itself before.
    pub fn unknowns(&self, parsed: &Parsed, text: &str, first: ExpressionId) -> Vec<Span> {
        let (mut sides, written) =
            (Vec::new(), |it: Span| &text[it.start as usize..it.end as usize]);
        for (word, operand) in clauses(parsed, text, first) {
            match &*word {
                "for" => return vec![operand.span],
                "solve" | "" => sides.push(operand.span),
                _ => {}
            }
        }
        let is_inside = |it: &&Expression| {
            sides.iter().any(|side| side.start <= it.span.start && it.span.end <= side.end)
        };
        let (mut variables, mut letters) = (Vec::new(), Vec::new());
        for node in parsed.tree.expressions.all().filter(is_inside) {
            match node.kind {
                // The parser leaves a variable's node behind for the name in a call.
                ExpressionKind::Variable
                    if text[node.span.end as usize..].trim_start().starts_with('(') => {}
                ExpressionKind::Variable => variables.push(node.span),
                // Until it is known as a variable, the letter in `2t` or `3k` is read as a unit.
                ExpressionKind::Everyday(Form::Unit | Form::Multiplier, amount) => {
                    let letter =
                        Span { start: parsed.tree.expressions[amount].span.end, ..node.span };
                    letters.extend(
                        (letter.len() == 1 && word(written(letter)).len() == 1).then_some(letter),
                    );
                }
                _ => {}
            }
        }
        let name = |span: Span| self.name(NameKind::Variable, written(span));
        let binding = |span: Span| self.scope.names.get(&name(span));
        variables.retain(|&span| {
            let word = name(span).word;
            binding(span).is_some()
                || !matches!(&*word, "pi" | "tau" | "e" | "ans") && units::constant(&word).is_none()
        });
        let is_assigned_here = |span: Span| {
            let mut nodes = parsed.tree.expressions.all().filter(|it| it.span.end < sides[0].start);
            nodes.any(|it| matches!(it.kind, ExpressionKind::Assignment(it) if name(parsed.tree.expressions[it.place].span) == name(span)))
        };
        let is_unset = |span: &Span| binding(*span).is_none() && !is_assigned_here(*span);
        let is_solution =
            |span: &Span| binding(*span).is_some_and(|it| it.origin == Origin::Solution);
        let choices: [Vec<Span>; 4] = [
            variables.iter().copied().filter(is_unset).collect(),
            variables.iter().copied().filter(is_solution).collect(),
            letters,
            variables,
        ];
        let mut chosen = choices.into_iter().find(|it| !it.is_empty()).unwrap_or_default();
        chosen.sort_by_key(|&span| name(span).word);
        chosen.dedup_by_key(|span| name(*span));
        chosen
    }
}

impl<'a> Translator<'a> {
    pub fn solve(&mut self, first: ExpressionId, span: Span) -> Translated<()> {
        if self.purpose == Purpose::Expression || !self.is_in_library("pow") {
            return self
                .refuse(span, "solve needs a cell of its own, in the gnu or howard dialect");
        }
        let mut clauses: Vec<(String, &'a Expression)> =
            clauses(self.parsed, self.source, first).collect();
        let mut take =
            |word: &str| Some(clauses.remove(clauses.iter().position(|it| it.0 == word)?).1);
        let [left, right, named, near, from, to] =
            ["solve", "", "for", "near", "from", "to"].map(&mut take);
        let is_named = named.is_none_or(|it| matches!(it.kind, ExpressionKind::Variable));
        let Some(left) =
            left.filter(|_| clauses.is_empty() && is_named && from.is_some() == to.is_some())
        else {
            let hint = "write `solve LEFT = RIGHT`, then if you wish `for x`, and `near A` or `from A to B`";
            return Err(self.refusal(span, Message::syntax("this is not one equation").hint(hint)));
        };
        let unknown = self.unknown(first, span)?;

        // The unknown has the kind of the place where the search starts.
        let mut places: Vec<Value> = Vec::new();
        for place in [near, from, to].into_iter().flatten() {
            places.push(self.expression(place)?);
        }
        let model = places.iter().find(|it| !it.kind.is_plain()).cloned();
        let binding = Binding {
            kind: model.as_ref().map(|it| it.kind.clone()).unwrap_or_default(),
            origin: Origin::Solution,
            ..Binding::default()
        };
        let mut arguments = Vec::from_iter(near.is_none().then(|| "0".to_owned()));
        for place in places {
            let place = match &model {
                Some(model) => self.alike(model.clone(), place, "compare")?.1,
                None => place,
            };
            arguments.push(place.argument().text(self.source));
        }
        self.bind_variable(unknown, binding.clone())?;

        let (name, start) =
            (self.name(NameKind::Variable, unknown), self.effects + self.writes.len());
        let mut difference = self.expression(left)?;
        if let Some(right) = right {
            let right = self.expression(right)?;
            let (left, right, _) = self.alike(difference, right, "compare")?;
            difference = if right.constant.as_ref().is_some_and(|it| *it == 0) {
                left
            } else {
                left.joined(Operator::Subtract, right)
            };
        }
        if self.effects + self.writes.len() > start
            && self
                .reads
                .iter()
                .all(|it| it.name.kind != NameKind::Function || it.binding.is_some())
        {
            return self.refuse(
                span,
                "an equation is worked out many times, so it cannot assign or print",
            );
        }
        let body = self.guarded(&difference.bc.text(self.source), &name, span)?;
        let line = self.between(0, span.start).rsplit('\n').next().unwrap_or_default();
        let (gap, search) = (
            if line.contains(';') { "\n" } else { "" },
            if from.is_some() { "bcnb_solve_within" } else { "bcnb_solve" },
        );
        let before = format!(
            "{gap}define {EQUATION}({name}) {{ return {body} }}\n{name} = {search}({}); ",
            arguments.join(", ")
        );
        let value = self.read(name.clone(), Bc::written(name.word, unknown), span);
        self.set_last(binding);
        let around = [Bc::written(before, span), Bc::default()];
        self.replacements.push(Replacement { typed: span, around, value, is_printed: true });
        Ok(())
    }

    fn unknown(&self, first: ExpressionId, span: Span) -> Translated<Span> {
        let unknowns = self.known.unknowns(self.parsed, self.source, first);
        let names: Vec<&str> = unknowns.iter().map(|&it| self.text(it)).collect();
        let is_set =
            |it: &&&str| self.scope.names.contains_key(&self.known.name(NameKind::Variable, it));
        match unknowns[..] {
            [only] => Ok(only),
            [] => self.refuse(span, "the equation has no unknown"),
            _ if names.iter().any(|it| is_set(&it)) => {
                let [one, other] = [0, 1].map(|index| format!(" for {}", names[index]));
                let message =
                    Message::syntax("every name in the equation is set, so say which to solve for");
                Err(self.refusal(
                    span,
                    self.offering(message, &[&[(span.after(), &one)], &[(span.after(), &other)]]),
                ))
            }
            _ => {
                let cause =
                    format!("{} are not set, and solve finds one unknown", names.join(" and "));
                Err(self.refusal(
                    span,
                    Message::syntax(cause)
                        .hint("set all but one first; there is no symbolic algebra here"),
                ))
            }
        }
    }
}
