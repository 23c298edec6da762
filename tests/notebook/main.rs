//! The notebook without its screen: through the library, and through the binary's commands.

mod calculate;
mod changes;
mod commands;
mod data;
mod export;
#[cfg(target_os = "linux")]
mod file_systems;
mod format;
mod hints;
mod memory;
mod number_formats;
mod panics;
mod plots;
mod portability;
mod portability_property;
#[allow(dead_code)]
#[path = "../support/mod.rs"]
mod process;
mod properties;
mod reports;
mod runner;
mod saving;
mod storage;
mod stored_errors;
mod support;
mod typed;
mod verdicts;
