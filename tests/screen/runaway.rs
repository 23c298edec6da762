//! The real binary with work that is too long or too large.

use std::fs;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::harness::Home;
use crate::pty::{Pty, bcnb, command};
use crate::support::{BCNB, has_signal};

/// Takes hours, in one call of the arithmetic.
const ENDLESS: &str = "k = 2^3000000 + 1; x = modexp(3, k, k)\r";

/// The named file of each of the process's threads, joined.
fn of_threads(process: u32, file: &str) -> String {
    let threads = fs::read_dir(format!("/proc/{process}/task")).unwrap().flatten();
    threads.filter_map(|thread| fs::read_to_string(thread.path().join(file)).ok()).collect()
}

fn wait_for_child(pty: &mut Pty) -> String {
    let mut children = String::new();
    pty.wait_until(|pty| {
        children = of_threads(pty.process_id(), "children");
        !children.is_empty()
    });
    children.trim().to_owned()
}

fn is_running(process: &str) -> bool {
    fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
}

fn with_little_memory(home: &Home) -> Pty {
    let mut limited = command("sh", home);
    limited.args(["-c", "ulimit -v 250000; exec \"$0\"", BCNB]);
    Pty::notebook(limited)
}

#[test]
fn ctrl_c_ends_one_long_operation_and_leaves_nothing_running() {
    let home = Home::new();
    let mut pty = Pty::notebook(bcnb(&home));
    let child = wait_for_child(pty.send("x = 41\r").send(ENDLESS).wait_for("running"));
    pty.send("\x03").wait_for("interrupted").wait_until(|pty| {
        !is_running(&child) && !of_threads(pty.process_id(), "comm").contains("cells")
    });
    pty.send("x + 1001\r").wait_for("= 1,042");
}

#[test]
fn ctrl_c_ends_one_long_operation_in_plain_mode() {
    let home = Home::new();
    let mut plain = bcnb(&home);
    plain.arg("--plain");
    let mut pty = Pty::spawn(plain);
    let child = wait_for_child(pty.wait_for("plain mode").send("x = 41\r").send(ENDLESS));
    pty.send("\x03").wait_for("interrupted").send("x + 1001\r").wait_for("1042");
    assert!(!is_running(&child));
}

#[test]
fn a_long_operation_does_not_outlive_a_killed_notebook() {
    let home = Home::new();
    let mut pty = Pty::notebook(bcnb(&home));
    let child = wait_for_child(pty.send(ENDLESS).wait_for("running"));
    pty.signal("KILL").wait_until(|_| !is_running(&child));
}

#[test]
fn sigterm_to_a_long_operation_ends_it_and_the_notebook_whose_work_is_offered_back() {
    let home = Home::new();
    let mut pty = Pty::notebook(bcnb(&home));
    let child = wait_for_child(pty.send("x = 41\r").send(ENDLESS).wait_for("running"));
    // For a moment after the fork it still has the notebook's handler.
    pty.wait_until(|_| !has_signal(&child, "SigCgt", Signal::SIGTERM));
    kill(Pid::from_raw(child.parse().unwrap()), Signal::SIGTERM).unwrap();
    assert!(!pty.wait_until_restored().wait_for_exit().success() && !is_running(&child));
    Pty::notebook(bcnb(&home)).wait_for("Alt+Q recovers it");
}

#[test]
fn with_little_memory_a_cell_fails_and_the_next_one_runs() {
    let home = Home::new();
    let mut pty = with_little_memory(&home);
    pty.send("x = 7^170000000\r").wait_for("out of memory");
    pty.send("\x15length(7^10000000)\r").wait_for("= 8,450,981");
}

#[test]
fn if_an_allocation_fails_the_terminal_is_restored_and_the_work_is_offered_back() {
    let home = Home::new();
    let mut pty = with_little_memory(&home);
    // Each cell is within the limit, but what they leave for later cells is not.
    pty.send("x = 2^8000000\r").send(&"for (i = 0; i < 50; i++) a[i] = x + i\r".repeat(8));
    pty.wait_for("bcnb: out of memory").wait_until_restored();
    assert_eq!(pty.wait_for_exit().exit_code(), 1);
    let mut again = Pty::spawn(bcnb(&home));
    again.wait_until(|pty| pty.text().to_lowercase().contains("unsaved work"));
}
