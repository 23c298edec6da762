//! `--check` compares the kinds of a cell's errors and warnings, and not their wording.

use crate::support::*;

fn passes(code: &str, stored: &[&str]) -> bool {
    let folder = Folder::new();
    let lines: String = stored.iter().map(|line| format!("#! {line}\n")).collect();
    folder.write("a.bc", format!("# bcnb 1\n# %%\n{code}\n{lines}"));
    let ran = folder.bcnb(&["--check", "a.bc"], "");
    assert!(ran.stderr.is_empty(), "{}", ran.stderr);
    ran.status == Some(0)
}

#[test]
fn an_error_of_the_same_kind_passes_however_it_was_worded() {
    assert!(passes("1 / 0", &["error: Divide by zero"]));
    assert!(passes("1 / 0", &["error[math]: some later wording"]));
    assert!(passes("1 / 0", &["error: written by hand"]));
    assert!(passes("1 +", &["error: the `{` on line 1 is never closed"]));
    assert!(passes("x = 2 ^ .5", &["warning[math]: some later wording"]));
}

#[test]
fn an_error_that_appears_vanishes_or_changes_its_kind_fails() {
    assert!(!passes("1 / 0", &[]));
    assert!(!passes("x = 1", &["error: Divide by zero"]));
    assert!(!passes("1 / 0\n2 / 0", &["error: Divide by zero"]));
    assert!(!passes("1 / 0", &["error: expected an expression after `+`"]));
    assert!(!passes("1 +", &["error: Divide by zero"]));
    assert!(!passes("1 / 0", &["error: Function f not defined"]));
    assert!(!passes("1 / 0", &["error[syntax]: Divide by zero"]));
    assert!(!passes("1 / 0", &["warning: Divide by zero"]));
}

/// Release 0.1.0 wrote these files. They have a cell for nearly every message that it could save.
const FIXTURES: [&str; 3] = ["errors-1-gnu.bc", "errors-1-howard.bc", "errors-1-posix.bc"];

fn fixture(name: &str) -> String {
    std::fs::read_to_string(project("tests/fixtures").join(name)).unwrap()
}

#[test]
fn the_errors_that_the_first_release_saved_still_pass() {
    let folder = Folder::new();
    for name in FIXTURES {
        folder.write(name, fixture(name));
        let ran = folder.bcnb(&["--check", name], "");
        assert_eq!((&*ran.stdout, ran.status), ("", Some(0)), "{name}");
    }
}

/// A wording of unknown kind would agree with an error of any kind.
#[test]
fn every_wording_that_the_first_release_saved_has_a_known_kind() {
    for name in FIXTURES {
        for cell in parse(fixture(name)).cells {
            for line in cell.stored.diagnostics() {
                let stored = |line: &str| {
                    parse(format!("# bcnb 1\n# %%\n1\n#! {line}\n")).cells.remove(0).stored
                };
                let (severity, _) = line.split_once(':').unwrap();
                let agrees = |kind: &str| {
                    stored(line).agrees_with(&stored(&format!("{severity}[{kind}]: reworded")))
                };
                assert!(!(agrees("limit") && agrees("math")), "{line}");
            }
        }
    }
}
