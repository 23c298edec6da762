//! What bcnb needs of the operating system beyond the standard library. All of the application's
//! `unsafe` code is here.

mod process;

#[cfg(unix)]
pub use process::with_default_action;
pub use process::{is_running, this_process};
