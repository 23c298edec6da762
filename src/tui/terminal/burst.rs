//! Tells a paste from typing on Windows, whose console sends pasted text as keys.

use crossterm::event::{Event, KeyCode, KeyEventKind, KeyModifiers};

/// Joins the keys of a burst, which came faster than anyone types, into a paste if Tab or Enter is
/// among them. As keys, those would apply a fix or run a cell.
pub fn as_pasted(burst: Vec<Event>) -> Vec<Event> {
    /// Two keys may be struck together.
    const SHORTEST: usize = 3;
    let presses = burst.iter().filter_map(|event| match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => Some(key),
        _ => None,
    });
    let typed = presses.map(|key| {
        // AltGr comes as Ctrl with Alt.
        let held = key.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT);
        match key.code {
            KeyCode::Tab => Some('\t'),
            KeyCode::Enter => Some('\n'),
            KeyCode::Char(character) if held.iter().count() != 1 => Some(character),
            _ => None,
        }
    });
    let is_paste = |text: &String| {
        text.chars().count() >= SHORTEST && text.contains(['\t', '\n']) && !text.trim().is_empty()
    };
    let Some(text) = typed.collect::<Option<String>>().filter(is_paste) else { return burst };
    let others = burst.into_iter().filter(|event| !matches!(event, Event::Key(_)));
    others.chain([Event::Paste(text)]).collect()
}

#[test]
fn a_row_is_a_paste_but_typing_a_held_key_and_a_shortcut_are_not() {
    use crossterm::event::KeyEvent;
    let keys = |text: &str| -> Vec<Event> {
        let strike = |character| {
            let (code, held) = match character {
                '\t' => (KeyCode::Tab, KeyModifiers::NONE),
                '\n' => (KeyCode::Enter, KeyModifiers::NONE),
                '\x13' => (KeyCode::Char('s'), KeyModifiers::CONTROL),
                '€' => (KeyCode::Char('€'), KeyModifiers::CONTROL | KeyModifiers::ALT),
                _ => (KeyCode::Char(character), KeyModifiers::NONE),
            };
            [KeyEventKind::Press, KeyEventKind::Release]
                .map(|kind| Event::Key(KeyEvent::new_with_kind(code, held, kind)))
        };
        text.chars().flat_map(strike).collect()
    };
    for pasted in ["1\t9.99", "1\n€2\n"] {
        assert_eq!(as_pasted(keys(pasted)), [Event::Paste(pasted.into())]);
    }
    for typed in ["1\n", "1+2", "\n\n\n\n", "12\n\x13"] {
        assert_eq!(as_pasted(keys(typed)), keys(typed));
    }
}
