//! Steps through earlier inputs in the selected cell, as a shell does.

use std::collections::HashSet;

use crate::notebook::{CellId, History};
use crate::tui::input::action::{Action, Edit, Motion};
use crate::tui::state::{Editor, Focus, Outbox};

#[derive(Default)]
pub struct Recall(Option<Walk>);

/// It lasts until the user does anything else. Meanwhile Up and Down go on with it.
struct Walk {
    cell: CellId,
    /// The cell's own text, then each different input, newest first.
    texts: Vec<String>,
    shown: usize,
}

impl Walk {
    fn new(editor: &Editor, history: &History) -> Self {
        let inputs = history.entries().iter().rev().filter_map(|run| run.whole_input());
        let mut seen = HashSet::new();
        let texts = [editor.buffer().text()].into_iter().chain(inputs);
        let texts = texts.filter(|text| seen.insert(*text)).map(str::to_owned).collect();
        Self { cell: editor.id(), texts, shown: 0 }
    }

    fn is_on(&self, editor: &Editor) -> bool {
        self.cell == editor.id() && self.texts[self.shown] == editor.buffer().text()
    }
}

impl Recall {
    /// Returns whether `action` was a step. Any other action ends the walk.
    pub fn update(
        &mut self,
        action: Action,
        editor: &mut Editor,
        focus: &mut Focus,
        history: &History,
        outbox: &mut Outbox,
    ) -> bool {
        let walk = self.0.take().filter(|walk| walk.is_on(editor));
        let is_empty_notebook = matches!(editor.notebook().cells(), [only] if only.text.is_empty());
        let direction = match action {
            Action::Recall(direction) => direction,
            Action::Edit(Edit::Move(motion @ (Motion::Up | Motion::Down)))
                if matches!(focus, Focus::Text(_))
                    && (walk.is_some() || (is_empty_notebook && motion == Motion::Up)) =>
            {
                motion.direction()
            }
            _ => return false,
        };
        let mut walk = walk.unwrap_or_else(|| Walk::new(editor, history));
        match walk.shown.checked_add_signed(-direction.sign()) {
            Some(next) if next < walk.texts.len() => {
                walk.shown = next;
                *focus = Focus::Text(None);
                editor.replace_text(&walk.texts[next]);
            }
            Some(_) => outbox.say("There is no earlier input"),
            None => outbox.say("There is no later input"),
        }
        self.0 = Some(walk).filter(|walk| walk.shown > 0);
        true
    }
}
