//! Tab-separated output, as a table with its numbers aligned on the point. The screen and the
//! reports both draw from this.

mod field;

pub use field::Field;

use super::display::Shown;
use super::output::{Output, Piece, Position, Printed};

/// A longer line is not treated as a table row.
const LONGEST_ROW: usize = 4_000;

#[derive(Clone, Debug)]
pub struct Table {
    /// Each has the same number of fields, except that a rule such as `-----` has none.
    rows: Vec<Vec<Field>>,
}

/// The widths that line up one column.
#[derive(Clone, Copy, Debug, Default)]
pub struct Column {
    pub width: usize,
    /// The widest part of a number from its point on. `None` in a column of words.
    pub after_point: Option<usize>,
}

/// How many columns of a terminal, or characters of a fixed-width font, a text takes.
pub type Measure = fn(&str) -> usize;

impl Table {
    /// The rows must be of one length.
    pub fn new(rows: Vec<Vec<Field>>) -> Self {
        Self { rows }
    }

    /// Whether the line can be part of a table. Such lines in a row make one.
    pub fn takes(line: &str) -> bool {
        line.len() <= LONGEST_ROW && (line.contains('\t') || is_rule(line))
    }

    /// The table that has a row for each of `lines`, all of which it [`takes`](Self::takes). `None`
    /// unless at least two of them have tab-separated columns.
    pub fn of_lines<'a>(
        output: &'a Output,
        lines: &[usize],
        show: impl Fn(Printed<'a>) -> Shown<'a>,
    ) -> Option<Self> {
        let row = |&line: &usize| match is_rule(output.line(line)) {
            true => Vec::new(),
            false => fields(output.pieces(line), &show),
        };
        let mut rows: Vec<Vec<Field>> = lines.iter().map(row).collect();
        let filled = |row: &Vec<Field>| row.iter().filter(|field| !field.text().is_empty()).count();
        let counts: Vec<usize> = rows.iter().filter(|row| !row.is_empty()).map(filled).collect();
        if counts.len() < 2 || counts.iter().all(|&count| count < 2) {
            return None;
        }
        // A program doubles its tabs after short fields to reach the same tab stop. That is so if
        // every row then has as many fields as the others.
        let width = rows.iter().map(Vec::len).max()?;
        let has_doubled_tabs = counts.iter().all(|&count| count == counts[0])
            && rows.iter().any(|row| (1..width).contains(&row.len()));
        let is_used: Vec<bool> = (0..width)
            .map(|column| {
                rows.iter().filter_map(|row| row.get(column)).any(|field| !field.text().is_empty())
            })
            .collect();
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            row.resize_with(width, Field::default);
            let mut is_used = is_used.iter();
            row.retain(|field| match has_doubled_tabs {
                true => !field.text().is_empty(),
                false => is_used.next() == Some(&true),
            });
        }
        Some(Self { rows })
    }

    pub fn rows(&self) -> &[Vec<Field>] {
        &self.rows
    }

    /// The index of the first row that is not a rule, if it is strings above values.
    pub fn header(&self) -> Option<usize> {
        let first = self.rows.iter().position(|row| !row.is_empty())?;
        let has_value = |row: &Vec<Field>| row.iter().any(|field| field.has_value);
        (!has_value(&self.rows[first]) && self.rows.iter().any(has_value)).then_some(first)
    }

    pub fn columns(&self, measure: Measure) -> Vec<Column> {
        let column = |index: usize| {
            let fields = self.rows.iter().filter_map(|row| row.get(index));
            let numbers = fields.clone().filter_map(Field::around_point);
            let before = numbers.clone().map(|(before, _)| measure(before)).max();
            let after_point = numbers.map(|(_, after)| measure(after)).max();
            let widest = fields.map(|field| measure(field.text())).max().unwrap_or(0);
            Column {
                width: widest.max(before.unwrap_or(0) + after_point.unwrap_or(0)),
                after_point,
            }
        };
        (0..self.rows.iter().map(Vec::len).max().unwrap_or(0)).map(column).collect()
    }

    /// The table with its rows as columns.
    pub fn transposed(&self) -> Self {
        let width = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let column = |index| self.rows.iter().filter_map(|row| row.get(index)).cloned().collect();
        Self { rows: (0..width).map(column).collect() }
    }

    /// Puts `≈` before each rounded number.
    pub fn mark_rounded(&mut self) {
        self.rows.iter_mut().flatten().for_each(Field::mark_if_rounded);
    }

    /// Ends each longer fraction with `…` after this many places.
    pub fn cut_fractions(&mut self, places: usize) {
        self.rows.iter_mut().flatten().for_each(|field| field.cut_fraction(places));
    }
}

impl Column {
    /// The space before and after one of this column's fields. Words go to the left, or to the
    /// right in a column of numbers.
    pub fn padding(self, field: &Field, measure: Measure) -> (usize, usize) {
        let spare = self.width - measure(field.text());
        let after = match (self.after_point, field.around_point()) {
            (Some(widest), Some((_, fraction))) => spare.min(widest - measure(fraction)),
            (Some(_), None) => 0,
            (None, _) => spare,
        };
        (spare - after, after)
    }
}

fn is_rule(line: &str) -> bool {
    let is_stroke = |character: char| matches!(character, '-' | '=' | '_' | '─' | '═');
    line.chars().all(|character| is_stroke(character) || matches!(character, '+' | ' ' | '\t'))
        && line.matches(is_stroke).count() > line.matches('\t').count() + 2
}

fn fields<'a>(
    pieces: impl Iterator<Item = Piece<'a>>,
    show: impl Fn(Printed<'a>) -> Shown<'a>,
) -> Vec<Field> {
    let (mut fields, mut field) = (Vec::new(), Field::default());
    for piece in pieces {
        match piece {
            Piece::Number(printed) => {
                field.push_number(&show(printed), printed.position != Position::Joined)
            }
            Piece::Text(text) => {
                for (index, part) in text.split('\t').enumerate() {
                    if index > 0 {
                        fields.push(std::mem::take(&mut field));
                    }
                    field.push_text(part);
                }
            }
        }
    }
    fields.push(field);
    fields.iter_mut().for_each(Field::finish);
    fields
}
