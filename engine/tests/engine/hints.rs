//! Each of bc's traps gets a hint when it springs, and only then.

use bcnb_engine::Severity;

use crate::support;

/// Each hint or warning as `what it points at: cause; cure`.
fn advice(program: &str, watch: bool) -> Vec<String> {
    let diagnostics = support::run(program, |options| options.watch = watch).diagnostics;
    let wording = |advice: bcnb_engine::Diagnostic| {
        assert_ne!(advice.severity, Severity::Error, "{program}: {}", advice.cause);
        format!("{}: {}; {}", &program[advice.location.span], advice.cause, advice.hint.unwrap())
    };
    diagnostics.into_iter().map(wording).collect()
}

#[rustfmt::skip]
const SPRUNG: &[(&str, &str)] = &[
    ("7 / 2",
        "7 / 2: 7 / 2 was cut to a whole number, as scale is 0; for decimals, write scale = 20 first"),
    ("x = 7; x /= 2",
        "x /= 2: x /= 2 was cut to a whole number, as scale is 0; for decimals, write scale = 20 first"),
    ("define half(n) { return n / 2 }\nfor (i = 0; i < 9; i++) x = half(i)",
        "n / 2: n / 2 was cut to a whole number, as scale is 0; for decimals, write scale = 20 first"),
    ("scale = 2; 7 % 3",
        "7 % 3: % divides to 2 places, so 7 % 3 is not 1; write mod(7, 3)"),
    ("ibase = 16; obase = 10",
        "10: 10 is read in ibase 16, so obase is now 16; write A"),
    ("ibase = 2; obase = 1000",
        "1000: 1000 is read in ibase 2, so obase is now 8; write 1111101000"),
    ("ibase = 16; ff",
        "ff: ff is an unset variable, as digits are capitals; write FF"),
    ("total = 1; totl + totl",
        "totl: totl was never set, so it is 0; did you mean `total`?"),
    ("pi * 2",
        "pi: pi was never set, so it is 0; with the math library, write 4*a(1)"),
    ("x",
        "x: x was never set, so it is 0; write x = ... first"),
    ("ibase = 2; 12",
        "12: the digit 2 is too large for ibase 2, so 12 is 3; write C"),
    ("FF",
        "FF: the digit F is too large for ibase 10, so FF is 99; write 255"),
    ("-3 ^ 2",
        "-3 ^ 2: the minus binds first, so -3 ^ 2 is an even power of a negative; write -(3 ^ 2)"),
    ("x = 3; -x ^ 2",
        "-x ^ 2: the minus binds first, so -x ^ 2 is an even power of a negative; write -(x ^ 2)"),
    ("a = 1 < 2",
        "a = 1 < 2: a = 1 < 2 assigns first, then compares; write a = (1 < 2)"),
    ("x = 1; if (x = 2) 3",
        "x = 2: x = 2 assigns, and the condition tests what it assigned; write x == 2"),
    ("ibase = 16; ibase = 10",
        "10: 10 is read in ibase 16, so ibase is now 16; write A"),
    ("define g(x) { x * 2 }\ny = g(3)",
        "x * 2: g has no return, so its value is 0; write return x * 2"),
    ("define g(x) { print x }\ng(3)",
        "g: g has no return, so its value is 0; write void g"),
    ("x = 1; while (x = 0) 3",
        "x = 0: x = 0 assigns, and the condition tests what it assigned; write x == 0"),
];

#[rustfmt::skip]
const NOT_SPRUNG: &[&str] = &[
    "8 / 2", "scale = 0; 7 / 2", "scale = 1; 7 / 2", "if (0) 7 / 2", "7.5 / 1",
    "7 % 3", "scale = 2; 6 % 3", "scale = 2; scale = 0; 7 % 3",
    "obase = 16; ibase = 16", "ibase = 16; obase = A", "ibase = 8; obase = 2", "ibase = 16; obase = ibase",
    "ibase = 16; FF", "ff = 1; ibase = 16; ff",
    "x = 0; x", "sum += 1; sum", "for (; i < 3; i++) {}", "if (0) x", "define f(x) { auto y; return x + y }\nf(1)",
    "ibase = 2; 11", "ibase = 2; ibase = A", "F", "ibase = 8; 007",
    "-3 ^ 3", "(-3) ^ 2", "-(3 ^ 2)", "0 - 3 ^ 2", "-0 ^ 2", "2 ^ -2 * 0",
    "a = (1 < 2)", "(a = 1) < 2",
    "x = 1; if (x == 2) 3", "if ((x = 2)) 3", "if ((x = 2) == 2) 3", "x = 2; while (x -= 1) 3",
    "2 ^ 2", "ibase = 2; ibase = 1010", "ibase = 16; ibase = A", "ibase = 10",
    "define void g() { 1 }\ng()", "define g() { 1; return }\ng()", "define g() { 1 }\nfor (g(); 0; 0) 1",
];

#[test]
fn a_trap_that_springs_gets_one_hint_with_its_cure() {
    for (program, expected) in SPRUNG {
        assert_eq!(advice(program, true), [*expected], "{program}");
    }
}

#[test]
fn a_trap_that_does_not_spring_gets_none() {
    let noisy: Vec<_> = NOT_SPRUNG.iter().flat_map(|program| advice(program, true)).collect();
    assert_eq!(noisy, [""; 0]);
}

#[test]
fn hints_are_given_only_when_asked_for_and_change_no_result() {
    for (program, _) in SPRUNG {
        assert_eq!(advice(program, false), [""; 0]);
        let [watched, plain] = [true, false]
            .map(|watch| support::run(program, |options| options.watch = watch).text());
        assert_eq!(watched, plain);
    }
}

#[test]
fn a_fractional_exponent_is_warned_of_with_its_cure_even_on_a_pipe() {
    for watch in [true, false] {
        let expected =
            "2 ^ 1.5: non-zero scale in exponent: 1.5 was cut to 1; p(x, y) takes fractions";
        assert_eq!(advice("2 ^ 1.5", watch), [expected]);
    }
}

#[test]
fn each_fix_leads_to_the_value_meant_and_leaves_what_follows_alone() {
    const AFTER: &str = "\n10; 7 % 4 == 3";
    let cases = [
        ("scale = 2; 10 % 3", "1\n10\n0\n"),
        ("scale = 2; x = 2 * -7; x %= (3); x", "1\n10\n0\n"),
        ("8^(1/3)", "2.00000000000000000000\n10\n0\n"),
        ("x = 3; (2 + 2)^(x / 2)", "8\n10\n0\n"),
        ("0XFF", "255\n10\n0\n"),
        ("FF + 1", "256\n10\n0\n"),
        ("-3^2", "-9\n10\n0\n"),
        ("a[1 == 1] = 5 < 2; a[1]", "0\n10\n0\n"),
        ("total = 3; totl", "3\n10\n0\n"),
        ("fact(4)", "24\n10\n0\n"),
        ("2 * (3 + 4", "14\n10\n0\n"),
        ("define g(x) { x * 2 }\ng(3)", "6\n10\n0\n"),
        ("define g(x) { print x, \"\\n\" }\ng(3)", "3\n10\n0\n"),
    ];
    let run =
        |program: &str| support::run(program, |it| (it.watch, it.math_library) = (true, true));
    for (program, expected) in cases {
        let fixed = run(program).diagnostics[0].fixes[0].apply(program).unwrap();
        assert_eq!(run(&fixed).diagnostics, [], "{fixed}");
        assert_eq!(run(&(fixed + AFTER)).text(), expected, "{program}");
    }
}
