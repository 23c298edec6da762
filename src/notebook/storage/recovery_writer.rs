//! The thread that writes this instance's recovery file. It sleeps when there is nothing to do.

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::Storage;
use super::recovery::{Claim, FOLDER, Orphan, UnsavedWork};
use crate::notebook::task::catch_panic;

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
}

impl RecoveryWriter {
    pub fn start(storage: &Storage) -> Self {
        let (error_sender, errors) = mpsc::channel();
        let thread = storage.path(FOLDER).and_then(|folder| {
            let (sender, requests) = mpsc::channel();
            let writer = WriterThread {
                folder,
                claim: None,
                errors: error_sender.clone(),
                is_failing: false,
            };
            match thread::Builder::new()
                .name("recovery".into())
                .spawn(move || writer.serve(&requests))
            {
                Ok(thread) => Some((sender, thread)),
                Err(error) => error_sender.send(error).ok().and(None),
            }
        });
        Self { thread, errors }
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
    is_failing: bool,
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
        let was_failing = std::mem::replace(&mut self.is_failing, result.is_err());
        if let (Err(error), false) = (result, was_failing) {
            let _ = self.errors.send(error);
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
        let mut writer =
            WriterThread { folder: PathBuf::new(), claim: None, errors, is_failing: false };
        writer.attempt(|_| panic!("oops"));
        assert_eq!(reported.try_recv().unwrap().to_string(), "internal error: oops");
    }
}
