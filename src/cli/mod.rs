//! From arguments and the environment to a mode.

mod environment;
mod flags;
mod generate;
mod given;
mod settings;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use bcnb_engine::{Dialect, Options};

use crate::{plain, report};
pub use flags::command;
pub use generate::generate;
use given::Given;
use settings::{Environment, Layers};

/// What bcnb has been asked to do.
pub enum Mode {
    Notebook(Option<PathBuf>, Options),
    Plain(plain::Job),
    Replay(PathBuf, Options),
    Check(Vec<PathBuf>, Options),
    Update(Vec<PathBuf>, Options),
    ExportMarkdown(PathBuf, Options),
    ExportHtml(PathBuf, Options),
    /// The man page, or the completions for a shell.
    Generate(String),
}

/// `Err` when there is nothing more to do: help has been shown, or a mistake reported.
pub fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Mode, ExitCode> {
    let mut arguments: Vec<OsString> = arguments.collect();
    environment::split_interpreter_argument(&mut arguments);
    choose_mode(&arguments).map_err(|error| {
        // A closed pipe is no reason to fail to show help.
        let _ = error.print();
        if error.use_stderr() { mistake_status(&arguments) } else { ExitCode::SUCCESS }
    })
}

fn choose_mode(arguments: &[OsString]) -> Result<Mode, clap::Error> {
    let flags = Given::parse(arguments.get(1..).unwrap_or_default())?;
    if let Some(kind) = flags.value::<String>("generate") {
        return Ok(Mode::Generate(kind.clone()));
    }
    let files = flags.files();
    let mode = flags::MODES.into_iter().find(|mode| flags.has(mode));
    let is_plain = match mode {
        Some(mode) => mode == "plain",
        None => implies_plain(&flags, arguments, &files),
    };
    // What is saved in a notebook must not depend on who saved it.
    let environment =
        if is_plain || mode == Some("replay") { Environment::Heeded } else { Environment::Ignored };
    let layers = Layers::new(flags, environment)?;
    if is_plain {
        return layers.plain_job().map(Mode::Plain);
    }
    let options = layers.options()?;
    let flags = layers.command_line();
    if let Some(flag) = PLAIN_ONLY.into_iter().find(|flag| flags.has(flag)) {
        return Err(mistake(format!("--{flag} is for plain mode, not for a notebook")));
    }
    let is_html = flags.value::<String>("export").is_some_and(|format| format == "html");
    match (mode, files.as_slice()) {
        (None, [] | [_]) => Ok(Mode::Notebook(files.into_iter().next(), options)),
        (None, _) => Err(mistake("a notebook is one file; to run several as bc does, add --plain")),
        (Some(mode), []) => {
            Err(mistake(format!("--{mode} needs a notebook: bcnb --{mode} FILE.bc")))
        }
        (Some("check"), _) => Ok(Mode::Check(files, options)),
        (Some("update"), _) => Ok(Mode::Update(files, options)),
        (Some("replay"), [file]) => Ok(Mode::Replay(file.clone(), options)),
        (Some(_), [file]) if is_html => Ok(Mode::ExportHtml(file.clone(), options)),
        (Some(_), [file]) => Ok(Mode::ExportMarkdown(file.clone(), options)),
        (Some(mode), _) => Err(mistake(format!("--{mode} takes one notebook"))),
    }
}

const PLAIN_ONLY: [&str; 4] = ["expression", "file", "emit-dc", "interactive"];

fn implies_plain(flags: &Given, arguments: &[OsString], files: &[PathBuf]) -> bool {
    let is_called_bc = arguments
        .first()
        .and_then(|name| Path::new(name).file_stem())
        .is_some_and(|name| name == "bc");
    is_called_bc
        || PLAIN_ONLY.into_iter().any(|flag| flags.has(flag))
        || !io::stdin().is_terminal()
        || !io::stdout().is_terminal()
        || settings::dialect(flags)
            .is_ok_and(|dialect| settings::emits_dc(dialect, |flag| flags.has(flag)))
        || files.first().is_some_and(|script| environment::was_run_as(script))
}

#[cold]
#[inline(never)]
fn mistake(message: impl std::fmt::Display) -> clap::Error {
    command().error(clap::error::ErrorKind::InvalidValue, message)
}

/// The status for a mistake in the arguments, which may be too broken to parse.
fn mistake_status(arguments: &[OsString]) -> ExitCode {
    let howard = Dialect::Howard.name();
    let asks_for_howard =
        arguments.windows(2).any(|pair| pair[0] == "--dialect" && pair[1] == howard)
            || arguments
                .iter()
                .any(|argument| argument == "--fail-fast" || argument == "--dialect=howard")
            || environment::text("BCNB_DIALECT").is_some_and(|name| name == howard);
    if asks_for_howard { report::FATAL.into() } else { ExitCode::FAILURE }
}
