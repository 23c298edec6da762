//! Draws the state. This file divides the screen; each of the others draws one thing on it.

mod cell;
pub mod cells;
mod chart;
mod completion;
mod diagnostics;
mod layout;
mod message;
mod note;
mod output;
mod panels;
mod status;
mod surface;
mod title;
mod welcome;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use surface::{Pager, Surface, Target, first_visible};

use super::app::{App, Focus};
use super::dialog::Dialog;
use super::text::paint;
use cells::Viewport;

/// A narrower screen folds the panels away.
const WIDTH_FOR_PANELS: u16 = 80;

/// What a frame leaves behind for the next update.
pub struct Drawn {
    pub cursor: Option<Position>,
    pub viewport: Viewport,
    pub cells_area: Rect,
    pub room_for_panels: bool,
    pub pager: Pager,
    pub targets: Vec<(Rect, Target)>,
}

impl Default for Drawn {
    /// Keys that come before the first frame are taken as on an ordinary screen.
    fn default() -> Self {
        Self {
            cursor: None,
            viewport: Viewport::default(),
            cells_area: Rect::new(0, 0, 80, 24),
            room_for_panels: true,
            pager: Pager::default(),
            targets: Vec::new(),
        }
    }
}

pub fn draw(app: &App, buffer: &mut Buffer) -> Drawn {
    let screen = buffer.area;
    if screen.is_empty() {
        return Drawn::default();
    }
    let mut surface = Surface::new(buffer, &app.preferences.theme);
    surface.fill(screen, surface.theme.page);

    let message = message::lines(app, screen);
    let finding = usize::from(matches!(app.dialog, Some(Dialog::Find(_))));
    let body_rows = usize::from(screen.height).saturating_sub(1 + message.len().max(finding));
    let body = Rect { height: paint::columns(body_rows), ..screen };
    let footer = paint::below(screen, body_rows);

    let room_for_panels = screen.width >= WIDTH_FOR_PANELS;
    let panels_width = match (room_for_panels && !app.panels.hidden, &app.focus) {
        (false, Focus::Panel(_)) if screen.width < 60 => screen.width,
        (true, _) | (false, Focus::Panel(_)) => (screen.width / 3).clamp(26, 46),
        (false, _) => 0,
    };
    let main = Rect { width: screen.width - panels_width, ..body };
    // A blank row under the title, where rows are not scarce.
    let cells_area = paint::below(main, if screen.height >= 16 { 2 } else { 1 });

    title::draw(&mut surface, paint::row(main, 0), app);
    let viewport = if cells_area.is_empty() {
        app.drawn.viewport
    } else {
        cells::draw(&mut surface, cells_area, app)
    };
    panels::draw(&mut surface, paint::indented(body, main.width.into()), app);
    completion::draw(&mut surface, body, app);
    status::draw(
        &mut surface,
        paint::row(screen, usize::from(screen.height).saturating_sub(1)),
        app,
    );
    let message_area = Rect { height: footer.height.saturating_sub(1), ..footer };
    match &app.dialog {
        Some(Dialog::Find(find)) => find.draw(&mut surface, paint::row(message_area, 0)),
        dialog => {
            surface.lines(message_area, &message);
            if let Some(dialog) = dialog {
                // A theme is judged by the notebook behind its list.
                if dialog.theme().is_none() {
                    surface.fade(body);
                }
                dialog.draw(
                    &mut surface,
                    if screen.height >= 16 || !message.is_empty() { body } else { screen },
                    app.keymap(),
                );
            }
        }
    }
    Drawn {
        cursor: surface.cursor,
        viewport,
        cells_area,
        room_for_panels,
        pager: surface.pager,
        targets: surface.targets,
    }
}
