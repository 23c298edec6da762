//! Reports to a shell: a line on standard error for each diagnostic, and an exit status.
//!
//! Each line starts with the words that GNU bc uses, since scripts search for them.

use std::fmt::Display;
use std::io::{self, Write};

use bcnb_engine::unstable::{Event, Step};
use bcnb_engine::{Diagnostic, DiagnosticKind, Outcome, Severity};

/// What standard input is called in a message.
pub const STANDARD_INPUT: &str = "(standard_in)";

/// An exit status. The standard library's `ExitCode` hides its number, which `system::start` needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub u8);

impl Status {
    pub const SUCCESS: Self = Self(0);
    pub const FAILURE: Self = Self(1);
    /// What Howard's bc gives a bad flag, a missing file or a failed write.
    pub const FATAL: Self = Self(4);
}

/// Formats the diagnostic as one line, without a newline.
pub fn line(diagnostic: &Diagnostic, source_name: &str) -> String {
    let Diagnostic { severity, kind, cause, hint, .. } = diagnostic;
    let line = diagnostic.location.line;
    let function = diagnostic.calls.first().map_or("(main)", |call| &call.function);
    let head = match (kind, severity) {
        (_, Severity::Parse) => format!("{source_name} {line}: parse:"),
        (DiagnosticKind::Syntax, Severity::Error) => format!("{source_name} {line}: syntax error:"),
        (DiagnosticKind::Extension, Severity::Error) => format!("{source_name} {line}: Error:"),
        (DiagnosticKind::Syntax | DiagnosticKind::Extension, _) => {
            format!("{source_name} {line}: (Warning)")
        }
        (_, Severity::Error) => format!("Runtime error (func={function}, line={line}):"),
        _ => format!("Runtime warning (func={function}, line={line}):"),
    };
    match hint {
        Some(hint) => format!("{head} {cause}; {hint}"),
        None => format!("{head} {cause}"),
    }
}

/// For `--trace`: writes an assignment, a call or a return, which is on this line of its input.
pub fn step(step: &Step, line: usize) {
    /// Deeper calls are indented no further, as the output would grow with the square of the depth.
    const DEEPEST: usize = 40;
    if !matches!(step.event, Event::Turn | Event::LoopEnd) {
        complain(format_args!("{}{line}: {}", "  ".repeat(step.depth.min(DEEPEST)), step.event));
    }
}

/// Writes a line to standard error in one write. A failure is ignored, as it cannot be reported.
pub fn complain(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// The exit status for a run's outcome. A failed write is reported here.
pub fn status(outcome: &Outcome) -> Status {
    status_with(outcome, Status::FAILURE)
}

/// Like [`status`], but a failed read or write gives `fatal`. A run that stopped at an error gets
/// the status that Howard's bc would give.
pub fn status_with(outcome: &Outcome, fatal: Status) -> Status {
    match outcome {
        Outcome::Failed(DiagnosticKind::Math) => Status(1),
        Outcome::Failed(DiagnosticKind::Syntax | DiagnosticKind::Extension) => Status(2),
        Outcome::Failed(_) => Status(3),
        // A reader such as `head` closed the pipe, which is not an error.
        Outcome::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => Status::SUCCESS,
        Outcome::Io(error) => {
            complain(format_args!("bcnb: {error}"));
            fatal
        }
        _ => Status::SUCCESS,
    }
}
