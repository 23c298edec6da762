//! The first save of a plain bc program, which must not turn it into a notebook unasked.

use crate::harness::{Home, eventually};
use crate::pty::{Pty, bcnb};

const PROGRAM: &str = "#!/usr/bin/bc -l\n/* Mine. */\nrate = 1.2\n\n\n\ndefine gross(x) {\n\treturn x * rate\n}\n\ndefine spare() { return 0 }\n";
const QUIT: &str = "\x11";

/// `bcnb -l mylib.bc`, a calculation, Ctrl+Q and Enter.
fn asked_on_quitting(home: &Home) -> Pty {
    home.write("mylib.bc", PROGRAM);
    let mut command = bcnb(home);
    command.args(["-l", "mylib.bc"]);
    let mut pty = Pty::notebook(command);
    pty.send("gross(10)\r").wait_for("= 12").send(QUIT).wait_for("Save them?");
    pty.send("\r").wait_for("mylib.bc is a plain bc program");
    pty
}

#[test]
fn by_default_a_new_notebook_uses_the_program_which_stays_as_it_is() {
    let home = Home::new();
    let mut pty = asked_on_quitting(&home);
    pty.send("\r").wait_for("mylib-notebook.bc").send("\r");
    assert!(pty.wait_for_exit().success());
    assert_eq!(home.read("mylib.bc"), PROGRAM);
    assert_eq!(
        home.read("mylib-notebook.bc"),
        "# bcnb 1 mathlib\n\n# %% [definitions]\n#~ from mylib.bc\n/* Mine. */\nrate = 1.2\n\
         define gross(x) {\n\treturn x * rate\n}\n\n# %%\ngross(10)\n#> 12.0\n"
    );
    asked_on_quitting(&home).send("\r").wait_for("mylib-notebook-2.bc");
}

#[test]
fn the_program_can_be_saved_with_no_markers_or_results() {
    let home = Home::new();
    assert!(asked_on_quitting(&home).send("p").wait_for_exit().success());
    assert_eq!(home.read("mylib.bc"), format!("{PROGRAM}\ngross(10)\n"));
}

#[test]
fn the_program_can_be_replaced_by_a_notebook() {
    let home = Home::new();
    assert!(asked_on_quitting(&home).send("r").wait_for_exit().success());
    assert!(home.read("mylib.bc").ends_with("# %%\ngross(10)\n#> 12.0\n"));
}

#[test]
fn work_goes_on_in_the_new_notebook_with_all_of_the_program_at_hand() {
    let home = Home::new();
    let mut screen = home.write("mylib.bc", PROGRAM).open("mylib.bc");
    screen.keys("gross(10)<enter><ctrl+s><enter>mylib<enter>").shows("never writes to");
    screen.keys("<ctrl+s><enter>work<enter>").shows("Saved work.bc, which uses mylib.bc");
    screen.keys("spare()<enter>").shows("uses gross, spare (mylib.bc)").keys("<ctrl+s>");
    assert_eq!(screen.shows("Saved work.bc").cells(), ["gross(10)", "spare()"]);
    assert_eq!(home.read("mylib.bc"), PROGRAM);
}

#[test]
fn it_asks_once_and_only_after_an_edit_to_a_program() {
    let home = Home::new();
    let mut screen = home.write("mylib.bc", PROGRAM).open("mylib.bc");
    screen.keys("<ctrl+s>").shows("Saved").keys("1<enter><ctrl+s>p");
    screen.keys("2<enter><ctrl+s>").shows("Saved");
    assert_eq!(home.read("mylib.bc"), format!("{PROGRAM}\n1\n\n2\n"));

    home.open("mylib.bc").keys("3<enter><ctrl+s>r4<enter><ctrl+s>").shows("Saved");
    home.write("empty.bc", "").open("empty.bc").keys("1<enter><ctrl+s>").shows("Saved");
}

#[test]
fn autosave_leaves_a_program_alone() {
    let home = Home::new();
    home.write(".config/config.toml", "autosave = true").write("mylib.bc", PROGRAM);
    let mut screen = home.open("mylib.bc");
    assert_eq!(screen.keys("1<enter>").app.deadline(), None);
    screen.keys("<ctrl+s>p2<enter>");
    assert!(eventually(|| {
        screen.draw();
        home.read("mylib.bc").ends_with("\n1\n\n2\n")
    }));
}
