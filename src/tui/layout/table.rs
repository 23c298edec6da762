//! Fits a table to the screen: a row for each of its rows, with the numbers aligned on the point.

use ratatui::style::Style;
use ratatui::text::Span;

use crate::notebook::{Column, Field, Table};
use crate::tui::settings::Theme;
use crate::tui::text;

const GAP: &str = "  ";
/// A table that is too wide loses places down to this many, and then columns.
const FEWEST_PLACES: usize = 2;
const MOST_PLACES_WHEN_CUT: usize = 20;

pub struct FittedTable {
    table: Table,
    /// The columns that there is room for.
    columns: Vec<Column>,
    pub hidden_columns: usize,
}

impl FittedTable {
    /// `None` if there is no room for two columns.
    pub fn new(mut table: Table, room: usize) -> Option<Self> {
        let mut columns = table.columns(text::width);
        for places in (FEWEST_PLACES..=MOST_PLACES_WHEN_CUT).rev() {
            if total_width(&columns) <= room {
                break;
            }
            table.cut_fractions(places);
            columns = table.columns(text::width);
        }
        let fitting =
            (1..=columns.len()).take_while(|&count| total_width(&columns[..count]) <= room);
        let shown = fitting.last().filter(|&count| count > 1)?;
        let hidden_columns = columns.split_off(shown).len();
        Some(Self { table, columns, hidden_columns })
    }

    /// `None` unless there is room for every digit.
    pub fn whole(table: Table, room: usize) -> Option<Self> {
        let columns = table.columns(text::width);
        (total_width(&columns) <= room).then_some(Self { table, columns, hidden_columns: 0 })
    }

    pub fn height(&self) -> usize {
        self.table.rows().len()
    }

    /// The fields of a row that are shown.
    pub fn fields(&self, row: usize) -> &[Field] {
        self.table.rows()[row].get(..self.columns.len()).unwrap_or_default()
    }

    pub fn row(&self, row: usize, is_stale: bool, theme: &Theme) -> Vec<Span<'static>> {
        if self.fields(row).is_empty() {
            return vec![Span::styled("─".repeat(total_width(&self.columns)), theme.border)];
        }
        let style = match self.table.header() {
            _ if is_stale => theme.stale,
            Some(header) if header == row => theme.heading,
            _ => Style::new(),
        };
        let mut spans = Vec::new();
        for (field, column) in self.fields(row).iter().zip(&self.columns) {
            let (before, after) = column.padding(field, text::width);
            let gap = if spans.is_empty() { "" } else { GAP };
            let [head, doubted, tail] = field.around_doubt();
            spans.extend([
                Span::styled(format!("{gap}{:before$}{head}", ""), style),
                Span::styled(doubted.to_owned(), theme.doubt),
                Span::styled(format!("{tail}{:after$}", ""), style),
            ]);
        }
        spans
    }
}

fn total_width(columns: &[Column]) -> usize {
    columns.iter().map(|column| column.width + GAP.len()).sum::<usize>().saturating_sub(GAP.len())
}
