//! Finds a plot's points, in the background, from the state that its cell left.

use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::{MathError, Number, Value};

use super::Runner;
use super::batch::{OUT_OF_TIME, Request};
use super::cell_run::{CellRun, State, StateId};
use super::evaluate::Evaluator;
use super::route::Route;
use crate::notebook::plot::{Chart, Point, Samples, columns, spread};
use crate::notebook::task::TaskContext;
use crate::notebook::{Cell, Plot};

/// The steps allowed for one point, so that an endless loop at some points spares the others.
const STEP_LIMIT: u64 = 1_000_000;
const DIGIT_LIMIT: u64 = 1_000_000;
const ELEMENT_LIMIT: usize = 200_000;
/// A function's range is cut into this many intervals. It divides 1,000, so three more places hold
/// every argument exactly.
const INTERVALS: i64 = 200;

/// A cell's plots, as sampled after one of its runs.
pub struct Charts {
    state: StateId,
    plots: Vec<Plot>,
    charts: Vec<Result<Chart, String>>,
}

impl Charts {
    fn is_of(&self, run: &CellRun, cell: &Cell) -> bool {
        self.state == run.after && self.plots == cell.plots
    }
}

#[derive(Clone)]
pub struct ChartsRequest {
    run: Arc<CellRun>,
    route: Route,
    plots: Vec<Plot>,
}

impl PartialEq for ChartsRequest {
    fn eq(&self, other: &Self) -> bool {
        self.route == other.route && self.plots == other.plots
    }
}

impl Request for ChartsRequest {
    type Answer = Vec<Result<Chart, String>>;
    const NAME: &str = "plots";
    const BUDGET: Duration = Duration::from_secs(10);

    fn route(&self) -> &Route {
        &self.route
    }

    fn answer(&self, state: &State, context: &TaskContext<Self::Answer>) -> Self::Answer {
        let sampler = Sampler { run: &self.run, state, context };
        Plot::by_chart(&self.plots).iter().map(|plots| sampler.chart(plots)).collect()
    }
}

impl Runner {
    pub(super) fn start_plots(&mut self, cells: &[Cell]) {
        let mut batch = std::mem::take(&mut self.background.plots);
        let requests =
            self.slots.iter().zip(cells).enumerate().filter_map(|(index, (slot, cell))| {
                let run = slot.current_run().filter(|_| !cell.plots.is_empty())?;
                let is_sampled = slot.charts.as_ref().is_some_and(|charts| charts.is_of(run, cell));
                (!is_sampled).then(|| ChartsRequest {
                    run: run.clone(),
                    route: self.route_before(index + 1),
                    plots: cell.plots.clone(),
                })
            });
        batch.follow(&self.signal, requests);
        self.background.plots = batch;
    }

    pub(super) fn poll_plots(&mut self) {
        for (ChartsRequest { run, plots, .. }, answer) in self.background.plots.poll() {
            let charts = answer.unwrap_or_else(|cause| {
                let failed = |plots: &Vec<&Plot>| {
                    Err(format!("cannot plot {}: {cause}", Plot::title(plots)))
                };
                Plot::by_chart(&plots).iter().map(failed).collect()
            });
            if let Some(index) = self.position(run.cell) {
                self.slots[index].charts = Some(Charts { state: run.after, plots, charts });
            }
        }
    }

    /// The charts to show. A stale cell keeps its old charts, as it keeps its old output.
    pub(super) fn charts(&self, index: usize, cell: &Cell) -> &[Result<Chart, String>] {
        let slot = &self.slots[index];
        let fits = |charts: &&Charts| match slot.current_run() {
            Some(run) => charts.is_of(run, cell),
            None => slot.status.is_stale() && charts.plots == cell.plots,
        };
        slot.charts.as_ref().filter(fits).map_or(&[], |charts| &charts.charts)
    }
}

struct Sampler<'a> {
    run: &'a CellRun,
    state: &'a State,
    context: &'a TaskContext<Vec<Result<Chart, String>>>,
}

