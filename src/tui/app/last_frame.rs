//! Where the last frame put things. The view fills this in, for the mouse and for scrolling.

use ratatui::layout::{Position, Rect};

use crate::tui::layout::Viewport;
use crate::tui::surface::{ClickTarget, ScrollRange};

pub struct LastFrame {
    pub cursor: Option<Position>,
    pub viewport: Viewport,
    pub cells_area: Rect,
    pub has_room_for_panels: bool,
    pub dialog_scroll: ScrollRange,
    /// In the order of drawing, so later ones lie on top.
    pub targets: Vec<(Rect, ClickTarget)>,
}

impl Default for LastFrame {
    /// Keys that arrive before the first frame are handled as on an 80×24 screen.
    fn default() -> Self {
        Self {
            cursor: None,
            viewport: Viewport::default(),
            cells_area: Rect::new(0, 0, 80, 24),
            has_room_for_panels: true,
            dialog_scroll: ScrollRange::default(),
            targets: Vec::new(),
        }
    }
}

impl LastFrame {
    pub fn target_at(&self, at: Position) -> Option<(Rect, ClickTarget)> {
        self.targets.iter().rev().find(|(area, _)| area.contains(at)).cloned()
    }
}
