//! The numerals that bc lacks: `0xff`, `FF₁₆`, `3½`, `1 2/3`, `9:15` and `2026-12-24`.

use super::words::multiplier;
use super::{Vocabulary, length_of, may_follow_numeral, word};
use crate::number::written::{Figure, Scan, subscript};
use crate::units::Unit;

/// What a numeral is, with its parts as they were written.
#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    /// Digits, which may have separators and an exponent.
    Figure(Figure<'a>),
    /// The digits may not fit the base.
    InBase {
        base: u32,
        digits: &'a str,
    },
    /// The whole part may be empty.
    Fraction {
        whole: &'a str,
        numerator: u32,
        denominator: u32,
    },
    /// `9:15`, `1:30:15` or `5pm`
    Time {
        digits: &'a str,
        is_after_noon: Option<bool>,
    },
    Date {
        year: i32,
        month: u32,
        day: u32,
    },
}

/// The numeral that starts `text`, and its length. With no `capital_exponent` in `scan`, `ibase`
/// may not be ten, and the shapes that only ten has are not looked for.
pub(crate) fn at_start(text: &str, scan: Scan) -> Option<(Shape<'_>, usize)> {
    let is_decimal = scan.capital_exponent;
    let other = prefixed(text, is_decimal).or_else(|| {
        let (base, digits) = in_subscript_base(word(text))?;
        Some((Shape::InBase { base, digits }, word(text).len()))
    });
    let decimal = || date(text).or_else(|| time(text)).or_else(|| fraction(text));
    other.or_else(|| is_decimal.then(decimal)?).or_else(|| {
        let figure = Figure::at_start(text, scan)?;
        Some((Shape::Figure(figure), figure.written.len()))
    })
}

/// The length of the numeral that starts `text`, of which bc's lexer found `lexed` bytes.
pub(in crate::syntax) fn length(
    text: &str,
    lexed: usize,
    scan: Scan,
    names: &dyn Vocabulary,
) -> usize {
    let Some((shape, length)) = at_start(text, scan) else { return lexed };
    let (rest, next) = (&text[length..], word(&text[length..]));
    // Capitals after digits are more digits, unless they start a word: `3GiB`, `2.5M`, `5V`, `2R`.
    let has_word = || {
        !may_follow_numeral(next.trim_start_matches(|it: char| !it.is_lowercase()))
            || scan.capital_exponent
                && (multiplier(next, false).is_some()
                    || names.is_variable(next)
                    || Unit::at_start(rest, &|_| false).is_some_and(|(_, it)| word(it).is_empty()))
    };
    match shape {
        Shape::Figure(_) if !(rest.starts_with(char::is_uppercase) && has_word()) => {
            lexed.max(length)
        }
        _ => length,
    }
}

fn digits(text: &str) -> &str {
    &text[..length_of(text, |it| it.is_ascii_digit())]
}

/// `0xff`, with all that seems to belong to it, so that a slip in it is not read as a product.
fn prefixed(text: &str, is_decimal: bool) -> Option<(Shape<'_>, usize)> {
    let (prefix, rest) = text.split_at_checked(2)?;
    let base = match &*prefix.to_ascii_lowercase() {
        "0x" if rest.starts_with(|it: char| it.is_ascii_hexdigit() || it == '_') => 16,
        "0o" if rest.starts_with(|it: char| it.is_ascii_digit() || it == '_') => 8,
        "0b" if rest.starts_with(|it: char| it.is_ascii_digit() || it == '_') => 2,
        _ => return None,
    };
    let length = 2 + length_of(rest, |it| it.is_ascii_alphanumeric() || matches!(it, '_' | '.'));
    // With no small letter, it is a numeral of bc's in a large base.
    (is_decimal || text[..length].contains(char::is_lowercase))
        .then(|| (Shape::InBase { base, digits: &text[2..length] }, length))
}

/// The base and the digits of a word such as `FF₁₆`. `x₂` is a name.
pub(super) fn in_subscript_base(word: &str) -> Option<(u32, &str)> {
    let digits = word.trim_end_matches(|it: char| subscript(it).is_some());
    let base: String = word[digits.len()..].chars().filter_map(subscript).collect();
    let base = base.parse().ok().filter(|base| (2..=36).contains(base))?;
    let is_numeral = digits.starts_with(|it: char| it.is_ascii_digit())
        || base <= 16 && !digits.is_empty() && digits.chars().all(|it| it.is_digit(base));
    is_numeral.then_some((base, digits))
}

