//! Runs a slow library call in a forked process, with no help from the function itself.
//!
//! Every function checks its sizes against the digit limit before it starts work. So the call is
//! first tried under a low limit. If that is refused, the call is a slow one.

use super::invocation::Invocation;
use crate::bytecode::Argument;
use crate::number::Number;
use crate::runtime::{Cause, Fallible};
use crate::supervisor::{LONG, apart, supervised};

/// With this many digits, the slowest functions take under a second between checks of the interrupt
/// flag.
const SHORT_DIGITS: u64 = 50_000;
/// The exact functions take much longer over a long argument than over a long result.
const SHORT_EXACT_OPERAND: u64 = 10_000;

/// `body` must have no side effects, since it may run twice or in another process.
#[inline]
pub(super) fn calculate(
    body: fn(&mut Invocation<'_>) -> Fallible<Number>,
    call: &mut Invocation<'_>,
) -> Fallible<Number> {
    let limit = call.arithmetic().digit_limit;
    if limit <= SHORT_DIGITS {
        return body(call);
    }
    if has_short_operands(call) {
        call.machine.state.arithmetic.digit_limit = SHORT_DIGITS;
        let result = supervised(None, || body(call));
        call.machine.state.arithmetic.digit_limit = limit;
        match result? {
            Err(fault) if matches!(*fault.0, Cause::TooManyDigits) => {}
            result => return result,
        }
    }
    apart(limit.max(LONG), || body(call))
}

fn has_short_operands(call: &Invocation<'_>) -> bool {
    let most = if call.machine.state.exact { SHORT_EXACT_OPERAND } else { SHORT_DIGITS };
    call.arguments.iter().all(|argument| match *argument {
        Argument::Value(register) => (call.machine.storage[register].number())
            .is_none_or(|number| number.rough_length() <= most),
        Argument::Array(_) => true,
    })
}
