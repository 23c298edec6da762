//! The fixes that a cell's messages offer, and what each of them does.

use bcnb_engine::unstable::Comma;
use bcnb_engine::{Diagnostic, Fix};

use super::Notebook;
use crate::notebook::document::Pin;
use crate::notebook::{Cell, CellId, Status};

/// What applying a fix does to the cell that it is for.
pub enum Remedy {
    /// The text becomes this.
    Edit(String),
    /// The text stays, and its bc is made from it from now on.
    TakeText,
    /// The bc that was saved under the text becomes the text.
    TakeBc,
    /// The text stays, and the notebook keeps this answer.
    Answer(Comma),
}

impl Notebook {
    /// With this off, a cell that is typed is plain bc, and its translation is offered as a fix.
    pub fn set_translating(&mut self, on: bool) {
        self.translates = on;
    }

    /// What a message's fix of this number does, and to which cell.
    pub fn remedy(&self, diagnostic: &Diagnostic, number: usize) -> Option<(CellId, Remedy)> {
        let fix = diagnostic.fixes.get(number)?;
        let cell = self.cell(fix.source.into())?;
        let translated = cell.translation()?;
        let remedy = match number {
            0 if translated.asks_comma => Remedy::Answer(Comma::Thousands),
            _ if translated.asks_comma => Remedy::Answer(Comma::Decimal),
            0 if translated.mismatch().is_some() => Remedy::TakeText,
            _ if translated.mismatch().is_some() => Remedy::TakeBc,
            _ if fix.is_certain && self.translates => Remedy::TakeText,
            _ => Remedy::Edit(fix.apply(&cell.text)?),
        };
        Some((cell.id, remedy))
    }

    pub fn take_text(&mut self, id: CellId) {
        self.edit_cells(|cells, index| cells[index].set_pin(None), id);
    }

    pub fn take_bc(&mut self, id: CellId) {
        let take = |cells: &mut Vec<Cell>, index: usize| {
            let cell = &mut cells[index];
            cell.text = cell.bc().clone();
            cell.set_pin(Some(Pin::plain(&cell.text)));
        };
        self.edit_cells(take, id);
    }

    /// The first of the cell's diagnostics whose fixes can be applied now.
    pub fn fixable(&self, id: CellId) -> Option<&Diagnostic> {
        let is_current = |id: CellId| self.view(id).status.is_current();
        let can_apply = |fix: &Fix| is_current(id) && is_current(fix.source.into());
        let has_fixes = |diagnostic: &&Diagnostic| diagnostic.fixes.first().is_some_and(can_apply);
        self.view(id).diagnostics.iter().find(has_fixes)
    }

    /// Whether the cell's result or its verdict, and so its fixes, are still to come.
    pub fn awaits_result(&self, id: CellId) -> bool {
        let view = self.view(id);
        matches!(view.status, Status::Queued | Status::Running { .. }) || view.awaits_verdict
    }
}
