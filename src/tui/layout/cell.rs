//! Lays out one cell: its title and text, the annotation beside the text, and the rows below.

use std::time::Duration;

use ratatui::text::Span;

use super::context::Context;
use super::row::{Geometry, Row};
use super::{assignments, chart, diagnostics, fixes, fold, note, output};
use crate::notebook::{Cell, CellKind, CellView, NoteValues, Status, WrittenBase};
use crate::tui::input::action::{Action, RunAction};
use crate::tui::state::Focus;
use crate::tui::text;
use crate::tui::text::wrap::{Wrapped, spans_width, wrap_spans};

/// How long each picture of the spinner is shown.
pub const SPINNER_STEP: Duration = Duration::from_millis(100);
const SPINNER: [char; 10] = ['⠋', '⠙', '⠹', '⠸', '⠼', '⠴', '⠦', '⠧', '⠇', '⠏'];
/// An annotation ends at this column if it can, so it stays near the text on a wide screen.
pub const ANNOTATION_EDGE: usize = 84;

pub struct CellLayout<'a> {
    pub cell: &'a Cell,
    pub view: CellView<'a>,
    /// 1 for a cell with a title, else 0.
    pub title_rows: usize,
    /// The cell's text. It has no rows if the cell is folded, or is a note that is shown rendered.
    pub source: Wrapped<'a>,
    /// The row and column in `source`, if this cell's text has the focus.
    pub cursor: Option<(usize, usize)>,
    /// The live result or a remark on the status, shown at the right of the text's last row.
    pub annotation: Vec<Span<'static>>,
    /// The values of assignments, each with the row of the text that it is beside.
    pub assigned: Vec<(usize, Span<'static>)>,
    pub rows: Vec<Row>,
    is_answering: bool,
}

impl<'a> CellLayout<'a> {
    pub fn new(context: Context<'a>, index: usize, geometry: Geometry) -> Self {
        let cell = &context.notebook().cells()[index];
        let view = context.notebook().view(cell.id);
        let fold = context.editor.fold(cell);
        let has_cursor = cell.id == context.editor.id()
            && matches!(context.focus, Focus::Text(_))
            && fold.is_none();
        let is_rendered = cell.kind == CellKind::Note && !has_cursor;
        let source = if is_rendered || fold.is_some() {
            Wrapped { text: &cell.text, rows: Vec::new() }
        } else {
            Wrapped::new(&cell.text, geometry.columns)
        };
        let mut layout = Self {
            cell,
            view,
            title_rows: usize::from(!cell.title.is_empty()),
            cursor: has_cursor.then(|| source.position(context.editor.buffer().cursor())),
            source,
            annotation: Vec::new(),
            assigned: Vec::new(),
            rows: Vec::new(),
            is_answering: view.status == Status::Asking
                && matches!(context.focus, Focus::Answer(_)),
        };
        if is_rendered {
            let values = context.notebook().note_values(cell.id);
            let mut lines = note::render(
                &NoteValues::fill(values, &cell.text, context.number_style()),
                geometry.columns,
                context.editor.dialect(),
                context.theme(),
            );
            if values.is_some_and(NoteValues::is_stale) {
                for span in lines.iter_mut().flat_map(|line| &mut line.spans) {
                    span.style = span.style.patch(context.theme().stale);
                }
            }
            layout.rows.extend(lines.into_iter().map(Row::Line));
        } else if cell.kind == CellKind::Code {
            if let Some(fold) = fold {
                layout.rows = fold::rows(fold, view, context, geometry.columns);
            }
            layout.add_annotation(context, geometry.columns);
            layout.add_assigned_values(context, geometry.columns);
            layout.add_results(context, geometry);
        }
        layout
    }

    /// The height includes the blank row that follows every cell.
    pub fn height(&self) -> usize {
        self.title_rows + self.source.rows.len() + self.rows.len() + 1
    }

    /// The row that must stay in view while this cell has the focus.
    pub fn cursor_row(&self) -> usize {
        let question =
            self.rows.iter().position(|row| self.is_answering && matches!(row, Row::ReadPrompt(_)));
        let row =
            question.map(|row| self.source.rows.len() + row).or(self.cursor.map(|(row, _)| row));
        row.map_or(0, |row| self.title_rows + row)
    }

