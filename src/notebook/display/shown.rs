//! A number that is ready to be shown. Separators go in only as a part of it is asked for, so the
//! two ends of a million digits cost no more than a short number.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::NumberStyle;
use super::correction::same_digits;

const LONGEST_EXPONENT: usize = "e-1000000000".len();

/// `Display` writes the whole number, without the mark of a rounded one.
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
    pub(super) is_rounded: bool,
    trusted: usize,
    better: Option<Box<Shown<'static>>>,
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
            is_rounded: false,
            trusted: text.len(),
            better: None,
            text,
        }
    }

    /// Shows `text` exactly as it is.
    pub fn verbatim(text: Cow<'a, str>) -> Self {
        Self::new(text, 10, NumberStyle::default())
    }

    /// Marks as doubtful the digits that differ in `better`.
    pub(super) fn compare_with(&mut self, mut better: Shown<'static>, is_worth_saying: bool) {
        if self.text != better.text {
            // The sentence has its own `≈`.
            better.is_rounded = false;
            self.trusted = same_digits(&self.text, &better.text);
            self.better = is_worth_saying.then(|| Box::new(better));
        }
    }

    /// Whether digits other than zeros were dropped. Such a number must be marked, with `≈`.
    pub fn is_rounded(&self) -> bool {
        self.is_rounded
    }

    /// `≈` if the number is rounded, and else nothing.
    pub fn mark(&self) -> &'static str {
        if self.is_rounded { "≈" } else { "" }
    }

    /// `≈` if the number is rounded, and else `=`.
    pub fn relation(&self) -> char {
        if self.is_rounded { '≈' } else { '=' }
    }

    /// All of the number, for [`part`](Self::part).
    pub fn range(&self) -> Range<usize> {
        0..self.text.len()
    }

    /// The offset of the first digit that the digit check doubts. All later digits are doubtful
    /// too.
    pub fn trusted(&self) -> usize {
        self.trusted
    }

    /// The digit check's value, if it differs in a digit that matters.
    pub fn better(&self) -> Option<&Shown<'static>> {
        self.better.as_deref()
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
