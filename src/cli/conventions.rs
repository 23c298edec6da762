//! How each dialect's bc reads its flags and its environment. The language's own switches are in the
//! engine's `dialect`.

use bcnb_engine::Dialect;

#[derive(Clone, Copy, Default)]
pub struct Conventions {
    /// The dialect that `-s` changes to. With none, it refuses the extensions of this one.
    pub strict_dialect: Option<Dialect>,
    /// `-s` keeps results from being printed, and is not strict.
    pub s_silences: bool,
    /// `-c` compiles to dc, and does not clamp digits.
    pub c_compiles: bool,
    pub debugging: Option<Debugging>,
    /// An `obase` of 0 or 1 asks for scientific or engineering form.
    pub has_exponent_bases: bool,
    /// A `BC_LINE_LENGTH` that is not all digits is ignored.
    pub checks_line_length: bool,
    /// Each file is a program of its own, and does not run on into the next.
    pub runs_each_input: bool,
    /// A fatal error has an exit status of its own.
    pub has_fatal_status: bool,
    /// At a terminal it shows prompts, and no banner.
    pub prompts: bool,
}

/// What `-d` does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Debugging {
    ShowsParse,
    Compiles,
}

impl Conventions {
    pub fn of(dialect: Dialect) -> Self {
        let usual = Self::default();
        match dialect {
            Dialect::Gnu => Self { strict_dialect: Some(Dialect::Posix), ..usual },
            Dialect::Howard => Self {
                has_exponent_bases: true,
                checks_line_length: true,
                runs_each_input: true,
                has_fatal_status: true,
                prompts: true,
                ..usual
            },
            Dialect::Sbase => {
                let debugging = Some(Debugging::ShowsParse);
                Self { s_silences: true, c_compiles: true, debugging, ..usual }
            }
            Dialect::Sco => {
                Self { c_compiles: true, debugging: Some(Debugging::Compiles), ..usual }
            }
            _ => usual,
        }
    }
}
