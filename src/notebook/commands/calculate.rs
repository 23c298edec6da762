//! `-x`: runs text as a new notebook would, and prints each result as the screen shows it.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;

use bcnb_engine::unstable::Scope;
use bcnb_engine::unstable::analysis::is_complete_as_typed;
use bcnb_engine::{Diagnostic, Options, Severity};

use super::{complain, print};
use crate::notebook::portable::Libraries;
use crate::notebook::runner::{CellOutcome, Observer, Sequence};
use crate::notebook::{Accuracy, Cell, Document, NumberStyle, Printed, Shown, Sign, copied_line};
use crate::report::Status;

/// What became of a calculation, with the worst last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    Answer,
    Doubt,
    Error,
}

/// With no `text`, it reads standard input, and answers each line before it reads the next.
pub fn calculate(text: Option<&str>, libraries: &[PathBuf], flags: &Options) -> Status {
    let mut calculator = Calculator::new(libraries, flags);
    let outcome = match text {
        Some(text) => calculator.run(text.lines().map(|line| Ok(line.to_owned())), false),
        None => {
            let lines = std::iter::from_fn(|| next_line().transpose());
            calculator.run(lines, io::stdin().is_terminal())
        }
    };
    match (outcome, calculator.worst) {
        (Err(error), _) => {
            complain(&error);
            Status::FAILURE
        }
        (Ok(()), Finding::Answer) => Status::SUCCESS,
        (Ok(()), Finding::Doubt) => Status(3),
        (Ok(()), Finding::Error) => Status::FAILURE,
    }
}

struct Calculator {
    sequence: Sequence,
    options: Options,
    scope: Arc<Scope>,
    worst: Finding,
}

impl Calculator {
    fn new(libraries: &[PathBuf], flags: &Options) -> Self {
        let mut document = Document::new(flags);
        // There is no file, so flags that a header could not hold count too.
        document.style.lacks_header = true;
        let options = document.options(flags);
        let libraries = Libraries::read(libraries, options.dialect);
        let definitions = libraries.catalog.definitions();
        let is_chosen = flags.scale.is_some() || libraries.catalog.sets_scale_or_input_base();
        document.settings.automatic_scale = !is_chosen && flags.input_base.is_none();
        let (sequence, failures) = Sequence::new(&document, definitions.clone(), &options);
        let problems = [libraries.problems, failures].concat();
        problems.iter().for_each(|problem| complain(problem));
        let worst = if problems.is_empty() { Finding::Answer } else { Finding::Doubt };
        Self { sequence, scope: document.first_scope(&definitions, flags), options, worst }
    }

    /// A cell ends where Enter would run it. What follows an error may rest on it, so it runs only
    /// if a person is typing it, and has seen the error.
    fn run(
        &mut self,
        lines: impl Iterator<Item = io::Result<String>>,
        is_attended: bool,
    ) -> Result<(), String> {
        let mut text = String::new();
        for line in lines {
            text += &line.map_err(|error| format!("cannot read the input: {error}"))?;
            if !is_complete_as_typed(&text, self.options.dialect) {
                text.push('\n');
            } else if !self.run_cell(&std::mem::take(&mut text))?
                || self.worst == Finding::Error && !is_attended
            {
                return Ok(());
            }
        }
        self.run_cell(&text).map(drop)
    }

    /// Returns whether to go on.
    fn run_cell(&mut self, text: &str) -> Result<bool, String> {
        let mut cell = Cell::code(text);
        if !cell.is_runnable() {
            return Ok(true);
        }
        self.scope = cell.translate(&self.scope).after.clone();
        let (run, verdicts, style) = self.sequence.run(cell, &mut StandardInput);
        let output = &run.transcript.output;
        let show = |printed| judged(printed, &verdicts, style);
        let lines = (0..output.line_count()).map(|line| copied_line(output, line, show) + "\n");
        let is_read = print(&lines.collect::<String>())?;
        if run.transcript.output.dropped() > 0 {
            complain(&"the output was too long, and is cut short; plain mode has no such limit");
            self.worst = Finding::Error;
        }
        run.transcript.diagnostics.iter().for_each(|diagnostic| self.report(diagnostic));
        for shown in output.numbers().map(show).filter(|shown| shown.sign > Sign::Near) {
            let is_explained = !run.transcript.diagnostics.is_empty();
            match shown.better().or(shown.true_value().filter(|_| !is_explained)) {
                Some(value) => complain(&format!("{shown} is off: the true value is {value}")),
                None if !is_explained => complain(&format!("{shown} is not proved")),
                None => {}
            }
            self.worst = self.worst.max(Finding::Doubt);
        }
        Ok(is_read && run.outcome == CellOutcome::Finished)
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        // There is no key to apply a fix here, so one that is cut short is of no use.
        let summaries = diagnostic.fixes.iter().map(|fix| &*fix.summary);
        let fixes: Vec<&str> = summaries.filter(|summary| !summary.ends_with("...")).collect();
        match fixes[..] {
            [] => complain(diagnostic),
            _ => complain(&format!("{}; write {}", diagnostic.cause, fixes.join(" or "))),
        }
        let is_error = diagnostic.severity == Severity::Error;
        self.worst = self.worst.max(if is_error { Finding::Error } else { Finding::Doubt });
    }
}

fn judged<'a>(printed: Printed<'a>, verdicts: &[Accuracy], style: NumberStyle) -> Shown<'a> {
    style.printed(printed, verdicts.get(printed.index))
}

/// The next line of standard input, without its line end.
fn next_line() -> io::Result<Option<String>> {
    let mut line = Vec::new();
    let length = io::stdin().lock().read_until(b'\n', &mut line)?;
    Ok((length > 0).then(|| String::from_utf8_lossy(&line).trim_end_matches(['\n', '\r']).into()))
}

/// Answers `read()`.
struct StandardInput;

impl Observer for StandardInput {
    fn ask(&mut self) -> io::Result<Option<String>> {
        next_line()
    }
}
