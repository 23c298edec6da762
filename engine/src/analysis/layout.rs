//! How a text is laid out: its brackets, comments and the heads of its definitions. The tree keeps
//! neither comments nor a bracket that never closes, so these answers come from the tokens.

use std::ops::Range;

use crate::dialect::{Dialect, Grammar, Keyword};
use crate::syntax::{Kind, blocks, lenient_grammar, lexemes};

const DEFINE: Kind = Kind::Keyword(Keyword::Define);

fn tokens(text: &str, dialect: Dialect) -> impl Iterator<Item = (Kind, Range<usize>)> {
    lexemes(text.as_bytes(), 0, grammar_for_strings(text, dialect))
}

fn is_code(kind: Kind) -> bool {
    kind != Kind::Newline && !kind.is_comment()
}

/// The tokens but for comments and line ends, so that two texts can be compared whatever their layout.
pub fn code(text: &str, dialect: Dialect) -> impl Iterator<Item = &str> {
    tokens(text, dialect).filter(|(kind, _)| is_code(*kind)).map(|(_, span)| &text[span])
}

/// `span` without the separators at its end. Howard's bc reads those before it ends a statement.
pub(super) fn code_span(text: &str, span: Range<usize>, grammar: Grammar) -> Range<usize> {
    let text = &text.as_bytes()[..span.end.min(text.len())];
    let code = lexemes(text, span.start, grammar);
    let code = code.filter(|(kind, _)| is_code(*kind) && *kind != Kind::Semicolon);
    let last = (!grammar.resynchronizes).then(|| code.last()).flatten();
    span.start..last.map_or(text.len(), |(_, last)| last.end)
}

/// The strings and the comments that are closed, in order. They are the same in every dialect.
pub fn strings_and_comments(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    lexemes(text, 0, lenient_grammar(Dialect::default()))
        .filter(|(kind, _)| matches!(kind, Kind::String | Kind::LineComment | Kind::BlockComment))
        .map(|(_, span)| span)
}

/// The comments that `text` ends with. They start a line, and no blank line comes after any of them.
/// `starts_line` is whether the text itself does.
pub fn last_comments(text: &str, mut starts_line: bool, dialect: Dialect) -> &str {
    let (mut start, mut is_line_empty) = (None, true);
    for (kind, span) in tokens(text, dialect) {
        match kind {
            Kind::Newline => (start, starts_line) = (start.filter(|_| !is_line_empty), true),
            _ if kind.is_comment() && starts_line => start = start.or(Some(span.start)),
            _ => (start, starts_line) = (None, false),
        }
        is_line_empty = kind == Kind::Newline;
    }
    &text[start.unwrap_or(text.len())..]
}

/// Where the comment ends that `text` starts with, or 0.
pub fn first_comment_end(text: &str, dialect: Dialect) -> usize {
    let first = tokens(text, dialect).next();
    first.filter(|(kind, _)| kind.is_comment()).map_or(0, |(_, span)| span.end)
}

/// The offset of a string or a comment that is never closed.
pub fn unclosed(text: &str, dialect: Dialect) -> Option<usize> {
    let (kind, span) = text.contains(['"', '/']).then(|| tokens(text, dialect).last())??;
    matches!(kind, Kind::UnclosedString | Kind::UnclosedComment).then_some(span.start)
}

/// Whether what is added to `text` would be in a string or a comment.
pub fn ends_in_string_or_comment(text: &str, dialect: Dialect) -> bool {
    let last = tokens(text, dialect).last().map(|(kind, _)| kind);
    matches!(last, Some(Kind::UnclosedString | Kind::UnclosedComment | Kind::LineComment))
}

