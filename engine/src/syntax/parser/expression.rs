//! Expressions, by precedence climbing.

use super::{Parse, Parser};
use crate::diagnostic::Message;
use crate::library;
use crate::options::Extensions;
use crate::syntax::keywords::Keyword;
use crate::syntax::token::Kind;
use crate::syntax::tree::{
    Assignment, Call, Chain, Element, Expression, ExpressionKind, Operator, Setting, Step, Text,
    UnaryOperator,
};
use crate::syntax::{Precedence, ReservedWords, Span};

impl Parser<'_, '_> {
    pub(super) fn expression(&mut self) -> Parse<Expression> {
        self.climb(Precedence::Or)
    }

    /// The one place where POSIX allows a comparison.
    pub(super) fn condition(&mut self) -> Parse<Expression> {
        self.comparison_allowed_at = Some(self.depth);
        let condition = self.expression();
        self.comparison_allowed_at = None;
        condition
    }

    pub(super) fn starts_value(&self, kind: Kind) -> bool {
        kind.starts_expression()
            || kind == Kind::String
            || kind == Kind::Operator(Operator::Add) && self.grammar.extra_signs
    }

    /// An expression or a string.
    pub(super) fn value(&mut self) -> Parse<Expression> {
        self.string_or(Precedence::Or)
    }

    fn string_or(&mut self, least: Precedence) -> Parse<Expression> {
        if self.peek()? != Kind::String {
            return self.climb(least);
        }
        let kind = ExpressionKind::Text(self.string()?);
        Ok(Expression { kind, span: self.behind() })
    }

    /// As [`Self::string_or`], where a string is kept rather than printed.
    fn stored_value(&mut self, least: Precedence) -> Parse<Expression> {
        if self.peek()? == Kind::String {
            self.extension(self.here(), "a string as a value")?;
        }
        self.nested(|parser| parser.string_or(least))
    }

    pub(super) fn string(&mut self) -> Parse<Text> {
        let span = self.advance();
        let literal = self.text(span);
        let from_crlf_source =
            literal.contains(&b'\r') && self.reader.source.text.ends_with(b"\r\n");
        if literal.contains(&0) {
            self.fail(span, Message::syntax("a string cannot hold a NUL character"))?;
        }
        Ok(Text { from_crlf_source })
    }

    fn climb(&mut self, least: Precedence) -> Parse<Expression> {
        let mut expression = self.operand(least)?;
        if self.goes_on(least)? {
            self.extend(&mut expression, least)?;
        }
        Ok(expression)
    }

    /// Whether an operator comes next that binds at least as tightly as `least`.
    #[inline]
    fn goes_on(&mut self, least: Precedence) -> Parse<bool> {
        Ok(match self.peek()? {
            Kind::Operator(operator) => operator.precedence().0 >= least,
            kind => kind == Kind::Dollar,
        })
    }

    /// Makes `expression` the first operand of the operators that follow it.
    fn extend(&mut self, expression: &mut Expression, least: Precedence) -> Parse<()> {
        if self.accept(Kind::Dollar)? {
            self.extension_named(self.behind(), "the operator")?;
            while self.accept(Kind::Dollar)? {}
            let operand = self.boxed(expression.take())?;
            expression.kind = ExpressionKind::Unary(UnaryOperator::Truncate, operand);
            expression.span = expression.span.to(self.behind());
            if !self.goes_on(least)? {
                return Ok(());
            }
        }
        // Most chains are short, and a block may have millions of them.
        let mut chain =
            self.boxed(Chain { first: expression.take(), links: Vec::with_capacity(2) })?;
        while let Kind::Operator(operator) = self.peek()?
            && let (own, of_operand) = operator.precedence()
            && own >= least
        {
            let span = self.advance();
            self.operator_extension(operator, span)?;
            let mut operand = self.operand(of_operand)?;
            if self.goes_on(of_operand)? {
                self.nested(|parser| parser.extend(&mut operand, of_operand))?;
            }
            self.grow(
                size_of::<(Operator, Expression)>() * if chain.links.is_empty() { 2 } else { 1 },
            )?;
            expression.span.end = operand.span.end;
            chain.links.push((operator, operand));
        }
        if chain.links.capacity() > 1024 {
            chain.links.shrink_to_fit();
        }
        expression.kind = ExpressionKind::Chain(chain);
        Ok(())
    }

