//! Finds the operators of everyday notation, which are other tokens everywhere but after an operand.

use crate::dialect::Keyword;
use crate::syntax::everyday::{is_blank, words};
use crate::syntax::operator::Operator;
use crate::syntax::parser::{Parse, Parser};
use crate::syntax::source::Span;
use crate::syntax::token::{Form, Kind, Lexeme};

impl Parser<'_> {
    /// Turns the token after an operand into an operator, if it is one in everyday notation.
    pub(super) fn find_operator(&mut self) -> Parse<()> {
        let (kind, span) = (self.peek()?, self.here());
        if kind == Kind::Everyday(Form::Clause) {
            return Ok(());
        }
        let (text, end) = (self.ahead(span.start), self.previous_span().end);
        let half = Span { end: span.start + span.len() / 2, ..span };
        let conversion = || {
            let end = span.start + (text.len() - words::conversion(text)?.2.len()) as u32;
            Some((Kind::Everyday(Form::Conversion), Span { end, ..span }))
        };
        let in_words =
            self.word_operator(span).map(|(operator, span)| (Kind::Operator(operator), span));
        if let Some((kind, span)) = in_words.or_else(conversion) {
            self.reinterpret(kind, span);
            return Ok(());
        }
        let (kind, span) = match kind {
            Kind::Operator(Operator::BitOr) if self.open_bars > 0 => (Kind::CloseEnclosure, span),
            Kind::Operator(Operator::Or) if self.open_bars > 1 => (Kind::CloseEnclosure, half),
            Kind::Operator(Operator::BitOr) if self.opens_bars(span) => {
                (Kind::Operator(Operator::Juxtapose), Span { start: end, end })
            }
            Kind::Ampersand => (Kind::Operator(Operator::BitAnd), span),
            // `8--x`
            Kind::Step(operator) if self.is_operand(self.token_after(span)) => {
                (Kind::Operator(operator), half)
            }
            Kind::Operator(Operator::Power) if self.vocabulary.is_xor(span.start) => {
                (Kind::Operator(Operator::BitXor), span)
            }
            Kind::Number if !text.starts_with(char::is_alphabetic) => return Ok(()),
            Kind::Name
            | Kind::Number
            | Kind::OpenParenthesis
            | Kind::Keyword(Keyword::Builtin)
            | Kind::Everyday(Form::Root | Form::Enclosed) => {
                (Kind::Operator(Operator::Juxtapose), Span { start: end, end })
            }
            _ => return Ok(()),
        };
        self.reinterpret(kind, span);
        Ok(())
    }

    /// Whether the `|` is the first of `2|x|`, whose second has no operand after it.
    fn opens_bars(&self, bar: Span) -> bool {
        let line = self.ahead(bar.end).split(['\n', '#', ';']).next().unwrap_or_default();
        line.split_once('|').is_some_and(|(inside, after)| {
            let goes_on = after
                .trim_start()
                .starts_with(|it: char| it.is_alphanumeric() || "(~|=".contains(it));
            !inside.starts_with(is_blank) && !inside.ends_with(is_blank) && !goes_on
        })
    }

    /// The operator in words that starts at `first`, if an operand follows it.
    pub(super) fn word_operator(&self, first: Span) -> Option<(Operator, Span)> {
        let text = self.ahead(first.start);
        let (operator, rest) = words::operator(text)?;
        let span = Span { end: first.start + (text.len() - rest.len()) as u32, ..first };
        let next = self.token_after(span);
        let follows = match next.kind {
            // `2 x (y + 1)` is the same product either way, unless x is a variable.
            _ if span.len() == 1 && next.kind != Kind::Number => {
                let is_spaced = self.previous_span().end < span.start && rest.starts_with(is_blank);
                is_spaced && !self.vocabulary.is_variable("x") && self.is_operand(next)
            }
            Kind::OpenParenthesis => {
                rest.starts_with(is_blank)
                    || self.previous_span().end < span.start
                        && operator.precedence().0 != Operator::Of.precedence().0
            }
            Kind::Operator(Operator::Subtract) => !self.ahead(next.span.end).starts_with(is_blank),
            Kind::Step(_) => false,
            _ => self.is_operand(next),
        };
        follows.then_some((operator, span))
    }

    pub(super) fn is_operand(&self, token: Lexeme) -> bool {
        let text = self.ahead(token.span.start);
        match token.kind {
            Kind::Operator(Operator::BitOr) => {
                self.open_bars == 0 && !self.ahead(token.span.end).starts_with(is_blank)
            }
            Kind::Dollar => words::leading_currency(text).is_some(),
            Kind::Operator(_) | Kind::Step(_) => false,
            kind => kind.starts_expression(),
        }
    }
}
