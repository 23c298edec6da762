//! Where each of vi's motions leads, within one cell's text.

use super::text::{
    self, after, before, enclosing, is_empty_line, line, lines_down, lines_up, text_start,
};
use crate::tui::input::action::Direction::{self, Backward, Forward};
use crate::tui::text::glyph::{offset_at, width};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    /// `k` and `j`
    Line(Direction),
    /// `-` and `+`
    LineText(Direction),
    /// `gg` and `G`. With no count, the first or the last line.
    NumberedLine(Direction),
    LineStart,
    TextStart,
    LineEnd,
    Column,
    WordStart(Word, Direction),
    WordEnd(Word, Direction),
    Find(CharacterSearch),
    /// `;` and `,`, which stand for a `Find` once the last one is known.
    FindAgain(Direction),
    /// `%`
    Partner,
    Paragraph(Direction),
}

/// A small word is a name or a run of punctuation. A big one is all that lies between blanks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Small,
    Big,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CharacterSearch {
    pub wanted: char,
    pub direction: Direction,
    pub stop: Stop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    On,
    Short,
    /// A repeated `t` passes the character that it has already stopped short of.
    ShortOfNext,
}

/// How much an operator takes when it is given a motion.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Exclusive,
    /// The character at the far end too.
    Inclusive,
    Lines,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Blank,
    Name,
    Punctuation,
}

impl Motion {
    pub fn reach(self) -> Reach {
        match self {
            Self::Line(_) | Self::LineText(_) | Self::NumberedLine(_) => Reach::Lines,
            Self::WordEnd(..)
            | Self::LineEnd
            | Self::Partner
            | Self::Find(CharacterSearch { direction: Forward, .. }) => Reach::Inclusive,
            _ => Reach::Exclusive,
        }
    }

    /// `None` if the motion fails, as `j` does in the last line.
    pub fn target(self, text: &str, at: usize, count: Option<usize>) -> Option<usize> {
        let (times, here) = (count.unwrap_or(1), line(text, at));
        let repeat = |step: &dyn Fn(usize) -> usize| (0..times).fold(at, |at, _| step(at));
        let line_away = |direction, lines: usize| match direction {
            Forward => lines_down(text, at).skip(1).take(lines).last(),
            Backward => lines_up(text, at).skip(1).take(lines).last(),
        };
        Some(match self {
            Self::Left => text::retreat(text, at, times, here.start),
            Self::Right => text::advance(text, at, times, here.end),
            Self::Line(direction) => {
                at_column(text, line_away(direction, times)?.start, column(text, at))
            }
            Self::LineText(direction) => text_start(text, line_away(direction, times)?.start),
            Self::NumberedLine(Forward) if count.is_none() => text_start(text, text.len()),
            Self::NumberedLine(_) => {
                text_start(text, lines_down(text, 0).take(times).last()?.start)
            }
            Self::LineStart => here.start,
            Self::TextStart => text::onto_character(text, text_start(text, at)),
            Self::LineEnd if times == 1 => here.end,
            Self::LineEnd => line_away(Forward, times - 1)?.end,
            Self::Column => text::onto_character(text, at_column(text, at, times - 1)),
            Self::WordStart(_, Backward) | Self::WordEnd(_, Backward) if at == 0 => return None,
            Self::WordStart(word, Forward) => repeat(&|at| word.next_start(text, at)),
            Self::WordStart(word, Backward) => repeat(&|at| word.previous_start(text, at)),
            Self::WordEnd(word, Forward) => repeat(&|at| word.next_end(text, at)),
            Self::WordEnd(word, Backward) => repeat(&|at| word.previous_end(text, at)),
            Self::Find(search) => search.target(text, at, times)?,
            Self::FindAgain(_) => return None,
            Self::Partner => partner(text, at + text[at..here.end].find(is_bracket)?)?,
            Self::Paragraph(direction) => repeat(&|at| paragraph_edge(text, at, direction)),
        })
    }
}

pub fn column(text: &str, at: usize) -> usize {
    width(&text[line(text, at).start..at])
}

/// The offset of `column` in the line that holds `at`, or the end of a shorter line.
pub fn at_column(text: &str, at: usize, column: usize) -> usize {
    let line = line(text, at);
    line.start + offset_at(&text[line], column)
}

