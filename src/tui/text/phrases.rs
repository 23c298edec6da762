//! Short phrases that several parts of the screen use.

use std::time::SystemTime;

use crate::notebook::{NumberStyle, Shown};

/// "1 line", "1,200 lines".
pub fn count(amount: usize, noun: &str) -> String {
    let plural = if amount == 1 { "" } else { "s" };
    let grouped = NumberStyle { digit_grouping: true, ..NumberStyle::default() };
    format!("{} {noun}{plural}", Shown::new(amount.to_string().into(), 10, grouped))
}

/// "5 min ago".
pub fn age(time: SystemTime) -> String {
    match time.elapsed().unwrap_or_default().as_secs() / 60 {
        0 => "just now".to_owned(),
        minutes @ ..60 => format!("{minutes} min ago"),
        minutes @ ..1440 => format!("{} h ago", minutes / 60),
        minutes => {
            format!("{} ago", count(usize::try_from(minutes / 1440).unwrap_or(usize::MAX), "day"))
        }
    }
}

/// The start of `text` on one line, for a list.
pub fn one_line(text: &str) -> String {
    let start: String = text.chars().take(200).collect();
    start.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<&str>>().join(" ↵ ")
}
