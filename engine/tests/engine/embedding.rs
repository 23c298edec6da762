//! Using a session from Rust: expressions, variables, calls and native functions.

use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};

use bcnb_engine::*;

fn with_library(program: &str) -> Session {
    let mut options = Options::default();
    options.math_library = true;
    let (mut session, mut transcript) = (Session::new(&options), Transcript::default());
    session.run(SourceId(1), program.as_bytes(), &mut transcript);
    assert_eq!(transcript.diagnostics, []);
    session
}

fn shown(session: &mut Session, expression: &str) -> String {
    session.evaluate(expression).map_or_else(|error| error.to_string(), |value| value.to_string())
}

/// Fails every write with an error of this kind.
struct Broken(io::ErrorKind, Vec<Diagnostic>);

impl Host for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Err(self.0.into())
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.1.push(diagnostic.clone());
    }
}

#[test]
fn an_expression_gives_its_value_or_its_error_and_the_session_goes_on() {
    let mut session = with_library("define stop() { halt }\ndefine void quiet() {}");
    for (expression, expected) in [
        ("x = 2^70", "1180591620717411303424"),
        ("1 / 0", "Divide by zero"),
        (
            "x % 7 +",
            "expected an expression after `+`; an operand is missing, as when a shell variable is empty",
        ),
        ("1; 2", "expected the end of the line before `;`"),
        ("stop()", "the program halted"),
        ("quiet()", "void expression: `quiet` gives no value to use"),
        ("\"text\"\n", "text"),
        ("length(x)", "22"),
    ] {
        assert_eq!(shown(&mut session, expression), expected);
    }
    for unfinished in ["", "\n", "quit", "(1", "\"open", "/* open"] {
        let Err(Error::Failed(error)) = session.evaluate(unfinished) else {
            panic!("{unfinished}")
        };
        assert_eq!(error.kind, DiagnosticKind::Syntax, "{unfinished}");
    }
    assert_eq!(session.snapshot().last(), 0.into());
}

#[test]
fn what_is_set_from_rust_is_seen_by_programs_and_by_the_next_snapshot() {
    let mut session = with_library("rate = 1; prices[5] = 1");
    let before = session.snapshot();
    session.set_scale(2);
    session.set_variable("rate", "1.5".parse::<Number>().unwrap()).unwrap();
    session.set_array("prices", [10, 20]).unwrap();
    let mut resumed = Session::resume(&session.snapshot());
    assert_eq!(shown(&mut resumed, "total = rate * (prices[1] + prices[5]) / 7"), "4.28");
    assert_eq!(resumed.variable("total").unwrap().to_string(), "4.28");
    assert!(resumed.array("prices").unwrap().iter().eq([10.into(), 20.into()]));
    assert_eq!(
        (resumed.scale(), session.variable("total"), resumed.array("rate")),
        (2, None, None)
    );
    assert_eq!(shown(&mut Session::resume(&before), "rate + prices[5]"), "2");
    for name in ["", "scale", "Rate", "a b", " a", "a[]"] {
        assert!(matches!(session.set_variable(name, 1), Err(Error::InvalidName(_))), "{name}");
    }
}

#[test]
fn a_function_takes_numbers_strings_and_arrays() {
    let mut session =
        with_library("define tell(label, *v[], n) { print label; v[0] += n; return v[0] + v[1] }");
    let mut transcript = Transcript::default();
    let arguments = ["sum: ".into(), Argument::array([3, 4]), 10.into()];
    assert_eq!(session.invoke("tell", &arguments, &mut transcript).unwrap(), Some(17.into()));
    assert_eq!(session.invoke("hex", &[255.into()], &mut transcript).unwrap(), None);
    assert_eq!(session.call("binary", &[5.into()], &mut transcript), None);
    assert_eq!((transcript.text().as_str(), transcript.diagnostics.len()), ("sum: FF\n101\n", 0));
    assert!(session.snapshot().arrays().is_empty());
    let error = session.invoke("tell", &[], &mut transcript).unwrap_err();
    assert!(error.to_string().contains("takes 3, and was given 0"), "{error}");
}

#[test]
fn a_call_does_not_lose_the_hosts_error() {
    let (mut session, mut host) = (with_library(""), Broken(io::ErrorKind::BrokenPipe, Vec::new()));
    let error = session.invoke("hex", &[1.into()], &mut host);
    assert!(matches!(error, Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe));
    session.call("hex", &[1.into()], &mut host);
    assert_eq!(host.1[0].cause, "input or output failed: broken pipe");
}

#[test]
fn an_interrupted_write_is_reported_at_its_expression() {
    let mut host = Broken(io::ErrorKind::Interrupted, Vec::new());
    let outcome = Session::default().run(SourceId(0), b"    1 + 1", &mut host);
    assert!(matches!(outcome, Outcome::Interrupted));
    assert_eq!(
        (host.1[0].kind, host.1[0].location.span.clone()),
        (DiagnosticKind::Interrupted, 4..9)
    );
}

#[test]
fn a_registered_function_is_called_like_any_other_until_it_is_redefined() {
    let mut session = with_library("define twice(x) { return 2 * inverse(x) }");
    let inverse = |values: &[Value], scale| {
        let number = values[0].as_number().ok_or("inverse needs a number")?;
        Ok(Number::from(1).checked_div(number, scale).map_err(|error| error.to_string())?.into())
    };
    session.register("inverse", &["x"], inverse).unwrap();
    session.set_scale(3);
    let mut resumed = Session::resume(&session.snapshot());
    assert_eq!(shown(&mut resumed, "twice(3)"), ".666");
    assert_eq!(shown(&mut resumed, "inverse(\"a\")"), "inverse needs a number");
    assert!(shown(&mut resumed, "inverse(1, 2)").contains("inverse(x) takes 1"));
    assert!(shown(&mut resumed, "inverse(a[])").contains("type mismatch"));
    resumed.run(SourceId(2), b"define inverse(x) { return -x }", &mut Transcript::default());
    assert_eq!([shown(&mut resumed, "twice(3)"), shown(&mut session, "twice(4)")], ["-6", ".500"]);
}

#[test]
fn a_line_with_a_syntax_error_mentions_no_names() {
    let mut session = Session::default();
    session.run(SourceId(0), b"b + a +\na = 1; b = 2", &mut Transcript::default());
    assert!(session.snapshot().variables().iter().map(|(name, _)| *name).eq(["a", "b"]));
}

#[test]
fn looking_ahead_does_not_warn_twice() {
    let (mut options, mut transcript) = (Options::default(), Transcript::default());
    options.extensions = Extensions::Warn;
    Session::new(&options).run(SourceId(0), b"f(y # note\n", &mut transcript);
    let is_about_comment = |diagnostic: &&Diagnostic| diagnostic.cause.contains("`#` comment");
    assert_eq!(transcript.diagnostics.iter().filter(is_about_comment).count(), 1);
}

// These are part of the public interface too.
const _: fn() = || {
    fn is_portable<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    is_portable::<(Session, Snapshot, Number, Value)>();
};

#[test]
fn a_name_that_only_an_unrun_block_mentions_is_unset() {
    let mut session = Session::default();
    session.run(SourceId(0), b"1; x = 1; v[0] = 1; quit", &mut Transcript::default());
    assert_eq!(session.variable("x"), None);
}
