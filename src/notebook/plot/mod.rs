//! Plots: what is plotted, and how that is written down. `sample` finds the points, `chart` lays
//! them out on axes, and `svg` draws a chart for reports.

mod axis;
mod chart;
pub(super) mod sample;
pub(super) mod svg;

use std::fmt;
use std::str::FromStr;

pub use axis::{Axis, Tick};
pub use chart::{Chart, sparkline};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plot {
    Array {
        name: String,
    },
    /// The cell's printed numbers: with one to a line, against their count; with several, the last
    /// against the first.
    Output,
    /// `from` and `to` are bc expressions, so that the range follows edits too.
    Function {
        name: String,
        from: String,
        to: String,
    },
}

#[derive(Debug, thiserror::Error)]
#[error("a plot is `name[]`, `output`, or `f(x) from -5 to 5`")]
pub struct InvalidPlot;

impl fmt::Display for Plot {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Array { name } => write!(formatter, "{name}[]"),
            Self::Output => write!(formatter, "output"),
            Self::Function { name, from, to } => write!(formatter, "{name}(x) from {from} to {to}"),
        }
    }
}

impl FromStr for Plot {
    type Err = InvalidPlot;

    fn from_str(text: &str) -> Result<Self, InvalidPlot> {
        let text = super::text::one_line(text);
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
        let (from, to) = range.trim().split_once(" to ").ok_or(InvalidPlot)?;
        Ok(Self::Function {
            name: name(function)?,
            from: from.trim().to_owned(),
            to: to.trim().to_owned(),
        })
    }
}

fn name(text: &str) -> Result<String, InvalidPlot> {
    let text = text.trim();
    let is_name = text.starts_with(|first: char| first.is_ascii_lowercase())
        && text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
    is_name.then(|| text.to_owned()).ok_or(InvalidPlot)
}
