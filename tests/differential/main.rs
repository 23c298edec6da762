//! Seeded random programs, run by bcnb and by another implementation.
//!
//! `PROGRAMS` sets how many each test runs, and `SEED` the first seed.

mod definitions;
mod generator;
mod long_numbers;
mod notation;
mod proofs;
#[path = "../support/mod.rs"]
#[allow(dead_code, reason = "each test binary uses a part of it")]
mod support;
mod units;

use std::cmp::Ordering;
use std::ops::Range;

use bcnb_engine::{
    Diagnostic, DiagnosticKind, Dialect, Extensions, Host, Options, Session, SourceId,
};
use fastrand::Rng;

use generator::{Generator, Language, damage, numeral};
use support::{Ran, clean, has_oracle, plain, run};

const GNU_BC: &str = "bc 1.07.1";

fn seeds(usual_count: u64) -> Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let first = setting("SEED").unwrap_or(0);
    first..first + setting("PROGRAMS").unwrap_or(usual_count)
}

/// Runs a program under tight limits, to learn whether it is fit to compare.
struct Screening {
    is_fit: bool,
}

impl Host for Screening {
    fn write(&mut self, _: &[u8]) -> std::io::Result<()> {
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        // Damage can make text that GNU bc refuses and bcnb gives a meaning, by design.
        const BEYOND_GNU: [&str; 3] =
            ["a leading `+`", "a string as a value", "a whole array given"];
        let is_beyond_gnu = BEYOND_GNU.iter().any(|what| diagnostic.cause.starts_with(what));
        self.is_fit &= diagnostic.kind != DiagnosticKind::Limit && !is_beyond_gnu;
    }
}

/// The first program from this seed that ends soon and keeps its numbers short, and its flags.
fn program(seed: u64, language: Language) -> (String, Vec<&'static str>) {
    let mut random = Rng::with_seed(seed);
    let mut options = Options::default();
    options.dialect = if language == Language::Howard { Dialect::Howard } else { Dialect::Gnu };
    options.extensions =
        if language == Language::Howard { Extensions::Allow } else { Extensions::Warn };
    options.on_error = bcnb_engine::OnError::Continue;
    // Howard's library may differ from the standard one in the last place.
    options.math_library = random.u8(..3) == 0 && language != Language::Howard;
    options.limits.digits = 1500;
    options.limits.steps = 5000;
    loop {
        let mut tokens = Generator::program(&mut random, language, options.math_library);
        if random.u8(..4) == 0 {
            damage(&mut tokens, &mut random);
        }
        let text = tokens.join(" ") + "\n\n";
        let mut screening = Screening { is_fit: !text.contains("return ( )") };
        Session::new(&options).run(SourceId(0), text.as_bytes(), &mut screening);
        if screening.is_fit {
            return (text, if options.math_library { vec!["-l"] } else { vec![] });
        }
    }
}

#[track_caller]
fn assert_same(ours: &Ran, theirs: &Ran, what: &str) {
    let line = ours
        .stdout
        .lines()
        .zip(theirs.stdout.lines())
        .take_while(|(ours, theirs)| ours == theirs)
        .count();
    assert!(
        (&ours.stdout, ours.status) == (&theirs.stdout, theirs.status),
        "{what}\nline {} of the output differs: ours {:?} (status {:?}), theirs {:?} (status {:?})\n{}\n{}",
        line + 1,
        ours.stdout.lines().nth(line),
        ours.status,
        theirs.stdout.lines().nth(line),
        theirs.status,
        ours.stderr,
        theirs.stderr,
    );
}

/// GNU bc can crash after an argument of the wrong type. It also refuses a huge power of 0 or 1, or
/// runs out of memory on it, where bcnb has the answer.
fn is_outside_the_promise(ours: &Ran, theirs: &Ran) -> bool {
    let refusals = |ran: &Ran| ran.stderr.matches("exponent too large").count();
    theirs.status.is_none() && theirs.stderr.contains("Parameter type mismatch")
        || theirs.stderr.contains("Out of memory")
        || refusals(theirs) > refusals(ours)
}

#[test]
fn random_programs_print_what_gnu_bc_prints() {
    if !has_oracle("bc", GNU_BC) {
        return;
    }
    let (mut lines, mut with_errors, mut left_out) = (0, 0, 0);
    let seeds = seeds(1500);
    for seed in seeds.clone() {
        let (text, flags) = program(seed, Language::Gnu);
        let theirs = run(clean("bc").args(&flags), &text);
        let ours = run(&mut plain(&flags), &text);
        if is_outside_the_promise(&ours, &theirs) {
            left_out += 1;
            continue;
        }
        assert_same(&ours, &theirs, &format!("seed {seed} {flags:?}\n{text}"));
        lines += theirs.stdout.lines().count();
        with_errors += usize::from(theirs.stderr.contains("error"));
    }
    println!(
        "{} programs, {with_errors} with errors, {left_out} left out, {lines} lines of output",
        seeds.clone().count()
    );
    assert!(lines > seeds.count(), "the programs print too little to show anything");
}

