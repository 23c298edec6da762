//! The calculator functions, judged by the digits of mpmath in `data/calculator.txt`, and what a
//! program gets when it carries the library's definitions.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bcnb_engine::{
    DiagnosticKind, Dialect, Number, Options, Outcome, Session, SourceId, Transcript, library,
    library_definition,
};

fn options() -> Options {
    let mut options = Options::default();
    (options.math_library, options.line_length) = (true, Some(0));
    options
}

fn run_in(session: &mut Session, program: &str) -> Transcript {
    let mut transcript = Transcript::default();
    session.run(SourceId(0), program.as_bytes(), &mut transcript);
    transcript
}

fn run(program: &str) -> Transcript {
    run_in(&mut Session::new(&options()), program)
}

fn carrying(names: &[&str]) -> String {
    names.iter().map(|name| format!("{}\n", library_definition(name).unwrap())).collect()
}

#[test]
fn every_result_is_the_true_value_to_within_one_unit_and_exact_if_that_fits() {
    let cases: Vec<Vec<&str>> = include_str!("../data/calculator.txt")
        .lines()
        .map(|line| line.split('\t').collect())
        .collect();
    assert!(cases.len() > 600);
    for (dialect, exact) in [(Dialect::Gnu, false), (Dialect::Gnu, true), (Dialect::Howard, false)]
    {
        let mut options = options();
        (options.dialect, options.exact) = (dialect, exact);
        for case in &cases {
            let [scale, program, accepted @ ..] = &case[..] else { panic!("{case:?}") };
            let ran = run_in(&mut Session::new(&options), &format!("scale = {scale}; {program}"));
            let result: Number = ran.text().trim().parse().expect(program);
            assert!(
                accepted.iter().any(|value| result.compare(&value.parse().unwrap()).is_eq()),
                "{dialect}, exact {exact}, scale {scale}: {program} is {accepted:?}, not {result}"
            );
        }
    }
}

#[test]
fn only_a_result_that_is_whole_has_no_places() {
    let ran = run("scale = 2; log2(8); 2^log10(100); pow(.25, .5); ln(20.1); round(2.5, 2)");
    assert_eq!((&*ran.text(), ran.diagnostics.len()), ("3\n4\n.50\n3.00\n2.50\n", 0));
}

#[test]
fn an_argument_outside_the_domain_is_an_error_at_the_call_that_names_the_cause() {
    let cases = [
        ("ln(0)", "ln needs a number above 0"),
        ("log10(-1)", "log10 needs a number above 0"),
        ("log2(0)", "log2 needs a number above 0"),
        ("pow(-8, .5)", "pow needs a whole exponent for a negative number"),
        ("pow(0, -1)", "pow needs an exponent of 0 or more for a base of 0"),
        ("asin(1.01)", "asin needs a number from minus 1 to 1"),
        ("acos(-2)", "acos needs a number from minus 1 to 1"),
        ("acosh(.9)", "acosh needs a number of 1 or more"),
        ("atanh(1)", "atanh needs a number above minus 1 and below 1"),
        ("round(1, .5)", "round needs a whole number of places"),
        ("mod(1, 0)", "mod needs a divisor other than 0"),
        ("factorial(-1)", "factorial needs a whole number of 0 or more"),
        ("factorial(2.5)", "factorial needs a whole number of 0 or more"),
        ("is_prime(2.5)", "is_prime needs a whole number"),
        ("factor(0)", "factor needs a whole number of 1 or more"),
        ("sum(a[], -1)", "sum needs a whole count of 0 or more"),
        ("mean(a[], 0)", "mean needs a whole count of 1 or more"),
        ("median(a[], 1.5)", "median needs a whole count of 1 or more"),
        ("stdev(a[], 1)", "stdev needs a whole count of 2 or more"),
        ("minimum(a[], 0)", "minimum needs a whole count of 1 or more"),
        ("maximum(a[], 0)", "maximum needs a whole count of 1 or more"),
        ("fv(-1, 2, 3, 0, 0)", "fv needs a rate above minus 1"),
        ("pmt(.1, 0, 3, 0, 0)", "pmt needs a number of periods other than 0"),
        ("nper(.1, -5, 100, 0, 0)", "nper needs a payment that reaches the future value"),
        ("npv(.1, a[], 0)", "npv needs a whole count of 1 or more"),
        ("a[0] = 1; irr(a[], 2, .1)", "irr needs both a negative and a positive flow"),
        (
            "a[0] = a[2] = 1; a[1] = -1; irr(a[], 3, .1)",
            "irr found no rate at which the flows are worth 0",
        ),
    ];
    for (call, cause) in cases {
        let ran = run(&format!("1\n{call}\nscale"));
        let [error] = &ran.diagnostics[..] else { panic!("{call}: {:?}", ran.diagnostics) };
        assert_eq!((error.kind, &*error.cause), (DiagnosticKind::Math, cause));
        assert_eq!((error.location.line, error.calls.len(), &*ran.text()), (2, 0, "1\n20\n"));
    }
}

