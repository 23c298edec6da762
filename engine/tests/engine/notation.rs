//! Typed text becomes the bc that was meant. The cases are the lines of `data/notation/*.txt`:
//!
//! ```text
//! vat = 19% ⏎ 200 + vat  =>  238  ::  200 * (1 + vat)
//! ```
//!
//! `⏎` parts the cells, `¶` is a note, and `↵` is a line break in a cell. After `=>` comes the last
//! result, to 12 digits; or `refused:` and a part of the error; or `offers:` and what each fix leads
//! to. After `::` comes the bc of the last cell, if the case is about that.

use bcnb_engine::unstable::*;
use bcnb_engine::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn start() -> (Session, Scope) {
    let mut options = Options::default();
    (options.math_library, options.scale, options.line_length) = (true, Some(80), Some(0));
    let scope =
        Scope::new(&options).with_automatic_scale(true).with_today(|| Date::new(2024, 2, 28));
    (Session::new(&options), scope)
}

fn shown(kind: &Kind, number: &Number) -> String {
    let Dressed { before, digits, after, .. } = kind.show(number);
    let digits = match digits {
        Digits::Text(text) => text,
        Digits::Fixed(number) => number.to_string(),
        Digits::Free(number) if number.scale() == 0 => number.to_string(),
        Digits::Free(number) => {
            let rounded: f64 =
                format!("{:.11e}", number.to_string().parse::<f64>().unwrap()).parse().unwrap();
            if rounded != 0.0 && rounded.abs() < 1e-6 {
                format!("{rounded:e}")
            } else {
                rounded.to_string()
            }
        }
    };
    let zero = if digits.starts_with('.') { "0" } else { "" };
    format!("{before}{zero}{digits}{after}")
}

/// What the last of the cells gives, as the cases write it, and its bc.
fn outcome(cells: &[String], follows_fixes: bool) -> (String, String) {
    let ((mut session, mut scope), mut last) = (start(), Default::default());
    for (index, cell) in cells.iter().enumerate() {
        if cell == "¶" {
            scope = scope.after_note();
            continue;
        }
        let translation = translate(SourceId(1), cell, &scope);
        match translation.diagnostics.first() {
            Some(first) if follows_fixes && index + 1 == cells.len() && !first.fixes.is_empty() => {
                let follow = |fix: &Fix| {
                    outcome(&[&cells[..index], &[fix.apply(cell).unwrap()]].concat(), false).0
                };
                let offers: Vec<String> = first.fixes.iter().map(follow).collect();
                return (format!("offers: {}", offers.join(" | ")), first.to_string());
            }
            Some(first) => return (format!("refused: {first}"), String::new()),
            None => {}
        }
        let (bc, mut transcript) = (translation.bc.unwrap(), Transcript::default());
        session.run(SourceId(1), bc.as_bytes(), &mut transcript);
        if let Some(error) = transcript.errors().next() {
            return (format!("refused: {error}"), bc);
        }
        let (printed, line) = (translation.printed.last(), transcript.text());
        let line = line.lines().last().unwrap_or_default();
        let result = match (printed, session.snapshot().last()) {
            (Some((_, kind)), Value::Number(number))
                if !line.is_empty() && (!kind.is_plain() || number.to_string() == line) =>
            {
                shown(kind, &number)
            }
            _ => line.to_owned(),
        };
        (last, scope) = ((result, bc), translation.after);
    }
    last
}

