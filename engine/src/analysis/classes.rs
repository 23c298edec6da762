//! What each token of a typed text is, for colouring it.

use std::collections::BTreeMap;
use std::ops::Range;

use super::items::{Analysis, Item, typed_grammar};
use super::layout::grammar_for_strings;
use super::names::Scope;
use crate::dialect::Dialect;
use crate::syntax::{Kind, lexemes, next_token};

/// How much of a long line is parsed on each side of the part that is wanted.
const CONTEXT: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A reserved word, or a word of everyday notation such as `of` or `KiB`.
    Keyword,
    /// A variable or an array.
    Variable,
    Function,
    Number,
    String,
    Comment,
    /// An operator, a bracket or a separator.
    Sign,
    /// A character that means nothing, either in bc or in everyday notation.
    Invalid,
}

/// The tokens that touch `wanted`, in order. Only the lines that it touches are parsed, so that a
/// screenful of a long text is quick.
pub fn classes(text: &str, wanted: Range<usize>, dialect: Dialect) -> Vec<(Range<usize>, Class)> {
    let earlier = lexemes(text.as_bytes(), 0, grammar_for_strings(text, dialect))
        .take_while(|(_, span)| span.end <= wanted.start)
        .filter(|(kind, span)| *kind == Kind::Newline || span.end + CONTEXT < wanted.start);
    let start = earlier.last().map_or(0, |(_, span)| span.end);
    let after = &text[wanted.end..text.floor_char_boundary(wanted.end + CONTEXT)];
    let end = wanted.end + after.find('\n').unwrap_or(after.len());
    let found = of_whole(&text[start..end], dialect).into_iter();
    let found = found.map(|(span, class)| (start + span.start..start + span.end, class));
    found.filter(|(span, _)| span.end > wanted.start && span.start < wanted.end).collect()
}

fn of_whole(text: &str, dialect: Dialect) -> Vec<(Range<usize>, Class)> {
    let (analysis, grammar) = (Analysis::of_typed(text, dialect), typed_grammar(dialect));
    let numerals = analysis.numerals.iter().map(|span| (span.start, (span.end, Class::Number)));
    let names = analysis.mentions().map(|mention| {
        let class = match mention.scope {
            Scope::Reserved => Class::Keyword,
            _ if mention.name.is_function() => Class::Function,
            _ => Class::Variable,
        };
        (mention.span.start, (mention.span.end, class))
    });
    let in_tree: BTreeMap<usize, (usize, Class)> = numerals.chain(names).collect();
    let is_faulty = |at: usize| {
        analysis.items.iter().any(|item| {
            matches!(item, Item::Fault(fault)
                if (fault.error.location.span.start..fault.lines.end).contains(&at))
        })
    };

    let (mut found, mut position) = (Vec::new(), 0);
    loop {
        let (kind, span) = next_token(text.as_bytes(), position, &grammar);
        position = span.end;
        let class = match (in_tree.get(&span.start), kind) {
            (_, Kind::End) => return found,
            (_, Kind::Newline) => continue,
            (Some(&(end, class)), _) if end > span.start => {
                position = end;
                class
            }
            (_, Kind::Name | Kind::Keyword(_)) => Class::Keyword,
            (_, Kind::Number) => Class::Number,
            (_, Kind::String | Kind::UnclosedString) => Class::String,
            (_, kind) if kind.is_comment() => Class::Comment,
            (_, Kind::Illegal) if is_faulty(span.start) => Class::Invalid,
            _ => Class::Sign,
        };
        found.push((span.start..position, class));
    }
}
