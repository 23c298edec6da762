//! Finding one's way in a long notebook: where the cursor is, and where the errors are.

use crate::harness::{Home, after};
use crate::terminal::open;

#[test]
fn the_status_bar_counts_failed_cells_and_a_key_goes_round_them() {
    let home = Home::new();
    let cell = |number| if number % 20 == 5 { format!("{number} / 0") } else { "1".to_owned() };
    home.write("a.bc", (1..=40).map(cell).collect::<Vec<_>>().join("\n\n"));
    let mut pty = open(&home, "a.bc");
    pty.wait_for("✗ 2 failed").wait_for("cell 41 of 41");
    for place in ["cell 5 of 41", "cell 25 of 41", "cell 5 of 41"] {
        pty.send("\x1bn").wait_for(place).wait_for("✗ Divide by zero");
    }
    pty.send("\x05.5\r").wait_for("✗ 1 failed");
}

#[test]
fn the_cursor_lands_on_the_error_and_without_one_it_stays() {
    let mut screen = after("1 + sqrt(-1)<enter>2<enter><alt+n>");
    assert_eq!(screen.cursor(), screen.find("sqrt(-1)"));
    after("1<enter><alt+n>").shows("No cell has failed").lacks("✗");
}

#[test]
fn the_place_shows_only_when_the_notebook_is_longer_than_the_screen() {
    after("1<enter>2<enter>").lacks("cell 3 of 3").resize(100, 4).shows("cell 3 of 3");
    after("").paste(&"x = 1\n".repeat(50)).keys("<up>").shows("line 49 of 50, cell 1 of 1");
}

fn long_cell() -> String {
    (1..=99).map(|line| format!("v{line} = {}\n", if line == 40 { "1/0" } else { "1" })).collect()
}

#[test]
fn an_error_far_up_a_long_cell_comes_with_its_cause_and_the_lines_around_it() {
    let mut screen = after("");
    screen.paste(&long_cell()).keys("<enter><f2><alt+n>").shows("line 40 of 99");
    screen.shows("v37 = 1").shows("v43 = 1").shows(" Divide by zero");
}

#[test]
fn a_long_cell_keeps_its_place_when_the_focus_leaves_its_text() {
    let mut screen = after("");
    let place = screen.paste(&long_cell()).keys("<pageup><pageup>").find("v50 = 1");
    for keys in ["<esc>", "<f6>", "<esc>"] {
        assert_eq!(screen.keys(keys).find("v50 = 1"), place);
    }
}
