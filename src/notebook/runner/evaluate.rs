//! The one way from text and a state to a result. Cells, the live result, notes and plots all go
//! through an [`Evaluator`], so what works in one of them works in all.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use bcnb_engine::unstable::analysis::{self, Access, Analysis};
use bcnb_engine::unstable::{Kind, Scope, translate_expression};
use bcnb_engine::{Error, Limits, NameKind, Number, Options, Session, Snapshot, SourceId, Value};

use super::assignments;
use super::cell_run::{CellRun, State, StateId};
use super::recorder::{CellTranscript, Observer, Recorder, Silent, run_unobserved};
use crate::notebook::task::{TaskContext, lock};
use crate::notebook::{Cell, Definition, Totals};

/// A time budget cannot interrupt one operation, so brief work has only short operations.
pub const BRIEF_DIGITS: u64 = 50_000;
const BRIEF_MEMORY: usize = 256 << 20;

/// A session in some state. Dropping it leaves no trace.
pub struct Evaluator {
    session: Session,
    options: Arc<Options>,
    state: StateId,
}

impl Evaluator {
    /// Starts afresh, on the caller's own thread.
    pub fn new(options: &Options) -> Self {
        let State { id, snapshot, options } = State::initial(StateId::of(()), options);
        Self { session: Session::resume(&snapshot), options, state: id }
    }

    /// Runs a part of a library, and returns its error if it has one.
    pub fn load(&mut self, definition: &Definition) -> Option<String> {
        let Definition { id, text, .. } = definition;
        let (_, transcript) =
            run_unobserved(&mut self.session, *id, text, &[], self.options.dialect);
        transcript.first_error().map(|error| definition.failure(error))
    }

    /// Starts from `state`, and stops when the task is interrupted.
    pub fn resume<T>(context: &TaskContext<T>, state: &State) -> Self {
        Self {
            session: context.resume(&state.snapshot),
            options: state.options.clone(),
            state: state.id,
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

    /// Runs a cell's bc, and moves on to the state that it leaves. `transcript` grows as it runs.
    pub fn run(
        &mut self,
        cell: &Cell,
        transcript: &Mutex<CellTranscript>,
        observer: &mut dyn Observer,
    ) -> CellRun {
        let (session, dialect, since) = (&mut self.session, self.options.dialect, Instant::now());
        let recorder = Recorder::new(transcript, &cell.answers, observer).of(cell);
        let (outcome, stored) = recorder.run(session, cell.id, cell.bc(), dialect);
        let elapsed = since.elapsed();
        // Copy it, since the runner may read the shared one until it receives this run.
        let transcript = lock(transcript).clone();
        let before = self.state;
        self.state =
            StateId::of((before, cell.id, &cell.text, cell.bc(), transcript.answer_texts()));
        CellRun {
            cell: cell.id,
            text: cell.text.clone(),
            bc: cell.bc().clone(),
            translated: cell.translation().cloned(),
            before,
            after: self.state,
            bytes_added: 0,
            #[allow(deprecated)]
            path: session.path(),
            outcome,
            transcript,
            assignments: assignments::find(cell, dialect, session),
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
    pub fn value(&mut self, typed: &str, scope: &Scope) -> Result<(Value, Kind), String> {
        let mut translation = translate_expression(SourceId(0), typed, scope);
        let Some(expression) = &translation.bc else {
            return Err(translation
                .diagnostics
                .into_iter()
                .map(|error| error.cause)
                .next()
                .unwrap_or_default());
        };
        if let Some(name) = self.unset_variable(expression) {
            return Err(format!("`{name}` has not been set"));
        }
        let value = self.session.evaluate_with(expression, &mut Silent).map_err(cause)?;
        Ok((value, translation.printed.pop().map(|(_, kind)| kind).unwrap_or_default()))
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
        let analysis = Analysis::of_bc(text, self.options.dialect);
        let read = analysis
            .mentions()
            .filter(|it| it.scope == analysis::Scope::Global && it.access != Access::Set);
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
