//! Each kind of verdict, and how shadows pass from one text to the next.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bcnb_engine::unstable::{Proof, Unchecked};
use bcnb_engine::{
    Dialect, Error, Number, Options, Session, SourceId, Transcript, Value, Verdict, library,
    library_definition,
};

fn session(dialect: Dialect) -> Session {
    let mut options = Options::default();
    (options.math_library, options.watch, options.dialect) = (true, true, dialect);
    Session::new(&options)
}

fn words(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Exact => "exact".into(),
        Verdict::Proved => "proved".into(),
        Verdict::Off { value, step } => format!("{}: {}", value.trimmed(), step.as_ref().unwrap()),
        Verdict::DependsOnCut(doubt) => match doubt.turn {
            Some(turn) => format!("{doubt} on line {}, turn {turn}", doubt.location.line),
            None => doubt.to_string(),
        },
        Verdict::NotChecked(doubt) => format!("not checked: {doubt}"),
        _ => unreachable!(),
    }
}

fn verdicts(dialect: Dialect, program: &str) -> String {
    let numbers =
        session(dialect).prove(program).unwrap_or_else(|error| panic!("{program}: {error}"));
    numbers.iter().map(|(_, verdict)| words(verdict)).collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn check(dialect: Dialect, cases: &[(&str, &str)]) {
    let found =
        cases.iter().map(|&(program, wanted)| (program, wanted, verdicts(dialect, program)));
    let wrong: Vec<_> = found.filter(|(_, wanted, found)| wanted != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
#[rustfmt::skip]
fn a_number_is_exact_proved_or_off_with_the_step_to_blame() {
    check(Dialect::Gnu, &[
        ("1 / 4; 2^200; sqrt(2.25); log10(1000); cbrt(-8); s(0)", "exact; exact; exact; exact; exact; exact"),
        ("2 / 3; sqrt(2); pi(scale); cos(d2r(60))", "proved; proved; proved; proved"),
        ("1 / 3 * 3", "1: `1 / 3` lost digits"),
        ("scale = 2; 900 * (2 / 3)", "600: `2 / 3` lost digits"),
        ("scale = 2; pi(scale) * 1000^2", "3141592.65: `pi(scale)` lost digits"),
        ("scale = 2; 1 / 4000", ".00025: `1 / 4000` lost digits"),
        ("2^-70", ".0000000000000000000008470329472543: `2^-70` lost digits"),
        ("x = .0000000047; y = .0000000000033; scale(1); 1 / sqrt(x * y)",
            "exact; 8029603511.98232842219979028254: `x * y` lost digits"),
        ("floor(100 / 3 * 3)", "100: `floor(100 / 3 * 3)` is decided by lost digits"),
        ("round(100 / 12 * .75, 1)", "6.3: `round(100 / 12 * .75, 1)` is decided by lost digits"),
        ("y = 1 / 3 * 3; y == 1", "1: `y == 1` is decided by lost digits"),
        ("8^(1 / 3)", "2: `8^(1 / 3)` drops the fraction of its exponent"),
        ("(-27)^(2 / 3)", "9: `(-27)^(2 / 3)` drops the fraction of its exponent"),
        ("sin(d2r(30))", ".5: `d2r(30)` lost digits"),
        ("scale = 5; sin(pi(scale))", "proved"),
        ("scale = 5; 1000 * sin(pi(2))", "0: `pi(2)` lost digits"),
        ("a = 4; b = 4.25; for (i = 0; i < 60; i++) { c = 108 - (815 - 1500 / a) / b; a = b; b = c }; b",
            "4.99999999999994135159: `(815 - 1500 / a) / b` lost digits"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_cut_that_was_meant_is_no_loss() {
    check(Dialect::Gnu, &[
        ("scale = 0; 7 / 2; 7 % 2; sqrt(10); 1.5 * 1.5; 2^-1", "exact; exact; exact; exact; exact"),
        ("x = sqrt(2); scale = 2; y = x / 1; y * 1000; floor(x); round(x, 3)", "exact; exact; exact"),
        ("x = 1 / 3; length(x); scale(x)", "exact; exact"),
        ("x = 1 / 3 * 3; scale = 0; x / 1", "1: `x / 1` is decided by lost digits"),
        ("scale = 0; 2 * l(100)", "9: `l(100)` lost digits"),
        ("ibase = 16\n.8; .C; .1; x = 1.4\nibase = A\nx * 4", "exact; proved; .0625: `.1` lost digits; 5: `1.4` lost digits"),
        ("6 % 3; 7 % 3", "exact; `7 % 3` is only what dividing to `scale` places left"),
    ]);
    check(Dialect::Howard, &[
        ("x = sqrt(2); x$; x @ 3; (x @ 3) << 2; x >> 1", "exact; exact; exact; proved"),
        ("scale = 0; divmod(7, 2, r[]); r[0]", "exact; exact"),
        ("divmod(7, 3, r[]); r[0]", "proved; `divmod(7, 3, r[])` is only what dividing to `scale` places left"),
    ]);
}

#[test]
#[rustfmt::skip]
fn what_lost_digits_decide_is_named_and_taints_only_what_it_could_change() {
    check(Dialect::Gnu, &[
        ("y = 1 / 3 * 3\nif (y == 1) 5 else 6\n7", "`y == 1` is decided by lost digits; exact"),
        ("n = 0; k = 2; for (x = 0; x < 1; x += 1 / 3) n += 1\nn; k",
            "`x < 1` is decided by lost digits on line 1, turn 4; exact"),
        ("if (1 / 3 * 3 == 1) { u = 1; a[9] = 1; 5 }\nu; a[9]; last; w",
            "`1 / 3 * 3 == 1` is decided by lost digits; `1 / 3 * 3 == 1` is decided by lost digits; \
             `1 / 3 * 3 == 1` is decided by lost digits; exact"),
        ("define g(x) { auto i; i = 1; if (x == 1) w = 1; return 2 }\n\
          for (i = 2; i < 5; i++) g(i / 3 * 1.5)\ni; w",
            "`x == 1` is decided by lost digits; exact; exact; exact; `x == 1` is decided by lost digits"),
        ("a[1] = 5; a[2] = 6; a[2 / 3 * 3]", "`a[2 / 3 * 3]` is decided by lost digits"),
        ("if (sqrt(2)^2 < 2) 1", "`sqrt(2)^2 < 2` is too close to call"),
        ("x = sqrt(2); y = x; if (x == y) x - y", "exact"),
        ("floor(sqrt(2)^2)", "`floor(sqrt(2)^2)` is too close to call"),
        ("tan(d2r(90))", "`tan(d2r(90))` is at a pole, and has no true value"),
        ("1 / (1 / 3 * 3 - 1)", "`1 / (1 / 3 * 3 - 1)` divides by what is truly zero"),
        ("l(0)", "`l(0)` has no true value"),
        ("f(10 / 3 * 3)", "`f(10 / 3 * 3)` is given a number that has lost digits"),
        ("t = 1; for (n = 1; t > 10^-18; n++) { s += t; t /= n }; n", "exact"),
    ]);
}

#[test]
#[rustfmt::skip]
fn shadows_go_wherever_their_numbers_go() {
    check(Dialect::Gnu, &[
        ("1 / 3; last * 3", "proved; 1: `1 / 3` lost digits"),
        ("define g(*r[], x) { r[1] = x }\nz = g(a[], 1 / 3); a[1] *= 3; a[1]", "1: `1 / 3` lost digits"),
        ("define g(x) { auto y; y = 5; return x }\ny = 1 / 3; g(y) + g(y) + y", "1: `1 / 3` lost digits"),
        ("a[0] = a[1] = a[2] = 1 / 3; sum(a[], 3); mean(a[], 3); median(a[], 3)",
            "1: `1 / 3` lost digits; proved; proved"),
        ("a[0] = 1; a[2] = 1; 3 * mean(a[], 3)", "2: `mean(a[], 3)` lost digits"),
        ("plznl(1 / 3 * 3)", "1: `1 / 3` lost digits"),
    ]);
}

#[test]
fn a_function_is_judged_by_its_definition_and_not_by_its_name() {
    let copies = |names: &[&str]| -> String {
        names.iter().map(|name| format!("{}\n", library_definition(name).unwrap())).collect()
    };
    let own_helper = "define bcnb_finish(x, z) { scale = z; return 2 }\n";
    check(
        Dialect::Gnu,
        &[
            ("define sin(x) { return x }\nsin(1)", "exact"),
            ("define e(x) { return x / 3 * 3 }\ne(1)", "1: `x / 3` lost digits"),
            (
                &(copies(&["ln", "bcnb_finish"]) + "ln(2); scale = 2; 100 * ln(2)"),
                "proved; 69.31: `ln(2)` lost digits",
            ),
            (&(copies(&["ln"]) + own_helper + "ln(2)"), "exact"),
            (
                &(copies(&["exp"]) + own_helper + "exp(-99)"),
                "not checked: `exp(-99)` has no known bounds",
            ),
            (
                &(copies(&["bcnb_tangent"]) + "bcnb_tangent(d2r(90))"),
                "`bcnb_tangent(d2r(90))` is at a pole, and has no true value",
            ),
        ],
    );
    let mut session = session(Dialect::Gnu);
    session.register("half", &[], |_, _| Ok(Value::from(1))).unwrap();
    assert_eq!(
        words(&session.prove("half()").unwrap()[0].1),
        "not checked: `half()` has no known bounds"
    );
}

#[test]
fn the_example_of_every_library_function_has_a_known_true_value() {
    for dialect in [Dialect::Gnu, Dialect::Howard] {
        for function in library(dialect) {
            for (_, verdict) in session(dialect).prove(function.example.0).unwrap() {
                let is_known =
                    matches!(verdict, Verdict::Exact | Verdict::Proved | Verdict::Off { .. });
                assert!(is_known, "{}: {verdict:?}", function.name);
            }
        }
    }
}

#[test]
fn a_proof_leaves_the_session_alone_and_gives_its_errors() {
    let mut session = session(Dialect::Gnu);
    assert!(
        matches!(session.prove("x = 1; 1 / 0"), Err(Error::Failed(error)) if error.cause == "Divide by zero")
    );
    assert_eq!(session.variable("x"), None);
    session.set_interrupt(Arc::new(AtomicBool::new(true)));
    assert!(session.prove("while (1) x = x / 3").is_err());
}

/// A session and its proof, as a notebook keeps them.
struct Cells(Session, Proof);

impl Cells {
    fn new() -> Self {
        let mut session = session(Dialect::Gnu);
        let proof = Proof::start(&session.snapshot(), 15);
        Self(session, proof)
    }

    fn run(&mut self, text: &str) -> &Proof {
        self.0.run(SourceId(0), text.as_bytes(), &mut Transcript::default());
        self.1 = self.1.then(SourceId(0), text, &[], &Arc::default()).unwrap();
        &self.1
    }

    fn skip(&mut self, text: &str) {
        self.0.run(SourceId(0), text.as_bytes(), &mut Transcript::default());
        self.1 = self.1.skip(SourceId(0), text, &self.0.snapshot(), Unchecked::Interrupted);
    }

    fn value(&mut self, text: &str) -> Number {
        self.0.evaluate(text).unwrap().as_number().unwrap().clone()
    }

    fn verdict(&mut self, text: &str) -> String {
        let number = self.value(text);
        words(&self.run(text).printed(0, &number).verdict(&number, number.scale().into()))
    }
}

#[test]
fn earlier_texts_are_run_again_when_a_later_one_needs_more_places() {
    let mut cells = Cells::new();
    cells.run("x = sqrt(.09) + sqrt(2) - sqrt(2); a[3] = x");
    cells.run("y = a[3]");
    cells.run("for (i = 0; i < 200; i++) y = 3.9 * y * (1 - y)");
    let y = cells.value("y");
    let truth = cells.1.variable("y", &y);
    assert_eq!(truth.places_for(15), Some(15));
    assert_eq!(truth.rounded(15).unwrap().to_string(), ".242460536947054");
}

#[test]
fn a_skipped_text_costs_only_what_it_could_have_written() {
    let mut cells = Cells::new();
    cells.run("x = y = a[0] = b[0] = 1 / 3; n = 1");
    cells.skip("define g() { y = y; b[1] = 1 }\nn = g() + 1");
    for lost in ["y", "n", "b[0]"] {
        assert_eq!(cells.verdict(lost), "not checked: the program took too long to check");
    }
    for kept in ["3 * x", "3 * a[0]"] {
        assert_eq!(cells.verdict(kept), "1: `1 / 3` lost digits");
    }
    cells.run("y = 2");
    assert_eq!(cells.verdict("y"), "exact");
}

#[test]
fn an_error_that_comes_of_lost_digits_asks_for_more_places() {
    let mut cells = Cells::new();
    assert!(!cells.run("1 / 0").lacks_places());
    assert!(!cells.run("1 / (1 / 3 - 1 / 3)").lacks_places());
    assert!(cells.run("ln(2^-99)").lacks_places());
    assert!(cells.run("x = 1 / 2^-99").lacks_places());
    assert_eq!(cells.verdict("x"), "`1 / 2^-99` fails only because digits were lost");
}

#[test]
#[rustfmt::skip]
fn a_fix_leads_to_the_true_value() {
    for (text, wanted) in [
        ("floor(100/3*3)", Some(("floor(round(100/3*3, 15))", "100"))),
        ("n = floor(100/3*3); n", Some(("n = floor(round(100/3*3, 15)); n", "100"))),
        ("round(100/12*.75, 1)", Some(("round(round(100/12*.75, 15), 1)", "6.3"))),
        ("y = 1/3*3; if (y == 1) 5 else 6", Some(("y = 1/3*3; if (round(y, 15) == 1) 5 else 6", "5"))),
        ("for (x = 0; x < 1; x += 1/3) n += 1; n",
            Some(("for (x = 0; round(x, 15) < 1; x += 1/3) n += 1; n", "3"))),
        ("a[2] = 7; a[2/3*3]", Some(("a[2] = 7; a[round(2/3*3, 15)]", "7"))),
        ("scale = 2; 900 * (2/3)",
            Some(("scale = 2; scale += 20; round(900 * (2/3), 2); scale -= 20", "600.00"))),
        ("scale = 2; 1/4000", Some(("scale = 2; scale += 20; round(1/4000, 5); scale -= 20", ".00025"))),
        ("scale = 2; x = 2/3; 900 * x", None),
        ("tan(d2r(90))", None),
    ] {
        let (_, verdict) = session(Dialect::Gnu).prove(text).unwrap().remove(0);
        let fix = Cells::new().run(text).fix(&verdict, &Arc::default());
        let found = fix.map(|fix| {
            let fixed = fix.apply(text).unwrap();
            let (number, verdict) = session(Dialect::Gnu).prove(&fixed).unwrap().remove(0);
            assert_eq!(verdict, Verdict::Exact, "{fixed}");
            (fixed, number.to_string())
        });
        assert_eq!(found, wanted.map(|(fixed, number)| (fixed.into(), number.into())));
    }
}

#[test]
fn a_number_that_the_proof_did_not_see_is_not_checked() {
    let truth = Cells::new().run("5").printed(0, &6.into());
    assert!(matches!(truth.verdict(&6.into(), 0), Verdict::NotChecked(_)));
}

#[test]
fn old_states_are_given_up_and_worked_out_again_on_demand() {
    let mut cells = Cells::new();
    let first =
        cells.run("x = 1 / 3; y = 10^20000 + x; for (i = 0; i < 3000; i++) a[i] = y + i").clone();
    let element = cells.value("a[7]");
    assert!(first.element("a", 7, &element).rounded(2).is_some());
    for _ in 0..3 {
        cells.run("for (i = 0; i < 3000; i++) a[i] += 1");
    }
    assert!(first.element("a", 7, &element).rounded(2).is_none());
    let again = first.then(SourceId(0), "a[7]", &[], &Arc::default()).unwrap();
    assert_eq!(again.printed(0, &element).verdict(&element, 20), Verdict::Proved);
}

#[test]
fn a_long_history_is_dropped_without_recursion() {
    let mut proof = Cells::new().1;
    for _ in 0..50_000 {
        proof = proof.then(SourceId(0), "x = 1", &[], &Arc::default()).unwrap();
    }
    assert!(proof.variable("x", &1.into()).is_exact());
}
