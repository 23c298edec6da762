//! The real binary in a real pseudo-terminal.

use std::process::Stdio;

use bcnb::tui::{ColorDepth, Terminal};

use crate::harness::Home;
use crate::pty::{Pty, UP, bcnb, command};
use crate::support::{clean, has_oracle};

pub fn launch(home: &Home) -> Pty {
    Pty::notebook(bcnb(home))
}

pub fn open(home: &Home, file: &str) -> Pty {
    let mut command = bcnb(home);
    command.arg(file);
    Pty::notebook(command)
}

#[test]
fn a_calculation_is_typed_saved_and_reopened_and_gnu_bc_agrees() {
    let home = Home::new();
    let mut pty = open(&home, "loan.bc");
    pty.send("rate = 0.045 / 12\r250000 * rate / (1 - (1 + rate) ^ -360)\r")
        .wait_for("≈ 1,266.7132745647");
    pty.send("\x13").wait_for("Saved loan.bc").send("\x11");
    assert!(pty.wait_until_restored().wait_for_exit().success());
    open(&home, "loan.bc").wait_for("≈ 1,266.7132745647");

    if has_oracle("bc", "Free Software Foundation") {
        let printed = clean("bc")
            .arg("-l")
            .arg(home.path("loan.bc"))
            .stdin(Stdio::null())
            .output()
            .unwrap()
            .stdout;
        assert_eq!(String::from_utf8_lossy(&printed), "1266.71327456470172830797\n");
    }
}

#[test]
fn editing_above_changes_what_is_below() {
    let home = Home::new();
    let mut pty = launch(&home);
    pty.send("x = 2\rx * 100\r").wait_for("= 200");
    pty.send(&format!("{UP}{UP}5")).wait_for("~ 200").send("\r").wait_for("= 2,500");
}

#[test]
fn enter_in_a_note_starts_a_new_line_and_the_status_bar_shows_the_way_out() {
    let home = Home::new();
    let mut pty = open(&home, "a.bc");
    pty.send("\x1bm\rFirst.\r\rSecond.\r").wait_for("Down next cell").wait_for("Esc done");
    pty.send("\x1b[B6 * 7\r").wait_for("= 42").send("\x13").wait_for("Saved");
    assert!(home.read("a.bc").contains("# First.\n#\n# Second.\n"));
}

#[test]
fn enter_in_the_functions_panel_goes_to_the_definition_and_changes_nothing() {
    const F6: &str = "\x1b[17~";
    let home = Home::new();
    let library = "define first(x) { return x }\n\nhalt\n\ndefine second(a[], n) { return n }\n";
    let mut pty = open(home.write("a.bc", library), "a.bc");
    for (down, definition) in [("", "define first"), ("j", "define second"), ("", "define first")] {
        pty.send(&format!("{F6}{F6}")).wait_for("Enter go to").wait_for("│  second(a[], n)");
        pty.send(&format!("{down}\r")).wait_until(|pty| {
            let (row, column) = pty.screen().cursor_position();
            let is_there =
                pty.screen().contents_between(row, column, row, 80).starts_with(definition);
            is_there && !pty.text().contains("Enter go to")
        });
    }
    // It would ask first, had anything changed.
    assert!(pty.send("\x11").wait_for_exit().success());
}

#[test]
fn read_takes_its_answer_in_the_cell() {
    launch(&Home::new())
        .send("read() * 2\r")
        .wait_for("Enter answer")
        .send("21\r")
        .wait_for("= 42")
        .wait_for("? 21");
}

#[test]
fn ctrl_c_stops_a_loop_a_flood_and_a_giant_power_and_keeps_the_state() {
    for endless in ["while (1) {}", "while (1) i++", "while (1) y = 7^(10^8)"] {
        let home = Home::new();
        let mut pty = launch(&home);
        pty.send(&format!("x = 41\rx = 0; {endless}\r")).wait_for("running");
        pty.send("\x03").wait_for("interrupted").send("x + 1001\r").wait_for("= 1,042");
    }
}

#[test]
fn a_bracketed_paste_lands_in_one_cell_and_runs_on_enter() {
    let home = Home::new();
    let mut pty = launch(&home);
    assert!(pty.screen().bracketed_paste());
    pty.send("\x1b[200~6 * 7\r8 * 9\r\x1b[201~").wait_for("8 * 9");
    assert!(!pty.text().contains("= 42"));
    pty.send("\r").wait_for("= 42").wait_for("= 72");
}

#[test]
fn the_screen_follows_a_resize() {
    let home = Home::new();
    let mut pty = launch(&home);
    let status_row = |pty: &mut Pty| pty.text().lines().position(|row| row.contains("F1 help"));
    pty.send("6 * 7\r")
        .wait_for("= 42")
        .resize(40, 10)
        .wait_until(|pty| status_row(pty) == Some(9));
    assert!(pty.text().contains("= 42") && !pty.text().contains("Variables"));
    pty.resize(160, 50).wait_until(|pty| status_row(pty) == Some(49)).wait_for("Variables");
}

