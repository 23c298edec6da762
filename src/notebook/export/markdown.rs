//! The report as Markdown. Notes are written afresh from their parsed form, with all text escaped,
//! so that nothing in one can open a tag, a fence or a link definition that reaches past it.

use base64::prelude::{BASE64_STANDARD, Engine};
use pulldown_cmark::{Alignment, Event, Tag};
use unicode_width::UnicodeWidthStr;

use super::{Block, Code, Part, Section, note, note_text, results, sections, table};
use crate::notebook::plot::svg;
use crate::notebook::text::{markup, visible};
use crate::notebook::{Cell, CellKind, DataCell, Notebook};

pub fn report(notebook: &Notebook, cells: &[&Cell], code: Code) -> String {
    let mut blocks: Vec<String> = Vec::new();
    for section in sections(notebook, cells, code) {
        match section {
            Section::Sheet(rows) => blocks.push(sheet(&rows)),
            Section::Cell(cell) if cell.kind == CellKind::Note => {
                blocks.push(rewritten(&note_text(notebook, cell)))
            }
            Section::Cell(cell) => code_cell(notebook, cell, code, &mut blocks),
        }
    }
    // Where Markdown is read as text nothing folds, so the definitions go last.
    if let Some(summary) = notebook.portability().summary.as_ref().filter(|_| code == Code::Shown) {
        blocks.push(folded(summary, &fenced("bc", &notebook.portability().text())));
    }
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}

fn code_cell(notebook: &Notebook, cell: &Cell, code: Code, blocks: &mut Vec<String>) {
    let view = notebook.view(cell.id);
    if !cell.title.is_empty() {
        blocks.push(format!("**{}**", escaped(&cell.title)));
    }
    if code == Code::Shown && !cell.text.is_empty() {
        let listing = fenced("bc", &cell.text);
        blocks.push(match DataCell::of(&cell.text) {
            Some(data) => folded(&data.label(), &listing),
            None => listing,
        });
    }
    blocks.extend(results(notebook, cell, code).iter().map(|block| match block {
        Block::Lines(parts) => fenced("text", &parts.iter().map(part).collect::<String>()),
        Block::Table(table) => table::markdown(table, escaped),
    }));
    for chart in view.charts.iter().filter(|_| view.status.is_current()) {
        match chart {
            Ok(chart) => {
                let image = BASE64_STANDARD.encode(svg::draw(chart));
                blocks.push(format!(
                    "![{}](data:image/svg+xml;base64,{image})",
                    escaped(&chart.title)
                ));
                blocks.extend(chart.remark.as_deref().map(escaped));
            }
            Err(cause) => blocks.push(escaped(cause)),
        }
    }
}

/// Each text, and its result in a column at the right.
fn sheet(rows: &[(&str, Vec<Part>)]) -> String {
    let rows = rows.iter().map(|(text, parts)| (visible(text), parts.iter().map(part).collect()));
    let rows: Vec<(_, String)> = rows.collect();
    let widths = rows.iter().map(|(text, result)| (text.width(), result.width()));
    let (left, right) = widths.fold((0, 0), |most, row| (row.0.max(most.0), row.1.max(most.1)));
    let lines = rows.iter().map(|(text, result)| {
        format!("{text}{}{result}\n", " ".repeat(left + 4 + right - text.width() - result.width()))
    });
    fenced("text", &lines.collect::<String>())
}

fn part(part: &Part) -> String {
    match part {
        Part::Text(text) => (*text).to_owned(),
        Part::Number(shown) => format!("{}{shown}", shown.mark()),
        Part::Beside(text) | Part::Answer(text) | Part::Problem(text) | Part::Remark(text) => {
            text.clone()
        }
        Part::LineEnd => "\n".to_owned(),
    }
}

/// One line, which opens to show `content`.
fn folded(label: &str, content: &str) -> String {
    format!("<details>\n<summary>{}</summary>\n\n{content}\n\n</details>", markup(label))
}

/// A run of at least `at_least` backticks that is longer than any in the text.
fn backticks(text: &str, at_least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(at_least.max(longest + 1))
}

fn fenced(language: &str, text: &str) -> String {
    let fence = backticks(text, 3);
    format!("{fence}{language}\n{}\n{fence}", visible(text.strip_suffix('\n').unwrap_or(text)))
}