#[test]
fn a_working_scale_beyond_any_is_one_error_at_the_call() {
    for call in ["round(1, 10^12)", "pow(2, 10^30)"] {
        let ran = run(call);
        let [error] = &ran.diagnostics[..] else { panic!("{call}: {:?}", ran.diagnostics) };
        assert!(error.cause.starts_with("number too large") && error.calls.is_empty(), "{error:?}");
    }
}

#[test]
fn primes_are_those_of_a_sieve_and_no_strong_pseudoprime_passes() {
    let is_prime = |n: &i32| *n > 1 && (2..*n).take_while(|d| d * d <= *n).all(|d| n % d != 0);
    let primes: String = (-5..5000).filter(is_prime).map(|n| format!("{n}\n")).collect();
    assert_eq!(run("for (n = -5; n < 5000; n++) if (is_prime(n)) n").text(), primes);
    // The least composites that pass the test for each count of prime bases.
    let pseudoprimes = "1373653 25326001 3215031751 2152302898747 3474749660383 341550071728321 \
                        3825123056546413051 318665857834031151167461 3317044064679887385961981";
    for n in pseudoprimes.split(' ') {
        assert_eq!(run(&format!("is_prime({n})")).text(), "0\n", "{n}");
    }
    assert_eq!(run("is_prime(2^521 - 1); is_prime(2^523 - 1)").text(), "1\n0\n");
}

#[test]
fn factor_prints_the_primes_in_order_and_in_the_output_base() {
    let cases = [
        ("factor(1)", "1"),
        ("factor(97.0)", "97"),
        ("factor(600851475143)", "71 * 839 * 1471 * 6857"),
        ("factor(2^64 + 1)", "274177 * 67280421310721"),
        ("factor(1009^2 * 1013^3)", "1009^2 * 1013^3"),
        ("factor(999999937 * 1000000007)", "999999937 * 1000000007"),
        ("obase = 16; factor(44); last", "2^2 * B\n2C"),
    ];
    for (program, printed) in cases {
        assert_eq!(run(program).text(), format!("{printed}\n"));
    }
}

#[test]
fn a_programs_names_and_the_calculator_functions_leave_each_other_alone() {
    let mut session = Session::new(&options());
    let ran = run_in(
        &mut session,
        "define l(x) { return 7 }\ndefine bcnb_finish(x, z) { return 7 }\ndefine sum(x) { return -x }\n\
         z = 5; a[0] = 3; a[1] = 1; a[2] = 2; ibase = 2\nlog2(1000); median(a[], 11); a[0]; z; sum(1)",
    );
    assert_eq!(ran.text(), "3\n2\n3\n5\n-1\n");
    let snapshot = session.snapshot();
    assert_eq!((snapshot.variables().len(), snapshot.functions().len()), (1, 3));
}

