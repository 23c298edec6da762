//! Colours a cell's text by its tokens, with marks (selection, errors, matches) laid over them.

use std::ops::Range;

use bcnb_engine::Dialect;
use bcnb_engine::unstable::analysis::{Class, classes};
use ratatui::style::Style;
use ratatui::text::Span;

use crate::tui::settings::Theme;

/// A style for some bytes of a text.
pub type Mark = (Range<usize>, Style);

/// The marks of the tokens that touch `visible`, in order.
pub fn syntax(text: &str, visible: Range<usize>, dialect: Dialect, theme: &Theme) -> Vec<Mark> {
    let style = |class: Class| match class {
        Class::Keyword => theme.keyword,
        Class::Variable => Style::new(),
        Class::Function => theme.function,
        Class::Number => theme.number,
        Class::String => theme.string,
        Class::Comment => theme.comment,
        Class::Sign => theme.operator,
        Class::Invalid => theme.error,
    };
    classes(text, visible, dialect).into_iter().map(|(span, class)| (span, style(class))).collect()
}

/// Splits one row of `text` into spans wherever its style changes. Later marks override earlier ones.
pub fn spans<'a>(text: &'a str, row: Range<usize>, marks: &[Mark]) -> Vec<Span<'a>> {
    let marks: Vec<&Mark> =
        marks.iter().filter(|(range, _)| range.start < row.end && range.end > row.start).collect();
    let edges = marks
        .iter()
        .flat_map(|(range, _)| [range.start, range.end])
        .filter(|edge| row.contains(edge));
    let mut edges: Vec<usize> =
        edges.filter(|&edge| text.is_char_boundary(edge)).chain([row.start, row.end]).collect();
    edges.sort_unstable();
    edges.dedup();
    let piece = |pair: &[usize]| {
        let covering = marks.iter().filter(|(range, _)| range.contains(&pair[0]));
        Span::styled(
            &text[pair[0]..pair[1]],
            covering.fold(Style::new(), |style, (_, over)| style.patch(*over)),
        )
    };
    edges.windows(2).map(piece).collect()
}

/// Colours the whole of a short text.
pub fn snippet(text: &str, dialect: Dialect, theme: &Theme) -> Vec<Span<'static>> {
    let spans = spans(text, 0..text.len(), &syntax(text, 0..text.len(), dialect, theme));
    spans.into_iter().map(|span| Span::styled(span.content.into_owned(), span.style)).collect()
}
