//! The command line: mistakes, statuses, and the ways of being started.

use crate::support::{BCNB, clean, plain, run};

#[test]
fn a_bad_flag_or_value_is_named_and_fails() {
    for (arguments, named, status) in [
        (&["--frobnicate"][..], "--frobnicate", 1),
        (&["--dialect", "bsd"], "gnu, posix, howard, sbase, sco", 1),
        (&["-I", "37"], "2..=36", 1),
        (&["-O", "1"], "2 or more", 1),
        (&["-E", "ten"], "not a decimal number", 1),
        (&["-r", "while"], "abs, asciify", 1),
        (&["-d"], "sbase and sco", 1),
        (&["--replay"], "cannot be used with", 1),
        (&["--dialect", "howard", "-y"], "-y", 4),
        (&["--fail-fast", "-S", "x"], "--scale", 4),
    ] {
        let ran = run(&mut plain(arguments), "1\n");
        assert!(ran.stderr.contains(named), "{arguments:?}: {}", ran.stderr);
        assert_eq!((ran.stdout.as_str(), ran.status), ("", Some(status)), "{arguments:?}");
    }
}

#[test]
fn a_bad_environment_variable_is_named() {
    for (name, value) in [("BCNB_DIALECT", "bsd"), ("BC_ENV_ARGS", "-y"), ("BC_ENV_ARGS", "'open")]
    {
        let ran = run(plain(&[]).env(name, value), "1\n");
        assert!(ran.stderr.contains(name), "{}", ran.stderr);
        assert_eq!(ran.status, Some(1));
    }
}

#[test]
fn help_and_version_succeed_without_reading_input() {
    for (flag, text) in [
        ("-h", "Usage:"),
        ("--help", "Examples:"),
        ("--help-all", "--global-stacks"),
        ("-v", "bcnb 0."),
        ("-V", "bcnb 0."),
    ] {
        let ran = run(&mut plain(&[flag]), "1/0\n");
        assert!(ran.stdout.contains(text), "{flag}: {}", ran.stdout);
        assert_eq!((ran.stderr.as_str(), ran.status), ("", Some(0)));
    }
}

#[test]
fn a_folder_given_as_a_file_is_unavailable() {
    let folder = tempfile::tempdir().unwrap();
    let ran = run(plain(&[]).arg(folder.path()), "1\n");
    assert!(ran.stderr.contains("is unavailable"), "{}", ran.stderr);
    assert_eq!((ran.stdout.as_str(), ran.status), ("", Some(1)));
}

#[test]
fn a_pipe_chooses_plain_mode_and_touches_no_file() {
    let home = tempfile::tempdir().unwrap();
    assert_eq!(run(clean(BCNB).env("HOME", home.path()), "6*7\n").stdout, "42\n");
    assert_eq!(std::fs::read_dir(home.path()).unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn it_works_in_an_interpreter_line_with_several_flags() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(BCNB, folder.path().join("bcnb")).unwrap();
    let script =
        format!("#!{}/bcnb --plain -l -S 3\n4*a(1)*read()\nquit\n", folder.path().display());
    // The shell writes it, as a file that this process has open could be busy in another test's fork.
    let commands = "printf %s \"$1\" >script && chmod +x script && exec ./script";
    let ran = run(clean("sh").args(["-c", commands, "sh", &script]).current_dir(&folder), "2\n");
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("6.280\n", ""));
}
