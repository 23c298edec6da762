//! The parser's view of the tokens: looking ahead, accepting, and saying what is wrong.

use super::{Parse, Parser, Stop};
use crate::diagnostic::Message;
use crate::nesting::{DEEPEST, descend};
use crate::options::Extensions;
use crate::syntax::advice::{self, Surprise};
use crate::syntax::reader::{LONGEST_BLOCK, ReadError};
use crate::syntax::token::{Kind, Lexeme};
use crate::syntax::{Span, search};
use crate::{DiagnosticKind, Severity};

/// The most memory for the tree of one statement: fifty million terms and a little more.
const LARGEST_TREE: usize = 1_700_000_000;

/// The tokens that yacc must accept before it counts another error.
const GRACE: u8 = 3;

impl Parser<'_, '_> {
    #[inline]
    pub(super) fn peek(&mut self) -> Parse<Kind> {
        match self.reader.progress.lookahead {
            Some(token) => Ok(token.kind),
            None => self.fetch(),
        }
    }

    /// Nearly every token is an ordinary one, well inside the line that has been read.
    fn fetch(&mut self) -> Parse<Kind> {
        let Some(token) = self.reader.next_ordinary(self.grammar) else { return self.fetch_any() };
        self.reader.progress.lookahead = Some(token);
        Ok(token.kind)
    }

    #[inline(never)]
    fn fetch_any(&mut self) -> Parse<Kind> {
        loop {
            let token = self.reader.next(self.host, self.grammar);
            let token = token.map_err(|error| self.fail_to_read(error))?;
            match token.kind {
                Kind::BlockComment => {}
                Kind::LineComment => self.extension(token.span, "a `#` comment")?,
                Kind::Illegal | Kind::UnclosedString | Kind::UnclosedComment => {
                    self.reject(token)?
                }
                kind => {
                    self.reader.progress.lookahead = Some(token);
                    return Ok(kind);
                }
            }
        }
    }

    #[cold]
    pub(super) fn fail_to_read(&mut self, error: ReadError) -> Stop {
        match error {
            ReadError::Io(error) => self.abort(error),
            ReadError::BlockTooLong => {
                let (end, limit) = (self.reader.source.text.len(), LONGEST_BLOCK >> 20);
                let cause = format!("the text is too large: the limit is {limit} MiB in one block");
                self.overflow(Span::new(end - 1, end - 1), cause)
            }
        }
    }

    #[cold]
    pub(super) fn abort(&mut self, error: std::io::Error) -> Stop {
        self.io_error = Some(error);
        Stop::Abort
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
        self.fail(span, advice::illegal(token.kind, &self.reader.source, span))
    }

    /// The span of the token that was peeked.
    #[inline]
    pub(super) fn here(&self) -> Span {
        self.reader.progress.lookahead.map_or_else(|| self.behind(), |token| token.span)
    }

    /// The span of the token that was accepted last.
    #[inline]
    pub(super) fn behind(&self) -> Span {
        self.reader.progress.previous.map_or_else(Span::default, |token| token.span)
    }

    /// Accepts the token that was peeked.
    #[inline]
    pub(super) fn advance(&mut self) -> Span {
        let progress = &mut self.reader.progress;
        progress.previous = progress.lookahead.take();
        progress.grace = progress.grace.saturating_sub(1);
        self.reader.is_continuing = true;
        self.behind()
    }

    /// Drops the token that was peeked.
    pub(super) fn skip(&mut self) {
        self.reader.progress.lookahead = None;
    }

    /// Goes back to read `token` again.
    pub(super) fn rewind(&mut self, token: Span) {
        self.reader.position = token.start as usize;
        self.skip();
    }

    #[inline]
    pub(super) fn accept(&mut self, kind: Kind) -> Parse<bool> {
        let is_next = self.peek()? == kind;
        if is_next {
            self.advance();
        }
        Ok(is_next)
    }

    #[inline]
    pub(super) fn expect(&mut self, kind: Kind, expected: &'static str) -> Parse<Span> {
        if self.accept(kind)? { Ok(self.behind()) } else { Err(self.unexpected(expected)) }
    }

    pub(super) fn text(&self, span: Span) -> &[u8] {
        self.reader.source.slice(span)
    }

    /// Parses one level further in.
    #[inline]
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

