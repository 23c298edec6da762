//! A cell's errors, warnings and hints: the underlines in its text, and the messages below it.

use std::ops::Range;

use bcnb_engine::{Call, Diagnostic, DiagnosticKind, Location, Severity};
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
            lines.extend(calls(diagnostic, context, columns));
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

/// The call stack, innermost first: each call with its arguments, the line that it had reached, and
/// its auto variables.
pub fn calls(diagnostic: &Diagnostic, context: Context<'_>, columns: usize) -> Vec<Line<'static>> {
    let list = |locals: &[(String, String)]| {
        let local = |(name, value): &(String, String)| match value.is_empty() {
            true => name.clone(),
            false => format!("{name} = {value}"),
        };
        locals.iter().map(local).collect::<Vec<String>>().join(", ")
    };
    let describe = |(call, place): (&Call, &Location)| {
        let (arguments, autos) = call.locals.split_at(call.parameters.min(call.locals.len()));
        let with = if autos.is_empty() { "" } else { " with " };
        let head = format!("in {}({}){with}{}", call.function, list(arguments), list(autos));
        (head, quote_line(place, context))
    };
    let places = std::iter::once(&diagnostic.location)
        .chain(diagnostic.calls.iter().map(|call| &call.location));
    let mut calls: Vec<(String, String)> =
        diagnostic.calls.iter().zip(places).map(describe).collect();
    calls.dedup();
    if calls.len() > MOST_CALLS {
        calls.splice(MOST_CALLS - 2..calls.len() - 1, [("…".to_owned(), String::new())]);
    }
    let (theme, mut lines) = (context.theme(), Vec::new());
    for (index, (head, line)) in calls.iter().enumerate() {
        let head = [Span::styled(text::cut(head, 3 * columns), theme.hint)];
        lines.extend(wrap_spans(&["  ".into()], &["    ".into()], &head, columns));
        // A recursion is at the same line in each of its calls.
        if !line.is_empty() && calls[..index].last().is_none_or(|(_, above)| above != line) {
            lines.push(Line::styled(text::cut(&format!("    {line}"), columns), theme.muted));
        }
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
    format!("{place}: {}", text::one_line(line))
}