#[test]
fn rewriting_leaves_valid_random_programs_unchanged() {
    // bc warns of a written fractional exponent and of `1E3`, so those two are rewritten.
    let is_warned_of = regex::Regex::new(r"\^[-( \\\n]*\w*\.|\dE[-+]?\d|\.E[-+]?\d").unwrap();
    let needless_space = regex::Regex::new(r" ?([(),;*/%^<>\[\]]) ?").unwrap();
    let (seeds, mut compared) = (seeds(1500), 0);
    for seed in seeds.clone() {
        let spaced = Generator::program(&mut Rng::with_seed(seed), Language::Gnu, true).join(" ");
        for text in [&*needless_space.replace_all(&spaced, "$1"), &spaced] {
            let mut surroundings = bcnb_engine::Surroundings::default();
            surroundings.follows_result = true;
            let starts =
                [bcnb_engine::block_starts(text.as_bytes(), Dialect::Gnu), vec![text.len()]]
                    .concat();
            let blocks = starts.windows(2).map(|ends| &text[ends[0]..ends[1]]);
            for block in blocks.filter(|block| !is_warned_of.is_match(block)) {
                #[allow(deprecated)]
                let hints = Session::default().review(SourceId(0), block, surroundings);
                let rewrite = hints.iter().find(|hint| hint.kind == DiagnosticKind::Syntax);
                assert_eq!(rewrite, None, "seed {seed}\n{block}");
                compared += 1;
            }
        }
    }
    assert!(compared > 10 * seeds.count(), "only {compared} blocks were compared");
}

/// Lines with numbers on both sides of every size at which the arithmetic
/// changes its method.
#[test]
fn one_line_formulas_of_every_size_print_what_gnu_bc_prints() {
    if !has_oracle("bc", GNU_BC) {
        return;
    }
    for seed in seeds(200) {
        let mut random = Rng::with_seed(seed);
        let longest = random.choice([4, 22, 45, 150, 320, 600]).unwrap();
        let mut text = format!("x = 3; scale = {}\n", random.usize(..longest) * random.usize(..2));
        for _ in 0..40 {
            let [first, second, third] = [(); 3].map(|()| {
                let [whole, fraction] =
                    [random.usize(1..longest), random.usize(..longest) * random.usize(..2)]
                        .map(|length| (0..length).map(|_| random.digit(10)).collect::<String>());
                format!("{}{whole}.{fraction}", random.choice(["", "", "-"]).unwrap())
            });
            let [one, other] =
                [(); 2].map(|()| random.choice(["+", "-", "*", "/", "%", "<"]).unwrap());
            text += &match random.u8(..4) {
                0 => format!("{first} ^ {} {one} {second}\n", random.i8(-2..6)),
                1 => format!("x = ({first} {one} x) {other} {second}; x\n"),
                _ => format!("{first} {one} {second} {other} {third}\n"),
            };
        }
        let (ours, theirs) = (run(&mut plain(&[]), &text), run(&mut clean("bc"), &text));
        assert!(theirs.stdout.lines().count() >= 20, "seed {seed}: {}", theirs.stderr);
        assert_same(&ours, &theirs, &format!("seed {seed}\n{text}"));
    }
}

#[test]
fn the_math_library_has_gnu_bcs_digits_at_scales_up_to_300() {
    if !has_oracle("bc", GNU_BC) {
        return;
    }
    for seed in seeds(301) {
        let mut random = Rng::with_seed(seed);
        let mut text = format!("scale = {}\n", seed % 301);
        for call in ["s(", "c(", "a(", "l(", "e(", "j(0, ", "j(1.5, ", "j(-3, ", "j(12, "] {
            let whole = random.u32(..30) % random.choice([1, 2, 8, 30]).unwrap();
            let fraction: String = (0..*random.choice(&[0, 1, 3, 20, 130]).unwrap())
                .map(|_| random.digit(10))
                .collect();
            text += &format!(
                "{call}{}{whole}.{fraction})\n",
                if random.u8(..4) == 0 { "-" } else { "" }
            );
        }
        text += &format!(
            "a(1); a(.2); x = 1 / {}; s(x); e(x); l(x); l({})\n",
            random.u32(1..999),
            numeral(&mut random)
        );
        assert_same(&run(&mut plain(&["-l"]), &text), &run(clean("bc").arg("-l"), &text), &text);
    }
}

