//! Find and replace, and renaming.

use crate::harness::{Home, Screen, after};

const LOAN: &str = "# bcnb 1

# %%
rate = 2; rate[0] = 3; rates = 4 # rate
define rate(rate, other[]) { return rate /* rate */ + other[0] }

# %% [markdown]
# The rate is {{rate}}, and {{ rate(rate, rate[]) }}.

# %%
print \"rate \"; rate (rate, rate[])
";

/// Those cells, with the cursor at the `nth` `rate` of the first.
fn at_rate(nth: usize) -> Screen {
    let mut screen = Home::new().write("a.bc", LOAN).open("a.bc");
    screen.keys(&format!("<ctrl+home><ctrl+f>rate{}<esc><left>", "<enter>".repeat(nth)));
    screen
}

#[test]
fn matches_are_replaced_or_skipped_one_at_a_time_and_nothing_runs_meanwhile() {
    let mut screen = after("a = 1<enter>a + a<enter>a * 3<enter><ctrl+f>a<tab>aa<enter>");
    screen.shows("with aa").keys("<down><enter><enter>");
    assert_eq!(screen.cells(), ["aa = 1", "a + aa", "aa * 3"]);
    screen.shows("~ 2").shows("~ 3");
    assert_eq!(screen.keys("<esc><ctrl+z>").cells(), ["aa = 1", "a + aa", "a * 3"]);
}

#[test]
fn replacing_all_is_one_undo_step_and_the_results_follow() {
    let mut screen = after("10 * 2<enter>10 + 10 + 1<enter><esc>s10<enter>300<alt+enter>");
    screen.shows("Replaced in 3 places").shows("= 600").shows("= 601");
    assert_eq!(screen.keys("<ctrl+z>").shows("= 21").cells(), ["10 * 2", "10 + 10 + 1"]);
}

#[test]
fn replacing_with_nothing_deletes_and_replacing_nothing_does_nothing() {
    let mut screen = after("1,000,000<ctrl+f>;<tab>x<enter><ctrl+j>");
    screen.shows("no match").keys("<esc><ctrl+f>,<tab><ctrl+j>");
    assert_eq!(screen.cells(), ["1000000"]);
}

#[test]
fn a_rename_keeps_to_its_name_space_and_leaves_strings_comments_and_prose() {
    let renamed = |nth| at_rate(nth).keys("<shift+f2>z<enter>").shows("rate 5").cells().join("\n");
    assert_eq!(
        renamed(0),
        "z = 2; rate[0] = 3; rates = 4 # rate\n\
         define rate(z, other[]) { return z /* rate */ + other[0] }\n\
         The rate is {{z}}, and {{ rate(z, rate[]) }}.\n\
         print \"rate \"; rate (z, rate[])"
    );
    assert_eq!(
        renamed(1),
        "rate = 2; z[0] = 3; rates = 4 # rate\n\
         define rate(rate, other[]) { return rate /* rate */ + other[0] }\n\
         The rate is {{rate}}, and {{ rate(rate, z[]) }}.\n\
         print \"rate \"; rate (rate, z[])"
    );
    assert_eq!(
        renamed(4),
        "rate = 2; rate[0] = 3; rates = 4 # rate\n\
         define z(rate, other[]) { return rate /* rate */ + other[0] }\n\
         The rate is {{rate}}, and {{ z(rate, rate[]) }}.\n\
         print \"rate \"; z (rate, rate[])"
    );
}

#[test]
fn an_expression_that_a_note_only_quotes_is_not_renamed() {
    let mut screen =
        after("n = 77<enter><esc>m<enter>Write `{{n}}` to get {{n}}.<up><shift+f2>k<enter>");
    assert_eq!(screen.shows("to get 77.").cells(), ["k = 77", "Write `{{n}}` to get {{k}}."]);
}

#[test]
fn a_rename_passes_over_the_suffix_of_a_number() {
    let mut screen = after("r1 = 4.7k<enter><up><shift+f2>load<enter>");
    assert_eq!(screen.shows("Renamed r1 to load").cells()[0], "load = 4.7k");
}

#[test]
fn a_rename_is_one_undo_step() {
    let mut screen = at_rate(0);
    let before = screen.cells();
    screen.keys("<shift+f2>z<enter>").shows("Renamed rate to z in 6 places");
    assert_eq!(screen.keys("<ctrl+z>").cells(), before);
    screen.keys("<ctrl+z>").shows("Nothing to undo");
}

#[test]
fn a_name_that_would_clash_or_is_no_name_is_refused_with_the_reason() {
    for (nth, new, reason) in [
        (0, "rates", "The variable rates is in use already"),
        (1, "other", "The array other is in use already"),
        (4, "ceil", "The library has a function ceil"),
        (0, "scale", "`scale` is a keyword"),
        (0, "Rate", "A name is a small letter"),
        (0, "a b", "A name is a small letter"),
        (0, "<backspace>", "A name is a small letter"),
    ] {
        let mut screen = at_rate(nth);
        screen.keys(&format!("<shift+f2>{new}<enter>")).shows(reason);
        assert!(!screen.app.notebook().is_modified());
    }
    at_rate(0).keys("<shift+f2>other<enter>").shows("Renamed rate to other");
    after("s(1)<shift+f2>").shows("The function s is built in");
    after("1 + 1<shift+f2>").shows("Put the cursor on a name");
}

#[test]
fn a_name_that_is_shared_with_a_persons_library_is_neither_renamed_nor_taken() {
    let home = Home::new();
    home.write("mine.bc", "define gross(x) { return x * vat }\n");
    let mut screen = home.write(".config/config.toml", "libraries = [\"../mine.bc\"]").launch();
    screen.keys("vat<shift+f2>").shows("libraries uses the variable vat");
    screen.keys(" = 2; gross(<shift+f2>").shows("libraries uses the function gross");
    screen.keys("3); x<shift+f2>y<enter>").shows("Renamed x to y");
    screen.keys("<ctrl+u>y<shift+f2>vat<enter>").shows("libraries uses the variable vat");
}

#[test]
fn plots_follow_a_rename_from_the_panels() {
    let mut screen = after("top = 3; v[1] = 1<ctrl+j>define twice(x) { return 2 * x }");
    screen.keys("<enter><f6>jp<f6><f6>p0 to top<enter>");
    screen.keys("<f6>Slimit<enter>jSw<enter><f6>Sdouble<enter>");
    let plots = &screen.app.notebook().cells()[0].plots;
    let plots: Vec<String> = plots.iter().map(ToString::to_string).collect();
    assert_eq!(plots, ["w[]", "double(x) from 0 to limit"]);
}

#[cfg(unix)]
#[test]
fn in_a_terminal_a_rename_and_a_replacement_reach_the_file() {
    let home = Home::new();
    let mut command = crate::pty::bcnb(&home);
    command.arg("a.bc");
    let mut pty = crate::pty::Pty::notebook(command);
    pty.send("n = 6\r7 * n\r").wait_for("= 42").send("\x1b[A\x1b[1;2Q").wait_for("variable n to");
    pty.send("count\r").wait_for("7 * count").send("\x067\t100\n").wait_for("= 600");
    pty.send("\x13").wait_for("Saved");
    assert!(
        home.read("a.bc").contains("count = 6\n") && home.read("a.bc").contains("100 * count\n")
    );
}
