//! The log of every run, kept across launches.
//!
//! The file has a line that names its version, then one line of tab-separated fields for each run.
//! Instances only append to it, so none can undo another's entries, and a write that is cut short
//! spoils one line at most.

use std::fs;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use bcnb_engine::Number;

use super::{Lock, Privacy, Storage, open_private, write_atomically};
use crate::notebook::runner::{CellOutcome, CellRun};
use crate::notebook::text::head;
use crate::notebook::{NumberStyle, Output, Piece, Position, Printed};

const HEADING: &str = "bcnb history 1\n";
const INPUT_LIMIT: usize = 64 << 10;
const OUTPUT_LIMIT: usize = 16 << 10;
/// If the file exceeds twice either of these limits, loading it cuts it down to them.
const KEPT_ENTRIES: usize = 5_000;
const KEPT_BYTES: usize = 4 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HistoryEntry {
    pub time: SystemTime,
    /// The cell's number among the code cells at the time, from 1.
    pub cell: usize,
    pub input: String,
    /// The output without its final newline. Very long output is cut, and ends in `…`.
    pub output: String,
    /// The first error's cause.
    pub error: Option<String>,
    /// If the last line of output is one number, its base. Release 0.1.0 did not record this.
    pub base: Option<u32>,
    /// How many lines were printed, if `output` is cut and they were counted.
    pub lines: Option<usize>,
    /// The result with its sign or unit, such as `$12.50`, if it has one. For a cell that printed
    /// nothing, it is the value last assigned.
    pub amount: Option<String>,
}

impl HistoryEntry {
    pub(in crate::notebook) fn of(cell: usize, run: &CellRun) -> Self {
        let shortened = |text: &str, limit: usize| match text.len() > limit {
            true => format!("{}…", head(text, limit)),
            false => text.to_owned(),
        };
        let printed = &run.transcript.output;
        let output = printed.text().strip_suffix('\n').unwrap_or(printed.text());
        let last = number_on_last_line(printed);
        let style =
            NumberStyle { is_scale_automatic: !run.has_own_scale, ..NumberStyle::default() };
        let assigned = run.assignments.last().filter(|_| printed.is_empty());
        let error = run.transcript.first_error().map(|error| error.cause.clone());
        Self {
            time: SystemTime::now(),
            cell,
            input: shortened(&run.text, INPUT_LIMIT),
            output: shortened(output, OUTPUT_LIMIT),
            error: error.or_else(|| {
                (run.outcome == CellOutcome::Interrupted).then(|| "interrupted".into())
            }),
            base: last.map(|last| last.base),
            amount: (last.filter(|last| !last.expression.kind.is_plain()))
                .map(|last| style.printed(last, None))
                .or(assigned.map(|it| style.amount(&it.value, &it.kind)))
                .map(|shown| format!("{}{shown}", shown.mark())),
            lines: (output.len() > OUTPUT_LIMIT && printed.dropped() == 0)
                .then(|| printed.line_count()),
        }
    }

    /// The input, unless it was too long to keep.
    pub fn whole_input(&self) -> Option<&str> {
        (self.input.len() < INPUT_LIMIT).then_some(&self.input)
    }

    /// Whether the output was too long to keep.
    pub fn is_cut(&self) -> bool {
        self.output.len() >= OUTPUT_LIMIT
    }

    /// The last line of output, unless the output was too long to keep.
    fn result(&self) -> Option<&str> {
        let last = self.output.lines().next_back();
        last.filter(|line| !line.is_empty() && !self.is_cut())
    }

    /// The last line of output, to insert in a cell. A number loses the zeros that nobody asked for.
    pub fn copied_result(&self) -> Option<String> {
        let number = self.number().map(|number| NumberStyle::default().whole_value(&number));
        (self.amount.as_ref())
            .map(|amount| amount.trim_start_matches('≈').to_owned())
            .or(number.map(|shown| shown.to_string()))
            .or_else(|| self.result().map(str::to_owned))
    }

    /// The result, if it is a number that was printed in base ten.
    pub fn number(&self) -> Option<Number> {
        self.result().filter(|_| self.base == Some(10))?.parse().ok()
    }

    fn to_line(&self) -> String {
        let seconds = self.time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        let [input, output, error] =
            [&self.input, &self.output, self.error.as_deref().unwrap_or_default()].map(escape);
        let base = self.base.map(|base| base.to_string()).unwrap_or_default();
        let lines = self.lines.map(|lines| lines.to_string()).unwrap_or_default();
        let optional = format!("\t{base}\t{lines}\t{}", self.amount.as_deref().unwrap_or_default());
        format!("{seconds}\t{}\t{input}\t{output}\t{error}{}\n", self.cell, optional.trim_end())
    }

