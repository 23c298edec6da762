//! Saving, opening, exporting, and every way in which work could be lost.

use crate::harness::{Home, after};

#[test]
fn saving_asks_for_a_name_once_and_adds_the_extension() {
    let mut screen = after("6 * 7<enter>");
    screen.shows("untitled •").keys("<ctrl+s>answer<enter>").shows("Saved answer.bc").lacks("•");
    screen.keys("1 + 1<enter><ctrl+s>");
    assert_eq!(
        screen.home.read("answer.bc"),
        "# bcnb 1 mathlib scale=auto\n\n# %% [definitions]\n#~ this notebook's own\nscale = 20\n\n# %%\n6 * 7\n#> 42\n\n# %%\n1 + 1\n#> 2\n"
    );
}

#[test]
fn a_number_at_the_end_of_a_name_is_not_an_extension() {
    after("1<ctrl+s>loan-4.5<enter>").shows("Saved loan-4.5.bc");
    after("1<ctrl+s>sums.txt<enter>").shows("Saved sums.txt").lacks(".bc");
}

#[test]
fn saving_over_another_file_asks_first() {
    let mut screen = after("1<enter>");
    screen.home.write("taken.bc", "precious\n");
    screen.keys("<ctrl+s>taken<enter>").shows("Replace it?").keys("<enter>");
    assert_eq!(screen.home.read("taken.bc"), "precious\n");
    assert!(screen.keys("taken<enter>y").home.read("taken.bc").contains("#> 1"));
}

#[test]
fn quitting_asks_only_if_a_named_notebook_has_unsaved_changes() {
    assert!(after("1<enter><ctrl+q>").has_quit());
    let home = Home::new();
    assert!(home.write("a.bc", "1\n").open("a.bc").keys("quit<enter>").has_quit());
    let mut screen = home.open("a.bc");
    assert!(!screen.keys("2<enter><ctrl+q>").shows("Save them?").keys("<esc>").has_quit());
    assert!(screen.keys("<ctrl+q><enter>p").has_quit());
    assert!(home.read("a.bc").contains('2'));
}

#[test]
fn a_failed_save_says_why_and_keeps_the_work_and_the_app() {
    let home = Home::new();
    let mut screen = home.write("folder/a.bc", "1\n").open("folder/a.bc");
    std::fs::remove_dir_all(home.path("folder")).unwrap();
    assert!(!screen.keys("2<enter><ctrl+q>yr").shows("Not saved.").shows("a.bc •").has_quit());
    screen.command("save as").keys("b<enter>");
    assert!(home.read("b.bc").contains('2'));
}

#[test]
fn a_file_changed_by_something_else_is_overwritten_only_when_asked() {
    let home = Home::new();
    let mut screen = home.write("a.bc", "1\n").open("a.bc");
    screen.keys("2<enter>").home.write("a.bc", "7 * 111\n");
    screen.keys("<ctrl+s>r").shows("Something else changed a.bc").keys("<esc>");
    assert_eq!(home.read("a.bc"), "7 * 111\n");
    screen.keys("<ctrl+s>ro");
    assert!(!home.read("a.bc").contains("111"));
}

#[test]
fn a_character_that_the_files_encoding_lacks_is_saved_only_after_asking() {
    let home = Home::new();
    home.write("old.bc", b"\"caf\xe9\"\n")
        .open("old.bc")
        .shows("café")
        .keys("\"円\"<enter><ctrl+s>r")
        .shows("Save as UTF-8")
        .keys("y");
    assert!(home.read("old.bc").contains("café") && home.read("old.bc").contains('円'));
}

#[test]
fn the_open_dialog_lists_recent_files_and_goes_into_folders() {
    let home = Home::new();
    home.write("deep/one.bc", "100 + 1\n").write("deep/two.bc", "200 + 2\n").write("notes.txt", "");
    home.launch().keys("<ctrl+o>").lacks("notes.txt").keys("dee<enter>tw<enter>").shows("= 202");
    home.launch().keys("<ctrl+o>").shows("two.bc").shows("recent").keys("<enter>").shows("= 202");
}

#[test]
fn opening_asks_about_unsaved_work_and_a_refused_file_leaves_it_in_place() {
    let mut screen = after("12345<enter>");
    screen.home.write("future.bc", "# bcnb 99\n");
    screen
        .keys("<ctrl+o>future<enter>")
        .shows("Save them?")
        .keys("n")
        .shows("version")
        .shows("= 12,345");
}

#[test]
fn a_plain_bc_file_is_offered_the_library_when_it_calls_for_it() {
    let home = Home::new();
    home.write("a.bc", "e(1)\n")
        .open("a.bc")
        .shows("F8 turns the math library on")
        .keys("<f8>")
        .shows("≈ 2.71828");
}

#[test]
fn autosave_saves_a_named_notebook_after_a_pause() {
    let home = Home::new();
    let mut screen = home.write(".config/config.toml", "autosave = true\n").open("new.bc");
    screen.keys("6 * 7<enter>").wait_until(|screen| !screen.app.notebook().is_modified());
    assert!(home.read("new.bc").contains("6 * 7"));
    screen.wait_until(|screen| screen.app.deadline().is_none());
}

#[test]
fn reports_are_exported_from_the_palette() {
    let mut screen = after("6 * 7<enter><ctrl+s>sums<enter>");
    screen.command("export html").keys("<enter>").shows("Exported sums.html");
    screen
        .command("export mark")
        .keys("<enter>")
        .command("export mark")
        .keys("<enter>")
        .shows("Replace it?");
    assert!(
        screen.home.read("sums.html").contains("<html")
            && screen.home.read("sums.md").contains("42")
    );
}

#[test]
fn the_dialect_and_the_exact_setting_are_saved_with_the_notebook() {
    let mut screen = after("1<enter>");
    screen.command("dialect").keys("howard<enter>").command("exact").keys("<ctrl+s>a<enter>");
    screen.home.open("a.bc").shows("howard  exact");
}
