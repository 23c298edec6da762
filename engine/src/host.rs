//! What the engine needs from the program around it: somewhere to write, report and read.

use std::io;

use crate::{Diagnostic, Number};

/// The world outside the engine. An error from any method ends the run with
/// [`Outcome::Io`](crate::Outcome::Io), or with [`Outcome::Interrupted`](crate::Outcome::Interrupted)
/// if its kind is [`io::ErrorKind::Interrupted`].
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

    /// Takes an error, a warning or a hint.
    fn report(&mut self, diagnostic: &Diagnostic);

    /// Appends one line to `line`, with its newline if it has one. Appending nothing means that the
    /// input has ended, which is what the default does. It may block.
    ///
    /// What one `read()` leaves of a line is there for the next in the same run.
    fn read_line(&mut self, reading: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        let _ = (reading, line);
        Ok(())
    }

    /// The program set `history`, the lines that a line editor should remember; `None` is all.
    fn set_history_length(&mut self, lines: Option<usize>) {
        let _ = lines;
    }
}

/// What a line is wanted for.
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
