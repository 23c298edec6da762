//! Edits to the selected cell's text: typing, new lines and indentation.

use bcnb_engine::unstable::analysis::{ends_in_string_or_comment, is_complete_as_typed};

use super::cells;
use crate::notebook::Status;
use crate::tui::code::indentation::{self, INDENT};
use crate::tui::input::action::{Edit, Motion};
use crate::tui::state::{EditKind, Editor, Focus, Outbox};

/// What Enter does in a cell's text.
pub enum Enter {
    /// The cell is a newly typed `quit` or `exit`.
    Quit,
    /// The cell is a newly typed `help`.
    Help,
    /// The cell is waiting in `read()`.
    Answer,
    Run,
    NewLine,
}

pub fn meaning_of_enter(editor: &Editor) -> Enter {
    let (text, view) = (editor.buffer().text(), editor.view());
    let at_end = editor.is_folded()
        || !text.contains('\n')
        || text[editor.buffer().cursor()..].trim().is_empty();
    let is_new = view.status == Status::Edited && view.elapsed.is_none();
    let is_word = |word: &str| {
        let before = editor.notebook().state_before(editor.id());
        text.trim().trim_end_matches(';').eq_ignore_ascii_case(word)
            && before.variables().iter().all(|(name, _)| *name != word)
    };
    // A new comment is usually about the code that comes next.
    let is_heading = is_new && text.split('\n').all(|line| line.starts_with('#'));
    if !editor.is_in_code() || is_heading {
        Enter::NewLine
    } else if is_new && (is_word("quit") || is_word("exit")) {
        Enter::Quit
    } else if is_new && is_word("help") {
        Enter::Help
    } else if view.status == Status::Asking {
        Enter::Answer
    } else if at_end && (editor.is_folded() || is_complete_as_typed(text, editor.dialect())) {
        Enter::Run
    } else {
        Enter::NewLine
    }
}

/// A `}` at the start of a line of code also lines up with the line that opened its block.
pub fn type_character(editor: &mut Editor, character: char) {
    if character == ' ' {
        editor.end_undo_group();
    }
    let (dialect, is_code) = (editor.dialect(), editor.is_in_code());
    editor.edit(EditKind::Typing, |buffer| {
        let (text, cursor) = (buffer.text(), buffer.cursor());
        let closes_block = character == '}'
            && is_code
            && buffer.selection().is_none()
            && buffer.before_cursor().trim().is_empty()
            && !ends_in_string_or_comment(&text[..cursor], dialect);
        if closes_block
            && let Some(indentation) = indentation::of_closing_brace(&text[..cursor], dialect)
        {
            let indentation = indentation.to_owned();
            buffer.replace(buffer.line().start..cursor, &indentation);
        }
        buffer.insert(character.encode_utf8(&mut [0; 4]));
    });
}

/// Inserts `text` at the cursor as one undo step, and moves the focus there.
pub fn insert(editor: &mut Editor, focus: &mut Focus, text: &str) {
    *focus = Focus::Text(None);
    editor.edit(EditKind::Separate, |buffer| buffer.insert(text));
}

/// Applies an edit that stays within the cell. Backspace in an empty cell deletes the cell.
pub fn edit(editor: &mut Editor, edit: Edit, outbox: &mut Outbox) {
    let is_empty = editor.buffer().text().is_empty();
    match edit {
        Edit::NewLine => new_line(editor),
        Edit::Dedent => shift_lines(editor, |line| indentation::dedented(line).to_owned()),
        // The last cell stays, or a held Backspace would go on to erase the cell above it.
        Edit::Delete(Motion::Left) if is_empty && !editor.is_in_last_cell() => {
            let above = editor.index().saturating_sub(1);
            cells::delete(editor);
            editor.select_index(above);
        }
        _ => {
            if let (Edit::Cut, Some(selected)) = (edit, editor.buffer().selected_text()) {
                outbox.copy(selected.to_owned());
            }
            let kind = match edit {
                Edit::Delete(_) | Edit::DeleteOrQuit => EditKind::Deleting,
                _ => EditKind::Separate,
            };
            editor.edit(kind, |buffer| buffer.apply(edit, outbox.clipboard()));
        }
    }
}

/// Starts an indented line. Between `{` and `}`, the `}` gets a line of its own.
pub fn new_line(editor: &mut Editor) {
    let (dialect, is_code) = (editor.dialect(), editor.is_in_code());
    editor.edit(EditKind::Separate, |buffer| {
        // This deletes the selection, so that it does not affect the indentation.
        buffer.insert("");
        let (text, cursor) = (buffer.text(), buffer.cursor());
        let own = indentation::leading_space(buffer.before_cursor()).to_owned();
        let indentation =
            if is_code { indentation::of_new_line(text, cursor, dialect) } else { own.clone() };
        let splits_braces = indentation.len() > own.len() && text[cursor..].starts_with('}');
        buffer.insert(&format!("\n{indentation}"));
        if splits_braces {
            let inside = buffer.cursor();
            buffer.insert(&format!("\n{own}"));
            buffer.move_to(inside);
        }
    });
}

/// Indents if Tab means that here, and returns whether it did. Otherwise Tab completes a name.
pub fn try_indent(editor: &mut Editor) -> bool {
    let buffer = editor.buffer();
    let starts_line = buffer.before_cursor().trim().is_empty() && !buffer.text().is_empty();
    if buffer.selection().is_some() {
        shift_lines(editor, |line| format!("{INDENT}{line}"));
    } else if starts_line
        || !editor.is_in_code()
        || ends_in_string_or_comment(&buffer.text()[..buffer.cursor()], editor.dialect())
    {
        editor.edit(EditKind::Separate, |buffer| buffer.insert(INDENT));
    } else {
        return false;
    }
    true
}

/// Applies `shift` to each line that the selection touches, or to the cursor's line.
fn shift_lines(editor: &mut Editor, shift: impl Fn(&str) -> String) {
    editor.edit(EditKind::Separate, |buffer| {
        let (text, cursor, selection) = (buffer.text(), buffer.cursor(), buffer.selection());
        let touched = selection.clone().unwrap_or(buffer.line());
        let start = text[..touched.start].rfind('\n').map_or(0, |newline| newline + 1);
        let shifted = text[start..touched.end].split_inclusive('\n').map(shift).collect::<String>();
        buffer.replace(start..touched.end, &shifted);
        let end = start + shifted.len();
        match selection {
            Some(_) => buffer.select(start..end),
            None => buffer.move_to(end.saturating_sub(touched.end - cursor).max(start)),
        }
    });
}
