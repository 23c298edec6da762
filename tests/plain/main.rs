//! Plain mode, tried as a shell would use it.

mod cases;
mod flags;
mod install;
mod limits;
mod pipes;
#[path = "../support/mod.rs"]
#[allow(dead_code, reason = "each test binary uses a part of it")]
mod support;
#[cfg(unix)]
mod terminal;
