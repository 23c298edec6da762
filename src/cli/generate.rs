//! The man page and the shell completions, made from the definition of the flags.

use std::io::{self, Write};

use bcnb_engine::Outcome;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, italic, roman};

use super::flags::{EXAMPLES, Generated, command};
use crate::report::{self, Status};

#[rustfmt::skip]
const SYNOPSIS: &[(&str, &str)] = &[
    ("bcnb", "[[LIBRARY...] FILE.bc]"),
    ("bcnb -x", "[TEXT...]"),
    ("bcnb --plain", "[OPTION...] [FILE...]"),
    ("bcnb --replay", "[--set NAME=TEXT]... [--cell TITLE] [--library FILE]... FILE.bc"),
    ("bcnb --check | --update", "[--library FILE]... FILE.bc..."),
    ("bcnb --export md | html [--no-code]", "[--set NAME=TEXT]... FILE.bc"),
];

#[rustfmt::skip]
const ENVIRONMENT: &[(&str, &str)] = &[
    ("BCNB_DIALECT", "The dialect, when neither --dialect nor a notebook's header gives one."),
    ("BC_ENV_ARGS", "Flags and files that come before the command line's. Either kind of quote keeps a word whole. A notebook and -x take only the files, as libraries."),
    ("BC_LINE_LENGTH", "The length of a split line, with its backslash and newline: 70 unless set. 0 never splits."),
    ("POSIXLY_CORRECT", "If it is set, the same as -s."),
    ("BC_DIGIT_CLAMP", "1 is the same as -c, and 0 the same as -C."),
    ("BC_EXPR_EXIT", "0 goes on to standard input after -e and -f."),
    ("BC_BANNER, BC_PROMPT, BC_TTY_MODE", "At a terminal, 1 or 0 turns the greeting, the prompts or line editing on or off."),
    ("BC_SIGINT_RESET", "0 makes Ctrl+C leave, where it would only stop the computation."),
    ("VISUAL, EDITOR", "The editor in which the notebook opens a cell."),
    ("NO_COLOR", "If it is not empty, the notebook uses no colour."),
];

const ENVIRONMENT_NOTE: &str = "\
POSIXLY_CORRECT and the variables that start with BC_ are for plain mode and --replay. \
The notebook, -x, --check, --update and --export ignore them, so that what is saved does \
not depend on who saved it. The exception is the notebook's libraries: what it uses of them is saved too.";

#[rustfmt::skip]
const EXIT_STATUS: &[(&str, &str)] = &[
    ("Plain mode and --replay", "0, even after errors in the program, as in GNU bc. 1 for a bad flag, a missing file or a failed write."),
    ("With --fail-fast or --dialect howard", "The first error ends the run: 1 math, 2 syntax, 3 runtime, 4 fatal."),
    ("-x", "0 for an answer. 1 for an error, or text with two readings. 3 for an answer in doubt, such as that of -3^2, or one that reads a name that was never set."),
    ("--check", "0 if the results are the saved ones, 1 if they differ or an assert fails, 2 if a file cannot be opened."),
    ("--update, --export", "0, or 2 if a file cannot be opened or written."),
];

#[rustfmt::skip]
const FILES: &[(&str, &str)] = &[
    ("~/.config/bcnb/", "The notebook's config.toml and themes; XDG_CONFIG_HOME moves it. Plain mode never reads it."),
    ("~/.local/state/bcnb/", "The notebook's history, recent files and unsaved work, and the lines typed in plain mode; XDG_STATE_HOME moves it."),
];

/// Writes the man page or the completions to standard output.
pub fn generate(kind: Generated) -> Status {
    match write(kind, &mut io::stdout().lock()) {
        Ok(()) => Status::SUCCESS,
        Err(error) => report::status(&Outcome::Io(error)),
    }
}

fn write(kind: Generated, output: &mut dyn Write) -> io::Result<()> {
    // The completion generators panic on a failed write, so the text is built in memory first.
    let mut text = Vec::new();
    match kind {
        Generated::Completions(shell) => {
            clap_complete::generate(shell, &mut command(), "bcnb", &mut text)
        }
        Generated::ManPage => man_page(&mut text)?,
    }
    output.write_all(&text)?;
    output.flush()
}

fn man_page(page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(command());
    man.render_title(page)?;
    man.render_name_section(page)?;

    let mut synopsis = Roff::new();
    synopsis.control("SH", ["SYNOPSIS"]);
    for &(mode, operands) in SYNOPSIS {
        synopsis.text([bold(mode), roman(" "), italic(operands)]).control("br", []);
    }
    synopsis.to_writer(page)?;
    man.render_description_section(page)?;
    man.render_options_section(page)?;

    let mut rest = Roff::new();
    section(&mut rest, "ENVIRONMENT", ENVIRONMENT)
        .control("PP", [])
        .text([roman(ENVIRONMENT_NOTE)]);
    section(&mut rest, "EXIT STATUS", EXIT_STATUS);
    section(&mut rest, "FILES", FILES);
    section(&mut rest, "EXAMPLES", &EXAMPLES);
    section(&mut rest, "SEE ALSO", &[])
        .text([roman("In the notebook, F1 shows the keys and a page on the language, and Ctrl+P finds any command.")]);
    rest.to_writer(page)
}

fn section<'a>(roff: &'a mut Roff, heading: &str, entries: &[(&str, &str)]) -> &'a mut Roff {
    roff.control("SH", [heading]);
    for &(term, meaning) in entries {
        roff.control("TP", []).text([bold(term)]).text([roman(meaning)]);
    }
    roff
}
