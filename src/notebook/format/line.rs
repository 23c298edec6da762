//! Classifies the lines of a file. The reader and the writer share this, so the writer quotes
//! exactly those lines that the reader would take for markers.

use bcnb_engine::unstable::analysis::strings_and_comments;

use crate::notebook::{CellKind, Plot};

pub const CELL: &str = "# %%";
pub const OUTPUT: &str = "#>";
pub const DIGEST: &str = "#>...";
pub const DIAGNOSTIC: &str = "#!";
pub const ANSWER: &str = "#<";
pub const PLOT: &str = "#~ plot";
pub const QUOTED: &str = "#|";
/// A marker only under the header word `typed`.
pub const TYPED: &str = "#=";

/// Earlier releases read this as the title of an ordinary cell.
pub const DEFINITIONS: &str = "[definitions]";

const NOTE_TAG: &str = "[markdown]";
pub const CODE_TAG: &str = "[code]";

#[derive(Debug)]
pub enum Marker<'a> {
    Cell(CellKind, &'a str),
    Output(&'a str),
    Digest(&'a str),
    Diagnostic(&'a str),
    Answer(&'a str),
    Plot(Plot),
    /// A line of the cell's own text that would be misread without quoting.
    Quoted(&'a str),
}

impl<'a> Marker<'a> {
    pub fn parse(line: &'a str) -> Option<Self> {
        if let Some(text) = after(line, QUOTED) {
            return Some(Self::Quoted(text));
        }
        // Another editor may have left CRLF on some of the lines.
        let line = line.strip_suffix('\r').unwrap_or(line);
        (after(line, CELL).or_else(|| after(line, "#%%")).map(Self::cell))
            .or_else(|| after(line, OUTPUT).map(Self::Output))
            .or_else(|| after(line, DIGEST).map(Self::Digest))
            .or_else(|| after(line, DIAGNOSTIC).map(Self::Diagnostic))
            .or_else(|| after(line, ANSWER).map(Self::Answer))
            .or_else(|| after(line, PLOT)?.parse().ok().map(Self::Plot))
    }

    fn cell(rest: &'a str) -> Self {
        let rest = rest.trim();
        if let Some(title) = rest.strip_prefix(CODE_TAG) {
            return Self::Cell(CellKind::Code, title.trim());
        }
        // Jupytext puts the tag after the title.
        match rest.strip_prefix(NOTE_TAG).or_else(|| rest.strip_suffix(NOTE_TAG)) {
            Some(title) => Self::Cell(CellKind::Note, title.trim()),
            None => Self::Cell(CellKind::Code, rest),
        }
    }
}

/// What follows `# %%` for a cell of this kind and title.
pub fn cell_label(kind: CellKind, title: &str) -> String {
    let tag = match kind {
        CellKind::Note => NOTE_TAG,
        CellKind::Code if title.contains(NOTE_TAG) || title.contains(CODE_TAG) => CODE_TAG,
        CellKind::Code if title == DEFINITIONS => CODE_TAG,
        CellKind::Code => "",
    };
    format!("{tag} {title}").trim().to_owned()
}

/// The rest of the line after `prefix` and one space.
pub fn after<'a>(line: &'a str, prefix: &str) -> Option<&'a str> {
    match line.strip_prefix(prefix)? {
        "" => Some(""),
        rest => rest.strip_prefix(' '),
    }
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    /// The line's byte offset in the text that it came from.
    pub offset: usize,
    /// The line starts with a `#` that is outside any string or block comment.
    pub is_comment: bool,
}

impl<'a> Line<'a> {
    pub fn marker(&self) -> Option<Marker<'a>> {
        self.is_comment.then(|| Marker::parse(self.text)).flatten()
    }

    /// What follows `#=`.
    pub fn typed(&self) -> Option<&'a str> {
        after(self.text, TYPED).filter(|_| self.is_comment)
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim_ascii_start().is_empty()
    }
}

/// Splits the text at each `\n`.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut comments = strings_and_comments(text.as_bytes()).map(|span| span.start).peekable();
    let mut next_offset = 0;
    text.split('\n').map(move |text| {
        let offset = next_offset;
        next_offset += text.len() + 1;
        while comments.next_if(|&start| start < offset).is_some() {}
        Line { text, offset, is_comment: text.starts_with('#') && comments.peek() == Some(&offset) }
    })
}
