//! The verdicts on random programs, against true values that another calculator works out.

mod generator;

use std::collections::BTreeMap;
use std::sync::Arc;

use bcnb_engine::unstable::{Proof, Truth};
use bcnb_engine::{Number, Options, Rounding, Session, SourceId, Transcript, Verdict};

use crate::support::{clean, has_oracle, run};
use crate::{GNU_BC, seeds};
use generator::{DEFINITIONS, Generator, Line, Oracle, Program, power_of_ten};

const ORACLE_PLACES: u32 = 300;

fn number(text: &str) -> Number {
    text.parse().unwrap_or_else(|_| panic!("`{text}` is not a number"))
}

/// So many halves of a unit in this place.
fn halves(count: u32, places: u32) -> Number {
    number(&power_of_ten("5", -(places as i32)))
        .checked_mul(&i64::from(count).into(), places + 1)
        .unwrap()
}

fn is_within(one: &Number, other: &Number, distance: &Number) -> bool {
    one.checked_sub(other).unwrap().abs().compare(distance).is_le()
}

#[derive(Clone, Debug, PartialEq)]
enum Answer {
    Value(Number),
    Undefined,
    Unsure,
}

/// The answers for each program, and whether the oracle ran them all without a complaint.
fn ask(oracle: Oracle, programs: &[Program], places: u32) -> (Vec<Vec<Answer>>, bool) {
    let lines = programs.iter().flat_map(|program| &program.lines).map(|line| &*line.text.1);
    let ran = match oracle {
        Oracle::Bc => {
            let program = lines.collect::<Vec<_>>().join("\n");
            let text = format!("scale = {places}\n{}\n{program}\n", include_str!("oracle.bc"));
            run(clean("bc").arg("-l").env("BC_LINE_LENGTH", "0"), &text)
        }
        Oracle::Gp => {
            let (prelude, program) =
                (include_str!("oracle.gp"), lines.collect::<Vec<_>>().join(";\n"));
            let text = format!("default(realprecision, {places});\n{prelude}\n{program};\n");
            run(clean("gp").args(["-q", "-f"]), &text)
        }
    };
    let answer = |line: &str| match line.split_once(' ') {
        Some(("0", value)) => Answer::Value(number(value).round(185, Rounding::HalfEven)),
        Some(("1", _)) => Answer::Undefined,
        _ => Answer::Unsure,
    };
    let outputs = ran.stdout.split("program\n").skip(1);
    (outputs.map(|it| it.lines().map(answer).collect()).collect(), ran.stderr.is_empty())
}

/// Whether all that a verdict claims is so.
fn holds(verdict: &Verdict, shown: &Number, value: &Number) -> bool {
    let gives = |way| value.round(shown.scale(), way).compare(shown).is_eq();
    let is_right = match shown.is_zero() {
        true => value.is_zero(),
        false => gives(Rounding::TowardZero) || gives(Rounding::HalfAwayFromZero),
    };
    match verdict {
        Verdict::Exact => is_within(shown, value, &halves(1, 180)),
        Verdict::Proved => is_right,
        Verdict::Off { value: claimed, .. } => {
            !is_right && is_within(claimed, value, &halves(1, claimed.scale().min(180)))
        }
        _ => true,
    }
}

fn session(scale: u32) -> Session {
    let mut options = Options::default();
    (options.math_library, options.scale) = (true, Some(scale));
    (options.limits.digits, options.limits.steps) = (3000, 100_000);
    Session::new(&options)
}

/// Runs a text, and gives the number that it printed, if any. `None` if it had an error.
fn printed(session: &mut Session, text: &str) -> Option<Option<Number>> {
    let mut transcript = Transcript::default();
    session.run(SourceId(0), text.as_bytes(), &mut transcript);
    let last = || session.evaluate("last").unwrap().as_number().unwrap().clone();
    transcript.errors().next().is_none().then(|| (!transcript.output.is_empty()).then(last))
}

/// Proves each line after the one before, up to the first error.
fn truths(scale: u32, lines: &[Line]) -> Vec<(&Line, Number, Truth)> {
    let (mut session, stop, mut truths) = (session(scale), Arc::default(), Vec::new());
    printed(&mut session, DEFINITIONS).unwrap();
    let mut proof = Proof::start(&session.snapshot(), 15);
    for line in lines {
        let Some(shown) = printed(&mut session, &line.text.0) else { break };
        let Ok(next) = proof.then(SourceId(0), &line.text.0, &[], &stop) else { break };
        proof = next;
        truths.extend(shown.map(|shown| (line, shown.clone(), proof.printed(0, &shown))));
    }
    truths
}

/// The kind of a number's verdict, and whether the oracle's answer bears it out.
fn judge(line: &Line, shown: &Number, truth: &Truth, answer: &Answer) -> (&'static str, bool) {
    let verdict = truth.verdict(shown, shown.scale().into());
    let kind = match verdict {
        Verdict::Exact => "exact",
        Verdict::Proved => "proved",
        Verdict::Off { .. } => "off",
        Verdict::DependsOnCut(_) => "depends on a cut",
        _ => "not checked",
    };
    let is_close = |value| truth.rounded(45).is_none_or(|it| is_within(&it, value, &halves(1, 45)));
    match answer {
        Answer::Value(value) => (kind, holds(&verdict, shown, value) && is_close(value)),
        Answer::Undefined if line.is_formula => ("no true value", truth.rounded(0).is_none()),
        _ => ("the oracle is unsure", true),
    }
}

