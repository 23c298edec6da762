//! Operations on whole cells. Each is one undo step.

use super::next::Next;
use crate::notebook::{Cell, CellId, CellKind, Notebook};
use crate::tui::dialog::prompt::{Prompt, Purpose};
use crate::tui::input::action::{Action, CellAction};
use crate::tui::input::keymap::{Keymap, Mode};
use crate::tui::state::{Editor, Effect, Outbox};

pub fn update(
    action: CellAction,
    editor: &mut Editor,
    keymap: &Keymap,
    mode: Mode,
    outbox: &mut Outbox,
) -> Next {
    let index = editor.index();
    match action {
        CellAction::InsertAbove => insert(editor, index, Cell::code("")),
        CellAction::InsertBelow => insert(editor, index + 1, Cell::code("")),
        CellAction::Delete => {
            delete(editor);
            let undo = keymap.label(Action::Undo, mode).unwrap_or_else(|| "Undo".to_owned());
            outbox.say(format!("Cell deleted; {undo} brings it back"));
        }
        CellAction::ToNote => change(editor, |notebook, id| notebook.set_kind(id, CellKind::Note)),
        CellAction::ToCode => change(editor, |notebook, id| notebook.set_kind(id, CellKind::Code)),
        CellAction::Copy => outbox.copy_cell(editor.cell()),
        CellAction::Cut => {
            outbox.cut_cell(editor.cell());
            delete(editor);
        }
        CellAction::Paste => match outbox.copied_cell() {
            Some(cell) => insert(editor, index + 1, cell.duplicate()),
            None => outbox.say("No cell has been cut or copied"),
        },
        CellAction::MoveUp => {
            change(editor, |notebook, id| notebook.move_to(id, index.saturating_sub(1)))
        }
        CellAction::MoveDown => change(editor, |notebook, id| notebook.move_to(id, index + 1)),
        CellAction::Split => split(editor),
        CellAction::Merge => merge(editor, outbox),
        CellAction::Rename => return Next::open(Prompt::new(Purpose::Title, &editor.cell().title)),
        CellAction::ToggleFold => {
            if !editor.toggle_fold() {
                outbox.say("This cell does not fold");
            }
        }
        CellAction::ExternalEditor => {
            let cell = editor.cell();
            outbox.request(Effect::Edit { text: cell.text.to_string(), kind: cell.kind });
        }
    }
    Next::Nothing
}

/// Inserts `cell` and selects it.
pub fn insert(editor: &mut Editor, index: usize, cell: Cell) {
    editor.restructure(|notebook| notebook.insert(index, cell));
}

/// Deletes the selected cell, and selects the one that takes its place.
pub fn delete(editor: &mut Editor) {
    let (id, index) = (editor.id(), editor.index());
    editor.restructure(|notebook| {
        notebook.remove(id);
        notebook.cells().get(index).or(notebook.cells().last()).map_or(id, |next| next.id)
    });
}

pub fn set_title(editor: &mut Editor, title: &str) {
    change(editor, |notebook, id| notebook.set_title(id, title));
}

/// Makes a change after which the same cell is still selected. `apply` receives that cell's id.
pub fn change(editor: &mut Editor, apply: impl FnOnce(&mut Notebook, CellId)) {
    let id = editor.id();
    editor.restructure(|notebook| {
        apply(notebook, id);
        id
    });
}

fn split(editor: &mut Editor) {
    let (cell, below) = (editor.cell().clone(), editor.index() + 1);
    let (head, tail) = cell.text.split_at(editor.buffer().cursor());
    editor.restructure(|notebook| {
        notebook.set_text(cell.id, head.trim_end_matches('\n'));
        notebook
            .insert(below, Cell { kind: cell.kind, ..Cell::code(tail.trim_start_matches('\n')) })
    });
    editor.place_cursor(0);
}

fn merge(editor: &mut Editor, outbox: &mut Outbox) {
    let (index, mut cells) = (editor.index(), editor.notebook().cells().to_vec());
    if cells.get(index + 1).is_none_or(|below| below.kind != cells[index].kind) {
        return outbox.say("There is no cell of the same kind below");
    }
    let below = cells.remove(index + 1);
    let merged = &mut cells[index];
    merged.text = format!("{}\n{}", merged.text, below.text).trim_matches('\n').into();
    merged.answers.extend(below.answers);
    merged.plots.extend(below.plots);
    change(editor, |notebook, _| notebook.replace_cells(cells));
}
