//! A notebook as a test and as a command: `assert`, `--library`, `--set` and `--cell`.

use crate::support::*;

const LOAN: &str = "# bcnb 1 mathlib typed\n\n# %%\nfor (years = 0; years < 1; years++) {}\n\
    years = read(); fee = read()\n#< 30\n#< 7\n\n# %%\n#= house price: $200\n\n# %%\nrate = 10\n\n\
    # %% [markdown]\n# Then:\n\n# %% payment\n#= (house_price + rate) * years + fee + 0k\n\n\
    # %%\nyears = 2; years\n";

fn numbers(ran: &Ran) -> Vec<f64> {
    assert_eq!((&*ran.stderr, ran.status), ("", Some(0)));
    ran.stdout.lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
fn set_replaces_the_first_assignment_or_label_and_cell_prints_one_cell() {
    let folder = Folder::new();
    folder.write("a.bc", LOAN);
    let replay = |more: &[&str]| numbers(&folder.bcnb(&[&["--replay", "a.bc"], more].concat(), ""));
    assert_eq!(replay(&[]), [200.0, 6307.0, 2.0]);
    assert_eq!(replay(&["--set", "years=15"]), [200.0, 3157.0, 2.0]);
    assert_eq!(
        replay(&["--set", "house price=$1k", "--set", "rate=50%", "--cell", "payment"]),
        [45007.0]
    );
    assert_eq!(replay(&["--cell", "5"]), [2.0]);
    let report = folder.bcnb(&["--export", "md", "--set", "years=1", "a.bc"], "").stdout;
    assert!(report.contains("years = 1;") && report.contains("$217.00"), "{report}");
    assert_eq!(folder.read("a.bc"), LOAN);
}

#[test]
fn a_wrong_name_value_or_cell_is_an_error_and_nothing_runs() {
    let folder = Folder::new();
    folder.write("a.bc", LOAN);
    for (arguments, message) in [
        (["--replay", "--set", "yaers=1"], "did you mean years?"),
        (["--replay", "--set", "rate=2 *"], "--set rate=2 *: "),
        (["--replay", "--set", "rate=$1 + €1"], "cannot add"),
        (["--replay", "--set", "rate"], "a name and a value"),
        (["--replay", "--cell", "paymnet"], "did you mean payment?"),
        (["--replay", "--cell", "6"], "no cell"),
        (["--update", "--set", "rate=1"], "--set goes with --replay or --export"),
        (["--replay", "--library", "none.bc"], "none.bc"),
    ] {
        let ran = folder.bcnb(&[&arguments[..], &["a.bc"]].concat(), "");
        assert!(
            ran.status == Some(1) && ran.stdout.is_empty() && ran.stderr.contains(message),
            "{ran:?}"
        );
    }
}

#[test]
fn a_failed_assertion_shows_both_sides_and_never_passes_a_check() {
    let folder = Folder::new();
    let text = "# bcnb 1 mathlib\n\n# %%\nx = 3\nassert(x > 2)\nassert(gcd(12, 18) * x == x + 2)\nassert(!x)\nx\n";
    let path = folder.write("a.bc", text);
    assert_eq!(folder.bcnb(&["--update", "a.bc"], "").status, Some(0));
    let saved = "#> 3\n#! error[assertion]: assertion failed: gcd(12, 18) * x == x + 2 \
        (the left side is 18, and the right is 5)\n#! error[assertion]: assertion failed: !x\n";
    assert!(folder.read("a.bc").ends_with(saved), "{}", folder.read("a.bc"));
    let checked = folder.bcnb(&["--check", "a.bc"], "");
    assert!(
        checked.status == Some(1) && checked.stdout.contains("the left side is 18"),
        "{checked:?}"
    );
    assert!(folder.bcnb(&["--replay", "a.bc"], "").stderr.contains("the left side is 18"));
    if let Some(gnu) = gnu_bc(&path, true, "") {
        assert_eq!((&*gnu.stdout, gnu.stderr.matches("assertion_failed").count()), ("3\n", 2));
    }
}

#[test]
fn a_persons_own_assert_wins() {
    let notebook = settled(&["define assert(a, b) { return a - b }", "assert(2 < 3, 5)"]);
    assert_eq!(outputs(&notebook), ["", "-4"]);
}

#[test]
fn library_runs_the_files_present_text_in_place_of_the_copies() {
    let folder = Folder::new();
    let copies = "#~ from mine.bc\ndefine twice(x) { return 2 * x }";
    folder.write(
        "a.bc",
        format!(
            "# bcnb 1 mathlib\n\n# %% [definitions]\n{copies}\n\n# %%\nassert(twice(3) == 6)\n"
        ),
    );
    let check = |library: &str| {
        folder.write("lib/mine.bc", library);
        folder.bcnb(&["--check", "--library", "lib/mine.bc", "a.bc"], "").status
    };
    assert_eq!(check("define twice(x) { return x * x }\n"), Some(1));
    assert_eq!(folder.bcnb(&["--check", "a.bc"], "").status, Some(0));
    let replayed = folder.bcnb(&["--replay", "--library", "lib/mine.bc", "a.bc"], "");
    assert!(replayed.stderr.contains("the left side is 9"), "{replayed:?}");
    assert_eq!(check("define other(x) { return x }\n"), Some(1));
    assert_eq!(check("define twice(x) { return x + }\n"), Some(2));
    assert_eq!(
        check("define twice(x) { return add(x, x) }\ndefine add(a, b) { return a + b }\n"),
        Some(0)
    );
    folder.bcnb(&["--update", "--library", "lib/mine.bc", "a.bc"], "");
    assert!(folder.read("a.bc").contains("define add(a, b)"));
    assert_eq!(folder.bcnb(&["--check", "a.bc"], "").status, Some(0));
}
