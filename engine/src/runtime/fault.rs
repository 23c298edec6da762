//! Why running code stops before its end.

use std::io;

use crate::diagnostic::{DiagnosticKind, Message};
use crate::number::{MathError, Number};
use crate::supervisor::{Packed, Stop, process_memory};

/// Boxed, so that the results of the common case fit a register.
#[derive(Debug)]
pub(crate) struct Fault(pub Box<Cause>);

#[derive(Debug)]
pub(crate) enum Cause {
    Error(Message),
    /// It has no message yet, because the message names the limit, which only the machine knows.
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

impl From<Stop> for Fault {
    #[cold]
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Interrupted => Cause::Interrupted.into(),
            Stop::OutOfMemory => Message::limit(format!(
                "out of memory: this takes more than the {} MiB that the system allows",
                process_memory() >> 20
            ))
            .into(),
        }
    }
}

/// The last byte is a tag for the variant.
impl<T: Packed> Packed for Fallible<T> {
    fn pack(self) -> Vec<u8> {
        let (mut bytes, tag) = match self.map_err(|fault| *fault.0) {
            Ok(value) => (value.pack(), b'='),
            Err(Cause::TooManyDigits) => (Vec::new(), b'd'),
            Err(Cause::OutOfSteps) => (Vec::new(), b's'),
            // A calculation has no host to fail, and cannot halt.
            Err(Cause::Interrupted | Cause::Halt | Cause::Io(_)) => (Vec::new(), b'i'),
            Err(Cause::Error(Message { kind, cause, hint, .. })) => {
                let lines: Vec<String> = [cause].into_iter().chain(hint).collect();
                (lines.join("\n").into(), if kind == DiagnosticKind::Math { b'm' } else { b'r' })
            }
        };
        bytes.push(tag);
        bytes
    }

    fn unpack(mut bytes: Vec<u8>) -> Self {
        let kind = match bytes.pop() {
            Some(b'=') => return Ok(T::unpack(bytes)),
            Some(b'd') => return Err(Cause::TooManyDigits.into()),
            Some(b's') => return Err(Cause::OutOfSteps.into()),
            Some(b'i') => return Err(Cause::Interrupted.into()),
            Some(b'm') => DiagnosticKind::Math,
            _ => DiagnosticKind::Runtime,
        };
        let text = String::from_utf8_lossy(&bytes);
        let mut lines = text.lines().map(str::to_owned);
        let message = Message::new(kind, lines.next().unwrap_or_default());
        Err(Message { hint: lines.next(), ..message }.into())
    }
}

#[cold]
pub(crate) fn not_a_number() -> Fault {
    Message::runtime("a string is used where a number is needed").into()
}

/// Howard's bc has one exit status for a number that is not a valid count, and another for a count
/// that is out of range.
pub(super) fn out_of_range(number: &Number, cause: String) -> Fault {
    let is_count = !number.is_negative() && number.to_i64().is_some();
    if is_count { Message::runtime(cause) } else { Message::math(cause) }.into()
}
