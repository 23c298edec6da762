//! Finds the header and the rows of numbers in pasted text, or finds that it is a program.

use bcnb_engine::unstable::Amount;

use super::Reading;
use super::field::Field;
use super::records::Records;
use super::rows::{self, Row};
use super::summaries::{self, Summaries};

/// More lines of text than this above the numbers are not a title and a header.
const MOST_LINES_ABOVE: usize = 5;
/// A bank's statement may have this many lines about the account above its header.
const MOST_LINES_ABOVE_HEADER: usize = 30;

/// The index of the first row of data. Numbers above a header that fills the table's width, as in
/// `Account,12345`, belong to the title.
fn first_value(rows: &[Row]) -> Option<usize> {
    let most = rows.iter().map(Row::filled).max()?;
    let widest = rows.iter().take(MOST_LINES_ABOVE_HEADER).position(|row| row.filled() == most);
    let start = widest.filter(|&row| !rows[row].has_value() && row + 1 < rows.len()).unwrap_or(0);
    Some(start + rows[start..].iter().take(MOST_LINES_ABOVE + 1).position(Row::has_value)?)
}

/// Whether it is a line such as `(kg)` or `$`, which is below a header.
fn is_units(row: &Row) -> bool {
    !row.has_value()
        && row
            .texts()
            .all(|text| text.starts_with(['(', '[']) || !text.contains(char::is_alphanumeric))
}

/// Whether the rows are bc, which has commas and semicolons, and may use tabs to indent.
fn is_program(rows: &[Row], first_amount: usize, is_one_column: bool, delimiter: u8) -> bool {
    let above = &rows[..first_amount];
    if is_one_column {
        let is_out_of_line = |row: &Row| row.indentation() != rows[first_amount].indentation();
        return above.iter().flat_map(Row::texts).any(|text| !is_words(text))
            || rows.iter().any(|row| !row.has_value() && is_out_of_line(row));
    }
    let is_code = |text: &str| {
        text.contains(['=', '{', '}'])
            || text.starts_with("/*")
            || text.starts_with("# ")
            || matches!(text, "+" | "*" | "/" | "^" | "print")
            || delimiter != b'\t' && is_part_of_statement(text)
    };
    let has_header = above.iter().any(|row| row.filled() > 1 && !row.texts().any(is_code));
    // A header such as `# of items` is no comment, if it stands right above numbers.
    let is_header = |index: usize| index + 1 == first_amount && rows[index].filled() > 1;
    let mut lines = rows.iter().enumerate().filter(|&(index, _)| !is_header(index));
    // With no capital and no decimal comma, `1; x` is two statements.
    let is_no_bc =
        |field: &Field| field.written().contains(|it: char| it == ',' || it.is_uppercase());
    let is_statements = delimiter == b';' && !rows.iter().flat_map(|row| &row.fields).any(is_no_bc);
    !has_header && (is_statements || lines.any(|(_, row)| row.texts().any(is_code)))
}

/// Whether it is what a comma leaves of such as `max(1, 2)`, `print x, 2` or `1,200*3`.
fn is_part_of_statement(text: &str) -> bool {
    text.matches(['(', '[']).count() != text.matches([')', ']']).count()
        || text.starts_with("print ")
        || text.contains(['*', '^', '+']) && !text.contains(char::is_uppercase)
}

/// Whether the text stands where a number should, as `inf` and `about 2.5` do.
fn is_bad_value(text: &str) -> bool {
    let has_fraction = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b'.' | b',', b'0'..=b'9']);
    text.as_bytes().windows(3).any(has_fraction)
        || ["inf", "infinity", "∞"]
            .iter()
            .any(|word| text.trim_start_matches('-').eq_ignore_ascii_case(word))
}

/// Whether the text could be a heading, such as `Price (EUR)`, and is not code, such as `sqrt(2)`.
fn is_words(text: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    let is_expression = !text.contains(char::is_uppercase)
        && (text.starts_with(is_digit) && !text.contains(' ')
            || text.contains(is_digit) && text.contains(['(', '[', '/', '%', '-', '<', '>']));
    !(is_expression
        || text.contains(['=', ';', '{', '}', '"', '*', '^', '+'])
        || text.starts_with('#')
        || text.starts_with("print "))
}

pub struct Table<'a> {
    pub header: Option<Row<'a>>,
    pub body: Vec<Row<'a>>,
    pub empty_rows: usize,
    /// Titles, footnotes and the like.
    pub text_rows: usize,
    /// How many dashes were read as zero.
    pub zeros: usize,
    pub summaries: Summaries,
    /// The first number, if it may as well be a year that heads its column, and no answer says.
    pub doubtful_year: Option<&'a str>,
}