/// Escapes text so that it is literal anywhere in a line, including at its start.
fn escaped(text: &str) -> String {
    let mut markdown = String::new();
    // After only spaces and digits, punctuation could start a list or underline a heading.
    let mut could_start_block = true;
    let text = visible(text);
    for (offset, character) in text.char_indices() {
        // The sign or the point of a number cannot.
        let is_in_number = || text[offset + 1..].starts_with(|next: char| next.is_ascii_digit());
        match character {
            '<' => markdown.push_str("&lt;"),
            '&' => markdown.push_str("&amp;"),
            '\n' | '\t' => markdown.push(' '),
            '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '|' | '~' | '>' => {
                markdown.extend(['\\', character])
            }
            '-' | '+' | '=' | '.' | ')' | ':' if could_start_block && !is_in_number() => {
                markdown.extend(['\\', character])
            }
            _ => markdown.push(character),
        }
        could_start_block &= character.is_ascii_digit() || character.is_ascii_whitespace();
    }
    markdown
}

/// Escapes a URL so that nothing in it can end the link or be read as an entity.
fn address(url: &str) -> String {
    url.bytes()
        .map(|byte| match byte {
            b'&' => "&amp;".to_owned(),
            _ if byte.is_ascii_alphanumeric() || b"-._~:/?#@!$+,;=%".contains(&byte) => {
                char::from(byte).to_string()
            }
            _ => format!("%{byte:02X}"),
        })
        .collect()
}

/// An element of a note whose content is still being gathered.
struct Open {
    /// `None` for the note itself.
    tag: Option<Tag<'static>>,
    /// Finished blocks, list items, rows or table cells.
    blocks: Vec<String>,
    /// The text since the last finished block.
    inline: String,
}

impl Open {
    fn new(tag: Option<Tag<'static>>) -> Self {
        Self { tag, blocks: Vec::new(), inline: String::new() }
    }

    fn end_text(&mut self) {
        let lines: Vec<&str> =
            self.inline.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        if !lines.is_empty() {
            self.blocks.push(lines.join("\n"));
        }
        self.inline.clear();
    }

    fn push_block(&mut self, block: String) {
        self.end_text();
        self.blocks.push(block);
    }

    fn push_inline(&mut self, markdown: &str) {
        // Keep two code spans from merging, and keep `!` before a link from making it an image.
        match (self.inline.chars().last(), markdown.chars().next()) {
            (Some('`'), Some('`')) => self.inline.push(' '),
            (Some('!'), Some('[')) => self.inline.insert(self.inline.len() - 1, '\\'),
            _ => {}
        }
        self.inline.push_str(markdown);
    }

    fn body(mut self) -> String {
        self.end_text();
        self.blocks.retain(|block| !block.is_empty());
        self.blocks.join("\n\n")
    }

    fn close_into(mut self, parent: &mut Self) {
        let one_line =
            |inline: &str| inline.replace("\\\n", " ").replace('\n', " ").trim().to_owned();
        match self.tag.take() {
            Some(Tag::Emphasis) => parent.push_inline(&format!("*{}*", self.inline)),
            Some(Tag::Strong) => parent.push_inline(&format!("**{}**", self.inline)),
            // Three tildes would start a fence.
            Some(Tag::Strikethrough) if self.inline.starts_with('~') || self.inline.is_empty() => {
                parent.push_inline(&self.inline);
            }
            Some(Tag::Strikethrough) => parent.push_inline(&format!("~~{}~~", self.inline)),
            Some(Tag::Link { dest_url, .. }) => {
                parent.push_inline(&format!("[{}]({})", self.inline, address(&dest_url)))
            }
            Some(Tag::Heading { level, .. }) => {
                parent.push_block(format!(
                    "{} {}",
                    "#".repeat(level as usize),
                    one_line(&self.inline)
                ));
            }
            Some(Tag::CodeBlock(_)) => parent.push_block(fenced("", &self.inline)),
            Some(Tag::BlockQuote(_)) => parent.push_block(indented("> ", "> ", &self.body())),
            Some(Tag::List(first)) => {
                // A nested list follows its item's text directly where Markdown allows that,
                // because a blank line would make the outer list loose.
                let can_follow_text = first.is_none_or(|first| first == 1)
                    && self.blocks.first().is_some_and(|item| !item.is_empty());
                parent.end_text();
                match parent.blocks.as_mut_slice() {
                    [text] if can_follow_text && parent.tag == Some(Tag::Item) => {
                        text.extend(["\n", &list(first, &self.blocks)]);
                    }
                    _ => parent.blocks.push(list(first, &self.blocks)),
                }
            }
            Some(Tag::TableCell) => parent.push_block(one_line(&self.inline)),
            Some(Tag::TableHead | Tag::TableRow) => parent.push_block(row(&self.blocks)),
            Some(Tag::Table(alignments)) => {
                let rules: Vec<String> =
                    alignments.into_iter().map(|alignment| rule(alignment).to_owned()).collect();
                self.blocks.insert(self.blocks.len().min(1), row(&rules));
                parent.push_block(self.blocks.join("\n"));
            }
            _ => parent.push_block(self.body()),
        }
    }
}

