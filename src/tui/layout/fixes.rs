//! The bc under a cell: what its typed text stands for, and the fixes that are offered.

use std::collections::HashSet;

use bcnb_engine::Diagnostic;
use ratatui::text::{Line, Span};

use super::context::Context;
use crate::notebook::{CellId, Offer, Remedy};
use crate::tui::input::action::{Action, Edit, RunAction, Setting};
use crate::tui::state::Focus;
use crate::tui::text::wrap::wrap_spans;
use crate::tui::text::{self, count};

const MOST_ROWS_OF_BC: usize = 12;

/// The key that applies the cell's fix of this number, if the cell is within its reach.
fn key(number: usize, cell: CellId, context: Context<'_>) -> Option<String> {
    let tab_fixes = matches!(context.focus, Focus::Text(_)) && context.editor.tab_applies_fixes();
    let action = match (tab_fixes, number) {
        (true, 0) => Action::Complete,
        (true, _) => Action::Edit(Edit::Dedent),
        (false, _) => Action::Run(RunAction::ApplyFix(number)),
    };
    context
        .keymap()
        .label(action, context.focus.mode())
        .filter(|_| context.editor.nearest_code_cell().id == cell)
}

/// The row for what the notebook can do about a number that is not proved.
pub fn offer(offer: Offer, cell: CellId, context: Context<'_>, columns: usize) -> Line<'static> {
    let (command, outcome) = match offer {
        Offer::AutomaticScale => {
            (Action::Set(Setting::AutomaticScale), "lets the notebook choose the scale")
        }
        Offer::FullCheck => {
            (Action::Run(RunAction::CheckFully), "checks it however long that takes")
        }
        Offer::StopCheck => (Action::Run(RunAction::Interrupt), "stops the check"),
    };
    let is_next = offer != Offer::StopCheck && context.notebook().fixable(cell).is_none();
    let key = key(0, cell, context).filter(|_| is_next);
    let key = key.unwrap_or_else(|| context.keymap().key_or_palette(command));
    let outcome = text::cut(outcome, columns.saturating_sub(text::width(&key) + 3));
    let theme = context.theme();
    Line::from(vec![
        "  ".into(),
        Span::styled(key, theme.key),
        Span::styled(format!(" {outcome}"), theme.hint),
    ])
}

/// A row for each of the diagnostic's fixes, with the key that applies it if one does just now.
pub fn rows(
    diagnostic: &Diagnostic,
    cell: CellId,
    context: Context<'_>,
    columns: usize,
) -> Vec<Line<'static>> {
    let theme = context.theme();
    let is_next =
        context.notebook().fixable(cell).is_some_and(|next| std::ptr::eq(next, diagnostic));
    let keeps_text = |number: usize| {
        let remedy = context.notebook().remedy(diagnostic, number);
        matches!(remedy, Some((_, Remedy::TakeText | Remedy::Answer(_))))
    };
    let row = |(number, summary): (usize, &str)| {
        let key = key(number, cell, context).filter(|_| is_next);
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

/// The lines of `bc` that were not typed as they are.
pub fn bc(bc: &str, typed: &str, context: Context<'_>, columns: usize) -> Vec<Line<'static>> {
    let typed: HashSet<&str> = typed.lines().collect();
    let mut made = bc.lines().filter(|line| !typed.contains(line)).map(str::trim);
    let muted = |text: &str| Span::styled(text.to_owned(), context.theme().muted);
    let mut rows = Vec::new();
    while let Some(line) = made.next() {
        let label = [muted(if rows.is_empty() { "bc: " } else { "    " })];
        let line = [muted(&text::cut(line, 2 * columns))];
        rows.extend(wrap_spans(&label, &["      ".into()], &line, columns));
        if rows.len() >= MOST_ROWS_OF_BC {
            let more = Some(made.by_ref().count()).filter(|&more| more > 0);
            rows.extend(
                more.map(|more| muted(&format!("    … {}", count(more, "more line"))).into()),
            );
        }
    }
    rows
}
