//! Pasted data: a column or a table of numbers becomes a cell that fills arrays.
//! See docs/data.md.
//!
//! `records` splits the text, `rows` reads each `field`, and `table` finds the header and the body. `summaries`
//! takes the totals out of that, by their `labels` and by the sums in a `ledger`. `column` judges a
//! column as a whole, `names` names the arrays, and `cell` writes the bc. `totals` summarises the
//! resulting arrays.

mod cell;
mod column;
mod field;
mod labels;
mod ledger;
mod names;
mod records;
mod rows;
mod summaries;
mod table;
mod totals;

use bcnb_engine::unstable::{Amount, DecimalMark};
use bcnb_engine::{Dialect, Number, Snapshot};

pub use cell::DataCell;
pub use records::decode as decode_table;
pub use totals::{Totals, totals_table};

use column::{Column, NoNumbers};
use names::Names;
use records::Records;
use table::Table;

/// What pasted text turns out to be.
#[derive(Debug)]
pub enum Pasted {
    /// A program, or anything else that is not data.
    Text,
    /// It looks like data, but has the problem that the message describes.
    Malformed(String),
    /// Two readings remain. The likelier answer is first.
    Ambiguous { question: String, answers: [(String, Reading); 2] },
    /// The text of the cell that it becomes.
    Data(String),
}

/// The answers given so far to [`Pasted::Ambiguous`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    mark: Option<DecimalMark>,
    /// Whether a number without a sign is a percentage too, in a column of percentages.
    is_percent_implied: Option<bool>,
    /// Whether a first number such as 2024 is the heading of its column.
    is_year_heading: Option<bool>,
    /// An imported file is a table, however much it looks like a program.
    is_file: bool,
}

impl Reading {
    pub fn of_file() -> Self {
        Self { is_file: true, ..Self::default() }
    }
}

/// Reads text whose lines end in `\n`, for a cell that will run from `state`.
pub fn read_pasted(text: &str, reading: Reading, state: &Snapshot, dialect: Dialect) -> Pasted {
    let records = match Records::of(text) {
        Ok(records) => records,
        Err(_) if !reading.is_file => return Pasted::Text,
        Err(line) => return Pasted::Malformed(format!("a quote in line {line} is never closed")),
    };
    let Some(table) = Table::find(&records, reading) else { return Pasted::Text };
    if let Some(row) = table.overlong_row().filter(|_| records.delimiter != b'\t') {
        let (line, delimiter) = (row.line, char::from(records.delimiter));
        return Pasted::Malformed(format!(
            "line {line} has too many fields; put quotes round any that has a “{delimiter}”"
        ));
    }
    let (mut columns, mut text_columns, mut faults) = (Vec::new(), 0, Vec::new());
    for index in 0..table.width() {
        match Column::judge(&table, index) {
            Ok(column) => columns.push(column),
            Err(NoNumbers::Empty) => {}
            Err(NoNumbers::Text) => text_columns += 1,
            Err(NoNumbers::Malformed(fault)) => faults.push(fault),
        }
    }
    if columns.is_empty() {
        return faults.into_iter().next().map_or(Pasted::Text, Pasted::Malformed);
    }
    let reading = Reading { mark: reading.mark.or(shared_mark(&columns)), ..reading };
    let question = (table.doubtful_year.map(|year| ask_year(year, reading)))
        .or_else(|| ask_mark(&columns, reading))
        .or_else(|| ask_percent(&columns, reading));
    if let Some(question) = question {
        return question;
    }

    let mut remarks = Vec::from_iter(left_out(&table, text_columns + faults.len(), &columns));
    remarks.extend(table.summaries.remarks.iter().cloned());
    match table.zeros {
        0 => {}
        1 => remarks.push("A dash among amounts of money is read as 0".to_owned()),
        count => remarks.push(format!("{count} dashes among amounts of money are read as 0")),
    }
    remarks.extend(faults.iter().map(|fault| format!("A column is text because {fault}")));
    if columns.len() > 1 && columns.iter().any(|column| column.amounts.len() < table.body.len()) {
        remarks.push("After an empty cell, the arrays' indexes no longer match".to_owned());
    }
    let (mut names, mut arrays) = (Names::new(state, dialect), Vec::new());
    for column in &columns {
        let Some(name) = names.take(column.heading) else {
            return Pasted::Malformed(format!("the {dialect} dialect has too few names left"));
        };
        let Some(values) = values(column, reading) else {
            return Pasted::Malformed("a number has too many digits".to_owned());
        };
        if let Some([one, other]) = column.mixed_currencies() {
            remarks.push(format!("{}[] mixes {one} and {other}", name.array));
        }
        arrays.push(cell::Array {
            name,
            values,
            sign: column.sign(reading.is_percent_implied == Some(true)),
        });
    }
    Pasted::Data(cell::write(&arrays, &remarks, state.input_base()))
}

