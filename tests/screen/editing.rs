//! Typing in a cell.

use ratatui::style::{Color, Modifier};

use crate::harness::{Home, after};

#[test]
fn enter_runs_a_finished_cell_and_moves_on() {
    let mut screen = after("2+2<enter>last*3<enter>");
    screen.shows("= 4").shows("= 12");
    assert_eq!(screen.cells(), ["2+2", "last*3"]);
}

#[test]
fn enter_in_an_unfinished_cell_starts_an_indented_line_and_a_brace_closes_it() {
    let screen =
        after("define f(x) {<enter>if (x) {<enter>return 1<enter>}<enter>}<enter>f(1)<enter>");
    assert_eq!(screen.cells(), ["define f(x) {\n  if (x) {\n    return 1\n  }\n}", "f(1)"]);
}

#[test]
fn enter_in_the_middle_of_several_lines_breaks_the_line_but_in_a_single_line_runs_it() {
    assert_eq!(after("1<alt+enter>2<up><enter>3").cells(), ["1\n3\n2"]);
    after("6*7<left><left><enter>").shows("= 42");
    assert_eq!(after("1<ctrl+j>if (1) {}<left><enter>2").cells(), ["1\nif (1) {\n  2\n}"]);
}

#[test]
fn the_readline_keys_work() {
    assert_eq!(after("one two three<alt+b><ctrl+w><ctrl+a>(<ctrl+e>)").cells(), ["(one three)"]);
    assert_eq!(after("one two<ctrl+a><alt+f><ctrl+k>").cells(), ["one"]);
    assert_eq!(after("one two<alt+b><ctrl+u><ctrl+d>").cells(), ["wo"]);
}

#[test]
fn the_live_result_shows_while_typing_and_changes_nothing() {
    let mut screen = after("x = 1111<enter>x *= 3");
    screen.shows("x = 3,333").keys(" +").lacks("3,333").lacks("✗");
    screen.keys("<ctrl+u>x + 1<enter>").shows("= 1,112");
    screen.keys("read()").lacks("? ");
}

#[test]
fn a_long_line_wraps_and_up_moves_by_rows_of_the_screen() {
    let mut screen = Home::new().launch();
    screen.resize(40, 10).keys(&"1".repeat(50));
    let (column, row) = screen.cursor();
    assert_eq!(screen.keys("<up>").cursor(), (column, row - 1));
    assert_eq!(screen.keys("+").cells()[0].find('+'), Some(16));
}

#[test]
fn the_cursor_counts_wide_characters_as_two_columns() {
    let mut screen = after("\"円周率\"");
    let (start, row) = screen.find("\"円");
    assert_eq!(screen.cursor(), (start + 8, row));
    assert_eq!(screen.keys("<left><left>").cursor(), (start + 5, row));
}

#[test]
fn code_is_coloured_by_its_tokens_and_brackets_show_their_partner() {
    let screen = after("if (17) \"if\" /* 17 */ ; (3 + [4])");
    let colors = ["if (", "17)", "\"if\""].map(|text| screen.look_of(text).fg);
    assert_eq!(colors, [Color::Indexed(5), Color::Indexed(6), Color::Indexed(2)]);
    assert!(screen.look_of("17 */").modifier.contains(Modifier::DIM));
    assert!(screen.look_of("(3").modifier.contains(Modifier::UNDERLINED));
    assert!(!screen.look_of("[4").modifier.contains(Modifier::UNDERLINED));
}

#[test]
fn a_selection_is_copied_by_ctrl_c_and_replaced_by_typing() {
    let mut screen = after("12 + 345<shift+left><shift+left><shift+left><ctrl+c>");
    assert_eq!(screen.copied().as_deref(), Some("345"));
    assert_eq!(screen.keys("6 * <ctrl+v>").cells(), ["12 + 6 * 345"]);
}

#[test]
fn tab_indents_a_selection_and_shift_tab_takes_it_back() {
    let mut screen = after("a<ctrl+j>b<alt+h><tab>");
    assert_eq!(screen.cells(), ["  a\n  b"]);
    assert_eq!(screen.keys("<shift+tab>").cells(), ["a\nb"]);
}

#[test]
fn a_pasted_program_is_one_edit_and_does_not_run() {
    let mut screen = Home::new().launch();
    screen.paste("\u{feff}define f(x) {\r\n\treturn x × 2\r}\r\nf(21)\r\n").lacks("= 42");
    assert_eq!(screen.cells(), ["define f(x) {\n\treturn x × 2\n}\nf(21)"]);
    screen.keys("<enter>").shows("= 42");
    // The first undo takes back the rewrite of `×`.
    assert!(screen.keys("<ctrl+z><ctrl+z>").cells().is_empty());
}

#[test]
fn undo_goes_back_through_typing_and_cell_operations_alike() {
    let mut screen = after("x = 1<enter>x + 20<enter><esc>kkdd");
    screen.shows("= 20");
    assert_eq!(screen.keys("z").shows("= 21").cells(), ["x = 1", "x + 20"]);
    assert_eq!(screen.keys("<ctrl+z>").cells(), ["x = 1", "x +"]);
    assert_eq!(screen.keys("<ctrl+y><ctrl+y>").cells(), ["x + 20"]);
}

