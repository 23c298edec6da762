//! One list of arguments, parsed.
//!
//! Setting up clap makes a short run touch a third more memory pages, and scripts start bc
//! thousands of times. So the common arguments (`-l`, `-q`, `--plain` and files) are recognised
//! without it.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgMatches;
use clap::parser::ValueSource;

use super::flags::command;

pub enum Arguments {
    Common { switches: Vec<&'static str>, files: Vec<PathBuf> },
    Parsed(ArgMatches),
}

impl Arguments {
    /// Parses `arguments`, which must not include the program's name.
    pub fn parse(arguments: &[OsString]) -> Result<Self, clap::Error> {
        Self::common(arguments).map_or_else(|| Self::with_clap(arguments), Ok)
    }

    fn common(arguments: &[OsString]) -> Option<Self> {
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
        Some(Self::Common { switches, files })
    }

    #[inline(never)]
    fn with_clap(arguments: &[OsString]) -> Result<Self, clap::Error> {
        command().no_binary_name(true).try_get_matches_from(arguments).map(Self::Parsed)
    }

    fn matches(&self) -> Option<&ArgMatches> {
        match self {
            Self::Common { .. } => None,
            Self::Parsed(matches) => Some(matches),
        }
    }

    pub fn has(&self, flag: &str) -> bool {
        match self {
            Self::Common { switches, .. } => switches.contains(&flag),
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
            Self::Common { files, .. } => files.clone(),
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
    fn the_common_arguments_mean_what_clap_says_they_do() {
        let command = command();
        for line in
            ["", "-l", "-q a.bc", "a.bc -lq b.bc", "-ql -l", "--plain --mathlib --plain", "--quiet"]
        {
            let arguments: Vec<OsString> = line.split_whitespace().map(OsString::from).collect();
            let (quick, full) =
                (Arguments::common(&arguments).unwrap(), Arguments::with_clap(&arguments).unwrap());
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
