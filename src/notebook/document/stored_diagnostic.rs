//! An error or a warning as one line of the file, and the kind of error that it stands for.
//!
//! `--check` compares kinds and not wording, so that messages can improve. A line names its kind,
//! as in `error[math]: …`, unless its wording is one of [`UNTAGGED_WORDINGS`].

use bcnb_engine::unstable::Mistake;
use bcnb_engine::{Diagnostic, DiagnosticKind, Severity};

use crate::notebook::text::{one_line, visible};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Syntax,
    Extension,
    Math,
    Runtime,
    Limit,
    Assertion,
    /// A fault in bcnb itself.
    Internal,
}

impl Kind {
    const ALL: [Self; 7] = [
        Self::Syntax,
        Self::Extension,
        Self::Math,
        Self::Runtime,
        Self::Limit,
        Self::Assertion,
        Self::Internal,
    ];

    fn of(diagnostic: &Diagnostic) -> Self {
        match diagnostic.kind {
            _ if diagnostic.mistake == Some(Mistake::FailedAssertion) => Self::Assertion,
            DiagnosticKind::Syntax => Self::Syntax,
            DiagnosticKind::Extension => Self::Extension,
            DiagnosticKind::Math => Self::Math,
            DiagnosticKind::Limit => Self::Limit,
            DiagnosticKind::Internal => Self::Internal,
            _ => Self::Runtime,
        }
    }

    /// Files hold these names, so they cannot change.
    fn tag(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Extension => "extension",
            Self::Math => "math",
            Self::Runtime => "runtime",
            Self::Limit => "limit",
            Self::Assertion => "assertion",
            Self::Internal => "internal",
        }
    }
}

/// The causes that release 0.1.0 saved, none of which had a tag, with the kinds that each could be.
/// A `*` stands for any text, and the first match counts.
///
/// This is part of the file format. Leave it as it is when a message is reworded or added: the new
/// wording is then saved with a tag.
const UNTAGGED_WORDINGS: &[(&[Kind], &[&str])] = &[
    (
        &[Kind::Runtime],
        &[
            "Function * not defined",
            "Parameter * mismatch*",
            "a string is used where a number is needed",
            "read() found the end of input",
            "read() was given *",
            "read() took *",
            "the answer to read() cannot call read()",
            "*, set to *",
            "ibase too big in ++",
            "history stays unlimited",
        ],
    ),
    (
        &[Kind::Syntax],
        &[
            "expected *",
            "illegal character: *",
            "unexpected `$`",
            "the * is never closed",
            "`*` has nothing to close",
            "`*` is a reserved word",
            "`*` is outside any *",
            "`//` is not an operator",
            "`**` is not an operator",
            "`x` is a name",
            "`!` is not a factorial",
            "`else` has no `if` before it",
            "`auto` must be the first statement of a function",
            "`define` must start a line, outside any braces",
            "`print` takes a value, a string, or a string and then a value",
            "a comma is *",
            "a number has only one point",
            "a string cannot hold a NUL character",
            "a void function cannot return a value",
            "a whole array is not a value",
            "an auto array cannot be a reference",
            "an operator is missing*",
            "duplicate name *",
            "hexadecimal digits are capitals",
            "names are lower case, as capitals are digits",
            "numbers have no * prefix",
            "only a variable can stand before *",
        ],
    ),
    (
        &[Kind::Math],
        &[
            "Divide by zero",
            "Modulo by zero",
            "Square root of a negative number",
            "Even root of a negative number",
            "Fractional power of a negative number",
            "Logarithm *",
            "exponent too large in raise: *",
            "non-zero scale in exponent: *",
            "the exponent * is not a whole number",
            "the degree of a root must be 1 or more",
            "the point (0, 0) has no angle",
            "negative *: * is not from *",
            "* is not a count of places",
            "* must be a whole number",
            "* must not be negative",
        ],
    ),
    (&[Kind::Math, Kind::Runtime], &["Array * subscript out of bounds: *", "* is not from * to *"]),
    (&[Kind::Syntax, Kind::Runtime], &["void expression: *"]),
    (&[Kind::Extension], &["* is not POSIX bc"]),
    (&[Kind::Limit], &["*: the limit is *"]),
];

