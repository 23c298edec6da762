//! Everyday notation becomes the bc that was meant, and bc stays as it is.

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

/// What is typed, the bc for it, and its value.
#[rustfmt::skip]
const REWRITES: &[(&str, &str, &str)] = &[
    ("*3", "last * 3", "120"),
    ("+ 5", "last + 5", "45"),
    ("/2 + 1", "last / 2 + 1", "21"),
    ("**2", "last ^ 2", "1600"),
    ("+15%", "last * 1.15", "46"),
    ("2 + 2\n*3", "2 + 2\nlast * 3", "12"),
    ("Ans / 2", "last / 2", "20"),
    ("2pi", "2 * pi(scale)", "6.28318530718"),
    ("πx²", "pi(scale) * x^2", "28.274333882308"),
    ("1 / τ", "1 / (2 * pi(scale))", ".159154943092"),
    ("e^2", "e(1)^2", "7.389056098931"),
    ("2(3+4)(1+1)", "2 * (3+4) * (1+1)", "28"),
    ("2 sqrt(9)", "2 * sqrt(9)", "6"),
    ("3 x 4", "3 * 4", "12"),
    ("3 × 4 ÷ 8 − 1", "3 * 4 / 8 - 1", ".5"),
    ("x **= 2; x ≥ 9", "x ^= 2; x >= 9", "1"),
    ("-2**2", "-(2^2)", "-4"),
    ("-3² + 2⁻¹", "-(3^2) + 2^-1", "-8.5"),
    ("2³^2", "(2^3)^2", "64"),
    ("√(9+16) + 2√4", "sqrt(9+16) + 2 * sqrt(4)", "9"),
    ("(2+3)! / -3!", "factorial(2+3) / -factorial(3)", "-20"),
    ("2 * 17 mod 5 * 3", "mod(2 * 17, 5) * 3", "12"),
    ("6*7 =", "6*7", "42"),
    ("16^0.5 - 4^(-0.5)", "pow(16, 0.5) - pow(4, -0.5)", "3.5"),
    ("-4^0.5", "-pow(4, 0.5)", "-2"),
    ("1,250.50 + 1_000 + 1 000 000 + 0,75", "1250.50 + 1000 + 1000000 + 0.75", "1002251.25"),
    ("1.234,50 € + 12,34,567", "1234.50 + 1234567", "1235801.5"),
    ("$1,250 - £5", "1250 - 5", "1245"),
    ("max((0,5), 0,25)", "max(max((0.5), 0),25)", "25"),
    ("1.5e3 * 2.5E-3", "1500 * 0.0025", "3.75"),
    ("6e9", "6000000000 /* 6e9 */", "6000000000"),
    ("2e100 / 1e99", "(2 * 10^100) / (1 * 10^99)", "20"),
    ("3GiB / 512 MiB", "3 * 2^30 / (512 * 2^20)", "6"),
    ("sin(30°)", "sin(d2r(30))", ".5"),
    ("80 * 15%", "80 * 0.15", "12"),
    ("15% of 80 + 1", "0.15 * 80 + 1", "13"),
    ("80 + 15% - 10%", "80 * 1.15 * 0.90", "82.8"),
    ("70 + 10 + 15% + 8", "(70 + 10) * 1.15 + 8", "100"),
    ("200 * 15% + 3", "200 * 0.15 + 3", "33"),
    ("15% + 5%", "0.15 + 0.05", ".2"),
    ("80 - rate%", "80 * (1 - percent(rate))", "70"),
    ("x += 50%; x", "x *= 1.50; x", "4.5"),
    ("0xf0 & 0x3c", "band(240 /* 0xf0 */, 60 /* 0x3c */)", "48"),
    ("1 | 6 xor 3 & 2 + 1", "bor(1, bxor(6, band(3, 2 + 1)))", "5"),
    ("255 & ~15", "bit_and(255, bit_not(15))", "240"),
    ("(1 << 4) | 0b1", "bor(bshl(1, 4), 1 /* 0b1 */)", "17"),
    ("y >> 0o1", "bit_shift(y, -1 /* 0o1 */)", "-2"),
    ("if (x & 1 == 1) 7", "if (bit_and(x, 1) == 1) 7", "7"),
    ("250 + 5 to hex", "hex(250 + 5)", "FF"),
    ("8 in octal", "output(8, 8)", "10"),
    ("0x10 to decimal", "16 /* 0x10 */", "16"),
    ("Unit_Price = 3; unit_Price * 2", "unit_price = 3; unit_price * 2", "6"),
    ("N = 5; N * 2", "n = 5; n * 2", "10"),
    ("Sqrt(16)", "sqrt(16)", "4"),
    ("g(x) = x² + 1; g(3)", "define g(x) { return x^2 + 1 }; g(3)", "10"),
    ("1; g(e, b) = 2e b\ng(2, 3)", "1; \ndefine g(e, b) { return 2 * e * b }\ng(2, 3)", "12"),
    ("round(2.5) + ceil(-2.5)", "round(2.5, 0) + ceiling(-2.5)", "1"),
    ("min(3, 9, 1, 4)", "min(min(min(3, 9), 1), 4)", "1"),
    ("2 * sum(1, 2 + 3)", "2 * (1 + (2 + 3))", "12"),
    ("10 / mean(2, 4, 9)", "10 / ((2 + 4 + 9) / 3)", "2"),
    ("sum(data) + max(data[])", "sum(data[], data_count) + maximum(data[], data_count)", "16"),
    ("avg(v)", "mean(v[], length(v[]))", "5"),
    ("print “5!”, 3!", "print \"5!\", factorial(3)", "5!6"),
    ("for (i = 1; i <= 3!; i++) { t += i² /* 2**3 */ }; t", "for (i = 1; i <= factorial(3); i++) { t += i^2 /* 2**3 */ }; t", "91"),
    ("define g(p) {\n  return p + 20%\n}\ng($10)", "define g(p) {\n  return p * 1.20\n}\ng(10)", "12"),
    ("1\u{A0}+\u{A0}+2", "1 + 2", "3"),
    ("scale = 0; 80 * 12.5%", "scale = 0; 80 * 0.125", "10"),
    ("100 / 10% of 50", "100 / (0.10 * 50)", "20"),
    ("20% off 80 + 5 percent of 20", "0.80 * 80 + 0.05 * 20", "65"),
    ("sqrt 16 + ln e", "sqrt(16) + ln(e(1))", "5"),
    ("2 sin 30 deg", "2 * sin(d2r(30))", "1"),
    ("ln 8 / ln 2", "ln(8) / ln(2)", "3"),
    ("6 million / 2 thousand", "6 * 10^6 / (2 * 10^3)", "3000"),
    ("1 GiB + 1 MiB to MiB", "(1 * 2^30 + 1 * 2^20) / 2^20", "1025"),
    ("1920x1080", "1920 * 1080", "2073600"),
    ("2 plus 3 times 4 minus 1", "2 + 3 * 4 - 1", "13"),
    ("to hex", "hex(last)", "28"),
    ("mod 7", "mod(last, 7)", "5"),
    ("8 to base 3", "output(8, 3)", "22"),
    ("gcd(12, 18, 27)", "gcd(gcd(12, 18), 27)", "3"),
    ("0Xff", "255 /* 0Xff */", "255"),
    ("0x10^2 + 2^0b11", "16 /* 0x10 */^2 + 2^3 /* 0b11 */", "264"),
    ("sqrt(2,25)", "sqrt(2.25)", "1.5"),
    ("for (i = 0; i < 2; i++) { 0x10; ibase = 8 }", "for (i = 0; i < 2; i++) { (1*A+6) /* 0x10 */; ibase = 8 }", "16"),
    ("6/2 & 1", "bit_and(6/2, 1)", "1"),
    ("ibase = 2; 0xff + 1 KiB", "ibase = 2; 11111111 /* 0xff */ + 1 * 2^A", "1279"),
    ("ibase = x + 5; 0x19", "ibase = x + 5; (2*A+5) /* 0x19 */", "25"),
    ("ibase = 16; 32% of 2", "ibase = 16; percent(32) * 2", "1"),
];

