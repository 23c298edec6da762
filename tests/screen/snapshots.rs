//! Whole screens, at the smallest size, the commonest and a large one.

use crate::harness::{Home, Screen};

const LOAN: &str = "\
# bcnb 1 mathlib

# %% [markdown]
# # Mortgage
# Monthly payment on a *fixed* rate.

# %%
rate = 0.045 / 12
years = read()
#< 30

# %%
# The payment on p over n months.
define pay(p, n) {
  return p * rate / (1 - (1 + rate) ^ -n)
}
for (y = 0; y <= 25; y++) cost[y] = pay(250000, (y + 5) * 12)

# %% payment
pay(250000, years * 12)

# %%
pay(1, 0)
";

fn loan() -> Screen {
    let mut screen = Home::new().write("loan.bc", LOAN).open("loan.bc");
    screen.keys("years * 12<enter>last * 1266.71");
    screen
}

fn assert_at_every_size(name: &str, screen: &mut Screen) {
    for (width, height) in [(40, 10), (80, 24), (160, 50)] {
        insta::assert_snapshot!(
            format!("{name}_{width}x{height}"),
            screen.resize(width, height).text()
        );
    }
}

#[test]
fn an_empty_notebook_looks_right() {
    assert_at_every_size("empty", &mut Home::new().launch());
}

#[test]
fn a_notebook_in_use_looks_right() {
    assert_at_every_size("notebook", &mut loan());
}

#[test]
fn a_plot_looks_right() {
    assert_at_every_size("plot", loan().keys("<ctrl+u><up><up><up><up><f7>cost<enter><esc>"));
}

#[test]
fn the_palette_looks_right() {
    assert_at_every_size("palette", loan().keys("<ctrl+p>cell"));
}

#[test]
fn the_inspector_looks_right() {
    assert_at_every_size("inspector", Home::new().launch().keys("2^1000<enter><f3>"));
}

#[test]
fn nothing_panics_at_any_size_whatever_is_open() {
    let opened = [
        "",
        "<f7>cost<enter>",
        "<ctrl+u>p<tab>",
        "+pay(",
        "<f6>",
        "<ctrl+p>",
        "<f1>",
        "<f3>",
        "<ctrl+f>a",
        "<ctrl+o>",
        "<ctrl+q>",
        "<esc>t",
        "<ctrl+c>",
        "+read()<enter>",
    ];
    for keys in opened {
        let mut screen = loan();
        screen.keys(keys);
        for width in (0..=12).chain([25, 39, 59, 60, 79, 80, 400]) {
            for height in (0..=6).chain([9, 15, 16, 70]) {
                screen.resize(width, height);
            }
        }
        screen.resize(80, 24).shows("Variables");
    }
}
