//! The dialects, and the switches in which they differ. Nothing else asks which dialect it is.

mod keywords;
mod rules;

use std::fmt;
use std::str::FromStr;

pub(crate) use keywords::{Keyword, ParameterKind, ReservedWords, Setting, builtin_parameters};
pub(crate) use rules::{Everyday, Grammar, Ranges, Rules, StringSplitting};

/// Whose bc to be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// GNU bc 1.07.1, and what Howard's bc adds wherever GNU's gives the text no meaning.
    #[default]
    Gnu,
    /// POSIX bc: every extension is an error.
    Posix,
    /// Gavin Howard's bc 7.2.0, the bc of macOS and FreeBSD.
    Howard,
    /// The bc of suckless's sbase.
    Sbase,
    /// The bc of SCO OpenServer.
    Sco,
}

impl Dialect {
    /// Every dialect, the default first.
    pub const ALL: &'static [Self] =
        &[Self::Gnu, Self::Posix, Self::Howard, Self::Sbase, Self::Sco];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gnu => "gnu",
            Self::Posix => "posix",
            Self::Howard => "howard",
            Self::Sbase => "sbase",
            Self::Sco => "sco",
        }
    }

    /// Whether [`Options::freed_keywords`] may name `word`: a keyword of some dialect that POSIX
    /// does not require.
    pub fn can_free(word: &str) -> bool {
        ReservedWords::can_free(word)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// No dialect has this name. Its message lists the names.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown dialect `{0}`; the dialects are gnu, posix, howard, sbase and sco")]
pub struct UnknownDialect(String);

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, UnknownDialect> {
        let found = Self::ALL.iter().find(|dialect| dialect.name() == name);
        found.copied().ok_or_else(|| UnknownDialect(name.to_owned()))
    }
}

/// What happens when a program uses an extension to POSIX bc.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extensions {
    /// It runs.
    #[default]
    Allow,
    /// It runs, with a warning that names it.
    Warn,
    /// It is an error that names it.
    Refuse,
}
