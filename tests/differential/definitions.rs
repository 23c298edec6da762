//! The library's definitions in bc, run by GNU bc, against the functions that bcnb runs.

use std::collections::BTreeSet;

use bcnb_engine::{Dialect, LibraryFunction, library, library_definition};
use fastrand::Rng;

use crate::support::{clean, has_oracle, plain, run};
use crate::{GNU_BC, seeds};

/// The definition of `name`, and those of the helpers that it needs.
pub fn with_helpers(name: &'static str, texts: &mut BTreeSet<&'static str>) {
    if let Some(text) = library_definition(name)
        && texts.insert(text)
    {
        let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        words.filter(|word| word.starts_with("bcnb_")).for_each(|word| with_helpers(word, texts));
    }
}

/// A program's own meanings for every public name but `spared`, and for the usual local names.
fn rivals(spared: &str) -> String {
    let names = library(Dialect::Gnu).map(|function| function.name);
    let mut free: Vec<&str> = names
        .filter(|name| !["sqrt", "length", "scale", "random", spared].contains(name))
        .collect();
    // GNU bc crashes if the new meaning of a standard function is its 32nd function, so these go first.
    free.sort_by_key(|name| name.len());
    let functions: String =
        free.iter().map(|name| format!("define {name}() {{ return 7 }}\n")).collect();
    functions + "a = b = d = e = i = k = n = o = p = r = t = x = y = z = 7\n"
}

fn argument(random: &mut Rng, is_small: bool) -> String {
    let whole = match random.u8(..10) {
        0..=1 => random.u128(..3),
        _ if is_small => random.u128(..13),
        2..=4 => random.u128(..300),
        5..=7 => {
            (1 << random.choice([7, 8, 15, 16, 31, 32, 63, 64]).unwrap()) + random.u128(..3) - 1
        }
        _ => random.u128(..) >> random.u32(48..128),
    };
    let fraction: String = match random.u8(..10) {
        0..=4 => String::new(),
        5 => random.choice([".0", ".5", ".25"]).unwrap().to_owned(),
        _ => (0..=random.choice([1, 3, 30]).unwrap())
            .map(|place| if place == 0 { '.' } else { random.digit(10) })
            .collect(),
    };
    format!("{}{whole}{fraction}", if random.u8(..4) == 0 { "-" } else { "" })
}

/// One call under random settings, and then everything that it might have disturbed.
fn trial(random: &mut Rng, function: &LibraryFunction) -> String {
    const GROWS_FAST: [&str; 8] = ["p", "pow", "exp", "sinh", "cosh", "asin", "acos", "atanh"];
    let mut text = "ibase = A; last = 7\n".to_owned();
    let mut arguments = Vec::new();
    for (position, &parameter) in function.parameters.iter().enumerate() {
        if let Some(array) = parameter.strip_suffix("[]") {
            (0..13).for_each(|i| text += &format!("{array}[{i}] = {}; ", argument(random, true)));
            arguments.push(parameter.to_owned());
            continue;
        }
        let is_count =
            ["n", "p", "i", "k"].contains(&parameter) && !function.name.contains("prime");
        let is_base = (function.name, parameter) == ("output", "b");
        let is_small = is_count
            || is_base
            || function.group == "Finance"
            || GROWS_FAST.contains(&function.name);
        text += &format!("v{position} = {}; ", argument(random, is_small));
        arguments.push(format!("v{position}"));
    }
    text + &format!(
        "scale = {}; obase = {}; ibase = {}\n{}({})\n\
         print \" \", last, \" \", scale(last), \" \", scale, \" \", ibase, \" \", obase, \" \"\n\
         print a + b + d + e + i + k + n + o + p + r + t + x + y + z, \" \", a[0], \" \", r[0], \"\\n@\"\n",
        random.choice([0, 0, 1, 2, 5, 20, 20, 70]).unwrap(),
        random.choice([10, 10, 10, 2, 7, 16, 17, 300]).unwrap(),
        random.choice([10, 2, 16, 36]).unwrap(),
        function.name,
        arguments.join(", "),
    )
}

#[test]
fn each_definition_gives_in_gnu_bc_what_the_function_gives_here() {
    if !has_oracle("bc", GNU_BC) {
        return;
    }
    for function in library(Dialect::Gnu).filter(|it| library_definition(it.name).is_some()) {
        let mut texts = BTreeSet::new();
        with_helpers(function.name, &mut texts);
        let definitions: String = texts.iter().map(|text| format!("{text}\n")).collect();
        let trials: Vec<String> =
            seeds(60).map(|seed| trial(&mut Rng::with_seed(seed), function)).collect();
        let program = rivals(function.name) + &trials.concat();

        let theirs = run(clean("bc").arg("-l"), format!("{definitions}{program}"));
        let ours = run(&mut plain(&["-l"]), &program);
        let results = ours.stdout.split('@').zip(theirs.stdout.split('@'));
        for (trial, (ours, theirs)) in trials.iter().zip(results) {
            assert_eq!(ours, theirs, "{trial}");
        }
        assert_eq!(ours.stdout, theirs.stdout);
        let errors = theirs.stderr.matches("Runtime error").count();
        assert!(errors < trials.len(), "{} was only given what it refuses", function.name);
        let carried = run(&mut plain(&["-l"]), format!("{definitions}{program}"));
        assert_eq!(carried.stdout, theirs.stdout, "{} with its definition", function.name);
    }
}

#[test]
fn gnu_bc_gives_the_same_for_the_calculator_functions_at_the_edges_of_their_domains() {
    if !has_oracle("bc", GNU_BC) {
        return;
    }
    let mut texts = BTreeSet::new();
    library(Dialect::Gnu).for_each(|function| with_helpers(function.name, &mut texts));
    let definitions: String = texts.iter().map(|text| format!("{text}\n")).collect();
    let cases = include_str!("../../engine/tests/data/calculator.txt").lines();
    let mut program: String = cases
        .map(|line| line.split('\t').collect::<Vec<_>>())
        .map(|case| format!("scale = {}; {}\n", case[0], case[1]))
        .collect();
    program += "cbrt(10^60 - 1); cbrt(10^60); cbrt(.001); root(1, 10^6); root(2^1000, 1000)\n\
                pi(761); factor(2^64 + 1); is_prime(2^89 - 1)\n";
    let theirs = run(clean("bc").arg("-l"), format!("{definitions}{program}"));
    assert_eq!(theirs.stderr, "");
    assert_eq!(run(&mut plain(&["-l"]), program).stdout, theirs.stdout);
}
