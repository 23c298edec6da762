//! Each quick way to a result against the slow one that it stands in for.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support;

/// The output, and the causes of the errors.
fn answer(program: &str, exact: bool) -> (String, Vec<String>) {
    let ran = support::run(program, |options| {
        (options.math_library, options.exact, options.line_length) = (true, exact, Some(0));
    });
    (ran.text(), ran.errors().map(|error| error.cause.clone()).collect())
}

/// The definitions of the calculator functions, each with `slow_` before its name, so that no
/// native code runs in their place.
fn slow_definitions() -> String {
    let files = [
        include_str!("../../src/library/bc/builtin.bc"),
        include_str!("../../src/library/bc/integers.bc"),
        include_str!("../../src/library/bc/bits.bc"),
        include_str!("../../src/library/bc/calculator.bc"),
    ];
    let renamed = |text: String, name: &&str| {
        text.replace(&format!(" {name}("), &format!(" slow_{name}("))
            .replace(&format!("-{name}("), &format!("-slow_{name}("))
    };
    OF_ONE.iter().chain(OF_TWO).chain(&["factor"]).fold(files.concat(), renamed)
}

#[rustfmt::skip]
const OF_ONE: &[&str] = &[
    "exp", "ln", "log10", "log2", "asin", "acos", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
    "floor", "ceiling", "trunc", "is_prime",
];
const OF_TWO: &[&str] = &["pow", "round", "mod", "bit_and", "bit_or", "bit_xor"];

/// Numbers of every length, and those that are on or very near where a result is short.
fn number() -> impl Strategy<Value = String> {
    let round = select(vec!["0", "1", "2", "4", "10", ".5", ".25", "1.5", "8", "100", ".001"]);
    let nudge = (select(vec!["+", "-"]), 1..80u32);
    let magnitude = prop_oneof![
        3 => "[0-9]?\\.[0-9]{1,25}",
        1 => "[0-9]{2}(\\.[0-9]{1,75})?",
        1 => "\\.0{1,60}[0-9]{1,9}",
        2 => round.clone().prop_map(str::to_owned),
        2 => (round, nudge).prop_map(|(x, (sign, places))| format!("({x} {sign} 1e-{places})")),
    ];
    (select(vec!["", "", "", "-"]), magnitude).prop_map(|(sign, it)| format!("({sign}{it})"))
}

fn scale() -> impl Strategy<Value = u32> {
    prop_oneof![0..4u32, Just(20), 0..76u32]
}

fn cases(cases: u32) -> ProptestConfig {
    let config = ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() };
    proptest::test_runner::contextualize_config(ProptestConfig {
        failure_persistence: None,
        ..config
    })
}

proptest! {
    #![proptest_config(cases(600))]

    #[test]
    fn a_calculator_function_gives_what_its_definition_does(
        x in number(), y in number(), scale in scale(), whole in "-?[0-9]{1,40}",
    ) {
        let mut calls: Vec<String> = OF_ONE.iter().map(|name| format!("{name}({x})")).collect();
        calls.extend(OF_TWO.iter().map(|name| format!("{name}({x}, {y})")));
        calls.extend(["ln", "log2", "asinh", "floor", "is_prime"].map(|it| format!("{it}({whole})")));
        calls.extend(["mod", "bit_or", "pow"].map(|name| format!("{name}({whole}, {y})")));
        let program = |prefix: &str| {
            let lines = calls.iter().map(|call| format!("print \"{call} \"; {prefix}{call}\n"));
            format!("scale = {scale}\n{}", lines.collect::<String>())
        };
        let slow = answer(&(slow_definitions() + &program("slow_")), false);
        prop_assert_eq!(answer(&program(""), false).0, slow.0);
    }

    /// At 100 places, every function is malachite's. At 1,000, the logarithm is the mean's.
    #[test]
    fn an_exact_function_gives_the_start_of_its_longer_result(
        x in number(), y in number(), large in "[0-9]{1,30}", scale in scale(),
    ) {
        let mut calls = ["s", "c", "t", "a", "l", "e"].map(|name| format!("{name}({x})")).to_vec();
        calls.extend(["a2", "log", "p"].map(|name| format!("{name}({x}, {y})")));
        calls.extend(["s", "t", "a", "l"].map(|name| format!("{name}({large} + {y})")));
        for call in calls {
            let at = |places: u32| {
                answer(&format!("scale = {places}; v = {call}; scale = {scale}; v / 1\n"), true)
            };
            prop_assert_eq!(at(scale), at(100), "{}", &call);
        }
        let logarithm = |places| format!("scale = {places}; v = l({x}); scale = 999; v / 1\n");
        prop_assert_eq!(answer(&logarithm(1000), true), answer(&logarithm(999), true));
    }

    #[test]
    fn a_cut_power_has_the_digits_of_the_whole_one(
        x in number(), exponent in -400..400i32, scale in scale(),
    ) {
        let count = exponent.abs();
        let cut = match exponent {
            ..0 => format!("scale = {scale}; 1 / w"),
            _ => format!("scale = min(scale(w), max({scale}, scale(x))); w / 1"),
        };
        let whole = format!("x = {x}; scale = 10^6; w = 1; for (i = 0; i < {count}; i++) w *= x; {cut}\n");
        // Adding 0 drops the sign of GNU bc's `-0`.
        let quick = format!("x = {x}; scale = {scale}; x^{exponent} + 0\n");
        prop_assert_eq!(answer(&quick, false), answer(&whole, false));
    }

    #[test]
    fn factors_are_printed_as_the_definition_prints_them(
        parts in proptest::collection::vec(("[1-9][0-9]{0,6}", 1..4u32), 1..6),
        base in select(vec![10, 10, 16]),
    ) {
        let product: Vec<String> = parts.iter().map(|(part, times)| format!("{part}^{times}")).collect();
        let program = |name| format!("obase = {base}; {name}({}); last\n", product.join(" * "));
        let slow = answer(&(slow_definitions() + &program("slow_factor")), false);
        prop_assert_eq!(answer(&program("factor"), false), slow);
    }
}

#[test]
fn long_factors_are_found_at_each_length_of_the_product() {
    for factors in [
        "7432339208719 * 341117531003194129",
        "59649589127497217 * 5704689200685129054721",
        "1000003^2 * 1000000000039^3 * 2305843009213693951",
        "1238926361552897 * 93461639715357977769163558199606896584051237541638188580280321",
        "1009 * 1013 * 1019 * 1021 * 1031 * 1033 * 1039 * 1049 * 1051",
        "2^700 * 3 * 618970019642690137449562111^2",
    ] {
        assert_eq!(answer(&format!("factor({factors})\n"), false).0, format!("{factors}\n"));
    }
}

/// The digits are PARI/GP's.
#[test]
fn a_power_with_too_many_digits_to_work_out_is_still_cut() {
    let program =
        "(1 + .05 / 31536000)^31536000; .999999999^-(10^10); .1^(10^12); (-.5)^(10^15 + 1)\n";
    assert_eq!(
        answer(program, false).0,
        "1.05127109633408172913\n22026.46590493904583974385\n0\n-0\n"
    );
}
