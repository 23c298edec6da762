//! Splits text into records at its tabs, semicolons or commas, and decodes a file of such text.

use bcnb_engine::unstable::{Amount, plain_character};

use crate::notebook::document::Encoding;

/// The delimiter is judged from this many records.
const SAMPLE: usize = 200;

pub struct Record {
    /// The line that it starts on, from 1.
    pub line: usize,
    /// How many empty lines are right above it.
    pub empty_lines: usize,
    pub fields: Vec<String>,
}

pub struct Records {
    pub delimiter: u8,
    pub all: Vec<Record>,
}

impl Records {
    /// The error is the line of a quote that is never closed.
    pub fn of(text: &str) -> Result<Self, usize> {
        // Excel takes the delimiter from a first line such as `sep=;`.
        let (delimiter, skipped) = match text.as_bytes() {
            [b's', b'e', b'p', b'=', stated, b'\n', ..] => (*stated, 1),
            _ => (delimiter(text), 0),
        };
        // An open quote swallows the rest, with the line end that is added here.
        let text = format!("{}\n", text.trim_end_matches('\n'));
        let mut all: Vec<Record> = read(&text, delimiter, true).skip(skipped).collect();
        let is_open = |last: &&Record| {
            last.fields.last().is_some_and(|it| it.ends_with('\n')) && !text.ends_with("\n\"\n")
        };
        match all.last().filter(is_open) {
            // A table copied from a web page is not quoted, so there a quote is only a character.
            Some(_) if delimiter == b'\t' => all = read(&text, delimiter, false).collect(),
            Some(last) => return Err(last.line),
            None => {}
        }
        Ok(Self { delimiter, all })
    }
}

fn read(text: &str, delimiter: u8, has_quotes: bool) -> impl Iterator<Item = Record> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).quoting(has_quotes).has_headers(false).flexible(true);
    builder.from_reader(text.as_bytes()).into_records().map_while(|record| {
        let record = record.ok()?;
        // A record's position is that of the empty lines before it.
        let position = record.position()?;
        let rest = text.get(position.byte() as usize..)?;
        let empty_lines = rest.len() - rest.trim_start_matches('\n').len();
        let fields = record.iter().map(plain).collect();
        Some(Record { line: position.line() as usize + empty_lines, empty_lines, fields })
    })
}

fn plain(field: &str) -> String {
    if field.is_ascii() { field.to_owned() } else { field.chars().map(plain_character).collect() }
}

/// The one that parts a header and the row below it alike, or else that parts most records.
fn delimiter(text: &str) -> u8 {
    let sample = |delimiter: u8| Vec::from_iter(read(text, delimiter, true).take(SAMPLE));
    let samples = b"\t;,".map(|delimiter| (delimiter, sample(delimiter)));
    let is_heading = |text: &String| {
        text.contains(char::is_alphabetic) && !text.contains(['\t', ';']) && !text.starts_with(' ')
    };
    let is_headed = |pair: &[Record]| {
        let (headings, row) = (&pair[0].fields, &pair[1].fields);
        headings.len() > 1 && headings.len() == row.len() && headings.iter().all(is_heading)
    };
    let is_split = |record: &Record, delimiter: u8| {
        // In `12,50` and `rent 1,200` the comma is the number's.
        let is_free = |text: &str| text.contains(',') && Amount::read(text.trim()).is_none();
        let line = record.fields.join(",");
        record.fields.iter().skip(1).any(|field| !field.trim().is_empty())
            && (delimiter != b',' || is_free(&line) && line.split(' ').any(is_free))
    };
    let headed = (samples.iter())
        .filter_map(|it| Some((it.1.windows(2).position(is_headed)?, it)))
        .min_by_key(|&(header, _)| header)
        .map(|(_, it)| it);
    let split = samples.iter().find(|(delimiter, sample)| {
        2 * sample.iter().filter(|record| is_split(record, *delimiter)).count() > sample.len()
    });
    let is_tabbed = split.is_some_and(|&(delimiter, _)| delimiter == b'\t');
    headed.filter(|_| !is_tabbed).or(split).map_or(b'\t', |&(delimiter, _)| delimiter)
}

/// The text of a file. If it is not Unicode, its encoding is guessed from its letters.
pub fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    let text = match Encoding::decode(bytes) {
        Ok((Encoding::Legacy, _)) => {
            let mut detector =
                chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            detector.guess(None, chardetng::Utf8Detection::Deny).decode(bytes).0
        }
        Ok((_, text)) => text,
        Err(_) => return Err("it is marked as UTF-16, but is not"),
    };
    match text.contains('\0') {
        true => Err("it is not text; save the sheet as CSV first"),
        // DOS ended a file with Ctrl+Z.
        false => Ok(text.trim_end_matches('\x1a').to_owned()),
    }
}
