//! Works out the `{{expressions}}` in notes, in the background. Each gets a session of its own, so
//! it has no effect on the cells or on the others.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::Number;

use super::Runner;
use super::batch::Request;
use super::cell_run::{State, StateId};
use super::evaluate::{Evaluated, Evaluator};
use super::route::Route;
use super::verdicts::Judging;
use crate::notebook::note::{NoteValue, expressions};
use crate::notebook::task::TaskContext;
use crate::notebook::{Cell, CellId, CellKind, NoteValues, Translated};

/// What the runner knows of one note.
#[derive(Default)]
pub struct Note {
    text: Arc<str>,
    /// Each expression, with the state that its value is from if it has one yet.
    expressions: BTreeMap<String, Option<StateId>>,
    values: NoteValues,
}

impl Note {
    /// Has the values worked out again. The old ones show until then.
    pub fn forget(&mut self) {
        self.expressions.values_mut().for_each(|source| *source = None);
    }

    /// Keeps the values of the expressions that are still there.
    fn follow(&mut self, text: &Arc<str>) {
        if !Arc::ptr_eq(&self.text, text) {
            let known = |expression: &str| self.expressions.get(expression).copied().flatten();
            self.expressions = (expressions(text).into_iter())
                .map(|(_, expression)| (expression.to_owned(), known(expression)))
                .collect();
            self.values.values.retain(|expression, _| self.expressions.contains_key(expression));
            self.text = text.clone();
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct ValueRequest {
    cell: CellId,
    route: Route,
    expression: String,
    note: Arc<Translated>,
    judging: Option<Judging>,
}

impl Request for ValueRequest {
    type Answer = Option<NoteValue>;
    const NAME: &str = "notes";
    const BUDGET: Duration = Duration::from_secs(1);

    fn route(&self) -> &Route {
        &self.route
    }

    fn answer(&self, state: &State, context: &TaskContext<Self::Answer>) -> Self::Answer {
        let mut evaluator = Evaluator::resume(context, state).brief();
        let Evaluated { value, kind, bc } =
            evaluator.value(&self.expression, &self.note.before).ok()?;
        let judge = |(judging, number): (&Judging, &Number)| {
            judging.value(&bc, number, &kind, state, &context.deadline(Self::BUDGET / 2))
        };
        let accuracy = self.judging.as_ref().zip(value.as_number()).map(judge);
        Some((value, kind, accuracy))
    }
}

impl Runner {
    pub fn note_values(&self, id: CellId) -> Option<&NoteValues> {
        self.slots[self.position(id)?].note.as_ref().map(|note| &note.values)
    }

    /// Brings each note's list of expressions up to date, and asks for the values that are missing.
    pub(super) fn start_notes(&mut self, cells: &[Cell]) {
        let mut missing = Vec::new();
        for (index, cell) in
            cells.iter().enumerate().filter(|(_, cell)| cell.kind == CellKind::Note)
        {
            let state = self.id_before(index);
            let is_reached = self.first_stale.is_none_or(|stale| index < stale);
            let awaits_proof = self.judging(index).is_some_and(|judging| judging.awaits_proof());
            let note = self.slots[index].note.get_or_insert_default();
            note.follow(&cell.text);
            let mut sources = note.expressions.values().flatten();
            note.values.is_stale = !is_reached || sources.any(|&source| source != state);
            let needed = note
                .expressions
                .iter()
                .filter(|&(_, &from)| is_reached && !awaits_proof && from != Some(state));
            missing.extend(needed.map(|(expression, _)| (index, expression.clone())));
        }
        let mut batch = std::mem::take(&mut self.background.notes);
        let request = |(index, expression): (usize, String)| {
            let (cell, note) = (cells[index].id, cells[index].translation()?.clone());
            Some(ValueRequest {
                cell,
                route: self.route_before(index),
                expression,
                note,
                judging: self.judging(index),
            })
        };
        batch.follow(&self.signal, missing.into_iter().filter_map(request));
        self.background.notes = batch;
    }

    pub(super) fn poll_notes(&mut self) {
        for (request, value) in self.background.notes.poll() {
            if let Some(note) =
                self.position(request.cell).and_then(|index| self.slots[index].note.as_mut())
                && let Some(source) = note.expressions.get_mut(&request.expression)
            {
                note.values.is_scale_automatic =
                    self.origin.style(request.route.has_own_scale()).is_scale_automatic;
                *source = Some(request.route.destination());
                note.values.values.insert(request.expression, value.ok().flatten());
            }
        }
    }
}
