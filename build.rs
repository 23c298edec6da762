//! Links the binary so that it starts as quickly as GNU bc does. See `docs/performance.md`.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const SCRIPT: &str = "start-up.ld";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed={SCRIPT}");
    println!("cargo::rerun-if-env-changed=BCNB_STANDARD_LINK");
    let is = |setting: &str, value: &str| {
        env::var(setting).is_ok_and(|actual| actual.split(',').any(|one| one == value))
    };
    let is_measured_target =
        is("TARGET", "x86_64-unknown-linux-gnu") && !is("CARGO_CFG_TARGET_FEATURE", "crt-static");
    if is_measured_target && is("PROFILE", "release") && env::var_os("BCNB_STANDARD_LINK").is_none()
    {
        // At a fixed address, the loader has no 12,000 pointers to patch and 60 pages to copy.
        println!("cargo::rustc-link-arg-bins=-no-pie");
        // With the unwinder built in, it has one library less to open.
        println!(
            "cargo::rustc-link-arg-bins=-Wl,--push-state,--whole-archive,-lgcc_eh,--pop-state"
        );
        if let Some(argument) = script_argument() {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
}

/// Not every linker reads such a script, so it is tried on an empty program first.
fn script_argument() -> Option<String> {
    let setting = |name: &str| env::var(name).ok();
    let argument = format!("-T{}/{SCRIPT}", setting("CARGO_MANIFEST_DIR")?);
    let folder = setting("OUT_DIR")?;
    let program = Path::new(&folder).join("empty.rs");
    fs::write(&program, "fn main() {}").ok()?;
    let flags = setting("CARGO_ENCODED_RUSTFLAGS")?;
    let trial = Command::new(setting("RUSTC")?)
        .arg(program)
        .args(["--out-dir", &folder, "--target", &setting("TARGET")?])
        .args(flags.split('\x1f').filter(|flag| !flag.is_empty()))
        .args(setting("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")))
        .arg(format!("-Clink-arg={argument}"))
        .output();
    trial.ok()?.status.success().then_some(argument)
}
