//! `--exact` gives true digits, judged by those of PARI/GP in `data/exact.txt`.

use bcnb_engine::{DiagnosticKind, Dialect};

use crate::support;

fn exactly(program: &str, dialect: Dialect) -> bcnb_engine::Transcript {
    support::run(program, |options| {
        (options.dialect, options.math_library, options.exact) = (dialect, true, true);
        options.line_length = Some(0);
    })
}

#[test]
fn every_digit_is_that_of_the_true_value() {
    let cases: Vec<Vec<&str>> =
        include_str!("../data/exact.txt").lines().map(|line| line.split('\t').collect()).collect();
    assert!(cases.len() > 500);
    let mut wrong = Vec::new();
    for case in cases {
        let [scale, call, expected] = case[..] else { panic!("{case:?}") };
        for dialect in [Dialect::Gnu, Dialect::Howard] {
            let ran = exactly(&format!("scale = {scale}; {call}"), dialect);
            if ran.text() != format!("{expected}\n") || !ran.diagnostics.is_empty() {
                wrong.push(format!(
                    "{dialect}, scale {scale}: {call} is {expected}, not {}",
                    ran.text()
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.concat());
}

#[test]
fn an_argument_outside_the_domain_is_an_error_that_says_so() {
    let cases = [
        ("l(0)", "Logarithm of a number that is not above zero"),
        ("l10(-1)", "Logarithm of a number that is not above zero"),
        ("log(2, -2)", "Logarithm of a number that is not above zero"),
        ("log(2, 1)", "Logarithm in base 1"),
        ("p(-8, .5)", "Fractional power of a negative number"),
        ("p(0, -.5)", "Divide by zero"),
        ("root(-1, 4)", "Even root of a negative number"),
        ("root(2, 0)", "the degree of a root must be 1 or more"),
        ("a2(0, 0)", "the point (0, 0) has no angle"),
    ];
    for (call, cause) in cases {
        let ran = exactly(call, Dialect::Gnu);
        let errors: Vec<_> =
            ran.diagnostics.iter().map(|error| (error.kind, error.cause.to_lowercase())).collect();
        assert_eq!(
            (&*ran.text(), errors),
            ("", vec![(DiagnosticKind::Math, cause.to_lowercase())]),
            "{call}"
        );
    }
}
