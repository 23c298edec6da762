//! What the engine needs from the program around it: somewhere to write, report and read.

use std::io;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Location, Severity};
use crate::number::Number;
use crate::step::Step;

/// The world outside the engine. An error from any method ends the run with [`Outcome::Io`], or
/// with [`Outcome::Interrupted`] if its kind is [`io::ErrorKind::Interrupted`].
pub trait Host {
    /// Takes output as bc writes it: long lines are already split.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Takes a printed number, for hosts that tell results from text. `text` is what bc writes for
    /// it, in the output base `base` and split; a newline after it comes through [`Host::write`].
    fn write_number(&mut self, number: &Number, base: u32, text: &[u8]) -> io::Result<()> {
        let _ = (number, base);
        self.write(text)
    }

    /// Takes output in which bc splits a long line, in place of [`Host::write`] or
    /// [`Host::write_number`]. `whole` is the text as the program printed it, and `split` is what bc
    /// writes. `number` is the number and its output base, if the text is one.
    fn write_split(
        &mut self,
        whole: &[u8],
        split: &[u8],
        number: Option<(&Number, u32)>,
    ) -> io::Result<()> {
        let _ = whole;
        match number {
            Some((number, base)) => self.write_number(number, base, split),
            None => self.write(split),
        }
    }

    /// Names the expression whose value is written next. No part of the stable interface.
    #[doc(hidden)]
    fn will_print(&mut self, expression: &Location) {
        let _ = expression;
    }

    /// Takes an error, a warning or a hint.
    fn report(&mut self, diagnostic: &Diagnostic);

    /// Takes a step of a traced run. It is no part of the stable interface.
    #[doc(hidden)]
    fn step(&mut self, step: Step) -> io::Result<()> {
        let _ = step;
        Ok(())
    }

    /// Appends one line to `line`, with its newline if it has one. Appending nothing means that the
    /// input has ended, which is what the default does. It may block.
    ///
    /// If a `read()` uses only part of a line, the next `read()` in the same run gets the rest.
    fn read_line(&mut self, reading: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        let _ = (reading, line);
        Ok(())
    }

    /// Called when the program sets `history`, the number of lines that a line editor should
    /// remember. `None` means no limit.
    fn set_history_length(&mut self, lines: Option<usize>) {
        let _ = lines;
    }
}

/// Why the engine is asking for a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// The start of a statement, in [`Session::run_input`](crate::Session::run_input).
    Program,
    /// The rest of an unfinished statement, string or comment, likewise.
    Continuation,
    /// `read()`.
    Data,
}

/// How a run ended.
#[derive(Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// The text ran to its end. Errors on the way went to [`Host::report`].
    Finished,
    /// `quit` was read.
    Quit,
    /// `halt` was run.
    Halted,
    /// The interrupt flag was raised. The rest of the text was not run.
    Interrupted,
    /// It stopped at an error, which has been reported. See [`Options::on_error`](crate::Options::on_error).
    Failed(DiagnosticKind),
    /// The host returned this error.
    Io(io::Error),
}

impl Outcome {
    pub(crate) fn of_host_error(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::Interrupted { Self::Interrupted } else { Self::Io(error) }
    }
}

/// A host that keeps all output and diagnostics, and has no input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Transcript {
    /// The output, as bc writes it.
    pub output: Vec<u8>,
    /// The errors, warnings and hints, in order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Transcript {
    /// The output as text. Bytes that are not UTF-8 are replaced.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }

    /// The diagnostics that are errors.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

impl Host for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.diagnostics.push(diagnostic.clone());
    }
}
