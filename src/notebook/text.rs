//! Escapes and shortens users' text for one line, for a terminal, or for markup.

use std::borrow::Cow;
use std::sync::Arc;

/// Replaces line ends with spaces, and trims. The file holds a title or an answer on one line.
pub fn one_line(text: &str) -> String {
    text.replace(['\n', '\r'], " ").trim().to_owned()
}

/// Replaces each control character except newline and tab with its picture: ESC becomes `␛`.
pub fn visible(text: &str) -> Cow<'_, str> {
    let is_hidden = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    let picture = |character: char| match character {
        '\x7f' => Some('␡'),
        '\0'..='\x1f' => char::from_u32(u32::from('␀') + u32::from(character)),
        _ => None,
    };
    text.chars()
        .map(|character| match is_hidden(character) {
            true => picture(character).unwrap_or(char::REPLACEMENT_CHARACTER),
            false => character,
        })
        .collect()
}

/// Escapes text for the content or a quoted attribute of an HTML or SVG element.
pub fn markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in visible(text).chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// The longest prefix of `text` that has at most `bytes` bytes.
pub fn head(text: &str, bytes: usize) -> &str {
    (0..=bytes.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Copies of a cell share its text, and a text of megabytes is slow to compare even with itself.
pub fn is_same_text(one: &Arc<str>, other: &Arc<str>) -> bool {
    Arc::ptr_eq(one, other) || one == other
}
