//! The definitions cell, a person's libraries and `needs bcnb`, on the screen.

use crossterm::event::Event;

use crate::harness::{Home, after};
use crate::pty::{Pty, bcnb};

const MINE: &str = "rate = 1.2\n# With tax.\ndefine gross(x) { return x * rate }\n";

fn home_with_library() -> Home {
    let home = Home::new();
    home.write("mine.bc", MINE).write(".config/config.toml", "libraries = [\"../mine.bc\"]");
    home
}

#[test]
fn the_definitions_cell_is_one_line_that_opens_and_moves_nothing() {
    let mut screen = after("6*7<enter>");
    let place = screen.find("6*7");
    screen.lacks("uses").keys("r(2.567, 2)<enter>").shows("▸ uses r ").shows("2  r(2.567, 2)");
    assert_eq!(screen.find("6*7"), place);
    screen.lacks("define r(").click("uses r").shows("#~ built in").keys("<esc>");
    screen.keys("<f10>").shows("#~ built in").keys("<esc>");
    while screen.cells().len() > 1 {
        screen.keys("<ctrl+z>");
    }
    screen.lacks("uses");
}

#[test]
fn the_names_of_a_library_complete_and_show_in_the_panels() {
    let mut screen = home_with_library().launch();
    screen.shows("gross(x)  With tax.").shows("rate").lacks("uses");
    screen.keys("gro<tab>10)<enter>").shows("= 12").shows("uses gross (mine.bc)");
    screen.keys("gross<f12>").shows("gross(x) is in mine.bc line 3");
    assert_eq!(screen.cells(), ["gross(10)", "gross"]);
}

#[test]
fn a_changed_library_is_offered_and_taking_it_can_be_undone() {
    let home = home_with_library();
    home.open("work.bc").keys("gross(10)<enter><ctrl+s>");
    home.write("mine.bc", MINE.replace("1.2", "1.5"));
    let mut screen = home.open("work.bc");
    screen.shows("= 12").shows("F10 offers the new text of rate (mine.bc)").lacks("work.bc •");
    screen.keys("<f10>").shows("rate = 1.5").keys("<tab>").shows("rate = 1.2");
    screen.keys("<enter>").shows("= 15").shows("work.bc •").lacks("library changed");
    screen.keys("<ctrl+z>").shows("= 12").shows("library changed").lacks("work.bc •");
}

#[test]
fn a_library_that_changes_while_the_notebook_is_open_is_noticed() {
    let mut screen = home_with_library().launch();
    screen.home.write("mine.bc", format!("{MINE}define net(x) {{ return x / rate }}\n"));
    screen.app.handle(Event::FocusGained);
    screen.settle().shows("mine.bc has changed");
    screen.command("Take the new text").keys("net(6)<enter>").shows("= 5");
}

#[test]
fn an_error_in_a_library_function_names_its_line() {
    let home = home_with_library();
    home.write("mine.bc", "\ndefine inverse(x) {\n  return 1 / x\n}\n");
    home.launch()
        .keys("inverse(0)<enter>")
        .shows("in inverse(x = 0)")
        .shows("mine.bc line 3: return 1 / x");
}

#[test]
fn the_status_bar_says_needs_bcnb_and_a_key_lists_the_cells() {
    let mut screen = after("1<enter>");
    screen
        .lacks("needs bcnb")
        .keys("x = \"a\"<enter>2<enter>")
        .shows("needs bcnb")
        .shows("Alt+= why");
    screen.keys("<alt+=>").shows("cell 2  GNU bc has no strings as values");
    screen.keys("<enter><ctrl+u>x = 3<enter>").lacks("needs bcnb");
    assert_eq!(screen.cells(), ["1", "x = 3", "2"]);
}

#[test]
fn an_older_notebook_opens_unmodified_and_can_be_given_its_definitions() {
    let (home, old) = (Home::new(), "# bcnb 1 mathlib\n\n# %%\nr(2.567, 2)\n#> 2.57\n");
    let mut screen = home.write("old.bc", old).open("old.bc");
    screen.lacks("old.bc •").keys("<ctrl+s>").shows("needs bcnb");
    assert_eq!(home.read("old.bc"), old);
    screen.keys("<alt+=>").shows("lacks definitions").keys("<enter>").lacks("needs bcnb");
    assert!(home.read("old.bc").contains("define r("));
}

#[test]
fn libraries_come_from_the_environment_and_the_command_line_and_a_faulty_one_is_named() {
    let home = Home::new();
    home.write("mine.bc", MINE).write("more.bc", "rate = 2\n1 +\n");
    let mut command = bcnb(&home);
    command.env("BC_ENV_ARGS", "-lq mine.bc");
    command.args(["more.bc", "work.bc"]);
    let mut pty = Pty::notebook(command);
    pty.wait_for("more.bc line 2: expected").send("gross(21)\r").wait_for("= 42");
    pty.send("\x13").wait_for("Saved work.bc");
    assert!(home.read("work.bc").contains("#~ from more.bc\nrate = 2\n"));

    let mut command = bcnb(&home);
    command.env("BC_ENV_ARGS", "'mine.bc");
    Pty::notebook(command).wait_for("BC_ENV_ARGS: a ' is never closed");
}
