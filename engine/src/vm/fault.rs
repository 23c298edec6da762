//! Why running code stops before its end.

use std::io;

use crate::diagnostic::Message;
use crate::number::MathError;

/// Boxed, so that the results of the common case fit a register.
#[derive(Debug)]
pub(crate) struct Fault(pub Box<Cause>);

#[derive(Debug)]
pub(crate) enum Cause {
    Error(Message),
    /// The limit is added where it is known.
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
        let cause = match error {
            MathError::TooManyDigits => return Cause::TooManyDigits.into(),
            MathError::DivideByZero => "Divide by zero",
            MathError::ModuloByZero => "Modulo by zero",
            MathError::NegativeRoot => "Square root of a negative number",
            MathError::ExponentTooLarge => {
                "exponent too large in raise: the limit is 9223372036854775807"
            }
        };
        Message::math(cause).into()
    }
}

#[cold]
pub(crate) fn not_a_number() -> Fault {
    Message::runtime("a string is used where a number is needed").into()
}
