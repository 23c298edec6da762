//! Turns each frame into the bytes that change the terminal's screen from the frame before.

use std::io;

use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};

use super::charset::Charset;
use crate::tui::settings::ColorDepth;

/// No real screen is larger, and a false size must not take gigabytes.
const MOST_COLUMNS: u16 = 2048;
const MOST_ROWS: u16 = 1024;

pub struct Screen {
    shown: Buffer,
    next: Buffer,
    depth: ColorDepth,
    charset: Charset,
}

impl Screen {
    pub fn new(depth: ColorDepth, charset: Charset) -> Self {
        Self { shown: Buffer::default(), next: Buffer::default(), depth, charset }
    }

    /// Stops assuming anything of what the terminal shows.
    pub fn forget(&mut self) {
        self.shown = Buffer::default();
    }

    pub fn frame(
        &mut self,
        area: Rect,
        paint: impl FnOnce(&mut Buffer) -> Option<Position>,
    ) -> io::Result<Vec<u8>> {
        self.next.resize(area);
        self.next.reset();
        let cursor = paint(&mut self.next);
        self.charset.substitute(&mut self.next);

        let mut bytes = Vec::new();
        let mut backend = CrosstermBackend::new(&mut bytes);
        if self.shown.area != area {
            backend.clear()?;
            self.shown = Buffer::empty(area);
        }
        backend.draw(changes(&self.shown, &self.next))?;
        match cursor {
            Some(position) => {
                backend.set_cursor_position(position)?;
                backend.show_cursor()?;
            }
            None => backend.hide_cursor()?,
        }
        std::mem::swap(&mut self.shown, &mut self.next);

        let mut text = String::from_utf8_lossy(&bytes);
        if self.depth == ColorDepth::Sixteen {
            text = with_classic_colors(&text).into();
        }
        Ok(self.charset.encode(&text).into_owned())
    }
}

/// The terminal's size. A serial console reports 0×0, and then `COLUMNS` and `LINES` stand in, or
/// else 80×24.
pub fn size() -> Rect {
    let (columns, rows) = crossterm::terminal::size().unwrap_or_default();
    let or_else = |reported: u16, variable: &str, usual: u16| match reported {
        0 => (std::env::var(variable).ok())
            .and_then(|value| value.parse().ok())
            .filter(|&value| value > 0)
            .unwrap_or(usual),
        _ => reported,
    };
    let (columns, rows) = (or_else(columns, "COLUMNS", 80), or_else(rows, "LINES", 24));
    Rect::new(0, 0, columns.min(MOST_COLUMNS), rows.min(MOST_ROWS))
}

/// The cells to write, each with its column and row. ratatui finds those in 16 bits, which is wrong
/// past 65,535 cells, so they are worked out here from the cell's place in the buffer.
fn changes<'a>(shown: &Buffer, next: &'a Buffer) -> impl Iterator<Item = (u16, u16, &'a Cell)> {
    let (first, columns) = (next.content.as_ptr().addr(), usize::from(next.area.width));
    shown.diff(next).into_iter().map(move |(.., cell)| {
        let index = (std::ptr::from_ref(cell).addr() - first) / size_of::<Cell>();
        ((index % columns) as u16, (index / columns) as u16, cell)
    })
}

/// Rewrites colours as the classic codes. crossterm writes red as `38;5;1`, which a
/// sixteen-colour terminal does not understand.
fn with_classic_colors(frame: &str) -> String {
    let mut pieces = frame.split("\x1b[");
    let mut classic = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (parameters, rest) = piece.split_at(piece.find(char::is_alphabetic).unwrap_or(0));
        classic.push_str("\x1b[");
        let mut codes: Vec<u16> =
            parameters.split(';').filter_map(|code| code.parse().ok()).collect();
        if rest.starts_with('m') && codes.len() >= 3 {
            while let Some(at) =
                codes.windows(3).position(|codes| matches!(codes, [38 | 48, 5, 0..16]))
            {
                let (first, color) = (codes[at] - 8, codes[at + 2]);
                codes.splice(at..at + 3, [first + color % 8 + color / 8 * 60]);
            }
            classic.push_str(&codes.iter().map(u16::to_string).collect::<Vec<String>>().join(";"));
        } else {
            classic.push_str(parameters);
        }
        classic.push_str(rest);
    }
    classic
}

#[cfg(test)]
mod tests {
    #[test]
    fn sixteen_colours_are_written_with_the_classic_codes() {
        let frame = "\x1b[38;5Ha\x1b[38;5;1;48;5;15m38;5;1m\x1b[?25h";
        assert_eq!(super::with_classic_colors(frame), "\x1b[38;5Ha\x1b[31;107m38;5;1m\x1b[?25h");
    }
}
