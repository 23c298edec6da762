//! The settings that a program asks for in its `#!` line, such as `#!/usr/bin/env -S bc -lq`.

use crate::notebook::Settings;

/// The short flags that take the rest of their word, or the next word, as a value.
const VALUED: [char; 7] = ['e', 'f', 'r', 'E', 'I', 'O', 'S'];

/// Adds the line's flags to `settings`, as far as a header could hold them.
pub fn apply(line: &str, settings: &mut Settings) {
    let words = line.split_ascii_whitespace().map(|word| word.trim_matches(['"', '\'']));
    let is_bc = |word: &str| word.ends_with("bc") || word.ends_with("bcnb");
    let mut flags = words.skip_while(|word| !is_bc(word)).take_while(|&word| word != "--");
    while let Some(flag) = flags.next() {
        let (name, value) =
            flag.split_once('=').map_or((flag, None), |(name, value)| (name, Some(value)));
        match name {
            "--exact" => settings.exact = true,
            "--dialect" => {
                let dialect = value.or_else(|| flags.next()).and_then(|name| name.parse().ok());
                settings.dialect = dialect.unwrap_or(settings.dialect);
            }
            // A long flag may be shortened.
            _ if name.starts_with("--") => settings.math_library |= "--mathlib".starts_with(name),
            _ if name.starts_with('-') => {
                settings.math_library |= name.split(VALUED).take(1).any(|run| run.contains('l'));
            }
            _ => {}
        }
    }
}
