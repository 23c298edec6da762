//! Every switch in which the dialects differ, and each dialect's choice.

use super::keywords::{Origin, ReservedWords};
use super::{Dialect, Extensions};
use crate::number::{ArithmeticQuirks, DigitRule};

/// Every switch, as a dialect and the options set it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub grammar: Grammar,
    pub evaluation: Evaluation,
    pub arithmetic: ArithmeticQuirks,
    pub printing: Printing,
    pub ranges: Ranges,
    pub libraries: Libraries,
    pub stops_at_error: bool,
    pub shows_parse: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Grammar {
    pub reserved: ReservedWords,
    pub extensions: Extensions,
    /// `x=-1` subtracts.
    pub old_assignments: bool,
    /// `+5` and `1e+5` are allowed, and so is `&a[]` for `*a[]`.
    pub extra_signs: bool,
    /// `!0+1` is `(!0)+1`.
    pub not_binds_tightly: bool,
    /// `1+x=3` is `1+(x=3)`, and `-x=3` prints nothing since it holds only an assignment.
    pub assignment_is_operand: bool,
    /// Allows empty bodies, line breaks before a body or an `else` and around an argument, a
    /// definition after a `;`, and an indented continuation of a number.
    pub free_layout: bool,
    /// `print` takes a value, a string, or a string and a value; it has no escapes and ends a
    /// value with a newline.
    pub line_print: bool,
    /// After a syntax error, skip to the next statement as GNU bc does. Otherwise, drop all the
    /// text that has been read.
    pub resynchronizes: bool,
    /// What `limits` prints.
    pub limits_text: &'static str,
    /// The bc that this dialect imitates accepts `1.5e3`. bcnb accepts it in every dialect.
    pub has_exponents: bool,
    /// The text was typed by hand, so error hints do not suggest an empty shell variable.
    pub is_typed: bool,
    /// Accept everyday notation too. Its tree can be translated to bc, but not compiled.
    pub everyday: Option<Everyday>,
}