/// Three numbers that no one would write so as a subtraction. The date may not exist.
fn date(text: &str) -> Option<(Shape<'_>, usize)> {
    let (written, rest) = text.split_at_checked(10)?;
    let [year, month, day] = written.split('-').collect::<Vec<&str>>()[..] else { return None };
    let is_whole =
        [(year, 4), (month, 2), (day, 2)].iter().all(|(it, size)| digits(it).len() == *size);
    (is_whole && !rest.starts_with(|it: char| it.is_ascii_digit() || it == '.')).then_some(())?;
    let has_leading_zero = month.starts_with('0') || day.starts_with('0');
    let (year, month, day) = (year.parse().ok()?, month.parse().ok()?, day.parse().ok()?);
    (has_leading_zero || (1583..3000).contains(&year) && month <= 13 && day <= 32)
        .then_some((Shape::Date { year, month, day }, written.len()))
}

fn time(text: &str) -> Option<(Shape<'_>, usize)> {
    let mut end = Some(digits(text).len()).filter(|length| *length > 0)?;
    let mut colons = 0;
    while colons < 2 && text[end..].strip_prefix(':').is_some_and(|it| digits(it).len() == 2) {
        (end, colons) = (end + 3, colons + 1);
    }
    if colons == 2
        && let Some(fraction) = text[end..].strip_prefix('.')
    {
        end += 1 + digits(fraction).len();
    }
    let rest = text[end..].strip_prefix(' ').unwrap_or(&text[end..]);
    let is_hour = digits(text).parse().is_ok_and(|hour: u32| (1..=12).contains(&hour));
    let is_after_noon = match word(rest) {
        "am" | "AM" if is_hour => Some(false),
        "pm" | "PM" if is_hour => Some(true),
        _ => None,
    };
    let length = is_after_noon.map_or(end, |_| text.len() - rest.len() + 2);
    (colons > 0 || is_after_noon.is_some())
        .then_some((Shape::Time { digits: &text[..end], is_after_noon }, length))
}

/// `½`, `3½`, `1 2/3`, and the `3/4` of `3/4 in`, to all of which the unit belongs.
fn fraction(text: &str) -> Option<(Shape<'_>, usize)> {
    let whole = digits(text);
    let rest = &text[whole.len()..];
    let part = rest.strip_prefix(' ').unwrap_or(rest);
    let (whole, (numerator, denominator, after)) = match written_fraction(part) {
        Some(found) => (whole, found),
        None => (
            "",
            written_fraction(text).filter(|(_, denominator, after)| {
                let unit =
                    after.strip_prefix(' ').or(after.starts_with(['"', '″']).then_some(after));
                matches!(denominator, 2 | 3 | 4 | 8 | 16 | 32 | 64)
                    && unit.is_some_and(|unit| {
                        !unit.starts_with('/') && Unit::at_start(unit, &|_| false).is_some()
                    })
            })?,
        ),
    };
    Some((Shape::Fraction { whole, numerator, denominator }, text.len() - after.len()))
}

/// The proper fraction that starts `text`, and the text after it.
fn written_fraction(text: &str) -> Option<(u32, u32, &str)> {
    let mut characters = text.chars();
    if let Some((numerator, denominator)) = vulgar_fraction(characters.next()?) {
        return Some((numerator, denominator, characters.as_str()));
    }
    // In `1 250/4`, the space parts thousands.
    let top = Some(digits(text)).filter(|top| top.len() < 3)?;
    let rest = text[top.len()..].strip_prefix(['/', '⁄'])?;
    let (bottom, after) = rest.split_at(digits(rest).len());
    let (numerator, denominator) = (top.parse().ok()?, bottom.parse().ok()?);
    (numerator < denominator && !after.starts_with(['.', '^'])).then_some((
        numerator,
        denominator,
        after,
    ))
}

pub(super) fn vulgar_fraction(character: char) -> Option<(u32, u32)> {
    let families = [
        (2, "½"),
        (3, "⅓⅔"),
        (4, "¼½¾"),
        (5, "⅕⅖⅗⅘"),
        (6, "⅙⅓½⅔⅚"),
        (7, "⅐"),
        (8, "⅛¼⅜½⅝¾⅞"),
        (9, "⅑"),
        (10, "⅒"),
    ];
    families.into_iter().find_map(|(denominator, signs)| {
        Some((signs.chars().position(|sign| sign == character)? as u32 + 1, denominator))
    })
}
