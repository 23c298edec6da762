//! Running cells: what follows an edit, and each state that a cell can be in.

use std::sync::mpsc;
use std::time::Duration;

use bcnb::notebook::Status::*;
use bcnb::notebook::{Cell, CellId, CellKind, Notebook, Piece, Settings, Waker};
use bcnb_engine::{DiagnosticKind, Dialect};

use crate::support::*;

const ENDLESS: &str = "while (1) {}";

fn variable_names(notebook: &Notebook, index: usize) -> Vec<&str> {
    notebook
        .state_after(id(notebook, index))
        .variables()
        .into_iter()
        .map(|(name, _)| name)
        .collect()
}

fn preview(notebook: &mut Notebook, index: usize, text: &str) -> Option<String> {
    let cell = id(notebook, index);
    notebook.set_text(cell, text);
    notebook.preview(cell);
    notebook.settle();
    notebook.view(cell).preview.map(|line| line.text().to_owned())
}

/// The live result of `text`. A busy machine may use up its time, so it is asked for until it comes.
fn shown_preview(notebook: &mut Notebook, index: usize, text: &str) -> String {
    let mut shown = None;
    wait_until(|| {
        preview(notebook, index, "0");
        shown = preview(notebook, index, text);
        shown.is_some()
    });
    shown.unwrap()
}

#[test]
fn typing_marks_the_cells_below_and_running_brings_them_up_to_date() {
    let mut notebook = settled(&["1", "x = 2", "x * 10"]);
    notebook.set_text(id(&notebook, 1), "x = 3");
    notebook.settle();
    assert_eq!(
        (statuses(&notebook), outputs(&notebook)),
        (vec![Done, Edited, Stale], vec!["1", "", "20"])
    );
    notebook.run(id(&notebook, 1));
    notebook.settle();
    assert_eq!((statuses(&notebook), outputs(&notebook)), (vec![Done; 3], vec!["1", "", "30"]));
}

#[test]
fn taking_an_edit_back_makes_the_results_current_again() {
    let mut notebook = settled(&["x = 2", "x"]);
    notebook.set_text(id(&notebook, 0), "x = 23");
    assert!(notebook.is_modified());
    notebook.set_text(id(&notebook, 0), "x = 2");
    assert_eq!(statuses(&notebook), [Done, Done]);
    assert!(!notebook.is_modified());
}

#[test]
fn a_deleted_cell_leaves_nothing_behind_and_a_moved_one_acts_in_its_new_place() {
    let mut notebook = settled(&["x = 2", "y = 5", "x + y"]);
    let removed = notebook.remove(id(&notebook, 1)).unwrap();
    notebook.settle();
    assert_eq!((outputs(&notebook), variable_names(&notebook, 1)), (vec!["", "2"], vec!["x"]));
    let restored = notebook.insert(9, removed);
    notebook.move_to(restored, 0);
    notebook.settle();
    assert_eq!(outputs(&notebook), ["", "", "7"]);
    notebook.set_kind(restored, CellKind::Note);
    notebook.settle();
    assert_eq!(outputs(&notebook), ["", "", "2"]);
}

#[test]
fn a_note_or_an_empty_cell_disturbs_nothing() {
    let mut notebook = settled(&["x = 2", "x"]);
    notebook.insert(2, Cell::code(""));
    assert!(!notebook.is_modified());
    notebook.insert(0, Cell::note("1 / 0"));
    assert_eq!(statuses(&notebook), [Inert, Done, Done, Inert]);
}

#[test]
fn running_a_cell_again_does_not_apply_it_twice() {
    let mut notebook = settled(&["x = 1", "++x", "x"]);
    notebook.run(id(&notebook, 1));
    let history = notebook.settle();
    assert_eq!(outputs(&notebook), ["", "2", "2"]);
    assert_eq!(history.iter().map(|entry| entry.cell).collect::<Vec<_>>(), [2]);
}

