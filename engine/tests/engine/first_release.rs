//! A program written against release 0.1.0, which names all of its public interface: each function
//! with its signature, each field with its type, each variant, and the traits of each type.
//!
//! It must go on compiling as it is. A later release's additions belong in a file of their own.

#![allow(deprecated, clippy::type_complexity)]

use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::{Neg, Range};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bcnb_engine::*;

/// Compiles only if each type has all of the traits.
macro_rules! implement {
    ($($type:ty),+ => $($traits:tt)+) => {
        const _: () = {
            const fn check<T: $($traits)+>() {}
            $(check::<$type>();)+
        };
    };
}

/// Compiles only if the type has these public fields.
macro_rules! fields {
    ($type:ty { $($field:tt: $of:ty),+ }) => {
        $(const _: fn(&$type) -> &$of = |whole| &whole.$field;)+
    };
}

/// Compiles only if the enum has these variants, and each converts to the number that it did.
macro_rules! variants {
    ($type:ident: $($variant:ident)+) => {
        let numbers = [$($type::$variant as usize),+];
        assert!(numbers.into_iter().eq(0..numbers.len()), stringify!($type));
    };
}

trait Shareable: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Shareable for T {}

implement!(
    Argument, Block, Call, Diagnostic, Fix, FunctionInfo, Location, Number, Token, UnknownDialect, Value
    => Clone + Debug + Eq + Shareable
);
implement!(
    DiagnosticKind, Dialect, Extensions, InvalidNumber, Limits, MathError, NameKind, NotAnInteger,
    OnError, Reading, Rounding, Severity, SourceId, TokenKind
    => Copy + Debug + Eq + Shareable
);
implement!(ArrayView<'_>, LibraryFunction, Options, Snapshot, Transcript => Clone + Debug + Shareable);
implement!(Session => Shareable);
implement!(Error, Outcome => Debug + Send + Sync + Unpin);
implement!(ArrayView<'_>, LibraryFunction, Surroundings<'_> => Copy + Unpin);
implement!(ArrayView<'_>, Options => PartialEq);
implement!(Dialect, NameKind, SourceId => Hash);
implement!(Diagnostic, Dialect, NameKind, Number, Value => Display);
implement!(
    Dialect, Extensions, Limits, OnError, Options, Session, SourceId, Surroundings<'_>, Transcript
    => Default
);
implement!(Error, InvalidNumber, MathError, NotAnInteger, UnknownDialect => std::error::Error);
implement!(Dialect => FromStr<Err = UnknownDialect>);
implement!(Number => FromStr<Err = InvalidNumber> + From<i64> + Neg<Output = Number>);
implement!(Argument, Value => From<i64> + From<Number> + From<&'static str>);
implement!(Argument => From<Value>);
implement!(Error => From<io::Error>);
implement!(Transcript => Host);
implement!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
    => for<'a> TryFrom<&'a Number, Error = NotAnInteger>
);

fields!(Block { span: Range<usize>, error: Option<Box<Diagnostic>> });
fields!(Call { function: String, location: Location });
fields!(Diagnostic {
    severity: Severity, kind: DiagnosticKind, location: Location, cause: String,
    hint: Option<String>, calls: Vec<Call>, fixes: Vec<Fix>
});
fields!(Fix { summary: String, source: SourceId, edits: Vec<(Range<usize>, String)>, is_certain: bool });
fields!(FunctionInfo { name: String, parameters: Vec<String>, is_void: bool, location: Location });
fields!(LibraryFunction {
    name: &'static str, other_names: &'static [&'static str], parameters: &'static [&'static str],
    summary: &'static str, group: &'static str, needs_math_library: bool,
    example: (&'static str, &'static str)
});
fields!(Limits { digits: u64, call_depth: usize, memory: usize, steps: u64 });
fields!(Location { source: SourceId, span: Range<usize>, line: usize });
fields!(Options {
    dialect: Dialect, math_library: bool, exact: bool, extensions: Extensions, on_error: OnError,
    scale: Option<u32>, input_base: Option<u32>, output_base: Option<u32>, seed: Option<Number>,
    line_length: Option<usize>, leading_zero: bool, global_stacks: bool, digit_clamp: Option<bool>,
    freed_keywords: Vec<String>, silent_results: bool, show_parse: bool, watch: bool, limits: Limits
});
fields!(SourceId { 0: u64 });
fields!(Token { kind: TokenKind, span: Range<usize> });
fields!(Transcript { output: Vec<u8>, diagnostics: Vec<Diagnostic> });

const _: fn(Value) -> Argument = Argument::Value;
const _: fn(Vec<Value>) -> Argument = Argument::Array;
const _: fn(Number) -> Value = Value::Number;
const _: fn(Arc<[u8]>) -> Value = Value::Text;
const _: fn(Box<Diagnostic>) -> Error = Error::Failed;
const _: fn(io::Error) -> Error = Error::Io;
const _: fn(String) -> Error = Error::InvalidName;
const _: &[Error] = &[Error::Halted, Error::ArrayTooLong];
const _: fn(DiagnosticKind) -> Outcome = Outcome::Failed;
const _: fn(io::Error) -> Outcome = Outcome::Io;
const _: &[Outcome] = &[Outcome::Finished, Outcome::Quit, Outcome::Halted, Outcome::Interrupted];

const _: fn(&[u8], Dialect) -> Vec<usize> = block_starts;
const _: fn(&[u8], Dialect) -> Vec<Block> = blocks;
const _: fn(&Options, SourceId, &mut dyn Host) -> Outcome = emit_dc;
const _: fn(&[u8], Dialect) -> bool = is_complete;
const _: fn(&str) -> Option<&'static str> = library_definition;
const _: fn(&'static dyn Supervisor) = set_supervisor;
const _: fn(SourceId, &[u8], Dialect) -> Option<Diagnostic> = unfinished;

const _: &[Dialect] = Dialect::ALL;
const _: fn(Dialect) -> &'static str = Dialect::name;
const _: fn(&str) -> bool = Dialect::can_free;
const _: fn(&Fix, &str) -> Option<String> = Fix::apply;
const _: fn(&Transcript) -> String = Transcript::text;
const _: fn(&Value) -> Option<&Number> = Value::as_number;

type Checked = Result<Number, MathError>;
const _: [fn(&Number, &Number) -> Checked; 2] = [Number::checked_add, Number::checked_sub];
const _: [fn(&Number, &Number, u32) -> Checked; 3] =
    [Number::checked_mul, Number::checked_div, Number::checked_rem];
const _: fn(&Number, i64, u32) -> Checked = Number::checked_pow;
const _: fn(&Number, u32) -> Checked = Number::checked_sqrt;
const _: fn(&Number, u32, Rounding) -> Number = Number::round;
const _: [fn(&Number) -> Number; 2] = [Number::abs, Number::trimmed];
const _: [fn(&Number) -> bool; 2] = [Number::is_zero, Number::is_negative];
const _: fn(&Number) -> u32 = Number::scale;
const _: fn(&Number) -> (f64, i64) = Number::approximate;
const _: fn(&Number, &Number) -> Ordering = Number::compare;
const _: fn(&Number, u32) -> String = Number::to_base;

const _: fn(&Options) -> Session = Session::new;
const _: fn(&Snapshot) -> Session = Session::resume;
const _: fn(&mut Session) -> Snapshot = Session::snapshot;
const _: fn(&mut Session, Arc<AtomicBool>) = Session::set_interrupt;
const _: fn(&mut Session, Limits) = Session::set_limits;
const _: fn(&Session) -> u64 = Session::path;
const _: [fn(&mut Session, u32); 2] = [Session::refine, Session::set_scale];
const _: fn(&Session) -> u32 = Session::scale;
const _: fn(&Session, SourceId, &str, Surroundings<'_>) -> Vec<Diagnostic> = Session::review;
const _: fn(&mut Session, SourceId, &[u8], &mut dyn Host) -> Outcome = Session::run;
const _: fn(&mut Session, SourceId, &mut dyn Host) -> Outcome = Session::run_input;
const _: fn(&mut Session, &str) -> Result<Value, Error> = Session::evaluate;
const _: fn(&mut Session, &str, &mut dyn Host) -> Result<Value, Error> = Session::evaluate_with;
const _: fn(&mut Session, &str, &[Argument], &mut dyn Host) -> Result<Option<Value>, Error> =
    Session::invoke;
const _: fn(&mut Session, &str, &[Number], &mut dyn Host) -> Option<Number> = Session::call;
const _: fn(&Session, &str) -> Option<Value> = Session::variable;
const _: for<'a> fn(&'a Session, &str) -> Option<ArrayView<'a>> = Session::array;

const _: [fn(&Snapshot) -> u32; 3] = [Snapshot::scale, Snapshot::input_base, Snapshot::output_base];
const _: fn(&Snapshot) -> Value = Snapshot::last;
const _: fn(&Snapshot) -> Vec<(&str, Value)> = Snapshot::variables;
const _: fn(&Snapshot) -> Vec<(&str, ArrayView<'_>)> = Snapshot::arrays;
const _: fn(&Snapshot) -> Vec<FunctionInfo> = Snapshot::functions;
const _: fn(&Snapshot) -> u64 = Snapshot::path;

const _: fn(&mut Transcript, &Number, u32, &[u8]) -> io::Result<()> = Host::write_number;
const _: fn(&mut Transcript, &[u8], &[u8], Option<(&Number, u32)>) -> io::Result<()> =
    Host::write_split;
const _: fn(&mut Transcript, Reading, &mut Vec<u8>) -> io::Result<()> = Host::read_line;
const _: fn(&mut Transcript, Option<usize>) = Host::set_history_length;

/// Has only the methods that the traits required.
struct Least;

impl Host for Least {
    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn report(&mut self, _: &Diagnostic) {}
}

impl Supervisor for Least {
    fn memory(&self) -> u64 {
        u64::MAX
    }

    fn run_apart(
        &self,
        work: &mut dyn FnMut() -> Vec<u8>,
        _: &dyn Fn() -> bool,
    ) -> io::Result<Vec<u8>> {
        Ok(work())
    }
}

#[test]
fn enums_keep_their_variants_in_order() {
    variants!(DiagnosticKind: Syntax Extension Math Runtime MissingLibrary Limit Interrupted Internal);
    variants!(Dialect: Gnu Posix Howard Sbase Sco);
    variants!(Extensions: Allow Warn Refuse);
    variants!(MathError: DivideByZero ModuloByZero NegativeRoot ExponentTooLarge TooManyDigits);
    variants!(NameKind: Variable Array Function);
    variants!(OnError: AsDialect Stop Continue);
    variants!(Reading: Program Continuation Data);
    variants!(Rounding: TowardZero AwayFromZero Floor Ceiling HalfAwayFromZero HalfEven);
    variants!(Severity: Error Warning Hint Parse);
    variants!(TokenKind: Keyword Name Number String LineComment BlockComment Operator Open Close
        Separator Newline UnclosedString UnclosedComment Invalid);
}

#[test]
fn generic_functions_take_and_give_what_they_did() -> Result<(), Error> {
    let mut session = Session::default();
    session.set_variable("x", 3)?;
    session.set_array("a", [4, 5])?;
    session.register("same", &["x"], |values: &[Value], _scale: u32| {
        values.first().cloned().ok_or(String::new())
    })?;
    let result = session.evaluate_with("same(x) + a[1]", &mut Least)?;
    assert_eq!(result, Value::from(Number::from_integer(8u128)));

    let array: ArrayView<'_> = session.array("a").unwrap();
    assert_eq!((array.len(), array.is_empty(), array.get(0usize)), (2usize, false, Value::from(4)));
    assert_eq!(Argument::array(array.iter()), Argument::Array(vec![4.into(), 5.into()]));

    let words: Vec<Token> = tokens(b"x+1", Dialect::Gnu).collect();
    assert_eq!(words.len(), 3);
    assert!(keywords(Dialect::Gnu).any(|word: &'static str| word == "define"));
    assert!(library(Dialect::Gnu).any(|function: &'static LibraryFunction| function.name == "s"));
    assert_eq!(interruptible(&Arc::new(AtomicBool::new(false)), || 7)?, 7);

    let mut transcript = Transcript::default();
    transcript.report(&Diagnostic::internal(SourceId(1), "a cause"));
    assert_eq!(transcript.errors().map(Diagnostic::to_string).collect::<Vec<_>>(), ["a cause"]);
    Ok(())
}

#[test]
fn a_review_still_rewrites_notation() {
    // No arm is left over, so a new variant would break this program.
    let defines = |kind: NameKind, name: &str| match kind {
        NameKind::Variable => name == "x",
        NameKind::Array | NameKind::Function => false,
    };
    let mut surroundings = Surroundings::default();
    (surroundings.follows_result, surroundings.may_change_base) = (true, false);
    surroundings.defines = Some(&defines);
    let review = Session::default().review(SourceId(0), "2x", surroundings);
    assert_eq!(review[0].fixes[0].apply("2x").unwrap().replace(' ', ""), "2*x");
}
