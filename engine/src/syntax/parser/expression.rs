//! Expressions, by precedence climbing.

use super::{Parse, Parser};
use crate::diagnostic::Message;
use crate::dialect::{
    Extensions, Keyword, ParameterKind, ReservedWords, Setting, builtin_parameters,
};
use crate::syntax::advice::Expected;
use crate::syntax::arena::{List, ListBuilder};
use crate::syntax::operator::{Operator, Precedence, UnaryOperator};
use crate::syntax::source::Span;
use crate::syntax::token::{Form, Kind};
use crate::syntax::tree::{Assignment, Call, Expression, ExpressionId, ExpressionKind, Step, Text};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parse<ExpressionId> {
        self.climb(Precedence::Or)
    }

    /// The one place where POSIX allows a comparison.
    pub(super) fn condition(&mut self) -> Parse<ExpressionId> {
        self.comparison_allowed_at = Some(self.depth);
        let condition = self.expression();
        self.comparison_allowed_at = None;
        condition
    }

    pub(super) fn starts_value(&self, kind: Kind) -> bool {
        kind.starts_expression()
            || kind == Kind::String
            || matches!(kind, Kind::Dollar | Kind::Operator(Operator::BitOr))
                && self.grammar.everyday.is_some()
            || kind == Kind::Operator(Operator::Add) && self.grammar.extra_signs
    }

    /// An expression or a string.
    pub(super) fn value(&mut self) -> Parse<ExpressionId> {
        self.string_or(Precedence::Or)
    }

    fn string_or(&mut self, least: Precedence) -> Parse<ExpressionId> {
        if self.peek()? != Kind::String {
            return self.climb(least);
        }
        let kind = ExpressionKind::Text(self.string()?);
        Ok(self.tree.add(kind, self.previous_span()))
    }

    /// As [`Self::string_or`], for places where a string is used as a value, which POSIX does not
    /// allow.
    fn stored_value(&mut self, least: Precedence) -> Parse<ExpressionId> {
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

    /// Adds an expression that runs from `start` through the last token accepted.
    #[inline(always)]
    pub(super) fn node(&mut self, kind: ExpressionKind, start: Span) -> ExpressionId {
        self.tree.add(kind, start.to(self.previous_span()))
    }

    pub(super) fn span_of(&self, expression: ExpressionId) -> Span {
        self.tree.expressions[expression].span
    }

    /// An operand, and the operators after it that bind at least as tightly as `least`.
    pub(super) fn climb(&mut self, least: Precedence) -> Parse<ExpressionId> {
        let operand = self.operand(least)?;
        if self.is_before_operator(least)? { self.extend(operand, least) } else { Ok(operand) }
    }

    /// Whether an operator comes next that binds at least as tightly as `least`.
    #[inline(always)]
    fn is_before_operator(&mut self, least: Precedence) -> Parse<bool> {
        Ok(match self.peek()? {
            Kind::Operator(operator) => operator.precedence().0 >= least,
            kind => matches!(kind, Kind::Dollar | Kind::Everyday(Form::Conversion)),
        })
    }

    /// Applies to `left` the operators after it that bind at least as tightly as `least`.
    pub(super) fn extend(
        &mut self,
        mut left: ExpressionId,
        least: Precedence,
    ) -> Parse<ExpressionId> {
        if self.accept(Kind::Dollar)? {
            self.extension_named(self.previous_span(), "the operator")?;
            while self.accept(Kind::Dollar)? {}
            left =
                self.node(ExpressionKind::Unary(UnaryOperator::Truncate, left), self.span_of(left));
        }
        while let Kind::Operator(operator) = self.peek()?
            && operator.precedence().0 >= least
        {
            left = self.chain(left, operator.precedence().0)?;
        }
        if least <= Precedence::Assignment && self.peek()? == Kind::Everyday(Form::Conversion) {
            return self.conversion(left, least);
        }
        Ok(left)
    }

    /// The chain of `first` and the operators of this `precedence` that follow it.
    #[inline(always)]
    fn chain(&mut self, first: ExpressionId, precedence: Precedence) -> Parse<ExpressionId> {
        let chain = self.tree.add(ExpressionKind::Chain(first), self.span_of(first));
        let mut operands = ListBuilder::EMPTY;
        self.tree.expressions.append(&mut operands, first);
        while let Kind::Operator(operator) = self.peek()?
            && let (own, of_operand) = operator.precedence()
            && own == precedence
        {
            let span = self.advance();
            self.operator_extension(operator, span)?;
            let mut operand = self.operand(of_operand)?;
            if self.is_before_operator(of_operand)? {
                operand = self.nested(|parser| parser.extend(operand, of_operand))?;
            }
            self.check_size()?;
            self.tree.expressions.append(&mut operands, operand);
            self.tree.join(chain, operator, operand);
        }
        Ok(chain)
    }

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
    pub(super) fn operand(&mut self, least: Precedence) -> Parse<ExpressionId> {
        match self.grammar.everyday {
            Some(_) => self.everyday_operand(least),
            None => self.plain_operand(least),
        }
    }

    #[inline(always)]
    pub(super) fn plain_operand(&mut self, least: Precedence) -> Parse<ExpressionId> {
        match self.peek()? {
            Kind::Number => {
                let span = self.advance();
                self.numeral_extensions(span)?;
                Ok(self.tree.add(ExpressionKind::Number, span))
            }
            Kind::Name | Kind::Keyword(Keyword::Setting(_)) => self.named_operand(least),
            first => self.compound_operand(first),
        }
    }

    fn compound_operand(&mut self, first: Kind) -> Parse<ExpressionId> {
        let start = self.here();
        let kind = match first {
            Kind::OpenParenthesis => {
                self.advance();
                let inner =
                    self.with_list_context(false, |parser| parser.stored_value(Precedence::Or))?;
                self.expect_mark(Kind::CloseParenthesis, "`)`")?;
                ExpressionKind::Parenthesized(inner)
            }
            Kind::Operator(Operator::Subtract) => self.unary(UnaryOperator::Negate)?,
            Kind::Not => {
                self.extension_named(start, "the operator")?;
                self.unary(UnaryOperator::Not)?
            }
            Kind::Operator(Operator::Add) if self.grammar.extra_signs => {
                self.plus_sign()?;
                ExpressionKind::Parenthesized(
                    self.nested(|parser| parser.operand(Precedence::Unary))?,
                )
            }
            Kind::Step(operator) => {
                self.advance();
                ExpressionKind::Step(Step { operator, is_prefix: true }, self.place()?)
            }
            Kind::Keyword(Keyword::Builtin) => {
                self.advance();
                self.keyword_extension(start)?;
                self.builtin_call(start)?
            }
            Kind::Keyword(Keyword::Read) => {
                self.advance();
                self.keyword_extension(start)?;
                self.expect_mark(Kind::OpenParenthesis, "`(`")?;
                self.expect_mark(Kind::CloseParenthesis, "`)`")?;
                ExpressionKind::Read
            }
            _ => return Err(self.unexpected(Expected::Expression)),
        };
        Ok(self.node(kind, start))
    }

    /// Parses a unary `+`. One followed by a space usually comes from `$a + 3` with an empty shell
    /// variable. After another operator that would give a wrong number, so there it is an error.
    fn plus_sign(&mut self) -> Parse<()> {
        let is_apart = self.reader.is_at_gap(&self.grammar);
        let follows_operator =
            self.previous.is_some_and(|token| matches!(token.kind, Kind::Operator(_) | Kind::Not));
        if is_apart && follows_operator {
            return Err(self.unexpected(Expected::Expression));
        }
        let span = self.advance();
        if is_apart && self.starts_value(self.reader.next_kind(&self.grammar)) {
            let message =
                Message::syntax("there is no operand before `+`, so it is read as a sign");
            let hint =
                if self.grammar.is_typed { "leave it out" } else { "is a shell variable empty?" };
            self.warn(span, message.hint(hint));
        }
        self.extension(span, "a leading `+`")
    }

    fn unary(&mut self, operator: UnaryOperator) -> Parse<ExpressionKind> {
        self.advance();
        let is_loose = operator == UnaryOperator::Not && !self.grammar.not_binds_tightly;
        let operand = self.nested(|parser| match is_loose {
            true => parser.climb(Precedence::Comparison),
            false => parser.operand(Precedence::Unary),
        })?;
        Ok(ExpressionKind::Unary(operator, operand))
    }

    /// A call, or a place with the `++`, `--` or assignment that follows it.
    fn named_operand(&mut self, least: Precedence) -> Parse<ExpressionId> {
        let place = self.place()?;
        let start = self.span_of(place);
        let kind = match (self.peek()?, self.tree.expressions[place].kind) {
            (Kind::OpenParenthesis, ExpressionKind::Variable) => self.call(start)?,
            (Kind::OpenParenthesis, ExpressionKind::Setting(Setting::Scale)) => {
                self.builtin_call(start)?
            }
            (Kind::Step(operator), _) => {
                self.advance();
                ExpressionKind::Step(Step { operator, is_prefix: false }, place)
            }
            (Kind::Assign(operator), _)
                if self.grammar.assignment_is_operand || least <= Precedence::Assignment =>
            {
                let span = self.advance();
                operator.map_or(Ok(()), |operator| self.operator_extension(operator, span))?;
                let value = self.stored_value(Precedence::Assignment)?;
                ExpressionKind::Assignment(Assignment { place, operator, value })
            }
            _ => return Ok(place),
        };
        Ok(self.node(kind, start))
    }

    /// A variable, a setting or an element.
    fn place(&mut self) -> Parse<ExpressionId> {
        if let Kind::Keyword(Keyword::Setting(setting)) = self.peek()? {
            let span = self.advance();
            self.keyword_extension(span)?;
            return Ok(self.tree.add(ExpressionKind::Setting(setting), span));
        }
        let name = self.name(Expected::Other("a variable"))?;
        if !self.accept(Kind::OpenBracket)? {
            return Ok(self.tree.add(ExpressionKind::Variable, name));
        }
        let index = self.nested(|parser| {
            parser.enclosed(|parser| parser.with_list_context(true, Self::expression))
        })?;
        self.expect_mark(Kind::CloseBracket, "`]`")?;
        Ok(self.node(ExpressionKind::Element { array: name, index }, name))
    }

    pub(super) fn name(&mut self, expected: Expected) -> Parse<Span> {
        let span = self.expect(Kind::Name, expected)?;
        if span.len() > 1 {
            self.extension_named(span, "the multiple letter name")?;
        }
        Ok(span)
    }

    /// Runs `rule` with `is_in_list` set to the given value.
    pub(super) fn with_list_context<T>(
        &mut self,
        is_in_list: bool,
        rule: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.is_in_list, is_in_list);
        let parsed = rule(self);
        self.is_in_list = outer;
        parsed
    }

    /// One or more of `rule`, with commas between.
    pub(super) fn expression_list(
        &mut self,
        rule: impl Fn(&mut Self) -> Parse<ExpressionId>,
    ) -> Parse<List<Expression>> {
        let mut list = ListBuilder::EMPTY;
        self.separated_by_commas(|parser| {
            parser
                .with_list_context(true, &rule)
                .map(|item| parser.tree.expressions.append(&mut list, item))
        })?;
        Ok(list.first)
    }

    fn call(&mut self, name: Span) -> Parse<ExpressionKind> {
        self.advance();
        let arguments = match self.peek()? {
            Kind::CloseParenthesis => None,
            _ => self.expression_list(|parser| parser.enclosed(Self::argument))?,
        };
        self.expect_mark(Kind::CloseParenthesis, "`,` or `)`")?;
        Ok(ExpressionKind::Call(Call { name, arguments }))
    }

    /// A call of a reserved function, whose arguments are part of the grammar.
    fn builtin_call(&mut self, name: Span) -> Parse<ExpressionKind> {
        self.expect_mark(Kind::OpenParenthesis, "`(`")?;
        let mut arguments = ListBuilder::EMPTY;
        // Everyday notation lets a keyword have capitals.
        let lowered = self.grammar.everyday.map(|_| self.text(name).to_ascii_lowercase());
        let parameters = builtin_parameters(lowered.as_deref().unwrap_or(self.text(name)));
        for parameter in parameters {
            if arguments.first.is_some() {
                self.expect_mark(Kind::Comma, "`,`")?;
            }
            let argument = self.enclosed(|parser| match parameter {
                ParameterKind::Value => parser.with_list_context(parameters.len() > 1, |parser| {
                    parser.stored_value(Precedence::Or)
                }),
                ParameterKind::Array => parser.whole_array(),
                ParameterKind::ValueOrArray => parser.argument(),
            })?;
            self.tree.expressions.append(&mut arguments, argument);
            if let Expression { kind: ExpressionKind::Array, span, .. } =
                self.tree.expressions[argument]
            {
                self.extension(span, "a whole array given to a built-in function")?;
            }
        }
        self.expect_mark(Kind::CloseParenthesis, "`)`")?;
        Ok(ExpressionKind::Call(Call { name, arguments: arguments.first }))
    }

    pub(super) fn argument(&mut self) -> Parse<ExpressionId> {
        if self.peek()? == Kind::Name && self.is_before_empty_brackets()? {
            return self.whole_array();
        }
        self.stored_value(Precedence::Or)
    }

    fn whole_array(&mut self) -> Parse<ExpressionId> {
        let span = self.name(Expected::Other("an array"))?;
        self.expect_mark(Kind::OpenBracket, "`[`")?;
        self.expect_mark(Kind::CloseBracket, "`]`")?;
        Ok(self.tree.add(ExpressionKind::Array, span))
    }

    pub(super) fn keyword_extension(&mut self, span: Span) -> Parse<()> {
        if self.grammar.extensions == Extensions::Allow || ReservedWords::is_posix(self.text(span))
        {
            return Ok(());
        }
        self.extension_named(span, "the keyword")
    }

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
