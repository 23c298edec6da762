//! A folded cell: the line that stands for its text, and what is said below that line.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::context::Context;
use super::row::Row;
use super::table::FittedTable;
use crate::notebook::{CellView, Totals, totals_table};
use crate::tui::state::Fold;
use crate::tui::text;
use crate::tui::text::wrap::{spans_width, wrap_spans};

const INDENT: &str = "  ";

/// The first row is the one that opens the cell.
pub fn rows(fold: Fold<'_>, view: CellView<'_>, context: Context<'_>, columns: usize) -> Vec<Row> {
    let (theme, Fold::Data(data)) = (context.theme(), fold);
    let label = Span::styled(text::cut(&data.label(), columns.saturating_sub(2)), theme.comment);
    let mut lines = totals(view, context, columns);
    for remark in data.remarks() {
        let indent = [INDENT.into()];
        lines.extend(wrap_spans(&indent, &indent, &[Span::styled(remark, theme.hint)], columns));
    }
    let folded = Row::Folded(vec![Span::styled("▸ ", theme.muted), label].into());
    std::iter::once(folded).chain(lines.into_iter().map(Row::Line)).collect()
}

/// A table of the totals if all of it fits one way round or the other, and else a list for each array.
fn totals(view: CellView<'_>, context: Context<'_>, columns: usize) -> Vec<Line<'static>> {
    let room = columns.saturating_sub(INDENT.len());
    let table = totals_table(view.totals, context.number_style());
    let mut tables = table.into_iter().flat_map(|table| [table.clone(), table.transposed()]);
    match tables.find_map(|table| FittedTable::whole(table, room)) {
        Some(table) => (0..table.height())
            .map(|row| table.row(row, view.status.is_stale(), context.theme()))
            .map(|spans| std::iter::once(INDENT.into()).chain(spans).collect())
            .collect(),
        None => {
            view.totals.iter().flat_map(|totals| list(totals, view, context, columns)).collect()
        }
    }
}

/// `data[]  count 3  sum 60.5 …`, on as many lines as it takes.
fn list(
    totals: &Totals,
    view: CellView<'_>,
    context: Context<'_>,
    columns: usize,
) -> Vec<Line<'static>> {
    let theme = context.theme();
    let style = if view.status.is_stale() { theme.stale } else { Style::new() };
    let mut lines = vec![Line::from(Span::styled(format!("{INDENT}{}", totals.label()), style))];
    for (label, field) in Totals::LABELS.iter().zip(totals.fields(context.number_style())) {
        let label = Span::styled(format!("  {label} "), theme.muted);
        let room = columns.saturating_sub(INDENT.len() + label.width());
        let entry = [label, Span::styled(text::cut(field.text(), room), style)];
        match lines.last_mut().filter(|line| line.width() + spans_width(&entry) <= columns) {
            Some(line) => line.extend(entry),
            None => lines.push(std::iter::once(INDENT.into()).chain(entry).collect()),
        }
    }
    lines
}
