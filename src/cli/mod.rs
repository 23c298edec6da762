//! Chooses a mode from the arguments and the environment.

mod arguments;
mod conventions;
mod environment;
mod flags;
mod generate;
mod settings;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use bcnb_engine::Options;

use crate::notebook::commands::Changes;
use crate::notebook::export::{Code, Format};
use crate::plain;
use crate::report::Status;
use crate::tui::NamedLibraries;
use arguments::Arguments;
pub use flags::{Generated, command};
use flags::{ModeFlag, mistake};
pub use generate::generate;
use settings::{Environment, Settings};

/// What bcnb has been asked to do.
pub enum Mode {
    Notebook(Option<PathBuf>, NamedLibraries, Options),
    /// The text, unless it is to be read from standard input, and the libraries.
    Calculate(Option<String>, Vec<PathBuf>, Options),
    Plain(plain::Job),
    /// With the title or number of the one cell to print.
    Replay(PathBuf, Changes, Option<String>, Options),
    Check(Vec<PathBuf>, Changes, Options),
    Update(Vec<PathBuf>, Changes, Options),
    Export(Format, Code, PathBuf, Changes, Options),
    Generate(Generated),
}

/// Chooses the mode. `Err` holds the exit status if help was shown or a mistake was reported.
pub fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Mode, Status> {
    let mut arguments: Vec<OsString> = arguments.collect();
    environment::split_interpreter_argument(&mut arguments);
    choose_mode(&arguments).map_err(|error| {
        // A failed write, such as to a closed pipe, does not change the status.
        let _ = error.print();
        if error.use_stderr() { mistake_status(&arguments) } else { Status::SUCCESS }
    })
}

fn choose_mode(arguments: &[OsString]) -> Result<Mode, clap::Error> {
    let flags = Arguments::parse(arguments.get(1..).unwrap_or_default())?;
    if let Some(&kind) = flags.value::<Generated>("generate") {
        return Ok(Mode::Generate(kind));
    }
    let mut files = flags.files();
    let mode = ModeFlag::ALL.into_iter().find(|mode| flags.has(mode.name()));
    for (flag, modes) in COMPANIONS {
        if flags.has(flag) && mode.is_none_or(|mode| !modes.contains(&mode)) {
            let names: Vec<&str> = modes.iter().map(|mode| mode.name()).collect();
            return Err(mistake(format!("--{flag} goes with --{}", names.join(" or --"))));
        }
    }
    let is_plain = match mode {
        Some(mode) => mode == ModeFlag::Plain,
        None => implies_plain(&flags, arguments, &files),
    };
    // A notebook must give the same results to everyone. It takes only the libraries from the
    // environment, and saves what it uses of them.
    let environment = if is_plain || mode == Some(ModeFlag::Replay) {
        Environment::Used
    } else {
        Environment::Ignored
    };
    let settings = Settings::new(flags, environment)?;
    if is_plain {
        return settings.plain_job().map(Mode::Plain);
    }
    let options = settings.options()?;
    let flags = settings.command_line();
    if let Some(flag) = PLAIN_ONLY.into_iter().find(|flag| flags.has(flag)) {
        return Err(mistake(format!("--{flag} is for plain mode, not for a notebook")));
    }
    if flags.has("trace") && mode != Some(ModeFlag::Replay) {
        return Err(mistake("--trace goes with --plain or --replay"));
    }
    let Some(mode) = mode else {
        let (notebook, named) = (files.pop(), settings::files_in_environment());
        let problem = named.as_ref().err().map(|cause| format!("BC_ENV_ARGS: {cause}"));
        let libraries = NamedLibraries {
            in_environment: named.unwrap_or_default(),
            in_arguments: files,
            problem,
        };
        return Ok(Mode::Notebook(notebook, libraries, options));
    };
    let name = mode.name();
    let code = if flags.has("no-code") { Code::LeftOut } else { Code::Shown };
    let changes = Changes {
        libraries: flags.values::<PathBuf>("library").map(|(_, path)| path.clone()).collect(),
        values: flags.values::<(String, String)>("set").map(|(_, pair)| pair.clone()).collect(),
    };
    match (mode, flags.value::<Format>("export"), files.as_slice()) {
        (ModeFlag::Calc, ..) => {
            let named = settings::files_in_environment();
            let named = named.map_err(|cause| mistake(format!("BC_ENV_ARGS: {cause}")))?;
            let words: Vec<&str> =
                flags.values::<String>("calc").map(|(_, word)| &**word).collect();
            if words == ["--help"] {
                Arguments::parse(&["--help".into()])?;
            }
            let text = (!words.is_empty()).then(|| words.join(" "));
            Ok(Mode::Calculate(text, [named, files].concat(), options))
        }
        (_, _, []) => Err(mistake(format!("--{name} needs a notebook: bcnb --{name} FILE.bc"))),
        (ModeFlag::Check, ..) => Ok(Mode::Check(files, changes, options)),
        (ModeFlag::Update, ..) => Ok(Mode::Update(files, changes, options)),
        (ModeFlag::Replay, _, [file]) => {
            Ok(Mode::Replay(file.clone(), changes, flags.value("cell").cloned(), options))
        }
        (_, Some(&format), [file]) => {
            Ok(Mode::Export(format, code, file.clone(), changes, options))
        }
        _ => Err(mistake(format!("--{name} takes one notebook"))),
    }
}

/// The flags that need one of some modes.
const COMPANIONS: [(&str, &[ModeFlag]); 4] = [
    ("no-code", &[ModeFlag::Export]),
    ("cell", &[ModeFlag::Replay]),
    ("set", &[ModeFlag::Replay, ModeFlag::Export]),
    ("library", &[ModeFlag::Check, ModeFlag::Replay, ModeFlag::Update, ModeFlag::Export]),
];

const PLAIN_ONLY: [&str; 4] = ["expression", "file", "emit-dc", "interactive"];

fn implies_plain(flags: &Arguments, arguments: &[OsString], files: &[PathBuf]) -> bool {
    let is_called_bc = arguments
        .first()
        .and_then(|name| Path::new(name).file_stem())
        .is_some_and(|name| name == "bc");
    is_called_bc
        || PLAIN_ONLY.into_iter().any(|flag| flags.has(flag))
        || flags.has("trace")
        || !io::stdin().is_terminal()
        || !io::stdout().is_terminal()
        || environment::text("TERM").is_some_and(|name| name == "dumb")
        || settings::dialect(flags)
            .is_ok_and(|dialect| settings::emits_dc(dialect, |flag| flags.has(flag)))
        || files.first().is_some_and(|script| environment::was_run_as(script))
}

/// The status for a mistake in the arguments, which may be too broken to parse.
fn mistake_status(arguments: &[OsString]) -> Status {
    let is_fatal = |name: &str| {
        name.parse().is_ok_and(|dialect| conventions::Conventions::of(dialect).has_fatal_status)
    };
    let words: Vec<&str> = arguments.iter().map(|word| word.to_str().unwrap_or_default()).collect();
    let has_fatal_status = words.windows(2).any(|pair| pair[0] == "--dialect" && is_fatal(pair[1]))
        || words.iter().any(|word| word.strip_prefix("--dialect=").is_some_and(is_fatal))
        || words.contains(&"--fail-fast")
        || environment::text("BCNB_DIALECT").is_some_and(|name| is_fatal(&name));
    if has_fatal_status { Status::FATAL } else { Status::FAILURE }
}