fn check(file: &str) {
    let cases = std::fs::read_to_string(format!(
        "{}/tests/data/notation/{file}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    let mut faults = Vec::new();
    for case in cases.lines().filter(|line| !line.is_empty() && !line.starts_with("# ")) {
        let (typed, expected) = case.split_once("  =>  ").expect(case);
        let (expected, expected_bc) = expected.split_once("  ::  ").unwrap_or((expected, ""));
        let cells: Vec<String> = typed.split(" ⏎ ").map(|cell| cell.replace('↵', "\n")).collect();
        let (found, bc) = outcome(&cells, true);
        let is_right = match expected.strip_prefix("refused: ") {
            Some(part) => found.starts_with("refused: ") && found.contains(part),
            None => {
                found == expected
                    && (expected_bc.is_empty() || bc.replace('\n', "↵") == expected_bc)
            }
        };
        faults.extend((!is_right).then(|| format!("{case}\n    gives  {found}  ::  {bc}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_form_becomes_the_bc_with_the_value_meant() {
    check("forms.txt");
}

#[test]
fn kinds_follow_values_through_variables_branches_and_functions() {
    check("kinds.txt");
}

#[test]
fn a_total_adds_the_amounts_above_it_as_they_were() {
    check("totals.txt");
}

#[test]
fn quantities_times_and_dates_keep_their_dimensions() {
    check("units.txt");
}

#[test]
fn a_place_in_the_bc_is_found_in_the_typed_text() {
    let typed = "√4 + 5! / (x - 0xff)";
    let translation = translate(SourceId(1), typed, &start().1);
    let bc = translation.bc.as_deref().unwrap();
    let span = |part: &str| bc.find(part).map(|at| at..at + part.len()).expect(bc);
    assert_eq!(&typed[translation.typed_span(span("factorial(5)"))], "5!");
    assert_eq!(&typed[translation.typed_span(span("x - 255"))], "x - 0xff");
    assert_eq!(translation.exact_typed_span(span("x")).map(|span| &typed[span]), Some("x"));
    assert_eq!(translation.exact_typed_span(span("x - 255")), None);
}

#[test]
fn a_total_does_not_leave_out_an_amount_that_was_refused() {
    let after = |scope: &Scope, text| translate(SourceId(1), text, scope).after;
    let scope = after(&after(&start().1, "rent 900"), "food 1,250");
    let total = translate(SourceId(1), "total", &scope);
    assert!(total.diagnostics[0].cause.starts_with("a total cannot add food 1,250"));
}

#[test]
fn an_inch_mark_opens_no_string() {
    assert_eq!(analysis::unclosed("6'2\" to cm", Dialect::Gnu), None);
    assert!(analysis::is_complete_as_typed("6'2\" to cm", Dialect::Gnu));
}

#[test]
fn today_is_replaced_by_its_date() {
    let dated = translate(SourceId(1), "tomorrow - today + 1 day", &start().1).dated;
    assert_eq!(dated.as_deref(), Some("2024-02-29 - 2024-02-28 + 1 day"));
}

#[test]
fn a_comma_is_asked_about_until_it_is_answered() {
    let bc = |comma| translate(SourceId(1), "1,250", &start().1.with_comma(comma));
    assert!(bc(None).asks_comma);
    assert_eq!(bc(Some(Comma::Thousands)).bc.unwrap(), "1250");
    assert_eq!(bc(Some(Comma::Decimal)).bc.unwrap(), "1.250");
}

#[test]
fn text_that_runs_as_it_is_has_no_kinds_but_has_amounts() {
    let scope = translate(SourceId(1), "v = 5%", &start().1).after.after_bc("v = v; 3 * 4; 1 << 2");
    assert!(scope.kind_of("v").is_plain());
    assert_eq!(translate_expression(SourceId(1), "total", &scope).bc.unwrap(), "3 * 4 + (1 << 2)");
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "1", "2", "0", "0,5", "1,250", "0xf", "1e3", "2E-1", "x", "X", "Rate", "pi", "e", "ans", "data", "(", "(", ")", ")", " ", " ", ",", ";", "\n", "+", " - ", "-",
    "*", "/", "^", "**", "%", "% of ", "!", "²", "√", "°", "~", "&", "|", " xor ", " mod ", "<<", "$", "€", " KiB", " to hex", "=", "max(", "mean(", "round(",
    "ln ", " deg", " million", "% off ", " to MiB", "x2", " plus ", "log(", "g(x) = ", "if (x) ", "/**/", "\u{A0}", "“é”", ".5", "\\\n", ":", "total", " km", "/h",
    " in", "'", "\"", "½", "₂", "é", "\u{202d}", "（", "＝", "۱", " and ", "not ", "⌊", "⌋", "2026-01-31", " months", "9:15", " to ", " dp", "°C", "k", "+=", "median(", "[", "]",
    "vat", "reg", "d", "while (0) ", "{", "}", "#", "--", "sqrt(", " per ",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_is_refused_or_becomes_bc_and_every_span_fits(parts in prop::collection::vec(select(FRAGMENTS), 1..8)) {
        static SCOPE: std::sync::LazyLock<Scope> = std::sync::LazyLock::new(|| {
            translate(SourceId(0), "x = 3; vat = 19%; reg = 0xf; d = 5 km; data[0] = 1; 40", &start().1).after
        });
        let text = parts.concat();
        let translation = translate(SourceId(1), &text, &SCOPE);
        for diagnostic in &translation.diagnostics {
            prop_assert!(text.get(diagnostic.location.span.clone()).is_some());
            prop_assert!(diagnostic.fixes.iter().all(|fix| fix.apply(&text).is_some()));
        }
        match &translation.bc {
            Some(bc) => prop_assert!(text.get(translation.typed_span(0..bc.len())).is_some()),
            None => prop_assert_eq!(translation.diagnostics[0].severity, Severity::Error),
        }
    }
}