/// The decimal mark that the unambiguous columns agree on. One spreadsheet wrote them all, so it
/// applies to the rest.
fn shared_mark(columns: &[Column]) -> Option<DecimalMark> {
    let mut marks = columns.iter().filter_map(Column::mark);
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

fn ask_year(year: &str, reading: Reading) -> Pasted {
    let heading = |is_heading| Reading { is_year_heading: Some(is_heading), ..reading };
    Pasted::Ambiguous {
        question: format!("Is the row with {year} a header?"),
        answers: [
            (format!("Yes, {year} is a year"), heading(true)),
            (format!("No, {year} is a number to count"), heading(false)),
        ],
    }
}

fn ask_mark(columns: &[Column], reading: Reading) -> Option<Pasted> {
    let amount = columns.iter().find_map(Column::ambiguous).filter(|_| reading.mark.is_none())?;
    let answer = |mark: DecimalMark| {
        let role = match (mark, amount.written.contains(',')) {
            (DecimalMark::Point, true) => "the comma parts thousands",
            (DecimalMark::Point, false) => "a decimal point",
            (DecimalMark::Comma, true) => "a decimal comma",
            (DecimalMark::Comma, false) => "the point parts thousands",
        };
        Some((format!("{}: {role}", amount.value(mark)?), Reading { mark: Some(mark), ..reading }))
    };
    let &[likelier, other] = amount.readings() else { return None };
    let answers = [answer(likelier)?, answer(other)?];
    Some(Pasted::Ambiguous { question: format!("Which number is {}?", amount.written), answers })
}

fn ask_percent(columns: &[Column], reading: Reading) -> Option<Pasted> {
    let bare = columns.iter().find_map(Column::bare_among_percentages);
    let written = bare.filter(|_| reading.is_percent_implied.is_none())?.written;
    let implying = |is_implied| Reading { is_percent_implied: Some(is_implied), ..reading };
    Some(Pasted::Ambiguous {
        question: format!("{written} stands among percentages. Is it one too?"),
        answers: [
            (format!("No, it is {written}"), implying(false)),
            (format!("Yes, it is {written}%"), implying(true)),
        ],
    })
}

fn values(column: &Column, reading: Reading) -> Option<Vec<Number>> {
    let mark = column.mark().or(reading.mark).unwrap_or(DecimalMark::Point);
    let is_implied =
        reading.is_percent_implied == Some(true) && column.bare_among_percentages().is_some();
    let value = |&&(mut amount): &&Amount| {
        amount.is_percentage |= is_implied;
        amount.value(mark)
    };
    column.amounts.iter().map(value).collect()
}

fn left_out(table: &Table, text_columns: usize, columns: &[Column]) -> Option<String> {
    let unfilled = |column: &Column| table.body.len() - column.amounts.len() - column.errors.len();
    let errors: Vec<&(usize, &str)> = columns.iter().flat_map(|column| &column.errors).collect();
    let errors = errors.iter().min().map(|&&(line, text)| match errors.len() {
        1 => format!("the error {}", field::quote(text, line)),
        count => format!("{count} errors (the first is {})", field::quote(text, line)),
    });
    let counts = [
        (table.empty_rows, "empty row"),
        (columns.iter().map(unfilled).sum(), "empty cell"),
        (table.text_rows, "text row"),
        (text_columns, "text column"),
    ];
    let parts: Vec<String> = (counts.into_iter().filter(|&(count, _)| count > 0))
        .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
        .chain(errors)
        .chain(table.summaries.left_out.clone())
        .collect();
    (!parts.is_empty()).then(|| format!("Left out: {}", parts.join(", ")))
}
