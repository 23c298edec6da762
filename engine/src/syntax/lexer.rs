//! Finds the next token in a run of bytes. It keeps no state, and never fails.
//!
//! It accepts what word processors and other systems put in a text: a
//! carriage return, a byte-order mark or a no-break space is a blank, and `−`, `×` and `÷` are
//! operators.

use std::ops::Range;

use super::operator::{Operator, Relation};
use super::token::Kind;
use super::{everyday, search};
use crate::dialect::{Grammar, Keyword, Setting};
use crate::number::{digit_value, sign_length};

/// The next token at or after `from`.
#[inline(always)]
pub(crate) fn next(text: &[u8], from: usize, grammar: &Grammar) -> (Kind, Range<usize>) {
    let plain = next_of_any_kind(text, from, grammar);
    grammar
        .everyday
        .and_then(|_| everyday::token(text, plain.1.start, grammar, next))
        .unwrap_or(plain)
}

/// The tokens at and after `from`.
pub(crate) fn lexemes(
    text: &[u8],
    mut from: usize,
    grammar: Grammar,
) -> impl Iterator<Item = (Kind, Range<usize>)> {
    std::iter::from_fn(move || {
        let (kind, span) = next(text, from, &grammar);
        from = span.end;
        (kind != Kind::End).then_some((kind, span))
    })
}

/// Whether all of `text` is one name.
pub(crate) fn is_name(text: &[u8], grammar: &Grammar) -> bool {
    next(text, 0, grammar) == (Kind::Name, 0..text.len())
}

/// A shortcut for the commonest tokens: a decimal numeral, a word, a string or one character, after
/// at most one space. It does not know everyday notation.
#[inline(always)]
pub(super) fn next_common(
    text: &[u8],
    from: usize,
    grammar: &Grammar,
) -> Option<(Kind, Range<usize>)> {
    let start = from + usize::from(*text.get(from)? == b' ');
    let (first, mut end) = (*text.get(start)?, start + 1);
    if first.is_ascii_digit() {
        end = end_of_digits(text, end);
        if text.get(end) == Some(&b'.') {
            end = end_of_digits(text, end + 1);
        }
        return (!matches!(text.get(end)?, b'A'..=b'Z' | b'\\' | b'e'))
            .then_some((Kind::Number, start..end));
    }
    let kind = match first {
        b'\n' => return Some((Kind::Newline, start..end)),
        b';' => Kind::Semicolon,
        b',' => Kind::Comma,
        b'(' => Kind::OpenParenthesis,
        b')' => return Some((Kind::CloseParenthesis, start..end)),
        b'[' => Kind::OpenBracket,
        b']' => return Some((Kind::CloseBracket, start..end)),
        b'a'..=b'z' => return Some(word(text, start, grammar)),
        b'"' => return Some((Kind::String, start..end + search::find(&text[end..], b'"')? + 1)),
        b'=' => Kind::Assign(None),
        b'+' => Kind::Operator(Operator::Add),
        b'-' => Kind::Operator(Operator::Subtract),
        b'*' => Kind::Operator(Operator::Multiply),
        b'/' => Kind::Operator(Operator::Divide),
        b'%' => Kind::Operator(Operator::Remainder),
        b'^' => Kind::Operator(Operator::Power),
        b'<' => Kind::Operator(Operator::Compare(Relation::Less)),
        b'>' => Kind::Operator(Operator::Compare(Relation::Greater)),
        _ => return None,
    };
    matches!(text.get(end)?, b' ' | b'(' | b'0'..=b'9' | b'a'..=b'z').then_some((kind, start..end))
}

#[inline(always)]
fn word(text: &[u8], start: usize, grammar: &Grammar) -> (Kind, Range<usize>) {
    let is_part = |byte: &&u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_');
    let word = start..start + text[start..].iter().take_while(is_part).count();
    (grammar.reserved.get(&text[word.clone()]).map_or(Kind::Name, Kind::Keyword), word)
}

#[inline(always)]
fn end_of_digits(text: &[u8], mut end: usize) -> usize {
    while text.get(end).is_some_and(u8::is_ascii_digit) {
        end += 1;
    }
    end
}

#[inline(never)]
fn next_of_any_kind(text: &[u8], mut start: usize, grammar: &Grammar) -> (Kind, Range<usize>) {
    while let length @ 1.. = blank(&text[start..]) {
        start += length;
    }
    let (kind, length) = token(&text[start..], grammar);
    (kind, start..start + length)
}

/// The length of the backslash and line end at the start of `text`, or 0.
pub(crate) fn continuation(text: &[u8]) -> usize {
    match text {
        [b'\\', b'\n', ..] => 2,
        [b'\\', b'\r', b'\n', ..] => 3,
        _ => 0,
    }
}

fn blank(text: &[u8]) -> usize {
    match text {
        [b' ' | b'\t' | b'\r', ..] => 1,
        [b'\\', ..] => continuation(text),
        [0x80..=0xFF, ..] => wide_blank(text),
        _ => 0,
    }
}

/// The length of the no-break space or byte-order mark at the start of `text`, or 0.
pub(crate) fn wide_blank(text: &[u8]) -> usize {
    match text {
        // U+00A0; U+2007 and U+202F, the other no-break spaces; U+FEFF.
        [0xC2, 0xA0, ..] => 2,
        [0xE2, 0x80, 0x87 | 0xAF, ..] | [0xEF, 0xBB, 0xBF, ..] => 3,
        _ => 0,
    }
}

