//! Searching bytes.
//!
//! These use no vector instructions, on purpose. A vectorised search first asks the processor what it can do,
//! which in a virtual machine takes longer than a one-line program does, and lines are short.

/// Looks at eight bytes at a time.
pub(super) fn find(text: &[u8], wanted: u8) -> Option<usize> {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let (words, tail) = text.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        // The lowest byte that is zero is the first to borrow in the subtraction.
        let differences = u64::from_le_bytes(word) ^ (ONES * u64::from(wanted));
        let matches = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        if matches != 0 {
            return Some(8 * index + matches.trailing_zeros() as usize / 8);
        }
    }
    tail.iter().position(|&byte| byte == wanted).map(|at| 8 * words.len() + at)
}

/// The length of the first line, without its newline.
pub(super) fn line_length(text: &[u8]) -> usize {
    find(text, b'\n').unwrap_or(text.len())
}

pub(super) fn find_comment_end(text: &[u8]) -> Option<usize> {
    text.windows(2).position(|pair| pair == b"*/")
}

#[cfg(test)]
proptest::proptest! {
    #[test]
    fn the_first_of_a_byte_is_found_among_its_neighbours(text in "[\t-\x0B\u{8A}]{0,20}") {
        assert_eq!(find(text.as_bytes(), b'\n'), text.find('\n'));
    }
}
