//! The column of results at the right of a cell's text: the numbers that it printed, the values
//! that it assigned, the live result, and remarks on those.

use ratatui::text::{Line, Span};

use super::row::Row;
use crate::tui::text::wrap::{spans_width, wrap_spans};

/// The column ends here if the screen is wider, so that a result stays near its text.
const EDGE: usize = 66;
/// The least room between a text and its result, and between two entries on a row.
const GAP: usize = 2;

/// One thing in the column, on one line.
pub type Entry = Vec<Span<'static>>;

pub struct Margin {
    columns: usize,
    /// What stands beside each row of the text that has anything, from the top.
    beside: Vec<(usize, Entry)>,
    /// What had no room there.
    pub under: Vec<Row>,
}

impl Margin {
    pub fn new(columns: usize) -> Self {
        Self { columns, beside: Vec::new(), under: Vec::new() }
    }

    pub fn beside(&self, row: usize) -> &[Span<'static>] {
        let found = self.beside.binary_search_by_key(&row, |(row, _)| *row);
        found.map_or(&[], |index| &self.beside[index].1)
    }

    /// The columns that are left for one more entry on a row whose text takes `used`.
    pub fn room(&self, row: usize, used: usize) -> usize {
        let taken = spans_width(self.beside(row));
        self.columns.saturating_sub(used + GAP + if taken > 0 { taken + GAP } else { 0 })
    }

    /// The column at which the entries of that row end.
    pub fn edge(&self, row: usize, used: usize) -> usize {
        self.columns.min(EDGE.max(used + GAP + spans_width(self.beside(row))))
    }

    /// Puts `entry` to the left of what the row has, or else under the text.
    pub fn add(&mut self, row: usize, used: usize, mut entry: Entry) {
        if spans_width(&entry) > self.room(row, used) {
            return self.add_under(entry);
        }
        match self.beside.binary_search_by_key(&row, |(row, _)| *row) {
            Ok(index) => {
                entry.push(" ".repeat(GAP).into());
                self.beside[index].1.splice(0..0, entry);
            }
            Err(index) => self.beside.insert(index, (row, entry)),
        }
    }

    pub fn add_under(&mut self, entry: Entry) {
        let gap = " ".repeat(self.columns.min(EDGE).saturating_sub(spans_width(&entry)));
        let lines: Vec<Line<'static>> = wrap_spans(&[gap.into()], &[], &entry, self.columns);
        self.under.extend(lines.into_iter().map(Row::Line));
    }
}
