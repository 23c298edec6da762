//! The bar that finds text in the notebook's cells and notes, and replaces it.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::reply::{Choice, Reply};
use crate::tui::code::search::{Match, Search};
use crate::tui::input::action::{Action, Direction, Edit, Motion, ShowAction};
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::state::Editor;
use crate::tui::surface::Surface;
use crate::tui::text::paint;

pub struct Find {
    query: TextBuffer,
    /// `None` until the user asks to replace.
    replacement: Option<TextBuffer>,
    field: Field,
    direction: Direction,
    /// Where the search started: the index of a cell, and an offset in its text.
    origin: (usize, usize),
    /// How many matches the user has moved on by. Negative goes backwards.
    steps: isize,
    current: Option<Match>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Query,
    Replacement,
}

impl Find {
    pub fn new(editor: &Editor) -> Self {
        let buffer = editor.buffer();
        let selected =
            buffer.selected_text().filter(|text| !text.contains('\n')).unwrap_or_default();
        let offset = buffer.selection().map_or(buffer.cursor(), |selection| selection.start);
        Self {
            query: TextBuffer::selected(selected),
            replacement: None,
            field: Field::Query,
            direction: Direction::Forward,
            origin: (editor.index(), offset),
            steps: 0,
            current: None,
        }
    }

    /// A search that does not start with a match at the cursor, as vi's `/` and `?` do not.
    pub fn beyond_cursor(editor: &Editor, direction: Direction) -> Self {
        let offset = editor.buffer().cursor() + usize::from(direction == Direction::Forward);
        Self { direction, origin: (editor.index(), offset), ..Self::new(editor) }
    }

    pub fn with_replacement(self) -> Self {
        Self { replacement: Some(TextBuffer::default()), ..self }
    }

    pub fn search(&self) -> Search {
        Search::for_text(self.query.text())
    }

    pub fn direction(&self) -> Direction {
        self.direction
    }

    pub fn is_replacing(&self) -> bool {
        self.replacement.is_some()
    }

    pub fn is_in_replacement(&self) -> bool {
        self.field == Field::Replacement
    }

    pub fn rows(&self) -> usize {
        1 + usize::from(self.is_replacing())
    }

    pub fn insert(&mut self, text: &str) {
        self.edit_field(|field| field.insert(text));
    }

    pub fn update(&mut self, action: Action, clipboard: &mut String) -> Reply {
        match (action, self.field) {
            (Action::Accept, Field::Replacement) => {
                return self.replace_current().unwrap_or(Reply::Stay);
            }
            (Action::Edit(Edit::NewLine), Field::Replacement) => {
                return self.replace_all().unwrap_or(Reply::Stay);
            }
            (Action::Complete | Action::Edit(Edit::Dedent), Field::Replacement) => {
                self.field = Field::Query
            }
            (Action::Accept, Field::Query) if self.is_replacing() => {
                self.field = Field::Replacement
            }
            (Action::Complete | Action::Show(ShowAction::Replace), _) => {
                self.replacement.get_or_insert_default();
                self.field = Field::Replacement;
            }
            (
                Action::Accept
                | Action::Show(ShowAction::Find)
                | Action::Edit(Edit::Move(Motion::Down)),
                _,
            ) => self.steps += 1,
            (Action::Edit(Edit::Move(Motion::Up)), _) => self.steps -= 1,
            (Action::Edit(edit), _) => self.edit_field(|field| {
                field.apply_to_field(edit, clipboard);
            }),
            _ => {}
        }
        Reply::Stay
    }

    fn edit_field(&mut self, edit: impl FnOnce(&mut TextBuffer)) {
        let query = self.query.text().to_owned();
        match (&mut self.replacement, self.field) {
            (Some(replacement), Field::Replacement) => edit(replacement),
            _ => edit(&mut self.query),
        }
        if self.query.text() != query {
            self.steps = 0;
        }
    }

    /// This is an edit like typing over the selected match, so a half-replaced program does not run.
    fn replace_current(&mut self) -> Option<Reply> {
        let (current, text) = (self.current.as_ref()?, self.replacement.as_ref()?.text());
        // The search goes on after the new text, which may itself hold a match.
        self.origin = (current.index, current.range.start + text.len());
        (self.steps, self.direction) = (0, Direction::Forward);
        Some(Reply::Apply(Choice::Insert(text.to_owned())))
    }

    fn replace_all(&self) -> Option<Reply> {
        let text = self.current.as_ref().and(self.replacement.as_ref())?.text();
        Some(Reply::Choose(Choice::ReplaceAll(self.search(), text.to_owned())))
    }

    /// Selects the current match.
    pub fn show_match(&mut self, editor: &mut Editor) {
        let steps = self.steps - isize::from(self.direction == Direction::Backward);
        self.current = self.search().nth_from(self.origin, steps, editor.notebook());
        match &self.current {
            Some(current) => {
                editor.select(current.cell);
                editor.select_text(current.range.clone());
            }
            None => editor.clear_selection(),
        }
    }

    pub fn draw(&self, surface: &mut Surface<'_>, area: Rect) {
        let theme = surface.theme;
        let progress = match self.current.as_ref().map(|current| current.ordinal) {
            _ if self.query.text().is_empty() => Span::raw(""),
            None => Span::styled(" no match ", theme.warning),
            Some((current, all)) => Span::styled(format!(" {current} of {all} "), theme.muted),
        };
        let width = area.width.saturating_sub(paint::columns(progress.width()));
        let label = |text, field| {
            Span::styled(text, if self.field == field { theme.accent } else { theme.muted })
        };
        let first_row = paint::row(area, 0);
        let title = if self.is_replacing() { " Replace " } else { " Find " };
        surface.field(Rect { width, ..first_row }, label(title, Field::Query), &self.query);
        surface.line_at_right(first_row, Line::from(progress));
        if let Some(replacement) = &self.replacement {
            let cursor_in_query = surface.cursor;
            surface.field(paint::row(area, 1), label("    with ", Field::Replacement), replacement);
            if self.field == Field::Query {
                surface.cursor = cursor_in_query;
            }
        }
    }
}
