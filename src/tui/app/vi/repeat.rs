//! Records a change with the text that was typed for it, so that `.` and a count can make it again.
//!
//! The text is found by comparing the cell before and after, so completions and pastes count too.

use std::sync::Arc;

use super::change::{Changer, repeated};
use super::command::{Change, Entry, Operator};
use super::text::{self, line};
use crate::notebook::CellId;
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::state::Editor;

#[derive(Clone)]
pub struct Repeatable {
    pub change: Change,
    pub count: Option<usize>,
    typed: Typed,
}

/// The edit that was made at the cursor during insert mode. The lengths are in characters.
#[derive(Clone, Default)]
struct Typed {
    erased_before: usize,
    erased_after: usize,
    text: String,
}

/// A change whose text is still being typed.
pub struct Insertion {
    change: Repeatable,
    cell: CellId,
    /// The text and the cursor as the typing began.
    text: Arc<str>,
    cursor: usize,
}

impl Insertion {
    pub fn begin(change: Repeatable, editor: &Editor) -> Self {
        let (text, cursor) = (editor.cell().text.clone(), editor.buffer().cursor());
        Self { change, cell: editor.id(), text, cursor }
    }

    pub fn is_overwriting(&self) -> bool {
        self.change.change == Change::Insert(Entry::Overwriting)
    }

    /// `None` if the cursor has left the cell, or if entering insert mode was all that happened.
    pub fn finish(self, editor: &Editor) -> Option<Repeatable> {
        let (old_head, old_tail) = self.text.split_at(self.cursor);
        let (head, tail) = editor.buffer().text().split_at(editor.buffer().cursor());
        let same = old_head.chars().zip(head.chars()).take_while(|(old, new)| old == new);
        let kept: usize = same.map(|(character, _)| character.len_utf8()).sum();
        let typed = Typed {
            erased_before: text::length(&old_head[kept..]),
            erased_after: match self.is_overwriting() {
                true => text::length(&head[kept..]),
                false => old_tail.strip_suffix(tail).map_or(0, text::length),
            },
            text: head[kept..].to_owned(),
        };
        let is_idle =
            self.change.change == Change::Insert(Entry::Before) && self.text == editor.cell().text;
        (editor.id() == self.cell && !is_idle).then_some(Repeatable { typed, ..self.change })
    }
}

impl Repeatable {
    pub fn new(change: Change, count: Option<usize>) -> Self {
        Self { change, count, typed: Typed::default() }
    }

    /// Makes the whole change again, and ends as Esc would.
    pub fn replay(&self, changer: &mut Changer<'_>) -> Option<()> {
        changer.apply(self.change, self.count)?;
        if self.change.starts_insertion() {
            self.typed.replay(changer.buffer, 1);
            self.complete(changer);
            step_off_insertion(changer.buffer);
        }
        Some(())
    }

    /// Does what is left to do once the text has been typed: a count, as in `3a0`, asks for more.
    pub fn complete(&self, changer: &mut Changer<'_>) {
        let more = self.count.unwrap_or(1) - 1;
        let here = changer.buffer.line();
        let is_new_line = matches!(
            self.change,
            Change::Insert(Entry::NewLine(_)) | Change::Operate(Operator::Change, _)
        );
        // The indentation of a line that was left empty is not wanted.
        if is_new_line && changer.buffer.text()[here.clone()].trim().is_empty() {
            changer.buffer.replace(here, "");
        }
        match self.change {
            Change::Insert(Entry::NewLine(_)) => {
                let indentation = changer.buffer.before_cursor().strip_suffix(&self.typed.text);
                let line = format!("\n{}{}", indentation.unwrap_or_default(), self.typed.text);
                changer.buffer.insert(&repeated(&line, more).unwrap_or_default());
            }
            Change::Insert(_) if more > 0 => self.typed.replay(changer.buffer, more),
            _ => {}
        }
    }
}

impl Typed {
    fn replay(&self, buffer: &mut TextBuffer, times: usize) {
        let (text, at) = (buffer.text(), buffer.cursor());
        let start = text::retreat(text, at, self.erased_before, 0);
        let erased_after = self.erased_after.saturating_mul(times).min(text.len());
        let end = text::advance(text, at, erased_after, line(text, at).end);
        if let Some(typed) = repeated(&self.text, times) {
            buffer.replace(start..end, &typed);
        }
    }
}

/// Leaving insert mode puts the cursor on the last character typed.
pub fn step_off_insertion(buffer: &mut TextBuffer) {
    buffer.move_to(text::retreat(buffer.text(), buffer.cursor(), 1, buffer.line().start));
}
