//! What an editor wants to know of a text without running it: its tokens, and where it may be cut.

use std::io;
use std::ops::Range;

use super::reader::ends_in_continuation;
use super::token::Kind;
use super::{Abort, Item, Parser, Reader, lexer, search};
use crate::diagnostic::Message;
use crate::dialect::{Grammar, Rules};
use crate::options::Extensions;
use crate::{Diagnostic, Dialect, Host, Location, Reading, Severity, SourceId};

/// A piece of source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Its bytes. A span never splits a UTF-8 character.
    pub span: Range<usize>,
}

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// A reserved word, or the `.` that stands for `last`.
    Keyword,
    /// The name of a variable, an array or a function.
    Name,
    /// A numeral.
    Number,
    /// A string, with its quotes.
    String,
    /// From `#` up to the newline.
    LineComment,
    /// From `/*` through `*/`.
    BlockComment,
    /// An operator, assignments included.
    Operator,
    /// `(`, `[` or `{`.
    Open,
    /// `)`, `]` or `}`.
    Close,
    /// `,` or `;`.
    Separator,
    /// A line end that is not behind a backslash.
    Newline,
    /// A string that runs to the end of the text.
    UnclosedString,
    /// A comment that runs to the end of the text.
    UnclosedComment,
    /// A character that bc has no use for.
    Invalid,
}

/// Everything in `text` but its blanks.
pub fn tokens(text: &[u8], dialect: Dialect) -> impl Iterator<Item = Token> {
    let grammar = Rules::of(dialect).grammar;
    let mut position = 0;
    std::iter::from_fn(move || {
        let (kind, span) = lexer::next(text, position, &grammar);
        position = span.end;
        let kind = match kind {
            Kind::End => return None,
            Kind::Keyword(_) => TokenKind::Keyword,
            Kind::Name => TokenKind::Name,
            Kind::Number => TokenKind::Number,
            Kind::String => TokenKind::String,
            Kind::LineComment => TokenKind::LineComment,
            Kind::BlockComment => TokenKind::BlockComment,
            Kind::Operator(_)
            | Kind::Assign(_)
            | Kind::Step(_)
            | Kind::Not
            | Kind::Dollar
            | Kind::Ampersand => TokenKind::Operator,
            Kind::OpenParenthesis | Kind::OpenBracket | Kind::OpenBrace => TokenKind::Open,
            Kind::CloseParenthesis | Kind::CloseBracket | Kind::CloseBrace => TokenKind::Close,
            Kind::Comma | Kind::Semicolon => TokenKind::Separator,
            Kind::Newline => TokenKind::Newline,
            Kind::UnclosedString => TokenKind::UnclosedString,
            Kind::UnclosedComment => TokenKind::UnclosedComment,
            Kind::Illegal => TokenKind::Invalid,
        };
        Some(Token { kind, span })
    })
}

/// The words that `dialect` reserves.
pub fn keywords(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    Rules::of(dialect).grammar.reserved.words()
}

/// Whether bc would run `text` without waiting for another line. It would wait after an open
/// brace, string or comment, an `if (x)` with no body yet, or a final backslash. Text whose first
/// error no further line could mend is complete.
pub fn is_complete(text: &[u8], dialect: Dialect) -> bool {
    unfinished(SourceId::default(), text, dialect).is_none()
}

/// The error that says what is left open, if `text` is not [complete](is_complete).
pub fn unfinished(source: SourceId, text: &[u8], dialect: Dialect) -> Option<Diagnostic> {
    let grammar = Grammar { resynchronizes: false, ..survey_grammar(dialect) };
    let mut survey = Survey::of(text);
    let mut reader = Reader::of_host(source);
    while survey.first_error.is_none() {
        let item = Parser::new(&mut reader, &mut survey, &grammar).next_item();
        if matches!(item, Ok(Item::EndOfInput { .. }) | Err(_)) {
            break;
        }
    }
    match survey.first_error {
        Some((error, was_at_end)) => was_at_end.then_some(error),
        None => dangling_backslash(source, text, dialect),
    }
}

fn dangling_backslash(source: SourceId, text: &[u8], dialect: Dialect) -> Option<Diagnostic> {
    let is_commented = || {
        tokens(text, dialect)
            .filter(|token| token.kind != TokenKind::Newline)
            .last()
            .is_some_and(|token| token.kind == TokenKind::LineComment)
    };
    let at = text
        .iter()
        .rposition(|&byte| byte == b'\\')
        .filter(|_| (text.ends_with(b"\\") || ends_in_continuation(text)) && !is_commented())?;
    let line = 1 + search::count_newlines(&text[..at]);
    let location = Location { source, span: at..at + 1, line };
    Some(Message::syntax("expected another line after the backslash").at(location, Severity::Error))
}

/// The offset of each line of `text` at whose start nothing is open: no statement, definition,
/// string or comment. They ascend, from 0.
pub fn block_starts(text: &[u8], dialect: Dialect) -> Vec<usize> {
    let grammar = survey_grammar(dialect);
    let mut survey = Survey::of(text);
    let mut reader = Reader::of_host(SourceId::default());
    let mut starts = vec![0];
    loop {
        match Parser::new(&mut reader, &mut survey, &grammar).next_item() {
            Ok(Item::StartOfBlock | Item::Statement(_) | Item::Definition { .. }) => {}
            Ok(Item::EndOfBlock { .. }) => {
                starts.extend(Some(reader.parsed_bytes()).filter(|&start| start < text.len()))
            }
            Ok(Item::EndOfInput { .. }) | Err(Abort::Io(_) | Abort::Quit) => return starts,
        }
    }
}

/// A grammar for looking and not running: `quit` is a name, and no extension is an error.
fn survey_grammar(dialect: Dialect) -> Grammar {
    let mut grammar = Rules::of(dialect).grammar;
    grammar.extensions = Extensions::Allow;
    grammar.reserved.remove("quit");
    grammar
}

/// A host that feeds a text to the parser and notes its first error.
struct Survey<'text> {
    unread: &'text [u8],
    has_ended: bool,
    /// With whether the parser had asked for more text than there is.
    first_error: Option<(Diagnostic, bool)>,
}

impl<'text> Survey<'text> {
    fn of(text: &'text [u8]) -> Self {
        Self { unread: text, has_ended: false, first_error: None }
    }
}

impl Host for Survey<'_> {
    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.first_error.get_or_insert_with(|| (diagnostic.clone(), self.has_ended));
    }

    fn read_line(&mut self, _: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        self.has_ended = io::BufRead::read_until(&mut self.unread, b'\n', line)? == 0;
        Ok(())
    }
}
