//! Links the binary so that it starts as quickly as GNU bc does. See `docs/performance.md`.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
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
    }
}
