//! Every long operation goes to the supervisor, and its result or its failure comes back whole.
//!
//! A process has one supervisor, so these tests have a binary of their own.

use std::cell::Cell;
use std::io::{self, ErrorKind};
use std::sync::Arc;

use bcnb_engine::{Options, Outcome, Session, SourceId, Supervisor, Transcript, set_supervisor};

thread_local! {
    static FAILURE: Cell<Option<ErrorKind>> = const { Cell::new(None) };
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

/// Fails as the test asks, or does the work in this process.
struct Pretend;

impl Supervisor for Pretend {
    fn memory(&self) -> u64 {
        64 << 30
    }

    fn run_apart(
        &self,
        work: &mut dyn FnMut() -> Vec<u8>,
        _: &dyn Fn() -> bool,
    ) -> io::Result<Vec<u8>> {
        CALLS.set(CALLS.get() + 1);
        FAILURE.get().map_or_else(|| Ok(work()), |kind| Err(kind.into()))
    }
}

fn session() -> Session {
    set_supervisor(&Pretend);
    let mut options = Options::default();
    (options.math_library, options.exact) = (true, true);
    Session::new(&options)
}

fn interruptible_session() -> Session {
    let mut session = session();
    session.set_interrupt(Arc::default());
    session
}

/// The outcome, and the output followed by the messages.
fn run(session: &mut Session, program: &str, failure: Option<ErrorKind>) -> (Outcome, String) {
    FAILURE.set(failure);
    let mut transcript = Transcript::default();
    let outcome = session.run(SourceId(0), program.as_bytes(), &mut transcript);
    let messages = transcript.diagnostics.iter().map(|it| format!("{:?}: {}", it.kind, it.cause));
    (outcome, transcript.text() + &messages.collect::<String>())
}

#[test]
fn every_way_to_a_long_operation_can_be_interrupted_and_the_session_goes_on() {
    let mut session = interruptible_session();
    let setup = "x = 2^(10^8) - 1; y = 2^(5 * 10^7) + 1; z = x >> 30000000; k = 2^20000 + 1
                 define g(k) { auto x; return y * y }\n";
    assert_eq!(run(&mut session, setup, None).1, "");
    let numeral = "7".repeat(2_000_000);
    #[rustfmt::skip]
    let programs = [
        "7^170000000", "x * y", "x / y", "x % y", "sqrt(x)", "x", "z + 1", "z$", "a[z]", "z == 4 * 10^102999",
        "1e100000000", "x << 100000000", "g(1)", &numeral, "hex(z)", "length(1e30000000)",
        "f(10^7)", "fib(10^8)", "gcd(x, y)", "comb(10^7, 10^6)", "pi(10^7)", "modexp(3, k, k)",
        "divmod(x, y, a[])", "frand(10^8)", "root(x, 3)", "e(10^7)", "p(2.5, 10^7 + .5)", "s(x)", "r(z, 2)",
        "modexp(3, x, 7)", "s(7^100000)",
        "scale = 20000000; l(3)", "scale = 20000000; j(1, 3)", "scale = 20000000; sqrt(2)",
    ];
    for program in programs {
        let interrupted = Some(ErrorKind::Interrupted);
        let (outcome, said) = run(&mut session, &format!("{program}\n"), interrupted);
        assert!(matches!(outcome, Outcome::Interrupted), "{program:.40}: {said:.80}");
        let (_, after) = run(&mut session, "scale = 0; obase; k % 1000; x % 1000\n", interrupted);
        assert_eq!(after, "10\n377\n375\n", "{program:.40}");
    }
}

#[test]
fn results_and_errors_are_the_same_from_the_supervisor_and_without_it() {
    for program in [
        "scale = 0; (-2)^20000001 % 1000003",
        "p(-1.5, 200001) / p(1.5, 199999)",
        "scale = 0; f(50000) % 1000003",
        "l(-(10^200000))",
        "f(10^9)",
    ] {
        let program = format!("{program}\n");
        let (_, expected) = run(&mut session(), &program, None);
        assert_eq!(CALLS.take(), 0);
        for failure in [None, Some(ErrorKind::Unsupported)] {
            assert_eq!(run(&mut interruptible_session(), &program, failure).1, expected);
            assert!(CALLS.take() > 0, "{program}");
        }
    }
}

#[test]
fn running_out_of_memory_is_an_error_of_that_line_alone() {
    let program = "1\nx = 7^170000000\n2\n";
    let (outcome, said) = run(&mut interruptible_session(), program, Some(ErrorKind::OutOfMemory));
    assert!(matches!(outcome, Outcome::Finished));
    assert!(said.starts_with("1\n2\nLimit: out of memory"), "{said}");
}

#[test]
fn ordinary_work_and_quick_work_on_huge_numbers_stay_in_the_process() {
    let mut session = interruptible_session();
    run(&mut session, "x = 2^(10^8)\n", None);
    CALLS.set(0);
    let program = "y = x + x; y = x * 3 / 7; y = length(x); y = max(x, 1); y = 7^100000; y
                   y = l(10^9); y = f(10000); y = modexp(3, 2^1000, 2^1000 + 1)
                   scale = 10000; y = a(1)\n";
    run(&mut session, program, None);
    assert_eq!(CALLS.get(), 0);
}
