//! A run speaks of the bc. This restates what it found for the text that was typed.

use bcnb_engine::{Diagnostic, DiagnosticKind, Severity, SourceId};

use super::CellRun;
use crate::notebook::{Cell, CellId};

impl CellRun {
    /// Moves the messages into the typed text of the cells that they are about, which `find` gives,
    /// and adds those that needed no run.
    pub fn restate<'a>(&mut self, find: impl Fn(CellId) -> Option<&'a Cell>) {
        // A refusal is the only message of its cell, and is about the typed text already.
        let Some(own) = self.translated.as_ref().filter(|own| own.refusal().is_none()) else {
            return;
        };
        let translated = |source: SourceId| find(source.into())?.translation();
        let diagnostics = &mut self.transcript.diagnostics;
        for Diagnostic { location, calls, fixes, .. } in diagnostics.iter_mut() {
            for location in calls.iter_mut().map(|call| &mut call.location).chain([location]) {
                translated(location.source).inspect(|it| it.relocate(location));
            }
            fixes.retain_mut(|fix| translated(fix.source).is_none_or(|it| it.relocate_fix(fix)));
        }
        match own.mismatch() {
            Some(warning) => diagnostics.insert(0, warning.clone()),
            None => merge(own.diagnostics.iter().cloned(), diagnostics),
        }
    }
}

/// Adds the translator's hints to the diagnostics of the run. A fix that makes the text bc goes on the
/// message that it answers, if there is one. If the text has no one reading, the hint says
/// better why than the parser could.
fn merge(hints: impl Iterator<Item = Diagnostic>, diagnostics: &mut Vec<Diagnostic>) {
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