#[test]
fn limits_and_interrupts_reach_into_a_call_and_leave_scale_as_it_was() {
    let mut options = options();
    options.limits.steps = 10_000;
    let mut session = Session::new(&options);
    for program in ["factor((2^89 - 1) * (2^107 - 1))", "pow(2, 10^12 + .5)", "factorial(10^12)"] {
        let ran = run_in(&mut session, program);
        assert_eq!(
            ran.errors().map(|error| error.kind).collect::<Vec<_>>(),
            [DiagnosticKind::Limit]
        );
        assert_eq!(run_in(&mut session, "scale").text(), "20\n");
    }
    let flag = Arc::new(AtomicBool::new(false));
    let mut session = Session::new(&self::options());
    session.set_interrupt(Arc::clone(&flag));
    let raise = move |_: &[_], _| {
        let flag = Arc::clone(&flag);
        std::thread::spawn(move || flag.store(true, std::sync::atomic::Ordering::Relaxed));
        Ok(Number::from(0).into())
    };
    session.register("raise", &[], raise).unwrap();
    let endless = b"factor(raise() + (2^89 - 1) * (2^107 - 1))";
    let outcome = session.run(SourceId(0), endless, &mut Transcript::default());
    assert!(matches!(outcome, Outcome::Interrupted));
}

/// Whether the program ends within fewer steps than its loops would take in bc.
fn runs_natively(program: &str) -> bool {
    let mut options = options();
    options.limits.steps = 100;
    run_in(&mut Session::new(&options), program).diagnostics.is_empty()
}

#[test]
fn an_unchanged_definition_runs_natively_and_a_changed_one_as_written() {
    let factorial = carrying(&["f", "bcnb_factorial", "bcnb_natural"]);
    assert!(runs_natively(&format!("{factorial}x = f(5000)")));
    assert!(runs_natively("x = factorial(5000)"));
    assert!(!runs_natively(&format!("{}x = f(5000)", factorial.replace("f(n) {", "f(n)  {"))));

    assert_eq!(run(&format!("{}f(4)", factorial.replace("r *= n", "r += n"))).text(), "10\n");
    let later = "define bcnb_natural(x) { return 3 }";
    assert_eq!(run(&format!("{factorial}f(4)\n{later}\nf(4)")).text(), "24\n6\n");
    let ran = run(&format!("{}f(4)", carrying(&["f"])));
    assert_eq!(ran.diagnostics[0].cause, "Function bcnb_natural not defined");
}

#[test]
fn a_carried_definition_keeps_its_errors_and_its_exact_digits() {
    let ran = run(&format!("{}ln(0)", carrying(&["ln", "bcnb_finish"])));
    let error = &ran.diagnostics[0];
    assert_eq!((&*error.cause, error.calls.len()), ("ln needs a number above 0", 0));

    let mut options = options();
    options.exact = true;
    let program = format!("{}p(16, 1.5)", carrying(&["p", "bcnb_whole"]));
    assert_eq!(run_in(&mut Session::new(&options), &program).text(), "64.00000000000000000000\n");
}

#[test]
fn a_definition_uses_the_standard_function_that_gnu_bc_would_bind() {
    let (own, sin) = ("define s(x) { return 7 }\n", carrying(&["sin"]));
    assert_eq!(run(&format!("{own}{sin}sin(0)")).text(), "7\n");
    assert_eq!(run(&format!("{sin}{own}sin(0)")).text(), "0\n");
    let without_library = run_in(&mut Session::default(), &format!("{sin}sin(0)"));
    assert_eq!(without_library.diagnostics[0].kind, DiagnosticKind::MissingLibrary);
}

#[test]
fn only_what_gnu_bc_has_or_cannot_express_lacks_a_definition() {
    let names = library(Dialect::Gnu).map(|function| function.name);
    let lacking: Vec<&str> = names.filter(|name| library_definition(name).is_none()).collect();
    assert_eq!(
        lacking.join(" "),
        "sqrt length scale random asciify rand irand line_length global_stacks leading_zero \
         s c a l e j frand ifrand i2rand srand brand"
    );
}
