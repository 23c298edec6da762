//! One field of a pasted table: a number, some text, a spreadsheet's error, or nothing.

use bcnb_engine::unstable::{Amount, is_invisible};

use crate::notebook::text::{head, one_line, visible};

/// What spreadsheets and people write where they have no value.
const PLACEHOLDERS: &[&str] = &["", "--", "n/a", "na", "nan", "null"];
/// `#N/A` in the languages where it has neither a slash nor a closing sign.
const NOT_AVAILABLE: &[&str] = &["NV", "YOK", "HIÁNYZIK", "NEDOSTUPNÝ", "NENÍ_K_DISPOZICI"];
/// What LibreOffice writes before the number of an error, as in `Err:502`.
const ERROR_WORDS: &[&str] = &[
    "Err",
    "Error",
    "Erro",
    "Errore",
    "Fehler",
    "Fout",
    "Fel",
    "Błąd",
    "Chyba",
    "Ошибка",
    "エラー",
    "错误",
];
/// How much of a field a message quotes.
const QUOTED_BYTES: usize = 24;

#[derive(Clone, Copy, Debug)]
pub enum Field<'a> {
    Empty,
    /// No value, or in a column of money zero. The accounting format puts spaces after it.
    Dash {
        is_padded: bool,
    },
    Amount(Amount<'a>),
    Error(&'a str),
    Text(&'a str),
}

impl<'a> Field<'a> {
    pub fn new(padded: &'a str) -> Self {
        let text = padded.trim_matches(|it: char| it.is_whitespace() || is_invisible(it));
        match Amount::read(text) {
            Some(amount) => Self::Amount(amount),
            None if matches!(text, "-" | "—") => Self::Dash { is_padded: padded.ends_with(' ') },
            None if PLACEHOLDERS.iter().any(|word| text.eq_ignore_ascii_case(word)) => Self::Empty,
            None if is_error(text) => Self::Error(text),
            None => Self::Text(text),
        }
    }

    pub fn amount(&self) -> Option<&Amount<'a>> {
        if let Self::Amount(amount) = self { Some(amount) } else { None }
    }

    pub fn text(&self) -> Option<&'a str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn error(&self) -> Option<&'a str> {
        if let Self::Error(text) = self { Some(text) } else { None }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Empty | Self::Dash { .. })
    }

    pub fn written(&self) -> &'a str {
        match *self {
            Self::Empty | Self::Dash { .. } => "",
            Self::Amount(amount) => amount.written,
            Self::Error(text) | Self::Text(text) => text,
        }
    }
}

/// Whether it is such as `#DIV/0!`, `#¿NOMBRE?`, `#Н/Д` or `Err:502`, or the `####` of a column
/// that was too narrow.
fn is_error(text: &str) -> bool {
    match (text.strip_prefix('#'), text.split_once(':')) {
        (Some(name), _) if name.starts_with("##") => name.bytes().all(|byte| byte == b'#'),
        (Some(name), _) => {
            !name.contains(char::is_lowercase)
                && (name.ends_with(['!', '?'])
                    || name.contains('/')
                    || NOT_AVAILABLE.contains(&name))
        }
        (None, Some((word, code))) => {
            ERROR_WORDS.contains(&word.trim()) && code.trim().parse::<u16>().is_ok()
        }
        (None, None) => false,
    }
}

/// A field as a message names it: `“Total” in line 4`.
pub fn quote(text: &str, line: usize) -> String {
    format!("“{}” in line {line}", visible(&one_line(head(text, QUOTED_BYTES))))
}
