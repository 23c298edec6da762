//! The bc that a cell runs. It is made from the cell's text and from what the cells above mean,
//! unless the file gave it. See docs/file-format.md.

use std::ops::Range;
use std::sync::Arc;

use bcnb_engine::unstable::{ALIAS_PREFIX, Kind, Scope, Translation, fix, translate};
use bcnb_engine::{Diagnostic, DiagnosticKind, Fix, Location, Severity};

use super::{Cell, CellKind};
use crate::notebook::text::is_same_text;

/// Holds a cell to this bc for as long as it has this text. A cell that was opened as plain bc is
/// pinned to itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Pin {
    pub text: Arc<str>,
    /// Empty if the file had typed text with no bc under it.
    pub bc: Arc<str>,
}

impl Pin {
    pub fn plain(text: &Arc<str>) -> Self {
        Self { text: text.clone(), bc: text.clone() }
    }
}

/// What one text means in one place.
#[derive(Debug)]
pub struct Translated {
    text: Arc<str>,
    kind: CellKind,
    pub before: Arc<Scope>,
    pub after: Arc<Scope>,
    /// What runs. It is empty if the text is refused.
    pub bc: Arc<str>,
    /// The messages that need no run, located in the text. Only a refused text has an error.
    pub diagnostics: Vec<Diagnostic>,
    /// The expressions in the bc that print something other than a plain number.
    printed: Vec<(Range<usize>, Kind)>,
    /// Whether the text is refused until the person says what the comma in `1,250` means.
    pub asks_comma: bool,
    /// For the way back from the bc to the text, if the one was made from the other.
    map: Option<Box<Translation>>,
}

/// Two are equal if they run and show alike.
impl PartialEq for Translated {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (&self.text, &self.bc, &self.diagnostics, &self.printed)
                == (&other.text, &other.bc, &other.diagnostics, &other.printed)
    }
}

impl Translated {
    fn of(cell: &Cell, before: &Arc<Scope>) -> Self {
        let mut new = Self {
            text: cell.text.clone(),
            kind: cell.kind,
            before: before.clone(),
            after: before.clone(),
            bc: cell.text.clone(),
            diagnostics: Vec::new(),
            printed: Vec::new(),
            asks_comma: false,
            map: None,
        };
        if cell.kind == CellKind::Note {
            new.after = Arc::new(before.after_note());
        } else if !cell.text.is_empty() {
            let translation = translate(cell.id.into(), &cell.text, before);
            match cell.pinned_bc().filter(|saved| !agrees(saved, &translation)) {
                Some(saved) => new.keep(saved, translation, cell),
                None => new.adopt(translation),
            }
        }
        new
    }

    fn adopt(&mut self, mut translation: Translation) {
        self.after = Arc::new(translation.after.clone());
        self.diagnostics = std::mem::take(&mut translation.diagnostics);
        self.printed = std::mem::take(&mut translation.printed);
        self.printed.retain(|(_, kind)| !kind.is_plain());
        self.asks_comma = translation.asks_comma;
        if translation.bc.as_deref() != Some(&self.text) {
            self.bc = translation.bc.as_deref().unwrap_or_default().into();
            self.map = Some(Box::new(translation));
        }
    }

    /// Runs `saved`, and says that the text would mean something else.
    fn keep(&mut self, saved: &Arc<str>, translation: Translation, cell: &Cell) {
        (self.bc, self.after) = (saved.clone(), Arc::new(self.before.after_bc(saved)));
        let whole = 0..self.text.len();
        let message = |severity: Severity, cause: &str, fixes: Vec<Fix>| {
            let mut message = Diagnostic::internal(cell.id.into(), cause);
            (message.severity, message.kind) = (severity, DiagnosticKind::Syntax);
            (message.location.span, message.fixes) = (whole.clone(), fixes);
            message
        };
        let write = |bc: &str, beside: &str| {
            fix(cell.id.into(), first_difference(bc, beside), vec![(whole.clone(), bc.to_owned())])
        };
        self.diagnostics = match translation.bc {
            now if *saved != self.text => {
                let now = now.as_deref().map_or("an error", |now| first_difference(now, saved));
                let fixes = vec![fix(cell.id.into(), now, Vec::new()), write(saved, now)];
                vec![message(Severity::Warning, MISMATCH, fixes)]
            }
            Some(bc) => {
                let mut offer = write(&bc, saved);
                offer.is_certain = true;
                vec![message(Severity::Hint, "this ran as plain bc, not as notation", vec![offer])]
            }
            None => translation.diagnostics,
        };
        for refusal in self.diagnostics.iter_mut().filter(|it| it.severity == Severity::Error) {
            refusal.severity = Severity::Hint;
        }
    }

    /// Whether the text runs as it is.
    fn is_bc(&self) -> bool {
        is_same_text(&self.bc, &self.text)
    }

