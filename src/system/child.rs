//! Does a calculation in a forked copy of this process, which can be killed at any moment.

use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
use std::os::fd::AsFd;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Mutex, PoisonError};

use nix::errno::Errno;
use nix::libc;
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, Signal, kill, sigaction};
use nix::sys::wait::{WaitStatus, waitpid};
use nix::unistd::{ForkResult, Pid, fork, getpid, getppid};

use super::{memory, process};

/// How often the interrupt flag is looked at, in milliseconds.
const POLL_INTERVAL: u8 = 20;

/// The child's exit statuses.
const DONE: i32 = 0;
const FAILED: i32 = 1;
const OUT_OF_MEMORY: i32 = 2;

/// In a child, the id of the process that forked it.
static PARENT: AtomicI32 = AtomicI32::new(NOT_A_CHILD);
const NOT_A_CHILD: i32 = 0;

/// See [`bcnb_engine::Supervisor::run_apart`].
pub fn run(
    work: &mut dyn FnMut() -> Vec<u8>,
    is_interrupted: &dyn Fn() -> bool,
) -> io::Result<Vec<u8>> {
    // Asking before the fork leaves the child no lock to wait for.
    let ceiling = memory::ceiling();
    // A failed fork must not look like the calculation running out of memory.
    let (child, pipe) = start(work).map_err(io::Error::other)?;
    let result = receive(Watched { pipe, is_interrupted }, ceiling);
    let has_died = result.as_ref().is_err_and(|error| error.kind() == ErrorKind::UnexpectedEof);
    if result.is_err() && !has_died {
        let _ = kill(child, Signal::SIGKILL);
    }
    let status =
        std::iter::repeat_with(|| waitpid(child, None)).find(|it| *it != Err(Errno::EINTR));
    result.map_err(|error| match status.and_then(Result::ok).filter(|_| has_died) {
        _ if is_interrupted() => ErrorKind::Interrupted.into(),
        // Whoever ends the busy process means to end bcnb, as they would if it had not forked.
        Some(WaitStatus::Signaled(_, Signal::SIGTERM, _)) => {
            let _ = kill(getpid(), Signal::SIGTERM);
            ErrorKind::Interrupted.into()
        }
        // SIGKILL is how the system ends a process when memory runs out.
        Some(
            WaitStatus::Exited(_, OUT_OF_MEMORY) | WaitStatus::Signaled(_, Signal::SIGKILL, _),
        ) => ErrorKind::OutOfMemory.into(),
        _ => error,
    })
}

/// Ends the process if it is a child, whose parent then reports an ordinary error.
pub fn give_up_if_child() {
    if PARENT.load(Ordering::Relaxed) != NOT_A_CHILD {
        process::exit_at_once(OUT_OF_MEMORY);
    }
}

#[allow(unsafe_code)]
fn start(work: &mut dyn FnMut() -> Vec<u8>) -> io::Result<(Pid, PipeReader)> {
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
            PARENT.store(parent.as_raw(), Ordering::Relaxed);
            drop(reader);
            let served = catch_unwind(AssertUnwindSafe(|| {
                follow_parent()?;
                // An allocation should fail before the system kills the child for its size.
                #[cfg(target_os = "linux")]
                memory::limit_data(memory::ceiling() / 8 * 7);
                // The parent catches these, but here no thread would act on them.
                process::with_default_action(Signal::SIGTSTP, || {
                    process::with_default_action(Signal::SIGTERM, || send(writer, &work()))
                })
            }));
            process::exit_at_once(if matches!(served, Ok(Ok(()))) { DONE } else { FAILED })
        }
    }
}

/// Makes this process, a child, end soon after its parent does. Not every system can signal that,
/// and a child may start no thread to watch for it, so a timer has it look.
#[allow(unsafe_code)]
fn follow_parent() -> io::Result<()> {
    extern "C" fn end_if_orphaned(_: libc::c_int) {
        if getppid().as_raw() != PARENT.load(Ordering::Relaxed) {
            process::exit_at_once(FAILED);
        }
    }
    let handler = SigHandler::Handler(end_if_orphaned);
    let period = libc::timeval { tv_sec: 0, tv_usec: 100_000 };
    let timer = libc::itimerval { it_interval: period, it_value: period };
    // SAFETY: the handler makes only calls that are allowed in one, and `timer` outlives its use.
    unsafe {
        sigaction(Signal::SIGALRM, &SigAction::new(handler, SaFlags::SA_RESTART, SigSet::empty()))?;
        Errno::result(libc::setitimer(libc::ITIMER_REAL, &timer, std::ptr::null_mut()))?;
    }
    Ok(SigSet::from(Signal::SIGALRM).thread_unblock()?)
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
