//! The definitions cell: `# %% [definitions]`, with a line that names each library before its part.

use bcnb_engine::unstable::analysis::{Analysis, Item, Name, first_comment_end, last_comments};
use bcnb_engine::{Diagnostic, Dialect};

use super::line::{DEFINITIONS, after};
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
    for item in Analysis::of_bc(text, dialect).items {
        let statement = match item {
            Item::Statement(statement) => statement,
            Item::Fault(fault) => {
                end = fault.lines.end;
                split.errors.push(*fault.error);
                continue;
            }
        };
        let span = &statement.span;
        // The statement's own comments come after any line that names an origin.
        let mut own = end;
        for gap_line in text[end..span.start].split_inclusive('\n') {
            end += gap_line.len();
            if let Some(named) = parse_origin(gap_line) {
                (origin, own) = (named, end);
            }
        }
        let starts_line = own == 0 || text[..own].ends_with('\n');
        let start = span.start - last_comments(&text[own..span.start], starts_line, dialect).len();
        end = span.end + first_comment_end(&text[span.end..], dialect);
        let calls = statement.reads().any(Name::is_function);
        if statement.defines().is_none() && statement.writes().next().is_none() && !calls {
            split.idle_statements += 1;
            continue;
        }
        line += text[counted..start].matches('\n').count();
        counted = start;
        let definition = Definition::new(origin.clone(), &text[start..end]);
        split.definitions.push(Definition { line: Some(line), ..definition });
    }
    split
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

/// Removes the last `scale = N` of the notebook's own, and gives N.
pub fn take_scale(definitions: &mut Vec<Definition>) -> Option<u32> {
    let (index, scale) = definitions.iter().enumerate().rev().find_map(|(index, definition)| {
        let scale = definition.text.strip_prefix("scale = ")?.parse().ok()?;
        (definition.origin == Origin::Notebook).then_some((index, scale))
    })?;
    definitions.remove(index);
    Some(scale)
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
