//! What one cell consists of, row by row: its text, the live result or its state beside it, and all beneath.

use std::time::Duration;

use ratatui::text::{Line, Span};

use super::{chart, diagnostics, note, output};
use crate::notebook::{Cell, CellKind, CellView, Status};
use crate::tui::app::{App, Focus, SPINNER_STEP};
use crate::tui::input::action::{Action, Run};
use crate::tui::text;
use crate::tui::text::wrap::{Wrapped, spans_width, wrap_spans};

const SPINNER: [char; 10] = ['⠋', '⠙', '⠹', '⠸', '⠼', '⠴', '⠦', '⠧', '⠇', '⠏'];
/// On a wide screen, what stands beside a cell stays this near to it.
pub const ASIDE_EDGE: usize = 84;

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
    pub cell: &'a Cell,
    pub view: CellView<'a>,
    /// 1 for a cell with a title, else 0.
    pub title_rows: usize,
    /// No rows for a note that is rendered.
    pub source: Wrapped<'a>,
    /// The row and column in `source`, if this cell's text has the focus.
    pub cursor: Option<(usize, usize)>,
    /// At the right of the text's last row.
    pub aside: Vec<Span<'static>>,
    pub rows: Vec<Row>,
    is_answering: bool,
}

impl<'a> Layout<'a> {
    pub fn new(app: &'a App, index: usize, geometry: Geometry) -> Self {
        let cell = &app.notebook().cells()[index];
        let view = app.notebook().view(cell.id);
        let is_edited = cell.id == app.sheet.id() && matches!(app.focus, Focus::Text(_));
        let is_rendered = cell.kind == CellKind::Note && !is_edited;
        let source = if is_rendered {
            Wrapped { text: &cell.text, rows: Vec::new() }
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
        let question =
            self.rows.iter().position(|row| self.is_answering && matches!(row, Row::Question(_)));
        let row =
            question.map(|row| self.source.rows.len() + row).or(self.cursor.map(|(row, _)| row));
        row.map_or(0, |row| self.title_rows + row)
    }

    /// Where in the text that row starts, if it is a row of the text.
    pub fn offset_of_row(&self, row: usize) -> Option<usize> {
        self.source.rows.get(row.saturating_sub(self.title_rows)).map(|range| range.start)
    }

    /// Beside the text if there is room, else on a row of its own.
    fn add_aside(&mut self, app: &App, columns: usize) {
        let used =
            self.source.rows.last().map_or(0, |row| text::width(&self.cell.text[row.clone()]));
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
            self.rows.push(Row::Line([vec![gap.into()], aside].concat().into()));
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
                format!("stale, slow: {} runs it", app.keymap().route(Action::Run(Run::All))),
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
            diagnostics::lines(self.cell, view, app, geometry.columns).into_iter().map(Row::Line),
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
            Status::Halted => {
                Some(('◆', "halted".to_owned(), theme.keyword, "the run ends here".to_owned()))
            }
            Status::Unreached => Some((
                '◇',
                "not run".to_owned(),
                theme.muted,
                "a cell above ends the run".to_owned(),
            )),
            _ => None,
        };
        if let Some((sign, state, style, advice)) = ending {
            let spans =
                [Span::styled(state, style), Span::styled(format!("  {advice}"), theme.muted)];
            let lines = wrap_spans(
                &[Span::styled(format!("{sign} "), style)],
                &["  ".into()],
                &spans,
                geometry.columns,
            );
            self.rows.extend(lines.into_iter().map(Row::Line));
        }
        if view.status == Status::Asking {
            self.rows.push(Row::Question(Span::styled("? ", theme.running)));
        }
        for chart in view.charts {
            self.rows.extend(
                chart::lines(chart, view.status.is_stale(), geometry, theme)
                    .into_iter()
                    .map(Row::Line),
            );
        }
    }
}

fn seconds(elapsed: Duration) -> String {
    match elapsed.as_secs() {
        ..60 => format!("{:.1} s", elapsed.as_secs_f64()),
        seconds => format!("{} min {} s", seconds / 60, seconds % 60),
    }
}