#[test]
fn an_error_stays_in_its_cell_in_every_dialect() {
    for &dialect in Dialect::ALL {
        let mut notebook = settled(&["x = 1", "x / 0", "x + 1"]);
        notebook.set_settings(Settings { dialect, ..notebook.settings().clone() });
        notebook.settle();
        assert_eq!(
            (statuses(&notebook), outputs(&notebook)[2]),
            (vec![Done, Failed, Done], "2"),
            "{dialect}"
        );
    }
}

#[test]
fn an_error_in_a_function_points_into_the_cell_that_defined_it() {
    let notebook = settled(&["define f(x) { return 1 / x }", "f(0)"]);
    let error = &notebook.view(id(&notebook, 1)).diagnostics[0];
    assert_eq!(CellId::from(error.location.source), id(&notebook, 0));
    assert_eq!(CellId::from(error.calls[0].location.source), id(&notebook, 1));
}

#[test]
fn an_unfinished_cell_is_an_error_of_that_cell_alone() {
    for unfinished in ["x = 5\nif (x) {", "x = 5\n\"text", "x = 5\n/* note"] {
        let notebook = settled(&["x = 1", unfinished, "x"]);
        assert_eq!(
            (statuses(&notebook), outputs(&notebook)),
            (vec![Done, Failed, Done], vec!["", "", "1"])
        );
    }
}

#[test]
fn the_library_can_be_turned_on_when_a_program_calls_for_it() {
    let mut notebook = Notebook::from_document(parse("e(1)\n"), &flags(), Waker::none());
    notebook.settle();
    assert_eq!(notebook.view(id(&notebook, 0)).diagnostics[0].kind, DiagnosticKind::MissingLibrary);
    notebook.set_settings(Settings { math_library: true, ..notebook.settings().clone() });
    notebook.settle();
    assert_eq!(outputs(&notebook), ["2.71828182845904523536"]);
}

#[test]
fn quit_and_halt_end_the_run_until_they_are_edited_away() {
    for ending in ["1\nquit\n2", "1; halt; 2"] {
        let mut notebook = settled(&[ending, "3"]);
        assert_eq!(
            (statuses(&notebook), outputs(&notebook)),
            (vec![Halted, Unreached], vec!["1", ""])
        );
        enter(&mut notebook, 0, "if (0) halt");
        assert_eq!((statuses(&notebook), outputs(&notebook)), (vec![Done, Done], vec!["", "3"]));
    }
}

#[test]
fn an_interrupted_cell_keeps_its_output_but_not_its_effects() {
    let mut notebook = started(&["x = 1", &format!("x = 2; 7; {ENDLESS}"), "x"]);
    poll_until(&mut notebook, |notebook| outputs(notebook)[1] == "7");
    assert!(matches!(statuses(&notebook)[..], [Done, Running { .. }, Queued]));
    assert!(notebook.interrupt());
    assert_eq!(statuses(&notebook), [Done, Interrupted, Stale]);
    notebook.run(id(&notebook, 2));
    notebook.settle();
    assert_eq!(
        (statuses(&notebook), outputs(&notebook)),
        (vec![Done, Interrupted, Done], vec!["", "7", "1"])
    );
    assert!(!notebook.interrupt());
}

#[test]
fn interrupting_does_not_wait_for_a_giant_multiplication() {
    let mut notebook = started(&["x = 1", "7; x = 7 ^ 20000000; while (1) y = x * x"]);
    poll_until(&mut notebook, |notebook| outputs(notebook)[1] == "7");
    notebook.interrupt();
    assert_eq!(statuses(&notebook), [Done, Interrupted]);
    enter(&mut notebook, 1, "x + 1");
    assert_eq!(outputs(&notebook), ["", "2"]);
}

#[test]
fn an_edit_above_abandons_the_running_cell_and_typing_below_does_not() {
    let mut notebook = started(&["x = 1", "7; while (x) {}", "x"]);
    poll_until(&mut notebook, |notebook| outputs(notebook)[1] == "7");
    let running = statuses(&notebook)[1];
    notebook.set_text(id(&notebook, 2), "x + 5");
    assert_eq!(statuses(&notebook), [Done, running, Edited]);
    enter(&mut notebook, 0, "x = 0");
    assert_eq!(outputs(&notebook), ["", "7", "5"]);
}

