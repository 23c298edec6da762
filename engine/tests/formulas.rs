//! Lines of plain formulas skip the parser, and must do all that they would do through it.

mod support;

use bcnb_engine::{Dialect, OnError};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// `g` changes what the rest of a line reads, and `h` is not defined.
const BEFORE: &str = "x = 7; y = \"text\"; h(1)\ndefine g(n) {\nx += 1; ibase = 9; return (n) }\n";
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
    let simple = || prop_oneof![NUMERAL, "1F|2E3|[xy]|scale|ibase|last"].boxed();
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
        is_silent in prop::bool::weighted(0.1),
    ) {
        let [direct, parsed] = ["    ", "/**/"].map(|start| {
            let text: String = lines.iter().map(|(line, stray, place)| {
                let (before, after) = line.split_at(place.index(line.len()));
                format!("{start}{before}{stray}{after}\n")
            }).collect();
            support::run(&format!("{BEFORE}{text}{AFTER}"), |options| {
                (options.dialect, options.on_error) = (dialect, OnError::Continue);
                (options.silent_results, options.limits.digits) = (is_silent, 1000);
            })
        });
        prop_assert_eq!((direct.output, direct.diagnostics), (parsed.output, parsed.diagnostics));
    }
}
