//! A file's bytes to text with `\n` line ends, and back to the same kind of bytes.

use std::borrow::Cow;

use encoding_rs::{EncoderResult, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde::{Deserialize, Serialize};

use super::{FormatError, Unencodable};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Recovery files hold these names, so they cannot change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Encoding {
    #[default]
    Utf8,
    MarkedUtf8,
    Utf16 {
        big_endian: bool,
        marked: bool,
    },
    /// Some code page. Nothing says which, so it is read as Windows-1252: that gives each of the
    /// 256 bytes a character of its own, and so saving gives every byte back.
    Legacy,
}

impl Encoding {
    pub fn decode(bytes: &[u8]) -> Result<(Self, Cow<'_, str>), FormatError> {
        let utf16 = |big_endian: bool, marked: bool| {
            let units = &bytes[if marked { 2 } else { 0 }..];
            let text = if big_endian { UTF_16BE } else { UTF_16LE }
                .decode_without_bom_handling_and_without_replacement(units)?;
            Some((Self::Utf16 { big_endian, marked }, text))
        };
        let unmarked = match bytes {
            [0xff, 0xfe, ..] => return utf16(false, true).ok_or(FormatError::Utf16),
            [0xfe, 0xff, ..] => return utf16(true, true).ok_or(FormatError::Utf16),
            [1..=127, 0, 1..=127, 0, ..] => utf16(false, false),
            [0, 1..=127, 0, 1..=127, ..] => utf16(true, false),
            _ => None,
        };
        Ok(unmarked.unwrap_or_else(|| match str::from_utf8(bytes) {
            Ok(text) => match text.strip_prefix(BYTE_ORDER_MARK) {
                Some(text) => (Self::MarkedUtf8, text.into()),
                None => (Self::Utf8, text.into()),
            },
            Err(_) => {
                // An editor with another encoding can leave stray bytes in a file that has a mark.
                let bytes = bytes.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(bytes);
                (Self::Legacy, WINDOWS_1252.decode_without_bom_handling(bytes).0)
            }
        }))
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, Unencodable> {
        Ok(match self {
            Self::Utf8 => text.into(),
            Self::MarkedUtf8 => [BYTE_ORDER_MARK, text].concat().into(),
            Self::Utf16 { big_endian, marked } => (if marked { BYTE_ORDER_MARK } else { "" })
                .encode_utf16()
                .chain(text.encode_utf16())
                .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                .collect(),
            Self::Legacy => {
                // One byte a character is never more than UTF-8 takes.
                let mut bytes = Vec::with_capacity(text.len() + 1);
                let mut encoder = WINDOWS_1252.new_encoder();
                let (result, _) =
                    encoder.encode_from_utf8_to_vec_without_replacement(text, &mut bytes, true);
                if let EncoderResult::Unmappable(character) = result {
                    return Err(Unencodable { character });
                }
                bytes
            }
        })
    }
}

/// Recovery files hold these names, so they cannot change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}

impl LineEnd {
    /// The kind that the first line ends with.
    pub fn of(text: &str) -> Self {
        match text.find('\n') {
            Some(end) if text[..end].ends_with('\r') => Self::CrLf,
            None if text.contains('\r') => Self::Cr,
            _ => Self::Lf,
        }
    }

    pub fn remove(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Lf => text.into(),
            Self::CrLf => text.replace("\r\n", "\n").into(),
            Self::Cr => text.replace('\r', "\n").into(),
        }
    }

    /// CR alone is never written: a CR in a cell would come back as a line end.
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::CrLf => text.replace('\n', "\r\n").into(),
            Self::Lf | Self::Cr => text.into(),
        }
    }
}
