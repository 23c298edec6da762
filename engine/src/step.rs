//! What a traced run tells its host.

use std::fmt;

use crate::diagnostic::Location;
use crate::value::Value;

/// One thing that a program did. What library functions do inside is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The assignment, the call, the `return`, or the head of the loop.
    pub location: Location,
    /// How many calls are active there.
    pub depth: usize,
    /// What it did.
    pub event: Event,
}

/// What a [`Step`] did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// It set a variable, an element or a setting.
    Assign {
        /// Such as `x`, `a[3]` or `scale`.
        name: String,
        /// The new value.
        value: Value,
        /// In a proof, how many significant digits are right; `None` if the value is exact.
        proved: Option<u32>,
    },
    /// It called one of the program's functions.
    Call {
        /// Its name.
        function: String,
        /// The parameters and then the auto variables. An array has no value.
        locals: Vec<(String, Option<Value>)>,
        /// How many of them are parameters.
        parameters: usize,
    },
    /// The function returned. A void one has no value.
    Return(Option<Value>),
    /// A turn of a loop began.
    Turn,
    /// A loop that had a turn ended, other than by `return`.
    LoopEnd,
}

/// As bc would say it: `k = 74`, `g(2, a[])`, `return 4`. A loop's events have no text.
impl fmt::Display for Event {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |value: &Value| match value {
            Value::Text(_) => format!("{:?}", value.to_string()),
            _ => value.to_string(),
        };
        match self {
            Self::Assign { name, value, .. } => write!(formatter, "{name} = {}", text(value)),
            Self::Call { function, locals, parameters } => {
                let argument = |(name, value): &(String, Option<Value>)| {
                    value.as_ref().map_or(name.clone(), text)
                };
                let arguments: Vec<String> = locals[..*parameters].iter().map(argument).collect();
                write!(formatter, "{function}({})", arguments.join(", "))
            }
            Self::Return(Some(value)) => write!(formatter, "return {}", text(value)),
            Self::Return(None) => formatter.write_str("return"),
            Self::Turn | Self::LoopEnd => Ok(()),
        }
    }
}
