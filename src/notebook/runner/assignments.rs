//! Finds the assignments at the top level of a cell, so that each can show the value that it gave.

use std::collections::HashMap;
use std::ops::Range;

use bcnb_engine::{Dialect, Number, Session, Token, TokenKind, Value, tokens};

#[derive(Clone, Debug)]
pub struct Assignment {
    /// Where the variable's name is in the cell's text.
    pub name: Range<usize>,
    /// The offset at which the statement ends.
    pub end: usize,
    pub value: Number,
}

/// `session` has just run `text`. It has only each variable's last value, so an assignment is left
/// out if the text sets its variable again. So is `x = 5`, which shows its value as it is.
pub fn find(text: &str, dialect: Dialect, session: &Session) -> Vec<Assignment> {
    let is_comment = |kind| matches!(kind, TokenKind::LineComment | TokenKind::BlockComment);
    let code: Vec<Token> =
        tokens(text.as_bytes(), dialect).filter(|token| !is_comment(token.kind)).collect();
    let word = |token: &Token| text.get(token.span.clone()).unwrap_or_default();
    let assigns = |token: &Token| {
        token.kind == TokenKind::Operator
            && word(token).contains('=')
            && !matches!(word(token), "==" | "!=" | "<=" | ">=")
    };
    let steps = |token: &Token| matches!(word(token), "++" | "--");

    let mut last_set = HashMap::new();
    for (left, right) in code.iter().zip(code.iter().skip(1)) {
        if left.kind == TokenKind::Name && (assigns(right) || steps(right)) {
            last_set.insert(word(left), left.span.start);
        } else if steps(left) {
            last_set.insert(word(right), right.span.start);
        }
    }

    let mut depth = 0_usize;
    let statements = code.split(|token| {
        match token.kind {
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && (token.kind == TokenKind::Newline || word(token) == ";")
    });
    let assignment = |statement: &[Token]| {
        let [name, operator, right @ ..] = statement else { return None };
        if !assigns(operator) || last_set.get(word(name)) != Some(&name.span.start) {
            return None;
        }
        let Value::Number(value) = session.variable(word(name))? else { return None };
        let end = right.last()?.span.end;
        let written = text.get(right.first()?.span.start..end)?;
        let is_decimal = |byte: u8| matches!(byte, b'0'..=b'9' | b'.' | b'-');
        let is_evident = word(operator) == "="
            && written.bytes().all(is_decimal)
            && written.parse().is_ok_and(|written: Number| written.compare(&value).is_eq());
        (!is_evident).then(|| Assignment { name: name.span.clone(), end, value })
    };
    statements.filter_map(assignment).collect()
}
