//! The notebook as a person meets it: keys in, screen out. `terminal` runs the real binary in a
//! pseudo-terminal; the rest drive the app in this process.

mod cells;
#[cfg(unix)]
mod command_line;
mod data;
mod documents;
mod editing;
mod files;
mod finding;
#[cfg(unix)]
mod following;
mod harness;
#[cfg(unix)]
mod history;
#[cfg(unix)]
mod libraries;
mod mouse;
#[cfg(unix)]
mod notation;
mod numbers;
#[cfg(unix)]
mod orientation;
#[cfg(unix)]
mod programs;
#[cfg(unix)]
mod pty;
mod random;
#[cfg(unix)]
mod recovery;
mod replacing;
mod results;
#[cfg(target_os = "linux")]
mod runaway;
mod settings;
mod snapshots;
#[cfg(unix)]
#[path = "../support/mod.rs"]
#[allow(dead_code, reason = "each test binary uses a part of it")]
mod support;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod terminal_kinds;
mod tracing;
mod vi;
