//! What must hold for any input at all. The property tests and the fuzz targets both check this.
//!
//! The first byte of an input chooses the options, and the rest is the program.

use std::io;

use bcnb_engine::unstable::analysis::{Analysis, classes};
use bcnb_engine::{
    Diagnostic, DiagnosticKind, Dialect, Extensions, Host, OnError, Options, Reading, Session,
    Severity, SourceId, Surroundings, block_starts, emit_dc, is_complete, unfinished,
};

const SOURCE: SourceId = SourceId(7);
const OUTPUT_LIMIT: usize = 1 << 16;

fn options(choice: u8) -> Options {
    let mut options = Options::default();
    options.dialect = match choice & 7 {
        0..=2 => Dialect::Gnu,
        3 | 4 => Dialect::Howard,
        5 => Dialect::Posix,
        6 => Dialect::Sbase,
        _ => Dialect::Sco,
    };
    options.math_library = choice & 8 != 0;
    options.exact = choice & 16 != 0;
    options.global_stacks = choice & 32 != 0;
    options.leading_zero = choice & 64 != 0;
    options.extensions = if choice & 128 == 0 { Extensions::Allow } else { Extensions::Warn };
    options.on_error = OnError::Continue;
    options.seed = Some(1.into());
    options.limits.steps = 3_000;
    options.limits.digits = 1_000;
    options.limits.call_depth = 500;
    options.limits.memory = 16 << 20;
    options
}

#[derive(Default)]
struct Recorder<'a> {
    program: &'a [u8],
    output: Vec<u8>,
    diagnostics: Vec<Diagnostic>,
    lines_read: usize,
}

impl Recorder<'_> {
    fn met_a_limit(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.kind == DiagnosticKind::Limit)
    }

    fn results(&self) -> (String, Vec<&str>) {
        let errors =
            self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        (self.output.escape_ascii().to_string(), errors.map(|error| &*error.cause).collect())
    }
}

impl Host for Recorder<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        if self.output.len() > OUTPUT_LIMIT {
            Err(io::ErrorKind::BrokenPipe.into())
        } else {
            Ok(())
        }
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.diagnostics.push(diagnostic.clone());
    }

    fn read_line(&mut self, reading: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        const DATA: [&[u8]; 4] = [b"12.5\n", b"-3 FF\n", b"x + (\n", b"1e3"];
        if reading == Reading::Data {
            line.extend_from_slice(DATA.get(self.lines_read).copied().unwrap_or_default());
            self.lines_read += 1;
        } else if let Some(next) = self.program.split_inclusive(|&byte| byte == b'\n').next() {
            line.extend_from_slice(next);
            self.program = &self.program[next.len()..];
        }
        Ok(())
    }
}

/// The screen slices a cell's text by these spans.
fn assert_within(diagnostic: &Diagnostic, text: &[u8]) {
    let calls = diagnostic.calls.iter().map(|call| &call.location);
    for location in calls.chain([&diagnostic.location]).filter(|location| location.source == SOURCE)
    {
        assert!(text.get(location.span.clone()).is_some() && location.line >= 1, "{diagnostic:?}");
        if let Ok(text) = str::from_utf8(text) {
            assert!(text.get(location.span.clone()).is_some(), "{diagnostic:?} splits a character");
        }
    }
    if let Ok(text) = str::from_utf8(text) {
        let mut own = diagnostic.fixes.iter().filter(|fix| fix.source == SOURCE);
        assert!(own.all(|fix| fix.apply(text).is_some()), "{diagnostic:?}");
    }
    assert!(!diagnostic.cause.is_empty() && !diagnostic.cause.contains('\n'), "{diagnostic:?}");
}

