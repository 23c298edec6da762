//! Runs one cell's text on a session and records what happens. The worker, the preview, the digit
//! check and plots all run text this way.

use std::io;
use std::sync::Mutex;

use bcnb_engine::{
    Diagnostic, Dialect, Host, Number, Outcome, Reading, Session, Severity, unfinished,
};

use crate::notebook::output::Unsplitter;
use crate::notebook::saved::Summary;
use crate::notebook::task::lock;
use crate::notebook::{CellId, Output, Saved};

/// A loop can warn at every turn.
const DIAGNOSTIC_LIMIT: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub text: String,
    /// How many lines of output had begun when `read()` asked.
    pub after_lines: usize,
}

/// What a run has given so far.
#[derive(Clone, Debug, Default)]
pub struct Transcript {
    pub output: Output,
    pub diagnostics: Vec<Diagnostic>,
    pub answers: Vec<Answer>,
}

impl Transcript {
    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn answer_texts(&self) -> Vec<String> {
        self.answers.iter().map(|answer| answer.text.clone()).collect()
    }

    /// Copies what a later state of the same transcript has gained.
    pub fn catch_up(&mut self, later: &Self) {
        self.output.catch_up(&later.output);
        self.diagnostics.extend_from_slice(&later.diagnostics[self.diagnostics.len()..]);
        self.answers.extend_from_slice(&later.answers[self.answers.len()..]);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// With or without errors.
    Finished,
    /// At `quit` or `halt`.
    Halted,
    Interrupted,
}

/// Whoever watches a run.
pub trait Audience {
    /// The transcript has grown.
    fn notify(&mut self) {}

    /// A line for `read()`, when the kept answers have run out. `None` is the end of input.
    fn ask(&mut self) -> io::Result<Option<String>> {
        Ok(None)
    }
}

pub struct Nobody;

impl Audience for Nobody {}

/// The engine's host. The slow work is done before the transcript is locked, since the screen
/// takes that lock too.
pub struct Recorder<'a> {
    transcript: &'a Mutex<Transcript>,
    kept_answers: std::slice::Iter<'a, String>,
    audience: &'a mut dyn Audience,
    unsplitter: Unsplitter,
    summary: Summary,
}

impl<'a> Recorder<'a> {
    pub fn new(
        transcript: &'a Mutex<Transcript>,
        kept_answers: &'a [String],
        audience: &'a mut dyn Audience,
    ) -> Self {
        Self {
            transcript,
            kept_answers: kept_answers.iter(),
            audience,
            unsplitter: Unsplitter::default(),
            summary: Summary::default(),
        }
    }

    /// An unfinished text is one error, and none of it runs.
    pub fn run(
        mut self,
        session: &mut Session,
        id: CellId,
        text: &str,
        dialect: Dialect,
    ) -> (Ending, Saved) {
        let outcome = match unfinished(id.into(), text.as_bytes(), dialect) {
            Some(error) => {
                self.report(&error);
                Outcome::Finished
            }
            None => session.run(id.into(), text.as_bytes(), &mut self),
        };
        let ending = match outcome {
            Outcome::Quit | Outcome::Halted => Ending::Halted,
            Outcome::Interrupted | Outcome::Io(_) => Ending::Interrupted,
            _ => Ending::Finished,
        };
        let mut transcript = lock(self.transcript);
        transcript.output.push_text(&self.unsplitter.finish());
        (ending, self.summary.finish(&transcript.diagnostics))
    }
}

impl Host for Recorder<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.summary.add(bytes);
        let text = self.unsplitter.text(bytes);
        lock(self.transcript).output.push_text(&text);
        self.audience.notify();
        Ok(())
    }

    fn write_number(&mut self, number: &Number, base: u32, text: &[u8]) -> io::Result<()> {
        self.summary.add(text);
        let (before, digits) = (self.unsplitter.finish(), self.unsplitter.number(text));
        let mut transcript = lock(self.transcript);
        transcript.output.push_text(&before);
        transcript.output.push_number(number, base, &digits);
        drop(transcript);
        self.audience.notify();
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        let mut transcript = lock(self.transcript);
        let is_first_error =
            || diagnostic.severity == Severity::Error && transcript.first_error().is_none();
        let has_room = transcript.diagnostics.len() < DIAGNOSTIC_LIMIT || is_first_error();
        if has_room && !transcript.diagnostics.contains(diagnostic) {
            transcript.diagnostics.push(diagnostic.clone());
            drop(transcript);
            self.audience.notify();
        }
    }

    fn read_line(&mut self, _: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        let answer = match self.kept_answers.next() {
            Some(kept) => Some(kept.clone()),
            None => self.audience.ask()?,
        };
        if let Some(text) = answer {
            line.extend_from_slice(text.as_bytes());
            line.push(b'\n');
            let mut transcript = lock(self.transcript);
            let after_lines = transcript.output.line_count();
            transcript.answers.push(Answer { text, after_lines });
            // At a terminal, the answer's own Enter would end the line of its prompt.
            if !transcript.output.is_empty() && !transcript.output.text().ends_with('\n') {
                transcript.output.push_text("\n");
            }
            drop(transcript);
            self.audience.notify();
        }
        Ok(())
    }
}

/// Runs a text with nobody watching; past the given answers, `read()` is an error.
pub fn unattended(
    session: &mut Session,
    id: CellId,
    text: &str,
    answers: &[String],
    dialect: Dialect,
) -> (Ending, Transcript) {
    let transcript = Mutex::default();
    let (ending, _) =
        Recorder::new(&transcript, answers, &mut Nobody).run(session, id, text, dialect);
    (ending, std::mem::take(&mut lock(&transcript)))
}
