//! Decodes a file's bytes into text with `\n` line ends, and encodes such text again.

use std::borrow::Cow;

use encoding_rs::{EncoderResult, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{FormatError, Unencodable};
use crate::notebook::document::{Encoding, LineEnd};

const BYTE_ORDER_MARK: &str = "\u{feff}";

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
                // A file with a byte-order mark can still hold stray bytes from another encoding.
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
                // Windows-1252 never takes more bytes than UTF-8.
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

impl LineEnd {
    /// The kind that the first line ends with.
    pub fn of(text: &str) -> Self {
        match text.find('\n') {
            Some(end) if text[..end].ends_with('\r') => Self::CrLf,
            None if text.contains('\r') => Self::Cr,
            _ => Self::Lf,
        }
    }

    /// Turns line ends of this kind into `\n`.
    pub fn normalize(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Lf => text.into(),
            Self::CrLf => text.replace("\r\n", "\n").into(),
            Self::Cr => text.replace('\r', "\n").into(),
        }
    }

    /// Turns `\n` into this kind of line end. CR alone is never written, because a CR inside a cell
    /// would then be read back as a line end.
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::CrLf => text.replace('\n', "\r\n").into(),
            Self::Lf | Self::Cr => text.into(),
        }
    }
}
