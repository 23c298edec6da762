//! The piece of text that an operator works on: a text object, or all that a motion passes.

use std::ops::Range;

use super::command::{Extent, Object, Operator, Shape, Target};
use super::motion::{Class, Motion, Reach, Word};
use super::text::{
    self, after, enclosing, is_line_end, is_line_start, line, lines_down, lines_up, text_start,
};
use crate::tui::input::action::Direction::Forward;

/// With `Shape::Lines`, it stands for all the lines that `range` touches.
pub struct Region {
    pub range: Range<usize>,
    pub shape: Shape,
}

impl Region {
    fn characters(range: Range<usize>) -> Self {
        Self { range, shape: Shape::Characters }
    }

    fn lines(range: Range<usize>) -> Self {
        Self { range, shape: Shape::Lines }
    }

    /// What `operator` takes when it is given `target`. `None` if there is no such text.
    pub fn of(
        operator: Operator,
        target: Target,
        text: &str,
        at: usize,
        count: Option<usize>,
    ) -> Option<Self> {
        let times = count.unwrap_or(1);
        let region = match target {
            Target::Run(Shape::Characters) => {
                return Some(Self::characters(at..text::advance(text, at, times, text.len())));
            }
            Target::Run(Shape::Lines) if times > 1 && line(text, at).end == text.len() => None?,
            Target::Run(Shape::Lines) => {
                Self::lines(at..lines_down(text, at).take(times).last()?.end)
            }
            Target::Object(object, extent) => object.region(extent, text, at, times)?,
            // `cw` leaves the blanks after the word.
            Target::Motion(Motion::WordStart(word, Forward))
                if operator == Operator::Change && word.class(text, at) != Class::Blank =>
            {
                let first_end = text::before(text, word.run_end(text, at));
                let end = (1..times).fold(first_end, |at, _| word.next_end(text, at));
                Self::characters(at..after(text, end))
            }
            // The last word does not take the line break after it.
            Target::Motion(Motion::WordStart(word, Forward)) => {
                let last = (1..times).fold(at, |at, _| word.next_start(text, at));
                let limit = line(text, last).end.max(after(text, last));
                Self::passed(text, at, word.next_start(text, last).min(limit), Reach::Exclusive)
            }
            Target::Motion(motion) => {
                Self::passed(text, at, motion.target(text, at, count)?, motion.reach())
            }
        };
        // Deleting all the text of several lines leaves no blank line behind.
        let Range { start, end } = region.range;
        let is_all_text = text[start..end].contains('\n')
            && start <= text_start(text, start)
            && text[end..line(text, end).end].trim().is_empty();
        Some(if operator == Operator::Delete && is_all_text {
            Self::lines(start..end)
        } else {
            region
        })
    }

    fn passed(text: &str, from: usize, to: usize, reach: Reach) -> Self {
        let (start, end) = (from.min(to), from.max(to));
        match reach {
            Reach::Lines => Self::lines(start..end),
            Reach::Inclusive if !is_line_end(text, end) => {
                Self::characters(start..after(text, end))
            }
            // A motion to the start of a line stops at the end of the line before.
            Reach::Exclusive if start < end && is_line_start(text, end) => {
                match start <= text_start(text, start) {
                    true => Self::lines(start..end - 1),
                    false => Self::characters(start..end - 1),
                }
            }
            _ => Self::characters(start..end),
        }
    }
}

impl Object {
    pub fn region(self, extent: Extent, text: &str, at: usize, times: usize) -> Option<Region> {
        match self {
            Self::Word(word) => Some(Region::characters(words(word, extent, text, at, times))),
            Self::Paragraph => Some(Region::lines(paragraphs(extent, text, at, times))),
            Self::Quotes(quote) => quoted(quote, extent, text, at).map(Region::characters),
            Self::Brackets(pair) => {
                let next = || Some(at + text[at..].find(char::from(pair[0]))?);
                let [open, close] = enclosing(text, at, pair, times)
                    .or_else(|| enclosing(text, next()?, pair, times))?;
                Some(match extent {
                    Extent::Around => Region::characters(open..close + 1),
                    Extent::Inner => between_brackets(text, open, close),
                })
            }
        }
    }
}

/// A bracket that has a line break on its inner side keeps it.
fn between_brackets(text: &str, open: usize, close: usize) -> Region {
    let start = if is_line_end(text, open + 1) { open + 2 } else { open + 1 };
    match text_start(text, close) == close {
        true => Region::passed(text, start, line(text, close).start, Reach::Exclusive),
        false => Region::characters(start..close),
    }
}

fn words(word: Word, extent: Extent, text: &str, at: usize, times: usize) -> Range<usize> {
    let start = word.run_start(text, at);
    let is_blank = |at| word.class(text, at) == Class::Blank;
    if extent == Extent::Inner {
        return start..(0..times).fold(at, |end, _| word.run_end(text, end));
    }
    let past_blanks =
        |at: usize| text.len() - text[at..].trim_start_matches([' ', '\t', '\n']).len();
    let end = (0..times).fold(at, |end, _| word.run_end(text, past_blanks(end)));
    // A word does not take the indentation before it.
    match with_blanks(text, start..end) {
        _ if is_blank(at) => start..end,
        wider if wider.start < start && is_line_start(text, wider.start) => start..end,
        wider => wider,
    }
}

/// Adds the blanks after `range` or, if there are none, those before it.
fn with_blanks(text: &str, Range { start, end }: Range<usize>) -> Range<usize> {
    match text.len() - text[end..].trim_start_matches([' ', '\t']).len() {
        wider if wider > end => start..wider,
        _ => text[..start].trim_end_matches([' ', '\t']).len()..end,
    }
}

/// The quoted text that holds `at`, or else the next in its line.
fn quoted(quote: char, extent: Extent, text: &str, at: usize) -> Option<Range<usize>> {
    let here = line(text, at);
    let mut quotes = text[here.clone()].match_indices(quote).map(|(offset, _)| here.start + offset);
    let mut pairs = std::iter::from_fn(|| quotes.next().zip(quotes.next()));
    let (open, close) = pairs.find(|&(_, close)| close >= at)?;
    Some(if extent == Extent::Inner { open + 1..close } else { with_blanks(text, open..close + 1) })
}

fn paragraphs(extent: Extent, text: &str, at: usize, times: usize) -> Range<usize> {
    let is_blank = |at: usize| text[line(text, at)].trim().is_empty();
    let run_start = |at| {
        let run = lines_up(text, at).take_while(|line| is_blank(line.start) == is_blank(at));
        run.last().map_or(at, |line| line.start)
    };
    let run_end = |at| {
        let run = lines_down(text, at).take_while(|line| is_blank(line.start) == is_blank(at));
        run.last().map_or(at, |line| line.end)
    };
    let runs = if extent == Extent::Inner { times } else { 2 * times };
    let (start, mut end) = (run_start(at), run_end(at));
    for _ in 1..runs {
        if end < text.len() {
            end = run_end(end + 1);
        }
    }
    let wants_gap_above = extent == Extent::Around && start > 0 && !is_blank(at) && !is_blank(end);
    if wants_gap_above { run_start(start - 1)..end } else { start..end }
}
