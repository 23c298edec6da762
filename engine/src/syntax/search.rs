//! Searching bytes.
//!
//! These are plain loops on purpose. A vectorised search first asks the processor what it can do,
//! which in a virtual machine takes longer than a one-line program does, and lines are short.

pub(super) fn find(text: &[u8], wanted: u8) -> Option<usize> {
    text.iter().position(|&byte| byte == wanted)
}

/// The length of the first line, without its newline.
pub(super) fn line_length(text: &[u8]) -> usize {
    find(text, b'\n').unwrap_or(text.len())
}

pub(super) fn find_comment_end(text: &[u8]) -> Option<usize> {
    text.windows(2).position(|pair| pair == b"*/")
}