    #[inline]
    fn operator_extension(&mut self, operator: Operator, span: Span) -> Parse<()> {
        match operator {
            Operator::Compare(_) if self.comparison_allowed_at == Some(self.depth) => {
                self.comparison_allowed_at = None;
                Ok(())
            }
            Operator::Compare(_) => {
                self.extension(span, "a comparison that is not the whole of a condition")
            }
            Operator::And
            | Operator::Or
            | Operator::Places
            | Operator::ShiftLeft
            | Operator::ShiftRight => self.extension_named(span, "the operator"),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn operand(&mut self, least: Precedence) -> Parse<Expression> {
        match self.peek()? {
            Kind::Number => {
                let span = self.advance();
                self.numeral_extensions(span)?;
                Ok(Expression { kind: ExpressionKind::Number, span })
            }
            Kind::Name | Kind::Keyword(Keyword::Setting(_)) => self.named_operand(least),
            first => self.compound_operand(first),
        }
    }

    fn compound_operand(&mut self, first: Kind) -> Parse<Expression> {
        let start = self.here();
        let kind = match first {
            Kind::OpenParenthesis => {
                self.advance();
                let inner = self.stored_value(Precedence::Or)?;
                self.expect(Kind::CloseParenthesis, "`)`")?;
                ExpressionKind::Parenthesized(self.boxed(inner)?)
            }
            Kind::Operator(Operator::Subtract) => self.unary(UnaryOperator::Negate)?,
            Kind::Not => {
                self.extension_named(start, "the operator")?;
                self.unary(UnaryOperator::Not)?
            }
            Kind::Operator(Operator::Add) if self.grammar.extra_signs => {
                self.advance();
                self.extension(start, "a leading `+`")?;
                let inner = self.nested(|parser| parser.operand(Precedence::Unary))?;
                ExpressionKind::Parenthesized(self.boxed(inner)?)
            }
            Kind::Step(operator) => {
                self.advance();
                let place = self.place()?;
                ExpressionKind::Step(Step { operator, is_prefix: true }, self.boxed(place)?)
            }
            Kind::Keyword(Keyword::Builtin) => {
                self.advance();
                self.keyword_extension(start)?;
                self.builtin_call(start)?
            }
            Kind::Keyword(Keyword::Read) => {
                self.advance();
                self.keyword_extension(start)?;
                self.expect(Kind::OpenParenthesis, "`(`")?;
                self.expect(Kind::CloseParenthesis, "`)`")?;
                ExpressionKind::Read
            }
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(Expression { kind, span: start.to(self.behind()) })
    }

    fn unary(&mut self, operator: UnaryOperator) -> Parse<ExpressionKind> {
        self.advance();
        let is_loose = operator == UnaryOperator::Not && !self.grammar.not_binds_tightly;
        let operand = self.nested(|parser| {
            if is_loose {
                parser.climb(Precedence::Comparison)
            } else {
                parser.operand(Precedence::Unary)
            }
        })?;
        Ok(ExpressionKind::Unary(operator, self.boxed(operand)?))
    }

    /// A call, or a place with the `++`, `--` or assignment that follows it.
    fn named_operand(&mut self, least: Precedence) -> Parse<Expression> {
        let place = self.place()?;
        let start = place.span;
        let kind = match (self.peek()?, &place.kind) {
            (Kind::OpenParenthesis, ExpressionKind::Variable) => self.call(start)?,
            (Kind::OpenParenthesis, ExpressionKind::Setting(Setting::Scale)) => {
                self.builtin_call(start)?
            }
            (Kind::Step(operator), _) => {
                self.advance();
                ExpressionKind::Step(Step { operator, is_prefix: false }, self.boxed(place)?)
            }
            (Kind::Assign(operator), _)
                if self.grammar.assignment_is_operand || least <= Precedence::Assignment =>
            {
                let span = self.advance();
                operator.map_or(Ok(()), |operator| self.operator_extension(operator, span))?;
                let value = self.stored_value(Precedence::Assignment)?;
                ExpressionKind::Assignment(self.boxed(Assignment { place, operator, value })?)
            }
            _ => return Ok(place),
        };
        Ok(Expression { kind, span: start.to(self.behind()) })
    }

    fn place(&mut self) -> Parse<Expression> {
        if let Kind::Keyword(Keyword::Setting(setting)) = self.peek()? {
            let span = self.advance();
            self.keyword_extension(span)?;
            return Ok(Expression { kind: ExpressionKind::Setting(setting), span });
        }
        let name = self.name("a variable")?;
        if !self.accept(Kind::OpenBracket)? {
            return Ok(Expression { kind: ExpressionKind::Variable, span: name });
        }
        let index = self.nested(|parser| parser.enclosed(Self::expression))?;
        let span = name.to(self.expect(Kind::CloseBracket, "`]`")?);
        Ok(Expression {
            kind: ExpressionKind::Element(self.boxed(Element { array: name, index })?),
            span,
        })
    }

    pub(super) fn name(&mut self, expected: &'static str) -> Parse<Span> {
        let span = self.expect(Kind::Name, expected)?;
        if span.end - span.start > 1 {
            self.extension_named(span, "the multiple letter name")?;
        }
        Ok(span)
    }

    fn call(&mut self, name: Span) -> Parse<ExpressionKind> {
        self.advance();
        let arguments = match self.peek()? {
            Kind::CloseParenthesis => Vec::new(),
            _ => self.separated_by_commas(|parser| parser.enclosed(Self::argument))?,
        };
        self.expect(Kind::CloseParenthesis, "`,` or `)`")?;
        Ok(ExpressionKind::Call(self.boxed(Call { name, arguments })?))
    }

    /// A call of a reserved function, whose arguments are part of the grammar.
    fn builtin_call(&mut self, name: Span) -> Parse<ExpressionKind> {
        let parameters =
            library::find(self.text(name)).map_or(&[][..], |function| function.parameters);
        self.expect(Kind::OpenParenthesis, "`(`")?;
        let mut arguments = Vec::new();
        for parameter in parameters {
            if !arguments.is_empty() {
                self.expect(Kind::Comma, "`,`")?;
            }
            arguments.push(self.enclosed(|parser| match parameter.ends_with(']') {
                true if library::takes_either(parameter) => parser.argument(),
                true => parser.whole_array(),
                false => parser.stored_value(Precedence::Or),
            })?);
            if let Some(Expression { kind: ExpressionKind::Array, span }) = arguments.last() {
                self.extension(*span, "a whole array given to a built-in function")?;
            }
        }
        self.expect(Kind::CloseParenthesis, "`)`")?;
        Ok(ExpressionKind::Call(self.boxed(Call { name, arguments })?))
    }

    fn argument(&mut self) -> Parse<Expression> {
        if self.peek()? != Kind::Name || !self.is_before_empty_brackets()? {
            return self.stored_value(Precedence::Or);
        }
        self.whole_array()
    }

    fn whole_array(&mut self) -> Parse<Expression> {
        let span = self.name("an array")?;
        self.expect(Kind::OpenBracket, "`[`")?;
        self.expect(Kind::CloseBracket, "`]`")?;
        Ok(Expression { kind: ExpressionKind::Array, span })
    }

    /// Whether `[]` follows the name that was peeked, perhaps behind comments or continuations.
    fn is_before_empty_brackets(&mut self) -> Parse<bool> {
        let (position, name) = (self.reader.position, self.reader.progress.lookahead.take());
        let mut found = self.peek()? == Kind::OpenBracket;
        if found {
            self.skip();
            found = self.peek()? == Kind::CloseBracket;
        }
        (self.reader.position, self.reader.progress.lookahead) = (position, name);
        Ok(found)
    }

    #[inline]
    pub(super) fn keyword_extension(&mut self, span: Span) -> Parse<()> {
        if self.grammar.extensions == Extensions::Allow || ReservedWords::is_posix(self.text(span))
        {
            return Ok(());
        }
        self.extension_named(span, "the keyword")
    }

    #[inline]
    fn numeral_extensions(&mut self, span: Span) -> Parse<()> {
        if self.grammar.extensions == Extensions::Allow {
            return Ok(());
        }
        match self.text(span).iter().find(|byte| matches!(byte, b'e' | b'G'..=b'Z')) {
            Some(b'e') => self.extension_named(span, "the exponent in"),
            Some(_) => self.extension_named(span, "the digit above F in"),
            None => Ok(()),
        }
    }
}
