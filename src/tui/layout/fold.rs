//! A folded cell: the line that stands for its text, and what is said below that line.

use ratatui::text::Span;

use super::context::Context;
use super::row::Row;
use crate::tui::state::Fold;
use crate::tui::text::{self, wrap::wrap_spans};

/// The first row is the one that opens the cell.
pub fn rows(fold: Fold<'_>, context: Context<'_>, columns: usize) -> Vec<Row> {
    let theme = context.theme();
    let (label, remarks) = match fold {
        Fold::Data(data) => {
            let arrays: Vec<String> = data.arrays().map(|name| format!("{name}[]")).collect();
            (format!("pasted data: {}", arrays.join(", ")), data.remarks())
        }
    };
    let label = Span::styled(text::cut(&label, columns.saturating_sub(2)), theme.comment);
    let mut rows = vec![Row::Folded(vec![Span::styled("▸ ", theme.muted), label].into())];
    let indent = [Span::raw("  ")];
    for remark in remarks {
        let remark = [Span::styled(remark, theme.hint)];
        rows.extend(wrap_spans(&indent, &indent, &remark, columns).into_iter().map(Row::Line));
    }
    rows
}
