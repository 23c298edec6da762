//! Seeded random keys, pastes, clicks and resizes. `SCREEN_SEEDS=1000` tries more of them.

use bcnb::tui::Effect;
use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use crate::harness::{Home, Screen, events};

const STEPS: usize = 250;

/// Without `/`, `.` or `~`, so that no file name leads out of the test's folder.
const TEXTS: &[&str] = &[
    "x",
    "1",
    "2^99",
    "x = x + 1",
    "f(",
    ")",
    "{",
    "}",
    "\"",
    "#",
    " ",
    "v[x] = x",
    "read()",
    "1%0",
    "halt",
    "s(1)",
    "円",
    "e\u{301}",
    "👩‍🔬",
    "define f(x) { return x * x }",
    "for (i = 0; i < 60; i++) i",
    "obase = 2",
    "7^4000",
    "print \"a\\tb\"",
    "dd",
    "abmy",
    "xcv",
    "jkzZ",
    "pPiot",
    "MJKgG",
    "* - a",
    "> b",
];
const PASTES: &[&str] = &[
    "1\r\n2\r\n",
    "\x1b[2J\x07\t\u{202e}\0",
    "|a|b|\n|-|-|\n|1|2|\n```\nx\n```",
    "# %%\n#> 1",
    "",
];
const EDITING_KEYS: &[&str] = &[
    "enter",
    "enter",
    "enter",
    "enter",
    "esc",
    "esc",
    "tab",
    "shift+tab",
    "up",
    "up",
    "down",
    "left",
    "right",
    "home",
    "end",
    "pageup",
    "pagedown",
    "backspace",
    "delete",
    "shift+left",
    "shift+up",
    "shift+down",
    "ctrl+home",
    "ctrl+end",
    "ctrl+j",
    "ctrl+k",
    "ctrl+u",
    "ctrl+w",
    "ctrl+x",
    "ctrl+v",
    "ctrl+z",
    "ctrl+y",
    "ctrl+c",
    "ctrl+f",
    "ctrl+r",
    "ctrl+g",
    "alt+h",
    "alt+b",
    "alt+s",
    "alt+l",
    "alt+r",
    "alt+up",
    "alt+down",
    "f2",
    "f3",
    "f4",
    "f5",
    "f6",
    "f7",
    "f8",
    "f9",
    "f12",
    "shift+f2",
];
const OTHER_KEYS: &[&str] = &[
    "ctrl+p", "ctrl+p", "ctrl+s", "ctrl+o", "ctrl+n", "ctrl+t", "ctrl+q", "ctrl+d", "alt+o", "f1",
];

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SCREEN_SEEDS").map_or(12, |count| count.parse().unwrap())
}

fn step(screen: &mut Screen, random: &mut fastrand::Rng, keys: &[&str], with_mouse: bool) {
    let area = screen.buffer().area;
    let events = match random.u8(..20) {
        0 => {
            screen.resize(random.u16(1..130), random.u16(1..45));
            Vec::new()
        }
        1 => vec![Event::Paste(random.choice(PASTES).unwrap().to_string())],
        2 | 3 if with_mouse => {
            let kinds = [
                MouseEventKind::Down(MouseButton::Left),
                MouseEventKind::Drag(MouseButton::Left),
                MouseEventKind::ScrollUp,
                MouseEventKind::ScrollDown,
            ];
            let (column, row) = (random.u16(..=area.width), random.u16(..=area.height));
            vec![Event::Mouse(MouseEvent {
                kind: random.choice(kinds).unwrap(),
                column,
                row,
                modifiers: KeyModifiers::NONE,
            })]
        }
        2..8 => events(random.choice(TEXTS).unwrap()),
        _ => events(&format!("<{}>", random.choice(keys).unwrap())),
    };
    for event in events {
        screen.app.handle(event);
        for effect in screen.app.take_effects() {
            if let Effect::Edit { text, .. } = effect {
                screen.app.finish_external_edit(Ok(text + "\n1"));
            }
        }
    }
    // Keys that are typed ahead arrive with no frame between them.
    if random.u8(..4) > 0 {
        let text = screen.draw().text();
        assert!(
            !text.contains(|character: char| character.is_control() && character != '\n'),
            "{text:?}"
        );
    }
}

#[test]
fn no_sequence_of_inputs_panics_or_leaves_the_app_unusable() {
    for seed in seeds() {
        println!("seed {seed}");
        let (mut screen, mut random) = (Home::new().launch(), fastrand::Rng::with_seed(seed));
        let keys = [EDITING_KEYS, OTHER_KEYS].concat();
        (0..STEPS).for_each(|_| step(&mut screen, &mut random, &keys, true));
        screen.resize(100, 30).hurry("<esc><esc><esc><ctrl+n>");
        if screen.app.has_dialog() {
            screen.hurry("n");
        }
        screen.keys("6*7<enter>").shows("= 42");
    }
}

#[test]
fn no_keys_in_vi_panic_and_undo_takes_them_all_back() {
    const KEYS: &str = "hjklwbeWE0^$%{}fFt;,GgddccyyiaIAoORrxXsSDCJpP~<>vVu.23nN*#()\"円";
    for seed in seeds() {
        println!("seed {seed}");
        let (mut screen, mut random) = (crate::vi::launch(), fastrand::Rng::with_seed(seed));
        let letters: Vec<char> = KEYS.chars().collect();
        for _ in 0..STEPS {
            step(&mut screen, &mut random, EDITING_KEYS, false);
            let keys: String = (0..4).filter_map(|_| random.choice(&letters)).collect();
            screen.hurry(&keys).hurry(if random.bool() { "<esc>" } else { "" });
        }
        assert!(screen.hurry("<esc><esc>").hurry(&"<ctrl+z>".repeat(1000)).cells().is_empty());
    }
}

#[test]
fn undo_takes_back_any_editing_and_redo_brings_it_all_again() {
    for seed in seeds() {
        println!("seed {seed}");
        let (mut screen, mut random) = (
            Home::new().write("a.bc", "x = 1\n\nx + 1\n").open("a.bc"),
            fastrand::Rng::with_seed(seed),
        );
        let written = |screen: &Screen| {
            screen.cells().into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>()
        };
        (0..STEPS).for_each(|_| step(&mut screen, &mut random, EDITING_KEYS, false));
        let edited = written(screen.hurry("<esc>").hurry(&"<ctrl+y>".repeat(1000)));
        assert_eq!(written(screen.hurry(&"<ctrl+z>".repeat(1000))), ["x = 1", "x + 1"]);
        assert!(!screen.app.notebook().settings().math_library);
        assert_eq!(written(screen.hurry(&"<ctrl+y>".repeat(1000))), edited);
    }
}