    /// Passes over line breaks, where the dialect's layout is free.
    #[inline]
    pub(super) fn free_line_breaks(&mut self) -> Parse<()> {
        while self.grammar.free_layout && self.accept(Kind::Newline)? {}
        Ok(())
    }

    /// Parses a subscript, an argument or a condition, which may stand on a line of its own.
    #[inline]
    pub(super) fn enclosed<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.free_line_breaks()?;
        let parsed = rule(self)?;
        self.free_line_breaks()?;
        Ok(parsed)
    }

    /// Counts memory that the tree has taken.
    #[inline]
    pub(super) fn grow(&mut self, bytes: usize) -> Parse<()> {
        self.tree_bytes += bytes;
        if self.tree_bytes > LARGEST_TREE {
            let cause = "the statement is too large: the limit is about 50 million terms";
            return Err(self.overflow(self.behind(), cause.to_owned()));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn boxed<T>(&mut self, node: T) -> Parse<Box<T>> {
        /// What the allocator keeps beside each block.
        const OVERHEAD: usize = 16;
        self.grow(size_of::<T>() + OVERHEAD)?;
        Ok(Box::new(node))
    }

    #[cold]
    fn overflow(&mut self, span: Span, cause: String) -> Stop {
        self.reader.progress.reported_through = None;
        self.report(span, Message::limit(cause));
        self.reader.fail(DiagnosticKind::Limit);
        Stop::Overflow
    }

    /// Reports an error, unless its line has had one: the rest would be its echoes.
    fn report(&mut self, span: Span, message: Message) {
        let source = &self.reader.source;
        if self.reader.progress.reported_through.is_some_and(|end| span.start <= end) {
            return;
        }
        let rest = &source.text[span.start as usize..];
        let line_length = search::line_length(rest);
        self.reader.progress.reported_through = Some(span.start + line_length as u32);
        self.host.report(&message.at(source.locate(span), Severity::Error));
    }

    /// An error that spoils the block but does not put the parser off its stride.
    #[cold]
    pub(super) fn fail(&mut self, span: Span, message: Message) -> Parse<()> {
        self.reader.fail(message.kind);
        self.report(span, message);
        if self.grammar.resynchronizes { Ok(()) } else { Err(Stop::Error) }
    }

    /// Notes the use of something that POSIX bc lacks.
    #[inline]
    pub(super) fn extension(&mut self, span: Span, what: &str) -> Parse<()> {
        if self.grammar.extensions == Extensions::Allow {
            Ok(())
        } else {
            self.object_to(span, what)
        }
    }

    /// As [`Self::extension`], for one that its own text names.
    #[inline]
    pub(super) fn extension_named(&mut self, span: Span, what: &str) -> Parse<()> {
        if self.grammar.extensions == Extensions::Allow {
            return Ok(());
        }
        self.object_to(span, &format!("{what} `{}`", self.reader.source.excerpt(span)))
    }

    #[cold]
    fn object_to(&mut self, span: Span, what: &str) -> Parse<()> {
        let message = Message::new(DiagnosticKind::Extension, format!("{what} is not POSIX bc"));
        if self.grammar.extensions == Extensions::Refuse {
            // Each extension is named, also when a line has several.
            self.reader.progress.reported_through = None;
            return self.fail(span, message);
        }
        self.host.report(&message.at(self.reader.source.locate(span), Severity::Warning));
        Ok(())
    }

    pub(super) fn unexpected_after_statement(&mut self) -> Stop {
        self.unexpected("an operator, `;` or the end of the line")
    }

    /// The token that was peeked is not what the grammar allows.
    #[cold]
    pub(super) fn unexpected(&mut self, expected: &'static str) -> Stop {
        let progress = &self.reader.progress;
        let counts = progress.grace == 0;
        let found = progress.lookahead.unwrap_or(Lexeme { kind: Kind::End, span: self.behind() });
        if counts || progress.error.is_none() {
            let surprise = Surprise {
                source: &self.reader.source,
                grammar: self.grammar,
                previous: progress.previous,
                found,
                expected,
                open_brace: self.open_brace,
            };
            let (span, message) = surprise.explain();
            self.report(span, message);
        }
        if counts {
            self.reader.fail(DiagnosticKind::Syntax);
        }
        self.reader.progress.grace = GRACE;
        Stop::Error
    }
}
