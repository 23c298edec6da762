//! Feeds the parser with tokens, taking a line of input only when one is needed.
//!
//! It holds the current execution block and no more, so a pipe of any length runs in constant
//! memory, and a co-process is answered before its next line is awaited.

use std::io;

use super::source::{Source, Span};
use super::token::{Kind, Lexeme};
use super::{lexer, search};
use crate::diagnostic::SourceId;
use crate::dialect::{Grammar, Keyword, Setting};
use crate::host::{Host, Reading};

/// The most text in one execution block.
pub(super) const LONGEST_BLOCK: usize = 128 << 20;

/// A program being read, and how far the parser has come in it.
pub(crate) struct Reader<'text> {
    /// The text that has not been read yet, or `None` if lines come from the host.
    unread: Option<&'text [u8]>,
    pub source: Source,
    pub(super) position: usize,
    pub(super) has_ended: bool,
    /// Whether a statement is unfinished, so that the host can show a continuation prompt.
    pub(super) is_continuing: bool,
}

pub(super) enum ReadError {
    Io(io::Error),
    BlockTooLong,
}

impl<'text> Reader<'text> {
    pub fn of_text(id: SourceId, text: &'text [u8]) -> Self {
        Self { unread: Some(text), ..Self::of_host(id) }
    }

    /// A reader that keeps all of `text`, so that spans count from its start.
    pub fn of_whole_text(id: SourceId, text: &[u8]) -> Self {
        let mut source = Source::new(id);
        source.text = [text, b"\n"].concat();
        source.input_end = text.len();
        source.index_lines(0);
        Self { source, has_ended: true, ..Self::of_text(id, b"") }
    }

    pub fn of_host(id: SourceId) -> Self {
        Self {
            unread: None,
            source: Source::new(id),
            position: 0,
            has_ended: false,
            is_continuing: false,
        }
    }

    /// Forgets the text, if all of it has been parsed.
    pub(super) fn start_block(&mut self) {
        if self.position == self.source.text.len() && !self.has_ended {
            self.source.clear();
            self.position = 0;
        }
        self.is_continuing = false;
    }

    /// The bytes of the input that have been parsed.
    pub(super) fn parsed_bytes(&self) -> usize {
        self.source.offset + self.position
    }

    /// Passes over all that has been read.
    pub(super) fn skip_to_end(&mut self) {
        self.position = self.source.text.len();
    }

    /// Reads a line, unless some text is still unparsed.
    pub(super) fn ensure_line(&mut self, host: &mut dyn Host) -> Result<(), ReadError> {
        if self.position == self.source.text.len() { self.pull(host).map(drop) } else { Ok(()) }
    }

    /// Reads another line. Returns `false` at the end of the input.
    fn pull(&mut self, host: &mut dyn Host) -> Result<bool, ReadError> {
        if self.has_ended {
            return Ok(false);
        }
        let text = &mut self.source.text;
        let before = text.len();
        if let Some(unread) = &mut self.unread {
            let length = search::find(unread, b'\n').map_or(unread.len(), |at| at + 1);
            text.extend_from_slice(&unread[..length.min(LONGEST_BLOCK + 1)]);
            *unread = &unread[length..];
        } else {
            let reading = if self.is_continuing { Reading::Continuation } else { Reading::Program };
            host.read_line(reading, text).map_err(ReadError::Io)?;
        }
        if text.len() == before {
            self.has_ended = true;
            return Ok(false);
        }
        let is_too_long = text.len() > LONGEST_BLOCK;
        if is_too_long {
            text.truncate(before);
        }
        self.source.input_end = self.source.offset + text.len();
        if is_too_long || !text.ends_with(b"\n") {
            text.push(b'\n');
        }
        self.source.index_lines(before);
        if is_too_long { Err(ReadError::BlockTooLong) } else { Ok(true) }
    }

    /// Reads lines up to the first for which `is_last` is true, and returns whether it read any.
    /// This way a multi-line token is lexed twice, not once for each line.
    fn pull_until(
        &mut self,
        host: &mut dyn Host,
        is_last: fn(&[u8]) -> bool,
    ) -> Result<bool, ReadError> {
        self.is_continuing = true;
        let start = self.source.text.len();
        let mut line = start;
        while self.pull(host)? && !is_last(&self.source.text[line..]) {
            line = self.source.text.len();
        }
        Ok(self.source.text.len() > start)
    }

    /// The next token, if it is of the commonest kinds and cannot go on in the next line.
    #[inline(always)]
    pub(super) fn next_common(&mut self, grammar: &Grammar) -> Option<Lexeme> {
        grammar.everyday.is_none().then_some(())?;
        let (kind, range) = lexer::next_common(&self.source.text, self.position, grammar)?;
        (range.end < self.source.text.len() || kind == Kind::Newline).then(|| {
            self.position = range.end;
            Lexeme { kind, span: Span::new(range.start, range.end) }
        })
    }

    /// The next token. Comments and illegal characters are tokens too.
    #[inline(always)]
    pub(super) fn next(
        &mut self,
        host: &mut dyn Host,
        grammar: &Grammar,
    ) -> Result<Lexeme, ReadError> {
        loop {
            let (kind, range) = lexer::next(&self.source.text, self.position, grammar);
            let may_go_on = range.end == self.source.text.len() && kind != Kind::Newline;
            if may_go_on && self.pull_rest_of(kind, host)? {
                continue;
            }
            self.position = range.end;
            return Ok(Lexeme { kind, span: Span::new(range.start, range.end) });
        }
    }

    /// Reads the further lines that a token at the end of the text may continue on.
    #[inline(never)]
    fn pull_rest_of(&mut self, kind: Kind, host: &mut dyn Host) -> Result<bool, ReadError> {
        match kind {
            Kind::UnclosedString => self.pull_until(host, |line| line.contains(&b'"')),
            Kind::UnclosedComment => {
                self.pull_until(host, |line| search::find_comment_end(line).is_some())
            }
            Kind::Number | Kind::Keyword(Keyword::Setting(Setting::Last)) => {
                self.pull_until(host, |line| !ends_in_continuation(line))
            }
            _ => {
                self.is_continuing |= ends_in_continuation(&self.source.text[self.position..]);
                self.skip_to_end();
                self.pull(host)
            }
        }
    }

    /// Whether a blank or a comment comes before the next token.
    pub(super) fn is_at_gap(&self, grammar: &Grammar) -> bool {
        let (kind, span) = lexer::next(&self.source.text, self.position, grammar);
        span.start > self.position || kind == Kind::BlockComment
    }

    /// The kind of the next token on this line, without consuming it.
    pub(super) fn next_kind(&self, grammar: &Grammar) -> Kind {
        lexer::next(&self.source.text, self.position, grammar).0
    }
}

pub(super) fn ends_in_continuation(line: &[u8]) -> bool {
    line.ends_with(b"\\\n") || line.ends_with(b"\\\r\n")
}
