//! `bcnb -x`, through the binary.

use crate::support::*;

fn calculate(arguments: &[&str], input: &str) -> (String, Option<i32>, String) {
    let ran = Folder::new().bcnb(arguments, input);
    (ran.stdout, ran.status, ran.stderr)
}

fn answer(text: &str) -> (String, Option<i32>, String) {
    (text.to_owned(), Some(0), String::new())
}

#[test]
fn the_text_may_be_several_arguments_and_start_with_a_minus() {
    assert_eq!(calculate(&["-x", "-5", "-", "-2"], ""), answer("-3\n"));
    assert_eq!(calculate(&["--calc", "$1,250.50 * 2"], "ignored"), answer("$2501.00\n"));
    assert_eq!(calculate(&["--dialect", "howard", "-x", "1.5@3"], ""), answer("1.5\n"));
}

#[test]
fn each_line_of_standard_input_is_a_cell_and_an_open_block_goes_on() {
    let input = "tip = 15%\r\n\ndefine f(x) {\n  return x²\n}\nf(10) + tip\ntip\n0xf0 >> 4";
    let (output, status, _) = calculate(&["-x"], input);
    let lines: Vec<&str> = output.lines().map(|line| line.trim_end_matches(".00")).collect();
    assert_eq!((lines, status), (vec!["115", "15%", "0xF"], Some(0)));
    assert_eq!(calculate(&["-x", "read() * 2"], "21\n"), answer("42\n"));
    assert_eq!(calculate(&["-x"], "1\nquit\n2\n"), answer("1\n"));
}

#[test]
fn the_status_tells_an_error_from_an_answer_in_doubt() {
    for (text, printed, status, message) in [
        ("1 / 0", "", 1, "Divide by zero"),
        ("1,250 * 2", "", 1, "1250"),
        ("if (1) {", "", 1, "{"),
        ("-3^2", "9\n", 3, "-(3^2)"),
        ("rate * 2", "0\n", 3, "rate"),
        ("-3^2\nx = 1 / 0\nx", "9\n", 1, "Divide by zero"),
    ] {
        let (output, found, messages) = calculate(&["-x", text], "");
        assert_eq!((&*output, found), (printed, Some(status)), "{text}");
        assert!(messages.contains(message), "{text}: {messages}");
    }
}

#[test]
fn it_takes_libraries_from_the_environment_and_touches_no_file() {
    let folder = Folder::new();
    folder.write("mine.bc", "define twice(x) { return 2 * x }\n");
    folder.write(".config/bcnb/config.toml", "rewrite = false\n");
    let mut command = clean(BCNB);
    command.current_dir(folder.root()).env("HOME", folder.root()).env("BC_ENV_ARGS", "-q mine.bc");
    let ran = run(command.args(["-x", "twice(2k)"]), "");
    assert_eq!((ran.stdout, ran.status, ran.stderr), answer("4000\n"));
    assert_eq!(std::fs::read_dir(folder.root()).unwrap().count(), 2);
}

#[test]
fn a_long_flag_that_was_shortened_keeps_its_meaning() {
    let folder = Folder::new();
    folder.write("a.bc", "# bcnb 1\n\n# %%\n1\n#> 2\n");
    assert!(folder.bcnb(&["--c", "a.bc"], "").stdout.contains("+#> 1"));
    assert_eq!(folder.bcnb(&["--l", "--se", "1", "-e", ".5"], "").stdout, "0.5\n");
}
