//! Errors, warnings and hints as data. Front ends choose how to show them.

use std::fmt;
use std::ops::Range;

/// Says which text a [`Location`] is in. The caller of [`Session::run`](crate::Session::run)
/// chooses it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SourceId(pub u64);

impl SourceId {
    /// The library's own text, which no diagnostic points into.
    pub(crate) const LIBRARY: Self = Self(u64::MAX - 0xBC);
}

/// A stretch of source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The text that it is in.
    pub source: SourceId,
    /// Its bytes, from the start of that text.
    pub span: Range<usize>,
    /// The line where it starts, from 1.
    pub line: usize,
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// Something did not run.
    Error,
    /// It ran, perhaps not as meant.
    Warning,
    /// It ran by bc's rules, but the result may be a surprise. Only with
    /// [`Options::watch`](crate::Options::watch).
    Hint,
    /// Not a problem: `cause` holds a statement's parse tree. Only with
    /// [`Options::show_parse`](crate::Options::show_parse).
    Parse,
}

/// What a [`Diagnostic`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The text is not bc.
    Syntax,
    /// An extension, where only POSIX is wanted; or something that dc cannot express.
    Extension,
    /// An operation has no result for these operands.
    Math,
    /// Anything else that goes wrong while running.
    Runtime,
    /// A library function was called without the library.
    MissingLibrary,
    /// One of the [`Limits`](crate::Limits) was passed.
    Limit,
    /// The interrupt flag was raised.
    Interrupted,
    /// A bug in bcnb. The engine never reports this; see [`Diagnostic::internal`].
    Internal,
}

/// An error, a warning or a hint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// What it is about.
    pub kind: DiagnosticKind,
    /// Where it happened. Inside a function, that is in the text that defined it.
    pub location: Location,
    /// What happened: "Divide by zero".
    pub cause: String,
    /// What to do about it: "write 0.75".
    pub hint: Option<String>,
    /// The active calls, innermost first. The middle of a deep stack is left out.
    pub calls: Vec<Call>,
    /// Suggested changes to the text. There are two if the text is ambiguous.
    pub fixes: Vec<Fix>,
    /// No part of the stable interface.
    #[doc(hidden)]
    pub mistake: Option<Mistake>,
}

/// What went wrong, for the few diagnostics that the notebook acts on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake {
    /// The arguments of a call do not fit the parameters of this function.
    WrongArguments(String),
    /// The condition of an `assert` does not hold.
    FailedAssertion,
}

/// A change to a source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// A short form of the new text, to show to the user.
    pub summary: String,
    /// The text that it changes.
    pub source: SourceId,
    /// The bytes to replace, each with its replacement. They are in order and do not overlap.
    pub edits: Vec<(Range<usize>, String)>,
    /// Whether the text can mean nothing else, so that the fix may be applied without asking.
    pub is_certain: bool,
}

/// A fix that a front end offers.
pub fn fix(source: SourceId, summary: &str, edits: Vec<(Range<usize>, String)>) -> Fix {
    Fix { summary: summary.to_owned(), source, edits, is_certain: false }
}

impl Fix {
    pub(crate) fn replacing(place: Location, text: impl Into<String>) -> Self {
        let text = text.into();
        let summary = excerpt(text.trim().as_bytes());
        Self { summary, source: place.source, edits: vec![(place.span, text)], is_certain: false }
    }

    /// The changed text. `None` if the edits do not fit, as in a text that has been edited since.
    pub fn apply(&self, text: &str) -> Option<String> {
        let (mut changed, mut copied) = (String::new(), 0);
        for (span, replacement) in &self.edits {
            changed.extend([text.get(copied..span.start)?, replacement]);
            copied = span.end;
        }
        Some(changed + text.get(copied..)?)
    }
}

impl Diagnostic {
    /// An error at the start of `source`, for a front end that has caught a panic.
    pub fn internal(source: SourceId, cause: impl Into<String>) -> Self {
        let start = Location { source, span: 0..0, line: 1 };
        Message::new(DiagnosticKind::Internal, cause).at(start, Severity::Error)
    }
}

/// The cause, and the hint after it.
impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.cause)?;
        self.hint.as_ref().map_or(Ok(()), |hint| write!(formatter, "; {hint}"))
    }
}

/// One entry of the call stack.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The function's name.
    pub function: String,
    /// Where it was called from.
    pub location: Location,
    /// At an error: its parameters and then its auto variables, each with its value in brief, which
    /// is empty for an array. This and the next are no part of the stable interface.
    #[doc(hidden)]
    pub locals: Vec<(String, String)>,
    /// How many of those are parameters.
    #[doc(hidden)]
    pub parameters: usize,
}

/// A diagnostic that has no location or severity yet.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub kind: DiagnosticKind,
    pub cause: String,
    pub hint: Option<String>,
    pub fixes: Vec<Fix>,
    pub mistake: Option<Mistake>,
}

impl Message {
    pub fn new(kind: DiagnosticKind, cause: impl Into<String>) -> Self {
        Self { kind, cause: cause.into(), hint: None, fixes: Vec::new(), mistake: None }
    }

    pub fn syntax(cause: impl Into<String>) -> Self {
        Self::new(DiagnosticKind::Syntax, cause)
    }

    pub fn runtime(cause: impl Into<String>) -> Self {
        Self::new(DiagnosticKind::Runtime, cause)
    }

    pub fn math(cause: impl Into<String>) -> Self {
        Self::new(DiagnosticKind::Math, cause)
    }

    pub fn interrupted() -> Self {
        Self::new(DiagnosticKind::Interrupted, "interrupted execution")
    }

    pub fn limit(cause: impl Into<String>) -> Self {
        Self::new(DiagnosticKind::Limit, cause)
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn fix(mut self, fix: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fix);
        self
    }

    pub fn at(self, location: Location, severity: Severity) -> Diagnostic {
        let Self { kind, cause, hint, fixes, mistake } = self;
        Diagnostic { severity, kind, location, cause, hint, calls: Vec::new(), fixes, mistake }
    }
}

/// Source text fit for a one-line message: short, and without control characters.
pub(crate) fn excerpt(text: &[u8]) -> String {
    const LONGEST: usize = 40;
    let head = String::from_utf8_lossy(&text[..text.len().min(4 * LONGEST + 4)]);
    let mut characters =
        head.chars().map(|character| if character.is_control() { ' ' } else { character });
    let mut excerpt: String = characters.by_ref().take(LONGEST).collect();
    if characters.next().is_some() {
        excerpt.push_str("...");
    }
    excerpt
}

/// The message for using a void function's value. Some dialects report it while compiling, and
/// others while running.
pub(crate) fn void_expression(function: &str) -> String {
    format!("void expression: `{function}` gives no value to use")
}
