//! One cell: its number, its text with the live result or its state beside it, and all that goes beneath.

use std::ops::Range;
use std::time::Duration;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{Surface, Target, chart, diagnostics, note, output};
use crate::notebook::{Cell, CellKind, CellView, Status};
use crate::tui::app::{App, Focus, SPINNER_STEP};
use crate::tui::code::highlight::{self, Mark};
use crate::tui::code::structure::matching_brackets;
use crate::tui::dialog::Dialog;
use crate::tui::input::action::{Action, Run};
use crate::tui::text::wrap::{Wrapped, spans_width, wrap_spans};
use crate::tui::text::{self, paint};

const SPINNER: [char; 10] = ['⠋', '⠙', '⠹', '⠸', '⠼', '⠴', '⠦', '⠧', '⠇', '⠏'];
/// On a wide screen, what stands beside a cell stays this near to it.
const ASIDE_EDGE: usize = 84;

/// The room that every cell gets.
#[derive(Clone, Copy)]
pub struct Geometry {
    /// For the bar and the number.
    pub gutter: usize,
    pub columns: usize,
    /// A longer output is folded.
    pub output_rows: usize,
    pub chart_rows: usize,
}

/// A row beneath a cell's text.
pub enum Row {
    Line(Line<'static>),
    /// Says that there is more; a click inspects it.
    Fold(Line<'static>),
    /// Where the answer to `read()` is typed, after this prompt.
    Question(Span<'static>),
}

pub struct Layout<'a> {
    cell: &'a Cell,
    view: CellView<'a>,
    /// 1 for a cell with a title, else 0.
    title_rows: usize,
    /// No rows for a note that is rendered.
    source: Wrapped<'a>,
    /// The row and column in `source`, if this cell's text has the focus.
    cursor: Option<(usize, usize)>,
    /// At the right of the text's last row.
    aside: Vec<Span<'static>>,
    rows: Vec<Row>,
    is_answering: bool,
}

impl<'a> Layout<'a> {
    pub fn new(app: &'a App, index: usize, geometry: Geometry) -> Self {
        let cell = &app.notebook().cells()[index];
        let view = app.notebook().view(cell.id);
        let is_edited = cell.id == app.sheet.id() && matches!(app.focus, Focus::Text(_));
        let is_rendered = cell.kind == CellKind::Note && !is_edited;
        let source = if is_rendered {
            Wrapped {
                text: &cell.text,
                rows: Vec::new(),
            }
        } else {
            Wrapped::new(&cell.text, geometry.columns)
        };
        let mut layout = Self {
            cell,
            view,
            title_rows: usize::from(!cell.title.is_empty()),
            cursor: is_edited.then(|| source.position(app.sheet.editor().cursor())),
            source,
            aside: Vec::new(),
            rows: Vec::new(),
            is_answering: view.status == Status::Asking && matches!(app.focus, Focus::Answer(_)),
        };
        if is_rendered {
            let lines = note::render(
                &cell.text,
                geometry.columns,
                app.sheet.dialect(),
                &app.preferences.theme,
            );
            layout.rows.extend(lines.into_iter().map(Row::Line));
        } else if cell.kind == CellKind::Code {
            layout.add_aside(app, geometry.columns);
            layout.add_results(app, geometry);
        }
        layout
    }

    /// With the blank row that follows every cell.
    pub fn height(&self) -> usize {
        self.title_rows + self.source.rows.len() + self.rows.len() + 1
    }

    /// The row that must stay in view while this cell has the focus.
    pub fn cursor_row(&self) -> usize {
        let question = self
            .rows
            .iter()
            .position(|row| self.is_answering && matches!(row, Row::Question(_)));
        let row = question
            .map(|row| self.source.rows.len() + row)
            .or(self.cursor.map(|(row, _)| row));
        row.map_or(0, |row| self.title_rows + row)
    }

    /// Where in the text that row starts, if it is a row of the text.
    pub fn offset_of_row(&self, row: usize) -> Option<usize> {
        self.source
            .rows
            .get(row.saturating_sub(self.title_rows))
            .map(|range| range.start)
    }

    /// Beside the text if there is room, else on a row of its own.
    fn add_aside(&mut self, app: &App, columns: usize) {
        let used = self
            .source
            .rows
            .last()
            .map_or(0, |row| text::width(&self.cell.text[row.clone()]));
        let beside = columns.saturating_sub(used + 3);
        let room = if beside >= 14 {
            beside.min(ASIDE_EDGE.saturating_sub(used + 3).max(30))
        } else {
            columns
        };
        let aside = match self
            .view
            .preview
            .filter(|preview| self.cursor.is_some() && !preview.is_empty())
        {
            Some(preview) => vec![output::preview(preview, room, app)],
            None => self.state(app).into_iter().collect(),
        };
        if spans_width(&aside) <= beside {
            self.aside = aside;
        } else if !aside.is_empty() {
            let gap = " ".repeat(columns.saturating_sub(spans_width(&aside)));
            self.rows
                .push(Row::Line([vec![gap.into()], aside].concat().into()));
        }
    }

    fn state(&self, app: &App) -> Option<Span<'static>> {
        let theme = &app.preferences.theme;
        let has_results = !self.view.output.is_empty() || !self.view.diagnostics.is_empty();
        Some(match self.view.status {
            Status::Edited if has_results => Span::styled("edited", theme.warning),
            Status::Edited if self.cursor.is_none() => Span::styled("not run", theme.warning),
            Status::Stale => Span::styled("stale", theme.warning),
            Status::Held => Span::styled(
                format!(
                    "stale, slow: {} runs it",
                    app.keymap().route(Action::Run(Run::All))
                ),
                theme.warning,
            ),
            Status::Queued => Span::styled("waiting", theme.muted),
            Status::Done | Status::Failed => Span::styled(
                seconds(self.view.elapsed.filter(|elapsed| elapsed.as_secs() >= 1)?),
                theme.muted,
            ),
            _ => return None,
        })
    }

    fn add_results(&mut self, app: &App, geometry: Geometry) {
        let (theme, view) = (&app.preferences.theme, self.view);
        self.rows.extend(output::rows(view, app, geometry));
        self.rows.extend(
            diagnostics::lines(self.cell, view, app, geometry.columns)
                .into_iter()
                .map(Row::Line),
        );

        let key = |run: Run| app.keymap().route(Action::Run(run));
        let ending = match view.status {
            // A quick cell is over before a spinner could be read.
            Status::Running { since } if since.elapsed() >= SPINNER_STEP => {
                let turn = (since.elapsed().as_millis() / SPINNER_STEP.as_millis()) as usize
                    % SPINNER.len();
                Some((
                    SPINNER[turn],
                    format!("running {}", seconds(since.elapsed())),
                    theme.running,
                    format!("{} stops it", key(Run::Interrupt)),
                ))
            }
            Status::Interrupted => Some((
                '■',
                "interrupted".to_owned(),
                theme.warning,
                format!("no effect; {} runs it again", key(Run::Cell)),
            )),
            Status::Halted => Some((
                '◆',
                "halted".to_owned(),
                theme.keyword,
                "the run ends here".to_owned(),
            )),
            Status::Unreached => Some((
                '◇',
                "not run".to_owned(),
                theme.muted,
                "a cell above ends the run".to_owned(),
            )),
            _ => None,
        };
        if let Some((sign, state, style, advice)) = ending {
            let spans = [
                Span::styled(state, style),
                Span::styled(format!("  {advice}"), theme.muted),
            ];
            let lines = wrap_spans(
                &[Span::styled(format!("{sign} "), style)],
                &["  ".into()],
                &spans,
                geometry.columns,
            );
            self.rows.extend(lines.into_iter().map(Row::Line));
        }
        if view.status == Status::Asking {
            self.rows
                .push(Row::Question(Span::styled("? ", theme.running)));
        }
        for chart in view.charts {
            self.rows.extend(
                chart::lines(chart, view.status.is_stale(), geometry, theme)
                    .into_iter()
                    .map(Row::Line),
            );
        }
    }

    /// The colours of the text's `visible` part, in the order in which they lie over each other.
    fn marks(&self, app: &App, visible: Range<usize>) -> Vec<Mark> {
        let (theme, text, editor) = (&app.preferences.theme, &*self.cell.text, app.sheet.editor());
        let mut marks = Vec::new();
        if self.cell.kind == CellKind::Code {
            marks = highlight::syntax(text, visible.clone(), app.sheet.dialect(), theme);
            marks.extend(diagnostics::underlines(self.cell, self.view, theme));
            let brackets = self
                .cursor
                .and_then(|_| matching_brackets(text, editor.cursor(), app.sheet.dialect()));
            marks.extend(
                brackets
                    .into_iter()
                    .flatten()
                    .map(|offset| (offset..offset + 1, theme.bracket)),
            );
        }
        if let Some(Dialog::Find(find)) = &app.dialog {
            let matches = find.matches_in(&text[visible.clone()]).into_iter();
            let matches =
                matches.map(|found| found.start + visible.start..found.end + visible.start);
            let others = matches.filter(|found| {
                self.cursor.is_none() || editor.selection().as_ref() != Some(found)
            });
            marks.extend(others.map(|found| (found, theme.found)));
        }
        marks.extend(
            self.cursor
                .and_then(|_| editor.selection())
                .map(|selection| (selection, theme.selection)),
        );
        marks
    }
}

fn seconds(elapsed: Duration) -> String {
    match elapsed.as_secs() {
        ..60 => format!("{:.1} s", elapsed.as_secs_f64()),
        seconds => format!("{} min {} s", seconds / 60, seconds % 60),
    }
}

/// Draws the cell from `first_row` on, as far as `area` goes.
pub fn draw(
    surface: &mut Surface<'_>,
    area: Rect,
    app: &App,
    layout: &Layout<'_>,
    first_row: usize,
    geometry: Geometry,
) {
    let (theme, id) = (surface.theme, layout.cell.id);
    let shown = first_row..(layout.height() - 1).min(first_row + usize::from(area.height));
    let source = &layout.source.rows;
    let source_row = |row: usize| {
        source.get(
            row.saturating_sub(layout.title_rows)
                .min(source.len().saturating_sub(1)),
        )
    };
    let marks = match (source_row(shown.start), source_row(shown.end)) {
        (Some(first), Some(last)) => layout.marks(app, first.start..last.end),
        _ => Vec::new(),
    };

    for (index, row) in shown.zip(area.rows()) {
        surface.target(row, Target::Cell(id));
        draw_gutter(surface, row, app, layout, index, geometry);
        let row = paint::indented(row, geometry.gutter);
        let Some(index) = index.checked_sub(layout.title_rows) else {
            surface.line(
                row,
                Line::styled(
                    text::cut(&layout.cell.title, geometry.columns),
                    theme.comment,
                ),
            );
            continue;
        };
        let Some(range) = source.get(index) else {
            draw_row(
                surface,
                row,
                app,
                layout,
                &layout.rows[index - source.len()],
            );
            continue;
        };
        surface.line(
            row,
            highlight::spans(layout.source.text, range.clone(), &marks).into(),
        );
        surface.target(row, Target::Source(id, range.clone()));
        if let Some((_, column)) = layout.cursor.filter(|&(cursor_row, _)| cursor_row == index) {
            surface.place_cursor(row, column);
        }
        if index + 1 == source.len() {
            let needed =
                text::width(&layout.source.text[range.clone()]) + 3 + spans_width(&layout.aside);
            let width = paint::columns(geometry.columns.min(needed.max(ASIDE_EDGE))).min(row.width);
            surface.line_at_right(Rect { width, ..row }, layout.aside.clone().into());
        }
    }
}

fn draw_gutter(
    surface: &mut Surface<'_>,
    row: Rect,
    app: &App,
    layout: &Layout<'_>,
    index: usize,
    geometry: Geometry,
) {
    let (theme, is_selected) = (surface.theme, layout.cell.id == app.sheet.id());
    if is_selected {
        let style = if matches!(app.focus, Focus::Text(_) | Focus::Cells) {
            theme.accent
        } else {
            theme.muted
        };
        surface.line(row, Line::styled("▌", style));
    }
    if index == layout.title_rows && layout.cell.kind == CellKind::Code {
        let style = match layout.view.status {
            Status::Failed => theme.error,
            Status::Running { .. } | Status::Asking => theme.running,
            _ if is_selected => theme.accent,
            _ => theme.muted,
        };
        let number = format!(
            "{:1$}",
            app.sheet.number(layout.cell.id),
            geometry.gutter - 2
        );
        surface.line(paint::indented(row, 1), Line::styled(number, style));
    } else if index
        .checked_sub(layout.title_rows)
        .is_some_and(|row| layout.source.continues(row))
    {
        surface.line(
            paint::indented(row, geometry.gutter - 2),
            Line::styled("↪", theme.border),
        );
    }
    if is_selected && index == layout.title_rows && matches!(app.focus, Focus::Cells) {
        let gutter = Rect {
            width: paint::columns(geometry.gutter - 1).min(row.width),
            ..row
        };
        surface
            .buffer
            .set_style(paint::indented(gutter, 1), theme.chosen);
    }
}

fn draw_row(surface: &mut Surface<'_>, area: Rect, app: &App, layout: &Layout<'_>, row: &Row) {
    match (row, &app.focus) {
        (Row::Line(line), _) => paint::line(surface.buffer, area, line),
        (Row::Fold(line), _) => {
            paint::line(surface.buffer, area, line);
            surface.target(area, Target::Fold(layout.cell.id));
        }
        (Row::Question(prompt), Focus::Answer(answer)) => {
            surface.field(area, prompt.clone(), answer)
        }
        (Row::Question(prompt), _) => {
            let advice = Span::styled("waits for input: Enter here answers", surface.theme.muted);
            surface.line(area, Line::from(vec![prompt.clone(), advice]));
        }
    }
}
