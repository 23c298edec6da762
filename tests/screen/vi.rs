//! Modal editing, with `editor = "vi"`.

use crate::harness::{Home, Screen};

const CONFIG: &str = "editor = \"vi\"\n";

pub fn launch() -> Screen {
    Home::new().write(".config/config.toml", CONFIG).launch()
}

/// The first cell, with its cursor and line breaks marked as in vi_cases.txt.
fn marked_cell(screen: &mut Screen) -> String {
    screen.hurry("<esc>i‸").cells()[0].replace('\n', "↵")
}

#[test]
fn each_command_leaves_the_text_and_the_cursor_that_vim_does() {
    let cases =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/screen/vi_cases.txt"))
            .unwrap();
    let mut faults = Vec::new();
    for case in cases.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let [before, keys, after] = case.split(" :: ").collect::<Vec<&str>>()[..] else {
            panic!("not a case: {case}");
        };
        let mut screen = launch();
        // A paste drops line breaks at the end of a cell, so it is made before a letter.
        screen.hurry("x<left>").paste(&before.replace('↵', "\n")).hurry("<delete><esc>");
        screen.hurry("/‸<enter>i<delete><esc>");
        if !before.starts_with('‸') && !before.contains("↵‸") {
            screen.hurry("l");
        }
        screen.hurry(keys);
        let found = marked_cell(&mut screen);
        if found != after {
            faults.push(format!("{case}, not {found}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_status_bar_shows_the_mode_and_an_unfinished_command() {
    let mut screen = launch();
    screen.shows("INSERT").keys("1 + 2<esc>").shows("NORMAL").keys("2d").shows("NORMAL 2d");
    screen.keys("<esc>v").shows("VISUAL").keys("V").shows("V-LINE").keys("<esc>R").shows("REPLACE");
    screen.keys("<esc><esc>").shows("CELLS").keys("<enter>").shows("NORMAL");
    screen.keys("<esc>i").shows("INSERT").keys("<esc><esc>b<enter>").shows("INSERT");
    assert_eq!(screen.cells(), ["1 + 2"]);
    Home::new().launch().lacks("INSERT");
}

#[test]
fn visual_mode_shows_its_selection() {
    let mut screen = launch();
    screen.keys("111 + 222 + 333<esc>0");
    let plain = screen.look_of("222").clone();
    screen.keys("wve");
    assert!(*screen.look_of("222") != plain && screen.look_of("333").style() == plain.style());
}

#[test]
fn lines_and_searches_cross_cells_and_a_change_repeats_in_another() {
    let mut screen = launch();
    screen.keys("x = 10<enter>x * 10<enter>x + 10<enter><esc>3k$ciw7<esc>/10<enter>.n.<f9>");
    assert_eq!(screen.cells(), ["x = 7", "x * 7", "x + 7"]);
    screen.shows("= 49").shows("= 14");
    assert_eq!(screen.keys("uukyy3jp").cells(), ["x = 7", "x * 10", "x + 10", "x = 7"]);
}

#[test]
fn enter_runs_from_normal_mode_and_the_empty_cell_after_is_for_typing() {
    launch().keys("6 * 8<esc>r70<enter>").shows("= 42").keys("last + 1<enter>").shows("= 43");
}

#[test]
fn a_repeated_insertion_includes_what_was_completed() {
    let mut screen = launch();
    screen.keys("principal = 5<enter>1<esc>A + princ<tab><esc>.");
    assert_eq!(screen.cells()[1], "1 + principal + principal");
}

#[test]
fn a_command_that_is_not_there_says_so_and_its_keys_change_nothing() {
    let mut screen = launch();
    screen.keys("12<esc>ma").shows("ma is not a vi command here").shows("NORMAL");
    assert_eq!(screen.keys("qx`xdz").cells(), ["12"]);
}

#[test]
fn a_huge_count_cannot_fill_the_memory() {
    let mut screen = launch();
    screen.hurry("1<esc>yl99999999999999999999999p");
    assert_eq!(screen.cells()[0].len(), 10_001);
    assert_eq!(screen.hurry("y010000p").cells()[0].len(), 10_001);
}

#[test]
fn an_unknown_editor_is_reported() {
    Home::new().write(".config/config.toml", "editor = \"ed\"").launch().shows("no editor `ed`");
}

#[cfg(target_os = "linux")]
#[test]
fn in_a_terminal_a_key_that_closely_follows_escape_is_a_command() {
    let home = Home::new();
    home.write(".config/bcnb/config.toml", CONFIG);
    let mut command = crate::pty::bcnb(&home);
    command.arg("a.bc");
    let mut pty = crate::pty::Pty::notebook(command);
    // Esc b and Esc i arrive as Alt+B and Alt+I, which have other meanings without vi.
    pty.wait_for("INSERT").send("6 * 100\x1bbcw7\x1bi1\x1b").wait_for("NORMAL");
    pty.send("\r").wait_for("= 102").send("\x1bkuu\x12\r").wait_for("= 42");
    assert!(pty.send("\x1b:wq\r").wait_for_exit().success());
    assert!(home.read("a.bc").contains("6 * 7\n"));

    // The cursor was a bar and a block in turn, and is the user's own again.
    let raw = pty.wait_until_restored().raw();
    let [bar, block, own] = [6, 2, 0].map(|shape| raw.rfind(&format!("\x1b[{shape} q")).unwrap());
    assert!(own > bar && own > block);
}

#[test]
fn alt_with_a_letter_keeps_its_action_where_the_terminal_tells_it_from_escape() {
    let mut screen = launch();
    screen.keys("1 + 23").app.handle_chord("alt+b".parse::<bcnb::tui::Key>().unwrap().into());
    assert_eq!(screen.keys("0").shows("INSERT").cells(), ["1 + 023"]);
}
