//! Each of bc's traps gets a hint under its cell when it springs, and only then.

use bcnb::notebook::{Notebook, Overwrite, Waker};
use bcnb_engine::Severity;

use crate::support::*;

/// The advice under a program's cells, with the math library off.
fn advice(program: &str) -> Vec<String> {
    let mut notebook = Notebook::from_document(parse(program), &flags(), Waker::none());
    notebook.settle();
    let diagnostics = notebook.cells().iter().flat_map(|cell| notebook.view(cell.id).diagnostics);
    let advice = diagnostics
        .inspect(|diagnostic| assert_ne!(diagnostic.severity, Severity::Error, "{program}"));
    advice
        .map(|advice| format!("{}; {}", advice.cause, advice.hint.as_deref().unwrap_or_default()))
        .collect()
}

#[test]
fn each_trap_is_hinted_at_when_it_springs_and_not_when_it_does_not() {
    // What springs it, a word of the advice, and near misses.
    let traps: [(&str, &str, &[&str]); 10] = [
        ("7 / 2", "scale", &["8 / 2", "scale = 0\n\n7 / 2"]),
        ("scale = 2\n\n7 % 3", "mod(", &["7 % 3", "scale = 2; 6 % 3"]),
        ("ibase = 16\n\nobase = 10", "obase", &["obase = 10; ibase = 16", "ibase = 16; obase = A"]),
        ("ibase = 16\n\nff", "FF", &["ibase = 16; FF", "ff = 1; ibase = 16; ff"]),
        ("total + 1", "total", &["total = 0\n\ntotal + 1", "if (0) total"]),
        ("ibase = 2\n\n12", "ibase", &["ibase = 2; 11", "ibase = 2; ibase = A"]),
        ("-3 ^ 2", "-(", &["-3 ^ 3", "(-3) ^ 2", "-(3 ^ 2)"]),
        ("a = 1 < 2", "(", &["a = (1 < 2)"]),
        ("x = 1; if (x = 2) 3", "==", &["x = 1; if (x == 2) 3"]),
        ("2 ^ 1.5", "p(", &["2 ^ 2"]),
    ];
    for (sprung, word, near_misses) in traps {
        let found = advice(sprung);
        assert!(matches!(&found[..], [only] if only.contains(word)), "{sprung}: {found:?}");
        for program in near_misses {
            assert_eq!(advice(program), [""; 0], "{program}");
        }
    }
}

#[test]
fn a_trap_in_a_loop_is_hinted_at_once() {
    assert_eq!(advice("for (i = 1; i < 50; i += 2) x = i / 2").len(), 1);
}

#[test]
fn hints_are_neither_saved_nor_replayed() {
    let folder = Folder::new();
    let mut notebook = settled(&["-3 ^ 2"]);
    assert_eq!(notebook.view(id(&notebook, 0)).diagnostics.len(), 1);
    notebook.save_as(&folder.path("a.bc"), Overwrite::Refuse).unwrap();
    assert!(folder.read("a.bc").ends_with("-3 ^ 2\n#> 9\n"));
    assert_eq!(folder.bcnb(&["--replay", "a.bc"], "").stderr, "");
}
