//! The digit check's finding for a number, and whether it matters enough to show the better value.

use bcnb_engine::Number;

use crate::notebook::output::Printed;

/// A digit matters if it is among this many significant ones, or this many places: the cents of a
/// sum of any size.
const DIGITS_THAT_MATTER: usize = 12;
const PLACES_THAT_MATTER: usize = 2;

/// A printed number that more digits would change: `594.00  ≈ 600.00 with more digits`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction {
    /// The number's [`Printed::index`].
    pub number: usize,
    /// How many bytes at the start of its text are unchanged by more digits.
    pub trusted: usize,
    /// The better value, at the same scale and in the same base.
    pub better: String,
    pub(super) value: Number,
    pub(super) matters: bool,
}

impl Correction {
    /// `None` if `value`, which has the printed number's scale, is written with the same digits.
    pub(in crate::notebook) fn new(printed: Printed<'_>, value: Number) -> Option<Self> {
        // Howard's scientific and engineering notations have no place-by-place comparison.
        let better = (printed.base >= 2).then(|| value.to_base(printed.base))?;
        let has_leading_zero = printed.text.trim_start_matches('-').starts_with("0.");
        let text = printed.text.replacen("0.", ".", usize::from(has_leading_zero));
        if text == better || (text == "-0" && better == "0") {
            return None;
        }
        let same = same_digits(&text, &better);
        let trusted = if same == 0 { 0 } else { same + usize::from(has_leading_zero) };
        let matters = ends_before_what_matters(&text[..same]);
        Some(Self { number: printed.index, trusted, better, value, matters })
    }
}

/// How many bytes at the start of two numerals are the same digits in the same places.
pub(super) fn same_digits(one: &str, other: &str) -> usize {
    let frame = |text: &str| {
        let exponent = text.find('e').unwrap_or(text.len());
        (text.find('.').unwrap_or(exponent), text[exponent..].to_owned())
    };
    if frame(one) != frame(other) {
        return 0;
    }
    one.bytes().zip(other.bytes()).take_while(|(one, other)| one == other).count()
}

fn ends_before_what_matters(trusted: &str) -> bool {
    let significant = trusted.trim_start_matches(['-', '0', '.']).replace('.', "").len();
    let places = trusted.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    significant < DIGITS_THAT_MATTER || places < PLACES_THAT_MATTER
}
