//! What a cell asks to have plotted, and the text that stands for that request.

use std::fmt;
use std::str::FromStr;

use crate::notebook::text::one_line;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plot {
    Array {
        name: String,
    },
    /// The numbers that the cell printed. A single column is plotted against the row number. In a
    /// table, the last column is plotted against the first.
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
