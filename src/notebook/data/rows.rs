//! Splits pasted text into rows of fields.

use bcnb_engine::unstable::Amount;

use super::field::{Field, quote};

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

/// Splits at tabs and newlines. Blank lines at either end are not rows.
pub fn split(text: &str) -> Vec<Row<'_>> {
    let (mut rows, mut fields) = (Vec::new(), Vec::new());
    let (mut rest, mut line) = (text, 1);
    while !rest.is_empty() {
        let (content, end) = quoted(rest).unwrap_or_else(|| {
            let end = memchr::memchr2(b'\t', b'\n', rest.as_bytes()).unwrap_or(rest.len());
            (&rest[..end], end)
        });
        fields.push(Field::new(content));
        if !rest[end..].starts_with('\t') {
            let row = Row { line, fields: std::mem::take(&mut fields) };
            if !rows.is_empty() || !row.is_blank() {
                rows.push(row);
            }
            line += 1;
        }
        line += content.matches('\n').count();
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    rows.extend((!fields.is_empty()).then_some(Row { line, fields }));
    while rows.pop_if(|row| row.is_blank()).is_some() {}
    rows
}

/// The content and the end of the field in quotes that starts the text. A spreadsheet quotes a
/// field that holds a tab or a newline, and doubles any quote inside it.
fn quoted(text: &str) -> Option<(&str, usize)> {
    let inside = text.strip_prefix('"')?;
    let mut end = inside.find('"')?;
    while let Some(after_pair) = inside[end..].strip_prefix("\"\"") {
        end += 2 + after_pair.find('"')?;
    }
    matches!(inside.as_bytes().get(end + 1), None | Some(b'\t' | b'\n'))
        .then_some((&inside[..end], end + 2))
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
