//! A text with a cursor and a selection, addressed in bytes as the engine's spans are.
//! This is the only file that knows `tui-textarea`.

use std::cell::OnceCell;
use std::ops::Range;

use tui_textarea::{CursorMove, TextArea};
use unicode_segmentation::UnicodeSegmentation;

use super::action::{Edit, Motion};

pub struct TextBuffer {
    /// It is made at the first need, so that passing over a cell of 100,000 lines stays quick.
    area: OnceCell<Box<TextArea<'static>>>,
    /// The area's lines, joined.
    text: String,
}

impl Default for TextBuffer {
    fn default() -> Self {
        Self::new("")
    }
}

impl TextBuffer {
    /// Starts with the cursor at the end.
    pub fn new(text: &str) -> Self {
        Self { area: OnceCell::new(), text: text.to_owned() }
    }

    fn area(&self) -> &TextArea<'static> {
        self.area.get_or_init(|| {
            let mut area = TextArea::new(self.text.split('\n').map(str::to_owned).collect());
            // The editor keeps the undo history, which covers cell operations too.
            area.set_max_histories(0);
            area.move_cursor(CursorMove::Bottom);
            area.move_cursor(CursorMove::End);
            Box::new(area)
        })
    }

    fn area_mut(&mut self) -> &mut TextArea<'static> {
        self.area();
        self.area.get_mut().expect("the area was made just above")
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
        self.area.get().map_or(self.text.len(), |area| self.offset(area.cursor()))
    }

    pub fn selection(&self) -> Option<Range<usize>> {
        let (start, end) = self.area.get()?.selection_range()?;
        (start != end).then(|| self.offset(start)..self.offset(end))
    }

    pub fn selected_text(&self) -> Option<&str> {
        self.selection().map(|range| &self.text[range])
    }

    /// The line that holds the cursor, without its newline.
    pub fn line(&self) -> Range<usize> {
        let (row, _) = self.area().cursor();
        let start = self.offset((row, 0));
        start..start + self.area().lines()[row].len()
    }

    /// The text from the start of the line to the cursor.
    pub fn before_cursor(&self) -> &str {
        &self.text[self.line().start..self.cursor()]
    }

    pub fn move_to(&mut self, offset: usize) {
        self.area_mut().cancel_selection();
        self.place(offset);
    }

    pub fn select_to(&mut self, offset: usize) {
        if !self.area().is_selecting() {
            self.area_mut().start_selection();
        }
        self.place(offset);
    }

    pub fn select(&mut self, range: Range<usize>) {
        self.move_to(range.start);
        self.select_to(range.end);
    }

    /// Inserts at the cursor, in place of the selection.
    pub fn insert(&mut self, text: &str) {
        self.area_mut().insert_str(text);
        self.text = self.area().lines().join("\n");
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
                let at_line_end = motion == Motion::LineEnd && self.cursor() == self.line().end;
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
        let (cursor, target) = (self.cursor(), self.target(motion));
        self.replace(self.selection().unwrap_or(cursor.min(target)..cursor.max(target)), "")
    }

    /// The offset that `motion` leads to. Wrapping is unknown here, so vertical motions go to the ends.
    fn target(&self, motion: Motion) -> usize {
        let cursor = self.cursor();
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

    fn offset(&self, (row, column): (usize, usize)) -> usize {
        let lines = self.area().lines();
        let start: usize = lines[..row].iter().map(|line| line.len() + 1).sum();
        start + lines[row].char_indices().nth(column).map_or(lines[row].len(), |(offset, _)| offset)
    }

    fn place(&mut self, offset: usize) {
        let before = (0..=offset.min(self.text.len()))
            .rev()
            .find_map(|end| self.text.get(..end))
            .unwrap_or_default();
        let row = before.matches('\n').count();
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count());
        match (u16::try_from(row), u16::try_from(column)) {
            (Ok(row), Ok(column)) => self.area_mut().move_cursor(CursorMove::Jump(row, column)),
            _ => self.walk(row, column),
        }
    }

    /// Moves one step at a time, since the text area cannot jump past row or column 65,535.
    fn walk(&mut self, row: usize, column: usize) {
        let (from_row, _) = self.area().cursor();
        let step = if row < from_row { CursorMove::Up } else { CursorMove::Down };
        (0..row.abs_diff(from_row)).for_each(|_| self.area_mut().move_cursor(step));

        let length = self.area().lines()[row].chars().count();
        if length - column < column.abs_diff(self.area().cursor().1) {
            self.area_mut().move_cursor(CursorMove::End);
        }
        let (_, from_column) = self.area().cursor();
        let step = if column < from_column { CursorMove::Back } else { CursorMove::Forward };
        (0..column.abs_diff(from_column)).for_each(|_| self.area_mut().move_cursor(step));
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
