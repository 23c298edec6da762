//! Finds the names in any text, even one that is unfinished or wrong.

use std::ops::Range;

use bcnb_engine::{Dialect, NameKind, Token, TokenKind, tokens};

/// One place where a name is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub span: Range<usize>,
    pub kind: NameKind,
}

pub fn tokens_without_comments(text: &str, dialect: Dialect) -> impl Iterator<Item = Token> {
    tokens(text.as_bytes(), dialect)
        .filter(|token| !matches!(token.kind, TokenKind::LineComment | TokenKind::BlockComment))
}

/// Every name in `text`, in order. What follows a name decides its kind.
pub fn mentions(text: &str, dialect: Dialect) -> impl Iterator<Item = Mention> {
    let mut tokens = tokens_without_comments(text, dialect).peekable();
    std::iter::from_fn(move || {
        loop {
            let name = tokens.find(|token| token.kind == TokenKind::Name)?;
            let kind = match tokens.peek().map(|next| (next.kind, &text[next.span.clone()])) {
                Some((_, "(")) => NameKind::Function,
                Some((_, "[")) => NameKind::Array,
                // Howard's bc does not reserve the `void` of `define void f()`.
                Some((TokenKind::Name, _)) if text[name.span.clone()] == *"void" => continue,
                _ => NameKind::Variable,
            };
            return Some(Mention { span: name.span, kind });
        }
    })
}
