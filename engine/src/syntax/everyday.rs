//! The tokens and numerals of everyday notation, which the lexer finds only when it is asked to.
//!
//! Nothing here matches text that is valid bc, except where [`Everyday`] has a switch for it.

use std::ops::Range;

use super::operator::{Operator, Relation};
use super::token::{Form, Kind};
use crate::dialect::{Everyday, Grammar};
use crate::number::written::{Figure, Scan};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/// The signs that stand for one of bc's operators.
const OPERATORS: &[(&str, Operator)] = &[
    ("**", Operator::Power),
    ("·", Operator::Multiply),
    ("⋅", Operator::Multiply),
    ("∗", Operator::Multiply),
    ("∕", Operator::Divide),
    ("⁄", Operator::Divide),
    ("–", Operator::Subtract),
    ("≤", Operator::Compare(Relation::LessOrEqual)),
    ("≥", Operator::Compare(Relation::GreaterOrEqual)),
    ("≠", Operator::Compare(Relation::NotEqual)),
];

/// The text from `start` on, as far as a token could reach.
fn ahead(text: &[u8], start: usize) -> &str {
    let end = text.len().min(start + 400);
    text[start..end].utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

fn length_of(text: &str, is_part: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(is_part).len()
}

fn word(text: &str) -> &str {
    &text[..length_of(text, |it| it.is_ascii_alphanumeric() || it == '_')]
}

/// The everyday token at `start`, if there is one.
#[cold]
pub(super) fn token(text: &[u8], start: usize, grammar: &Grammar) -> Option<(Kind, Range<usize>)> {
    let rest = ahead(text, start);
    let first = rest.chars().next()?;
    let sign = |form: Form| (Kind::Everyday(form), first.len_utf8());
    let (kind, length) = match first {
        '√' => sign(Form::SquareRoot),
        '∛' => sign(Form::CubeRoot),
        '~' => sign(Form::Complement),
        '°' => sign(Form::Degrees),
        '€' | '£' | '¥' => sign(Form::Currency),
        'π' | 'τ' => (Kind::Name, first.len_utf8()),
        '|' if !rest.starts_with("||") => (Kind::Operator(Operator::BitOr), 1),
        '=' if rest[1..].trim_start_matches([' ', '\t', '\r']).starts_with('\n') => {
            sign(Form::Equals)
        }
        '“' => (
            Kind::String,
            rest.find(['”', '"', '\n']).filter(|&at| rest[at..].starts_with('”'))? + 3,
        ),
        '*' if rest.starts_with("**=") => (Kind::Assign(Some(Operator::Power)), 3),
        'a'..='z' | 'A'..='Z' => capitalised_word(rest, grammar)?,
        _ if SUPERSCRIPTS.contains(first) => {
            (Kind::Everyday(Form::Superscript), length_of(rest, |it| SUPERSCRIPTS.contains(it)))
        }
        _ => {
            let (sign, operator) = OPERATORS.iter().find(|(sign, _)| rest.starts_with(sign))?;
            (Kind::Operator(*operator), sign.len())
        }
    };
    Some((kind, start..start + length))
}

/// A name or keyword with capitals in it, which bc would read as digits.
fn capitalised_word(text: &str, grammar: &Grammar) -> Option<(Kind, usize)> {
    let word = word(text);
    let (lead, rest) = word.split_at(word.find(|it: char| it.is_ascii_uppercase())?);
    let tail = rest.trim_start_matches(|it: char| it.is_ascii_uppercase() || it.is_ascii_digit());
    // `printA` and `Aelse` are bc: a keyword needs no space beside a numeral.
    let is_numeral = (lead.is_empty() || grammar.reserved.get(lead.as_bytes()).is_some())
        && (tail.is_empty() || tail.starts_with("else") || is_exponent(tail));
    let after = text[word.len()..].trim_start_matches(' ');
    let is_assigned = after.starts_with('=') && !after.starts_with("==");
    if is_numeral && !is_assigned && !after.starts_with(['(', '[']) {
        return None;
    }
    let keyword = grammar.reserved.get(word.to_lowercase().as_bytes());
    Some((keyword.map_or(Kind::Name, Kind::Keyword), word.len()))
}

fn is_exponent(text: &str) -> bool {
    text.strip_prefix('e').is_some_and(|rest| rest.starts_with(|it: char| it.is_ascii_digit()))
}

/// The digits of a superscript, with a minus sign if it has one.
pub(crate) fn superscript_digits(text: &str) -> String {
    let plain =
        |sign: char| SUPERSCRIPTS.chars().zip("0123456789-".chars()).find(|it| it.0 == sign);
    text.chars().filter_map(plain).map(|(_, digit)| digit).collect()
}

/// The base and the digits of a numeral such as `0xff`.
pub(crate) fn prefixed_numeral(word: &str) -> Option<(u32, &str)> {
    let base = match word.get(..2)? {
        "0x" => 16,
        "0o" => 8,
        "0b" => 2,
        // With no small letter it is a numeral of bc's.
        "0X" if word.contains(|digit: char| digit.is_ascii_lowercase()) => 16,
        _ => return None,
    };
    let digits = word[2..].trim_start_matches('_');
    let is_valid = digits.chars().all(|digit| digit.is_digit(base) || digit == '_');
    (is_valid && !digits.is_empty()).then_some((base, digits))
}

/// Where a numeral ends that bc's lexer found at `lexed`, once it may have a prefix or separators.
pub(super) fn numeral_end(
    text: &[u8],
    lexed: Range<usize>,
    allows_comma: bool,
    everyday: Everyday,
) -> usize {
    let text = ahead(text, lexed.start);
    if prefixed_numeral(word(text)).is_some() {
        return lexed.start + word(text).len();
    }
    let scan = Scan { commas: allows_comma, capital_exponent: everyday.capital_exponents };
    let end = Figure::at_start(text, scan).map_or(0, |figure| {
        // In `1E2F` and `1E2.5`, what looks like an exponent is more digits.
        let goes_on = text[figure.written.len()..]
            .starts_with(|it: char| it.is_ascii_uppercase() || it == '.');
        if goes_on { figure.mantissa.len() } else { figure.written.len() }
    });
    // In `3GiB`, the capital starts a word and is no digit.
    let tail = word(&text[end..]).trim_start_matches(|it: char| !it.is_ascii_lowercase());
    let is_before_word = end > 0
        && text[end..].starts_with(char::is_uppercase)
        && !(tail.is_empty() || tail.starts_with("else") || is_exponent(tail));
    if is_before_word { lexed.start + end } else { lexed.end.max(lexed.start + end) }
}

/// The base and the exponent of the power that a word such as `KiB` or `million` stands for.
pub(crate) fn unit(word: &[u8]) -> Option<(u32, u32)> {
    let rank = |words: &[&str]| Some(1 + words.iter().position(|it| it.as_bytes() == word)? as u32);
    let binary = rank(&["KiB", "MiB", "GiB", "TiB", "PiB", "EiB"]).map(|rank| (2, 10 * rank));
    binary.or(rank(&["thousand", "million", "billion", "trillion"]).map(|rank| (10, 3 * rank)))
}

/// Whether people write this function with no parentheses.
pub(super) fn may_be_called_bare(name: &[u8]) -> bool {
    let names = "sqrt cbrt abs ln log log10 log2 exp sin cos tan asin acos atan sinh cosh tanh";
    names.split(' ').any(|known| known.as_bytes() == name)
}

/// The base that a word after `to` or `in` asks for.
pub(crate) fn named_base(word: &[u8]) -> Option<u32> {
    match word.to_ascii_lowercase().as_slice() {
        b"hex" | b"hexadecimal" => Some(16),
        b"dec" | b"decimal" => Some(10),
        b"oct" | b"octal" => Some(8),
        b"bin" | b"binary" => Some(2),
        _ => None,
    }
}
