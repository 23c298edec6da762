//! Clicking, dragging and the wheel.

use crossterm::event::{MouseButton, MouseEventKind};

use crate::harness::after;

#[test]
fn a_click_places_the_cursor_even_after_wide_characters() {
    assert_eq!(
        after("\"円円\"; 12+34<enter>").click("+34").keys("0").cells(),
        ["\"円円\"; 120+34"]
    );
}

#[test]
fn a_drag_selects_across_lines() {
    let mut screen = after("abc def<ctrl+j>ghi jkl");
    let end = screen.find(" jkl");
    screen.click("def").mouse(MouseEventKind::Drag(MouseButton::Left), end);
    assert_eq!(screen.keys("<ctrl+c>").copied().as_deref(), Some("def\nghi"));
}

#[test]
fn the_wheel_scrolls_away_from_the_cursor_and_a_key_comes_back() {
    let mut screen =
        after(&(1000..1030).map(|number| format!("{number}<enter>")).collect::<String>());
    for _ in 0..40 {
        screen.mouse(MouseEventKind::ScrollUp, (5, 5));
    }
    screen.shows("= 1,000").lacks("= 1,029").keys("1").shows("= 1,029");
}

#[test]
fn the_status_bar_and_lists_can_be_clicked() {
    after("").click("^P commands").keys("help").click("bc on one page").shows("Operators");
}
