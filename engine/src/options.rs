//! What a session is started with: the dialect, the command line's switches, and the limits.

use crate::dialect::{Dialect, Extensions, Rules};
use crate::number::{DEFAULT_DIGIT_LIMIT, DigitRule, Number};

/// How a [`Session`](crate::Session) behaves. Start from `Options::default()`, which is GNU bc
/// with no flags, and set what differs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Whose bc to be.
    pub dialect: Dialect,
    /// `-l`: the libraries, and a scale of 20.
    pub math_library: bool,
    /// `--exact`: every digit that a library function gives is true.
    pub exact: bool,
    /// `-s` and `-w`: what happens at an extension to POSIX. The `posix` dialect always refuses.
    pub extensions: Extensions,
    /// What an error ends.
    pub on_error: OnError,
    /// `-S`: the first `scale`.
    pub scale: Option<u32>,
    /// `-I`: the first `ibase`, held to the dialect's range.
    pub input_base: Option<u32>,
    /// `-O`: the first `obase`, held to the dialect's range.
    pub output_base: Option<u32>,
    /// `-E`: the random generator's seed. `None` takes a fresh one from the system.
    pub seed: Option<Number>,
    /// `BC_LINE_LENGTH`: the length of a split line, with its backslash and newline. `Some(0)`
    /// never splits; `None`, 1 and 2 mean 70.
    pub line_length: Option<usize>,
    /// `-z`: print `0.5`, not `.5`.
    pub leading_zero: bool,
    /// `-g`: a function's changes to `scale`, `ibase`, `obase` and `seed` end with it.
    pub global_stacks: bool,
    /// `-c` and `-C`: whether a digit too large for `ibase` is lowered. `None` is the dialect's way.
    pub digit_clamp: Option<bool>,
    /// `-r`: keywords to treat as ordinary names. See [`Dialect::can_free`].
    pub freed_keywords: Vec<String>,
    /// sbase's `-s`: an expression by itself sets `last` and prints nothing.
    pub silent_results: bool,
    /// sbase's `-d`: report each statement's [structure](crate::Severity::Parse) as it is read.
    pub show_parse: bool,
    /// Report bc's pitfalls as [hints](crate::Severity::Hint), each once in a run and only when it
    /// changed a result, and keep [`Snapshot::path`](crate::Snapshot::path).
    pub watch: bool,
    /// `--trace`: tell the host of each step. It is no part of the stable interface.
    #[doc(hidden)]
    pub trace: bool,
    /// The most that a program may take.
    pub limits: Limits,
}

impl Options {
    pub(crate) fn rules(&self) -> Rules {
        let mut rules = Rules::of(self.dialect);
        rules.restrict(self.extensions);
        for word in self.freed_keywords.iter().filter(|word| Dialect::can_free(word)) {
            rules.grammar.reserved.remove(word);
        }
        rules.evaluation.digits = match (self.digit_clamp, rules.evaluation.digits) {
            (Some(true), DigitRule::Keep) => DigitRule::Clamp,
            (Some(false), _) => DigitRule::Keep,
            (_, own) => own,
        };
        rules.evaluation.global_stacks =
            self.global_stacks && rules.grammar.extensions == Extensions::Allow;
        rules.evaluation.silent_results = self.silent_results;
        rules.libraries.math = self.math_library;
        rules.grammar.is_typed = self.watch;
        rules.shows_parse = self.show_parse;
        rules.printing.leading_zero = self.leading_zero;
        rules.printing.line_width = match self.line_length {
            Some(0) => None,
            Some(length @ 3..) => Some(length - 2),
            _ => rules.printing.line_width,
        };
        match self.on_error {
            OnError::AsDialect => {}
            OnError::Continue => rules.stops_at_error = false,
            OnError::Stop => {
                rules.stops_at_error = true;
                rules.grammar.resynchronizes = false;
            }
        }
        rules
    }
}

/// What an error ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnError {
    /// The run in the `howard` dialect, and the execution block in the others.
    #[default]
    AsDialect,
    /// The run, with [`Outcome::Failed`](crate::Outcome::Failed).
    Stop,
    /// The execution block only.
    Continue,
}

/// The most that a program may take. Passing a limit is an error of the kind
/// [`Limit`](crate::DiagnosticKind::Limit), and the session stays usable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Digits in one number, which also bounds the time that one operation takes. It is clamped to
    /// between 100 and 1,000,000,000.
    pub digits: u64,
    /// The depth of the call stack.
    pub call_depth: usize,
    /// Bytes held by all numbers, arrays and calls.
    pub memory: usize,
    /// Jumps, calls and terms of library series in one run. Passing it ends the run.
    pub steps: u64,
}

impl Limits {
    /// The digit limit, clamped. It has a minimum because inline numbers are never checked, and a
    /// maximum so that the sum of two scales fits a `u32`.
    pub(crate) fn effective_digits(&self) -> u64 {
        self.digits.clamp(100, 1_000_000_000)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            digits: DEFAULT_DIGIT_LIMIT,
            call_depth: 4_000_000,
            memory: 2 << 30,
            steps: u64::MAX,
        }
    }
}
