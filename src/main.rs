//! The `bcnb` command: picks a mode and runs it.

use std::process::ExitCode;

use bcnb::cli::{self, Mode};
use bcnb::{plain, report};

fn main() -> ExitCode {
    match cli::parse(std::env::args_os()) {
        Err(status) => status,
        Ok(Mode::Plain(job)) => plain::run(job),
        Ok(_) => {
            report::complain("bcnb: this build has plain mode only; add --plain");
            ExitCode::FAILURE
        }
    }
}
