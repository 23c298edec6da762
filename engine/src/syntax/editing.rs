//! What an editor wants to know of a text without running it: its tokens, and where it may be cut.

use std::cell::Cell;
use std::io;
use std::ops::Range;

use super::lexer::lexemes;
use super::parser::{Item, Parser};
use super::reader::{Reader, ends_in_continuation};
use super::token::Kind;
use crate::diagnostic::{Diagnostic, Location, Message, Severity, SourceId};
use crate::dialect::{Dialect, Extensions, Grammar, Rules};
use crate::host::{Host, Transcript};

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
    /// A character that starts no token.
    Invalid,
}

/// Everything in `text` but its blanks.
#[deprecated(note = "it knows nothing of everyday notation, and bcnb no longer uses it")]
pub fn tokens(text: &[u8], dialect: Dialect) -> impl Iterator<Item = Token> {
    lexemes(text, 0, Rules::of(dialect).grammar).map_while(|(kind, span)| {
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
            | Kind::Everyday(_)
            | Kind::CloseEnclosure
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

/// Whether bc would run `text` without waiting for another line. It would wait after an open brace,
/// string or comment, an `if (x)` with no body yet, or a final backslash. Text with an error that
/// more lines cannot fix counts as complete.
pub fn is_complete(text: &[u8], dialect: Dialect) -> bool {
    unfinished(SourceId::default(), text, dialect).is_none()
}

/// The error that says what is left open, if `text` is not [complete](is_complete).
pub fn unfinished(source: SourceId, text: &[u8], dialect: Dialect) -> Option<Diagnostic> {
    left_open(source, text, lenient_grammar(dialect))
}

pub(crate) fn left_open(source: SourceId, text: &[u8], grammar: Grammar) -> Option<Diagnostic> {
    let grammar = Grammar { resynchronizes: false, ..grammar };
    let mut transcript = Transcript::default();
    let mut parser = Parser::new(Reader::of_text(source, text), &mut transcript, grammar);
    let first_failure = parser.items().find_map(|item| match item {
        Item::EndOfBlock { error } | Item::EndOfInput { error } => error,
        _ => None,
    });
    // If the parser reached the end of the text, the error is that something was left open.
    match (first_failure, parser.reader.has_ended) {
        (Some(_), has_ended) => transcript.diagnostics.into_iter().next().filter(|_| has_ended),
        (None, _) => dangling_backslash(source, text, grammar),
    }
}

fn dangling_backslash(source: SourceId, text: &[u8], grammar: Grammar) -> Option<Diagnostic> {
    let kinds = lexemes(text, 0, grammar).map(|(kind, _)| kind);
    let is_commented =
        || kinds.filter(|kind| *kind != Kind::Newline).last() == Some(Kind::LineComment);
    let at = text
        .iter()
        .rposition(|&byte| byte == b'\\')
        .filter(|_| (text.ends_with(b"\\") || ends_in_continuation(text)) && !is_commented())?;
    let line = text[..at].split(|&byte| byte == b'\n').count();
    let location = Location { source, span: at..at + 1, line };
    Some(Message::syntax("expected another line after the backslash").at(location, Severity::Error))
}

/// The offset of each line of `text` at whose start nothing is open: no statement, definition,
/// string or comment. They ascend, from 0.
pub fn block_starts(text: &[u8], dialect: Dialect) -> Vec<usize> {
    blocks(text, dialect).into_iter().map(|block| block.span.start).collect()
}

/// Whole lines that bc reads before it runs any of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// Its bytes.
    pub span: Range<usize>,
    /// Its first syntax error. The block then includes all the text that bc skips to recover.
    pub error: Option<Box<Diagnostic>>,
}

/// The blocks that `text` is made of, in order. There is at least one.
pub fn blocks(text: &[u8], dialect: Dialect) -> Vec<Block> {
    let mut blocks = Vec::new();
    parse_blocks(text, lenient_grammar(dialect), |_, _, ended| blocks.extend(ended));
    blocks
}

/// Gives `visit` each item of the text while the parser holds its tree, and the block that it ends.
pub(crate) fn parse_blocks(
    text: &[u8],
    grammar: Grammar,
    mut visit: impl FnMut(&mut Parser<'_>, Item, Option<Block>),
) {
    struct FirstError<'a>(&'a Cell<Option<Box<Diagnostic>>>);

    impl Host for FirstError<'_> {
        fn write(&mut self, _: &[u8]) -> io::Result<()> {
            Ok(())
        }

        fn report(&mut self, diagnostic: &Diagnostic) {
            if diagnostic.severity == Severity::Error {
                self.0.set(self.0.take().or_else(|| Some(Box::new(diagnostic.clone()))));
            }
        }
    }

    let error = Cell::new(None);
    let (reader, mut host) = (Reader::of_text(SourceId::default(), text), FirstError(&error));
    let (mut parser, mut start) = (Parser::new(reader, &mut host, grammar), 0);
    loop {
        let item = parser.next_item();
        let end = match item {
            Item::Statement(_) | Item::Definition { .. } => None,
            Item::EndOfBlock { .. } => Some(parser.reader.parsed_bytes().min(text.len())),
            Item::EndOfInput { .. } | Item::Quit | Item::Unreadable(_) => Some(text.len()),
        };
        visit(&mut parser, item, end.map(|end| Block { span: start..end, error: error.take() }));
        match end {
            Some(end) if end == text.len() => return,
            _ => start = end.unwrap_or(start),
        }
    }
}

/// A grammar for analysis only: `quit` is an ordinary name, and every extension is allowed.
pub(crate) fn lenient_grammar(dialect: Dialect) -> Grammar {
    let mut grammar = Rules::of(dialect).grammar;
    grammar.extensions = Extensions::Allow;
    grammar.reserved.remove("quit");
    grammar
}
