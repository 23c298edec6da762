//! `--replay`: prints what the cells print, as it comes and with no limit, as `--plain` would.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, BufRead, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::Path;
use std::process::ExitCode;

use bcnb_engine::{
    Diagnostic, Host, Location, Options, Outcome, Reading, Session, SourceId, is_complete,
    unfinished,
};

use super::complain;
use crate::notebook::file::read_document;
use crate::notebook::format::Encoding;
use crate::notebook::live::program;
use crate::notebook::{CellId, Document};
use crate::report;

pub fn replay(path: &Path, flags: &Options) -> ExitCode {
    let document = match read_document(path, flags) {
        Ok((document, _)) => document,
        Err(error) => {
            complain(&error);
            return ExitCode::FAILURE;
        }
    };
    let mut pipes = Pipes {
        output: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
        is_watched: io::stdout().is_terminal(),
        name: path.display().to_string(),
        first_lines: document.first_lines().collect(),
        answers: [].iter(),
        encoding: document.form.encoding,
    };
    let outcome = run(&document, flags, &mut pipes);
    let outcome = match (outcome, pipes.output.flush()) {
        (outcome @ Outcome::Io(_), _) | (outcome, Ok(())) => outcome,
        (_, Err(error)) => Outcome::Io(error),
    };
    report::status(&outcome)
}

fn run<'a>(document: &'a Document, flags: &Options, pipes: &mut Pipes<'a>) -> Outcome {
    let mut session = Session::new(&document.settings.applied_to(flags.clone()));
    let dialect = document.settings.dialect;
    for cell in program(&document.cells) {
        let text = pipes.as_in_file(&cell.text);
        pipes.answers = cell.answers.iter();
        let outcome = if is_complete(&text, dialect) {
            session.run(cell.id.into(), &text, pipes)
        } else {
            // The message names a line, so the engine has to count from the top of the file.
            let mut padded = vec![b'\n'; pipes.lines_above(cell.id)];
            padded.extend_from_slice(&text);
            match unfinished(SourceId::default(), &padded, dialect) {
                Some(error) if !document.form.is_plain => {
                    pipes.report(&error);
                    Outcome::Finished
                }
                // This is the end of an ordinary program, and bc runs what it can of it.
                _ => session.run(SourceId::default(), &padded, pipes),
            }
        };
        if !matches!(outcome, Outcome::Finished) {
            return outcome;
        }
    }
    Outcome::Finished
}

struct Pipes<'a> {
    output: BufWriter<StdoutLock<'static>>,
    /// A person is waiting for each line.
    is_watched: bool,
    name: String,
    first_lines: HashMap<CellId, usize>,
    answers: std::slice::Iter<'a, String>,
    encoding: Encoding,
}

impl Pipes<'_> {
    /// bc passes the bytes of a legacy encoding through its strings as they are.
    fn as_in_file<'text>(&self, text: &'text str) -> Cow<'text, [u8]> {
        let legacy =
            (self.encoding == Encoding::Legacy).then(|| self.encoding.encode(text).ok()).flatten();
        legacy.map_or(text.as_bytes().into(), Cow::Owned)
    }

    fn lines_above(&self, cell: CellId) -> usize {
        self.first_lines.get(&cell).map_or(0, |first| first - 1)
    }

    fn count_from_top(&self, location: &mut Location) {
        location.line += self.lines_above(location.source.into());
    }
}

impl Host for Pipes<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes)?;
        if self.is_watched { self.output.flush() } else { Ok(()) }
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        let mut diagnostic = diagnostic.clone();
        self.count_from_top(&mut diagnostic.location);
        diagnostic.calls.iter_mut().for_each(|call| self.count_from_top(&mut call.location));
        // What could not be written stays in the buffer, and fails again at the end.
        let _ = self.output.flush();
        report::complain(report::line(&diagnostic, &self.name));
    }

    /// The cell's kept answers, and then standard input.
    fn read_line(&mut self, _: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        if let Some(answer) = self.answers.next() {
            line.extend_from_slice(&self.as_in_file(answer));
            line.push(b'\n');
            return Ok(());
        }
        self.output.flush()?;
        io::stdin().lock().read_until(b'\n', line).map(drop)
    }
}
