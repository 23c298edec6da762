//! `solve` and the finance functions as they are typed: their answers, verdicts and refusals.

use bcnb_engine::unstable::{Digits, Scope, translate};
use bcnb_engine::{Number, Options, Rounding, Session, SourceId, Transcript, Verdict};

/// What the last line gives, to ten places and in its kind, with `?` unless it is proved. Or the
/// cause of the first error or doubt.
fn answer(lines: &str) -> String {
    let mut options = Options::default();
    (options.math_library, options.watch) = (true, true);
    let (mut session, mut scope) =
        (Session::new(&options), Scope::new(&options).with_automatic_scale(true));
    let mut program = String::new();
    let mut last = String::new();
    for line in lines.split(" // ") {
        let translation = translate(SourceId(0), line, &scope);
        if let Some(diagnostic) = translation.diagnostics.first() {
            return diagnostic.cause.clone();
        }
        let (bc, mut transcript) = (translation.bc.unwrap(), Transcript::default());
        session.run(SourceId(0), bc.as_bytes(), &mut transcript);
        if let Some(error) = transcript.errors().next() {
            assert!(
                error.location.source == SourceId(0) && error.location.span.end <= bc.len() + 200,
                "{error:?}"
            );
            return error.cause.clone();
        }
        if let Some(((_, kind), Ok(number))) =
            translation.printed.last().map(|it| (it, transcript.text().trim().parse::<Number>()))
        {
            let shown = kind.show(&number);
            let digits = match shown.digits {
                Digits::Free(number) => {
                    number.round(10, Rounding::HalfAwayFromZero).trimmed().to_string()
                }
                Digits::Fixed(number) => number.to_string(),
                Digits::Text(text) => text,
            };
            last = format!("{}{digits}{}", shown.before, shown.after);
        }
        (program, scope) = (program + &bc + "\n", translation.after);
    }
    let verdicts = Session::new(&options).prove(&program).unwrap();
    let is_proved = matches!(verdicts.last(), Some((_, Verdict::Exact | Verdict::Proved)));
    last + if is_proved { "" } else { "?" }
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let found = cases.iter().map(|&(typed, wanted)| (typed, wanted, answer(typed)));
    let wrong: Vec<String> = (found.filter(|(_, wanted, found)| wanted != found))
        .map(|(typed, wanted, found)| format!("{typed}: {found}, not {wanted}"))
        .collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn the_root_nearest_the_start_is_found_and_proved() {
    check(&[
        ("solve x^2 = 2", "1.4142135624"),
        ("solve x² = 2 near -5", "-1.4142135624"),
        ("solve 2x + 1 = 7", "3"),
        ("solve 2t=-6", "-3"),
        ("solve 3 == 1 + Price / 4", "8"),
        ("solve (x + 1)(x - 1.01) = 0", "-1"),
        ("solve -x^2 + 9 = 0", "3"),
        ("solve x^3 - x - 1", "1.3247179572"),
        ("solve sin(x) = 0", "0"),
        ("solve sin(t) = 0 for t from 3 to 4 // 2 * t", "6.2831853072"),
        ("solve cos x = x", ".7390851332"),
        ("solve x^2 = 16 from 0 to 4", "4"),
        ("solve x^2 = 16 from -9 to -1", "-4"),
        ("solve x = 6e23", "600000000000000000000000"),
        ("solve 1000 * (1 + r)^10 = 2000 for r", ".0717734625"),
        ("solve 1.05^n = 2", "14.2066990829"),
        ("solve x^x = 27", "3"),
        ("solve e^x = 10", "2.302585093"),
        // The two roots, or the root and the pole, are within one step of the search.
        ("solve (x - 100) * (x - 100.01) = 0", "100"),
        ("solve 1 / (x - 1) = 1e6", "1.000001"),
        ("solve tan(x) = 1000", "1.5697963271"),
        ("ibase = 16 // solve x * x = 19", "5"),
    ]);
}

#[test]
fn the_search_steps_over_where_a_side_has_no_value() {
    check(&[
        ("solve 1 / x = 1/3 + 1/6", "2"),
        ("solve ln(x - 1) = -10", "1.0000453999"),
        ("solve x * ln(x) = 0", "1"),
        ("solve √(x - 5) = 2", "9"),
        ("solve x^0.5 = 3", "9"),
        ("solve x^-2 = 4", ".5"),
        ("solve asin(x) = 1", ".8414709848"),
        ("g(x) = sqrt(x) // solve g(x) = 2", "Square root of a negative number"),
        ("g(x) = sqrt(x) // solve g(x) = 2 from 0 to 9", "4"),
        ("per(r) = 1 / r // solve per(r) = 8", ".125"),
    ]);
}

#[test]
fn a_root_where_the_sides_do_not_change_order_is_not_called_proved() {
    check(&[
        ("solve (x - 3)^2 = 0", "3?"),
        ("solve (x^2 - 2)^2 = 0", "1.4142135624?"),
        ("solve sqrt(x - 5) = 0", "5?"),
    ]);
}

#[test]
fn a_pole_a_jump_or_an_underflow_is_no_root() {
    let none = "solve found no real root within 1e36 of where it started";
    for equation in [
        "x^2 + 1 = 0",
        "1 / (x - 1) = 0",
        "floor(x) = 2.5",
        "exp(x) = 0",
        "2^x = -1",
        "1 / (1 + exp(-x)) = 2",
        "(x^2 - 1) / (x - 1) = 2",
        "x^2 = -1e-30",
    ] {
        check(&[(&format!("solve {equation}"), none)]);
    }
    let outside = "solve found no real root between the two ends of that range";
    check(&[("solve x^2 = 16 from 1 to 3", outside)]);
}

#[test]
fn the_unknown_is_the_name_that_is_not_set_and_has_the_kind_of_the_start() {
    check(&[
        ("a = 4 // solve a * y = pi", ".7853981634"),
        ("a = 4; solve a * y = 2", ".5"),
        ("a = 4 // solve a * y = 2 // solve a * y = 8", "2"),
        ("x = 1 // solve 3x = 6", "2"),
        ("x = 1; y = 2 // solve x * y = 6 for y", "6"),
        (
            "x = 1; y = 2 // solve x * y = 6",
            "every name in the equation is set, so say which to solve for",
        ),
        ("solve x + y = 2", "x and y are not set, and solve finds one unknown"),
        ("solve 1 = 2", "the equation has no unknown"),
        ("solve x = 2 = 3", "this is not one equation"),
        ("solve x = 2 from 1", "this is not one equation"),
        ("solve (1 + r)^10 = 2 near 5%", "7.1773462536%"),
        ("solve side^2 = 9 m^2 near 1 m", "3 m"),
        ("solve = 3 // solve * 2", "6"),
        ("solve(x) = x + 1 // solve(2)", "3"),
    ]);
}

#[test]
fn the_finance_functions_have_a_spreadsheets_defaults() {
    let flows = "flows[0] = -1000; flows[1] = 300; flows[2] = 400; flows[3] = 500; flows_count = 4";
    check(&[
        ("pmt(4.5% / 12, 360, 250000)", "-1266.7132745647"),
        ("PMT(4.5% / 12; 360; $250,000)", "-$1266.71"),
        ("fv(5%, 10, -100)", "1257.7892535549"),
        ("fv(5%, 10, -100, 0, 1)", "1320.6787162326"),
        ("pv(5%, 10, 0, €1000)", "-€613.91"),
        ("nper(1%, -$100, $1000)", "10.5886444594"),
        ("npv(10%, 110, 121)", "200"),
        ("irr(-100, 60, 60)", "13.0662386292%"),
        (&format!("{flows} // irr(flows)"), "8.8963394693%"),
        (&format!("{flows} // irr(flows[], 3, 0.1)"), "-20%"),
        (&format!("{flows} // npv(10%, flows)"), "-19.1243767502"),
        ("two[0] = -100; two[1] = 230; two[2] = -132 // irr(two, 25%)", "20%"),
        ("solve pmt(r / 12, 360, 250000) = -1266.71 near 5%", "4.4999779556%"),
        ("pmt(5%, 10)", "pmt takes rate, nper, pv, and if you wish fv and type"),
        ("pmt(5, 10, 100)", "a rate of 5 is 5 times 100%"),
        ("pmt(1%, 360, 250,000)", "pmt(1%, 360, 250,000) has two readings"),
    ]);
}

#[test]
fn a_pasted_column_keeps_its_kind() {
    let data = "/* Pasted data */\nprice[0] = 9.99 /* $ */; tax[0] = .1 /* % */; n[0] = 1\n\
                price[1] = 2.50; tax[1] = .2; n[1] = 4\nprice_count = 2; tax_count = 2; n_count = 2";
    for (typed, wanted) in [
        ("sum(price)", "$12.49"),
        ("mean(tax)", "15%"),
        ("price[1] + tax[1]", "$3.00"),
        ("sum(n)", "5"),
    ] {
        check(&[(&format!("{data} // {typed}"), wanted)]);
    }
}
