//! Plain mode at a real pseudo-terminal.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::support::BCNB;

const UP: &str = "\x1B[A";
const LEFT: &str = "\x1B[D";
const CONTROL_C: &str = "\x03";
const CONTROL_D: &str = "\x04";

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    fn start(program: &Path, arguments: &[&str], home: &Path) -> Self {
        Self::start_with(program, arguments, home, &[])
    }

    fn start_with(
        program: &Path,
        arguments: &[&str],
        home: &Path,
        variables: &[(&str, &str)],
    ) -> Self {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(program);
        command.env_clear();
        command.env("TERM", "xterm");
        command.env("HOME", home);
        variables.iter().for_each(|(name, value)| command.env(name, value));
        command.args(arguments);
        let (sender, output) = channel();
        let mut reader = pair.master.try_clone_reader().unwrap();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let child = pair.slave.spawn_command(command).unwrap();
        Self {
            child,
            keys: pair.master.take_writer().unwrap(),
            output,
            screen: vt100::Parser::default(),
            master: pair.master,
        }
    }

    fn wait_until(&mut self, wanted: &str, is_ready: impl Fn(&vt100::Screen) -> bool) {
        while !is_ready(self.screen.screen()) {
            let Ok(bytes) = self.output.recv_timeout(Duration::from_secs(60)) else {
                panic!("never saw {wanted:?} in:\n{}", self.screen.screen().contents());
            };
            self.screen.process(&bytes);
        }
    }

    fn sees(&mut self, text: &str) {
        self.wait_until(text, |screen| screen.contents().contains(text));
    }

    fn press(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    /// Types once the line editor is listening, which is when it has turned bracketed paste on.
    fn types(&mut self, keys: &str) {
        self.wait_until("the line editor", vt100::Screen::bracketed_paste);
        self.press(keys);
    }

    fn leaves(mut self) {
        self.types(CONTROL_D);
        assert!(self.child.wait().unwrap().success());
    }
}

#[test]
fn lines_can_be_edited_and_recalled_also_after_leaving() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(BCNB.as_ref(), &["--plain"], home.path());
    terminal.sees("plain mode");
    terminal.types(&format!("6*1{LEFT}11\r"));
    terminal.sees("6*111\n666");
    terminal.types(&format!("{UP}+1\r"));
    terminal.sees("667");
    terminal.leaves();

    let mut terminal = Terminal::start(BCNB.as_ref(), &["--plain", "-q"], home.path());
    terminal.types(&format!("{UP}+1\r"));
    terminal.sees("668");
    assert!(!terminal.screen.screen().contents().contains("plain mode"));
    terminal.leaves();
}

#[test]
fn the_line_editor_takes_vi_keys_if_readlines_file_says_so() {
    let home = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(home.path().join(name), text).unwrap();
    write(".inputrc", "$if bc\n$include ~/modal\n$endif\n");
    write("modal", "set editing-mode vi\n");
    write("modeless", "set editing-mode emacs\n");
    // In vi, Esc b goes back a word and `x` deletes. In emacs, it goes back and `x` is typed.
    for (inputrc, answer) in [("", "1023"), ("~/modal", "1023"), ("~/modeless", "1000")] {
        let variables = [("INPUTRC", inputrc)];
        let mut terminal =
            Terminal::start_with(BCNB.as_ref(), &["--plain", "-q"], home.path(), &variables);
        terminal.types("999 + 1 + 123\x1Bbx\r");
        terminal.sees(answer);
        terminal.leaves();
    }
}

#[test]
fn control_c_stops_a_calculation_and_keeps_the_variables() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(BCNB.as_ref(), &["--plain", "-q"], home.path());
    terminal.types(")\r");
    terminal.sees("syntax error");
    terminal.types("define spin(x) { 1000 + 1; while (1) x += 1 }\rx = 41; spin(0)\r");
    terminal.wait_until("1001 on a line", |screen| {
        screen.contents().contains("1001") && screen.cursor_position().1 == 0
    });
    terminal.press(CONTROL_C);
    terminal.sees("(func=spin, line=2): interrupted");
    terminal.types("x + 1; 1/0\r");
    terminal.sees("42\nRuntime error (func=(main), line=4)");
    terminal.leaves();
}

#[test]
fn a_question_stays_on_the_line_where_read_waits() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal =
        Terminal::start(BCNB.as_ref(), &["--plain", "-q", "--dialect", "howard"], home.path());
    terminal.types("print \"n\", 1, \"? \"; 2 * read()\r");
    terminal.sees("n1? read> ");
    terminal.types("21\r");
    terminal.sees("n1? read> 21\n42\n>>> ");
    terminal.leaves();
}

