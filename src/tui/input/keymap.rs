//! Which keys mean which action: the table's defaults, as changed by config.toml.

use std::fmt;
use std::str::FromStr;

use super::action::Action;
use super::commands;
use super::key::{Key, UnknownKey};

/// One key, or two in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    first: Key,
    second: Option<Key>,
}

impl Chord {
    fn works(self, mode: Mode) -> bool {
        mode == Mode::Commanding || self.first.character().is_none()
    }

    /// Whether one of the two would keep the other from ever being typed.
    fn shadows(self, other: Self) -> bool {
        self.first == other.first
            && (self.second == other.second || self.second.is_none() || other.second.is_none())
    }
}

impl FromStr for Chord {
    type Err = UnknownKey;

    fn from_str(text: &str) -> Result<Self, UnknownKey> {
        match text.split_whitespace().collect::<Vec<&str>>()[..] {
            [first] => Ok(Self { first: first.parse()?, second: None }),
            [first, second] => Ok(Self { first: first.parse()?, second: Some(second.parse()?) }),
            _ => Err(UnknownKey(text.to_owned())),
        }
    }
}

impl fmt::Display for Chord {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.second {
            Some(second) => write!(formatter, "{} {second}", self.first),
            None => write!(formatter, "{}", self.first),
        }
    }
}

/// Whether plain characters are text or commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Typing,
    Commanding,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Meaning {
    Action(Action),
    Character(char),
    /// The first key of two.
    Prefix,
    Nothing,
}

pub struct Keymap {
    bindings: Vec<(Chord, Action)>,
}

impl Default for Keymap {
    fn default() -> Self {
        let bindings = commands::all().flat_map(|command| {
            let chord = |keys: &str| keys.parse().expect("the table's keys are well spelled");
            command.keys.iter().map(move |keys| (chord(keys), command.action))
        });
        Self { bindings: bindings.collect() }
    }
}

impl Keymap {
    /// Gives `action` exactly these keys, taking them from whichever actions had them.
    pub fn bind(&mut self, action: Action, chords: &[Chord]) {
        self.bindings.retain(|&(bound, other)| {
            other != action && !chords.iter().any(|chord| chord.shadows(bound))
        });
        self.bindings.extend(chords.iter().map(|&chord| (chord, action)));
    }

    pub fn meaning(&self, prefix: Option<Key>, key: Key, mode: Mode) -> Meaning {
        let find = |wanted: &dyn Fn(Chord) -> bool| {
            self.bindings.iter().find(|&&(chord, _)| chord.works(mode) && wanted(chord))
        };
        if let Some(&(_, action)) =
            find(&|chord| Some(chord.first) == prefix && chord.second == Some(key))
        {
            return Meaning::Action(action);
        }
        match find(&|chord| chord.first == key) {
            Some((Chord { second: None, .. }, action)) => Meaning::Action(*action),
            Some(_) => Meaning::Prefix,
            None => key.character().map_or(Meaning::Nothing, Meaning::Character),
        }
    }

    /// All the keys of `action` that work in `mode`.
    pub fn chords(&self, action: Action, mode: Mode) -> impl Iterator<Item = Chord> {
        let bound = self
            .bindings
            .iter()
            .filter(move |&&(chord, other)| other == action && chord.works(mode));
        bound.map(|&(chord, _)| chord)
    }

    /// The keys of `action` that work anywhere, and those that work only outside a text.
    pub fn describe(&self, action: Action) -> (Vec<String>, Vec<String>) {
        let shown = |anywhere: bool| {
            let chords = self.chords(action, Mode::Commanding);
            chords
                .filter(|chord| chord.works(Mode::Typing) == anywhere)
                .map(|chord| chord.to_string())
                .collect()
        };
        (shown(true), shown(false))
    }

    /// The handiest key for `action` in `mode`: a letter where letters are commands.
    pub fn label(&self, action: Action, mode: Mode) -> Option<String> {
        self.chords(action, mode)
            .min_by_key(|chord| chord.works(Mode::Typing))
            .map(|chord| chord.to_string())
    }

    /// How to reach `action` from anywhere, for use in a sentence.
    pub fn route(&self, action: Action) -> String {
        self.label(action, Mode::Typing).unwrap_or_else(|| "the palette".to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::input::action::CellAction;

    #[test]
    fn no_default_key_name_or_action_is_used_twice() {
        let bindings = Keymap::default().bindings;
        for (index, (chord, _)) in bindings.iter().enumerate() {
            assert!(!bindings[..index].iter().any(|(other, _)| other.shadows(*chord)), "{chord}");
        }
        for (index, command) in commands::all().enumerate() {
            let same = |other: &commands::Command| {
                other.name == command.name || other.action == command.action
            };
            assert!(!commands::all().take(index).any(same), "{}", command.name);
        }
    }

    #[test]
    fn letters_are_commands_only_outside_a_text() {
        let (keymap, d) = (Keymap::default(), "d".parse().unwrap());
        assert_eq!(keymap.meaning(None, d, Mode::Typing), Meaning::Character('d'));
        assert_eq!(keymap.meaning(None, d, Mode::Commanding), Meaning::Prefix);
        assert_eq!(
            keymap.meaning(Some(d), d, Mode::Commanding),
            Meaning::Action(Action::Cell(CellAction::Delete))
        );
    }

    #[test]
    fn a_rebound_key_leaves_its_old_action() {
        let mut keymap = Keymap::default();
        keymap.bind(Action::Undo, &["d".parse().unwrap()]);
        assert_eq!(
            keymap.meaning(None, "d".parse().unwrap(), Mode::Commanding),
            Meaning::Action(Action::Undo)
        );
        assert_eq!(keymap.meaning(None, "ctrl+z".parse().unwrap(), Mode::Typing), Meaning::Nothing);
        assert_eq!(keymap.label(Action::Cell(CellAction::Delete), Mode::Commanding), None);
    }
}
