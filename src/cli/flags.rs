//! The one definition of the flags, from which help, the man page and completions are made.

use bcnb_engine::{Dialect, Number};
use clap::builder::{PossibleValuesParser, TypedValueParser, ValueParser};
use clap::{Arg, ArgAction, ArgGroup, Command, ValueHint, value_parser};
use clap_complete::Shell;

use crate::notebook::export::Format;

/// A flag that chooses a mode. At most one may be given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModeFlag {
    Plain,
    Replay,
    Check,
    Update,
    Export,
    Calc,
}

impl ModeFlag {
    pub const ALL: [Self; 6] =
        [Self::Plain, Self::Replay, Self::Check, Self::Update, Self::Export, Self::Calc];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Replay => "replay",
            Self::Check => "check",
            Self::Update => "update",
            Self::Export => "export",
            Self::Calc => "calc",
        }
    }
}

/// What `--generate` writes.
#[derive(Clone, Copy)]
pub enum Generated {
    ManPage,
    Completions(Shell),
}

const GENERATED: [(&str, Generated); 4] = [
    ("man", Generated::ManPage),
    ("bash", Generated::Completions(Shell::Bash)),
    ("zsh", Generated::Completions(Shell::Zsh)),
    ("fish", Generated::Completions(Shell::Fish)),
];

pub const EXAMPLES: [(&str, &str); 3] = [
    ("bcnb loan.bc", "Open a notebook, or start it"),
    ("bcnb -x '$80 + 15%'", "One answer, in everyday notation"),
    ("echo 'scale=2; 22/7' | bcnb", "On a pipe, it is bc"),
];

const DESCRIPTION: &str = "\
At a terminal, bcnb opens the last FILE as a full-screen notebook, with any others as its \
libraries. With --plain, -e or -f, on a pipe, or \
when it is called bc, it is standard bc: it runs each FILE and then standard input. With -x, it works out TEXT as a new notebook would, \
and prints each result as the screen shows it.";

fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
}

fn valued(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value_name).help(help)
}

/// Parses a word into the value that is listed beside it.
fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> ValueParser {
    let (words, values): (Vec<&str>, Vec<T>) = choices.into_iter().unzip();
    let parser = PossibleValuesParser::new(words.clone()).try_map(move |word| {
        words.iter().position(|known| *known == word).map(|at| values[at]).ok_or("unknown word")
    });
    parser.into()
}

fn name_and_value(argument: &str) -> Result<(String, String), &'static str> {
    let (name, value) = argument.split_once('=').unwrap_or_default();
    match (name.trim(), value.trim()) {
        ("", _) | (_, "") => Err("it takes a name and a value, as in years=15"),
        (name, value) => Ok((name.to_owned(), value.to_owned())),
    }
}

/// An error in the arguments, which is shown with the usage.
#[cold]
#[inline(never)]
pub fn mistake(message: impl std::fmt::Display) -> clap::Error {
    command().error(clap::error::ErrorKind::InvalidValue, message)
}

pub fn command() -> Command {
    let examples = EXAMPLES.map(|(command, meaning)| format!("\n  {command:31} {meaning}"));
    Command::new("bcnb")
        .about("A notebook calculator, and a fast, faithful bc")
        .long_about(DESCRIPTION)
        .version(env!("CARGO_PKG_VERSION"))
        .help_template("{about-with-newline}Usage: {usage}\n\n{options}{after-help}")
        .after_help(format!("Examples:{}", examples.concat()))
        .disable_help_flag(true)
        .disable_version_flag(true)
        .args_override_self(true)
        .infer_long_args(true)
        .arg(
            Arg::new("files")
                .value_name("FILE")
                .num_args(0..)
                .action(ArgAction::Append)
                .value_parser(value_parser!(std::path::PathBuf))
                .value_hint(ValueHint::FilePath)
                .help("A notebook, or programs to run"),
        )
        .args(everyday())
        .args(specialised().map(|flag| flag.hide_short_help(true)))
        .group(ArgGroup::new("mode").args(ModeFlag::ALL.map(ModeFlag::name)))
}

