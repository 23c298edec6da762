//! Carries out vi's operators, and its other changes, on a cell's text.

use std::ops::Range;

use bcnb_engine::Dialect;

use super::command::{Case, Change, Entry, Operator, Shape, Target};
use super::region::Region;
use super::text::{self, before, line, text_start, whole_lines};
use crate::tui::code::indentation::{self, INDENT, leading_space};
use crate::tui::input::action::Direction::{self, Backward, Forward};
use crate::tui::input::text_buffer::TextBuffer;

pub struct Changer<'a> {
    pub buffer: &'a mut TextBuffer,
    /// What was last deleted or yanked. It holds whole lines if it ends with a newline.
    pub register: &'a mut String,
    /// `None` in a note.
    pub dialect: Option<Dialect>,
}

impl Change {
    pub fn starts_insertion(self) -> bool {
        matches!(self, Self::Insert(_) | Self::Operate(Operator::Change, _))
    }
}

impl Changer<'_> {
    /// `None` if the change cannot be made here. The text and the cursor are then as they were.
    pub fn apply(&mut self, change: Change, count: Option<usize>) -> Option<()> {
        let (text, at, times) = (self.buffer.text(), self.buffer.cursor(), count.unwrap_or(1));
        let run = at..text::advance(text, at, times, line(text, at).end);
        match change {
            Change::Operate(Operator::Join, target @ Target::Run(Shape::Lines)) => {
                self.join(Region::of(Operator::Join, target, text, at, Some(times.max(2)))?.range)
            }
            Change::Operate(operator, target) => {
                self.operate(operator, Region::of(operator, target, text, at, count)?)?
            }
            Change::Insert(entry) => self.enter(entry),
            Change::Overwrite(_) if text::length(&text[run.clone()]) < times => return None,
            Change::Overwrite('\n') => self.replace(run, "\n"),
            Change::Overwrite(character) => {
                self.replace(run, &character.to_string().repeat(times));
                self.step_back();
            }
            Change::ToggleCase => self.rewrite(run, |text| Case::Other.of(text)),
            Change::Put(side) => self.put(&repeated(self.register, times)?, side)?,
        }
        Some(())
    }

    fn replace(&mut self, range: Range<usize>, text: &str) {
        self.buffer.replace(range, text);
    }

    fn rewrite(&mut self, range: Range<usize>, rewrite: impl FnOnce(&str) -> String) {
        self.replace(range.clone(), &rewrite(&self.buffer.text()[range]));
    }

    fn step_back(&mut self) {
        self.buffer.move_to(before(self.buffer.text(), self.buffer.cursor()));
    }

    fn go_to_text_start(&mut self, at: usize) {
        self.buffer.move_to(text_start(self.buffer.text(), at.min(self.buffer.text().len())));
    }

    fn operate(&mut self, operator: Operator, region: Region) -> Option<()> {
        let (text, start) = (self.buffer.text(), region.range.start);
        let lines = whole_lines(text, region.range.clone());
        let (range, taken) = match region.shape {
            Shape::Lines => (lines.clone(), format!("{}\n", &text[lines.clone()])),
            Shape::Characters => (region.range.clone(), text[region.range].to_owned()),
        };
        match (operator, region.shape) {
            (Operator::Delete | Operator::Yank, _) if taken.is_empty() => return None,
            (Operator::Yank, _) => self.buffer.move_to(start),
            (Operator::Delete, Shape::Lines) => {
                let with_newline = match lines.end < text.len() {
                    true => lines.start..lines.end + 1,
                    false => lines.start.saturating_sub(1)..lines.end,
                };
                self.replace(with_newline, "");
                self.go_to_text_start(lines.start);
            }
            (Operator::Change, Shape::Lines) => {
                self.replace(text_start(text, start)..lines.end, "")
            }
            (Operator::Delete | Operator::Change, _) => self.replace(range, ""),
            (Operator::PutOver, shape) => self.put_over(range, shape),
            (Operator::Shift(direction), _) => {
                self.rewrite(lines.clone(), |text| shifted(text, direction));
                self.go_to_text_start(lines.start);
            }
            (Operator::Join, _) => self.join(lines),
            (Operator::Case(case), _) => {
                self.rewrite(range.clone(), |text| case.of(text));
                self.buffer.move_to(range.start);
            }
            (Operator::Fill(character), _) => {
                let fill = |line| character.to_string().repeat(text::length(line));
                let filled = text[range.clone()].split('\n').map(fill).collect::<Vec<String>>();
                self.replace(range.clone(), &filled.join("\n"));
                self.buffer.move_to(range.start);
            }
        }
        let keeps_text = matches!(
            operator,
            Operator::Delete | Operator::Change | Operator::Yank | Operator::PutOver
        );
        if keeps_text && !taken.is_empty() {
            *self.register = taken;
        }
        Some(())
    }

    /// Joins the lines. The cursor ends at the last join.
    fn join(&mut self, range: Range<usize>) {
        let range = whole_lines(self.buffer.text(), range);
        let mut lines = self.buffer.text()[range.clone()].split('\n');
        let (mut joined, mut seam) = (lines.next().unwrap_or_default().to_owned(), 0);
        for line in lines.map(|line| line.trim_start_matches([' ', '\t'])) {
            seam = joined.len();
            let is_apart = joined.is_empty() || joined.ends_with([' ', '\t']);
            if !is_apart && !line.is_empty() && !line.starts_with(')') {
                joined.push(' ');
            }
            joined.push_str(line);
        }
        self.replace(range.clone(), &joined);
        self.buffer.move_to(range.start + seam);
    }

    fn put(&mut self, new: &str, side: Direction) -> Option<()> {
        let (text, at) = (self.buffer.text(), self.buffer.cursor());
        let here = line(text, at);
        match (new.strip_suffix('\n'), side) {
            _ if new.is_empty() => return None,
            // Lines that are put in an empty cell become its text.
            (Some(_), _) if text.is_empty() => self.put_lines(0..0, new.trim_end_matches('\n'), 0),
            (Some(lines), Forward) => self.put_lines(here.end..here.end, &format!("\n{lines}"), 1),
            (Some(_), Backward) => self.put_lines(here.start..here.start, new, 0),
            (None, _) => {
                let at = text::advance(text, at, usize::from(side == Forward), here.end);
                self.put_characters(at..at, new);
            }
        }
        Some(())
    }

    fn put_over(&mut self, range: Range<usize>, shape: Shape) {
        let new = self.register.clone();
        match (new.strip_suffix('\n'), shape) {
            (lines, Shape::Lines) => self.put_lines(range, lines.unwrap_or(&new), 0),
            (Some(_), Shape::Characters) => self.put_lines(range, &format!("\n{new}"), 1),
            (None, Shape::Characters) => self.put_characters(range, &new),
        }
    }

    /// The first of the new lines starts `offset` bytes into `new`.
    fn put_lines(&mut self, range: Range<usize>, new: &str, offset: usize) {
        self.replace(range.clone(), new);
        self.go_to_text_start(range.start + offset);
    }

    fn put_characters(&mut self, range: Range<usize>, new: &str) {
        self.replace(range.clone(), new);
        if new.contains('\n') || new.is_empty() {
            self.buffer.move_to(range.start)
        } else {
            self.step_back()
        }
    }

    fn enter(&mut self, entry: Entry) {
        let (text, at) = (self.buffer.text(), self.buffer.cursor());
        let here = line(text, at);
        let own = leading_space(&text[here.clone()]).to_owned();
        match entry {
            Entry::Before | Entry::Overwriting => {}
            Entry::After => self.buffer.move_to(text::advance(text, at, 1, here.end)),
            Entry::LineStart => self.go_to_text_start(at),
            Entry::LineEnd => self.buffer.move_to(here.end),
            Entry::NewLine(Forward) => {
                let in_code = |dialect| indentation::of_new_line(text, here.end, dialect);
                let indentation = self.dialect.map_or(own, in_code);
                self.replace(here.end..here.end, &format!("\n{indentation}"));
            }
            Entry::NewLine(Backward) => {
                let closes_block = text[here.start + own.len()..].starts_with('}');
                let deeper = if closes_block { INDENT } else { "" };
                self.replace(here.start..here.start, &format!("{own}{deeper}\n"));
                self.step_back();
            }
        }
    }
}

/// `None` if the copies would be so long that the count must be a slip.
pub fn repeated(text: &str, times: usize) -> Option<String> {
    const MOST_BYTES: usize = 1 << 20;
    (times == 1 || text.len().saturating_mul(times) <= MOST_BYTES).then(|| text.repeat(times))
}

fn shifted(lines: &str, direction: Direction) -> String {
    let shift = |line: &str| match direction {
        Forward if line.is_empty() => String::new(),
        Forward => format!("{INDENT}{line}"),
        Backward => indentation::dedented(line).to_owned(),
    };
    lines.split('\n').map(shift).collect::<Vec<String>>().join("\n")
}

impl Case {
    fn of(self, text: &str) -> String {
        let other = |letter: char| match letter.is_uppercase() {
            true => letter.to_lowercase().to_string(),
            false => letter.to_uppercase().to_string(),
        };
        match self {
            Self::Lower => text.to_lowercase(),
            Self::Upper => text.to_uppercase(),
            Self::Other => text.chars().map(other).collect(),
        }
    }
}
