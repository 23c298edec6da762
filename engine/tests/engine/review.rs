//! `Session::review`, which gives a translation as hints with fixes.

#![allow(deprecated)]

use bcnb_engine::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const BEFORE: &str =
    "x = 3; y = -4; rate = 12.5; data[0] = 2; data[1] = 7; data_count = 2; v[0] = 5; 40\n";

fn session(dialect: Dialect, program: &str) -> Session {
    let mut options = Options::default();
    (options.dialect, options.math_library, options.watch) = (dialect, true, true);
    let mut session = Session::new(&options);
    session.run(SourceId(0), program.as_bytes(), &mut Transcript::default());
    session
}

fn review(session: &Session, text: &str) -> Vec<Diagnostic> {
    let mut surroundings = Surroundings::default();
    surroundings.follows_result = true;
    session.review(SourceId(1), text, surroundings)
}

fn rewritten(session: &Session, text: &str) -> Option<String> {
    let fix =
        review(session, text).into_iter().flat_map(|hint| hint.fixes).find(|fix| fix.is_certain)?;
    Some(fix.apply(text).unwrap())
}

/// The last line that `text` prints, without the zeros at the end of a fraction.
fn result(session: &mut Session, text: &str) -> String {
    let mut transcript = Transcript::default();
    session.run(SourceId(1), text.as_bytes(), &mut transcript);
    assert_eq!(transcript.errors().next(), None, "{text}");
    let line = transcript.text().lines().last().unwrap_or_default().to_owned();
    line.parse()
        .map_or(line, |number: Number| number.round(12, Rounding::HalfEven).trimmed().to_string())
}

#[test]
fn a_review_gives_bc_that_needs_no_kinds() {
    for (typed, expected, value) in [
        ("80 + 15%", "80 * 1.15", "92"),
        ("*3", "last * 3", "120"),
        ("$1,250.50 * 2", "1250.50 * 2", "2501"),
        ("3 GiB", "3 * 1073741824", "3221225472"),
        ("1 GiB + 1 MiB to MiB", "(1 * 1073741824 + 1 * 1048576) / 1048576", "1025"),
        ("sin(30°)", "sin(d2r(30))", ".5"),
        ("250 + 5 to hex", "hex(250 + 5)", "FF"),
        ("sum(data)", "sum(data[], data_count)", "9"),
        ("g(x) = x² + 1; g(3)", "define g(x) { return x^2 + 1 }; g(3)", "10"),
    ] {
        let mut session = session(Dialect::Gnu, BEFORE);
        let bc = rewritten(&session, typed).unwrap_or_default();
        assert_eq!((&*bc, &*result(&mut session, &bc)), (expected, value), "{typed}");
    }
}

#[test]
fn signs_that_bc_has_too_get_only_an_offer() {
    let session = session(Dialect::Gnu, BEFORE);
    for text in ["1 << 20", "12.50$", "200 * 10%-5"] {
        assert_eq!(rewritten(&session, text), None, "{text}");
        assert!(review(&session, text).iter().any(|hint| !hint.fixes.is_empty()), "{text}");
    }
}

#[test]
fn bc_is_left_alone() {
    let session = session(Dialect::Gnu, "e = 1; x = 2\ndefine round(x) { return x }");
    #[rustfmt::skip]
    let texts = [
        "max(1,250)", "print 1,250", "a[1,2]", "5 != 3", "7 % 3", "7 % -3", "x % of", "FF", "printA", "if (x) 1Felse 2",
        "e * 2", "round(2.5)", "pi = 3; 2 * pi", "define g(tau) { return tau }", "\"5! 0xff\" /* 2**3 */ # 15%", "2^2", "-3^2",
        "x % off", "$x", "ibase = 16; 1E-3", "x---e", "x$", "1 + x = 3", "!x + 1", "-x = 3", "a = b < c",
    ];
    for text in texts {
        assert_eq!(review(&session, text), [], "{text}");
    }
}

