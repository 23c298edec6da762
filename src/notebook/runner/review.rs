//! Asks the engine to review a cell's text, for rewrites of everyday notation and for the hints
//! that need no run. See docs/notation.md.

use std::sync::Arc;

use bcnb_engine::unstable::analysis::{Access, Analysis, Mention};
use bcnb_engine::{
    Diagnostic, DiagnosticKind, Dialect, Fix, NameKind, Session, Severity, SourceId, Surroundings,
};

use super::recorder::CellTranscript;
use super::{Runner, Status};
use crate::notebook::Cell;
use crate::notebook::document::runnable;

/// A longer text was pasted or generated, and is left as it is.
const LONGEST_TYPED: usize = 200_000;

/// The context of a cell that is not in the session's state.
#[derive(Clone, Default)]
pub struct Place {
    pub dialect: Dialect,
    pub follows_result: bool,
    /// The cells above whose effects are not in the session yet.
    pub pending: Vec<Arc<str>>,
    pub below: Vec<Arc<str>>,
}

impl Place {
    pub fn review(&self, session: &Session, source: SourceId, text: &str) -> Vec<Diagnostic> {
        if text.len() > LONGEST_TYPED {
            return Vec::new();
        }
        let defines = |kind: NameKind, name: &str| {
            self.pending
                .iter()
                .chain(&self.below)
                .any(|text| defines(text, kind, name, self.dialect))
        };
        let mut surroundings = Surroundings::default();
        surroundings.follows_result = self.follows_result;
        surroundings.may_change_base = self.pending.iter().any(|text| text.contains("base"));
        surroundings.defines = Some(&defines);
        session.review(source, text, surroundings)
    }

    /// The fix that makes the text bc, if it has everyday notation with one reading.
    pub fn rewrite(&self, session: &Session, source: SourceId, text: &str) -> Option<Fix> {
        let hints = self.review(session, source, text);
        hints.into_iter().flat_map(|hint| hint.fixes).find(|fix| fix.is_certain)
    }
}

impl Runner {
    /// `text` as bc, if it has everyday notation and stood in the cell at `index`.
    pub fn rewritten(&self, index: usize, cells: &[Cell], text: &str) -> Option<String> {
        let session = self.rewrites.then(|| Session::resume(self.snapshot_before(index).0))?;
        self.place(index, cells).rewrite(&session, cells[index].id.into(), text)?.apply(text)
    }

    pub(super) fn place(&self, index: usize, cells: &[Cell]) -> Place {
        let texts = |cells: &[Cell]| runnable(cells).map(|cell| cell.text.clone()).collect();
        let first_pending = self.first_stale.map_or(index, |stale| stale.min(index));
        Place {
            dialect: self.options.dialect,
            follows_result: self.follows_result(index),
            pending: texts(&cells[first_pending..index]),
            below: texts(&cells[index + 1..]),
        }
    }

    /// A cell above that has not run yet is expected to print a number.
    pub(super) fn follows_result(&self, index: usize) -> bool {
        let leaves_result = |index: usize| match self.slots[index].status {
            Status::Inert | Status::Interrupted => None,
            _ => self.current_run(index).map_or(Some(true), |run| leaves_result(&run.transcript)),
        };
        (0..index).rev().find_map(leaves_result).unwrap_or(false)
    }
}

/// Whether the cell below this run follows a result. A cell that failed is passed over.
pub fn leaves_result(transcript: &CellTranscript) -> Option<bool> {
    let has_printed = transcript.output.numbers().len() > 0;
    (has_printed || transcript.first_error().is_none()).then_some(has_printed)
}

/// Whether `text` assigns the variable, mentions the array or defines the function.
fn defines(text: &str, kind: NameKind, name: &str, dialect: Dialect) -> bool {
    let is_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let gives_meaning = |mention: &Mention| match kind {
        NameKind::Variable => mention.is_assignment(),
        NameKind::Array => true,
        NameKind::Function => mention.access == Access::Declare,
    };
    // Most cells do not have the word at all, and that is quick to see.
    text.contains(name)
        && text.split(|character| !is_word(character)).any(|word| word == name)
        && (Analysis::of_typed(text, dialect).mentions())
            .any(|it| it.name.kind == kind && &*it.name.word == name && gives_meaning(it))
}

/// Adds the review's hints to the diagnostics of the run. A fix that makes the text bc goes on the
/// message that it answers, if there is one. If the text has no one reading, the hint says
/// better why than the parser could.
pub fn merge(hints: Vec<Diagnostic>, diagnostics: &mut Vec<Diagnostic>) {
    for hint in hints {
        let (source, span) = (hint.location.source, &hint.location.span);
        let is_within = |other: &Diagnostic| {
            let other = &other.location;
            other.source == source && other.span.start < span.end && span.start < other.span.end
        };
        let is_answered = |other: &&mut Diagnostic| {
            is_within(other)
                || other.severity == Severity::Error && other.kind == DiagnosticKind::Syntax
        };
        // Drop the run's hints for the same text, since they describe a reading that was not meant.
        diagnostics.retain(|other| other.severity != Severity::Hint || !is_within(other));
        match diagnostics.iter_mut().find(is_answered) {
            Some(answered) if hint.kind == DiagnosticKind::Syntax => {
                if !hint.fixes.iter().any(|fix| fix.is_certain) {
                    (answered.location, answered.cause) = (hint.location, hint.cause);
                    answered.hint = hint.hint;
                }
                answered.fixes = hint.fixes;
            }
            _ => diagnostics.push(hint),
        }
    }
}
