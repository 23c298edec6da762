//! Lays out the values that a cell assigned: beside their lines, or else under the text.

use ratatui::text::{Line, Span};

use super::context::Context;
use super::row::Row;
use crate::notebook::Assignment;
use crate::tui::text::wrap::Wrapped;
use crate::tui::text::{self, number};

/// A value is cut to the room that there is, but that must be at least `LEAST_COLUMNS`.
const LEAST_COLUMNS: usize = 9;
const MOST_COLUMNS: usize = 16;

#[derive(Default)]
pub struct AssignedValues {
    /// Each with the row of the text that it is beside, from the top.
    pub beside: Vec<(usize, Span<'static>)>,
    pub under: Vec<Row>,
}

/// `taken` is a row of the text that has something beside it already.
pub fn lay_out(
    assignments: &[Assignment],
    source: &Wrapped<'_>,
    taken: Option<usize>,
    context: Context<'_>,
    columns: usize,
) -> AssignedValues {
    let (style, quiet) = (context.number_style(), context.theme().muted);
    let row_of = |found: &Assignment| source.rows.partition_point(|row| row.end < found.end);
    let value = |found: &Assignment, room: usize| {
        let brief = number::brief_number(&found.value, room, style);
        brief.strip_prefix('≈').map_or_else(|| format!("→ {brief}"), |rest| format!("≈ {rest}"))
    };
    let named = |found: &Assignment| {
        format!("{} {}", &source.text[found.name.clone()], value(found, MOST_COLUMNS))
    };
    let mut values = AssignedValues::default();
    for group in assignments.chunk_by(|one, other| row_of(one) == row_of(other)) {
        let row = row_of(&group[0]);
        let Some(line) = source.rows.get(row).map(|range| &source.text[range.clone()]) else {
            continue;
        };
        let room = columns.saturating_sub(text::width(line) + 2);
        let label = match group {
            // The name is left out if the line has one statement.
            [only] if !line.trim_end_matches(';').contains(';') => {
                value(only, room.saturating_sub(2).clamp(LEAST_COLUMNS, MOST_COLUMNS))
            }
            _ => group.iter().map(named).collect::<Vec<_>>().join("  "),
        };
        if text::width(&label) <= room && taken != Some(row) {
            values.beside.push((row, Span::styled(label, quiet)));
        } else {
            let line = |found| Line::styled(text::cut(&named(found), columns), quiet);
            values.under.extend(group.iter().map(line).map(Row::Line));
        }
    }
    values
}
