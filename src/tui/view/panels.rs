//! The column of panels: Variables, Functions and History.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::notebook::{HistoryEntry, sparkline};
use crate::tui::app::App;
use crate::tui::code::signature::Signature;
use crate::tui::state::{Panel, PanelItem};
use crate::tui::surface::{ClickTarget, Surface, first_visible};
use crate::tui::text::number;
use crate::tui::text::{self, count, paint};

pub fn draw(surface: &mut Surface<'_>, area: Rect, app: &App) {
    if area.width < 8 {
        return;
    }
    let mut column = area;
    if area.x > 0 {
        area.rows().for_each(|row| surface.line(row, Line::styled("│", surface.theme.border)));
        column = paint::indented(area, 1);
    }
    let focused = app.focus().panel();
    let lists = Panel::ALL.map(|panel| app.panels().items(panel, app.editor()));
    let gap = usize::from(area.height >= 15);
    let rows = usize::from(area.height).saturating_sub(Panel::ALL.len() + 2 * gap);
    let wanted = std::array::from_fn(|index| {
        let has_rule = first_earlier_run(app, Panel::ALL[index]).is_some();
        lists[index].len().max(1) + usize::from(has_rule)
    });
    let heights = share_rows(rows, wanted, focused);

    for ((panel, items), height) in Panel::ALL.into_iter().zip(&lists).zip(heights) {
        let section = Rect { height: paint::columns(height + 1).min(column.height), ..column };
        let chosen = (focused == Some(panel))
            .then(|| app.panels().chosen_row().min(items.len().saturating_sub(1)));
        List::new(app, panel, items, chosen).draw(surface, section);
        column = paint::below(column, height + 1 + gap);
    }
}

/// Gives rows to the panels in turn, until each has what it wants. The focused one gets more per turn.
fn share_rows(mut rows: usize, wanted: [usize; 3], focused: Option<Panel>) -> [usize; 3] {
    let mut heights = [0; 3];
    while rows > 0 && heights != wanted {
        for ((panel, height), wanted) in Panel::ALL.into_iter().zip(&mut heights).zip(wanted) {
            let turn = if focused == Some(panel) {
                5
            } else {
                1 + usize::from(panel == Panel::Variables && *height > 0)
            };
            let dealt = turn.min(wanted - *height).min(rows);
            *height += dealt;
            rows -= dealt;
        }
    }
    heights
}

struct List<'a> {
    app: &'a App,
    panel: Panel,
    items: &'a [PanelItem<'a>],
    chosen: Option<usize>,
    /// The rows of the variables and arrays that the nearest code cell changed.
    changed: Vec<usize>,
}

