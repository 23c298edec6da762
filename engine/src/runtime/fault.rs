//! Why running code stops before its end.

use std::io;

use crate::diagnostic::Message;
use crate::number::{MathError, Number};

/// Boxed, so that the results of the common case fit a register.
#[derive(Debug)]
pub(crate) struct Fault(pub Box<Cause>);

#[derive(Debug)]
pub(crate) enum Cause {
    Error(Message),
    /// Its message names the limit, which only the machine knows.
    TooManyDigits,
    OutOfSteps,
    Interrupted,
    Halt,
    Io(io::Error),
}

pub(crate) type Fallible<T = ()> = Result<T, Fault>;

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self(Box::new(cause))
    }
}

impl From<Message> for Fault {
    #[cold]
    fn from(message: Message) -> Self {
        Cause::Error(message).into()
    }
}

impl From<io::Error> for Fault {
    #[cold]
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::Interrupted {
            Cause::Interrupted
        } else {
            Cause::Io(error)
        }
        .into()
    }
}

impl From<MathError> for Fault {
    #[cold]
    fn from(error: MathError) -> Self {
        match error {
            MathError::TooManyDigits => Cause::TooManyDigits.into(),
            _ => Message::math(error.to_string()).into(),
        }
    }
}

#[cold]
pub(crate) fn not_a_number() -> Fault {
    Message::runtime("a string is used where a number is needed").into()
}

/// Howard's bc has different exit statuses for a number that is no count at all and one out of range.
pub(super) fn out_of_range(number: &Number, cause: String) -> Fault {
    let is_count = !number.is_negative() && number.to_i64().is_some();
    if is_count { Message::runtime(cause) } else { Message::math(cause) }.into()
}
