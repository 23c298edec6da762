//! Operands in everyday notation, with the signs and words that go before and after them.

use crate::dialect::Keyword;
use crate::number::written::Scan;
use crate::syntax::advice::Expected;
use crate::syntax::arena::ListBuilder;
use crate::syntax::everyday::words::{self, Target};
use crate::syntax::everyday::{is_blank, numerals, word};
use crate::syntax::operator::{Operator, Precedence};
use crate::syntax::parser::{Parse, Parser};
use crate::syntax::source::Span;
use crate::syntax::token::{Form, Kind};
use crate::syntax::tree::{Call, ExpressionId, ExpressionKind};
use crate::units::{Unit, first_word};

/// In bytes. A name of several words is not looked for beyond this.
const LONGEST_NAME: usize = 64;

impl Parser<'_> {
    #[cold]
    pub(in crate::syntax::parser) fn everyday_operand(
        &mut self,
        least: Precedence,
    ) -> Parse<ExpressionId> {
        self.find_name()?;
        let (first, start) = (self.peek()?, self.here());
        let text = self.ahead(start.start);
        let currency =
            words::leading_currency(text).filter(|_| !self.vocabulary.is_variable(word(text)));
        let operand = match (first, currency) {
            (_, Some(length)) => self.money(length)?,
            (Kind::Everyday(form @ (Form::Root | Form::Complement)), _) => {
                return self.prefixed(form, |parser| parser.operand(Precedence::Unary));
            }
            _ if self.is_at_not() => return self.prefixed(Form::Not, Self::negated),
            _ if self.is_at_bare_call() => {
                return self.prefixed(Form::BareCall, Self::bare_argument);
            }
            (
                Kind::Everyday(Form::Enclosed) | Kind::Operator(Operator::BitOr | Operator::Or),
                _,
            ) => self.enclosure(first)?,
            (Kind::Number, _) => self.numeral(false)?,
            (Kind::Name, _) if self.has_semicolons() => self.call_with_semicolons()?,
            _ => self.plain_operand(least)?,
        };
        // These end in an operand of their own, which has taken what follows.
        if matches!(first, Kind::Operator(Operator::Add | Operator::Subtract) | Kind::Not)
            || matches!(self.tree.expressions[operand].kind, ExpressionKind::Assignment(_))
        {
            return Ok(operand);
        }
        self.suffixes(operand, first == Kind::Number || currency.is_some())
    }

    /// Makes one name of a variable's words, as in `car insurance`, or of its capitals, as in `R1`.
    fn find_name(&mut self) -> Parse<()> {
        let (first, start) = (self.peek()?, self.here());
        let text = self.ahead(start.start);
        if !matches!(first, Kind::Name | Kind::Number) || !text.starts_with(char::is_alphabetic) {
            return Ok(());
        }
        let (mut end, mut longest) = (word(text).len(), None);
        while (1..LONGEST_NAME).contains(&end) {
            longest =
                Some(end).filter(|&end| self.vocabulary.is_variable(&text[..end])).or(longest);
            let next = text[end..].strip_prefix(' ').map_or("", word);
            end = if next.starts_with(char::is_alphabetic) { end + 1 + next.len() } else { 0 };
        }
        if let Some(length) = longest.filter(|&length| length >= start.len() as usize) {
            self.reinterpret(Kind::Name, Span { end: start.start + length as u32, ..start });
        }
        Ok(())
    }

    fn prefixed(
        &mut self,
        form: Form,
        rule: fn(&mut Self) -> Parse<ExpressionId>,
    ) -> Parse<ExpressionId> {
        let start = self.advance();
        let operand = self.nested(rule)?;
        Ok(self.node(ExpressionKind::Everyday(form, operand), start))
    }

    /// Whether the token that was peeked is a word, and an operand follows that bc would not allow.
    fn is_word_before_operand(&self) -> bool {
        let (span, next) = (self.here(), self.token_after(self.here()));
        let text = self.ahead(next.span.start);
        let follows = match next.kind {
            Kind::Operator(Operator::Subtract) => {
                span.end < next.span.start
                    && !text.trim_start_matches(['-', '−']).starts_with(is_blank)
            }
            Kind::Operator(Operator::BitOr) | Kind::Dollar => self.is_operand(next),
            Kind::OpenParenthesis | Kind::Step(_) | Kind::Not => false,
            Kind::Name if words::conversion(text).is_some() => false,
            Kind::Name if word(text) != "x" && words::operator(text).is_some() => false,
            kind => kind.starts_expression(),
        };
        follows && !self.vocabulary.is_variable(word(self.ahead(span.start)))
    }

    fn is_at_not(&self) -> bool {
        let next = self.token_after(self.here());
        self.text(self.here()).eq_ignore_ascii_case(b"not")
            && (self.is_word_before_operand()
                || next.kind == Kind::OpenParenthesis && !self.vocabulary.is_function("not"))
    }

    /// What `not` applies to: a comparison, but no conversion.
    fn negated(&mut self) -> Parse<ExpressionId> {
        let operand = self.climb(Precedence::BitOr)?;
        match self.peek()? {
            Kind::Operator(Operator::Compare(_)) => self.extend(operand, Precedence::Comparison),
            _ => Ok(operand),
        }
    }

    fn is_at_bare_call(&self) -> bool {
        let name = word(self.ahead(self.here().start));
        name.len() == self.here().len() as usize
            && name.starts_with(char::is_alphabetic)
            && self.is_word_before_operand()
            && self.vocabulary.is_function(name)
    }

    /// An operand and the factors that touch it, as in `cos 2pi`.
    fn bare_argument(&mut self) -> Parse<ExpressionId> {
        let first = self.operand(Precedence::Unary)?;
        let touches =
            |parser: &Self| parser.token_after(parser.here()).span.start == parser.here().end;
        let (mut factors, mut chain) = (ListBuilder::EMPTY, None);
        while self.peek()? == Kind::Operator(Operator::Juxtapose) && touches(self) {
            let product = *chain.get_or_insert_with(|| {
                self.tree.expressions.append(&mut factors, first);
                self.tree.add(ExpressionKind::Chain(first), self.tree.expressions[first].span)
            });
            self.advance();
            let factor = self.operand(Precedence::Unary)?;
            self.tree.expressions.append(&mut factors, factor);
            self.tree.join(product, Operator::Juxtapose, factor);
        }
        Ok(chain.unwrap_or(first))
    }

    /// `|x|`, `⌊x⌋` or `⌈x⌉`
    fn enclosure(&mut self, first: Kind) -> Parse<ExpressionId> {
        let (start, is_bar) = (self.here(), first != Kind::Everyday(Form::Enclosed));
        self.take(
            start.start,
            if first == Kind::Operator(Operator::Or) { start.len() / 2 } else { start.len() }
                as usize,
        );
        self.open_bars += u32::from(is_bar);
        let inner = self.nested(|parser| parser.with_list_context(false, Self::expression));
        self.open_bars -= u32::from(is_bar);
        let inner = inner?;
        self.expect(
            Kind::CloseEnclosure,
            Expected::Punctuation(if is_bar { "`|`" } else { "`⌋` or `⌉`" }),
        )?;
        Ok(self.node(ExpressionKind::Everyday(Form::Enclosed, inner), start))
    }

    /// `$5`, `$5m`, `EUR 5`, `$-5` or `$(2 + 3)`
    fn money(&mut self, length: usize) -> Parse<ExpressionId> {
        let start = self.here();
        self.take(start.start, length);
        let amount = match self.peek()? {
            Kind::Number => self.numeral(true)?,
            _ => self.nested(|parser| parser.plain_operand(Precedence::Unary))?,
        };
        Ok(self.node(ExpressionKind::Everyday(Form::Currency, amount), start))
    }

    /// A numeral, and a multiplier such as `k` after it.
    fn numeral(&mut self, is_money: bool) -> Parse<ExpressionId> {
        let (lexed, is_decimal) =
            (self.here(), self.grammar.everyday.is_some_and(|it| !it.has_other_base));
        let text = self.ahead(lexed.start);
        // In `max($1,200, $900)` each amount has its sign, so the first comma parts no arguments.
        let has_group = text
            .split_once(',')
            .is_some_and(|(_, it)| it.bytes().take_while(u8::is_ascii_digit).count() == 3);
        let scan = Scan {
            commas: !self.is_in_list || is_money && has_group,
            capital_exponent: is_decimal,
        };
        let length = numerals::length(text, lexed.len() as usize, scan, self.vocabulary);
        let span = Span { end: lexed.start + length as u32, ..lexed };
        self.reinterpret(Kind::Number, span);
        let numeral = self.plain_operand(Precedence::Unary)?;
        Ok(self.multiplied(numeral, is_money))
    }

    fn multiplied(&mut self, operand: ExpressionId, is_money: bool) -> ExpressionId {
        let end = self.previous_span().end;
        let text = self.ahead(end);
        let rest = text.trim_start_matches(is_blank);
        let (word, gap) = (word(rest), text.len() - rest.len());
        // After a space, `K` and `B` are kelvins and bytes.
        let is_unit = gap > 0 && !is_money && matches!(word, "K" | "B");
        if is_unit
            || words::multiplier(word, is_money).is_none()
            || self.vocabulary.is_variable(word) && !is_money
        {
            return operand;
        }
        self.take(end + gap as u32, word.len());
        let multiple = self.suffixed(Form::Multiplier, operand);
        // `2 hundred thousand`
        match self.tree.expressions[operand].kind {
            ExpressionKind::Number => self.multiplied(multiple, false),
            _ => multiple,
        }
    }

    /// Whether the name that was peeked starts a call whose arguments are parted by `;`.
    fn has_semicolons(&self) -> bool {
        let (mut token, mut depth) = (self.token_after(self.here()), 0);
        let end = self.here().end + self.ahead(self.here().end).len() as u32;
        while (depth > 0 || token.kind == Kind::OpenParenthesis) && token.span.end < end {
            match token.kind {
                Kind::OpenParenthesis => depth += 1,
                Kind::CloseParenthesis if depth > 1 => depth -= 1,
                Kind::Semicolon if depth == 1 => return true,
                Kind::CloseParenthesis | Kind::Newline | Kind::End => break,
                _ => {}
            }
            token = self.token_after(token.span);
        }
        false
    }

    /// As spreadsheets write a call where a comma is the decimal mark: `max(1,5; 2,5)`.
    fn call_with_semicolons(&mut self) -> Parse<ExpressionId> {
        let (name, mut arguments) = (self.advance(), ListBuilder::EMPTY);
        self.expect_mark(Kind::OpenParenthesis, "`(`")?;
        while arguments.first.is_none() || self.accept(Kind::Semicolon)? {
            let argument = self.with_list_context(false, Self::argument)?;
            self.tree.expressions.append(&mut arguments, argument);
        }
        self.expect_mark(Kind::CloseParenthesis, "`;` or `)`")?;
        Ok(self.node(ExpressionKind::Call(Call { name, arguments: arguments.first }), name))
    }

    fn suffixes(&mut self, mut operand: ExpressionId, is_amount: bool) -> Parse<ExpressionId> {
        if !is_amount
            && word(self.ahead(self.previous_span().end).trim_start_matches(is_blank)).len() > 2
        {
            operand = self.multiplied(operand, false);
        }
        let mut forms = Vec::new();
        // A repeated suffix, as in `5!!`, has another meaning or none.
        while let Some((form, span)) =
            self.suffix(operand, is_amount, &forms)?.filter(|(form, _)| !forms.contains(form))
        {
            self.take(span.start, span.len() as usize);
            operand = self.suffixed(form, operand);
            forms.push(form);
        }
        let end = self.previous_span().end;
        if is_amount
            && forms.last() == Some(&Form::Unit)
            && self.peek()? == Kind::Number
            && self.ahead(self.here().start).starts_with(char::is_numeric)
        {
            // `6 ft 2 in`
            self.reinterpret(Kind::Operator(Operator::Compound), Span { start: end, end });
            return self.nested(|parser| parser.extend(operand, Precedence::Unary));
        }
        self.find_operator()?;
        Ok(operand)
    }

    fn suffix(
        &mut self,
        operand: ExpressionId,
        is_amount: bool,
        earlier: &[Form],
    ) -> Parse<Option<(Form, Span)>> {
        if !earlier.contains(&Form::Unit)
            && let Some(span) = self.unit(operand, is_amount)
        {
            return Ok(Some((Form::Unit, span)));
        }
        let (kind, span) = (self.peek()?, self.here());
        let form = match kind {
            Kind::Not => Form::Factorial,
            Kind::Everyday(Form::Superscript) => Form::Superscript,
            Kind::Operator(Operator::Remainder) if self.is_at_percent(is_amount) => Form::Percent,
            Kind::Name
                if self.text(span) == b"percent"
                    && self.token_after(span).kind != Kind::OpenParenthesis
                    && !self.vocabulary.is_variable("percent") =>
            {
                Form::Percent
            }
            _ => return Ok(None),
        };
        Ok(Some((form, span)))
    }

    /// The unit after the operand. After a number and a space, a unit wins over a variable.
    fn unit(&self, operand: ExpressionId, is_amount: bool) -> Option<Span> {
        let is_money = matches!(
            self.tree.expressions[operand].kind,
            ExpressionKind::Everyday(Form::Currency, _)
        );
        let (end, is_variable) =
            (self.previous_span().end, |word: &str| self.vocabulary.is_variable(word));
        let text = self.ahead(end);
        let start = text.trim_start_matches(is_blank);
        let (gap, first) = (text.len() - start.len(), first_word(start.trim_start_matches('/')));
        let is_refused = match start.chars().next()? {
            '/' => gap > 0 || !is_amount || is_variable(first),
            // Elsewhere `$` drops a fraction, and a quote starts a string.
            '$' => !is_amount || self.grammar.has_exponents,
            '"' | '\'' | '’' => gap > 0 || !is_amount,
            _ => {
                is_variable(first) && (gap == 0 || !is_amount || first.ends_with(char::is_numeric))
            }
        };
        (!is_refused).then_some(())?;
        let (unit, rest) = Unit::at_start(start, &is_variable)?;
        let is_known =
            |text| words::conversion(text).is_some_and(|(it, ..)| !matches!(it, Target::Unknown));
        let is_other = match start.chars().next()? {
            // `12/year` is a rate, but `1/m` and `1/t` are about variables.
            '/' => {
                !is_money
                    && (first.len() == 1 && !matches!(first, "s" | "h")
                        || self.vocabulary.has_definition())
            }
            // `5 in binary`, but not `3 in in cm`.
            _ if first == "in" => is_known(start) && !is_known(rest),
            _ => unit.is_money() && is_variable(first),
        };
        (!is_other)
            .then(|| Span { start: end + gap as u32, end: end + (text.len() - rest.len()) as u32 })
    }

    /// Whether the `%` that was peeked has no right operand.
    fn is_at_percent(&self, is_amount: bool) -> bool {
        let (sign, next) = (self.here(), self.token_after(self.here()));
        let follows_closely = self.previous_span().end == sign.start;
        let is_apart = next.span.end < self.token_after(next.span).span.start;
        match next.kind {
            Kind::Operator(Operator::Subtract) if is_amount => follows_closely,
            Kind::Operator(Operator::Subtract) => follows_closely && is_apart,
            Kind::Operator(Operator::Add) => follows_closely || is_apart,
            Kind::Keyword(Keyword::Else) => true,
            _ if self.word_operator(next.span).is_some() => true,
            _ if words::conversion(self.ahead(next.span.start)).is_some() => true,
            kind => !kind.starts_expression() && kind != Kind::End,
        }
    }
}
