//! The terminal's character set, as the locale names it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};
use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

/// Signs that the screen draws, each after the ASCII character that stands in for them.
const STAND_INS: &[(&str, &str)] = &[
    ("-", "─━‐‑–—−"),
    ("|", "│▌"),
    ("+", "┌┐└┘├┤┬┴┼╭╮╰╯"),
    ("#", "┃█▇■"),
    ("=", "▄▅▆"),
    ("_", "▁▂▃"),
    (">", "›▸↪→"),
    ("<", "↵"),
    ("v", "▾"),
    ("*", "•◆"),
    ("o", "◇"),
    ("@", "●"),
    ("O", "○"),
    ("H", "□"),
    ("^", "▲"),
    ("A", "△"),
    ("x", "✗"),
    ("!", "≠"),
    ("~", "≈…"),
    (".", "·"),
    ("'", "‘’"),
    ("\"", "“”„"),
    (" ", "\u{2800}"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Utf8,
    /// Such as Latin-1, KOI8-R or EUC-JP.
    Legacy(&'static Encoding),
    /// The C locale, or a character set that we do not know.
    Ascii,
}

impl Charset {
    /// Where the locale says nothing, as in most containers, the terminal is taken to use UTF-8.
    pub fn of_locale(variable: impl Fn(&str) -> Option<String>) -> Self {
        let mut values = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(variable);
        let Some(locale) = values.find(|value| cfg!(unix) && !value.is_empty()) else {
            return Self::Utf8;
        };
        // The form is language_TERRITORY.codeset@modifier, and macOS also gives a codeset alone.
        let name = locale.split('@').next().unwrap_or_default();
        let codeset = match name.split_once('.') {
            Some((_, codeset)) => codeset.to_owned(),
            None if matches!(name, "C" | "POSIX") => return Self::Ascii,
            None => match crate::system::codeset_of(&locale) {
                Some(codeset) => codeset,
                None if name.contains('_') => return Self::Utf8,
                None => name.to_owned(),
            },
        };
        let label = codeset.to_lowercase();
        let label = match label.as_str() {
            "eucjp" => "euc-jp",
            "euckr" => "euc-kr",
            "koi8r" => "koi8-r",
            "koi8u" => "koi8-u",
            label => label,
        };
        match Encoding::for_label(label.as_bytes()) {
            Some(encoding) if encoding == UTF_8 => Self::Utf8,
            Some(encoding) if encoding.is_ascii_compatible() && !label.contains("ascii") => {
                Self::Legacy(encoding)
            }
            _ => Self::Ascii,
        }
    }

    /// The character that `bytes` start with, and its length.
    #[cfg(unix)]
    pub fn first_character(self, bytes: &[u8]) -> Option<(char, usize)> {
        (1..=bytes.len().min(4))
            .find_map(|length| Some((self.decode(&bytes[..length])?.chars().next()?, length)))
    }

    /// `None` if the bytes are not text. The C locale says nothing of the keyboard, so UTF-8 is tried.
    #[cfg(unix)]
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        let encoding = if let Self::Legacy(encoding) = self { encoding } else { UTF_8 };
        encoding.decode_without_bom_handling_and_without_replacement(bytes)
    }

    /// Encodes text that has been through [`substitute`](Self::substitute).
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Self::Legacy(encoding) => encoding.encode(text).0,
            Self::Utf8 | Self::Ascii => text.as_bytes().into(),
        }
    }

    /// Draws in ASCII, and puts `?` for any text that the terminal cannot show.
    pub fn substitute(self, buffer: &mut Buffer) {
        if self == Self::Utf8 {
            return;
        }
        for index in 0..buffer.content.len() {
            let symbol = buffer.content[index].symbol();
            if let Some(stand_in) = self.stand_in(symbol) {
                let columns = symbol.width().max(1);
                for cell in buffer.content[index..].iter_mut().take(columns) {
                    cell.set_symbol(stand_in);
                }
            }
        }
    }

    fn stand_in(self, symbol: &str) -> Option<&'static str> {
        if symbol.is_ascii() {
            return None;
        }
        let is_braille = symbol.starts_with(|first| ('\u{2801}'..='\u{28ff}').contains(&first));
        match STAND_INS.iter().find(|(_, signs)| signs.contains(symbol)) {
            Some((stand_in, _)) => Some(stand_in),
            None if is_braille => Some("*"),
            None => (!self.has(symbol)).then_some("?"),
        }
    }

    fn has(self, symbol: &str) -> bool {
        let Self::Legacy(encoding) = self else {
            return false;
        };
        // encoding_rs takes Latin-1 for Windows-1252, whose extra letters are a terminal's controls.
        let is_control = |byte: &u8| encoding.is_single_byte() && (0x80..0xa0).contains(byte);
        let (bytes, _, is_unmappable) = encoding.encode(symbol);
        !is_unmappable && !bytes.iter().any(is_control)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use encoding_rs::{EUC_JP, ISO_8859_15, KOI8_R, WINDOWS_1252};

    use super::*;

    #[test]
    fn the_locale_names_the_character_set() {
        for (locale, charset) in [
            ("", Charset::Utf8),
            ("C.utf8", Charset::Utf8),
            ("UTF-8", Charset::Utf8),
            ("sr_RS.UTF-8@latin", Charset::Utf8),
            ("C", Charset::Ascii),
            ("POSIX", Charset::Ascii),
            ("en_IN", Charset::Utf8),
            ("xx_XX@uninstalled", Charset::Utf8),
            ("en_US.US-ASCII", Charset::Ascii),
            ("fr_FR.ISO-8859-1", Charset::Legacy(WINDOWS_1252)),
            ("de_DE.iso885915@euro", Charset::Legacy(ISO_8859_15)),
            ("ru_RU.KOI8-R", Charset::Legacy(KOI8_R)),
            ("ja_JP.eucJP", Charset::Legacy(EUC_JP)),
            ("ja_JP.EUC-JP", Charset::Legacy(EUC_JP)),
        ] {
            let variable = |name: &str| Some(if name == "LC_CTYPE" { locale } else { "" }.into());
            assert_eq!(Charset::of_locale(variable), charset, "{locale}");
        }
    }

    #[test]
    fn what_cannot_be_shown_keeps_its_columns() {
        let mut buffer = Buffer::with_lines(["│é円€⠋1"]);
        Charset::Legacy(WINDOWS_1252).substitute(&mut buffer);
        assert_eq!(buffer, Buffer::with_lines(["|é???*1"]));
    }
}
