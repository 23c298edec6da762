//! The rows of a table, each a list of fields.

use bcnb_engine::unstable::Amount;

use super::field::{Field, quote};
use super::records::Record;

pub struct Row<'a> {
    /// The line of the paste, from 1.
    pub line: usize,
    pub fields: Vec<Field<'a>>,
}

impl<'a> Row<'a> {
    pub fn field(&self, column: usize) -> &Field<'a> {
        self.fields.get(column).unwrap_or(&Field::Empty)
    }

    fn is_blank(&self) -> bool {
        self.fields.iter().all(|field| matches!(field, Field::Empty))
    }

    pub fn filled(&self) -> usize {
        self.fields.iter().filter(|field| !field.is_empty()).count()
    }

    /// Whether it has a number, or an error where a formula should have given one.
    pub fn has_value(&self) -> bool {
        self.fields.iter().any(|field| matches!(field, Field::Amount(_) | Field::Error(_)))
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> {
        self.fields.iter().filter_map(Field::text)
    }

    /// How many columns it takes, up to the last that has something in it.
    pub fn width(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    }

    /// The first column that has something in it.
    pub fn indentation(&self) -> Option<usize> {
        self.fields.iter().position(|field| !field.is_empty())
    }

    pub fn amounts(&self) -> impl Iterator<Item = &Amount<'a>> {
        self.fields.iter().filter_map(Field::amount)
    }

    /// How a message names it: by its label, or else by its first number.
    pub fn name(&self) -> String {
        let label = self.texts().next().or_else(|| Some(self.amounts().next()?.written));
        quote(label.unwrap_or_default(), self.line)
    }
}

/// Blank lines at either end are not rows.
pub fn of_records(records: &[Record]) -> Vec<Row<'_>> {
    let mut rows = Vec::with_capacity(records.len());
    for &Record { line, empty_lines, ref fields } in records {
        rows.extend((line - empty_lines..line).map(|line| Row { line, fields: Vec::new() }));
        rows.push(Row { line, fields: fields.iter().map(|text| Field::new(text)).collect() });
    }
    while rows.pop_if(|row| row.is_blank()).is_some() {}
    rows.drain(..rows.iter().take_while(|row| row.is_blank()).count());
    rows
}

/// Turns each dash in a column of money into the zero that it stands for, and counts them.
pub fn fill_in_zeros(rows: &mut [Row]) -> usize {
    let has_cents = |amount: &Amount| {
        !amount.is_percentage
            && amount.figure.mantissa.rsplit_once(['.', ',']).is_some_and(|it| it.1.len() == 2)
    };
    let mut count = 0;
    for column in 0..rows.iter().map(|row| row.fields.len()).max().unwrap_or(0) {
        let fields = || rows.iter().map(|row| row.field(column));
        let amounts = || fields().filter_map(Field::amount);
        let is_money = amounts().next().is_some() && amounts().all(has_cents)
            || amounts().any(|amount| amount.currency.is_some() || amount.written.starts_with('('))
            || amounts().next().is_some()
                && fields().any(|it| matches!(it, Field::Dash { is_padded: true }));
        for field in rows.iter_mut().filter_map(|row| row.fields.get_mut(column)) {
            if is_money && matches!(field, Field::Dash { .. }) {
                (*field, count) = (Field::new("0"), count + 1);
            }
        }
    }
    count
}
