//! Translates a document's cells from the top, each in the scope that those above it leave.

use std::sync::Arc;

use bcnb_engine::Options;
use bcnb_engine::unstable::{Date, Scope};
use chrono::{Datelike, Local};

use super::{Definition, Document, Origin};

impl Document {
    /// What is known before the first cell, once `definitions` have run.
    pub(in crate::notebook) fn first_scope(
        &self,
        definitions: &[Definition],
        flags: &Options,
    ) -> Arc<Scope> {
        let own = definitions.iter().filter(|definition| definition.origin != Origin::BuiltIn);
        let scope =
            Scope::new(&self.options(flags)).with_today(today).with_comma(self.settings.comma);
        let scope = own.fold(scope, |scope, definition| scope.after_bc(&definition.text));
        Arc::new(scope.with_automatic_scale(self.settings.automatic_scale).after_note())
    }

    /// Brings the bc of the first `count` cells up to date, and returns the scope after them.
    pub(in crate::notebook) fn translate(
        &mut self,
        first: &Arc<Scope>,
        count: usize,
    ) -> Arc<Scope> {
        let cells = self.cells.iter_mut().take(count);
        cells.fold(first, |scope, cell| &cell.translate(scope).after).clone()
    }

    /// Like `translate`, and then up to `more` of the cells below. Returns the index of the first
    /// cell that it left out of date.
    pub(in crate::notebook) fn translate_in_part(
        &mut self,
        first: &Arc<Scope>,
        count: usize,
        mut more: usize,
    ) -> Option<usize> {
        let mut scope = first;
        for (index, cell) in self.cells.iter_mut().enumerate() {
            if index >= count && cell.translation_in(scope).is_none() {
                let Some(fewer) = more.checked_sub(1) else { return Some(index) };
                more = fewer;
            }
            scope = &cell.translate(scope).after;
        }
        None
    }

    /// Translates if any typed text has no bc, for a reader that has none of the user's libraries.
    pub(in crate::notebook) fn translate_alone(&mut self, flags: &Options) {
        if self.cells.iter().any(|cell| cell.bc_under_text() == Some("")) {
            self.translate(&self.first_scope(&self.definitions, flags), usize::MAX);
        }
    }
}

fn today() -> Option<Date> {
    let now = Local::now();
    Date::new(now.year(), now.month(), now.day())
}
