//! The digit check marks the digits that more places would change, and nothing else.

use crate::support::*;

/// The last cell's doubts, as `trusted|doubted better`.
fn marks(cells: &[&str]) -> Vec<String> {
    let notebook = settled(cells);
    let view = notebook.view(id(&notebook, cells.len() - 1));
    assert!(view.output.numbers().len() > 0, "{cells:?} prints no number");
    let mark = |printed: bcnb::notebook::Printed| {
        let doubt = view.doubt(printed.index)?;
        let (trusted, doubted) = printed.text.split_at(doubt.trusted);
        Some(format!("{trusted}|{doubted} {}", doubt.better))
    };
    view.output.numbers().filter_map(mark).collect()
}

#[test]
fn digits_that_more_places_change_are_marked_with_the_better_value() {
    let cases = [
        ("scale = 2; 900 * (2 / 3)", "|594.00 600.00"),
        ("scale = 2; -900 * (2 / 3)", "-|594.00 -600.00"),
        (
            "scale = 30; 4 * a(1)",
            "3.14159265358979323846264338327|6 3.141592653589793238462643383279",
        ),
        ("scale = 5; 1 / 3 * 3", "|.99999 1.00000"),
        ("scale = 4; sqrt(2) ^ 2", "|1.9999 2.0000"),
        ("scale = 2; 1 / 300 * 300", "|0 1.00"),
        ("scale = 2; 1 / 3 * 3 - 1", "|-.01 0"),
        ("scale = 2; obase = 16; 256 * (1 / 3)", "5|4.7A 55.54"),
        ("scale = 1; print \"x \", 1 / 2, \" \", 100 * (1 / 3), \"\\n\"", "3|0.0 33.3"),
    ];
    for (program, expected) in cases {
        assert_eq!(marks(&[program]), [expected], "{program}");
    }
}

#[test]
fn an_error_is_followed_through_cells_functions_arrays_and_answers() {
    assert_eq!(
        marks(&["scale = 2", "define f(x) { return x / 3 }", "a[1] = f(2)", "900 * a[1]"]),
        ["|594.00 600.00"]
    );
    let mut notebook = settled(&["scale = 2; read() / 3 * 3"]);
    notebook.answer("1");
    notebook.settle();
    assert_eq!(notebook.view(id(&notebook, 0)).doubts[0].better, "1.00");
}

#[test]
fn exact_results_true_digits_and_integer_arithmetic_have_no_mark() {
    let programs = [
        "1 / 4; 1.5 * 1.5; 2 ^ 200; sqrt(16); 0.1 + 0.2; e(0); l(1)",
        "2 / 3; -2 / 3; sqrt(2); e(1)",
        "scale = 2; 1 / 1.0000000000001; .999999999999999999999999",
        "scale = 0; 7 / 2 * 2; 7 % 4",
        "x = 22 / 7; scale = 0; x / 1",
        "scale; scale(1 / 3); length(1 / 3)",
    ];
    for program in programs {
        assert_eq!(marks(&[program]), [""; 0], "{program}");
    }
}

#[test]
fn nothing_is_said_of_what_another_path_would_give_but_later_cells_are_still_checked() {
    let branch = "scale = 2; if (1 / 3 > .33) x = 1 else x = 2";
    assert_eq!(marks(&[&format!("{branch}; x; 900 * (2 / 3)")]), [""; 0]);
    assert_eq!(marks(&[branch, "x; 900 * (2 / 3)"]), ["|594.00 600.00"]);
}

#[test]
fn dividing_by_one_is_rounding_that_was_meant() {
    let cents = "define cents(x) { scale = 2; x = (x + .005) / 1; scale = 20; return x }";
    assert_eq!(
        marks(&[cents, "1000 * cents(2 / 3); scale = 1; y = 2.55; y /= 1; 10 * y"]),
        [""; 0]
    );
}

#[test]
fn nothing_is_said_where_more_digits_do_not_settle_the_value() {
    assert_eq!(marks(&["x = .3; for (i = 0; i < 500; i++) x = 4 * x * (1 - x); x"]), [""; 0]);
}

#[test]
fn a_replay_that_would_never_end_is_given_up() {
    let notebook = settled(&["scale = 2; while (1 / 3 > .33) {}; 900 * (2 / 3)", "900 * (2 / 3)"]);
    assert_eq!([0, 1].map(|index| notebook.view(id(&notebook, index)).doubts.len()), [0, 1]);
}

#[test]
fn an_edit_far_down_is_checked_with_the_errors_of_every_cell_above() {
    let mut cells = vec!["x += 1 / 3"; 300];
    cells.insert(0, "scale = 2");
    let mut notebook = settled(&cells);
    for index in [300, 151, 31, 4] {
        enter(&mut notebook, index, "x");
        let expected = format!("{}.{}", (index - 1) / 3, ["00", "33", "66"][(index - 1) % 3]);
        assert_eq!(notebook.view(id(&notebook, index)).doubts[0].better, expected);
    }
}

#[test]
fn the_check_changes_no_result_follows_edits_and_can_be_turned_off() {
    let mut notebook = settled(&["scale = 2; x = 2 / 3", "900 * x"]);
    let doubts = |notebook: &bcnb::notebook::Notebook| notebook.view(id(notebook, 1)).doubts.len();
    assert_eq!((outputs(&notebook)[1], doubts(&notebook)), ("594.00", 1));
    assert_eq!(notebook.state_after(id(&notebook, 1)).scale(), 2);
    notebook.set_digit_check(false);
    assert_eq!(doubts(&notebook), 0);
    notebook.set_digit_check(true);
    notebook.set_text(id(&notebook, 0), "scale = 2; x = 2 / 4");
    assert_eq!(doubts(&notebook), 0);
    enter(&mut notebook, 0, "scale = 2; x = 2 / 4");
    assert_eq!(doubts(&notebook), 0);
    enter(&mut notebook, 1, "900 * (x / 3)");
    assert_eq!(doubts(&notebook), 1);
}
