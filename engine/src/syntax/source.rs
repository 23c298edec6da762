//! Source text, and positions in it.

use crate::diagnostic::{Location, SourceId, excerpt};

/// A range of bytes in a [`Source`].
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

    /// The empty span at its start.
    pub fn before(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span at its end.
    pub fn after(self) -> Self {
        Self { start: self.end, ..self }
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// The part of an input that the reader holds, or that a function keeps of its definition.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    id: SourceId,
    pub(super) text: Vec<u8>,
    /// The span position of the first byte of `text`. It is 0 unless this came from
    /// [`Self::extract`].
    origin: u32,
    /// How many bytes of the input came before position 0.
    pub(super) offset: usize,
    first_line: usize,
    /// The position after each newline.
    line_ends: Vec<u32>,
    /// The length of the input so far. A final newline that the reader supplied lies past it.
    pub(super) input_end: usize,
}

impl Source {
    pub const fn new(id: SourceId) -> Self {
        Self {
            id,
            text: Vec::new(),
            origin: 0,
            offset: 0,
            first_line: 1,
            line_ends: Vec::new(),
            input_end: usize::MAX,
        }
    }

    /// A text that is in no input, such as the name in a call from outside.
    pub fn detached(text: &[u8]) -> Self {
        Self { text: text.to_vec(), ..Self::new(SourceId::default()) }
    }

    pub fn slice(&self, span: Span) -> &[u8] {
        &self.text[(span.start - self.origin) as usize..(span.end - self.origin) as usize]
    }

    /// The text from `position` to the end.
    pub fn tail(&self, position: u32) -> &[u8] {
        &self.text[(position - self.origin) as usize..]
    }

    /// The text of `span` as a string, for a name or a keyword.
    pub fn word(&self, span: Span) -> String {
        String::from_utf8_lossy(self.slice(span)).into_owned()
    }

    /// A short quotation for a message.
    pub fn excerpt(&self, span: Span) -> String {
        excerpt(self.slice(span))
    }

    /// The lines of `text` that end at or before `position`.
    fn lines_before(&self, position: u32) -> usize {
        self.line_ends.partition_point(|&end| end <= position)
    }

    pub(super) fn line_at(&self, position: u32) -> usize {
        self.first_line + self.lines_before(position)
    }

    /// Notes the line ends in what has been added to `text` from `start` on.
    pub(super) fn index_lines(&mut self, mut start: usize) {
        while let Some(at) = super::search::find(&self.text[start..], b'\n') {
            start += at + 1;
            self.line_ends.push(start as u32);
        }
    }

    /// The byte offset of `span` in the input. It is cheaper than [`Self::locate`], which also
    /// finds the line.
    pub fn position(&self, span: Span) -> (SourceId, usize) {
        (self.id, self.offset + span.start as usize)
    }

    /// The bytes of `span` in the input.
    pub fn range(&self, span: Span) -> std::ops::Range<usize> {
        let offset = |at: u32| self.input_end.min(self.offset + at as usize);
        offset(span.start)..offset(span.end)
    }

    pub fn locate(&self, span: Span) -> Location {
        Location { source: self.id, span: self.range(span), line: self.line_at(span.start) }
    }

    /// Copies just the text of `span`. Spans inside it stay valid in the copy.
    pub fn extract(&self, span: Span) -> Self {
        let lines = self.lines_before(span.start)..self.lines_before(span.end);
        Self {
            text: self.slice(span).to_vec(),
            origin: span.start,
            first_line: self.first_line + lines.start,
            line_ends: self.line_ends[lines].to_vec(),
            ..*self
        }
    }

    /// Drops all the text, so that spans count from what is added next.
    pub(super) fn clear(&mut self) {
        self.first_line += self.line_ends.len();
        self.offset += self.text.len();
        self.text.clear();
        self.line_ends.clear();
    }
}
