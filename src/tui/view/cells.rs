//! The column of cells, and its scrolling. Only the cells in view are laid out, however many there are.

use std::collections::HashMap;

use ratatui::layout::Rect;

use super::layout::{Geometry, Layout};
use super::{Surface, Target, cell, welcome};
use crate::notebook::CellKind;
use crate::tui::app::{App, Focus};
use crate::tui::text::paint;

/// A row of a cell's layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    cell: usize,
    row: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Viewport {
    top: Place,
    /// Rows that the wheel has turned since the last frame. While it is `Some`, the cursor may be out of view.
    wheel: Option<isize>,
}

impl Viewport {
    pub fn follow_cursor(&mut self) {
        self.wheel = None;
    }

    pub fn scroll(&mut self, rows: isize) {
        self.wheel = Some(self.wheel.unwrap_or(0) + rows);
    }
}

/// The columns that a cell's text wraps at.
pub fn text_columns(app: &App, area: Rect) -> usize {
    Column::new(app, area).geometry.columns
}

/// The cell, and the offset in it, that is a screen above or below the cursor.
pub fn a_page_away(app: &App, down: bool) -> (usize, usize) {
    let mut column = Column::new(app, app.drawn.cells_area);
    let (from, rows) = (column.cursor(), column.page.saturating_sub(1).max(1));
    let to = if down { column.below(from, rows) } else { column.above(from, rows) };
    match column.layout(to.cell).offset_of_row(to.row) {
        Some(offset) => (to.cell, offset),
        // The cursor cannot stand in an output, so a tall one is stepped over.
        None => (to.cell + usize::from(down && to.cell == from.cell), usize::MAX),
    }
}

pub fn draw(surface: &mut Surface<'_>, area: Rect, app: &App) -> Viewport {
    let mut column = Column::new(app, area);
    let has_message = area.bottom() + 1 < surface.buffer.area.bottom();
    let viewport = column.scrolled(app.drawn.viewport, has_message);
    let cells = app.notebook().cells();
    let mut rest = area;
    let mut first_row = viewport.top.row;
    for index in viewport.top.cell..cells.len() {
        if rest.is_empty() {
            break;
        }
        let geometry = column.geometry;
        let layout = column.layout(index);
        cell::draw(surface, rest, app, layout, first_row, geometry);
        rest = paint::below(rest, layout.height() - first_row);
        first_row = 0;
    }
    surface.target(rest, Target::End);
    if matches!(cells, [only] if only.kind == CellKind::Code && only.text.is_empty()) {
        welcome::draw(surface, paint::indented(rest, column.geometry.gutter), app);
    }
    viewport
}

struct Column<'a> {
    app: &'a App,
    geometry: Geometry,
    page: usize,
    layouts: HashMap<usize, Layout<'a>>,
}

impl<'a> Column<'a> {
    fn new(app: &'a App, area: Rect) -> Self {
        let gutter = 2 + app.notebook().cells().len().max(10).to_string().len();
        let page = usize::from(area.height);
        // One column is left for a cursor at the end of a full row.
        let columns = usize::from(area.width).saturating_sub(gutter + 1).max(1);
        let geometry = Geometry {
            gutter,
            columns,
            output_rows: page.saturating_sub(8).clamp(3, 40),
            chart_rows: page.saturating_sub(9).clamp(3, 12),
        };
        Self { app, geometry, page, layouts: HashMap::new() }
    }

    fn layout(&mut self, index: usize) -> &Layout<'a> {
        self.layouts.entry(index).or_insert_with(|| Layout::new(self.app, index, self.geometry))
    }

    fn last_cell(&self) -> usize {
        self.app.notebook().cells().len() - 1
    }

    fn above(&mut self, mut place: Place, mut rows: usize) -> Place {
        while rows > place.row && place.cell > 0 {
            rows -= place.row + 1;
            place = Place { cell: place.cell - 1, row: self.layout(place.cell - 1).height() - 1 };
        }
        Place { row: place.row.saturating_sub(rows), ..place }
    }

    fn below(&mut self, place: Place, rows: usize) -> Place {
        let mut place = Place { row: place.row + rows, ..place };
        while place.row >= self.layout(place.cell).height() && place.cell < self.last_cell() {
            place =
                Place { cell: place.cell + 1, row: place.row - self.layout(place.cell).height() };
        }
        Place { row: place.row.min(self.layout(place.cell).height() - 1), ..place }
    }

    fn cursor(&mut self) -> Place {
        let sheet = &self.app.sheet;
        let asking = sheet.asking().filter(|_| matches!(self.app.focus, Focus::Answer(_)));
        let cell = asking.and_then(|id| sheet.notebook.index_of(id)).unwrap_or(sheet.index());
        Place { cell, row: self.layout(cell).cursor_row() }
    }

    fn scrolled(&mut self, viewport: Viewport, has_message: bool) -> Viewport {
        let span = self.page.saturating_sub(1);
        let cell = viewport.top.cell.min(self.last_cell());
        let mut top = Place { cell, row: viewport.top.row.min(self.layout(cell).height() - 1) };
        match viewport.wheel {
            Some(rows @ ..0) => top = self.above(top, rows.unsigned_abs()),
            Some(rows) => top = self.below(top, rows.unsigned_abs()),
            None => {
                // The whole cell with its results if that fits, and the cursor in any case.
                let cursor = self.cursor();
                let layout = self.layout(cursor.cell);
                let (height, start) = (layout.height(), Place { row: 0, ..cursor });
                let (first, last) = if height <= self.page + 1 {
                    // A message takes the blank row after the cell, so that nothing jumps when it comes.
                    let row = (height - 1).saturating_sub(has_message.into()).min(span);
                    (start, Place { row, ..cursor })
                } else {
                    let near_end = self.layout(cursor.cell).offset_of_row(cursor.row + 1).is_none();
                    (
                        cursor,
                        Place {
                            row: (cursor.row + if near_end { span / 2 } else { 0 }).min(height - 1),
                            ..cursor
                        },
                    )
                };
                top = top.max(self.above(last, span)).min(first);
            }
        }
        // No blank space at the bottom while there is more above.
        let bottom = self.below(top, span);
        Viewport { top: self.above(bottom, span), wheel: viewport.wheel.map(|_| 0) }
    }
}
