//! Chains of binary operators: which operands belong together, and where that is in doubt.

use super::kind::Sort;
use super::scope::Manner;
use super::translator::{Translated, Translator};
use super::value::{Bc, Sign, Value};
use crate::analysis::NameKind;
use crate::bytecode::closest;
use crate::diagnostic::{Diagnostic, Message};
use crate::syntax::everyday::{Vocabulary, is_blank};
use crate::syntax::tree::{Expression, ExpressionId, ExpressionKind};
use crate::syntax::{Form, Kind as Token, Operator, Precedence, Span, UnaryOperator};
use crate::units::{self, Unit};

impl<'a> Translator<'a> {
    pub fn chain(&mut self, first: ExpressionId) -> Translated {
        let (mut left, mut links) = (self.node(first), self.tree.links(first).peekable());
        let mut value = match links.peek() {
            Some(&(Operator::Power, exponent)) if !self.is_following() => {
                return self.power_chain(left, exponent);
            }
            // With no result to go on from, only a sign makes sense.
            Some(&(Operator::Add, right))
                if left.span.len() == 0
                    && !self.scope.follows_result
                    && right.span.start == left.span.end + 1 =>
            {
                (left, _) = (right, links.next());
                self.expression(right)?
            }
            Some((Operator::Juxtapose, _)) => self.factor(left, left.span)?,
            _ => self.expression(left)?,
        };
        // Where the last divisor starts, while factors with no sign could still be part of it.
        let mut divisor = None;
        while let Some((operator, mut right)) = links.next() {
            self.check_bare_call(left, operator, right)?;
            if operator == Operator::Remainder && !self.is_following() {
                self.check_remainder(left, right)?;
            }
            let sign = self.sign(left.span, operator, right.span);
            let mut operand = self.right_operand(&value, operator, left, right)?;
            // `10% of 50` is one amount.
            while let Some((word, whole)) = links.next_if(|(next, _)| {
                matches!(next, Operator::Of | Operator::On | Operator::Off)
                    && *operand.sort() == Sort::Percent
            }) {
                let amount = self.expression(whole)?;
                (operand, right) = (self.apply(operand, word.into(), amount)?, whole);
            }
            match (operator, divisor) {
                // `1/2x` is half of x to some, and the inverse of 2x to others.
                (Operator::Juxtapose, Some(start)) => {
                    while let Some((_, factor)) =
                        links.next_if(|(next, _)| *next == Operator::Juxtapose)
                    {
                        right = factor;
                    }
                    let readings: [&[(Span, &str)]; 2] =
                        [&[(left.span.after(), " * ")], &[(start, "("), (right.span.after(), ")")]];
                    return self.ask(value.span.to(right.span), readings);
                }
                (Operator::Divide | Operator::Remainder, _) => {
                    divisor = Some(operand.span.before())
                }
                _ => divisor = None,
            }
            let span = value.span.to(right.span);
            (value, left) = (self.apply(value, sign, operand)?.at(span), right);
        }
        if value.span.len() <= 10 {
            self.check_date(value.span);
        }
        Ok(value)
    }

    /// `12/25/2026` and `2026-1-5` are bc, and seldom meant so.
    fn check_date(&mut self, span: Span) {
        let text = self.text(span);
        let parts =
            text.split(if text.contains('/') { '/' } else { '-' }).take(4).map(str::parse::<u32>);
        let is_date = matches!(
            parts.collect::<Vec<Result<u32, _>>>()[..],
            [Ok(1900..2200), Ok(1..=12), Ok(1..=31)] | [Ok(1..=31), Ok(1..=31), Ok(1900..2200)]
        );
        if is_date {
            let message = Message::runtime(format!("{text} is worked out as arithmetic"));
            self.doubt(
                span,
                message.hint("a date is written as 2026-01-05; for arithmetic, add spaces"),
            );
        }
    }

    /// A `%` that is spaced as a percent sign may be one: `15% tip`, `10 % - 5`.
    fn check_remainder(&mut self, left: &Expression, right: &'a Expression) -> Translated<()> {
        let (sign, span) = (self.token_at(left.span.end).1, left.span.to(right.span));
        let gap = Span { start: left.span.end, end: right.span.start };
        if !matches!(left.kind, ExpressionKind::Number) || self.returns.is_some() {
            return Ok(());
        }
        if self.between(sign.start, right.span.start + 2) == "% - " {
            let message =
                Message::runtime(format!("{} is a remainder, not a percentage", self.quote(span)));
            self.doubt(span, message.fix([self.fix(&[(gap, "% ")])]));
        }
        match self.text(gap) == "% " {
            true if self.is_unset(right) => Err(self.unknown_word(right.span, false)),
            true => self.ask(span, [&[(gap, "% of ")], &[(gap, " % ")]]),
            false => Ok(()),
        }
    }

