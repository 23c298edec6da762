//! The notebook without its screen: through the library, and through the binary's commands.

mod commands;
mod digit_check;
mod export;
mod format;
mod hints;
mod plots;
mod properties;
mod runner;
mod saving;
mod storage;
mod support;
