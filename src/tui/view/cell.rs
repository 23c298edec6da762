//! Paints one cell from its layout: the bar and number, the coloured text, and the rows beneath.

use std::ops::Range;

use bcnb_engine::unstable::analysis::matching_brackets;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::notebook::{CellKind, Status};
use crate::tui::app::App;
use crate::tui::code::highlight::{self, Mark};
use crate::tui::dialog::Dialog;
use crate::tui::layout::{self, CellLayout, Geometry, Row};
use crate::tui::state::Focus;
use crate::tui::surface::{ClickTarget, Surface};
use crate::tui::text::{self, paint};

/// Draws the cell from `first_row` on, as far as `area` goes.
pub fn draw(
    surface: &mut Surface<'_>,
    area: Rect,
    app: &App,
    layout: &CellLayout<'_>,
    first_row: usize,
    geometry: Geometry,
) {
    let (theme, id) = (surface.theme, layout.cell.id);
    let shown = first_row
        ..(layout.height() - usize::from(layout.is_spaced))
            .min(first_row + usize::from(area.height));
    let source = &layout.source.rows;
    let source_row = |row: usize| {
        source.get(row.saturating_sub(layout.title_rows).min(source.len().saturating_sub(1)))
    };
    let marks = match (source_row(shown.start), source_row(shown.end)) {
        (Some(first), Some(last)) => marks(layout, app, first.start..last.end),
        _ => Vec::new(),
    };

    for (index, row) in shown.zip(area.rows()) {
        surface.add_target(row, ClickTarget::Cell(id));
        draw_gutter(surface, row, app, layout, index, geometry);
        let row = paint::indented(row, geometry.gutter);
        let Some(index) = index.checked_sub(layout.title_rows) else {
            surface.line(
                row,
                Line::styled(text::cut(&layout.cell.title, geometry.columns), theme.comment),
            );
            continue;
        };
        if let results @ [_, ..] = layout.margin.beside(index) {
            let width = paint::columns(layout.margin.edge(index, layout.row_width(index)));
            let area = Rect { width: width.min(row.width), ..row };
            surface.line_at_right(area, results.to_vec().into());
        }
        let Some(range) = source.get(index) else {
            draw_row(surface, row, app, layout, &layout.rows[index - source.len()]);
            continue;
        };
        surface.line(row, highlight::spans(layout.source.text, range.clone(), &marks).into());
        surface.add_target(row, ClickTarget::Source(id, range.clone()));
        if let Some((_, column)) = layout.cursor.filter(|&(cursor_row, _)| cursor_row == index) {
            surface.place_cursor(row, column);
        }
    }
}

fn draw_gutter(
    surface: &mut Surface<'_>,
    row: Rect,
    app: &App,
    layout: &CellLayout<'_>,
    index: usize,
    geometry: Geometry,
) {
    let (theme, is_selected) = (surface.theme, layout.cell.id == app.editor().id());
    if is_selected {
        let style = if matches!(app.focus(), Focus::Text(_) | Focus::Cells) {
            theme.accent
        } else {
            theme.muted
        };
        surface.line(row, Line::styled("▌", style));
    }
    if index == layout.title_rows && layout.cell.kind == CellKind::Code {
        let style = match layout.view.status {
            Status::Failed => theme.error,
            Status::Running { .. } | Status::Asking => theme.running,
            _ if is_selected => theme.accent,
            _ => theme.muted,
        };
        let number = format!("{:1$}", app.editor().number(layout.cell.id), geometry.gutter - 3);
        surface.line(paint::indented(row, 1), Line::styled(number, style));
    } else if index.checked_sub(layout.title_rows).is_some_and(|row| layout.source.continues(row)) {
        surface.line(paint::indented(row, geometry.gutter - 2), Line::styled("↪", theme.border));
    }
    if is_selected
        && index == layout.title_rows
        && layout.cell.kind == CellKind::Code
        && matches!(app.focus(), Focus::Cells)
    {
        let gutter = Rect { width: paint::columns(geometry.gutter - 2).min(row.width), ..row };
        surface.buffer.set_style(paint::indented(gutter, 1), theme.chosen);
    }
}

fn draw_row(surface: &mut Surface<'_>, area: Rect, app: &App, layout: &CellLayout<'_>, row: &Row) {
    match (row, app.focus()) {
        (Row::Line(line), _) => paint::line(surface.buffer, area, line),
        (Row::Folded(line), _) => {
            paint::line(surface.buffer, area, line);
            surface.add_target(area, ClickTarget::FoldedCell(layout.cell.id));
        }
        (Row::Fold(line), _) => {
            paint::line(surface.buffer, area, line);
            surface.add_target(area, ClickTarget::Fold(layout.cell.id));
        }
        (Row::ReadPrompt(prompt), Focus::Answer(answer)) => {
            surface.field(area, prompt.clone(), answer)
        }
        (Row::ReadPrompt(prompt), _) => {
            let advice = Span::styled("waits for input: Enter here answers", surface.theme.muted);
            surface.line(area, Line::from(vec![prompt.clone(), advice]));
        }
    }
}

/// The styles of the `visible` part of the text. Later ones override earlier ones.
fn marks(layout: &CellLayout<'_>, app: &App, visible: Range<usize>) -> Vec<Mark> {
    let (theme, text, buffer) = (app.theme(), &*layout.cell.text, app.editor().buffer());
    let mut marks = Vec::new();
    if layout.cell.kind == CellKind::Code {
        marks = highlight::syntax(text, visible.clone(), app.editor().dialect(), theme);
        marks.extend(layout::underlines(layout.cell, layout.view, theme));
        // The step to blame for the result at the cursor may be in a cell above it.
        let nearest = app.editor().nearest_code_cell().id;
        if nearest != layout.cell.id && layout.view.status.is_current() {
            marks.extend(layout::underlines(layout.cell, app.notebook().view(nearest), theme));
        }
        let brackets = layout
            .cursor
            .and_then(|_| matching_brackets(text, buffer.cursor(), app.editor().dialect()));
        marks.extend(
            brackets.into_iter().flatten().map(|offset| (offset..offset + 1, theme.bracket)),
        );
    }
    if let Some(Dialog::Find(find)) = app.dialog() {
        let matches = find.search().matches_in(&text[visible.clone()]).into_iter();
        let matches = matches.map(|found| found.start + visible.start..found.end + visible.start);
        let others = matches
            .filter(|found| layout.cursor.is_none() || buffer.selection().as_ref() != Some(found));
        marks.extend(others.map(|found| (found, theme.found)));
    }
    let selection = || buffer.selection().or_else(|| app.vi()?.selection(app.editor()));
    marks.extend(layout.cursor.and_then(|_| selection()).map(|range| (range, theme.selection)));
    marks
}
