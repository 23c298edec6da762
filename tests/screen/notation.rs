//! Everyday notation and fixes, as a person meets them.

use std::process::Command;

use crate::harness::*;
use crate::pty::{Pty, bcnb};
use crate::support;

#[test]
fn the_text_stays_as_typed_and_its_kind_shows_everywhere() {
    let mut screen = after("rent = $1,200.50<enter>rent + 10%");
    screen.shows("$1,320.55").shows_loosely("│ rent $1,200.50");
    assert_eq!(screen.keys("<enter>").cells(), ["rent = $1,200.50", "rent + 10%"]);
    screen.shows_loosely("│ rent + 10% $1,320.55").keys("<ctrl+up>");
    assert_eq!(screen.cells()[2], "rent + 10%");
}

#[test]
fn today_becomes_its_date_when_the_cell_runs() {
    let mut screen = after("today - (today - 3 days)<enter>");
    let text = screen.shows("= 3 days").cells()[0].to_string();
    assert!(
        text.starts_with("20") && text.ends_with(" - 3 days)") && !text.contains("today"),
        "{text}"
    );
}

#[test]
fn a_quantity_has_no_idle_zeros_and_words_beside_it_are_not_grouped() {
    after("250 kcal to kJ<enter>").shows("= 1,046 kJ");
    after("30 °C - 20 °C<enter>").shows("a difference");
}

#[test]
fn a_conversion_to_a_base_shows_its_prefix() {
    after("255 to hex<enter>").shows("0xFF");
}

#[test]
fn the_meaning_of_a_comma_is_asked_once_and_kept_with_the_notebook() {
    let home = Home::new();
    let mut screen = home.open("a.bc");
    screen.keys("1,250 * 2<enter>").shows("two readings").keys("<tab>3,000 + 1<enter><ctrl+s>");
    assert_eq!(screen.cells(), ["1,250 * 2", "3,000 + 1"]);
    home.open("a.bc").shows("2,500").shows("3,001").lacks("two readings").lacks("no longer");
}

#[test]
fn text_that_differs_from_its_saved_bc_offers_both() {
    for (key, text, result) in [("<tab>", "5k", "= 5,000"), ("<shift+tab>", "5024", "= 5,024")] {
        let home = Home::new();
        let mut screen = home.write("a.bc", "# bcnb 1 typed\n\n# %%\n#= 5k\n5024\n").open("a.bc");
        screen.shows("= 5,024").shows("Tab reads it as 5000").shows("Shift+Tab writes 5024");
        assert_eq!(screen.keys(key).shows(result).lacks("no longer").cells(), [text]);
        screen.keys("<ctrl+z>").shows("no longer");
    }
}

#[test]
fn half_typed_notation_is_recovered_as_notation() {
    let home = Home::new();
    home.launch().keys("$5<enter>2k");
    home.launch().keys("<alt+q><enter><f9>").shows("$5.00").shows("2,000");
}

#[test]
fn typing_ahead_of_the_cells_above_changes_no_meaning() {
    let mut screen = Home::new().launch();
    screen.hurry("x = 3^300000; e = 5; ibase = 2<enter>e + 0x19<enter>*A<enter>").settle();
    screen.shows(" 30  = 0x1E").shows(" 300  = 0x12C");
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
    after("0xf0 & 0x3c<enter>").shows("= 0x30").shows("48");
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
    screen.shows("-15% has two readings").keys("<tab>").shows("last - 15%").shows("= 68");
}

#[test]
fn a_unit_is_named_as_the_fault() {
    after("√4 + 5 km<enter>").shows("5 km, a length").lacks("illegal character");
}

#[test]
fn a_line_that_runs_with_a_warning_and_that_gnu_bc_refuses_needs_bcnb() {
    Home::new().write("a.bc", "+ 5\n").open("a.bc").shows("= 5").shows("needs bcnb");
}

