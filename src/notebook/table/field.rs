//! One field of a table: its text, and the place in it by which it lines up.

use std::ops::Range;

use crate::notebook::display::{Shown, Sign};

#[derive(Clone, Debug, Default)]
pub struct Field {
    text: String,
    /// Where the point of its number is, or would be. Words have none.
    point: Option<usize>,
    /// The digits that are off.
    doubted: Range<usize>,
    /// Its true value, if it is off in a digit that matters.
    pub better: Option<String>,
    /// The worst of its numbers' signs.
    pub sign: Sign,
    /// Whether it holds a value that the program printed, and not only a string.
    pub has_value: bool,
}

impl Field {
    pub fn words(text: &str) -> Self {
        Self { text: text.to_owned(), ..Self::default() }
    }

    pub fn number(number: &Shown<'_>) -> Self {
        let mut field = Self::default();
        field.push_number(number, true);
        field
    }

    pub(super) fn push_text(&mut self, text: &str) {
        self.text += if self.text.is_empty() { text.trim_start() } else { text };
    }

    /// `is_whole` is false for digits that the program joins to others.
    pub(super) fn push_number(&mut self, number: &Shown<'_>, is_whole: bool) {
        let (start, digits) = (self.text.len(), number.to_string());
        if is_whole && !self.text.contains(char::is_alphanumeric) {
            let point = digits.char_indices().nth(number.width_before_point());
            self.point = Some(start + point.map_or(digits.len(), |(offset, _)| offset));
        }
        self.text += &digits;
        if number.trusted() < number.range().end {
            self.doubted = start + number.part(0..number.trusted()).len()..self.text.len();
        }
        self.better = number.better().map(Shown::to_string).or(self.better.take());
        self.sign = self.sign.max(number.sign);
        self.has_value = true;
    }

    /// Drops the spaces that the program padded it with, and finds the point of a numeral that was
    /// printed as a string or in parts.
    pub(super) fn finish(&mut self) {
        self.text.truncate(self.text.trim_end().len().max(self.doubted.end));
        let digits =
            self.text.trim_start_matches(|sign: char| !sign.is_alphanumeric() && sign != '.');
        let is_digit = |character: char| character.is_ascii_digit();
        if self.point.is_none() && digits.strip_prefix('.').unwrap_or(digits).starts_with(is_digit)
        {
            let rest = digits.trim_start_matches(|digit: char| is_digit(digit) || digit == ',');
            self.point = Some(self.text.len() - rest.len());
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text before the doubted digits, those digits, and the rest.
    pub fn around_doubt(&self) -> [&str; 3] {
        let Range { start, end } = self.doubted;
        [&self.text[..start], &self.text[start..end], &self.text[end..]]
    }

    /// The text before the point, and the text from it on. `None` for words.
    pub fn around_point(&self) -> Option<(&str, &str)> {
        self.text.split_at_checked(self.point?)
    }

    /// Puts its mark before a number that is not exact.
    pub(in crate::notebook) fn mark_if_rounded(&mut self) {
        let mark = std::mem::take(&mut self.sign).mark();
        if !mark.is_empty() {
            let shift = mark.len();
            self.text.insert_str(0, mark);
            self.point = self.point.map(|point| point + shift);
            self.doubted = self.doubted.start + shift..self.doubted.end + shift;
        }
    }

    /// Ends a longer fraction with `…` after this many places.
    pub(super) fn cut_fraction(&mut self, places: usize) {
        let Some((whole, rest)) = self.around_point() else { return };
        let Some(fraction) = rest.strip_prefix(['.', ',']) else { return };
        let after =
            fraction.trim_start_matches(|digit: char| digit.is_ascii_hexdigit() && digit != 'e');
        let after = after.strip_prefix('…').unwrap_or(after);
        let cut = whole.len() + 1 + places..self.text.len() - after.len();
        // An ellipsis in place of one digit would save nothing.
        if cut.len() > 1 {
            self.doubted = self.doubted.start.min(cut.start)..self.doubted.end.min(cut.start);
            self.text.replace_range(cut, "…");
        }
    }
}
