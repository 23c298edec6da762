//! The definitions cell as one row above the first cell: `▸ uses ln, gross (mine.bc)`.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::app::App;
use crate::tui::input::action::{Action, RunAction, ShowAction};
use crate::tui::surface::{ClickTarget, Surface};
use crate::tui::text::{self, wrap::spans_width};

const OPEN: Action = Action::Show(ShowAction::Definitions);

/// Draws nothing if the notebook uses no definitions and its libraries are sound.
pub fn draw(surface: &mut Surface<'_>, row: Rect, app: &App) {
    let (theme, portability) = (surface.theme, app.notebook().portability());
    let (line, style, action, meaning) = match (app.notebook().loading(), &portability.summary) {
        (Some(definition), _) => {
            let stop = Action::Run(RunAction::Interrupt);
            (format!("running {}", definition.place(1)), theme.muted, stop, "stops it")
        }
        (None, Some(summary)) => (summary.clone(), theme.muted, OPEN, "opens"),
        (None, None) => match (portability.problems.first(), &portability.outdated) {
            (Some(problem), _) => (problem.clone(), theme.error, OPEN, "opens"),
            (None, Some(names)) => (format!("leaves out {names}"), theme.muted, OPEN, "opens"),
            (None, None) => return,
        },
    };
    let meaning = match &portability.summary {
        Some(_) if !portability.problems.is_empty() => Span::styled("library error", theme.error),
        Some(_) if portability.outdated.is_some() => Span::styled("library changed", theme.warning),
        _ => Span::styled(meaning, theme.muted),
    };
    let key = app.keymap().best_key(action, app.focus().mode()).map(|key| format!("{key:#} "));
    let hint = vec![Span::styled(key.unwrap_or_default(), theme.key), meaning, " ".into()];
    let room = usize::from(row.width).saturating_sub(spans_width(&hint) + 2);
    surface.line(row, Line::styled(text::cut(&format!("  ▸ {line}"), room), style));
    surface.line_at_right(row, hint.into());
    surface.add_target(row, ClickTarget::Action(action));
}
