//! The one way from text and a state to a result. Cells, the live result, notes and plots all go
//! through an [`Evaluator`], so what works in one of them works in all.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use bcnb_engine::unstable::analysis::{Access, Analysis, Scope};
use bcnb_engine::{
    Error, Fix, Limits, NameKind, Number, Options, Session, Snapshot, SourceId, Value,
};

use super::assignments;
use super::cell_run::{CellRun, State, StateId};
use super::recorder::{CellTranscript, Observer, Recorder, Silent};
use super::review::{self, Place};
use crate::notebook::task::{TaskContext, lock};
use crate::notebook::{Cell, Totals};

/// A time budget cannot interrupt one operation, so brief work has only short operations.
pub const BRIEF_DIGITS: u64 = 50_000;
const BRIEF_MEMORY: usize = 256 << 20;

/// A session, and what is known of the text around it. Dropping it leaves no trace.
pub struct Evaluator {
    session: Session,
    options: Arc<Options>,
    state: StateId,
    pub place: Place,
}

impl Evaluator {
    /// Starts from `state`, and stops when the task is interrupted.
    pub fn resume<T>(context: &TaskContext<T>, state: &State) -> Self {
        Self {
            session: context.resume(&state.snapshot),
            options: state.options.clone(),
            state: state.id,
            place: Place { dialect: state.options.dialect, ..Place::default() },
        }
    }

    pub fn limited(mut self, tighten: impl FnOnce(&mut Limits)) -> Self {
        let mut limits = self.options.limits;
        tighten(&mut limits);
        self.session.set_limits(limits);
        self
    }

    /// With the limits for work that has a short time budget.
    pub fn brief(self) -> Self {
        self.limited(|limits| {
            limits.digits = limits.digits.min(BRIEF_DIGITS);
            limits.memory = limits.memory.min(BRIEF_MEMORY);
        })
    }

    /// The edits that make `typed` bc, if it has everyday notation with one reading.
    pub fn translate(&self, source: SourceId, typed: &str) -> Option<Fix> {
        self.place.rewrite(&self.session, source, typed)
    }

    /// Runs a cell, and moves on to the state that it leaves. `transcript` grows as it runs.
    pub fn run(
        &mut self,
        cell: &Cell,
        transcript: &Mutex<CellTranscript>,
        observer: &mut dyn Observer,
    ) -> CellRun {
        let (session, place, since) = (&mut self.session, &mut self.place, Instant::now());
        let hints = place.review(session, cell.id.into(), &cell.text);
        let recorder = Recorder::new(transcript, &cell.answers, observer);
        let (outcome, stored) = recorder.run(session, cell.id, &cell.text, place.dialect);
        let elapsed = since.elapsed();
        // Copy it, since the runner may read the shared one until it receives this run.
        let mut transcript = lock(transcript).clone();
        review::merge(hints, &mut transcript.diagnostics);
        place.follows_result = review::leaves_result(&transcript).unwrap_or(place.follows_result);
        let before = self.state;
        self.state = StateId::of((before, cell.id, &cell.text, transcript.answer_texts()));
        CellRun {
            cell: cell.id,
            text: cell.text.clone(),
            before,
            after: self.state,
            bytes_added: 0,
            #[allow(deprecated)]
            path: session.path(),
            outcome,
            transcript,
            assignments: assignments::find(&cell.text, place.dialect, session),
            stored,
            totals: Totals::of_cell(&cell.text, session),
            elapsed,
        }
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.session.snapshot()
    }

    /// The value of one expression, or why it has none. A variable that was never set is a failure
    /// here: bc would give 0, and hide the misspelling.
    pub fn value(&mut self, typed: &str) -> Result<Value, String> {
        let translated = self.translate(SourceId(0), typed).and_then(|fix| fix.apply(typed));
        let expression = translated.as_deref().unwrap_or(typed);
        if let Some(name) = self.unset_variable(expression) {
            return Err(format!("`{name}` has not been set"));
        }
        self.session.evaluate_with(expression, &mut Silent).map_err(cause)
    }

    /// What a function gives for one argument, or why it gives no number.
    pub fn call(&mut self, function: &str, argument: &Number) -> Result<Number, String> {
        match self.session.invoke(function, &[argument.clone().into()], &mut Silent) {
            Ok(Some(Value::Number(number))) => Ok(number),
            Ok(_) => Err("it gives no number".into()),
            Err(error) => Err(cause(error)),
        }
    }

    /// The first variable in `text` that has no value.
    pub fn unset_variable<'a>(&self, text: &'a str) -> Option<&'a str> {
        let analysis = Analysis::of_bc(text, self.place.dialect);
        let read =
            analysis.mentions().filter(|it| it.scope == Scope::Global && it.access != Access::Set);
        let variables = read.filter(|mention| mention.name.kind == NameKind::Variable);
        variables
            .map(|it| &text[it.span.clone()])
            .find(|name| self.session.variable(name).is_none())
    }
}

fn cause(error: Error) -> String {
    match error {
        Error::Failed(diagnostic) => diagnostic.cause,
        other => other.to_string(),
    }
}
