//! The commands that vi takes after a colon, which it calls ex commands.

use crate::notebook::Overwrite;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExCommand {
    /// `:w`. With a name, a notebook that has a file of its own keeps it, and a copy is written.
    Write(Option<String>, Overwrite),
    /// `:saveas`
    SaveAs(String, Overwrite),
    /// `:wq`
    WriteAndQuit(Option<String>, Overwrite),
    /// `:x`, which writes only if there are changes.
    Exit(Overwrite),
    /// `:q`
    Quit(Changes),
    /// `:e`. Without a name, it reloads.
    Edit(Option<String>, Changes),
    /// `:12`
    GoToCell(usize),
    /// One of those, with an argument that bcnb cannot take.
    Unsupported,
}

/// What to do about unsaved changes. A `!` discards them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Changes {
    Protect,
    Discard,
}

impl ExCommand {
    /// `line` is what follows the colon.
    pub fn parse(line: &str) -> Option<Self> {
        let line = line.trim_start_matches([' ', ':']).trim_end();
        if let Ok(number) = line.parse() {
            return Some(Self::GoToCell(number));
        }
        let (word, rest) = line.split_at(line.find([' ', '!']).unwrap_or(line.len()));
        let (overwrite, changes, rest) = match rest.strip_prefix('!') {
            Some(rest) => (Overwrite::Allow, Changes::Discard, rest.trim()),
            None => (Overwrite::Refuse, Changes::Protect, rest.trim()),
        };
        let name = (!rest.is_empty()).then(|| rest.to_owned());
        // Shift is often still held from the colon.
        let command = match (word.to_ascii_lowercase().as_str(), name) {
            ("w" | "write" | "wa" | "wall" | "up" | "update", name) => Self::Write(name, overwrite),
            ("sav" | "saveas", Some(name)) => Self::SaveAs(name, overwrite),
            ("x" | "xa" | "xit" | "exit", None) => Self::Exit(overwrite),
            ("wq" | "wqa" | "wqall" | "x", name) => Self::WriteAndQuit(name, overwrite),
            ("q" | "quit" | "qa" | "qall", None) => Self::Quit(changes),
            ("q" | "quit" | "qa" | "qall", Some(_)) => Self::Unsupported,
            ("e", name) | ("edit", name @ None) => Self::Edit(name, changes),
            _ => return None,
        };
        // In vi these pipe, append, chain commands and give options. None is part of a file's name.
        let is_special = rest.starts_with(['!', '>', '+', '%']) || rest.contains('|');
        Some(if is_special { Self::Unsupported } else { command })
    }

    /// What it will do, for the user to read before pressing Enter.
    pub fn summary(&self) -> String {
        match self {
            Self::Write(None, _) => "Save".to_owned(),
            Self::Write(Some(name), _) => format!("Write to {name}"),
            Self::SaveAs(name, _) => format!("Save as {name}"),
            Self::WriteAndQuit(Some(name), _) => format!("Save as {name} and quit"),
            Self::WriteAndQuit(None, _) | Self::Exit(_) => "Save and quit".to_owned(),
            Self::Quit(Changes::Protect) => "Quit".to_owned(),
            Self::Quit(Changes::Discard) => "Quit without saving".to_owned(),
            Self::Edit(Some(name), _) => format!("Open {name}"),
            Self::Edit(None, _) => "Reload from disk".to_owned(),
            Self::GoToCell(number) => format!("Go to cell {number}"),
            Self::Unsupported => "bcnb does not have that form of the command".to_owned(),
        }
    }
}
