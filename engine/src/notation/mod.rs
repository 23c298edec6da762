//! Everyday notation: what people type into a calculator, and the bc that it stands for.
//!
//! The parser reads the text with its everyday rules on, and a [`Translator`] walks the tree. Each
//! expression gives a [`Value`](value::Value): its bc, and its [`Kind`]. All that the walk needs of
//! earlier text is in a [`Scope`], so nothing has to run first.

mod arithmetic;
mod assignments;
mod calendar;
mod calls;
mod chains;
mod conversions;
mod cures;
mod finance;
mod forms;
mod functions;
mod guards;
mod kind;
mod lists;
mod names;
mod numerals;
mod out_of_reach;
mod quantities;
mod recursion;
mod review;
mod scope;
mod solve;
mod statements;
mod totals;
mod translation;
mod translator;
mod value;
mod vocabulary;

pub use assignments::PASTED_DATA;
pub use calendar::Date;
pub(crate) use cures::{as_call, deciding_operands, top_level_values};
pub use kind::{Digits, Dressed, Kind};
pub(crate) use numerals::whole_in_base;
pub use review::Surroundings;
pub(crate) use review::review;
pub use scope::{Comma, Scope};
pub use translation::{Translation, translate, translate_expression};

use crate::analysis::NameKind;
use crate::diagnostic::{Diagnostic, Fix, SourceId};
use crate::dialect::Grammar;
use crate::host::Transcript;
use crate::syntax::everyday::Vocabulary;
use crate::syntax::tree::Tree;
use crate::syntax::{Item, Parser, Reader, Source};

type Defines<'a> = &'a dyn Fn(NameKind, &str) -> bool;

/// Why a text is walked.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Cell,
    /// The bc must be one expression, as in a note.
    Expression,
    /// Whoever asks keeps no kinds, so the bc must say all by itself.
    Review,
    /// The text runs as it is, and is walked only for the scope after it.
    Follow,
}

/// A whole text's tree.
struct Parsed {
    tree: Tree,
    source: Source,
    /// Those of the blocks that had no error.
    items: Vec<Item>,
    grammar: Grammar,
    /// The first.
    error: Option<Diagnostic>,
}

impl Parsed {
    /// `None` if the text has an error.
    fn new(id: SourceId, text: &str, grammar: Grammar) -> Option<Self> {
        Some(Self::with_names(id, text, grammar, None)).filter(|parsed| parsed.error.is_none())
    }

    fn with_names(
        id: SourceId,
        text: &str,
        mut grammar: Grammar,
        names: Option<&dyn Vocabulary>,
    ) -> Self {
        grammar.resynchronizes = false;
        grammar.reserved.remove("quit");
        let mut transcript = Transcript::default();
        let mut parser =
            Parser::new(Reader::of_whole_text(id, text.as_bytes()), &mut transcript, grammar);
        parser.keeps_tree = true;
        parser.vocabulary = names.unwrap_or(parser.vocabulary);
        let mut items: Vec<Item> = parser.items().collect();
        let Parser { tree, reader: Reader { source, .. }, .. } = parser;
        let error = transcript.errors().next().cloned();
        if error.is_some() {
            let is_whole = |item: &Item| {
                matches!(
                    item,
                    Item::EndOfBlock { error: None } | Item::Definition { error: None, .. }
                )
            };
            items.truncate(items.iter().rposition(is_whole).map_or(0, |last| last + 1));
        }
        Self { tree, source, items, grammar, error }
    }
}

/// With the first line that it changes in `text` as its summary.
fn summarised(fix: Fix, text: &str) -> Fix {
    let before = fix.edits.first().and_then(|(span, _)| text.get(..span.start)).unwrap_or_default();
    let changed = fix.apply(text).unwrap_or_default();
    let from_line = changed.get(before.rfind('\n').map_or(0, |at| at + 1)..).unwrap_or_default();
    Fix {
        summary: from_line.trim_start().lines().next().unwrap_or_default().trim_end().to_owned(),
        ..fix
    }
}
