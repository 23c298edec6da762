//! Seeing inside a run: its steps, the locals at an error, and the hint for a missing `auto`.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bcnb_engine::unstable::{Event, Proof, Step};
use bcnb_engine::{Options, Session, Severity, SourceId, Transcript};

use crate::support::run;

/// The first steps of a program.
fn steps(program: &str, most: usize) -> Vec<Step> {
    let mut options = Options::default();
    options.math_library = true;
    let (start, mut steps) = (Proof::start(&Session::new(&options).snapshot(), 15), Vec::new());
    let error = start.trace(SourceId(0), program, &[], &Arc::default(), &mut |step| {
        steps.push(step);
        if steps.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!(error, None);
    steps
}

/// Each step as its depth, its text and what it did.
fn told(program: &str) -> Vec<String> {
    let tell = |Step { location, depth, event }: Step| {
        let text = program[location.span].trim_end();
        match event {
            Event::Turn | Event::LoopEnd => format!("{depth} {text}: {event:?}"),
            _ => format!("{depth} {text}: {event}"),
        }
    };
    steps(program, 100).into_iter().map(tell).collect()
}

#[test]
#[rustfmt::skip]
fn every_kind_of_assignment_is_a_step() {
    assert_eq!(told("x = y = 2 + 1; x *= 2; a[x - 4] = 7; a[2] += 1; --a[y]; scale = 3; z = sqrt(4) / 1; y"), [
        "0 y = 2 + 1: y = 3", "0 x = y = 2 + 1: x = 3", "0 x *= 2: x = 6", "0 a[x - 4] = 7: a[2] = 7",
        "0 a[2] += 1: a[2] = 8", "0 --a[y]: a[3] = -1", "0 scale = 3: scale = 3", "0 z = sqrt(4) / 1: z = 2.000",
    ]);
}

#[test]
#[rustfmt::skip]
fn calls_nest_and_the_library_has_no_steps() {
    let program = "define g(n, a[]) { if (n) return g(n - 1, a[]) + floor(1.5) }\ndefine void v() { }\nk = g(1, b[]); v()";
    assert_eq!(told(program), [
        "0 g(1, b[]): g(1, a[])", "1 g(n - 1, a[]): g(0, a[])", "2 g: return 0", "1 return: return 1",
        "0 k = g(1, b[]): k = 1", "0 v(): v()", "1 v: return",
    ]);
}

#[test]
#[rustfmt::skip]
fn loops_tell_their_turns_and_their_ends() {
    assert_eq!(told("for (i = 0; i < 2; i++) while (1) break; while (0) {}"), [
        "0 i = 0: i = 0",
        "0 for (i = 0; i < 2; i++): Turn", "0 while (1): Turn", "0 while (1): LoopEnd", "0 i++: i = 1",
        "0 for (i = 0; i < 2; i++): Turn", "0 while (1): Turn", "0 while (1): LoopEnd", "0 i++: i = 2",
        "0 for (i = 0; i < 2; i++): LoopEnd",
    ]);
}

#[test]
fn an_endless_loop_gives_its_first_steps_with_the_digits_still_proved() {
    let proved = |step: Step| match step.event {
        Event::Assign { proved, .. } => Some(proved),
        _ => None,
    };
    let steps = steps("n = 1; x = 1 / 3; while (1) x = 1000000 * x - 333333", 10);
    let digits: Vec<_> = steps.into_iter().filter_map(proved).collect();
    assert_eq!(digits, [None, Some(20), Some(14), Some(8), Some(2), Some(0)]);
}

#[test]
fn an_error_lists_each_call_with_its_own_locals() {
    let program = "define g(n, *a[]) { auto h, t; h = n / 2; if (n < 29) return 1 / 0; return n * g(n - 1, a[]) }\n\
                   scale = 1; g(50, b[])";
    let error = run(program, |_| {}).diagnostics.remove(0);
    let locals = |level: usize| {
        let pairs = error.calls[level].locals.iter().map(|(name, value)| format!("{name}={value}"));
        pairs.collect::<Vec<_>>().join(" ")
    };
    assert_eq!((error.calls.len(), error.calls[0].parameters), (20, 2));
    assert_eq!(
        [0, 1, 19].map(locals),
        ["n=28 a[]= h=14.0 t=0", "n=29 a[]= h=14.5 t=0", "n=50 a[]= h=25.0 t=0"]
    );
}

#[test]
fn an_interrupt_lists_the_calls_too() {
    let (mut session, flag) = (Session::default(), Arc::new(AtomicBool::new(false)));
    session.set_interrupt(flag.clone());
    session
        .register(
            "press",
            &[],
            move |_, _| Ok(i64::from(flag.swap(true, Ordering::Relaxed)).into()),
        )
        .unwrap();
    let mut transcript = Transcript::default();
    session.run(
        SourceId(0),
        b"define g(n) { auto k; k = 5 + press(); while (1) {} }\ng(7)",
        &mut transcript,
    );
    let locals = [("n", "7"), ("k", "5")].map(|(name, value)| (name.to_owned(), value.to_owned()));
    assert_eq!(transcript.diagnostics[0].calls[0].locals, locals);
}

#[test]
fn a_call_that_overwrites_a_counter_or_a_local_gets_a_hint_that_adds_the_auto() {
    let sum = "define t(n) {\n  for (i = s = 0; i <= n; i++) s += i\n  return s\n}\n";
    let through = "define t(n) { auto s; for (i = 0; i <= n; i++) s += i; return s }\ndefine u(n) { return t(n) }\n";
    for (program, cause, output) in [
        (
            format!("{sum}for (i = 1; i < 4; i++) t(i)"),
            "t changes i, which is also the counter of a loop that calls it",
            "1\n3\n6\n",
        ),
        (
            format!("{through}i = 0; while (i < 3) {{ i += 1; u(i) }}"),
            "t changes i, which is also the counter of a loop that calls it",
            "1\n3\n6\n",
        ),
        (
            format!("{sum}define g(s) {{ return t(2) + s }}\ng(10)"),
            "t changes s, which is also a local of its caller, g",
            "13\n",
        ),
        (
            "define t() { x = 1; return x }\ndefine g(x) { return t() + x }\ng(5)".into(),
            "t changes x, which is also a local of its caller, g",
            "6\n",
        ),
    ] {
        let hints = run(&program, |options| options.watch = true).diagnostics;
        assert_eq!(
            hints.iter().map(|it| (it.severity, &*it.cause)).collect::<Vec<_>>(),
            [(Severity::Hint, cause)]
        );
        let fixed =
            run(&hints[0].fixes[0].apply(&program).unwrap(), |options| options.watch = true);
        assert_eq!((fixed.text(), fixed.diagnostics), (output.into(), vec![]));
    }
}

#[test]
fn sharing_a_variable_on_purpose_gets_no_hint() {
    for program in [
        "define void bump() { n += 1 }\ndefine g() { auto n; bump(); return n }\ng()",
        "define t(x) { r = x; return 1 }\ndefine g() { auto r; return t(2) + r }\ng()",
        "k = 0\ndefine void t() { k = k + 1; if (k > 2) done = 1 }\ndone = 0; while (!done) t()",
        "define t() { i = 1; return i }\ndefine u() { auto j; return t() }\nfor (j = 0; j < 2; j++) u()",
        "define t() { s += 1; return s }\nfor (i = 0; i < 2; i++) { s = 0; t() }",
    ] {
        assert_eq!(run(program, |options| options.watch = true).diagnostics, [], "{program}");
    }
}
