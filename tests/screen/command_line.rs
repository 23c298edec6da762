//! vi's commands after `:` in cell mode, in a real pseudo-terminal.

use crate::harness::{Home, after};
use crate::pty::{Pty, bcnb};

const SAVED: &str = "# bcnb 1\n\n# %%\n100 + 1\n";

/// a.bc with one more cell, in cell mode.
fn edited(home: &Home) -> Pty {
    let mut command = bcnb(home.write("a.bc", SAVED));
    command.arg("a.bc");
    let mut pty = Pty::notebook(command);
    pty.send("6 * 7\r").wait_for("= 42").send("\x1b").wait_for("Enter edit");
    pty
}

#[test]
fn w_saves_and_q_then_quits() {
    let home = Home::new();
    let mut pty = edited(&home);
    pty.send(":w\r").wait_for("Saved a.bc");
    assert!(home.read("a.bc").contains("6 * 7"));
    assert!(pty.send(":q\r").wait_for_exit().success());
}

#[test]
fn wq_and_x_save_and_quit() {
    for keys in [":wq\r", ":x\r", ":Wq!\r"] {
        let home = Home::new();
        assert!(edited(&home).send(keys).wait_for_exit().success());
        assert!(home.read("a.bc").contains("6 * 7"), "{keys}");
    }
}

#[test]
fn q_refuses_to_lose_changes_and_with_a_bang_drops_them() {
    let home = Home::new();
    let mut pty = edited(&home);
    pty.send(":q\r").wait_for("There are unsaved changes");
    assert!(pty.send(":q!\r").wait_for_exit().success());
    assert_eq!(home.read("a.bc"), SAVED);
}

#[test]
fn w_with_a_name_writes_a_copy_and_replaces_a_file_only_with_a_bang() {
    let home = Home::new();
    let mut pty = edited(home.write("taken.bc", "1\n"));
    pty.send(":w copy\r").wait_for("Wrote a copy to copy.bc");
    pty.send(":w taken.bc\r").wait_for("taken.bc exists");
    assert_eq!(home.read("taken.bc"), "1\n");
    pty.send(":w! taken.bc\r").wait_for("Wrote a copy to taken.bc");
    assert!(home.read("copy.bc").contains("6 * 7") && home.read("taken.bc").contains("6 * 7"));
    assert_eq!(home.read("a.bc"), SAVED);
    pty.send(":q\r").wait_for("There are unsaved changes");
}

#[test]
fn w_with_a_name_names_a_notebook_that_has_none() {
    let home = Home::new();
    let mut pty = Pty::notebook(bcnb(&home));
    pty.send("6 * 7\r").wait_for("= 42").send("\x1b:w sums\r").wait_for("Saved sums.bc");
    assert!(pty.send("\r8 * 9\r\x1b:wq\r").wait_for_exit().success());
    assert!(home.read("sums.bc").contains("8 * 9"));
}

#[test]
fn u_undoes_and_e_with_a_bang_reloads() {
    let home = Home::new();
    let mut pty = edited(&home);
    pty.send("gdd").wait_for("Cell deleted").send("u").wait_for("= 101");
    pty.send(":e\r").wait_for("There are unsaved changes").send(":e!\r");
    assert!(pty.wait_for("Reloaded").send(":q\r").wait_for_exit().success());
}

#[test]
fn x_leaves_an_unchanged_file_alone() {
    let home = Home::new();
    assert!(home.write("a.bc", SAVED).open("a.bc").keys("<esc>:x<enter>").has_quit());
    assert_eq!(home.read("a.bc"), SAVED);
}

#[test]
fn a_number_goes_to_that_cell_and_other_words_search_the_palette() {
    let mut screen = after("1<enter>2<enter>3<enter><esc>:2<enter>:delete<enter>");
    assert_eq!(screen.cells(), ["1", "3"]);
    screen.keys(":w !sh<enter>").shows("does not have that form");
    assert!(!screen.home.path("!sh.bc").exists());
}
