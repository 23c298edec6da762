//! The one rule for showing a number to a person, on the screen and in reports. What a cell prints,
//! and what is saved or copied, stays as bc wrote it.

mod doubt;
mod shown;

use std::borrow::Cow;

use bcnb_engine::Number;

pub use doubt::Doubt;
pub use shown::Shown;

use super::output::{Position, Printed};

/// The scale that the math library sets. Nobody asked for these places, so zeros that only fill
/// them are dropped. Any other number of places was typed, or set with `scale`.
const DEFAULT_SCALE: u32 = 20;

/// How numbers are shown. Start from [`Notebook::number_style`](super::Notebook::number_style).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NumberStyle {
    pub digit_grouping: bool,
    pub decimal_comma: bool,
}

impl NumberStyle {
    /// A number that a cell printed, with what the digit check found of it.
    pub fn printed<'a>(self, printed: Printed<'a>, doubt: Option<&Doubt>) -> Shown<'a> {
        let mut shown = self.show(printed.text.into(), printed);
        if let Some(doubt) = doubt {
            let better = Printed { text: &doubt.better, number: &doubt.value, ..printed };
            shown.compare_with(self.show(doubt.better.clone().into(), better), doubt.matters);
        }
        shown
    }

    /// A value that was not printed, such as a variable's, in base ten.
    pub fn value(self, number: &Number) -> Shown<'static> {
        let printed = Printed { index: 0, text: "", number, base: 10, position: Position::Alone };
        self.show(number.to_string().into(), printed)
    }

    /// `text` stands in for that of `printed`, so that it can be owned.
    fn show<'a>(self, text: Cow<'a, str>, printed: Printed<'_>) -> Shown<'a> {
        let Printed { number, base, position, .. } = printed;
        // Above base 16 a digit is a group of characters, and bases 0 and 1 are notations.
        if position == Position::Joined || !(2..=16).contains(&base) {
            return Shown::verbatim(text);
        }
        // Separators inside a line of text would upset what the program lined up.
        let digit_grouping = self.digit_grouping && position == Position::Alone;
        Shown::new(tidy(text, number), base, Self { digit_grouping, ..self })
    }
}

/// Drops the zeros that nobody asked for, and puts one before a bare point.
fn tidy<'a>(mut text: Cow<'a, str>, number: &Number) -> Cow<'a, str> {
    let start = usize::from(text.starts_with('-'));
    if text[start..].starts_with('.') {
        text.to_mut().insert(start, '0');
    }
    if number.scale() == DEFAULT_SCALE && text.contains('.') {
        let kept = text.trim_end_matches('0').trim_end_matches('.').len();
        text.to_mut().truncate(kept);
    }
    text
}
