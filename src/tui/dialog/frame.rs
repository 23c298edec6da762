//! The box that a dialog stands in.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use crate::tui::text::{self, paint};
use crate::tui::view::{Surface, Target};

/// A border and a space on each side.
const SIDES: usize = 4;

pub struct Frame<'a> {
    pub title: &'a str,
    /// Keys and what they do, on the bottom border.
    pub keys: &'a [(&'a str, &'a str)],
    /// The most columns that the content wants.
    pub columns: usize,
}

impl Frame<'_> {
    /// The columns that the content gets.
    pub fn room(&self, screen: Rect) -> usize {
        self.columns.min(usize::from(screen.width).saturating_sub(SIDES))
    }

    /// Draws a box for `rows` of content, or as many as fit, and returns its inside.
    /// Its top does not depend on `rows` unless it must, so a list can shrink without jumping.
    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect, rows: usize) -> Rect {
        let width = paint::columns(self.room(screen) + SIDES).min(screen.width);
        let height = paint::columns(rows.saturating_add(2)).min(screen.height);
        let top = (screen.height / 8).min((screen.height - height) / 2);
        let area = Rect::new(screen.x + (screen.width - width) / 2, screen.y + top, width, height);
        let theme = surface.theme;

        surface.cursor = None;
        surface.target(screen, Target::OutsideDialog);
        surface.popup(area, true);

        let edges = area.inner(Margin::new(1, 0));
        let title = format!(" {} ", text::cut(self.title, self.room(screen)));
        let mut keys = Line::default();
        for (key, meaning) in self.keys {
            let hint = [
                Span::styled(format!(" {key} "), theme.key),
                Span::styled(format!("{meaning} "), theme.muted),
            ];
            if keys.width() + text::wrap::spans_width(&hint) <= usize::from(edges.width) {
                keys.spans.extend(hint);
            }
        }
        let bottom = paint::row(edges, usize::from(height).saturating_sub(1));
        let bottom = paint::indented(bottom, usize::from(edges.width).saturating_sub(keys.width()));
        for (edge, line) in
            [(paint::row(edges, 0), Line::styled(title, theme.heading)), (bottom, keys)]
        {
            let width = paint::columns(text::wrap::spans_width(&line.spans)).min(edge.width);
            surface.fill(Rect { width, ..edge }, theme.popup);
            surface.line(edge, line);
        }
        area.inner(Margin::new(2, 1))
    }
}