    /// The offset in the text at which `row` starts. `None` for a row below the text.
    pub fn offset_of_row(&self, row: usize) -> Option<usize> {
        self.source.rows.get(row.saturating_sub(self.title_rows)).map(|range| range.start)
    }

    /// The width of the text's last row, or of the row that stands for a folded text.
    pub fn last_row_width(&self) -> usize {
        match (self.source.rows.last(), self.rows.first()) {
            (Some(row), _) => text::width(&self.cell.text[row.clone()]),
            (None, Some(Row::Folded(line))) => spans_width(&line.spans),
            (None, _) => 0,
        }
    }

    /// Puts the annotation beside the text if there is room, and else on a row of its own.
    fn add_annotation(&mut self, context: Context<'_>, columns: usize) {
        let used = self.last_row_width();
        let beside = columns.saturating_sub(used + 3);
        let room = if beside >= 14 {
            beside.min(ANNOTATION_EDGE.saturating_sub(used + 3).max(30))
        } else {
            columns
        };
        let annotation = match self
            .view
            .preview
            .filter(|preview| self.cursor.is_some() && !preview.is_empty())
        {
            Some(preview) => vec![output::preview(preview, room, context)],
            None => self.status_remark(context).into_iter().collect(),
        };
        if spans_width(&annotation) <= beside {
            self.annotation = annotation;
        } else if !annotation.is_empty() {
            let gap = " ".repeat(columns.saturating_sub(spans_width(&annotation)));
            self.rows.push(Row::Line([vec![gap.into()], annotation].concat().into()));
        }
    }

    fn add_assigned_values(&mut self, context: Context<'_>, columns: usize) {
        let taken = self.source.rows.len().checked_sub(1).filter(|_| !self.annotation.is_empty());
        let values =
            assignments::lay_out(self.view.assignments, &self.source, taken, context, columns);
        self.assigned = values.beside;
        self.rows.extend(values.under);
    }

    /// A word on why the results are not current, or how long a slow cell took.
    fn status_remark(&self, context: Context<'_>) -> Option<Span<'static>> {
        let theme = context.theme();
        let has_results = !self.view.output.is_empty() || !self.view.diagnostics.is_empty();
        Some(match self.view.status {
            Status::Edited if has_results => Span::styled("edited", theme.warning),
            Status::Edited if self.cursor.is_none() => Span::styled("not run", theme.warning),
            Status::Stale => Span::styled("stale", theme.warning),
            Status::Held => Span::styled(
                format!(
                    "stale, slow: {} runs it",
                    context.keymap().key_or_palette(Action::Run(RunAction::All))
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

    fn add_results(&mut self, context: Context<'_>, geometry: Geometry) {
        let (theme, view) = (context.theme(), self.view);
        if let Some(bc) = view.rewritten.filter(|_| self.cursor.is_some()) {
            self.rows.push(Row::Line(fixes::rewritten(bc, context, geometry.columns)));
        }
        self.rows.extend(output::rows(view, WrittenBase::of(&self.cell.text), context, geometry));
        self.rows.extend(
            diagnostics::lines(self.cell, view, context, geometry.columns)
                .into_iter()
                .map(Row::Line),
        );

        let key = |run: RunAction| context.keymap().key_or_palette(Action::Run(run));
        let ending = match view.status {
            // The spinner starts after a delay, so that it does not flash for a quick cell.
            Status::Running { since } if since.elapsed() >= SPINNER_STEP => {
                let turn = (since.elapsed().as_millis() / SPINNER_STEP.as_millis()) as usize
                    % SPINNER.len();
                Some((
                    SPINNER[turn],
                    format!("running {}", seconds(since.elapsed())),
                    theme.running,
                    format!("{} stops it", key(RunAction::Interrupt)),
                ))
            }
            Status::Interrupted => Some((
                '■',
                "interrupted".to_owned(),
                theme.warning,
                format!("no effect; {} runs it again", key(RunAction::Cell)),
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
            self.rows.push(Row::ReadPrompt(Span::styled("? ", theme.running)));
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