    /// Parses one line. Extra fields are ignored, since a later release may add some.
    fn from_line(line: &str) -> Option<Self> {
        let mut fields = line.split('\t');
        Some(Self {
            time: UNIX_EPOCH.checked_add(Duration::from_secs(fields.next()?.parse().ok()?))?,
            cell: fields.next()?.parse().ok()?,
            input: unescape(fields.next()?),
            output: unescape(fields.next()?),
            error: Some(unescape(fields.next()?)).filter(|error| !error.is_empty()),
            base: fields.next().and_then(|base| base.parse().ok()),
            lines: fields.next().and_then(|lines| lines.parse().ok()),
            amount: fields.next().map(str::to_owned),
        })
    }
}

fn number_on_last_line(output: &Output) -> Option<Printed<'_>> {
    match output.pieces(output.line_count().checked_sub(1)?).next()? {
        Piece::Number(printed) if printed.position == Position::Alone => Some(printed),
        _ => None,
    }
}

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t")
}

fn unescape(field: &str) -> String {
    let between_backslashes =
        |part: &str| part.replace("\\n", "\n").replace("\\r", "\r").replace("\\t", "\t");
    field.split("\\\\").map(between_backslashes).collect::<Vec<String>>().join("\\")
}

pub struct History {
    /// `None` if nothing is to be written.
    path: Option<PathBuf>,
    entries: Vec<HistoryEntry>,
    /// How many of the entries were loaded.
    earlier: usize,
}

impl History {
    /// Loads the history. A file in an unknown format, perhaps a later release's, is left alone.
    pub fn load(storage: &Storage) -> Self {
        let path = storage.path("history");
        let Some(existing) = path.as_deref().filter(|path| path.exists()) else {
            return Self { path, entries: Vec::new(), earlier: 0 };
        };
        match read(existing) {
            Some(entries) => Self { path, earlier: entries.len(), entries },
            None => Self { path: None, entries: Vec::new(), earlier: 0 },
        }
    }

    /// The entries, oldest first.
    pub fn entries(&self) -> &[HistoryEntry] {
        &self.entries
    }

    /// The last of the entries: those that were recorded since the history was loaded.
    pub fn of_this_launch(&self) -> &[HistoryEntry] {
        &self.entries[self.earlier..]
    }

    /// Adds the entries. They are kept in memory even if writing the file fails.
    pub fn record(&mut self, entries: Vec<HistoryEntry>) -> io::Result<()> {
        let lines: String = entries.iter().map(HistoryEntry::to_line).collect();
        self.entries.extend(entries);
        match &self.path {
            Some(path) if !lines.is_empty() => append(path, &lines),
            _ => Ok(()),
        }
    }
}

fn read(path: &Path) -> Option<Vec<HistoryEntry>> {
    let lock = Lock::wait_for(path).ok();
    let bytes = fs::read(path).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let body = if text.is_empty() { "" } else { text.strip_prefix(HEADING)? };
    let mut lines: Vec<&str> = body.split_inclusive('\n').collect();
    if lock.is_some() && (lines.len() > 2 * KEPT_ENTRIES || body.len() > 2 * KEPT_BYTES) {
        let mut size = 0;
        let fits = |line: &&&str| {
            size += line.len();
            size <= KEPT_BYTES
        };
        let kept = lines.iter().rev().take(KEPT_ENTRIES).take_while(fits).count();
        lines.drain(..lines.len() - kept);
        // If this fails, the file only stays long.
        let _ = write_atomically(
            path,
            format!("{HEADING}{}", lines.concat()).as_bytes(),
            Privacy::Private,
        );
    }
    Some(
        lines
            .into_iter()
            .filter_map(|line| HistoryEntry::from_line(line.trim_end_matches('\n')))
            .collect(),
    )
}

fn append(path: &Path, lines: &str) -> io::Result<()> {
    let _lock = Lock::wait_for(path)?;
    let mut file = open_private(path)?;
    let start = if file.metadata()?.len() == 0 {
        HEADING
    } else {
        let mut last = [0];
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
        if last == *b"\n" { "" } else { "\n" }
    };
    file.write_all([start, lines].concat().as_bytes())
}
