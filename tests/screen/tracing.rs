//! Seeing inside a run: the trace, and the calls at an error or an interrupt.

use crate::harness::{Screen, after};

const GCD: &str = "define g(a, b) { auto r; if (b == 0) return a; r = a % b; return g(b, r) }";

fn traced(cells: &[&str]) -> Screen {
    let mut screen = after("scale = 0<enter>");
    cells.iter().for_each(|cell| _ = screen.paste(cell).keys("<enter>"));
    screen.keys("<alt+t>");
    screen
}

#[test]
fn a_loop_is_a_table_whose_counter_is_that_of_each_turn() {
    let mut screen = traced(&["for (i = 1; i <= 3; i++) { q = i * i; s += q }"]);
    screen.shows_loosely("turn i q s").shows_loosely("1 1 1 1").shows_loosely("3 3 9 14");
    screen.keys("<down><down><down><enter>").shows("q = 4").shows("s = 5").lacks("q = 9");
}

#[test]
fn a_call_opens_and_each_step_has_its_text_and_its_locals() {
    let mut screen = traced(&[GCD, "g(12, 8)"]);
    screen.shows("▾ g(12, 8) = 4").shows("▸ g(8, 4) = 4").lacks("r = 0").shows("cell 3 line 1");
    screen.keys("<right><right><right>").shows("r = 0").shows("cell 2 line 1").shows("in g()");
    assert_ne!(screen.look_of("r = a % b").style(), screen.look_of("b == 0").style());
    screen.keys("<left><left>").lacks("r = 0").shows_loosely(" r 4 │").shows_loosely(" a 12 │");
}

#[test]
fn a_local_is_no_column_of_the_loop_that_calls_its_function() {
    let mut screen =
        traced(&["define f(x) { auto t; t = x; n += 1; return t }", "while (k < 2) k += f(1)"]);
    screen.shows_loosely("turn n k").shows_loosely("2 2 2");
}

#[test]
fn a_column_shows_where_a_recurrence_loses_its_digits_and_can_be_plotted() {
    let mut screen = traced(&["scale = 6; x = 1/3; for (i = 1; i <= 7; i++) x = 10 * x - 3"]);
    screen
        .shows_loosely("turn i x digits")
        .shows_loosely("2 2 0.333300 4")
        .shows_loosely("7 7 -3.000000 0");
    screen.keys("<down><down><down><down>p").shows("x, by turn").keys("<tab>").shows("i, by turn");
}

#[test]
fn an_endless_loop_opens_on_its_first_turns() {
    let mut screen = after("");
    screen
        .hurry("while (1) n += 2<enter>")
        .wait_for("running")
        .hurry("<ctrl+c>")
        .wait_for("interrupted");
    screen.keys("<alt+t>").shows_loosely("3 6").shows("only its first steps");
    screen.keys("<ctrl+end>").shows_loosely("turn n").shows_loosely("25000 50000");
}

#[test]
fn an_error_ends_its_loop_and_its_calls_and_a_trace_fits_any_screen() {
    let mut screen =
        traced(&["define f(x) { return 1 / x }", "for (i = 1; i > -5; i--) y = f(i)\nz = 77"]);
    screen.shows("✗ Divide by zero").keys("<ctrl+end>").shows("│   z = 77").lacks("in f()");
    screen.keys("<left>").shows("f(0)").shows("in f()");
    for keys in ["", "p"] {
        for size in [(0, 0), (1, 1), (5, 3), (20, 6), (40, 10), (64, 4), (300, 80)] {
            screen.keys(keys).resize(size.0, size.1);
        }
    }
    screen.keys("<esc>").lacks("Trace of");
}

#[test]
fn an_error_and_an_interrupt_show_each_call_with_its_arguments_and_locals() {
    let mut screen = after("define f(n) { auto k; k = n * 2; while (n) {}; return 1 / n }<enter>");
    screen.keys("f(0)<enter>").shows("✗ Divide by zero").shows("in f(n = 0) with k = 0");
    screen.hurry("f(21)<enter>").wait_for("running").hurry("<ctrl+c>");
    screen.wait_for("in f(n = 21) with k = 42");
}

#[test]
fn digits_that_an_earlier_cell_lost_are_not_called_exact() {
    traced(&["scale = 4; x = 1/3", "y = x * 2"]).shows("y = 0.6666  4 digits proved");
}
