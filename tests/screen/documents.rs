//! Tables of output, and values in notes.

use crate::harness::{Screen, after};

/// The screen after one cell has run.
fn ran(program: &str) -> Screen {
    let mut screen = after("<f2>");
    screen.paste(program).keys("<enter>");
    screen
}

#[track_caller]
fn assert_rows(screen: &Screen, expected: &[&str]) {
    let (text, (_, top)) = (screen.text(), screen.find(expected[0]));
    let rows = text.lines().skip(top.into()).take(expected.len());
    let rows: Vec<String> = rows.map(|row| row.chars().skip(7).collect()).collect();
    assert_eq!(rows, expected, "\n{text}");
}

#[test]
fn columns_that_tabs_part_line_up_on_the_point() {
    let screen = ran(r#"print "Item\tCost\tShare\n---------\nTea\t", 1.5, "\t", 5, "%\n"
print "A long name\t$", -1200, "\t", 12.25, "%\n円\t", 1/8, "\t0.5%\n""#);
    assert_rows(
        &screen,
        &[
            "Item               Cost   Share",
            "───────────────────────────────",
            "Tea               1.5     5%",
            "A long name  $-1200      12.25%",
            "円                0.125   0.5%",
        ],
    );
}

#[test]
fn doubled_tabs_part_one_column_and_an_empty_field_keeps_its_place() {
    let doubled = ran(r#"print "Net\t\t", 5, "\nGross amount\t", 10.5, "\n""#);
    assert_rows(&doubled, &["Net            5", "Gross amount  10.5"]);
    let gap = ran(r#"print "a\t", 1, "\t", 2, "\nb\t\t", 30, "\n""#);
    assert_rows(&gap, &["a  1   2", "b     30"]);
}

#[test]
fn the_two_ends_of_a_long_table_line_up_with_each_other() {
    let mut screen = ran(r#"for (i = 1; i <= 5000; i++) print i, "\t", i / 4, "\n""#);
    screen.shows("more lines");
    assert_rows(&screen, &["   1     0.25", "   2     0.5"]);
    assert_rows(&screen, &["4999  1249.75", "5000  1250"]);
}

#[test]
fn a_table_that_is_too_wide_loses_places_and_then_columns() {
    let mut screen =
        ran(r#"for (i = 1; i <= 2; i++) print i, "\t", i / 3, "\t", i / 7, "\t", 77777, "\n""#);
    screen.resize(42, 20).shows("1  0.33333333…  0.14285714…  77777");
    screen.resize(25, 20).shows("2  0.66…  0.28…").shows("… 1 more column");
}

#[test]
fn a_note_shows_its_values_and_follows_the_cells_above() {
    let mut screen =
        after("payment = 1250<enter><esc>m<enter>Pay {{payment * 12}} in {{2000 + 30}}, {{1/0}}.");
    screen.shows("{{payment * 12}}").keys("<ctrl+end>").shows("Pay 15,000 in 2030, {{1/0}}.");
    let fresh = screen.look_of("Pay 15").clone();
    screen.keys("<ctrl+home><ctrl+e>0");
    assert_ne!(*screen.look_of("Pay 15,000"), fresh);
    screen.keys("<enter>");
    assert_eq!(*screen.look_of("Pay 150,000"), fresh);
}

#[cfg(unix)]
#[test]
fn a_saved_note_is_live_at_a_terminal_and_its_file_keeps_the_expression() {
    use crate::harness::Home;
    use crate::pty::{Pty, bcnb};

    let home = Home::new();
    home.write(
        "rent.bc",
        "# bcnb 1\n\n# %%\nrent = 7\n\n# %% [markdown]\n# A year: {{rent * 12}}\n",
    );
    let mut command = bcnb(&home);
    command.arg("rent.bc");
    let mut pty = Pty::notebook(command);
    pty.wait_for("A year: 84").send("\x1b[1;5H\x050\r").wait_for("A year: 840");
    pty.send("\x13").wait_for("Saved");
    assert!(
        home.read("rent.bc").contains("rent = 70\n\n# %% [markdown]\n# A year: {{rent * 12}}\n")
    );
}
