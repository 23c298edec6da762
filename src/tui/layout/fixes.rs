//! The bc that the notebook proposes for a cell: its fixes, and the translation of its text.

use bcnb_engine::Diagnostic;
use ratatui::text::{Line, Span};

use super::context::Context;
use crate::notebook::{CellId, Remedy};
use crate::tui::input::action::{Action, Edit, RunAction};
use crate::tui::state::Focus;
use crate::tui::text;

/// A row for each of the diagnostic's fixes, with the key that applies it if one does just now.
pub fn rows(
    diagnostic: &Diagnostic,
    cell: CellId,
    context: Context<'_>,
    columns: usize,
) -> Vec<Line<'static>> {
    let (editor, theme) = (context.editor, context.theme());
    let is_in_reach = editor.nearest_code_cell().id == cell
        && context
            .notebook()
            .fixable(cell)
            .is_some_and(|fixable| std::ptr::eq(fixable, diagnostic));
    let is_below = matches!(context.focus, Focus::Text(_)) && editor.is_in_empty_code();
    let keeps_text = |number: usize| {
        let remedy = context.notebook().remedy(diagnostic, number);
        matches!(remedy, Some((_, Remedy::TakeText | Remedy::Answer(_))))
    };
    let row = |(number, summary): (usize, &str)| {
        let action = match (is_below, number) {
            (true, 0) => Action::Complete,
            (true, _) => Action::Edit(Edit::Dedent),
            (false, _) => Action::Run(RunAction::ApplyFix(number)),
        };
        let key = context.keymap().label(action, context.focus.mode()).filter(|_| is_in_reach);
        let verb = match (&key, number) {
            (Some(_), _) if keeps_text(number) => " reads it as ",
            (Some(_), _) => " writes ",
            (None, 0) => "write ",
            (None, _) => "or ",
        };
        let key = key.unwrap_or_default();
        let room = columns.saturating_sub(2 + text::width(&key) + verb.len());
        let summary = text::cut(summary, room);
        Line::from(vec![
            "  ".into(),
            Span::styled(key, theme.key),
            Span::styled(verb, theme.hint),
            summary.into(),
        ])
    };
    diagnostic.fixes.iter().map(|fix| &*fix.summary).enumerate().map(row).collect()
}

/// The row under a cell that is typed in everyday notation.
pub fn bc(bc: &str, context: Context<'_>, columns: usize) -> Line<'static> {
    Line::styled(
        text::cut(&format!("bc: {}", text::one_line(bc)), columns),
        context.theme().preview,
    )
}
