//! The machine and the libraries, under small limits.
#![no_main]

#[allow(dead_code)]
#[path = "../../engine/tests/engine/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|input: &[u8]| invariants::check_run(input));
