//! Moving the cursor from one cell to another.

use bcnb_engine::Severity;
use bcnb_engine::unstable::analysis::{Analysis, open_call};
use ratatui::layout::Rect;

use crate::tui::code::signature::{Place, Signature};
use crate::tui::input::action::{Direction, Edit, Motion};
use crate::tui::layout::{CellColumn, Context};
use crate::tui::settings::Preferences;
use crate::tui::state::{Editor, Focus, Outbox, PanelItem, Panels};

/// Applies `edit` if it is a motion that depends on the layout or can leave the cell, and returns
/// whether it was one. `area` is the part of the screen that the cells are drawn in.
pub fn try_move(
    edit: Edit,
    editor: &mut Editor,
    focus: &Focus,
    preferences: &Preferences,
    area: Rect,
) -> bool {
    let mut column = CellColumn::new(Context { editor, focus, preferences }, area);
    let (columns, index) = (column.geometry().columns, editor.index());
    match (focus, edit) {
        (_, Edit::Move(motion @ (Motion::PageUp | Motion::PageDown))) => {
            let (index, offset) = column.page_away(motion.direction());
            editor.select_index(index);
            editor.place_cursor(offset);
        }
        (_, Edit::Move(Motion::Right)) if editor.is_folded() => {
            editor.toggle_fold();
        }
        (Focus::Cells, Edit::Move(motion)) => {
            editor.select_index(motion.step_in_list(index, editor.notebook().cells().len() - 1, 0))
        }
        (Focus::Text(_), Edit::Move(motion @ (Motion::Up | Motion::Down))) => {
            if !editor.move_by_row(motion.direction(), columns, false) {
                enter_next_cell(editor, motion.direction());
            }
        }
        (Focus::Text(_), Edit::Select(motion @ (Motion::Up | Motion::Down))) => {
            editor.move_by_row(motion.direction(), columns, true);
        }
        (Focus::Text(_), Edit::Move(Motion::Top)) => {
            editor.select_index(0);
            editor.place_cursor(0);
        }
        (Focus::Text(_), Edit::Move(Motion::Bottom)) => editor.select_end(),
        _ => return false,
    }
    true
}

/// The cursor lands at the end of that cell's nearest line, ready for more typing or for Enter.
fn enter_next_cell(editor: &mut Editor, direction: Direction) {
    match direction {
        Direction::Backward => editor.select_index(editor.index().saturating_sub(1)),
        Direction::Forward if editor.is_in_last_cell() => editor.select_end(),
        Direction::Forward => {
            editor.select_index(editor.index() + 1);
            let text = editor.buffer().text();
            editor.place_cursor(text.find('\n').unwrap_or(text.len()));
        }
    }
}

/// Goes to the function that is chosen in the panel, named at the cursor, or being called there.
pub fn go_to_definition(
    editor: &mut Editor,
    focus: &mut Focus,
    panels: &Panels,
    outbox: &mut Outbox,
) {
    let (text, cursor, dialect) =
        (editor.buffer().text(), editor.buffer().cursor(), editor.dialect());
    let item = panels.chosen_item(focus, editor);
    let analysis = Analysis::of_typed(text, dialect);
    let touched = analysis.mentions().find(|it| (it.span.start..=it.span.end).contains(&cursor));
    let named = match &item {
        Some(PanelItem::Function(own)) => return go_to(own.place(), editor, focus),
        Some(PanelItem::Loaded(loaded)) => Some(&*loaded.name),
        Some(PanelItem::LibraryFunction(built_in)) => Some(built_in.name),
        _ => touched.map(|mention| &*mention.name.word),
    };
    let called = open_call(&text[..cursor], dialect).map(|(name, _)| &text[name]);
    let find = |name| Signature::find(name, editor.notebook(), editor.id());
    let Some(function) = named.into_iter().chain(called).find_map(find) else {
        return outbox
            .say("Put the cursor on a function's name, or choose one in the Functions panel");
    };
    match function.place {
        Some(place) => match editor.notebook().definition(place.cell) {
            Some(definition) => {
                let line = 1 + definition.text[..place.offset].matches('\n').count();
                outbox.say(format!("{} is in {}", function.label(), definition.place(line)));
            }
            None => go_to(place, editor, focus),
        },
        None => outbox.say(format!("{} is built in: {}", function.label(), function.summary)),
    }
}

pub fn go_to(place: Place, editor: &mut Editor, focus: &mut Focus) {
    editor.select(place.cell);
    editor.unfold();
    editor.place_cursor(place.offset);
    *focus = Focus::Text(None);
}

/// Goes to the error in the next failed cell. After the last one, it starts from the top.
pub fn go_to_next_failure(editor: &mut Editor, focus: &mut Focus, outbox: &mut Outbox) {
    let notebook = editor.notebook();
    let below = notebook.failures().find(|&index| index > editor.index());
    let Some(index) = below.or_else(|| notebook.failures().next()) else {
        return outbox.say("No cell has failed");
    };
    editor.select_index(index);
    let mut errors =
        editor.view().diagnostics.iter().filter(|found| found.severity == Severity::Error);
    let own = errors.clone().find(|error| error.location.source == editor.id().into());
    // The message under a long cell is out of sight.
    if let Some(error) = own.or(errors.next()).filter(|_| editor.is_in_long_cell()) {
        outbox.complain(&error.cause);
    }
    if let Some(start) = own.map(|error| error.location.span.start) {
        editor.place_cursor(start);
    }
    if !matches!(focus, Focus::Cells) {
        *focus = Focus::Text(None);
    }
}
