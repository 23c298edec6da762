//! The notebook beside another editor, which saves the same file.

use std::fs;

use crate::harness::Home;
use crate::terminal::open;

fn numbered_cells(numbers: impl Iterator<Item = u32>) -> String {
    numbers.map(|number| format!("{number} * 1001\n\n")).collect()
}

#[test]
fn the_notebook_follows_each_way_of_saving_without_a_key() {
    let home = Home::new();
    let mut pty = open(home.write("a.bc", "1 * 111\n"), "a.bc");
    pty.wait_for("= 111");
    home.write("a.bc", "2 * 111\n");
    pty.wait_for("= 222");
    for factor in [3, 4] {
        home.write("a.tmp", format!("{factor} * 111\n"));
        fs::rename(home.path("a.tmp"), home.path("a.bc")).unwrap();
        pty.wait_for(&format!("= {}", factor * 111));
    }
    fs::rename(home.path("a.bc"), home.path("a.bc~")).unwrap();
    home.write("a.bc", "5 * 111\n");
    assert!(!pty.wait_for("= 555").text().contains('•'));
}

#[test]
fn a_link_is_followed_to_its_file_and_a_new_name_to_the_file_that_appears() {
    let home = Home::new();
    home.write("real/a.bc", "1 * 111\n");
    std::os::unix::fs::symlink("real/a.bc", home.path("link.bc")).unwrap();
    let (mut linked, mut new) = (open(&home, "link.bc"), open(&home, "new.bc"));
    home.write("real/a.bc", "2 * 111\n").write("new.bc", "3 * 111\n");
    linked.wait_for("= 222");
    new.wait_for("= 333");
}

#[test]
fn the_cursor_and_the_view_keep_their_place_when_cells_come_in_above() {
    let home = Home::new();
    let mut screen = home.write("a.bc", numbered_cells(10..60)).open("a.bc");
    screen.keys(&"<up>".repeat(20)).keys("<left><left>");
    let (cursor, row) = (screen.cursor(), screen.find("40 * 1001"));
    home.write("a.bc", numbered_cells(1..60).replace("40 * 1001", "40 * 2002"));
    screen.wait_for("= 80,080").settle();
    assert_eq!((screen.cursor(), screen.find("40 * 2002")), (cursor, row));
}

#[test]
fn the_cursor_stays_with_its_line_when_lines_come_in_above_it_in_the_cell() {
    let home = Home::new();
    let mut screen = home.write("a.bc", "one = 1\ntwo = 2\n").open("a.bc");
    screen.keys("<up><home>").home.write("a.bc", "none = 0\none = 1\ntwo = 2\n");
    assert_eq!(screen.wait_for("none = 0").cursor(), screen.find("two = 2"));
}

#[test]
fn cells_above_the_change_do_not_run_again_and_undo_brings_the_old_text_back() {
    let home = Home::new();
    let mut screen = home.write("a.bc", "x = 2\n\nx * 111\n").open("a.bc");
    let first_run = |screen: &crate::harness::Screen| {
        let notebook = screen.app.notebook();
        notebook.view(notebook.cells()[0].id).elapsed.unwrap()
    };
    let before = first_run(&screen);
    home.write("a.bc", "x = 2\n\nx * 222\n");
    assert_eq!(first_run(screen.wait_for("= 444")), before);
    screen.keys("<ctrl+z>").shows("a.bc •").shows("= 222");
}

#[test]
fn unsaved_edits_stay_until_the_user_reloads_or_undoes_them() {
    for giving_up in ["\x1boy", "\x1a"] {
        let home = Home::new();
        let mut pty = open(home.write("a.bc", "1\n"), "a.bc");
        pty.send("mine").wait_for("a.bc •");
        home.write("a.bc", "7 * 111\n");
        assert!(pty.wait_for("Alt+O reloads it").text().contains("mine"));
        assert!(!pty.send(giving_up).wait_for("= 777").text().contains("changed on disk"));
    }
}

#[test]
fn a_file_that_cannot_be_opened_is_reported_and_followed_once_it_is_mended() {
    let home = Home::new();
    let mut pty = open(home.write("a.bc", "1 * 111\n"), "a.bc");
    home.write("a.bc", "# bcnb 99\n");
    pty.wait_for("format version 99").wait_for("= 111");
    home.write("a.bc", "2 * 111\n");
    pty.wait_for("= 222");
}

#[test]
fn the_notebook_follows_the_name_that_it_was_saved_under() {
    let mut screen = Home::new().launch();
    screen.keys("1<enter><ctrl+s>a<enter>").home.write("a.bc", "2 * 111\n");
    screen.wait_for("= 222");
}
