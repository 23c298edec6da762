//! From a whole typed text to its bc, and back from a place in the bc to the text.

use std::ops::Range;

use super::kind::Kind;
use super::scope::{Amount, Scope};
use super::translator::{Replacement, Translator};
use super::value::Bc;
use super::vocabulary::Known;
use super::{Defines, Parsed, Purpose};
use crate::analysis::NameKind;
use crate::diagnostic::{Diagnostic, SourceId, excerpt};
use crate::dialect::{Everyday, Extensions, Grammar};
use crate::number::written::Figure;
use crate::syntax::tree::ExpressionKind;
use crate::syntax::{Kind as Token, Precedence, Span, lexemes};

/// A longer text was pasted or generated, and is taken as bc.
const LONGEST_TYPED: usize = 200_000;

/// What a typed text stands for.
#[derive(Clone, Debug)]
pub struct Translation {
    /// The text itself if it is bc, or is faulty in a way that running it will report. `None` if it
    /// is refused, and then `diagnostics` starts with the error.
    pub bc: Option<String>,
    /// The scope of the text below.
    pub after: Scope,
    /// Their places and fixes are in the typed text. A hint puts the answer in doubt.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether it is refused for a numeral such as `1,250`. The error's first fix then reads the
    /// comma as [`Comma::Thousands`](super::Comma), and its second as a decimal mark.
    pub asks_comma: bool,
    /// Each expression of the bc that prints, in order, with its kind.
    pub printed: Vec<(Range<usize>, Kind)>,
    /// The text with `today` replaced by its date, if it has that word.
    pub dated: Option<String>,
    /// The stretches of the bc, in order. There is none if the bc is the text.
    stretches: Vec<Stretch>,
}

#[derive(Clone, Debug)]
struct Stretch {
    bc: Range<usize>,
    typed: Range<usize>,
    is_copy: bool,
}

impl Translation {
    fn new(bc: Option<String>, after: Scope, diagnostics: Vec<Diagnostic>) -> Self {
        let (printed, dated, stretches) = Default::default();
        Self { bc, after, diagnostics, asks_comma: false, printed, dated, stretches }
    }

    /// What may be an amount keeps a total below from leaving it out in silence.
    fn refusal(error: Diagnostic, text: &str, scope: &Scope) -> Self {
        let mut after = scope.clone();
        if !text.contains('=') && text.contains(char::is_numeric) {
            let (kind, quoted) = (Kind::default(), excerpt(text.as_bytes()));
            after.amounts.push_front_mut(Amount {
                formula: None,
                precedence: Precedence::Or,
                kind,
                quoted,
            });
        }
        Self::new(None, after, vec![error])
    }

    /// The typed text that this part of the bc stands for.
    pub fn typed_span(&self, in_bc: Range<usize>) -> Range<usize> {
        let parts = self.touching(&in_bc).map(|stretch| match stretch.is_copy {
            true => stretch.in_copy(&in_bc),
            false => stretch.typed.clone(),
        });
        parts.reduce(|all, part| all.start.min(part.start)..all.end.max(part.end)).unwrap_or(in_bc)
    }

    /// As [`Self::typed_span`], but only if the two are the same text, so that an edit fits both.
    pub fn exact_typed_span(&self, in_bc: Range<usize>) -> Option<Range<usize>> {
        let holds =
            |it: &&Stretch| it.is_copy && it.bc.start <= in_bc.start && in_bc.end <= it.bc.end;
        match self.stretches.iter().find(holds) {
            Some(stretch) => Some(stretch.in_copy(&in_bc)),
            None => (self.stretches.is_empty() || in_bc == (0..0)).then_some(in_bc),
        }
    }

    fn touching(&self, in_bc: &Range<usize>) -> impl Iterator<Item = &Stretch> {
        let first = self.stretches.partition_point(|stretch| stretch.bc.end <= in_bc.start);
        let first = first.min(self.stretches.len().saturating_sub(1));
        let end = in_bc.end.max(in_bc.start + 1);
        self.stretches[first..].iter().take_while(move |stretch| stretch.bc.start < end)
    }

    fn append(&mut self, bc: &Bc, typed: &str) -> Range<usize> {
        let text = self.bc.get_or_insert_default();
        let start = text.len();
        for (piece, part) in bc.pieces(typed) {
            let (bc, is_copy) = (text.len()..text.len() + part.len(), piece.written.is_none());
            let typed = piece.typed.start as usize..piece.typed.end as usize;
            *text += part;
            match self.stretches.last_mut() {
                Some(last) if is_copy && last.is_copy && last.typed.end == typed.start => {
                    (last.bc.end, last.typed.end) = (bc.end, typed.end);
                }
                _ => self.stretches.push(Stretch { bc, typed, is_copy }),
            }
        }
        start..text.len()
    }
}

impl Stretch {
    fn in_copy(&self, in_bc: &Range<usize>) -> Range<usize> {
        let moved =
            |at: usize| at.clamp(self.bc.start, self.bc.end) - self.bc.start + self.typed.start;
        moved(in_bc.start)..moved(in_bc.end)
    }
}

/// Translates the text of a cell that has `scope` above it.
pub fn translate(id: SourceId, text: &str, scope: &Scope) -> Translation {
    translate_for(Purpose::Cell, id, text, scope, None)
}

/// As [`translate`], where the bc must be one expression, as in a note or a plot.
pub fn translate_expression(id: SourceId, text: &str, scope: &Scope) -> Translation {
    translate_for(Purpose::Expression, id, text, scope, None)
}

