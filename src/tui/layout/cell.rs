//! Lays out one cell: its title and text, the results beside the text, and the rows below.

use std::time::Duration;

use ratatui::text::Span;

use super::context::Context;
use super::margin::{Entry, Margin};
use super::row::{Geometry, Row};
use super::{chart, diagnostics, fixes, fold, note, output};
use crate::notebook::{Cell, CellKind, CellView, NoteValues, Status};
use crate::tui::input::action::{Action, RunAction};
use crate::tui::state::Focus;
use crate::tui::text;
use crate::tui::text::wrap::{Wrapped, spans_width, wrap_spans};

/// How long each picture of the spinner is shown.
pub const SPINNER_STEP: Duration = Duration::from_millis(100);
const SPINNER: [char; 10] = ['⠋', '⠙', '⠹', '⠸', '⠼', '⠴', '⠦', '⠧', '⠇', '⠏'];
/// A live result or an assigned value is shortened to stay beside its text, but not to less than this.
const LEAST_COLUMNS: usize = 14;
/// More results than this are listed under the text, where they fold.
const MOST_RESULTS: usize = 200;

pub struct CellLayout<'a> {
    pub cell: &'a Cell,
    pub view: CellView<'a>,
    /// 1 for a cell with a title, else 0.
    pub title_rows: usize,
    /// The cell's text. It has no rows if the cell is folded, or is a note that is shown rendered.
    pub source: Wrapped<'a>,
    /// The row and column in `source`, if this cell's text has the focus.
    pub cursor: Option<(usize, usize)>,
    pub margin: Margin,
    pub rows: Vec<Row>,
    /// Whether a blank row follows.
    pub is_spaced: bool,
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
            margin: Margin::new(geometry.columns),
            is_spaced: is_block(cell)
                || context
                    .notebook()
                    .cells()
                    .get(index + 1)
                    .is_none_or(|next| is_block(next) || next.kind == CellKind::Note),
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
            layout.is_spaced |= lines.len() != 1;
            layout.rows.extend(lines.into_iter().map(Row::Line));
        } else if cell.kind == CellKind::Code {
            if let Some(fold) = fold {
                layout.rows = fold::rows(fold, view, context, geometry.columns);
            }
            layout.add_results(context, geometry);
            layout.add_ending(context, geometry);
        }
        layout
    }

    /// With the blank row, if one follows.
    pub fn height(&self) -> usize {
        self.title_rows + self.source.rows.len() + self.rows.len() + usize::from(self.is_spaced)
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

    /// The width of a row of the text, or of the row that stands for a folded text.
    pub fn row_width(&self, row: usize) -> usize {
        match (self.source.rows.get(row), self.rows.first()) {
            (Some(row), _) => text::width(&self.cell.text[row.clone()]),
            (None, Some(Row::Folded(line))) => spans_width(&line.spans),
            (None, _) => 0,
        }
    }

    /// The row of the text in which a statement ends.
    fn row_of(&self, end: usize) -> usize {
        self.source.rows.partition_point(|row| row.end < end).min(self.last_row())
    }

    fn last_row(&self) -> usize {
        self.source.rows.len().saturating_sub(1)
    }

    /// The room for a value that can be shortened: beside its row, or else on a row of its own.
    fn room_for_value(&self, row: usize, columns: usize) -> usize {
        Some(self.margin.room(row, self.row_width(row)))
            .filter(|&room| room >= LEAST_COLUMNS)
            .unwrap_or(columns)
    }

    fn add_results(&mut self, context: Context<'_>, geometry: Geometry) {
        let (view, columns, last) = (self.view, geometry.columns, self.last_row());
        let preview = view.preview.filter(|preview| self.cursor.is_some() && !preview.is_empty());
        let results = self.results_by_row(context, columns);
        let printed = match results {
            Some(_) => Vec::new(),
            None => output::rows(view, context, geometry),
        };
        // The live result takes the place of the last run's.
        if let Some(preview) = preview {
            let entry = output::preview(preview, view, self.room_for_value(last, columns), context);
            self.margin.add(last, self.row_width(last), vec![entry]);
        }
        for (row, entries) in results.into_iter().flatten() {
            let mut is_beside = true;
            for entry in entries.into_iter().filter(|_| preview.is_none() || row != last) {
                // A remark follows its number down.
                is_beside &= spans_width(&entry) <= self.margin.room(row, self.row_width(row));
                match is_beside {
                    true => self.margin.add(row, self.row_width(row), entry),
                    false => self.margin.add_under(entry),
                }
            }
        }
        self.add_assigned_values(context, columns);
        if let Some(remark) = self.status_remark(context).filter(|_| preview.is_none()) {
            self.margin.add(last, self.row_width(last), vec![remark]);
        }
        self.rows.append(&mut self.margin.under);
        let shows_bc = self.cell.id == context.editor.id() || context.preferences.config().show_bc;
        if let Some(bc) = view.bc.filter(|_| shows_bc) {
            self.rows.extend(
                fixes::bc(bc, &self.cell.text, context, columns).into_iter().map(Row::Line),
            );
        }
        self.is_spaced |= printed.len() > 1 || !view.charts.is_empty();
        self.rows.extend(printed);
        let messages = diagnostics::lines(self.cell, view, context, columns);
        let offer = view.offer.map(|offer| fixes::offer(offer, self.cell.id, context, columns));
        self.rows.extend(messages.into_iter().chain(offer).map(Row::Line));
    }

    /// The output as entries for the column, each with the row that printed it. `None` unless it is
    /// all numbers, each from a row of its own, with room for all but the last beside their rows.
    fn results_by_row(
        &self,
        context: Context<'_>,
        columns: usize,
    ) -> Option<Vec<(usize, Vec<Entry>)>> {
        let (view, last) = (self.view, self.last_row());
        let lines = view.output.line_count();
        (lines <= (last + 1).min(MOST_RESULTS) && view.answers.is_empty()).then_some(())?;
        let mut results: Vec<(usize, Vec<Entry>)> = Vec::new();
        for line in 0..lines {
            let (end, entries) = output::result(view, line, context, columns)?;
            // The file's results have no places, and those of an edited text no longer fit it.
            let row = end.map(|end| self.row_of(end)).filter(|_| view.status != Status::Edited);
            let row = row.or((lines == 1).then_some(last))?;
            let fits = spans_width(&entries[0]) <= self.margin.room(row, self.row_width(row));
            let follows = results.last().is_none_or(|(above, _)| *above < row);
            (follows && (lines == 1 || fits && entries.len() <= 2)).then_some(())?;
            results.push((row, entries));
        }
        Some(results)
    }

    /// A value has its variable's name wherever it could be taken for that of something else.
    fn add_assigned_values(&mut self, context: Context<'_>, columns: usize) {
        let assignments = if self.source.rows.is_empty() { &[] } else { self.view.assignments };
        let rows: Vec<(usize, usize)> =
            assignments.iter().map(|assigned| self.row_of(assigned.end)).zip(0..).collect();
        for group in rows.chunk_by(|(row, _), (other, _)| row == other) {
            let (row, used) = (group[0].0, self.row_width(group[0].0));
            let is_alone = group.len() == 1 && self.margin.beside(row).is_empty();
            let entry = |index: usize, name: &str, room: usize| {
                output::assigned(name, self.view, index, room, context)
            };
            let name = |index: usize| &self.cell.text[assignments[index].name.clone()];
            let plain = entry(group[0].1, "", self.room_for_value(row, columns));
            let fits = |entry: &[Span<'_>]| spans_width(entry) <= self.margin.room(row, used);
            if is_alone && (fits(&plain) || !is_block(self.cell) && self.view.output.is_empty()) {
                self.margin.add(row, used, plain);
                continue;
            }
            let named = group.iter().map(|&(_, it)| entry(it, name(it), 2 * LEAST_COLUMNS));
            let named: Vec<Entry> = named.collect();
            let together = named.join(&Span::raw("  "));
            if fits(&together) {
                self.margin.add(row, used, together);
            } else {
                named.into_iter().for_each(|entry| self.margin.add_under(entry));
            }
        }
    }

    fn follows_stale_cell(&self, context: Context<'_>) -> bool {
        let notebook = context.notebook();
        let above = notebook.index_of(self.cell.id).and_then(|index| index.checked_sub(1));
        above.is_some_and(|above| notebook.view(notebook.cells()[above].id).status == Status::Stale)
    }

    /// A word on why the results are not current, or how long a slow cell took.
    fn status_remark(&self, context: Context<'_>) -> Option<Span<'static>> {
        let theme = context.theme();
        let has_results = !self.view.output.is_empty() || !self.view.diagnostics.is_empty();
        Some(match self.view.status {
            Status::Edited if has_results => Span::styled("edited", theme.warning),
            Status::Edited if self.cursor.is_none() => Span::styled("not run", theme.warning),
            // The word is said once for a run of them. Each result has its `~`.
            Status::Stale if self.follows_stale_cell(context) => return None,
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

    /// What follows the results: how the run stands, a question from `read()`, and the charts.
    fn add_ending(&mut self, context: Context<'_>, geometry: Geometry) {
        let (theme, view) = (context.theme(), self.view);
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
        if let Some(interruption) = view.interruption {
            let calls = diagnostics::calls(interruption, context, geometry.columns);
            self.rows.extend(calls.into_iter().map(Row::Line));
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

/// Blank rows set such a cell apart. Cells of one line follow each other closely.
fn is_block(cell: &Cell) -> bool {
    !cell.title.is_empty() || cell.text.contains('\n')
}

fn seconds(elapsed: Duration) -> String {
    match elapsed.as_secs() {
        ..60 => format!("{:.1} s", elapsed.as_secs_f64()),
        seconds => format!("{} min {} s", seconds / 60, seconds % 60),
    }
}
