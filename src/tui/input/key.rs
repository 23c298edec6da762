//! A key with its modifiers: as the terminal sends it, as config.toml spells it, and as help shows it.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::layouts;

/// Normalised, so that the many ways in which terminals report one key compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    code: KeyCode,
    modifiers: KeyModifiers,
}

const MODIFIERS: [(&str, KeyModifiers); 3] =
    [("Ctrl", KeyModifiers::CONTROL), ("Alt", KeyModifiers::ALT), ("Shift", KeyModifiers::SHIFT)];

const NAMED: [(&str, KeyCode); 15] = [
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Tab", KeyCode::Tab),
    ("Space", KeyCode::Char(' ')),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
];

impl Key {
    fn new(code: KeyCode, mut modifiers: KeyModifiers) -> Self {
        let code = match code {
            KeyCode::BackTab => {
                modifiers.insert(KeyModifiers::SHIFT);
                KeyCode::Tab
            }
            // A shortcut stays on its key in any layout, and Alt+Shift+, is Alt+<.
            KeyCode::Char(character) if !is_typing(modifiers) => {
                let key = layouts::latin(character);
                let is_shifted = modifiers.contains(KeyModifiers::SHIFT);
                modifiers.remove(KeyModifiers::SHIFT);
                KeyCode::Char(if is_shifted { layouts::shifted(key) } else { key })
            }
            // A character's case already says whether Shift was held.
            KeyCode::Char(character) if modifiers.contains(KeyModifiers::SHIFT) => {
                modifiers.remove(KeyModifiers::SHIFT);
                KeyCode::Char(character.to_ascii_uppercase())
            }
            code => code,
        };
        Self { code, modifiers }
    }

    /// Terminals send Alt+M as Esc and M, and tmux joins the two keys when they are typed quickly.
    /// Returns the second key, if this one may be such a pair.
    pub fn after_escape(self) -> Option<Self> {
        let is_alt_character =
            self.modifiers == KeyModifiers::ALT && matches!(self.code, KeyCode::Char(_));
        is_alt_character.then(|| Self::new(self.code, KeyModifiers::NONE))
    }

    /// The character that was pressed, if Ctrl alone was held.
    pub fn control_character(self) -> Option<char> {
        match self.code {
            KeyCode::Char(character) if self.modifiers == KeyModifiers::CONTROL => Some(character),
            _ => None,
        }
    }

    /// The character that this key types, if it types one.
    pub fn character(self) -> Option<char> {
        match self.code {
            KeyCode::Char(character) if is_typing(self.modifiers) => Some(character),
            _ => None,
        }
    }
}

/// Whether a character key with these modifiers types its character.
fn is_typing(modifiers: KeyModifiers) -> bool {
    let held = modifiers - KeyModifiers::SHIFT;
    // Windows reports AltGr, which many layouts need for braces, as Ctrl+Alt.
    held.is_empty() || cfg!(windows) && held == KeyModifiers::CONTROL | KeyModifiers::ALT
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        Self::new(event.code, event.modifiers)
    }
}

impl From<Key> for KeyEvent {
    fn from(key: Key) -> Self {
        Self::new(key.code, key.modifiers)
    }
}

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a key; write it like \"ctrl+s\", \"alt+up\", \"f5\" or \"d d\"")]
pub struct UnknownKey(pub String);

impl FromStr for Key {
    type Err = UnknownKey;

    fn from_str(text: &str) -> Result<Self, UnknownKey> {
        let unknown = || UnknownKey(text.to_owned());
        let mut modifiers = KeyModifiers::NONE;
        let mut rest = text;
        while let Some((name, after)) = rest.split_once('+').filter(|(_, after)| !after.is_empty())
        {
            modifiers |= find(&MODIFIERS, name).ok_or_else(unknown)?;
            rest = after;
        }
        let function_key = || {
            rest.strip_prefix(['f', 'F'])?.parse().ok().filter(|number| (1..=24).contains(number))
        };
        let code = match rest.parse::<char>() {
            // "Ctrl+S" is how everyone writes the unshifted key.
            Ok(character) if !modifiers.is_empty() => KeyCode::Char(character.to_ascii_lowercase()),
            Ok(character) => KeyCode::Char(character),
            Err(_) => {
                find(&NAMED, rest).or_else(|| function_key().map(KeyCode::F)).ok_or_else(unknown)?
            }
        };
        Ok(Self::new(code, modifiers))
    }
}

fn find<T: Copy>(table: &[(&str, T)], wanted: &str) -> Option<T> {
    table.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|&(_, value)| value)
}

/// The alternate form, `{:#}`, writes `^S` for `Ctrl+S`.
impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, modifier) in
            MODIFIERS.into_iter().filter(|(_, held)| self.modifiers.contains(*held))
        {
            if modifier == KeyModifiers::CONTROL && formatter.alternate() {
                formatter.write_str("^")?;
            } else {
                write!(formatter, "{name}+")?;
            }
        }
        if let Some((name, _)) = NAMED.iter().find(|(_, code)| *code == self.code) {
            return formatter.write_str(name);
        }
        match self.code {
            KeyCode::Char(character) if self.modifiers.is_empty() => {
                write!(formatter, "{character}")
            }
            KeyCode::Char(character) if character.is_ascii_uppercase() => {
                write!(formatter, "Shift+{character}")
            }
            KeyCode::Char(character) => write!(formatter, "{}", character.to_ascii_uppercase()),
            code => write!(formatter, "{code}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_reads_back_from_the_way_it_is_shown() {
        for shown in [
            "Ctrl+S",
            "Alt+Up",
            "F12",
            "Shift+Tab",
            "G",
            "g",
            "+",
            "Alt++",
            "Ctrl+Shift+Z",
            "Ctrl+Space",
        ] {
            assert_eq!(shown.parse::<Key>().unwrap().to_string(), shown);
        }
    }

    #[test]
    fn terminals_that_report_shift_differently_give_the_same_key() {
        let key = |code, modifiers| Key::from(KeyEvent::new(code, modifiers));
        assert_eq!(key(KeyCode::Char('G'), KeyModifiers::SHIFT), "G".parse().unwrap());
        assert_eq!(key(KeyCode::BackTab, KeyModifiers::NONE), "shift+tab".parse().unwrap());
    }

    #[test]
    fn misspelled_keys_are_refused() {
        for text in ["", "ctrl+", "hyper+a", "f99", "enterr"] {
            assert!(text.parse::<Key>().is_err(), "{text}");
        }
    }
}
