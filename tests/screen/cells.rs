//! Cell mode, and how each state of a cell looks.

use ratatui::style::Modifier;

use crate::harness::{Home, after};

#[test]
fn what_is_below_an_edit_is_marked_stale_until_the_edit_runs() {
    let mut screen = after("x = 2<enter>x * 100<enter><up><up>5");
    screen.shows("~ 200").shows("stale").lacks("= 200");
    assert!(screen.look_of("200").modifier.contains(Modifier::DIM));
    screen.keys("<enter>").shows("= 2,500").lacks("stale");
}

#[test]
fn jupyters_keys_insert_move_cut_and_paste_cells() {
    let mut screen = after("1<enter>2<esc>");
    assert_eq!(screen.keys("a<enter>3<esc>").cells(), ["1", "3", "2"]);
    assert_eq!(screen.keys("<alt+up>").cells(), ["3", "1", "2"]);
    assert_eq!(screen.keys("xjv").cells(), ["1", "2", "3"]);
    assert_eq!(screen.keys("kkcvb<enter>4<esc><alt+down>").cells(), ["1", "1", "2", "4", "3"]);
}

#[test]
fn escape_and_a_letter_that_arrive_joined_are_still_two_keys() {
    assert_eq!(after("1<enter>2<alt+k>dd").cells(), ["2"]);
    assert_eq!(after("1<enter>2<alt+d>d").cells(), ["1"]);
}

#[test]
fn a_deleted_cells_variables_are_gone() {
    after("gone = 7<enter>gone + 1<enter><esc>gdd").shows("= 1").shows("none yet");
}

#[test]
fn a_cell_splits_at_the_cursor_and_merges_again() {
    let mut screen = after("1<ctrl+j>2<ctrl+a><alt+s>");
    assert_eq!(screen.cells(), ["1", "2"]);
    assert_eq!(screen.keys("<esc>kM").cells(), ["1\n2"]);
}

#[test]
fn a_note_is_rendered_except_while_it_is_edited() {
    let mut screen = after("<esc>m<enter># Plan<enter>Pay **less**.");
    screen.shows("Pay **less**.").keys("<down>").shows("Pay less.").lacks("# Plan");
    assert!(screen.look_of("less").modifier.contains(Modifier::BOLD));
}

#[test]
fn a_slow_cell_shows_its_output_and_time_and_can_be_interrupted() {
    let mut screen = after("x = 1<enter>");
    screen.hurry("x = 2; 7 * 11; while (1) {}<enter>").wait_for("? 77").wait_for("running 0.");
    assert!(screen.app.deadline().is_some());
    screen.hurry("<ctrl+c>").shows("■ interrupted").keys("x + 500<enter>").shows("= 501");
    assert_eq!(screen.app.deadline(), None);
}

#[test]
fn a_cell_that_took_over_a_second_waits_to_be_asked_for() {
    let mut screen = after("");
    screen.command("digit check").keys("n = 100000<enter>for (i = 0; i < n; i++) {}; i > 5<enter>");
    let slow = screen.app.notebook().cells()[1].id;
    while screen.app.notebook().view(slow).elapsed.unwrap().as_millis() < 1100 {
        screen.keys("<ctrl+home><ctrl+e>*2<enter><f9>");
    }
    screen.keys("<ctrl+home><ctrl+k>n = 1<enter>").shows("stale, slow: F9 runs it").shows("~ 1");
    screen.keys("<f9>").shows("= 0").lacks("stale");
}

#[test]
fn a_cell_that_prints_without_end_stays_folded_and_typing_goes_on() {
    let mut screen = Home::new().launch();
    screen.hurry("while (1) i++<enter>").wait_for("not kept").shows("more lines");
    screen.hurry("12 + 34").shows("12 + 34").hurry("<ctrl+c>").shows("interrupted");
}

#[test]
fn ctrl_c_never_quits() {
    let mut screen = after("<ctrl+c><ctrl+c>");
    assert!(!screen.shows("To quit, use Ctrl+Q").has_quit());
}

#[test]
fn read_asks_in_the_cell_keeps_its_answer_and_can_ask_afresh() {
    let mut screen = after("k = 2<enter>print \"How many?\\n\"; k * read()<enter>");
    screen.shows("How many?").keys("21<enter>").shows("? 21").shows("= 42");
    screen.keys("<up><up>0<enter>").shows("= 420");
    screen.command("fresh answers").keys("5<enter>").shows("? 5").shows("= 100");
}

#[test]
fn halt_ends_the_run_and_the_cells_below_say_so() {
    after("1; halt<enter>2<enter>").shows("◆ halted").shows("◇ not run").lacks("= 2");
}

#[test]
fn quit_in_a_new_cell_leaves_but_in_an_old_one_only_halts() {
    assert!(after("1<enter>quit<enter>").has_quit());
    assert!(after("<ctrl+d>").has_quit());
    assert!(!after("1<enter><up><ctrl+u>quit<enter>").shows("halted").has_quit());
}

#[test]
fn the_status_bar_shows_the_state_as_of_the_selected_cell() {
    let mut screen = after("scale = 5<enter>obase = 16; ibase = 2<enter>");
    screen
        .shows("scale 5  ibase 2  obase 16  ")
        .keys("<up><up>")
        .shows("scale 5")
        .lacks("base 2  obase 16");
    screen
        .command("dialect")
        .keys("howard<enter>")
        .command("exact")
        .resize(40, 10)
        .shows("scale 5  howard  exact");
}

#[test]
fn a_message_does_not_move_the_cells() {
    let mut screen = after(&"1<enter>".repeat(15));
    let before = screen.cursor();
    assert_eq!(screen.keys("<f4>").shows("Copied 1").cursor(), before);
}

#[test]
fn the_view_follows_the_cursor_through_a_long_notebook() {
    let home = Home::new();
    home.write("long.bc", (1000..1200).map(|number| format!("{number}\n\n")).collect::<String>());
    let mut screen = home.open("long.bc");
    screen.shows("= 1,199").keys("<ctrl+home>").shows("= 1,000").lacks("= 1,199");
    screen.keys("<pagedown><pagedown>").lacks("= 1,000").shows("= 1,050");
}
