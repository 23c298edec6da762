//! A cell's errors, warnings and hints: underlined in its text, and told beneath with their calls and cure.

use std::ops::Range;

use bcnb_engine::{Diagnostic, DiagnosticKind, Location, Severity};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use crate::notebook::{Cell, CellId, CellView, Status};
use crate::tui::app::App;
use crate::tui::code::highlight::Mark;
use crate::tui::input::action::{Action, Setting};
use crate::tui::settings::Theme;
use crate::tui::text::wrap::wrap_spans;
use crate::tui::text::{self, count};

const MOST_DIAGNOSTICS: usize = 6;
const MOST_CALLS: usize = 4;

/// Where it happened if that is in this cell, and the call in this cell that led there.
pub fn underlines(cell: &Cell, view: CellView<'_>, theme: &Theme) -> Vec<Mark> {
    // The spans are in the text that ran.
    let diagnostics = if view.status == Status::Edited { &[] } else { view.diagnostics };
    let mut marks = Vec::new();
    for diagnostic in diagnostics.iter().take(MOST_DIAGNOSTICS) {
        let style = match diagnostic.severity {
            Severity::Error => theme.error_span,
            Severity::Warning => Style::new().add_modifier(Modifier::UNDERLINED),
            _ => continue,
        };
        let places =
            [Some(&diagnostic.location), diagnostic.calls.last().map(|call| &call.location)];
        let here = places
            .into_iter()
            .flatten()
            .filter(|location| CellId::from(location.source) == cell.id);
        marks.extend(here.map(|location| (visible(&cell.text, location.span.clone()), style)));
    }
    marks
}

/// A span of nothing but a line's end cannot be underlined, so the character before it is.
fn visible(text: &str, span: Range<usize>) -> Range<usize> {
    if text.get(span.clone()).is_some_and(|spanned| !spanned.trim().is_empty()) {
        return span;
    }
    let before = text.get(..span.start).unwrap_or(text).trim_end();
    before.char_indices().next_back().map_or(0, |(offset, _)| offset)..before.len()
}

pub fn lines(cell: &Cell, view: CellView<'_>, app: &App, columns: usize) -> Vec<Line<'static>> {
    let theme = &app.preferences.theme;
    let unless_stale = |style: Style| {
        if view.status.is_stale() { theme.stale } else { style }
    };
    let (detail, indent) = (unless_stale(theme.hint), [Span::raw("  ")]);
    let mut lines = Vec::new();
    for diagnostic in view
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.kind != DiagnosticKind::Interrupted)
        .take(MOST_DIAGNOSTICS)
    {
        let (sign, sign_style, style) = match diagnostic.severity {
            Severity::Error => ("✗ ", theme.error, theme.error),
            Severity::Warning => ("! ", theme.warning, Style::new()),
            _ => ("› ", theme.warning, theme.hint),
        };
        let mut cause = vec![Span::styled(text::cut(&diagnostic.cause, 400), unless_stale(style))];
        let mut cure = cure(diagnostic, app);
        if diagnostic.severity == Severity::Hint {
            cause.extend(cure.take().map(|cure| Span::styled(format!("; {cure}"), detail)));
        } else if diagnostic.calls.is_empty()
            && cell.text.contains('\n')
            && diagnostic.location.line > 0
        {
            cause.push(Span::styled(format!("  line {}", diagnostic.location.line), theme.muted));
        }
        lines.extend(wrap_spans(
            &[Span::styled(sign, unless_stale(sign_style))],
            &indent,
            &cause,
            columns,
        ));
        if diagnostic.severity != Severity::Hint {
            lines.extend(
                calls(diagnostic, app).iter().map(|call| {
                    Line::styled(text::cut(&format!("  {call}"), columns), theme.muted)
                }),
            );
        }
        lines.extend(
            cure.map(|cure| wrap_spans(&indent, &indent, &[Span::styled(cure, detail)], columns))
                .unwrap_or_default(),
        );
    }
    if let Some(more) =
        view.diagnostics.len().checked_sub(MOST_DIAGNOSTICS).filter(|&more| more > 0)
    {
        lines.push(Line::styled(format!("… {}", count(more, "more message")), theme.muted));
    }
    lines
}

fn cure(diagnostic: &Diagnostic, app: &App) -> Option<String> {
    if diagnostic.kind == DiagnosticKind::MissingLibrary {
        return Some(format!(
            "{} turns the math library on",
            app.keymap().route(Action::Set(Setting::MathLibrary))
        ));
    }
    diagnostic.hint.clone()
}

/// One line for each function under way, innermost first, with the line that it had reached.
fn calls(diagnostic: &Diagnostic, app: &App) -> Vec<String> {
    let places = std::iter::once(&diagnostic.location)
        .chain(diagnostic.calls.iter().map(|call| &call.location));
    let mut lines: Vec<String> = diagnostic
        .calls
        .iter()
        .zip(places)
        .map(|(call, place)| format!("in {}(){}", call.function, quote(place, app)))
        .collect();
    lines.dedup();
    if lines.len() > MOST_CALLS {
        lines.splice(MOST_CALLS - 2..lines.len() - 1, ["…".to_owned()]);
    }
    lines
}

fn quote(location: &Location, app: &App) -> String {
    let Some(cell) = app.notebook().cell(location.source.into()) else {
        return String::new();
    };
    let line = cell.text.lines().nth(location.line.saturating_sub(1)).unwrap_or_default();
    format!(", cell {} line {}: {}", app.sheet.number(cell.id), location.line, text::one_line(line))
}
