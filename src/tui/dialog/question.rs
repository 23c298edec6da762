//! A question with a few answers. The first answer is the default, so it must lose no work.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::dialog_box::DialogBox;
use super::reply::{Choice, Reply};
use crate::tui::input::action::{Action, Direction, Edit, Motion};
use crate::tui::surface::{ClickTarget, Surface};
use crate::tui::text::{self, paint, wrap::wrap_spans};

pub struct Answer {
    /// A letter that gives this answer at once.
    pub key: Option<char>,
    pub label: String,
    pub choice: Choice,
}

pub struct Question {
    title: &'static str,
    text: String,
    /// Lines to quote under the text, if there is room.
    excerpt: Vec<String>,
    answers: Vec<Answer>,
    chosen: usize,
}

impl Question {
    pub fn new(title: &'static str, text: String) -> Self {
        Self { title, text, excerpt: Vec::new(), answers: Vec::new(), chosen: 0 }
    }

    pub fn quoting(self, excerpt: Vec<String>) -> Self {
        Self { excerpt, ..self }
    }

    pub fn answer(
        mut self,
        key: impl Into<Option<char>>,
        label: impl Into<String>,
        choice: Choice,
    ) -> Self {
        self.answers.push(Answer { key: key.into(), label: label.into(), choice });
        self
    }

    pub fn pick(&self, row: usize) -> Reply {
        self.answers.get(row).map_or(Reply::Stay, |answer| Reply::Choose(answer.choice.clone()))
    }

    pub fn press(&self, character: char) -> Reply {
        let row = self
            .answers
            .iter()
            .position(|answer| answer.key == Some(character.to_ascii_lowercase()));
        row.map_or(Reply::Stay, |row| self.pick(row))
    }

    pub fn update(&mut self, action: Action) -> Reply {
        let count = self.answers.len();
        match action {
            Action::Accept => return self.pick(self.chosen),
            Action::Complete | Action::Edit(Edit::Move(Motion::Down | Motion::Right)) => {
                self.chosen = Direction::Forward.cycle(self.chosen, count)
            }
            Action::Edit(Edit::Dedent | Edit::Move(Motion::Up | Motion::Left)) => {
                self.chosen = Direction::Backward.cycle(self.chosen, count)
            }
            _ => {}
        }
        Reply::Stay
    }

    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect) {
        let theme = surface.theme;
        let dialog_box = DialogBox {
            title: self.title,
            keys: &[("Enter", "choose"), ("Esc", "cancel")],
            columns: 58,
        };
        let room = dialog_box.room(screen);
        let mut lines = wrap_spans(&[], &[], &[Span::raw(&self.text)], room);
        lines.extend(
            self.excerpt
                .iter()
                .map(|line| Line::styled(text::cut(&format!("  {line}"), room), theme.muted)),
        );
        lines.push(Line::default());

        let inside = dialog_box.draw(surface, screen, lines.len() + self.answers.len());
        // On a small screen, cut the text rather than the answers.
        lines.truncate(usize::from(inside.height).saturating_sub(self.answers.len()));
        surface.lines(inside, &lines);
        for (row, (answer, area)) in
            self.answers.iter().zip(paint::below(inside, lines.len()).rows()).enumerate()
        {
            let key = answer.key.map(|key| format!("{key}  ")).unwrap_or_default();
            surface.line(
                area,
                Line::from(vec![Span::styled(key, theme.key), Span::raw(&answer.label)]),
            );
            surface.add_target(area, ClickTarget::DialogRow(row));
            if row == self.chosen {
                surface.mark_chosen(area);
            }
        }
    }
}
