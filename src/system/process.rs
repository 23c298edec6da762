//! This process's signals, and telling whether another process still runs.

#[cfg(unix)]
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, Signal, sigaction};

/// Does `work` while `signal` has its default action, and then puts back the action that it had.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn with_default_action<T>(signal: Signal, work: impl FnOnce() -> T) -> T {
    let default = SigAction::new(SigHandler::SigDfl, SaFlags::empty(), SigSet::empty());
    // SAFETY: the default action runs none of our code.
    let earlier = unsafe { sigaction(signal, &default) };
    let outcome = work();
    // SAFETY: this is the action that was installed before, unchanged.
    let _ = earlier.and_then(|earlier| unsafe { sigaction(signal, &earlier) });
    outcome
}

/// Ends the process without flushing or freeing anything.
pub fn exit_at_once(status: i32) -> ! {
    signal_hook::low_level::exit(status)
}

/// A name for this process, to give to [`is_running`].
pub fn this_process() -> String {
    i32::try_from(std::process::id()).ok().and_then(name_of).unwrap_or_default()
}

pub fn is_running(name: &str) -> bool {
    let id = name.split(' ').next().and_then(|id| id.parse().ok());
    id.and_then(name_of).is_some_and(|running| running == name)
}

/// The id of a live process and, since ids are used again, the time of its start.
#[cfg(target_os = "linux")]
fn name_of(id: i32) -> Option<String> {
    let status = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
    let fields: Vec<&str> = status.rsplit_once(") ")?.1.split(' ').collect();
    let (state, started) = (fields.first()?, fields.get(19)?);
    (*state != "Z").then(|| format!("{id} {started}"))
}

#[cfg(all(unix, not(target_os = "linux")))]
fn name_of(id: i32) -> Option<String> {
    nix::sys::signal::kill(nix::unistd::Pid::from_raw(id), None).ok().map(|()| id.to_string())
}

#[cfg(not(unix))]
fn name_of(_: i32) -> Option<String> {
    None
}
