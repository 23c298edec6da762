//! How numbers read: zeros, notations, the decimal comma, assignments and true values.

use ratatui::style::Modifier;

use crate::harness::{Home, after};

#[test]
fn zeros_that_nobody_asked_for_are_dropped_and_a_bare_point_gets_one() {
    for (typed, shown) in [
        ("84.5*1.18/4", "24.9275"),
        (".5", "0.5"),
        ("-1/2", "-0.5"),
        ("1000/10", "100"),
        ("0/3", "0"),
        ("scale=2; 10/4", "2.50"),
        ("scale=22; 1/4", "0.2500000000000000000000"),
        ("19.90 * 3", "59.7"),
        ("scale=20; 19.90 * 3", "59.70"),
        ("obase=16; 511/2", "FF.8"),
    ] {
        after(&format!("{typed}<enter>")).shows(&format!("= {shown} │"));
    }
}

#[test]
fn the_live_result_the_panels_and_reports_read_the_same_and_the_file_stays_bcs() {
    let mut screen = after("share = 84.5*1.18/4<enter>share / 100");
    screen.shows(" 0.249275 ").shows_loosely("share 24.9275").keys("<enter><ctrl+s>bill<enter>");
    screen.command("export html").keys("<enter>").command("export mark").keys("<enter>");
    assert!(screen.home.read("bill.html").contains("<b>0.249275</b>"));
    assert!(screen.home.read("bill.md").contains(" 0.249275\n"));
    assert!(screen.home.read("bill.bc").contains("#> .24927500000000000000\n"));
}

