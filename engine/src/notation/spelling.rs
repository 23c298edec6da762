//! The edits that depend on one token alone: capitals in names, printed signs, and odd spaces.

use std::ops::Range;

use super::names::spelt;
use crate::dialect::Grammar;
use crate::syntax::{Kind, next_token, wide_blank};

type Edit = (Range<usize>, String);

/// Adds them to `edits`, wherever those leave the text alone.
pub(super) fn add_to(edits: Vec<Edit>, text: &str, grammar: &Grammar) -> Vec<Edit> {
    let mut edits = edits.into_iter().peekable();
    let (mut all, mut position) = (Vec::<Edit>::new(), 0);
    loop {
        let (kind, token) = next_token(text.as_bytes(), position, grammar);
        let blanks = (position..token.start).map(|at| at..at + wide_blank(&text.as_bytes()[at..]));
        let spaces = blanks.filter(|blank| !blank.is_empty()).map(|blank| (blank, " ".to_owned()));
        let written = text.get(token.clone()).unwrap_or_default();
        let spelling = in_bc(kind, written).filter(|spelling| spelling != written);
        for (span, replacement) in spaces.chain(spelling.map(|spelling| (token.clone(), spelling)))
        {
            all.extend(std::iter::from_fn(|| edits.next_if(|(next, _)| next.start < span.end)));
            if all.last().is_none_or(|(last, _)| last.end <= span.start) {
                all.push((span, replacement));
            }
        }
        if kind == Kind::End {
            return all.into_iter().chain(edits).collect();
        }
        position = token.end;
    }
}

fn in_bc(kind: Kind, written: &str) -> Option<String> {
    Some(match kind {
        Kind::Name | Kind::Keyword(_) => spelt(written),
        Kind::Operator(operator) => operator.symbol().to_owned(),
        Kind::Assign(Some(operator)) if !written.starts_with('=') => {
            format!("{}=", operator.symbol())
        }
        Kind::String => format!("\"{}\"", written.strip_prefix('“')?.strip_suffix('”')?),
        _ => return None,
    })
}
