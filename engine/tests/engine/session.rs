//! The public interface, as an embedder uses it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bcnb_engine::*;

/// Raises a flag at the first output.
#[derive(Default)]
struct Interrupter {
    transcript: Transcript,
    interrupt: Arc<AtomicBool>,
}

impl Host for Interrupter {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<()> {
        self.interrupt.store(true, Ordering::Relaxed);
        self.transcript.write(bytes)
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.transcript.report(diagnostic);
    }
}

fn run(session: &mut Session, text: &str) -> Transcript {
    let mut transcript = Transcript::default();
    session.run(SourceId(text.len() as u64), text.as_bytes(), &mut transcript);
    transcript
}

fn session_with(change: impl FnOnce(&mut Options)) -> Session {
    let mut options = Options::default();
    change(&mut options);
    Session::new(&options)
}

#[test]
fn a_snapshot_is_untouched_by_what_either_side_does_next() {
    const SHOW: &str = "x; a[0]; a[300]; g(); scale; length(big)";
    let mut session = session_with(|_| {});
    run(
        &mut session,
        "x = 1; a[0] = 2; a[300] = 3; scale = 5; big = 10^50\ndefine g() { return 44 }",
    );
    let snapshot = session.snapshot();
    run(&mut session, "x = 0; a[300] = 0; scale = 0; big *= 10\ndefine g() { return 55 }");
    let mut fork = Session::resume(&snapshot);
    run(&mut fork, "a[0] = 9");

    assert_eq!(run(&mut session, SHOW).text(), "0\n2\n0\n55\n0\n52\n");
    assert_eq!(run(&mut fork, SHOW).text(), "1\n9\n3\n44\n5\n51\n");
    assert_eq!(run(&mut Session::resume(&snapshot), SHOW).text(), "1\n2\n3\n44\n5\n51\n");
}

#[test]
fn a_snapshot_lists_what_was_set_in_the_order_of_first_mention() {
    let mut session = session_with(|_| {});
    run(
        &mut session,
        "zeta = unset + 1; b = \"hi\"; v[2] = 7; empty[0]\ndefine void g(n, *w[]) { auto local; local = 1 }\ng(1, v[])",
    );
    let snapshot = session.snapshot();
    assert_eq!(
        snapshot.variables(),
        [("zeta", Value::Number(1.into())), ("b", Value::Text(b"hi"[..].into()))]
    );
    let [("v", array)] = snapshot.arrays()[..] else { panic!("{:?}", snapshot.arrays()) };
    assert_eq!(
        (array.len(), array.get(2), array.get(9999)),
        (3, Value::Number(7.into()), Value::Number(0.into()))
    );
    let [function] = &snapshot.functions()[..] else { panic!() };
    assert_eq!(
        (function.parameters.join(", "), function.is_void, function.location.line),
        ("n, *w[]".into(), true, 2)
    );
}

#[test]
fn an_error_in_a_function_points_into_its_text_and_lists_the_calls() {
    const LIBRARY: &str =
        "1\ndefine inner(x) {\n  return 5 / x\n}\ndefine outer() { return inner(0) }";
    const CALLER: &str = "\n\n2 + outer()";
    let mut session = session_with(|_| {});
    run(&mut session, LIBRARY);
    let [error] = &run(&mut session, CALLER).diagnostics[..] else { panic!() };
    let quote = |location: &Location| {
        let text = if location.source.0 == CALLER.len() as u64 { CALLER } else { LIBRARY };
        (&text[location.span.clone()], location.line)
    };
    assert_eq!((error.kind, quote(&error.location)), (DiagnosticKind::Math, ("5 / x", 3)));
    let calls: Vec<_> =
        error.calls.iter().map(|call| (call.function.as_str(), quote(&call.location))).collect();
    assert_eq!(calls, [("inner", ("inner(0)", 5)), ("outer", ("outer()", 3))]);
}