    /// The operator between two operands, with its text if that is a sign.
    fn sign(&mut self, left: Span, operator: Operator, right: Span) -> Sign {
        let is_apart = !self.between(left.end, right.start + 1).ends_with("--")
            && !self.between(left.end, right.start + 1).ends_with("++");
        let (token, span) = self.token_at(left.end);
        let is_kept = left.len() > 0
            && span.end <= right.start
            && token == Token::Operator(operator)
            && is_apart;
        let typed =
            (is_kept || self.is_following() || self.between(left.end, left.end + 3) == "---")
                .then(|| self.copy(left.end, right.start));
        Sign { operator, typed }
    }

    fn right_operand(
        &mut self,
        so_far: &Value,
        operator: Operator,
        left: &'a Expression,
        right: &'a Expression,
    ) -> Translated {
        let is_variable = matches!(right.kind, ExpressionKind::Variable);
        // `5 km / h` and `$20 per hour`
        if is_variable
            && operator == Operator::Divide
            && (so_far.sort().unit().is_some()
                || self.text(self.token_at(left.span.end).1) == "per")
            && !self.known.is_variable(self.text(right.span))
            && let Some(unit) = Unit::read(self.text(right.span))
        {
            return Ok(Value::new(Bc::default(), right.span).of_sort(Sort::Quantity(unit)));
        }
        if operator == Operator::Juxtapose {
            return self.factor(right, left.span);
        }
        let value = self.expression(right)?;
        if let (true, Operator::Add | Operator::Subtract, Some(read)) =
            (is_variable, operator, self.reads.last_mut())
            && read.manner == Manner::Named
        {
            read.manner = Manner::Added;
        }
        Ok(value)
    }

    /// An operand that stands beside another with no sign. A word that names nothing is then a slip.
    fn factor(&mut self, factor: &'a Expression, before: Span) -> Translated {
        let mut first = factor;
        while let ExpressionKind::Chain(inner)
        | ExpressionKind::Everyday(
            Form::Superscript | Form::Factorial | Form::Percent,
            inner,
        ) = first.kind
        {
            first = self.node(inner);
        }
        let (span, word) = (first.span, self.text(first.span));
        let name = self.name(NameKind::Variable, span);
        let is_unknown = match first.kind {
            ExpressionKind::Variable => {
                !self.is_own(&name)
                    && !self.is_total(span)
                    && self.constant(&name.word, span)?.is_none()
            }
            ExpressionKind::Number => word.starts_with(char::is_alphabetic),
            ExpressionKind::Assignment(it) => {
                return self.refuse(
                    before.to(self.node(it.place).span),
                    "only a variable can stand before `=`; a name has no spaces in it",
                );
            }
            _ => false,
        };
        if !is_unknown {
            return self.expression(factor);
        }
        // `1920x1080`
        let sides = word.strip_prefix('x').filter(|_| span == factor.span && before != span);
        let side = |digits: &str| Some(self.whole_number(digits.parse::<u64>().ok()?, span));
        match sides.and_then(|sides| sides.split('x').map(side).collect::<Option<Vec<Value>>>()) {
            Some(sides) => Ok(sides
                .into_iter()
                .reduce(|all, side| all.joined(Operator::Multiply, side))
                .expect("a split has a part")),
            None => Err(self.unknown_word(span, span != before)),
        }
    }

    /// The error for a word that is neither a variable nor, if it follows an amount, a unit.
    pub fn unknown_word(&self, span: Span, may_be_unit: bool) -> Box<Diagnostic> {
        let word = &*self.quote(span);
        let before = self.between(0, span.start).trim_end();
        if let Some(exponent) =
            units::exponent_of_prefix(word).filter(|_| before.ends_with(char::is_numeric))
        {
            let message = Message::syntax(format!(
                "{word} is not a variable, and as a prefix has no unit after it"
            ));
            let edit = (Span::new(before.len(), span.end as usize), &*format!("e{exponent}"));
            return self.refusal(span, self.offering(message, &[&[edit]]));
        }
        let variables =
            self.scope.names.keys().filter(|name| name.kind == NameKind::Variable).take(1000);
        let mut meant = if may_be_unit { units::in_other_case(word) } else { Vec::new() };
        if meant.is_empty() {
            let singular = word.strip_suffix('s').unwrap_or(word);
            let unit =
                || closest(singular, units::names()).filter(|_| may_be_unit && word.len() > 4);
            meant.extend(
                closest(word, variables.map(|name| &*name.word)).or_else(unit).map(str::to_owned),
            );
        }
        let message = Message::syntax(match may_be_unit {
            true => format!("{word} is not a unit or a variable"),
            false => format!("{word} is not a variable or a function"),
        });
        let edits: Vec<[(Span, &str); 1]> =
            meant.iter().take(2).map(|word| [(span, &**word)]).collect();
        let edits: Vec<&[(Span, &str)]> = edits.iter().map(|edit| &edit[..]).collect();
        self.refusal(
            span,
            match super::out_of_reach::reason(word) {
                Some(reason) => Message::syntax(reason),
                None if edits.is_empty() => message
                    .hint("a label goes before its amount with a colon, and a remark after `#`"),
                None => self.offering(message, &edits),
            },
        )
    }

