//! How lines of code are indented.

use bcnb_engine::Dialect;
use bcnb_engine::unstable::analysis::{open_brace, unclosed};

pub const INDENT: &str = "  ";

pub fn leading_space(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// `line` with one step less of indentation.
pub fn dedented(line: &str) -> &str {
    line.strip_prefix(INDENT).or(line.strip_prefix([' ', '\t'])).unwrap_or(line)
}

/// The indentation for a new line at the cursor: this line's, and one step more if it opens a brace.
pub fn of_new_line(text: &str, cursor: usize, dialect: Dialect) -> String {
    let before = &text[..cursor];
    let in_string = unclosed(before, dialect).is_some_and(|start| before[start..].starts_with('"'));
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
pub fn of_closing_brace(before: &str, dialect: Dialect) -> Option<&str> {
    let brace = open_brace(before, dialect)?;
    Some(leading_space(before[..brace].rsplit('\n').next()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_line_is_indented_after_a_brace_but_never_inside_a_string() {
        let at_end = |text: &str| of_new_line(text, text.len(), Dialect::default());
        assert_eq!(at_end("  if (x) { # why"), "    ");
        assert_eq!(at_end("{\n  x = 1"), "  ");
        assert_eq!(at_end("{\n  print \"a"), "");
    }
}
