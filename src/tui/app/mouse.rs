//! Routes clicks, drags and the wheel to whatever the last frame drew under the pointer.

use std::cmp::Ordering;
use std::ops::Range;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{App, running, typing};
use crate::notebook::CellId;
use crate::tui::dialog::Reply;
use crate::tui::input::action::{Action, Edit, Motion, ResultAction};
use crate::tui::state::{Editor, Focus};
use crate::tui::surface::ClickTarget;
use crate::tui::text::glyph::offset_at;

const WHEEL_ROWS: isize = 3;

impl App {
    pub(super) fn handle_mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => self.click(at),
            MouseEventKind::Drag(MouseButton::Left) => self.drag(at),
            MouseEventKind::ScrollUp => self.wheel(at, Motion::Up),
            MouseEventKind::ScrollDown => self.wheel(at, Motion::Down),
            _ => {}
        }
    }

    fn click(&mut self, at: Position) {
        self.interrupt_vi();
        self.outbox.clear_message();
        let Some((area, target)) = self.last_frame.target_at(at) else { return };
        let has_dialog = self.has_dialog();
        let Self { editor, focus, panels, last_frame, .. } = self;
        let mut enter_cell = |id: CellId| {
            editor.select(id);
            *focus = Focus::Text(None);
        };
        match target {
            ClickTarget::Nothing => {}
            ClickTarget::Action(action) => self.update(action),
            ClickTarget::DialogRow(row) => self.send_to_dialog(|dialog, _| dialog.click(row)),
            ClickTarget::OutsideDialog => self.send_to_dialog(|_, _| Reply::Close),
            _ if has_dialog => {}
            ClickTarget::Source(id, row) => {
                // A drag may follow, so the view must not scroll to the cursor.
                last_frame.viewport.scroll(0);
                enter_cell(id);
                editor.place_cursor(offset_under(at, area, row, editor));
            }
            ClickTarget::Cell(id) => {
                enter_cell(id);
                if editor.asking() == Some(id) {
                    running::go_to_question(editor, focus);
                }
            }
            ClickTarget::FoldedCell(id) => {
                enter_cell(id);
                editor.toggle_fold();
            }
            ClickTarget::Fold(id) => {
                enter_cell(id);
                self.update(Action::Result(ResultAction::Inspect));
            }
            ClickTarget::End => {
                editor.select_end();
                *focus = Focus::Text(None);
            }
            ClickTarget::Example(text) => typing::insert(editor, focus, text),
            ClickTarget::Completion(row) => {
                if let Focus::Text(Some(completion)) = focus {
                    completion.choose(row);
                    self.update(Action::Accept);
                }
            }
            ClickTarget::PanelRow(panel, row) => {
                if focus.panel() == Some(panel) && panels.chosen_row() == row {
                    self.update(Action::Accept);
                } else {
                    panels.choose(panel, row, focus);
                }
            }
        }
    }

    /// Extends the selection to the nearest point of the selected cell's text.
    fn drag(&mut self, at: Position) {
        let rows = self.last_frame.targets.iter().filter_map(|(area, target)| match target {
            ClickTarget::Source(id, row) if *id == self.editor.id() => Some((*area, row.clone())),
            _ => None,
        });
        let Some((area, row)) = rows.min_by_key(|(area, _)| area.y.abs_diff(at.y)) else { return };
        if !self.has_dialog() && matches!(self.focus, Focus::Text(None)) {
            // Beyond the visible text, select into the next row so that it scrolls into view.
            let offset = match at.y.cmp(&area.y) {
                Ordering::Less => row.start.saturating_sub(1),
                Ordering::Equal => offset_under(at, area, row, &self.editor),
                Ordering::Greater => row.end + 1,
            };
            self.editor.extend_selection(offset);
            if at.y != area.y {
                self.last_frame.viewport.follow_cursor();
            }
        }
    }

    fn wheel(&mut self, at: Position, motion: Motion) {
        match self.last_frame.target_at(at) {
            _ if self.has_dialog() => {
                (0..WHEEL_ROWS).for_each(|_| self.update(Action::Edit(Edit::Move(motion))))
            }
            Some((_, ClickTarget::PanelRow(panel, row))) => {
                if self.focus.panel() != Some(panel) {
                    self.panels.choose(panel, row, &mut self.focus);
                }
                self.panels.move_in(panel, motion, &self.editor);
            }
            _ => self.last_frame.viewport.scroll(motion.direction().sign() * WHEEL_ROWS),
        }
    }
}

/// The offset of the character under the pointer. `row` is the part of the text drawn in `area`.
fn offset_under(at: Position, area: Rect, row: Range<usize>, editor: &Editor) -> usize {
    let column = usize::from(at.x.saturating_sub(area.x));
    row.start + editor.buffer().text().get(row).map_or(0, |text| offset_at(text, column))
}