/// How everyday notation is read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Everyday {
    /// `ibase` may not be ten, so `2E-3`, `3B` and `1000-01-01` are left to bc.
    pub has_other_base: bool,
    /// After `solve`, `=` and such words as `near` part the clauses.
    pub is_in_equation: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Evaluation {
    pub digits: DigitRule,
    /// A statement runs as soon as it is parsed, not when its line is.
    pub runs_each_statement: bool,
    pub short_circuits: bool,
    /// A variable is read when its operator runs, so `x + x++` sees the new `x` on the left.
    pub reads_operands_late: bool,
    /// A function's constants are read in the base at its call, whatever it does to `ibase`.
    pub constants_keep_call_base: bool,
    /// Array parameters are bound one at a time from the last, so an argument that is named like
    /// a later parameter means that parameter.
    pub binds_arrays_in_turn: bool,
    /// A call with the wrong arguments clears the globals named like the parameters it left unbound.
    pub mismatch_clears_globals: bool,
    /// Whether a function is void is decided when a call to it is compiled, not when it runs.
    pub void_is_static: bool,
    /// A call compiled before the program redefined `s`, `c`, `a`, `l`, `e` or `j` keeps the library's.
    pub library_binds_early: bool,
    /// A value out of range (a base, a scale, a fractional exponent) is corrected with a warning.
    pub mends_values: bool,
    /// Reading past the end of an array extends it.
    pub reading_extends_arrays: bool,
    /// `length(.001)` is 3, not 1.
    pub length_counts_leading_zeros: bool,
    /// `read()` takes a line as an expression, not one number.
    pub reads_expressions: bool,
    pub global_stacks: bool,
    pub silent_results: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Printing {
    /// The characters before the backslash of a split line; `None` never splits.
    pub line_width: Option<usize>,
    pub strings: StringSplitting,
    /// A result's last character may take the backslash's column, to avoid a split.
    pub last_digit_overhangs: bool,
    /// `\e` is a backslash, and an unknown escape is printed as written rather than dropped.
    pub keeps_unknown_escapes: bool,
    pub leading_zero: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StringSplitting {
    LikeNumbers,
    /// A string is never split, but it counts toward the width of its line.
    CountOnly,
    Ignored,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranges {
    pub highest_input_base: u32,
    pub lowest_output_base: u32,
    pub highest_output_base: u32,
    /// What `maxscale()` says.
    pub highest_scale: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Libraries {
    /// `-l`.
    pub math: bool,
    /// Howard's built-in functions.
    pub builtins: bool,
    /// Howard's extended library, under `-l`.
    pub extended: bool,
    /// `random()`.
    pub gnu_random: bool,
}

const GNU_LIMITS: &str = "\
BC_BASE_MAX     = 2147483647
BC_DIM_MAX      = 16777215
BC_SCALE_MAX    = 2147483647
BC_STRING_MAX   = 2147483647
MAX Exponent    = 9223372036854775807
Number of vars  = 32767
";

const HOWARD_LIMITS: &str = "\
BC_LONG_BIT      = 64
BC_BASE_DIGS     = 9
BC_BASE_POW      = 1000000000
BC_OVERFLOW_MAX  = 18446744073709551615

BC_BASE_MAX      = 1000000000
BC_DIM_MAX       = 18446744073709551614
BC_SCALE_MAX     = 18446744073709551614
BC_STRING_MAX    = 18446744073709551614
BC_NAME_MAX      = 18446744073709551614
BC_NUM_MAX       = 18446744073709551614
BC_RAND_MAX      = 18446744073709551615
MAX Exponent     = 18446744073709551615
Number of vars   = 18446744073709551614
";

const DEFAULT_LINE_WIDTH: usize = 68;

impl Rules {
    pub fn of(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Gnu => Self::gnu(),
            Dialect::Posix => Self::posix(),
            Dialect::Howard => Self::howard(),
            Dialect::Sbase => Self::sbase(),
            Dialect::Sco => Self::sco(),
        }
    }

    /// Applies `-s` or `-w`.
    pub fn restrict(&mut self, extensions: Extensions) {
        if extensions == Extensions::Allow || self.grammar.extensions == Extensions::Refuse {
            return;
        }
        self.grammar.extensions = extensions;
        self.libraries.extended = false;
        self.ranges.lowest_output_base = 2;
        if extensions == Extensions::Refuse || !self.evaluation.mends_values {
            self.ranges.highest_input_base = 16;
        }
        if extensions == Extensions::Refuse {
            self.libraries.builtins = false;
            self.libraries.gnu_random = false;
            if self.printing.strings == StringSplitting::LikeNumbers {
                self.printing.strings = StringSplitting::Ignored;
            }
        }
    }

    fn gnu() -> Self {
        Self {
            grammar: Grammar {
                reserved: ReservedWords::of(&[Origin::Posix, Origin::Common, Origin::Gnu]),
                extensions: Extensions::Allow,
                old_assignments: false,
                extra_signs: true,
                not_binds_tightly: false,
                assignment_is_operand: true,
                free_layout: false,
                line_print: false,
                resynchronizes: true,
                limits_text: GNU_LIMITS,
                has_exponents: false,
                is_typed: false,
                everyday: None,
            },
            evaluation: Evaluation {
                digits: DigitRule::ClampUnlessAlone,
                runs_each_statement: false,
                short_circuits: true,
                reads_operands_late: false,
                constants_keep_call_base: true,
                binds_arrays_in_turn: true,
                mismatch_clears_globals: true,
                void_is_static: true,
                library_binds_early: true,
                mends_values: true,
                reading_extends_arrays: false,
                length_counts_leading_zeros: true,
                reads_expressions: false,
                global_stacks: false,
                silent_results: false,
            },
            arithmetic: ArithmeticQuirks {
                negative_zero: true,
                bare_trivial_roots: true,
                zero_term_is_skipped: false,
                bare_zero_numerals: false,
            },
            printing: Printing {
                line_width: Some(DEFAULT_LINE_WIDTH),
                strings: StringSplitting::LikeNumbers,
                last_digit_overhangs: false,
                keeps_unknown_escapes: false,
                leading_zero: false,
            },
            ranges: Ranges {
                highest_input_base: 36,
                lowest_output_base: 2,
                highest_output_base: i32::MAX as u32,
                highest_scale: i32::MAX as u64,
            },
            libraries: Libraries { math: false, builtins: true, extended: true, gnu_random: true },
            stops_at_error: false,
            shows_parse: false,
        }
    }

    fn posix() -> Self {
        let mut rules = Self::gnu();
        rules.restrict(Extensions::Refuse);
        rules
    }

    fn howard() -> Self {
        Self {
            grammar: Grammar {
                reserved: ReservedWords::of(&[Origin::Posix, Origin::Common, Origin::Howard]),
                extensions: Extensions::Allow,
                old_assignments: false,
                extra_signs: false,
                not_binds_tightly: true,
                assignment_is_operand: false,
                free_layout: true,
                line_print: false,
                resynchronizes: false,
                limits_text: HOWARD_LIMITS,
                has_exponents: true,
                is_typed: false,
                everyday: None,
            },
            evaluation: Evaluation {
                digits: DigitRule::Keep,
                runs_each_statement: true,
                short_circuits: false,
                reads_operands_late: true,
                constants_keep_call_base: false,
                binds_arrays_in_turn: false,
                mismatch_clears_globals: false,
                void_is_static: false,
                library_binds_early: false,
                mends_values: false,
                reading_extends_arrays: true,
                length_counts_leading_zeros: false,
                reads_expressions: true,
                global_stacks: false,
                silent_results: false,
            },
            arithmetic: ArithmeticQuirks {
                negative_zero: false,
                bare_trivial_roots: false,
                zero_term_is_skipped: true,
                bare_zero_numerals: true,
            },
            printing: Printing {
                line_width: Some(DEFAULT_LINE_WIDTH),
                strings: StringSplitting::CountOnly,
                last_digit_overhangs: true,
                keeps_unknown_escapes: true,
                leading_zero: false,
            },
            ranges: Ranges {
                highest_input_base: 36,
                lowest_output_base: 0,
                highest_output_base: 1_000_000_000,
                highest_scale: u64::MAX - 1,
            },
            libraries: Libraries { math: false, builtins: true, extended: true, gnu_random: false },
            stops_at_error: true,
            shows_parse: false,
        }
    }

    /// What sbase and SCO share: GNU's grammar without GNU's quirks.
    fn sbase_or_sco() -> Self {
        let mut rules = Self::gnu();
        rules.evaluation.constants_keep_call_base = false;
        rules.evaluation.binds_arrays_in_turn = false;
        rules.evaluation.mismatch_clears_globals = false;
        rules.arithmetic = ArithmeticQuirks::default();
        rules.printing.strings = StringSplitting::Ignored;
        rules.ranges.highest_input_base = 16;
        rules.libraries =
            Libraries { math: false, builtins: false, extended: false, gnu_random: false };
        rules.grammar.reserved.remove("random");
        rules
    }

    fn sbase() -> Self {
        let mut rules = Self::sbase_or_sco();
        rules.grammar.line_print = true;
        rules
    }

    fn sco() -> Self {
        let mut rules = Self::sbase_or_sco();
        rules.grammar.reserved = ReservedWords::of(&[Origin::Posix, Origin::Common, Origin::Sco]);
        rules.grammar.old_assignments = true;
        rules.evaluation.digits = DigitRule::Keep;
        rules.evaluation.mends_values = false;
        rules
    }
}
