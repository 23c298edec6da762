//! Running cells, interrupting them, and moving the focus to the question of a `read()`.

use super::libraries;
use crate::notebook::{CellKind, Status};
use crate::tui::input::action::{Action, FileAction, RunAction};
use crate::tui::input::keymap::Keymap;
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::state::{Editor, Focus, Outbox};

pub fn update(
    action: RunAction,
    editor: &mut Editor,
    focus: &mut Focus,
    keymap: &Keymap,
    outbox: &mut Outbox,
) {
    editor.end_undo_group();
    match action {
        // A note has nothing to run, and is rendered once the cursor has left its text.
        RunAction::Cell if !editor.is_in_code() && focus.panel().is_none() => *focus = Focus::Cells,
        RunAction::Cell => editor.run_selected(),
        RunAction::CellAndAdvance => run_and_advance(editor, focus),
        RunAction::ApplyFix(number) => {
            if !editor.apply_fix(number) {
                outbox.say("This cell has no such fix to apply");
            }
        }
        RunAction::All => editor.run_all(),
        RunAction::CheckFully => editor.check_fully(),
        RunAction::AskAgain => editor.ask_again(),
        RunAction::TakeLibraries => libraries::take_new_text(editor, outbox),
        RunAction::Interrupt => match editor.buffer().selected_text() {
            // The key copies only while nothing runs, so one press always stops a computation.
            Some(selected) if editor.notebook().active().is_none() => {
                outbox.copy_and_announce(selected.to_owned(), "the selection", "");
            }
            _ => interrupt(editor, keymap, outbox),
        },
    }
    leave_finished_question(editor, focus);
}

pub fn interrupt(editor: &mut Editor, keymap: &Keymap, outbox: &mut Outbox) {
    if !editor.interrupt() {
        let quit = keymap.key_or_palette(Action::File(FileAction::Quit));
        outbox.say(format!("Nothing is running. To quit, use {quit}"));
    }
}

/// Runs the selected cell, and selects the next code cell.
pub fn run_and_advance(editor: &mut Editor, focus: &mut Focus) {
    if editor.view().status != Status::Inert {
        editor.run_selected();
    }
    let below = &editor.notebook().cells()[editor.index() + 1..];
    match below.iter().find(|cell| cell.kind == CellKind::Code) {
        Some(next) => editor.select(next.id),
        None => editor.select_end(),
    }
    go_to_question(editor, focus);
}

/// Does nothing unless a cell is waiting in `read()`.
pub fn go_to_question(editor: &Editor, focus: &mut Focus) {
    if editor.asking().is_some() {
        *focus = Focus::Answer(TextBuffer::default());
    }
}

/// Returns the focus to the text once no cell is waiting for an answer.
pub fn leave_finished_question(editor: &Editor, focus: &mut Focus) {
    if editor.asking().is_none() && matches!(focus, Focus::Answer(_)) {
        *focus = Focus::Text(None);
    }
}

/// Moves the focus to a new question, and returns whether it did. A user who is in the middle of
/// typing gets a message instead, or the rest of the line would become the answer.
pub fn announce_question(editor: &Editor, focus: &mut Focus, outbox: &mut Outbox) -> bool {
    let Some(asking) = editor.asking() else { return false };
    let is_typing = editor.view().status == Status::Edited && matches!(focus, Focus::Text(_));
    if is_typing {
        outbox.say(format!("Cell {} is waiting for input", editor.number(asking)));
    } else {
        go_to_question(editor, focus);
    }
    !is_typing
}
