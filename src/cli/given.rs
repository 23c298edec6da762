//! One list of arguments, parsed.
//!
//! Setting clap up touches a third as many pages as all the rest of a short run, and scripts start bc by the thousand. So
//! the usual arguments (`-l`, `-q`, `--plain` and files) are recognised without it.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgMatches;
use clap::parser::ValueSource;

use super::command;

pub enum Given {
    Usual { switches: Vec<&'static str>, files: Vec<PathBuf> },
    Parsed(ArgMatches),
}

impl Given {
    /// `arguments` does not have the program's name.
    pub fn parse(arguments: &[OsString]) -> Result<Self, clap::Error> {
        Self::usual(arguments).map_or_else(|| Self::any(arguments), Ok)
    }

    fn usual(arguments: &[OsString]) -> Option<Self> {
        let (mut switches, mut files) = (Vec::new(), Vec::new());
        for argument in arguments {
            switches.extend_from_slice(match argument.as_encoded_bytes() {
                b"-l" | b"--mathlib" => &["mathlib"],
                b"-q" | b"--quiet" => &["quiet"],
                b"-lq" | b"-ql" => &["mathlib", "quiet"],
                b"--plain" => &["plain"],
                [] | [b'-', ..] => return None,
                _ => {
                    files.push(argument.into());
                    &[]
                }
            });
        }
        Some(Self::Usual { switches, files })
    }

    #[inline(never)]
    fn any(arguments: &[OsString]) -> Result<Self, clap::Error> {
        command().no_binary_name(true).try_get_matches_from(arguments).map(Self::Parsed)
    }

    fn matches(&self) -> Option<&ArgMatches> {
        match self {
            Self::Usual { .. } => None,
            Self::Parsed(matches) => Some(matches),
        }
    }

    pub fn has(&self, flag: &str) -> bool {
        match self {
            Self::Usual { switches, .. } => switches.contains(&flag),
            Self::Parsed(matches) => matches.value_source(flag) == Some(ValueSource::CommandLine),
        }
    }

    pub fn value<T: Clone + Send + Sync + 'static>(&self, flag: &str) -> Option<&T> {
        self.matches()?.get_one(flag)
    }

    /// Each value of a flag that may be repeated, with its position among the arguments.
    pub fn values<T: Clone + Send + Sync + 'static>(
        &self,
        flag: &str,
    ) -> impl Iterator<Item = (usize, &T)> + use<'_, T> {
        let values = self
            .matches()
            .and_then(|matches| Some(matches.indices_of(flag)?.zip(matches.get_many(flag)?)));
        values.into_iter().flatten()
    }

    pub fn files(&self) -> Vec<PathBuf> {
        match self {
            Self::Usual { files, .. } => files.clone(),
            Self::Parsed(_) => {
                self.values::<PathBuf>("files").map(|(_, file)| file.clone()).collect()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_arguments_mean_what_clap_says_they_do() {
        let command = command();
        for line in
            ["", "-l", "-q a.bc", "a.bc -lq b.bc", "-ql -l", "--plain --mathlib --plain", "--quiet"]
        {
            let arguments: Vec<OsString> = line.split_whitespace().map(OsString::from).collect();
            let (quick, full) =
                (Given::usual(&arguments).unwrap(), Given::any(&arguments).unwrap());
            assert_eq!(quick.files(), full.files(), "{line}");
            for flag in command.get_arguments().filter(|flag| !flag.is_positional()) {
                assert_eq!(
                    quick.has(flag.get_id().as_str()),
                    full.has(flag.get_id().as_str()),
                    "{line}"
                );
            }
        }
    }
}