    /// In `sin pi/2` or `sqrt 2 * x`, there is no telling where the argument ends.
    fn check_bare_call(
        &self,
        left: &'a Expression,
        operator: Operator,
        right: &'a Expression,
    ) -> Translated<()> {
        let argument = |mut expression: &'a Expression| loop {
            match expression.kind {
                ExpressionKind::Unary(UnaryOperator::Negate, inner) => {
                    expression = self.node(inner)
                }
                ExpressionKind::Everyday(Form::BareCall, argument) => {
                    return Some(self.node(argument).span);
                }
                _ => return None,
            }
        };
        let Some(own) = argument(left).filter(|_| {
            operator.precedence().0 >= Precedence::Product && argument(right).is_none()
        }) else {
            return Ok(());
        };
        let gap = Span::new(
            self.between(0, own.start).trim_end_matches(is_blank).len(),
            own.start as usize,
        );
        self.ask(
            left.span.to(right.span),
            [&[(gap, "("), (right.span.after(), ")")], &[(gap, "("), (own.after(), ")")]],
        )
    }

    fn power_chain(&mut self, left: &'a Expression, exponent: &'a Expression) -> Translated {
        self.check_bare_call(left, Operator::Power, exponent)?;
        let (sign, span) =
            (self.sign(left.span, Operator::Power, exponent.span), left.span.to(exponent.span));
        let (base, is_negated) = match left.kind {
            ExpressionKind::Unary(UnaryOperator::Negate, base) => (self.node(base), true),
            _ => (left, false),
        };
        let is_e = self.text(base.span) == "e" && self.is_unset(base);
        let (base, (exponent, unit)) = (self.expression(base)?, self.exponent(exponent)?);
        self.check_caret(&base, &exponent)?;
        let inner = base.span.to(exponent.span);
        let power = match is_e && self.is_in_library("exp") {
            true => self.library("exp", [self.number(exponent, "an exponent")?], inner)?,
            false => self.apply(base, sign, exponent)?.at(inner),
        };
        let power = match unit {
            Some(unit) => self.with_unit(power, unit, span)?.at(inner.to(span)),
            None => power,
        };
        // In bc, `-3^2` is 9. People read `-2**2` and `-2^0.5` as the negative of a power.
        Ok(match is_negated && unit.is_none() && power.is_as_typed() {
            true => Value { bc: self.copy(span.start, span.end), span, ..power },
            false if is_negated => self.unary(UnaryOperator::Negate, power, span),
            false => power,
        })
    }

    /// An exponent, and the unit after it, which is that of the power: `3 * 10^8 m/s`.
    fn exponent(&mut self, exponent: &'a Expression) -> Translated<(Value, Option<&'a str>)> {
        let unsigned = match exponent.kind {
            ExpressionKind::Unary(UnaryOperator::Negate, inner) => self.node(inner),
            _ => exponent,
        };
        let ExpressionKind::Everyday(Form::Unit, number) = unsigned.kind else {
            return Ok((self.expression(exponent)?, None));
        };
        let mut value = self.value(number)?;
        let (unit, span) =
            (self.between(value.span.end, exponent.span.end), exponent.span.to(value.span));
        if span != value.span {
            value = self.unary(UnaryOperator::Negate, value, span);
        }
        Ok((value, Some(unit.trim_matches(is_blank))))
    }

    /// A `^` beside bits may be an exclusive or. `2^0x10` is plainly a power.
    fn check_caret(&mut self, base: &Value, exponent: &Value) -> Translated<()> {
        let sign = self.token_at(base.span.end).1;
        if self.text(sign) != "^"
            || !base.is_bits()
                && (!exponent.is_bits() || matches!(self.text(base.span), "2" | "10"))
        {
            return Ok(());
        }
        self.carets.push((sign.start, false));
        let gap = Span { start: base.span.end, end: exponent.span.start };
        self.ask(base.span.to(exponent.span), [&[(gap, " xor ")], &[(sign, "**")]])
    }
}
