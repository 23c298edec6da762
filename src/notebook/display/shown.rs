//! A number that is ready to be shown. Separators go in only as a part of it is asked for, so the
//! two ends of a million digits cost no more than a short number.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::NumberStyle;
use super::accuracy::{ends_before_what_matters, same_digits};

const LONGEST_EXPONENT: usize = "e-1000000000".len();

/// How a number as it is shown stands to its true value, with the worst last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    #[default]
    Equal,
    /// Rounded or cut.
    Near,
    Unproved,
    Off,
}

impl Sign {
    /// What goes before a number in running text, where an exact one has nothing.
    pub fn mark(self) -> &'static str {
        match self {
            Self::Equal => "",
            Self::Near => "≈",
            Self::Unproved => "?",
            Self::Off => "≠",
        }
    }

    pub fn relation(self) -> char {
        self.mark().chars().next().unwrap_or('=')
    }
}

/// `Display` writes the whole number, without its mark.
#[derive(Clone, Debug)]
pub struct Shown<'a> {
    /// The numeral, with a point and no separators. All ranges are of this text.
    text: Cow<'a, str>,
    /// A currency's sign, and a unit. Each goes with the digit that it is next to.
    pub(super) before: String,
    pub(super) after: String,
    /// The digits before the point.
    whole: Range<usize>,
    point: char,
    /// The number of digits in a group, and the separator.
    grouping: Option<(usize, char)>,
    pub sign: Sign,
    trusted: usize,
    true_value: Option<Box<Shown<'static>>>,
    /// Whether it is off in a digit that matters.
    is_far_off: bool,
}

impl<'a> Shown<'a> {
    /// Adds separators to `text`, a numeral in `base`, without rounding it.
    pub fn new(text: Cow<'a, str>, base: u32, style: NumberStyle) -> Self {
        let end = memchr::memchr2(b'.', b'e', text.as_bytes()).unwrap_or(text.len());
        let grouping = match base {
            // Groups are separated by spaces, since `1.234` means something else in the cell's
            // code.
            10 if style.decimal_comma => Some((3, ' ')),
            10 => Some((3, ',')),
            2 | 16 => Some((4, '_')),
            _ => None,
        };
        Self {
            whole: usize::from(text.starts_with('-'))..end,
            point: if style.decimal_comma { ',' } else { '.' },
            grouping: grouping.filter(|_| style.digit_grouping),
            before: String::new(),
            after: String::new(),
            sign: Sign::Equal,
            trusted: text.len(),
            true_value: None,
            is_far_off: false,
            text,
        }
    }

    /// Shows `text` exactly as it is.
    pub fn verbatim(text: Cow<'a, str>) -> Self {
        Self::new(text, 10, NumberStyle::default())
    }

    /// Marks the digits that differ in `true_value`.
    pub(super) fn compare_with(&mut self, mut true_value: Shown<'static>, does_all_matter: bool) {
        self.sign = Sign::Near;
        if (&self.text, &self.before) != (&true_value.text, &true_value.before) {
            (self.sign, true_value.sign) = (Sign::Off, Sign::Equal);
            self.trusted = same_digits(&self.text, &true_value.text);
            self.is_far_off =
                does_all_matter || ends_before_what_matters(&self.text[..self.trusted]);
            self.true_value = Some(Box::new(true_value));
        }
    }

    /// Whether it has no currency or unit.
    pub fn is_bare(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    pub fn mark(&self) -> &'static str {
        self.sign.mark()
    }

    pub fn relation(&self) -> char {
        self.sign.relation()
    }

    /// All of the number, for [`part`](Self::part).
    pub fn range(&self) -> Range<usize> {
        0..self.text.len()
    }

    /// The offset of the first digit that is off. All later digits are too.
    pub fn trusted(&self) -> usize {
        self.trusted
    }

    /// Its true value, if it is off.
    pub fn true_value(&self) -> Option<&Shown<'static>> {
        self.true_value.as_deref()
    }

    /// Its true value, if it is off in a digit that matters.
    pub fn better(&self) -> Option<&Shown<'static>> {
        self.true_value().filter(|_| self.is_far_off)
    }

    /// The power of ten at the end, such as `e-7`, or nothing.
    pub fn exponent(&self) -> &str {
        let tail = self.text.get(self.text.len().saturating_sub(LONGEST_EXPONENT)..).unwrap_or("");
        tail.find('e').map_or("", |start| &tail[start..])
    }

    pub fn digit_count(&self) -> usize {
        self.text.len() - self.whole.start - usize::from(self.whole.end < self.text.len())
    }

    /// The columns that the number takes.
    pub fn width(&self) -> usize {
        self.width_before_point() + self.text.len() - self.whole.end + self.after.width()
    }

    /// The columns of the sign and the whole part, by which a column of numbers is aligned.
    pub fn width_before_point(&self) -> usize {
        let separators = |(size, _)| self.whole.len().saturating_sub(1) / size;
        self.before.width() + self.whole.end + self.grouping.map_or(0, separators)
    }

    /// A part of [`range`](Self::range), with its separators.
    pub fn part(&self, range: Range<usize>) -> String {
        let mut part = String::new();
        for (offset, digit) in range.clone().zip(self.text.get(range).unwrap_or_default().chars()) {
            part.extend((offset == 0).then_some(&*self.before));
            if let Some((size, separator)) = self.grouping
                && (self.whole.start + 1..self.whole.end).contains(&offset)
                && (self.whole.end - offset).is_multiple_of(size)
            {
                part.push(separator);
            }
            part.push(if digit == '.' { self.point } else { digit });
            part.extend((offset + 1 == self.text.len()).then_some(&*self.after));
        }
        part
    }
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.part(self.range()))
    }
}
