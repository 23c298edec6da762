//! Reads a document from a notebook, from a file with cell markers only, or from any bc program.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use bcnb_engine::unstable::analysis::{code, opening_definition};
use bcnb_engine::{Dialect, Options, block_starts, blocks};

use super::line::{self, Line, Marker};
use super::{FormatError, SIZE_LIMIT, definitions, header, interpreter};
use crate::notebook::document::{Encoding, FileStyle, LineEnd, Original, Pin, SCALES};
use crate::notebook::text::one_line;
use crate::notebook::{Cell, CellId, CellKind, Document, Settings, StoredResults};

pub fn read(bytes: &[u8], flags: &Options) -> Result<Document, FormatError> {
    if bytes.len() > SIZE_LIMIT {
        return Err(FormatError::TooLarge);
    }
    let (encoding, decoded) = Encoding::decode(bytes)?;
    let line_end = LineEnd::of(&decoded);
    let mut style = FileStyle { encoding, line_end, ..FileStyle::default() };
    let text = line_end.normalize(&decoded);

    let mut body: &str = &text;
    if body.starts_with("#!") {
        let (line, rest) = first_line(body);
        style.interpreter = Some(line.trim_end().to_owned());
        body = rest;
    }
    let (line, rest) = first_line(body.trim_ascii_start());
    let settings = match header::read(line)? {
        Some(header) => {
            (style.is_typed, style.unknown_words) = (header.is_typed, header.unknown_words);
            body = rest;
            header.settings
        }
        None => {
            style.lacks_header = true;
            let mut settings = Settings::from_flags(flags);
            interpreter::apply(style.interpreter.as_deref().unwrap_or_default(), &mut settings);
            settings
        }
    };
    let lines_before = text[..text.len() - body.len()].matches('\n').count();

    // bcnb writes one kind of line end, so in a file with a header a stray CR is part of a cell. A
    // file without a header may mix LF and CRLF.
    let body = if style.lacks_header && line_end == LineEnd::Lf {
        LineEnd::CrLf.normalize(body)
    } else {
        body.into()
    };
    let lines: Vec<Line> = line::lines(&body).collect();
    style.is_plain = style.lacks_header && !lines.iter().any(starts_cell);

    let mut reader = Reader {
        style: &style,
        dialect: settings.dialect,
        body: &body,
        cells: Vec::new(),
        offsets: Vec::new(),
        quoted: HashSet::new(),
    };
    for section in lines.chunk_by(|_, next| !starts_cell(next)) {
        reader.section(section);
    }
    let Reader { mut cells, offsets, quoted, .. } = reader;
    let line_number =
        |offset: usize| lines_before + 1 + lines.partition_point(|line| line.offset < offset);
    let mut first_lines: HashMap<CellId, usize> =
        cells.iter().map(|cell| cell.id).zip(offsets.into_iter().map(line_number)).collect();

    let first_marker = lines.iter().find(|line| starts_cell(line));
    let is_tagged = first_marker.is_some_and(|line| line.text.contains(line::CODE_TAG));
    let mut definitions = (cells.first().filter(|_| !is_tagged))
        .and_then(|first| definitions::read(first, settings.dialect))
        .unwrap_or_default();
    if !definitions.is_empty() {
        let lines_above = first_lines[&cells.remove(0).id] - 1;
        first_lines.extend(
            definitions.iter_mut().filter_map(|definition| {
                Some((definition.id, lines_above + definition.line.take()?))
            }),
        );
    }
    let scale = settings.automatic_scale.then(|| definitions::take_scale(&mut definitions));
    let scale = scale.flatten().unwrap_or(SCALES[0]);
    let original = Original {
        bytes: bytes.to_vec(),
        settings: settings.clone(),
        cells: cells.clone(),
        first_lines,
        quoted,
    };
    Ok(Document { settings, definitions, cells, scale, style, original: Some(Arc::new(original)) })
}

fn first_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, ""))
}

fn starts_cell(line: &Line) -> bool {
    matches!(line.marker(), Some(Marker::Cell(..)))
}

/// Drops the blank lines around a cell. They are separators: blank lines that were typed are
/// quoted.
fn trimmed<'a, 'text>(lines: &'a [Line<'text>]) -> &'a [Line<'text>] {
    let end = lines.iter().rposition(|line| !line.is_blank()).map_or(0, |last| last + 1);
    let start = lines[..end].iter().take_while(|line| line.is_blank()).count();
    &lines[start..end]
}

struct Reader<'a> {
    style: &'a FileStyle,
    dialect: Dialect,
    body: &'a str,
    cells: Vec<Cell>,
    /// Where in `body` each cell's bc, or else its text, starts.
    offsets: Vec<usize>,
    quoted: HashSet<CellId>,
}

