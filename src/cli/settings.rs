//! What the flags and the environment mean, which depends on the dialect.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use bcnb_engine::{Dialect, Extensions, OnError, Options};

use super::arguments::Arguments;
use super::conventions::{Conventions, Debugging};
use super::environment;
use super::flags::mistake;
use crate::plain::{Input, Interaction, Job, Prompts, Task};
use crate::report::{self, Status};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Environment {
    Used,
    Ignored,
}

/// The command line, `BC_ENV_ARGS` and the other variables. The command line takes precedence.
pub struct Settings {
    command_line: Arguments,
    from_environment: Option<Arguments>,
    environment: Environment,
}

pub fn dialect(flags: &Arguments) -> Result<Dialect, clap::Error> {
    match (
        flags.value("dialect"),
        environment::text("BCNB_DIALECT").filter(|name| !name.is_empty()),
    ) {
        (Some(dialect), _) => Ok(*dialect),
        (None, Some(name)) => {
            name.parse().map_err(|error| mistake(format!("BCNB_DIALECT: {error}")))
        }
        (None, None) => Ok(Dialect::default()),
    }
}

pub fn emits_dc(dialect: Dialect, has: impl Fn(&str) -> bool) -> bool {
    let Conventions { c_compiles, debugging, .. } = Conventions::of(dialect);
    has("emit-dc")
        || c_compiles && has("digit-clamp")
        || debugging == Some(Debugging::Compiles) && has("debug")
}

/// The files that `BC_ENV_ARGS` names, with or without `-f`.
pub fn files_in_environment() -> Result<Vec<PathBuf>, String> {
    let words = environment::split_words(&environment::text("BC_ENV_ARGS").unwrap_or_default())?;
    let words: Vec<OsString> = words.into_iter().map(OsString::from).collect();
    let flags = Arguments::parse(&words).map_err(|error| {
        let message = error.to_string();
        message.lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned()
    })?;
    let flagged =
        flags.values::<OsString>("file").map(|(_, file)| file).filter(|file| *file != "-");
    Ok(flagged.map(PathBuf::from).chain(flags.files()).collect())
}

impl Settings {
    pub fn new(command_line: Arguments, environment: Environment) -> Result<Self, clap::Error> {
        let parse = |line: String| {
            let words = environment::split_words(&line)
                .map_err(|cause| mistake(format!("BC_ENV_ARGS: {cause}")))?;
            let parsed =
                Arguments::parse(&words.into_iter().map(OsString::from).collect::<Vec<OsString>>());
            parsed.inspect_err(|_| report::complain("bcnb: in BC_ENV_ARGS:"))
        };
        let line = environment::text("BC_ENV_ARGS").filter(|_| environment == Environment::Used);
        Ok(Self { command_line, from_environment: line.map(parse).transpose()?, environment })
    }

    pub fn command_line(&self) -> &Arguments {
        &self.command_line
    }

    /// The argument lists, with the one that takes precedence last.
    fn each(&self) -> impl DoubleEndedIterator<Item = &Arguments> {
        self.from_environment.iter().chain([&self.command_line])
    }

    fn has(&self, flag: &str) -> bool {
        self.each().any(|flags| flags.has(flag))
    }

