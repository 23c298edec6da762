//! A text with a cursor and a selection, addressed in bytes as the engine's spans are.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::action::{Edit, Motion};

#[derive(Default)]
pub struct TextBuffer {
    text: String,
    cursor: usize,
    /// The end of the selection that the cursor is not at.
    anchor: Option<usize>,
}

impl TextBuffer {
    /// Starts with the cursor at the end.
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), cursor: text.len(), anchor: None }
    }

    /// Starts with all of the text selected, so that typing replaces it.
    pub fn selected(text: &str) -> Self {
        let mut buffer = Self::new(text);
        buffer.select(0..text.len());
        buffer
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn selection(&self) -> Option<Range<usize>> {
        let anchor = self.anchor.filter(|&anchor| anchor != self.cursor)?;
        Some(anchor.min(self.cursor)..anchor.max(self.cursor))
    }

    pub fn selected_text(&self) -> Option<&str> {
        self.selection().map(|range| &self.text[range])
    }

    /// The line that holds the cursor, without its newline.
    pub fn line(&self) -> Range<usize> {
        let (before, after) = self.text.split_at(self.cursor);
        let start = before.rfind('\n').map_or(0, |newline| newline + 1);
        start..self.cursor + after.find('\n').unwrap_or(after.len())
    }

    /// The text from the start of the line to the cursor.
    pub fn before_cursor(&self) -> &str {
        &self.text[self.line().start..self.cursor]
    }

    pub fn move_to(&mut self, offset: usize) {
        (self.cursor, self.anchor) = (self.text.floor_char_boundary(offset), None);
    }

    pub fn select_to(&mut self, offset: usize) {
        self.anchor.get_or_insert(self.cursor);
        self.cursor = self.text.floor_char_boundary(offset);
    }

    pub fn select(&mut self, range: Range<usize>) {
        self.move_to(range.start);
        self.select_to(range.end);
    }

    /// Inserts at the cursor, in place of the selection.
    pub fn insert(&mut self, text: &str) {
        let replaced = self.selection().unwrap_or(self.cursor..self.cursor);
        self.text.replace_range(replaced.clone(), text);
        self.move_to(replaced.start + text.len());
    }

    /// Returns the text that was replaced.
    pub fn replace(&mut self, range: Range<usize>, text: &str) -> String {
        let replaced = self.text[range.clone()].to_owned();
        self.select(range);
        self.insert(text);
        replaced
    }

    /// Carries out an edit. Text that is cut goes to `clipboard`, and pasted text comes from there.
    pub fn apply(&mut self, edit: Edit, clipboard: &mut String) {
        match (edit, self.selection()) {
            (Edit::Move(Motion::Left), Some(selection)) => self.move_to(selection.start),
            (Edit::Move(Motion::Right), Some(selection)) => self.move_to(selection.end),
            (Edit::Move(motion), _) => self.move_to(self.target(motion)),
            (Edit::Select(motion), _) => self.select_to(self.target(motion)),
            (Edit::SelectAll, _) => self.select(0..self.text.len()),
            (Edit::Delete(motion), _) => {
                self.delete(motion);
            }
            (Edit::DeleteOrQuit, _) => {
                self.delete(Motion::Right);
            }
            (Edit::Kill(motion), _) => {
                let at_line_end = motion == Motion::LineEnd && self.cursor == self.line().end;
                let killed = self.delete(if at_line_end { Motion::Right } else { motion });
                if !killed.is_empty() {
                    *clipboard = killed;
                }
            }
            (Edit::Cut, Some(selection)) => *clipboard = self.replace(selection, ""),
            (Edit::Paste, _) => self.insert(clipboard),
            (Edit::Cut | Edit::NewLine | Edit::Dedent, _) => {}
        }
    }

    /// Like `apply`, for a field of one line. Returns whether the text changed.
    pub fn apply_to_field(&mut self, edit: Edit, clipboard: &mut String) -> bool {
        let before = self.text.clone();
        match edit {
            Edit::Paste => self.insert(&super::paste::as_one_line(clipboard)),
            _ => self.apply(edit, clipboard),
        }
        self.text != before
    }

    fn delete(&mut self, motion: Motion) -> String {
        let (cursor, target) = (self.cursor, self.target(motion));
        self.replace(self.selection().unwrap_or(cursor.min(target)..cursor.max(target)), "")
    }

    /// The offset that `motion` leads to. Wrapping is unknown here, so vertical motions go to the ends.
    fn target(&self, motion: Motion) -> usize {
        let cursor = self.cursor;
        let (before, after) = self.text.split_at(cursor);
        let is_word =
            |character: char| character.is_alphanumeric() || matches!(character, '_' | '.');
        let is_gap = |character: char| !is_word(character);
        match motion {
            Motion::Left => cursor - before.graphemes(true).next_back().map_or(0, str::len),
            Motion::Right => cursor + after.graphemes(true).next().map_or(0, str::len),
            Motion::WordLeft => before.trim_end_matches(is_gap).trim_end_matches(is_word).len(),
            Motion::WordRight => {
                self.text.len() - after.trim_start_matches(is_gap).trim_start_matches(is_word).len()
            }
            Motion::LineStart => self.line().start,
            Motion::LineEnd => self.line().end,
            Motion::Up | Motion::PageUp | Motion::Top => 0,
            Motion::Down | Motion::PageDown | Motion::Bottom => self.text.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `|` marks the cursor, before and after.
    fn edited(before: &str, edits: &[Edit]) -> String {
        let mut buffer = TextBuffer::new(&before.replace('|', ""));
        buffer.move_to(before.find('|').unwrap());
        let mut clipboard = String::new();
        edits.iter().for_each(|&edit| buffer.apply(edit, &mut clipboard));
        let (before, after) = buffer.text().split_at(buffer.cursor());
        format!("{before}|{after}")
    }

    #[test]
    fn a_letter_and_its_accent_are_deleted_together() {
        assert_eq!(edited("円e\u{301}|x", &[Edit::Delete(Motion::Left)]), "円|x");
    }

    #[test]
    fn cutting_to_the_end_of_a_line_at_its_end_joins_the_next() {
        assert_eq!(edited("a|b\nc", &[Edit::Kill(Motion::LineEnd); 2]), "a|c");
    }

    #[test]
    fn what_was_cut_can_be_pasted() {
        let edits = [Edit::Kill(Motion::WordLeft), Edit::Move(Motion::LineStart), Edit::Paste];
        assert_eq!(edited("x * 3.14|", &edits), "3.14|x * ");
    }

    #[test]
    fn deleting_takes_the_selection_when_there_is_one() {
        assert_eq!(
            edited(
                "a|b\ncd e",
                &[
                    Edit::Select(Motion::WordRight),
                    Edit::Select(Motion::WordRight),
                    Edit::Delete(Motion::Left)
                ]
            ),
            "a| e"
        );
    }

    #[test]
    fn the_cursor_works_beyond_65535_rows_and_columns() {
        for filler in ["1", "\n"] {
            let long = filler.repeat(70_000);
            let edits = [Edit::Move(Motion::Left), Edit::Delete(Motion::Left)];
            assert!(edited(&format!("{long}ab|c"), &edits) == format!("{long}|bc"));
        }
    }
}