#[test]
fn an_interrupt_stops_loops_calls_and_series_and_restores_the_globals() {
    for endless in
        ["while (1) {}", "x = h(200)", "scale = 1000000; e(1)", "for (;;) y = 2^1000 % 7"]
    {
        let mut session = session_with(|options| options.math_library = true);
        let mut host = Interrupter::default();
        session.set_interrupt(Arc::clone(&host.interrupt));
        let text = format!(
            "define h(n) {{ if (n) return h(n-1) + h(n-1) }}\ndefine g(x) {{ \"go\"; {endless} }}\nx = 3; g(8)\n\"after\""
        );
        assert!(
            matches!(session.run(SourceId(0), text.as_bytes(), &mut host), Outcome::Interrupted),
            "{endless}"
        );
        assert_eq!(host.transcript.text(), "go");
        assert_eq!(session.snapshot().variables(), [("x", Value::Number(3.into()))]);
    }
}

#[test]
fn each_limit_is_an_error_after_which_the_session_works() {
    for (text, cause) in [
        ("while (1) {}", "steps"),
        ("10^1000", "digits"),
        ("define g() { return g() }\ng()", "too deep"),
        ("while (1) a[i += 256] = 1", "memory"),
        ("define g(v[]) { v[1] = 1; return g(v[]) }\na[255] = 1; g(a[])", "memory"),
    ] {
        let mut session = session_with(|options| {
            let limits = &mut options.limits;
            (limits.steps, limits.digits, limits.call_depth, limits.memory) =
                (100_000, 500, 1000, 1 << 20);
        });
        let [error] = &run(&mut session, text).diagnostics[..] else { panic!("{text}") };
        assert!(
            error.kind == DiagnosticKind::Limit && error.cause.contains(cause),
            "{text}: {error:?}"
        );
        assert_eq!(run(&mut session, "6 * 7").text(), "42\n");
    }
}

#[test]
#[allow(deprecated)]
fn guard_digits_apply_above_scale_zero_and_the_path_shows_a_different_branch() {
    let outcome = |guard_digits, text| {
        let mut session = session_with(|options| options.watch = true);
        session.refine(guard_digits);
        (run(&mut session, text).text(), session.snapshot().path())
    };
    let straight = "7 / 2; scale = 2; scale; for (i = 0; i < 2; i++) 2 / 3";
    assert_eq!(outcome(3, straight), ("3\n2\n.66666\n.66666\n".into(), outcome(0, straight).1));
    let branching = "scale = 2; if (2 / 3 > .66) x = 1";
    assert_ne!(outcome(3, branching).1, outcome(0, branching).1);
}

#[test]
fn a_function_can_be_called_with_numbers() {
    let mut session = session_with(|options| options.math_library = true);
    run(&mut session, "define g(x, y) { return x / y }\ndefine void quiet() {}");
    let mut transcript = Transcript::default();
    let mut call = |name, arguments: &[i64]| {
        let arguments: Vec<Number> = arguments.iter().map(|&argument| argument.into()).collect();
        session.call(name, &arguments, &mut transcript).map(|number| number.to_string())
    };
    assert_eq!(call("g", &[1, 4]).unwrap(), ".25000000000000000000");
    assert_eq!(call("gcd", &[12, 18]).unwrap(), "6");
    assert_eq!([call("g", &[1, 0]), call("quiet", &[]), call("missing", &[])], [None, None, None]);
    assert_eq!(transcript.diagnostics.len(), 2);
}

#[test]
fn text_is_complete_unless_another_line_could_finish_it() {
    for text in
        ["", "1", "1 +", "(1", "if (x) 1", "define g() { }", "{ 1 + }", "quit", "1 # note \\"]
    {
        assert!(is_complete(text.as_bytes(), Dialect::Gnu), "{text}");
    }
    for text in [
        "{",
        "if (x)",
        "if (x) 1 else",
        "define g()",
        "define g() {\nquit",
        "\"a",
        "/* a",
        "1 + \\",
        "12\\\n",
    ] {
        assert!(!is_complete(text.as_bytes(), Dialect::Gnu), "{text}");
    }
    assert_eq!(
        unfinished(SourceId(0), b"1\nwhile (1) {\n{ }", Dialect::Gnu).unwrap().location.span,
        12..13
    );
}

#[test]
fn blocks_start_only_where_nothing_is_open() {
    assert_eq!(block_starts(b"1\n\n{\n\n}\n\"\n\"\nquit\n2", Dialect::Gnu), [0, 2, 3, 8, 12, 17]);
}
