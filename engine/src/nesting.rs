//! Recursion over deeply nested source, on a thread with any size of stack.

use std::cell::Cell;

/// The deepest that statements and expressions may nest.
pub(crate) const DEEPEST: u32 = 20_000;

/// The stack is checked once in this many levels. The first check costs a system call, which
/// shallow code avoids.
const LEVELS_PER_CHECK: u32 = 32;
/// Enough stack for `LEVELS_PER_CHECK` levels in an unoptimised build.
const STACK_NEEDED: usize = 512 << 10;
const STACK_ADDED: usize = 8 << 20;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// Runs one level of a recursion, and grows the stack first if it is running out.
pub(crate) fn descend<T>(level: impl FnOnce() -> T) -> T {
    let depth = DEPTH.get() + 1;
    DEPTH.set(depth);
    let result = if depth.is_multiple_of(LEVELS_PER_CHECK) {
        stacker::maybe_grow(STACK_NEEDED, STACK_ADDED, level)
    } else {
        level()
    };
    DEPTH.set(depth - 1);
    result
}
