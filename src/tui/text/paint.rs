//! Writes text into a frame, clipped and escaped by `glyph`. All text is drawn through here.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::Line;

use super::glyph::{Shown, glyphs};

/// Paints `line` on the first row of `area`.
pub fn line(buffer: &mut Buffer, area: Rect, line: &Line<'_>) {
    let area = area.intersection(buffer.area);
    if area.is_empty() {
        return;
    }
    let mut at = area.as_position();
    for span in &line.spans {
        let style = line.style.patch(span.style);
        for glyph in glyphs(&span.content) {
            match glyph.shown {
                Shown::Itself(_) if glyph.width > usize::from(area.right() - at.x) => return,
                Shown::Itself(text) => {
                    buffer[at].set_symbol(text).set_style(style);
                    at.x += columns(glyph.width);
                }
                Shown::Spelled(text) => {
                    for character in text.chars().take(usize::from(area.right() - at.x)) {
                        buffer[at].set_char(character).set_style(style.add_modifier(Modifier::DIM));
                        at.x += 1;
                    }
                }
            }
        }
    }
}

/// Blanks `area`.
pub fn fill(buffer: &mut Buffer, area: Rect, style: Style) {
    let area = area.intersection(buffer.area);
    if area.is_empty() {
        return;
    }
    for position in area.positions() {
        buffer[position].reset();
        buffer[position].set_style(style);
    }
    // Erase a wide character that straddles the left edge, or it would cover the first column.
    for y in (area.top()..area.bottom()).filter(|_| area.x > 0) {
        if let Some(cell) = buffer.cell_mut(Position::new(area.x - 1, y))
            && super::width(cell.symbol()) > 1
        {
            cell.set_char(' ');
        }
    }
}

/// Row `index` of `area`; empty if there is none.
pub fn row(area: Rect, index: usize) -> Rect {
    let below = below(area, index);
    Rect { height: below.height.min(1), ..below }
}

/// `area` without its first `rows`.
pub fn below(area: Rect, rows: usize) -> Rect {
    let rows = columns(rows).min(area.height);
    Rect { y: area.y + rows, height: area.height - rows, ..area }
}

/// `area` without its first `amount` columns.
pub fn indented(area: Rect, amount: usize) -> Rect {
    let amount = columns(amount).min(area.width);
    Rect { x: area.x + amount, width: area.width - amount, ..area }
}

/// Converts a number of rows or columns to ratatui's `u16`, saturating.
pub fn columns(count: usize) -> u16 {
    u16::try_from(count).unwrap_or(u16::MAX)
}