impl<'a> List<'a> {
    fn new(app: &'a App, panel: Panel, items: &'a [PanelItem<'a>], chosen: Option<usize>) -> Self {
        let changed = if panel == Panel::Variables { changed_rows(app, items) } else { Vec::new() };
        Self { app, panel, items, chosen, changed }
    }

    fn draw(&self, surface: &mut Surface<'_>, area: Rect) {
        let theme = surface.theme;
        let (heading, list) = (paint::row(area.inner(Margin::new(1, 0)), 0), paint::below(area, 1));
        let rule = first_earlier_run(self.app, self.panel).filter(|_| list.height > 1);
        let page = usize::from(list.height) - usize::from(rule.is_some());
        let first = first_visible(
            self.chosen.or(self.changed.first().copied()).unwrap_or(0),
            self.items.len(),
            page,
        );

        let title = self.panel.title();
        surface.line(
            heading,
            Line::styled(title, if self.chosen.is_some() { theme.accent } else { theme.heading }),
        );
        surface.line_at_right(heading, Line::styled(self.remark(page), theme.muted));
        surface.add_target(area, ClickTarget::PanelRow(self.panel, first));
        if self.items.is_empty() {
            surface.line(paint::indented(list, 2), Line::styled("none yet", theme.muted));
        }
        let visible = &self.items[first..(first + page).min(self.items.len())];
        let label_columns =
            visible.iter().map(label_width).max().unwrap_or(0).min(usize::from(area.width) * 2 / 5);
        let mut rows = list.rows();
        for (index, item) in (first..).zip(visible) {
            if rule.is_some_and(|rule| rule.max(first) == index) {
                let row = rows.next().unwrap_or_default().inner(Margin::new(1, 0));
                let label = format!(" {:─<1$}", "earlier ", usize::from(row.width));
                surface.line(row, Line::styled(label, theme.border));
            }
            let row = rows.next().unwrap_or_default();
            let inside = row.inner(Margin::new(1, 0));
            let is_changed = self.changed.contains(&index);
            let name_style = if is_changed { theme.changed } else { Style::new() };
            surface.line(inside, Line::styled(if is_changed { "•" } else { "" }, theme.changed));
            let columns = usize::from(inside.width).saturating_sub(1);
            surface.line(
                paint::indented(inside, 1),
                self.row(item, name_style, label_columns, columns).into(),
            );
            surface.add_target(row, ClickTarget::PanelRow(self.panel, index));
            if self.chosen == Some(index) {
                surface.mark_chosen(inside);
            }
        }
    }

    /// The text beside the heading: the cell that the values come from, or a count of rows.
    fn remark(&self, page: usize) -> String {
        let (editor, notebook) = (self.app.editor(), self.app.notebook());
        match self.chosen {
            Some(chosen) if self.items.len() > page => {
                format!("{}/{}", chosen + 1, self.items.len())
            }
            _ if self.panel == Panel::Variables && !self.items.is_empty() => {
                let source = notebook.source_of_state(editor.id());
                source.map(|cell| format!("after {}", editor.number(cell))).unwrap_or_default()
            }
            _ if self.items.len() > page && self.panel != Panel::History => {
                format!("+{}", self.items.len() - page)
            }
            _ => String::new(),
        }
    }

    fn row(
        &self,
        item: &PanelItem<'_>,
        name_style: Style,
        label_columns: usize,
        columns: usize,
    ) -> Vec<Span<'static>> {
        let (theme, notebook) = (self.app.theme(), self.app.notebook());
        let label = |label: &str, style: Style| {
            let label = text::cut(label, label_columns);
            Span::styled(
                format!("{label}{:1$}", "", label_columns + 2 - text::width(&label)),
                style,
            )
        };
        let room = columns.saturating_sub(label_columns + 2);
        let function = |indent: &str, function: Signature| {
            let label = text::cut(&format!("{indent}{}", function.label()), columns);
            let room = columns.saturating_sub(text::width(&label) + 2);
            let summary =
                if room >= 8 { text::cut(&function.summary, room) } else { String::new() };
            vec![label.into(), Span::styled(format!("  {summary}"), theme.muted)]
        };
        match item {
            PanelItem::Variable(name, value) => {
                let (verdicts, style) =
                    (notebook.verdicts_after(self.app.editor().id()), self.app.number_style());
                let value = number::brief_value(
                    value,
                    |it| verdicts.variable(name, it, style),
                    room,
                    style,
                );
                let gap = " ".repeat(room.saturating_sub(text::width(&value)));
                vec![label(name, name_style), gap.into(), value.into()]
            }
            PanelItem::Array(name, array) => {
                let size =
                    if room >= 20 { count(array.len(), "item") } else { array.len().to_string() };
                let line = sparkline(*array, room.saturating_sub(size.len() + 1));
                vec![
                    label(&format!("{name}[]"), name_style),
                    Span::styled(size + " ", theme.muted),
                    Span::styled(line, theme.chart),
                ]
            }
            PanelItem::Function(own) => function("", own.signature(notebook)),
            PanelItem::Loaded(loaded) => function("", Signature::of_own(loaded.clone(), notebook)),
            PanelItem::LibraryFunction(built_in) => {
                function(" ", Signature::of_library(built_in, notebook))
            }
            PanelItem::Library => vec![Span::styled(
                if self.app.panels().is_library_open() { "▾ library" } else { "▸ library" },
                theme.muted,
            )],
            PanelItem::Run(run) => self.run(run, columns),
        }
    }

    /// The input, and at the right what came of it. If both do not fit, each has half of the room.
    fn run(&self, run: &HistoryEntry, columns: usize) -> Vec<Span<'static>> {
        let (theme, input) = (self.app.theme(), text::run::input(run));
        let room = columns.saturating_sub(text::width(&input) + 2).max(columns / 2);
        let outcome = text::run::outcome(run, room, self.app.number_style());
        let left = columns.saturating_sub(text::width(&outcome));
        let input = text::cut(&input, left.saturating_sub(if outcome.is_empty() { 0 } else { 2 }));
        let gap = " ".repeat(left.saturating_sub(text::width(&input)));
        vec![
            Span::styled(input + &gap, theme.muted),
            Span::styled(outcome, if run.error.is_some() { theme.error } else { Style::new() }),
        ]
    }
}

/// The row of the first run of an earlier launch, above which the History panel draws a rule.
fn first_earlier_run(app: &App, panel: Panel) -> Option<usize> {
    let history = app.panels().history();
    let own = history.of_this_launch().len();
    (panel == Panel::History && own < history.entries().len()).then_some(own)
}

fn label_width(item: &PanelItem<'_>) -> usize {
    match item {
        PanelItem::Variable(name, _) => name.len(),
        PanelItem::Array(name, _) => name.len() + 2,
        _ => 0,
    }
}

/// Both snapshots list their names in the same order, so one pass compares them.
fn changed_rows(app: &App, items: &[PanelItem<'_>]) -> Vec<usize> {
    let before = app.notebook().state_before(app.editor().nearest_code_cell().id);
    let mut variables = before.variables().into_iter().peekable();
    let mut arrays = before.arrays().into_iter().peekable();
    let mut is_changed = |item: &PanelItem<'_>| match item {
        PanelItem::Variable(name, now) => {
            variables.next_if(|(old, _)| old == name).is_none_or(|(_, old)| old != *now)
        }
        PanelItem::Array(name, now) => {
            arrays.next_if(|(old, _)| old == name).is_none_or(|(_, old)| old != *now)
        }
        _ => false,
    };
    (0..items.len()).filter(|&row| is_changed(&items[row])).collect()
}