#[test]
fn text_typed_while_a_cell_above_runs_is_not_run_when_that_ends() {
    let mut notebook = settled(&["x = read()", "x"]);
    notebook.set_text(id(&notebook, 1), "x +");
    notebook.answer("1");
    notebook.settle();
    assert_eq!(statuses(&notebook), [Done, Edited]);
}

#[test]
fn a_slow_cell_waits_to_be_asked_for() {
    // Doubles the work until it is slow on this machine.
    let mut notebook = settled(&["x = 1", "", "x * 2"]);
    notebook.set_digit_check(false);
    for power in 20.. {
        enter(&mut notebook, 1, &format!("if (x == 1) for (i = 2 ^ {power}; i; i--) {{}}\nx"));
        if notebook.view(id(&notebook, 1)).elapsed.unwrap() > Duration::from_secs(1) {
            break;
        }
    }
    enter(&mut notebook, 0, "x = 5");
    assert_eq!(
        (statuses(&notebook), outputs(&notebook)),
        (vec![Done, Held, Stale], vec!["", "1", "2"])
    );
    notebook.run(id(&notebook, 2));
    notebook.settle();
    assert_eq!((statuses(&notebook), outputs(&notebook)), (vec![Done; 3], vec!["", "5", "10"]));
}

#[test]
fn read_asks_once_and_the_answer_is_reused_until_asked_afresh() {
    let mut notebook = settled(&["x = 2", "print \"n? \"; x * read()"]);
    assert_eq!((statuses(&notebook), outputs(&notebook)[1]), (vec![Done, Asking], "n?"));
    notebook.answer("21");
    notebook.settle();
    enter(&mut notebook, 0, "x = 3");
    assert_eq!(outputs(&notebook)[1], "n? \n63");
    assert_eq!(notebook.view(id(&notebook, 1)).answers[0].after_lines, 1);
    notebook.ask_afresh(id(&notebook, 1));
    notebook.settle();
    notebook.answer("5");
    notebook.settle();
    assert_eq!(
        (outputs(&notebook)[1], &notebook.cells()[1].answers[..]),
        ("n? \n15", &["5".to_owned()][..])
    );
}

#[test]
fn an_answer_outlives_a_typing_error_but_not_its_question() {
    let mut notebook = settled(&["read()"]);
    notebook.answer("4");
    notebook.settle();
    enter(&mut notebook, 0, "read() * * 2");
    enter(&mut notebook, 0, "read() * 2");
    assert_eq!(outputs(&notebook), ["8"]);
    enter(&mut notebook, 0, "2");
    assert!(notebook.cells()[0].answers.is_empty());
}

#[test]
fn a_question_can_be_interrupted() {
    let mut notebook = settled(&["read()"]);
    assert!(notebook.interrupt());
    notebook.run_all();
    notebook.settle();
    assert_eq!(statuses(&notebook), [Asking]);
}

#[test]
fn output_past_the_limit_is_counted_and_the_cell_still_finishes() {
    let notebook = settled(&["for (i = 0; i < 100010; i++) 1", "i"]);
    let output = notebook.view(id(&notebook, 0)).output;
    assert_eq!(
        (output.line_count(), output.dropped(), outputs(&notebook)[1]),
        (100_000, 20, "100010")
    );
}

#[test]
fn a_cell_that_prints_one_line_without_end_stops_growing() {
    let mut notebook = started(&[&format!("while (1) print \"{}\"", "é".repeat(5000))]);
    poll_until(&mut notebook, |notebook| notebook.view(id(notebook, 0)).output.dropped() > 1 << 20);
    let output = notebook.view(id(&notebook, 0)).output;
    assert_eq!((output.line_count(), output.text().len()), (1, 16 << 20));
    assert!(output.text().chars().all(|character| character == 'é'));
}

