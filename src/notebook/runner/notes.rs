//! Works out the `{{expressions}}` in notes, in the background. Each gets a session of its own, so
//! it has no effect on the cells or on the others.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::{
    Dialect, Session, Snapshot, SourceId, Surroundings, Token, TokenKind, Value, tokens,
};

use super::Runner;
use super::cell_run::StateId;
use super::preview::brief_limits;
use super::recorder::Silent;
use crate::notebook::note::expressions;
use crate::notebook::task::Task;
use crate::notebook::{Cell, CellId, CellKind, NoteValues};

/// The time allowed for one expression.
const BUDGET: Duration = Duration::from_secs(1);

/// What the runner knows of one note.
#[derive(Default)]
pub struct Note {
    text: Arc<str>,
    /// Each expression, with the state that its value is from if it has one yet.
    expressions: BTreeMap<String, Option<StateId>>,
    values: NoteValues,
}

impl Note {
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

#[derive(PartialEq)]
struct Request {
    cell: CellId,
    state: StateId,
    expression: String,
}

/// A task that sends a value for each request in turn, and ends after one that runs out of time.
pub struct Evaluating {
    task: Task<Option<Value>>,
    waiting: VecDeque<Request>,
}

impl Runner {
    pub fn note_values(&self, id: CellId) -> Option<&NoteValues> {
        self.slots[self.position(id)?].note.as_ref().map(|note| &note.values)
    }

    pub(super) fn next_evaluating(
        &mut self,
        cells: &[Cell],
        under_way: Option<Evaluating>,
    ) -> Option<Evaluating> {
        let waiting = self.requests(cells);
        let first = waiting.front()?;
        if let Some(evaluating) = under_way.filter(|task| task.waiting.front() == Some(first)) {
            return Some(evaluating);
        }
        let work = waiting.iter().filter_map(|request| {
            Some((
                self.snapshot_before(self.position(request.cell)?).clone(),
                request.expression.clone(),
            ))
        });
        let work: Vec<(Snapshot, String)> = work.collect();
        let (limits, dialect) = (brief_limits(self.options.limits), self.options.dialect);
        let task = Task::spawn("notes", &self.signal, move |context| {
            for (state, expression) in work.iter().take_while(|_| !context.is_interrupted()) {
                let mut session = context.resume(state);
                session.set_limits(limits);
                context
                    .send(context.within(BUDGET, || evaluate(&mut session, expression, dialect)));
            }
        });
        Some(Evaluating { task, waiting })
    }

    /// Brings each note's list of expressions up to date, and returns those that need a value.
    fn requests(&mut self, cells: &[Cell]) -> VecDeque<Request> {
        let mut requests = VecDeque::new();
        for (index, cell) in
            cells.iter().enumerate().filter(|(_, cell)| cell.kind == CellKind::Note)
        {
            let state = self.state_before(index).id;
            let is_reached = self.first_stale.is_none_or(|stale| index < stale);
            let note = self.slots[index].note.get_or_insert_default();
            note.follow(&cell.text);
            let mut sources = note.expressions.values().flatten();
            note.values.is_stale = !is_reached || sources.any(|&source| source != state);
            let needed =
                note.expressions.iter().filter(|&(_, &from)| is_reached && from != Some(state));
            requests.extend(needed.map(|(expression, _)| Request {
                cell: cell.id,
                state,
                expression: expression.clone(),
            }));
        }
        requests
    }

    /// Takes in the task's values, and gives the task back unless it has ended.
    pub(super) fn poll_notes(&mut self, mut evaluating: Evaluating) -> Option<Evaluating> {
        let mut values = evaluating.task.take();
        // If the task panicked, the expression that it was working on has failed.
        values.extend(evaluating.task.failure().map(|_| None));
        let answered = evaluating.waiting.drain(..values.len().min(evaluating.waiting.len()));
        for (request, value) in answered.zip(values) {
            if let Some(note) =
                self.position(request.cell).and_then(|index| self.slots[index].note.as_mut())
                && let Some(source) = note.expressions.get_mut(&request.expression)
            {
                *source = Some(request.state);
                note.values.values.insert(request.expression, value);
            }
        }
        (!evaluating.task.has_ended()).then_some(evaluating)
    }
}

/// Everyday notation is read as a cell would rewrite it. A variable that was never set is a failure
/// here: bc would give 0, and hide the misspelling.
fn evaluate(session: &mut Session, typed: &str, dialect: Dialect) -> Option<Value> {
    let hints = session.review(SourceId(0), typed, Surroundings::default());
    let rewrite = hints.iter().flat_map(|hint| &hint.fixes).find(|fix| fix.is_certain);
    let expression = &*rewrite.and_then(|fix| fix.apply(typed)).unwrap_or_else(|| typed.to_owned());
    let is_unset = |token: Token| {
        token.kind == TokenKind::Name
            && !expression[token.span.end..].trim_start().starts_with(['(', '['])
            && session.variable(&expression[token.span]).is_none()
    };
    if tokens(expression.as_bytes(), dialect).any(is_unset) {
        return None;
    }
    session.evaluate_with(expression, &mut Silent).ok()
}