#[test]
fn a_number_in_a_line_of_text_is_tidied_unless_the_program_is_building_a_numeral() {
    after(r#"print "each ", 5001/2, " or ", 1/4, ".\n"<enter>"#).shows("each 2500.5 or 0.25.");
    after(r#"print "[0", .5, "] [", 3, .14, "]\n"<enter>"#).shows("[0.5] [3.14]");
}

#[test]
fn the_config_can_choose_a_decimal_comma() {
    let home = Home::new();
    let mut screen = home.write(".config/config.toml", "decimal_comma = true\n").launch();
    screen
        .keys("x = 2469/2<enter>x * 1000.001<enter>")
        .shows("= 1 234 501,2345")
        .shows_loosely("x 1 234,5");
    assert_eq!(screen.keys("<f4>").copied().as_deref(), Some("1234501.2345"));
    screen.command("decimal comma").shows("= 1,234,501.2345");
}

#[test]
fn a_loss_in_a_far_digit_is_underlined_and_spoken_of_only_at_the_cursor() {
    let mut screen =
        after("scale = 20; r = 0.045 / 12<enter>250000 * r / (1 - (1 + r) ^ -360)<enter>");
    screen
        .shows("≠ 1,266.71327456470172830797")
        .shows("lost digits")
        .keys("1<enter>")
        .lacks("true");
    let (column, row) = screen.find("≠ 1,266.713");
    let is_underlined =
        |offset| screen.buffer()[(column + offset, row)].modifier.contains(Modifier::UNDERLINED);
    assert!(!is_underlined(18) && is_underlined(27));
}

#[test]
fn a_loss_in_the_first_digits_or_in_the_cents_gets_its_sentence() {
    after("scale = 20; 1/3*3<enter>").shows("true value 1  ≠ 0.99999999999999999999");
    after("scale = 2; 10^14 + 9 * (2/3)<enter>").shows("true value 100,000,000,000,006.00");
}

#[test]
fn a_very_large_or_small_number_has_its_scientific_form_beside_it() {
    let mut screen =
        after("scale = 20; 2^64<enter>3/10^9<enter>10^11<enter>2^9999<enter><ctrl+s>a<enter>");
    screen.shows("≈ 1.84467e19  = 18,446,744,073,709,551,616").shows("= 3e-9  = 0.000000003");
    screen.lacks("e11").shows("≈ 9.97532e3009").command("export mark").keys("<enter>");
    assert!(screen.home.read("a.md").contains("18446744073709551616  ≈ 1.84467e19\n"));
}

#[cfg(unix)]
#[test]
fn a_notation_from_the_palette_is_kept_in_the_header_and_changes_nothing_else_in_the_file() {
    let home = Home::new();
    let mut pty = crate::terminal::open(&home, "a.bc");
    pty.send("2000/3\r").wait_for("≈ 666.666").send("\x10N places\r3\r").wait_for("≈ 666.667");
    pty.send("\x13").wait_for("Saved");
    let saved = "# bcnb 1 mathlib scale=auto places=3\n\n# %% [definitions]\n#~ this notebook's own\nscale = 20\n\n# %%\n2000/3\n#> 666.66666666666666666666\n";
    assert_eq!(home.read("a.bc"), saved);
    crate::terminal::open(&home, "a.bc").wait_for("≈ 666.667").wait_for(" places=3");
}

#[test]
fn a_rounded_value_is_marked_everywhere_and_the_inspector_and_a_copy_have_every_digit() {
    let mut screen =
        after(r#"scale = 20; x = 2/3<enter>print "year ", 2031, ": ", x, "\n"<enter>5/2<enter>x"#);
    screen.command("N places").keys("<enter>").shows("= 2.50").shows("≈ year 2031: 0.67");
    screen
        .shows_loosely("4 x ≈ 0.67 │")
        .shows_loosely("│ x ≈0.67")
        .keys("<enter><f4>")
        .shows("≈ 0.67");
    assert_eq!(screen.copied().as_deref(), Some("0.66666666666666666666"));
    screen.keys("<f3>").shows(".66666666666666666666").keys("<esc><ctrl+s>a<enter>");
    assert!(screen.command("export mark").keys("<enter>").home.read("a.md").contains(" ≈0.67\n"));
}

#[test]
fn each_notation_can_be_chosen_and_undone_and_a_wrong_count_is_refused() {
    let mut screen = after("12345.678<enter>");
    screen.command("significant").keys("0<enter>").shows("from 1 to 1000").keys("<ctrl+u>3<enter>");
    screen.shows("≈ 12,300").command("scientific").keys("<enter>").shows("= 1.2345678e4");
    screen.command("engineering").keys("4<enter>").shows("≈ 12.35e3");
    screen.command("every digit").shows("= 12,345.678").keys("<ctrl+z>").shows("≈ 12.35e3");
}

#[test]
fn a_verdict_says_nothing_of_digits_that_the_notation_hides() {
    let mut screen = after("1/3*3<enter>scale = 2; 900 * (2/3)<enter>");
    screen.command("N places").keys("1<enter>").shows("true value 600.0  ≠ 594.0");
    screen.shows("  = 1.0 │").shows("round(900 * (2/3), 2)");
}

#[test]
fn the_inspector_has_the_nearest_fraction_and_twos_complement() {
    after("4*a(1)<enter><f3>").shows("355/113  off by 2.7e-7").lacks("complement");
    after(".375<enter><f3>").shows("3/8  exactly");
    let mut screen = after("-200<enter><f3>");
    screen.shows("two's complement  1111111100111000  in 16 bits").lacks("fraction");
    assert_eq!(screen.keys("<up><up><enter>").copied().as_deref(), Some("FFFFFF38"));
}

#[test]
fn an_assignment_shows_its_value_as_a_result_does_but_is_not_output() {
    let mut screen = after("rate = 0.045 / 12<enter><ctrl+s>a<enter>");
    assert!(screen.look_of("0.00375 │").modifier.contains(Modifier::BOLD));
    assert!(screen.home.read("a.bc").ends_with("# %%\nrate = 0.045 / 12\n"));
    assert_eq!(screen.keys("<f4>").copied().as_deref(), Some("0.00375"));
    screen.keys("<up>0").lacks("= 0.00375 │");
}

#[test]
fn each_line_shows_its_own_value_unless_that_was_replaced() {
    let mut screen = after("");
    screen.paste(
        "a = 5\nb = a * 2 # twice\nc = a + 1; d = -a\nb2 = b * b\nb2++\nif (1) { e = a * a }",
    );
    screen.keys("<enter>").shows_loosely("a = 5 = 5 │").shows_loosely("# twice = 10 │");
    screen.shows("c = 6  d = -5").shows_loosely("b2 = b * b │").shows_loosely("a * a } │");
    after("x = 1 + 1/0<enter>").shows_loosely("1 + 1/0 │");
}

#[test]
fn a_value_with_no_room_beside_its_line_goes_under_it() {
    let mut screen = after("payment = 1000 + 200 + 30 + 4 + 0<enter>");
    assert_eq!(screen.resize(40, 10).find("= 1,234"), (32, 2));
}

#[test]
fn eighteen_cells_fit_beside_the_panels_with_their_results_in_one_column() {
    let mut screen = after(&(1..=18).map(|n| format!("v{n} = {n}^4<enter>")).collect::<String>());
    screen.resize(80, 24).shows("Variables").shows_loosely("1 v1 = 1^4 = 1 │").shows("= 104,976 │");
    let text = screen.text();
    assert_eq!(text.lines().filter(|row| row.contains("^4") && !row.contains("  │")).count(), 18);
    assert!(text.lines().last().unwrap().trim_start().starts_with("Enter run"), "{text}");
}

#[test]
fn each_line_of_a_cell_has_the_number_that_it_printed_beside_it() {
    let mut screen = after("");
    screen.paste("rent: $1,200\n# Daily\nfood: $9.50 * 30\ntotal").keys("<enter>");
    screen.shows_loosely("rent: $1,200 = $1,200.00 │").shows_loosely("total = $1,485.00 │");
    // One line prints both of these, so they are listed under it.
    let mut screen = after("for (i = 1; i <= 2; i++) {<enter>i<enter>}<enter>");
    assert_eq!(screen.shows_loosely("i │").find("= 2 ").0, screen.find("for (").0);
}

#[test]
fn the_bc_shows_under_the_selected_cell_or_at_a_key_under_all() {
    let mut screen = after("80 + 15%<enter>√16<enter>1 + 1<enter>");
    screen
        .lacks("bc:")
        .keys("<up>")
        .lacks("bc:")
        .keys("<up>")
        .shows("bc: sqrt(16)")
        .lacks("bc: 80");
    screen.keys("<alt+c>").shows("bc: sqrt(16)").shows("bc: 80 * 1.15");
}

#[test]
fn the_panels_show_kinds_assigned_values_and_typed_functions() {
    let mut screen = after("fee = $1200 * 2<enter>twice(x) = 2x<enter>n = 2^12<enter>");
    screen.shows_loosely("│ fee $2,400.00").shows_loosely("│ twice(x)");
    after("area(r) = pi r²<enter>").shows("▸ uses pi ");
    screen.shows_loosely("│ fee = $1200 * 2 $2,400.00").shows_loosely("│ n = 2^12 4,096");
}

#[test]
fn tab_chooses_between_typed_text_and_its_saved_bc_from_within_the_cell() {
    let home = Home::new();
    let mut screen =
        home.write("a.bc", "# bcnb 1 typed\n\n# %%\n#= 5k\n5024\n\n# %%\n1\n").open("a.bc");
    screen.keys("<ctrl+home>").shows("Shift+Tab writes 5024").keys("<tab>").shows("= 5,000");
}

#[test]
fn an_edit_leaves_the_values_below_it_in_place_and_marked() {
    let mut screen = after("a = 2<enter>b = a * 3<enter>c = b + 1<enter><ctrl+home><ctrl+e>0");
    screen.shows_loosely("b = a * 3 stale ~ 6 │").shows_loosely("c = b + 1 ~ 7 │");
    screen.keys("<enter>").shows_loosely("c = b + 1 = 61 │");
}
