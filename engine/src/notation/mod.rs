//! Everyday notation: what people type into a calculator, and the edits that make it bc.
//!
//! The parser reads the text with its everyday rules on, and a [`Rewriter`] walks the tree. Where
//! the text could be meant in another way, the walk notes a [`Doubt`], and a second walk that
//! assumes the other meaning gives the fix to offer.

mod calls;
mod chains;
mod cures;
mod forms;
mod links;
mod names;
mod numerals;
mod recursion;
mod rewriter;
mod spelling;

pub(crate) use cures::{as_call, deciding_operands, top_level_values};
pub(crate) use numerals::whole_in_base;

use crate::analysis::NameKind;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fix, Message, Severity, SourceId, excerpt};
use crate::dialect::{Everyday, Grammar, Rules};
use crate::host::Transcript;
use crate::syntax::tree::Tree;
use crate::syntax::{Item, Parser, Reader, Source, Span};
use rewriter::{Doubt, Rewriter};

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

type Defines<'a> = &'a dyn Fn(NameKind, &str) -> bool;

/// All that a rewrite depends on besides its text.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub rules: Rules,
    pub follows_result: bool,
    /// `None` if it is not known.
    pub input_base: Option<u8>,
    pub output_base: u32,
    pub defines: Defines<'a>,
}

/// A whole text that parsed without an error.
struct Parsed {
    tree: Tree,
    source: Source,
    items: Vec<Item>,
    grammar: Grammar,
}

impl Parsed {
    fn new(id: SourceId, text: &str, mut grammar: Grammar) -> Option<Self> {
        grammar.resynchronizes = false;
        grammar.reserved.remove("quit");
        let mut transcript = Transcript::default();
        let mut parser =
            Parser::new(Reader::of_whole_text(id, text.as_bytes()), &mut transcript, grammar);
        parser.keeps_tree = true;
        let items: Vec<Item> = parser.items().collect();
        let Parser { tree, reader: Reader { source, .. }, .. } = parser;
        transcript.errors().next().is_none().then_some(Self { tree, source, items, grammar })
    }
}

/// One way to read a text.
struct Reading {
    /// `None` if it is bc as it stands, or cannot be made so.
    fix: Option<Fix>,
    doubts: Vec<(Doubt, Span)>,
    has_percentage: bool,
    unknown_unit: Option<Span>,
    hints: Vec<Diagnostic>,
}

fn read(id: SourceId, text: &str, context: Context<'_>, assumed: &[Doubt]) -> Option<Reading> {
    let everyday = Everyday {
        capital_exponents: context.input_base == Some(10) && !text.contains("ibase"),
        commas_in_lists: assumed.contains(&Doubt::Thousands),
        minus_goes_on: assumed.contains(&Doubt::LeadingMinus) || assumed.contains(&Doubt::Discount),
        caret_is_xor: assumed.contains(&Doubt::Caret),
        percent_before_minus: assumed.contains(&Doubt::PercentBeforeMinus),
    };
    let (strict, extensions) = (context.rules.grammar, crate::dialect::Extensions::Allow);
    let grammar = Grammar { everyday: Some(everyday), extra_signs: true, extensions, ..strict };
    let parsed = Parsed::new(id, text, grammar)?;
    let mut rewriter = Rewriter::new(&parsed, text, context, assumed);
    let is_understood = rewriter.program().is_some();
    let (has_percentage, hints) = (rewriter.has_percentage(), rewriter.recursion_hints());
    let Rewriter { edits, doubts, unknown_unit, .. } = rewriter;
    let edits = spelling::add_to(edits, text, &grammar);
    let fix = Fix { summary: String::new(), source: id, edits, is_certain: false };
    let changed = (is_understood && !fix.edits.is_empty()).then(|| fix.apply(text)).flatten();
    let fix = changed.filter(|changed| Parsed::new(id, changed, strict).is_some()).map(|_| fix);
    Some(Reading { fix, doubts, has_percentage, unknown_unit, hints })
}

/// Adds a summary, and the edits that the fix's own result calls for, as `2^$0,5` does.
fn completed(mut fix: Fix, text: &str, context: Context<'_>) -> Option<Fix> {
    let (mut changed, start) = (fix.apply(text)?, fix.edits[0].0.start);
    let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
    if let Some(Reading { fix: Some(more), doubts, .. }) = read(fix.source, &changed, context, &[])
        && doubts.iter().all(|(doubt, _)| !doubt.is_ambiguity())
    {
        changed = more.apply(&changed)?;
        fix.edits = vec![(0..text.len(), changed.clone())];
    }
    fix.summary = changed.get(line_start..)?.trim_start().lines().next()?.trim_end().to_owned();
    Some(fix)
}

/// See [`Session::review`](crate::Session::review).
pub(crate) fn review(id: SourceId, text: &str, context: Context<'_>) -> Vec<Diagnostic> {
    let mut assumed = Vec::new();
    let mut reading = read(id, text, context, &assumed);
    // Beside another percentage, or in text that is not bc otherwise, `10% - 5` is one too.
    if text.contains('%') && reading.as_ref().is_none_or(|reading| reading.has_percentage) {
        assumed.push(Doubt::PercentBeforeMinus);
        reading = read(id, text, context, &assumed).or(reading);
    }
    let Some(Reading { fix, mut doubts, unknown_unit, mut hints, .. }) = reading else {
        return Vec::new();
    };
    let source = Reader::of_whole_text(id, text.as_bytes()).source;
    let hint = |span: Span, message: Message| message.at(source.locate(span), Severity::Hint);
    let complete = |fix: Option<Fix>| completed(fix?, text, context);
    let assuming =
        |doubt: Doubt| complete(read(id, text, context, &[&assumed[..], &[doubt]].concat())?.fix);
    let quote = |span: Span| excerpt(source.slice(span));

    doubts.sort_by_key(|(doubt, _)| *doubt);
    doubts.dedup_by_key(|(doubt, _)| *doubt);
    match (complete(fix), doubts.first()) {
        (Some(first), Some(&(doubt, span))) if doubt.is_ambiguity() => {
            let mut fixes: Vec<Fix> = [first].into_iter().chain(assuming(doubt)).collect();
            // Where the two readings parse differently, the second is the likelier.
            if doubt != Doubt::SecondReading {
                fixes.reverse();
            }
            hints.insert(0, hint(span, Message::syntax(doubt.cause(&quote(span))).fix(fixes)));
        }
        (None, _) if unknown_unit.is_some() => hints.extend(unknown_unit.map(|span| {
            let cause = format!("{} was never set, and bc has no units", quote(span));
            hint(span, Message::syntax(cause).hint("leave it out, or set it to a number first"))
        })),
        (Some(fix), _) => {
            let span = Span::new(fix.edits[0].0.start, fix.edits[fix.edits.len() - 1].0.end);
            let message = Message::syntax("bc writes this in another way");
            hints.insert(0, hint(span, message.fix([Fix { is_certain: true, ..fix }])));
        }
        (None, _) => hints.extend(doubts.into_iter().filter_map(|(doubt, span)| {
            let message = Message::new(DiagnosticKind::Runtime, doubt.cause(&quote(span)));
            Some(hint(span, message.fix([assuming(doubt)?])))
        })),
    }
    hints
}
