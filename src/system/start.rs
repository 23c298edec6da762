//! What Rust's runtime does around `main`, without the part that is slow.
//!
//! That part reads `/proc/self/maps` and sets up a second stack, only to word the message for a
//! stack overflow. Under glibc, the standard library finds the arguments without the runtime.

use std::panic::catch_unwind;
use std::process;

use nix::libc;

use crate::report::Status;

/// The status of any Rust program that panics.
const PANICKED: Status = Status(101);

/// Runs the program, flushes standard output and ends the process.
#[allow(unsafe_code)]
pub fn start(program: fn() -> Status) -> ! {
    // SAFETY: the one pointer is to a C string, and an ignored signal runs no code.
    unsafe {
        // A file that is opened later must not take the place of a closed standard stream.
        for stream in 0..3 {
            if libc::fcntl(stream, libc::F_GETFD) == -1
                && libc::open(c"/dev/null".as_ptr(), libc::O_RDWR) == -1
            {
                process::abort();
            }
        }
        // A write to a closed pipe is then an error, which is handled like any other.
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
    }
    process::exit(catch_unwind(program).unwrap_or(PANICKED).0.into())
}
