//! Everyday notation and fixes, as a person meets them.

use std::process::Command;

use crate::harness::*;
use crate::pty::{Pty, bcnb};
use crate::support;

#[test]
fn the_live_result_shows_the_bc_that_enter_writes_and_undo_takes_back() {
    let mut screen = after("80 + 15%");
    screen.shows("→ 80 * 1.15").shows("92.00");
    assert_eq!(screen.cells(), ["80 + 15%"]);
    assert_eq!(screen.keys("<enter>").cells(), ["80 * 1.15"]);
    assert_eq!(screen.lacks("→").keys("<ctrl+z>").cells()[0], "80 + 15%");
}

#[test]
fn typing_ahead_of_the_cells_above_changes_no_meaning() {
    let mut screen = Home::new().launch();
    screen.hurry("x = 3^300000; e = 5; ibase = 2<enter>e + 0x19<enter>*A<enter>").settle();
    screen.shows("= 30").shows("= 300");
}

#[test]
fn a_name_that_a_cell_below_sets_is_left_alone() {
    assert_eq!(after("1<enter>pi = 3<enter><up><up> + pi<enter>").cells()[0], "1 + pi");
}

#[test]
fn enter_goes_on_to_a_new_line_while_a_block_with_notation_is_open() {
    let screen = after("for (i = 1; i <= 2!; i++) {<enter>if (i == √4)<enter>i²<enter>}<enter>");
    assert_eq!(screen.cells().len(), 1);
    assert!(screen.text().contains("= 4"), "{}", screen.text());
}

#[test]
fn a_result_shows_in_the_base_that_was_typed() {
    after("0xf0 & 0x3c<enter>").shows("0x30  = 48");
}

#[test]
fn two_readings_are_both_offered_each_with_its_key() {
    after("log(100)<enter>").shows("Tab writes log10(100)").shows("Shift+Tab writes ln(100)");
    assert_eq!(after("log(100)<enter><tab>").cells(), ["log10(100)"]);
    assert_eq!(after("log(100)<enter><shift+tab>").cells(), ["ln(100)"]);
    assert_eq!(after("log(100)<enter><up><esc>F").cells(), ["ln(100)"]);
}

#[test]
fn a_percentage_taken_off_the_last_result_is_offered() {
    let mut screen = after("80<enter>-15%<enter>");
    screen.shows("-15% has two readings").keys("<tab>").shows("last * 0.85").shows("= 68");
}

#[test]
fn a_unit_is_named_as_the_fault() {
    after("√4 + 5 km<enter>").shows("km was never set").lacks("illegal character");
}

#[test]
fn a_line_that_runs_with_a_warning_and_that_gnu_bc_refuses_needs_bcnb() {
    after("+ 5<enter>").shows("= 5").shows("needs bcnb");
}

#[test]
fn a_remainder_gets_its_fix_and_no_word_from_the_digit_check() {
    let mut screen = after("10 % 3<enter>");
    screen.lacks("≈").keys("<esc>").shows("f writes mod(10, 3)").keys("f").shows("= 1");
    assert_eq!(screen.keys("u").cells()[0], "10 % 3");
}

#[test]
fn a_fix_reaches_the_cell_that_defines_the_function() {
    let mut screen = after("define g(x) { x * 2 }<enter>1 + g(3)<enter>");
    screen.hurry("<tab>5").settle().shows("= 7");
    assert_eq!(screen.cells(), ["define g(x) { return x * 2 }", "1 + g(3)", "5"]);
}

#[test]
fn a_tab_typed_before_the_result_applies_the_fix_when_it_arrives() {
    let mut screen = Home::new().launch();
    screen.hurry("log(100)<enter><tab>13<left>").settle().keys("2");
    assert_eq!(screen.cells(), ["log10(100)", "123"]);
}

#[test]
fn with_rewriting_off_a_rewrite_is_only_offered() {
    let home = Home::new();
    let mut screen = home.launch();
    screen.command("rewriting").keys("2pi<enter>").shows("Tab writes 2 * pi(scale)");
    assert_eq!(screen.cells(), ["2pi"]);
    home.launch().keys("ans<enter>").shows("Tab writes last").lacks("= ... first");
}