fn rewritten(source: &str) -> String {
    /// Deeper notes are shown as source, because each level is copied into the one around it.
    const DEPTH_LIMIT: usize = 32;
    let (mut current, mut outer) = (Open::new(None), Vec::<Open>::new());
    for event in note::events(source) {
        match event {
            Event::Start(_) if outer.len() == DEPTH_LIMIT => return fenced("", source),
            Event::Start(tag) => outer.push(std::mem::replace(&mut current, Open::new(Some(tag)))),
            Event::End(_) => {
                let Some(parent) = outer.pop() else { break };
                std::mem::replace(&mut current, parent).close_into(&mut current);
            }
            Event::Text(text) if matches!(current.tag, Some(Tag::CodeBlock(_))) => {
                current.inline.push_str(&text)
            }
            Event::Text(text) => current.push_inline(&escaped(&text)),
            Event::Code(text) if !fits_code_span(&text, &outer) => {
                current.push_inline(&escaped(&text))
            }
            Event::Code(text) => {
                let (ticks, padding) =
                    (backticks(&text, 1), if text.contains('`') { " " } else { "" });
                current.push_inline(&format!("{ticks}{padding}{text}{padding}{ticks}"));
            }
            Event::SoftBreak => current.inline.push('\n'),
            Event::HardBreak => current.inline.push_str("\\\n"),
            Event::Rule => current.push_block("***".into()),
            _ => {}
        }
    }
    current.body()
}

/// Whether the text is safe in a code span. Nothing can be escaped there, and some renderers miss
/// the opening backtick after math or a bare link. So the text must not look like a tag or a link.
fn fits_code_span(text: &str, outer: &[Open]) -> bool {
    let opens_tag = |rest: &str| !rest.is_empty() && !rest.starts_with([' ', '=']);
    let is_in_table = outer.iter().any(|open| matches!(open.tag, Some(Tag::Table(_))));
    let is_markup = text.split('<').skip(1).any(opens_tag) || text.contains("](");
    // In a table, a bar ends the cell even inside a code span.
    !(is_markup || is_in_table && text.contains('|'))
}

fn indented(first: &str, rest: &str, text: &str) -> String {
    let prefixes = std::iter::once(first).chain(std::iter::repeat(rest));
    let line = |(prefix, line): (&str, &str)| {
        if line.is_empty() { prefix.trim_end().to_owned() } else { [prefix, line].concat() }
    };
    prefixes.zip(text.split('\n')).map(line).collect::<Vec<String>>().join("\n")
}

fn list(first: Option<u64>, items: &[String]) -> String {
    /// A longer number is not read as a list marker.
    const LARGEST_NUMBER: u64 = 999_999_999;
    let item = |(index, text): (u64, &String)| {
        let marker =
            first.map_or("- ".into(), |first| format!("{}. ", (first + index).min(LARGEST_NUMBER)));
        indented(&marker, &" ".repeat(marker.len()), text)
    };
    (0..).zip(items).map(item).collect::<Vec<String>>().join("\n")
}

fn row(cells: &[String]) -> String {
    format!("| {} |", cells.join(" | "))
}

fn rule(alignment: Alignment) -> &'static str {
    match alignment {
        Alignment::None => "---",
        Alignment::Left => ":--",
        Alignment::Center => ":-:",
        Alignment::Right => "--:",
    }
}
