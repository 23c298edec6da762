//! Runs one cell's text on a session, and records what it prints, reports and reads.

use std::io;
use std::sync::Mutex;

use bcnb_engine::{
    Diagnostic, Dialect, Host, Location, Number, Outcome, Reading, Session, Severity, unfinished,
};

use crate::notebook::document::OutputSummary;
use crate::notebook::output::{Expression, Utf8Decoder};
use crate::notebook::task::lock;
use crate::notebook::{Cell, CellId, Output, StoredResults, Translated};

/// The most diagnostics that a run keeps, since a loop can warn in every iteration.
const DIAGNOSTIC_LIMIT: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub text: String,
    /// How many lines of output had begun when `read()` asked.
    pub after_lines: usize,
}

/// The output, diagnostics and answers of a run so far.
#[derive(Clone, Debug, Default)]
pub struct CellTranscript {
    pub output: Output,
    pub diagnostics: Vec<Diagnostic>,
    pub answers: Vec<Answer>,
}

impl CellTranscript {
    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn answer_texts(&self) -> Vec<String> {
        self.answers.iter().map(|answer| answer.text.clone()).collect()
    }

    /// Appends what `later`, a newer copy of the same transcript, has gained.
    pub fn catch_up(&mut self, later: &Self) {
        self.output.catch_up(&later.output);
        self.diagnostics.extend_from_slice(&later.diagnostics[self.diagnostics.len()..]);
        self.answers.extend_from_slice(&later.answers[self.answers.len()..]);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellOutcome {
    /// The text ran to its end, with or without errors.
    Finished,
    /// It reached `quit` or `halt`.
    Halted,
    Interrupted,
    /// The worker panicked. The state is the one from before the cell.
    Panicked,
}

/// Follows a run's progress, and answers its `read()` calls.
pub trait Observer {
    /// Called whenever the transcript has grown.
    fn notify(&mut self) {}

    /// Gives a line to `read()` once the kept answers have run out. `None` is the end of input.
    fn ask(&mut self) -> io::Result<Option<String>> {
        Ok(None)
    }
}

pub struct Unobserved;

impl Observer for Unobserved {}

/// The host that writes a [`CellTranscript`]. It does its slow work before it locks the transcript,
/// since the screen takes that lock too.
pub struct Recorder<'a> {
    transcript: &'a Mutex<CellTranscript>,
    kept_answers: std::slice::Iter<'a, String>,
    observer: &'a mut dyn Observer,
    decoder: Utf8Decoder,
    summary: OutputSummary,
    /// The cell that is being run, if its bc has been worked out from typed text.
    translated: Option<(CellId, &'a Translated)>,
    /// The expression whose value comes next.
    expression: Expression,
}

impl<'a> Recorder<'a> {
    pub fn new(
        transcript: &'a Mutex<CellTranscript>,
        kept_answers: &'a [String],
        observer: &'a mut dyn Observer,
    ) -> Self {
        Self {
            transcript,
            kept_answers: kept_answers.iter(),
            observer,
            decoder: Utf8Decoder::default(),
            summary: OutputSummary::default(),
            translated: None,
            expression: Expression::default(),
        }
    }

    /// Makes it record the kind of each number that the cell prints, and the cell's refusal.
    pub fn of(self, cell: &'a Cell) -> Self {
        Self { translated: cell.translation().map(|translated| (cell.id, &**translated)), ..self }
    }

    /// Runs the bc. If it is unfinished, that is reported as one error and none of it runs.
    pub fn run(
        mut self,
        session: &mut Session,
        id: CellId,
        text: &str,
        dialect: Dialect,
    ) -> (CellOutcome, StoredResults) {
        let refusal = self.translated.and_then(|(_, translated)| translated.refusal()).cloned();
        let outcome = match refusal.or_else(|| unfinished(id.into(), text.as_bytes(), dialect)) {
            Some(error) => {
                self.report(&error);
                Outcome::Finished
            }
            None => session.run(id.into(), text.as_bytes(), &mut self),
        };
        let outcome = match outcome {
            Outcome::Quit | Outcome::Halted => CellOutcome::Halted,
            Outcome::Interrupted | Outcome::Io(_) => CellOutcome::Interrupted,
            _ => CellOutcome::Finished,
        };
        let mut transcript = lock(self.transcript);
        transcript.output.push_text(&self.decoder.finish());
        (outcome, self.summary.finish(&transcript.diagnostics))
    }
}

impl Host for Recorder<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_split(bytes, bytes, None)
    }

    fn write_number(&mut self, number: &Number, base: u32, text: &[u8]) -> io::Result<()> {
        self.write_split(text, text, Some((number, base)))
    }

    /// The screen shows the whole text, and the file stores it as bc splits it.
    fn write_split(
        &mut self,
        whole: &[u8],
        split: &[u8],
        number: Option<(&Number, u32)>,
    ) -> io::Result<()> {
        self.summary.add(split);
        let expression = std::mem::take(&mut self.expression);
        let (text, number) = match number {
            Some(number) => (self.decoder.finish(), Some((number, String::from_utf8_lossy(whole)))),
            None => (self.decoder.decode(whole), None),
        };
        let mut transcript = lock(self.transcript);
        transcript.output.push_text(&text);
        if let Some(((number, base), digits)) = number {
            transcript.output.push_number(number, base, &digits, expression);
        }
        drop(transcript);
        self.observer.notify();
        Ok(())
    }

    fn will_print(&mut self, Location { source, span, .. }: &Location) {
        if let Some((_, translated)) =
            self.translated.filter(|(id, _)| *id == CellId::from(*source))
        {
            let kind = translated.kind_printed_at(span.start);
            self.expression =
                Expression { kind, end: Some(translated.typed_span(span.clone()).end) };
        }
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        let mut transcript = lock(self.transcript);
        let is_first_error =
            || diagnostic.severity == Severity::Error && transcript.first_error().is_none();
        let has_room = transcript.diagnostics.len() < DIAGNOSTIC_LIMIT || is_first_error();
        if has_room && !transcript.diagnostics.contains(diagnostic) {
            transcript.diagnostics.push(diagnostic.clone());
            drop(transcript);
            self.observer.notify();
        }
    }

    fn read_line(&mut self, _: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        let answer = match self.kept_answers.next() {
            Some(kept) => Some(kept.clone()),
            None => self.observer.ask()?,
        };
        if let Some(text) = answer {
            line.extend_from_slice(text.as_bytes());
            line.push(b'\n');
            let mut transcript = lock(self.transcript);
            let after_lines = transcript.output.line_count();
            transcript.answers.push(Answer { text, after_lines });
            // End the prompt's line, as the answer's Enter would at a terminal.
            if !transcript.output.is_empty() && !transcript.output.text().ends_with('\n') {
                transcript.output.push_text("\n");
            }
            drop(transcript);
            self.observer.notify();
        }
        Ok(())
    }
}

/// The host for work of which only the value matters. It drops output, and has no input.
pub struct Silent;

impl Host for Silent {
    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn report(&mut self, _: &Diagnostic) {}
}

/// Runs a text with no observer. Once `answers` run out, `read()` is an error.
pub fn run_unobserved(
    session: &mut Session,
    id: CellId,
    text: &str,
    answers: &[String],
    dialect: Dialect,
) -> (CellOutcome, CellTranscript) {
    let transcript = Mutex::default();
    let (outcome, _) =
        Recorder::new(&transcript, answers, &mut Unobserved).run(session, id, text, dialect);
    (outcome, std::mem::take(&mut lock(&transcript)))
}
