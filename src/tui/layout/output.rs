//! Lays out a cell's output: groups digits, marks those that are off, and folds what is too long.

use std::collections::HashMap;
use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::context::Context;
use super::margin::Entry;
use super::row::{Geometry, Row};
use super::table::FittedTable;
use crate::notebook::{CellView, Output, Piece, Position, Printed, Shown, Sign, Table};
use crate::tui::input::action::{Action, ResultAction};
use crate::tui::settings::Theme;
use crate::tui::text::glyph::{expand_tabs, offset_at};
use crate::tui::text::number;
use crate::tui::text::wrap::{spans_width, wrap_spans};
use crate::tui::text::{self, count};

/// A number or a line that would take more rows than this is folded.
const MOST_ROWS_OF_A_LINE: usize = 4;

pub fn rows(view: CellView<'_>, context: Context<'_>, geometry: Geometry) -> Vec<Row> {
    let printer = Printer { view, context, theme: context.theme(), columns: geometry.columns };
    let (output, most) = (view.output, geometry.output_rows);
    let lines = output.line_count();
    // Only the lines that may be shown are measured for a table, however many there are.
    let head_end = lines.min(most / 2 + 2);
    let ends = (0..head_end).chain(head_end.max(lines.saturating_sub(head_end))..lines);
    let mut tables = printer.tables(&ends.collect::<Vec<usize>>());
    let mut line = |index: usize| {
        let mut rows = tables.remove(&index).unwrap_or_else(|| printer.line(index));
        rows.extend(printer.answers(index + 1));
        rows
    };

    // The head and the tail get half of the rows each, however the lines wrap.
    let mut head: Vec<Row> = printer.answers(0).collect();
    let mut tail: Vec<Vec<Row>> = Vec::new();
    let (mut hidden, mut tail_rows) = (0..lines, 0);
    while !hidden.is_empty() && (head.len() + tail_rows < most || hidden.len() == 1) {
        if head.len() < tail_rows + 1 && !tail.is_empty() || lines == 1 {
            head.extend(line(hidden.start));
            hidden.start += 1;
        } else {
            hidden.end -= 1;
            tail.push(line(hidden.end));
            tail_rows += tail.last().map_or(0, Vec::len);
        }
    }
    if !hidden.is_empty() {
        head.push(printer.fold_row(&format!("… {}", count(hidden.len(), "more line"))));
    }
    head.extend(tail.into_iter().rev().flatten());
    if output.dropped() > 0 {
        let dropped = count(usize::try_from(output.dropped()).unwrap_or(usize::MAX), "more byte");
        head.push(Row::Line(Line::styled(format!("… {dropped} not kept"), printer.theme.warning)));
    }
    head
}

/// For a line of output that is one number and fits a row: where the expression that printed it
/// ends, and the number followed by the remarks on it.
pub fn result(
    view: CellView<'_>,
    line: usize,
    context: Context<'_>,
    columns: usize,
) -> Option<(Option<usize>, Vec<Entry>)> {
    let printer = Printer { view, context, theme: context.theme(), columns };
    let printed = printer.lone_number(line).filter(|_| view.output.dropped() == 0)?;
    let shown = Some(printer.shown(printed)).filter(|shown| shown.width() + 2 <= columns)?;
    let mut number = vec![printer.sign(Some(shown.sign))];
    number.extend(printer.digits(&shown, shown.range(), printer.theme.result));
    let entries = std::iter::once(number).chain(printer.remarks(printed, &shown));
    Some((printed.expression.end, entries.collect()))
}

/// The value of the assignment with this index, after `name` if that is not empty, in at most `columns`.
pub fn assigned(
    name: &str,
    view: CellView<'_>,
    index: usize,
    columns: usize,
    context: Context<'_>,
) -> Entry {
    let (value, style) = (&view.assignments[index].value, context.number_style());
    let brief =
        number::brief_number(value, view.assigned(index, style), columns.saturating_sub(2), style);
    let ((sign, digits), theme) = (number::relation(&brief), context.theme());
    let printer = Printer { view, context, theme, columns };
    let style = printer.style(if sign == Sign::Off { theme.doubt } else { theme.result });
    vec![
        Span::styled(format!("{name} ").trim_start().to_owned(), theme.muted),
        printer.sign(Some(sign)),
        Span::styled(digits.to_owned(), style),
    ]
}

fn sign_span(sign: Sign, theme: &Theme) -> Span<'static> {
    Span::styled(
        format!("{} ", sign.relation()),
        if sign > Sign::Near { theme.warning } else { theme.muted },
    )
}