#[test]
fn read_takes_from_any_data_what_gnu_bc_takes() {
    if !has_oracle("bc", GNU_BC) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("read.bc");
    for seed in seeds(150) {
        let mut random = Rng::with_seed(seed);
        let base = random.choice(["A", "A", "2", "8", "G", "Z"]).unwrap();
        std::fs::write(
            &file,
            format!(
                "ibase = {base}\nfor (i = 0; i < 9; i++) {{ x = read(); x; scale(x) }}\nhalt\n"
            ),
        )
        .unwrap();
        let piece = |_| match random.u8(..3) {
            0 => numeral(&mut random),
            _ => random
                .choice([
                    " ", " ", "\n", "\r\n", "\t", "-", "+", ".", ",", "ff", "\\\n", "\\7", "\\\\,",
                    "*",
                ])
                .unwrap()
                .to_owned(),
        };
        // GNU bc never returns from a read at the end of its input.
        let data = (0..24).map(piece).collect::<String>() + &" 1\n".repeat(20);
        let theirs = run(clean("bc").arg(&file), &data);
        assert_same(
            &run(plain(&[]).arg(&file), &data),
            &theirs,
            &format!("ibase = {base}, data {data:?}"),
        );
    }
}

#[test]
fn programs_compiled_to_dc_print_what_plain_mode_prints() {
    if !has_oracle("dc", "GNU bc") {
        return;
    }
    for seed in seeds(400) {
        let (text, mut flags) = program(seed, Language::ForDc);
        flags.extend(["-L", "--dialect", ["gnu", "gnu", "sco"][seed as usize % 3]]);
        let by_plain = run(&mut plain(&flags), &text);
        if by_plain.stderr.contains("as in GNU bc, this clears") {
            continue;
        }
        let compiled = run(plain(&flags).arg("--emit-dc"), &text);
        if compiled.stderr.contains("dc cannot express") {
            assert!(compiled.stderr.contains("by reference"), "seed {seed}: {}", compiled.stderr);
            continue;
        }
        let by_dc = run(clean("dc").env("DC_LINE_LENGTH", "0"), &compiled.stdout);
        assert_same(&by_dc, &by_plain, &format!("seed {seed} {flags:?}\n{text}"));
    }
}

#[test]
#[ignore = "needs Gavin Howard's bc 7, which Debian does not have: set HOWARD_BC to its path"]
fn random_programs_print_what_howards_bc_prints() {
    let howard = std::env::var("HOWARD_BC").expect("HOWARD_BC is not set");
    let mut refused_by_both = 0;
    let seeds = seeds(2000);
    for seed in seeds.clone() {
        let (text, flags) = program(seed, Language::Howard);
        let ours = run(plain(&flags).args(["--dialect", "howard"]), &text);
        let theirs = run(clean(&howard).args(&flags), &text);
        // He checks a subscript before he works out the value to assign.
        if theirs.stderr.contains("negative number") && !ours.stderr.contains("Square root") {
            continue;
        }
        let what = format!("seed {seed} {flags:?}\n{text}");
        let our_line = line_of_refusal(&ours, r"\(standard_in\) (\d+): syntax error");
        let his_line = line_of_refusal(&theirs, r"Parse error.*\s+<stdin>:(\d+)");
        // His parser refuses a few things that his manual allows, and lets a few slips pass. Up to
        // the first refusal the output is the same.
        match our_line.cmp(&his_line) {
            Ordering::Less => assert!(theirs.stdout.starts_with(&ours.stdout), "{what}"),
            // He may have run part of the block that he refuses before he reads its `limits`.
            Ordering::Greater if text.contains("limits") => {}
            Ordering::Greater => assert!(ours.stdout.starts_with(&theirs.stdout), "{what}"),
            Ordering::Equal => assert_same(&ours, &theirs, &what),
        }
        refused_by_both += usize::from(our_line == his_line && his_line != usize::MAX);
    }
    println!("{} programs, {refused_by_both} refused at the same line", seeds.clone().count());
    assert!(refused_by_both >= seeds.count() / 50, "too few programs were damaged");
}

/// The line number that `pattern` finds in the errors, or one beyond any line.
fn line_of_refusal(ran: &Ran, pattern: &str) -> usize {
    let found = regex::Regex::new(pattern).unwrap().captures(&ran.stderr);
    found.map_or(usize::MAX, |found| found[1].parse().unwrap())
}
