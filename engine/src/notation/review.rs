//! [`Session::review`](crate::Session::review): a translation, given as hints with fixes.

use super::translation::translate_for;
use super::{Defines, Parsed, Purpose, Scope, summarised};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fix, Message, Severity, SourceId};
use crate::syntax::{Reader, Span};

/// What [`Session::review`](crate::Session::review) cannot tell from the session.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Surroundings<'a> {
    /// The text comes right after a printed number, so a leading operator goes on from that.
    pub follows_result: bool,
    /// `ibase` may change before the text runs, so numerals are written to suit any base.
    pub may_change_base: bool,
    /// Whether the program gives this name a meaning anywhere, even if that has not run yet.
    pub defines: Option<Defines<'a>>,
}

pub(crate) fn review(
    id: SourceId,
    text: &str,
    mut scope: Scope,
    around: Surroundings<'_>,
) -> Vec<Diagnostic> {
    scope.follows_result = around.follows_result;
    scope.input_base = scope.input_base.filter(|_| !around.may_change_base);
    let in_bc = |text: &str| translate_for(Purpose::Review, id, text, &scope, around.defines);
    // Only the part that differs is replaced.
    let fix = |bc: &str, is_certain: bool| {
        let same = |pair: &(char, char)| pair.0 == pair.1;
        let start: usize =
            text.chars().zip(bc.chars()).take_while(same).map(|it| it.0.len_utf8()).sum();
        let ends = text[start..].chars().rev().zip(bc[start..].chars().rev());
        let tail: usize = ends.take_while(same).map(|it| it.0.len_utf8()).sum();
        let edits = vec![(start..text.len() - tail, bc[start..bc.len() - tail].to_owned())];
        summarised(Fix { summary: String::new(), source: id, edits, is_certain }, text)
    };
    // Capitals are digits to bc, and it has its own meaning for these signs. If such a text is
    // valid bc, its everyday meaning is only offered.
    let is_bcs = |it: char| matches!(it, '$' | '%' | 'A'..='D' | 'F'..='Z');
    let is_bc = (text.contains(is_bcs) || ["<<", ">>", "^="].iter().any(|it| text.contains(it)))
        && Parsed::with_names(id, text, scope.rules.grammar, None).error.is_none();
    let translation = in_bc(text);
    let mut hints = translation.diagnostics;
    for hint in &mut hints {
        hint.severity = Severity::Hint;
        for offer in &mut hint.fixes {
            let changed = offer.apply(text).unwrap_or_default();
            if let Some(bc) = in_bc(&changed).bc.filter(|bc| *bc != changed) {
                *offer = fix(&bc, false);
            }
        }
    }
    if let Some(bc) = translation.bc.filter(|bc| bc != text) {
        let source = Reader::of_whole_text(id, text.as_bytes()).source;
        let message = Message::syntax("bc writes this in another way").fix([fix(&bc, !is_bc)]);
        hints.insert(0, message.at(source.locate(Span::new(0, text.len())), Severity::Hint));
    }
    if is_bc {
        hints.retain(|hint| !hint.fixes.is_empty());
        hints.iter_mut().for_each(|hint| hint.kind = DiagnosticKind::Runtime);
    }
    hints
}