#[test]
fn tab_completes_variables_arrays_keywords_and_functions() {
    let mut screen = after("principal = 5; payments[0] = 1<enter>");
    assert_eq!(
        screen.keys("whi<tab> prin<tab><enter> paym<tab>0] sqr<tab>").cells()[1],
        "while principal payments[0] sqrt("
    );
}

#[test]
fn completion_and_the_signature_tell_parameters_and_the_comment_above() {
    let mut screen = Home::new().launch();
    screen
        .paste("# What is due each month.\ndefine pay(owed, months) { return owed / months }")
        .keys("<enter><f2>");
    screen.keys("p<tab>");
    assert!(
        screen
            .text()
            .lines()
            .any(|line| line.contains("pay(owed, months)")
                && line.contains("What is due each month."))
    );
    screen.keys("ay<tab>100, ").shows("pay(owed, months)  What is due each month.");
    let (column, row) = screen.find("months)  What");
    assert!(screen.buffer()[(column, row)].modifier.contains(Modifier::BOLD));
    assert!(!screen.buffer()[(column - 3, row)].modifier.contains(Modifier::BOLD));
}

#[test]
fn units_complete_after_a_number_and_the_library_lists_them() {
    assert_eq!(
        after("3 tablesp<tab> to millil<tab><enter>").cells()[0],
        "3 tablespoon to millilitre"
    );
    assert_eq!(after("5fortn<tab>").cells(), ["5fortnight"]);
    assert_eq!(after("2 * speed<tab>").cells(), ["2 * speed_of_light"]);
    after("x2 + tablesp<tab>").shows("Nothing starts like that");
    let mut screen = after("2 <alt+l>gallon");
    screen.shows("gallon: volume, 231 in^3").keys("<enter>");
    assert_eq!(screen.cells(), ["2 gal"]);
}

#[test]
fn completion_and_the_library_follow_the_dialect() {
    let mut screen = after("");
    screen.command("dialect").keys("howard<enter>").shows(" howard  ");
    assert_eq!(screen.keys("strea<tab>").cells(), ["stream"]);
    screen.keys("<ctrl+u><alt+l>gcd").shows("gcd(").keys("<esc>");
    screen.command("dialect").keys("posix<enter>strea<tab>");
    assert_eq!(screen.cells(), ["strea"]);
    screen.keys("<ctrl+u><alt+l>gcd").lacks("gcd(");
}

#[test]
fn the_library_search_puts_a_name_first_and_knows_what_others_call_a_function() {
    let found = [
        ("xor", "bxor("),
        ("ln", "ln("),
        ("l", "l("),
        ("log", "log("),
        ("med", "median("),
        ("avg", "mean("),
        ("nCr", "comb("),
        ("fact", "factorial("),
        ("&", "band("),
        ("square root", "sqrt("),
        ("standard dev", "stdev("),
        ("mdxp", "modexp("),
    ];
    for (query, call) in found {
        let screen = after(&format!("<alt+l>{query}<enter>"));
        assert!(screen.cells()[0].starts_with(call), "{query} finds {:?}", screen.cells());
    }
    after("<alt+l>xor").shows("bxor(a, b)").lacks("length(");
}

#[test]
fn an_error_is_underlined_with_its_cause_and_its_calls() {
    let mut screen = after(
        "define inner(x) { return 1 / x }<enter>define outer(x) { return inner(x) }<enter>5 + outer(0)<enter>",
    );
    screen
        .shows("✗ Divide by zero")
        .shows("in inner(x = 0)")
        .shows("cell 1 line 1")
        .shows("cell 2 line 1");
    assert!(screen.look_of("outer(0)").modifier.contains(Modifier::UNDERLINED));
    assert!(!screen.look_of("5 + outer").modifier.contains(Modifier::UNDERLINED));
    screen.keys("outre(1)<enter>").shows("Tab writes outer");
}

#[test]
fn control_characters_are_shown_as_text_wherever_they_come_from() {
    let home = Home::new();
    let name = if cfg!(unix) { "a\x1b[31m.bc" } else { "a.bc" };
    home.write(name, "# bcnb 1\n\n# %% [markdown]\n# note \x1b]0;x\x07 &#27;\n\n# %% title\x1b[2J\nprint \"\x1b[1m\\a\u{202e}\\n\"\n");
    let mut screen = home.open(name);
    screen.shows("note ^[]0;x^G").shows("title^[[2J").shows("  ^[[1m^G<U+202E>");
    assert!(!screen.text().contains(|character: char| character.is_control() && character != '\n'));
}

#[test]
fn enter_after_a_comment_goes_on_in_the_same_cell_and_a_second_one_leaves_it() {
    let cells = after("# Twice x.<enter>2 * x<enter># Alone.<enter><enter>1").cells();
    assert_eq!(cells, ["# Twice x.\n2 * x", "# Alone.\n", "1"]);
}
