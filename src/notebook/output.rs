//! What a cell printed. It is kept as text with the numbers marked, so that drawing it does not
//! have to format them again.

use std::ops::Range;

use bcnb_engine::Number;
use bcnb_engine::unstable::Kind;

use super::text::head;

const BYTE_LIMIT: usize = 16 << 20;
const LINE_LIMIT: usize = 100_000;
const NUMBER_LIMIT: usize = 500_000;

/// A cell's output, with long lines left unsplit. It only grows at its end.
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
    expression: Expression,
}

/// What is known of the expression that printed a number.
#[derive(Clone, Debug, Default)]
pub struct Expression {
    pub kind: Kind,
    /// Where it ends in the cell's text. `None` if it is in another cell's function.
    pub end: Option<usize>,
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
    /// The number as bc wrote it in `base`, on one line.
    pub text: &'a str,
    pub number: &'a Number,
    /// `obase` when it was printed.
    pub base: u32,
    pub position: Position,
    pub expression: &'a Expression,
}

/// What a printed number has around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// It is the whole line.
    Alone,
    InText,
    /// It touches other digits, as in `print "0", x`: the program is putting a numeral together.
    Joined,
}

impl Position {
    fn between(before: &str, after: &str) -> Self {
        let is_digit = |character: char| character.is_ascii_digit();
        let is_line_end = |next: Option<char>| next.is_none_or(|next| next == '\n');
        if is_line_end(before.chars().next_back()) && is_line_end(after.chars().next()) {
            Self::Alone
        } else if before.strip_suffix('.').unwrap_or(before).ends_with(is_digit)
            || after.strip_prefix('.').unwrap_or(after).starts_with(is_digit)
        {
            Self::Joined
        } else {
            Self::InText
        }
    }
}

impl Output {
    pub(super) const fn new() -> Self {
        Self { text: String::new(), newlines: Vec::new(), numbers: Vec::new(), dropped: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The output, without what was dropped past the limits.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line_count(&self) -> usize {
        self.newlines.len() + usize::from(!self.text.is_empty() && !self.text.ends_with('\n'))
    }

    /// The line without its newline, or an empty string if there is no such line.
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

    /// How many bytes were printed past the limits, and not kept.
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    fn printed(&self, index: usize) -> Printed<'_> {
        let Mark { span, number, base, expression } = &self.numbers[index];
        let position = Position::between(&self.text[..span.start], &self.text[span.end..]);
        Printed { index, text: &self.text[span.clone()], number, base: *base, position, expression }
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
    pub(super) fn push_number(
        &mut self,
        number: &Number,
        base: u32,
        text: &str,
        expression: Expression,
    ) {
        if self.is_full() {
            self.dropped += text.len() as u64;
            return;
        }
        let start = self.text.len();
        self.text.push_str(text);
        self.numbers.push(Mark {
            span: start..self.text.len(),
            number: number.clone(),
            base,
            expression,
        });
    }

    /// Appends what `later`, a newer copy of the same output, has gained.
    pub(super) fn catch_up(&mut self, later: &Self) {
        self.text.push_str(&later.text[self.text.len()..]);
        self.newlines.extend_from_slice(&later.newlines[self.newlines.len()..]);
        self.numbers.extend_from_slice(&later.numbers[self.numbers.len()..]);
        self.dropped = later.dropped;
    }
}

/// Decodes printed bytes as UTF-8. A program can print one character in several writes.
#[derive(Default)]
pub(super) struct Utf8Decoder {
    /// The bytes at the end that may be the start of a character.
    incomplete: Vec<u8>,
}

impl Utf8Decoder {
    pub fn decode(&mut self, bytes: &[u8]) -> String {
        self.incomplete.extend_from_slice(bytes);
        let tail = self.incomplete.utf8_chunks().last().map_or(0, |last| last.invalid().len());
        let end = self.incomplete.len() - tail;
        String::from_utf8_lossy(self.incomplete.drain(..end).as_slice()).into_owned()
    }

    /// Gives up on an incomplete character, and returns a replacement character for it.
    pub fn finish(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.incomplete)).into_owned()
    }
}
