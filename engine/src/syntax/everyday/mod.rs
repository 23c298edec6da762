//! The tokens, numerals and words of everyday notation, which the lexer finds only when it is asked
//! to. Nothing here matches text that anyone means as bc.

pub(crate) mod numerals;
pub(crate) mod words;

use std::ops::Range;

use super::operator::{Operator, Relation};
use super::token::{Form, Kind};
use crate::dialect::Grammar;
use crate::number::written::{Currency, is_invisible, plain_character, subscript, superscript};

/// What the parser must be told of a text's surroundings, where they decide its shape.
pub(crate) trait Vocabulary {
    /// Whether the word is a variable of the person's.
    fn is_variable(&self, word: &str) -> bool;
    /// Whether the word is a function that may be called with no brackets.
    fn is_function(&self, word: &str) -> bool;
    /// Whether the text defines a function, whose variables may be set only later.
    fn has_definition(&self) -> bool;
    /// Whether the `^` at this position is an exclusive or.
    fn is_xor(&self, position: u32) -> bool;
}

/// For a text that is read alone, as for its colours.
pub(super) struct Guesses;

impl Vocabulary for Guesses {
    fn is_variable(&self, word: &str) -> bool {
        word.len() == 1 && word != word.to_uppercase()
    }

    fn is_function(&self, word: &str) -> bool {
        let known = "sqrt cbrt abs ln log log10 log2 exp sin cos tan asin acos atan sinh cosh tanh";
        words::is_among(word, known)
    }

    fn has_definition(&self) -> bool {
        true
    }

    fn is_xor(&self, _: u32) -> bool {
        false
    }
}

const SIGNS: &[(&str, Kind)] = &[
    ("**=", Kind::Assign(Some(Operator::Power))),
    ("|=", Kind::Assign(Some(Operator::BitOr))),
    ("&=", Kind::Assign(Some(Operator::BitAnd))),
    ("**", Kind::Operator(Operator::Power)),
    ("||", Kind::Operator(Operator::Or)),
    ("|", Kind::Operator(Operator::BitOr)),
    ("·", Kind::Operator(Operator::Multiply)),
    ("⋅", Kind::Operator(Operator::Multiply)),
    ("∗", Kind::Operator(Operator::Multiply)),
    ("✕", Kind::Operator(Operator::Multiply)),
    ("∕", Kind::Operator(Operator::Divide)),
    ("⁄", Kind::Operator(Operator::Divide)),
    ("≤", Kind::Operator(Operator::Compare(Relation::LessOrEqual))),
    ("≥", Kind::Operator(Operator::Compare(Relation::GreaterOrEqual))),
    ("≠", Kind::Operator(Operator::Compare(Relation::NotEqual))),
    ("√", Kind::Everyday(Form::Root)),
    ("∛", Kind::Everyday(Form::Root)),
    ("∜", Kind::Everyday(Form::Root)),
    ("~", Kind::Everyday(Form::Complement)),
    ("⌊", Kind::Everyday(Form::Enclosed)),
    ("⌈", Kind::Everyday(Form::Enclosed)),
    ("⌋", Kind::CloseEnclosure),
    ("⌉", Kind::CloseEnclosure),
    ("π", Kind::Name),
    ("τ", Kind::Name),
];