#[test]
fn a_rewrite_uses_only_what_the_dialect_has_and_never_the_persons_functions() {
    let posix = session(Dialect::Posix, "");
    assert_eq!(
        rewritten(&posix, "g(x) = 2pi").unwrap(),
        "define g(x) {\n  return (2 * (4 * a(1)))\n}"
    );
    assert_eq!(rewritten(&posix, "5!"), None);
    assert_eq!(rewritten(&session(Dialect::Howard, ""), "1.5e3 << 2"), None);
    let own =
        session(Dialect::Gnu, "define factorial(n) { return 0 }\ndefine mod(a, b) { return 0 }");
    assert_eq!(rewritten(&own, "5! mod 2").unwrap(), "bcnb_lib_mod(bcnb_lib_factorial(5), 2)");
}

#[test]
fn each_offer_leads_to_the_value_that_it_stands_for() {
    let offers: &[(&str, &[&str])] = &[
        ("log(100)", &["2", "4.605170185988"]),
        ("1,250 * 2", &["2500", "2.5"]),
        ("6/2(1+2)", &["9", "1"]),
        ("(0x2 | 1) ^ 5", &["6", "243"]),
        ("sum(1,200, 900)", &["2100", "1101"]),
        ("ANS", &["40"]),
        ("-10%", &["36", "-.1"]),
        ("1.500 €", &["1500", "1.5"]),
        ("log 100", &["2", "4.605170185988"]),
        ("x(x + 1)", &["12"]),
        ("a = 4; A * 2", &["8"]),
        ("-5", &["35"]),
        ("X * 2", &["6"]),
        ("PI", &["3.14159265359"]),
        (
            "define g(n) { if (n < 2) return n; a = g(n - 1); b = g(n - 2); return a + b }\ng(10)",
            &["55"],
        ),
        (
            "define g(n) {\n  auto t\n  for (i = 0; i < n; i++) t += g(n - 1)\n  return t + !n\n}\ng(4)",
            &["24"],
        ),
    ];
    for (typed, values) in offers {
        let hints = review(&session(Dialect::Gnu, BEFORE), typed);
        let follow = |fix: &Fix| {
            assert!(!fix.is_certain, "{typed}");
            result(&mut session(Dialect::Gnu, BEFORE), &fix.apply(typed).unwrap())
        };
        let found: Vec<String> = hints.iter().flat_map(|hint| &hint.fixes).map(follow).collect();
        assert_eq!(found, *values, "{typed}");
    }
}

#[test]
fn a_variable_that_recursion_is_meant_to_share_gets_no_hint() {
    for body in [
        "calls += 1; g(n - 1); return calls",
        "if (n > best) best = n; g(n - 1); return best",
        "t = n; if (n) return g(t); return t",
        "t = g(n - 1); return t",
    ] {
        assert_eq!(review(&Session::default(), &format!("define g(n) {{ {body} }}")), [], "{body}");
    }
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "1", "2", "0,5", "1,250", "0xf", "1e3", "2E-1", "x", "X", "Rate", "pi", "e", "ans", "data", "(", "(", ")", ")", " ", " ", ",", ";", "\n", "+", " - ", "-",
    "*", "/", "^", "**", "%", "% of ", "!", "²", "√", "°", "~", "&", "|", " xor ", " mod ", "<<", "$", "€", " KiB", " to hex", "=", "max(", "mean(", "round(",
    "ln ", " deg", " million", "% off ", " to MiB", "x2", " plus ", "log(", "g(x) = ", "if (x) ", "/**/", "\u{A0}", "“é”", ".5",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 30_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_fix_fits_its_text_and_a_rewrite_is_done_after_one_pass(parts in prop::collection::vec(select(FRAGMENTS), 1..8)) {
        let (session, text) = (session(Dialect::Gnu, BEFORE), parts.concat());
        for fix in review(&session, &text).iter().flat_map(|hint| &hint.fixes) {
            let changed = fix.apply(&text).unwrap();
            prop_assert_eq!(rewritten(&session, &changed), None, "{}", changed);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_signed_bit_functions_agree_with_machine_integers(a in -300i64..300, b in -300i64..300, places in 0u32..12) {
        let mut session = session(Dialect::Gnu, &format!("x = {a}; y = {b}"));
        let bc = rewritten(&session, &format!("print x & y, \" \", x | y, \" \", x xor y, \" \", ~x >> {places}, \" \", ~~x << {places}")).unwrap();
        prop_assert_eq!(result(&mut session, &bc), format!("{} {} {} {} {}", a & b, a | b, a ^ b, !a >> places, a << places));
    }
}