impl Scope {
    /// The scope below a text that runs as it is. What it assigns is a plain number.
    pub fn after_bc(&self, text: &str) -> Self {
        let grammar = Grammar { extensions: Extensions::Allow, ..self.rules.grammar };
        let (parsed, known) =
            (Parsed::with_names(SourceId::default(), text, grammar, None), Known::new(self, None));
        let mut translator = Translator::new(&parsed, text, &known, Purpose::Follow);
        // Nothing is refused where no kinds are read.
        let _ = translator.program();
        translator.scope
    }
}

pub(super) fn translate_for(
    purpose: Purpose,
    id: SourceId,
    text: &str,
    scope: &Scope,
    defines: Option<Defines<'_>>,
) -> Translation {
    if text.len() > LONGEST_TYPED {
        return Translation::new(Some(text.to_owned()), scope.after_bc(text), Vec::new());
    }
    let has_other_base = scope.input_base != Some(10) || text.contains("ibase");
    let (everyday, extensions) =
        (Some(Everyday { has_other_base, ..Everyday::default() }), Extensions::Allow);
    let grammar =
        Grammar { everyday, extra_signs: true, is_typed: true, extensions, ..scope.rules.grammar };
    let mut known = Known::new(scope, defines);
    let mut parsed = Parsed::with_names(id, text, grammar, Some(&known));
    if known.learn(&parsed, text) {
        parsed = Parsed::with_names(id, text, grammar, Some(&known));
    }
    let walk = |parsed: &Parsed, known: &Known<'_>| match &parsed.error {
        Some(error) => (faulty(error, text, known), Vec::new()),
        None => Translator::new(parsed, text, known, purpose).finish(),
    };
    let (translation, carets) = walk(&parsed, &known);
    if carets.is_empty() {
        return translation;
    }
    // An exclusive or binds less tightly than a power, so the operands of a `^` depend on which it
    // is. Each is tried as an exclusive or, and stays one if it then has bits on both sides.
    known.xors = text.match_indices('^').map(|(at, _)| at as u32).collect();
    let carets = walk(&Parsed::with_names(id, text, grammar, Some(&known)), &known).1;
    known.xors = carets.into_iter().filter_map(|(at, is_xor)| is_xor.then_some(at)).collect();
    known.xors.sort_unstable();
    walk(&Parsed::with_names(id, text, grammar, Some(&known)), &known).0
}

/// For a text with a syntax error. It is left for bc to report, and to run what it can of, unless
/// bc would stumble earlier over its notation, or would misread a variable that has a kind.
fn faulty(error: &Diagnostic, text: &str, known: &Known<'_>) -> Translation {
    let (scope, grammar) = (known.scope, known.scope.rules.grammar);
    let as_bc = Parsed::with_names(
        error.location.source,
        text,
        Grammar { extensions: Extensions::Allow, ..grammar },
        None,
    )
    .error;
    let has_kind = |(token, span): (Token, Range<usize>)| {
        let binding = || scope.names.get(&known.name(NameKind::Variable, &text[span]));
        token == Token::Name && binding().is_some_and(|binding| !binding.kind.is_plain())
    };
    if as_bc.is_some_and(|own| {
        own.location != error.location || lexemes(text.as_bytes(), 0, grammar).any(has_kind)
    }) {
        return Translation::refusal(error.clone(), text, scope);
    }
    Translation::new(Some(text.to_owned()), scope.after_bc(text), Vec::new())
}

impl Translator<'_> {
    /// Walks the text and puts its bc together. Also returns the carets beside bits.
    fn finish(mut self) -> (Translation, Vec<(u32, bool)>) {
        for node in
            self.tree.expressions.all().filter(|node| matches!(node.kind, ExpressionKind::Number))
        {
            Figure::read(self.text(node.span))
                .into_iter()
                .for_each(|figure| self.note_marks(figure, None));
        }
        let translation = match self.program() {
            Ok(()) => self.assembled(),
            Err(error) => Translation { asks_comma: self.asks_comma, ..self.refused(*error) },
        };
        (translation, self.carets)
    }

    fn refused(&self, error: Diagnostic) -> Translation {
        Translation::refusal(error, self.source, self.known.scope)
    }

    fn assembled(&mut self) -> Translation {
        self.hint_at_comments();
        let hints = [std::mem::take(&mut self.hints), self.recursion_hints()].concat();
        let mut translation = Translation::new(Some(String::new()), self.scope.clone(), hints);
        self.replacements.sort_by_key(|replacement| replacement.typed.start);
        let mut position = 0;
        for Replacement { typed, around: [before, after], value, is_printed } in &self.replacements
        {
            translation.append(&self.copy(position, typed.start), self.source);
            translation.append(before, self.source);
            let in_bc = translation.append(&value.bc, self.source);
            translation.printed.extend(is_printed.then(|| (in_bc, value.kind.clone())));
            translation.append(after, self.source);
            position = typed.end;
        }
        translation.append(&self.copy(position, self.source.len() as u32), self.source);

        self.dates.sort_by_key(|(span, _)| span.start);
        self.dates.dedup();
        let dates: Vec<(Span, &str)> =
            self.dates.iter().map(|(span, date)| (*span, &**date)).collect();
        translation.dated =
            (!dates.is_empty()).then(|| self.fix(&dates).apply(self.source)).flatten();

        // The dialect may refuse what the notation needs, as POSIX does a long name.
        let id = self.parsed.source.locate(Span::default()).source;
        let changed = translation.bc.as_deref().filter(|bc| *bc != self.source);
        match changed
            .and_then(|bc| Parsed::with_names(id, bc, self.scope.rules.grammar, None).error)
        {
            Some(error) => {
                let span = translation.typed_span(error.location.span.clone());
                let location = self.parsed.source.locate(Span::new(span.start, span.end));
                self.refused(Diagnostic { location, fixes: Vec::new(), ..error })
            }
            None => translation,
        }
    }
}
