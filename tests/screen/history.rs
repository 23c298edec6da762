//! Earlier runs: in the panel, and recalled into a cell.

use crate::harness::{Home, after};
use crate::pty::UP;
use crate::terminal::launch;

const CONTROL_UP: &str = "\x1b[1;5A";

#[test]
fn the_panel_shows_input_and_result_together_and_earlier_launches_under_a_rule() {
    let home = Home::new();
    home.launch().keys("84.5*1.18/4<enter>").lacks("earlier").keys("1/0<enter><ctrl+q>");
    let mut screen = home.launch();
    screen.keys("1000*2<enter>");
    screen.shows_loosely("│ 1000*2 2,000").shows_loosely("│ 1/0 ✗ Divide by zero");
    screen.shows_loosely("│ 84.5*1.18/4 24.9275");
    let rows = ["│  1000*2", "earlier ──", "1/0", "84.5"].map(|text| screen.find(text).1);
    assert_eq!(rows.map(|row| row - rows[0]), [0, 1, 2, 3]);
}

#[test]
fn a_result_in_another_base_and_text_that_ends_in_an_ellipsis_are_left_as_printed() {
    after("obase=2; 16<enter>").shows_loosely("│ obase=2; 16 10000");
    assert_eq!(after("\"so…\"<enter><shift+f6><enter>").cells()[1], "so…");
}

#[test]
fn up_in_an_empty_notebook_recalls_the_inputs_of_earlier_launches() {
    let home = Home::new();
    launch(&home).send("111 * 2\r111 * 3\r").wait_for("= 333").send("\x11").wait_for_exit();
    launch(&home).send(&format!("{UP}{UP}0\r")).wait_for("= 2,220");
}

#[test]
fn one_key_recalls_into_any_cell() {
    let home = Home::new();
    launch(&home).send(&format!("111 * 2\r{CONTROL_UP}0\r")).wait_for("= 2,220");
}

#[test]
fn recall_skips_repeats_goes_back_to_what_was_typed_and_then_frees_the_arrows() {
    let mut screen = after("1<enter>2<enter>2<enter>mine<ctrl+up>");
    assert_eq!(screen.cells()[3], "2");
    assert_eq!(screen.keys("<up><up>").shows("no earlier input").cells()[3], "1");
    assert_eq!(screen.keys("<down><ctrl+down><up>9").cells(), ["1", "2", "29", "mine"]);
}

#[test]
fn the_history_of_the_first_release_is_shown_and_recalled() {
    let home = Home::new();
    let mut screen = home.write(".state/history", include_str!("../fixtures/history-1")).launch();
    assert_eq!(screen.shows_loosely("│ 2 + 2 4").keys("<up><up>").cells(), ["2 + 2"]);
}

#[test]
fn a_run_is_listed_by_its_code_and_a_table_by_its_length() {
    let mut screen = after("");
    screen.paste("# Twice.\nprint \"a\\nb\\n\"").keys("<enter>");
    screen.shows_loosely(r#"│ print "a\nb\n" 2 lines"#);
}

#[test]
fn output_too_long_to_keep_has_its_true_length_and_says_why_it_cannot_be_inserted() {
    let home = Home::new();
    home.launch().keys("for (i = 0; i < 1000; i++) i / 7<enter>2^100000<enter><ctrl+q>");
    let mut screen = home.launch();
    screen.shows("1,000 lines").keys("<ctrl+r><tab>").shows("too long for the history");
    assert!(screen.cells().is_empty());
}
