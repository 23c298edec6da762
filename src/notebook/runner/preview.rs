//! The live result of a cell that is being typed, worked out on a session that is thrown away.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use bcnb_engine::unstable::Scope;
use bcnb_engine::{Snapshot, Value};

use super::cell_run::StateId;
use super::evaluate::{BRIEF_DIGITS, Evaluator};
use super::recorder::{CellOutcome, Unobserved};
use super::route::Route;
use super::verdicts::Judging;
use crate::notebook::output::Expression;
use crate::notebook::task::{Signal, Task};
use crate::notebook::{Accuracy, Cell, Output, Piece};

const BUDGET: Duration = Duration::from_millis(250);

pub struct Preview {
    cell: Cell,
    before: StateId,
    task: Task<Finding>,
    /// With the verdicts on its numbers, if they are on.
    pub line: Option<(Output, Vec<Accuracy>)>,
    pub bc: Option<Arc<str>>,
}

enum Finding {
    Bc(Arc<str>),
    Result(Output, Vec<Accuracy>),
}

impl Preview {
    /// `scope` is what the cells above mean. The text is translated in the background too.
    pub fn start(
        signal: &Arc<Signal>,
        route: Route,
        cell: &Cell,
        scope: Arc<Scope>,
        judging: Option<Judging>,
    ) -> Self {
        let (before, mut cell_to_run) = (route.destination(), cell.clone());
        let task = Task::spawn("preview", signal, move |context| {
            let (translated, cell) = (cell_to_run.translate(&scope).clone(), &cell_to_run);
            if translated.bc != cell.text && !translated.bc.is_empty() {
                context.send(Finding::Bc(translated.bc.clone()));
            }
            let Some(state) = route.follow(context, None) else { return };
            let mut evaluator = Evaluator::resume(context, &state).brief();
            // A half-typed name is an unset variable, and showing its 0 would only distract.
            if evaluator.unset_variable(cell.bc()) == Some(cell.text.trim()) {
                return;
            }
            let run =
                context.within(BUDGET, || evaluator.run(cell, &Mutex::default(), &mut Unobserved));
            let output = &run.transcript.output;
            if run.outcome == CellOutcome::Finished
                && run.transcript.first_error().is_none()
                && output.dropped() == 0
                && let Some(line) = last_line(output).or_else(|| {
                    assignment(&state.snapshot, &evaluator.snapshot(), &translated.after)
                })
            {
                let judge = |judging: Judging| judging.line(&run, &line, &context.deadline(BUDGET));
                let verdicts = judging.map(judge).unwrap_or_default();
                context.send(Finding::Result(line, verdicts));
            }
        });
        Self { cell: cell.clone(), before, task, line: None, bc: None }
    }

    pub fn is_of(&self, cell: &Cell, before: StateId) -> bool {
        (self.cell.id, &self.cell.text, self.before) == (cell.id, &cell.text, before)
    }

    pub fn poll(&mut self) {
        for finding in self.task.take() {
            match finding {
                Finding::Bc(bc) => self.bc = Some(bc),
                Finding::Result(line, verdicts) => self.line = Some((line, verdicts)),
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
            Piece::Number(printed) => line.push_number(
                printed.number,
                printed.base,
                printed.text,
                printed.expression.clone(),
            ),
        }
    }
    Some(line)
}

/// A line such as `x = 5`, if the text changed exactly one variable.
fn assignment(before: &Snapshot, after: &Snapshot, scope: &Scope) -> Option<Output> {
    let earlier: std::collections::HashMap<&str, Value> = before.variables().into_iter().collect();
    let mut changed =
        after.variables().into_iter().filter(|(name, value)| earlier.get(name) != Some(value));
    let (Some((name, Value::Number(number))), None) = (changed.next(), changed.next()) else {
        return None;
    };
    // Copying a huge number escapes the digit limit, and writing it out would be slow.
    if number.approximate().1.unsigned_abs().max(number.scale().into()) > BRIEF_DIGITS {
        return None;
    }
    let mut line = Output::new();
    line.push_text(&format!("{name} = "));
    line.push_number(
        &number,
        10,
        &number.to_string(),
        Expression { kind: scope.kind_of(name), end: None },
    );
    Some(line)
}
