//! Modal editing, for `editor = "vi"`. This file holds the mode, and what vi remembers.
//!
//! A key passes from `keys` to `normal`, which has `command` parse it. A change takes the `region`
//! that a `motion` or a text object gives, `change` makes it, and `repeat` records it for `.`.

mod change;
mod command;
mod keys;
mod motion;
mod normal;
mod region;
mod repeat;
mod text;

use std::ops::Range;

use crate::notebook::CellId;
use crate::tui::code::search::Search;
use crate::tui::input::action::Direction;
use crate::tui::state::{EditKind, Editor, Outbox};
use change::Changer;
use command::{Change, Entry, Shape};
use motion::CharacterSearch;
use repeat::{Insertion, Repeatable, step_off_insertion};
use text::whole_lines;

pub struct Vi {
    mode: Mode,
    /// The keys of a command that is not yet whole.
    pending: String,
    last_change: Option<Repeatable>,
    last_find: Option<CharacterSearch>,
    last_search: (Search, Direction),
    goal: Option<Goal>,
}

/// The column that `j` and `k` return to. It holds while the cursor is where they or `$` left it.
struct Goal {
    column: usize,
    cursor: (CellId, usize),
}

enum Mode {
    /// With the change that is being typed, from its first key on.
    Insert(Option<Insertion>),
    Normal,
    Visual(Selection),
}

#[derive(Clone, Copy)]
struct Selection {
    shape: Shape,
    /// The end that the cursor is not at.
    anchor: usize,
    /// The cell, and the revision of the notebook, that `anchor` belongs to.
    owner: (CellId, u64),
}

impl Default for Vi {
    /// A calculator starts ready for typing.
    fn default() -> Self {
        Self {
            mode: Mode::Insert(None),
            pending: String::new(),
            last_change: None,
            last_find: None,
            last_search: (Search::default(), Direction::Forward),
            goal: None,
        }
    }
}

/// Reading.
impl Vi {
    pub fn is_inserting(&self) -> bool {
        matches!(self.mode, Mode::Insert(_))
    }

    fn is_overwriting(&self) -> bool {
        matches!(&self.mode, Mode::Insert(Some(insertion)) if insertion.is_overwriting())
    }

    pub fn mode_name(&self) -> &'static str {
        match self.mode {
            Mode::Insert(_) if self.is_overwriting() => "REPLACE",
            Mode::Insert(_) => "INSERT",
            Mode::Normal => "NORMAL",
            Mode::Visual(Selection { shape: Shape::Characters, .. }) => "VISUAL",
            Mode::Visual(Selection { shape: Shape::Lines, .. }) => "V-LINE",
        }
    }

    pub fn pending(&self) -> &str {
        &self.pending
    }

    /// What visual mode has selected.
    pub fn selection(&self, editor: &Editor) -> Option<Range<usize>> {
        let Selection { shape, anchor, .. } = self.visual(editor)?;
        let (text, cursor) = (editor.buffer().text(), editor.buffer().cursor());
        let (start, end) = (anchor.min(cursor), anchor.max(cursor));
        Some(match shape {
            Shape::Characters => start..text::after(text, end),
            Shape::Lines => whole_lines(text, start..end),
        })
    }

    /// Visual mode ends when anything else changes the text or leaves the cell.
    fn visual(&self, editor: &Editor) -> Option<Selection> {
        match self.mode {
            Mode::Visual(selection) if selection.owner == owner(editor) => Some(selection),
            _ => None,
        }
    }
}

/// Changing mode.
impl Vi {
    fn start_inserting(&mut self) {
        self.pending.clear();
        self.mode = Mode::Insert(None);
    }

    /// Call before each key that edits in insert mode. A run of them is one change.
    fn continue_insertion(&mut self, editor: &mut Editor) {
        if let Mode::Insert(insertion @ None) = &mut self.mode {
            editor.start_joining_edits();
            let change = Repeatable::new(Change::Insert(Entry::Before), None);
            *insertion = Some(Insertion::begin(change, editor));
        }
    }

    /// Call before anything else that may move the cursor. It ends a change, but keeps the mode.
    fn interrupt(&mut self, editor: &mut Editor) {
        self.pending.clear();
        if let Mode::Insert(insertion) = &mut self.mode {
            let finished = insertion.take().and_then(|insertion| insertion.finish(editor));
            self.last_change = finished.or(self.last_change.take());
            editor.stop_joining_edits();
        }
    }

    /// Returns false if there was nothing to leave or cancel.
    fn escape(&mut self, editor: &mut Editor, outbox: &mut Outbox) -> bool {
        if !std::mem::take(&mut self.pending).is_empty() {
            return true;
        }
        match std::mem::replace(&mut self.mode, Mode::Normal) {
            Mode::Normal => return false,
            Mode::Visual(_) => {}
            Mode::Insert(insertion) => {
                if let Some(change) = insertion.and_then(|insertion| insertion.finish(editor)) {
                    edit(editor, outbox, |changer| change.complete(changer));
                    self.last_change = Some(change);
                }
                editor.stop_joining_edits();
                editor.edit(EditKind::Separate, step_off_insertion);
            }
        }
        true
    }

    fn return_to_normal(&mut self, editor: &mut Editor) {
        self.interrupt(editor);
        self.mode = Mode::Normal;
    }

    /// Restores the rules of the mode, after anything that may have moved the cursor.
    fn follow(&mut self, editor: &mut Editor) {
        let (text, cursor) = (editor.buffer().text(), editor.buffer().cursor());
        if self.is_inserting() || self.visual(editor).is_some() {
            return;
        }
        self.mode = Mode::Normal;
        let on_character = text::onto_character(text, cursor);
        if on_character != cursor && editor.buffer().selection().is_none() {
            editor.place_cursor(on_character);
        }
    }

    fn select(&mut self, shape: Shape, anchor: usize, editor: &Editor) {
        self.mode = Mode::Visual(Selection { shape, anchor, owner: owner(editor) });
    }

    fn select_range(&mut self, shape: Shape, range: Range<usize>, editor: &mut Editor) {
        let last = text::before(editor.buffer().text(), range.end).max(range.start);
        editor.place_cursor(if shape == Shape::Lines { range.end } else { last });
        self.select(shape, range.start, editor);
    }

    fn remember_search(&mut self, search: Search, direction: Direction) {
        self.last_search = (search, direction);
    }
}

fn owner(editor: &Editor) -> (CellId, u64) {
    (editor.id(), editor.notebook().revision())
}

/// Runs `change` on the selected cell's text, as one edit.
fn edit<T: Default>(
    editor: &mut Editor,
    outbox: &mut Outbox,
    change: impl FnOnce(&mut Changer<'_>) -> T,
) -> T {
    let dialect = editor.is_in_code().then(|| editor.dialect());
    let mut outcome = T::default();
    editor.edit(EditKind::Separate, |buffer| {
        outcome = change(&mut Changer { buffer, register: outbox.clipboard(), dialect });
    });
    outcome
}
