//! The `{{expressions}}` in a note, and the note with their values in their place.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use bcnb_engine::unstable::Kind;
use bcnb_engine::{Number, Value};
use pulldown_cmark::{Event, Options, Parser, Tag};

use super::display::{Accuracy, NumberStyle, Sign};

const OPEN: &str = "{{";
const CLOSE: &str = "}}";
/// A longer number would swamp its sentence, so only its size is given.
const MOST_DIGITS: u64 = 1_000;

/// With its verdict, unless verdicts are off.
pub(super) type NoteValue = (Value, Kind, Option<Accuracy>);

/// The values of a note's expressions.
#[derive(Clone, Debug, Default)]
pub struct NoteValues {
    /// `None` for an expression that failed.
    pub(super) values: HashMap<String, Option<NoteValue>>,
    pub(super) is_scale_automatic: bool,
    pub(super) is_stale: bool,
}

impl NoteValues {
    /// Whether a cell above has changed since they were worked out.
    pub fn is_stale(&self) -> bool {
        self.is_stale && self.values.values().any(Option::is_some)
    }

    /// The note's Markdown with each expression replaced by its value. One without a value reads
    /// as it was typed.
    pub fn fill<'a>(values: Option<&Self>, note: &'a str, mut style: NumberStyle) -> Cow<'a, str> {
        style.is_scale_automatic = values.is_some_and(|values| values.is_scale_automatic);
        let (mut filled, mut copied) = (String::new(), 0);
        for (place, expression) in expressions(note) {
            let value = values.and_then(|known| known.values.get(expression)?.as_ref());
            let text = value.and_then(|value| text_of(value, style));
            filled += &note[copied..place.start];
            push_literally(&mut filled, text.as_deref().unwrap_or(&note[place.clone()]));
            copied = place.end;
        }
        if copied == 0 { note.into() } else { (filled + &note[copied..]).into() }
    }
}

/// Each expression, with the place that it and its braces take. Braces in Markdown code or after a
/// backslash are plain text.
pub fn expressions(note: &str) -> Vec<(Range<usize>, &str)> {
    if !note.contains(OPEN) {
        return Vec::new();
    }
    let quoted: Vec<Range<usize>> = (Parser::new_ext(note, Options::empty()).into_offset_iter())
        .filter(|(event, _)| {
            matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock))
        })
        .map(|(_, place)| place)
        .collect();
    let is_quoted = |offset: usize| {
        let next = quoted.partition_point(|place| place.end <= offset);
        quoted.get(next).is_some_and(|place| place.contains(&offset))
            || note[..offset].ends_with('\\')
    };
    let (mut found, mut searched) = (Vec::new(), 0);
    for (close, _) in note.match_indices(CLOSE) {
        if let Some(open) = note[searched..close].rfind(OPEN).map(|open| searched + open) {
            let expression = note[open + OPEN.len()..close].trim();
            if !is_quoted(open) && !note[open..close].contains('\n') {
                found.push((open..close + CLOSE.len(), expression));
            }
        }
        searched = close + CLOSE.len();
    }
    found
}

fn text_of((value, kind, accuracy): &NoteValue, style: NumberStyle) -> Option<String> {
    match value {
        Value::Number(number) => Some(number_text(number, kind, accuracy.as_ref(), style)),
        Value::Text(text) => Some(String::from_utf8_lossy(text).replace(['\n', '\r'], " ")),
        _ => None,
    }
}

fn number_text(
    number: &Number,
    kind: &Kind,
    accuracy: Option<&Accuracy>,
    mut style: NumberStyle,
) -> String {
    let (mantissa, exponent) = number.approximate();
    if exponent.unsigned_abs().max(number.scale().into()) > MOST_DIGITS {
        let sign =
            if accuracy.is_none_or(Accuracy::is_proved) { Sign::Near } else { Sign::Unproved };
        return format!("{}{mantissa:.9}e{exponent}", sign.mark());
    }
    // As in print, a whole number of four digits is not grouped. It may be a year.
    style.digit_grouping &= number.scale() > 0 || exponent > 3 || !kind.is_plain();
    let shown = style.judged(number, kind, accuracy);
    let correction = shown.better().map(|value| format!(" (true value {value})"));
    format!("{}{shown}{}", shown.mark(), correction.unwrap_or_default())
}

/// Appends text so that Markdown takes none of it for markup.
fn push_literally(markdown: &mut String, text: &str) {
    for character in text.chars() {
        markdown.extend(character.is_ascii_punctuation().then_some('\\'));
        markdown.push(character);
    }
}
