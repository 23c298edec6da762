//! Bytes to a document: a notebook, a file with cell markers only, or any bc program.

use std::sync::Arc;

use bcnb_engine::{Dialect, Options, TokenKind, block_starts, tokens};

use super::line::{self, Line, Marker};
use super::{Encoding, Form, FormatError, LineEnd, SIZE_LIMIT, header};
use crate::notebook::document::Original;
use crate::notebook::text::one_line;
use crate::notebook::{Cell, CellKind, Document, Saved, Settings};

pub fn read(bytes: &[u8], flags: &Options) -> Result<Document, FormatError> {
    if bytes.len() > SIZE_LIMIT {
        return Err(FormatError::TooLarge);
    }
    let (encoding, decoded) = Encoding::decode(bytes)?;
    let line_end = LineEnd::of(&decoded);
    let mut form = Form { encoding, line_end, ..Form::default() };
    let text = line_end.remove(&decoded);

    let mut body: &str = &text;
    if body.starts_with("#!") {
        let (line, rest) = first_line(body);
        form.interpreter = Some(line.trim_end().to_owned());
        body = rest;
    }
    let (line, rest) = first_line(body.trim_ascii_start());
    let settings = match header::read(line)? {
        Some(header) => {
            form.unknown_words = header.unknown_words;
            body = rest;
            header.settings
        }
        None => {
            form.lacks_header = true;
            Settings::from_flags(flags)
        }
    };
    let lines_before = text[..text.len() - body.len()].matches('\n').count();

    // Under our header, a CR that the first line lacks was typed. Elsewhere it is a mixed file.
    let body = if form.lacks_header && line_end == LineEnd::Lf {
        LineEnd::CrLf.remove(body)
    } else {
        body.into()
    };
    let lines: Vec<Line> = line::lines(&body).collect();
    form.is_plain = form.lacks_header && !lines.iter().any(starts_cell);

    let mut reader = Reader {
        form: &form,
        dialect: settings.dialect,
        body: &body,
        cells: Vec::new(),
        offsets: Vec::new(),
    };
    for section in lines.chunk_by(|_, next| !starts_cell(next)) {
        reader.section(section);
    }
    let Reader { cells, offsets, .. } = reader;
    let line_number =
        |offset: usize| lines_before + 1 + lines.partition_point(|line| line.offset < offset);
    let original = Original {
        bytes: bytes.to_vec(),
        settings: settings.clone(),
        cells: cells.clone(),
        first_lines: offsets.into_iter().map(line_number).collect(),
    };
    Ok(Document { settings, cells, form, original: Some(Arc::new(original)) })
}

fn first_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, ""))
}

fn starts_cell(line: &Line) -> bool {
    matches!(line.marker(), Some(Marker::Cell(..)))
}

/// Blank lines around a cell only part it from the next: those that were typed are quoted.
fn trimmed<'a, 'text>(lines: &'a [Line<'text>]) -> &'a [Line<'text>] {
    let end = lines.iter().rposition(|line| !line.is_blank()).map_or(0, |last| last + 1);
    let start = lines[..end].iter().take_while(|line| line.is_blank()).count();
    &lines[start..end]
}

struct Reader<'a> {
    form: &'a Form,
    dialect: Dialect,
    body: &'a str,
    cells: Vec<Cell>,
    /// Where in `body` each cell's text starts.
    offsets: Vec<usize>,
}

impl Reader<'_> {
    /// A marker and the lines up to the next, or the lines before the first.
    fn section(&mut self, lines: &[Line]) {
        match lines.first().and_then(Line::marker) {
            Some(Marker::Cell(CellKind::Code, title)) => self.code(title, &lines[1..]),
            Some(Marker::Cell(CellKind::Note, title)) => {
                let length =
                    lines.iter().take_while(|line| line.is_comment || line.is_blank()).count();
                self.note(title, &lines[1..length]);
                // bc would run what is not a comment, so it is code.
                self.unmarked(&lines[length..]);
            }
            _ => self.unmarked(lines),
        }
    }

    fn marker<'text>(&self, line: &Line<'text>) -> Option<Marker<'text>> {
        match line.marker()? {
            _ if self.form.is_plain => None,
            // To whoever wrote a file without our header it is a comment, and must not run.
            Marker::Quoted(_) if self.form.lacks_header => None,
            marker => Some(marker),
        }
    }

    fn code(&mut self, title: &str, lines: &[Line]) {
        let mut cell = Cell::code("");
        let (mut output, mut digest, mut diagnostics) = (Vec::new(), None, Vec::new());
        let mut text: Vec<Line> = Vec::new();
        for line in lines {
            match self.marker(line) {
                Some(Marker::Output(line)) => output.push(line.to_owned()),
                Some(Marker::Digest(line)) => digest = Some(line.trim_end().to_owned()),
                Some(Marker::Diagnostic(line)) => diagnostics.push(line.trim_end().to_owned()),
                Some(Marker::Answer(line)) => cell.answers.push(one_line(line)),
                Some(Marker::Plot(plot)) => cell.plots.push(plot),
                Some(Marker::Quoted(_) | Marker::Cell(..)) | None => text.push(*line),
            }
        }
        cell.saved = Saved::new(output, digest, diagnostics);
        self.push(cell, title, &text, |line| line);
    }

    fn note(&mut self, title: &str, lines: &[Line]) {
        self.push(Cell::note(""), title, lines, |line| {
            line::after(line, "#").or_else(|| line.strip_prefix('#')).unwrap_or_default()
        });
    }

    fn push(&mut self, mut cell: Cell, title: &str, lines: &[Line], content: fn(&str) -> &str) {
        let lines = trimmed(lines);
        let text = lines.iter().map(|line| match self.marker(line) {
            Some(Marker::Quoted(text)) => text,
            _ => content(line.text),
        });
        cell.text = text.collect::<Vec<&str>>().join("\n").into();
        cell.title = one_line(title);
        self.cells.push(cell);
        self.offsets.push(lines.first().map_or(0, |line| line.offset));
    }

    /// Cuts code into cells at the blank lines between its top-level statements.
    fn unmarked(&mut self, lines: &[Line]) {
        let lines = trimmed(lines);
        let Some(first) = lines.first() else { return };
        let starts = block_starts(self.source(lines), self.dialect);
        let is_cut = |previous: &Line, next: &Line| {
            previous.is_blank()
                && !next.is_blank()
                && starts.binary_search(&(next.offset - first.offset)).is_ok()
        };
        let mut paragraphs = lines.chunk_by(|previous, next| !is_cut(previous, next)).peekable();
        let mut start = 0;
        while let Some(paragraph) = paragraphs.next() {
            let described = paragraphs.next_if(|next| self.describes(paragraph, next));
            let end = start + paragraph.len() + described.map_or(0, <[Line]>::len);
            self.code("", &lines[start..end]);
            start = end;
        }
    }

    /// Whether a paragraph is only comments, and the next opens with a definition.
    fn describes(&self, paragraph: &[Line], next: &[Line]) -> bool {
        let mut kinds = tokens(self.source(paragraph), self.dialect).map(|token| token.kind);
        let next = self.source(next);
        kinds.all(|kind| {
            matches!(kind, TokenKind::LineComment | TokenKind::BlockComment | TokenKind::Newline)
        }) && tokens(next, self.dialect).next().is_some_and(|token| &next[token.span] == b"define")
    }

    fn source(&self, lines: &[Line]) -> &[u8] {
        match (lines.first(), lines.last()) {
            (Some(first), Some(last)) => {
                &self.body.as_bytes()[first.offset..last.offset + last.text.len()]
            }
            _ => &[],
        }
    }
}
