//! The top row: the file's name, whether it is saved, and where the cursor is in a long notebook.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::notebook::CellKind;
use crate::tui::app::App;
use crate::tui::state::{Editor, Focus};
use crate::tui::surface::Surface;
use crate::tui::text;
use crate::tui::text::path::name_of;

/// The name keeps this much room, even if the place must go.
const NAME_COLUMNS: usize = 14;

pub fn draw(surface: &mut Surface<'_>, area: Rect, app: &App, is_long: bool) {
    let theme = surface.theme;
    let remark = match (app.disk_remark(), app.focus()) {
        (Some(remark), _) => Span::styled(format!("{remark} "), theme.warning),
        (_, Focus::Cells) => Span::styled("cell mode ", theme.key),
        _ if app.is_recovery_off() => Span::styled("recovery is off ", theme.warning),
        _ => Span::raw(""),
    };
    let place =
        Span::styled(if is_long { place(app.editor()) } else { String::new() }, theme.muted);
    let fits = remark.width() + place.width() + NAME_COLUMNS <= usize::from(area.width);
    let remark = Line::from_iter([remark].into_iter().chain(fits.then_some(place)));
    let room = usize::from(area.width).saturating_sub(remark.width() + 4);
    let name = match app.notebook().path() {
        Some(path) => Span::styled(text::cut(&name_of(path), room), theme.heading),
        None => Span::styled("untitled", theme.muted),
    };
    let modified = Span::styled(if app.notebook().is_unsaved() { " •" } else { "" }, theme.warning);
    surface.line(area, Line::from(vec![" ".into(), name, modified]));
    surface.line_at_right(area, remark);
}

/// "cell 12 of 40", and the line if the cell has many.
fn place(editor: &Editor) -> String {
    let cells = editor.notebook().cells().iter().filter(|cell| cell.kind == CellKind::Code).count();
    let cell = format!(" cell {} of {cells} ", editor.number(editor.id()).min(cells));
    let (text, cursor) = (editor.buffer().text(), editor.buffer().cursor());
    let lines = |text: &str| 1 + memchr::memchr_iter(b'\n', text.as_bytes()).count();
    if !editor.is_in_long_cell() {
        return cell;
    }
    format!(" line {} of {},{cell}", lines(&text[..cursor]), lines(text))
}
