//! What each escape sequence from a terminal means: those of xterm, rxvt and the kitty keyboard protocol.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use super::Report;

/// The meaning of `ESC [`, `parameters` and a `last` byte. Parameters are separated by `;`, and the
/// parts of one by `:`.
pub fn control_sequence(parameters: &[u8], last: u8) -> Option<Report> {
    let parameters = str::from_utf8(parameters).ok()?;
    let part = |parameter: usize, part: usize| -> Option<u32> {
        parameters
            .trim_start_matches('<')
            .split(';')
            .nth(parameter)?
            .split(':')
            .nth(part)?
            .parse()
            .ok()
    };
    let number = |parameter: usize| part(parameter, 0);
    let held = modifiers(number(1));
    let pressed = |code, held| Some(Report::Event(Event::Key(KeyEvent::new(code, held))));
    match (parameters.bytes().next(), last) {
        (Some(b'<'), b'M') => mouse(number(0)?, number(1)?, number(2)?),
        (Some(b'<'), b'm') => mouse(number(0)? | RELEASE, number(1)?, number(2)?),
        (Some(b'<'..=b'?'), _) => None,
        (_, b'M') => mouse(number(0)?.checked_sub(32)?, number(1)?, number(2)?),
        (None, b'I') => Some(Report::Event(Event::FocusGained)),
        (None, b'O') => Some(Report::Event(Event::FocusLost)),
        (_, b'u') => chord(number(0)?, part(0, 1), part(0, 2), held),
        (_, b'~') if number(0) == Some(27) => chord(number(2)?, number(2), None, held),
        (_, b'~') => pressed(numbered_key(number(0)?)?, held),
        (_, b'Z') => pressed(KeyCode::Tab, held | KeyModifiers::SHIFT),
        // rxvt puts the modifier in the last byte.
        (_, b'$') => pressed(numbered_key(number(0)?)?, KeyModifiers::SHIFT),
        (_, b'^') => pressed(numbered_key(number(0)?)?, KeyModifiers::CONTROL),
        (_, b'@') => {
            pressed(numbered_key(number(0)?)?, KeyModifiers::CONTROL | KeyModifiers::SHIFT)
        }
        (None, b'a'..=b'd') => {
            pressed(lettered_key(last.to_ascii_uppercase())?, KeyModifiers::SHIFT)
        }
        _ => pressed(lettered_key(last)?, held),
    }
}

/// Modifiers are sent as one more than the sum of their bits. Caps Lock and Num Lock do not count.
fn modifiers(parameter: Option<u32>) -> KeyModifiers {
    use KeyModifiers as Held;
    let bits = parameter.unwrap_or(1).saturating_sub(1);
    from_bits(bits, &[Held::SHIFT, Held::ALT, Held::CONTROL, Held::SUPER, Held::HYPER, Held::META])
}

fn from_bits(bits: u32, lowest_first: &[KeyModifiers]) -> KeyModifiers {
    (0..).zip(lowest_first).filter(|(bit, _)| bits >> bit & 1 == 1).map(|(_, &held)| held).collect()
}

/// The meaning of `ESC O` and a `last` byte.
pub fn single_shift(last: u8) -> Option<KeyEvent> {
    Some(match last {
        // rxvt's arrows with Ctrl.
        b'a'..=b'd' => {
            KeyEvent::new(lettered_key(last.to_ascii_uppercase())?, KeyModifiers::CONTROL)
        }
        // The keypad in application mode: each letter is 64 more than what its key types.
        b'M' | b'j'..=b'y' => coded_key(u32::from(last) - 64)?.into(),
        b'X' => KeyCode::Char('=').into(),
        _ => lettered_key(last)?.into(),
    })
}

fn lettered_key(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'P'..=b'S' => KeyCode::F(letter - b'P' + 1),
        _ => return None,
    })
}

