//! Finding text in the notebook's cells and notes.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::Reply;
use crate::notebook::CellId;
use crate::tui::app::sheet::Sheet;
use crate::tui::input::action::{Action, Edit, Motion, Show};
use crate::tui::input::editor::Editor;
use crate::tui::text;
use crate::tui::view::Surface;

pub struct Find {
    query: Editor,
    /// The cell's index and the offset that the search started from.
    origin: (usize, usize),
    /// How many matches on from the first after `origin`.
    steps: isize,
    /// Which match is shown, from 1, of how many.
    progress: (usize, usize),
}

impl Find {
    pub fn new(sheet: &Sheet) -> Self {
        let editor = sheet.editor();
        let selected =
            editor.selected_text().filter(|text| !text.contains('\n')).unwrap_or_default();
        let mut query = Editor::new(selected);
        query.select(0..selected.len());
        let offset = editor.selection().map_or(editor.cursor(), |selection| selection.start);
        Self { query, origin: (sheet.index(), offset), steps: 0, progress: (0, 0) }
    }

    pub fn insert(&mut self, text: &str) {
        self.query.insert(text);
        self.steps = 0;
    }

    pub fn update(&mut self, action: Action, clipboard: &mut String) -> Reply {
        match action {
            Action::Accept | Action::Show(Show::Find) | Action::Edit(Edit::Move(Motion::Down)) => {
                self.steps += 1
            }
            Action::Edit(Edit::Move(Motion::Up)) => self.steps -= 1,
            Action::Edit(edit) if self.query.apply_to_field(edit, clipboard) => self.steps = 0,
            _ => {}
        }
        Reply::Stay
    }

    /// Case counts only if the query has a capital.
    pub fn matches_in(&self, text: &str) -> Vec<Range<usize>> {
        let query = self.query.text();
        let find = |text: &str| {
            text.match_indices(query).map(|(start, _)| start..start + query.len()).collect()
        };
        match query {
            "" => Vec::new(),
            _ if query.contains(char::is_uppercase) => find(text),
            _ => find(&text.to_ascii_lowercase()),
        }
    }

    /// Selects the current match.
    pub fn show_match(&mut self, sheet: &mut Sheet) {
        let mut matches: Vec<(usize, CellId, Range<usize>)> = Vec::new();
        for (index, cell) in sheet.notebook.cells().iter().enumerate() {
            matches.extend(
                self.matches_in(&cell.text).into_iter().map(|range| (index, cell.id, range)),
            );
        }
        let first =
            matches.partition_point(|(index, _, range)| (*index, range.start) < self.origin);
        let current =
            (first.cast_signed() + self.steps).checked_rem_euclid(matches.len().cast_signed());
        self.progress = (current.map_or(0, |current| current.unsigned_abs() + 1), matches.len());
        match current {
            Some(current) => {
                let (_, id, range) = matches.swap_remove(current.unsigned_abs());
                sheet.select(id);
                sheet.select_text(range);
            }
            None => sheet.place_cursor(sheet.editor().cursor()),
        }
    }

    pub fn draw(&self, surface: &mut Surface<'_>, area: Rect) {
        let theme = surface.theme;
        let progress = match self.progress {
            _ if self.query.text().is_empty() => Span::raw(""),
            (_, 0) => Span::styled(" no match ", theme.warning),
            (current, all) => Span::styled(format!(" {current} of {all} "), theme.muted),
        };
        let field = Rect {
            width: area.width.saturating_sub(text::paint::columns(progress.width())),
            ..area
        };
        surface.field(field, Span::styled(" Find ", theme.accent), &self.query);
        surface.line_at_right(area, Line::from(progress));
    }
}
