//! The `bcnb` command: picks a mode and runs it.

use std::process::ExitCode;

use bcnb::cli::{self, Mode};
use bcnb::notebook::commands;
use bcnb::report::Status;
use bcnb::{plain, system, tui};

#[global_allocator]
static ALLOCATOR: system::Allocator = system::Allocator;

fn main() -> ExitCode {
    run().0.into()
}

fn run() -> Status {
    system::supervise_engine();
    let mode = cli::parse(std::env::args_os());
    if !matches!(mode, Ok(Mode::Plain(_))) {
        system::prepare_for_threads();
        system::survive_file_size_limit();
    }
    match mode {
        Err(status) => status,
        Ok(Mode::Notebook(file, libraries, options)) => {
            tui::run(file.as_deref(), libraries, &options)
        }
        Ok(Mode::Generate(kind)) => cli::generate(kind),
        Ok(Mode::Calculate(text, libraries, options)) => {
            commands::calculate(text.as_deref(), &libraries, &options)
        }
        Ok(Mode::Plain(job)) => plain::run(job),
        Ok(Mode::Replay(file, changes, cell, options)) => {
            commands::replay(&file, &changes, cell.as_deref(), &options)
        }
        Ok(Mode::Check(files, changes, options)) => commands::check(&files, &changes, &options),
        Ok(Mode::Update(files, changes, options)) => commands::update(&files, &changes, &options),
        Ok(Mode::Export(format, code, file, changes, options)) => {
            commands::export(format, code, &file, &changes, &options)
        }
    }
}
