//! The other forms that digits, signs and spaces have in Unicode.

/// The zero of each script that has decimal digits in daily use. Its other digits follow it.
const ZEROS: &str = "\u{660}\u{6f0}\u{7c0}०০੦૦୦௦౦೦൦෦๐໐༠၀០᠐";

/// The ASCII character that this one stands for, such as `7` for `７` or `٧`, or else itself.
pub fn plain_character(character: char) -> char {
    let after = |first: char| u32::from(character).wrapping_sub(first.into());
    match character {
        '\0'..='\x7f' => character,
        '！'..='～' => char::from(b'!' + after('！') as u8),
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' | '\u{3000}' => ' ',
        '−' | '–' => '-',
        // Arabic's thousands separator is never a decimal mark, and nor is an apostrophe.
        '’' | '\u{66c}' => '\'',
        '\u{66b}' => '.',
        '\u{66a}' => '%',
        _ => ZEROS.chars().find_map(|zero| char::from_digit(after(zero), 10)).unwrap_or(character),
    }
}

/// Whether it is a mark of direction or of no width. Windows and web pages put them in numbers.
pub fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}'
    )
}

/// The digit or minus sign that a raised character such as `²` stands for.
pub(crate) fn superscript(character: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|it| it.0 == character).map(|it| it.1)
}

/// The digit that a lowered character such as `₂` stands for.
pub(crate) fn subscript(character: char) -> Option<char> {
    char::from_digit(u32::from(character).wrapping_sub('₀'.into()), 10)
}
