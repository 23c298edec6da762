//! The bcnb application. This library exists for the binary, its tests, benchmarks and fuzz
//! targets, and promises no stable interface: to embed bc, use `bcnb-engine`.

pub mod cli;
pub mod notebook;
pub mod plain;
pub mod report;
pub mod system;
pub mod tui;
