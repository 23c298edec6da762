//! Reading, copying, inspecting, checking and plotting results.

use ratatui::style::Modifier;

use crate::harness::{Home, after};

#[test]
fn digits_are_grouped_on_the_screen_and_plain_when_copied() {
    let mut screen = after("1234567.5<enter><f4>");
    assert_eq!(screen.shows("= 1,234,567.5").copied().as_deref(), Some("1234567.5"));
    screen.command("grouping").shows("= 1234567.5");
}

#[test]
fn a_huge_result_folds_to_head_tail_and_count_and_is_copied_whole() {
    let mut screen = after("10^5000 * 12 + 345<enter>");
    screen.shows("= 1,200,000,").shows(",000,345").shows("5,002 digits");
    assert_eq!(screen.keys("<alt+w>").copied(), Some(format!("12{}345", "0".repeat(4997))));
}

#[test]
fn the_inspector_shows_other_bases_and_copies_the_chosen_one() {
    let mut screen = after("255.5<enter><f3>");
    for form in
        ["hex         FF.8", "octal       377.4", "binary      11111111.1", "scientific  2.555e2"]
    {
        screen.shows(form);
    }
    assert_eq!(screen.keys("<tab><enter>").copied().as_deref(), Some("FF.8"));
}

#[test]
fn the_inspector_scrolls_to_the_last_digit_and_the_last_line() {
    after("10^9999 + 1234567<enter><f3>").lacks(" 0001234567").keys("<end>").shows(" 0001234567");
    let mut screen = after("for (i = 1; i <= 500; i++) print \"row \", i, \"\\n\"<enter>");
    screen.shows("more lines").lacks("row 30\n").keys("<f3><pagedown>").shows("row 30 ");
}

#[test]
fn digits_that_are_off_are_marked_with_the_true_value_beside_them() {
    let mut screen = after("scale = 2; 900 * (2/3)<enter>");
    screen.shows("true value 600.00  ≠ 594.00").shows("`2/3` lost digits");
    assert!(screen.look_of("594.00 │").modifier.contains(Modifier::DIM | Modifier::UNDERLINED));
    assert!(screen.look_of("2/3)").modifier.contains(Modifier::UNDERLINED));
    screen.command("digit check").lacks("≠").shows("= 594.00");
}

#[test]
fn each_fix_for_a_verdict_leads_to_the_true_value() {
    after("scale = 2<enter>900 * (2/3)<enter><tab>").shows("= 600.00").lacks("≠");
    after("floor(100/3*3)<enter>").shows("true value 100  ≠ 99").keys("<tab>").shows("= 100");
    after("y = 1/3*3<enter>if (y == 1) 5 else 6<enter>").shows("? 6").keys("<tab>").shows("= 5");
    let home = Home::new();
    let mut screen = home.write("old.bc", "# bcnb 1 mathlib\n\n# %%\n2^-70\n").open("old.bc");
    screen.shows("≠ 0").shows("Tab lets the notebook choose the scale");
    screen.keys("<tab>").shows("≈ 8.470329472543e-22").keys("<ctrl+z>").shows("≠ 0");
}

#[test]
fn the_live_result_and_a_note_show_the_true_value_at_an_automatic_scale() {
    after("1.6e-19 * 0.55").shows("8.8e-20");
    after("{{2^-70}}<esc>m").shows("≈8.470329472543e-22");
}

#[test]
fn the_exact_setting_mends_the_last_digit_of_the_library() {
    let mut screen = after("scale = 30; s(1)<enter>");
    screen
        .command("exact")
        .shows(" exact  ")
        .shows("≈ 0.841470984807896506652502321630")
        .lacks("≠");
}

#[test]
fn a_trap_that_sprang_gets_a_hint() {
    after("-3^2<enter>").shows("= 9").shows("› ");
    after("-(3^2)<enter>").shows("= -9").lacks("› ");
}

#[test]
fn variables_are_as_of_the_selected_cell_with_its_changes_marked() {
    let mut screen = after("one = 1; two = 2<enter>two = 22; v[0] = 1; v[1] = 9<enter>");
    screen.shows_loosely("│ one 1").shows_loosely("│ •two 22").shows("•v[]  2 items ▁█");
    screen.keys("<up><up>").shows_loosely("│ •two 2").lacks("v[]");
    assert!(!screen.text().lines().any(|row| row.contains("•two") && row.ends_with("22")));
}

