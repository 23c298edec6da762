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

const MERGED: &str = "# bcnb 1 mathlib\n\n# %%\n<<<<<<< ours\n1 * 111\n||||||| base\n0\n=======\n\
    2 * 111\n>>>>>>> theirs\n\n# %%\n<<<<<<< ours\n3 * 111\n=======\n4 * 111\n>>>>>>> theirs\n";

#[test]
fn each_merge_conflict_is_asked_about_and_the_file_changes_only_when_saved() {
    for (keys, cells) in [("12", ["1 * 111", "4 * 111"]), ("2b", ["2 * 111", "3 * 111\n4 * 111"])] {
        let home = Home::new();
        let mut screen = home.write("a.bc", MERGED).open("a.bc");
        screen.shows("merge conflict at line 4").shows("<<<<<<< ours");
        assert_eq!(screen.keys(keys).shows("a.bc •").cells(), cells);
        assert_eq!(home.read("a.bc"), MERGED);
        screen.keys("<ctrl+s>");
        assert!(home.read("a.bc").ends_with("#> 444\n") && !home.read("a.bc").contains("<<<"));
    }
}

#[test]
fn a_conflict_that_comes_while_the_file_is_open_stays_in_view_until_it_is_mended() {
    let home = Home::new();
    let mut screen = home.write("a.bc", "7 * 111\n").open("a.bc");
    home.write("a.bc", MERGED);
    screen.wait_for("Keep both sides").keys("<esc>").shows("Line 4 of the file has a merge");
    screen.keys("<alt+o>").shows("Keep both sides").keys("c<ctrl+s>").shows("Changed on disk");
    screen.keys("<esc>").home.write("a.bc", "8 * 111\n");
    screen.wait_for("888").lacks("conflict");
}

#[test]
fn a_file_that_is_gone_counts_as_unsaved() {
    let home = Home::new();
    let mut screen = home.write("a.bc", "7 * 111\n").open("a.bc");
    fs::rename(home.path("a.bc"), home.path("b.bc")).unwrap();
    assert!(!screen.keys("<ctrl+q>").shows("may be the last copy").has_quit());
    screen.keys("c").wait_for("The file is gone from disk").shows("a.bc •");
    screen.keys("<ctrl+s>").lacks("gone").lacks("a.bc •");
    assert_eq!(home.read("a.bc"), "7 * 111\n");
}

#[test]
fn the_file_is_followed_after_the_working_folder_is_removed_and_made_again() {
    let home = Home::new();
    let mut command = crate::pty::bcnb(home.write("top/work/a.bc", "1 * 111\n"));
    command.cwd(home.path("top/work"));
    command.arg("a.bc");
    let mut pty = crate::pty::Pty::spawn(command);
    pty.wait_for("1 * 111");
    fs::remove_dir_all(home.path("top")).unwrap();
    pty.wait_for("gone from disk");
    home.write("top/work/a.bc", "2 * 111\n");
    assert!(!pty.wait_for("222").text().contains("gone"));
}

#[test]
fn a_save_past_the_limit_on_file_sizes_fails_and_the_notebook_goes_on() {
    let home = Home::new();
    let mut command = crate::pty::command("sh", &home);
    command.args(["-c", &format!("ulimit -f 1; exec '{}' a.bc", env!("CARGO_BIN_EXE_bcnb"))]);
    let mut pty = crate::pty::Pty::spawn(command);
    pty.wait_for("a.bc");
    pty.send("2 ^ 20000\r").wait_for("398,027");
    pty.send("\x13").wait_for("too large");
    pty.send("7 * 111\r").wait_for("777");
}
