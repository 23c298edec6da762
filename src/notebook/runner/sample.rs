//! Finds a plot's points, in the background, from the state that its cell left.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use bcnb_engine::{Dialect, Limits, Number, Options, Session, Value};

use super::cell_run::CellRun;
use super::recorder::{CellTranscript, Recorder, Unobserved, run_unobserved};
use crate::notebook::Plot;
use crate::notebook::plot::{Approximate, Chart, Point, Samples, columns, spread};
use crate::notebook::task::{Signal, Task, TaskContext, lock};

/// The time allowed for all the plots of one cell.
const BUDGET: Duration = Duration::from_secs(10);
/// The steps allowed for one point, so that an endless loop at some points spares the others.
const STEP_LIMIT: u64 = 1_000_000;
const DIGIT_LIMIT: u64 = 1_000_000;
const ELEMENT_LIMIT: usize = 200_000;
/// A function's range is cut into this many intervals. It divides 1,000, so three more places hold
/// every argument exactly.
const INTERVALS: usize = 200;
const OUT_OF_TIME: &str = "out of time";

/// Sends one result for each chart, in order.
pub fn start(
    signal: &Arc<Signal>,
    options: &Options,
    run: Arc<CellRun>,
    plots: Vec<Plot>,
) -> Task<Result<Chart, String>> {
    let (mut limits, dialect) = (options.limits, options.dialect);
    limits.steps = limits.steps.min(STEP_LIMIT);
    limits.digits = limits.digits.min(DIGIT_LIMIT);
    Task::spawn("plots", signal, move |context| {
        let sampler = Sampler { run: &run, dialect, limits, context };
        context.within(BUDGET, || {
            for shared in Plot::by_chart(&plots) {
                context.send(sampler.chart(&shared));
            }
        });
    })
}

struct Sampler<'a> {
    run: &'a CellRun,
    dialect: Dialect,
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
        let (_, transcript) =
            run_unobserved(&mut self.session(), self.run.cell, expression, &[], self.dialect);
        match (transcript.first_error(), transcript.output.numbers().next_back()) {
            (None, Some(printed)) => Ok(printed.number.clone()),
            (Some(error), _) => Err(format!("in `{expression}`: {}", error.cause)),
            (None, None) => Err(format!("`{expression}` gives no number")),
        }
    }

    /// Evenly spaced arguments. They are whole numbers if `scale` is 0 and both ends are whole.
    fn arguments(&self, from: &Number, to: &Number) -> Result<Vec<Number>, String> {
        let places = from.scale().max(to.scale());
        let scale =
            if places == 0 && self.run.after.snapshot.scale() == 0 { 0 } else { places + 3 };
        let program = format!(
            "scale = {scale}; a = {from}; b = {to}; for (i = 0; i <= {INTERVALS}; i++) a + (b - a) * i / {INTERVALS}"
        );
        let mut session = self.context.resume(&Session::new(&Options::default()).snapshot());
        let (_, transcript) =
            run_unobserved(&mut session, self.run.cell, &program, &[], Dialect::default());
        // A whole argument must have scale 0, or `2^x` and `a[x]` take it for a fraction.
        let shortest = |text: &str| match text.contains('.') {
            true => text.trim_end_matches('0').trim_end_matches('.').parse().ok(),
            false => text.parse().ok(),
        };
        let mut arguments: Vec<Number> =
            transcript.output.numbers().filter_map(|printed| shortest(printed.text)).collect();
        arguments.dedup();
        match arguments.len() {
            0 => Err(OUT_OF_TIME.into()),
            1 => Err("the range is empty".into()),
            _ => Ok(arguments),
        }
    }

    fn call(&self, function: &str, argument: &Number) -> Result<Approximate, String> {
        if self.context.is_interrupted() {
            return Err(OUT_OF_TIME.into());
        }
        let transcript = Mutex::<CellTranscript>::default();
        let arguments = std::slice::from_ref(argument);
        let value = self.session().call(
            function,
            arguments,
            &mut Recorder::new(&transcript, &[], &mut Unobserved),
        );
        value.as_ref().map(Approximate::from).ok_or_else(|| match lock(&transcript).first_error() {
            Some(error) => error.cause.clone(),
            None => "it gives no number".into(),
        })
    }
}
