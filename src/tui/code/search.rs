//! Finds a piece of text in the notebook's cells and notes.

use std::ops::Range;

use crate::notebook::{CellId, Notebook};

#[derive(Clone, Default)]
pub struct Search {
    query: String,
    /// Whether a match must be a whole word, in the same case.
    is_word: bool,
}

pub struct Match {
    pub cell: CellId,
    /// The index of the cell.
    pub index: usize,
    pub range: Range<usize>,
    /// Which match this is, from 1, and how many there are.
    pub ordinal: (usize, usize),
}

impl Search {
    /// Ignores case unless `query` has a capital letter.
    pub fn for_text(query: &str) -> Self {
        Self { query: query.to_owned(), is_word: false }
    }

    pub fn for_word(word: &str) -> Self {
        Self { query: word.to_owned(), is_word: true }
    }

    pub fn matches_in(&self, text: &str) -> Vec<Range<usize>> {
        let query = self.query.as_str();
        let find = |text: &str| -> Vec<Range<usize>> {
            text.match_indices(query).map(|(start, _)| start..start + query.len()).collect()
        };
        let is_name = |character: char| character.is_alphanumeric() || character == '_';
        let stands_alone = |found: &Range<usize>| {
            !text[..found.start].ends_with(is_name) && !text[found.end..].starts_with(is_name)
        };
        match query {
            "" => Vec::new(),
            _ if self.is_word => find(text).into_iter().filter(stands_alone).collect(),
            _ if query.contains(char::is_uppercase) => find(text),
            _ => find(&text.to_ascii_lowercase()),
        }
    }

    /// Counts `steps` from the first match at or after `origin`, around the ends of the notebook.
    /// `origin` is the index of a cell and an offset in its text.
    pub fn nth_from(
        &self,
        origin: (usize, usize),
        steps: isize,
        notebook: &Notebook,
    ) -> Option<Match> {
        let mut all: Vec<(usize, Range<usize>)> = Vec::new();
        for (index, cell) in notebook.cells().iter().enumerate() {
            all.extend(self.matches_in(&cell.text).into_iter().map(|range| (index, range)));
        }
        let first = all.partition_point(|(index, range)| (*index, range.start) < origin);
        let (total, wanted) = (all.len(), first.cast_signed() + steps);
        let wanted = wanted.checked_rem_euclid(total.cast_signed())?.unsigned_abs();
        let (index, range) = all.swap_remove(wanted);
        Some(Match { cell: notebook.cells()[index].id, index, range, ordinal: (wanted + 1, total) })
    }
}

/// `text` with `new` in place of each of `ranges`, which must be in order.
pub fn replaced(text: &str, ranges: &[Range<usize>], new: &str) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for range in ranges {
        result.extend([&text[copied..range.start], new]);
        copied = range.end;
    }
    result + &text[copied..]
}
