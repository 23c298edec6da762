//! Finding text in the notebook's cells and notes.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::reply::Reply;
use crate::notebook::CellId;
use crate::tui::input::action::{Action, Edit, Motion, ShowAction};
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::state::Editor;
use crate::tui::surface::Surface;
use crate::tui::text;

pub struct Find {
    query: TextBuffer,
    /// Where the search started: the index of a cell, and an offset in its text.
    origin: (usize, usize),
    /// The current match, counted from the first one after `origin`. Negative goes backwards.
    steps: isize,
    /// The number of the current match, from 1, and the total.
    progress: (usize, usize),
}

impl Find {
    pub fn new(editor: &Editor) -> Self {
        let buffer = editor.buffer();
        let selected =
            buffer.selected_text().filter(|text| !text.contains('\n')).unwrap_or_default();
        let query = TextBuffer::selected(selected);
        let offset = buffer.selection().map_or(buffer.cursor(), |selection| selection.start);
        Self { query, origin: (editor.index(), offset), steps: 0, progress: (0, 0) }
    }

    pub fn insert(&mut self, text: &str) {
        self.query.insert(text);
        self.steps = 0;
    }

    pub fn update(&mut self, action: Action, clipboard: &mut String) -> Reply {
        match action {
            Action::Accept
            | Action::Show(ShowAction::Find)
            | Action::Edit(Edit::Move(Motion::Down)) => self.steps += 1,
            Action::Edit(Edit::Move(Motion::Up)) => self.steps -= 1,
            Action::Edit(edit) if self.query.apply_to_field(edit, clipboard) => self.steps = 0,
            _ => {}
        }
        Reply::Stay
    }

    /// The search ignores case unless the query has a capital letter.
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
    pub fn show_match(&mut self, editor: &mut Editor) {
        let mut matches: Vec<(usize, CellId, Range<usize>)> = Vec::new();
        for (index, cell) in editor.notebook().cells().iter().enumerate() {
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
                editor.select(id);
                editor.select_text(range);
            }
            None => editor.clear_selection(),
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
