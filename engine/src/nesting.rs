//! Recursion over deeply nested source, on a thread with any size of stack.

use std::cell::Cell;

/// The deepest that statements and expressions may nest.
pub(crate) const DEEPEST: u32 = 20_000;

/// Asking how much stack is left costs a system call the first time, so shallow code never asks.
const LEVELS_PER_CHECK: u32 = 32;
/// Enough for that many levels of an unoptimised build.
const STACK_NEEDED: usize = 512 << 10;
const STACK_ADDED: usize = 8 << 20;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// Runs one level of a recursion, on more stack if it is running out.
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
