//! How numbers read: zeros, notations, the decimal comma, assignments and the digit check's sentence.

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
        ("19.90 * 3", "59.70"),
        ("obase=16; 511/2", "FF.8"),
    ] {
        after(&format!("{typed}<enter>")).shows(&format!("= {shown}  "));
    }
}

#[test]
fn the_live_result_the_panels_and_reports_read_the_same_and_the_file_stays_bcs() {
    let mut screen = after("share = 84.5*1.18/4<enter>share / 100");
    screen.shows(" 0.249275 ").shows("share  24.9275").keys("<enter><ctrl+s>bill<enter>");
    screen.command("export html").keys("<enter>").command("export mark").keys("<enter>");
    assert!(screen.home.read("bill.html").contains("<b>0.249275</b>"));
    assert!(screen.home.read("bill.md").contains("\n0.249275\n"));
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
        .shows("x  1 234,5");
    assert_eq!(screen.keys("<f4>").copied().as_deref(), Some("1234501.23450000000000000000"));
    screen.command("decimal comma").shows("= 1,234,501.2345");
}

#[test]
fn a_loss_in_a_far_digit_is_underlined_without_a_sentence() {
    let mut screen = after("r = 0.045 / 12<enter>250000 * r / (1 - (1 + r) ^ -360)<enter>");
    screen.shows("= 1,266.71327456470172830797").lacks("with more digits");
    let (column, row) = screen.find("= 1,266.713");
    let is_underlined =
        |offset| screen.buffer()[(column + offset, row)].modifier.contains(Modifier::UNDERLINED);
    assert!(!is_underlined(18) && is_underlined(27));
}

#[test]
fn a_loss_in_the_first_digits_or_in_the_cents_gets_its_sentence() {
    after("1/3*3<enter>").shows("= 0.99999999999999999999  ≈ 1 with more digits");
    after("scale = 2; 10^14 + 9 * (2/3)<enter>").shows("≈ 100,000,000,000,006.00 with more digits");
}
