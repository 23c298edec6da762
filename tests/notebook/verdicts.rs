//! Every number has a verdict, and a notebook that chooses its scale takes the least that proves them.

use bcnb::notebook::export::{Code, Format, report};
use bcnb::notebook::{
    Cell, CellKind, NoteValues, Notebook, NumberFormat, NumberStyle, Offer, Overwrite, Printed,
    Settings, Waker,
};

use crate::support::*;

/// A cell's numbers as `sign trusted|off true_value`.
fn marks(notebook: &Notebook, index: usize) -> Vec<String> {
    let view = notebook.view(id(notebook, index));
    let mark = |printed: Printed| {
        let shown = view.shown(printed, notebook.number_style());
        let (trusted, off) = (shown.part(0..shown.trusted()), shown.trusted()..shown.range().end);
        let off = shown.true_value().map(|value| format!("|{} {value}", shown.part(off)));
        format!("{} {trusted}{}", shown.relation(), off.unwrap_or_default())
    };
    view.output.numbers().map(mark).collect()
}

fn last_marks(notebook: &Notebook) -> Vec<String> {
    marks(notebook, notebook.cells().len() - 1)
}

fn message(notebook: &Notebook, index: usize) -> &str {
    notebook.view(id(notebook, index)).diagnostics.last().map_or("", |message| &message.cause)
}

fn automatic(texts: &[&str]) -> Notebook {
    let mut document = document(texts.iter().map(|text| Cell::code(text)).collect());
    document.settings.automatic_scale = true;
    let mut notebook = Notebook::from_document(document, &flags(), Waker::none());
    notebook.settle();
    notebook
}

fn scale(notebook: &Notebook) -> u32 {
    notebook.state_before(id(notebook, 0)).scale()
}

#[test]
fn at_a_scale_that_was_set_each_of_bcs_digits_is_judged() {
    let cases = [
        ("scale = 2; 1 / 4", "= 0.25"),
        ("scale = 0; 7 / 2 * 2", "= 6"),
        ("scale = 2; 2 / 3", "≈ 0.66"),
        ("scale = 2; 900 * (2 / 3)", "≠ |594.00 600.00"),
        ("scale = 2; -900 * (2 / 3)", "≠ -|594.00 -600.00"),
        ("scale = 5; 1 / 3 * 3", "≠ |0.99999 1.00000"),
        ("scale = 2; 1 / 300 * 300", "≠ |0 1"),
        ("scale = 2; obase = 16; 256 * (1 / 3)", "≠ 5|4.7A 55.54"),
        ("scale = 2; obase = 16; 1 / 2", "= 0.80"),
        ("scale = 1; obase = 2; .1", "≈ 0.0001"),
        ("scale = 2; obase = 3; 1 / 3", "? 0.02222"),
        ("scale = 2; if (1 / 3 > .33) 1 else 2", "? 2"),
        ("scale = 1; y = 2.55; y /= 1; 10 * y", "= 25.0"),
    ];
    for (program, expected) in cases {
        assert_eq!(last_marks(&automatic(&[program])), [expected], "{program}");
    }
}

#[test]
fn only_the_digits_that_are_shown_are_judged() {
    let mut notebook = settled(&["1 / 3 * 3; 2 / 3; 10^18 * (1 / 3)"]);
    let format = NumberFormat::Places(3);
    notebook.set_settings(Settings { format, ..notebook.settings().clone() });
    notebook.settle();
    let off = "≠ 333333333333333333.33|0 333333333333333333.333";
    assert_eq!(last_marks(&notebook), ["= 1.000", "≈ 0.667", off]);
}

#[test]
fn a_loss_is_followed_through_cells_functions_arrays_and_answers_to_the_step_to_blame() {
    let notebook =
        settled(&["scale = 2", "define f(x) { return x / 3 }", "a[1] = f(2)", "900 * a[1]"]);
    assert_eq!(last_marks(&notebook), ["≠ |594.00 600.00"]);
    assert_eq!(message(&notebook, 3), "`x / 3` lost digits");
    let blamed = &notebook.view(id(&notebook, 3)).diagnostics[0].location;
    assert_eq!(blamed.source, id(&notebook, 1).into());

    let mut notebook = settled(&["scale = 2; read() / 3 * 3"]);
    notebook.answer("1");
    notebook.settle();
    assert_eq!(last_marks(&notebook), ["≠ |0.99 1.00"]);
}

