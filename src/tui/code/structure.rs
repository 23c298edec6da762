//! Questions about the code around the cursor: brackets, the open call, names and indentation.

use std::ops::Range;

use bcnb_engine::{Dialect, Token, TokenKind, tokens};

pub const INDENT: &str = "  ";

/// The offsets of the bracket beside the cursor and of its partner.
pub fn matching_brackets(text: &str, cursor: usize, dialect: Dialect) -> Option<[usize; 2]> {
    let is_bracket =
        |offset: &usize| text.as_bytes().get(*offset).is_some_and(|byte| b"()[]{}".contains(byte));
    let beside = [cursor.wrapping_sub(1), cursor].into_iter().find(is_bracket)?;
    let mut open = Vec::new();
    for token in tokens(text.as_bytes(), dialect) {
        match token.kind {
            TokenKind::Open => open.push(token.span.start),
            TokenKind::Close => {
                if let Some(pair) = open
                    .pop()
                    .map(|start| [start, token.span.start])
                    .filter(|pair| pair.contains(&beside))
                {
                    return matches!(
                        &pair.map(|offset| text.as_bytes()[offset]),
                        b"()" | b"[]" | b"{}"
                    )
                    .then_some(pair);
                }
            }
            _ => {}
        }
    }
    None
}

/// The innermost call that is open at the cursor: the function's name, and which argument this is.
pub fn open_call(text: &str, cursor: usize, dialect: Dialect) -> Option<(&str, usize)> {
    let mut open: Vec<(Option<&str>, usize)> = Vec::new();
    let mut name = None;
    let mut defining = false;
    for token in tokens(&text.as_bytes()[..cursor], dialect) {
        let word = &text[token.span];
        match (token.kind, word) {
            (TokenKind::Open, _) => open.push((name.filter(|_| word == "(" && !defining), 0)),
            (TokenKind::Close, _) => {
                open.pop();
            }
            (TokenKind::Separator, ",") => {
                open.last_mut().into_iter().for_each(|(_, commas)| *commas += 1)
            }
            (TokenKind::Newline, _) => open.clear(),
            _ => {}
        }
        let is_word = matches!(token.kind, TokenKind::Name | TokenKind::Keyword);
        defining = word == "define" || defining && is_word;
        name = is_word.then_some(word);
    }
    open.into_iter().rev().find_map(|(name, argument)| Some((name?, argument)))
}

/// The name or keyword that the cursor touches.
pub fn word_at(text: &str, cursor: usize, dialect: Dialect) -> Option<Range<usize>> {
    let mut tokens =
        tokens(text.as_bytes(), dialect).take_while(|token| token.span.start <= cursor);
    let touched = |token: &Token| {
        matches!(token.kind, TokenKind::Name | TokenKind::Keyword) && token.span.end >= cursor
    };
    tokens.find(touched).map(|token| token.span)
}

/// Whether the cursor is in a string or a comment.
pub fn in_string_or_comment(text: &str, cursor: usize, dialect: Dialect) -> bool {
    tokens(&text.as_bytes()[..cursor], dialect).last().is_some_and(|token| {
        matches!(
            token.kind,
            TokenKind::UnclosedString | TokenKind::UnclosedComment | TokenKind::LineComment
        )
    })
}

pub fn leading_space(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// `line` with one step less of indentation.
pub fn dedented(line: &str) -> &str {
    line.strip_prefix(INDENT).or(line.strip_prefix([' ', '\t'])).unwrap_or(line)
}

/// The indentation for a new line at the cursor: this line's, and one step more if it opens a brace.
pub fn indentation(text: &str, cursor: usize, dialect: Dialect) -> String {
    let before = &text[..cursor];
    let in_string = tokens(before.as_bytes(), dialect)
        .last()
        .is_some_and(|token| token.kind == TokenKind::UnclosedString);
    // Indentation would become part of the string, or would split a continued number.
    if in_string || before.ends_with('\\') {
        return String::new();
    }
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    let own = leading_space(&before[line_start..]);
    match open_brace(before, dialect) {
        Some(brace) if brace >= line_start => format!("{own}{INDENT}"),
        _ => own.to_owned(),
    }
}

/// The indentation of the line whose brace a `}` after `before` would close.
pub fn closing_indentation(before: &str, dialect: Dialect) -> Option<&str> {
    let brace = open_brace(before, dialect)?;
    Some(leading_space(before[..brace].rsplit('\n').next()?))
}

fn open_brace(text: &str, dialect: Dialect) -> Option<usize> {
    let mut open = Vec::new();
    for token in tokens(text.as_bytes(), dialect) {
        match &text[token.span.clone()] {
            "{" => open.push(token.span.start),
            "}" => {
                open.pop();
            }
            _ => {}
        }
    }
    open.pop()
}

/// The first line of the comment directly above `offset`.
pub fn comment_above(text: &str, offset: usize, dialect: Dialect) -> Option<String> {
    let before = text.get(..offset)?;
    let mut comment = None;
    let mut previous = TokenKind::Newline;
    for token in tokens(before.as_bytes(), dialect) {
        match token.kind {
            TokenKind::LineComment | TokenKind::BlockComment if previous == TokenKind::Newline => {
                comment = comment.or_else(|| first_words(&before[token.span]));
            }
            TokenKind::Newline if previous != TokenKind::Newline => {}
            _ => comment = None,
        }
        previous = token.kind;
    }
    comment
}

fn first_words(comment: &str) -> Option<String> {
    let bare = comment.lines().map(|line| line.trim_matches(['#', '/', '*', ' ', '\t']));
    bare.into_iter().find(|line| line.contains(char::is_alphanumeric)).map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    const GNU: Dialect = Dialect::Gnu;

    #[test]
    fn brackets_in_strings_and_comments_do_not_match() {
        assert_eq!(matching_brackets("(1 /* ) */ )", 0, GNU), Some([0, 11]));
        assert_eq!(matching_brackets("\"(\" )", 1, GNU), None);
        assert_eq!(matching_brackets("(1]", 3, GNU), None);
    }

    #[test]
    fn the_open_call_is_the_innermost_and_counts_its_own_commas() {
        let at_end = |text| open_call(text, text.len(), GNU);
        assert_eq!(at_end("pay(1, f(2, 3), (4 + "), Some(("pay", 2)));
        assert_eq!(at_end("pay(1, sqrt("), Some(("sqrt", 0)));
        assert_eq!(at_end("define pay(p, "), None);
    }

    #[test]
    fn a_new_line_is_indented_after_a_brace_but_never_inside_a_string() {
        let at_end = |text: &str| indentation(text, text.len(), GNU);
        assert_eq!(at_end("  if (x) { # why"), "    ");
        assert_eq!(at_end("{\n  x = 1"), "  ");
        assert_eq!(at_end("{\n  print \"a"), "");
    }

    #[test]
    fn a_functions_summary_is_the_comment_that_touches_it() {
        let above = |text: &str| comment_above(text, text.len(), GNU);
        assert_eq!(
            above("# Old.\n\n# Monthly payment.\n# More.\n").as_deref(),
            Some("Monthly payment.")
        );
        assert_eq!(above("/*\n * Area.\n */\n").as_deref(), Some("Area."));
        assert_eq!(above("x = 1 # one\n"), None);
        assert_eq!(above("# Far.\n\n"), None);
    }
}
