//! The thread that writes this instance's recovery file. It sleeps when there is nothing to do.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::Storage;
use super::recovery::{Claim, FOLDER, Orphan, UnsavedWork};
use crate::notebook::task::{Waker, catch_panic};

/// Changes are gathered for this long, so that typing does not sync the disk at every key.
const DELAY: Duration = Duration::from_millis(400);

enum Request {
    Keep(Box<UnsavedWork>),
    Remove,
    Adopt(Claim),
}

/// Dropping this writes any pending work and leaves the file in place.
pub struct RecoveryWriter {
    thread: Option<(Sender<Request>, JoinHandle<()>)>,
    errors: Receiver<io::Error>,
    is_failing: Arc<AtomicBool>,
}

impl RecoveryWriter {
    /// `waker` is called when writing starts or stops failing.
    pub fn start(storage: &Storage, waker: Waker) -> Self {
        let (error_sender, errors) = mpsc::channel();
        let is_failing = Arc::new(AtomicBool::new(false));
        let folder = storage.path(FOLDER).ok_or(io::Error::other("there is no home folder"));
        let thread = folder.and_then(|folder| {
            let (sender, requests) = mpsc::channel();
            let (errors, is_failing) = (error_sender.clone(), Arc::clone(&is_failing));
            let writer = WriterThread { folder, claim: None, errors, is_failing, waker };
            let builder = thread::Builder::new().name("recovery".into());
            Ok((sender, builder.spawn(move || writer.serve(&requests))?))
        });
        Self { thread: thread.map_err(|error| error_sender.send(error)).ok(), errors, is_failing }
    }

    /// Whether work is not being kept.
    pub fn is_off(&self) -> bool {
        !self.is_running() || self.is_failing.load(Ordering::Relaxed)
    }

    /// False if there is no folder to write in, or the thread could not start.
    pub fn is_running(&self) -> bool {
        self.thread.is_some()
    }

    pub fn keep(&self, work: UnsavedWork) {
        self.send(Request::Keep(Box::new(work)));
    }

    pub fn remove(&self) {
        self.send(Request::Remove);
    }

    /// Makes the orphan's file this instance's recovery file, and removes the one that it had.
    pub fn adopt(&self, orphan: Orphan) {
        self.send(Request::Adopt(orphan.claim));
    }

    pub fn take_error(&self) -> Option<io::Error> {
        self.errors.try_recv().ok()
    }

    fn send(&self, request: Request) {
        if let Some((requests, _)) = &self.thread {
            let _ = requests.send(request);
        }
    }
}

impl Drop for RecoveryWriter {
    fn drop(&mut self) {
        if let Some((requests, thread)) = self.thread.take() {
            drop(requests);
            let _ = thread.join();
        }
    }
}

struct WriterThread {
    folder: PathBuf,
    claim: Option<Claim>,
    errors: Sender<io::Error>,
    is_failing: Arc<AtomicBool>,
    waker: Waker,
}

impl WriterThread {
    fn serve(mut self, requests: &Receiver<Request>) {
        let mut pending: Option<(Box<UnsavedWork>, Instant)> = None;
        loop {
            let request = match &pending {
                Some((_, due)) => due
                    .checked_duration_since(Instant::now())
                    .and_then(|left| requests.recv_timeout(left).ok()),
                None => requests.recv().ok(),
            };
            match (request, pending.take()) {
                (Some(Request::Keep(work)), earlier) => {
                    let due = earlier.map_or_else(|| Instant::now() + DELAY, |(_, due)| due);
                    pending = Some((work, due));
                }
                (Some(Request::Remove), _) => self.attempt(|writer| writer.replace_claim(None)),
                (Some(Request::Adopt(claim)), _) => {
                    self.attempt(|writer| writer.replace_claim(Some(claim)));
                }
                (None, Some((work, _))) => self.attempt(|writer| writer.write(&work)),
                (None, None) => return,
            }
        }
    }

    /// Reports an error or a panic in `step`, unless the step before it failed too.
    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> io::Result<()>) {
        let result = catch_panic(|| step(self))
            .unwrap_or_else(|panic| Err(io::Error::other(format!("internal error: {panic}"))));
        if self.is_failing.swap(result.is_err(), Ordering::Relaxed) != result.is_err() {
            let _ = result.map_err(|error| self.errors.send(error));
            self.waker.wake();
        }
    }

    fn replace_claim(&mut self, claim: Option<Claim>) -> io::Result<()> {
        std::mem::replace(&mut self.claim, claim).map_or(Ok(()), Claim::remove)
    }

    fn write(&mut self, work: &UnsavedWork) -> io::Result<()> {
        match &mut self.claim {
            Some(claim) => claim.write(work),
            unclaimed => unclaimed.insert(Claim::new(&self.folder)?).write(work),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_reported_as_an_error() {
        let (errors, reported) = mpsc::channel();
        let (folder, is_failing, waker) = (PathBuf::new(), Arc::default(), Waker::none());
        let mut writer = WriterThread { folder, claim: None, errors, is_failing, waker };
        writer.attempt(|_| panic!("oops"));
        assert_eq!(reported.try_recv().unwrap().to_string(), "internal error: oops");
    }
}
