//! Catches signals and passes them to the event loop, so that it can restore the terminal first.

use std::io;
use std::process::ExitCode;

#[cfg_attr(not(unix), allow(dead_code))]
pub enum Signal {
    Interrupt,
    Suspend,
    Continue,
    /// Any signal that ends the process, with its number.
    Terminate(i32),
}

/// Starts a thread that passes each signal to `send`.
#[cfg(unix)]
pub fn forward(send: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

    let mut signals =
        signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGQUIT, SIGINT, SIGTSTP, SIGCONT])?;
    std::thread::Builder::new().name("signals".to_owned()).spawn(move || {
        for signal in &mut signals {
            // While $EDITOR has the terminal, its Ctrl+C and Ctrl+Z reach us too.
            let lent = !super::terminal::is_taken();
            send(match signal {
                SIGINT | SIGQUIT | SIGCONT if lent => continue,
                SIGTSTP if lent => {
                    stop();
                    continue;
                }
                SIGINT => Signal::Interrupt,
                SIGTSTP => Signal::Suspend,
                SIGCONT => Signal::Continue,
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

/// Stops the process, and returns when it is continued.
pub fn stop() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP);
}

/// Ends the process by `signal`'s default action, so that the parent sees the true cause.
pub fn die_of(signal: i32) -> ExitCode {
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    ExitCode::FAILURE
}