#[test]
fn enter_in_a_panel_inserts_the_name_or_the_value() {
    let mut screen = after("rate = 3<enter>define twice(x) { return 2 * x }<enter>rate * 7<enter>");
    assert_eq!(
        screen.keys("twice(<f6><enter> + <shift+f6><enter>)<enter>").shows("= 48").cells()[3],
        "twice(rate + 21)"
    );
}

#[test]
fn letters_typed_into_a_panel_leave_the_cells_alone() {
    assert_eq!(after("x = 1<enter><up><f6>xddz=").shows("Esc goes back").cells(), ["x = 1"]);
}

#[test]
fn a_variable_first_set_later_than_it_was_mentioned_does_not_confuse_the_marks() {
    after("if (0) early = 0; same = 1<enter>early = 5<enter>").shows("•early").shows("│  same");
}

#[test]
fn the_functions_panel_jumps_to_a_definition_and_opens_the_library() {
    let mut screen = after("define twice(x) { return 2 * x }<enter>1<enter><f6><f6><f12>");
    assert_eq!(screen.cursor(), screen.find("define"));
    screen.keys("<f6><f6><down><enter>").shows("▾ library").shows("sqrt(x)");
}

#[test]
fn a_function_from_further_down_is_plotted_under_its_definition() {
    let mut screen = after("1<enter>define twice(x) { return 2 * x }<enter><ctrl+home>");
    screen.keys("<f6><f6>p<enter>").lacks("not defined");
    assert_eq!(screen.app.notebook().cells()[1].plots.len(), 1);
}

#[test]
fn on_a_narrow_screen_the_panels_fold_away_and_can_be_called_up() {
    let mut screen = after("rate = 3<enter>");
    screen
        .resize(40, 10)
        .lacks("Variables")
        .keys("<f6>")
        .shows("Variables")
        .shows_loosely("rate 3")
        .keys("<esc>")
        .lacks("Variables");
}

#[test]
fn a_plot_follows_edits_and_can_be_removed() {
    let mut screen = after("n = 100<enter>for (i = 0; i <= 10; i++) v[i] = n * i<enter>");
    screen.command("plot an").keys("v[<enter>").shows("1000 ┤").shows("└┬");
    screen.keys("<up><up><ctrl+u>n = 7<enter>").lacks("1000 ┤").shows("60 ┤");
    screen.command("remove plots").lacks("┤");
}

#[test]
fn a_function_is_plotted_from_the_panel_over_a_range_despite_failing_points() {
    let mut screen = after("define root(x) { return sqrt(x) }<enter><f6><f6>p");
    screen
        .keys("-1<enter>")
        .shows("Write two expressions")
        .keys(" to 4<enter>")
        .shows("root(x)")
        .shows("points failed");
}

#[test]
fn two_functions_share_a_chart_and_a_range_and_the_legend_works_without_colour() {
    let mut screen = after("define up(x) { return x }<enter>define down(x) { return -x }<enter>");
    screen.keys("<f7>up<enter>0 to 7<enter><f7>down<enter>").shows("0 to 7").keys("<enter>");
    screen.shows("up(x), down(x) from 0 to 7").shows("● up(x)  ■ down(x)");
    let text = screen.text();
    assert_eq!(['└', '●', '■'].map(|symbol| text.matches(symbol).count()), [1, 4, 4], "{text}");
    assert_ne!(screen.look_of("● up").fg, screen.look_of("■ down").fg);
}

#[test]
fn a_new_plot_under_a_tall_cell_is_in_view_and_only_curves_are_offered() {
    let mut screen = after("for (i = 0; i < 100; i++) i^2<enter><up>");
    screen.resize(80, 24).keys("<f7>").shows("sqrt(x)").lacks("is_string").lacks("length");
    screen.keys("<enter>").shows("10000 ┤").shows("└──");
    screen.keys("<left>").shows("for (i = 0");
}
