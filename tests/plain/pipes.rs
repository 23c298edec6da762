//! When output appears, and what happens when it cannot.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};

use crate::support::plain;

fn start() -> Child {
    plain(&[]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_co_process_gets_each_answer_before_it_sends_more() {
    let mut child = start();
    let (mut questions, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for (question, answer) in [
        ("1\n", "1\n"),
        ("if (1) 2\n", "2\n"),
        ("define f(x) {\nreturn x\n}\nf(3)\n", "3\n"),
        ("4; x = read()\n", "4\n"),
        ("5\nx\n", "5\n"),
        ("6 # not a continuation \\\n", "6\n"),
    ] {
        questions.write_all(question.as_bytes()).unwrap();
        let mut line = String::new();
        answers.read_line(&mut line).unwrap();
        assert_eq!(line, answer);
    }
    drop(questions);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_character_or_line_end_split_between_two_reads_is_whole() {
    let mut child = start();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let mut lines = String::new();
    // Each piece ends mid-character or mid-CRLF, and its answer shows that it was read by itself.
    for piece in [&b"1\n6\xC3"[..], b"\x977\r\n8\\\r", b"\n9\r\n"] {
        input.write_all(piece).unwrap();
        output.read_line(&mut lines).unwrap();
    }
    assert_eq!(lines, "1\n42\n89\n");
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn output_comes_before_the_diagnostic_that_follows_it() {
    let (mut both, writer) = std::io::pipe().unwrap();
    let mut child = plain(&["-e", "1; 1/0", "-e", "2"])
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let mut text = String::new();
    both.read_to_string(&mut text).unwrap();
    assert_eq!(text, "1\nRuntime error (func=(main), line=1): Divide by zero\n2\n");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let mut child = start();
    child.stdin.take().unwrap().write_all(b"while (1) 1\n").unwrap();
    drop(child.stdout.take());
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr.as_slice()), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported_once_and_fails() {
    for program in ["1", "while (1) 1"] {
        let ended = plain(&["-e", program])
            .stdout(std::fs::File::create("/dev/full").unwrap())
            .output()
            .unwrap();
        let stderr = String::from_utf8(ended.stderr).unwrap();
        assert!(
            stderr.starts_with("bcnb: cannot write to standard output: No space")
                && stderr.lines().count() == 1,
            "{stderr}"
        );
        assert_eq!(ended.status.code(), Some(1));
    }
}

/// Otherwise the next file to be opened would take its place.
#[cfg(target_os = "linux")]
#[test]
fn a_closed_standard_stream_is_opened_as_an_empty_one() {
    use crate::support::{BCNB, clean, run};

    let commands = "exec \"$0\" --plain -e '6 * 7' /proc/self/fd/0 <&-";
    let ran = run(clean("sh").args(["-c", commands, BCNB]), "");
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str(), ran.status), ("42\n", "", Some(0)));
}