#[test]
fn each_form_becomes_the_bc_with_the_value_meant_in_one_pass() {
    let mut faults = Vec::new();
    for (typed, expected, value) in REWRITES {
        let mut session = session(Dialect::Gnu, BEFORE);
        let bc = rewritten(&session, typed).unwrap_or_default();
        let found = (&*bc, rewritten(&session, &bc), &*result(&mut session, &bc));
        if found != (expected, None, value) {
            faults.push(format!("{typed}: {found:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn bc_and_what_has_no_clear_meaning_are_left_alone() {
    let session = session(Dialect::Gnu, "e = 1; x = 2\ndefine round(x) { return x }");
    #[rustfmt::skip]
    let texts = [
        "max(1,250)", "print 1,250", "a[1,2]", "5 != 3", "7 % 3", "7 % -3", "x % of", "FF", "printA", "if (x) 1Felse 2",
        "e * 2", "round(2.5)", "pi = 3; 2 * pi", "define g(tau) { return tau }", "\"5! 0xff\" /* 2**3 */ # 15%", "2^2", "-3^2",
        "sin 1/2", "ln 2x", "x % off", "5!!", "1,2,3", "1.2.3", "20°C", "g(0) = 1", "$x", "5 * + 3", "ibase = 16; 1E-3", "ibase = 16; Ff",
    ];
    for text in texts {
        assert_eq!(review(&session, text), [], "{text}");
    }
    assert_eq!(session.review(SourceId(1), "*3", Surroundings::default()), []);
}

#[test]
fn a_rewrite_uses_only_what_the_dialect_has_and_the_person_has_not_replaced() {
    let posix = session(Dialect::Posix, "");
    assert_eq!(
        rewritten(&posix, "g(x) = 2pi").unwrap(),
        "define g(x) {\n  return (2 * (4 * a(1)))\n}"
    );
    assert_eq!(rewritten(&posix, "5!"), None);
    assert_eq!(rewritten(&session(Dialect::Howard, ""), "1.5e3 << 2"), None);
    let own =
        session(Dialect::Gnu, "define factorial(n) { return 0 }\ndefine mod(a, b) { return 0 }");
    assert_eq!((rewritten(&own, "5!").unwrap(), rewritten(&own, "5 mod 2")), ("f(5)".into(), None));
}

#[test]
fn each_offer_leads_to_the_value_that_it_stands_for() {
    let offers: &[(&str, &[&str])] = &[
        ("log(100)", &["2", "4.605170185988"]),
        ("1,250 * 2", &["2500", "2.5"]),
        ("6/2(1+2)", &["9", "1"]),
        ("0x3 ^ 0x2", &["1", "9"]),
        ("0xc & 0x6 ^ 9", &["13", "0"]),
        ("(0x2 | 1) ^ 5", &["6", "243"]),
        ("sum(1,200, 900)", &["2100", "1101"]),
        ("12.50$ + 3$", &["15.5"]),
        ("ANS", &["40"]),
        ("-10%", &["36", "-.1"]),
        ("1.500 €", &["1500", "1.5"]),
        ("log 100", &["2", "4.605170185988"]),
        ("x(x + 1)", &["12"]),
        ("a = 4; A * 2", &["8"]),
        ("1 << 20", &["1048576"]),
        ("12.50$ * 2", &["25"]),
        ("-5", &["35"]),
        ("200 * 10% - 5", &["15"]),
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
fn a_unit_is_named_as_the_fault() {
    let hints = review(&session(Dialect::Gnu, ""), "√4 + 5 km");
    assert_eq!(hints[0].cause, "km was never set, and bc has no units");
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
    "ln ", " deg", " million", "% off ", " to MiB", "x2", " plus ", "log(", "g(x) = ", "if (x) ", "/**/", "\u{A0}", "“é”", ".5", "\\\n",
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
