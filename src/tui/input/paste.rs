//! Normalises the line ends of text from a clipboard or another editor.

/// Terminals send a pasted newline as CR, Windows as CRLF, and some web pages as U+2028.
pub fn as_lines(text: &str) -> String {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    text.replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{2029}'], "\n")
}

/// Joins the lines with spaces, for a field of one line.
pub fn as_one_line(text: &str) -> String {
    as_lines(text).trim_matches('\n').replace('\n', " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_becomes_a_newline() {
        assert_eq!(as_lines("\u{feff}a\r\nb\rc\nd\u{2028}e"), "a\nb\nc\nd\ne");
        assert_eq!(as_one_line("1\r\n2\r\n"), "1 2");
    }
}
