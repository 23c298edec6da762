//! The border, title and key hints around a dialog.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use crate::tui::surface::{ClickTarget, Surface};
use crate::tui::text::{self, paint};

/// The columns taken by a border and a space on each side.
const SIDES: usize = 4;

pub struct DialogBox<'a> {
    pub title: &'a str,
    /// Keys and what they do, on the bottom border.
    pub keys: &'a [(&'a str, &'a str)],
    /// The preferred width of the content.
    pub columns: usize,
}

/// The most rows of content that a scrolling dialog shows at once.
pub fn most_rows(screen: Rect) -> usize {
    usize::from(screen.height).saturating_sub(4).max(8)
}

impl DialogBox<'_> {
    /// The width that the content gets on this screen.
    pub fn room(&self, screen: Rect) -> usize {
        self.columns.min(usize::from(screen.width).saturating_sub(SIDES))
    }

    /// Draws a box for `rows` of content, or as many as fit, and returns its inside.
    /// Its top stays in place where possible, so a list can shrink without jumping.
    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect, rows: usize) -> Rect {
        let width = paint::columns(self.room(screen) + SIDES).min(screen.width);
        let height = paint::columns(rows.saturating_add(2)).min(screen.height);
        let top = (screen.height / 8).min((screen.height - height) / 2);
        let area = Rect::new(screen.x + (screen.width - width) / 2, screen.y + top, width, height);
        let theme = surface.theme;

        surface.cursor = None;
        surface.add_target(screen, ClickTarget::OutsideDialog);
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
