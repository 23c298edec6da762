//! Soft wrapping, of plain text and of styled lines.

use std::ops::Range;

use ratatui::text::{Line, Span};

use super::glyph::{glyphs, offset_at, width};

/// The most digits that can be between two separators of a grouped number.
const LONGEST_GROUP: usize = 4;

/// A text divided into rows of the screen. There is always at least one row.
pub struct Wrapped<'a> {
    pub text: &'a str,
    pub rows: Vec<Range<usize>>,
}

impl<'a> Wrapped<'a> {
    /// Breaks at each newline. A line that is too long breaks after a space if possible, else between
    /// groups of digits, else where the row is full.
    pub fn new(text: &'a str, columns: usize) -> Self {
        let mut rows = Vec::new();
        let mut start = 0;
        for line in text.split('\n') {
            let end = start + line.len();
            loop {
                let length = row_length(&text[start..end], columns);
                rows.push(start..start + length);
                start += length;
                if start == end {
                    break;
                }
            }
            start += 1;
        }
        Self { text, rows }
    }

    /// The row and column of a cursor at `offset`.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let row = self.rows.partition_point(|row| row.start <= offset) - 1;
        (row, self.text.get(self.rows[row].start..offset).map_or(0, width))
    }

    /// Whether `row` continues the line of the previous row.
    pub fn continues(&self, row: usize) -> bool {
        row > 0 && self.rows.get(row).is_some_and(|range| range.start == self.rows[row - 1].end)
    }

    /// The offset in `row` that is nearest to `column`.
    pub fn offset(&self, row: usize, column: usize) -> usize {
        let row = row.min(self.rows.len() - 1);
        let range = self.rows[row].clone();
        let text = &self.text[range.clone()];
        let mut offset = offset_at(text, column);
        // The end of a wrapped row is the start of the next, so stop one glyph short.
        if offset == text.len() && self.continues(row + 1) {
            offset = glyphs(text).last().map_or(0, |glyph| glyph.offset);
        }
        range.start + offset
    }
}

fn row_length(line: &str, columns: usize) -> usize {
    // A cell of pasted data has up to millions of such lines, and they need no measuring.
    if line.len() <= columns && line.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return line.len();
    }
    let fitting = offset_at(line, columns);
    if fitting == line.len() {
        return fitting;
    }
    if fitting == 0 {
        return glyphs(line).nth(1).map_or(line.len(), |glyph| glyph.offset);
    }
    // A space that does not fit may hang over the edge.
    if line[fitting..].starts_with(' ') {
        return fitting + 1;
    }
    let indent = line.len() - line.trim_start_matches(' ').len();
    let space = line[..fitting].rfind(' ').filter(|&space| space >= indent);
    let separator = || {
        line[..fitting]
            .rfind([',', '_'])
            .filter(|&separator| fitting - separator <= LONGEST_GROUP + 1)
    };
    space.or_else(separator).map_or(fitting, |last| last + 1)
}

/// Wraps styled text. Rows after the first start with `hanging`, which counts towards `columns`.
pub fn wrap_spans(
    first: &[Span<'static>],
    hanging: &[Span<'static>],
    spans: &[Span<'_>],
    columns: usize,
) -> Vec<Line<'static>> {
    let text: String = spans.iter().map(|span| span.content.as_ref()).collect();
    let room = columns.saturating_sub(spans_width(first).max(spans_width(hanging)));
    let rows = Wrapped::new(&text, room).rows.into_iter().enumerate();
    rows.map(|(index, row)| {
        let mut line = if index == 0 { first.to_vec() } else { hanging.to_vec() };
        line.extend(slice(spans, row));
        Line::from(line)
    })
    .collect()
}

pub fn spans_width(spans: &[Span<'_>]) -> usize {
    spans.iter().map(|span| width(&span.content)).sum()
}

/// The part of `spans` that covers `range` of their joined text.
fn slice<'a>(
    spans: &'a [Span<'_>],
    range: Range<usize>,
) -> impl Iterator<Item = Span<'static>> + 'a {
    let mut end = 0;
    spans.iter().filter_map(move |span| {
        let start = end;
        end += span.content.len();
        let (from, to) = (range.start.max(start), range.end.min(end));
        (from < to)
            .then(|| Span::styled(span.content[from - start..to - start].to_owned(), span.style))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str, columns: usize) -> Vec<&str> {
        Wrapped::new(text, columns).rows.into_iter().map(|row| &text[row]).collect()
    }

    #[test]
    fn rows_break_after_spaces_and_at_newlines() {
        assert_eq!(rows("rate * years\n\nx", 8), ["rate * ", "years", "", "x"]);
        assert_eq!(rows("one two three", 7), ["one two ", "three"]);
    }

    #[test]
    fn a_word_longer_than_the_row_is_split() {
        assert_eq!(rows("  1234567", 5), ["  123", "4567"]);
        assert_eq!(rows("円円円", 5), ["円円", "円"]);
        assert_eq!(rows("円a", 0), ["円", "a"]);
    }

    #[test]
    fn a_grouped_number_breaks_between_its_groups() {
        assert_eq!(rows("1,234,567,890", 8), ["1,234,", "567,890"]);
        assert_eq!(rows("1,234.5678901", 10), ["1,234.5678", "901"]);
    }

    #[test]
    fn the_cursor_stays_on_the_row_it_was_sent_to() {
        let wrapped = Wrapped::new("123456\n7", 4);
        assert_eq!(wrapped.position(wrapped.offset(0, 9)), (0, 3));
        assert_eq!(wrapped.position(wrapped.offset(1, 9)), (1, 2));
        assert_eq!(wrapped.position(8), (2, 1));
    }
}