impl Word {
    pub fn class(self, text: &str, at: usize) -> Class {
        match text[at..].chars().next() {
            None | Some(' ' | '\t' | '\n') => Class::Blank,
            Some(other) if self == Self::Big || other.is_alphanumeric() || other == '_' => {
                Class::Name
            }
            Some(_) => Class::Punctuation,
        }
    }

    /// The start of the word, or of the blanks, at `at`. It is in the same line.
    pub fn run_start(self, text: &str, mut at: usize) -> usize {
        let class = self.class(text, at);
        while !text::is_line_start(text, at) && self.class(text, before(text, at)) == class {
            at = before(text, at);
        }
        at
    }

    /// The offset after the word, or the blanks, at `at`. It is in the same line.
    pub fn run_end(self, text: &str, mut at: usize) -> usize {
        let class = self.class(text, at);
        while !text::is_line_end(text, at) && self.class(text, at) == class {
            at = after(text, at);
        }
        at
    }

    /// An empty line counts as a word, for all but `e`.
    fn is_gap(self, text: &str, at: usize) -> bool {
        self.class(text, at) == Class::Blank && !is_empty_line(text, at)
    }

    pub fn next_start(self, text: &str, from: usize) -> usize {
        let mut at = self.run_end(text, from).max(after(text, from));
        while at < text.len() && self.is_gap(text, at) {
            at = after(text, at);
        }
        at
    }

    pub fn next_end(self, text: &str, from: usize) -> usize {
        let mut at = after(text, from);
        while at < text.len() && self.class(text, at) == Class::Blank {
            at = after(text, at);
        }
        if at == text.len() {
            text::onto_character(text, at)
        } else {
            before(text, self.run_end(text, at))
        }
    }

    fn previous_start(self, text: &str, from: usize) -> usize {
        self.run_start(text, self.skip_gap_backwards(text, from))
    }

    fn previous_end(self, text: &str, from: usize) -> usize {
        self.skip_gap_backwards(text, self.run_start(text, from))
    }

    fn skip_gap_backwards(self, text: &str, from: usize) -> usize {
        let mut at = before(text, from);
        while at > 0 && self.is_gap(text, at) {
            at = before(text, at);
        }
        at
    }
}

impl CharacterSearch {
    /// The search that `;` or `,` makes after this one.
    pub fn again(self, way: Direction) -> Self {
        let stop = if self.stop == Stop::On { Stop::On } else { Stop::ShortOfNext };
        Self { direction: self.direction.then(way), stop, ..self }
    }

    fn target(self, text: &str, at: usize, times: usize) -> Option<usize> {
        let here = line(text, at);
        let passed = usize::from(self.stop == Stop::ShortOfNext && times == 1);
        if self.direction == Forward {
            let start = text::advance(text, at, 1 + passed, here.end);
            let found = start + text[start..here.end].match_indices(self.wanted).nth(times - 1)?.0;
            Some(if self.stop == Stop::On { found } else { before(text, found) })
        } else {
            let searched = &text[here.start..text::retreat(text, at, passed, here.start)];
            let found = here.start + searched.rmatch_indices(self.wanted).nth(times - 1)?.0;
            Some(if self.stop == Stop::On { found } else { after(text, found) })
        }
    }
}

fn is_bracket(character: char) -> bool {
    "()[]{}".contains(character)
}

fn partner(text: &str, bracket: usize) -> Option<usize> {
    let pair = [*b"()", *b"[]", *b"{}"]
        .into_iter()
        .find(|pair| pair.contains(&text.as_bytes()[bracket]))?;
    enclosing(text, bracket, pair, 1)?.into_iter().find(|&offset| offset != bracket)
}

/// The next empty line after some text, or else that end of the cell.
fn paragraph_edge(text: &str, at: usize, direction: Direction) -> usize {
    let gap = |lines: &mut dyn Iterator<Item = std::ops::Range<usize>>| {
        lines.skip_while(|line| line.is_empty()).find(|line| line.is_empty()).map(|line| line.start)
    };
    match direction {
        Forward => gap(&mut lines_down(text, at)).unwrap_or(text.len()),
        Backward => gap(&mut lines_up(text, at)).unwrap_or(0),
    }
}
