//! Work that a closed window left unsaved, and how the next launch offers it.

use crate::harness::Home;
use crate::terminal::{launch, open};

fn close_the_window_on(home: &Home, keys: &str, shown: &str) {
    launch(home).send(keys).wait_for(shown).signal("HUP").wait_for_exit();
}

#[test]
fn the_offer_takes_no_keys_and_ignoring_it_loses_nothing() {
    let home = Home::new();
    close_the_window_on(&home, "111 * 3\rhalf + ", "half +");
    let mut pty = launch(&home);
    pty.wait_for("Unsaved work (just now): 111 * 3 · half +").send("7*6\r").wait_for("= 42");
    pty.wait_for("Alt+Q recovers it").send("\x11").wait_for_exit();
    launch(&home).send("\x1bq").wait_for("Recover it").send("\r").wait_for("= 333");
}

#[test]
fn a_file_that_was_named_stays_open_and_its_own_unsaved_work_is_offered_first() {
    let home = Home::new();
    let mut pty = open(home.write("a.bc", "2 * 111\n"), "a.bc");
    pty.send("mine").wait_for("mine").signal("HUP").wait_for_exit();
    close_the_window_on(&home, "other", "other");
    let mut pty = open(&home, "a.bc");
    pty.wait_for("Unsaved work on a.bc").send("7*6\r").wait_for("= 42").wait_for("= 222");
    assert!(!pty.text().contains("mine"));
}

#[test]
fn half_typed_cells_come_back_and_recovered_work_that_is_left_on_purpose_is_gone() {
    let home = Home::new();
    home.launch().keys("6 * 7<enter>half + ");
    let mut screen = home.launch();
    screen.keys("<alt+q><enter>").shows("= 42").lacks("recovers it");
    assert_eq!(screen.cells(), ["6 * 7", "half + "]);
    screen.keys("<ctrl+q>");
    drop(screen);
    home.launch().lacks("Unsaved work");
}

#[test]
fn several_pieces_of_work_are_listed_to_recover_or_discard() {
    let home = Home::new();
    for text in ["first", "second", "third", "fourth"] {
        home.launch().keys(text);
    }
    home.launch().keys("<alt+q>third<enter>d").shows("second").lacks("third");
    assert_eq!(home.launch().keys("<alt+q>second<enter>y").cells(), ["second"]);
    home.launch().keys("<alt+q>discard<enter><enter>");
    home.launch().keys("<alt+q>discard<enter>y").shows("the unsaved work of 3 notebooks");
    home.launch().lacks("Unsaved work");
}
