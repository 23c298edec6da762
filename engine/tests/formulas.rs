//! Lines of plain formulas skip the parser, and must do all that they would do through it.

mod support;

use std::io;

use bcnb_engine::{
    Diagnostic, DiagnosticKind, Dialect, Host, OnError, Options, Outcome, Session, SourceId,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// `g` changes what the rest of a line reads, and `h` is not defined.
const BEFORE: &str =
    "x = 7; y = \"text\"; a[3] = 1; h(1)\ndefine g(n) {\nx += 1; ibase = 9; return (n) }\n";
const AFTER: &str = "last; x; y; a[0]; a[1]; scale\n";

const NUMERAL: &str = "[0-3]|[0-9]{1,3}\\.[0-9]{0,2}|9{18,20}|9{37,40}";
const OPERATORS: &[&str] =
    &["+", " - ", "*", "/", " % ", "<", "==", ">=", "@", "^2*", "^0+", "^-1*"];
/// Text that spoils a line, or takes it out of the plain grammar. Most lines get none.
const STRAY: &str = "|||||[-=(),;x$!]|&& x|\\+\\+|\\\\\n";

fn formula_of(operand: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    operand.prop_recursive(4, 12, 2, |inner| {
        prop_oneof![
            4 => (inner.clone(), select(OPERATORS), inner.clone()).prop_map(|(left, operator, right)| left + operator + &right),
            1 => inner.clone().prop_map(|inner| format!("({inner})")),
            1 => inner.prop_map(|inner| format!(" -{inner}")),
        ]
    })
}

fn formula() -> impl Strategy<Value = String> {
    let simple =
        || prop_oneof![NUMERAL, "1F|2E3|1e2|1e9999|Z{58,66}|[xy]|scale|ibase|last"].boxed();
    let element = formula_of(simple()).prop_map(|index| format!("a[{index}]"));
    formula_of(prop_oneof![6 => simple(), 1 => element].boxed())
}

fn line() -> impl Strategy<Value = String> {
    let statement = prop_oneof![
        3 => formula(),
        2 => ("[xy] [-+*/]?= |a\\[[x1]\\] = |last = ", formula()).prop_map(|(place, value)| place + &value),
        2 => "(scale|ibase|obase) = (A|8|16|30)",
        1 => ("[gh]", prop::collection::vec(formula(), 1..3), "| [*+] (x|12)")
            .prop_map(|(name, arguments, rest)| format!("{name}({}){rest}", arguments.join(","))),
    ];
    let statements =
        prop::collection::vec(statement, 1..4).prop_map(|statements| statements.join(";"));
    prop_oneof![statements, formula_of(NUMERAL.boxed())]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// A comment at its start leaves a line to the parser.
    #[test]
    fn a_line_does_the_same_with_a_comment_before_it(
        lines in prop::collection::vec((line(), STRAY, any::<Index>()), 1..5),
        dialect in select(Dialect::ALL),
        digits in select(&[100, 3000][..]),
        is_silent in prop::bool::weighted(0.1),
    ) {
        let [direct, parsed] = ["    ", "/**/"].map(|start| {
            let text: String = lines.iter().map(|(line, stray, place)| {
                let (before, after) = line.split_at(place.index(line.len()));
                format!("{start}{before}{stray}{after}\n")
            }).collect();
            support::run(&format!("{BEFORE}{text}{AFTER}"), |options| {
                (options.dialect, options.on_error) = (dialect, OnError::Continue);
                (options.silent_results, options.limits.digits) = (is_silent, digits);
            })
        });
        prop_assert_eq!((direct.output, direct.diagnostics), (parsed.output, parsed.diagnostics));
    }
}

#[test]
fn a_line_with_a_syntax_error_mentions_no_names() {
    let mut session = Session::new(&Options::default());
    session.run(SourceId(0), b"b + a +\na = 1; b = 2", &mut support::Ran::default());
    let snapshot = session.snapshot();
    assert!(snapshot.variables().iter().map(|(name, _)| *name).eq(["a", "b"]));
}

#[test]
fn an_interrupted_write_is_reported_at_its_formula() {
    struct Interrupting(Vec<Diagnostic>);
    impl Host for Interrupting {
        fn write(&mut self, _: &[u8]) -> io::Result<()> {
            Err(io::ErrorKind::Interrupted.into())
        }

        fn report(&mut self, diagnostic: &Diagnostic) {
            self.0.push(diagnostic.clone());
        }
    }
    for text in ["    1 + 1", "/**/1 + 1"] {
        let mut host = Interrupting(Vec::new());
        let outcome =
            Session::new(&Options::default()).run(SourceId(0), text.as_bytes(), &mut host);
        let [report] = &host.0[..] else { panic!("{:?}", host.0) };
        assert!(matches!(outcome, Outcome::Interrupted));
        assert_eq!(
            (report.kind, report.location.span.clone()),
            (DiagnosticKind::Interrupted, 4..9)
        );
    }
}
