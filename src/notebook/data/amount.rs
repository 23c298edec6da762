//! One field of a pasted table, such as `($1,250.00)`, `12,5 %` or `1.5E+03`.

use bcnb_engine::Number;

/// Longer names come before those that they start or end with.
const CURRENCIES: &[&str] = &[
    "US$", "CA$", "AU$", "NZ$", "HK$", "R$", "A$", "C$", "$", "€", "£", "¥", "￥", "₹", "₩", "₽",
    "₺", "₪", "₴", "₫", "₱", "₦", "฿", "USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD", "NZD",
    "CNY", "INR", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "BRL", "MXN", "ZAR", "kr.", "kr", "zł",
    "Kč", "Ft", "Fr.",
];
/// An amount that starts with one of these uses a decimal point.
const CURRENCIES_WITH_POINT: &[&str] = &["US$", "$", "£", "¥", "￥", "₹"];
const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
/// Thousands separators that can never be a decimal mark.
const GROUP_SEPARATORS: [char; 7] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_'];
/// What spreadsheets and people write where they have no value.
const PLACEHOLDERS: &[&str] = &["", "-", "--", "–", "—", "n/a", "#n/a", "na", "nan", "null"];
/// A little past the range of a spreadsheet's numbers.
const LARGEST_EXPONENT: u16 = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub const ALL: [Self; 2] = [Self::Point, Self::Comma];

    /// The decimal mark, and the character that may then be a thousands separator.
    fn characters(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Field<'a> {
    Empty,
    Amount(Amount<'a>),
    Text(&'a str),
}

impl<'a> Field<'a> {
    pub fn new(text: &'a str) -> Self {
        let is_blank = |character: char| {
            // The invisible marks come with text that is copied from a web page.
            character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200f}' | '\u{feff}')
        };
        let text = text.trim_matches(is_blank);
        match Amount::parse(text) {
            Some(amount) => Self::Amount(amount),
            None if PLACEHOLDERS.iter().any(|word| text.eq_ignore_ascii_case(word)) => Self::Empty,
            None => Self::Text(text),
        }
    }

    pub fn amount(&self) -> Option<&Amount<'a>> {
        if let Self::Amount(amount) = self { Some(amount) } else { None }
    }

    pub fn text(&self) -> Option<&'a str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }
}

/// A number whose decimal mark is not yet known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Amount<'a> {
    pub written: &'a str,
    pub currency: Option<&'static str>,
    pub is_percentage: bool,
    is_negative: bool,
    /// The digits, with their separators.
    digits: &'a str,
    exponent: Option<i16>,
}

impl<'a> Amount<'a> {
    fn parse(written: &'a str) -> Option<Self> {
        let mut amount = Self { written, ..Self::default() };
        let mut rest = written;
        while let Some(inner) = amount.take_sign_or_unit(rest) {
            rest = inner.trim();
        }
        // The accounting format shows zero as `$ -`.
        if rest.is_empty() && amount.is_negative && amount.currency.is_some() {
            rest = "0";
        }
        if let Some((digits, exponent)) = rest.split_once(['e', 'E']) {
            let is_small = |exponent: &i16| exponent.unsigned_abs() <= LARGEST_EXPONENT;
            (rest, amount.exponent) = (digits, Some(exponent.parse().ok().filter(is_small)?));
        }
        amount.digits = rest;
        DecimalMark::ALL.into_iter().any(|mark| amount.fits(mark)).then_some(amount)
    }

    /// Strips and records one sign, unit or pair of parentheses, and returns the rest of the text.
    fn take_sign_or_unit(&mut self, text: &'a str) -> Option<&'a str> {
        let is_digit = |character: char| character.is_ascii_digit();
        if text.starts_with(is_digit) && text.ends_with(is_digit) {
            return None;
        }
        let negated = (text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')))
            .or_else(|| text.strip_prefix(MINUS_SIGNS))
            .or_else(|| text.strip_suffix('-'));
        if negated.is_some() && !self.is_negative {
            self.is_negative = true;
            return negated;
        }
        if let Some(rest) = text.strip_suffix('%').filter(|_| !self.is_percentage) {
            self.is_percentage = true;
            return Some(rest);
        }
        let without = |sign: &str| text.strip_prefix(sign).or_else(|| text.strip_suffix(sign));
        if self.currency.is_none()
            && let Some(sign) = CURRENCIES.iter().find(|sign| without(sign).is_some())
        {
            self.currency = Some(sign);
            return without(sign);
        }
        text.strip_prefix('+').filter(|_| !self.is_negative)
    }

    /// Whether it is a well-formed number with this decimal mark.
    pub fn fits(&self, mark: DecimalMark) -> bool {
        let (mark, other) = mark.characters();
        let (whole, fraction) = self.digits.split_once(mark).unwrap_or((self.digits, ""));
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let is_whole = match whole.chars().find(|character| !character.is_ascii_digit()) {
            None => !(whole.is_empty() && fraction.is_empty()),
            Some(separator) => {
                (separator == other || GROUP_SEPARATORS.contains(&separator))
                    && self.exponent.is_none()
                    && whole.split(separator).all(is_digits)
                    && is_grouped(whole, separator)
            }
        };
        // The comma in `1,` separates list items.
        is_whole && is_digits(fraction) && !self.digits.ends_with(',')
    }

    /// Whether its value depends on the decimal mark.
    pub fn has_mark(&self) -> bool {
        self.digits.contains(['.', ','])
    }

    pub fn suggests_point(&self) -> bool {
        self.currency.is_some_and(|sign| {
            CURRENCIES_WITH_POINT.contains(&sign) && !self.written.ends_with(sign)
        })
    }

    pub fn is_zero(&self) -> bool {
        !self.digits.contains(|digit| matches!(digit, '1'..='9'))
    }

    /// The year that it could stand for in a heading.
    pub fn year(&self) -> Option<u16> {
        self.written.parse().ok().filter(|year| (1900..=2100).contains(year))
    }

    /// Its value, with every place that was written. `None` unless it `fits` the mark.
    pub fn value(&self, mark: DecimalMark) -> Option<Number> {
        let (mark, _) = mark.characters();
        let mut numeral = String::with_capacity(self.digits.len() + 8);
        numeral.extend((self.is_negative && !self.is_zero()).then_some('-'));
        numeral.extend(self.digits.chars().filter_map(|character| match character {
            '0'..='9' => Some(character),
            _ => (character == mark).then_some('.'),
        }));
        let exponent = self.exponent.unwrap_or(0) - if self.is_percentage { 2 } else { 0 };
        if exponent != 0 {
            numeral += &format!("e{exponent}");
        }
        numeral.parse().ok()
    }
}

/// Whether the groups are of three digits, or as in India of two and then three: `12,34,567`.
fn is_grouped(whole: &str, separator: char) -> bool {
    let mut sizes = whole.split(separator).map(str::len);
    let (first, last) = (sizes.next(), sizes.next_back());
    let is_indian = separator == ',' && first <= Some(2) && sizes.clone().all(|size| size == 2);
    matches!((first, last), (Some(1..=3), Some(3)))
        && !whole.starts_with('0')
        && (is_indian || sizes.all(|size| size == 3))
}