fn compare_with(oracle: Oracle, usual_count: u64) {
    let (mut counts, mut faults) = (BTreeMap::<&str, u64>::new(), Vec::new());
    for seeds in seeds(usual_count).collect::<Vec<_>>().chunks(200) {
        let programs: Vec<Program> =
            seeds.iter().map(|&it| Generator::new(it, oracle).program()).collect();
        let (answers, _) = ask(oracle, &programs, ORACLE_PLACES);
        assert_eq!(answers.len(), programs.len());
        for ((seed, program), answers) in seeds.iter().zip(&programs).zip(answers) {
            let truths = truths(program.scale, &program.lines);
            for (index, ((line, shown, truth), answer)) in truths.iter().zip(answers).enumerate() {
                let (mut kind, is_sound) = judge(line, shown, truth, &answer);
                if !is_sound {
                    // The oracle loses digits too, so it must say the same with more places.
                    let (again, is_clean) =
                        ask(oracle, std::slice::from_ref(program), 2 * ORACLE_PLACES);
                    if is_clean && again[0][index] == answer {
                        let lines: Vec<&str> = program.lines.iter().map(|it| &*it.text.0).collect();
                        let verdict = truth.verdict(shown, shown.scale().into());
                        let claim = format!("{} is {shown}: {verdict:?}", line.text.0);
                        let scale = program.scale;
                        faults.push(format!(
                            "seed {seed}, scale {scale}: {lines:#?}\n{claim}\n{answer:?}"
                        ));
                    } else {
                        kind = "the oracle changed its answer";
                    }
                }
                *counts.entry(kind).or_default() += 1;
                if !is_sound || !matches!(answer, Answer::Value(_)) {
                    break;
                }
            }
        }
    }
    println!("{counts:?}");
    assert!(faults.is_empty(), "{} false verdicts\n\n{}", faults.len(), faults.join("\n\n"));
    for kind in ["exact", "proved", "off", "depends on a cut", "no true value"] {
        assert!(counts.contains_key(kind), "no number was {kind}: {counts:?}");
    }
}

#[test]
fn no_verdict_is_false_by_gnu_bc_at_hundreds_of_places() {
    if has_oracle("bc", GNU_BC) {
        compare_with(Oracle::Bc, 200);
    }
}

#[test]
#[ignore = "needs PARI/GP, which is quick enough for a long run"]
fn no_verdict_is_false_by_pari() {
    compare_with(Oracle::Gp, 2000);
}

#[test]
fn a_false_verdict_would_be_noticed() {
    let [shown, near, far] = ["0.66", "0.666", "0.67"].map(number);
    assert!(holds(&Verdict::Proved, &shown, &near));
    assert!(!holds(&Verdict::Proved, &shown, &far));
    assert!(!holds(&Verdict::Exact, &shown, &near));
    assert!(!holds(&Verdict::Off { value: far.clone(), step: None }, &shown, &near));
    assert!(!holds(&Verdict::Off { value: number("0.69"), step: None }, &shown, &far));
}

/// Whether a formula is proved to 15 digits at one of the scales that a notebook chooses from.
/// `None` if it has no value, or none from 10^-100 to 10^100.
fn is_proved_at_some_scale(formula: &str) -> Option<bool> {
    let mut is_undecided = false;
    for scale in [20, 40, 80, 160, 320, 640, 1000] {
        let mut session = session(scale);
        let proof = Proof::start(&session.snapshot(), 15)
            .then(SourceId(0), formula, &[], &Arc::default())
            .ok()?;
        let Some(Some(number)) = printed(&mut session, formula) else {
            // An error that comes of lost digits leaves a doubt.
            is_undecided = proof.lacks_places() || !proof.doubts().is_empty();
            is_undecided.then_some(())?;
            continue;
        };
        let truth = proof.printed(0, &number);
        let Some(places) = truth.places_for(15) else {
            let has_no_value = proof.doubts().iter().any(|it| it.reason() == "has no true value");
            is_undecided = (!has_no_value).then_some(true)?;
            continue;
        };
        (-85..=114).contains(&places).then_some(())?;
        let shown = number.round(places.max(0) as u32, Rounding::HalfAwayFromZero);
        if matches!(truth.verdict(&shown, places.max(0)), Verdict::Exact | Verdict::Proved) {
            return Some(true);
        }
        is_undecided = false;
    }
    println!("not proved{}: {formula}", if is_undecided { ", and of unknown size" } else { "" });
    Some(false)
}

#[test]
fn nearly_every_formula_is_proved_to_fifteen_digits() {
    let formulas =
        seeds(1000).map(|seed| Generator::new(seed, Oracle::Bc).formula(1 + (seed % 4) as u8));
    let results: Vec<bool> = formulas.filter_map(|it| is_proved_at_some_scale(&it)).collect();
    let proved = results.iter().filter(|&&is_proved| is_proved).count();
    println!("{proved} of {} formulas were proved", results.len());
    assert!(proved > 0 && proved * 100 >= results.len() * 99);
}
