//! A cell's errors, warnings and hints: the underlines in its text, and the messages below it.

use std::ops::Range;

use bcnb_engine::{Diagnostic, DiagnosticKind, Location, Severity};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use super::context::Context;
use super::fixes;
use crate::notebook::{Cell, CellId, CellView, Status};
use crate::tui::code::highlight::Mark;
use crate::tui::input::action::{Action, Setting};
use crate::tui::settings::Theme;
use crate::tui::text::wrap::wrap_spans;
use crate::tui::text::{self, count};

const MOST_DIAGNOSTICS: usize = 6;
const MOST_CALLS: usize = 4;

/// Underlines the place of each error or warning, and the outermost call to it, if they are in `cell`.
pub fn underlines(cell: &Cell, view: CellView<'_>, theme: &Theme) -> Vec<Mark> {
    // The spans refer to the text that ran, so they are wrong for an edited cell.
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
        marks.extend(
            here.map(|location| (underlined_span(&cell.text, location.span.clone()), style)),
        );
    }
    marks
}

/// Returns `span`, or the character before it if the span is blank and no underline would show.
fn underlined_span(text: &str, span: Range<usize>) -> Range<usize> {
    if text.get(span.clone()).is_some_and(|spanned| !spanned.trim().is_empty()) {
        return span;
    }
    let before = text.get(..span.start).unwrap_or(text).trim_end();
    before.char_indices().next_back().map_or(0, |(offset, _)| offset)..before.len()
}

pub fn lines(
    cell: &Cell,
    view: CellView<'_>,
    context: Context<'_>,
    columns: usize,
) -> Vec<Line<'static>> {
    let theme = context.theme();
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
        let mut advice = advice(diagnostic, context);
        if diagnostic.severity == Severity::Hint {
            cause.extend(advice.take().map(|advice| Span::styled(format!("; {advice}"), detail)));
        } else if diagnostic.calls.is_empty() && CellId::from(diagnostic.location.source) != cell.id
        {
            let id = diagnostic.location.source.into();
            let place = context
                .notebook()
                .cell(id)
                .map(|_| format!("  cell {}", context.editor.number(id)));
            cause.extend(place.map(|place| Span::styled(place, theme.muted)));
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
                calls(diagnostic, context).iter().map(|call| {
                    Line::styled(text::cut(&format!("  {call}"), columns), theme.muted)
                }),
            );
        }
        lines.extend(
            advice
                .map(|advice| {
                    wrap_spans(&indent, &indent, &[Span::styled(advice, detail)], columns)
                })
                .unwrap_or_default(),
        );
        if !view.status.is_stale() {
            lines.extend(fixes::rows(diagnostic, cell.id, context, columns));
        }
    }
    if let Some(more) =
        view.diagnostics.len().checked_sub(MOST_DIAGNOSTICS).filter(|&more| more > 0)
    {
        lines.push(Line::styled(format!("… {}", count(more, "more message")), theme.muted));
    }
    lines
}

fn advice(diagnostic: &Diagnostic, context: Context<'_>) -> Option<String> {
    if diagnostic.kind == DiagnosticKind::MissingLibrary {
        return Some(format!(
            "{} turns the math library on",
            context.keymap().key_or_palette(Action::Set(Setting::MathLibrary))
        ));
    }
    // The hint is left out if there is a fix to show.
    diagnostic.hint.clone().filter(|_| diagnostic.fixes.is_empty())
}

/// The call stack, innermost first: each function, with the line that it had reached.
fn calls(diagnostic: &Diagnostic, context: Context<'_>) -> Vec<String> {
    let places = std::iter::once(&diagnostic.location)
        .chain(diagnostic.calls.iter().map(|call| &call.location));
    let mut lines: Vec<String> = diagnostic
        .calls
        .iter()
        .zip(places)
        .map(|(call, place)| format!("in {}(){}", call.function, quote_line(place, context)))
        .collect();
    lines.dedup();
    if lines.len() > MOST_CALLS {
        lines.splice(MOST_CALLS - 2..lines.len() - 1, ["…".to_owned()]);
    }
    lines
}

fn quote_line(location: &Location, context: Context<'_>) -> String {
    let (notebook, id) = (context.notebook(), location.source.into());
    let (place, source) = match (notebook.cell(id), notebook.definition(id)) {
        (Some(cell), _) => {
            (format!("cell {} line {}", context.editor.number(id), location.line), &cell.text)
        }
        (None, Some(definition)) => (definition.place(location.line), &definition.text),
        (None, None) => return String::new(),
    };
    let line = source.lines().nth(location.line.saturating_sub(1)).unwrap_or_default();
    format!(", {place}: {}", text::one_line(line))
}
