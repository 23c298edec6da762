//! The real binary on terminals of every kind: their keys, sizes, character sets, clipboards and shells.

use std::process::Stdio;

use nix::fcntl::{FcntlArg, FdFlag, fcntl};
use portable_pty::CommandBuilder;

use crate::harness::{Home, eventually};
use crate::pty::{Pty, bcnb};
use crate::support::{BCNB, clean};

#[cfg(target_os = "linux")]
const F4: &str = "\x1bOS";
const SUSPEND: &str = "\x10suspend\r";

fn bcnb_with(home: &Home, variables: &[(&str, &str)]) -> CommandBuilder {
    let mut command = bcnb(home);
    variables.iter().for_each(|(name, value)| command.env(name, value));
    command
}

/// The notebook on a desktop, whose only clipboard program is this script.
#[cfg(target_os = "linux")]
fn on_desktop(home: &Home, program: &str, script: &str, variables: &[(&str, &str)]) -> Pty {
    use std::os::unix::fs::PermissionsExt;
    let path = format!("bin/{program}");
    home.write(&path, format!("#!/bin/sh\nPATH=/bin:/usr/bin\n{script}\n"));
    std::fs::set_permissions(home.path(&path), PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = bcnb_with(home, variables);
    command.env("PATH", home.path("bin"));
    let mut pty = Pty::notebook(command);
    pty.send("1234\r").wait_for("= 1,234").send(F4);
    pty
}

#[cfg(target_os = "linux")]
#[test]
fn a_result_goes_to_the_systems_clipboard_where_there_is_one() {
    for (program, display) in
        [("wl-copy", "WAYLAND_DISPLAY"), ("xclip", "DISPLAY"), ("xsel", "DISPLAY")]
    {
        let home = Home::new();
        let mut pty = on_desktop(&home, program, "cat > clipboard", &[(display, ":test")]);
        assert!(!pty.wait_for("Copied 1234").raw().contains("\x1b]52"));
        assert_eq!(home.read("clipboard"), "1234");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn where_the_clipboard_is_missing_broken_or_far_away_the_terminal_is_asked_and_nothing_is_claimed()
{
    let display = ("DISPLAY", ":test");
    for (script, variables) in [
        ("cat", &[][..]),
        ("exit 1", &[display]),
        ("exec sleep 100", &[display]),
        ("cat", &[display, ("SSH_TTY", "/dev/pts/9")]),
    ] {
        let mut pty = on_desktop(&Home::new(), "xclip", script, variables);
        let raw = pty.wait_for("Asked the terminal to copy 1234").raw();
        assert!(raw.contains("\x1b]52;c;MTIzNA==\x07") && !raw.contains("Copied"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn clip_exe_is_sent_no_byte_order_mark() {
    let home = Home::new();
    let mut pty = on_desktop(&home, "clip.exe", "cat > clipboard", &[("WSL_DISTRO_NAME", "test")]);
    pty.wait_for("Copied 1234").send("\"5 €\"\r").wait_for("5 €").send(F4).wait_for("Copied 5 €");
    assert_eq!(std::fs::read(home.path("clipboard")).unwrap(), b"5\0 \0\xac\x20");
}

#[test]
fn xterm_is_asked_to_send_alt_as_escape_and_gets_its_own_setting_back() {
    let home = Home::new();
    let mut pty = Pty::notebook(bcnb(&home));
    assert!(pty.raw().contains("\x1b[?1036s\x1b[?1036h"));
    pty.send("\x11").wait_until(|pty| pty.raw().contains("\x1b[?1036r"));
}

#[test]
fn rxvts_arrows_move_by_words() {
    let home = Home::new();
    let mut pty = Pty::notebook(bcnb_with(&home, &[("TERM", "rxvt-unicode")]));
    pty.send("10 + 20 + 30\x1bOd1\x1b\x1b[D2\r").wait_for("10 + 20 + 2130");
}

#[test]
fn only_tmux_is_asked_for_the_keypad_and_only_gnu_screen_is_not_asked_for_the_mouse() {
    for (variable, has_keypad, has_mouse) in [
        (("TERM", "xterm"), false, true),
        (("TERM", "tmux-256color"), true, true),
        (("TMUX", "/tmp/socket,1,0"), true, true),
        (("STY", "1.pts-0.host"), false, false),
        (("TERM", "screen.xterm-256color"), false, false),
    ] {
        let home = Home::new();
        let mut pty = Pty::notebook(bcnb_with(&home, &[variable]));
        let screen = pty.send("6\x1bOj7\x1bOM").wait_for("= 42").screen();
        let reports_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
        assert_eq!((screen.application_keypad(), reports_mouse), (has_keypad, has_mouse));
        assert!(!pty.send("\x11").wait_until_restored().screen().application_keypad());
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn a_locale_with_no_suffix_has_the_character_set_that_the_c_library_gives_it() {
    if !crate::support::has_oracle("localedef", "localedef") {
        return;
    }
    let home = Home::new();
    let mut ascii = "<code_set_name> KOI8-R\n<escape_char> /\nCHARMAP\n".to_owned();
    ascii.extend((0..128).map(|code| format!("<U{code:04X}> /x{code:02x}\n")));
    home.write("charmap", ascii + "END CHARMAP\n").write("source", "LC_CTYPE\nEND LC_CTYPE\n");
    // It warns of all that this locale leaves out, and makes it all the same.
    let arguments = ["--force", "-f", "./charmap", "-i", "./source", "./xx_XX"];
    clean("localedef").current_dir(home.path("")).args(arguments).output().unwrap();
    let folder = home.path("");
    for (locale, shown) in [("xx_XX", "# ?5"), ("en_IN", "# ₹5")] {
        let variables = [("LANG", locale), ("LOCPATH", folder.to_str().unwrap())];
        let mut command = bcnb_with(home.write("a.bc", "1 # ₹5\n"), &variables);
        command.arg("a.bc");
        Pty::notebook(command).wait_for(shown);
    }
}

#[test]
fn a_long_paste_without_brackets_is_read_to_its_end() {
    let home = Home::new();
    Pty::notebook(bcnb(&home)).send(&format!("0{}\r", "+11".repeat(1500))).wait_for("= 16,500");
}

#[test]
fn a_hang_up_without_sighup_ends_it_and_the_work_is_offered_back() {
    let home = Home::new();
    // This is not the controlling terminal, so closing it sends no signal.
    let pair = nix::pty::openpty(None, None).unwrap();
    fcntl(&pair.master, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC)).unwrap();
    let mut child = (clean(BCNB).env("HOME", home.path("")))
        .stdin(pair.slave.try_clone().unwrap())
        .stdout(pair.slave)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut emulator = vt100::Parser::default();
    let mut wait_for = |text: &str| {
        while !emulator.screen().contents().contains(text) {
            let mut bytes = [0; 4096];
            let length = nix::unistd::read(&pair.master, &mut bytes).unwrap();
            emulator.process(&bytes[..length]);
        }
    };
    wait_for("untitled");
    nix::unistd::write(&pair.master, b"unsaved_work").unwrap();
    wait_for("unsaved_work");
    drop(pair.master);
    let has_ended = eventually(|| child.try_wait().unwrap().is_some());
    let _ = child.kill().and_then(|()| child.wait());
    assert!(has_ended);
    Pty::notebook(bcnb(&home)).wait_for("Alt+Q recovers it");
}

#[test]
fn shortcuts_work_on_a_russian_layout_under_the_kitty_protocol() {
    for (control_c, control_q) in
        [("\x1b[1089;5u", "\x1b[1081;5u"), ("\x1b[1089::99;5u", "\x1b[1081::113;5u")]
    {
        let home = Home::new();
        let mut pty = Pty::notebook(bcnb(&home));
        pty.send("while (1) {}\r").wait_for("running").send(control_c).wait_for("interrupted");
        assert!(pty.send(control_q).wait_for_exit().success());
    }
}

#[test]
fn shifted_and_unbound_alt_keys_are_not_taken_for_others_under_the_kitty_protocol() {
    for (top, bottom) in [("\x1b[44;4u", "\x1b[46;4u"), ("\x1b[44:60;4u", "\x1b[46:62;4u")] {
        let home = Home::new();
        let mut pty = Pty::notebook(bcnb(&home));
        pty.send("11\r22\r").wait_for("= 22").send(&format!("{top}\x1b[120;3u7")).wait_for("711");
        pty.send(&format!("{bottom}33\r")).wait_for("= 33").wait_for("= 22");
    }
}

#[test]
fn ctrl_enter_is_asked_for_and_understood_in_both_of_tmuxs_forms() {
    for control_enter in ["\x1b[27;5;13~", "\x1b[13;5u"] {
        let home = Home::new();
        let mut pty = Pty::notebook(bcnb(&home));
        assert!(pty.raw().contains("\x1b[>4;1m"));
        pty.send(&format!("1/0{control_enter}")).wait_for("✗ Divide by zero");
        pty.send("\x11").wait_until(|pty| pty.raw().contains("\x1b[<1u\x1b[>4m"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn suspending_stops_the_whole_job_and_the_shell_brings_it_back() {
    let home = Home::new();
    let mut shell = crate::pty::command("sh", &home);
    shell.arg("-i");
    let mut pty = Pty::spawn(shell);
    // The script around it must stop too, or the shell would go on waiting.
    pty.send(&format!("sh -c 'echo $$ > script; \"{BCNB}\"; true'\r")).wait_for("F1 help");
    pty.send("6 * 7\r").wait_for("= 42").send(SUSPEND).wait_for("Stopped");
    assert!(!pty.screen().alternate_screen());
    pty.send("fg\r").wait_for("= 42").send("last + 1\r").wait_for("= 43");

    let stop = format!("kill -s TSTP -- -{}", home.read("script"));
    assert!(clean("sh").args(["-c", &stop]).status().unwrap().success());
    pty.wait_until(|pty| pty.raw().matches("Stopped").count() == 2);
    // The script stops a moment before the notebook does.
    let script = home.read("script").trim().to_owned();
    let notebook = std::fs::read_to_string(format!("/proc/{script}/task/{script}/children"));
    let notebook = notebook.unwrap();
    pty.wait_until_restored()
        .wait_until(|_| crate::support::process_status(notebook.trim(), "State").contains("stop"));
    pty.send("fg\r").wait_for("= 43").send("\x11").wait_until_restored();
}

#[test]
fn with_no_shell_to_bring_it_back_it_does_not_stop() {
    let home = Home::new();
    let mut pty = Pty::notebook(bcnb(&home));
    pty.send(SUSPEND).wait_for("no shell").signal("TSTP");
    pty.wait_until(|pty| pty.raw().matches("\x1b[?1049h").count() == 2);
    pty.wait_for("F1 help").send("6 * 7\r").wait_for("= 42");
}

#[test]
fn a_terminal_of_no_size_or_a_vast_one_has_its_title_on_top_and_its_status_below() {
    for (columns, rows, variables, last_row) in
        [(0, 0, &[][..], 23), (0, 0, &[("LINES", "20")], 19), (500, 200, &[], 199)]
    {
        let home = Home::new();
        let text =
            Pty::reporting(columns, rows, bcnb_with(&home, variables)).wait_for("F1 help").text();
        let row_of = |wanted: &str| text.lines().position(|row| row.contains(wanted));
        assert_eq!((row_of("untitled"), row_of("F1 help")), (Some(0), Some(last_row)));
    }
}

#[test]
fn a_dumb_terminal_gets_plain_mode_and_no_escape_codes() {
    let home = Home::new();
    let mut pty = Pty::spawn(bcnb_with(&home, &[("TERM", "dumb")]));
    assert!(!pty.wait_for("plain mode").send("6 * 7\r").wait_for("42").raw().contains('\x1b'));
}

#[test]
fn the_c_locale_is_drawn_in_ascii() {
    let home = Home::new();
    let mut pty = Pty::notebook(bcnb_with(&home, &[("LANG", "en_US.UTF-8"), ("LC_ALL", "C")]));
    pty.send("1/0 # 円\r").wait_for("x Divide by zero").wait_for("# ??");
    assert!(pty.send("\x10").wait_for("+--").bytes().is_ascii());
}

#[test]
fn a_latin_1_letter_is_typed_shown_and_saved_and_the_next_key_is_kept() {
    for (locale, shown) in [("fr_FR.ISO-8859-1", &b"\xe9"[..]), ("C.UTF-8", "é".as_bytes())] {
        let home = Home::new();
        let mut command = bcnb_with(&home, &[("LANG", locale)]);
        command.arg("a.bc");
        let mut pty = Pty::notebook(command);
        pty.send_bytes(b"1 # caf\xe9s\r\x13");
        pty.wait_until(|pty| pty.bytes().windows(shown.len()).any(|bytes| bytes == shown));
        pty.wait_until(|_| home.path("a.bc").exists());
        assert!(home.read("a.bc").contains("1 # cafés\n"));
    }
}

#[test]
fn when_recovery_is_off_the_screen_says_why_and_goes_on_saying_so() {
    let home = Home::new();
    let mut pty = Pty::notebook(bcnb(home.write(".local", "").write("Library", "")));
    pty.send("6 * ").wait_for("cannot be kept for recovery");
    assert!(pty.send("7").wait_for("42").text().contains("recovery is off"));
}
