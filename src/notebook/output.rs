//! What a cell printed, kept as text with its numbers marked, so that showing it formats nothing.

use std::ops::Range;

use bcnb_engine::Number;

use super::text::head;

const BYTE_LIMIT: usize = 16 << 20;
const LINE_LIMIT: usize = 100_000;
const NUMBER_LIMIT: usize = 500_000;

/// Output with bc's splitting of long lines undone. It only ever grows at its end.
#[derive(Clone, Debug, Default)]
pub struct Output {
    text: String,
    /// The offset of each newline.
    newlines: Vec<usize>,
    numbers: Vec<Mark>,
    dropped: u64,
}

#[derive(Clone, Debug)]
struct Mark {
    span: Range<usize>,
    number: Number,
    base: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Piece<'a> {
    Text(&'a str),
    Number(Printed<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Printed<'a> {
    /// Which of the cell's numbers this is, from 0.
    pub index: usize,
    /// On one line, as bc wrote it in `base`.
    pub text: &'a str,
    pub number: &'a Number,
    /// `obase` when it was printed.
    pub base: u32,
}

impl Output {
    pub(super) const fn new() -> Self {
        Self { text: String::new(), newlines: Vec::new(), numbers: Vec::new(), dropped: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// All that was kept.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line_count(&self) -> usize {
        self.newlines.len() + usize::from(!self.text.is_empty() && !self.text.ends_with('\n'))
    }

    /// Without its newline; empty past the end.
    pub fn line(&self, index: usize) -> &str {
        &self.text[self.line_span(index)]
    }

    pub fn pieces(&self, line: usize) -> impl Iterator<Item = Piece<'_>> {
        let Range { mut start, end } = self.line_span(line);
        let mut next = self.numbers.partition_point(|mark| mark.span.start < start);
        std::iter::from_fn(move || {
            if start >= end {
                return None;
            }
            let number_start = self.numbers.get(next).map_or(end, |mark| mark.span.start.min(end));
            if start < number_start {
                let text = &self.text[start..number_start];
                start = number_start;
                return Some(Piece::Text(text));
            }
            let printed = self.printed(next);
            start += printed.text.len();
            next += 1;
            Some(Piece::Number(printed))
        })
    }

    pub fn numbers(&self) -> impl DoubleEndedIterator<Item = Printed<'_>> + ExactSizeIterator {
        (0..self.numbers.len()).map(|index| self.printed(index))
    }

    /// Bytes that were printed past the limit, and not kept.
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    fn printed(&self, index: usize) -> Printed<'_> {
        let Mark { span, number, base } = &self.numbers[index];
        Printed { index, text: &self.text[span.clone()], number, base: *base }
    }

    fn line_span(&self, index: usize) -> Range<usize> {
        let end = self.text.len();
        let start = match index.checked_sub(1) {
            Some(previous) => self.newlines.get(previous).map_or(end, |newline| newline + 1),
            None => 0,
        };
        start..self.newlines.get(index).copied().unwrap_or(end)
    }

    fn is_full(&self) -> bool {
        self.dropped > 0
            || self.text.len() >= BYTE_LIMIT
            || self.newlines.len() >= LINE_LIMIT
            || self.numbers.len() >= NUMBER_LIMIT
    }

    pub(super) fn push_text(&mut self, text: &str) {
        for line in text.split_inclusive('\n') {
            let ends_kept_line = line == "\n" && self.dropped == 0 && !self.text.ends_with('\n');
            let kept = match (ends_kept_line, self.is_full()) {
                (true, _) => line,
                (false, true) => "",
                (false, false) => head(line, BYTE_LIMIT - self.text.len()),
            };
            self.text.push_str(kept);
            if kept.ends_with('\n') {
                self.newlines.push(self.text.len() - 1);
            }
            self.dropped += (line.len() - kept.len()) as u64;
        }
    }

    /// A number is kept whole or not at all.
    pub(super) fn push_number(&mut self, number: &Number, base: u32, text: &str) {
        if self.is_full() {
            self.dropped += text.len() as u64;
            return;
        }
        let start = self.text.len();
        self.text.push_str(text);
        self.numbers.push(Mark { span: start..self.text.len(), number: number.clone(), base });
    }

    /// Copies what a later state of the same output has gained.
    pub(super) fn catch_up(&mut self, later: &Self) {
        self.text.push_str(&later.text[self.text.len()..]);
        self.newlines.extend_from_slice(&later.newlines[self.newlines.len()..]);
        self.numbers.extend_from_slice(&later.numbers[self.numbers.len()..]);
        self.dropped = later.dropped;
    }
}

/// Turns the bytes that bc writes back into the text that the program printed, chunk by chunk.
#[derive(Default)]
pub(super) struct Unsplitter {
    column: usize,
    /// A backslash that may split the line, or the start of a character.
    held: Vec<u8>,
}

impl Unsplitter {
    /// Where a backslash stands when bc splits a line.
    const SPLIT_COLUMN: usize = 69;

    pub fn text(&mut self, bytes: &[u8]) -> String {
        for &byte in bytes {
            if byte == b'\n' && self.holds_split() {
                self.held.pop();
            } else {
                self.held.push(byte);
            }
            self.column = if byte == b'\n' { 0 } else { self.column + 1 };
        }
        let mut end = self.held.len() - usize::from(self.holds_split());
        if let Some(last) = self.held[..end].utf8_chunks().last() {
            end -= last.invalid().len();
        }
        let text = String::from_utf8_lossy(&self.held[..end]).into_owned();
        self.held.drain(..end);
        text
    }

    /// Call `finish` first, for the text before the number.
    pub fn number(&mut self, bytes: &[u8]) -> String {
        self.column = match memchr::memrchr(b'\n', bytes) {
            Some(newline) => bytes.len() - newline - 1,
            None => self.column + bytes.len(),
        };
        String::from_utf8_lossy(bytes).replace("\\\n", "")
    }

    /// Whatever was held back.
    pub fn finish(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.held)).into_owned()
    }

    fn holds_split(&self) -> bool {
        self.column == Self::SPLIT_COLUMN && self.held.last() == Some(&b'\\')
    }
}
