//! The top row: the file's name and whether it is saved.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::app::App;
use crate::tui::state::Focus;
use crate::tui::surface::Surface;
use crate::tui::text;
use crate::tui::text::path::name_of;

pub fn draw(surface: &mut Surface<'_>, area: Rect, app: &App) {
    let theme = surface.theme;
    let remark = match app.focus() {
        _ if app.has_changed_on_disk() => Span::styled("changed on disk ", theme.warning),
        Focus::Cells => Span::styled("cell mode ", theme.key),
        _ if app.is_recovery_off() => Span::styled("recovery is off ", theme.warning),
        _ => Span::raw(""),
    };
    let room = usize::from(area.width).saturating_sub(remark.width() + 4);
    let name = match app.notebook().path() {
        Some(path) => Span::styled(text::cut(&name_of(path), room), theme.heading),
        None => Span::styled("untitled", theme.muted),
    };
    let modified =
        Span::styled(if app.notebook().is_modified() { " •" } else { "" }, theme.warning);
    surface.line(area, Line::from(vec![" ".into(), name, modified]));
    surface.line_at_right(area, remark.into());
}
