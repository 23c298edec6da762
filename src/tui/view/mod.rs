//! Draws the app, and only reads it. This file divides the screen, and each other file draws one part.

mod cell;
mod cells;
mod completion;
mod definitions;
mod message;
mod panels;
mod status;
mod title;
mod welcome;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::{App, LastFrame};
use super::dialog::Dialog;
use super::surface::Surface;
use super::text::paint;

/// On a narrower screen, the panels show only while one of them has the focus.
const WIDTH_FOR_PANELS: u16 = 80;

pub fn draw(app: &App, buffer: &mut Buffer) -> LastFrame {
    let screen = buffer.area;
    if screen.is_empty() {
        return LastFrame::default();
    }
    let mut surface = Surface::new(buffer, app.theme());
    surface.fill(screen, surface.theme.page);

    let message = message::lines(app, screen);
    let finding = if let Some(Dialog::Find(find)) = app.dialog() { find.rows() } else { 0 };
    let body_rows = usize::from(screen.height).saturating_sub(1 + message.len().max(finding));
    let body = Rect { height: paint::columns(body_rows), ..screen };
    let footer = paint::below(screen, body_rows);

    let has_room_for_panels = screen.width >= WIDTH_FOR_PANELS;
    let panels_width = match (has_room_for_panels && !app.panels().is_hidden(), app.focus().panel())
    {
        (false, Some(_)) if screen.width < 60 => screen.width,
        (true, _) | (false, Some(_)) => (screen.width / 3).clamp(26, 46),
        (false, None) => 0,
    };
    let main = Rect { width: screen.width - panels_width, ..body };
    // The row under the title is for the definitions. A short screen has it only if there are some.
    let has_second_row = screen.height >= 16 || app.notebook().portability().summary.is_some();
    let cells_area = paint::below(main, 1 + usize::from(has_second_row));

    if has_second_row {
        definitions::draw(&mut surface, paint::row(main, 1), app);
    }
    let (viewport, shows_all) = if cells_area.is_empty() {
        (app.last_frame().viewport, false)
    } else {
        cells::draw(&mut surface, cells_area, app)
    };
    title::draw(&mut surface, paint::row(main, 0), app, !shows_all);
    panels::draw(&mut surface, paint::indented(body, main.width.into()), app);
    completion::draw(&mut surface, body, app);
    status::draw(
        &mut surface,
        paint::row(screen, usize::from(screen.height).saturating_sub(1)),
        app,
    );
    let message_area = Rect { height: footer.height.saturating_sub(1), ..footer };
    match app.dialog() {
        Some(Dialog::Find(find)) => find.draw(&mut surface, message_area),
        dialog => {
            surface.lines(message_area, &message);
            if let Some(dialog) = dialog {
                // Do not fade the notebook while it previews a theme.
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
    LastFrame {
        cursor: surface.cursor,
        viewport,
        cells_area,
        has_room_for_panels,
        dialog_scroll: surface.scroll,
        targets: surface.targets,
    }
}
