//! Background threads that the screen never waits for. A thread wakes the screen when it has a
//! result, and is interrupted when its result is no longer wanted.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use bcnb_engine::{Session, Snapshot, interruptible};

/// A callback that asks for a call of [`Notebook::poll`](super::Notebook::poll). It can be called
/// from any thread, and is called at most once between two polls.
#[derive(Clone)]
pub struct Waker(Arc<dyn Fn() + Send + Sync>);

impl Waker {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(wake))
    }

    pub fn none() -> Self {
        Self::new(|| ())
    }

    pub(super) fn wake(&self) {
        (self.0)();
    }
}

/// Merges any number of reports from background threads into one call of the [`Waker`].
pub(crate) struct Signal {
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
            // Once the lock is free, `wait` is either asleep or has not yet read the flag, so it
            // cannot miss the notification.
            drop(lock(&self.sleeper));
            self.raised.notify_all();
            self.waker.wake();
        }
    }

    /// Call this before collecting results, so that a later result raises the signal again.
    pub fn lower(&self) {
        self.is_raised.store(false, Ordering::SeqCst);
    }

    pub fn wait(&self) {
        drop(
            self.raised.wait_while(lock(&self.sleeper), |_| !self.is_raised.load(Ordering::SeqCst)),
        );
    }
}

/// Locks a mutex even if it is poisoned. The guarded data is valid after every step, so another
/// thread's panic does no harm.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, and returns the message of its panic if it has one.
pub(super) fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let message = |payload: Box<dyn Any + Send>| match payload.downcast_ref::<&str>() {
        Some(text) => (*text).to_owned(),
        None => payload.downcast::<String>().map_or("a panic".to_owned(), |text| *text),
    };
    catch_unwind(AssertUnwindSafe(work)).map_err(message)
}

/// A thread that sends results. Dropping this interrupts the thread but does not wait for it.
pub(crate) struct Task<T> {
    interrupt: Arc<AtomicBool>,
    results: Receiver<T>,
    has_ended: bool,
    failure: Arc<OnceLock<String>>,
}

/// The thread's side of a [`Task`].
pub(crate) struct TaskContext<T> {
    interrupt: Arc<AtomicBool>,
    pub signal: Arc<Signal>,
    results: Sender<T>,
}

impl<T: Send + 'static> Task<T> {
    /// Starts `work` on a new thread. If that fails or `work` panics, the task ends with a
    /// [`failure`](Self::failure).
    pub fn spawn(
        name: &str,
        signal: &Arc<Signal>,
        work: impl FnOnce(&TaskContext<T>) + Send + 'static,
    ) -> Self {
        let (sender, results) = mpsc::channel();
        let interrupt = Arc::new(AtomicBool::new(false));
        let context =
            TaskContext { interrupt: interrupt.clone(), signal: signal.clone(), results: sender };
        let failure = Arc::new(OnceLock::new());
        let panic_message = Arc::clone(&failure);
        let spawned = thread::Builder::new().name(name.into()).spawn(move || {
            // `context` outlives this, so that the failure is set before the task is seen to end.
            let _ = match catch_panic(|| interruptible(&context.interrupt, || work(&context))) {
                Ok(Err(error)) if !context.is_interrupted() => panic_message.set(error.to_string()),
                Ok(_) => Ok(()),
                Err(message) => panic_message.set(message),
            };
            let signal = context.signal.clone();
            drop(context);
            signal.raise();
        });
        if let Err(error) = spawned {
            let _ = failure.set(format!("cannot start a thread: {error}"));
            signal.raise();
        }
        Self { interrupt, results, has_ended: false, failure }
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

    /// Why the task ended, if its thread panicked or could not start.
    pub fn failure(&self) -> Option<&str> {
        self.failure.get().filter(|_| self.has_ended).map(String::as_str)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }
}

impl<T> TaskContext<T> {
    pub fn send(&self, result: T) {
        if self.results.send(result).is_ok() {
            self.signal.raise();
        }
    }

    /// A session that starts from the snapshot, and stops when the task is interrupted.
    pub fn resume(&self, snapshot: &Snapshot) -> Session {
        let mut session = Session::resume(snapshot);
        session.set_interrupt(self.interrupt.clone());
        session
    }

    pub fn interrupt(&self) -> &Arc<AtomicBool> {
        &self.interrupt
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Does `work`, and interrupts the task if that takes longer than `budget`.
    pub fn within<R>(&self, budget: Duration, work: impl FnOnce() -> R) -> R {
        let _deadline = Deadline::new(budget, self.interrupt.clone(), self.interrupt.clone());
        work()
    }

    /// A time limit on a part of the work. Passing it does not end the task.
    pub fn deadline(&self, budget: Duration) -> Deadline {
        Deadline::new(budget, Arc::default(), self.interrupt.clone())
    }
}

/// While this lives, `stop` is raised when the time is up or the task is interrupted.
pub(crate) struct Deadline {
    pub stop: Arc<AtomicBool>,
    _working: Sender<()>,
}

impl Deadline {
    /// For work that is no part of a task.
    pub fn after(budget: Duration) -> Self {
        Self::new(budget, Arc::default(), Arc::default())
    }

    fn new(budget: Duration, stop: Arc<AtomicBool>, interrupt: Arc<AtomicBool>) -> Self {
        const STEP: Duration = Duration::from_millis(20);
        let (_working, finished) = mpsc::channel::<()>();
        let (flag, start) = (stop.clone(), Instant::now());
        let timer = thread::Builder::new().name("budget".into()).spawn(move || {
            while finished.recv_timeout(STEP) == Err(RecvTimeoutError::Timeout) {
                if start.elapsed() >= budget || interrupt.load(Ordering::Relaxed) {
                    return flag.store(true, Ordering::Relaxed);
                }
            }
        });
        stop.fetch_or(timer.is_err(), Ordering::Relaxed);
        Self { stop, _working }
    }

    pub fn has_passed(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}
