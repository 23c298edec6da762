//! Clicks, drags and the wheel, resolved against what the last frame drew.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{App, Focus};
use crate::tui::dialog::Reply;
use crate::tui::input::action::{Action, Edit, Motion};
use crate::tui::text::glyph::offset_at;
use crate::tui::view::Target;

const WHEEL_ROWS: isize = 3;

impl App {
    pub(super) fn point(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => self.click(at),
            MouseEventKind::Drag(MouseButton::Left) => self.drag(at),
            MouseEventKind::ScrollUp => self.wheel(at, Motion::Up),
            MouseEventKind::ScrollDown => self.wheel(at, Motion::Down),
            _ => {}
        }
    }

    /// What was drawn last is on top.
    fn target_at(&self, at: Position) -> Option<(Rect, Target)> {
        self.drawn.targets.iter().rev().find(|(area, _)| area.contains(at)).cloned()
    }

    fn click(&mut self, at: Position) {
        self.message = None;
        let Some((area, target)) = self.target_at(at) else {
            return;
        };
        match (target, &mut self.dialog) {
            (Target::Action(action), _) => self.update(action),
            (Target::DialogRow(row), Some(dialog)) => {
                let reply = dialog.click(row);
                self.take_reply(reply);
            }
            (Target::OutsideDialog, _) => self.take_reply(Reply::Close),
            (Target::Nothing | Target::DialogRow(_), _) | (_, Some(_)) => {}
            (Target::Source(id, row), None) => {
                // The text must stay under the pointer, for a drag may follow.
                self.drawn.viewport.scroll(0);
                self.sheet.select(id);
                self.focus = Focus::Text(None);
                self.sheet.place_cursor(self.offset_in(row, at.x.saturating_sub(area.x)));
            }
            (Target::Cell(id), None) => {
                self.sheet.select(id);
                self.focus = Focus::Text(None);
                if self.sheet.asking() == Some(id) {
                    self.go_to_question();
                }
            }
            (Target::Fold(id), None) => {
                self.sheet.select(id);
                self.focus = Focus::Text(None);
                self.inspect();
            }
            (Target::End, None) => {
                self.sheet.select_end();
                self.focus = Focus::Text(None);
            }
            (Target::Example(text), None) => self.insert_in_cell(text),
            (Target::Completion(row), None) => {
                if let Focus::Text(Some(completion)) = &mut self.focus {
                    completion.chosen = row.min(completion.candidates.len() - 1);
                    self.update(Action::Accept);
                }
            }
            (Target::PanelRow(panel, row), None) => match self.focus {
                Focus::Panel(focused) if focused == panel && self.panels.chosen == row => {
                    self.update(Action::Accept)
                }
                _ => self.focus_panel(panel, row),
            },
        }
    }

    /// Extends the selection to the nearest point of the selected cell's text.
    fn drag(&mut self, at: Position) {
        let rows = self.drawn.targets.iter().filter_map(|(area, target)| match target {
            Target::Source(id, row) if *id == self.sheet.id() => Some((*area, row.clone())),
            _ => None,
        });
        let Some((area, row)) = rows.min_by_key(|(area, _)| area.y.abs_diff(at.y)) else {
            return;
        };
        if self.dialog.is_none() && matches!(self.focus, Focus::Text(None)) {
            // One past the row is the next row, which scrolls into view.
            let offset = match at.y.cmp(&area.y) {
                std::cmp::Ordering::Less => row.start.saturating_sub(1),
                std::cmp::Ordering::Equal => self.offset_in(row, at.x.saturating_sub(area.x)),
                std::cmp::Ordering::Greater => row.end + 1,
            };
            self.sheet.extend_selection(offset);
            if at.y != area.y {
                self.drawn.viewport.follow_cursor();
            }
        }
    }

    fn offset_in(&self, row: std::ops::Range<usize>, column: u16) -> usize {
        row.start
            + self.sheet.editor().text().get(row).map_or(0, |text| offset_at(text, column.into()))
    }

    fn wheel(&mut self, at: Position, motion: Motion) {
        match self.target_at(at) {
            _ if self.dialog.is_some() => {
                (0..WHEEL_ROWS).for_each(|_| self.update(Action::Edit(Edit::Move(motion))))
            }
            Some((_, Target::PanelRow(panel, row))) => {
                if !matches!(self.focus, Focus::Panel(focused) if focused == panel) {
                    self.focus_panel(panel, row);
                }
                self.move_in_panel(panel, motion);
            }
            _ => self.drawn.viewport.scroll(if motion == Motion::Up {
                -WHEEL_ROWS
            } else {
                WHEEL_ROWS
            }),
        }
    }
}
