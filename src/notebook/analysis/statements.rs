//! Cuts a text into its top-level statements and definitions.

use std::ops::Range;

use bcnb_engine::{Diagnostic, Dialect, Token, TokenKind, blocks, tokens};

use super::Statement;

/// A part of a text's top level.
pub enum Item<'text, 'a> {
    Statement(Statement<'text, 'a>),
    /// The lines that bc discards at a syntax error.
    Faulty {
        lines: Range<usize>,
        error: &'a Diagnostic,
    },
}

/// Calls `visit` with each item of the text, in order.
pub fn items<'text>(text: &'text str, dialect: Dialect, mut visit: impl FnMut(Item<'text, '_>)) {
    let mut tokens = tokens(text.as_bytes(), dialect).peekable();
    let mut code: Vec<Token> = Vec::new();
    for block in blocks(text.as_bytes(), dialect) {
        code.clear();
        while let Some(token) = tokens.next_if(|token| token.span.start < block.span.end) {
            code.extend(Some(token).filter(is_code));
        }
        if let Some(error) = &block.error {
            visit(Item::Faulty { lines: block.span, error });
            continue;
        }
        let mut rest = &code[..];
        while let Some(start) = rest.iter().position(|token| &text[token.span.clone()] != ";") {
            let (tokens, after) = rest[start..].split_at(statement_length(text, &rest[start..]));
            visit(Item::Statement(Statement { text, tokens }));
            rest = after;
        }
    }
}

/// Whether the token is neither a comment nor a line end.
pub fn is_code(token: &Token) -> bool {
    !matches!(token.kind, TokenKind::Newline | TokenKind::LineComment | TokenKind::BlockComment)
}

/// A definition ends with its brace, and any other statement at a `;` outside all brackets.
fn statement_length(text: &str, tokens: &[Token]) -> usize {
    let word = |index: usize| tokens.get(index).map_or("", |token| &text[token.span.clone()]);
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth = depth.saturating_sub(1),
            TokenKind::Separator => {}
            _ => continue,
        }
        match word(index) {
            "}" if depth == 0 && word(0) == "define" => return index + 1,
            // Howard's bc allows a `;` before an `else`.
            ";" if depth == 0 && word(index + 1) != "else" => return index,
            _ => {}
        }
    }
    tokens.len()
}