    fn value<T: Clone + Send + Sync + 'static>(&self, flag: &str) -> Option<T> {
        self.each().rev().find_map(|flags| flags.value(flag)).cloned()
    }

    fn variable<T>(&self, read: impl FnOnce() -> Option<T>) -> Option<T> {
        (self.environment == Environment::Used).then(read).flatten()
    }

    pub fn options(&self) -> Result<Options, clap::Error> {
        let mut options = Options::default();
        let dialect = self.value("dialect").map_or_else(|| dialect(&self.command_line), Ok)?;
        let conventions = Conventions::of(dialect);
        if self.has("debug") && conventions.debugging.is_none() {
            return Err(mistake("-d is a flag of the sbase and sco dialects only"));
        }
        options.silent_results = conventions.s_silences && self.has("standard");
        options.show_parse =
            conventions.debugging == Some(Debugging::ShowsParse) && self.has("debug");
        let is_strict = self.has("standard") && !options.silent_results
            || self.variable(|| Some(environment::is_set("POSIXLY_CORRECT"))) == Some(true);
        (options.dialect, options.extensions) = match conventions.strict_dialect {
            Some(strict) if is_strict => (strict, Extensions::Allow),
            _ if is_strict => (dialect, Extensions::Refuse),
            _ if self.has("warn") => (dialect, Extensions::Warn),
            _ => (dialect, Extensions::Allow),
        };
        options.math_library = self.has("mathlib");
        options.exact = self.has("exact");
        options.trace = self.has("trace");
        options.on_error = if self.has("fail-fast") { OnError::Stop } else { OnError::AsDialect };
        options.scale = self.value("scale");
        options.input_base = self.value("ibase");
        options.output_base = self.value("obase");
        if options.output_base.is_some_and(|base| base < 2) && !conventions.has_exponent_bases {
            return Err(mistake(
                "--obase takes 2 or more; 0 and 1 are the howard dialect's notations",
            ));
        }
        options.seed = self.value("seed");
        options.leading_zero = self.has("leading-zeroes");
        options.global_stacks = self.has("global-stacks");
        options.freed_keywords = self
            .each()
            .flat_map(|flags| flags.values::<String>("redefine"))
            .map(|(_, word)| word.clone())
            .collect();

        let clamp =
            |flags: &Arguments| match (flags.has("digit-clamp"), flags.has("no-digit-clamp")) {
                (true, _) if !conventions.c_compiles => Some(true),
                (_, true) => Some(false),
                _ => None,
            };
        options.digit_clamp = self
            .each()
            .rev()
            .find_map(clamp)
            .or_else(|| self.variable(|| environment::switch("BC_DIGIT_CLAMP")));
        let read_length = if conventions.checks_line_length {
            environment::strict_line_length
        } else {
            environment::lenient_line_length
        };
        options.line_length = match self.has("no-line-length") {
            true => Some(0),
            false => self.variable(|| read_length(&environment::text("BC_LINE_LENGTH")?)),
        };
        Ok(options)
    }

    pub fn plain_job(&self) -> Result<Job, clap::Error> {
        let mut options = self.options()?;
        let Conventions { prompts, has_fatal_status, runs_each_input, .. } =
            Conventions::of(options.dialect);
        let at_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        let interaction = (at_terminal || self.has("interactive"))
            .then(|| self.interaction(prompts, at_terminal));
        if interaction.is_some() && options.on_error == OnError::AsDialect {
            options.on_error = OnError::Continue;
        }
        let fatal_status =
            if has_fatal_status || self.has("fail-fast") { Status::FATAL } else { Status::FAILURE };
        let task = match emits_dc(options.dialect, |flag| self.has(flag)) {
            true => Task::EmitDc,
            false if runs_each_input => Task::RunEachInput,
            false => Task::RunAsOneText,
        };
        Ok(Job { task, inputs: self.inputs()?, options, interaction, fatal_status })
    }

    fn interaction(&self, usually_prompts: bool, at_terminal: bool) -> Interaction {
        let is_tty_mode = environment::switch("BC_TTY_MODE");
        let wants_prompts = match self.has("no-prompt") {
            true => Some(false),
            false => environment::switch("BC_PROMPT").or(is_tty_mode),
        };
        let has_prompts = wants_prompts.unwrap_or(usually_prompts);
        let prompts = Prompts {
            program: if has_prompts { ">>> " } else { "" },
            continuation: if wants_prompts == Some(false) { "" } else { "... " },
            data: if has_prompts && !self.has("no-read-prompt") { "read> " } else { "" },
        };
        Interaction {
            greets: environment::switch("BC_BANNER").unwrap_or(!usually_prompts)
                && !self.has("quiet"),
            survives_interrupt: environment::switch("BC_SIGINT_RESET").unwrap_or(true),
            line_editing: (at_terminal && is_tty_mode.unwrap_or(true)).then_some(prompts),
        }
    }

    /// Expressions and `-f` files in the order given, then the other files, then standard input.
    fn inputs(&self) -> Result<Vec<Input>, clap::Error> {
        let mut inputs = Vec::new();
        let mut asks_for_standard_input = false;
        for flags in self.each() {
            let given = |flag: &'static str| {
                flags.values::<OsString>(flag).map(move |(index, value)| (index, flag, value))
            };
            let mut ordered: Vec<(usize, &str, &OsString)> =
                given("expression").chain(given("file")).collect();
            ordered.sort_unstable();
            for (_, flag, value) in ordered {
                match flag {
                    _ if asks_for_standard_input => {
                        return Err(mistake(
                            "no -e or -f can follow `-f -`, as standard input is read last",
                        ));
                    }
                    "file" if value == "-" => asks_for_standard_input = true,
                    "file" => inputs.push(Input::File(value.into())),
                    _ => inputs.push(Input::Expression(value.as_encoded_bytes().to_vec())),
                }
            }
            inputs.extend(flags.files().into_iter().map(Input::File));
        }
        let exits_after_inputs =
            ["expression", "file"].into_iter().any(|flag| self.command_line.has(flag))
                && environment::switch("BC_EXPR_EXIT").unwrap_or(true);
        inputs.extend((asks_for_standard_input || !exits_after_inputs).then_some(Input::Standard));
        Ok(inputs)
    }
}
