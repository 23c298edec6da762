//! Sharing work with other cores. A thread lasts only as long as the operation that started it.
//!
//! Nothing here takes a lock, since the process may fork at any moment.

use std::panic::resume_unwind;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;

use crate::supervisor::{can_be_interrupted, is_apart, process_memory};

/// Beyond this many cores, memory bandwidth is the limit.
const MOST_CORES: usize = 8;

/// With less memory, no helper starts. glibc reserves 64 MiB of addresses for a thread's heap, and a
/// thread that cannot have them allocates very slowly.
const LEAST_MEMORY: u64 = 256 << 20;

/// The threads that are helping with arithmetic, in the whole process.
static HELPERS: AtomicUsize = AtomicUsize::new(0);

static HELPER_LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Limits the threads that the engine may have at once, in the whole process. With 0 it starts
/// none, and all work is done on the thread that asked for it. The results are the same.
///
/// Without a limit, arithmetic on numbers of many thousands of digits uses up to eight cores.
pub fn set_thread_limit(threads: usize) {
    HELPER_LIMIT.store(threads, Relaxed);
}

fn core_count() -> usize {
    /// 0 until the system has been asked.
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    if COUNT.load(Relaxed) == 0 {
        let most = if process_memory() < LEAST_MEMORY { 1 } else { MOST_CORES };
        COUNT.store(thread::available_parallelism().map_or(1, usize::from).min(most), Relaxed);
    }
    COUNT.load(Relaxed)
}

/// A permit to run one helper thread. Dropping it releases the permit.
struct Core;

impl Core {
    fn take() -> Option<Self> {
        // Only glibc makes it safe to start a thread after a fork.
        if is_apart() {
            return None;
        }
        // Work that a person can interrupt leaves a core free for their keys and their screen.
        let cores = core_count() - usize::from(can_be_interrupted());
        let most = cores.saturating_sub(1).min(HELPER_LIMIT.load(Relaxed));
        let one_more = |helpers: usize| (helpers < most).then_some(helpers + 1);
        HELPERS.fetch_update(Relaxed, Relaxed, one_more).ok().map(|_| Self)
    }
}

impl Drop for Core {
    fn drop(&mut self) {
        HELPERS.fetch_sub(1, Relaxed);
    }
}

/// Runs both closures, in parallel if the work `is_long` and a core is free.
pub(crate) fn join<A, B: Send>(
    is_long: bool,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let Some(core) = is_long.then(Core::take).flatten() else { return (first(), second()) };
    let mut waiting = Some(second);
    let (first, second) = thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, || {
            let _held_until_done = core;
            waiting.take().map(|second| second())
        });
        let first = first();
        let joined = helper.map_or(Ok(None), |helper| helper.join());
        (first, joined.unwrap_or_else(|panic| resume_unwind(panic)))
    });
    // If the thread could not be started, its work is done here.
    let second = second.or_else(|| waiting.map(|second| second()));
    (first, second.expect("one of the threads did the work"))
}
