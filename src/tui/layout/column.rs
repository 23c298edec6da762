//! The column of cells and its scrolling. The cost of a frame does not grow with cells out of view.

use std::collections::HashMap;

use ratatui::layout::Rect;

use super::cell::CellLayout;
use super::context::Context;
use super::row::Geometry;
use crate::tui::input::action::Direction;
use crate::tui::state::Focus;

/// In a cell that is taller than the screen, this many rows stay in view on each side of the cursor.
const CONTEXT_ROWS: usize = 3;

/// A row within the layout of the cell at index `cell`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct RowAddress {
    cell: usize,
    row: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Viewport {
    top: RowAddress,
    /// The rows scrolled by the wheel since the last frame. `None` makes the view follow the cursor.
    wheel: Option<isize>,
    /// The index of a cell whose end is shown in place of the cursor, until the next key.
    revealed: Option<usize>,
}

impl Viewport {
    /// The index of the first visible cell, and the first visible row of that cell.
    pub fn top(self) -> (usize, usize) {
        (self.top.cell, self.top.row)
    }

    /// Keeps the same cell at the top, which now has this index.
    pub fn renumber_top(&mut self, cell: usize) {
        self.top.cell = cell;
    }

    pub fn follow_cursor(&mut self) {
        (self.wheel, self.revealed) = (None, None);
    }

    /// Shows the end of this cell, where a new plot is about to be drawn.
    pub fn reveal_end_of(&mut self, cell: usize) {
        self.revealed = Some(cell);
    }

    pub fn scroll(&mut self, rows: isize) {
        self.wheel = Some(self.wheel.unwrap_or(0) + rows);
    }
}

/// All cells, one below the other. A cell is laid out only when it is first asked for.
pub struct CellColumn<'a> {
    context: Context<'a>,
    geometry: Geometry,
    page: usize,
    layouts: HashMap<usize, CellLayout<'a>>,
}

impl<'a> CellColumn<'a> {
    pub fn new(context: Context<'a>, area: Rect) -> Self {
        let gutter = 3 + context.notebook().cells().len().max(10).to_string().len();
        let page = usize::from(area.height);
        // One column is left for a cursor at the end of a full row.
        let columns = usize::from(area.width).saturating_sub(gutter + 1).max(1);
        let geometry = Geometry {
            gutter,
            columns,
            output_rows: page.saturating_sub(8).clamp(3, 40),
            chart_rows: page.saturating_sub(9).clamp(3, 12),
        };
        Self { context, geometry, page, layouts: HashMap::new() }
    }

    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    /// The index of the cell that is one page from the cursor, and the offset in its text.
    pub fn page_away(&mut self, direction: Direction) -> (usize, usize) {
        let (from, rows) = (self.cursor(), self.page.saturating_sub(1).max(1));
        let down = direction == Direction::Forward;
        let to = if down { self.below(from, rows) } else { self.above(from, rows) };
        match self.layout(to.cell).offset_of_row(to.row) {
            Some(offset) => (to.cell, offset),
            // The cursor cannot be in an output, so it skips one that is taller than a page.
            None => (to.cell + usize::from(down && to.cell == from.cell), usize::MAX),
        }
    }

    pub fn layout(&mut self, index: usize) -> &CellLayout<'a> {
        self.layouts
            .entry(index)
            .or_insert_with(|| CellLayout::new(self.context, index, self.geometry))
    }

    /// Whether every row is in view, but perhaps the blank one at the end.
    pub fn shows_all(&mut self, viewport: Viewport) -> bool {
        let end = self.below(viewport.top, self.page);
        viewport.top == RowAddress::default() && end == self.below(end, 1)
    }

    fn last_cell(&self) -> usize {
        self.context.notebook().cells().len() - 1
    }

    fn above(&mut self, mut place: RowAddress, mut rows: usize) -> RowAddress {
        while rows > place.row && place.cell > 0 {
            rows -= place.row + 1;
            place =
                RowAddress { cell: place.cell - 1, row: self.layout(place.cell - 1).height() - 1 };
        }
        RowAddress { row: place.row.saturating_sub(rows), ..place }
    }

    fn below(&mut self, place: RowAddress, rows: usize) -> RowAddress {
        let mut place = RowAddress { row: place.row + rows, ..place };
        while place.row >= self.layout(place.cell).height() && place.cell < self.last_cell() {
            place = RowAddress {
                cell: place.cell + 1,
                row: place.row - self.layout(place.cell).height(),
            };
        }
        RowAddress { row: place.row.min(self.layout(place.cell).height() - 1), ..place }
    }

    fn cursor(&mut self) -> RowAddress {
        let editor = self.context.editor;
        let asking = editor.asking().filter(|_| matches!(self.context.focus, Focus::Answer(_)));
        let cell = asking.and_then(|id| editor.notebook().index_of(id)).unwrap_or(editor.index());
        RowAddress { cell, row: self.layout(cell).cursor_row() }
    }

    /// The viewport for the next frame: moved by the wheel, or else just enough to show the cursor.
    pub fn scrolled(&mut self, viewport: Viewport, has_message: bool) -> Viewport {
        let (page, span) = (self.page, self.page.saturating_sub(1));
        let cell = viewport.top.cell.min(self.last_cell());
        let mut top =
            RowAddress { cell, row: viewport.top.row.min(self.layout(cell).height() - 1) };
        match viewport.wheel {
            Some(rows @ ..0) => top = self.above(top, rows.unsigned_abs()),
            Some(rows) => top = self.below(top, rows.unsigned_abs()),
            None => {
                // Show the whole cell with its results if that fits, and else at least the cursor.
                let cursor = self.cursor();
                let layout = self.layout(cursor.cell);
                let (height, start) = (layout.height(), RowAddress { row: 0, ..cursor });
                let blank = usize::from(layout.is_spaced);
                let (first, last) = if height <= page + blank {
                    // A message may cover the blank row after the cell, so the view does not jump.
                    let row =
                        (height - 1).saturating_sub(if has_message { blank } else { 0 }).min(span);
                    (start, RowAddress { row, ..cursor })
                } else if layout.cursor.is_none() && cursor.row == 0 && top.cell == cursor.cell {
                    // The focus has left the text of a tall cell, which stays as it is shown.
                    (top, top)
                } else {
                    let near_end = layout.offset_of_row(cursor.row + 1).is_none();
                    let margin = CONTEXT_ROWS.min(span / 4);
                    let ahead = if near_end { span / 2 } else { margin };
                    (
                        RowAddress { row: cursor.row.saturating_sub(margin), ..cursor },
                        RowAddress { row: (cursor.row + ahead).min(height - 1), ..cursor },
                    )
                };
                top = top.max(self.above(last, span)).min(first);
                if let Some(cell) = viewport.revealed.filter(|&cell| cell <= self.last_cell()) {
                    let end = RowAddress { cell, row: self.layout(cell).height() - 1 };
                    top = top.max(self.above(end, span));
                }
            }
        }
        // Scroll back if there is blank space at the bottom and more content above.
        let bottom = self.below(top, span);
        Viewport { top: self.above(bottom, span), wheel: viewport.wheel.map(|_| 0), ..viewport }
    }
}