#[test]
fn a_notebooks_escape_sequences_never_reach_the_terminal() {
    let home = Home::new();
    home.write("\x1b]0;name\x07.bc", "print \"\x1b]0;output\x07\\n\"\n");
    let mut pty = open(&home, "\x1b]0;name\x07.bc");
    pty.wait_for("  ^[]0;output^G").wait_for("^[]0;name^G.bc");
    assert!(!pty.raw().contains("\x1b]"));
}

#[test]
fn the_editor_gets_the_cell_the_terminal_and_the_keys() {
    let home = Home::new();
    home.write("editor", "echo \"editing $(cat \"$1\")\"; read line; echo \"$line\" >> \"$1\"\n");
    let mut command = bcnb(&home);
    command.env("EDITOR", "sh editor");
    let mut pty = Pty::notebook(command);
    pty.send("x = 6\x07").wait_for("editing x = 6").wait_until_restored();
    pty.send("x * 7\r").wait_for("F1 help").send("\r").wait_for("= 42");
}

#[test]
fn sigterm_and_sighup_restore_the_terminal_and_the_work_is_offered_back() {
    for signal in ["TERM", "HUP"] {
        let home = Home::new();
        let mut pty = launch(&home);
        pty.send("6 * 7\r")
            .wait_for("= 42")
            .send("half typed")
            .wait_for("half typed")
            .signal(signal)
            .wait_until_restored();
        assert!(!pty.wait_for_exit().success());
        launch(&home)
            .wait_for("Alt+Q recovers it")
            .send("\x1bq\r")
            .wait_for("= 42")
            .wait_for("half typed");
    }
}

#[test]
fn a_panic_restores_the_terminal_before_it_is_reported_unless_it_is_in_the_background() {
    const IN_TERMINAL: &str = "PANIC_IN_TERMINAL";
    if std::env::var_os(IN_TERMINAL).is_some() {
        // Forgotten, so that only the panic hook can do the restoring.
        std::mem::forget(Terminal::open(ColorDepth::True, true).unwrap());
        std::thread::spawn(|| panic!("in a worker")).join().unwrap_err();
        print!("still full screen");
        std::io::Write::flush(&mut std::io::stdout()).unwrap();
        panic!("on purpose");
    }
    let home = Home::new();
    let mut again = command(std::env::current_exe().unwrap().to_str().unwrap(), &home);
    again.args(["a_panic_restores_the_terminal", "--nocapture"]);
    again.env(IN_TERMINAL, "1");
    let mut pty = Pty::spawn(again);
    let raw = pty.wait_for("on purpose").wait_until_restored().raw();
    let (full_screen, _) = raw.split_once("\x1b[?1049l").unwrap();
    assert!(full_screen.contains("still full screen") && !raw.contains("in a worker"));
}

#[test]
fn a_file_that_cannot_be_opened_is_reported_without_taking_the_screen() {
    let home = Home::new();
    let mut command = bcnb(home.write("future.bc", "# bcnb 99\n"));
    command.arg("future.bc");
    let mut pty = Pty::spawn(command);
    assert!(!pty.wait_for("future.bc").wait_for_exit().success());
    assert!(!pty.raw().contains("\x1b[?1049h"));
}

#[test]
fn no_color_and_sixteen_colour_terminals_get_only_codes_they_know() {
    let colors = regex::Regex::new(r"\x1b\[(\d+;)*(3[0-8]|9[0-7])[;m]").unwrap();
    for (variable, value, is_colored) in [("NO_COLOR", "1", false), ("TERM", "xterm", true)] {
        let home = Home::new();
        let mut command = bcnb(&home);
        command.env(variable, value);
        let raw = Pty::notebook(command).send("1/0\r").wait_for("Divide by zero").raw();
        assert_eq!(colors.is_match(&raw), is_colored);
        assert!(!raw.contains("[38;") && !raw.contains(";48;"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_notebook_never_wakes() {
    let home = Home::new();
    let mut pty = open(home.write("watched.bc", "1\n"), "watched.bc");
    home.write("watched.bc", "2 * 111\n");
    pty.wait_for("= 222").send("6 * 7\r").wait_for("= 42");
    let threads = format!("/proc/{}/task", pty.process_id());
    let activity = || -> Vec<String> {
        let statuses = std::fs::read_dir(&threads)
            .unwrap()
            .filter_map(|thread| std::fs::read_to_string(thread.ok()?.path().join("status")).ok());
        statuses
            .flat_map(|status| {
                status
                    .lines()
                    .filter(|line| line.contains("ctxt_switches"))
                    .map(str::to_owned)
                    .collect::<Vec<_>>()
            })
            .collect()
    };
    // Once the recovery file is written, a second and a half passes in which no thread is scheduled.
    pty.wait_until(|_| {
        let before = activity();
        std::thread::sleep(std::time::Duration::from_millis(1500));
        !before.is_empty() && before == activity()
    });
}
