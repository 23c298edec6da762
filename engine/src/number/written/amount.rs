//! A figure with all that stands around it, such as `($1,250.00)`, `12,5 %` or `RM12.50`.

use super::characters::{is_invisible, plain_character};
use super::currency::Currency;
use super::figure::{DecimalMark, Figure, Scan};
use crate::number::Number;

/// A little past the range of a spreadsheet's numbers.
const LARGEST_EXPONENT: u32 = 400;

/// A signed number whose decimal mark is not yet known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Amount<'a> {
    /// All of its text.
    pub written: &'a str,
    /// Its digits.
    pub figure: Figure<'a>,
    /// The currency written before or after it.
    pub currency: Option<Currency>,
    /// Whether it has a percent sign.
    pub is_percentage: bool,
    is_negative: bool,
}

impl<'a> Amount<'a> {
    /// The amount that is all of `written`, if that has at least one reading.
    pub fn read(written: &'a str) -> Option<Self> {
        let mut amount = Self { written, ..Self::default() };
        match written.find(|character| plain_character(character).is_ascii_digit()) {
            Some(digit) => {
                // The point in `$.50` is the figure's, and the one in `Rs.50` is not.
                let before = written[..digit].strip_suffix('.');
                let before = before.filter(|before| !before.ends_with(char::is_alphabetic));
                let (before, rest) = written.split_at(before.map_or(digit, str::len));
                amount.figure =
                    Figure::at_start(rest, Scan { commas: true, capital_exponent: true })?;
                let after = &rest[amount.figure.written.len()..];
                // In the prices `12,-` and `12.-`, the dash stands for no cents.
                let no_cents = if amount.figure.written.ends_with('.') { "-" } else { ",-" };
                amount.take_signs(before, &after.replace('–', "-").replacen(no_cents, "", 1))?;
            }
            // The accounting format shows zero as `$ -`.
            None => {
                amount.take_signs(written, "").filter(|()| amount.is_negative)?;
                amount.figure = amount.currency.and(Figure::read("0"))?;
            }
        }
        let is_small = amount.figure.exponent.unwrap_or(0).unsigned_abs() <= LARGEST_EXPONENT;
        (is_small && !amount.readings().is_empty()).then_some(amount)
    }

    /// Records what stands on each side of the figure. `None` if any of it is no part of a number.
    fn take_signs(&mut self, before: &str, after: &str) -> Option<()> {
        if before.is_empty() && after.is_empty() {
            return Some(());
        }
        let mut signs = String::new();
        for (side, mark) in [(before, "0"), (after, "")] {
            let mut word = String::new();
            for character in side.chars().filter(|&it| !is_invisible(it)).map(plain_character) {
                if " ()+-%".contains(character) {
                    signs.push(character)
                } else {
                    word.push(character)
                }
            }
            signs += mark;
            if !word.is_empty() {
                // `R2` is more likely a label than two rand.
                let is_label = word == "R" && self.written.chars().all(char::is_alphanumeric);
                (self.currency.is_none() && !is_label).then_some(())?;
                self.currency = Some(Currency::named(&word)?);
            }
        }
        self.is_percentage = signs.contains('%');
        let signs = signs.replace(' ', "").replacen('%', "", 1);
        self.is_negative = ["-0", "0-", "(0)"].contains(&&*signs);
        (self.is_negative || ["0", "+0"].contains(&&*signs)).then_some(())
    }

    /// See [`Figure::readings`].
    pub fn readings(&self) -> &'static [DecimalMark] {
        // A dollar sign follows its number in Quebec, which writes a decimal comma.
        self.figure.readings(self.currency.filter(|_| !self.written.ends_with('$')))
    }

    /// Its value, with every place that was written, if it is well formed with this decimal mark.
    pub fn value(&self, mark: DecimalMark) -> Option<Number> {
        let sign = if self.is_negative && !self.figure.is_zero() { "-" } else { "" };
        let exponent = self.figure.exponent.unwrap_or(0) - if self.is_percentage { 2 } else { 0 };
        let exponent = if exponent == 0 { String::new() } else { format!("e{exponent}") };
        format!("{sign}{}{exponent}", self.figure.digits(mark)?).parse().ok()
    }
}
