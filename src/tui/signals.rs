//! Catches signals and passes them to the event loop, so that it can restore the terminal first.

use std::io;

#[cfg(unix)]
use nix::sys::signal::{Signal::SIGTSTP as STOP, killpg, raise};
#[cfg(unix)]
use nix::unistd::{getpgrp, getsid};

use crate::report::Status;
#[cfg(unix)]
use crate::system::with_default_action;

/// SIGHUP, which has this number on every Unix.
pub const HANG_UP: i32 = 1;

#[cfg_attr(not(unix), allow(dead_code))]
pub enum Signal {
    Interrupt,
    Suspend,
    Continue,
    Resize,
    /// Any signal that ends the process, with its number.
    Terminate(i32),
}

/// Starts a thread that passes each signal to `send`.
#[cfg(unix)]
pub fn forward(send: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};

    let mut signals = signal_hook::iterator::Signals::new([
        SIGTERM, SIGHUP, SIGQUIT, SIGINT, SIGTSTP, SIGCONT, SIGWINCH,
    ])?;
    std::thread::Builder::new().name("signals".to_owned()).spawn(move || {
        for signal in &mut signals {
            // While $EDITOR has the terminal, its Ctrl+C and Ctrl+Z reach us too.
            let lent = !super::terminal::is_taken();
            send(match signal {
                SIGINT | SIGQUIT | SIGCONT if lent => continue,
                SIGTSTP if lent => {
                    stop_process();
                    continue;
                }
                SIGINT => Signal::Interrupt,
                SIGTSTP => Signal::Suspend,
                SIGCONT => Signal::Continue,
                SIGWINCH => Signal::Resize,
                _ => Signal::Terminate(signal),
            });
        }
    })?;
    Ok(())
}

#[cfg(not(unix))]
pub fn forward(_: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
    Ok(())
}

/// Whether this process runs under a shell's job control. It does not under `xterm -e` or `ssh -t`.
pub fn has_job_control() -> bool {
    #[cfg(unix)]
    return getsid(None) != Ok(getpgrp());
    #[cfg(not(unix))]
    false
}

/// Stops the whole job, with any script that started bcnb, and returns when it is continued. The
/// system ignores this signal where no shell could continue the job.
pub fn stop_job() {
    #[cfg(unix)]
    let _ = with_default_action(STOP, || killpg(getpgrp(), STOP));
}

/// Like [`stop_job`], but for this process alone, in answer to a signal that it caught.
pub fn stop_process() {
    #[cfg(unix)]
    let _ = with_default_action(STOP, || raise(STOP));
}

/// Ends the process by `signal`'s default action, so that the parent sees the true cause.
pub fn die_of(signal: i32) -> Status {
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    Status::FAILURE
}
