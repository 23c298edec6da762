//! The definitions cell, opened: its text, the libraries' faults, and the offer of their new text.

use bcnb_engine::Dialect;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::dialog_box::{DialogBox, most_rows};
use super::reply::{Choice, Reply};
use crate::notebook::Notebook;
use crate::tui::code::highlight;
use crate::tui::input::action::{Action, Edit, RunAction};
use crate::tui::surface::{ScrollRange, Surface};
use crate::tui::text::paint;
use crate::tui::text::wrap::{Wrapped, wrap_spans};

pub struct Definitions {
    problems: Vec<String>,
    remark: String,
    /// The cell's text, or the new text if that is on offer.
    text: String,
    /// The other of the two, if there is an offer.
    other_text: Option<String>,
    shows_offer: bool,
    dialect: Dialect,
    top: usize,
}

impl Definitions {
    pub fn new(notebook: &Notebook) -> Self {
        let portability = notebook.portability();
        let remark = match (&portability.outdated, &portability.summary) {
            (Some(names), _) => format!("Your library has another text for {names}."),
            (None, Some(_)) => "The file starts with these, so that any GNU bc runs it.".to_owned(),
            (None, None) => "No cell uses a function that GNU bc lacks.".to_owned(),
        };
        let offer = portability.outdated.as_ref().map(|_| portability.offered_text());
        Self {
            problems: portability.problems.clone(),
            remark,
            shows_offer: offer.is_some(),
            other_text: offer.as_ref().map(|_| portability.text()),
            text: offer.unwrap_or_else(|| portability.text()),
            dialect: notebook.settings().dialect,
            top: 0,
        }
    }

    pub fn switch_to(&mut self, tab: usize) -> Reply {
        if let Some(other) = self.other_text.as_mut().filter(|_| self.shows_offer != (tab == 0)) {
            std::mem::swap(&mut self.text, other);
            (self.shows_offer, self.top) = (tab == 0, 0);
        }
        Reply::Stay
    }

    pub fn update(&mut self, action: Action, scroll: ScrollRange) -> Reply {
        match action {
            Action::Accept if self.other_text.is_some() => {
                return Reply::Choose(Choice::Act(Action::Run(RunAction::TakeLibraries)));
            }
            Action::Accept => return Reply::Close,
            Action::Complete => return self.switch_to(usize::from(self.shows_offer)),
            Action::Edit(Edit::Move(motion)) => self.top = scroll.step(self.top, motion),
            _ => {}
        }
        Reply::Stay
    }

    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect) {
        let theme = surface.theme;
        let keys: &[_] = match self.other_text {
            Some(_) => &[("Enter", "take the new text"), ("Tab", "compare"), ("Esc", "keep")],
            None => &[("Esc", "close")],
        };
        let dialog_box = DialogBox { title: "Definitions", keys, columns: 100 };
        let room = dialog_box.room(screen);
        let sign = [Span::styled("✗ ", theme.error)];
        let mut head: Vec<Line<'_>> = (self.problems.iter())
            .flat_map(|problem| {
                wrap_spans(&sign, &["  ".into()], &[Span::styled(problem, theme.error)], room)
            })
            .take(most_rows(screen) / 2)
            .collect();
        head.extend(wrap_spans(&[], &[], &[Span::styled(&self.remark, theme.muted)], room));

        let rows = Wrapped::new(&self.text, room.max(1)).rows;
        let height = match self.other_text {
            Some(_) => most_rows(screen),
            None if self.text.is_empty() => head.len(),
            None => most_rows(screen).min(head.len() + 1 + rows.len()),
        };
        let inside = dialog_box.draw(surface, screen, height);
        surface.lines(inside, &head);
        if self.other_text.is_some() {
            let tabs = ["In the library", "In this notebook"];
            surface.tabs(paint::row(inside, head.len()), &tabs, usize::from(!self.shows_offer));
        }
        let body = paint::below(inside, head.len() + 1);
        let top = surface.scroll_bar(body, self.top, rows.len());
        let shown = &rows[top.min(rows.len())..(top + usize::from(body.height)).min(rows.len())];
        let Some((first, last)) = shown.first().zip(shown.last()) else { return };
        let marks = highlight::syntax(&self.text, first.start..last.end, self.dialect, theme);
        for (range, row) in shown.iter().zip(body.rows()) {
            surface.line(row, highlight::spans(&self.text, range.clone(), &marks).into());
        }
    }
}
