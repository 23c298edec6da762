//! A snapshot looks only at what may have changed since the last, and must miss nothing.

use bcnb_engine::Transcript;
use bcnb_engine::{Dialect, OnError, Options, Session, Snapshot, SourceId};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Every way to change a variable, an array or a function, near and at a distance.
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "x = y + 1", "y += 2", "z = -x", "x = scale", "y++", "z = a[1]", "x = 10 ^ 50", "x *= 3", "y = (x < z)", "z = g(2)",
    "y = x % 7", "z = y / 3", "x -= 5", "x = z", "a[2] = x", "a[300] = y", "b[7]", "divmod(x, 3, b[])", "r(a[])", "r(b[])",
    "g(1)", "h(1)", "g()", "r()", "x = 1; 1 / 0; y = 1", "ibase = 8", "ibase = A", "scale = 3", "v0 = 1", "v69 = x", "w40[0] = 4",
    "define g(x) { y = y + 11; return h(x) }", "define g(z) { v35 += 12; return 13 }", "define g(y) { 1 + }",
    "define h(n) { z = n + 14; w3[1] = 15; return z }", "define h(n) { x = 16; return 1 / 0 }",
    "define r(*a[]) { a[1] += 17 }", "define r(b[]) { b[0] = 1; return g(18) }",
];

/// Enough names for several pages of each kind.
fn prelude() -> String {
    (0..70)
        .map(|n| format!("v{n} = {n}; w{n}[0] = {n}\ndefine f{n}() {{ return {n} }}\n"))
        .collect()
}

fn run(session: &mut Session, text: &str) -> String {
    let mut ran = Transcript::default();
    session.run(SourceId(0), text.as_bytes(), &mut ran);
    ran.text()
}

fn assert_same(one: &Snapshot, other: &Snapshot) {
    assert_eq!(one.variables(), other.variables());
    assert_eq!(one.arrays(), other.arrays());
    assert_eq!(one.functions(), other.functions());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_snapshot_after_many_holds_what_a_first_one_would(
        cells in prop::collection::vec((prop::collection::vec(select(STATEMENTS), 1..5), any::<bool>()), 1..12),
        dialect in select(&[Dialect::Gnu, Dialect::Howard][..]),
    ) {
        let mut options = Options::default();
        (options.dialect, options.on_error, options.watch) = (dialect, OnError::Continue, true);
        let (mut session, mut texts) = (Session::new(&options), vec![prelude()]);
        run(&mut session, &texts[0]);
        for (statements, is_resumed) in cells {
            texts.push(statements.join("\n"));
            let output = run(&mut session, texts.last().unwrap());
            let snapshot = session.snapshot();

            let mut unbroken = Session::new(&options);
            let outputs: Vec<String> = texts.iter().map(|text| run(&mut unbroken, text)).collect();
            prop_assert_eq!(Some(&output), outputs.last());
            assert_same(&snapshot, &unbroken.snapshot());
            if is_resumed {
                session = Session::resume(&snapshot);
            }
        }
    }
}

#[test]
fn a_snapshot_sees_what_a_call_from_outside_changed() {
    let mut session = Session::new(&Options::default());
    run(&mut session, "x = 1\ndefine g(n) { x = n }");
    session.snapshot();
    session.call("g", &[5.into()], &mut Transcript::default());
    assert_eq!(run(&mut Session::resume(&session.snapshot()), "x"), "5\n");
}

#[test]
fn a_snapshot_sees_what_a_callee_changed_after_it_was_redefined() {
    let mut session = Session::new(&Options::default());
    run(
        &mut session,
        &format!("x = 1\n{}define h() {{ }}\ndefine g() {{ return h() }}", prelude()),
    );
    session.snapshot();
    run(&mut session, "g()\ndefine h() { x = 2 }\ng()");
    assert_eq!(run(&mut Session::resume(&session.snapshot()), "x"), "2\n");
}

/// The page with `x` is copied, and those with most of the constants are not.
#[test]
fn a_function_that_ran_between_snapshots_has_its_constants_when_resumed() {
    let mut session = Session::new(&Options::default());
    let terms: Vec<String> = (1..=100).map(|n| n.to_string()).collect();
    run(&mut session, &format!("x = 1\ndefine g() {{ return {} }}\ng", terms.join("+")));
    session.snapshot();
    run(&mut session, "x = g()");
    assert_eq!(run(&mut Session::resume(&session.snapshot()), "g()"), "5050\n");
}
