//! What a cell did, step by step. The cell runs again in the background, from the state before it,
//! so a trace costs nothing until it is asked for. See docs/debugging.md.

mod steps;

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use bcnb_engine::unstable::analysis::Analysis;
use bcnb_engine::unstable::{Event, Proof, Step};
use bcnb_engine::{Dialect, Location, Snapshot, Value};
pub use steps::{Node, Steps, What};

use super::plot::{Point, Samples};
use super::task::{Signal, Task, Waker};
use super::{Cell, CellKind, Chart, Definition};

/// The run stops at either limit, so that any loop opens at once and takes little memory.
const MOST_STEPS: usize = 50_000;
const MOST_DIGITS: u64 = 50_000_000;

pub struct Trace {
    steps: Steps,
    before: Snapshot,
    /// The texts that the steps are in.
    cells: Vec<Cell>,
    definitions: Arc<[Definition]>,
    task: Task<News>,
    signal: Arc<Signal>,
    ending: Ending,
}

enum News {
    Step(Step),
    /// Whatever an error left open in the statement before is over.
    NextStatement,
    Ended(Ending),
}

#[derive(Clone)]
pub enum Ending {
    Running,
    Finished,
    /// It was stopped at a limit of the trace.
    Cut,
    Failed(String),
}

impl Trace {
    /// Traces the cell at `index`. With no proof of the state before it, no digit is said to be proved.
    pub(super) fn start(
        (cells, index): (&[Cell], usize),
        definitions: Arc<[Definition]>,
        (before, proof): (Snapshot, Option<Proof>),
        dialect: Dialect,
        waker: Waker,
    ) -> Self {
        let (signal, cell) = (Signal::new(waker), cells[index].clone());
        let is_proved = proof.is_some();
        let proof = proof.unwrap_or_else(|| Proof::start(&before, 1));
        let task = Task::spawn("trace", &signal, move |context| {
            let (mut steps, mut digits, mut ending) = (0, 0, Ending::Finished);
            let analysis = Analysis::of_bc(cell.bc(), dialect);
            let mut ends = analysis.statements().map(|statement| statement.span.end).peekable();
            let mut each = |mut step: Step| {
                if let Event::Assign { proved, .. } = &mut step.event {
                    *proved = proved.filter(|_| is_proved);
                }
                (steps, digits) = (steps + 1, digits + digits_in(&step.event));
                if steps > MOST_STEPS || digits > MOST_DIGITS {
                    ending = Ending::Cut;
                    return ControlFlow::Break(());
                }
                while step.depth == 0
                    && ends.next_if(|&end| end <= step.location.span.start).is_some()
                {
                    context.send(News::NextStatement);
                }
                context.send(News::Step(step));
                ControlFlow::Continue(())
            };
            let (source, stop) = (cell.id.into(), context.interrupt());
            let error = proof.trace(source, cell.bc(), &cell.answers, stop, &mut each);
            context.send(News::Ended(match (ending, error) {
                (Ending::Finished, Some(error)) => Ending::Failed(error.cause),
                (ending, _) => ending,
            }));
        });
        let (steps, cells) = (Steps::default(), cells.to_vec());
        Self { steps, before, cells, definitions, task, signal, ending: Ending::Running }
    }

    /// Takes in the steps that have run since the last call.
    pub fn poll(&mut self) {
        self.signal.lower();
        for news in self.task.take() {
            match news {
                News::Step(step) => self.steps.push(step),
                News::NextStatement => _ = self.steps.close(|_| false),
                News::Ended(ending) => self.ending = ending,
            }
        }
        if let Some(failure) = self.task.failure() {
            self.ending = Ending::Failed(format!("internal error: {failure}"));
        }
    }

    /// Waits for the run to end.
    pub fn settle(&mut self) {
        self.poll();
        while !self.task.has_ended() {
            self.signal.wait();
            self.poll();
        }
    }

    pub fn steps(&self) -> &Steps {
        &self.steps
    }

    pub fn before(&self) -> &Snapshot {
        &self.before
    }

    pub fn ending(&self) -> &Ending {
        &self.ending
    }

    /// Where a step is, in words; the text that it is in, as that was typed; and its part of that.
    pub fn text_at(&self, location: &Location) -> Option<(String, &str, Range<usize>)> {
        let (id, mut location) = (location.source.into(), location.clone());
        let mut code = (1..).zip(self.cells.iter().filter(|cell| cell.kind == CellKind::Code));
        let Some((number, cell)) = code.find(|(_, cell)| cell.id == id) else {
            let definition = self.definitions.iter().find(|definition| definition.id == id)?;
            return Some((definition.place(location.line), &definition.text, location.span));
        };
        if let Some(translated) = cell.translation() {
            translated.relocate(&mut location);
        }
        Some((format!("cell {number} line {}", location.line), &cell.text, location.span))
    }

    /// One column of a loop's table, against the turn.
    pub fn chart(&self, of_loop: usize, column: usize) -> Result<Chart, String> {
        let point =
            |(number, turn): (usize, usize)| match &self.steps.in_column(turn, column)?.value {
                Value::Number(value) => Some(Point { x: number.into(), y: Ok(value.into()) }),
                _ => None,
            };
        let points = (1..).zip(self.steps.turns(of_loop)).filter_map(point).collect();
        let name = match &self.steps.nodes()[of_loop].what {
            What::Loop { columns, .. } => columns[column].clone(),
            _ => String::new(),
        };
        Chart::new(format!("{name}, by turn"), &[Samples { name, points: Ok(points) }])
    }
}

/// About how many digits the event's values keep in memory.
fn digits_in(event: &Event) -> u64 {
    let digits = |value: &Value| match value {
        Value::Number(number) => number.approximate().1.unsigned_abs() + u64::from(number.scale()),
        Value::Text(text) => text.len() as u64,
        _ => 0,
    };
    match event {
        Event::Assign { value, .. } | Event::Return(Some(value)) => digits(value),
        Event::Call { locals, .. } => locals.iter().flat_map(|(_, value)| value).map(digits).sum(),
        _ => 0,
    }
}
