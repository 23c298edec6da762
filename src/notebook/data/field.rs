//! One field of a pasted table: a number, some text, or nothing.

use bcnb_engine::unstable::{Amount, is_invisible};

/// What spreadsheets and people write where they have no value.
const PLACEHOLDERS: &[&str] = &["", "-", "--", "—", "n/a", "#n/a", "na", "nan", "null"];

#[derive(Clone, Copy, Debug)]
pub enum Field<'a> {
    Empty,
    Amount(Amount<'a>),
    Text(&'a str),
}

impl<'a> Field<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.trim_matches(|it: char| it.is_whitespace() || is_invisible(it));
        match Amount::read(text) {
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
