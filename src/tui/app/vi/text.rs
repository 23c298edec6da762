//! Steps through a cell's text by characters and lines. A letter and its accents are one character.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::tui::code::indentation::leading_space;

/// The offset after the character at `at`. A newline is always a character of its own.
pub fn after(text: &str, at: usize) -> usize {
    match text[at..].graphemes(true).next() {
        Some("\r\n") => at + 1,
        character => at + character.map_or(0, str::len),
    }
}

pub fn before(text: &str, at: usize) -> usize {
    match text[..at].graphemes(true).next_back() {
        Some("\r\n") => at - 1,
        character => at - character.map_or(0, str::len),
    }
}

/// Goes forward by `count` characters, but not past `limit`.
pub fn advance(text: &str, at: usize, count: usize, limit: usize) -> usize {
    (0..count).fold(at, |at, _| after(text, at).min(limit))
}

pub fn retreat(text: &str, at: usize, count: usize, limit: usize) -> usize {
    (0..count).fold(at, |at, _| before(text, at).max(limit))
}

pub fn length(text: &str) -> usize {
    text.graphemes(true).count()
}

/// The line that holds `at`, without its newline.
pub fn line(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
    start..text[at..].find('\n').map_or(text.len(), |newline| at + newline)
}

/// The lines that `range` touches, without the last newline.
pub fn whole_lines(text: &str, range: Range<usize>) -> Range<usize> {
    line(text, range.start).start..line(text, range.end).end
}

/// The line that holds `at`, and then those below it.
pub fn lines_down(text: &str, at: usize) -> impl Iterator<Item = Range<usize>> {
    let next = |last: &Range<usize>| (last.end < text.len()).then(|| line(text, last.end + 1));
    std::iter::successors(Some(line(text, at)), next)
}

pub fn lines_up(text: &str, at: usize) -> impl Iterator<Item = Range<usize>> {
    let next = |last: &Range<usize>| Some(line(text, last.start.checked_sub(1)?));
    std::iter::successors(Some(line(text, at)), next)
}

/// The end of the indentation of the line that holds `at`.
pub fn text_start(text: &str, at: usize) -> usize {
    let line = line(text, at);
    line.start + leading_space(&text[line]).len()
}

pub fn is_line_start(text: &str, at: usize) -> bool {
    at == 0 || text[..at].ends_with('\n')
}

pub fn is_line_end(text: &str, at: usize) -> bool {
    at == text.len() || text[at..].starts_with('\n')
}

pub fn is_empty_line(text: &str, at: usize) -> bool {
    is_line_start(text, at) && is_line_end(text, at)
}

/// Outside insert mode the cursor is on a character, and never after a line's last one.
pub fn onto_character(text: &str, at: usize) -> usize {
    if is_line_end(text, at) && !is_line_start(text, at) { before(text, at) } else { at }
}

/// The offsets of the `depth`th pair of brackets around `at`, which may be on one of them.
pub fn enclosing(
    text: &str,
    at: usize,
    [open, close]: [u8; 2],
    depth: usize,
) -> Option<[usize; 2]> {
    let bytes = text.as_bytes();
    let unmatched =
        |mut offsets: &mut dyn Iterator<Item = usize>, wanted, other, mut depth: usize| {
            Iterator::find(&mut offsets, |&offset| {
                depth = depth + usize::from(bytes[offset] == other)
                    - usize::from(bytes[offset] == wanted);
                depth == 0
            })
        };
    let inside = at + usize::from(bytes.get(at) == Some(&open));
    let start = unmatched(&mut (0..inside).rev(), open, close, depth)?;
    Some([start, unmatched(&mut (start + 1..bytes.len()), close, open, 1)?])
}