fn numbered_key(number: u32) -> Option<KeyCode> {
    const FUNCTION_KEYS: [u32; 20] =
        [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
    Some(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => KeyCode::F((1..).zip(FUNCTION_KEYS).find(|&(_, known)| known == number)?.0),
    })
}

/// A key sent as its code point. `shifted` is what it types with Shift, and `place` is the key in
/// its place on a US keyboard.
fn chord(
    code: u32,
    shifted: Option<u32>,
    place: Option<u32>,
    mut held: KeyModifiers,
) -> Option<Report> {
    /// Latin letters end here. A layout that has them keeps its own: Ctrl+A is on its A.
    const LAST_LATIN: u32 = 0x24f;
    let is_shortcut = held.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT);
    let is_graphic = |code: &u32| *code > 0x20 && *code != 0x7f;
    let code = match (place, shifted.filter(is_graphic)) {
        (Some(place), _) if is_shortcut && code > LAST_LATIN => place,
        (_, Some(shifted)) if held.contains(KeyModifiers::SHIFT) => {
            // xterm may send a letter in either case, and `Key` makes it a capital.
            let is_letter = u8::try_from(shifted).is_ok_and(|byte| byte.is_ascii_alphabetic());
            held.set(KeyModifiers::SHIFT, is_letter);
            shifted
        }
        _ => code,
    };
    Some(Report::Chord(KeyEvent::new(coded_key(code)?, held)))
}

/// The kitty protocol numbers the keys that type nothing in Unicode's private use area.
fn coded_key(code: u32) -> Option<KeyCode> {
    use KeyCode::{Delete, Down, End, Home, Insert, Left, PageDown, PageUp, Right, Up};
    const KEYPAD_CHARACTERS: &[u8] = b"0123456789./*-+\r=,";
    const KEYPAD_MOTIONS: [KeyCode; 10] =
        [Left, Right, Up, Down, PageUp, PageDown, Home, End, Insert, Delete];
    Some(match code {
        9 => KeyCode::Tab,
        13 => KeyCode::Enter,
        27 => KeyCode::Esc,
        8 | 127 => KeyCode::Backspace,
        57376..=57398 => KeyCode::F((code - 57376 + 13) as u8),
        57399..=57416 => coded_key(KEYPAD_CHARACTERS[code as usize - 57399].into())?,
        57417..=57426 => KEYPAD_MOTIONS[code as usize - 57417],
        0..32 | 0xe000..=0xf8ff => return None,
        _ => KeyCode::Char(char::from_u32(code)?),
    })
}

/// The low bits of a mouse report's first number, when it is of no button.
const RELEASE: u32 = 0b11;

/// The oldest form of a mouse report: three bytes, each 32 more than its number.
pub fn classic_mouse(bytes: [u8; 3]) -> Option<Report> {
    let [button, column, row] = bytes.map(|byte| byte.saturating_sub(32).into());
    mouse(button, column, row)
}

fn mouse(code: u32, column: u32, row: u32) -> Option<Report> {
    use MouseEventKind::*;
    const MOTION: u32 = 32;
    let (low, is_moving) = ((code & RELEASE) as usize, code & MOTION != 0);
    let button = [MouseButton::Left, MouseButton::Middle, MouseButton::Right].get(low).copied();
    let kind = match (code >> 6, button, is_moving) {
        (0, Some(button), false) => Down(button),
        (0, Some(button), true) => Drag(button),
        (0, None, false) => Up(MouseButton::Left),
        (1, _, false) => [ScrollUp, ScrollDown, ScrollLeft, ScrollRight][low],
        _ => return None,
    };
    let from_zero = |place: u32| u16::try_from(place.saturating_sub(1)).ok();
    let modifiers =
        from_bits(code >> 2, &[KeyModifiers::SHIFT, KeyModifiers::ALT, KeyModifiers::CONTROL]);
    let (column, row) = (from_zero(column)?, from_zero(row)?);
    Some(Report::Event(Event::Mouse(MouseEvent { kind, column, row, modifiers })))
}