#[test]
fn a_test_that_lost_digits_decide_is_named_with_its_turn_and_spoils_only_what_follows_from_it() {
    let notebook = automatic(&["n = 0; for (x = 0; x < 1; x += 1/3) n += 1", "n", "2 / 3"]);
    assert_eq!(message(&notebook, 0), "`x < 1` is decided by lost digits, on turn 4");
    assert_eq!([marks(&notebook, 1), marks(&notebook, 2)].concat(), ["? 4", "≈ 0.666666666666667"]);
    assert_eq!(scale(&notebook), 20);
}

#[test]
fn the_scale_is_the_least_at_which_fifteen_digits_are_proved() {
    let muller = "a = 4; b = 4.25; for (i = 0; i < 60; i++) { c = 108 - (815 - 1500 / a) / b; a = b; b = c }; b";
    let cases = [
        ("1 / 3 * 3", "= 1", 20),
        ("sqrt(2)", "≈ 1.4142135623731", 20),
        ("s(4 * a(1))", "≈ 0", 20),
        ("2^-70", "≈ 8.470329472543e-22", 40),
        ("1 / (10^-15 * 10^-15) / 10^28", "= 100", 40),
        ("10^30 * (1 / 3)", "≈ 333333333333333333333333333333", 40),
        (muller, "≈ 4.99999999999994", 160),
        ("floor(100 / 3 * 3)", "≠ |99 100", 20),
    ];
    for (program, expected, least) in cases {
        let notebook = automatic(&[program]);
        assert_eq!(
            (last_marks(&notebook), scale(&notebook)),
            (vec![expected.to_owned()], least),
            "{program}"
        );
    }
}

#[test]
fn the_scale_follows_edits_and_the_digits_that_are_asked_for() {
    let mut notebook =
        automatic(&["floor(100 / 3 * 3)", "x = 2^-200", "1 / 7", "scale = 3; 1 / 7"]);
    assert_eq!(
        (scale(&notebook), outputs(&notebook)[2].len(), outputs(&notebook)[3]),
        (80, 81, ".142")
    );
    enter(&mut notebook, 1, "x = 2");
    assert_eq!((scale(&notebook), outputs(&notebook)[2].len()), (20, 21));
    let format = NumberFormat::Significant(30);
    notebook.set_settings(Settings { format, ..notebook.settings().clone() });
    notebook.settle();
    assert_eq!(
        (scale(&notebook), &*marks(&notebook, 2)[0]),
        (40, "≈ 0.142857142857142857142857142857")
    );
}

#[test]
fn the_file_holds_the_scale_and_only_update_settles_it_again() {
    let folder = Folder::new();
    let path = folder.path("a.bc");
    automatic(&["2^-70"]).save_as(&path, Overwrite::Refuse).unwrap();
    let printed = ".0000000000000000000008470329472543003390";
    let file = |scale: u32, printed: &str| {
        let head = "# bcnb 1 mathlib scale=auto";
        let definitions = format!("# %% [definitions]\n#~ this notebook's own\nscale = {scale}");
        format!("{head}\n\n{definitions}\n\n# %%\n2^-70\n#> {printed}\n")
    };
    assert_eq!(folder.read("a.bc"), file(40, printed));
    assert_eq!(folder.bcnb(&["--replay", "a.bc"], "").stdout.trim(), printed);
    assert!(gnu_bc(&path, false, "").is_none_or(|bc| bc.stdout.trim() == printed));
    assert!(!open(&path).is_modified());

    for stale in
        [file(20, "0"), file(22, ".0000000000000000000008"), file(41, &format!("{printed}6"))]
    {
        folder.write("a.bc", stale);
        assert_eq!(folder.bcnb(&["--check", "a.bc"], "").status, Some(0));
        folder.bcnb(&["--update", "a.bc"], "");
        assert_eq!(folder.read("a.bc"), file(40, printed));
    }
}

