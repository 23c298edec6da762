//! What a cell asks to have plotted, and the text that stands for that request.

use std::fmt;
use std::mem::discriminant;
use std::str::FromStr;

use crate::notebook::text::one_line;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plot {
    Array {
        name: String,
    },
    /// The numbers that the cell printed. A single column is plotted against the row number. In a
    /// table, each other column is plotted against the first.
    Output,
    /// `from` and `to` are bc expressions, so that the range follows edits too.
    Function {
        name: String,
        from: String,
        to: String,
    },
}

impl Plot {
    /// Divides a cell's plots among charts: its arrays share one, and so do its functions.
    pub(in crate::notebook) fn by_chart(plots: &[Self]) -> Vec<Vec<&Self>> {
        let mut charts: Vec<Vec<&Self>> = Vec::new();
        for plot in plots {
            match charts.iter_mut().find(|chart| discriminant(chart[0]) == discriminant(plot)) {
                Some(chart) if chart.contains(&plot) => {}
                Some(chart) => chart.push(plot),
                None => charts.push(vec![plot]),
            }
        }
        charts
    }

    /// A plot of the function over a range such as `0 to 8 * a(1)`.
    pub fn of_function(name: &str, range: &str) -> Result<Self, InvalidPlot> {
        let (from, to) = range.trim().split_once(" to ").ok_or(InvalidPlot)?;
        Ok(Self::Function { name: name.to_owned(), from: one_line(from), to: one_line(to) })
    }

    /// The range of a function's plot, as [`of_function`](Self::of_function) takes it.
    pub fn range(&self) -> Option<String> {
        let Self::Function { from, to, .. } = self else { return None };
        Some(format!("{from} to {to}"))
    }

    /// What a legend calls it.
    pub(in crate::notebook) fn label(&self) -> String {
        match self {
            Self::Array { name } => format!("{name}[]"),
            Self::Output => "output".to_owned(),
            Self::Function { name, .. } => format!("{name}(x)"),
        }
    }

    /// The title of a chart of these plots. A range that neighbours share is given once.
    pub(in crate::notebook) fn title(plots: &[&Self]) -> String {
        let mut labels: Vec<String> = plots.iter().map(ToString::to_string).collect();
        for (label, pair) in labels.iter_mut().zip(plots.windows(2)) {
            if pair[0].range() == pair[1].range() {
                *label = pair[0].label();
            }
        }
        labels.join(", ")
    }
}

#[derive(Debug, thiserror::Error)]
#[error("a plot is `name[]`, `output`, or `f(x) from -5 to 5`")]
pub struct InvalidPlot;

impl fmt::Display for Plot {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let range = self.range().map(|range| format!(" from {range}")).unwrap_or_default();
        write!(formatter, "{}{range}", self.label())
    }
}

impl FromStr for Plot {
    type Err = InvalidPlot;

    fn from_str(text: &str) -> Result<Self, InvalidPlot> {
        let text = one_line(text);
        if text == "output" {
            return Ok(Self::Output);
        }
        let Some((function, range)) = text.split_once(" from ") else {
            return Ok(Self::Array { name: name(text.strip_suffix("[]").ok_or(InvalidPlot)?)? });
        };
        let function = match function.trim().strip_suffix(')').and_then(|call| call.split_once('('))
        {
            Some((function, parameter)) => name(parameter).map(|_| function)?,
            None => function,
        };
        Self::of_function(&name(function)?, range)
    }
}

fn name(text: &str) -> Result<String, InvalidPlot> {
    let text = text.trim();
    let is_name = text.starts_with(|first: char| first.is_ascii_lowercase())
        && text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
    is_name.then(|| text.to_owned()).ok_or(InvalidPlot)
}