#[test]
fn a_remainder_at_a_scale_that_was_set_gets_its_fix_and_no_second_message() {
    let mut screen = after("scale = 20<enter>10 % 3<enter>");
    screen.lacks("! ").keys("<esc>").shows("f writes mod(10, 3)").keys("f").shows("= 1");
    assert_eq!(screen.keys("u").cells()[1], "10 % 3");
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
    screen.command("translating").keys("2pi<enter>").shows("Tab writes 2 * pi(scale)");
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
    after("*2<enter>").shows("no result above").lacks("shell");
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
    result: Option<String>,
    /// The last line that `-x` prints.
    answer: Option<String>,
    /// A pattern in the message with which `-x` refuses the text, or doubts its answer.
    says: Option<String>,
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
            terminal.send(line);
        } else {
            terminal.send(line).send("\r");
        }
    }
    terminal.send("\x13").wait_for("Saved");
    // A save does not wait for a cell, so it is repeated until the scale has been settled.
    let is_settled = crate::harness::eventually(|| {
        let is_right = case.result.as_ref().is_none_or(|meant| is_near(&last_line(&home), meant));
        if !is_right {
            terminal.send("\x13");
        }
        is_right
    });
    let notebook = home.read("typed.bc");
    assert!(is_settled, "{}: {} is not {:?}\n{notebook}", case.name, last_line(&home), case.result);
    notebook
}

/// The last line that the saved notebook prints.
fn last_line(home: &Home) -> String {
    let mut replay = support::clean(support::BCNB);
    let printed = support::run(replay.arg("--replay").arg(home.path("typed.bc")), "").stdout;
    printed.replace("\\\n", "").lines().last().unwrap_or_default().to_owned()
}

/// Whether two numbers have the same sign or unit, and agree to 12 digits.
fn is_near(found: &str, meant: &str) -> bool {
    let amount = regex::Regex::new(r"^(-?[$€£¥]?)([\d.]+(?:e-?\d+)?) ?([^\d:x/-].*|)$").unwrap();
    let (Some(found), Some(meant)) = (amount.captures(found), amount.captures(meant)) else {
        return found == meant;
    };
    let [number, wanted] = [&found[2], &meant[2]].map(|digits| digits.parse::<f64>().unwrap());
    (&found[1], &found[3]) == (&meant[1], &meant[3]) && (number - wanted).abs() <= wanted * 1e-12
}

fn check_shell(case: &Case) {
    let home = Home::new();
    case.files.iter().for_each(|(name, text)| _ = home.write(name, text));
    let mut command = support::clean(support::BCNB);
    let ran = support::run(
        command.arg("-x").envs(&case.env).current_dir(home.path("")),
        case.lines.join("\n"),
    );
    if let Some(pattern) = &case.says {
        let says = regex::Regex::new(&format!("(?is){pattern}")).unwrap().is_match(&ran.stderr);
        assert!(says && matches!(ran.status, Some(1 | 3)), "{}: {ran:?}", case.name);
    } else if let Some(answer) = &case.answer {
        let last = ran.stdout.lines().last().unwrap_or_default();
        assert!(is_near(last, answer) && ran.status == Some(0), "{}: {ran:?}", case.name);
    }
}

fn check_cases(cases: &str) {
    let has_oracle = support::has_oracle("bc", "bc 1.07.1");
    for case in toml::from_str::<Cases>(cases).unwrap().case {
        check_shell(&case);
        if case.says.is_some() {
            continue;
        }
        let (notebook, elsewhere) = (typed(&case), Home::new());
        let saved: Vec<&str> =
            notebook.lines().map(|line| line.trim_start_matches("#= ")).collect();
        let keeps_text = case.lines.iter().all(|line| saved.contains(&&**line));
        assert!(keeps_text || case.answer.is_none(), "{}\n{notebook}", case.name);
        elsewhere.write("typed.bc", &notebook);
        let print = |command: &mut Command| {
            support::run(command.arg(elsewhere.path("typed.bc")), "").stdout
        };
        let replayed = print(support::clean(support::BCNB).arg("--replay"));
        let last = last_line(&elsewhere);
        let is_right = case.result.as_ref().is_none_or(|result| is_near(&last, result));
        assert!(is_right, "{}: {last} is not {:?}\n{notebook}", case.name, case.result);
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

#[test]
fn typed_text_keeps_its_kind_on_the_screen_and_from_the_shell() {
    check_cases(include_str!("../typing/kinds.toml"));
}

#[test]
fn digits_are_proved_and_doubt_is_spoken() {
    check_cases(include_str!("../typing/proof.toml"));
}

#[test]
fn units_equations_finance_and_csv_give_the_value_meant_in_gnu_bc_too() {
    check_cases(include_str!("../typing/units.toml"));
}