impl Reader<'_> {
    /// Reads a cell marker and the lines up to the next one, or the lines before the first marker.
    fn section(&mut self, lines: &[Line]) {
        match lines.first().and_then(Line::marker) {
            Some(Marker::Cell(CellKind::Code, title)) => self.code(title, &lines[1..]),
            Some(Marker::Cell(CellKind::Note, title)) => {
                let length =
                    lines.iter().take_while(|line| line.is_comment || line.is_blank()).count();
                self.note(title, &lines[1..length]);
                // A line that is not a comment ends the note, since bc would run it.
                self.unmarked(&lines[length..]);
            }
            _ => self.unmarked(lines),
        }
    }

    fn marker<'text>(&self, line: &Line<'text>) -> Option<Marker<'text>> {
        match line.marker()? {
            _ if self.style.is_plain => None,
            // In a file without a header this is an ordinary comment, and must not become code.
            Marker::Quoted(_) if self.style.lacks_header => None,
            marker => Some(marker),
        }
    }

    fn code(&mut self, title: &str, lines: &[Line]) {
        let mut cell = Cell::code("");
        let (mut output, mut digest, mut diagnostics) = (Vec::new(), None, Vec::new());
        let (mut text, mut typed): (Vec<Line>, Vec<Line>) = Default::default();
        for line in lines {
            match self.marker(line) {
                _ if self.style.is_typed && line.typed().is_some() => typed.push(*line),
                Some(Marker::Output(line)) => output.push(line.to_owned()),
                Some(Marker::Digest(line)) => digest = Some(line.trim_end().to_owned()),
                Some(Marker::Diagnostic(line)) => diagnostics.push(line.trim_end().to_owned()),
                Some(Marker::Answer(line)) => cell.answers.push(one_line(line)),
                Some(Marker::Plot(plot)) => cell.plots.push(plot),
                Some(Marker::Quoted(_) | Marker::Cell(..)) | None => text.push(*line),
            }
        }
        cell.stored = StoredResults::new(output, digest, diagnostics);
        let bc = self.text(cell.id, &text, |line| line);
        let typed_text = typed.iter().filter_map(Line::typed).collect::<Vec<&str>>().join("\n");
        cell.text = if typed_text.trim().is_empty() { bc.clone() } else { typed_text.into() };
        cell.set_pin(Some(Pin { text: cell.text.clone(), bc }));
        self.push(cell, title, trimmed(&text).first().or(typed.first()));
    }

    fn note(&mut self, title: &str, lines: &[Line]) {
        let mut cell = Cell::note("");
        cell.text = self.text(cell.id, lines, |line| {
            line::after(line, "#").or_else(|| line.strip_prefix('#')).unwrap_or_default()
        });
        self.push(cell, title, trimmed(lines).first());
    }

    /// The text of a cell's lines, without their quoting.
    fn text(&mut self, id: CellId, lines: &[Line], content: fn(&str) -> &str) -> Arc<str> {
        let lines = trimmed(lines);
        if lines.iter().any(|line| matches!(self.marker(line), Some(Marker::Quoted(_)))) {
            self.quoted.insert(id);
        }
        let text = lines.iter().map(|line| match self.marker(line) {
            Some(Marker::Quoted(text)) => text,
            _ => content(line.text),
        });
        text.collect::<Vec<&str>>().join("\n").into()
    }

    fn push(&mut self, mut cell: Cell, title: &str, first_line: Option<&Line>) {
        cell.title = one_line(title);
        self.cells.push(cell);
        self.offsets.push(first_line.map_or(0, |line| line.offset));
    }

    /// Cuts code into cells at the blank lines between its top-level statements.
    fn unmarked(&mut self, lines: &[Line]) {
        let lines = trimmed(lines);
        let starts = self.statement_starts(lines);
        let is_cut = |previous: &Line, next: &Line| {
            previous.is_blank() && !next.is_blank() && starts.binary_search(&next.offset).is_ok()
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

    /// The offsets of the lines at whose start nothing is open, in order. A brace or a quote that is
    /// never closed would take in the rest of the file, so around an error the layout decides where
    /// definitions begin and end.
    fn statement_starts(&self, lines: &[Line]) -> Vec<usize> {
        let (mut starts, mut rest) = (Vec::new(), lines);
        let Some(first) = lines.first() else { return starts };
        for block in blocks(self.source(lines).as_bytes(), self.dialect) {
            let end = first.offset + block.span.end;
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|line| line.offset < end));
            if block.error.is_none() {
                starts.push(first.offset + block.span.start);
                continue;
            }
            for part in self.parts_by_layout(own) {
                let within = block_starts(self.source(part).as_bytes(), self.dialect);
                starts.extend(within.into_iter().map(|start| part[0].offset + start));
            }
        }
        starts
    }

    /// Cuts before each paragraph that opens a definition, and after each that ends in an unindented
    /// `}`.
    fn parts_by_layout<'b, 'text>(&self, lines: &'b [Line<'text>]) -> Vec<&'b [Line<'text>]> {
        let (mut parts, mut start, mut end) = (Vec::new(), 0, 0);
        let mut has_closed = false;
        for paragraph in lines.chunk_by(|previous, next| !previous.is_blank() || next.is_blank()) {
            if end > start && (has_closed || self.opens_definition(paragraph)) {
                parts.push(&lines[start..end]);
                start = end;
            }
            end += paragraph.len();
            has_closed = trimmed(paragraph).last().is_some_and(|line| line.text.trim_end() == "}");
        }
        parts.extend(Some(&lines[start..]).filter(|part| !part.is_empty()));
        parts
    }

    fn opens_definition(&self, paragraph: &[Line]) -> bool {
        opening_definition(self.source(paragraph), self.dialect).is_some()
    }

    /// Whether a paragraph is only comments, and the next opens with a definition.
    fn describes(&self, paragraph: &[Line], next: &[Line]) -> bool {
        let next = self.source(next);
        code(self.source(paragraph), self.dialect).next().is_none()
            && opening_definition(next, self.dialect).is_some_and(|at| next[..at].trim().is_empty())
    }

    fn source(&self, lines: &[Line]) -> &str {
        match (lines.first(), lines.last()) {
            (Some(first), Some(last)) => &self.body[first.offset..last.offset + last.text.len()],
            _ => "",
        }
    }
}
