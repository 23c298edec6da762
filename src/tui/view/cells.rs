//! Draws the cells that are in view.

use ratatui::layout::Rect;

use super::{cell, welcome};
use crate::notebook::CellKind;
use crate::tui::app::App;
use crate::tui::layout::{CellColumn, Viewport};
use crate::tui::surface::{ClickTarget, Surface};
use crate::tui::text::paint;

/// Returns the viewport that was drawn, and whether it holds the whole notebook.
pub fn draw(surface: &mut Surface<'_>, area: Rect, app: &App) -> (Viewport, bool) {
    let mut column = CellColumn::new(app.layout_context(), area);
    let has_message = area.bottom() + 1 < surface.buffer.area.bottom();
    let viewport = column.scrolled(app.last_frame().viewport, has_message);
    let (cells, geometry) = (app.notebook().cells(), column.geometry());
    let (first_cell, mut first_row) = viewport.top();
    let mut rest = area;
    for index in first_cell..cells.len() {
        if rest.is_empty() {
            break;
        }
        let layout = column.layout(index);
        cell::draw(surface, rest, app, layout, first_row, geometry);
        rest = paint::below(rest, layout.height() - first_row);
        first_row = 0;
    }
    surface.add_target(rest, ClickTarget::End);
    if matches!(cells, [only] if only.kind == CellKind::Code && only.text.is_empty()) {
        welcome::draw(surface, paint::indented(rest, geometry.gutter), app);
    }
    (viewport, column.shows_all(viewport))
}
