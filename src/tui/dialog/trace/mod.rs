//! The trace of a cell: its steps in a list, with the text and the variables of the chosen one.

mod draw;
mod rows;

use std::collections::HashSet;

use bcnb_engine::{Dialect, Value};

use super::reply::Reply;
use crate::notebook::trace::{Trace, What};
use crate::notebook::{Chart, NumberStyle};
use crate::tui::input::action::{Action, Edit, Motion, ResultAction};
use crate::tui::surface::ScrollRange;
use crate::tui::text::number;

pub struct Tracer {
    pub trace: Trace,
    title: String,
    style: NumberStyle,
    dialect: Dialect,
    /// The index of the chosen step.
    chosen: usize,
    /// The steps that Enter has opened or closed.
    toggled: HashSet<usize>,
    /// Counts the presses of Tab, which go round the columns of a loop.
    column: usize,
    chart: Option<Result<Chart, String>>,
}

impl Tracer {
    pub fn new(trace: Trace, title: String, style: NumberStyle, dialect: Dialect) -> Self {
        let toggled = HashSet::new();
        Self { trace, title, style, dialect, chosen: 0, toggled, column: 0, chart: None }
    }

    pub fn update(&mut self, action: Action, scroll: ScrollRange) -> Reply {
        let Some(last) = self.trace.steps().nodes().len().checked_sub(1) else {
            return Reply::Stay;
        };
        match action {
            Action::Edit(Edit::Move(Motion::Right)) => self.chosen = last.min(self.chosen + 1),
            Action::Edit(Edit::Move(Motion::Left)) => self.chosen = self.chosen.saturating_sub(1),
            Action::Edit(Edit::Move(motion)) => {
                let rows = self.rows();
                let row = rows.partition_point(|&step| step < self.chosen);
                self.chosen = rows[motion.step_in_list(row, rows.len() - 1, scroll.page)];
            }
            Action::Accept => self.toggle(),
            Action::Complete => {
                self.column += 1;
                self.chart = self.chart.take().and_then(|_| self.plot());
            }
            Action::Result(ResultAction::Plot) if self.chart.is_some() => self.chart = None,
            Action::Result(ResultAction::Plot) => self.chart = self.plot(),
            Action::Result(ResultAction::Trace) => return Reply::Close,
            _ => {}
        }
        Reply::Stay
    }

    /// A click chooses a step, and another opens or closes it.
    pub fn pick(&mut self, step: usize) -> Reply {
        if std::mem::replace(&mut self.chosen, step) == step {
            self.toggle();
        }
        Reply::Stay
    }

    fn brief(&self, value: &Value, columns: usize) -> String {
        number::brief_value(value, |number| self.style.value(number), columns, self.style)
    }

    fn toggle(&mut self) {
        if !self.toggled.remove(&self.chosen) {
            self.toggled.insert(self.chosen);
        }
    }

    /// A loop shows its turns, and a call that the cell starts with shows its steps. Whatever holds
    /// the chosen step is open too.
    fn is_open(&self, step: usize) -> bool {
        let steps = self.trace.steps();
        let starts_open = match steps.nodes()[step].what {
            What::Loop { .. } => true,
            What::Call { .. } => step == 0,
            _ => false,
        };
        starts_open != self.toggled.contains(&step)
            || (step + 1..steps.end(step)).contains(&self.chosen)
    }

    /// The steps that have a row, in order.
    fn rows(&self) -> Vec<usize> {
        let steps = self.trace.steps();
        let next =
            |&step: &usize| Some(if self.is_open(step) { step + 1 } else { steps.end(step) });
        let is_step = |step: &usize| *step < steps.nodes().len();
        std::iter::successors(Some(0).filter(is_step), |step| next(step).filter(is_step)).collect()
    }

    /// The loop that the chosen step is in, and its chosen column. That is at first the last.
    fn chosen_column(&self) -> Option<(usize, usize)> {
        let steps = self.trace.steps();
        steps.nodes().get(self.chosen)?;
        steps.ancestors(self.chosen).find_map(|step| match &steps.nodes()[step].what {
            What::Loop { columns, .. } if !columns.is_empty() => {
                Some((step, (self.column + columns.len() - 1) % columns.len()))
            }
            _ => None,
        })
    }

    fn plot(&self) -> Option<Result<Chart, String>> {
        let chart = self.chosen_column().map(|(of_loop, column)| self.trace.chart(of_loop, column));
        Some(chart.unwrap_or_else(|| Err("choose a turn of a loop, to plot a column of it".into())))
    }
}
