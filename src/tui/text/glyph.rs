//! How each grapheme is drawn. Control characters and invisible ones are spelled out, so that
//! text in a notebook cannot send commands to the terminal or hide from the reader.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

const TAB: &str = "    ";

/// One grapheme, as it is drawn.
pub struct Glyph<'a> {
    /// Where the grapheme starts in its text.
    pub offset: usize,
    pub shown: Shown<'a>,
    pub width: usize,
}

pub enum Shown<'a> {
    Itself(&'a str),
    /// ASCII that stands for something unprintable, one character to a column.
    Spelled(Cow<'static, str>),
}

impl<'a> Glyph<'a> {
    fn new(offset: usize, grapheme: &'a str) -> Self {
        let (shown, width) = match spelling(grapheme) {
            Some(spelled) => {
                let width = spelled.len();
                (Shown::Spelled(spelled), width)
            }
            None => (Shown::Itself(grapheme), grapheme.width()),
        };
        Self { offset, shown, width }
    }
}

fn spelling(grapheme: &str) -> Option<Cow<'static, str>> {
    let first = grapheme.chars().next()?;
    if first == '\t' {
        Some(TAB.into())
    } else if first.is_ascii_control() {
        Some(grapheme.bytes().flat_map(|byte| ['^', char::from(byte ^ 0x40)]).collect())
    } else if first.is_control()
        || matches!(first, '\u{2028}' | '\u{2029}')
        || grapheme.width() == 0
    {
        Some(format!("<U+{:04X}>", u32::from(first)).into())
    } else {
        None
    }
}

pub fn glyphs(text: &str) -> impl Iterator<Item = Glyph<'_>> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let start = offset;
        let rest = &text[start..];
        // Nearly all bc is printable ASCII, which needs no Unicode tables.
        if let [b' '..=b'~'] | [b' '..=b'~', 0..=0x7f, ..] = rest.as_bytes() {
            offset += 1;
            return Some(Glyph { offset: start, shown: Shown::Itself(&rest[..1]), width: 1 });
        }
        let grapheme = rest.graphemes(true).next()?;
        offset += grapheme.len();
        Some(Glyph::new(start, grapheme))
    })
}

/// The columns that `text` takes.
pub fn width(text: &str) -> usize {
    glyphs(text).map(|glyph| glyph.width).sum()
}

/// The offset of the glyph that covers `column`, or the text's length if it is narrower.
pub fn offset_at(text: &str, column: usize) -> usize {
    let mut end = 0;
    let covering = glyphs(text).find(|glyph| {
        end += glyph.width;
        end > column
    });
    covering.map_or(text.len(), |glyph| glyph.offset)
}

/// Shortens `text` to `columns`, with an ellipsis at the end if anything was removed.
pub fn cut(text: &str, columns: usize) -> String {
    if offset_at(text, columns) == text.len() {
        text.to_owned()
    } else if columns == 0 {
        String::new()
    } else {
        format!("{}…", &text[..offset_at(text, columns - 1)])
    }
}

/// Replaces tabs with the spaces that reach a terminal's tab stops, so printed tables line up.
pub fn expand_tabs(line: &str, mut column: usize) -> String {
    let mut expanded = String::with_capacity(line.len());
    for (index, piece) in line.split('\t').enumerate() {
        if index > 0 {
            let gap = 8 - column % 8;
            expanded.extend(std::iter::repeat_n(' ', gap));
            column += gap;
        }
        expanded.push_str(piece);
        column += width(piece);
    }
    expanded
}

/// Spells out everything unprintable in `text`, for a message that goes to stderr.
pub fn printable(text: &str) -> String {
    let mut printable = String::new();
    for glyph in glyphs(text) {
        printable.push_str(match &glyph.shown {
            Shown::Itself(text) => text,
            Shown::Spelled(text) => text,
        });
    }
    printable
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_and_invisible_characters_are_spelled_out() {
        assert_eq!(printable("\x1b[2J\x07\x7f\r\n"), "^[[2J^G^?^M^J");
        assert_eq!(printable("a\u{9b}b\u{202e}c\u{200b}"), "a<U+009B>b<U+202E>c<U+200B>");
    }

    #[test]
    fn wide_and_combined_characters_take_their_real_columns() {
        assert_eq!(width("円e\u{301}"), 3);
        assert_eq!(offset_at("円x", 1), 0);
        assert_eq!(offset_at("円x", 2), 3);
    }

    #[test]
    fn cutting_never_splits_a_wide_character() {
        assert_eq!(cut("円円円", 4), "円…");
        assert_eq!(cut("円円", 4), "円円");
        assert_eq!(cut("abc", 0), "");
    }

    #[test]
    fn tabs_reach_the_next_stop() {
        assert_eq!(expand_tabs("1\t22\tx", 0), "1       22      x");
    }
}