#[test]
fn opening_a_file_and_running_it_all_rewrite_nothing() {
    let home = Home::new();
    home.write("old.bc", "# bcnb 1 mathlib\n\n# %%\nx = 1\n\n# %%\n1.5e3 + pi\n");
    let mut screen = home.open("old.bc");
    screen.keys("<f9><ctrl+home><end>0<enter>").shows("= 1,500");
    assert_eq!(screen.cells()[..2], ["x = 10", "1.5e3 + pi"]);
}

#[test]
fn help_alone_opens_the_help_unless_it_is_a_variable() {
    assert_eq!(after("help<enter>").shows("Command palette").cells().len(), 0);
    after("help = 7<enter>help<enter>").shows("= 7");
    after("*2<enter>").shows("an operand is missing").lacks("shell");
}

#[test]
fn exit_alone_leaves() {
    assert!(Pty::notebook(bcnb(&Home::new())).send("exit\r").wait_for_exit().success());
}

#[derive(serde::Deserialize)]
struct Cases {
    case: Vec<Case>,
}

#[derive(serde::Deserialize)]
struct Case {
    name: String,
    #[serde(rename = "type")]
    lines: Vec<String>,
    result: String,
    paste: Option<String>,
    #[serde(default)]
    files: std::collections::BTreeMap<String, String>,
    #[serde(default)]
    env: std::collections::BTreeMap<String, String>,
    #[serde(default)]
    args: Vec<String>,
}

/// Types the case into a real terminal, and returns the saved notebook.
fn typed(case: &Case) -> String {
    let home = Home::new();
    case.files.iter().for_each(|(name, text)| _ = home.write(name, text));
    let mut command = bcnb(&home);
    case.env.iter().for_each(|(name, value)| command.env(name, value));
    command.args(case.args.iter().map(String::as_str).chain(["typed.bc"]));
    let mut terminal = Pty::notebook(command);
    if let Some(paste) = &case.paste {
        terminal.send(&format!("\x1b[200~{paste}\x1b[201~"));
    }
    for line in &case.lines {
        if line == "\t" {
            terminal.wait_for("Tab writes").send(line);
        } else {
            terminal.send(line).send("\r");
        }
    }
    terminal.send("\x13").wait_for("Saved");
    home.read("typed.bc")
}

fn check_cases(cases: &str) {
    let has_oracle = support::has_oracle("bc", "bc 1.07.1");
    for case in toml::from_str::<Cases>(cases).unwrap().case {
        let (notebook, elsewhere) = (typed(&case), Home::new());
        elsewhere.write("typed.bc", &notebook);
        let print = |command: &mut Command| {
            support::run(command.arg(elsewhere.path("typed.bc")), "").stdout
        };
        let replayed = print(support::clean(support::BCNB).arg("--replay"));
        let last = replayed.replace("\\\n", "").lines().last().unwrap_or_default().to_owned();
        let is_right = match (last.parse::<f64>(), case.result.parse::<f64>()) {
            (Ok(found), Ok(meant)) => (found - meant).abs() <= meant.abs() * 1e-12,
            _ => last == case.result,
        };
        assert!(is_right, "{}: {last} is not {}\n{notebook}", case.name, case.result);
        if has_oracle {
            assert_eq!(
                print(support::clean("bc").arg("-lq")),
                replayed,
                "{}\n{notebook}",
                case.name
            );
        }
    }
}

#[test]
fn pasted_data_gives_its_totals_in_gnu_bc_too() {
    check_cases(include_str!("../typing/data.toml"));
    check_cases(include_str!("../typing/totals.toml"));
}

#[test]
fn what_people_type_gives_the_value_meant_in_gnu_bc_too() {
    check_cases(include_str!("../typing/everyday.toml"));
}

#[test]
fn a_notebook_that_uses_libraries_prints_the_same_in_gnu_bc() {
    check_cases(include_str!("../typing/portable.toml"));
}
