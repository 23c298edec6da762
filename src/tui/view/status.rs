//! The status bar. It names the settings that are not the usual ones, counts the failed cells, and
//! then has as many key hints as fit.

use bcnb_engine::Dialect;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::notebook::Status;
use crate::tui::app::App;
use crate::tui::dialog::Dialog;
use crate::tui::input::action::{
    Action, CellAction, Edit, FileAction, Motion, ResultAction, RunAction, ShowAction,
};
use crate::tui::settings::Theme;
use crate::tui::state::{Focus, PanelItem};
use crate::tui::surface::{ClickTarget, Surface};
use crate::tui::text::{paint, wrap::spans_width};

/// A key to show: its rank, its action, and a word for that. Higher ranks are dropped first when
/// room is short.
type Hint = (u8, Action, &'static str);

/// The scale that the math library sets.
const USUAL_SCALE: u32 = 20;

const OBSTACLES: Action = Action::Show(ShowAction::Obstacles);

pub fn draw(surface: &mut Surface<'_>, area: Rect, app: &App) {
    let theme = surface.theme;
    surface.fill(area, theme.status);
    let needs_bcnb = Span::styled(if needs_bcnb(app) { "needs bcnb" } else { "" }, theme.warning);
    let fits =
        |state: &[Span<'_>]| spans_width(state) + needs_bcnb.width() <= usize::from(area.width);
    let mut state = state(app, ["scale", "ibase", "obase"], "  ", theme);
    if !fits(&state) {
        state = self::state(app, ["sc", "ib", "ob"], " ", theme);
    }
    if fits(&state) {
        let place = paint::indented(area, spans_width(&state));
        let width = paint::columns(needs_bcnb.width());
        surface.add_target(Rect { width, ..place }, ClickTarget::Action(OBSTACLES));
        state.push(needs_bcnb);
    }
    let mut room = usize::from(area.width).saturating_sub(spans_width(&state) + 1);
    surface.line(area, state.into());

    let mut hints: Vec<(u8, Action, [Span<'_>; 2])> = Vec::new();
    for (rank, action, meaning) in self::hints(app) {
        if let Some(key) = app.keymap().best_key(action, app.focus().mode()) {
            let key = Span::styled(format!(" {key:#} "), theme.key);
            hints.push((rank, action, [key, Span::styled(format!("{meaning} "), theme.muted)]));
        }
    }
    let width = |hints: &[(u8, Action, [Span<'_>; 2])]| {
        hints.iter().map(|(.., spans)| spans_width(spans)).sum::<usize>()
    };
    while let Some(least) =
        hints.iter().map(|(rank, ..)| *rank).max().filter(|_| width(&hints) > room)
    {
        hints.retain(|(rank, ..)| *rank != least);
    }
    room = width(&hints);
    let mut row = paint::indented(area, usize::from(area.width) - room);
    for (_, action, spans) in hints {
        let width = spans_width(&spans);
        surface.line(row, Line::from(spans.to_vec()));
        surface.add_target(row, ClickTarget::Action(action));
        row = paint::indented(row, width);
    }
}

/// A base other than ten is highlighted, since it changes what every number means.
fn state(app: &App, names: [&str; 3], gap: &str, theme: &Theme) -> Vec<Span<'static>> {
    let (state, settings) =
        (app.notebook().state_after(app.editor().id()), app.notebook().settings());
    let mut words: Vec<Span<'static>> = Vec::new();
    words.extend(vi_mode(app).map(|mode| Span::styled(mode, theme.accent)));
    let usual_scale = match app.notebook().verdicts_after(app.editor().id()).is_scale_automatic() {
        true => Some(state.scale()),
        false => (!settings.automatic_scale).then_some(USUAL_SCALE),
    };
    let numbers = [
        (state.scale(), usual_scale, Style::new()),
        (state.input_base(), Some(10), theme.warning),
        (state.output_base(), Some(10), theme.warning),
    ];
    for (name, (value, usual, style)) in names.iter().zip(numbers) {
        words
            .extend((Some(value) != usual).then(|| Span::styled(format!("{name} {value}"), style)));
    }
    words.extend((settings.dialect != Dialect::default()).then(|| settings.dialect.name().into()));
    words.extend((!settings.math_library).then(|| "no -l".into()));
    words.extend(settings.exact.then(|| "exact".into()));
    words.extend(settings.format.word().map(Span::from));
    if let failures @ 1.. = app.notebook().failures().count() {
        words.push(Span::styled(format!("✗ {failures} failed"), theme.error));
    }
    let spaced = words.into_iter().flat_map(|word| [word, gap.to_owned().into()]);
    std::iter::once(" ".into()).chain(spaced).collect()
}

/// With modal editing: the mode, and the keys of a command that is not yet whole.
fn vi_mode(app: &App) -> Option<String> {
    let vi = app.vi().filter(|_| !app.has_dialog())?;
    Some(match app.focus() {
        Focus::Text(_) if !vi.pending().is_empty() => {
            format!("{} {}", vi.mode_name(), vi.pending())
        }
        Focus::Text(_) => vi.mode_name().to_owned(),
        Focus::Cells => "CELLS".to_owned(),
        Focus::Answer(_) | Focus::Panel(_) => return None,
    })
}

/// Whether GNU bc would print from the saved file something other than the screen shows.
fn needs_bcnb(app: &App) -> bool {
    !app.notebook().portability().obstacles.is_empty()
}

/// The keys that are useful now, in the order shown.
fn hints(app: &App) -> Vec<Hint> {
    let (help, palette) = (
        (1, Action::Show(ShowAction::Help), "help"),
        (2, Action::Show(ShowAction::Palette), "commands"),
    );
    let interrupt = (0, Action::Run(RunAction::Interrupt), "stop");
    let is_in_vi_command = app.vi().is_some_and(|vi| !vi.is_inserting());

    let mut hints = match (app.dialog(), app.focus()) {
        (Some(Dialog::Find(find)), _) if find.is_in_replacement() => vec![
            (0, Action::Accept, "replace"),
            (1, Action::Edit(Edit::NewLine), "all"),
            (2, Action::Edit(Edit::Move(Motion::Down)), "skip"),
            (3, Action::Back, "done"),
        ],
        (Some(Dialog::Find(find)), _) if is_in_vi_command && !find.is_replacing() => {
            vec![(0, Action::Accept, "done"), (1, Action::Complete, "replace")]
        }
        (Some(Dialog::Find(_)), _) => {
            vec![
                (1, Action::Accept, "next"),
                (3, Action::Edit(Edit::Move(Motion::Up)), "previous"),
                (2, Action::Complete, "replace"),
                (0, Action::Back, "done"),
            ]
        }
        (Some(_), _) => Vec::new(),
        (_, Focus::Answer(_)) => vec![(1, Action::Accept, "answer"), interrupt],
        (_, Focus::Text(Some(_))) => vec![
            (0, Action::Accept, "insert"),
            (1, Action::Complete, "next"),
            (2, Action::Back, "close"),
        ],
        (_, Focus::Text(None)) if !app.editor().is_in_code() && !is_in_vi_command => {
            vec![
                (2, Action::Accept, "new line"),
                (1, Action::Edit(Edit::Move(Motion::Down)), "next cell"),
                (0, Action::Back, "done"),
                (3, help.1, help.2),
            ]
        }
        (_, Focus::Text(None)) => vec![
            (5, Action::Accept, "run"),
            (6, Action::Back, "cells"),
            (4, Action::File(FileAction::Save), "save"),
            palette,
            help,
            (3, Action::File(FileAction::Quit), "quit"),
        ],
        (_, Focus::Cells) => vec![
            (1, Action::Accept, "edit"),
            (6, Action::Cell(CellAction::InsertAbove), "above"),
            (3, Action::Cell(CellAction::InsertBelow), "below"),
            (4, Action::Cell(CellAction::Delete), "delete"),
            (5, Action::Cell(CellAction::ToNote), "note"),
            (7, Action::Undo, "undo"),
            (2, help.1, help.2),
        ],
        (_, Focus::Panel(_)) => panel_hints(app.chosen_item()),
    };
    if app.vi().is_some() && !app.has_dialog() && matches!(app.focus(), Focus::Text(_)) {
        // What Esc does there depends on the mode.
        hints.retain(|(_, action, _)| *action != Action::Back);
    }
    if app.dialog().is_none() && app.focus().panel().is_none() && app.editor().is_folded() {
        hints.insert(0, (0, Action::Edit(Edit::Move(Motion::Right)), "open"));
    }
    let is_browsing =
        matches!((app.dialog(), app.focus()), (None, Focus::Text(None) | Focus::Cells));
    if is_browsing && needs_bcnb(app) {
        hints.insert(0, (0, OBSTACLES, "why"));
    }
    if is_browsing && app.notebook().failures().any(|index| index != app.editor().index()) {
        hints.insert(0, (1, Action::Show(ShowAction::NextFailure), "go there"));
    }
    if app.editor().is_computing() {
        hints.insert(0, interrupt);
    } else if app.dialog().is_none() && needs_run_all(app) {
        hints.insert(0, (0, Action::Run(RunAction::All), "run all"));
    }
    hints
}

/// Whether the nearest code cell is stale, or is an edited cell above the selected one.
fn needs_run_all(app: &App) -> bool {
    let nearest = app.editor().nearest_code_cell().id;
    match app.notebook().view(nearest).status {
        Status::Edited => nearest != app.editor().id(),
        status => matches!(status, Status::Stale | Status::Held),
    }
}

fn panel_hints(item: Option<PanelItem<'_>>) -> Vec<Hint> {
    let (insert, plot) =
        ((1, Action::Accept, "insert"), (2, Action::Result(ResultAction::Plot), "plot"));
    let inspect = (3, Action::Result(ResultAction::Inspect), "inspect");
    let rename = (6, Action::Show(ShowAction::Rename), "rename");
    let mut hints = match item {
        None => Vec::new(),
        Some(PanelItem::Variable(..)) => vec![insert, inspect, rename],
        Some(PanelItem::Run(_)) => vec![insert, inspect],
        Some(PanelItem::Array(..)) => vec![insert, plot, inspect, rename],
        Some(PanelItem::Function(_)) => vec![(1, Action::Accept, "go to"), plot, rename],
        Some(PanelItem::Loaded(_) | PanelItem::LibraryFunction(_)) => vec![insert, plot],
        Some(PanelItem::Library) => {
            vec![(1, Action::Accept, "open"), (2, Action::Show(ShowAction::Library), "search")]
        }
    };
    hints.extend([(4, Action::Show(ShowAction::NextPanel), "next"), (5, Action::Back, "back")]);
    hints
}
