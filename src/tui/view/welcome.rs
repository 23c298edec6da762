//! What an empty notebook shows under its first cell: a few things to try.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::app::App;
use crate::tui::code::highlight;
use crate::tui::input::action::{Action, FileAction, ShowAction};
use crate::tui::input::keymap::Mode;
use crate::tui::surface::{ClickTarget, Surface};
use crate::tui::text::paint;

const COLUMN: usize = 22;

const EXAMPLES: [(&str, &str); 5] = [
    ("80 + 15%", "type what you mean"),
    ("rent: $1,200", "an amount, for total"),
    ("2pi * 6,371", "it stays as you typed it"),
    ("0xff & 0x0f", "bits and bases"),
    ("2 ^ 256", "numbers of any size"),
];

const ACTIONS: [(Action, &str); 4] = [
    (Action::File(FileAction::Tour), "take the guided tour"),
    (Action::File(FileAction::Open), "open a notebook"),
    (Action::Show(ShowAction::Palette), "find any command"),
    (Action::Show(ShowAction::Help), "keys, and bc on one page"),
];

pub fn draw(surface: &mut Surface<'_>, area: Rect, app: &App) {
    let theme = surface.theme;
    let roomy = usize::from(area.height) >= EXAMPLES.len() + ACTIONS.len() + 3;
    let mut rows = area.rows();
    let mut next = || rows.next().unwrap_or_default();

    surface.line(next(), Line::styled("Type a calculation and press Enter:", theme.muted));
    if roomy {
        next();
    }
    for (example, meaning) in EXAMPLES.into_iter().take(if roomy { EXAMPLES.len() } else { 2 }) {
        let row = paint::indented(next(), 2);
        surface.line(row, highlight::snippet(example, app.editor().dialect(), theme).into());
        if usize::from(row.width) >= COLUMN + 20 {
            surface.line(paint::indented(row, COLUMN), Line::styled(meaning, theme.muted));
        }
        surface.add_target(row, ClickTarget::Example(example));
    }
    if roomy {
        next();
    }
    for (action, meaning) in ACTIONS {
        let (row, key) = (
            paint::indented(next(), 2),
            app.keymap().label(action, Mode::Typing).unwrap_or_default(),
        );
        surface.line(
            row,
            Line::from(vec![
                Span::styled(format!("{key:7} "), theme.key),
                Span::styled(meaning, theme.muted),
            ]),
        );
        surface.add_target(row, ClickTarget::Action(action));
    }
}
