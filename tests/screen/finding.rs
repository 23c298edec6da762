//! The palette, the help, search, the history and the empty screen.

use std::path::Path;

use crate::harness::{Home, after};

#[test]
fn the_palette_finds_a_command_from_a_few_letters_and_shows_its_key() {
    let mut screen = after("1<ctrl+p>ins bel");
    screen.shows("Insert a cell below").shows("Esc b").lacks("Save as");
    assert_eq!(screen.keys("<enter>2").cells(), ["1", "2"]);
}

#[test]
fn the_palette_prefers_a_command_that_starts_with_what_was_typed() {
    after("").command("the").shows("high-contrast");
}

#[test]
fn help_has_the_keys_and_a_reference() {
    after("<f1>")
        .shows("Ctrl+P")
        .shows("Command palette")
        .keys("<tab>")
        .shows("Operators")
        .keys("<esc>")
        .lacks("Operators");
}

#[test]
fn the_keys_page_is_what_the_table_of_actions_gives() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/keys.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, bcnb::tui::keys_page()).unwrap();
    }
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        page == bcnb::tui::keys_page(),
        "docs/keys.md is out of date; run this test with UPDATE_DOCS=1"
    );
}

#[test]
fn find_goes_from_match_to_match_across_cells_and_leaves_the_last_selected() {
    let mut screen = after("rate = 1<enter>2<enter>3 * rate<enter><ctrl+f>rate");
    screen.shows("1 of 2").keys("<enter>").shows("2 of 2");
    assert_eq!(screen.keys("<esc>9").cells(), ["rate = 1", "2", "3 * 9"]);
    screen.keys("<ctrl+f>nowhere").shows("no match");
}

#[test]
fn the_history_keeps_what_an_edit_replaced_and_lasts_across_launches() {
    let home = Home::new();
    home.launch().keys("111 * 3<enter><up><backspace>4<enter><ctrl+q>");
    let mut screen = home.launch();
    screen.shows_loosely("111 * 4 444").shows_loosely("111 * 3 333");
    assert_eq!(screen.keys("<ctrl+r>333<enter> + <ctrl+r>444<tab>").cells(), ["111 * 3 + 444"]);
}

#[test]
fn the_empty_screen_suggests_things_that_run_and_leads_to_the_tour() {
    let mut screen = Home::new().launch();
    screen.click("2 ^ 256").keys("<enter>").shows("= 115,792,089").lacks("guided tour");
    for way in ["<ctrl+t>", "<f1><ctrl+t>"] {
        assert_eq!(after(way).cells().len(), bcnb::notebook::tour().cells.len());
    }
}
