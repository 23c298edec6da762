//! Source text, and positions in it.

use crate::{Location, SourceId};

/// Bytes of an execution block, counted from its start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        // The reader keeps a block far below 4 GiB.
        Self { start: start as u32, end: end as u32 }
    }

    pub fn len(self) -> u32 {
        self.end - self.start
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// The text of an execution block, or the part of one that a function keeps, and where it stands
/// in the input.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    id: SourceId,
    pub(super) text: Vec<u8>,
    /// The position of `text` in the block.
    origin: u32,
    /// The position of the block in the input.
    pub(super) offset: usize,
    first_line: usize,
    /// The length of the input so far. A final newline that the reader supplied lies past it.
    pub(super) input_end: usize,
}

impl Source {
    pub fn new(id: SourceId) -> Self {
        Self { id, text: Vec::new(), origin: 0, offset: 0, first_line: 1, input_end: usize::MAX }
    }

    /// A text that is in no input, such as the name in a call from outside.
    pub fn detached(text: &[u8]) -> Self {
        Self { text: text.to_vec(), ..Self::new(SourceId::default()) }
    }

    #[inline]
    pub fn slice(&self, span: Span) -> &[u8] {
        &self.text[(span.start - self.origin) as usize..(span.end - self.origin) as usize]
    }

    /// All from `position` on.
    pub fn tail(&self, position: u32) -> &[u8] {
        &self.text[(position - self.origin) as usize..]
    }

    /// A name, or any other span that is known to be text.
    pub fn word(&self, span: Span) -> String {
        String::from_utf8_lossy(self.slice(span)).into_owned()
    }

    /// A short quotation for a message.
    pub fn excerpt(&self, span: Span) -> String {
        crate::diagnostic::excerpt(self.slice(span))
    }

    fn line_at(&self, position: u32) -> usize {
        let before = &self.text[..(position - self.origin) as usize];
        self.first_line + super::search::count_newlines(before)
    }

    /// Where `span` starts, which is quicker to find than its line.
    pub fn position(&self, span: Span) -> (SourceId, usize) {
        (self.id, self.offset + span.start as usize)
    }

    pub fn locate(&self, span: Span) -> Location {
        let [start, end] =
            [span.start, span.end].map(|at| self.input_end.min(self.offset + at as usize));
        Location { source: self.id, span: start..end, line: self.line_at(span.start) }
    }

    /// A copy of `span` alone, in which spans keep their meaning.
    pub fn extract(&self, span: Span) -> Self {
        let first_line = self.line_at(span.start);
        Self { text: self.slice(span).to_vec(), origin: span.start, first_line, ..*self }
    }

    /// Drops the first `count` bytes, so that a new block starts after them.
    pub(super) fn discard(&mut self, count: usize) {
        self.first_line = self.line_at(count as u32);
        self.offset += count;
        self.text.drain(..count);
    }
}