/// The diagnostic as a report shows it. A hint is advice and not a result, so it gives `None`.
pub fn describe(diagnostic: &Diagnostic) -> Option<String> {
    let (severity, cause) = severity_and_cause(diagnostic)?;
    Some(format!("{severity}: {cause}"))
}

/// The diagnostic as the file holds it. A hint gives `None`.
pub fn line(diagnostic: &Diagnostic) -> Option<String> {
    let (severity, cause) = severity_and_cause(diagnostic)?;
    let kind = Kind::of(diagnostic);
    Some(match kinds_of_wording(&cause).is_some_and(|kinds| kinds.contains(&kind)) {
        true => format!("{severity}: {cause}"),
        false => format!("{severity}[{}]: {cause}", kind.tag()),
    })
}

/// Whether two lines have the same severity and kind. A failed assertion and an internal error
/// agree with nothing.
pub fn agree(one: &str, other: &str) -> bool {
    match (parse(one), parse(other)) {
        (Some((severity, kinds)), Some((other_severity, other_kinds))) => {
            severity == other_severity
                && kinds.iter().any(|kind| {
                    !matches!(kind, Kind::Assertion | Kind::Internal) && other_kinds.contains(kind)
                })
        }
        _ => one == other,
    }
}

fn severity_and_cause(diagnostic: &Diagnostic) -> Option<(&'static str, String)> {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => return None,
    };
    Some((severity, visible(&one_line(&diagnostic.cause)).into_owned()))
}

/// A line's severity, and the kinds that it could be. A person may have written the line, and if
/// neither a tag nor the wording tells its kind, it could be any.
fn parse(line: &str) -> Option<(&str, Vec<Kind>)> {
    let (label, cause) = line.split_once(':')?;
    Some(match label.strip_suffix(']').and_then(|label| label.split_once('[')) {
        Some((severity, tag)) => {
            (severity, vec![Kind::ALL.into_iter().find(|kind| kind.tag() == tag)?])
        }
        None => (label, kinds_of_wording(cause.trim()).unwrap_or(&Kind::ALL).to_vec()),
    })
}

fn kinds_of_wording(cause: &str) -> Option<&'static [Kind]> {
    let is_among = |patterns: &[&str]| patterns.iter().any(|pattern| matches(pattern, cause));
    UNTAGGED_WORDINGS.iter().find(|(_, patterns)| is_among(patterns)).map(|(kinds, _)| *kinds)
}

/// Whether `text` is `pattern` with any text in place of each `*`.
fn matches(pattern: &str, text: &str) -> bool {
    let mut parts = pattern.split('*');
    let Some(rest) = parts.next().and_then(|first| text.strip_prefix(first)) else {
        return false;
    };
    let Some(last) = parts.next_back() else {
        return rest.is_empty();
    };
    (parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1)))
        .is_some_and(|rest| rest.ends_with(last))
}

#[cfg(test)]
mod tests {
    use bcnb_engine::SourceId;

    use super::*;

    fn line_of(kind: DiagnosticKind, cause: &str) -> String {
        let mut diagnostic = Diagnostic::internal(SourceId(0), "");
        (diagnostic.kind, diagnostic.cause) = (kind, cause.to_owned());
        line(&diagnostic).unwrap()
    }

    #[test]
    fn a_reworded_error_is_tagged_and_agrees_with_its_old_wording_only() {
        let reworded = line_of(DiagnosticKind::Math, "expected a divisor other than 0");
        assert_eq!(reworded, "error[math]: expected a divisor other than 0");
        assert!(agree("error: Divide by zero", &reworded));
        assert!(!agree("error: expected an expression after `+`", &reworded));
        assert!(!agree("warning: non-zero scale in exponent: .5 was cut to 0", &reworded));
    }

    #[test]
    fn an_internal_error_never_passes() {
        let internal = line_of(DiagnosticKind::Internal, "internal error: oops");
        assert!(!agree(&internal, &internal) && !agree("error: anything", &internal));
    }
}
