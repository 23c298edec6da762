//! What bcnb needs of the operating system beyond the standard library. All of the application's
//! `unsafe` code is here.

mod allocator;
#[cfg(unix)]
mod child;
#[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
mod locale;
#[cfg(unix)]
mod memory;
mod process;
mod standard_output;

pub use allocator::{Allocator, end_out_of_memory, when_out_of_memory};
#[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
pub use locale::codeset_of;
#[cfg(unix)]
pub use process::with_default_action;
pub use process::{is_running, this_process};
pub use standard_output::StandardOutput;

#[cfg(not(any(target_os = "linux", target_os = "macos", target_os = "freebsd")))]
pub fn codeset_of(_locale: &str) -> Option<String> {
    None
}

/// Lets the engine end its long operations, and know how much memory there is.
pub fn supervise_engine() {
    #[cfg(unix)]
    bcnb_engine::set_supervisor(&System);
}

/// Call this before starting threads. glibc sets 64 MiB of addresses aside for each one that
/// allocates, which under `ulimit -v` would leave none for numbers.
pub fn prepare_for_threads() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    memory::share_one_heap_if_limited();
}

/// Makes a write past `ulimit -f` fail as one to a full disk does, where it would end the process.
/// The signal is caught, since an ignored one would stay ignored in the programs that bcnb starts.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
}

#[cfg(unix)]
struct System;

#[cfg(unix)]
impl bcnb_engine::Supervisor for System {
    fn memory(&self) -> u64 {
        memory::ceiling()
    }

    fn run_apart(
        &self,
        work: &mut dyn FnMut() -> Vec<u8>,
        is_interrupted: &dyn Fn() -> bool,
    ) -> std::io::Result<Vec<u8>> {
        child::run(work, is_interrupted)
    }
}
