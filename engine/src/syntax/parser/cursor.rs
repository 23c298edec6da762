//! The parser's cursor over the tokens: looking ahead, accepting, and reporting what is wrong.

use super::{Parse, Parser, Stop};
use crate::diagnostic::{DiagnosticKind, Message, Severity};
use crate::dialect::Extensions;
use crate::nesting::{DEEPEST, descend};
use crate::syntax::advice::{self, Expected, Unexpected};
use crate::syntax::reader::{LONGEST_BLOCK, ReadError};
use crate::syntax::source::Span;
use crate::syntax::token::{Kind, Lexeme};

/// The most nodes in a tree, which then takes 1.7 GB.
const MOST_NODES: usize = 53_000_000;

/// The tokens that yacc must accept before it counts another error.
const GRACE: u8 = 3;

impl Parser<'_> {
    #[inline(always)]
    pub(super) fn peek(&mut self) -> Parse<Kind> {
        match self.lookahead {
            Some(token) => Ok(token.kind),
            None => self.fetch(),
        }
    }

    #[inline(never)]
    fn fetch(&mut self) -> Parse<Kind> {
        let Some(token) = self.reader.next_common(&self.grammar) else { return self.fetch_any() };
        if token.kind != Kind::Newline {
            self.last_text = token.span;
        }
        self.lookahead = Some(token);
        Ok(token.kind)
    }

    /// Handles what `fetch` does not: rarer tokens, comments, illegal characters and the end of the text read.
    #[inline(never)]
    fn fetch_any(&mut self) -> Parse<Kind> {
        loop {
            let token = self.reader.next(self.host, &self.grammar);
            let token = token.map_err(|error| self.fail_to_read(error))?;
            if !matches!(token.kind, Kind::Newline | Kind::End) {
                let end = token.span.end.min(self.reader.source.text.len() as u32 - 1);
                self.last_text = Span { end, ..token.span };
            }
            match token.kind {
                Kind::BlockComment => {}
                Kind::LineComment => self.line_comment(token.span)?,
                Kind::Illegal | Kind::UnclosedString | Kind::UnclosedComment => {
                    self.reject(token)?
                }
                kind => {
                    self.lookahead = Some(token);
                    return Ok(kind);
                }
            }
        }
    }

    fn line_comment(&mut self, span: Span) -> Parse<()> {
        if self.text(span).trim_ascii_end().contains(&b'\r') {
            let message = Message::syntax("a carriage return does not end a `#` comment");
            self.warn(span, message.hint("end lines with a line feed"));
        }
        self.extension(span, "a `#` comment")
    }

    /// Whether `[]` follows the token that was peeked. Looking ahead reports nothing.
    pub(super) fn is_before_empty_brackets(&mut self) -> Parse<bool> {
        let position = self.reader.position;
        let found = self.next_unreported()? == Kind::OpenBracket
            && self.next_unreported()? == Kind::CloseBracket;
        self.reader.position = position;
        Ok(found)
    }

    fn next_unreported(&mut self) -> Parse<Kind> {
        loop {
            let token = self.reader.next(self.host, &self.grammar);
            match token.map_err(|error| self.fail_to_read(error))?.kind {
                Kind::BlockComment | Kind::LineComment | Kind::Illegal => {}
                kind => return Ok(kind),
            }
        }
    }

    #[cold]
    pub(super) fn fail_to_read(&mut self, error: ReadError) -> Stop {
        match error {
            ReadError::Io(error) => {
                self.io_error = Some(error);
                Stop::Abort
            }
            ReadError::BlockTooLong => {
                let (end, limit) = (self.reader.source.text.len(), LONGEST_BLOCK >> 20);
                let cause = format!("the text is too large: the limit is {limit} MiB in one block");
                self.overflow(Span::new(end - 1, end - 1), cause)
            }
        }
    }

    #[cold]
    fn reject(&mut self, token: Lexeme) -> Parse<()> {
        let opener = match token.kind {
            Kind::UnclosedString => 1,
            Kind::UnclosedComment => 2,
            _ => token.span.end - token.span.start,
        };
        let span = Span { end: token.span.start + opener, ..token.span };
        if token.kind == Kind::UnclosedString {
            // GNU bc takes the quote for an illegal character, and runs the lines after it.
            self.reader.position = span.end as usize;
        }
        self.fail(
            span,
            advice::illegal(token.kind, &self.reader.source, span, self.grammar.is_typed),
        )
    }

    /// The span of the token that was peeked.
    pub(super) fn here(&self) -> Span {
        self.lookahead.map_or_else(|| self.previous_span(), |token| token.span)
    }

    /// The span of the token that was accepted last.
    pub fn previous_span(&self) -> Span {
        self.previous.map_or_else(Span::default, |token| token.span)
    }

    /// Accepts the token that was peeked.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> Span {
        self.previous = self.lookahead.take();
        self.grace = self.grace.saturating_sub(1);
        self.reader.is_continuing = true;
        self.previous_span()
    }

    /// Drops the token that was peeked.
    pub(super) fn skip(&mut self) {
        self.lookahead = None;
    }

    /// Goes back to read `token` again.
    pub(super) fn rewind(&mut self, token: Span) {
        self.reader.position = token.start as usize;
        self.skip();
    }

    #[inline(always)]
    pub(super) fn accept(&mut self, kind: Kind) -> Parse<bool> {
        let is_next = self.peek()? == kind;
        if is_next {
            self.advance();
        }
        Ok(is_next)
    }

    pub(super) fn expect(&mut self, kind: Kind, expected: Expected) -> Parse<Span> {
        if self.accept(kind)? { Ok(self.previous_span()) } else { Err(self.unexpected(expected)) }
    }

    /// As [`Self::expect`], for a bracket or a separator.
    pub(super) fn expect_mark(&mut self, kind: Kind, words: &'static str) -> Parse<Span> {
        let expected = match kind {
            Kind::CloseParenthesis => Expected::Closing(")", words),
            Kind::CloseBracket => Expected::Closing("]", words),
            _ => Expected::Punctuation(words),
        };
        self.expect(kind, expected)
    }

    pub(super) fn text(&self, span: Span) -> &[u8] {
        self.reader.source.slice(span)
    }

    /// Runs `rule` one nesting level deeper, and enforces the depth limit.
    pub(super) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth == DEEPEST {
            let cause = format!("nested too deep: the limit is {DEEPEST} levels");
            return Err(self.overflow(self.here(), cause));
        }
        self.depth += 1;
        let result = descend(|| rule(self));
        self.depth -= 1;
        result
    }

    /// Skips newlines, if the dialect has free layout.
    pub(super) fn free_line_breaks(&mut self) -> Parse<()> {
        while self.grammar.free_layout && self.accept(Kind::Newline)? {}
        Ok(())
    }

    /// Parses a subscript, an argument or a condition, which may stand on a line of its own.
    pub(super) fn enclosed<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.free_line_breaks()?;
        let parsed = rule(self)?;
        self.free_line_breaks()?;
        Ok(parsed)
    }

    /// Fails if the tree has grown too large. Every rule that repeats calls this.
    pub(super) fn check_size(&mut self) -> Parse<()> {
        if self.tree.node_count() > MOST_NODES {
            let cause = "the statement is too large: the limit is about 50 million terms";
            return Err(self.overflow(self.previous_span(), cause.to_owned()));
        }
        Ok(())
    }

    #[cold]
    fn overflow(&mut self, span: Span, cause: String) -> Stop {
        self.reported_line = 0;
        self.report(span, Message::limit(cause));
        self.fail_block(DiagnosticKind::Limit);
        Stop::Overflow
    }

    /// Reports an error, unless the line already has one. A second error is usually caused by the
    /// first.
    fn report(&mut self, span: Span, message: Message) {
        let location = self.reader.source.locate(span);
        if location.line > self.reported_line {
            self.reported_line = location.line;
            self.host.report(&message.at(location, Severity::Error));
        }
    }

    /// Reports an error that fails the block, but needs no recovery in the parser.
    #[cold]
    pub(super) fn fail(&mut self, span: Span, message: Message) -> Parse<()> {
        self.fail_block(message.kind);
        self.report(span, message);
        if self.grammar.resynchronizes { Ok(()) } else { Err(Stop::Error) }
    }

    /// Allows, warns of or refuses an extension to POSIX bc, as the grammar says.
    pub(super) fn extension(&mut self, span: Span, what: &str) -> Parse<()> {
        if self.grammar.extensions == Extensions::Allow {
            Ok(())
        } else {
            self.report_extension(span, what)
        }
    }

    /// As [`Self::extension`], and the message quotes the text at `span`.
    pub(super) fn extension_named(&mut self, span: Span, what: &str) -> Parse<()> {
        if self.grammar.extensions == Extensions::Allow {
            return Ok(());
        }
        self.report_extension(span, &format!("{what} `{}`", self.reader.source.excerpt(span)))
    }

    #[cold]
    fn report_extension(&mut self, span: Span, what: &str) -> Parse<()> {
        let message = Message::new(DiagnosticKind::Extension, format!("{what} is not POSIX bc"));
        if self.grammar.extensions == Extensions::Refuse {
            // Each extension is named, also when a line has several.
            self.reported_line = 0;
            return self.fail(span, message);
        }
        self.warn(span, message);
        Ok(())
    }

    #[cold]
    pub(super) fn warn(&mut self, span: Span, message: Message) {
        self.host.report(&message.at(self.reader.source.locate(span), Severity::Warning));
    }

    pub(super) fn unexpected_after_statement(&mut self) -> Stop {
        self.unexpected(Expected::Other("an operator, `;` or the end of the line"))
    }

    /// Reports a syntax error at the peeked token.
    #[cold]
    pub(super) fn unexpected(&mut self, expected: Expected) -> Stop {
        let counts = self.grace == 0;
        let found =
            self.lookahead.unwrap_or(Lexeme { kind: Kind::End, span: self.previous_span() });
        if counts || self.error.is_none() {
            let Self { previous, last_text, open_brace, .. } = *self;
            let (source, is_typed) = (&self.reader.source, self.grammar.is_typed);
            let (span, message) =
                Unexpected { source, last_text, previous, found, expected, open_brace, is_typed }
                    .explain();
            self.report(span, message);
        }
        if counts {
            self.fail_block(DiagnosticKind::Syntax);
        }
        self.grace = GRACE;
        Stop::Error
    }
}
