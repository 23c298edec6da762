//! The popups at the cursor: the list of completions, and the signature of the call being typed.

use bcnb_engine::unstable::analysis::open_call;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::{Line, Span};

use crate::notebook::Status;
use crate::tui::app::App;
use crate::tui::code::completion::Completion;
use crate::tui::code::signature::Signature;
use crate::tui::state::Focus;
use crate::tui::surface::{ClickTarget, Surface, first_visible};
use crate::tui::text::{self, paint, wrap::spans_width};

const MOST_ROWS: usize = 8;
const MOST_COLUMNS: usize = 76;

pub fn draw(surface: &mut Surface<'_>, body: Rect, app: &App) {
    let (Focus::Text(completion), None, Some(cursor)) = (app.focus(), app.dialog(), surface.cursor)
    else {
        return;
    };
    let (editor, buffer) = (app.editor(), app.editor().buffer());
    if let Some(completion) = completion {
        let typed = buffer.text().get(completion.start()..buffer.cursor()).map_or(0, text::width);
        draw_list(
            surface,
            body,
            Position { x: cursor.x.saturating_sub(paint::columns(typed + 1)), ..cursor },
            completion,
        );
    // The signature would cover the result, so it shows only in a cell that has been edited.
    } else if editor.is_in_code()
        && editor.view().status == Status::Edited
        && let Some((name, argument)) =
            open_call(&buffer.text()[..buffer.cursor()], editor.dialect())
        && let Some(function) =
            Signature::find(&buffer.text()[name.clone()], app.notebook(), editor.id())
    {
        let typed = text::width(&buffer.text()[name.start..buffer.cursor()]);
        draw_signature(
            surface,
            body,
            Position { x: cursor.x.saturating_sub(paint::columns(typed + 1)), ..cursor },
            &function,
            argument,
        );
    }
}

/// The area for a popup: below `anchor`, or above it if it does not fit below and has more room there.
fn popup_area(body: Rect, anchor: Position, columns: usize, rows: usize) -> Rect {
    let (below, above) =
        (body.bottom().saturating_sub(anchor.y + 1), anchor.y.saturating_sub(body.y));
    let (width, wanted) =
        (paint::columns(columns.min(MOST_COLUMNS)).min(body.width), paint::columns(rows));
    let x = anchor.x.min(body.right() - width);
    if below >= wanted.min(above) {
        Rect::new(x, anchor.y + 1, width, wanted.min(below))
    } else {
        Rect::new(x, anchor.y - wanted.min(above), width, wanted.min(above))
    }
}

fn draw_list(surface: &mut Surface<'_>, body: Rect, anchor: Position, completion: &Completion) {
    let (theme, candidates) = (surface.theme, completion.candidates());
    let labels = candidates
        .iter()
        .map(|candidate| text::width(&candidate.label()))
        .max()
        .unwrap_or(0)
        .min(24);
    let details =
        candidates.iter().map(|candidate| text::width(candidate.detail())).max().unwrap_or(0);
    // The list gets a border if the screen is tall enough.
    let frame = u16::from(body.height >= 14);
    let anchor = Position { x: anchor.x.saturating_sub(frame), ..anchor };
    let extra = usize::from(2 * frame);
    let outside = popup_area(
        body,
        anchor,
        labels + details + 4 + extra,
        candidates.len().min(MOST_ROWS) + extra,
    );
    surface.popup(outside, frame > 0);
    let area = outside.inner(Margin::new(frame, frame));
    let first = first_visible(completion.chosen(), candidates.len(), area.height.into());
    for ((index, candidate), edge) in candidates.iter().enumerate().skip(first).zip(area.rows()) {
        let row = edge.inner(Margin::new(1, 0));
        let detail =
            text::cut(candidate.detail(), usize::from(row.width).saturating_sub(labels + 2));
        surface.line(row, Line::raw(text::cut(&candidate.label(), labels)));
        surface.line(paint::indented(row, labels + 2), Line::styled(detail, theme.muted));
        surface.add_target(row, ClickTarget::Completion(index));
        if index == completion.chosen() {
            surface.mark_chosen(row);
        }
    }
}

fn draw_signature(
    surface: &mut Surface<'_>,
    body: Rect,
    anchor: Position,
    function: &Signature,
    argument: usize,
) {
    let theme = surface.theme;
    let mut spans = vec![Span::styled(format!(" {}(", function.name), theme.muted)];
    for (index, parameter) in function.parameters.iter().enumerate() {
        spans.push(Span::styled(if index == 0 { "" } else { ", " }, theme.muted));
        spans.push(Span::styled(
            &parameter.text,
            if index == argument { theme.accent } else { theme.muted },
        ));
    }
    spans.push(Span::styled(") ", theme.muted));
    if !function.summary.is_empty() {
        let room = MOST_COLUMNS.min(body.width.into()).saturating_sub(spans_width(&spans) + 2);
        spans.push(Span::styled(format!(" {} ", text::cut(&function.summary, room)), theme.muted));
    }
    let area = popup_area(body, anchor, spans_width(&spans), 1);
    surface.popup(area, false);
    surface.line(area, spans.into());
}