    pub fn refusal(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// The text with `today` replaced by its date, if it has that word.
    pub fn dated(&self) -> Option<&str> {
        self.map.as_ref()?.dated.as_deref()
    }

    /// The warning that the text no longer translates to the bc that was saved under it.
    pub fn mismatch(&self) -> Option<&Diagnostic> {
        let is_kept = self.kind == CellKind::Code && self.map.is_none() && !self.is_bc();
        self.diagnostics.first().filter(|_| is_kept)
    }

    /// The kind of the printed expression that has this offset of the bc in it.
    pub fn kind_printed_at(&self, offset: usize) -> Kind {
        let next = self.printed.get(self.printed.partition_point(|(span, _)| span.end <= offset));
        next.filter(|(span, _)| span.start <= offset)
            .map(|(_, kind)| kind.clone())
            .unwrap_or_default()
    }

    /// The part of the text that a part of the bc came from.
    pub fn typed_span(&self, in_bc: Range<usize>) -> Range<usize> {
        match &self.map {
            Some(map) => map.typed_span(in_bc),
            None if self.is_bc() => in_bc,
            None => 0..self.text.len(),
        }
    }

    /// Moves a location from the bc to the text.
    pub fn relocate(&self, location: &mut Location) {
        if !self.is_bc() {
            location.span = self.typed_span(location.span.clone());
            let before = self.text.get(..location.span.start).unwrap_or_default();
            location.line = 1 + before.matches('\n').count();
        }
    }

    /// Moves a fix from the bc to the text. Returns false if what it changes was not typed.
    pub fn relocate_fix(&self, fix: &mut Fix) -> bool {
        let relocate = |(span, _): &mut (Range<usize>, String)| {
            let typed = self.map.as_ref().and_then(|map| map.exact_typed_span(span.clone()));
            typed.map(|typed| *span = typed).is_some()
        };
        self.is_bc() || fix.edits.iter_mut().all(relocate)
    }
}

const MISMATCH: &str = "the text no longer translates to the bc saved under it, which is what runs";

/// Blanks at the end of a line do not count, since editors strip them. Nor does which name of a
/// library function is used, since that depends on the libraries of whoever saved the file.
fn agrees(saved: &str, translation: &Translation) -> bool {
    let essence = |line: &str| line.trim_end().replace(ALIAS_PREFIX, "");
    let is_same = |bc: &str| saved == bc || saved.lines().map(essence).eq(bc.lines().map(essence));
    saved.is_empty() || translation.bc.as_deref().is_some_and(is_same)
}

/// The first line of `text` that `other` does not have in the same place, or else its last.
fn first_difference<'a>(text: &'a str, other: &str) -> &'a str {
    let mut others = other.lines();
    let differing = text.lines().find(|line| Some(*line) != others.next());
    differing.or(text.lines().next_back()).unwrap_or_default().trim()
}

impl Cell {
    /// What runs, and what is saved. This is the text itself until it has been translated.
    pub fn bc(&self) -> &Arc<str> {
        let translated = self.translation().map(|translated| &translated.bc);
        translated
            .or(self.pinned_bc())
            .filter(|_| self.kind == CellKind::Code)
            .unwrap_or(&self.text)
    }

    /// `None` from an edit until the cell is next run or saved.
    pub fn translation(&self) -> Option<&Arc<Translated>> {
        // What a note says makes no difference to the cells.
        let has_text =
            |text: &Arc<str>| self.kind == CellKind::Note || is_same_text(text, &self.text);
        self.translated.as_ref().filter(|it| it.kind == self.kind && has_text(&it.text))
    }

    /// The bc to save under the text, if the text is not known to be bc itself. It is empty from an
    /// edit until the next translation.
    pub(in crate::notebook) fn bc_under_text(&self) -> Option<&str> {
        let is_edited = self.translated.is_some() && self.translation().is_none();
        match is_edited && self.pinned_bc().is_none() && !self.text.is_empty() {
            true => Some(""),
            false => (!is_same_text(self.bc(), &self.text)).then_some(self.bc()),
        }
    }

    fn pinned_bc(&self) -> Option<&Arc<str>> {
        self.pin.as_ref().filter(|pin| is_same_text(&pin.text, &self.text)).map(|pin| &pin.bc)
    }

    pub(in crate::notebook) fn set_pin(&mut self, pin: Option<Pin>) {
        self.pin = pin;
        self.translated = None;
    }

    /// The translation, if it was made in this very scope.
    pub(in crate::notebook) fn translation_in(
        &self,
        scope: &Arc<Scope>,
    ) -> Option<&Arc<Translated>> {
        self.translation().filter(|known| Arc::ptr_eq(&known.before, scope))
    }

    /// Translates the text, unless that was done in the same scope already.
    pub(in crate::notebook) fn translate(&mut self, scope: &Arc<Scope>) -> &Arc<Translated> {
        let known = self.translation_in(scope).cloned();
        let translated = known.unwrap_or_else(|| Arc::new(Translated::of(self, scope)));
        // Typed text that gives the saved bc follows the cells above from now on.
        if translated.mismatch().is_none() {
            self.pin.take_if(|pin| {
                is_same_text(&pin.text, &self.text) && !is_same_text(&pin.bc, &pin.text)
            });
        }
        self.translated.insert(translated)
    }
}
