//! Statements, and lists of them in braces.

use super::{Parse, Parser, Stop};
use crate::diagnostic::Message;
use crate::dialect::Keyword;
use crate::syntax::advice::Expected;
use crate::syntax::arena::{List, ListBuilder};
use crate::syntax::source::Span;
use crate::syntax::token::Kind;
use crate::syntax::tree::{
    Expression, ExpressionId, ExpressionKind, If, Loop, Statement, StatementId, StatementKind,
};

const WARRANTY: &str = concat!(
    "\nbcnb ",
    env!("CARGO_PKG_VERSION"),
    "\n\n    bcnb is free software under the MIT licence. It is provided as it is,\n",
    "    with no warranty of any kind, and its authors are not liable for\n",
    "    anything that comes of using it.\n\n",
);

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Parse<StatementId> {
        let first = self.peek()?;
        let span = self.here();
        let kind = match first {
            Kind::String => StatementKind::Text(self.string()?),
            Kind::OpenBrace => {
                self.advance();
                StatementKind::Block(self.nested(|parser| parser.list(span))?)
            }
            Kind::Name if self.is_unreserved_stream() => self.keyword_statement(Keyword::Stream)?,
            Kind::Keyword(keyword)
                if first.starts_statement()
                    && !first.starts_expression()
                    && (self.grammar.everyday.is_none() || self.label(first).is_none()) =>
            {
                self.nested(|parser| parser.keyword_statement(keyword))?
            }
            _ => StatementKind::Expression(match self.grammar.everyday {
                Some(_) => self.everyday_statement()?,
                None => self.expression()?,
            }),
        };
        Ok(self.tree.statements.add(Statement { kind, span }))
    }

    /// Where `stream` is not reserved, it still starts a statement if an operand follows it.
    fn is_unreserved_stream(&self) -> bool {
        self.text(self.here()) == b"stream"
            && match self.reader.next_kind(&self.grammar) {
                Kind::Keyword(keyword) => matches!(keyword, Keyword::Builtin | Keyword::Setting(_)),
                kind => matches!(kind, Kind::Number | Kind::String | Kind::Name),
            }
    }

    fn keyword_statement(&mut self, keyword: Keyword) -> Parse<StatementKind> {
        let span = self.advance();
        let is_native = matches!(keyword, Keyword::Print if self.grammar.line_print);
        if !is_native {
            self.keyword_extension(span)?;
        }
        Ok(match keyword {
            Keyword::If => self.if_statement()?,
            Keyword::While => self.while_statement()?,
            Keyword::For => self.for_statement()?,
            Keyword::Return => self.return_statement()?,
            Keyword::Print if self.grammar.line_print => StatementKind::Print(self.line_print()?),
            Keyword::Print => StatementKind::Print(self.expression_list(Self::value)?),
            Keyword::Stream => StatementKind::Stream(self.expression_list(Self::value)?),
            Keyword::Break => StatementKind::Break,
            Keyword::Continue => StatementKind::Continue,
            Keyword::Halt => StatementKind::Halt,
            Keyword::Limits => self.notice(self.grammar.limits_text),
            Keyword::Warranty => self.notice(WARRANTY),
            Keyword::Quit => return Err(Stop::Abort),
            _ => return Err(self.unexpected(Expected::Other("a statement"))),
        })
    }

    fn notice(&mut self, text: &'static str) -> StatementKind {
        self.notices.push_back(text);
        StatementKind::Empty
    }

    /// The statements up to the `}` that closes the brace at `opened`.
    pub(super) fn list(&mut self, opened: Span) -> Parse<List<Statement>> {
        let outer = self.open_brace.replace(opened);
        let statements = self.statements_to_brace();
        self.open_brace = outer;
        statements
    }

    fn statements_to_brace(&mut self) -> Parse<List<Statement>> {
        let mut statements = ListBuilder::EMPTY;
        let mut needs_separator = false;
        loop {
            let statement = match self.peek()? {
                Kind::CloseBrace => {
                    self.advance();
                    return Ok(statements.first);
                }
                Kind::Semicolon | Kind::Newline => {
                    self.advance();
                    needs_separator = false;
                    continue;
                }
                _ if needs_separator => Err(self.unexpected_after_statement()),
                _ => self.statement(),
            };
            needs_separator = statement.is_ok();
            match statement {
                Ok(statement) => {
                    self.check_size()?;
                    self.tree.statements.append(&mut statements, statement);
                }
                Err(Stop::Error) if self.grammar.resynchronizes => self.skip_to_statement()?,
                Err(stop) => return Err(stop),
            }
        }
    }

    fn skip_to_statement(&mut self) -> Parse<()> {
        loop {
            match self.peek()? {
                Kind::End => return Err(Stop::Error),
                kind if kind.starts_statement() => return Ok(()),
                kind => self.discard(kind),
            }
        }
    }

    fn body(&mut self) -> Parse<StatementId> {
        if self.accept(Kind::Newline)? {
            self.extension(self.previous_span(), "a line break before a body")?;
        }
        self.free_line_breaks()?;
        if self.grammar.free_layout && self.peek()? == Kind::Semicolon {
            let empty = Statement { kind: StatementKind::Empty, span: self.here() };
            return Ok(self.tree.statements.add(empty));
        }
        self.statement()
    }

    fn parenthesized_condition(&mut self) -> Parse<ExpressionId> {
        self.expect_mark(Kind::OpenParenthesis, "`(`")?;
        let condition = self.enclosed(Self::condition)?;
        self.expect_mark(Kind::CloseParenthesis, "`)`")?;
        Ok(condition)
    }

    fn if_statement(&mut self) -> Parse<StatementKind> {
        let condition = self.parenthesized_condition()?;
        let then = self.body()?;
        let otherwise = if self.accept_else()? {
            self.keyword_extension(self.previous_span())?;
            Some(self.body()?)
        } else {
            None
        };
        Ok(StatementKind::If(If { condition, then, otherwise }))
    }

    fn accept_else(&mut self) -> Parse<bool> {
        let mut separator = None;
        while self.grammar.free_layout && matches!(self.peek()?, Kind::Newline | Kind::Semicolon) {
            separator = Some(self.advance());
        }
        let has_else = self.accept(Kind::Keyword(Keyword::Else))?;
        if let Some(separator) = separator.filter(|_| !has_else) {
            self.rewind(separator);
        }
        Ok(has_else)
    }

    fn while_statement(&mut self) -> Parse<StatementKind> {
        let condition = Some(self.parenthesized_condition()?);
        let body = self.body()?;
        Ok(StatementKind::Loop(Loop { start: None, condition, step: None, body }))
    }

    fn for_statement(&mut self) -> Parse<StatementKind> {
        self.expect_mark(Kind::OpenParenthesis, "`(`")?;
        let start = self.for_clause(Self::expression, Kind::Semicolon, "`;`")?;
        let condition = self.for_clause(Self::condition, Kind::Semicolon, "`;`")?;
        let step = self.for_clause(Self::expression, Kind::CloseParenthesis, "`)`")?;
        let body = self.body()?;
        Ok(StatementKind::Loop(Loop { start, condition, step, body }))
    }

    fn for_clause(
        &mut self,
        rule: fn(&mut Self) -> Parse<ExpressionId>,
        end: Kind,
        expected: &'static str,
    ) -> Parse<Option<ExpressionId>> {
        let clause = if self.peek()? == end {
            self.extension(self.here(), "an empty part of a `for`")?;
            None
        } else {
            Some(self.enclosed(rule)?)
        };
        self.expect_mark(end, expected)?;
        Ok(clause)
    }

    fn return_statement(&mut self) -> Parse<StatementKind> {
        let next = self.peek()?;
        if next == Kind::OpenParenthesis
            && self.reader.next_kind(&self.grammar) == Kind::CloseParenthesis
        {
            self.advance();
            self.expect_mark(Kind::CloseParenthesis, "`)`")?;
            return Ok(StatementKind::Return(None));
        }
        if !self.starts_value(next) {
            return Ok(StatementKind::Return(None));
        }
        let value = self.value()?;
        if !matches!(self.tree.expressions[value].kind, ExpressionKind::Parenthesized(_)) {
            self.extension(self.span_of(value), "`return` without parentheses")?;
        }
        Ok(StatementKind::Return(Some(value)))
    }

    /// sbase's `print`: a value, a string, or a string and a value.
    fn line_print(&mut self) -> Parse<List<Expression>> {
        let list = self.expression_list(Self::value)?;
        let is_text = |item: &Expression| matches!(item.kind, ExpressionKind::Text(_));
        let items: Vec<&Expression> = self.tree.expressions.iter(list).collect();
        match items[..] {
            [] | [_] => {}
            [text, value] if is_text(text) && !is_text(value) => {}
            [first, .., last] => {
                let cause = "`print` takes a value, a string, or a string and then a value";
                self.fail(first.span.to(last.span), Message::syntax(cause))?;
            }
        }
        Ok(list)
    }

    pub(super) fn separated_by_commas(
        &mut self,
        mut rule: impl FnMut(&mut Self) -> Parse<()>,
    ) -> Parse<()> {
        rule(self)?;
        while self.accept(Kind::Comma)? {
            self.check_size()?;
            self.free_line_breaks()?;
            rule(self)?;
        }
        Ok(())
    }
}