#[test]
fn an_unfinished_definition_has_a_prompt_unless_prompts_are_turned_off() {
    let home = tempfile::tempdir().unwrap();
    for (flag, shown) in [
        ("-q", "define f(x) {\n... return 6 * x\n... }\nf(7)\n42"),
        ("--dialect=howard", ">>> define f(x) {\n... return 6 * x\n... }\n>>> f(7)\n42"),
        ("-P", "define f(x) {\nreturn 6 * x\n}\nf(7)\n42"),
    ] {
        let mut terminal = Terminal::start(BCNB.as_ref(), &["--plain", flag], home.path());
        terminal.types("define f(x) {\rreturn 6 * x\r}\rf(7)\r");
        terminal.sees(shown);
        terminal.leaves();
    }
}

#[test]
fn tab_completes_keywords_functions_and_the_programs_own_names() {
    let home = tempfile::tempdir().unwrap();
    let file = home.path().join("own.bc");
    std::fs::write(&file, "define twice(x) { return 2 * x }\nprices[0] = 5\n").unwrap();
    let arguments = ["--plain", "-lq", file.to_str().unwrap()];
    let mut terminal = Terminal::start(BCNB.as_ref(), &arguments, home.path());
    for (keys, shown) in [
        ("interest = 3; inte\t\r", "interest = 3; interest\n3"),
        ("twi\tpric\t0]) + inte\t\r", "twice(prices[0]) + interest\n13"),
        ("leng\t(is_pri\t7))\r", "length(is_prime(7))\n1"),
        ("\"inte\t\"; 7\r", "\"inte\"; 7\ninte7"),
        ("pri\t\t\x15\r", "prices["),
    ] {
        terminal.types(keys);
        terminal.sees(shown);
    }
    terminal.sees("print");
    terminal.leaves();
}

#[test]
fn called_bc_it_is_plain_at_a_terminal_too() {
    let home = tempfile::tempdir().unwrap();
    let link = home.path().join("bc");
    std::os::unix::fs::symlink(BCNB, &link).unwrap();
    let mut terminal = Terminal::start(&link, &[], home.path());
    terminal.sees("plain mode");
    terminal.leaves();
}

#[test]
fn a_resize_after_control_c_keeps_the_line_being_typed() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(BCNB.as_ref(), &["--plain", "-q"], home.path());
    terminal.types("1000 + 1; while (1) {}\r");
    terminal.sees("1001");
    terminal.press(CONTROL_C);
    terminal.sees("interrupted");
    terminal.types(&format!("/* {} */ 111 * ", "-".repeat(60)));
    terminal.sees("111 *");
    // The editor notices a resize only while it waits for a key, and then draws a long line again.
    let is_drawn_again = [70, 60].into_iter().cycle().take(600).any(|cols| {
        terminal.master.resize(PtySize { cols, ..PtySize::default() }).unwrap();
        let output = terminal.output.recv_timeout(Duration::from_millis(100));
        output.is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains("111 *"))
    });
    assert!(is_drawn_again);
    terminal.types("6\r");
    terminal.sees("666");
    terminal.leaves();
}

#[cfg(target_os = "linux")]
#[test]
fn a_second_control_c_leaves_if_the_first_could_not_stop_it() {
    use crate::support::{has_signal, process_status};
    let home = tempfile::tempdir().unwrap();
    // Opening a pipe that has no writer waits for ever.
    let pipe = home.path().join("pipe");
    nix::unistd::mkfifo(&pipe, nix::sys::stat::Mode::S_IRWXU).unwrap();
    let arguments = ["--plain", pipe.to_str().unwrap()];
    let mut terminal = Terminal::start(BCNB.as_ref(), &arguments, home.path());
    terminal.sees("plain mode");
    terminal.press(CONTROL_C);
    terminal.sees("^C");
    // Two signals that are pending at once count as one.
    let process = terminal.child.process_id().unwrap().to_string();
    while has_signal(&process, "ShdPnd", nix::sys::signal::SIGINT)
        || !process_status(&process, "State").contains("sleeping")
    {
        assert!(terminal.child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    terminal.press(CONTROL_C);
    assert!(!terminal.child.wait().unwrap().success());
}

#[cfg(target_os = "linux")]
#[test]
fn the_first_releases_history_moves_to_the_private_folder() {
    use std::os::unix::fs::PermissionsExt;
    let home = tempfile::tempdir().unwrap();
    let [old, new] =
        ["share", "state"].map(|name| home.path().join(".local").join(name).join("bcnb"));
    std::fs::create_dir_all(&old).unwrap();
    let fixture = include_str!("../fixtures/plain-history-1");
    std::fs::write(old.join("plain-history"), fixture).unwrap();

    let mut terminal = Terminal::start(BCNB.as_ref(), &["--plain", "-q"], home.path());
    terminal.types(&format!("{UP}+1\r"));
    terminal.sees("667");
    terminal.leaves();
    let file = new.join("plain-history");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), format!("{fixture}6*111+1\n"));
    let modes = [new, file].map(|path| path.metadata().unwrap().permissions().mode() & 0o777);
    assert_eq!((modes, old.exists()), ([0o700, 0o600], false));
}
