//! The rules of everyday notation. They make nodes that only `notation` understands.
//!
//! ```text
//! statement = [ [ OPERATOR ] expression ] [ ( "to" | "in" | "as" ) ( BASE | UNIT ) ] [ "=" ]
//!           | NAME "(" names ")" "=" expression
//! operand   = ( "√" | "∛" | "~" | CURRENCY | FUNCTION ) operand
//!           | operand ( "%" | "!" | "°" | SUPERSCRIPT | UNIT | CURRENCY )
//! OPERATOR  = ... | "&" | "|" | "xor" | "mod" | "of" | "off" | "x" | "times" | nothing, as in 2pi
//! ```

use super::{Parse, Parser};
use crate::dialect::{Everyday, Keyword, Setting};
use crate::syntax::everyday::{may_be_called_bare, named_base, numeral_end, unit};
use crate::syntax::lexer;
use crate::syntax::operator::{Operator, Precedence};
use crate::syntax::source::Span;
use crate::syntax::token::{Form, Kind, Lexeme};
use crate::syntax::tree::{Assignment, ExpressionId, ExpressionKind};

impl Parser<'_> {
    pub(super) fn everyday_statement(&mut self, everyday: Everyday) -> Parse<ExpressionId> {
        use Operator::{Add, Divide, Modulo, Multiply, Power, Subtract};
        let start = self.here();
        if self.peek()? == Kind::Name
            && self.text(self.here()) == b"mod"
            && self.token_after(self.here()).kind == Kind::Number
        {
            self.reinterpret(Kind::Operator(Modulo), self.here());
        }
        let goes_on = self.is_at_conversion()?
            || everyday.minus_goes_on && self.peek()? == Kind::Operator(Subtract)
            || matches!(self.peek()?, Kind::Operator(Add | Multiply | Divide | Power | Modulo));
        let mut expression = match goes_on && self.depth == 0 {
            // The calculation goes on from `last`, whose node has no text.
            true => {
                let last = self.tree.add(
                    ExpressionKind::Setting(Setting::Last),
                    Span { end: start.start, ..start },
                );
                self.extend(last, Precedence::Or)?
            }
            false => self.expression()?,
        };
        if matches!(self.tree.expressions[expression].kind, ExpressionKind::Call(_))
            && self.accept(Kind::Assign(None))?
        {
            let definition =
                Assignment { place: expression, operator: None, value: self.expression()? };
            return Ok(self.node(ExpressionKind::Assignment(definition), start));
        }
        if self.is_at_conversion()? {
            self.advance();
            self.peek()?;
            if self.text(self.here()) == b"base" {
                self.advance();
                self.peek()?;
            }
            expression = self.suffixed(Form::Conversion, expression);
        }
        if self.peek()? == Kind::Everyday(Form::Equals) {
            expression = self.suffixed(Form::Equals, expression);
        }
        Ok(expression)
    }

    #[cold]
    pub(super) fn everyday_operand(
        &mut self,
        least: Precedence,
        everyday: Everyday,
    ) -> Parse<ExpressionId> {
        let (first, start) = (self.peek()?, self.here());
        let prefix = match first {
            Kind::Dollar | Kind::Everyday(Form::Currency) => {
                (self.token_after(start).kind == Kind::Number).then_some(Form::Currency)
            }
            Kind::Everyday(form) if first.starts_expression() => Some(form),
            Kind::Name | Kind::Keyword(Keyword::Builtin) => {
                self.is_at_bare_call().then_some(Form::BareCall)
            }
            _ => None,
        };
        if let Some(form) = prefix {
            self.advance();
            let operand = self.nested(|parser| parser.operand(Precedence::Unary))?;
            return Ok(self.node(ExpressionKind::Everyday(form, operand), start));
        }
        if first == Kind::Number {
            let lexed = start.start as usize..start.end as usize;
            let allows_comma = !self.is_in_list || everyday.commas_in_lists;
            let end = numeral_end(&self.reader.source.text, lexed, allows_comma, everyday);
            self.reinterpret(Kind::Number, Span::new(start.start as usize, end));
        }
        let mut operand = self.plain_operand(least)?;
        let mut suffixes = Vec::new();
        // A repeated suffix, as in `5!!`, has another meaning or none.
        while let Some(form) = self.suffix(everyday)?.filter(|form| !suffixes.contains(form)) {
            operand = self.suffixed(form, operand);
            suffixes.push(form);
        }
        self.find_operator(suffixes.last() == Some(&Form::Percent), everyday)?;
        Ok(operand)
    }

    /// Accepts the token that was peeked, as a suffix of `operand`.
    fn suffixed(&mut self, form: Form, operand: ExpressionId) -> ExpressionId {
        self.advance();
        self.node(ExpressionKind::Everyday(form, operand), self.span_of(operand))
    }

    fn suffix(&mut self, everyday: Everyday) -> Parse<Option<Form>> {
        Ok(match self.peek()? {
            Kind::Not => Some(Form::Factorial),
            Kind::Everyday(form @ (Form::Superscript | Form::Degrees | Form::Currency)) => {
                Some(form)
            }
            Kind::Name => match self.text(self.here()) {
                b"deg" | b"degrees" => Some(Form::Degrees),
                b"percent" if self.token_after(self.here()).kind != Kind::OpenParenthesis => {
                    Some(Form::Percent)
                }
                word => unit(word).map(|_| Form::Unit),
            },
            Kind::Operator(Operator::Remainder) => {
                self.is_at_percent(everyday).then_some(Form::Percent)
            }
            _ => None,
        })
    }

    /// Whether the `%` that was peeked has no right operand.
    fn is_at_percent(&self, everyday: Everyday) -> bool {
        let (sign, next) = (self.here(), self.token_after(self.here()));
        let (follows_closely, after) =
            (self.previous_span().end == sign.start, self.token_after(next.span));
        match next.kind {
            Kind::Operator(Operator::Subtract) => follows_closely && everyday.percent_before_minus,
            Kind::Operator(Operator::Add) => follows_closely || next.span.end < after.span.start,
            Kind::Name => match self.text(next.span) {
                b"of" | b"off" => match after.kind {
                    Kind::OpenParenthesis => next.span.end < after.span.start,
                    Kind::Operator(_) | Kind::Step(_) => false,
                    kind => kind.starts_expression() || kind == Kind::Dollar,
                },
                _ => false,
            },
            kind => !kind.starts_expression() && kind != Kind::End,
        }
    }

    /// Turns the token after an operand into an operator, if it is one in everyday notation.
    fn find_operator(&mut self, follows_percent: bool, everyday: Everyday) -> Parse<()> {
        if self.is_at_conversion()? {
            return Ok(());
        }
        let (span, end) = (self.here(), self.previous_span().end);
        let is_before_number = self.token_after(span).kind == Kind::Number;
        let (operator, span) = match (self.peek()?, self.text(span)) {
            (Kind::Ampersand, _) => (Operator::BitAnd, span),
            (Kind::Name, b"xor") => (Operator::BitXor, span),
            (Kind::Name, b"mod") => (Operator::Modulo, span),
            (Kind::Name, b"of" | b"off") if follows_percent => (Operator::Multiply, span),
            (Kind::Operator(Operator::Power), b"^")
                if everyday.caret_is_xor && self.text(self.previous_span()) != b"2" =>
            {
                (Operator::BitXor, span)
            }
            (Kind::Name, b"x" | b"times") if is_before_number => (Operator::Multiply, span),
            (Kind::Name, b"plus") if is_before_number => (Operator::Add, span),
            (Kind::Name, b"minus") if is_before_number => (Operator::Subtract, span),
            (
                Kind::Name
                | Kind::OpenParenthesis
                | Kind::Keyword(Keyword::Builtin)
                | Kind::Everyday(Form::SquareRoot | Form::CubeRoot),
                _,
            ) => (Operator::Juxtapose, Span { start: end, end }),
            _ => return Ok(()),
        };
        self.reinterpret(Kind::Operator(operator), span);
        Ok(())
    }

    fn is_at_conversion(&mut self) -> Parse<bool> {
        if self.peek()? != Kind::Name || !matches!(self.text(self.here()), b"to" | b"in" | b"as") {
            return Ok(false);
        }
        let target = self.token_after(self.here()).span;
        Ok(match self.text(target) {
            b"base" => self.token_after(target).kind == Kind::Number,
            word => named_base(word).is_some() || unit(word).is_some(),
        })
    }

    /// Whether the name that was peeked is a function's, and its argument has no parentheses.
    fn is_at_bare_call(&self) -> bool {
        if !may_be_called_bare(self.text(self.here())) {
            return false;
        }
        let next = self.token_after(self.here());
        match next.kind {
            Kind::Name => !matches!(self.text(next.span), b"mod" | b"xor" | b"to" | b"in" | b"as"),
            kind => kind == Kind::Number,
        }
    }

    /// Replaces the token that was peeked, and reads on from its new end.
    fn reinterpret(&mut self, kind: Kind, span: Span) {
        (self.lookahead, self.reader.position) = (Some(Lexeme { kind, span }), span.end as usize);
    }

    /// The next token on the line that is not a comment.
    fn token_after(&self, mut span: Span) -> Lexeme {
        loop {
            let (kind, range) =
                lexer::next(&self.reader.source.text, span.end as usize, &self.grammar);
            span = Span::new(range.start, range.end);
            if kind != Kind::BlockComment {
                return Lexeme { kind, span };
            }
        }
    }
}