/// The offset of the innermost `{` that is open at the end of the text.
pub fn open_brace(text: &str, dialect: Dialect) -> Option<usize> {
    let mut open = Vec::new();
    for (kind, span) in tokens(text, dialect) {
        match kind {
            Kind::OpenBrace => open.push(span.start),
            Kind::CloseBrace => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}

/// The offsets of the bracket beside the cursor and of its partner.
pub fn matching_brackets(text: &str, cursor: usize, dialect: Dialect) -> Option<[usize; 2]> {
    let is_bracket = |&at: &usize| text.as_bytes().get(at).is_some_and(|it| b"()[]{}".contains(it));
    let beside = [cursor.wrapping_sub(1), cursor].into_iter().find(is_bracket)?;
    let mut open = Vec::new();
    let mut pairs = tokens(text, dialect).filter_map(|(kind, span)| match kind {
        Kind::CloseParenthesis | Kind::CloseBracket | Kind::CloseBrace => {
            Some([open.pop()?, span.start])
        }
        Kind::OpenParenthesis | Kind::OpenBracket | Kind::OpenBrace => {
            open.push(span.start);
            None
        }
        _ => None,
    });
    let pair = pairs.find(|pair| pair.contains(&beside))?;
    matches!(&pair.map(|at| text.as_bytes()[at]), b"()" | b"[]" | b"{}").then_some(pair)
}

/// The innermost call that is open at the end of the text: its name, and which argument this is.
pub fn open_call(text: &str, dialect: Dialect) -> Option<(Range<usize>, usize)> {
    let mut open: Vec<(Option<Range<usize>>, usize)> = Vec::new();
    let (mut name, mut is_defining) = (None, false);
    for (kind, span) in tokens(text, dialect) {
        match kind {
            Kind::OpenParenthesis => open.push((name.take().filter(|_| !is_defining), 0)),
            Kind::OpenBracket | Kind::OpenBrace => open.push((None, 0)),
            Kind::CloseParenthesis | Kind::CloseBracket | Kind::CloseBrace => _ = open.pop(),
            Kind::Comma => open.last_mut().into_iter().for_each(|(_, commas)| *commas += 1),
            Kind::Newline => open.clear(),
            _ => {}
        }
        name = matches!(kind, Kind::Name | Kind::Keyword(_)).then_some(span);
        is_defining = kind == DEFINE || is_defining && name.is_some();
    }
    open.into_iter().rev().find_map(|(name, argument)| Some((name?, argument)))
}

/// The head of a function's definition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Head<'a> {
    /// The offset of `define`.
    pub start: usize,
    pub name: &'a str,
    /// Without blanks: `x`, `a[]` or `*a[]`.
    pub parameters: Vec<String>,
}

/// The heads in `text`, in order. One that is still being typed counts from its `(` on.
pub fn heads(text: &str, dialect: Dialect) -> Vec<Head<'_>> {
    let mut heads = Vec::new();
    // This is asked of every cell for each frame, and few cells define anything.
    if !text.contains("define") {
        return heads;
    }
    let mut tokens = tokens(text, dialect).filter(|(kind, _)| !kind.is_comment()).peekable();
    while let Some((_, define)) = tokens.find(|(kind, _)| *kind == DEFINE) {
        let mut next_if = |is_wanted: fn(Kind) -> bool| {
            tokens.next_if(|(kind, _)| is_wanted(*kind)).map(|(_, span)| &text[span])
        };
        let is_word = |kind| matches!(kind, Kind::Name | Kind::Keyword(_));
        let name = std::iter::from_fn(|| next_if(is_word)).last();
        if let Some((name, _)) = name.zip(next_if(|kind| kind == Kind::OpenParenthesis)) {
            let is_in_list = |kind| {
                !matches!(kind, Kind::CloseParenthesis | Kind::OpenBrace | Kind::Newline | DEFINE)
            };
            let list: String = std::iter::from_fn(|| next_if(is_in_list)).collect();
            let parameters = list.split_terminator(',').map(str::to_owned).collect();
            heads.push(Head { start: define.start, name, parameters });
        }
    }
    heads
}

/// The offset of the `define` that the text's code starts with.
pub fn opening_definition(text: &str, dialect: Dialect) -> Option<usize> {
    let (kind, span) = tokens(text, dialect).find(|(kind, _)| is_code(*kind))?;
    (kind == DEFINE).then_some(span.start)
}

/// After a syntax error bc can skip a closing brace, and so lose all that follows. These are the
/// offsets at which to cut such a text so that its other parts work: where its braces balance, or
/// else at the next `define`.
pub fn cuts_after_error(text: &str, dialect: Dialect) -> Vec<usize> {
    let error = blocks(text.as_bytes(), dialect).into_iter().find_map(|block| block.error);
    let first = error.map_or(text.len(), |error| error.location.span.start);
    let mut depth = 0_usize;
    let cuts = tokens(text, dialect).filter_map(|(kind, span)| {
        depth += usize::from(kind == Kind::OpenBrace);
        match kind {
            Kind::CloseBrace => {
                depth = depth.saturating_sub(1);
                (depth == 0 && text[span.end..].starts_with('\n')).then_some(span.end + 1)
            }
            DEFINE => (std::mem::take(&mut depth) > 0).then_some(span.start),
            _ => None,
        }
    });
    cuts.filter(|&cut| cut >= first).collect()
}

/// bc's grammar, which is the quicker, unless it would take the inch mark of `6'2"` for a quote.
pub(super) fn grammar_for_strings(text: &str, dialect: Dialect) -> Grammar {
    let follows_digit =
        |(at, _): (usize, &str)| text[..at].ends_with(|it: char| it.is_ascii_digit());
    let has_inch = text.match_indices('"').step_by(2).any(follows_digit);
    Grammar { everyday: has_inch.then(Default::default), ..lenient_grammar(dialect) }
}
