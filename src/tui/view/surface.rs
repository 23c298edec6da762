//! A frame being drawn: its cells, where the cursor goes, and what a click would land on.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};

use crate::notebook::CellId;
use crate::tui::app::panels::Panel;
use crate::tui::code::highlight;
use crate::tui::input::action::{Action, Motion};
use crate::tui::input::editor::Editor;
use crate::tui::settings::Theme;
use crate::tui::text::{self, glyph::offset_at, paint};

#[derive(Clone)]
pub enum Target {
    Nothing,
    Action(Action),
    Cell(CellId),
    /// A row of a cell's text, starting at the area's left edge.
    Source(CellId, Range<usize>),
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
pub struct Pager {
    pub page: usize,
    /// The last row that can be at the top.
    pub last: usize,
}

impl Pager {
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
    pub pager: Pager,
    pub targets: Vec<(Rect, Target)>,
}

impl<'a> Surface<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: &'a Theme) -> Self {
        Self { buffer, theme, cursor: None, pager: Pager::default(), targets: Vec::new() }
    }

    pub fn line(&mut self, area: Rect, line: Line<'_>) {
        paint::line(self.buffer, area, &line);
    }

    pub fn line_at_right(&mut self, area: Rect, line: Line<'_>) {
        let gap = usize::from(area.width).saturating_sub(text::wrap::spans_width(&line.spans));
        self.line(paint::indented(area, gap), line);
    }

    /// One line to a row, as many as fit.
    pub fn lines(&mut self, area: Rect, lines: &[Line<'_>]) {
        for (row, line) in area.rows().zip(lines) {
            paint::line(self.buffer, row, line);
        }
    }

    pub fn fill(&mut self, area: Rect, style: Style) {
        paint::fill(self.buffer, area, self.theme.page.patch(style));
    }

    /// Clears `area` for something that floats, and keeps clicks from going through it.
    pub fn popup(&mut self, area: Rect, framed: bool) {
        self.fill(area, self.theme.popup);
        self.target(area, Target::Nothing);
        if framed {
            let frame = Block::bordered().border_type(BorderType::Rounded);
            frame.border_style(self.theme.border).render(area, self.buffer);
        }
    }

    pub fn target(&mut self, area: Rect, target: Target) {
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
            // Rules are fainter still.
            if let Some(cell) = self.buffer.cell_mut(position).filter(|cell| cell.symbol() != "│")
            {
                cell.set_style(faded);
            }
        }
    }

    /// Restyles a row of a list, and the margin beside it, as one even bar.
    pub fn mark_chosen(&mut self, row: Rect) {
        let bar = Rect { x: row.x.saturating_sub(1), width: row.width.saturating_add(2), ..row };
        self.buffer.set_style(bar, Style::reset().patch(self.theme.page).patch(self.theme.chosen));
    }

    /// A line being typed, which slides to keep its cursor in view.
    pub fn field(&mut self, row: Rect, prompt: Span<'_>, editor: &Editor) {
        let area = paint::indented(row, text::width(&prompt.content));
        self.line(row, prompt.into());
        let (text, cursor) = (editor.text(), editor.cursor());
        let start =
            offset_at(text, (text::width(&text[..cursor]) + 2).saturating_sub(area.width.into()))
                .min(cursor);
        let selection: Vec<highlight::Mark> =
            editor.selection().map(|range| (range, self.theme.selection)).into_iter().collect();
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
            self.target(tab, Target::DialogRow(index));
            row = paint::indented(row, name.len() + 3);
        }
    }

    /// Notes that a dialog's `area` scrolls through `rows`, and draws the thumb on its border.
    /// Returns `top`, kept within them.
    pub fn scrolling(&mut self, area: Rect, top: usize, rows: usize) -> usize {
        let page = usize::from(area.height);
        self.pager = Pager { page, last: rows.saturating_sub(page) };
        let top = top.min(self.pager.last);
        if rows > page && !area.is_empty() {
            let length = (page * page / rows).max(1);
            let start = top * (page - length) / self.pager.last;
            let border = Rect { x: area.right() + 1, width: 1, ..area };
            for row in border.rows().skip(start).take(length) {
                self.line(row, Line::styled("┃", self.theme.key));
            }
        }
        top
    }
}