/// The flags that `--help` shows. They fit on one screen.
fn everyday() -> impl Iterator<Item = Arg> {
    [
        valued("calc", "TEXT", "Calculate all that follows, or else standard input")
            .short('x')
            .num_args(0..)
            .allow_hyphen_values(true)
            .value_hint(ValueHint::Other),
        switch("plain", "Be bc: run the files, then standard input"),
        switch("replay", "Run a notebook without a screen"),
        // A long flag may be shortened, and `--c`, `--se` and `--l` keep the meanings that they first had.
        switch("check", "Replay, and fail if the saved outputs differ").alias("c"),
        switch("update", "Replay, and save the new outputs"),
        valued("export", "FORMAT", "Write a notebook as md or html")
            .value_parser(one_of(Format::ALL.map(|format| (format.extension(), format))))
            .hide_possible_values(true),
        valued("set", "NAME=TEXT", "With --replay or --export, give NAME this value")
            .action(ArgAction::Append)
            .value_parser(name_and_value),
        valued("cell", "TITLE", "With --replay, print only this cell (or number)"),
        valued("library", "FILE", "Replay with this file in place of its copies")
            .action(ArgAction::Append)
            .value_parser(value_parser!(std::path::PathBuf))
            .value_hint(ValueHint::FilePath),
        switch("mathlib", "Load the math library, and set scale to 20").short('l'),
        valued("expression", "EXPR", "Run EXPR and leave")
            .short('e')
            .action(ArgAction::Append)
            .allow_hyphen_values(true)
            .value_parser(ValueParser::os_string()),
        valued("dialect", "NAME", "Be gnu (default), posix, howard, sbase or sco")
            .value_parser(one_of(Dialect::ALL.iter().map(|dialect| (dialect.name(), *dialect))))
            .hide_possible_values(true),
        switch("exact", "Give the true digits of library functions"),
        switch("help", "Show the everyday flags").short('h').action(ArgAction::HelpShort),
        switch("help-all", "Show every flag").action(ArgAction::HelpLong),
    ]
    .into_iter()
}

fn specialised() -> impl Iterator<Item = Arg> {
    let number = |text: &str| text.parse::<Number>();
    let keyword = |word: &str| match Dialect::can_free(word) {
        true => Ok(word.to_owned()),
        false => {
            Err(format!("the keywords that can be freed are {}", freeable_keywords().join(", ")))
        }
    };
    [
        valued("file", "FILE", "Run FILE and leave; - is standard input, and then bcnb stays")
            .short('f')
            .action(ArgAction::Append)
            .allow_hyphen_values(true)
            .value_parser(ValueParser::os_string())
            .value_hint(ValueHint::FilePath),
        switch("no-code", "With --export, leave the code out"),
        switch("quiet", "Print no greeting at a terminal").short('q'),
        switch("interactive", "Act as at a terminal: go on after errors and interrupts").short('i'),
        switch("standard", "Refuse every extension to POSIX bc. In the sbase dialect, -s prints results only when asked").short('s'),
        switch("warn", "Warn of every extension to POSIX bc").short('w'),
        switch("trace", "Write each assignment, call and return to standard error"),
        switch("fail-fast", "Stop at the first error, with status 1 (math), 2 (syntax), 3 (runtime) or 4 (fatal)"),
        switch("emit-dc", "Compile the program to one for GNU dc, and do not run it"),
        valued("scale", "PLACES", "Start with this scale").short('S').value_parser(value_parser!(u32).range(..=i64::from(i32::MAX))),
        valued("ibase", "BASE", "Start with this input base").short('I').value_parser(value_parser!(u32).range(2..=36)),
        valued("obase", "BASE", "Start with this output base").short('O').value_parser(value_parser!(u32).range(..=i64::from(i32::MAX))),
        valued("seed", "NUMBER", "Seed the random generator").short('E').alias("se").allow_hyphen_values(true).value_parser(number),
        switch("leading-zeroes", "Print 0.5, not .5").short('z').alias("l"),
        switch("no-line-length", "Do not split long numbers").short('L'),
        switch("global-stacks", "Undo a function's changes to scale, ibase, obase and seed when it returns").short('g'),
        switch("digit-clamp", "Lower a digit that is too large for ibase. In the sbase and sco dialects, -c is --emit-dc")
            .short('c')
            .overrides_with("no-digit-clamp"),
        switch("no-digit-clamp", "Let a digit that is too large for ibase keep its value").short('C'),
        valued("redefine", "KEYWORD", "Let KEYWORD be used as a name").short('r').action(ArgAction::Append).value_parser(keyword),
        switch("no-prompt", "Show no prompts at a terminal").short('P'),
        switch("no-read-prompt", "Show no prompt for read()").short('R'),
        Arg::new("debug")
            .short('d')
            .action(ArgAction::SetTrue)
            .help("In the sbase dialect, show each parse on standard error; in sco, the same as --emit-dc"),
        valued("generate", "KIND", "Write the man page, or a shell's completions")
            .value_parser(one_of(GENERATED))
            .exclusive(true),
        switch("version", "Show the version").short('v').short_alias('V').action(ArgAction::Version),
    ]
    .into_iter()
}

fn freeable_keywords() -> Vec<&'static str> {
    let all = Dialect::ALL.iter().flat_map(|dialect| bcnb_engine::keywords(*dialect));
    let mut words: Vec<&str> = all.filter(|word| Dialect::can_free(word)).collect();
    words.sort_unstable();
    words.dedup();
    words
}