impl<'a> Table<'a> {
    /// `None` if the text is a program, or has fewer than two numbers.
    pub fn find(records: &'a Records, reading: Reading) -> Option<Self> {
        let mut body = rows::of_records(&records.all);
        let (all_rows, zeros) = (body.len(), rows::fill_in_zeros(&mut body));
        body.retain(|row| row.filled() > 0);
        let empty_rows = all_rows - body.len();
        let mut first_amount = first_value(&body)?;
        let is_one_column = body.iter().all(|row| row.filled() == 1);
        while is_one_column && first_amount > 1 && body[first_amount - 1].texts().any(is_bad_value)
        {
            first_amount -= 1;
        }
        if !reading.is_file && is_program(&body, first_amount, is_one_column, records.delimiter) {
            return None;
        }

        let mut above: Vec<Row> = body.drain(..first_amount).collect();
        let mut doubtful_year = None;
        // A header above the first numbers would be as wide as they are.
        if above.iter().all(|row| row.width() < body[0].width()) {
            match heads_numbers(&body).or(reading.is_year_heading) {
                Some(true) => above.push(body.remove(0)),
                Some(false) => {}
                None => doubtful_year = body[0].amounts().next().map(|year| year.written),
            }
        }
        let headings: Vec<Row> =
            body.extract_if(.., |row| !is_one_column && !row.has_value()).collect();
        let text_rows = above.len().saturating_sub(1) + headings.len();
        let header =
            (0..above.len()).max_by_key(|&row| (!is_units(&above[row]), above[row].filled()));
        let mut header = header.map(|row| above.remove(row));
        if let ([row], None) = (&body[..], &header) {
            (header, body) = as_column(row);
        }
        body.iter().flat_map(Row::amounts).nth(1)?;
        above.extend(headings);
        let summaries = summaries::take_out(&mut body, &above);
        Some(Self { header, body, empty_rows, text_rows, zeros, summaries, doubtful_year })
    }

    /// A row with more fields than the header, or than another row if there is no header. It has
    /// a delimiter that should be in quotes, so its fields are in the wrong columns.
    pub fn overlong_row(&self) -> Option<&Row<'a>> {
        let header = self.header.as_ref().map(|row| row.fields.len()).filter(|&count| count > 1);
        let expected = header.or(self.body.iter().map(|row| row.fields.len()).min())?;
        self.body.iter().find(|row| row.width() > expected)
    }

    pub fn width(&self) -> usize {
        self.body.iter().map(|row| row.fields.len()).max().unwrap_or(0)
    }

    pub fn heading(&self, column: usize) -> &'a str {
        self.header.as_ref().map_or("", |header| header.field(column).written())
    }
}

/// A single row becomes one column, headed by the label at its left.
fn as_column<'a>(row: &Row<'a>) -> (Option<Row<'a>>, Vec<Row<'a>>) {
    let mut fields = (row.fields.iter().filter(|field| !field.is_empty()))
        .map(|&field| Row { line: row.line, fields: vec![field] })
        .peekable();
    (fields.next_if(|first| !first.has_value()), fields.collect())
}

/// Whether the first row is a header although it has numbers, as `Region 2020 2025` has. `None` if
/// it could be either, as `Region 2024` could.
fn heads_numbers(rows: &[Row]) -> Option<bool> {
    let year =
        |amount: &Amount| amount.written.parse().ok().filter(|it| (1900..=2100).contains(it));
    let years = |row: &Row| row.amounts().map(year).collect::<Option<Vec<u16>>>();
    let [first, second, ..] = rows else { return Some(false) };
    let is_more_years = |row: &Row| years(row).is_some();
    let Some(headings) =
        years(first).filter(|it| !it.is_empty() && !rows[1..].iter().all(is_more_years))
    else {
        return Some(false);
    };
    let is_header_like = first.fields.iter().zip(&second.fields).any(|pair| {
        matches!(pair, (Field::Text(_), Field::Amount(_)) | (Field::Empty, Field::Text(_)))
    });
    let is_series = headings.len() > 1
        && (headings.is_sorted_by(|a, b| a < b) || headings.is_sorted_by(|a, b| a > b));
    // Such as 1950, 1999 and 2000 are as likely to be amounts of money.
    let is_recent = headings.iter().any(|year| (2001..2050).contains(year));
    let is_consecutive = is_series && headings[0].abs_diff(headings[1]) == 1;
    match is_more_years(second) {
        false if is_header_like || is_consecutive || is_series && is_recent => Some(true),
        _ if is_series || is_recent && !is_more_years(second) => None,
        _ => Some(false),
    }
}