/// The text from `start` on, as far as a token could reach.
pub(super) fn ahead(text: &[u8], start: usize) -> &str {
    let end = text.len().min(start + 400);
    text[start..end].utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

fn length_of(text: &str, is_part: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(is_part).len()
}

pub(crate) fn is_blank(character: char) -> bool {
    matches!(plain_character(character), ' ' | '\t' | '\r') || is_invisible(character)
}

/// The name that starts `text`. `π` is a word by itself, so that `πr` is a product, and a
/// subscript ends one.
pub(crate) fn word(text: &str) -> &str {
    let is_part = |it: char| {
        it.is_alphabetic() && !matches!(it, 'π' | 'τ') || it.is_ascii_digit() || it == '_'
    };
    let length = length_of(text, is_part);
    &text[..length + length_of(&text[length..], |it| length > 0 && subscript(it).is_some())]
}

/// The whole lexer, which is above this module.
type Lex = fn(&[u8], usize, &Grammar) -> (Kind, Range<usize>);

/// The everyday token at `start`, if there is one.
#[cold]
pub(super) fn token(
    text: &[u8],
    start: usize,
    grammar: &Grammar,
    lex: Lex,
) -> Option<(Kind, Range<usize>)> {
    let rest = ahead(text, start);
    let first = rest.chars().next()?;
    if grammar.everyday?.is_in_equation {
        let mut clauses = ["==", "=", "for", "near", "from", "to"].into_iter();
        let starts = |it: &&str| word(rest) == *it || first == '=' && rest.starts_with(it);
        if let Some(clause) = clauses.find(starts) {
            return Some((Kind::Everyday(Form::Clause), start..start + clause.len()));
        }
    }
    if let Some((sign, kind)) = SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
        return Some((*kind, start..start + sign.len()));
    }
    let ends_line = |text: &str| text.trim_start_matches(is_blank).starts_with(['\n', '#']);
    let follows_digit = start > 0 && text[start - 1].is_ascii_digit();
    let (kind, length) = match first {
        _ if is_blank(first) => {
            return Some(lex(text, start + length_of(rest, is_blank), grammar));
        }
        '=' if ends_line(&rest[1..]) => (Kind::Everyday(Form::Equals), 1),
        // The `=` of `10%=` and `5!=` asks for the result.
        '%' if rest.strip_prefix("%=").is_some_and(|it| ends_line(it) || it.starts_with('=')) => {
            (Kind::Operator(Operator::Remainder), 1)
        }
        '!' if rest.strip_prefix("!=").is_some_and(ends_line) => (Kind::Not, 1),
        '-' if is_two_signs(rest, "--") => (Kind::Operator(Operator::Subtract), 1),
        '+' if is_two_signs(rest, "++") => (Kind::Operator(Operator::Add), 1),
        '"' | '\'' | '’' if follows_digit => (Kind::Everyday(Form::Unit), first.len_utf8()),
        '°' | '′' | '″' | '℃' | '℉' | '→' => {
            (Kind::Everyday(Form::Unit), first.len_utf8())
        }
        '“' => (
            Kind::String,
            rest.find(['”', '"', '\n']).filter(|&at| rest[at..].starts_with('”'))? + 3,
        ),
        _ if numerals::in_subscript_base(word(rest)).is_some() => (Kind::Number, word(rest).len()),
        _ if first.is_alphabetic() => name(rest, grammar)?,
        _ if first.is_ascii() => return None,
        _ if superscript(first).is_some() => {
            (Kind::Everyday(Form::Superscript), length_of(rest, |it| superscript(it).is_some()))
        }
        _ if numerals::vulgar_fraction(first).is_some() => (Kind::Number, first.len_utf8()),
        _ if Currency::named(&rest[..first.len_utf8()]).is_some() => {
            (Kind::Everyday(Form::Currency), first.len_utf8())
        }
        _ => other_form(rest, grammar, lex)?,
    };
    Some((kind, start..start + length))
}

/// Whether the text starts as `--3` does, which no variable is stepped by.
fn is_two_signs(text: &str, signs: &str) -> bool {
    let after = text.strip_prefix(signs).unwrap_or_default().trim_start_matches(is_blank);
    after.strip_prefix('.').unwrap_or(after).starts_with(|it: char| it.is_numeric() || it == '(')
}

/// A full-width sign, or a digit of another script, as the token that it is in ASCII.
fn other_form(text: &str, grammar: &Grammar, lex: Lex) -> Option<(Kind, usize)> {
    let plain: String = text.chars().map(plain_character).collect();
    plain.starts_with(|first: char| first.is_ascii()).then_some(())?;
    let (kind, token) = lex(plain.as_bytes(), 0, grammar);
    let (kind, count) = match kind {
        // `5−−3` is bc, and subtracts.
        Kind::Step(operator) => (Kind::Operator(operator), 1),
        Kind::String | Kind::UnclosedString | Kind::LineComment => return None,
        Kind::BlockComment | Kind::UnclosedComment | Kind::Illegal | Kind::End => return None,
        _ => (kind, plain.get(..token.end)?.chars().count()),
    };
    Some((kind, text.chars().take(count).map(char::len_utf8).sum()))
}

/// A name or keyword that bc would not read as one: it has capitals or accents, or is `length`.
fn name(text: &str, grammar: &Grammar) -> Option<(Kind, usize)> {
    let word = word(text);
    let after = text[word.len()..].trim_start_matches(' ');
    if word.eq_ignore_ascii_case("length")
        && !after.starts_with(['(', '\\'])
        && !after.starts_with("/*")
    {
        return Some((Kind::Name, word.len()));
    }
    let (lead, rest) =
        word.split_at(word.find(|it: char| it.is_ascii_uppercase() || !it.is_ascii())?);
    let tail = rest.trim_start_matches(|it: char| it.is_ascii_uppercase() || it.is_ascii_digit());
    // `printA` and `Aelse` are bc: a keyword needs no space beside a numeral.
    let is_numeral = (lead.is_empty() || grammar.reserved.get(lead.as_bytes()).is_some())
        && may_follow_numeral(tail)
        && (grammar.everyday?.has_other_base || !matches!(word, "TOTAL" | "SUM"));
    let is_assigned =
        after.starts_with('=') && !after[1..].trim_start_matches(is_blank).starts_with(['=', '\n']);
    if is_numeral && !is_assigned && !after.starts_with(['(', '[']) {
        return None;
    }
    let keyword = grammar.reserved.get(word.to_lowercase().as_bytes());
    Some((keyword.map_or(Kind::Name, Kind::Keyword), word.len()))
}

/// Whether bc allows these letters right after a numeral.
fn may_follow_numeral(letters: &str) -> bool {
    let is_exponent = |digits: &str| digits.starts_with(|it: char| it.is_ascii_digit());
    letters.is_empty()
        || letters.starts_with("else")
        || letters.strip_prefix('e').is_some_and(is_exponent)
}
