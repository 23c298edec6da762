//! Ends an operation on huge numbers early, when it is interrupted or has too little memory.
//!
//! The arithmetic cannot be stopped from inside. So [`apart`] runs a long operation in a forked
//! process, which a [`Supervisor`] can kill. If no result comes back, the stack is unwound to the
//! nearest [`supervised`], which lets operations that cannot otherwise fail keep their plain types.

use std::cell::{Cell, RefCell};
use std::io::{self, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// An operation is long if it costs as much as a multiplication with this many digits. Shorter ones
/// take at most a few tenths of a second. For longer ones, the cost of a fork is small in
/// comparison.
pub(crate) const LONG: u64 = 4_000_000;

/// An operation's working space is less than this many bytes for each digit of its effort.
const BYTES_PER_DIGIT: u64 = 8;

/// Forking and memory limits, which the embedding program supplies. With one, an
/// [interrupt](crate::Session::set_interrupt) also stops an operation on huge numbers, and a
/// shortage of memory is an ordinary error. It needs `panic = "unwind"`.
pub trait Supervisor: Sync {
    /// The most bytes that the process may have. It is called once, when a program first needs a
    /// lot of memory.
    fn memory(&self) -> u64;

    /// Calls `work` in a copy of the process, and returns what it gives there. The error is
    /// [`ErrorKind::Interrupted`] if the copy was ended because `is_interrupted` came true, and
    /// [`ErrorKind::OutOfMemory`] if it ran out. After any other, the engine does the work itself.
    /// `work` starts no thread.
    fn run_apart(
        &self,
        work: &mut dyn FnMut() -> Vec<u8>,
        is_interrupted: &dyn Fn() -> bool,
    ) -> io::Result<Vec<u8>>;
}

static SUPERVISOR: OnceLock<&dyn Supervisor> = OnceLock::new();

/// Gives every session in the process a supervisor. Only the first call counts.
pub fn set_supervisor(supervisor: &'static dyn Supervisor) {
    let _ = SUPERVISOR.set(supervisor);
}

/// The most bytes that the process may have.
pub(crate) fn process_memory() -> u64 {
    static MEMORY: OnceLock<u64> = OnceLock::new();
    SUPERVISOR.get().map_or(u64::MAX, |supervisor| *MEMORY.get_or_init(|| supervisor.memory()))
}

thread_local! {
    /// Whether the thread is inside `supervised`, and so may be unwound.
    static IS_SUPERVISED: Cell<bool> = const { Cell::new(false) };
    static IS_APART: Cell<bool> = const { Cell::new(false) };
    static INTERRUPT: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// Whether this thread's work has an interrupt flag.
pub(crate) fn can_be_interrupted() -> bool {
    INTERRUPT.with_borrow(Option::is_some)
}

/// Whether this thread is the only one of a forked process.
pub(crate) fn is_apart() -> bool {
    IS_APART.get()
}

/// Why a long operation has no result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    Interrupted,
    OutOfMemory,
}

/// Runs `work`, and abandons it during an operation on a huge [`Number`](crate::Number) if `flag`
/// is raised or memory runs out. This needs a [`Supervisor`]. The errors are those of
/// [`Supervisor::run_apart`].
pub fn interruptible<T>(flag: &Arc<AtomicBool>, work: impl FnOnce() -> T) -> io::Result<T> {
    supervised(Some(flag), work).map_err(|stop| match stop {
        Stop::Interrupted => ErrorKind::Interrupted.into(),
        Stop::OutOfMemory => ErrorKind::OutOfMemory.into(),
    })
}

/// Runs `work`, and catches the [`Stop`] of any long operation inside it. If `flag` is `None`, that
/// of an enclosing call still applies.
#[inline]
pub(crate) fn supervised<T>(
    flag: Option<&Arc<AtomicBool>>,
    work: impl FnOnce() -> T,
) -> Result<T, Stop> {
    let outer_flag = flag.map(|flag| INTERRUPT.replace(Some(Arc::clone(flag))));
    let was_supervised = IS_SUPERVISED.replace(true);
    let result = catch_unwind(AssertUnwindSafe(work));
    IS_SUPERVISED.set(was_supervised);
    if let Some(outer_flag) = outer_flag {
        INTERRUPT.set(outer_flag);
    }
    result.map_err(|payload| *payload.downcast().unwrap_or_else(|panic| resume_unwind(panic)))
}

/// A result that can be serialised, to send it from a forked process. A compound type appends its
/// own fields to the bytes, and pops them off to unpack.
pub(crate) trait Packed {
    fn pack(self) -> Vec<u8>;
    fn unpack(bytes: Vec<u8>) -> Self;
}

impl Packed for Vec<u8> {
    fn pack(self) -> Vec<u8> {
        self
    }

    fn unpack(bytes: Vec<u8>) -> Self {
        bytes
    }
}

/// Runs `work`, in a forked process if `effort` is at least [`LONG`]. Its side effects may
/// therefore be lost.
#[inline]
pub(crate) fn apart<T: Packed>(effort: u64, work: impl FnOnce() -> T) -> T {
    if effort < LONG { work() } else { long_apart(effort, work) }
}

#[cold]
fn long_apart<T: Packed>(effort: u64, work: impl FnOnce() -> T) -> T {
    let mut work = Some(work);
    let mut do_work = || work.take().expect("each process does the work at most once")();
    match ask_supervisor(effort, &mut || do_work().pack()) {
        Some(bytes) => T::unpack(bytes),
        None => do_work(),
    }
}

/// Returns `None` if the caller should do the work itself: nothing can interrupt it and it is sure
/// to fit in memory, or the fork failed.
fn ask_supervisor(effort: u64, work: &mut dyn FnMut() -> Vec<u8>) -> Option<Vec<u8>> {
    let supervisor = SUPERVISOR.get().filter(|_| IS_SUPERVISED.get())?;
    let flag = INTERRUPT.with_borrow(Option::clone);
    // Asking before the fork means that the child never waits for a thread that it does not have.
    let surely_fits = effort.saturating_mul(BYTES_PER_DIGIT) < process_memory() / 4;
    if flag.is_none() && surely_fits {
        return None;
    }
    let is_interrupted = || flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed));
    let mut work_unsupervised = || {
        IS_SUPERVISED.set(false);
        IS_APART.set(true);
        work()
    };
    let result = match is_interrupted() {
        true => Err(ErrorKind::Interrupted.into()),
        false => supervisor.run_apart(&mut work_unsupervised, &is_interrupted),
    };
    // A supervisor may have done the work in this process after all.
    IS_APART.set(false);
    resume_unwind(Box::new(match result.map_err(|error| error.kind()) {
        Ok(bytes) => return Some(bytes),
        Err(ErrorKind::Interrupted) => Stop::Interrupted,
        Err(ErrorKind::OutOfMemory) => Stop::OutOfMemory,
        Err(_) => return None,
    }))
}
