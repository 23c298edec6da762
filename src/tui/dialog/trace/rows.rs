//! The row of each step in a trace. The turns of a loop are the rows of a table.

use std::ops::Range;

use bcnb_engine::Value;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::Tracer;
use crate::notebook::trace::{Node, What};
use crate::tui::settings::Theme;
use crate::tui::text::{self, count};

/// The room for one value. A table drops columns sooner than go under the least.
const LEAST_COLUMNS: usize = 9;
const MOST_COLUMNS: usize = 24;
const DEEPEST_INDENT: usize = 8;
const DIGITS: &str = "digits";

/// The steps that are in view, which decide the widths of each table.
pub struct Page<'a> {
    pub tracer: &'a Tracer,
    pub steps: &'a [usize],
    pub columns: usize,
    pub theme: &'a Theme,
}

impl Page<'_> {
    pub fn row(&self, step: usize) -> Line<'static> {
        let (steps, theme) = (self.tracer.trace.steps(), self.theme);
        let Node { what, depth, parent, .. } = &steps.nodes()[step];
        let sign = match what {
            _ if steps.end(step) == step + 1 => "  ",
            What::Loop { .. } if self.tracer.is_open(step) => "  ",
            _ if self.tracer.is_open(step) => "▾ ",
            _ => "▸ ",
        };
        // A deep recursion would leave no room, so its depth is given as a number.
        let indent = match *depth {
            ..=DEEPEST_INDENT => " ".repeat(2 * depth),
            _ => format!("{depth:>0$} ", 2 * DEEPEST_INDENT - 1),
        };
        let room = self.columns.saturating_sub(indent.len() + 2);
        let muted = |text: String| Span::styled(text, theme.muted);
        let value = |value: &Value| Span::styled(self.brief(value, MOST_COLUMNS), theme.result);
        let mut spans = vec![muted(indent + sign)];
        match what {
            What::Assign(assigned) => {
                spans.extend([
                    assigned.name.clone().into(),
                    muted(" = ".into()),
                    value(&assigned.value),
                ]);
                spans.extend(
                    assigned
                        .proved
                        .map(|it| muted(format!("  {} proved", count(it as usize, "digit")))),
                );
            }
            What::Return(result) => {
                spans.push(Span::styled("return ", theme.keyword));
                spans.extend(result.as_ref().map(value));
            }
            What::Call { function, locals, parameters, result } => {
                let argument = |(name, value): &(String, Option<Value>)| {
                    value.as_ref().map_or(name.clone(), |it| self.brief(it, MOST_COLUMNS / 2))
                };
                let arguments: Vec<String> =
                    locals.iter().take(*parameters).map(argument).collect();
                let arguments = format!("({})", arguments.join(", "));
                spans.extend([Span::styled(function.clone(), theme.function), arguments.into()]);
                spans.extend(result.iter().flat_map(|result| [muted(" = ".into()), value(result)]));
            }
            What::Loop { turns, .. } if !self.tracer.is_open(step) => {
                spans.push(muted(count(*turns, "turn")))
            }
            What::Loop { .. } => spans.extend(self.table_row(step, None, room)),
            What::Turn { .. } => {
                spans.extend(self.table_row(parent.unwrap_or(step), Some(step), room))
            }
        }
        spans.into()
    }

    fn brief(&self, value: &Value, columns: usize) -> String {
        self.tracer.brief(value, columns)
    }

    /// The row of a turn, or with none the headings: the turn's number, the variables, and the
    /// fewest digits that are proved among them, if any value is not exact.
    fn table_row(&self, of_loop: usize, turn: Option<usize>, room: usize) -> Vec<Span<'static>> {
        let (steps, theme) = (self.tracer.trace.steps(), self.theme);
        let What::Loop { columns: names, turns, .. } = &steps.nodes()[of_loop].what else {
            return Vec::new();
        };
        let in_view =
            || self.steps.iter().copied().filter(|&it| steps.nodes()[it].parent == Some(of_loop));
        let proved =
            |turn: usize| (0..names.len()).filter_map(|it| steps.in_column(turn, it)?.proved).min();
        let has_digits = in_view().any(|turn| proved(turn).is_some());
        let margin = turns.to_string().len().max("turn".len());
        let room = room.saturating_sub(margin + if has_digits { DIGITS.len() + 2 } else { 0 });

        let chosen = self.tracer.chosen_column().filter(|(it, _)| *it == of_loop).map(|(_, it)| it);
        let field = |turn: usize, column: usize, most: usize| {
            steps.in_column(turn, column).map(|it| self.brief(&it.value, most)).unwrap_or_default()
        };
        let width = |column: usize, most: usize| {
            let fields = in_view().map(|turn| text::width(&field(turn, column, most)));
            fields.fold(names[column].len().min(most), usize::max) + 2
        };
        let total =
            |shown: Range<usize>, most: usize| shown.map(|it| width(it, most)).sum::<usize>();
        let mut shown = 0..names.len().min(room / 3);
        if let Some(chosen) = chosen.filter(|chosen| !shown.contains(chosen)) {
            shown = chosen + 1 - shown.len()..chosen + 1;
        }
        while shown.len() > 1 && total(shown.clone(), LEAST_COLUMNS) > room {
            _ = if chosen == Some(shown.end - 1) { shown.next() } else { shown.next_back() };
        }
        let mut widest = (LEAST_COLUMNS..=MOST_COLUMNS).rev().step_by(3);
        let most = widest.find(|&most| total(shown.clone(), most) <= room).unwrap_or(LEAST_COLUMNS);

        let label = match turn.map(|turn| &steps.nodes()[turn].what) {
            Some(What::Turn { number, .. }) => number.to_string(),
            _ => "turn".to_owned(),
        };
        let mut spans = vec![Span::styled(format!("{label:>margin$}"), theme.muted)];
        for column in shown.clone() {
            let (text, style) = match turn {
                Some(turn) => (field(turn, column, most), Style::new()),
                None if chosen == Some(column) => (text::cut(&names[column], most), theme.accent),
                None => (text::cut(&names[column], most), theme.heading),
            };
            spans.push(Span::styled(format!("{text:>0$}", width(column, most)), style));
        }
        if has_digits {
            let digits =
                turn.map(|turn| proved(turn).map_or("exact".to_owned(), |it| it.to_string()));
            let style = if turn.and_then(proved) == Some(0) { theme.warning } else { theme.muted };
            spans.push(Span::styled(format!("{:>8}", digits.as_deref().unwrap_or(DIGITS)), style));
        }
        if let (None, hidden @ 1..) = (turn, names.len() - shown.len()) {
            spans.push(Span::styled(format!(" +{hidden}"), theme.muted));
        }
        spans
    }
}