#[inline(always)]
fn token(text: &[u8], grammar: &Grammar) -> (Kind, usize) {
    let relation = |relation: Relation| Kind::Operator(Operator::Compare(relation));
    match text {
        [] => (Kind::End, 0),
        [b'0'..=b'9' | b'A'..=b'Z' | b'.', ..] => number(text, grammar),
        [b'a'..=b'z', ..] => {
            let (kind, word) = word(text, 0, grammar);
            (kind, word.end)
        }
        [b'\n', ..] => (Kind::Newline, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b'(', ..] => (Kind::OpenParenthesis, 1),
        [b')', ..] => (Kind::CloseParenthesis, 1),
        [b'[', ..] => (Kind::OpenBracket, 1),
        [b']', ..] => (Kind::CloseBracket, 1),
        [b'{', ..] => (Kind::OpenBrace, 1),
        [b'}', ..] => (Kind::CloseBrace, 1),
        [b'"', rest @ ..] => match search::find(rest, b'"') {
            Some(at) => (Kind::String, at + 2),
            None => (Kind::UnclosedString, text.len()),
        },
        [b'#', ..] => (Kind::LineComment, search::line_length(text)),
        [b'/', b'*', rest @ ..] => match search::find_comment_end(rest) {
            Some(at) => (Kind::BlockComment, at + 4),
            None => (Kind::UnclosedComment, text.len()),
        },
        [b'+', b'+', ..] => (Kind::Step(Operator::Add), 2),
        [b'-', b'-', ..] => (Kind::Step(Operator::Subtract), 2),
        [b'&', b'&', ..] => (Kind::Operator(Operator::And), 2),
        [b'|', b'|', ..] => (Kind::Operator(Operator::Or), 2),
        [b'&', ..] => (Kind::Ampersand, 1),
        [b'$', ..] => (Kind::Dollar, 1),
        [b'=', b'=', ..] => (relation(Relation::Equal), 2),
        [b'!', b'=', ..] => (relation(Relation::NotEqual), 2),
        [b'<', b'=', ..] => (relation(Relation::LessOrEqual), 2),
        [b'>', b'=', ..] => (relation(Relation::GreaterOrEqual), 2),
        [b'!', ..] => (Kind::Not, 1),
        [b'=', rest @ ..] => match arithmetic_operator(rest) {
            Some((operator, length)) if grammar.old_assignments && !rest.starts_with(b"/*") => {
                (Kind::Assign(Some(operator)), 1 + length)
            }
            _ => (Kind::Assign(None), 1),
        },
        [first, ..] => match arithmetic_operator(text) {
            Some((operator, length)) if text.get(length) == Some(&b'=') => {
                (Kind::Assign(Some(operator)), length + 1)
            }
            Some((operator, length)) => (Kind::Operator(operator), length),
            None if *first == b'<' => (relation(Relation::Less), 1),
            None if *first == b'>' => (relation(Relation::Greater), 1),
            None => (Kind::Illegal, first_character(text).map_or(1, char::len_utf8)),
        },
    }
}

#[inline(always)]
fn arithmetic_operator(text: &[u8]) -> Option<(Operator, usize)> {
    Some(match text {
        [b'+', ..] => (Operator::Add, 1),
        [b'-', ..] => (Operator::Subtract, 1),
        [b'*', ..] => (Operator::Multiply, 1),
        [b'/', ..] => (Operator::Divide, 1),
        [b'%', ..] => (Operator::Remainder, 1),
        [b'^', ..] => (Operator::Power, 1),
        [b'@', ..] => (Operator::Places, 1),
        [b'<', b'<', ..] => (Operator::ShiftLeft, 2),
        [b'>', b'>', ..] => (Operator::ShiftRight, 2),
        [0xE2, 0x88, 0x92, ..] => (Operator::Subtract, 3),
        [0xC3, 0x97, ..] => (Operator::Multiply, 2),
        [0xC3, 0xB7, ..] => (Operator::Divide, 2),
        _ => return None,
    })
}

/// The character at the start of `text`, if it is valid UTF-8.
pub(super) fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// A numeral, or the `.` that stands for `last`.
#[inline(always)]
fn number(text: &[u8], grammar: &Grammar) -> (Kind, usize) {
    let is_digit = |byte: &u8| digit_value(*byte).is_some();
    let (mut end, mut has_point, mut has_digit) = (0, false, false);
    loop {
        match &text[end..] {
            [byte, ..] if is_digit(byte) => (end, has_digit) = (end + 1, true),
            [b'.', ..] if !has_point => (end, has_point) = (end + 1, true),
            rest if continuation(rest) > 0 => {
                end += continuation(rest);
                while grammar.free_layout && matches!(text.get(end), Some(b' ' | b'\t')) {
                    end += 1;
                }
            }
            _ => break,
        }
    }
    if !has_digit {
        return (Kind::Keyword(Keyword::Setting(Setting::Last)), end);
    }
    let marker = match &text[end..] {
        [b'e', b'+', ..] if !grammar.extra_signs => 1,
        [b'e', rest @ ..] => 1 + sign_length(rest),
        _ => return (Kind::Number, end),
    };
    match text[end + marker..].iter().take_while(|byte| is_digit(byte)).count() {
        0 => (Kind::Number, end),
        digits => (Kind::Number, end + marker + digits),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::dialect::{Dialect, Rules};
    use crate::number::tests::check_shortcut;

    #[test]
    fn a_common_token_is_what_the_whole_lexer_finds() {
        let cases =
            ("[-+*/%^=<>!\",;()\\[\\]\n\\\\ .19Aaez]{0,6}", prop::sample::select(Dialect::ALL));
        check_shortcut(20, cases, |(text, dialect)| {
            let (text, grammar) = (text.as_bytes(), &Rules::of(dialect).grammar);
            let Some(token) = next_common(text, 0, grammar) else { return Ok(false) };
            prop_assert_eq!(token, next_of_any_kind(text, 0, grammar));
            Ok(true)
        });
    }
}
