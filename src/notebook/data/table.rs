//! Finds the header and the rows of numbers in pasted text, or finds that it is a program.

use bcnb_engine::unstable::Amount;

use super::field::Field;

/// More lines of text than this above the numbers are not a title and a header.
const MOST_LINES_ABOVE: usize = 5;
const TOTAL_LABELS: [&str; 5] = ["total", "totals", "sum", "grand total", "subtotal"];

pub struct Row<'a> {
    /// The line of the paste, from 1.
    pub line: usize,
    pub fields: Vec<Field<'a>>,
}

impl<'a> Row<'a> {
    pub fn field(&self, column: usize) -> &Field<'a> {
        self.fields.get(column).unwrap_or(&Field::Empty)
    }

    fn filled(&self) -> usize {
        self.fields.iter().filter(|field| !field.is_empty()).count()
    }

    fn has_amount(&self) -> bool {
        self.fields.iter().any(|field| field.amount().is_some())
    }

    fn texts(&self) -> impl Iterator<Item = &'a str> {
        self.fields.iter().filter_map(Field::text)
    }

    /// The first column that has something in it.
    fn indentation(&self) -> Option<usize> {
        self.fields.iter().position(|field| !field.is_empty())
    }

    /// Whether it is a line such as `(kg)` or `$`, which is below a header.
    fn is_units(&self) -> bool {
        self.texts()
            .all(|text| text.starts_with(['(', '[']) || !text.contains(char::is_alphanumeric))
    }

    fn is_total(&self) -> bool {
        self.texts().any(|text| {
            TOTAL_LABELS.iter().any(|label| text.trim_end_matches(':').eq_ignore_ascii_case(label))
        })
    }
}

/// Whether the rows are bc, which may use tabs to indent or to line up its parts.
fn is_program(rows: &[Row], first_amount: usize, is_one_column: bool) -> bool {
    let above = &rows[..first_amount];
    if is_one_column {
        let is_out_of_line = |row: &Row| row.indentation() != rows[first_amount].indentation();
        return above.iter().flat_map(Row::texts).any(|text| !is_words(text))
            || rows.iter().any(|row| !row.has_amount() && is_out_of_line(row));
    }
    let is_code = |text: &str| {
        text.contains(['=', '{', '}'])
            || text.starts_with("/*")
            || text.starts_with("# ")
            || matches!(text, "+" | "*" | "/" | "^" | "print")
    };
    let has_header = above.iter().any(|row| row.filled() > 1 && !row.texts().any(is_code));
    // A header such as `# of items` is no comment, if it stands right above numbers.
    let is_header = |index: usize| index + 1 == first_amount && rows[index].filled() > 1;
    let mut lines = rows.iter().enumerate().filter(|&(index, _)| !is_header(index));
    !has_header && lines.any(|(_, row)| row.texts().any(is_code))
}

/// Whether the text stands where a number should, as `#DIV/0!` and `about 2.5` do.
fn is_bad_value(text: &str) -> bool {
    let has_fraction = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b'.' | b',', b'0'..=b'9']);
    text.as_bytes().windows(3).any(has_fraction)
        || text.starts_with('#') && text.ends_with(['!', '?'])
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
    /// Whether a last row labelled as the total was left out, so as not to count it twice.
    pub had_total: bool,
}

impl<'a> Table<'a> {
    /// `None` if the text is a program, or has fewer than two numbers.
    pub fn find(text: &'a str) -> Option<Self> {
        let mut body = rows(text);
        let all_rows = body.len();
        body.retain(|row| row.filled() > 0);
        let empty_rows = all_rows - body.len();
        let mut first_amount = body.iter().take(MOST_LINES_ABOVE + 1).position(Row::has_amount)?;
        let is_one_column = body.iter().all(|row| row.filled() == 1);
        while is_one_column && first_amount > 1 && body[first_amount - 1].texts().any(is_bad_value)
        {
            first_amount -= 1;
        }
        if is_program(&body, first_amount, is_one_column) {
            return None;
        }

        let mut above: Vec<Row> = body.drain(..first_amount).collect();
        if above.iter().all(|row| row.filled() < body[0].filled()) && heads_numbers(&body) {
            above.push(body.remove(0));
        }
        let mut text_rows = above.len().saturating_sub(1);
        let header = above.into_iter().max_by_key(|row| (!row.is_units(), row.filled()));
        if !is_one_column {
            text_rows += body.iter().filter(|row| !row.has_amount()).count();
            body.retain(Row::has_amount);
        }
        let had_total =
            !is_one_column && body.len() > 1 && body.pop_if(|row| row.is_total()).is_some();
        if let ([row], None) = (&body[..], &header) {
            return Self::of_one_row(row);
        }
        let mut amounts = body.iter().flat_map(|row| &row.fields).filter_map(Field::amount);
        amounts.nth(1)?;
        Some(Self { header, body, empty_rows, text_rows, had_total })
    }

    /// A single row becomes one array, named by the label at its left.
    fn of_one_row(row: &Row<'a>) -> Option<Self> {
        let mut fields = (row.fields.iter().filter(|field| !field.is_empty()))
            .map(|&field| Row { line: row.line, fields: vec![field] })
            .peekable();
        let header = fields.next_if(|first| !first.has_amount());
        let body: Vec<Row> = fields.collect();
        (body.len() > 1).then_some(Self {
            header,
            body,
            empty_rows: 0,
            text_rows: 0,
            had_total: false,
        })
    }

    pub fn width(&self) -> usize {
        self.body.iter().map(|row| row.fields.len()).max().unwrap_or(0)
    }

    pub fn heading(&self, column: usize) -> &'a str {
        match self.header.as_ref().map(|header| header.field(column)) {
            Some(Field::Text(text)) => text,
            Some(Field::Amount(amount)) => amount.written,
            Some(Field::Empty) | None => "",
        }
    }
}

/// Whether the first row is a header although it has numbers, as `Region 2023 2024` has.
fn heads_numbers(rows: &[Row]) -> bool {
    let [first, second, ..] = rows else { return false };
    let year =
        |amount: &Amount| amount.written.parse().ok().filter(|it| (1900..=2100).contains(it));
    let years = |row: &Row| -> Option<Vec<u16>> {
        row.fields.iter().filter_map(Field::amount).map(year).collect()
    };
    let Some(headings) = years(first).filter(|_| years(second).is_none()) else { return false };
    let has_text_above_number = (first.fields.iter().zip(&second.fields))
        .any(|(above, below)| above.text().is_some() && below.amount().is_some());
    has_text_above_number
        || headings.len() > 1 && headings.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1)
}

/// Splits at tabs and newlines. Blank lines at either end are not rows.
fn rows(text: &str) -> Vec<Row<'_>> {
    let (mut rows, mut fields) = (Vec::new(), Vec::new());
    let (mut rest, mut line) = (text.trim_end(), 1);
    while !rest.is_empty() {
        let (content, end) = quoted(rest).unwrap_or_else(|| {
            let end = memchr::memchr2(b'\t', b'\n', rest.as_bytes()).unwrap_or(rest.len());
            (&rest[..end], end)
        });
        fields.push(Field::new(content));
        if !rest[end..].starts_with('\t') {
            let row = Row { line, fields: std::mem::take(&mut fields) };
            if !rows.is_empty() || row.filled() > 0 {
                rows.push(row);
            }
            line += 1;
        }
        line += content.matches('\n').count();
        rest = rest.get(end + 1..).unwrap_or_default();
    }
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