#[test]
fn numbers_are_kept_apart_from_text_whole_and_with_their_base() {
    let notebook = settled(&["print \"a1 \", 10 ^ 80, \"!\\n\"; obase = 16; 255"]);
    let output = notebook.view(id(&notebook, 0)).output;
    let describe = |piece| match piece {
        Piece::Text(text) => format!("text {text}"),
        Piece::Number(printed) => format!("base {} {}", printed.base, printed.text),
    };
    let lines: Vec<Vec<String>> =
        (0..output.line_count()).map(|line| output.pieces(line).map(describe).collect()).collect();
    assert_eq!(
        lines,
        [vec!["text a1 ", &format!("base 10 1{}", "0".repeat(80)), "text !"], vec!["base 16 FF"]]
    );
}

#[test]
fn the_preview_shows_a_result_or_an_assignment_and_changes_nothing() {
    let mut notebook = settled(&["x = 6", "", "x"]);
    assert_eq!(shown_preview(&mut notebook, 1, "1\nx * 7"), "42");
    assert_eq!(shown_preview(&mut notebook, 1, "x = x + 1"), "x = 7");
    assert_eq!(shown_preview(&mut notebook, 1, "x"), "6");
    notebook.set_text(id(&notebook, 1), "");
    assert_eq!((statuses(&notebook), outputs(&notebook)[2]), (vec![Done, Inert, Done], "6"));
}

#[test]
fn the_preview_is_silent_on_what_is_half_typed_asks_or_takes_long() {
    let mut notebook = settled(&[""]);
    for text in ["1 +", "sq", "if (1) {", "1 / 0", "read()", "1; halt", ENDLESS, "9 ^ 99999999"] {
        assert_eq!(preview(&mut notebook, 0, text), None, "{text}");
        assert_eq!(statuses(&notebook), [Edited]);
    }
}

#[test]
fn random_numbers_stay_the_same_from_run_to_run() {
    let mut notebook = settled(&["1", "irand(10 ^ 30)"]);
    let drawn = outputs(&notebook)[1].to_owned();
    notebook.set_settings(Settings { exact: true, ..notebook.settings().clone() });
    notebook.settle();
    assert_eq!(outputs(&notebook)[1], drawn);
    assert_ne!(outputs(&settled(&["1", "irand(10 ^ 30)"]))[1], drawn);
}

#[test]
fn the_history_gets_what_was_run_and_what_changed_but_not_the_opening_replay() {
    let mut notebook = started(&["x = 1", "5", "10 / x"]);
    assert_eq!(notebook.settle(), []);
    notebook.set_text(id(&notebook, 0), "x = 0");
    notebook.run(id(&notebook, 0));
    let history: Vec<_> =
        notebook.settle().into_iter().map(|entry| (entry.cell, entry.input, entry.error)).collect();
    assert_eq!(
        history,
        [(1, "x = 0".into(), None), (3, "10 / x".into(), Some("Divide by zero".into()))]
    );
}

#[test]
fn waking_alone_is_enough_to_see_everything_through() {
    let (wake, woken) = mpsc::channel();
    let cells = (0..200).map(|index| Cell::code(&format!("{index} / 7 * 7"))).collect();
    let mut notebook =
        Notebook::from_document(document(cells), &flags(), Waker::new(move || _ = wake.send(())));
    while !notebook.is_settled() {
        woken.recv_timeout(Duration::from_secs(120)).unwrap();
        notebook.poll();
    }
    assert_eq!(statuses(&notebook), [Done; 200]);
    let cause = &notebook.view(id(&notebook, 199)).diagnostics[0].cause;
    assert_eq!(cause, "`199 / 7` lost digits");
}

#[test]
fn long_lines_are_shown_as_the_program_printed_them() {
    let (digits, letters) = (format!("1{}", "0".repeat(99)), "é".repeat(99));
    let with_backslash = format!("{}\\\nz", "y".repeat(68));
    let quoted = |text: &str| format!("\"{text}\"");
    // The last cell starts in the middle of the line that the one before it left open.
    let notebook =
        settled(&["10 ^ 99", &quoted(&with_backslash), &quoted(&letters), &quoted(&letters)]);
    assert_eq!(outputs(&notebook), [digits, with_backslash, letters.clone(), letters]);
}
