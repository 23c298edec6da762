//! The help: a page of the keys as the user has bound them, and a one-page reference to bc.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::dialog_box::{DialogBox, most_rows};
use super::reply::Reply;
use crate::tui::input::action::{Action, Edit, FileAction, Motion};
use crate::tui::input::commands::GROUPS;
use crate::tui::input::keymap::Keymap;
use crate::tui::settings::Theme;
use crate::tui::surface::{ScrollRange, Surface};
use crate::tui::text::{self, paint, wrap::wrap_spans};

/// A heading starts with `# `. Any other line is an example, ` :: `, and its meaning.
const REFERENCE: &str = include_str!("reference.txt");
const KEY_COLUMNS: usize = 24;
const EXAMPLE_COLUMNS: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Page {
    Keys,
    Reference,
}

pub struct Help {
    page: Page,
    top: usize,
}

impl Help {
    pub fn new(page: Page) -> Self {
        Self { page, top: 0 }
    }

    pub fn switch_to(&mut self, tab: usize) -> Reply {
        *self = Self::new(if tab == 0 { Page::Keys } else { Page::Reference });
        Reply::Stay
    }

    pub fn update(&mut self, action: Action, scroll: ScrollRange) -> Reply {
        match action {
            Action::Accept => return Reply::Close,
            Action::Complete
            | Action::Edit(Edit::Dedent | Edit::Move(Motion::Left | Motion::Right)) => {
                return self.switch_to(usize::from(self.page == Page::Keys));
            }
            Action::Edit(Edit::Move(motion)) => self.top = scroll.step(self.top, motion),
            _ => {}
        }
        Reply::Stay
    }

    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect, keymap: &Keymap) {
        let tour = keymap.key_or_palette(Action::File(FileAction::Tour));
        let dialog_box = DialogBox {
            title: "Help",
            keys: &[("Tab", "page"), ("Esc", "close"), (&tour, "guided tour")],
            columns: 96,
        };
        let lines = match self.page {
            Page::Keys => keys(keymap, dialog_box.room(screen), surface.theme),
            Page::Reference => reference(dialog_box.room(screen), surface.theme),
        };
        let inside = dialog_box.draw(surface, screen, most_rows(screen));
        surface.tabs(
            paint::row(inside, 0),
            &["Keys", "bc reference"],
            usize::from(self.page == Page::Reference),
        );
        let body = paint::below(inside, 1);
        let top = surface.scroll_bar(body, self.top, lines.len());
        surface.lines(body, &lines[top..]);
    }
}

fn keys(keymap: &Keymap, columns: usize, theme: &Theme) -> Vec<Line<'static>> {
    let note = "Plain letters are keys in cell mode (Esc) and in the panels.";
    let mut lines = wrap_spans(&[], &[], &[Span::styled(note, theme.muted)], columns);
    for group in GROUPS {
        lines.extend([Line::default(), Line::styled(group.title, theme.heading)]);
        for command in group.commands {
            let (anywhere, cell_mode) = keymap.describe(command.action);
            let keys: Vec<String> = anywhere.into_iter().take(2).chain(cell_mode).collect();
            let keys = if keys.is_empty() {
                Span::styled("palette", theme.muted)
            } else {
                Span::styled(keys.join("  "), theme.key)
            };
            let mut rows = pair(keys, command.summary, KEY_COLUMNS, columns);
            // Add the action's name in config.toml, if there is room.
            if let ([row], Some(gap)) = (
                &mut rows[..],
                columns.checked_sub(KEY_COLUMNS + command.summary.len() + command.name.len() + 2),
            ) {
                row.spans.push(Span::styled(format!("  {:gap$}{}", "", command.name), theme.muted));
            }
            lines.extend(rows);
        }
    }
    lines
}

fn reference(columns: usize, theme: &Theme) -> Vec<Line<'static>> {
    let rows = REFERENCE.lines().flat_map(|line| match line.split_once(" :: ") {
        Some((example, meaning)) => {
            pair(Span::styled(example, theme.code), meaning, EXAMPLE_COLUMNS, columns)
        }
        None => vec![Line::styled(line.trim_start_matches("# "), theme.heading)],
    });
    rows.collect()
}

/// Lays out a term and its meaning side by side if they fit, and else one above the other.
fn pair(
    term: Span<'static>,
    meaning: &str,
    term_columns: usize,
    columns: usize,
) -> Vec<Line<'static>> {
    let gap = term_columns
        .checked_sub(text::width(&term.content) + 1)
        .filter(|_| columns >= term_columns + 30);
    let (meaning, indent) = ([Span::raw(meaning)], |width: usize| Span::raw(" ".repeat(width)));
    match gap {
        Some(gap) => {
            wrap_spans(&[term, indent(gap + 1)], &[indent(term_columns)], &meaning, columns)
        }
        None => {
            let indent = [indent(if columns >= term_columns + 30 { term_columns } else { 2 })];
            [
                wrap_spans(&[], &[], &[term], columns),
                wrap_spans(&indent, &indent, &meaning, columns),
            ]
            .concat()
        }
    }
}
