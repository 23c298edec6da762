//! A frame that is being drawn: its buffer, the cursor's position, and the targets for clicks.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};

use crate::notebook::CellId;
use crate::tui::code::highlight;
use crate::tui::input::action::{Action, Motion};
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::settings::Theme;
use crate::tui::state::Panel;
use crate::tui::text::{self, glyph::offset_at, paint};

/// What a click on an area of the screen means.
#[derive(Clone)]
pub enum ClickTarget {
    Nothing,
    Action(Action),
    Cell(CellId),
    /// One screen row of a cell's text: this range of it, drawn from the area's left edge.
    Source(CellId, Range<usize>),
    /// The row that stands for a folded cell's text.
    FoldedCell(CellId),
    /// The row that says that an output is folded.
    Fold(CellId),
    /// The space below the last cell.
    End,
    Example(&'static str),
    Completion(usize),
    PanelRow(Panel, usize),
    DialogRow(usize),
    OutsideDialog,
}

/// How far the open dialog can scroll.
#[derive(Clone, Copy, Default)]
pub struct ScrollRange {
    /// The number of visible rows.
    pub page: usize,
    /// The largest scroll position.
    pub last: usize,
}

impl ScrollRange {
    pub fn step(self, top: usize, motion: Motion) -> usize {
        motion.step_in_list(top.min(self.last), self.last, self.page)
    }
}

/// The first row to show of a list, so that the chosen one is near the middle.
pub fn first_visible(chosen: usize, rows: usize, page: usize) -> usize {
    chosen.saturating_sub(page / 2).min(rows.saturating_sub(page))
}

pub struct Surface<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub cursor: Option<Position>,
    pub scroll: ScrollRange,
    pub targets: Vec<(Rect, ClickTarget)>,
}

impl<'a> Surface<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: &'a Theme) -> Self {
        Self { buffer, theme, cursor: None, scroll: ScrollRange::default(), targets: Vec::new() }
    }

    pub fn line(&mut self, area: Rect, line: Line<'_>) {
        paint::line(self.buffer, area, &line);
    }

    pub fn line_at_right(&mut self, area: Rect, line: Line<'_>) {
        let gap = usize::from(area.width).saturating_sub(text::wrap::spans_width(&line.spans));
        self.line(paint::indented(area, gap), line);
    }

    /// Draws one line on each row, as many as fit.
    pub fn lines(&mut self, area: Rect, lines: &[Line<'_>]) {
        for (row, line) in area.rows().zip(lines) {
            paint::line(self.buffer, row, line);
        }
    }

    pub fn fill(&mut self, area: Rect, style: Style) {
        paint::fill(self.buffer, area, self.theme.page.patch(style));
    }

    /// Clears `area` for a popup, and blocks clicks on what lies under it.
    pub fn popup(&mut self, area: Rect, framed: bool) {
        self.fill(area, self.theme.popup);
        self.add_target(area, ClickTarget::Nothing);
        if framed {
            let frame = Block::bordered().border_type(BorderType::Rounded);
            frame.border_style(self.theme.border).render(area, self.buffer);
        }
    }

    pub fn add_target(&mut self, area: Rect, target: ClickTarget) {
        self.targets.push((area, target));
    }

    pub fn place_cursor(&mut self, row: Rect, column: usize) {
        if !row.is_empty() {
            self.cursor =
                Some(Position::new(row.x + paint::columns(column).min(row.width - 1), row.y));
        }
    }

    /// Fades what has been drawn, so that a dialog stands out from it.
    pub fn fade(&mut self, area: Rect) {
        let faded = Style::new()
            .remove_modifier(Modifier::BOLD)
            .patch(self.theme.page)
            .patch(self.theme.muted);
        for position in area.rows().flat_map(Rect::columns).map(Rect::as_position) {
            // Vertical borders are already fainter than this.
            if let Some(cell) = self.buffer.cell_mut(position).filter(|cell| cell.symbol() != "│")
            {
                cell.set_style(faded);
            }
        }
    }

    /// Highlights a row of a list, with one column of margin on each side.
    pub fn mark_chosen(&mut self, row: Rect) {
        let bar = Rect { x: row.x.saturating_sub(1), width: row.width.saturating_add(2), ..row };
        self.buffer.set_style(bar, Style::reset().patch(self.theme.page).patch(self.theme.chosen));
    }

    /// Draws a one-line input field, scrolled sideways to keep its cursor in view.
    pub fn field(&mut self, row: Rect, prompt: Span<'_>, buffer: &TextBuffer) {
        let area = paint::indented(row, text::width(&prompt.content));
        self.line(row, prompt.into());
        let (text, cursor) = (buffer.text(), buffer.cursor());
        let start =
            offset_at(text, (text::width(&text[..cursor]) + 2).saturating_sub(area.width.into()))
                .min(cursor);
        let selection: Vec<highlight::Mark> =
            buffer.selection().map(|range| (range, self.theme.selection)).into_iter().collect();
        self.line(area, highlight::spans(text, start..text.len(), &selection).into());
        self.place_cursor(area, text::width(&text[start..cursor]));
    }

    pub fn tabs(&mut self, mut row: Rect, names: &[&str], chosen: usize) {
        for (index, name) in names.iter().enumerate() {
            let tab = Rect { width: paint::columns(name.len() + 2).min(row.width), ..row };
            self.line(
                tab,
                Line::styled(
                    format!(" {name} "),
                    if index == chosen { self.theme.chosen } else { self.theme.muted },
                ),
            );
            self.add_target(tab, ClickTarget::DialogRow(index));
            row = paint::indented(row, name.len() + 3);
        }
    }

    /// Records that a dialog's `area` scrolls through `rows`, and draws the scroll bar on its border.
    /// Returns `top`, clamped to the scroll range.
    pub fn scroll_bar(&mut self, area: Rect, top: usize, rows: usize) -> usize {
        let page = usize::from(area.height);
        self.scroll = ScrollRange { page, last: rows.saturating_sub(page) };
        let top = top.min(self.scroll.last);
        if rows > page && !area.is_empty() {
            let length = (page * page / rows).max(1);
            let start = top * (page - length) / self.scroll.last;
            let border = Rect { x: area.right() + 1, width: 1, ..area };
            for row in border.rows().skip(start).take(length) {
                self.line(row, Line::styled("┃", self.theme.key));
            }
        }
        top
    }
}
