//! `--replay`: prints the cells' output as `--plain` would, at once and with no limit on its size.

use std::borrow::Cow;
use std::io::{self, BufRead, IsTerminal};
use std::path::Path;

use bcnb_engine::unstable::{Step, closest};
use bcnb_engine::{
    Diagnostic, Host, Location, Options, Outcome, Reading, Session, SourceId, is_complete,
    unfinished,
};

use super::changes::offer;
use super::{Changes, complain};
use crate::notebook::document::{Encoding, runnable};
use crate::notebook::{CellId, CellKind, Document};
use crate::report::{self, Status};
use crate::system::StandardOutput;

/// With `only`, the cells above that one run in silence, and those below it do not run.
pub fn replay(path: &Path, changes: &Changes, only: Option<&str>, flags: &Options) -> Status {
    let read = changes.read(path, flags).and_then(|(mut document, _)| {
        let only = only.map(|name| end_with(&mut document, name)).transpose()?;
        document.translate_alone(flags);
        Ok((document, only))
    });
    let (document, only) = match read {
        Ok(read) => read,
        Err(error) => {
            complain(&error);
            return Status::FAILURE;
        }
    };
    let mut host = ReplayHost {
        output: StandardOutput::lock(),
        is_terminal: io::stdout().is_terminal(),
        name: path.display().to_string(),
        document: &document,
        answers: [].iter(),
        is_silent: false,
        encoding: document.style.encoding,
    };
    let outcome = run(&document, only, flags, &mut host);
    let outcome = match (outcome, host.output.flush()) {
        (outcome @ Outcome::Io(_), _) | (outcome, Ok(())) => outcome,
        (_, Err(error)) => Outcome::Io(error),
    };
    report::status(&outcome)
}

/// Drops the cells below the code cell with this title or number, and returns that cell.
fn end_with(document: &mut Document, name: &str) -> Result<CellId, String> {
    let code = || document.cells.iter().enumerate().filter(|(_, cell)| cell.kind == CellKind::Code);
    let numbered = || code().nth(name.parse::<usize>().ok()?.checked_sub(1)?);
    let Some((index, cell)) = code().find(|(_, cell)| cell.title == name).or_else(numbered) else {
        let nearest = closest(name, code().map(|(_, cell)| &*cell.title));
        return Err(format!("--cell {name}: no cell has that title or number{}", offer(nearest)));
    };
    let id = cell.id;
    document.cells.truncate(index + 1);
    Ok(id)
}

fn run<'a>(
    document: &'a Document,
    only: Option<CellId>,
    flags: &Options,
    host: &mut ReplayHost<'a>,
) -> Outcome {
    let mut session = Session::new(&document.settings.applied_to(flags.clone()));
    let dialect = document.settings.dialect;
    let definitions = document.all_definitions();
    let definitions = definitions.iter().map(|definition| (definition.id, &definition.text, None));
    let cells = runnable(&document.cells).map(|cell| (cell.id, cell.bc(), Some(cell)));
    for (id, text, cell) in definitions.chain(cells) {
        let text = host.as_in_file(text);
        host.is_silent = only.is_some_and(|only| only != id);
        host.answers = cell.map(|cell| cell.answers.iter()).unwrap_or_default();
        if let Some(refusal) = cell.and_then(|cell| cell.translation()?.refusal()) {
            host.report(refusal);
        }
        let outcome = if is_complete(&text, dialect) {
            session.run(id.into(), &text, host)
        } else {
            // The error's text names a line, so pad the cell to its position in the file.
            let mut padded = vec![b'\n'; host.lines_above(id)];
            padded.extend_from_slice(&text);
            match unfinished(SourceId::default(), &padded, dialect) {
                Some(error) if !document.style.is_plain => {
                    host.report(&error);
                    Outcome::Finished
                }
                // An ordinary program ends here, and bc runs as much of it as it can.
                _ => session.run(SourceId::default(), &padded, host),
            }
        };
        if !matches!(outcome, Outcome::Finished) {
            return outcome;
        }
    }
    Outcome::Finished
}

struct ReplayHost<'a> {
    output: StandardOutput,
    /// On a terminal, output is flushed after every write.
    is_terminal: bool,
    /// Whether output is dropped. Messages never are.
    is_silent: bool,
    name: String,
    document: &'a Document,
    answers: std::slice::Iter<'a, String>,
    encoding: Encoding,
}

impl ReplayHost<'_> {
    /// Encodes the text as the file had it, since bc prints the bytes of a string unchanged.
    fn as_in_file<'text>(&self, text: &'text str) -> Cow<'text, [u8]> {
        let legacy =
            (self.encoding == Encoding::Legacy).then(|| self.encoding.encode(text).ok()).flatten();
        legacy.map_or(text.as_bytes().into(), Cow::Owned)
    }

    fn lines_above(&self, cell: CellId) -> usize {
        self.document.first_line(cell).map_or(0, |first| first - 1)
    }

    fn count_from_top(&self, location: &mut Location) {
        location.line += self.lines_above(location.source.into());
    }
}

impl Host for ReplayHost<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.is_silent {
            return Ok(());
        }
        self.output.write_all(bytes)?;
        if self.is_terminal { self.output.flush() } else { Ok(()) }
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        let mut diagnostic = diagnostic.clone();
        self.count_from_top(&mut diagnostic.location);
        diagnostic.calls.iter_mut().for_each(|call| self.count_from_top(&mut call.location));
        // What could not be written stays in the buffer, and fails again at the end.
        let _ = self.output.flush();
        report::complain(report::line(&diagnostic, &self.name));
    }

    fn step(&mut self, step: Step) -> io::Result<()> {
        self.output.flush()?;
        report::step(&step, step.location.line + self.lines_above(step.location.source.into()));
        Ok(())
    }

    /// Reads the cell's kept answers first, and then standard input.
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
