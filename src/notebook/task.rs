//! Work on a background thread that is never waited for: it wakes the screen when it has news,
//! and is abandoned when nobody wants it any more.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

/// Called from any thread when [`Notebook::poll`](super::Notebook::poll) has something to take
/// in; at most once between two polls.
#[derive(Clone)]
pub struct Waker(Arc<dyn Fn() + Send + Sync>);

impl Waker {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(wake))
    }

    pub fn none() -> Self {
        Self::new(|| ())
    }
}

/// Gathers any number of reports from background threads into one wake.
pub(super) struct Signal {
    waker: Waker,
    is_raised: AtomicBool,
    sleeper: Mutex<()>,
    raised: Condvar,
}

impl Signal {
    pub fn new(waker: Waker) -> Arc<Self> {
        Arc::new(Self {
            waker,
            is_raised: AtomicBool::new(false),
            sleeper: Mutex::new(()),
            raised: Condvar::new(),
        })
    }

    pub fn raise(&self) {
        if !self.is_raised.swap(true, Ordering::SeqCst) {
            // Taking the lock means that `wait` is either asleep or yet to look at the flag.
            drop(lock(&self.sleeper));
            self.raised.notify_all();
            (self.waker.0)();
        }
    }

    /// Call before taking the news in, so that none that comes later is missed.
    pub fn lower(&self) {
        self.is_raised.store(false, Ordering::SeqCst);
    }

    pub fn wait(&self) {
        drop(
            self.raised.wait_while(lock(&self.sleeper), |_| !self.is_raised.load(Ordering::SeqCst)),
        );
    }
}

/// What these mutexes guard is whole after every step, so another thread's panic does no harm.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A thread that sends results. Dropping this interrupts the thread and does not wait for it: one
/// giant multiplication cannot be stopped from inside.
pub(super) struct Task<T> {
    interrupt: Arc<AtomicBool>,
    results: Receiver<T>,
    has_ended: bool,
}

/// The thread's side of a [`Task`].
pub(super) struct Link<T> {
    pub interrupt: Arc<AtomicBool>,
    pub signal: Arc<Signal>,
    results: Sender<T>,
}

impl<T: Send + 'static> Task<T> {
    /// A thread that cannot start, or that panics, is a task that ended without its results.
    pub fn spawn(
        name: &str,
        signal: &Arc<Signal>,
        work: impl FnOnce(&Link<T>) + Send + 'static,
    ) -> Self {
        let (sender, results) = mpsc::channel();
        let interrupt = Arc::new(AtomicBool::new(false));
        let link = Link { interrupt: interrupt.clone(), signal: signal.clone(), results: sender };
        let spawned = thread::Builder::new().name(name.into()).spawn(move || {
            let signal = link.signal.clone();
            let _ = catch_unwind(AssertUnwindSafe(move || work(&link)));
            signal.raise();
        });
        if spawned.is_err() {
            signal.raise();
        }
        Self { interrupt, results, has_ended: false }
    }

    /// The results sent since the last call.
    pub fn take(&mut self) -> Vec<T> {
        let mut results = Vec::new();
        loop {
            match self.results.try_recv() {
                Ok(result) => results.push(result),
                Err(reason) => {
                    self.has_ended = reason == TryRecvError::Disconnected;
                    return results;
                }
            }
        }
    }

    /// Whether the last `take` found that nothing more will come.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }
}

impl<T> Link<T> {
    pub fn send(&self, result: T) {
        if self.results.send(result).is_ok() {
            self.signal.raise();
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Does `work`, and interrupts the task if that takes longer than `budget`.
    pub fn within<R>(&self, budget: Duration, work: impl FnOnce() -> R) -> R {
        let (_working, finished) = mpsc::channel::<()>();
        let interrupt = self.interrupt.clone();
        let timer = thread::Builder::new().name("budget".into()).spawn(move || {
            if finished.recv_timeout(budget) == Err(RecvTimeoutError::Timeout) {
                interrupt.store(true, Ordering::Relaxed);
            }
        });
        if timer.is_err() {
            self.interrupt.store(true, Ordering::Relaxed);
        }
        work()
    }
}
