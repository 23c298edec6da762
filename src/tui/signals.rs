//! Signals, turned into inputs of the event loop so that it can tidy up first.

use std::io;
use std::process::ExitCode;
use std::sync::mpsc::Sender;

use super::event_loop::Input;

#[cfg(unix)]
pub fn forward(inputs: Sender<Input>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

    let mut signals =
        signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGQUIT, SIGINT, SIGTSTP, SIGCONT])?;
    std::thread::Builder::new().name("signals".to_owned()).spawn(move || {
        for signal in &mut signals {
            // While $EDITOR has the terminal, its Ctrl+C and Ctrl+Z reach us too.
            let lent = !super::terminal::is_taken();
            let input = match signal {
                SIGINT | SIGQUIT | SIGCONT if lent => continue,
                SIGTSTP if lent => {
                    stop();
                    continue;
                }
                SIGINT => Input::Interrupt,
                SIGTSTP => Input::Suspend,
                SIGCONT => Input::Continue,
                _ => Input::Terminate(signal),
            };
            if inputs.send(input).is_err() {
                return;
            }
        }
    })?;
    Ok(())
}

#[cfg(not(unix))]
pub fn forward(_: Sender<Input>) -> io::Result<()> {
    Ok(())
}

/// Stops the process, and returns when it is continued.
pub fn stop() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP);
}

/// Ends as `signal` would have ended us, so that the parent sees the true cause.
pub fn die_of(signal: i32) -> ExitCode {
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    ExitCode::FAILURE
}
