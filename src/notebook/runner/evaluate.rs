//! The one way from text and a state to a result. Cells, the live result, notes and plots all go
//! through an [`Evaluator`], so what works in one of them works in all.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use bcnb_engine::unstable::analysis::{self, Access, Analysis};
use bcnb_engine::unstable::{Kind, Scope, translate_expression};
use bcnb_engine::{Error, Limits, NameKind, Number, Options, Session, Snapshot, SourceId, Value};

use super::assignments;
use super::cell_run::{CellRun, State, StateId};
use super::recorder::{CellTranscript, Observer, Recorder, Silent};
use crate::notebook::task::{TaskContext, lock};
use crate::notebook::{Cell, Totals};

/// A time budget cannot interrupt one operation, so brief work has only short operations.
pub const BRIEF_DIGITS: u64 = 50_000;
const BRIEF_MEMORY: usize = 256 << 20;

pub struct Evaluated {
    pub value: Value,
    pub kind: Kind,
    /// What was run.
    pub bc: String,
}

/// A session in some state. Dropping it leaves no trace.
pub struct Evaluator {
    session: Session,
    options: Arc<Options>,
    state: StateId,
    has_own_scale: bool,
}

impl Evaluator {
    /// Starts from `state`, and stops when the task is interrupted.
    pub fn resume<T>(context: &TaskContext<T>, state: &State) -> Self {
        Self::of(context.resume(&state.snapshot), state)
    }

    /// Starts from `state`, and stops when the flag is raised.
    pub fn stopping_at(stop: &Arc<AtomicBool>, state: &State) -> Self {
        let mut session = Session::resume(&state.snapshot);
        session.set_interrupt(stop.clone());
        Self::of(session, state)
    }

    fn of(session: Session, state: &State) -> Self {
        Self {
            session,
            has_own_scale: state.has_own_scale,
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
        let scale = session.scale();
        let recorder = Recorder::new(transcript, &cell.answers, observer).of(cell);
        let (outcome, stored) = recorder.run(session, cell.id, cell.bc(), dialect);
        let elapsed = since.elapsed();
        // Copy it, since the runner may read the shared one until it receives this run.
        let transcript = lock(transcript).clone();
        let before = self.state;
        self.state =
            StateId::of((before, cell.id, &cell.text, cell.bc(), transcript.answer_texts()));
        let analysis = Analysis::of_bc(cell.bc(), dialect);
        let assignments = assignments::find(cell, &analysis, session);
        self.has_own_scale |= session.scale() != scale
            || assignments::writes(&analysis)
                .any(|name| name.is_setting() && &*name.word == "scale");
        CellRun {
            cell: cell.id,
            text: cell.text.clone(),
            bc: cell.bc().clone(),
            translated: cell.translation().cloned(),
            before,
            after: self.state,
            bytes_added: 0,
            has_own_scale: self.has_own_scale,
            outcome,
            transcript,
            other_variables: assignments::others(&analysis, &assignments, session),
            assignments,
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
    pub fn value(&mut self, typed: &str, scope: &Scope) -> Result<Evaluated, String> {
        let mut translation = translate_expression(SourceId(0), typed, scope);
        let Some(expression) = translation.bc else {
            return Err(translation
                .diagnostics
                .into_iter()
                .map(|error| error.cause)
                .next()
                .unwrap_or_default());
        };
        if let Some(name) = self.unset_variable(&expression) {
            return Err(format!("`{name}` has not been set"));
        }
        let value = self.session.evaluate_with(&expression, &mut Silent).map_err(cause)?;
        let kind = translation.printed.pop().map(|(_, kind)| kind).unwrap_or_default();
        Ok(Evaluated { value, kind, bc: expression })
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
