//! Replacing text and renaming, across cells. Each is one undo step, after which the cells run again.

use std::ops::Range;

use bcnb_engine::unstable::analysis::{Name, NameKind};

use super::cells;
use crate::notebook::{Cell, SIZE_LIMIT};
use crate::tui::code::rename::{Rename, Renaming, name_at};
use crate::tui::code::search::{Search, replaced};
use crate::tui::dialog::Dialog;
use crate::tui::dialog::prompt::{Prompt, Purpose};
use crate::tui::input::action::Action;
use crate::tui::input::keymap::Keymap;
use crate::tui::state::{Editor, Focus, Outbox, PanelItem, Panels};
use crate::tui::text::count;

pub fn replace_all(
    search: &Search,
    new: &str,
    editor: &mut Editor,
    keymap: &Keymap,
    outbox: &mut Outbox,
) {
    let matches = |cell: &Cell| search.matches_in(&cell.text);
    let total: usize = editor.notebook().cells().iter().map(|cell| matches(cell).len()).sum();
    if total.saturating_mul(new.len()) > SIZE_LIMIT {
        return outbox.complain("Nothing was replaced: the notebook would be too large to save");
    }
    change_cells(editor, &matches(editor.cell()), new, |cell| {
        cell.text = replaced(&cell.text, &matches(cell), new).into();
    });
    let undo = keymap.key_or_palette(Action::Undo);
    outbox.say(format!("Replaced in {}; {undo} undoes it", count(total, "place")));
}

/// Asks about the name that is chosen in a panel, or else the one at the cursor.
pub fn ask_new_name(editor: &Editor, focus: &Focus, panels: &Panels) -> Result<Dialog, String> {
    let named = |kind, word: &str| Some(Name { kind, word: word.into() });
    let name = match panels.chosen_item(focus, editor) {
        Some(PanelItem::Variable(name, _)) => named(NameKind::Variable, name),
        Some(PanelItem::Array(name, _)) => named(NameKind::Array, name),
        Some(item) => item.function_name().and_then(|name| named(NameKind::Function, name)),
        None => name_at(editor.cell(), editor.buffer().cursor(), editor.dialect()),
    };
    let name = name.ok_or("Put the cursor on a name, or choose one in a panel")?;
    let old = name.word.clone();
    Ok(Prompt::new(Purpose::NewName(Renaming::of(name, editor.notebook())?), &old).into())
}

pub fn rename(rename: &Rename, editor: &mut Editor, keymap: &Keymap, outbox: &mut Outbox) {
    let (places, mut total) = (rename.places_in(editor.cell()), 0);
    change_cells(editor, &places, &rename.new, |cell| total += rename.apply(cell));
    let (old, new, undo) = (&rename.old.word, &rename.new, keymap.key_or_palette(Action::Undo));
    outbox.say(format!("Renamed {old} to {new} in {}; {undo} undoes it", count(total, "place")));
}

/// Applies `change` to every cell. In the selected one it puts `new` at `places`, and the cursor
/// keeps its place among the text around them.
fn change_cells(
    editor: &mut Editor,
    places: &[Range<usize>],
    new: &str,
    change: impl FnMut(&mut Cell),
) {
    let cursor = editor.buffer().cursor();
    let passed = places.iter().filter(|place| place.start < cursor);
    let moved = passed
        .fold(cursor, |moved, place| moved + new.len() - (place.end.min(cursor) - place.start));
    let mut cells = editor.notebook().cells().to_vec();
    cells.iter_mut().for_each(change);
    cells::change(editor, |notebook, _| notebook.replace_cells(cells));
    editor.place_cursor(moved);
}
