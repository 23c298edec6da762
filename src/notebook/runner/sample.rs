//! Finds a plot's points, in the background, from the state that its cell left.

use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::{Error, Limits, MathError, Number, Options, Session, Value};

use super::cell_run::CellRun;
use super::recorder::Silent;
use crate::notebook::Plot;
use crate::notebook::plot::{Approximate, Chart, Point, Samples, columns, spread};
use crate::notebook::task::{Signal, Task, TaskContext};

/// The time allowed for all the plots of one cell.
const BUDGET: Duration = Duration::from_secs(10);
/// The steps allowed for one point, so that an endless loop at some points spares the others.
const STEP_LIMIT: u64 = 1_000_000;
const DIGIT_LIMIT: u64 = 1_000_000;
const ELEMENT_LIMIT: usize = 200_000;
/// A function's range is cut into this many intervals. It divides 1,000, so three more places hold
/// every argument exactly.
const INTERVALS: i64 = 200;
const OUT_OF_TIME: &str = "out of time";

/// Sends one result for each chart, in order.
pub fn start(
    signal: &Arc<Signal>,
    options: &Options,
    run: Arc<CellRun>,
    plots: Vec<Plot>,
) -> Task<Result<Chart, String>> {
    let mut limits = options.limits;
    limits.steps = limits.steps.min(STEP_LIMIT);
    limits.digits = limits.digits.min(DIGIT_LIMIT);
    Task::spawn("plots", signal, move |context| {
        let sampler = Sampler { run: &run, limits, context };
        context.within(BUDGET, || {
            for shared in Plot::by_chart(&plots) {
                context.send(sampler.chart(&shared));
            }
        });
    })
}

struct Sampler<'a> {
    run: &'a CellRun,
    limits: Limits,
    context: &'a TaskContext<Result<Chart, String>>,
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
        Ok(arguments.iter().map(|x| Point { x: x.into(), y: self.call(function, x) }).collect())
    }

    fn elements(&self, name: &str) -> Result<Vec<Point>, String> {
        let arrays = self.run.after.snapshot.arrays();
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

    /// Each use gets a session of its own, so that no point sees another's side effects.
    fn session(&self) -> Session {
        let mut session = self.context.resume(&self.run.after.snapshot);
        session.set_limits(self.limits);
        session
    }

    fn value_of(&self, expression: &str) -> Result<Number, String> {
        let value = self.session().evaluate_with(expression, &mut Silent);
        let value = value.map_err(|error| format!("in `{expression}`: {}", self.cause(error)))?;
        value.as_number().cloned().ok_or_else(|| format!("`{expression}` gives no number"))
    }

    /// Evenly spaced arguments. They are whole numbers if `scale` is 0 and both ends are whole.
    fn arguments(&self, from: &Number, to: &Number) -> Result<Vec<Number>, String> {
        let places = from.scale().max(to.scale());
        let scale =
            if places == 0 && self.run.after.snapshot.scale() == 0 { 0 } else { places + 3 };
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

    fn call(&self, function: &str, argument: &Number) -> Result<Approximate, String> {
        if self.context.is_interrupted() {
            return Err(OUT_OF_TIME.into());
        }
        match self.session().invoke(function, &[argument.clone().into()], &mut Silent) {
            Ok(Some(Value::Number(number))) => Ok((&number).into()),
            Ok(_) => Err("it gives no number".into()),
            Err(error) => Err(self.cause(error)),
        }
    }

    fn cause(&self, error: Error) -> String {
        match error {
            _ if self.context.is_interrupted() => OUT_OF_TIME.into(),
            Error::Failed(diagnostic) => diagnostic.cause,
            other => other.to_string(),
        }
    }
}