#[test]
fn variables_arrays_notes_and_reports_carry_verdicts() {
    let mut notebook = settled(&["scale = 2; x = 2 / 3; y = 900 * x; a[0] = y; a[1] = 1"]);
    let note = notebook.insert(1, Cell { kind: CellKind::Note, ..Cell::code("{{x}} {{y}}") });
    notebook.settle();
    let verdicts = notebook.verdicts_after(note);
    let (style, number) = (NumberStyle::default(), |text: &str| text.parse().unwrap());
    assert_eq!(verdicts.variable("x", &number(".66"), style).relation(), '≈');
    assert_eq!(verdicts.element("a", 0, &number("594.00"), style).relation(), '≠');
    assert_eq!(verdicts.element("a", 1, &number("1"), style).relation(), '=');
    let filled =
        NoteValues::fill(notebook.note_values(note), "{{x}} {{y}}", NumberStyle::default());
    assert_eq!(filled.replace('\\', ""), "≈0.66 ≠594.00 (true value 600.00)");
    let markdown = report(&notebook, Format::Markdown, Code::Shown);
    assert!(
        markdown.contains("≠594.00") && markdown.contains("the true y is 600.00"),
        "{markdown}"
    );
}

#[test]
fn an_older_notebook_runs_as_it_did_and_is_offered_the_automatic_scale() {
    let mut notebook = settled(&["2^-70", "scale = 2; 900 * (2 / 3)"]);
    assert_eq!(outputs(&notebook), ["0", "594.00"]);
    let offers = [0, 1].map(|index| {
        notebook.look_at(id(&notebook, index));
        notebook.view(id(&notebook, index)).offer
    });
    assert_eq!(offers, [Some(Offer::AutomaticScale), None]);
}

#[test]
fn a_cell_that_cannot_be_checked_says_so_and_spoils_only_what_it_wrote() {
    let too_much = "x = 1 / 3; for (i = 0; i < 500001; i++) i";
    let notebook = settled(&["y = 2 / 3", too_much, "x", "y"]);
    assert!(message(&notebook, 1).starts_with("not checked: it takes over"));
    assert!(message(&notebook, 2).starts_with("not checked: it rests on a cell that takes over"));
    assert_eq!(
        [2, 3].map(|index| marks(&notebook, index)[0].chars().next()),
        [Some('?'), Some('≈')]
    );
}

#[test]
fn an_edit_far_down_is_checked_with_the_losses_of_every_cell_above() {
    let mut cells = vec!["x += 1 / 3"; 300];
    cells.insert(0, "scale = 2");
    let mut notebook = settled(&cells);
    for (index, value) in [(300, " 99.67"), (151, " 50.00"), (4, " 1.00")] {
        enter(&mut notebook, index, "x");
        assert!(marks(&notebook, index)[0].ends_with(value), "{:?}", marks(&notebook, index));
    }
}

#[test]
fn with_verdicts_off_nothing_is_marked_and_the_scale_is_still_chosen() {
    let mut notebook = automatic(&["1", "scale = 2; 900 * (2 / 3)"]);
    notebook.set_digit_check(false);
    enter(&mut notebook, 0, "2^-70");
    assert_eq!(
        (scale(&notebook), last_marks(&notebook), message(&notebook, 1)),
        (40, vec!["= 594.00".into()], "")
    );
    notebook.set_digit_check(true);
    notebook.settle();
    assert_eq!(last_marks(&notebook), ["≠ |594.00 600.00"]);
}

#[test]
fn from_the_shell_a_number_that_is_not_proved_has_status_3_and_a_reason() {
    let cases = [
        ("80 + 15%", "92", ""),
        ("2/3 to 25 dp", "0.6666666666666666666666667", ""),
        (
            "scale = 2; 900 * (2/3)",
            "594.00",
            "`2/3` lost digits\nbcnb: 594.00 is off: the true value is 600.00",
        ),
        ("scale = 2; obase = 3; 1/3", "0.02222", "0.02222 is not proved"),
    ];
    for (text, answer, reason) in cases {
        let ran = Folder::new().bcnb(&["-x", text], "");
        assert_eq!(
            (ran.stdout.trim(), ran.stderr.trim().trim_start_matches("bcnb: ")),
            (answer, reason)
        );
        assert_eq!(ran.status, Some(if reason.is_empty() { 0 } else { 3 }));
    }
}