impl Sampler<'_> {
    fn chart(&self, plots: &[&Plot]) -> Result<Chart, String> {
        let (mut title, mut samples) = (Plot::title(plots), Vec::new());
        for plot in plots {
            let points = match plot {
                Plot::Array { name } => self.elements(name),
                Plot::Function { name, from, to } => self.values(name, from, to),
                Plot::Output => {
                    (title, samples) = columns(&self.run.transcript.output);
                    continue;
                }
            };
            samples.push(Samples { name: plot.label(), points });
        }
        Chart::new(title, &samples)
    }

    fn values(&self, function: &str, from: &str, to: &str) -> Result<Vec<Point>, String> {
        let arguments = self.arguments(&self.value_of(from)?, &self.value_of(to)?)?;
        let point = |x: &Number| {
            let y = self.evaluate(|evaluator| evaluator.call(function, x));
            Point { x: x.into(), y: y.map(|y| (&y).into()) }
        };
        Ok(arguments.iter().map(point).collect())
    }

    fn elements(&self, name: &str) -> Result<Vec<Point>, String> {
        let arrays = self.state.snapshot.arrays();
        let (_, array) = arrays
            .iter()
            .find(|(known, _)| *known == name)
            .ok_or("it has no elements after this cell")?;
        let point = |index: usize| match array.get(index) {
            Value::Number(number) => Point { x: index.into(), y: Ok((&number).into()) },
            _ => Point { x: index.into(), y: Err("not a number".into()) },
        };
        Ok(spread(array.len(), ELEMENT_LIMIT).map(point).collect())
    }

    /// Each use gets an evaluator of its own, so that no point sees another's side effects.
    fn evaluate<T>(
        &self,
        work: impl FnOnce(&mut Evaluator) -> Result<T, String>,
    ) -> Result<T, String> {
        if self.context.is_interrupted() {
            return Err(OUT_OF_TIME.into());
        }
        let mut evaluator = Evaluator::resume(self.context, self.state).limited(|limits| {
            limits.steps = limits.steps.min(STEP_LIMIT);
            limits.digits = limits.digits.min(DIGIT_LIMIT);
        });
        work(&mut evaluator)
            .map_err(|cause| if self.context.is_interrupted() { OUT_OF_TIME.into() } else { cause })
    }

    fn value_of(&self, expression: &str) -> Result<Number, String> {
        let scope = &self.run.translated.as_ref().ok_or("the cell has not run")?.after;
        let value = self.evaluate(|evaluator| evaluator.value(expression, scope));
        let value = value.map_err(|cause| format!("in `{expression}`: {cause}"))?.value;
        value.as_number().cloned().ok_or_else(|| format!("`{expression}` gives no number"))
    }

    /// Evenly spaced arguments. They are whole numbers if `scale` is 0 and both ends are whole.
    fn arguments(&self, from: &Number, to: &Number) -> Result<Vec<Number>, String> {
        let places = from.scale().max(to.scale());
        let scale = if places == 0 && self.state.snapshot.scale() == 0 { 0 } else { places + 3 };
        let argument = |step: i64| -> Result<Number, MathError> {
            let stretched = to.checked_sub(from)?.checked_mul(&step.into(), scale)?;
            // A whole argument must have scale 0, or `2^x` and `a[x]` take it for a fraction.
            Ok(from.checked_add(&stretched.checked_div(&INTERVALS.into(), scale)?)?.trimmed())
        };
        let steps = (0..=INTERVALS).take_while(|_| !self.context.is_interrupted());
        let arguments: Result<Vec<Number>, MathError> = steps.map(argument).collect();
        let mut arguments = arguments.map_err(|error| error.to_string())?;
        arguments.dedup();
        match arguments.len() {
            _ if self.context.is_interrupted() => Err(OUT_OF_TIME.into()),
            ..2 => Err("the range is empty".into()),
            _ => Ok(arguments),
        }
    }
}
