//! Applying the fix that a cell's message offers.

use super::Editor;
use crate::notebook::{CellId, Offer, Remedy};

impl Editor {
    /// Whether Tab and Shift+Tab apply fixes. In the empty cell where Enter leaves the cursor there is
    /// nothing to complete or indent, and a cell that offers two waits for that choice.
    pub fn tab_applies_fixes(&self) -> bool {
        self.is_in_empty_code()
            || self.notebook.fixable(self.selected).is_some_and(|offer| offer.fixes.len() > 1)
    }

    /// Applies the nearest code cell's fix of this number, or does so when its result arrives.
    /// Returns false if it has its result, and no such fix.
    pub fn apply_fix(&mut self, number: usize) -> bool {
        let hinted = self.nearest_code_cell().id;
        self.awaited_fix = self.notebook.awaits_result(hinted).then_some((hinted, number));
        self.awaited_fix.is_some() || self.fix(hinted, number)
    }

    pub(super) fn apply_awaited_fix(&mut self) -> bool {
        let due = self.awaited_fix.take_if(|(hinted, _)| !self.notebook.awaits_result(*hinted));
        due.is_some_and(|(hinted, number)| self.fix(hinted, number))
    }

    /// An offer stands in for the first fix of a cell that has none.
    fn fix(&mut self, hinted: CellId, number: usize) -> bool {
        match self.notebook.view(hinted).offer {
            _ if number > 0 || self.notebook.fixable(hinted).is_some() => {
                return self.rewrite(hinted, number);
            }
            Some(Offer::AutomaticScale) => {
                self.change_settings(|settings| settings.automatic_scale = true)
            }
            Some(Offer::FullCheck) => self.check_fully(),
            Some(Offer::StopCheck) | None => return false,
        }
        true
    }

    pub fn check_fully(&mut self) {
        self.notebook.check_fully();
    }

    /// Changes the cell that the fix is for, and runs `hinted` again. The cursor stays where it is.
    fn rewrite(&mut self, hinted: CellId, number: usize) -> bool {
        let hint = self.notebook.fixable(hinted);
        let Some((id, remedy)) = hint.and_then(|hint| self.notebook.remedy(hint, number)) else {
            return false;
        };
        let (selected, cursor) = (self.selected, self.buffer.cursor());
        self.select(id);
        match remedy {
            Remedy::Edit(text) => self.replace_text(&text),
            Remedy::TakeText => self.change_document(|notebook| notebook.take_text(id)),
            Remedy::TakeBc => self.restructure(|notebook| {
                notebook.take_bc(id);
                id
            }),
            Remedy::Answer(comma) => self.change_settings(|settings| settings.comma = Some(comma)),
        }
        self.notebook.run(hinted);
        if selected != id {
            self.select(selected);
            self.buffer.move_to(cursor);
        }
        true
    }
}
