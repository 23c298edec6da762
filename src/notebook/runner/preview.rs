//! The live result of a cell that is being typed, worked out on a session that is thrown away.

use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::{Limits, Options, Snapshot, TokenKind, Value, tokens};

use super::cell_run::{State, StateId};
use super::recorder::{CellOutcome, run_unobserved};
use super::review::Place;
use crate::notebook::task::{Signal, Task};
use crate::notebook::{Cell, Output, Piece};

const BUDGET: Duration = Duration::from_millis(250);

/// The budget cannot interrupt one operation, so this keeps each operation shorter than it.
const DIGIT_LIMIT: u64 = 50_000;
const MEMORY_LIMIT: usize = 256 << 20;

/// The limits for work that has a short time budget.
pub fn brief_limits(mut limits: Limits) -> Limits {
    limits.digits = limits.digits.min(DIGIT_LIMIT);
    limits.memory = limits.memory.min(MEMORY_LIMIT);
    limits
}

pub struct Preview {
    cell: Cell,
    before: StateId,
    task: Task<Finding>,
    pub line: Option<Output>,
    pub rewritten: Option<String>,
}

enum Finding {
    Rewritten(String),
    Result(Output),
}

impl Preview {
    /// With a `place`, the result is that of the text once its everyday notation is rewritten.
    pub fn start(
        signal: &Arc<Signal>,
        before: &State,
        cell: &Cell,
        place: Option<Place>,
        options: &Options,
    ) -> Self {
        let (snapshot, mut typed, dialect) =
            (before.snapshot.clone(), cell.clone(), options.dialect);
        let limits = brief_limits(options.limits);
        let task = Task::spawn("preview", signal, move |context| {
            let mut session = context.resume(&snapshot);
            session.set_limits(limits);
            if let Some(fix) =
                place.and_then(|place| place.rewrite(&session, typed.id, &typed.text))
            {
                typed.text = fix.apply(&typed.text).map_or(typed.text, Into::into);
                context.send(Finding::Rewritten(fix.summary));
            }
            let (outcome, transcript) = context.within(BUDGET, || {
                run_unobserved(&mut session, typed.id, &typed.text, &typed.answers, dialect)
            });
            if outcome != CellOutcome::Finished
                || transcript.first_error().is_some()
                || transcript.output.dropped() > 0
            {
                return;
            }
            let after = session.snapshot();
            let mut words = tokens(typed.text.as_bytes(), dialect)
                .filter(|token| token.kind != TokenKind::Newline);
            let only_word =
                words.next().filter(|word| word.kind == TokenKind::Name && words.next().is_none());
            if let Some(name) = only_word.and_then(|word| typed.text.get(word.span))
                && session.variable(name).is_none()
            {
                // A half-typed name is an unset variable, and showing its 0 would only distract.
                return;
            }
            if let Some(line) =
                last_line(&transcript.output).or_else(|| assignment(&snapshot, &after))
            {
                context.send(Finding::Result(line));
            }
        });
        Self { cell: cell.clone(), before: before.id, task, line: None, rewritten: None }
    }

    pub fn is_of(&self, cell: &Cell, before: StateId) -> bool {
        self.cell.id == cell.id && self.cell.has_same_input(cell) && self.before == before
    }

    pub fn poll(&mut self) {
        for finding in self.task.take() {
            match finding {
                Finding::Rewritten(text) => self.rewritten = Some(text),
                Finding::Result(line) => self.line = Some(line),
            }
        }
    }

    pub fn is_working(&self) -> bool {
        !self.task.has_ended()
    }
}

fn last_line(output: &Output) -> Option<Output> {
    let index = (0..output.line_count()).rfind(|&index| !output.line(index).trim().is_empty())?;
    let mut line = Output::new();
    for piece in output.pieces(index) {
        match piece {
            Piece::Text(text) => line.push_text(text),
            Piece::Number(printed) => line.push_number(printed.number, printed.base, printed.text),
        }
    }
    Some(line)
}

/// A line such as `x = 5`, if the text changed exactly one variable.
fn assignment(before: &Snapshot, after: &Snapshot) -> Option<Output> {
    let earlier: std::collections::HashMap<&str, Value> = before.variables().into_iter().collect();
    let mut changed =
        after.variables().into_iter().filter(|(name, value)| earlier.get(name) != Some(value));
    let (Some((name, Value::Number(number))), None) = (changed.next(), changed.next()) else {
        return None;
    };
    // Copying a huge number escapes the digit limit, and writing it out would be slow.
    if number.approximate().1.unsigned_abs().max(number.scale().into()) > DIGIT_LIMIT {
        return None;
    }
    let mut line = Output::new();
    line.push_text(&format!("{name} = "));
    line.push_number(&number, 10, &number.to_string());
    Some(line)
}
