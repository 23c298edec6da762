//! Does a calculation in a forked copy of this process, which can be killed at any moment.

use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
use std::os::fd::AsFd;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::signal::{Signal, kill};
use nix::sys::wait::{WaitStatus, waitpid};
use nix::unistd::{ForkResult, Pid, fork, getpid};

use super::{memory, process};

/// How often the interrupt flag is looked at, in milliseconds.
const POLL_INTERVAL: u8 = 20;

/// The child's exit statuses.
const DONE: i32 = 0;
const FAILED: i32 = 1;
const OUT_OF_MEMORY: i32 = 2;

static IS_CHILD: AtomicBool = AtomicBool::new(false);

/// See [`bcnb_engine::Supervisor::run_apart`].
pub fn run(
    work: &mut dyn FnMut() -> Vec<u8>,
    is_interrupted: &dyn Fn() -> bool,
) -> io::Result<Vec<u8>> {
    let ceiling = memory::ceiling();
    // A failed fork must not look like the calculation running out of memory.
    let (child, pipe) = start(work, ceiling).map_err(io::Error::other)?;
    let result = receive(Watched { pipe, is_interrupted }, ceiling);
    let has_died = result.as_ref().is_err_and(|error| error.kind() == ErrorKind::UnexpectedEof);
    if result.is_err() && !has_died {
        let _ = kill(child, Signal::SIGKILL);
    }
    let status =
        std::iter::repeat_with(|| waitpid(child, None)).find(|it| *it != Err(Errno::EINTR));
    // SIGKILL is how the system ends a process when memory runs out.
    let is_starved = matches!(
        status,
        Some(
            Ok(WaitStatus::Exited(_, OUT_OF_MEMORY) | WaitStatus::Signaled(_, Signal::SIGKILL, _))
        )
    );
    result.map_err(|error| match error.kind() {
        _ if is_interrupted() => ErrorKind::Interrupted.into(),
        ErrorKind::UnexpectedEof if is_starved => ErrorKind::OutOfMemory.into(),
        _ => error,
    })
}

/// Ends the process if it is a child, whose parent then reports an ordinary error.
pub fn give_up_if_child() {
    if IS_CHILD.load(Ordering::Relaxed) {
        process::exit_at_once(OUT_OF_MEMORY);
    }
}

#[allow(unsafe_code)]
fn start(work: &mut dyn FnMut() -> Vec<u8>, ceiling: u64) -> io::Result<(Pid, PipeReader)> {
    // Another thread's child must not inherit this pipe's writer, or the pipe would not end.
    static FORKING: Mutex<()> = Mutex::new(());
    let _forking = FORKING.lock().unwrap_or_else(PoisonError::into_inner);
    let ((reader, writer), parent) = (io::pipe()?, getpid());
    // SAFETY: the child has only this thread, so it must take no lock that another may hold. It
    // calculates, allocates (which the C library makes safe across a fork) and writes to its own
    // pipe. It never returns from here.
    match unsafe { fork() }? {
        ForkResult::Parent { child } => Ok((child, reader)),
        ForkResult::Child => {
            IS_CHILD.store(true, Ordering::Relaxed);
            drop(reader);
            let served = catch_unwind(AssertUnwindSafe(|| {
                confine(parent, ceiling)?;
                // It is suspended with the rest of the job.
                process::with_default_action(Signal::SIGTSTP, || send(writer, &work()))
            }));
            process::exit_at_once(if matches!(served, Ok(Ok(()))) { DONE } else { FAILED })
        }
    }
}

/// Makes the child die with its parent, and limits its memory so that an allocation fails before
/// the system kills it.
#[cfg(target_os = "linux")]
fn confine(parent: Pid, ceiling: u64) -> io::Result<()> {
    use nix::sys::resource::{Resource, setrlimit};
    nix::sys::prctl::set_pdeathsig(Signal::SIGKILL)?;
    if nix::unistd::getppid() != parent {
        return Err(ErrorKind::BrokenPipe.into());
    }
    let limit = (ceiling / 8 * 7) as _;
    let _ = setrlimit(Resource::RLIMIT_DATA, limit, limit);
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn confine(_: Pid, _: u64) -> io::Result<()> {
    Ok(())
}

fn send(mut pipe: PipeWriter, bytes: &[u8]) -> io::Result<()> {
    pipe.write_all(&bytes.len().to_ne_bytes())?;
    pipe.write_all(bytes)
}

fn receive(mut pipe: impl Read, ceiling: u64) -> io::Result<Vec<u8>> {
    let mut length = [0; size_of::<usize>()];
    pipe.read_exact(&mut length)?;
    let length = usize::from_ne_bytes(length);
    // The result is copied as it is unpacked, and the program's values may have half of the memory.
    if length as u64 > ceiling / 5 {
        return Err(ErrorKind::OutOfMemory.into());
    }
    let mut bytes = vec![0; length];
    pipe.read_exact(&mut bytes).map(|()| bytes)
}

/// A pipe whose reads fail once the calculation is interrupted.
struct Watched<'a> {
    pipe: PipeReader,
    is_interrupted: &'a dyn Fn() -> bool,
}

impl Read for Watched<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while !(self.is_interrupted)() {
            if poll(&mut [PollFd::new(self.pipe.as_fd(), PollFlags::POLLIN)], POLL_INTERVAL)? > 0 {
                return self.pipe.read(bytes);
            }
        }
        // Not `Interrupted`, after which `read_exact` would try again.
        Err(ErrorKind::ConnectionAborted.into())
    }
}