/// The live result, in at most `columns`.
pub fn preview(
    output: &Output,
    view: CellView<'_>,
    columns: usize,
    context: Context<'_>,
) -> Span<'static> {
    let mut shown = String::new();
    for piece in output.pieces(output.line_count().saturating_sub(1)) {
        let room = columns.saturating_sub(text::width(&shown));
        shown += &match piece {
            Piece::Text(text) => text::cut(text, room),
            Piece::Number(mut printed) => {
                // Nothing is lined up with a live result, so `x = 1,000` can be grouped too.
                if printed.position == Position::InText {
                    printed.position = Position::Alone;
                }
                number::brief(&view.shown_live(printed, context.number_style()), room)
            }
        };
    }
    Span::styled(text::cut(&shown, columns), context.theme().preview)
}

struct Printer<'a> {
    view: CellView<'a>,
    context: Context<'a>,
    theme: &'a Theme,
    columns: usize,
}

impl<'a> Printer<'a> {
    /// The rows of an output line that is not part of a table.
    fn line(&self, index: usize) -> Vec<Row> {
        self.lone_number(index).map_or_else(|| self.mixed_line(index), |it| self.number_line(it))
    }

    /// The number that is all of this output line.
    fn lone_number(&self, index: usize) -> Option<Printed<'a>> {
        let mut pieces = self.view.output.pieces(index);
        match (pieces.next(), pieces.next()) {
            (Some(Piece::Number(number)), None) => Some(number),
            _ => None,
        }
    }

    /// The rows of each of these lines that is part of a table.
    fn tables(&self, lines: &[usize]) -> HashMap<usize, Vec<Row>> {
        let (output, mut rows) = (self.view.output, HashMap::new());
        for lines in lines.split(|&line| !Table::takes(output.line(line))) {
            let table = Table::of_lines(output, lines, |printed| self.shown(printed));
            let room = self.columns.saturating_sub(2);
            let Some(table) = table.and_then(|table| FittedTable::new(table, room)) else {
                continue;
            };
            for (row, &line) in lines.iter().enumerate() {
                let mut shown = self.table_row(&table, row);
                if row + 1 == lines.len() && table.hidden_columns > 0 {
                    let hidden = count(table.hidden_columns, "more column");
                    shown.push(self.fold_row(&format!("… {hidden}")));
                }
                rows.insert(line, shown);
            }
        }
        rows
    }

    fn table_row(&self, table: &FittedTable, row: usize) -> Vec<Row> {
        let (fields, mut spans) =
            (table.fields(row), table.row(row, self.view.status.is_stale(), self.theme));
        if let Some(better) = fields.iter().rev().find_map(|field| field.better.clone()) {
            self.add_if_room(&mut spans, &self.sentence(better));
        }
        self.wrapped(
            fields.iter().map(|field| field.sign).max().filter(|&sign| sign != Sign::Equal),
            &spans,
        )
    }

    fn answers(&self, after_lines: usize) -> impl Iterator<Item = Row> {
        let answers =
            self.view.answers.iter().filter(move |answer| answer.after_lines == after_lines);
        answers.map(|answer| {
            let text = Span::styled(
                text::cut(&answer.text, self.columns.saturating_sub(2)),
                self.style(Style::new()),
            );
            Row::Line(vec![Span::styled("? ", self.theme.muted), text].into())
        })
    }

    /// Returns `fresh`, or the stale style if the output is from an earlier run.
    fn style(&self, fresh: Style) -> Style {
        if self.view.status.is_stale() { self.theme.stale } else { fresh }
    }

    /// The sign before a row, or the mark of output from an earlier run.
    fn sign(&self, fresh: Option<Sign>) -> Span<'static> {
        match fresh {
            _ if self.view.status.is_stale() => Span::styled("~ ", self.theme.warning),
            Some(sign) => sign_span(sign, self.theme),
            None => "  ".into(),
        }
    }

    fn wrapped(&self, sign: Option<Sign>, spans: &[Span<'_>]) -> Vec<Row> {
        wrap_spans(&[self.sign(sign)], &["  ".into()], spans, self.columns)
            .into_iter()
            .map(Row::Line)
            .collect()
    }

    fn fold_row(&self, what: &str) -> Row {
        let key = self.context.keymap().key_or_palette(Action::Result(ResultAction::Inspect));
        let advice = format!("{what} · {key} shows all");
        Row::Fold(Line::styled(
            if text::width(&advice) <= self.columns { advice } else { what.to_owned() },
            self.theme.muted,
        ))
    }

    fn shown<'n>(&self, printed: Printed<'n>) -> Shown<'n> {
        self.view.shown(printed, self.context.number_style())
    }

    /// Splits `range` of the number into a span of trusted digits and a span of doubtful ones.
    fn digits(&self, number: &Shown<'_>, range: Range<usize>, style: Style) -> [Span<'static>; 2] {
        let trusted = number.trusted().clamp(range.start, range.end);
        [
            Span::styled(number.part(range.start..trusted), self.style(style)),
            Span::styled(number.part(trusted..range.end), self.theme.doubt),
        ]
    }

    /// The rows of a number that was printed on a line of its own.
    fn number_line(&self, printed: Printed<'_>) -> Vec<Row> {
        let shown = self.shown(printed);
        let room = self.columns.saturating_sub(2);
        let part = |range: Range<usize>| self.digits(&shown, range, self.theme.result).to_vec();
        let is_folded = shown.width() > room * MOST_ROWS_OF_A_LINE;
        let mut spans = if is_folded {
            let (head, tail) = number::fold(&shown, room.min(96));
            [part(head), vec![Span::styled("…", self.theme.muted)], part(tail)].concat()
        } else {
            part(shown.range())
        };

        // Each remark goes on the number's last row if it fits, and else under it.
        let mut under = Vec::new();
        for remark in self.remarks(printed, &shown) {
            let used = (spans_width(&spans).max(1) - 1) % room.max(1) + 1;
            if used + 2 + spans_width(&remark) <= room {
                spans.push("  ".into());
                spans.extend(remark);
            } else {
                under.extend(self.wrapped(None, &remark));
            }
        }
        let mut rows = self.wrapped(Some(shown.sign), &spans);
        rows.extend(under);
        rows.extend(
            is_folded.then(|| self.fold_row(&format!("  {}", count(shown.digit_count(), "digit")))),
        );
        rows
    }

    /// The number in another form, and its true value if it is off.
    fn remarks(&self, printed: Printed<'_>, shown: &Shown<'_>) -> Vec<Entry> {
        let magnitude = self.view.magnitude(printed, self.context.number_style());
        let other_form = magnitude.map(|magnitude| match printed.expression.kind.is_plain() {
            true => format!("{} {magnitude}", magnitude.relation()),
            false => format!("{}{magnitude}", magnitude.mark()),
        });
        let other_form = other_form.map(|text| vec![Span::styled(text, self.theme.muted)]);
        other_form.into_iter().chain(self.better_value(shown)).collect()
    }

    fn better_value(&self, number: &Shown<'_>) -> Option<Vec<Span<'static>>> {
        let value = number::brief(number.better()?, self.columns.saturating_sub(22).max(16));
        Some(self.sentence(value))
    }

    fn sentence(&self, better_value: String) -> Vec<Span<'static>> {
        vec![Span::styled("true value ", self.theme.warning), better_value.into()]
    }

    /// Adds a true value to a line. With several lines of output, it is dropped rather than wrapped.
    fn add_if_room(&self, spans: &mut Vec<Span<'static>>, sentence: &[Span<'static>]) {
        let fits = spans_width(spans) + 4 + spans_width(sentence) <= self.columns;
        if !sentence.is_empty() && (fits || self.view.output.line_count() == 1) {
            spans.push("  ".into());
            spans.extend_from_slice(sentence);
        }
    }

    /// The rows of any other line. It has the worst sign of its numbers.
    fn mixed_line(&self, index: usize) -> Vec<Row> {
        let mut room = self.columns.saturating_sub(2) * MOST_ROWS_OF_A_LINE;
        let (mut spans, mut column, mut better) = (Vec::new(), 0, Vec::new());
        let (mut is_cut, mut sign) = (false, Sign::Equal);
        for piece in self.view.output.pieces(index) {
            let added = match piece {
                Piece::Text(text) => {
                    let fitting = offset_at(text, room);
                    is_cut = fitting < text.len();
                    let text = expand_tabs(&text[..fitting], column);
                    vec![Span::styled(text, self.style(Style::new()))]
                }
                Piece::Number(printed) => {
                    let shown = self.shown(printed);
                    is_cut = shown.range().end > room;
                    sign = sign.max(shown.sign);
                    better = self.better_value(&shown).unwrap_or(better);
                    self.digits(&shown, 0..shown.range().end.min(room), Style::new()).to_vec()
                }
            };
            column += spans_width(&added);
            room = room.saturating_sub(spans_width(&added));
            spans.extend(added);
            if is_cut {
                break;
            }
        }
        self.add_if_room(&mut spans, &better);
        let mut rows = self.wrapped(Some(sign).filter(|&sign| sign != Sign::Equal), &spans);
        rows.extend(is_cut.then(|| {
            self.fold_row(&format!(
                "  … {} in this line",
                count(self.view.output.line(index).len(), "byte")
            ))
        }));
        rows
    }
}
