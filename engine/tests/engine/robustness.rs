//! No input makes the engine panic, hang or disagree with itself: a quick, seeded version of the
//! fuzz targets, and the inputs on which they once failed.

use bcnb_engine::{Dialect, library};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, contextualize_config};

use crate::invariants::{check_run, check_syntax};

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "\n", "\n", ";", ";", " ", "(", ")", "{", "}", "[", "]", ",", "=", "+", "-", "*", "/", "%", "^", "<", "==", "!", "&&", "||",
    "++", "+=", "=-", "$", "@", "<<", ".", "\\\n", "\"", "\"a\\n\"", "/*", "*/", "#", "\r", "é", "−", "\u{feff}", "\0", "0", "1",
    "2.5", "FF", "1e3", "x", "y", "a[]", "a[x]", "*a[]", "g(", "g(x)", "define g(x) {", "define void h()", "auto y", "return",
    "if (x)", "else", "while (1)", "for (;;)", "for (x = 0; x < 3; x++)", "break", "continue", "print", "read()", "halt", "quit",
    "scale", "ibase", "obase", "last", "seed", "sqrt(", "length(", "stream", "limits",
];

#[rustfmt::skip]
const ARGUMENTS: &[&str] = &[
    "0", "1", "-1", "2", "3", ".5", "-.5", "0.000", "1.000", "10", "64", "255", "-256", "999", "1.0000000001", ".0000000001",
    "2^31", "2^32", "2^63-1", "2^63", "-(2^63)", "2^64", "2^127", "-(2^127)", "10^400", "-(10^400)", "(-.1)^30", "1/3", "1/3*3", "sqrt(2)^2", "s(4*a(1))", "e(-10^7)", "\"s\"", "a[]",
];

fn token_soup() -> impl Strategy<Value = Vec<u8>> {
    let fragment = prop_oneof![30 => select(FRAGMENTS).prop_map(Vec::from), 1 => any::<u8>().prop_map(|byte| vec![byte])];
    (any::<u8>(), prop::collection::vec(fragment, 0..30))
        .prop_map(|(choice, text)| [vec![choice], text.concat()].concat())
}

/// Any library function, or any operator, on values at the edges.
fn edge_call() -> impl Strategy<Value = Vec<u8>> {
    let functions: Vec<_> = library(Dialect::Howard).collect();
    let arguments = || prop::array::uniform5(select(ARGUMENTS));
    let call = (select(functions), arguments()).prop_map(|(function, values)| {
        format!("{}({})", function.name, values.repeat(2)[..function.parameters.len()].join(", "))
    });
    let operation = (select(&["+", "*", "/", "%", "^", "@", "<<", ">>"][..]), arguments())
        .prop_map(|(operator, [left, right, ..])| format!("({left}) {operator} ({right})"));
    let setting = select(
        &[
            "",
            "",
            "scale = 0",
            "scale = 300",
            "scale = 2^31-1",
            "obase = 2",
            "obase = 2^31-1",
            "obase = 0",
        ][..],
    );
    // Bit 3 is the math library.
    (any::<u8>(), setting, prop_oneof![4 => call, 1 => operation]).prop_map(
        |(choice, setting, text)| {
            [&[choice | 8], setting.as_bytes(), b"\n", text.as_bytes()].concat()
        },
    )
}

#[test]
fn the_inputs_that_fuzzing_found_are_handled() {
    let found: &[&[u8]] = &[
        // A span lay in the newline that the reader supplies.
        b"\x05while (1)",
        // An exact logarithm in a base below 1 panicked.
        b"\x18log(999, .5)",
    ];
    for input in found {
        check_syntax(input);
        check_run(input);
    }
}

proptest! {
    // PROPTEST_CASES and PROPTEST_RNG_SEED explore further.
    #![proptest_config(contextualize_config(ProptestConfig {
        cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    }))]

    #[test]
    fn any_text_is_read_and_run_safely(input in token_soup()) {
        check_syntax(&input);
        check_run(&input);
    }

    #[test]
    fn any_function_or_operator_is_safe_at_the_edges(input in edge_call()) {
        check_run(&input);
    }
}
