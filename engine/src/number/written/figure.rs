//! Digits with their separators and exponent, such as `1,250.50`, `1 250,5` or `1.5e3`.

use super::characters::{is_invisible, plain_character};
use super::currency::Currency;

/// What parts a number's fraction from its whole part. The other may then part its thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,250.50`
    Point,
    /// `1.250,50`
    Comma,
}

/// What the text around a figure lets it contain.
#[derive(Clone, Copy, Debug)]
pub struct Scan {
    /// In a list, a comma parts the items.
    pub commas: bool,
    /// In bc, `E` is also a digit.
    pub capital_exponent: bool,
}

/// An unsigned number whose decimal mark is not yet known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Figure<'a> {
    /// All of its text.
    pub written: &'a str,
    /// Its text up to the exponent.
    pub mantissa: &'a str,
    /// The power of ten, if it has one.
    pub exponent: Option<i32>,
}

impl<'a> Figure<'a> {
    /// The figure that is all of `text`.
    pub fn read(text: &'a str) -> Option<Self> {
        Self::at_start(text, Scan { commas: true, capital_exponent: true })
            .filter(|figure| figure.written == text)
    }

    /// The longest run of digits and separators that starts `text`. It may have no reading.
    pub fn at_start(text: &'a str, scan: Scan) -> Option<Self> {
        let (mut rest, mut has_mark) = (after_digits(text).1, false);
        while let Some((separator, after)) = first_character(rest) {
            let (count, after) = after_digits(after);
            let is_first = rest.len() == text.len();
            let is_part = match separator {
                // `.5` and `5.` are numbers, and a lone point is none.
                '.' => count > 0 || !is_first && !has_mark,
                _ if is_first || count == 0 => false,
                ',' => scan.commas,
                ' ' | '\'' => count == 3 && !has_mark,
                _ => separator == '_',
            };
            if !is_part {
                break;
            }
            (rest, has_mark) = (after, has_mark || matches!(separator, '.' | ','));
        }
        let mantissa = &text[..text.len() - rest.len()];
        let (exponent, rest) = exponent(rest, scan).map_or((None, rest), |it| (Some(it.0), it.1));
        let written = &text[..text.len() - rest.len()];
        (!mantissa.is_empty()).then_some(Self { written, mantissa, exponent })
    }

    /// The mantissa as bc writes it, if it is well formed with this decimal mark.
    pub fn digits(&self, mark: DecimalMark) -> Option<String> {
        if self.mantissa.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some(self.mantissa.to_owned());
        }
        let mut digits: String = self.characters().collect();
        let mark = if mark == DecimalMark::Point { '.' } else { ',' };
        let (whole, fraction) = digits.split_once(mark).unwrap_or((&digits, ""));
        let is_separator = |character: char| !character.is_ascii_digit();
        let separator = whole.chars().find(|&character| is_separator(character));
        if fraction.contains(is_separator) || separator.is_some_and(|it| !is_grouped(whole, it)) {
            return None;
        }
        digits.retain(|character| character == mark || !is_separator(character));
        Some(if mark == ',' { digits.replace(',', ".") } else { digits })
    }

    /// Whether its value depends on the decimal mark.
    pub fn has_mark(&self) -> bool {
        self.characters().any(|character| matches!(character, '.' | ','))
    }

    /// A decimal mark for each value that it can have as an amount of `currency`, the likelier
    /// first. There is none if it is malformed, and two for such as `1,250`.
    pub fn readings(&self, currency: Option<Currency>) -> &'static [DecimalMark] {
        use DecimalMark::{Comma, Point};
        match [Point, Comma].map(|mark| self.digits(mark).is_some()) {
            [false, false] => &[],
            [false, true] => &[Comma],
            [true, false] => &[Point],
            _ if !self.has_mark() => &[Point],
            // Money seldom has three places, so its one separator likely parts thousands.
            _ => match (currency, self.characters().any(|character| character == ',')) {
                (Some(currency), true) if currency.has_decimal_point() => &[Point],
                (Some(_), false) => &[Comma, Point],
                _ => &[Point, Comma],
            },
        }
    }

    /// Whether all of its digits are zeros.
    pub fn is_zero(&self) -> bool {
        !self.characters().any(|character| matches!(character, '1'..='9'))
    }

    /// The mantissa in ASCII. An underscore may stand between any two digits, and means nothing.
    fn characters(&self) -> impl Iterator<Item = char> {
        self.mantissa.chars().map(plain_character).filter(|&it| it != '_' && !is_invisible(it))
    }
}

/// The first visible character in its plain form, and the text after it.
fn first_character(text: &str) -> Option<(char, &str)> {
    let mut characters = text.trim_start_matches(is_invisible).chars();
    Some((plain_character(characters.next()?), characters.as_str()))
}

/// How many digits start the text, and what follows them.
fn after_digits(mut text: &str) -> (usize, &str) {
    let mut count = 0;
    while let Some(('0'..='9', rest)) = first_character(text) {
        (count, text) = (count + 1, rest);
    }
    (count, text)
}

/// The value of the `e-3` that starts the text, and what follows it.
fn exponent(text: &str, scan: Scan) -> Option<(i32, &str)> {
    let (marker, signed) = first_character(text)?;
    (marker == 'e' || marker == 'E' && scan.capital_exponent).then_some(())?;
    let sign = first_character(signed).filter(|(sign, _)| matches!(sign, '+' | '-'));
    let (_, rest) = after_digits(sign.map_or(signed, |(_, unsigned)| unsigned));
    let value = signed[..signed.len() - rest.len()].chars().filter(|&it| !is_invisible(it));
    Some((value.map(plain_character).collect::<String>().parse().ok()?, rest))
}

/// Whether the groups are of three digits, or as in India of two and then three: `12,34,567`.
fn is_grouped(whole: &str, separator: char) -> bool {
    let mut sizes = whole.split(separator).map(str::len);
    let (first, last) = (sizes.next(), sizes.next_back());
    let is_indian = separator == ',' && first <= Some(2) && sizes.clone().all(|size| size == 2);
    matches!((first, last), (Some(1..=3), Some(3)))
        && !whole.starts_with('0')
        && whole.chars().all(|character| character == separator || character.is_ascii_digit())
        && (is_indian || sizes.all(|size| size == 3))
}