/// Every span is in order and in the text, whatever the text.
fn check_analysis(text: &str, dialect: Dialect) {
    let are_sound = |spans: Vec<std::ops::Range<usize>>| {
        spans.is_sorted_by(|one, next| one.end <= next.start)
            && spans.into_iter().all(|span| text.get(span).is_some_and(|it| !it.is_empty()))
    };
    for analysis in [Analysis::of_bc(text, dialect), Analysis::of_typed(text, dialect)] {
        assert!(are_sound(analysis.mentions().map(|it| it.span.clone()).collect()), "{text:?}");
        assert!(are_sound(analysis.statements().map(|it| it.span.clone()).collect()), "{text:?}");
    }
    let tokens = classes(text, text.floor_char_boundary(text.len() / 4)..text.len(), dialect);
    assert!(are_sound(tokens.into_iter().map(|(span, _)| span).collect()), "{text:?}");
}

/// The lexer, the parser and the compiler to dc: nothing is run.
pub fn check_syntax(input: &[u8]) {
    let Some((&choice, text)) = input.split_first() else { return };
    let options = options(choice);
    let dialect = options.dialect;

    let (mut end, unicode) = (0, str::from_utf8(text));
    #[allow(deprecated)]
    for token in bcnb_engine::tokens(text, dialect) {
        assert!(
            end <= token.span.start && !token.span.is_empty() && token.span.end <= text.len(),
            "{token:?}"
        );
        end = token.span.end;
        assert!(unicode.is_err() || unicode.is_ok_and(|text| text.get(token.span).is_some()));
    }

    if let Ok(text) = unicode {
        check_analysis(text, dialect);
    }

    let starts = block_starts(text, dialect);
    assert!(starts.is_sorted_by(|earlier, later| earlier < later));
    assert!(starts.iter().all(|&start| start == 0 || text[start - 1] == b'\n'));

    let error = unfinished(SOURCE, text, dialect);
    if error.is_some() && !text.ends_with(b"\n") {
        // What is open stays open at the end of its line.
        assert!(!is_complete(&[text, b"\n"].concat(), dialect));
    }
    error.inspect(|error| assert_within(error, text));

    if let Ok(text) = unicode {
        let mut surroundings = Surroundings::default();
        surroundings.follows_result = true;
        #[allow(deprecated)]
        for hint in Session::new(&options).review(SOURCE, text, surroundings) {
            assert_within(&hint, text.as_bytes());
            assert!(hint.fixes.iter().all(|fix| fix.apply(text).is_some()), "{hint:?}");
        }
    }

    emit_dc(&options, SOURCE, &mut Recorder { program: text, ..Recorder::default() });
}

fn run<'a>(session: &mut Session, text: &[u8]) -> Recorder<'a> {
    let mut recorder = Recorder::default();
    session.run(SOURCE, text, &mut recorder);
    recorder.diagnostics.iter().for_each(|diagnostic| assert_within(diagnostic, text));
    recorder
}

/// The machine, under small limits. Neither watching, tracing, proving, a snapshot, nor getting the program a
/// line at a time may change what it does.
pub fn check_run(input: &[u8]) {
    let Some((&choice, text)) = input.split_first() else { return };
    let mut options = options(choice);
    let plain = run(&mut Session::new(&options), text);

    let mut piped = Recorder { program: text, ..Recorder::default() };
    Session::new(&options).run_input(SOURCE, &mut piped);

    options.trace = true;
    let traced = run(&mut Session::new(&options), text);

    (options.watch, options.trace) = (true, false);
    let mut session = Session::new(&options);
    let _ = str::from_utf8(text).map(|text| session.prove(text));
    let watched = run(&mut session, text);
    let snapshot = session.snapshot();
    let again = run(&mut session, text);
    let resumed = run(&mut Session::resume(&snapshot), text);

    // Where a limit falls depends on the exact work done.
    for (one, other) in [(&plain, &watched), (&plain, &traced), (&again, &resumed)] {
        if !one.met_a_limit() && !other.met_a_limit() {
            assert_eq!(one.results(), other.results());
        }
    }
    if !plain.met_a_limit() && !piped.met_a_limit() {
        assert_eq!(plain.results().0, piped.results().0);
    }

    let mut refined = Session::resume(&snapshot);
    #[allow(deprecated)]
    refined.refine(10);
    run(&mut refined, text);
    for function in snapshot.functions() {
        assert!(text.get(function.location.span).is_some());
        refined.call(&function.name, &[2.into()], &mut Recorder::default());
    }
}
