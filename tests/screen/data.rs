//! Pasted columns and tables: the folded cell, its totals, undo, and the question.

use crate::harness::{Home, after};

const PRICES: &str =
    "Item\tQuantity\tUnit price\r\nTea\t1\t9.99\r\n\r\nJam\t4\t2.50\r\nEgg\t2\t1.25\r\n";

#[test]
fn a_pasted_table_folds_and_its_arrays_can_be_used_at_once() {
    let mut screen = after("");
    screen.paste(PRICES).shows("▸ pasted data: quantity[], unit_price[]").lacks("[0] =");
    screen.shows("Left out: 1 empty row, 1 text column");
    screen.keys("unit_price[unit_price_count - 1] * 3<enter>").shows("= 3.75");
}

#[test]
fn the_folded_cell_shows_its_totals_in_a_table_or_on_a_narrow_screen_a_list() {
    let mut screen = after("");
    screen.paste(PRICES).shows("count    sum   mean  least  greatest");
    screen.shows("quantity[]        3   7     ≈2.33   1         4");
    screen.shows("unit_price[]      3  13.74   4.58   1.25      9.99");
    screen
        .resize(44, 20)
        .shows("quantity[]  unit_price[]")
        .shows("sum             7            13.74");
    screen.resize(30, 20).shows("unit_price[]  count 3").shows("greatest 9.99");
}

#[test]
fn the_totals_follow_an_edit_of_the_data() {
    let mut screen = after("");
    screen.paste("10\n20\n").keys("<ctrl+f>= 20<esc><ctrl+e>5<f5><ctrl+end>").shows("215  107.5");
}

#[test]
fn a_stored_notebook_of_pasted_data_opens_with_its_totals_its_chart_and_its_note() {
    let home = Home::new();
    home.write("data.bc", include_str!("../fixtures/pasted-data.bc"));
    let mut screen = home.open("data.bc");
    screen.shows("▸ pasted data: quantity[], price[]").shows("12.49").lacks("[0] =");
    screen.shows("● quantity[]  ■ price[]").shows("The first costs 9.99.");
}

#[test]
fn undo_gives_the_text_that_was_pasted_and_redo_the_arrays() {
    let mut screen = after("");
    screen.paste("1,430.07\n980.10\n").keys("<ctrl+z>").shows("1,430.07").lacks("pasted data");
    assert_eq!(screen.cells(), ["1,430.07\n980.10"]);
    screen.keys("<ctrl+y>");
    assert!(screen.cells()[0].contains("data[0] = 1430.07"));
    screen.keys("<ctrl+z><ctrl+z>");
    assert_eq!(screen.cells(), [""; 0]);
}

#[test]
fn the_cursor_steps_over_a_folded_cell_until_that_is_opened() {
    let mut screen = after("7<enter>");
    screen.paste("10\n20\n").keys("<up><up>*6<enter>").shows("= 42").lacks("data[1]");
    screen.shows("Right open").keys("<right>").shows("data[0] = 10");
    screen.keys("<up>").lacks("data[1]").click("pasted data").shows("data[0] = 10");
    screen.keys("<esc>o").lacks("data[1]").keys("o").shows("data[0] = 10");
    screen.keys("<up>o").shows("This cell does not fold");
}

#[test]
fn typing_or_finding_in_a_folded_cell_opens_it() {
    let mut screen = after("");
    screen.paste("10\n20\n").keys("<up>0").shows("data_count = 20");
    screen.keys("<ctrl+z><ctrl+end>").lacks("data[1]").keys("<ctrl+f>= 20").shows("data[1] = 20");
}

#[test]
fn only_a_paste_into_an_empty_code_cell_becomes_data() {
    assert_eq!(after("x = ").paste("1\n2").cells(), ["x = 1\n2"]);
    assert_eq!(after("<esc>m<enter>").paste("1\n2").cells(), ["1\n2"]);
    after("5<enter><up><esc>").paste("1\n2").shows("pasted data: data[]").shows("= 5");
}

#[test]
fn a_second_paste_leaves_the_first_alone() {
    after("").paste("1\n2").paste("30\n40").keys("data[1] + data2[1]<enter>").shows("= 42");
}

#[test]
fn two_readings_are_asked_about_and_escape_keeps_the_text() {
    let mut screen = after("");
    screen.paste("1,250\n2,500").shows("Which number is 1,250?");
    screen.keys("<down><enter>data[0] + data[1]<enter>").shows("= 3.75");
    assert_eq!(after("").paste("1,250\n2,500").keys("<esc>").cells(), ["1,250\n2,500"]);
}

#[test]
fn a_column_with_a_slip_says_why_it_is_text() {
    after("").paste("1\n2\n3O\n4").shows("Pasted as text, since “3O” in line 3 is not a number");
}

#[test]
fn a_file_is_imported_whatever_its_encoding_and_line_ends() {
    let table = "Отчёт за май\r\rТовар;Price\rХлеб белый;2,25\r\rМолоко;10,50\rИтого;12,75\r";
    let utf16 = format!("\u{feff}{table}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [table.into(), utf16, encoding_rs::WINDOWS_1251.encode(table).0.into_owned()] {
        let home = Home::new();
        std::fs::write(home.path("prices.csv"), bytes).unwrap();
        let mut screen = home.open("new.bc");
        screen
            .keys("7<enter><up><ctrl+p>import<enter>pri<tab><enter>")
            .shows("pasted data: price[]");
        screen.shows("12.75").shows("totals");
        assert_eq!(screen.cells()[0], "7");
    }
}

#[test]
fn a_file_that_holds_no_table_is_refused_with_the_reason() {
    for (content, reason) in [
        ("PK\x03\x04\0\0", "save the sheet as CSV"),
        ("a,b\nc,d\n", "no column of numbers"),
        ("a,b\n1,2\n\"3,4\n5,6\n", "a quote in line 3 is never closed"),
    ] {
        let home = Home::new();
        home.write("t.csv", content);
        let mut screen = home.open("new.bc");
        screen.keys("<ctrl+p>import<enter>t<enter>").shows("no such file");
        screen.keys(".csv<enter>").shows(reason);
        assert_eq!(screen.cells(), [""; 0]);
    }
}

#[cfg(unix)]
#[test]
fn a_table_pasted_at_a_terminal_is_saved_as_bc_and_opens_folded() {
    use crate::pty::{Pty, bcnb};
    use crate::support::{clean, has_oracle, run};

    let home = Home::new();
    let mut command = bcnb(&home);
    command.arg("prices.bc");
    let mut pty = Pty::notebook(command);
    pty.send(&format!("\x1b[200~{PRICES}\x1b[201~")).wait_for("pasted data");
    pty.send("\rquantity[1] * unit_price[0]\r").wait_for("= 39.96").send("\x13").wait_for("Saved");
    home.open("prices.bc").shows("▸ pasted data").shows("Left out: 1 empty row").shows("= 39.96");
    if has_oracle("bc", "Free Software Foundation") {
        assert_eq!(run(clean("bc").arg("-l").arg(home.path("prices.bc")), "").stdout, "39.96\n");
    }
}
