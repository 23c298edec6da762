//! The lexer, the parser and the compiler to dc, in every dialect.
#![no_main]

#[allow(dead_code)]
#[path = "../../engine/tests/engine/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|input: &[u8]| invariants::check_syntax(input));
