//! Values as embedders see them, and the native functions that they register.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::number::Number;

/// What a variable or an array element holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Number(Number),
    /// A string, with its escapes as they were written.
    Text(Arc<[u8]>),
}

impl Value {
    /// The number, unless it is a string.
    pub fn as_number(&self) -> Option<&Number> {
        match self {
            Self::Number(number) => Some(number),
            Self::Text(_) => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Text(text) => formatter.pad(&String::from_utf8_lossy(text)),
        }
    }
}

impl<T: Into<Number>> From<T> for Value {
    fn from(number: T) -> Self {
        Self::Number(number.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.as_bytes().into())
    }
}

type Body = dyn Fn(&[Value], u32) -> Result<Value, String> + Send + Sync;

/// A function from `Session::register`.
pub(crate) struct Registered {
    pub parameters: Vec<String>,
    pub body: AssertUnwindSafe<Box<Body>>,
}
