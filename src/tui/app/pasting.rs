//! Pasting into a cell, and importing a file as if it were pasted. A column or a table of numbers
//! becomes arrays, and anything else is text.

use std::path::Path;

use super::next::Next;
use super::{cells, running, typing};
use crate::notebook::{Cell, Pasted, Reading, decode_table, read_limited, read_pasted};
use crate::tui::dialog::data_question;
use crate::tui::input::action::Action;
use crate::tui::input::keymap::Keymap;
use crate::tui::input::paste::as_lines;
use crate::tui::state::{Editor, Focus, Outbox};
use crate::tui::text::path::name_of;

/// In cell mode the text goes into a new cell, unless the selected one is empty.
pub fn paste(
    text: &str,
    editor: &mut Editor,
    focus: &mut Focus,
    keymap: &Keymap,
    outbox: &mut Outbox,
) -> Next {
    if matches!(focus, Focus::Cells) && !editor.buffer().text().is_empty() {
        cells::insert(editor, editor.index() + 1, Cell::code(""));
    }
    let buffer = editor.buffer();
    let may_be_data = editor.is_in_code() && buffer.text().trim().is_empty();
    let end = buffer.selection().map_or(buffer.cursor(), |selection| selection.end);
    let at_end = end == buffer.text().len();
    typing::insert(editor, focus, if at_end { text.trim_end_matches('\n') } else { text });
    match may_be_data {
        true => read_as_data(Reading::default(), editor, focus, keymap, outbox),
        false => Next::Nothing,
    }
}

/// The table goes into a new cell, unless the selected one is empty. A file that holds no table
/// changes nothing.
pub fn import(
    path: &Path,
    editor: &mut Editor,
    focus: &mut Focus,
    keymap: &Keymap,
    outbox: &mut Outbox,
) -> Next {
    let text = match table_in(path, editor) {
        Ok(text) => text,
        Err(fault) => {
            outbox.complain(format!("{} was not imported: {fault}", name_of(path)));
            return Next::Nothing;
        }
    };
    if !editor.is_in_code() || !editor.buffer().text().is_empty() {
        cells::insert(editor, editor.index() + 1, Cell::code(""));
    }
    typing::insert(editor, focus, text.trim_end_matches('\n'));
    read_as_data(Reading::of_file(), editor, focus, keymap, outbox)
}

fn table_in(path: &Path, editor: &Editor) -> Result<String, String> {
    let text = as_lines(&decode_table(&read_limited(path).map_err(|error| error.to_string())?)?);
    let state = editor.notebook().state_before(editor.id());
    match read_pasted(&text, Reading::of_file(), state, editor.dialect()) {
        Pasted::Text => Err("it has no column of numbers".to_owned()),
        Pasted::Malformed(fault) => Err(fault),
        Pasted::Ambiguous { .. } | Pasted::Data(_) => Ok(text),
    }
}

/// If the selected cell's text is data, replaces it with arrays as an undo step of its own, and
/// runs that.
pub fn read_as_data(
    reading: Reading,
    editor: &mut Editor,
    focus: &mut Focus,
    keymap: &Keymap,
    outbox: &mut Outbox,
) -> Next {
    let state = editor.notebook().state_before(editor.id());
    match read_pasted(editor.buffer().text(), reading, state, editor.dialect()) {
        Pasted::Text => {}
        Pasted::Malformed(fault) => outbox.say(format!("Pasted as text, since {fault}")),
        Pasted::Ambiguous { question, answers } => {
            return Next::open(data_question::ask(question, answers));
        }
        Pasted::Data(text) => {
            editor.replace_text(&text);
            running::run_and_advance(editor, focus);
            let undo = keymap.key_or_palette(Action::Undo);
            outbox.say(format!("Pasted as data; {undo} gives the text instead"));
        }
    }
    Next::Nothing
}
