//! Maps keys to actions: the defaults from `commands`, with the changes from config.toml.

use std::fmt;
use std::str::FromStr;

use super::action::Action;
use super::commands;
use super::key::{Key, UnknownKey};

/// One key, or two in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeySequence {
    first: Key,
    second: Option<Key>,
}

impl KeySequence {
    fn works(self, mode: Mode) -> bool {
        mode == Mode::Command || self.first.character().is_none()
    }

    /// Whether one of the two would keep the other from ever being typed.
    fn shadows(self, other: Self) -> bool {
        self.first == other.first
            && (self.second == other.second || self.second.is_none() || other.second.is_none())
    }
}

impl FromStr for KeySequence {
    type Err = UnknownKey;

    fn from_str(text: &str) -> Result<Self, UnknownKey> {
        match text.split_whitespace().collect::<Vec<&str>>()[..] {
            [first] => Ok(Self { first: first.parse()?, second: None }),
            [first, second] => Ok(Self { first: first.parse()?, second: Some(second.parse()?) }),
            _ => Err(UnknownKey(text.to_owned())),
        }
    }
}

impl fmt::Display for KeySequence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first.fmt(formatter)?;
        if let Some(second) = self.second {
            formatter.write_str(" ")?;
            second.fmt(formatter)?;
        }
        Ok(())
    }
}

/// Whether plain characters are text or commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Typing,
    Command,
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
    bindings: Vec<(KeySequence, Action)>,
}

impl Default for Keymap {
    fn default() -> Self {
        let bindings = commands::all().flat_map(|command| {
            let sequence = |keys: &str| keys.parse().expect("the table's keys are well spelled");
            command.keys.iter().map(move |keys| (sequence(keys), command.action))
        });
        Self { bindings: bindings.collect() }
    }
}

impl Keymap {
    /// Gives `action` exactly these keys, taking them from whichever actions had them.
    pub fn bind(&mut self, action: Action, sequences: &[KeySequence]) {
        self.bindings.retain(|&(bound, other)| {
            other != action && !sequences.iter().any(|sequence| sequence.shadows(bound))
        });
        self.bindings.extend(sequences.iter().map(|&sequence| (sequence, action)));
    }

    pub fn meaning(&self, prefix: Option<Key>, key: Key, mode: Mode) -> Meaning {
        let find = |wanted: &dyn Fn(KeySequence) -> bool| {
            self.bindings.iter().find(|&&(sequence, _)| sequence.works(mode) && wanted(sequence))
        };
        if let Some(&(_, action)) =
            find(&|sequence| Some(sequence.first) == prefix && sequence.second == Some(key))
        {
            return Meaning::Action(action);
        }
        match find(&|sequence| sequence.first == key) {
            Some((KeySequence { second: None, .. }, action)) => Meaning::Action(*action),
            Some(_) => Meaning::Prefix,
            None => key.character().map_or(Meaning::Nothing, Meaning::Character),
        }
    }

    /// All the keys of `action` that work in `mode`.
    fn sequences(&self, action: Action, mode: Mode) -> impl Iterator<Item = KeySequence> {
        let bound = self
            .bindings
            .iter()
            .filter(move |&&(sequence, other)| other == action && sequence.works(mode));
        bound.map(|&(sequence, _)| sequence)
    }

    /// The keys of `action` that work anywhere, and those that work only outside a text.
    pub fn describe(&self, action: Action) -> (Vec<String>, Vec<String>) {
        let shown = |anywhere: bool| {
            let sequences = self.sequences(action, Mode::Command);
            sequences
                .filter(|sequence| sequence.works(Mode::Typing) == anywhere)
                .map(|sequence| sequence.to_string())
                .collect()
        };
        (shown(true), shown(false))
    }

    /// The key to show for `action` in `mode`. In command mode a plain letter is preferred.
    pub fn best_key(&self, action: Action, mode: Mode) -> Option<KeySequence> {
        self.sequences(action, mode).min_by_key(|sequence| sequence.works(Mode::Typing))
    }

    /// `best_key`, as text.
    pub fn label(&self, action: Action, mode: Mode) -> Option<String> {
        self.best_key(action, mode).map(|sequence| sequence.to_string())
    }

    /// A key for `action` that works anywhere, or else "the palette". For use in a sentence.
    pub fn key_or_palette(&self, action: Action) -> String {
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
        for (index, (sequence, _)) in bindings.iter().enumerate() {
            assert!(
                !bindings[..index].iter().any(|(other, _)| other.shadows(*sequence)),
                "{sequence}"
            );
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
        assert_eq!(keymap.meaning(None, d, Mode::Command), Meaning::Prefix);
        assert_eq!(
            keymap.meaning(Some(d), d, Mode::Command),
            Meaning::Action(Action::Cell(CellAction::Delete))
        );
    }

    #[test]
    fn a_rebound_key_leaves_its_old_action() {
        let mut keymap = Keymap::default();
        keymap.bind(Action::Undo, &["d".parse().unwrap()]);
        assert_eq!(
            keymap.meaning(None, "d".parse().unwrap(), Mode::Command),
            Meaning::Action(Action::Undo)
        );
        assert_eq!(keymap.meaning(None, "ctrl+z".parse().unwrap(), Mode::Typing), Meaning::Nothing);
        assert_eq!(keymap.label(Action::Cell(CellAction::Delete), Mode::Command), None);
    }
}
