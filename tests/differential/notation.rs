//! The translator leaves bc alone, and what it writes is bc that GNU bc runs to the same digits.

use std::collections::BTreeSet;

use bcnb_engine::unstable::{Scope, translate};
use bcnb_engine::{Dialect, Options, SourceId, blocks};

use crate::definitions::with_helpers;
use crate::generator::Language;
use crate::support::{clean, has_oracle, plain, run};
use crate::{GNU_BC, program, seeds};

const CASES: [&str; 4] = [
    include_str!("../../engine/tests/data/notation/forms.txt"),
    include_str!("../../engine/tests/data/notation/kinds.txt"),
    include_str!("../../engine/tests/data/notation/totals.txt"),
    include_str!("../../engine/tests/data/notation/units.txt"),
];

fn start() -> Scope {
    let mut options = Options::default();
    options.math_library = true;
    Scope::new(&options)
}

#[test]
fn gnu_bc_prints_the_same_from_each_translation() {
    if !has_oracle("bc", GNU_BC) {
        return;
    }
    let cases = CASES.into_iter().flat_map(str::lines).filter_map(|line| line.split_once("  =>  "));
    let mut compared = 0;
    for (typed, _) in cases.filter(|(_, expected)| !expected.starts_with("refused:")) {
        let mut scope = start().with_automatic_scale(true);
        let cells = typed.split(" ⏎ ").map(|cell| {
            let translation = translate(SourceId(0), &cell.replace('↵', "\n"), &scope);
            scope = translation.after;
            translation.bc.map(|bc| bc + "\n")
        });
        let Some(bc) = cells.collect::<Option<String>>().filter(|_| !typed.contains('¶')) else {
            continue;
        };
        let (bc, mut definitions): (&'static str, _) = (bc.leak(), BTreeSet::new());
        let words = bc.split(|it: char| !it.is_alphanumeric() && it != '_');
        words.for_each(|word| with_helpers(word, &mut definitions));
        let whole = definitions.into_iter().chain([bc]).collect::<Vec<&str>>().join("\n");
        let (ours, theirs) = (run(&mut plain(&["-l"]), bc), run(clean("bc").arg("-l"), whole));
        // GNU bc has no `$` and cannot count an array's elements, as the notebook then says.
        if !bc.contains("length(v[])") && !bc.contains('$') {
            assert_eq!(ours.stdout, theirs.stdout, "{typed}");
            compared += 1;
        }
    }
    assert!(compared > 400, "only {compared} cases were compared");
}

#[test]
fn a_random_program_is_its_own_translation() {
    let is_valid = |text: &String| {
        blocks(text.as_bytes(), Dialect::Gnu).iter().all(|block| block.error.is_none())
    };
    // `9.F` is a numeral of bc's that no one means as one.
    let is_quantity = |word: &str| {
        word.starts_with(|it: char| !it.is_alphabetic()) && word.contains(char::is_uppercase)
    };
    let has_no_unit = |text: &String| !text.split(' ').any(is_quantity);
    for text in
        seeds(1000).map(|seed| program(seed, Language::Gnu).0).filter(is_valid).filter(has_no_unit)
    {
        // The programs use these names, which would otherwise be constants.
        let scope = start().after_bc("e = 0");
        let translation = translate(SourceId(0), &text, &scope);
        assert_eq!(translation.bc.as_deref(), Some(&*text), "{:?}", translation.diagnostics);
    }
}
