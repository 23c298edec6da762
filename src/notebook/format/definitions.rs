//! The definitions cell: `# %% [definitions]`, with a line that names each library before its part.

use bcnb_engine::{Diagnostic, Dialect, TokenKind, tokens};

use super::line::{DEFINITIONS, after};
use crate::notebook::analysis::{Item, NameKind, items};
use crate::notebook::document::{Definition, Origin};
use crate::notebook::{Cell, CellKind, StoredResults};

const BUILT_IN: &str = "#~ built in";
const LIBRARY: &str = "#~ from";
const NOTEBOOK: &str = "#~ this notebook's own";

/// A text as definitions.
#[derive(Default)]
pub struct Split {
    /// Each with its line in the text.
    pub definitions: Vec<Definition>,
    pub errors: Vec<Diagnostic>,
    /// How many statements were left out because they assign and call nothing.
    pub idle_statements: usize,
}

/// Cuts a text into definitions. They have this origin until a line of the text names another.
pub fn split(text: &str, mut origin: Origin, dialect: Dialect) -> Split {
    let mut split = Split::default();
    let (mut end, mut counted, mut line) = (0, 0, 1);
    items(text, dialect, |item| match item {
        Item::Faulty { lines, error } => {
            end = lines.end;
            split.errors.push(error.clone());
        }
        Item::Statement(statement) => {
            let span = statement.span();
            let gap = &text[end..span.start];
            if let Some(named) = gap.lines().rev().find_map(parse_origin) {
                origin = named;
            }
            let start = end + comment_start(gap, end == 0 || text[..end].ends_with('\n'), dialect);
            end = span.end + trailing_comment_length(&text[span.end..], dialect);
            let calls = || statement.reads().any(|name| name.kind == NameKind::Function);
            if statement.defines().is_none() && statement.writes().next().is_none() && !calls() {
                split.idle_statements += 1;
                return;
            }
            line += text[counted..start].matches('\n').count();
            counted = start;
            let definition = Definition::new(origin.clone(), &text[start..end]);
            split.definitions.push(Definition { line: Some(line), ..definition });
        }
    });
    split
}

/// The offset in `gap` of the comments directly above a statement, with no blank line between.
fn comment_start(gap: &str, starts_line: bool, dialect: Dialect) -> usize {
    let (mut start, mut is_line_empty, mut has_line_started) = (None, true, starts_line);
    for token in tokens(gap.as_bytes(), dialect) {
        match token.kind {
            TokenKind::Newline => {
                start = start.filter(|_| !is_line_empty);
                has_line_started = true;
            }
            TokenKind::LineComment | TokenKind::BlockComment
                if has_line_started && parse_origin(&gap[token.span.clone()]).is_none() =>
            {
                start.get_or_insert(token.span.start);
            }
            _ => start = None,
        }
        is_line_empty = token.kind == TokenKind::Newline;
    }
    start.unwrap_or(gap.len())
}

/// The length of the comment that `rest` starts with, if that is on the same line.
fn trailing_comment_length(rest: &str, dialect: Dialect) -> usize {
    let first = tokens(rest.as_bytes(), dialect).next();
    first
        .filter(|token| matches!(token.kind, TokenKind::LineComment | TokenKind::BlockComment))
        .map_or(0, |token| token.span.end)
}

fn parse_origin(line: &str) -> Option<Origin> {
    match line.trim_end() {
        BUILT_IN => Some(Origin::BuiltIn),
        NOTEBOOK => Some(Origin::Notebook),
        line => after(line, LIBRARY).map(|name| Origin::Library(name.into())),
    }
}

/// The definitions of a file's first cell, each with its line in the cell. A cell that holds
/// anything else, or has results, gives `None`: it stays an ordinary cell, where that can be seen.
pub fn read(cell: &Cell, dialect: Dialect) -> Option<Vec<Definition>> {
    let is_bare =
        cell.answers.is_empty() && cell.plots.is_empty() && cell.stored == StoredResults::default();
    if cell.kind != CellKind::Code || cell.title != DEFINITIONS || !is_bare {
        return None;
    }
    let Split { definitions, errors, idle_statements } =
        split(&cell.text, Origin::Notebook, dialect);
    (errors.is_empty() && idle_statements == 0 && !definitions.is_empty()).then_some(definitions)
}

/// The text of the cell that holds these definitions.
pub fn cell_text(definitions: &[Definition]) -> String {
    let parts = definitions.chunk_by(|one, next| one.origin == next.origin).map(|part| {
        let mut text = match &part[0].origin {
            Origin::BuiltIn => BUILT_IN.to_owned(),
            Origin::Library(name) => format!("{LIBRARY} {name}"),
            Origin::Notebook => NOTEBOOK.to_owned(),
        };
        text.extend(part.iter().flat_map(|definition| ["\n", &definition.text]));
        text
    });
    parts.collect::<Vec<String>>().join("\n\n")
}
